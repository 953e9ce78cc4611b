"""The outlines of figures in the plane, whose points are the complex numbers x + iy here."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._geometry.polygon import Polygon, rings
from .._geometry.shapes import Disc
from .._types import Array, Index

Complex = NDArray[np.complex128]


@dataclass(frozen=True)
class Outline:
    """Copies of one figure. Its arcs are center + start + t·edge + radius·exp(iπt/2).

    As t runs from 0 to 1, that is a straight edge if the radius is zero, and a quarter of a
    circle if the edge is.
    """

    centers: Complex
    arcs: Complex  # rows of (start, edge, radius)
    area: float  # zero for a point or a segment, whose one arc is the figure itself

    def along(self, arc: Index, t: Array) -> tuple[Complex, Complex]:
        """The places x(t), from the center, and the tangents dx/dt."""
        start, edge, radius = self.arcs[arc].T[..., None]
        turn = radius * np.exp(0.5j * np.pi * t) if radius.any() else np.zeros(t.shape)
        return start + t * edge + turn, edge + 0.5j * np.pi * turn

    def turned(self, turn: complex) -> Outline:
        """The same copies, turned about the origin."""
        return Outline(turn * self.centers, turn * self.arcs, self.area)

    @property
    def is_point(self) -> bool:
        return not self.arcs.any()

    @property
    def is_curved(self) -> bool:
        _, _, radius = self.arcs.T
        return bool(radius.any())

    @property
    def radius(self) -> float:
        """How far it reaches from its center."""
        start, _, radius = self.arcs.T
        return float((np.abs(start) + np.abs(radius)).max())


def of_figure(shape: Disc | Polygon) -> Outline:
    """The outline of a disc or a polygon, with the surface on its left."""
    if isinstance(shape, Disc):
        radii = shape.diameter / 2 * 1j ** np.arange(4)  # to the east, north, west and south
        arcs = np.outer(radii, [0, 0, 1])
    else:
        arcs = np.concatenate([_edges(_as_complex(ring)) for ring in rings(shape._centered)])
    return Outline(np.array([complex(*shape._center)]), arcs, shape.measure)


def of_bricks(centers: Array, sides: Array) -> Outline:
    """The outlines of points, segments or rectangles."""
    width, height = sides[:2]
    corner = complex(width, height) / 2
    area = float(width * height)
    if area > 0:
        path = [-corner, corner.conjugate(), corner, -corner.conjugate(), -corner]
    else:
        path = [-corner, corner]
    return Outline(_as_complex(centers[:, :2]), _edges(np.array(path)), area)


def _as_complex(points: Array) -> Complex:
    return np.asarray(points @ [1, 1j])


def _edges(path: Complex) -> Complex:
    """The straight arcs from each corner of a path to the next."""
    edges = np.diff(path)
    return np.column_stack([path[:-1], edges, np.zeros(len(edges))])
