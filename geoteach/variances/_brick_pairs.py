"""The mean of a structure between two bricks: boxes, of which any side may be zero.

By the Cauchy algorithm this is one integral over the lag h = x − y,

    γ̄ = ∫ γ(h) p₁(h₁) p₂(h₂) p₃(h₃) dh,

where each p, the density of the lag along one axis, is a trapezoid. It is taken axis by axis
with Gauss's rule. That rule is superb on a smooth piece, so all the work is in cutting each
axis wherever the integrand is not smooth: at the knots of the trapezoid, at the peak of γ at
the origin, and at its kink at the range.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from .._geometry.lags import length
from .._models.structure import Structure
from .._numerics.quadrature import gauss
from .._types import Array, Index

_NODES = 8  # on each piece
_RUNG = 3.0  # pieces grow by this factor away from a peak
# The first rung, as a share of the shortest side, with 0, 1 or 2 integrations still to come.
# Each of them softens the peak, so that fewer rungs are needed.
_FIRST_RUNG = (1e-11, 1e-3, 1e-2)
_BATCH = 4000  # nodes that are spread along an axis at a time
_WAVES_IN_BATCH = 30  # with more than this along an axis, the batch shrinks in proportion
_MOST_WAVES = 2000  # along each axis of a line or a plane


def brick_means(structure: Structure, offsets: Array, first: Array, second: Array) -> Array:
    """For each row, the mean between bricks with these sides whose centers differ by `offsets`.

    All three broadcast to (n, d). An axis must be flat in both bricks for all rows or for none.
    """
    offsets, first, second = np.broadcast_arrays(offsets, first, second)
    return _Pairs(structure, offsets, first, second).means()


class _Nodes(NamedTuple):
    """Nodes of the rule along the axes that have been taken so far."""

    row: Index  # the pair of bricks to which each belongs
    lags: Array  # in the model's units, and still zero along the other axes
    weights: Array


class _Valley(NamedTuple):
    """A straight path, along which the reduced distance is r = √(gap² + step² (x − peak)²)."""

    step: float
    peak: Array
    gap: Array
    at_knot: bool  # whether any inner coordinate is held at a knot


class _Pairs:
    """Pairs of bricks, one to a row."""

    def __init__(
        self, structure: Structure, offsets: Array, first: Array, second: Array
    ) -> None:
        self.structure = structure
        self.offsets = offsets
        self.wide = np.maximum(first, second)
        self.narrow = np.minimum(first, second)
        self.matrix = structure._ellipsoid.matrix(offsets.shape[1])
        # A model that is not turned is even in each coordinate, so each axis folds in half.
        self.folded = structure._ellipsoid.aligned
        # Along an axis that the model ignores, there is nothing to integrate.
        self.axes = np.flatnonzero(self.wide.any(axis=0) & self.matrix.any(axis=0)).tolist()
        # The four corners of each trapezoid.
        base = (self.wide + self.narrow) / 2
        top = (self.wide - self.narrow) / 2
        self.knots = offsets[..., None] + np.stack([-base, -top, top, base], axis=-1)
        reduced_sides = np.concatenate([self.wide, self.narrow]) * length(self.matrix.T)
        self.shortest_side = float(reduced_sides[reduced_sides > 0].min(initial=1))

    def means(self) -> Array:
        """Σ weight · γ(lag), over the nodes of each row."""
        n = len(self.offsets)
        lags = self.offsets.copy()
        lags[:, self.axes] = 0
        start = _Nodes(row=np.arange(n), lags=lags @ self.matrix.T, weights=np.ones(n))
        total = np.zeros(n)
        for nodes in self.spread(start, self.axes):
            gamma = self.structure._radial(length(nodes.lags))
            total += np.bincount(nodes.row, nodes.weights * gamma, n)
        return total

    def spread(self, nodes: _Nodes, axes: list[int]) -> Iterator[_Nodes]:
        """The nodes of the whole rule, in batches, from those that lack these axes."""
        if not axes:
            yield nodes
            return
        axis, *inner = axes
        # Every wave of a hole effect is a piece, so many waves leave room for fewer nodes.
        waves = self.waves(2 * self.wide[:, axis].max(), axis)
        size = max(int(_BATCH / max(1, waves / _WAVES_IN_BATCH)), 1)
        for i in range(0, len(nodes.row), size):
            part = slice(i, i + size)
            batch = _Nodes(nodes.row[part], nodes.lags[part], nodes.weights[part])
            yield from self.spread(self.along(batch, axis, inner), inner)

    def along(self, nodes: _Nodes, axis: int, inner: list[int]) -> _Nodes:
        """In place of each node, Gauss's rule for ∫ p(x) dx on every piece of one more axis."""
        cuts = self.cuts(nodes, axis, inner)
        widths = np.diff(cuts, axis=1)
        whole = cuts[:, -1:] - cuts[:, :1]
        node, piece = np.nonzero(widths > 1e-13 * whole)  # many cuts coincide
        row = nodes.row[node]
        width = widths[node, piece, None]
        t, w = gauss(_NODES)
        x = cuts[node, piece, None] + width * t
        density = self.density(row, axis, x)
        if self.folded:
            density += self.density(row, axis, -x)
        lags = nodes.lags[node, None] + x[..., None] * self.matrix[:, axis]
        return _Nodes(
            row=np.repeat(row, _NODES),
            lags=lags.reshape(-1, lags.shape[-1]),
            weights=(nodes.weights[node, None] * width * w * density).ravel(),
        )

    def density(self, row: Index, axis: int, x: Array) -> Array:
        """The trapezoid p(x): the overlap of two segments, over both their lengths."""
        wide = self.wide[row, axis, None]
        narrow = self.narrow[row, axis, None]
        overlap = (wide + narrow) / 2 - np.abs(x - self.offsets[row, axis, None])
        # The share of the narrow one that the wide one covers: all or nothing, for a point.
        share = np.clip(overlap / np.maximum(narrow, 1e-30 * wide), 0, 1)
        return np.asarray(share / wide)

    def cuts(self, nodes: _Nodes, axis: int, inner: list[int]) -> Array:
        """Sorted places on `axis` between which the integral over the inner axes is smooth."""
        knots = self.knots[nodes.row, axis]
        low = knots[:, :1]
        high = knots[:, -1:]
        if self.folded:
            knots = np.abs(knots)
            low = np.maximum(np.maximum(low, -high), 0)  # the least |x|
            high = knots.max(axis=1, keepdims=True)
        cuts = [knots, low]
        for valley in self.valleys(nodes, axis, inner):
            for distance in self.from_peak(valley, low, high, len(inner)):
                cuts.append(valley.peak + distance / valley.step)
                if not self.folded:
                    cuts.append(valley.peak - distance / valley.step)
        cuts.append(self.between_waves(low, high, axis))
        return np.sort(np.clip(np.concatenate(cuts, axis=1), low, high), axis=1)

    def valleys(self, nodes: _Nodes, axis: int, inner: list[int]) -> Iterator[_Valley]:
        """The paths, as x runs along `axis`, on which trouble in the inner integral can arise.

        On each, every inner coordinate is either held at one of the four knots of its
        trapezoid, or left free to come as near to the origin as it can.
        """
        for choice in product([None, 0, 1, 2, 3], repeat=len(inner)):
            free = [a for a, knot in zip(inner, choice, strict=True) if knot is None]
            held = [
                (a, knot) for a, knot in zip(inner, choice, strict=True) if knot is not None
            ]
            if held and self.folded and not self.structure._kinks:
                return  # all the rest are held too, and `from_peak` has no cut for them
            start = nodes.lags + sum(
                np.outer(self.knots[nodes.row, a, knot], self.matrix[:, a]) for a, knot in held
            )
            direction = self.matrix[:, axis]
            if free:
                # Project away the part of a lag that the free coordinates can cancel.
                steps = self.matrix[:, free]
                across = np.eye(len(direction)) - steps @ np.linalg.pinv(steps, rtol=1e-12)
                start = start @ across
                direction = direction @ across
            step = float(length(direction))
            if step > 1e-12 * length(self.matrix[:, axis]):
                peak = -(start @ direction)[:, None] / step**2
                gap = length(start + peak * direction)[:, None]
                yield _Valley(step=step, peak=peak, gap=gap, at_knot=bool(held))

    def from_peak(self, valley: _Valley, low: Array, high: Array, to_come: int) -> list[Array]:
        """The reduced distances from a valley's peak at which to cut it."""
        step, peak, gap, at_knot = valley
        kinks = [np.sqrt(np.maximum(r**2 - gap**2, 0)) for r in self.structure._kinks]
        if at_knot and self.folded:
            return kinks  # its peak is at x = 0, like that of the free valley
        # A ladder of ever longer pieces leads away from the peak, which a gap rounds off.
        share = _FIRST_RUNG[to_come]
        if at_knot:
            share *= 10
        bottom = np.maximum(gap, share * self.shortest_side)
        if self.structure._kinks or self.structure._reach < np.inf:
            bottom = np.minimum(bottom, np.maximum(np.sqrt(gap), 1))  # never step over a range
        top = step * np.maximum(high - peak, peak - low)
        rungs = int(np.log((top / bottom).max(initial=1)) / np.log(_RUNG)) + 1
        return [*kinks, np.zeros_like(gap), bottom * _RUNG ** np.arange(rungs)]

    def between_waves(self, low: Array, high: Array, axis: int) -> Array:
        """Even cuts from `low` to `high`, that leave at most one wave on each piece."""
        waves = int(self.waves((high - low).max(), axis))
        # The work is their product over the axes, so a box may have fewer along each.
        if waves > _MOST_WAVES ** (2 / max(len(self.axes), 2)):
            raise ValueError(
                f"The supports span {waves:,} waves of the model's hole effect, too many to "
                "integrate. Over so many, its mean is very nearly its sill."
            )
        return np.asarray(low + (high - low) * np.arange(1, waves + 1) / (waves + 1))

    def waves(self, distance: float, axis: int) -> float:
        """How many waves of a hole effect fit in a distance along an axis."""
        return float(distance * length(self.matrix[:, axis]) / self.structure._wave)
