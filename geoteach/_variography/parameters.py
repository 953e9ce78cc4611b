"""A model as numbers that an optimizer can move, none of which has a unit."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from math import exp, inf, log

import numpy as np

from .._inputs.arguments import warn
from .._models.model import Model, checked_model, summed
from .._models.nugget import Nugget
from .._models.structure import Structure
from .._types import Array

_ANGLES = ("azimuth", "dip", "tilt")
_SYNONYMS = {"scale": "range", "slope": "sill", "alpha": "sill"}


@dataclass
class _Free:
    """One parameter of shape: a length's logarithm, an angle in radians, or an exponent."""

    name: str
    owners: list[int]
    start: float
    bounds: tuple[float, float]
    axis: int = 0


class Parameters:
    """The free parts of a model: its `heights`, which enter linearly, and its shapes."""

    def __init__(
        self, model: Model, fixed: str | Iterable[str], lags: tuple[float, float], turn: bool
    ) -> None:
        """`lags` are the shortest and longest that the data see; `turn` frees the angles."""
        self.parts, (self.shortest, self.longest) = (
            checked_model(model).structures,
            map(float, lags),
        )
        self._held = _held(self.parts, fixed)
        self.heights = [
            i for i, s in enumerate(self.parts) if self._free("sill", i) and s._free_height
        ]
        self.shapes: list[_Free] = []
        for i, s in enumerate(self.parts):
            if not isinstance(s, Nugget):
                self._add_shapes(i, s, turn)
        self.bounds = np.reshape([p.bounds for p in self.shapes], (-1, 2)).T

    def __len__(self) -> int:
        return len(self.heights) + len(self.shapes)

    def starts(self, *others: float) -> list[Array]:
        """The given shapes; then with the longest length at these shares of the longest lag."""
        given = np.array([p.start for p in self.shapes])
        lengths = np.array([p.name == "range" for p in self.shapes], dtype=bool)
        moved = [
            given + lengths * (log(x) - given[lengths].max()) for x in others if lengths.any()
        ]
        margin = 1e-6
        return [
            np.clip(x, self.bounds[0] + margin, self.bounds[1] - margin)
            for x in (given, *moved)
        ]

    def structures(self, shapes: Array, heights: Iterable[float]) -> list[Structure]:
        """The structures with these parameters."""
        parts = list(self.parts)
        for i, height in zip(self.heights, heights, strict=True):
            parts[i] = parts[i]._with(height=float(height))
        for p, x in zip(self.shapes, shapes.tolist(), strict=True):
            for i in p.owners:
                s = parts[i]
                if p.name == "range":
                    lengths = list(s._ellipsoid.lengths)
                    lengths[p.axis] = self.longest * exp(x)
                    parts[i] = s._with(ellipsoid=replace(s._ellipsoid, lengths=tuple(lengths)))
                elif p.name in _ANGLES:
                    parts[i] = s._with(
                        ellipsoid=replace(s._ellipsoid, **{p.name: np.degrees(x).item()})
                    )
                else:
                    parts[i] = s._with(None, None, **{p.name: exp(x)})
        return parts

    def model(self, shapes: Array, heights: Iterable[float]) -> Model:
        """The model with these parameters."""
        parts = self.structures(shapes, heights)
        return summed(tuple(parts))

    def given_heights(self) -> Array:
        """The free heights of the starting model."""
        return np.array([self.parts[i]._height for i in self.heights])

    def finish(self, shapes: Array, heights: Array) -> Model:
        """The fitted model, with a warning if the fit ended where it should not be trusted."""
        model = self.model(shapes, heights)
        parts, axes = model.structures, np.eye(model._axes)
        far = np.array([np.abs(s._gamma(self.longest * axes)).max() for s in parts])
        rise = model._gamma(self.longest * axes) - model._gamma(self.shortest * axes)
        flat = np.abs(rise).max() <= 0.01 * far.sum()
        if flat and not all(isinstance(s, Nugget) for s in parts):
            warn(
                "The fit is in effect a pure nugget: the data show no structure between the "
                "shortest lag and the longest. Look at shorter lags, or for outliers."
            )
            return model
        gone = [i for i in self.heights if far[i] <= 1e-6 * far.sum()]
        for i in gone:
            warn(
                f"The {type(parts[i]).__name__} structure ended on its bound, with a height of "
                "zero. The data do not call for it: leave it out, or hold it fixed."
            )
        for p, x in zip(self.shapes, shapes, strict=True):
            if min(x - p.bounds[0], p.bounds[1] - x) < 0.01 and p.owners[0] not in gone:
                warn(
                    f"The {p.name} of the {type(parts[p.owners[0]]).__name__} structure ended "
                    "on a bound of the search, so the data do not determine it. Hold it "
                    "fixed, or try another model: Power, if the variogram never levels off."
                )
        return model

    def _free(self, name: str, i: int) -> bool:
        return (name, i) not in self._held

    def _add_shapes(self, i: int, s: Structure, turn: bool) -> None:
        lengths = s._ellipsoid.lengths
        axes = [k for k, x in enumerate(lengths) if x < inf]
        # With no sill, the first length would do the same job as the slope.
        unbounded = s._self_similar
        for k in axes[unbounded:] if self._free("range", i) else []:
            first = log(lengths[axes[0]] / self.longest)
            bounds = (
                (first - 7, first + 7)
                if unbounded
                else (log(self.shortest / self.longest / 30), log(30))
            )
            self.shapes.append(_Free("range", [i], log(lengths[k] / self.longest), bounds, k))
        for name in _ANGLES[: (0, 1, 3)[len(lengths) - 1]] if turn else []:
            if self._free(name, i):
                self._add_angle(name, i, float(np.radians(getattr(s._ellipsoid, name))))
        for name, (low, high) in s._exponents.items():
            if low < high and self._free(name, i):
                self.shapes.append(
                    _Free(name, [i], log(getattr(s, name)), (log(low), log(high)))
                )

    def _add_angle(self, name: str, i: int, start: float) -> None:
        """Structures that start with one orientation keep turning together."""
        for p in self.shapes:
            if (p.name, p.start) == (name, start):
                p.owners.append(i)
                return
        self.shapes.append(_Free(name, [i], start, (start - np.pi, start + np.pi)))


