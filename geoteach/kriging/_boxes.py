"""The mean of a structure between each of many data and a box, to about 1e-4.

Most data see a γ that is smooth across the box, for which a few of Gauss's nodes are enough.
The rest are integrated along the box's edges.
"""

from __future__ import annotations

import numpy as np
import scipy

from .._geometry.lags import length
from .._geometry.shapes import Brick
from .._models.structure import Structure
from .._types import Array
from ..variances._box_edges import box_means
from ..variances._brick_pairs import brick_means
from ..variances._cubature import cubature

_CACHED = 40_000  # so many distances stay in the processor's cache while γ is taken of them
_CORNERS = np.array([[1, 1, 1], [1, 1, -1], [1, -1, 1], [-1, 1, 1]]) / 2


def mean_over(s: Structure, lags: Array, nodes: Array, weights: Array) -> Array:
    """For each of the lags (n, d), the weighted mean of γ(lag − node)."""
    matrix = s._ellipsoid.matrix(lags.shape[1])
    lags = lags @ matrix.T
    nodes = nodes @ matrix.T
    means = np.empty(len(lags))
    step = max(1, _CACHED // len(nodes))
    for i in range(0, len(lags), step):
        distances = scipy.spatial.distance.cdist(nodes, lags[i : i + step])
        means[i : i + step] = weights @ s._radial(distances)
    return means


def over_box(s: Structure, box: Brick, lags: Array) -> Array:
    """For each of the lags (n, 3) from the box's center, the mean of γ over the box."""
    _, sides = box._box(3)
    if s._ellipsoid.aligned and np.isinf(s._ellipsoid.lengths).any():
        return brick_means(s, lags, np.zeros(3), sides)  # it has only one or two axes to do
    reach = float(s._reduced(_CORNERS * sides).max())  # from its center, in ranges
    distance = s._reduced(lags)
    means = mean_over(s, lags, *cubature(box, 2, 3))
    tolerance = 2e-5 * np.maximum(np.abs(means), np.abs(s._radial(np.array([reach]))))

    # The peak of γ, at a datum in or beside the box, can hide between few nodes.
    hard = (np.abs(lags) < sides / 2 + _margins(s, reach / 8)).all(axis=1)
    # Near the peak, or where the range cuts through the box, low orders are not to be trusted.
    rough = (distance < 1.5 * reach) | (np.abs(distance - s._reach) < reach)
    if reach > 1.5 * min((*s._kinks, s._wave)):  # nor any order, across several ranges or waves
        has_waves = s._wave < np.inf
        hard |= rough | has_waves
    todo = np.flatnonzero(~hard & (distance < s._reach + reach))
    last_change = np.where(rough, np.inf, 0)
    for order in (3, 5, 8):
        finer = mean_over(s, lags[todo], *cubature(box, order, 3))
        change = np.abs(finer - means[todo])
        # Two orders may agree by chance, so the change before must have been small too.
        unsettled = np.maximum(change, last_change[todo] / 15) > tolerance[todo]
        means[todo] = finer
        last_change[todo] = change
        todo = todo[unsettled]

    todo = np.append(todo, np.flatnonzero(hard))
    means[todo] = by_edges(s, lags[todo], sides, tolerance[todo])
    return means


def by_edges(s: Structure, lags: Array, sides: Array, tolerance: Array) -> Array:
    """The means over a box or a rectangle by its edges, or the slow way if that fails."""
    means = np.empty(len(lags))
    for i in range(0, len(lags), 1000):
        some = slice(i, i + 1000)
        means[some] = box_means(s, lags[some], sides, tolerance[some] / 4)
    for row in np.flatnonzero(np.isnan(means)):
        (means[row],) = brick_means(s, lags[[row]], np.zeros(len(sides)), sides)
    return means


def _margins(s: Structure, distance: float) -> Array:
    """How far along each axis a lag may reach, and be within this reduced distance."""
    if np.isinf(s._ellipsoid.lengths).any():
        return np.full(3, np.inf)
    return distance * length(np.linalg.inv(s._ellipsoid.matrix(3)).astype(float))
