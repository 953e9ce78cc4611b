"""A model as numbers that an optimizer can move.

A nested model is γ(h) = Σ cᵢ gᵢ(h; θ). The heights c, which are sills or slopes, enter it
linearly. θ holds the rest: lengths, angles and exponents. No entry of θ has a unit, so that a
search takes the same steps in meters as in kilometers.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import degrees, exp, inf, log, pi, radians
from typing import Any

import numpy as np

from .._models.model import Model, checked_model, summed
from .._models.nugget import Nugget
from .._models.structure import Structure
from .._types import Array
from .fixed import ANGLES, held_parameters

_ANGLES_OF = {1: (), 2: ("azimuth",), 3: ANGLES}  # a structure with so many lengths
_BEYOND_LAGS = 30  # a range may be this many times below the shortest lag, or above the longest
_MOST_LOG_RATIO = 7  # between two lengths of a structure with no sill: e⁷ is about 1,000
_MARGIN = 1e-6  # a search starts at least this far inside its bounds


@dataclass
class Parameter:
    """One entry of θ: ln(length / longest lag), an angle in radians, or ln(exponent)."""

    name: str  # "range" for any length, or else the name of the angle or the exponent
    owners: list[int]  # the structures that have it; only an angle is ever shared
    start: float
    bounds: tuple[float, float]
    axis: int = 0  # for a length: which of the structure's lengths it is


class FreeParameters:
    """What a fit may move in a model, and the way back from those numbers to a model.

    `shortest` and `longest` are the extreme lags that the data see.
    """

    given: tuple[Structure, ...]  # the structures of the first guess
    linear: list[int]  # those of them whose height is free
    nonlinear: list[Parameter]  # the entries of θ

    def __init__(
        self,
        model: Model,
        fixed: str | Iterable[str],
        *,
        shortest: float,
        longest: float,
        free_angles: bool,
    ) -> None:
        self.given = checked_model(model).structures
        self.shortest = float(shortest)
        self.longest = float(longest)
        self.linear = []
        self.nonlinear = []
        held = held_parameters(self.given, fixed)
        for i, structure in enumerate(self.given):
            if structure._free_height and "sill" not in held[i]:
                self.linear.append(i)
            if isinstance(structure, Nugget):
                continue  # it has nothing but its height
            if "range" not in held[i]:
                self._add_lengths(i)
            for name in _ANGLES_OF[len(structure._ellipsoid.lengths)]:
                if free_angles and name not in held[i]:
                    self._add_angle(i, name)
            for name in structure._exponents:
                if name not in held[i]:
                    self._add_exponent(i, name)

    def __len__(self) -> int:
        return len(self.linear) + len(self.nonlinear)

    # From the model to numbers.

    def _add_lengths(self, i: int) -> None:
        structure = self.given[i]
        lengths = structure._ellipsoid.lengths
        axes = [axis for axis, length in enumerate(lengths) if length < inf]
        if structure._self_similar:
            # Its first length would do the same job as its slope, so that one stays.
            first = log(lengths[axes[0]] / self.longest)
            axes = axes[1:]
            bounds = (first - _MOST_LOG_RATIO, first + _MOST_LOG_RATIO)
        else:
            bounds = (log(self.shortest / self.longest / _BEYOND_LAGS), log(_BEYOND_LAGS))
        for axis in axes:
            start = log(lengths[axis] / self.longest)
            self.nonlinear.append(Parameter("range", [i], start, bounds, axis=axis))

    def _add_angle(self, i: int, name: str) -> None:
        start = radians(getattr(self.given[i], name))
        for other in self.nonlinear:
            if other.name == name and other.start == start:
                # Structures that start with one orientation keep turning together.
                other.owners.append(i)
                return
        self.nonlinear.append(Parameter(name, [i], start, bounds=(start - pi, start + pi)))

    def _add_exponent(self, i: int, name: str) -> None:
        low, high = self.given[i]._exponents[name]
        if low < high:  # that of a Linear has no room to move
            start = log(getattr(self.given[i], name))
            self.nonlinear.append(Parameter(name, [i], start, bounds=(log(low), log(high))))

    def bounds(self) -> tuple[Array, Array]:
        """The lowest θ and the highest."""
        low = np.array([parameter.bounds[0] for parameter in self.nonlinear])
        high = np.array([parameter.bounds[1] for parameter in self.nonlinear])
        return low, high

    def given_heights(self) -> Array:
        """The free heights of the first guess."""
        return np.array([self.given[i]._height for i in self.linear])

    def starts(self, shares: Iterable[float] = ()) -> list[Array]:
        """The θ from which to search: that of the first guess, and one more for each share.

        In those, all lengths are scaled together, until the longest is that share of the
        longest lag.
        """
        given = np.array([parameter.start for parameter in self.nonlinear])
        lengths = [k for k, parameter in enumerate(self.nonlinear) if parameter.name == "range"]
        starts = [given]
        if lengths:
            for share in shares:
                theta = given.copy()
                theta[lengths] += log(share) - given[lengths].max()
                starts.append(theta)
        low, high = self.bounds()
        return [np.clip(theta, low + _MARGIN, high - _MARGIN) for theta in starts]

    # From numbers to a model.

    def model(self, theta: Array, heights: Array) -> Model:
        """The model with these parameters."""
        return summed(self._structures(theta, heights))

    def unit_structures(self, theta: Array) -> tuple[Structure, ...]:
        """The gᵢ(h; θ): the structures with each free height set to 1."""
        return self._structures(theta, np.ones(len(self.linear)))

    def zero_model(self) -> Model:
        """The first guess with each free height set to 0, which is the fit to constant data."""
        return self.model(self.starts()[0], np.zeros(len(self.linear)))

    def _structures(self, theta: Array, heights: Array) -> tuple[Structure, ...]:
        height_of = dict(zip(self.linear, heights.tolist(), strict=True))
        return tuple(
            self._structure(i, theta, height_of.get(i)) for i in range(len(self.given))
        )

    def _structure(self, i: int, theta: Array, height: float | None) -> Structure:
        """Structure i, with its own entries of θ. A `height` of None stays as it was given."""
        given = self.given[i]
        lengths = list(given._ellipsoid.lengths)
        geometry: dict[str, Any] = {}  # what changes in its ellipsoid
        exponents = {}
        for parameter, value in zip(self.nonlinear, theta.tolist(), strict=True):
            if i not in parameter.owners:
                continue
            if parameter.name == "range":
                lengths[parameter.axis] = self.longest * exp(value)
                geometry["lengths"] = tuple(lengths)
            elif parameter.name in ANGLES:
                geometry[parameter.name] = degrees(value)
            else:
                exponents[parameter.name] = exp(value)
        ellipsoid = replace(given._ellipsoid, **geometry) if geometry else None
        return given._with(height, ellipsoid, **exponents)
