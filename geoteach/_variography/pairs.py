"""The pair engine: every pair of near points once, a small block at a time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from .._geometry.lags import length
from .._numerics.progress import chunks
from .._types import Array, Index

FEWER_PAIRS = "Lower `max_lag`, or take a random sample of the data."
# A block of this size stays in the processor's cache.
_ROWS = 64
_COLUMNS = 1536
_ONE_TREE = 500_000  # a larger tree would keep Ctrl-C waiting


@dataclass(frozen=True)
class Block:
    """The pairs between some points and some others. One to ignore is infinitely far apart."""

    rows: Index
    columns: Index
    coords: Array

    @property
    def distance(self) -> Array:
        """Computed on request, so that the core that asks has them in its cache."""
        table = scipy.spatial.distance.cdist(self.coords[self.rows], self.coords[self.columns])
        if self.rows[0] == self.columns[0]:
            # A block against itself has each pair twice, and each point with itself.
            table[np.tril_indices(len(table))] = np.inf
        return np.asarray(table)

    def ends(self, values: Array) -> tuple[Array, Array]:
        """A quantity at the two ends of each pair, ready to broadcast."""
        return values[self.rows, None], values[self.columns]


class Pairs:
    """Blocks that hold each pair within `reach` exactly once, and some that are farther.

    The points are taken in groups of neighbors, and two groups that are far apart never meet.
    """

    def __init__(self, coords: Array, reach: float) -> None:
        self._coords = coords
        self._reach = reach
        self._order = _nearby_order(coords)
        points = coords[self._order]
        self._starts = np.arange(0, len(points), _ROWS)
        # The box around each group of points, with a row for each axis.
        self._lows = np.minimum.reduceat(points, self._starts).T.copy()
        self._highs = np.maximum.reduceat(points, self._starts).T.copy()

    def __iter__(self) -> Iterator[Block]:
        n = len(self._coords)
        for part in chunks(n, _ROWS, "pairs"):
            starts = self._near(part.start // _ROWS)
            near = (
                starts[:, None] + np.arange(_ROWS)
            ).ravel()  # all the points of those groups
            near = near[near < n]  # the last group may be short
            for i in range(0, len(near), _COLUMNS):
                others = near[i : i + _COLUMNS]
                yield Block(self._order[part], self._order[others], self._coords)

    def _near(self, k: int) -> Index:
        """Where the groups start, from group k on, whose boxes are within reach of its box."""
        reach = self._reach * 1.001  # with room for rounding
        low = self._lows[:, k, None]
        high = self._highs[:, k, None]
        # One axis rules out most of them, at a fraction of the cost.
        close = (self._lows[0, k:] <= high[0] + reach) & (self._highs[0, k:] >= low[0] - reach)
        others = k + np.flatnonzero(close)
        gaps = np.maximum(self._lows[:, others] - high, low - self._highs[:, others])
        distances = length(np.maximum(gaps, 0).T)
        return np.asarray(self._starts[others[distances <= reach]])


def seconds_of_pass(coords: Array, reach: float, per_pair: float) -> float:
    """About how long it takes to visit the pairs within `reach`, before any tree is built."""
    n = len(coords)
    within = 1.0  # the share of all pairs
    if n > 2000:
        few = coords[np.random.default_rng(0).choice(n, 500, replace=False)]
        within = float(np.mean(scipy.spatial.distance.pdist(few) <= reach))
    groups = n / _ROWS
    seconds_of_pairs = within * n**2 / 2 * per_pair
    seconds_of_groups = groups * 7e-4 + groups**2 * 1e-9
    return seconds_of_pairs + seconds_of_groups


def _nearby_order(coords: Array) -> Index:
    """A KD-tree's order, in which points that follow each other are close together."""
    if len(coords) <= _ONE_TREE:
        return np.asarray(scipy.spatial.KDTree(coords, leafsize=_ROWS // 2).indices)
    # Cut the points in two across their widest axis, as the tree itself would.
    widest = max(coords.T, key=np.ptp)
    middle = len(coords) // 2
    halves = np.split(np.argpartition(widest, middle), [middle])
    return np.concatenate([half[_nearby_order(coords[half])] for half in halves])
