"""The triangular model."""

from __future__ import annotations

import numpy as np

from .._types import Array, Random
from .families import Ranged
from .spectra import bessel_squared
from .structure import Grain


class Triangular(Ranged):
    """γ = sill · h / range, and the sill beyond. A segment's overlap: valid on a line only.

    Parameters
    ----------
    sill
        The level that it reaches.
    range
        The distance at which it does. In the plane or in space, give two or three lengths, of
        which all but one are ``math.inf``.
    azimuth, dip, tilt
        The directions of those lengths, in degrees: see `Structure`.

    Examples
    --------
    >>> Triangular(1, range=4).dimensions
    (1,)
    """

    _most_dim = 1

    def _radial(self, r: Array) -> Array:
        return self._sill * np.minimum(r, 1)

    def _frequencies(self, normal: Array, rng: Random) -> Array:
        # The spectrum is the square of a segment's Fourier transform.
        return bessel_squared(0, len(normal), rng)

    def _grain(self, dim: int) -> Grain:
        return Grain(dim=1, radius=0.5, profile=np.ones_like, flat=True)
