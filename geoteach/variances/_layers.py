"""The mean of a structure between a long outline at z = 0 and a support in space.

The support is cut into level sections, each of which is a figure in a parallel plane.
"""

from __future__ import annotations

import numpy as np

from .._geometry.lags import length
from .._geometry.polygon import Polygon
from .._geometry.shapes import Ball, Disc
from .._models.structure import Structure
from .._numerics.pace import paced
from .._numerics.quadrature import product_rule
from .._types import Array
from ._outlines import of_bricks, of_figure
from ._plane_pairs import SLOW, plane_means


def polygon_and_bricks_means(
    structure: Structure, polygon: Polygon, centers: Array, sides: Array
) -> Array:
    """The means between a polygon and a point, or a brick, at each of the centers."""
    outline = of_figure(polygon)
    means = np.zeros(len(centers))
    levels = np.unique(centers[:, 2])
    for part in paced(len(levels), 1, "levels", *SLOW):
        level = levels[part.start]
        rows = np.flatnonzero(centers[:, 2] == level)
        sections = of_bricks(centers[rows], sides)
        for z, weight in zip(*_heights(structure, level, sides[2] / 2), strict=True):
            means[rows] += weight * plane_means(structure, outline, sections, 3, z)
    return means


def polygon_and_ball_mean(structure: Structure, polygon: Polygon, ball: Ball) -> float:
    """The mean between a polygon and a ball."""
    outline = of_figure(polygon)
    center = ball.bounds.mean(axis=0)
    heights, weights = _heights(structure, center[2], ball.diameter / 2)
    squares = (ball.diameter / 2) ** 2 - (heights - center[2]) ** 2
    means = [
        plane_means(structure, outline, of_figure(Disc(2 * radius).at(center[:2])), 3, z)[0]
        for z, radius in zip(heights, np.sqrt(squares), strict=True)
    ]
    return float(np.average(means, weights=weights * squares))


def _heights(structure: Structure, middle: float, half: float) -> tuple[Array, Array]:
    """Gauss's nodes from `middle` − `half` to `middle` + `half`, and weights that sum to 1."""
    if not half:
        return np.array([middle]), np.ones(1)
    low, high = middle - half, middle + half
    matrix = structure._ellipsoid.matrix(3)
    # How fast a rise opens a gap that no level lag can close, in the model's units.
    shift = np.linalg.lstsq(matrix[:, :2], matrix[:, 2], rcond=1e-12)[0]
    rate = max(float(length(matrix[:, 2] - matrix[:, :2] @ shift)), 1e-100)
    # The mean changes its manner at z = 0 and at a range, and may be steep near z = 0.
    rungs = (abs(middle) + half) / 3.0 ** np.arange(1, 6)
    away = np.array([0, *rungs, *np.divide(structure._kinks, rate)])
    waves = int(min(2 * half * float(length(matrix[:, 2])) / structure._wave, 100))
    cuts = np.unique(np.clip([*away, *-away, *np.linspace(low, high, waves + 2)], low, high))
    cuts = cuts[np.append(True, np.diff(cuts) > 1e-9 * half)]
    nodes, weights = product_rule([cuts], 5)
    return nodes.ravel(), weights / weights.sum()
