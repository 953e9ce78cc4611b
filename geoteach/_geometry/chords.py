"""A polygon as a stack of chords, which gives its overlaps for a whole row of lags at once.

At the height y, each edge e that is crossed ends a chord at x_e, with the sign s_e = +1 on the
right and −1 on the left. These chords and those of a copy moved by h share the length

    − Σ s_e s_f max(h_x − d, 0),    d = x_e(y) − x_f(y − h_y),

summed over all pairs of edges. For each pair d is linear in y, so the integral is exact.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .._numerics.quadrature import gauss
from .._types import Array, Index

_BATCH = 100_000


class Chords:
    """The edges of closed rings, (n, 2) each, in the order of their lower ends."""

    def __init__(self, rings: list[Array]) -> None:
        ends = np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
        rise = ends[:, 1, 1] - ends[:, 0, 1]
        ends[rise < 0] = ends[rise < 0, ::-1]
        order = np.argsort(ends[:, 0, 1])
        order = order[rise[order] != 0]  # a level edge ends no chord
        self.sign = np.sign(rise[order])
        self.x = ends[order, 0, 0]  # of the lower end
        self.low = ends[order, 0, 1]
        self.run = ends[order, 1, 0] - self.x
        self.high = ends[order, 1, 1]

    @property
    def crossings(self) -> float:
        """How many edges a level line meets, on average."""
        return float((self.high - self.low).sum() / (self.high.max() - self.low[0]))

    def overlaps(self, along: Array, up: float) -> Array:
        """K(h) at the lags (`along`, `up`), for `along` in rising order."""
        slots = len(along) + 1
        slopes = np.zeros(slots)
        intercepts = np.zeros(slots)
        curved = np.zeros(slots)
        for weight, least, most in self._pairs(up):
            first, past = np.searchsorted(along, [least, most])
            # Past the range of d, the mean of max(h − d, 0) is a line. Within it, a parabola.
            slopes += np.bincount(past, weight, slots)
            intercepts += np.bincount(past, weight * (least + most) / 2, slots)
            for pair, lag in _runs(first, past):
                ramp = along[lag] - least[pair]
                parabola = ramp**2 / (2 * (most[pair] - least[pair]))
                curved += np.bincount(lag, weight[pair] * parabola, slots)
        return np.asarray(intercepts.cumsum()[:-1] - along * slopes.cumsum()[:-1] - curved[:-1])

    def graded(self, lags: Array) -> Array:
        """∫ L(y) L(y + h) dy for each h, where L(y) is the length of the chords at y."""
        levels = np.unique([self.low, self.high])
        at_ends = np.zeros((2, len(levels) - 1))  # L is linear from each level to the next
        for edge, slab in _runs(*np.searchsorted(levels, [self.low, self.high])):
            for end in (0, 1):
                x = self._x_at(levels[slab + end], edge, self.low, self.high)
                at_ends[end] += np.bincount(slab, self.sign[edge] * x, len(levels) - 1)
        knots = np.repeat(levels, 2)[1:-1]
        lengths = at_ends.T.ravel()
        t, w = gauss(2)

        def product(h: float) -> float:
            cuts = np.sort(np.concatenate([levels, levels - h]))
            heights = np.diff(cuts)
            y = cuts[:-1, None] + heights[:, None] * t
            here, there = np.interp([y, y + h], knots, lengths, left=0, right=0)
            return float(heights @ (here * there) @ w)

        return np.array([product(h) for h in lags])

    def _pairs(self, up: float) -> Iterator[tuple[Array, Array, Array]]:
        """For edges beside each other: s_e s_f times their common height, and d's range."""
        low = self.low + up
        high = self.high + up
        # Of two edges that share a height, one begins beside the other.
        for mine_is_lower in (True, False):
            if mine_is_lower:
                first = np.searchsorted(low, self.low)
                pairs = _runs(first, np.searchsorted(low, self.high))
            else:
                first = np.searchsorted(self.low, low, side="right")
                pairs = ((e, f) for f, e in _runs(first, np.searchsorted(self.low, high)))
            for e, f in pairs:
                y = np.array(
                    [np.maximum(self.low[e], low[f]), np.minimum(self.high[e], high[f])]
                )
                d = self._x_at(y, e, self.low, self.high) - self._x_at(y, f, low, high)
                yield self.sign[e] * self.sign[f] * (y[1] - y[0]), d.min(axis=0), d.max(axis=0)

    def _x_at(self, y: Array, edge: Index, low: Array, high: Array) -> Array:
        # Rounding can flatten an edge that was nearly level, once it is moved.
        share = (y - low[edge]) / np.maximum(high - low, 1e-300)[edge]
        return np.asarray(self.x[edge] + share * self.run[edge])


def _runs(starts: Index, stops: Index) -> Iterator[tuple[Index, Index]]:
    """Every pair (i, j) with j in ``range(starts[i], stops[i])``, a batch at a time."""
    counts = np.maximum(stops - starts, 0)
    before = np.cumsum(counts) - counts
    cuts = np.flatnonzero(np.diff(before // _BATCH)) + 1
    for rows in np.split(np.arange(len(counts)), cuts):
        i = np.repeat(rows, counts[rows])
        if i.size:
            yield i, starts[i] + np.arange(i.size) - (before[i] - before[rows[0]])
