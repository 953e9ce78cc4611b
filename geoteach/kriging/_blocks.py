"""A block as the support of a target: the shape itself, or a few points that stand for it."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._geometry.polygon import Polygon
from .._geometry.shapes import Brick, Shape, checked_shape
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
from ._support import Support

MOST_POINTS = 10_000
_MANY_CORNERS = 100


class Block(Support):
    """A shape centered on the target. Its means are good to about 1e-4 of the variogram."""

    def __init__(self, structures: Sequence[Model], shape: Shape, dim: int) -> None:
        self.structures = structures
        self.shape = shape
        if _is_intricate(shape):
            self.nodes, self.weights = compact_rule(shape, dim)
        else:
            self.nodes, self.weights = cubature(shape, 6, dim)
        self.gammas_per_datum = self._cost()
        if _is_ragged(shape):
            # Its edges have too many close pairs, and the mean toward a point evens them out.
            self.mean_gamma_within = np.array(self.mean_gamma_to(self.nodes.T)) @ self.weights
        else:
            self.mean_gamma_within = np.array([mean_gamma(s, shape) for s in structures])

    def mean_gamma_to(self, lags: Array) -> list[Array]:
        shape = lags.shape[1:]
        rows = lags.reshape(len(lags), -1).T  # one for each lag
        tables = []
        for s in self.structures:
            if isinstance(s, Nugget):  # its γ is the sill at all but one point of the block
                tables.append(np.full(shape, s.sill))
            else:
                tables.append(self._means(s.structures[0], rows).reshape(shape))
        return tables

    def _means(self, s: Structure, lags: Array) -> Array:
        """γ̄(xᵢ, V) for each of the lags (n, d), by the route that suits the shape."""
        shape = self.shape
        dim = lags.shape[1]
        if isinstance(shape, Brick) and shape.dim == 3:
            batches = chunks(len(lags), 20_000, "blocks")
            return np.concatenate([over_box(s, shape, lags[batch]) for batch in batches])
        if isinstance(shape, Curved) and (dim == 2 or _is_intricate(shape)):
            return self._exact_means(s, lags)
        return self._means_by_gauss(s, lags)

    def _means_by_gauss(self, s: Structure, lags: Array) -> Array:
        """Gauss's rule where two orders of it agree, and exact integration for the rest."""
        shape = self.shape
        dim = lags.shape[1]
        reach = s._reduced(self.nodes).max()  # from the block's center, in ranges
        means = mean_over(s, lags, *cubature(shape, 2, dim))
        todo = np.arange(len(lags))
        tolerance = 2e-5 * np.maximum(np.abs(means), np.abs(s._radial(np.array([reach]))))
        # The peak of γ, at a datum in or beside the block, can hide between few nodes.
        near = s._reduced(lags) < 1.5 * reach
        for order in (3, 6, 12):
            finer = mean_over(s, lags[todo], *cubature(shape, order, dim))
            unsettled = np.abs(finer - means[todo]) > tolerance[todo]
            if order < 12 or reach > 1:  # trust only the finest rule, and only in a small block
                unsettled |= near[todo]
            means[todo] = finer
            todo = todo[unsettled]
        if dim == shape.dim == 2 and self._spans_many_ranges(s):
            means[todo] = by_edges(s, lags[todo], np.ptp(shape.bounds, axis=0), tolerance[todo])
        elif todo.size:
            means[todo] = self._exact_means(s, lags[todo])
        return means

    def _cost(self) -> int:
        """About how many values of γ one mean takes. The exact integrals take thousands."""
        cost = len(self.nodes)
        if isinstance(self.shape, Curved):
            cost = 2000
        if isinstance(self.shape, Polygon):
            cost = max(cost, 4 * self.shape._corners)
        simple = [s for model in self.structures for s in model.structures]
        if any(self._spans_many_ranges(s) for s in simple if not isinstance(s, Nugget)):
            cost = max(cost, 3000)
        return cost

    def _spans_many_ranges(self, s: Structure) -> bool:
        return bool(s._reach < np.inf and s._reduced(self.nodes).max() > 10)

    def _exact_means(self, s: Structure, lags: Array) -> Array:
        point = np.zeros(lags.shape[1])
        if isinstance(self.shape, Curved):
            return figure_means(s, self.shape, lags, point)
        assert isinstance(self.shape, Brick)
        _, sides = self.shape._box(len(point))
        return brick_means(s, lags, point, sides)


