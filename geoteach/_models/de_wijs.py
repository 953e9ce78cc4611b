"""De Wijs's model."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.arguments import not_negative
from .._types import Array
from .anisotropy import ellipsoid
from .families import Scaled


class DeWijs(Scaled):
    """γ = 3α ln h. A point has infinite variance, so it serves only for means over supports.

    Parameters
    ----------
    alpha
        The absolute dispersion α.
    scale
        For anisotropy, two or three lengths: along each axis, the lag is divided by its own.
    azimuth, dip, tilt
        The directions of those lengths, in degrees: see `Structure`.

    Examples
    --------
    >>> round(DeWijs(0.1)(np.e), 9)
    0.3
    """

    alpha: float
    _height_name = "alpha"
    _self_similar = True
    _at_points = False

    def __init__(
        self,
        alpha: float,
        *,
        scale: ArrayLike = 1,
        azimuth: float = 0,
        dip: float = 0,
        tilt: float = 0,
    ) -> None:
        self._set(_ellipsoid=ellipsoid("scale", scale, azimuth, dip, tilt))
        self._set(alpha=not_negative("alpha", alpha))

    def _radial(self, r: Array) -> Array:
        return 3 * self.alpha * np.log(np.where(r > 0, r, 1))

    def __repr__(self) -> str:
        return f"DeWijs({self.alpha:.12g}{self._scale_argument()})"
