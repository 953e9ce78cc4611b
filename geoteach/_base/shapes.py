"""Regular shapes, with their geometric covariograms in closed form."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from math import pi, prod
from typing import Any, ClassVar, Self

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .covariogram import Covariogram, length
from .inputs import Array, finite, plain, positive, vectors


class Shape(ABC):
    """A piece of the line, the plane or space."""

    dim: ClassVar[int]
    _isotropic: ClassVar[bool] = False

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
        """Which of the points lie in the shape: its indicator k(x)."""
        return plain(np.asarray(self._contains(vectors("points", points, self.dim))))

    @cached_property
    def covariogram(self) -> Covariogram:
        """K(h), the measure of what the shape shares with its copy moved by h."""
        size = self.bounds[1] - self.bounds[0]
        return Covariogram(
            self._overlap, size, self._isotropic, lambda: self.measure**2, self._spectrum
        )

    def _point(self, center: ArrayLike) -> Array:
        point = finite("center", center).ravel()
        if point.size != self.dim:
            raise ValueError(f"`center` needs {self.dim} coordinate(s), not {point.size}.")
        return point

    @abstractmethod
    def _contains(self, points: Array) -> Any: ...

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
        return f"{type(self).__name__}({sizes})" + (f".at([{place}])" * any(self._center))


class Brick(_Regular):
    """A product of segments, one along each axis."""

    @property
    def measure(self) -> float:
        return prod(self._sizes().values())

    def _contains(self, points: Array) -> Any:
        # Half open, so that a grid whose step divides the side never counts both ends.
        lower, upper = self.bounds
        return ((lower <= points) & (points < upper)).all(axis=-1)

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


@dataclass(frozen=True, repr=False)
class _Round(_Regular):
    """All the points within half a `diameter` of the center."""

    diameter: float
    _isotropic = True

    def _contains(self, points: Array) -> Any:
        return length(points - self._center) <= self.diameter / 2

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
