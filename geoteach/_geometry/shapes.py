"""Regular shapes, with their geometric covariograms in closed form."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from math import pi, prod
from typing import Any, ClassVar, Self

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._inputs.alignment import column_names, doubt_columns
from .._inputs.arguments import finite, per_axis, plain, positive, vectors
from .._inputs.rounding import precision, rounding
from .._types import Array
from .covariogram import Covariogram
from .lags import length


class Shape(ABC):
    """A piece of the line, the plane or space."""

    dim: ClassVar[int]
    _isotropic: ClassVar[bool] = False
    _names: tuple[str, ...] = ()  # of its coordinates, if they came from a table

    @property
    @abstractmethod
    def measure(self) -> float:
        """Its length, area or volume."""

    @property
    @abstractmethod
    def bounds(self) -> Array:
        """The lower and upper corners of the smallest box that holds it."""

    @abstractmethod
    def at(self, center: ArrayLike) -> Self:
        """The same shape, moved so that its center of gravity is at `center`."""

    def contains(self, points: ArrayLike) -> Any:
        """Which of the points lie in the shape: its indicator k(x).

        A disc or a ball holds its edge, and a polygon does not. A segment, a rectangle or a box
        holds its lower edges only. A point that rounding has moved off an edge is still on it.
        """
        self._require_thickness()
        places = vectors("points", points, self.dim)
        doubt_columns(vertices=self._names, points=column_names(points))
        slack = rounding(self.bounds, precision(points))
        return plain(np.asarray(self._contains_rounded(places, slack)))

    @cached_property
    def covariogram(self) -> Covariogram:
        """K(h), the measure of what the shape shares with its copy moved by h."""
        return self._covariogram()._made_by(getattr, self, "covariogram")

    def __getstate__(self) -> dict[str, Any]:
        return {name: x for name, x in vars(self).items() if name != "covariogram"}

    def _covariogram(self) -> Covariogram:
        return Covariogram(
            self._overlap, self._sides, self._isotropic, lambda: self.measure**2, self._spectrum
        )

    def _require_thickness(self) -> None:
        if self._space > self.dim:
            raise ValueError(
                f"{self!r} is flat in its space, so no point falls in it but by chance."
            )

    @property
    def _sides(self) -> Array:
        """Its extent along each of its own axes."""
        return np.asarray(self.bounds[1] - self.bounds[0])

    @property
    def _space(self) -> int:
        """The dimension of the space that it has been placed in."""
        return self.dim

    def _point(self, center: ArrayLike, most: int = 0) -> Array:
        point = finite("center", center).ravel()
        if not self.dim <= point.size <= (most or self.dim):
            raise ValueError(f"`center` needs {self.dim} coordinate(s), not {point.size}.")
        doubt_columns(vertices=self._names, center=column_names(center))
        return point

    @abstractmethod
    def _contains(self, points: Array) -> Any: ...

    @abstractmethod
    def _contains_rounded(self, points: Array, slack: Array) -> Any:
        """`_contains`, where a point within `slack` of the edge, on each axis, is on it."""

    @abstractmethod
    def _overlap(self, lags: Array) -> Array: ...

    @abstractmethod
    def _spectrum(self, frequencies: Array) -> Array: ...


@dataclass(frozen=True, repr=False)
class _Regular(Shape):
    """A shape given by a few sizes, and born centered on the origin."""

    _center: tuple[float, ...] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        for name, size in self._sizes().items():
            object.__setattr__(self, name, positive(name, size))
        object.__setattr__(self, "_center", self._center or (0.0,) * self.dim)

    def _sizes(self) -> dict[str, float]:
        return {f.name: getattr(self, f.name) for f in fields(self) if not f.kw_only}

    @property
    def _sides(self) -> Array:
        return np.broadcast_to(list(self._sizes().values()), self.dim)

    @property
    def bounds(self) -> Array:
        return np.array([-self._sides / 2, self._sides / 2]) + self._center

    def at(self, center: ArrayLike) -> Self:
        return replace(self, _center=tuple(self._point(center).tolist()))

    def __repr__(self) -> str:
        sizes = ", ".join(f"{size:.12g}" for size in self._sizes().values())
        place = ", ".join(f"{x:.12g}" for x in self._center)
        moved = any(self._center) or len(self._center) > self.dim
        return f"{type(self).__name__}({sizes}){self._turn()}" + f".at([{place}])" * moved

    def _turn(self) -> str:
        return ""


@dataclass(frozen=True, repr=False)
class Brick(_Regular):
    """A product of segments, one along each axis.

    A segment or a rectangle may be placed in a larger space, as a line in a panel or a plane in
    a block: give `at` more coordinates, and turn it with `along`.
    """

    _axes: str = field(default="", kw_only=True)

    def at(self, center: ArrayLike) -> Self:
        return replace(self, _center=tuple(self._point(center, most=3).tolist()))

    def along(self, axes: str) -> Self:
        """The same shape with its sides along other axes, such as "z" or "xz".

        Examples
        --------
        >>> Segment(10).along("z").at([3, 4, 0])
        Segment(10).along('z').at([3, 4, 0])
        """
        if axes not in (("x", "y", "z"), ("xy", "xz", "yz"), ("xyz",))[self.dim - 1]:
            raise ValueError(
                f"`axes` must be {self.dim} of the letters x, y and z, in that order, not "
                f"{axes!r}."
            )
        return replace(self, _axes="" if "xyz".startswith(axes) else axes)

    @property
    def bounds(self) -> Array:
        center, sides = self._box(self._space)
        return np.array([center - sides / 2, center + sides / 2])

    @property
    def _space(self) -> int:
        return max(len(self._center), "xyz".find(self._axes[-1:]) + 1)

    def _box(self, dim: int) -> tuple[Array, Array]:
        """Its center and its sides, in a space of `dim` axes."""
        center, sides = np.zeros((2, dim))
        center[: len(self._center)] = self._center
        sides[["xyz".index(axis) for axis in self._axes or "xyz"[: self.dim]]] = self._sides
        return center, sides

    def _turn(self) -> str:
        return f".along({self._axes!r})" if self._axes else ""

    @property
    def measure(self) -> float:
        return prod(self._sizes().values())

    def _contains(self, points: Array) -> Any:
        # Half open, so that a grid whose step divides the side never counts both ends.
        lower, upper = self.bounds
        return ((lower <= points) & (points < upper)).all(axis=-1)

    def _contains_rounded(self, points: Array, slack: Array) -> Any:
        return self._contains(points + np.minimum(slack, self._sides / 4))

    def _overlap(self, lags: Array) -> Array:
        return np.asarray(np.maximum(self._sides - np.abs(lags), 0).prod(axis=-1))

    def _spectrum(self, frequencies: Array) -> Array:
        return np.asarray((self._sides * np.sinc(self._sides * frequencies)).prod(axis=-1) ** 2)


@dataclass(frozen=True, repr=False)
class Segment(Brick):
    """A segment of the line.

    Examples
    --------
    >>> Segment(3).covariogram(1)
    2.0
    """

    length: float
    dim = 1
    _isotropic = True


@dataclass(frozen=True, repr=False)
class Rectangle(Brick):
    """A rectangle, `width` along x and `height` along y.

    Examples
    --------
    >>> Rectangle(4, 2).at([10, 0]).contains([[11, 0], [0, 0]])
    array([ True, False])
    """

    width: float
    height: float
    dim = 2


@dataclass(frozen=True, repr=False)
class Box(Brick):
    """A box with the sides `a`, `b` and `c` along x, y and z.

    Examples
    --------
    >>> Box(3, 2, 1).covariogram([1, 1, 0.5])
    1.0
    """

    a: float
    b: float
    c: float
    dim = 3


def brick(sides: ArrayLike, *, flat: bool = False) -> Brick:
    """The segment, rectangle or box with these sides. If `flat`, those of zero are left out."""
    sizes = per_axis("sides", sides, None)
    kept = np.flatnonzero(sizes) if flat else np.arange(len(sizes))
    shape = (Segment, Rectangle, Box)[len(kept) - 1](*sizes[kept])
    return shape.along("".join("xyz"[i] for i in kept))


@dataclass(frozen=True, repr=False)
class _Round(_Regular):
    """All the points within half a `diameter` of the center."""

    diameter: float
    _isotropic = True

    def _contains(self, points: Array) -> Any:
        return length(points - self._center) <= self.diameter / 2

    def _contains_rounded(self, points: Array, slack: Array) -> Any:
        nearest = np.maximum(np.abs(points - self._center) - slack, 0)
        return length(nearest) <= self.diameter / 2

    def _reduced(self, lags: Array) -> Array:
        return np.minimum(length(lags) / self.diameter, 1)

    def _phase(self, frequencies: Array) -> Array:
        # Kept off zero, where the spectra are 0/0 with the limit reached long before.
        return np.maximum(pi * self.diameter * length(frequencies), 1e-30)


class Disc(_Round):
    """A disc.

    Examples
    --------
    >>> round(Disc(1).covariogram(0.5), 4)
    0.3071
    """

    dim = 2

    @property
    def measure(self) -> float:
        return pi * self.diameter**2 / 4

    def _overlap(self, lags: Array) -> Array:
        t = self._reduced(lags)
        return np.asarray(self.diameter**2 / 2 * (np.arccos(t) - t * np.sqrt(1 - t**2)))

    def _spectrum(self, frequencies: Array) -> Array:
        x = self._phase(frequencies)
        return np.asarray((self.measure * 2 * scipy.special.j1(x) / x) ** 2)


class Ball(_Round):
    """A solid sphere.

    Examples
    --------
    >>> ball = Ball(2)
    >>> ball.covariogram(1) / ball.measure
    0.3125
    """

    dim = 3

    @property
    def measure(self) -> float:
        return pi * self.diameter**3 / 6

    def _overlap(self, lags: Array) -> Array:
        t = self._reduced(lags)
        return self.measure * (1 - 3 * t / 2 + t**3 / 2)

    def _spectrum(self, frequencies: Array) -> Array:
        x = self._phase(frequencies)
        return np.asarray((self.measure * 3 * scipy.special.spherical_jn(1, x) / x) ** 2)