def _held(parts: tuple[Structure, ...], fixed: str | Iterable[str]) -> set[tuple[str, int]]:
    """The pairs (parameter, structure) that `fixed` names."""
    if not isinstance(fixed, Iterable):
        raise ValueError(
            f"`fixed` must be a name, such as 'nugget', or a list of names, not {fixed!r:.60}."
        )
    if isinstance(fixed, Mapping):
        warn(
            "Only the names in `fixed` are read: each of them is held at its value in `model`. "
            "Write the values in `model`, and give `fixed` as a list."
        )
    held = set()
    for text in [fixed] if isinstance(fixed, str) else fixed:
        found = re.fullmatch(r"([a-z]+)(?:\[(\d+)\])?", str(text))
        name = _SYNONYMS.get(found[1], found[1]) if found else ""
        owners = [
            i
            for i, s in enumerate(parts)
            if found
            and found[2] in (None, str(i))
            and _has(s, name, numbered=found[2] is not None)
        ]
        if not owners:
            raise ValueError(
                f"`fixed` names {text!r}, which the model does not have. Use 'nugget', 'sill', "
                "'range', 'azimuth', 'dip', 'tilt', 'nu' or 'exponent', or for one structure "
                "alone, counted from 0, a name such as 'range[1]'."
            )
        held |= {("sill" if name == "nugget" else name, i) for i in owners}
    return held


def _has(s: Structure, name: str, numbered: bool) -> bool:
    if isinstance(s, Nugget):
        return name == "nugget" or (name == "sill" and numbered)
    return name in ("sill", "range", *_ANGLES) or (name in s._exponents)
