"""The Gaussian model."""

from __future__ import annotations

from math import sqrt

import numpy as np

from .._types import Array, Random
from .families import Asymptotic
from .structure import Grain


class Gaussian(Asymptotic):
    """γ = sill (1 − exp(−(h / scale)²)). Its practical `range` is √3 scales.

    Parameters
    ----------
    sill
        The level that it nears.
    scale, range
        Give one of these, by name. Two or three lengths make it anisotropic.
    azimuth, dip, tilt
        The directions of those lengths, in degrees: see `Structure`.

    Examples
    --------
    >>> round(Gaussian(1, range=30)(30), 2)
    0.95
    """

    _scales_to_a_range = sqrt(3)
    _kinks = (1.5, 3.0)  # none really, but it falls too steeply to be spanned in one piece
    _reach = 7.0

    def _radial(self, r: Array) -> Array:
        return -self._sill * np.expm1(-r * r)

    def _covariance(self, r: Array) -> Array:
        return self._sill * np.exp(-r * r)

    @property
    def _smooth(self) -> bool:
        return True

    def _frequencies(self, normal: Array, rng: Random) -> Array:
        # The Fourier transform of a bell is a bell.
        return sqrt(2) * normal

    def _grain(self, dim: int) -> Grain:
        # So is its covariogram, which is √2 times as wide.
        return Grain(dim, radius=2.2, profile=lambda r: np.exp(-2 * r * r))
