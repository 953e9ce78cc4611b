"""Regular shapes, with their geometric covariograms in closed form."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from itertools import combinations
from math import pi, prod
from typing import Any, ClassVar, Self

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._inputs.alignment import column_names, doubt_columns
from .._inputs.arguments import finite, frozen, per_axis, plain, positive, vectors
from .._inputs.rounding import precision, rounding
from .._inputs.subclasses import refuse_overrides
from .._records import Record
from .._types import Array
from .covariogram import Covariogram
from .lags import length

_CURE = "For an outline of your own, use gt.Polygon, a list of shapes, or gt.Raster."


class Shape(ABC):
    """A piece of the line, the plane or space: a support, a block or a deposit.

    Every shape is one of these, and cannot be changed. A subclass of one may add members, but
    is refused if it replaces `measure`, `bounds`, `contains` or `covariogram`. For an outline
    of your own, use a `Polygon`, a list of shapes, or a `Raster`.

    Attributes
    ----------
    dim
        Its own dimension: 1 for a segment, even if that lies in space.

    Examples
    --------
    >>> disc = Disc(2).at([5, 0])
    >>> isinstance(disc, Shape), disc.center
    (True, array([5., 0.]))
    """

    dim: ClassVar[int]
    _center: Any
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

    @cached_property  # unlike a property, it leaves a user's subclass free to use the name
    def center(self) -> Array:
        """Its center of gravity, with as many coordinates as the space that it lies in."""
        return frozen(self._middle)

    @abstractmethod
    def at(self, center: ArrayLike) -> Self:
        """The same shape, moved.

        Parameters
        ----------
        center
            The new place of its center of gravity. More coordinates than it needs put a segment
            or a rectangle in the plane or in space.
        """

    def contains(self, points: ArrayLike) -> Any:
        """Which of the points lie in the shape: its indicator k(x).

        A disc or a ball holds its edge, and a polygon does not. A segment, a rectangle or a box
        holds its lower edges only. A point that rounding has moved off an edge is still on it.

        Parameters
        ----------
        points
            With their coordinates on the last axis. On a line, plain numbers will do.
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
    def _middle(self) -> Array:
        """`center`, as the library reads it."""
        return np.pad(self._center, (0, self._space - len(self._center)))

    @property
    def _space(self) -> int:
        """The dimension of the space that it has been placed in."""
        return self.dim

    def _point(self, center: ArrayLike, most_dim: int) -> Array:
        point = finite("center", center).ravel()
        if not self.dim <= point.size <= most_dim:
            raise ValueError(f"`center` needs {self.dim} coordinate(s), not {point.size}.")
        doubt_columns(vertices=self._names, center=column_names(center))
        return point

    # Each kind of shape gives these formulas, for arguments that are known to be clean.

    def _contains(self, points: Array) -> Any:
        """The indicator k(x)."""
        raise self._unknown()

    def _contains_rounded(self, points: Array, slack: Array) -> Any:
        """`_contains`, where a point within `slack` of the edge, on each axis, is on it."""
        return self._contains(points)

    def _overlap(self, lags: Array) -> Array:
        """K(h) = ∫ k(x) k(x + h) dx."""
        raise self._unknown()

    def _spectrum(self, frequencies: Array) -> Array:
        """The Fourier transform of K, which is the squared modulus of k's."""
        raise self._unknown()

    def _unknown(self) -> ValueError:
        return ValueError(f"The library has no formulas for a {type(self).__name__}. {_CURE}")


def checked_shape(name: str, value: object) -> Shape:
    """`value`, if it is a shape whose formulas are those that the library would use."""
    if not isinstance(value, Shape):
        raise ValueError(f"`{name}` must be a shape, such as gt.Disc(1), not {value!r:.60}.")
    formulas = ("measure", "bounds", "contains", "covariogram")
    refuse_overrides(name, value, formulas, _CURE)
    return value


@dataclass(frozen=True, repr=False)
class _Regular(Shape, Record):
    """A shape given by a few sizes, and born centered on the origin."""

    _center: tuple[float, ...] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        for name, size in self._sizes().items():
            object.__setattr__(self, name, positive(name, size))
        if not self._center:
            object.__setattr__(self, "_center", (0.0,) * self.dim)

    def _sizes(self) -> dict[str, float]:
        return {f.name: getattr(self, f.name) for f in fields(self) if not f.kw_only}

    @property
    def _sides(self) -> Array:
        return np.broadcast_to(list(self._sizes().values()), self.dim)

    @property
    def bounds(self) -> Array:
        return np.array([-self._sides / 2, self._sides / 2]) + self._center

    def at(self, center: ArrayLike) -> Self:
        return replace(self, _center=tuple(self._point(center, self.dim).tolist()))

    def __repr__(self) -> str:
        sizes = ", ".join(f"{size:.12g}" for size in self._sizes().values())
        place = ", ".join(f"{x:.12g}" for x in self._center)
        text = f"{type(self).__name__}({sizes}){self._turn()}"
        is_moved = any(self._center) or len(self._center) > self.dim
        return f"{text}.at([{place}])" if is_moved else text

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
        return replace(self, _center=tuple(self._point(center, most_dim=3).tolist()))

    def along(self, axes: str) -> Self:
        """The same shape with its sides along other axes.

        Parameters
        ----------
        axes
            A letter for each side, such as "z" for a segment or "xz" for a rectangle.

        Examples
        --------
        >>> Segment(10).along("z").at([3, 4, 0])
        Segment(10).along('z').at([3, 4, 0])
        """
        if axes not in ["".join(letters) for letters in combinations("xyz", self.dim)]:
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
        return max(len(self._center), self._own_axes[-1] + 1)

    @property
    def _own_axes(self) -> list[int]:
        """The axis of the space along which each side lies."""
        return ["xyz".index(letter) for letter in self._axes or "xyz"[: self.dim]]

    def _box(self, dim: int) -> tuple[Array, Array]:
        """Its center and its sides, in a space of `dim` axes."""
        center = np.zeros(dim)
        center[: len(self._center)] = self._center
        sides = np.zeros(dim)
        sides[self._own_axes] = self._sides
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
    """A segment of the line, centered on the origin until `at` moves it.

    Parameters
    ----------
    length
        From end to end.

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
    """A rectangle, centered on the origin until `at` moves it.

    Parameters
    ----------
    width, height
        Its sides along x and y.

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
    """A box, centered on the origin until `at` moves it.

    Parameters
    ----------
    a, b, c
        Its sides along x, y and z.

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
    kind = (Segment, Rectangle, Box)[len(kept) - 1]
    return kind(*sizes[kept]).along("".join("xyz"[i] for i in kept))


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
    """A disc, centered on the origin until `at` moves it.

    Parameters
    ----------
    diameter
        Its whole width, and not its radius.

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
    """A solid sphere, centered on the origin until `at` moves it.

    Parameters
    ----------
    diameter
        Its whole width, and not its radius.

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
