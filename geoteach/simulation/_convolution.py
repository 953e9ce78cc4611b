"""Simulation by a moving average of white noise on a regular grid."""

from __future__ import annotations

from functools import partial
from math import inf, prod

import numpy as np
import scipy

from .._models.model import Model
from .._models.structure import Structure, Unsuitable
from .._numerics.fourier import from_waves, to_waves
from .._numerics.progress import chunks
from .._types import Array, Random
from ._circulant import BYTES_PER_NODE, MOST_PADDING, SECONDS_PER_NODE, is_nonnegative, spectrum
from ._lattice import on_lattice
from ._noise import white_noise
from ._sites import Sampler, Sites
from ._suitability import TOLERANCE, afford, doubt


def convolution(structure: Structure, sites: Sites, n: int, rng: Random) -> Array:
    """Y(x) = Σ w(u) noise(x − u). Its covariance is the covariogram of the weights w."""
    return on_lattice(partial(_sampler, sites), structure, sites, n, rng)


def _sampler(sites: Sites, model: Model, shape: tuple[int, ...], steps: Array) -> Sampler:
    (structure,) = model.structures
    weights = _weights(structure, steps)
    if _is_cut_short(weights, structure, steps):
        doubt(sites, f"the window cuts the weights of {structure!r} short")
    return partial(_moving_average, weights, shape)


def _weights(structure: Structure, steps: Array) -> Array:
    """w = FFT⁻¹(√S), where S is the spectrum of the covariance, cut to a window."""
    window = _window(structure, steps)
    variances = spectrum(lambda k: structure.sill - structure._gamma(k * steps), window)
    if not is_nonnegative(variances, tolerance=1e-2):
        raise Unsuitable(f"no weights on this grid have the covariance of {structure!r}")
    amplitude = np.sqrt(np.maximum(variances, 0))
    wrapped = from_waves(amplitude[None], window, [slice(m) for m in window])[0]
    weights = scipy.fft.fftshift(wrapped)  # with the lag of zero in the middle
    # The variance of the average is Σ w², which must be the sill.
    return np.asarray(weights * np.sqrt(structure.sill / np.square(weights).sum()))


def _window(structure: Structure, steps: Array) -> list[int]:
    """The shape, in nodes, of a box outside which the covariance is negligible."""
    if inf in structure._ellipsoid.lengths:
        raise Unsuitable("a zonal structure would need a window of infinite length")
    semi_axes = np.linalg.inv(structure._ellipsoid.matrix(len(steps)))
    reach = structure._fading(1e-4) * np.linalg.norm(semi_axes, axis=1)
    each_side = np.ceil(reach / steps) + 1
    window = 2 * each_side + 1
    if prod(window) > MOST_PADDING:
        raise Unsuitable(f"its window would pass the limit of {MOST_PADDING:,} nodes")
    return [int(m) for m in window]


def _is_cut_short(weights: Array, structure: Structure, steps: Array) -> bool:
    """Whether the weights give the wrong γ between two nodes that are next to each other."""
    for axis, lag in enumerate(np.diag(steps)):
        # γ(h) = Σ [w(u + h) − w(u)]² / 2
        differences = np.diff(weights, axis=axis, prepend=0, append=0)
        gamma = np.square(differences).sum() / 2
        exact = structure._gamma(lag[None])[0]
        if abs(gamma / exact - 1) > TOLERANCE:
            return True
    return False


def _moving_average(weights: Array, shape: tuple[int, ...], n: int, rng: Random) -> Array:
    # The window reaches past the grid, and needs noise there too.
    wider = [m + w - 1 for m, w in zip(shape, weights.shape, strict=True)]
    torus = [scipy.fft.next_fast_len(m, real=True) for m in wider]
    covered = [slice(w - 1, m) for m, w in zip(wider, weights.shape, strict=True)]
    afford(
        seconds=SECONDS_PER_NODE * n * prod(torus),
        memory=BYTES_PER_NODE * prod(torus) + 8 * n * prod(shape),
    )
    fields = np.empty((n, *shape))
    # A moving average multiplies each wave by the transform of its weights.
    gain = to_waves(weights[None], torus)
    for batch in chunks(n, max(1, 1_000_000 // prod(wider)), "realizations"):
        size = (len(fields[batch]), *wider)
        waves = to_waves(white_noise(size, rng), torus)
        waves *= gain
        fields[batch] = from_waves(waves, torus, covered)
    return fields
