"""The mean of a structure between a long outline at z = 0 and a support in space.

The support is cut into level sections S(z), each of which is a figure in a parallel plane:

    γ̄(polygon, support) = ∫ |S(z)| γ̄(polygon, S(z)) dz / ∫ |S(z)| dz.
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
from ._bundles import SLOW
from ._outlines import of_bricks, of_figure
from ._plane_pairs import plane_means, shift_and_gap

_NODES = 5  # sections in each layer
_MOST_WAVES = 100  # that get a layer each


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
        heights, weights = _heights(structure, middle=level, half=sides[2] / 2)
        for z, weight in zip(heights, weights, strict=True):
            means[rows] += weight * plane_means(structure, outline, sections, dim=3, height=z)
    return means


def polygon_and_ball_mean(structure: Structure, polygon: Polygon, ball: Ball) -> float:
    """The mean between a polygon and a ball, whose sections are discs."""
    outline = of_figure(polygon)
    x, y, level = ball._middle
    radius = ball.diameter / 2
    heights, weights = _heights(structure, middle=level, half=radius)
    squared_radii = radius**2 - (heights - level) ** 2
    means = []
    for z, diameter in zip(heights, 2 * np.sqrt(squared_radii), strict=True):
        section = of_figure(Disc(diameter).at([x, y]))
        means.append(plane_means(structure, outline, section, dim=3, height=z)[0])
    return float(np.average(means, weights=weights * squared_radii))


def _heights(structure: Structure, middle: float, half: float) -> tuple[Array, Array]:
    """Gauss's nodes from `middle` − `half` to `middle` + `half`, and weights that sum to 1."""
    if half == 0:
        return np.array([middle]), np.ones(1)
    nodes, weights = product_rule([_cuts(structure, middle, half)], _NODES)
    return nodes.ravel(), weights / weights.sum()


def _cuts(structure: Structure, middle: float, half: float) -> Array:
    """The z that part the support into layers, within which the mean is smooth."""
    low = middle - half
    high = middle + half
    matrix = structure._ellipsoid.matrix(3)
    unit_rise = matrix[:, 2]

    # The mean changes its manner at z = 0, and where the gap between the planes is a range.
    _, unit_gap = shift_and_gap(matrix[:, :2], unit_rise)
    kinks = np.divide(structure._kinks, max(unit_gap, 1e-100))  # a zonal model may see no gap
    # It may be steep near z = 0, so the layers thin toward it.
    rungs = (abs(middle) + half) / 3.0 ** np.arange(1, 6)
    away = np.array([0, *rungs, *kinks])
    waves = int(min(2 * half * float(length(unit_rise)) / structure._wave, _MOST_WAVES))
    even = np.linspace(low, high, waves + 2)

    cuts = np.unique(np.clip([*away, *-away, *even], low, high))
    is_distinct = np.append(True, np.diff(cuts) > 1e-9 * half)
    return np.asarray(cuts[is_distinct])
