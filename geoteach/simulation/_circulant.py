"""Simulation on a regular grid by the FFT: exact when the embedding succeeds."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from math import inf, prod

import numpy as np
import scipy

from .._models.model import Model
from .._models.structure import Unsuitable
from .._numerics.cores import for_each
from .._numerics.progress import chunks
from .._types import Array, Random
from ._fourier import along, from_waves, to_waves
from ._lattice import on_lattice
from ._noise import white_noise
from ._sites import Sampler, Sites
from ._suitability import afford

MOST_PADDING = 20_000_000
_BYTES_PER_NODE = 40
SECONDS_PER_NODE = 5e-8


def circulant(model: Model, sites: Sites, n: int, rng: Random) -> Array:
    """Wrap the grid around a larger torus, on which the waves are independent."""
    return on_lattice(embedded, model, sites, n, rng)


def embedded(model: Model, shape: tuple[int, ...], steps: Array) -> Sampler:
    """The sampler for a grid of this shape and spacing."""
    if any(inf in s._ellipsoid.lengths and not s._ellipsoid.aligned for s in model.structures):
        raise Unsuitable("a zonal structure that is oblique to the grid cannot be wrapped")
    if np.isfinite(model.sill):
        even = all(s._ellipsoid.aligned for s in model.structures)
        return _stationary(lambda k: model.sill - model._gamma(k * steps), shape, even)
    if shape[1:]:
        raise Unsuitable("beyond a line it needs a model with a sill")

    def of_increments(k: Array) -> Array:
        before, here, after = (model._gamma((k + shift) * steps) for shift in (-1, 0, 1))
        return before + after - 2 * here

    increments = _stationary(of_increments, (shape[0] - 1,), True)
    return lambda n, rng: np.pad(increments(n, rng).cumsum(axis=1), [(0, 0), (1, 0)])


def spectrum(
    covariance: Callable[[Array], Array], torus: Sequence[int], even: bool = False
) -> Array:
    """The variance of each wave on a torus, for a covariance of lags that count nodes.

    If it is `even` along each axis, it is computed on one side, and mirrored.
    """
    signed = [np.fft.fftfreq(m, 1 / m).round() for m in torus]
    first, *others = [np.arange(m // 2 + 1.0) for m in torus] if even else signed
    table = np.empty([len(k) for k in (first, *others)])
    for part in chunks(len(first), max(1, 30_000 // table[0].size), "covariances"):
        lags = np.array(np.meshgrid(first[part], *others, indexing="ij", copy=False))
        table[part] = covariance(np.moveaxis(lags, 0, -1))
    if not even:
        return np.array(to_waves(table[None], torus)[0].real)
    # The transform of an even table is even too, so one side of it is enough until the end.
    mirrors = [np.abs(k).astype(int) for k in signed]
    table = table[None]
    for axis, mirror in enumerate(mirrors, 1):
        table = along(scipy.fft.rfft, table.take(mirror, axis), axis, len(mirror)).real
    for axis, mirror in enumerate(mirrors[:-1], 1):
        table = table.take(mirror, axis)
    return np.ascontiguousarray(table[0])


def _stationary(
    covariance: Callable[[Array], Array], shape: tuple[int, ...], even: bool
) -> Sampler:
    for growth in (2, 3, 4, 8, 16):
        torus = [scipy.fft.next_fast_len(growth * m, real=True) for m in shape]
        if growth > 2 and prod(torus) > MOST_PADDING:
            break
        afford(0, _BYTES_PER_NODE * prod(torus))
        variances = spectrum(covariance, torus, even)
        if -variances[variances < 0].sum() <= 1e-6 * np.abs(variances).sum():
            amplitude = np.sqrt(variances.clip(0, out=variances), out=variances)
            return partial(_draw, amplitude, shape, torus)
    raise Unsuitable("the covariance does not die out within a few widths of the grid")


def _draw(
    amplitude: Array, shape: tuple[int, ...], torus: list[int], n: int, rng: Random
) -> Array:
    afford(SECONDS_PER_NODE * n * prod(torus), 8 * n * prod(shape))
    # The noise under the grid itself is drawn first, so that one seed gives a like picture
    # when a parameter moves and the torus has to grow.
    fields = white_noise((n, *shape), rng)
    window = tuple(map(slice, shape))

    def filtered(job: tuple[slice, Array]) -> None:
        part, noise = job
        noise[:, *window] = fields[part]
        waves = to_waves(noise, torus)
        waves *= amplitude
        fields[part] = from_waves(waves, torus, window)

    together = 200_000 // prod(torus)
    parts = chunks(n, together or 1, "realizations")
    jobs = ((part, white_noise((len(fields[part]), *torus), rng)) for part in parts)
    # Small fields are filtered while the next noise is drawn. A large one has all the cores.
    if together:
        for_each(filtered, jobs)
    else:
        for job in jobs:
            filtered(job)
    return fields
