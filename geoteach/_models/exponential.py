"""The exponential model."""

from __future__ import annotations

import numpy as np

from .._types import Array, Random
from .families import Asymptotic
from .spectra import gaussian_mixture
from .structure import Grain, Unsuitable


class Exponential(Asymptotic):
    """γ = sill (1 − exp(−h / scale)). Its practical `range` is 3 scales.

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
    >>> Exponential(1, range=30)
    Exponential(1, scale=10)
    """

    _scales_to_a_range = 3.0
    _reach = 45.0

    def _radial(self, r: Array) -> Array:
        return -self._sill * np.expm1(-r)

    def _covariance(self, r: Array) -> Array:
        return self._sill * np.exp(-r)

    def _frequencies(self, normal: Array, rng: Random) -> Array:
        return gaussian_mixture(normal, 0.5, rng)

    def _grain(self, dim: int) -> Grain:
        raise Unsuitable(f"in {dim}-D, the round grain of {self!r} has an infinite spike")
