"""The few data among which the nearest of each sector must be.

SciPy's KD-tree knows nothing of sectors, so to be sure that one is empty it would have to list
all the data. Here the data are in nested boxes, and a box's corners tell which sectors it
touches. They are opened in rounds, from each target outward, for many targets at once. A box is
dropped unopened once every sector that it touches has enough data that are nearer.

A place has two sets of coordinates, stacked on the first axis: those of the map, which decide
its sector, and those in units of the neighborhood's ellipse, which decide its distance.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import ceil, log2
from typing import Any, NamedTuple

import numpy as np

from .._types import Array, Index

# Distances this close are equal, so that a shift or a change of units keeps the same data.
TIE = 1e-7
_BRANCHES = 4
_BATCH = 4000  # targets at a time, times the size of a leaf
_MOST_PAIRS = 3_000_000


def sector_of(offsets: Array, sectors: int, slack: Array) -> Any:
    """The sector of each offset (d, ...). One on a boundary is east, north or above."""
    zero = -TIE * np.abs(offsets).max(axis=0)
    found = np.zeros(zero.shape, dtype=np.uint8)
    for i in range(int(log2(sectors))):
        if i < len(offsets):
            positive = offsets[i] >= zero - slack[i]
        else:  # the octants of a plane
            positive = np.abs(offsets[0]) - np.abs(offsets[1]) >= zero - slack.sum()
        found += positive * np.uint8(2**i)  # each side gives one binary digit
    return found


class Pairs(NamedTuple):
    """Targets, each with a box or a datum that may matter to it."""

    target: Index
    item: Index
    distance: Array  # to its nearest point
    position: Index  # of its sectors, in the table of bounds

    def where(self, keep: Any) -> Pairs:
        """Only those for which `keep` is true."""
        index = np.flatnonzero(keep)
        return Pairs._make(field.take(index) for field in self)

    def plus(self, other: Pairs) -> Pairs:
        """These, and then the others."""
        return Pairs(*(np.concatenate(fields) for fields in zip(self, other, strict=True)))


_NONE = Pairs(np.empty(0, np.intp), np.empty(0, np.intp), np.empty(0), np.empty(0, np.intp))


class SectorTree:
    """Data in nested boxes, to be searched for the `count` nearest in each sector."""

    def __init__(self, places: Array, sectors: int, count: int, slack: Array) -> None:
        self.dim = len(places) // 2
        self.sectors = sectors
        self.count = count
        self.slack = slack
        self.rows = _leaves(places[self.dim :], max(count, 4))
        # NaN pads the last leaves. It fails every comparison, and so drops out.
        padded = np.pad(places, [(0, 0), (0, 1)], constant_values=np.nan)
        self.points = padded.take(self.rows, axis=1)  # (coordinate, datum, leaf)
        self.levels = _levels(self.points)
        low, high = self.levels[-1][:, self.dim :]
        self.leaf_size = float(np.nanmedian(np.sqrt(_squared_lengths(high - low))))

    def candidates(
        self, targets: Array, skip: Index | None, radius: float, allowance: float
    ) -> Iterator[Pairs]:
        """The nearest data of each sector, and any that may tie, for some targets at a time."""
        size = max(1, _BATCH // len(self.rows))
        start = 0
        while start < targets.shape[1]:
            batch = slice(start, start + size)
            left_out = None if skip is None else skip[batch]
            found = _Walk(self, targets[:, batch], left_out, radius, allowance).run()
            if found is None:
                size = max(1, size // 4)
            else:
                yield found._replace(target=start + found.target)
                start += size


class _Walk:
    """A search in progress, which knows how far each sector of each target must reach."""

    def __init__(
        self,
        tree: SectorTree,
        targets: Array,
        skip: Index | None,
        radius: float,
        allowance: float,
    ) -> None:
        self.tree = tree
        self.targets = targets
        self.m = targets.shape[1]
        self.skip = skip
        self.allowance = allowance
        self.sides = int(log2(tree.sectors))
        # Along each side of the sectors, a box is below the boundary, across it, or above it.
        # For each such position and each target: the distance beyond which it is of no use.
        self.bounds = np.full(3**self.sides * self.m, radius)
        # Positions are numbered in base 3: a sector's has a 2 for each 1 of its binary number.
        own = [2 * int(f"{sector:b}", base=3) for sector in range(tree.sectors)]
        self.of_sector = self.m * np.array(own)
        top_lows, top_highs = tree.levels[0][:, : tree.dim]
        low = np.fmin.reduce(top_lows, axis=1)  # the corners of the box around all the data
        high = np.fmax.reduce(top_highs, axis=1)
        on_map = targets[: tree.dim]
        furthest = np.maximum(on_map - low, high - on_map).max(axis=0)
        # No datum that is further than this below a boundary counts as on it.
        self.doubt = 2 * (TIE * furthest + tree.slack.sum())
        self.horizon = np.zeros(self.m)  # a round opens the boxes that are no further than this
        # The horizon moves on by the stride. Leaves of no size give no scale for it.
        self.stride = np.full(self.m, tree.leaf_size if tree.leaf_size != 0 else np.inf)
        self.quota = 48.0  # of boxes of one depth, for one target in one round

    def run(self) -> Pairs | None:
        """The data that matter, or None if there are too many for so many targets at once."""
        levels = self.tree.levels
        waiting = [_NONE] * len(levels)  # the boxes of each depth that are still to be opened
        root = np.zeros(self.m, np.intp)
        waiting[0] = self.branches(np.arange(self.m), root, levels[0])
        found = _NONE
        while any(len(boxes.target) for boxes in waiting):
            self.horizon = self.closest(*waiting) + self.stride
            for depth in range(len(levels)):
                near, waiting[depth] = self.divide(waiting[depth])
                if not len(near.target):
                    continue
                most = np.bincount(near.target).max() * len(self.tree.rows)
                if self.m > 1 and self.m * most > _MOST_PAIRS:
                    return None
                if depth + 1 < len(levels):
                    inner = self.branches(near.target, near.item, levels[depth + 1])
                    waiting[depth + 1] = waiting[depth + 1].plus(inner)
                else:
                    found = found.plus(self.data(near.target, near.item))
                    self.tighten(found)
                    found = self.useful(found)
            waiting = [self.useful(boxes) for boxes in waiting]
            self.stride *= 2
            self.quota *= 1.25
        return found

    def closest(self, *lists: Pairs) -> Array:
        """For each target, the least distance."""
        least = np.full(self.m, np.inf)
        for pairs in lists:
            np.minimum.at(least, pairs.target, pairs.distance)
        return least

    def divide(self, boxes: Pairs) -> tuple[Pairs, Pairs]:
        """Those to open now, and those to put off. A horizon that takes in many is drawn in."""
        is_near = boxes.distance <= self.horizon.take(boxes.target)
        counts = np.bincount(boxes.target[is_near], minlength=self.m)
        crowded = np.flatnonzero(counts > self.quota)
        if crowded.size:
            closest = self.closest(boxes)[crowded]
            sums = np.bincount(boxes.target[is_near], boxes.distance[is_near])
            mean = sums[crowded] / counts[crowded]
            self.horizon[crowded] = np.maximum(mean, closest)
            self.stride[crowded] = np.maximum(mean - closest, self.stride[crowded] / 10)
            is_near = boxes.distance <= self.horizon.take(boxes.target)
        return boxes.where(is_near), boxes.where(~is_near)

    def branches(self, target: Index, parent: Index, level: Array) -> Pairs:
        """Open a box for each target: those of the boxes in it that may be of use."""
        dim = self.tree.dim
        place = self.targets.take(target, axis=1)[:, None]
        boxes = level.take(parent, axis=-1)
        boxes -= place
        gaps = np.maximum(boxes[0, dim:], -boxes[1, dim:]).clip(0, np.inf)
        box = _BRANCHES * parent + np.arange(gaps.shape[1])[:, None]
        targets = np.broadcast_to(target, box.shape)
        return self.useful(
            Pairs(targets, box, np.sqrt(_squared_lengths(gaps)), self.position(boxes, target))
        )

    def data(self, target: Index, leaf: Index) -> Pairs:
        """Open a leaf for each target: those of its data that may be of use."""
        tree = self.tree
        offsets = tree.points.take(leaf, axis=-1)
        offsets -= self.targets.take(target, axis=1)[:, None]
        rows = tree.rows.take(leaf, axis=-1)
        distance = np.sqrt(_squared_lengths(offsets[tree.dim :]))
        if self.skip is not None:
            distance[rows == self.skip.take(target)] = np.nan
        sector = sector_of(offsets[: tree.dim], tree.sectors, tree.slack)
        position = self.of_sector.take(sector) + target
        return self.useful(Pairs(np.broadcast_to(target, rows.shape), rows, distance, position))

    def position(self, boxes: Array, target: Index) -> Index:
        """Where in `bounds` each box belongs. The boxes are measured from their targets."""
        low, high = boxes[:, : self.tree.dim]
        sides = list(zip(low, high, strict=True))
        if self.sides > self.tree.dim:  # the octants of a plane divide by |x| − |y|
            least = np.maximum(low, -high).clip(0, np.inf)
            most = np.maximum(-low, high)
            sides.append((least[0] - most[1], most[0] - least[1]))
        edge = -self.doubt.take(target)
        digits = np.zeros(low.shape[1:], dtype=np.uint8)
        for lowest, highest in reversed(sides[: self.sides]):
            digits *= 3
            # 2 if the box is above the boundary; else 1 if it reaches it, and 0 if not.
            digits += np.where(lowest >= 0, np.uint8(2), highest >= edge)
        return np.asarray(digits * np.intp(self.m) + target)

    def tighten(self, found: Pairs) -> None:
        """Bound each sector that these data fill."""
        full, distance = _kth_least(found.distance, found.position, self.tree.count)
        # Ties may run in a chain, so there is room for a long one.
        widened = distance * (1 + 300 * TIE) + 8 * self.allowance
        self.bounds[full] = np.minimum(self.bounds[full], widened)
        # A box across a boundary is of use if it is to the sector on either side.
        for side in range(self.sides):
            table = self.bounds.reshape(3**side, 3, -1)
            np.maximum(table[:, 0], table[:, 2], out=table[:, 1])

    def useful(self, pairs: Pairs) -> Pairs:
        """Those that are within the bound of some sector that they touch."""
        return pairs.where(pairs.distance <= self.bounds.take(pairs.position))


def _kth_least(values: Array, group: Index, k: int) -> tuple[Index, Array]:
    """The groups of k values or more, and in each a hair over the kth least."""
    sizes = np.bincount(group)
    scale = 2 * values.max(initial=0) or 1  # any will do if all are zero
    # With the group as the whole part of a number, one plain sort serves all the groups.
    ordered = np.sort(group + values / scale)
    full = np.flatnonzero(sizes >= k)
    starts = np.cumsum(sizes) - sizes
    kth = ordered[starts[full] + k - 1]
    return full, (kth - full + np.spacing(kth)) * scale


def _squared_lengths(vectors: Array) -> Array:
    return np.asarray(np.einsum("i...,i...->...", vectors, vectors))


def _leaves(reduced: Array, size: int) -> Index:
    """The rows (datum, leaf), by halving each box across its longest side. n marks padding."""
    n = reduced.shape[1]
    leaves = 1
    while leaves * size < n or leaves < _BRANCHES:
        leaves *= 2
    padded = np.pad(reduced, [(0, 0), (0, 1)], constant_values=np.inf)
    rows = np.arange(leaves * size).clip(max=n)[None]
    while rows.shape[1] > size:
        used = ceil(n / rows.shape[1])  # the boxes that hold any data
        points = padded.take(rows[:used], axis=1)
        highest = np.max(points, axis=-1, where=rows[:used] < n, initial=-np.inf)
        longest = (highest - points.min(axis=-1)).argmax(axis=0)
        half = rows.shape[1] // 2
        order = np.argpartition(points[longest, np.arange(used)], half, axis=1)
        rows[:used] = np.take_along_axis(rows[:used], order, axis=1)
        # The padding must stay at the very end.
        rows[used - 1] = rows[used - 1][np.argsort(rows[used - 1] == n, kind="stable")]
        rows = rows.reshape(-1, half)
    return np.ascontiguousarray(rows.T)


def _levels(points: Array) -> list[Array]:
    """The boxes around the leaves, those around each few of these, and so on; the top first.

    Each level is (low or high, coordinate, branch, parent).
    """
    low = np.fmin.reduce(points, axis=1)
    high = np.fmax.reduce(points, axis=1)
    levels = []
    while low.shape[1] > 1:
        branches = min(_BRANCHES, low.shape[1])
        level = np.reshape([low, high], (2, len(points), -1, branches)).swapaxes(2, 3).copy()
        levels.append(level)
        low = np.fmin.reduce(level[0], axis=1)
        high = np.fmax.reduce(level[1], axis=1)
    return levels[::-1]