class Discretized(Block):
    """A block replaced by the midpoints of its cells. A nugget still averages out.

    The cells of a grid that are `inside` it have their midpoints at `nodes`. The rows of
    `steps` lead from one cell to the next, along each axis of that grid.
    """

    def __init__(
        self, structures: Sequence[Model], nodes: Array, inside: Any, steps: Array
    ) -> None:
        self.structures = structures
        self.nodes = nodes
        self.weights = np.full(len(nodes), 1 / len(nodes))
        self.gammas_per_datum = len(nodes)
        shifts, shares = _shifts_between_cells(inside)
        self.mean_gamma_within = np.array(
            [
                s.sill if isinstance(s, Nugget) else shares @ s._gamma(shifts @ steps)
                for s in structures
            ]
        )

    def _means(self, s: Structure, lags: Array) -> Array:
        return mean_over(s, lags, self.nodes, self.weights)


def read_block(
    structures: Sequence[Model], block: Shape, discretization: ArrayLike | None, dim: int
) -> Block:
    """The block that a user described."""
    if not isinstance(block, Shape) or block._space > dim:
        raise ValueError(
            f"`block` must be a shape that fits in the data's {dim}-D, such as "
            f"gt.Rectangle(20, 20) in the plane. It is {block!r:.60}."
        )
    checked_shape("block", block)
    origin = np.zeros(dim if isinstance(block, Brick) else block.dim)
    shape = block.at(origin)
    if discretization is None:
        return Block(structures, shape, dim)
    return _discretize(structures, shape, discretization, dim)


def _discretize(
    structures: Sequence[Model], shape: Shape, discretization: ArrayLike, dim: int
) -> Discretized:
    """Lay a grid of cells over the shape's bounds, and keep those whose midpoints are in it."""
    counts = per_axis("discretization", discretization, shape.dim)
    if (counts % 1).any() or counts.min() < 1 or prod(counts.tolist()) > MOST_POINTS:
        raise ValueError(
            "`discretization` must be whole numbers of points along the block's sides, with at "
            f"most {MOST_POINTS:,} in all. Leave it out for the continuous block."
        )
    lower, upper = shape.bounds
    long_axes = np.flatnonzero(upper > lower)  # a rectangle in space has only two
    sides = (upper - lower)[long_axes]
    midpoints = Grid(*((np.arange(n) + 0.5) / n for n in counts)).points  # from 0 to 1
    nodes = lower[long_axes] + midpoints * sides
    inside = np.full(len(nodes), True) if isinstance(shape, Brick) else shape.contains(nodes)
    if not inside.any():
        raise ValueError("No point of the `discretization` falls in the block. Use more.")
    axes = np.eye(dim)[long_axes]
    return Discretized(
        structures,
        nodes=nodes[inside] @ axes,
        inside=inside.reshape(counts.astype(int)),
        steps=(sides / counts)[:, None] * axes,
    )


def _shifts_between_cells(inside: Any) -> tuple[Array, Array]:
    """The shifts from one marked cell to another, and the share of the pairs that has each.

    This is the Cauchy algorithm: n cells have n² pairs, but only a few times n shifts.
    """
    shape = 2 * np.array(inside.shape) - 1
    spectrum = np.fft.fftn(inside, shape.tolist(), range(inside.ndim))
    covariogram = np.fft.ifftn(np.abs(spectrum) ** 2).real
    pairs = np.fft.fftshift(covariogram.round())  # at each shift, with zero in the middle
    shifts = np.argwhere(pairs) - shape // 2
    shares = pairs[pairs != 0] / pairs.sum()
    return shifts, shares


def _is_intricate(shape: Shape) -> TypeGuard[Polygon]:
    return isinstance(shape, Polygon) and shape._corners >= _MANY_CORNERS


def _is_ragged(shape: Shape) -> bool:
    """Whether its outline is long enough to cross it a hundred times."""
    if not _is_intricate(shape):
        return False
    return bool(shape._polygon.length > 100 * np.linalg.norm(np.ptp(shape.bounds, axis=0)))
