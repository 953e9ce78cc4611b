"""Simulation on a regular grid by the FFT: exact when the embedding succeeds."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from math import inf, prod
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from .._models.model import Model
from .._models.structure import Unsuitable
from .._numerics.cores import for_each
from .._numerics.fourier import along, from_waves, to_waves
from .._numerics.progress import chunks
from .._types import Array, Index, Random
from ._lattice import on_lattice
from ._noise import white_noise
from ._sites import Sampler, Sites
from ._suitability import afford

MOST_PADDING = 20_000_000  # nodes
BYTES_PER_NODE = 40
SECONDS_PER_NODE = 5e-8

# A covariance, of lag vectors that count nodes.
Covariance = Callable[[Array], Array]


def circulant(model: Model, sites: Sites, n: int, rng: Random) -> Array:
    """Wrap the grid around a larger torus, on which the waves are independent.

    Their variances are S = FFT(C), and Y = FFT⁻¹(√S · FFT(noise)).
    """
    return on_lattice(embedded, model, sites, n, rng)


def embedded(model: Model, shape: tuple[int, ...], steps: Array) -> Sampler:
    """The sampler for a grid of this shape and spacing."""
    oblique = [s for s in model.structures if not s._ellipsoid.aligned]
    if any(inf in s._ellipsoid.lengths for s in oblique):
        raise Unsuitable("a zonal structure that is oblique to the grid cannot be wrapped")
    if model.sill < inf:
        return _stationary(
            lambda k: model.sill - model._gamma(k * steps), shape, even=not oblique
        )
    if len(shape) > 1:
        raise Unsuitable("beyond a line it needs a model with a sill")
    return _intrinsic(model, shape[0], steps)


def _stationary(covariance: Covariance, shape: tuple[int, ...], even: bool) -> Sampler:
    """Enlarge the torus until no wave has a negative variance, beyond rounding."""
    for growth in (2, 3, 4, 8, 16):
        torus = [scipy.fft.next_fast_len(growth * m, real=True) for m in shape]
        if growth > 2 and prod(torus) > MOST_PADDING:
            break
        afford(seconds=0, memory=BYTES_PER_NODE * prod(torus))
        variances = spectrum(covariance, torus, even)
        if is_nonnegative(variances, tolerance=1e-6):
            variances.clip(0, out=variances)
            amplitude = np.sqrt(variances, out=variances)
            return partial(_filtered_noise, amplitude, shape, torus)
    raise Unsuitable("the covariance does not die out within a few widths of the grid")


def _intrinsic(model: Model, nodes: int, step: Array) -> Sampler:
    """With no sill, the increments along a line are still stationary. Draw and add them up."""

    def covariance(k: Array) -> Array:
        before = model._gamma((k - 1) * step)
        here = model._gamma(k * step)
        after = model._gamma((k + 1) * step)
        return before + after - 2 * here

    draw_increments = _stationary(covariance, (nodes - 1,), even=True)

    def draw(n: int, rng: Random) -> Array:
        sums = draw_increments(n, rng).cumsum(axis=1)
        return np.pad(sums, [(0, 0), (1, 0)])  # each starts from zero

    return draw


def _filtered_noise(
    amplitude: Array, shape: tuple[int, ...], torus: list[int], n: int, rng: Random
) -> Array:
    """Y = FFT⁻¹(amplitude · FFT(noise)) on the torus, cut to the grid's shape."""
    afford(seconds=SECONDS_PER_NODE * n * prod(torus), memory=8 * n * prod(shape))
    # The noise under the grid itself is drawn first, so that one seed gives a like picture
    # when a parameter moves and the torus has to grow.
    fields = white_noise((n, *shape), rng)
    window = [slice(m) for m in shape]

    def filter_batch(job: tuple[slice, Array]) -> None:
        batch, noise = job
        noise[:, *window] = fields[batch]
        waves = to_waves(noise, torus)
        waves *= amplitude
        fields[batch] = from_waves(waves, torus, window)

    together = 200_000 // prod(torus)
    batches = chunks(n, max(together, 1), "realizations")
    jobs = ((batch, white_noise((len(fields[batch]), *torus), rng)) for batch in batches)
    # Small fields are filtered while the next noise is drawn. A large one has all the cores.
    if together > 0:
        for_each(filter_batch, jobs)
    else:
        for job in jobs:
            filter_batch(job)
    return fields


def spectrum(covariance: Covariance, torus: Sequence[int], even: bool = False) -> Array:
    """S = FFT(C): the variance of each wave on a torus. C may be `even` along each axis."""
    # Around a circle of m nodes, the lags are 0, 1, 2, …, −2, −1.
    lags = [np.fft.fftfreq(m, 1 / m).round() for m in torus]
    if even:
        return _even_spectrum(covariance, [np.abs(k).astype(int) for k in lags])
    table = _tabulated(covariance, lags)
    return np.array(to_waves(table[None], torus)[0].real)


def is_nonnegative(variances: Array, tolerance: float) -> bool:
    """Whether the negative ones make up no more than this share of a spectrum."""
    negative = -variances[variances < 0].sum()
    return bool(negative <= tolerance * np.abs(variances).sum())


def _even_spectrum(covariance: Covariance, distances: list[Index]) -> Array:
    """`spectrum`, from the lags of one sign. `distances` holds |lag| around each axis.

    The transform of an even table is even too, so one side of it is enough until the end.
    """
    one_side = [np.arange(len(around) // 2 + 1.0) for around in distances]
    table = _tabulated(covariance, one_side)[None]
    for axis, around in enumerate(distances, 1):
        table = along(scipy.fft.rfft, table.take(around, axis), axis, len(around)).real
    # As in `to_waves`, the last axis keeps one side only.
    for axis, around in enumerate(distances[:-1], 1):
        table = table.take(around, axis)
    return np.ascontiguousarray(table[0])


def _tabulated(covariance: Covariance, lags: Sequence[NDArray[Any]]) -> Array:
    """C at every combination of these lags along the axes."""
    first, *others = lags
    table = np.empty([len(k) for k in lags])
    for part in chunks(len(first), max(1, 30_000 // table[0].size), "covariances"):
        mesh = np.array(np.meshgrid(first[part], *others, indexing="ij", copy=False))
        table[part] = covariance(np.moveaxis(mesh, 0, -1))
    return table
