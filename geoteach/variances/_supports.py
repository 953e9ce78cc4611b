"""Supports of every kind, sorted into the few kinds of part that can be integrated."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.inputs import Array
from .._base.points import Points
from .._base.shapes import Brick, Shape
from ._curved_pairs import Curved

Support = Points | Shape | Sequence[Shape]


@dataclass(frozen=True)
class Bricks:
    """Copies of one box. A point, a segment and a rectangle are boxes with flat sides."""

    sides: Array
    centers: Array
    weights: Array


@dataclass(frozen=True)
class Figure:
    """One disc, ball or polygon."""

    shape: Curved
    weight: float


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


def parts(support: list[Shape] | Points, dim: int) -> list[Bricks | Figure]:
    """The support in a space of `dim` axes, where its missing coordinates are zero."""
    if isinstance(support, Points):
        centers = support.coords @ np.eye(space(support), dim)
        return [Bricks(np.zeros(dim), centers, support.weights)]
    total = sum(shape.measure for shape in support)
    found: list[Bricks | Figure] = []
    copies: dict[tuple[float, ...], list[tuple[Array, float]]] = {}
    for shape in support:
        if isinstance(shape, Brick):
            center, sides = shape._box(dim)
            copies.setdefault(tuple(sides), []).append((center, shape.measure / total))
        elif isinstance(shape, Curved):
            found.append(Figure(shape, shape.measure / total))
    for size, group in copies.items():
        found.append(Bricks(np.array(size), *map(np.array, zip(*group, strict=True))))
    return found
