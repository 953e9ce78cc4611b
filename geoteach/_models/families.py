"""The three ways in which a structure takes its length: a range, a scale, or either."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any, ClassVar, ParamSpec

from numpy.typing import ArrayLike

from .._inputs.arguments import not_negative
from .anisotropy import Ellipsoid, ellipsoid
from .structure import Structure

_Arguments = ParamSpec("_Arguments")


class Ranged(Structure):
    """A structure that reaches its sill at a finite range."""

    _kinks = (1.0,)
    _reach = 1.0

    def __init__(
        self,
        sill: float,
        range: ArrayLike,
        *,
        azimuth: float = 0,
        dip: float = 0,
        tilt: float = 0,
    ) -> None:
        self._set(_ellipsoid=ellipsoid("range", range, azimuth, dip, tilt))
        self._set(_sill=not_negative("sill", sill))
        if not self.dimensions:
            raise ValueError(
                f"{self!r} is valid in no dimension: only one range may be finite."
            )

    @property
    def range(self) -> Any:
        """The distance at which the sill is reached."""
        return _lengths(self._ellipsoid)

    def __repr__(self) -> str:
        lengths = self._ellipsoid.as_arguments("range")
        return f"{type(self).__name__}({self._sill:.12g}, {lengths})"


class Scaled(Structure):
    """A structure whose lengths are the scale in its formula."""

    @property
    def scale(self) -> Any:
        """The length by which the formula divides the lag."""
        return _lengths(self._ellipsoid)

    def _scale_argument(self) -> str:
        """For the `repr` of a model whose scale is optional."""
        if self._ellipsoid.lengths == (1,):
            return ""
        return f", {self._ellipsoid.as_arguments('scale')}"


def _length_by_name(init: Callable[_Arguments, None]) -> Callable[_Arguments, None]:
    """Explain a bare second number, which Python would only count."""

    @wraps(init)
    def checked(*unnamed: _Arguments.args, **named: _Arguments.kwargs) -> None:
        if len(unnamed) > 2:  # self and the sill
            raise ValueError("Name the length, as `scale=` or `range=`: the two differ.")
        init(*unnamed, **named)

    return checked


class Asymptotic(Scaled):
    """A structure that only nears its sill, and has 95% of it at its practical range."""

    _scales_to_a_range: ClassVar[float]

    @_length_by_name
    def __init__(
        self,
        sill: float,
        *,
        scale: ArrayLike | None = None,
        range: ArrayLike | None = None,
        azimuth: float = 0,
        dip: float = 0,
        tilt: float = 0,
    ) -> None:
        if scale is not None and range is None:
            shape = ellipsoid("scale", scale, azimuth, dip, tilt)
        elif range is not None and scale is None:
            shape = ellipsoid("range", range, azimuth, dip, tilt, self._scales_to_a_range)
        else:
            raise ValueError(
                f"Give one of `scale` and `range`. The range is {self._scales_to_a_range:.3g} "
                "times the scale."
            )
        self._set(_sill=not_negative("sill", sill), _ellipsoid=shape)

    @property
    def range(self) -> Any:
        """The practical range, at which γ is 95% of the sill."""
        return _lengths(self._ellipsoid, self._scales_to_a_range)

    def __repr__(self) -> str:
        lengths = self._ellipsoid.as_arguments("scale")
        return f"{type(self).__name__}({self._sill:.12g}, {lengths})"


def _lengths(shape: Ellipsoid, factor: float = 1) -> Any:
    """As a user gives them: one number, or a tuple."""
    lengths = tuple(x * factor for x in shape.lengths)
    return lengths[0] if len(lengths) == 1 else lengths
