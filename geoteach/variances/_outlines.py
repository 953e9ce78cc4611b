"""The outlines of figures in the plane, whose points are complex numbers here."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._geometry.polygon import Polygon, rings
from .._geometry.shapes import Disc
from .._types import Array


@dataclass(frozen=True)
class Outline:
    """Copies of one figure. Its arcs are center + start + t·edge + radius·exp(iπt/2)."""

    centers: Any
    arcs: Any  # rows of (start, edge, radius)
    area: float  # zero for a point or a segment, whose one arc is the figure itself

    def along(self, arc: Any, t: Array) -> tuple[Any, Any]:
        """The places, from the center, and the tangents."""
        start, edge, radius = self.arcs[arc].T[..., None]
        turn = radius * np.exp(0.5j * np.pi * t) if radius.any() else 0 * t
        return start + t * edge + turn, edge + 0.5j * np.pi * turn

    def turned(self, turn: complex) -> Outline:
        """The same copies, turned about the origin."""
        return Outline(turn * self.centers, turn * self.arcs, self.area)

    @property
    def radius(self) -> float:
        """How far it reaches from its center."""
        return float((np.abs(self.arcs[:, 0]) + np.abs(self.arcs[:, 2])).max())


def of_figure(shape: Disc | Polygon) -> Outline:
    """The outline of a disc or a polygon, with the surface on its left."""
    if isinstance(shape, Disc):
        arcs = np.outer(shape.diameter / 2 * 1j ** np.arange(4), [0, 0, 1])
    else:
        arcs = np.concatenate([_edges(ring @ [1, 1j]) for ring in rings(shape._centered)])
    return Outline(np.array([complex(*shape._center)]), arcs, shape.measure)


def of_bricks(centers: Array, sides: Array) -> Outline:
    """The outlines of points, segments or rectangles."""
    corner, area = complex(*sides[:2]) / 2, float(sides[0] * sides[1])
    around = [-corner, corner.conjugate(), corner, -corner.conjugate(), -corner]
    arcs = _edges(np.array(around if area else [-corner, corner]))
    return Outline(centers[:, :2] @ [1, 1j], arcs, area)


def _edges(corners: Any) -> Any:
    return np.column_stack([corners[:-1], np.diff(corners), 0 * corners[1:]])
