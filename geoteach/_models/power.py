"""The power model, and the linear one, which is its commonest case."""

from __future__ import annotations

from collections.abc import Mapping
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.arguments import not_negative, number
from .._types import Array
from .anisotropy import ellipsoid
from .families import Scaled


class Power(Scaled):
    """γ = slope · h^exponent. It has no sill.

    Parameters
    ----------
    slope
        The value of γ at a lag of 1.
    exponent
        Above 0, and at most 2. The higher it is, the smoother the variable.
    scale
        For anisotropy, two or three lengths: along each axis, the lag is divided by its own.
    azimuth, dip, tilt
        The directions of those lengths, in degrees: see `Structure`.

    Examples
    --------
    >>> Power(3, 0.5)(4)
    6.0
    """

    slope: float
    exponent: float
    _height_name = "slope"
    _self_similar = True
    _exponents: ClassVar[Mapping[str, tuple[float, float]]] = {"exponent": (0.01, 2)}

    def __init__(
        self,
        slope: float,
        exponent: float,
        *,
        scale: ArrayLike = 1,
        azimuth: float = 0,
        dip: float = 0,
        tilt: float = 0,
    ) -> None:
        if not 0 < number("exponent", exponent) <= 2:
            raise ValueError(
                f"`exponent` must be above 0 and at most 2, not {exponent:g}. A variogram that "
                "grows faster than h² gives negative variances; such data have a drift."
            )
        self._set(_ellipsoid=ellipsoid("scale", scale, azimuth, dip, tilt))
        self._set(slope=not_negative("slope", slope), exponent=float(exponent))

    def _radial(self, r: Array) -> Array:
        return np.asarray(self.slope * r**self.exponent)

    def __repr__(self) -> str:
        return f"Power({self.slope:.12g}, {self.exponent:.12g}{self._scale_argument()})"


class Linear(Power):
    """γ = slope · h, the variogram of Brownian motion.

    Parameters
    ----------
    slope
        The rise of γ in a unit of length.
    scale
        For anisotropy, two or three lengths: along each axis, the lag is divided by its own.
    azimuth, dip, tilt
        The directions of those lengths, in degrees: see `Structure`.

    Examples
    --------
    >>> Linear(2)(3)
    6.0
    """

    _exponents: ClassVar[Mapping[str, tuple[float, float]]] = {"exponent": (1, 1)}

    def __init__(
        self,
        slope: float,
        *,
        scale: ArrayLike = 1,
        azimuth: float = 0,
        dip: float = 0,
        tilt: float = 0,
    ) -> None:
        super().__init__(slope, 1, scale=scale, azimuth=azimuth, dip=dip, tilt=tilt)

    def __repr__(self) -> str:
        return f"Linear({self.slope:.12g}{self._scale_argument()})"
