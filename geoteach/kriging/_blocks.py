"""The support of a target: a point, a few points that stand for a block, or the block itself.

Lags have their coordinates on the first axis, and run from the target's center to a datum.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.grid import Grid
from .._base.inputs import Array, per_axis
from .._base.model import Model, Structure
from .._base.points import Points
from .._base.progress import chunks
from .._base.shapes import Brick, Shape
from .._base.structures import Nugget
from ..variances._brick_pairs import brick_means
from ..variances._cubature import cubature
from ..variances._curved_pairs import Curved
from ..variances._mean_gamma import figure_means, mean_gamma
from ._boxes import mean_over, over_box

MOST_POINTS = 10_000


def gammas(parts: Sequence[Model], lags: Array) -> list[Array]:
    """Each part's γ between points. Those that are isotropic share one table of distances."""
    distance = np.sqrt(np.einsum("i...,i...->...", lags, lags))
    return [
        s._radial(distance / s._ellipsoid.lengths[0])
        if isinstance(s, Structure) and s._axes == 1
        else s._gamma(np.moveaxis(lags, 0, -1))
        for s in parts
    ]


class Point:
    """A target of no size. `nodes` and `weights` are a rule for the mean of a drift over it."""

    def __init__(self, parts: Sequence[Model], dim: int) -> None:
        self.parts, self.within = parts, np.zeros(len(parts))
        self.nodes, self.weights = np.zeros((1, dim)), np.ones(1)

    def toward(self, lags: Array) -> list[Array]:
        """Each part's mean γ between the support and the data at these lags."""
        return gammas(self.parts, lags)


class Block(Point):
    """A shape centered on the target. Its means are good to about 1e-4 of the variogram."""

    def __init__(self, parts: Sequence[Model], shape: Shape, dim: int) -> None:
        self.parts, self.shape = parts, shape
        self.nodes, self.weights = cubature(shape, 6, dim)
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
        shape, dim = self.shape, lags.shape[1]
        if isinstance(shape, Curved):
            return figure_means(s, shape, lags, np.zeros(dim))
        assert isinstance(shape, Brick)
        if shape.dim == 3:
            parts = chunks(len(lags), 20_000, "blocks")
            return np.concatenate([over_box(s, shape, lags[part]) for part in parts])
        sides, reach = shape._box(dim)[1], s._reduced(self.nodes).max()
        means, todo = mean_over(s, lags, *cubature(shape, 2, dim)), np.arange(len(lags))
        tolerance = 2e-5 * np.maximum(np.abs(means), np.abs(s._radial(np.array([reach]))))
        # The peak of γ, at a datum in or beside the block, can hide between few nodes.
        near = s._reduced(lags) < 1.5 * reach
        for order in (3, 6, 12):
            finer = mean_over(s, lags[todo], *cubature(shape, order, dim))
            unsettled = np.abs(finer - means[todo]) > tolerance[todo]
            unsettled |= near[todo] & (order < 12 or reach > 1)
            means[todo], todo = finer, todo[unsettled]
        if todo.size:
            means[todo] = brick_means(s, lags[todo], np.zeros(dim), sides)
        return means


class Discretized(Block):
    """A block replaced by the midpoints of its cells. A nugget still averages out."""

    def __init__(self, parts: Sequence[Model], nodes: Array) -> None:
        self.parts, self.nodes, self.weights = parts, nodes, np.full(len(nodes), 1 / len(nodes))
        self.within = np.array(
            [s.sill if isinstance(s, Nugget) else mean_gamma(s, Points(nodes)) for s in parts]
        )

    def _means(self, s: Structure, lags: Array) -> Array:
        return mean_over(s, lags, self.nodes, self.weights)


def support(
    parts: Sequence[Model], block: Shape | None, discretization: ArrayLike | None, dim: int
) -> Point:
    """The support that a user described."""
    if block is None:
        if discretization is not None:
            raise ValueError("`discretization` divides a block, so give `block` too.")
        return Point(parts, dim)
    if not isinstance(block, Shape) or block._space > dim:
        raise ValueError(
            f"`block` must be a shape that fits in the data's {dim}-D, such as "
            f"gt.Rectangle(20, 20) in the plane. It is {block!r:.60}."
        )
    shape = block.at(np.zeros(dim if isinstance(block, Brick) else block.dim))
    if discretization is None:
        return Block(parts, shape, dim)
    counts = per_axis("discretization", discretization, shape.dim)
    if (counts % 1).any() or counts.min() < 1 or counts.prod() > MOST_POINTS:
        raise ValueError(
            "`discretization` must be whole numbers of points along the block's sides, with at "
            f"most {MOST_POINTS:,} in all. Leave it out for the continuous block."
        )
    lower, upper = shape.bounds
    own = np.flatnonzero(upper > lower)
    cells = Grid(*((np.arange(n) + 0.5) / n for n in counts)).points
    nodes = lower[own] + cells * (upper - lower)[own]
    inside: Any = slice(None) if isinstance(shape, Brick) else shape.contains(nodes)
    if not len(nodes[inside]):
        raise ValueError("No point of the `discretization` falls in the block. Use more.")
    return Discretized(parts, nodes[inside] @ np.eye(dim)[own])
