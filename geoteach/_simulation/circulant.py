"""Simulation on a regular grid by the FFT: exact when the embedding succeeds."""

from collections.abc import Callable
from math import prod

import numpy as np
import scipy

from .._base.grid import Grid
from .._base.inputs import Array
from .._base.model import Model
from .._base.progress import chunks

_MOST_PADDING = 20_000_000


def circulant(model: Model, grid: Grid, n: int, rng: np.random.Generator) -> Array | None:
    """`n` realizations of mean zero, or None if the method does not apply."""
    steps = grid._steps
    if steps is None:
        return None
    if np.isfinite(model.sill):
        return _stationary(lambda k: model.sill - model._gamma(k * steps), grid.shape, n, rng)
    if grid.dim > 1:
        return None

    def of_increments(k: Array) -> Array:
        before, here, after = (model._gamma((k + shift) * steps) for shift in (-1, 0, 1))
        return before + after - 2 * here

    increments = _stationary(of_increments, (grid.shape[0] - 1,), n, rng)
    return None if increments is None else np.pad(increments.cumsum(axis=1), [(0, 0), (1, 0)])


def _stationary(
    covariance: Callable[[Array], Array],
    shape: tuple[int, ...],
    n: int,
    rng: np.random.Generator,
) -> Array | None:
    """Wrap the grid around a larger torus, on which the waves are independent."""
    for growth in (2, 3, 4, 8, 16):
        torus = [scipy.fft.next_fast_len(growth * m, real=True) for m in shape]
        if growth > 2 and prod(torus) > _MOST_PADDING:
            break
        lags = np.meshgrid(*(np.fft.fftfreq(m, 1 / m).round() for m in torus), indexing="ij")
        spectrum = scipy.fft.rfftn(covariance(np.stack(lags, axis=-1))).real
        if -spectrum[spectrum < 0].sum() > 1e-6 * np.abs(spectrum).sum():
            continue
        amplitude, window = np.sqrt(np.maximum(spectrum, 0)), tuple(map(slice, shape))
        # The noise under the grid itself is drawn first, so that one seed gives a like picture
        # when a parameter moves and the torus has to grow.
        fields = rng.standard_normal((n, *shape))
        axes = tuple(range(1, len(shape) + 1))
        for part in chunks(n, max(1, 2_000_000 // prod(torus)), "realizations"):
            noise = rng.standard_normal((len(fields[part]), *torus))
            noise[:, *window] = fields[part]
            waves = amplitude * scipy.fft.rfftn(noise, axes=axes)
            fields[part] = scipy.fft.irfftn(waves, torus, axes=axes)[:, *window]
        return fields
    return None
