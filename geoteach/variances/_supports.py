"""Supports of every kind, sorted into the few kinds of part that can be integrated."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from .._geometry.points import Points
from .._geometry.shapes import Brick, Shape, checked_shape
from .._inputs.alignment import doubt_columns
from .._inputs.rounding import DOUBLE, first_twins, rounding, snapped
from .._types import Array
from ._curved_pairs import Curved

Support = Points | Shape | Sequence[Shape]
FEWER = "Use fewer points or shapes: one shape can stand for many that fill it."


@dataclass(frozen=True)
class Bricks:
    """Copies of one box. A point, a segment and a rectangle are boxes with flat sides."""

    sides: Array
    centers: Array
    weights: Array
    precision: float = DOUBLE  # of the centers, as they were given

    @property
    def are_points(self) -> bool:
        return not self.sides.any()

    @property
    def weight(self) -> float:
        """Their share of the support."""
        return float(self.weights.sum())


@dataclass(frozen=True)
class Figure:
    """One disc, ball or polygon."""

    shape: Curved
    weight: float  # its share of the support


def members(name: str, support: Support) -> list[Shape] | Points:
    """The points, or the shapes, that make up a support."""
    if isinstance(support, Points):
        return support
    shapes: list[Any] = list(support) if isinstance(support, list | tuple) else [support]
    if not shapes or not all(isinstance(shape, Shape) for shape in shapes):
        raise ValueError(
            f"`{name}` must be a shape, a list of shapes, or gt.Points(coords), not "
            f"{support!r:.60}."
        )
    for shape in shapes:
        checked_shape(name, shape)
    if len({shape.dim for shape in shapes}) > 1:
        raise ValueError(
            f"`{name}` mixes lengths, areas or volumes, which have no common mean."
        )
    return shapes


def space(support: list[Shape] | Points) -> int:
    """The number of coordinates that a support needs."""
    if isinstance(support, Points):
        return int(support.coords.shape[1])
    return max(shape._space for shape in support)


def doubt_names(v: list[Shape] | Points, w: list[Shape] | Points) -> None:
    """Warn if two supports came from tables whose columns are in different orders."""
    for first, second in product(_column_names(v), _column_names(w)):
        doubt_columns(v=first, w=second)


def coinciding(a: Bricks, b: Bricks) -> tuple[Bricks, Bricks]:
    """Two sets of points, in which those that differ only by rounding are made equal."""
    ours = _merged(a)
    theirs = _merged(b)
    if not np.array_equal(ours, theirs):
        slack = rounding(np.concatenate([ours, theirs]), max(a.precision, b.precision))
        # The finer points stay where they are, whichever set is named first.
        if a.precision > b.precision:
            ours = snapped(ours, theirs, slack)
        else:
            theirs = snapped(theirs, ours, slack)
    return replace(a, centers=ours), replace(b, centers=theirs)


def parts(support: list[Shape] | Points, dim: int) -> list[Bricks | Figure]:
    """The support in a space of `dim` axes, where its missing coordinates are zero."""
    if isinstance(support, Points):
        centers = support.coords @ np.eye(space(support), dim)
        return [Bricks(np.zeros(dim), centers, support.weights, precision=support._precision)]
    total = sum(shape.measure for shape in support)
    found: list[Bricks | Figure] = []
    # Bricks with the same sides make one part, in which repeated offsets are integrated once.
    copies: dict[tuple[float, ...], list[tuple[Array, float]]] = {}
    for shape in support:
        weight = shape.measure / total
        if isinstance(shape, Brick):
            center, sides = shape._box(dim)
            copies.setdefault(tuple(sides), []).append((center, weight))
        elif isinstance(shape, Curved):
            found.append(Figure(shape, weight))
        else:
            raise shape._unknown()
    for size, group in copies.items():
        centers = np.array([center for center, _ in group])
        weights = np.array([weight for _, weight in group])
        found.append(Bricks(sides=np.array(size), centers=centers, weights=weights))
    return found


def _column_names(support: list[Shape] | Points) -> set[tuple[str, ...]]:
    if isinstance(support, Points):
        return {support._names}
    return {shape._names for shape in support}


def _merged(points: Bricks) -> Array:
    """The centers, each moved onto the first that differs from it only by rounding."""
    slack = rounding(points.centers, points.precision)
    return np.asarray(points.centers[first_twins(points.centers, slack)])
