"""The spherical model."""

from __future__ import annotations

import numpy as np

from .._types import Array, Random
from .families import Ranged
from .spectra import bessel_squared, directions
from .structure import Grain


class Spherical(Ranged):
    """γ = sill (3t/2 − t³/2), with t = h / range, and the sill beyond. From a ball's overlap.

    Parameters
    ----------
    sill
        The level that it reaches.
    range
        The distance at which it does. Two or three make it anisotropic.
    azimuth, dip, tilt
        The directions of those lengths, in degrees: see `Structure`.

    Examples
    --------
    >>> Spherical(3.5, range=(3, 1.8), azimuth=60)
    Spherical(3.5, range=(3, 1.8), azimuth=60)
    """

    def _radial(self, r: Array) -> Array:
        # sill · t · (3/2 − t²/2), worked in place: a block model spends much of its time here.
        t = np.clip(r, 0.0, 1.0)
        bend = t * t
        bend *= -0.5
        bend += 1.5
        t *= self._sill
        t *= bend
        return t

    def _frequencies(self, normal: Array, rng: Random) -> Array:
        # The spectrum is the square of a ball's Fourier transform.
        return directions(normal) * bessel_squared(1, len(normal), rng)

    def _grain(self, dim: int) -> Grain:
        # A ball, even for a line or a plane, which cuts through the balls of space.
        return Grain(dim=3, radius=0.5, profile=np.ones_like, flat=True)
