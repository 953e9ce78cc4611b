"""The contract between a variogram model and the rest of the library.

A new model is one class in a file of its own, like `spherical.py`, and a name in
`geoteach/__init__.pyi`. Its parent is one of `families.py`, which reads its arguments: `Ranged`
if it reaches a sill, `Asymptotic` if it only nears one, and otherwise `Scaled`. It must give
`_radial`. Without the other members it can still be kriged, averaged, fitted and simulated,
though not by the methods that need its spectrum or its grain.

Other packages ask which model they have been given only to set the nugget aside, and for one
closed form of `economics` that is the power model's.

The underscores keep these members out of a user's sight. Other packages may use those under the
headings in the class, and `Model`'s last few, which sum them up for a nested model.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from copy import copy
from math import inf
from typing import ClassVar, NamedTuple, Self

import numpy as np

from .._geometry.lags import length
from .._types import Array, Random
from .anisotropy import Ellipsoid
from .model import USE_CUSTOM, Model


class Unsuitable(ValueError):
    """A method of simulation cannot take this model or these targets, though another may."""


class Grain(NamedTuple):
    """A round function whose covariogram is, but for a factor, a structure's covariance."""

    dim: int
    radius: float
    profile: Callable[[Array], Array]  # its value at each distance from the center
    flat: bool = False  # whether that is the same right up to the edge


class Structure(Model):
    """A simple model, such as `Spherical`: one of the terms that + adds up.

    A `range` or `scale` may be two or three lengths, for anisotropy. The first lies along
    `azimuth` (degrees clockwise from north), and in space points `dip` degrees below the
    horizontal. The second is level and at right angles to it, until `tilt` lowers its
    right-hand end. A length of ``math.inf`` makes the structure zonal: it does not vary along
    that axis.

    Examples
    --------
    >>> from geoteach import Spherical
    >>> seam = Spherical(1, range=(90, 40, 5), azimuth=30, dip=20)
    >>> seam.azimuth, seam.dip, seam.tilt
    (30.0, 20.0, 0.0)
    """

    @property
    def structures(self) -> tuple[Structure, ...]:
        return (self,)

    @property
    def azimuth(self) -> float:
        """The direction of the first length, in degrees clockwise from north."""
        return self._ellipsoid.azimuth

    @property
    def dip(self) -> float:
        """The degrees by which the first length points below the horizontal."""
        return self._ellipsoid.dip

    @property
    def tilt(self) -> float:
        """The degrees by which the right-hand end of the second length is lowered."""
        return self._ellipsoid.tilt

    # Known only to the models themselves.

    _sill: float = inf
    _height_name: ClassVar[str] = "_sill"  # the attribute that γ is proportional to
    _at_points: ClassVar[bool] = True  # whether it has a meaning there, or only over supports
    _seconds: ClassVar[float] = 8e-9  # for one value of γ

    def _set(self, **attributes: object) -> None:
        vars(self).update(attributes)

    def _times(self, factor: float) -> Self:
        return self._with(height=factor * self._height)

    def _valid_in(self, dim: int) -> bool:
        lengths = self._ellipsoid.lengths
        if len(lengths) == 1:
            return dim <= self._most_dim
        # A zonal structure lives in the few directions along which it varies.
        varying = int(np.isfinite(lengths).sum())
        return dim == len(lengths) and varying <= self._most_dim

    # The contract: its formula. γ(h) = _radial(_reduced(h)).

    _ellipsoid = Ellipsoid((1.0,))  # its lengths, and the directions of their axes
    _most_dim = 3  # the highest dimension in which the formula is valid

    def _reduced(self, lags: Array) -> Array:
        """The lengths of lag vectors, in units of the ellipsoid. Every r below is one."""
        lengths = self._ellipsoid.lengths
        if len(lengths) == 1:
            return length(lags) / lengths[0]
        return length(lags @ self._ellipsoid.matrix(lags.shape[-1]).T)

    def _radial(self, r: Array) -> Array:
        """γ, with its sill or slope included, at any r ≥ 0: beyond the range too."""
        raise ValueError(f"A {type(self).__name__} has no formula. {USE_CUSTOM}")

    def _covariance(self, r: Array) -> Array:
        """sill − γ. A structure that has a quicker way to it says so."""
        return self._sill - self._radial(r)

    # The contract: where an integral of it must be cut.

    _kinks: tuple[float, ...] = ()  # the r at which it bends sharply
    _reach: float = inf  # the r at which it has reached its sill for good
    _wave: float = inf  # the longest stretch of r that holds no more than one wave

    # The contract: what simulation needs.

    @property
    def _smooth(self) -> bool:
        """Whether its realizations have a derivative."""
        return False

    def _frequencies(self, normal: Array, rng: Random) -> Array:
        """Its spectral law: vectors ω for which E cos(ω·h) is the correlation at h.

        They are made from the rows of `normal`, which are standard normal vectors of space.
        """
        raise Unsuitable(f"it knows no spectrum for {self!r}")

    def _grain(self, dim: int) -> Grain:
        """The grain whose dilution has this covariance, in `dim` dimensions or more."""
        raise Unsuitable(f"no grain is known for {self!r}")

    def _fading(self, share: float) -> float:
        """The r beyond which the covariance stays under this share of the sill."""
        if self._sill == inf:
            raise Unsuitable(f"{self!r} has no sill")
        r = np.geomspace(1e-9, 1e9, 2001)
        correlation = np.abs(1 - self._radial(r) / self._sill)

        def staying_under(level: float) -> float:
            last_above = np.flatnonzero(correlation > level).max(initial=0)
            return float(r[min(last_above + 1, len(r) - 1)])

        far = staying_under(share)
        if far > 1000 * staying_under(0.5) or far == r[-1]:
            raise Unsuitable(f"the covariance of {self!r} dies out too slowly")
        return min(far, self._reach)

    # The contract: what a fit may move, besides the ellipsoid.

    _free_height: ClassVar[bool] = True
    _self_similar: ClassVar[bool] = False  # if so, a longer length only lowers the height
    _exponents: ClassVar[Mapping[str, tuple[float, float]]] = {}  # each with its bounds

    @property
    def _height(self) -> float:
        """Its sill, or if it has none, its slope."""
        return float(getattr(self, self._height_name))

    def _with(
        self,
        height: float | None = None,
        ellipsoid: Ellipsoid | None = None,
        **exponents: float,
    ) -> Self:
        """A copy with other parameters, which are not checked."""
        other = copy(self)
        other._set(**exponents)
        if height is not None:
            other._set(**{self._height_name: height})
        if ellipsoid is not None:
            other._set(_ellipsoid=ellipsoid)
        return other
