"""The cardinal sine, which is the model of a hole effect."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.arguments import not_negative
from .._types import Array, Random
from .anisotropy import ellipsoid
from .families import Scaled
from .spectra import directions


class CardinalSine(Scaled):
    """γ = sill (1 − sin(t) / t), with t = h / scale: a hole effect, of period 2π scales.

    Parameters
    ----------
    sill
        The level that it swings about.
    scale
        The unit of the lag. Two or three make it anisotropic.
    azimuth, dip, tilt
        The directions of those lengths, in degrees: see `Structure`.

    Examples
    --------
    >>> round(CardinalSine(1, scale=1)(4.49), 3)
    1.217
    """

    _wave = 4.0

    def __init__(
        self,
        sill: float,
        *,
        scale: ArrayLike,
        azimuth: float = 0,
        dip: float = 0,
        tilt: float = 0,
    ) -> None:
        self._set(_ellipsoid=ellipsoid("scale", scale, azimuth, dip, tilt))
        self._set(_sill=not_negative("sill", sill))

    def _radial(self, r: Array) -> Array:
        series = r**2 / 6 - r**4 / 120  # near the origin, the subtraction would lose its digits
        return self._sill * np.where(r < 1e-2, series, 1 - np.sinc(r / np.pi))

    @property
    def _smooth(self) -> bool:
        return True

    def _frequencies(self, normal: Array, rng: Random) -> Array:
        # All its waves have one length.
        return directions(normal)

    def __repr__(self) -> str:
        return f"CardinalSine({self._sill:.12g}, {self._ellipsoid.as_arguments('scale')})"
