"""A few hundred weighted points that stand for a polygon of any number of vertices."""

from __future__ import annotations

import numpy as np

from .._geometry.grid import Grid
from .._geometry.polygon import Polygon, rings
from .._numerics.quadrature import product_rule
from .._types import Array

_DEGREE = 8


def compact_rule(polygon: Polygon, dim: int) -> tuple[Array, Array]:
    """Nodes (m, dim) in or on it, and weights that give the exact mean of a cubic, and more."""
    lower, upper = polygon.bounds
    outlines = rings(polygon._polygon)
    midpoints = (np.arange(20) + 0.5) / 20
    cells = Grid(midpoints, midpoints).points
    inner = lower + cells * (upper - lower)
    inner = inner[polygon.contains(inner)]
    # A thin polygon may hold few points of a grid, so some of its corners serve too.
    corners = np.concatenate(outlines)
    nodes = np.concatenate([inner, corners[:: len(corners) // 100 + 1]])

    def polynomials(points: Array) -> Array:
        x, y = (2 * (points - lower) / (upper - lower) - 1).T
        table = np.polynomial.legendre.legvander2d(x, y, [_DEGREE, _DEGREE])
        degrees = np.add.outer(np.arange(_DEGREE + 1), np.arange(_DEGREE + 1))
        return np.asarray(table[:, degrees.ravel() <= _DEGREE])

    # The polygon is the signed sum of the triangles between its edges and any one point.
    apex = (lower + upper) / 2
    starts = np.concatenate([ring[:-1] for ring in outlines]) - apex
    ends = np.concatenate([ring[1:] for ring in outlines]) - apex
    shares = (starts[:, 0] * ends[:, 1] - starts[:, 1] * ends[:, 0]) / polygon.measure
    gauss_nodes, gauss_weights = product_rule([[0, 1], [0, 1]], _DEGREE // 2 + 1)
    means = sum(  # t runs along an edge, and r from the apex out to it
        w * r * shares @ polynomials(apex + r * (starts + t * (ends - starts)))
        for (r, t), w in zip(gauss_nodes, gauss_weights, strict=True)
    )
    # The least change to equal weights inside that gives those means.
    weights = np.zeros(len(nodes))
    weights[: len(inner)] = 1 / max(len(inner), 1)
    table = polynomials(nodes).T
    weights += np.linalg.lstsq(table, means - table @ weights, rcond=1e-12)[0]
    return nodes @ np.eye(2, dim), weights
