"""Simulation by a moving average of white noise on a regular grid."""

from __future__ import annotations

from functools import partial
from math import inf, prod

import numpy as np
import scipy

from .._models.model import Model
from .._models.structure import Structure, Unsuitable
from .._numerics.progress import chunks
from .._types import Array, Random
from ._circulant import MOST_PADDING, SECONDS_PER_NODE, spectrum
from ._fourier import from_waves, to_waves
from ._lattice import on_lattice
from ._noise import white_noise
from ._sites import Sampler, Sites
from ._suitability import TOLERANCE, afford, doubt


def convolution(structure: Structure, sites: Sites, n: int, rng: Random) -> Array:
    """The covariance of a moving average is the covariogram of its weights."""
    return on_lattice(partial(_averaged, sites), structure, sites, n, rng)


def _averaged(sites: Sites, model: Model, shape: tuple[int, ...], steps: Array) -> Sampler:
    weights = _weights(model.structures[0], steps)
    for axis, lag in enumerate(np.diag(steps)):
        gamma = np.square(np.diff(weights, axis=axis, prepend=0, append=0)).sum() / 2
        if abs(gamma / model._gamma(lag[None])[0] - 1) > TOLERANCE:
            doubt(sites, f"the window cuts the weights of {model!r} short")
            break
    # The window reaches past the grid, and needs noise there too.
    wider = [m + w - 1 for m, w in zip(shape, weights.shape, strict=True)]
    torus = [scipy.fft.next_fast_len(m, real=True) for m in wider]
    covered = [slice(w - 1, m) for m, w in zip(wider, weights.shape, strict=True)]

    def draw(n: int, rng: Random) -> Array:
        afford(SECONDS_PER_NODE * n * prod(torus), 40 * prod(torus) + 8 * n * prod(shape))
        fields = np.empty((n, *shape))
        # A moving average multiplies each wave by the transform of its weights.
        gain = to_waves(weights[None].copy(), torus)
        for part in chunks(n, max(1, 1_000_000 // prod(wider)), "realizations"):
            waves = to_waves(white_noise((len(fields[part]), *wider), rng), torus)
            waves *= gain
            fields[part] = from_waves(waves, torus, covered)
        return fields

    return draw


def _weights(structure: Structure, steps: Array) -> Array:
    """Weights whose transform is the square root of the covariance's, cut to a window."""
    if inf in structure._ellipsoid.lengths:
        raise Unsuitable("a zonal structure would need a window of infinite length")
    axes = np.linalg.inv(structure._ellipsoid.matrix(len(steps)))
    sides = np.ceil(structure._fading(1e-4) * np.linalg.norm(axes, axis=1) / steps) + 1
    if prod(2 * sides + 1) > MOST_PADDING:
        raise Unsuitable(f"its window would pass the limit of {MOST_PADDING:,} nodes")
    window = (2 * sides + 1).astype(int).tolist()
    variances = spectrum(lambda k: structure.sill - structure._gamma(k * steps), window)
    if -variances[variances < 0].sum() > 1e-2 * np.abs(variances).sum():
        raise Unsuitable(f"no weights on this grid have the covariance of {structure!r}")
    amplitude = np.sqrt(np.maximum(variances, 0))
    weights = scipy.fft.fftshift(from_waves(amplitude[None], window, [*map(slice, window)])[0])
    return np.asarray(weights * np.sqrt(structure.sill / np.square(weights).sum()))
