"""A block as the support of a target: the shape itself, or a few points that stand for it."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._geometry.polygon import Polygon, rings
from .._geometry.shapes import Brick, Shape
from .._inputs.arguments import per_axis
from .._models.model import Model
from .._models.nugget import Nugget
from .._models.structure import Structure
from .._numerics.progress import chunks
from .._types import Array
from ..variances._brick_pairs import brick_means
from ..variances._cubature import cubature
from ..variances._curved_pairs import Curved
from ..variances._mean_gamma import figure_means, mean_gamma
from ._boxes import by_edges, mean_over, over_box
from ._outline_rule import compact_rule
from ._support import Point

MOST_POINTS = 10_000
_MANY_CORNERS = 100


class Block(Point):
    """A shape centered on the target. Its means are good to about 1e-4 of the variogram."""

    def __init__(self, parts: Sequence[Model], shape: Shape, dim: int) -> None:
        self.parts = parts
        self.shape = shape
        if _is_intricate(shape):
            self.nodes, self.weights = compact_rule(shape, dim)
        else:
            self.nodes, self.weights = cubature(shape, 6, dim)
        self.work = len(self.nodes)
        if isinstance(shape, Curved):
            self.work = max(2000, 4 * _corners(shape))
        structures = [s for part in parts for s in part.structures if not isinstance(s, Nugget)]
        if any(map(self._spans_many_ranges, structures)):
            self.work = max(self.work, 3000)
        if _is_ragged(shape):
            # Its edges have too many close pairs, and the mean toward a point evens them out.
            self.within = np.array(self.toward(self.nodes.T)) @ self.weights
        else:
            self.within = np.array([mean_gamma(s, shape) for s in parts])

    def toward(self, lags: Array) -> list[Array]:
        flat = lags.reshape(len(lags), -1).T
        return [
            np.full(lags.shape[1:], s.sill)
            if isinstance(s, Nugget)
            else self._means(s.structures[0], flat).reshape(lags.shape[1:])
            for s in self.parts
        ]

    def _means(self, s: Structure, lags: Array) -> Array:
        """Gauss's rule where two orders of it agree, and exact integration for the rest."""
        shape = self.shape
        dim = lags.shape[1]
        if isinstance(shape, Brick) and shape.dim == 3:
            parts = chunks(len(lags), 20_000, "blocks")
            return np.concatenate([over_box(s, shape, lags[part]) for part in parts])
        if isinstance(shape, Curved) and (dim == 2 or _is_intricate(shape)):
            return self._exact_means(s, lags)
        reach = s._reduced(self.nodes).max()
        means = mean_over(s, lags, *cubature(shape, 2, dim))
        todo = np.arange(len(lags))
        tolerance = 2e-5 * np.maximum(np.abs(means), np.abs(s._radial(np.array([reach]))))
        # The peak of γ, at a datum in or beside the block, can hide between few nodes.
        near = s._reduced(lags) < 1.5 * reach
        for order in (3, 6, 12):
            finer = mean_over(s, lags[todo], *cubature(shape, order, dim))
            unsettled = np.abs(finer - means[todo]) > tolerance[todo]
            unsettled |= near[todo] & (order < 12 or reach > 1)
            means[todo] = finer
            todo = todo[unsettled]
        if dim == shape.dim == 2 and self._spans_many_ranges(s):
            means[todo] = by_edges(s, lags[todo], np.ptp(shape.bounds, axis=0), tolerance[todo])
        elif todo.size:
            means[todo] = self._exact_means(s, lags[todo])
        return means

    def _spans_many_ranges(self, s: Structure) -> bool:
        return bool(s._reach < np.inf and s._reduced(self.nodes).max() > 10)

    def _exact_means(self, s: Structure, lags: Array) -> Array:
        point = np.zeros(lags.shape[1])
        if isinstance(self.shape, Curved):
            return figure_means(s, self.shape, lags, point)
        assert isinstance(self.shape, Brick)
        return brick_means(s, lags, point, self.shape._box(len(point))[1])


class Discretized(Block):
    """A block replaced by the midpoints of its cells. A nugget still averages out.

    The cells of a grid that are `inside` it have their midpoints at `nodes`. The rows of
    `steps` lead from one cell to the next, along each axis of that grid.
    """

    def __init__(self, parts: Sequence[Model], nodes: Array, inside: Any, steps: Array) -> None:
        self.parts = parts
        self.nodes = nodes
        self.weights = np.full(len(nodes), 1 / len(nodes))
        self.work = len(nodes)
        shifts, shares = _shifts(inside)
        self.within = np.array(
            [
                s.sill if isinstance(s, Nugget) else shares @ s._gamma(shifts @ steps)
                for s in parts
            ]
        )

    def _means(self, s: Structure, lags: Array) -> Array:
        return mean_over(s, lags, self.nodes, self.weights)


def block_support(
    parts: Sequence[Model], block: Shape, discretization: ArrayLike | None, dim: int
) -> Block:
    """The block that a user described."""
    if not isinstance(block, Shape) or block._space > dim:
        raise ValueError(
            f"`block` must be a shape that fits in the data's {dim}-D, such as "
            f"gt.Rectangle(20, 20) in the plane. It is {block!r:.60}."
        )
    shape = block.at(np.zeros(dim if isinstance(block, Brick) else block.dim))
    if discretization is None:
        return Block(parts, shape, dim)
    counts = per_axis("discretization", discretization, shape.dim)
    if (counts % 1).any() or counts.min() < 1 or prod(counts.tolist()) > MOST_POINTS:
        raise ValueError(
            "`discretization` must be whole numbers of points along the block's sides, with at "
            f"most {MOST_POINTS:,} in all. Leave it out for the continuous block."
        )
    lower, upper = shape.bounds
    own = np.flatnonzero(upper > lower)
    cells = Grid(*((np.arange(n) + 0.5) / n for n in counts)).points
    nodes = lower[own] + cells * (upper - lower)[own]
    inside = np.full(len(nodes), True) if isinstance(shape, Brick) else shape.contains(nodes)
    if not inside.any():
        raise ValueError("No point of the `discretization` falls in the block. Use more.")
    axes = np.eye(dim)[own]
    steps = ((upper - lower)[own] / counts)[:, None] * axes
    return Discretized(parts, nodes[inside] @ axes, inside.reshape(counts.astype(int)), steps)


def _shifts(inside: Any) -> tuple[Array, Array]:
    """The shifts from one marked cell to another, and the share of the pairs that has each.

    This is the Cauchy algorithm: n cells have n² pairs, but only a few times n shifts.
    """
    shape = 2 * np.array(inside.shape) - 1
    spectrum = np.fft.fftn(inside, shape.tolist(), range(inside.ndim))
    pairs = np.fft.fftshift(np.fft.ifftn(np.abs(spectrum) ** 2).real.round())
    return np.argwhere(pairs) - shape // 2, pairs[pairs != 0] / pairs.sum()


def _is_intricate(shape: Shape) -> TypeGuard[Polygon]:
    return _corners(shape) > _MANY_CORNERS


def _is_ragged(shape: Shape) -> bool:
    """Whether its outline is long enough to cross it a hundred times."""
    if not _is_intricate(shape):
        return False
    return bool(shape._polygon.length > 100 * np.linalg.norm(np.ptp(shape.bounds, axis=0)))


def _corners(shape: Shape) -> int:
    return sum(map(len, rings(shape._polygon))) if isinstance(shape, Polygon) else 0
