"""The order in which the sequential method visits the sites, and each one's neighbors."""

from __future__ import annotations

from math import inf

import numpy as np
import scipy

from .._models.model import Model
from .._numerics.progress import chunks
from .._types import Array, Index, Random
from ._sites import Sites
from ._suitability import not_zonal, short_gap

_HALVINGS = 30


def path(model: Model, sites: Sites, rng: Random) -> Index:
    """A random order that goes from far apart to close together, so long lags come right."""
    if sites.steps is None:
        space = search_space(model, sites.points)
        even_gap = np.ptp(space, axis=0).max() / len(space) ** (1 / sites.dim)
        if sites.strict or short_gap(space, rank=4) < even_gap / 10:
            return _spread_path(space, rng)
    return _multiple_grids(sites, rng)


def _multiple_grids(sites: Sites, rng: Random) -> Index:
    """The data, then grids from the coarsest to the finest, each in a random order."""
    targets = sites.points[: sites.m]
    indices = [np.unique(x, return_inverse=True)[1] for x in targets.T]
    # A node's mesh is the greatest power of 2 that divides all its indices: their lowest bit.
    bits = np.bitwise_or.reduce(indices)
    bits |= 2**_HALVINGS  # the first node, whose indices are zero, is on the coarsest grid
    of_targets = bits & -bits
    of_data = np.full(len(sites.data), inf)
    mesh = np.concatenate([of_targets, of_data])
    return np.lexsort([rng.random(len(sites)), -mesh])  # the last key sorts first


def _spread_path(space: Array, rng: Random) -> Index:
    """For clusters: one point in each cell, as the cells are halved again and again.

    If one drill hole were filled before the next was begun, it would be all that the next saw.
    """
    order = rng.permutation(len(space))
    side = 1.001 * np.ptp(space, axis=0).max()  # of the first cell, which holds them all
    if side == 0:
        side = 1
    within_cell = (space[order] - space.min(axis=0)) / side
    cell = np.zeros(len(space), dtype=np.intp)
    level = np.full(len(space), _HALVINGS)  # the halving at which each is first in its cell
    powers_of_two = 2 ** np.arange(space.shape[1])
    for halving in chunks(_HALVINGS, 1, "path"):
        within_cell, halves = np.modf(2 * within_cell)
        octant = halves.astype(np.intp) @ powers_of_two
        _, first, cell = np.unique(8 * cell + octant, return_index=True, return_inverse=True)
        level[first] = np.minimum(level[first], halving.start)
        if len(first) == len(space):
            break
    return order[np.argsort(level, kind="stable")]


def search_space(model: Model, points: Array) -> Array:
    """Coordinates in which nearness follows the anisotropy of the model's main structure."""
    main = max(not_zonal(model), key=lambda s: s.sill)
    return np.asarray((points - points[0]) @ main._ellipsoid.matrix(points.shape[1]).T)


def predecessors(points: Array, start: int, k: int) -> Index:
    """For each point from `start` on, the k nearest of those before it, padded with −1."""
    found = []
    while start < len(points):
        size = min(start // 4 + k, 50_000)
        batch = points[start : start + size]
        # A batch looks in all that came before it, and then in itself.
        to_earlier, earlier = nearest(points[:start], batch, k)
        to_own, own = nearest(batch, batch, k)
        not_yet_drawn = own >= np.arange(len(batch))[:, None]
        to_own[not_yet_drawn] = inf
        distance = np.hstack([to_earlier, to_own])
        index = np.hstack([earlier, start + own])
        index[distance == inf] = -1
        best = np.argsort(distance, axis=1, kind="stable")[:, :k]
        found.append(np.take_along_axis(index, best, axis=1))
        start += len(batch)
    return np.concatenate(found)


def nearest(points: Array, around: Array, k: int) -> tuple[Array, Index]:
    """The distances and the numbers of the k points nearest to each of `around`."""
    tree = scipy.spatial.KDTree(points)
    distance = np.empty((len(around), k))
    index = np.empty((len(around), k), dtype=np.intp)
    for part in chunks(len(around), 500_000 // k, "neighbors"):
        distance[part], index[part] = tree.query(around[part], np.arange(1, k + 1))
    return distance, index
