"""A model made from a user's function."""

from __future__ import annotations

from dataclasses import dataclass
from math import inf
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.arguments import count, not_negative, positive
from .._inputs.functions import vectorized
from .._types import Array, Function
from .anisotropy import ellipsoid
from .families import Scaled


class Custom(Scaled):
    """Your own variogram, γ = function(h / scale). Its validity is your promise.

    Parameters
    ----------
    function
        Of the distance, and tending to zero with it. Add a `Nugget` for a jump. It may be
        written for one number or for arrays, which is quicker. The model can be pickled if
        its function can: one made by `def`, and not a lambda.
    sill
        The level that it tends to, if it has one.
    range
        If it reaches that sill at a finite distance: the distance, in units of `scale`.
        Integrals are cut there, and the function is not called beyond it.
    dim
        The highest dimension in which it is valid.
    scale
        The unit of the lag. Two or three make it anisotropic.
    azimuth, dip, tilt
        The directions of those lengths, in degrees: see `Structure`.

    Examples
    --------
    >>> cauchy = Custom(lambda h: h**2 / (1 + h**2), sill=1)
    >>> cauchy.covariance(1)
    0.5
    """

    _function: Function
    _free_height = False  # it is inside the function

    def __init__(
        self,
        function: Function,
        *,
        sill: float | None = None,
        range: float | None = None,
        dim: int = 3,
        scale: ArrayLike = 1,
        azimuth: float = 0,
        dip: float = 0,
        tilt: float = 0,
    ) -> None:
        vectorized("function", function)
        self._set(_ellipsoid=ellipsoid("scale", scale, azimuth, dip, tilt))
        self._set(_function=function, _most_dim=count("dim", dim, 3))
        if sill is not None:
            self._set(_sill=not_negative("sill", sill))
        if range is not None:
            if sill is None:
                raise ValueError("`range` is where the sill is reached, so give `sill` too.")
            self._set(_reach=positive("range", range), _kinks=(float(range),))

    def _radial(self, r: Array) -> Array:
        values = np.where(r > 0, self._sill, 0.0)
        rising = (r > 0) & (r < self._reach)
        values[rising] = vectorized("function", self._function)(r[rising])
        return values

    def _times(self, factor: float) -> Self:
        sill = factor * self._sill if self._sill < inf else inf
        scaled = self._with(height=sill)
        scaled._set(_function=_Multiple(factor, self._function))
        return scaled

    def __repr__(self) -> str:
        given = {"sill": self._sill, "range": self._reach, "dim": self._most_dim}
        defaults = {"sill": inf, "range": inf, "dim": 3}
        options = "".join(f", {k}={v:.12g}" for k, v in given.items() if v != defaults[k])
        name = getattr(self._function, "__name__", "function")
        return f"Custom({name}{options}{self._scale_argument()})"


@dataclass(frozen=True)
class _Multiple:
    """A function times a number. Unlike a lambda, it can be pickled and compared."""

    factor: float
    function: Function

    def __call__(self, h: Array) -> Any:
        return self.factor * self.function(h)
