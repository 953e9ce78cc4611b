"""The mean of a structure between two bricks: boxes, of which any side may be zero.

By the Cauchy algorithm this is one integral over the lag, whose density is a product of
trapezoids. It is taken axis by axis with Gauss's rule. That rule is superb on a smooth piece,
so all the work is in cutting each axis wherever the integrand is not smooth.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from .._geometry.lags import length
from .._models.structure import Structure
from .._numerics.quadrature import gauss
from .._types import Array

_NODES = 8
_RUNG = 3.0  # pieces grow by this factor away from a peak
_BATCH = 4000
_MOST_WAVES = 2000


def brick_means(structure: Structure, offsets: Array, first: Array, second: Array) -> Array:
    """For each row, the mean between bricks with these sides whose centers differ by `offsets`.

    All three broadcast to (n, d). An axis must be flat in both bricks for all rows or for none.
    """
    offsets, first, second = np.broadcast_arrays(offsets, first, second)
    return _Pairs(structure, offsets, first, second).means()


class _Pairs:
    def __init__(
        self, structure: Structure, offsets: Array, first: Array, second: Array
    ) -> None:
        self.structure, self.offsets = structure, offsets
        self.wide, self.narrow = np.maximum(first, second), np.minimum(first, second)
        self.matrix = structure._ellipsoid.matrix(offsets.shape[1])
        # A model that is not turned is even in each coordinate, so each axis folds in half.
        self.folded = structure._ellipsoid.aligned
        # Along an axis that the model ignores, there is nothing to integrate.
        self.axes = np.flatnonzero(self.wide.any(axis=0) & self.matrix.any(axis=0)).tolist()
        steps = (
            np.array([-1, -1, 1, 1]) * self.wide[..., None]
            + [-1, 1, -1, 1] * self.narrow[..., None]
        )
        self.knots = offsets[..., None] + steps / 2
        sizes = np.concatenate([self.wide, self.narrow]) * length(self.matrix.T)
        self.finest = float(sizes[sizes > 0].min(initial=1))

    def means(self) -> Array:
        n = len(self.offsets)
        start = self.offsets.copy()
        start[:, self.axes] = 0
        total = np.zeros(n)
        for row, lags, weights in self.nodes(
            np.arange(n), start @ self.matrix.T, np.ones(n), self.axes
        ):
            total += np.bincount(row, weights * self.structure._radial(length(lags)), n)
        return total

    def nodes(self, row: Any, lags: Array, weights: Array, axes: list[int]) -> Iterator[Any]:
        """Spread each partial lag, in the model's units, along the axes that are left."""
        if not axes:
            yield row, lags, weights
            return
        axis = axes[0]
        t, w = gauss(_NODES)
        # Every wave of a hole effect is a piece, so many waves leave room for fewer rows.
        span = 2 * self.wide[:, axis].max() * length(self.matrix[:, axis])
        size = int(_BATCH / max(1, span / self.structure._wave / 30)) or 1
        for i in range(0, len(row), size):
            rows, known, share = (a[i : i + size] for a in (row, lags, weights))
            cuts = self.cuts(rows, known, axis, axes[1:])
            widths = np.diff(cuts, axis=1)
            owner, piece = np.nonzero(widths > 1e-13 * (cuts[:, -1:] - cuts[:, :1]))
            width = widths[owner, piece, None]
            x = cuts[owner, piece, None] + width * t
            density = self.density(rows[owner], axis, x)
            if self.folded:
                density += self.density(rows[owner], axis, -x)
            spread = known[owner, None] + x[..., None] * self.matrix[:, axis]
            yield from self.nodes(
                np.repeat(rows[owner], _NODES),
                spread.reshape(-1, known.shape[1]),
                (share[owner, None] * width * w * density).ravel(),
                axes[1:],
            )

    def density(self, rows: Any, axis: int, x: Array) -> Array:
        """The trapezoid: the overlap of two segments, over the product of their lengths."""
        wide, narrow, center = (
            a[rows, axis, None] for a in (self.wide, self.narrow, self.offsets)
        )
        room = (wide + narrow) / 2 - np.abs(x - center)
        return np.asarray(np.clip(room / np.maximum(narrow, 1e-30 * wide), 0, 1) / wide)

    def cuts(self, rows: Any, known: Array, axis: int, inner: list[int]) -> Array:
        """Sorted places on `axis` between which the integral over the inner axes is smooth."""
        knots = self.knots[rows, axis]
        low, high = knots[:, :1], knots[:, -1:]
        if self.folded:
            knots = np.abs(knots)
            low, high = np.maximum(np.maximum(low, -high), 0), knots.max(axis=1, keepdims=True)
        cuts = [knots, low]
        for fixed, step, peak, gap in self.valleys(rows, known, axis, inner):
            # Along this valley, the reduced distance is hypot(gap, step * (x − peak)).
            away = [np.sqrt(np.maximum(r**2 - gap**2, 0)) for r in self.structure._kinks]
            if not (fixed and self.folded):
                # Every integration still to come softens the peak, so fewer rungs are needed.
                depth = (1e-11, 1e-3, 1e-2)[len(inner)] * (10 if fixed else 1)
                bottom = np.maximum(gap, depth * self.finest)
                if self.structure._kinks or self.structure._reach < np.inf:
                    bottom = np.minimum(bottom, np.maximum(np.sqrt(gap), 1))
                top = step * np.maximum(high - peak, peak - low)
                rungs = int(np.log((top / bottom).max(initial=1)) / np.log(_RUNG)) + 1
                away += [0 * gap, bottom * _RUNG ** np.arange(rungs)]
            for distance in away:
                cuts += [peak + distance / step] + [peak - distance / step] * (not self.folded)
        waves = int((high - low).max() * length(self.matrix[:, axis]) / self.structure._wave)
        if waves > _MOST_WAVES ** (2 / max(len(self.axes), 2)):
            raise ValueError(
                f"The supports span {waves:,} waves of the model's hole effect, too many to "
                "integrate. Over so many, its mean is very nearly its sill."
            )
        cuts.append(low + (high - low) * np.arange(1, waves + 1) / (waves + 1))
        return np.sort(np.clip(np.concatenate(cuts, axis=1), low, high), axis=1)

    def valleys(self, rows: Any, known: Array, axis: int, inner: list[int]) -> Iterator[Any]:
        """The paths, as x runs along `axis`, on which trouble in the inner integral can arise.

        On each, every inner coordinate is either held at a knot of its trapezoid, or left free
        to come as near to the origin as it can.
        """
        for held in product([None, 0, 1, 2, 3], repeat=len(inner)):
            fixed = [(a, k) for a, k in zip(inner, held, strict=True) if k is not None]
            if fixed and self.folded and not self.structure._kinks:
                return
            start = known + sum(
                np.outer(self.knots[rows, a, k], self.matrix[:, a]) for a, k in fixed
            )
            direction = self.matrix[:, axis]
            if free := [a for a, k in zip(inner, held, strict=True) if k is None]:
                across = np.eye(len(direction)) - self.matrix[:, free] @ np.linalg.pinv(
                    self.matrix[:, free], rtol=1e-12
                )
                start, direction = start @ across, direction @ across
            step = float(length(direction))
            if step > 1e-12 * length(self.matrix[:, axis]):
                peak = -(start @ direction)[:, None] / step**2
                yield bool(fixed), step, peak, length(start + peak * direction)[:, None]
