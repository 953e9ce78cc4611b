"""The order in which the sequential method visits the sites, and each one's neighbors."""

from __future__ import annotations

from math import inf

import numpy as np
import scipy

from .._geometry.grid import Grid
from .._models.model import Model
from .._numerics.progress import chunks
from .._types import Array, Index, Random
from ._sites import Sites
from ._suitability import short_gap

_HALVINGS = 30


def path(model: Model, sites: Sites, rng: Random) -> Index:
    """The data, then multiple grids from the coarsest to the finest, each in a random order."""
    if not isinstance(sites.targets, Grid) or sites.targets._steps is None:
        space = search_space(model, sites.points)
        even_gap = np.ptp(space, axis=0).max() / len(space) ** (1 / sites.dim)
        if sites.strict or short_gap(space, 4) < even_gap / 10:
            return _spread_path(space, rng)
    ranks = [np.unique(x, return_inverse=True)[1] for x in sites.points[: sites.m].T]
    bits = np.bitwise_or.reduce(ranks) | 1 << 30
    # The lowest bit is the greatest power of 2 that divides all of a node's indices.
    mesh = np.r_[bits & -bits, np.full(len(sites.data), inf)]
    return np.lexsort([rng.random(len(sites)), -mesh])


def _spread_path(space: Array, rng: Random) -> Index:
    """For clusters: one point in each cell, as the cells are halved again and again.

    If one drill hole were filled before the next was begun, it would be all that the next saw.
    """
    order = rng.permutation(len(space))
    within = (space[order] - space.min(axis=0)) / (1.001 * np.ptp(space, axis=0).max() or 1)
    cell = np.zeros(len(space), dtype=np.intp)
    level = np.full(len(space), _HALVINGS)
    for part in chunks(_HALVINGS, 1, "path"):
        within, halves = np.modf(2 * within)
        subcell = 8 * cell + halves.astype(np.intp) @ [1, 2, 4][: space.shape[1]]
        _, first, cell = np.unique(subcell, return_index=True, return_inverse=True)
        level[first] = np.minimum(level[first], part.start)
        if len(first) == len(space):
            break
    return order[np.argsort(level, kind="stable")]


def search_space(model: Model, points: Array) -> Array:
    """Coordinates in which nearness follows the anisotropy of the model's main structure."""
    whole = [s for s in model.structures if inf not in s._ellipsoid.lengths]
    main = max(whole or model.structures, key=lambda s: s.sill)
    return np.asarray((points - points[0]) @ main._ellipsoid.matrix(points.shape[1]).T)


def predecessors(points: Array, start: int, k: int) -> Index:
    """For each point from `start` on, the k nearest of those before it, padded with −1."""
    found = []
    while start < len(points):
        # A batch looks in all that came before it, and then in itself.
        batch = points[start : start + min(start // 4 + k, 50_000)]
        far, old = nearest(points[:start], batch, k)
        near, new = nearest(batch, batch, k)
        near[new >= np.arange(len(batch))[:, None]] = inf
        distance, index = np.hstack([far, near]), np.hstack([old, start + new])
        best = np.argsort(distance, axis=1, kind="stable")[:, :k]
        found.append(np.take_along_axis(np.where(distance < inf, index, -1), best, axis=1))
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
