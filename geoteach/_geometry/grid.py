"""Rectangular grids of points."""

from __future__ import annotations

from math import prod
from typing import TYPE_CHECKING, Self

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.arguments import frozen, increasing, per_axis, spacings
from .._inputs.rounding import DOUBLE, precision, rounding
from .._types import Array, Index

if TYPE_CHECKING:
    from .raster import Raster
    from .shapes import Shape

MOST_NODES = 50_000_000


class Grid:
    """The nodes of a grid, given by their coordinates along each of one to three axes.

    Values on a grid have the shape ``(len(x), len(y))``: the first index runs along x.

    Parameters
    ----------
    x, y, z
        The coordinates of the nodes along each axis, in rising order. They need not be evenly
        spaced. Give `x` alone for a line.

    Examples
    --------
    >>> grid = Grid([0, 1], [10, 20, 30])
    >>> grid.shape
    (2, 3)
    >>> grid.points[:2]
    array([[ 0., 10.],
           [ 0., 20.]])
    """

    _precision = DOUBLE  # of the coordinates, as they were given

    def __init__(
        self, x: ArrayLike, y: ArrayLike | None = None, z: ArrayLike | None = None
    ) -> None:
        if y is None and z is not None:
            raise ValueError("A grid with `z` needs `y` too.")
        named = zip("xyz", (x, y, z), strict=True)
        self._axes = tuple(frozen(increasing(name, x)) for name, x in named if x is not None)
        self._precision = precision(x, y, z)

    @classmethod
    def covering(cls, body: Shape | Raster, spacing: ArrayLike, origin: ArrayLike = 0) -> Self:
        """The regular grid that reaches past a body on all sides.

        Parameters
        ----------
        body
            A shape or a raster.
        spacing
            The step from node to node: one number, or one for each axis.
        origin
            A point through which the grid passes.

        Examples
        --------
        >>> from geoteach import Segment
        >>> Grid.covering(Segment(2), 1, origin=0.25).axes
        (array([-1.75, -0.75,  0.25,  1.25]),)
        """
        # A node that rounding has moved off the edge still counts as a hit, so go past it.
        margin = 2 * rounding(body.bounds, DOUBLE)
        lower = body.bounds[0] - margin
        upper = body.bounds[1] + margin
        steps = spacings(spacing, len(lower))
        start = per_axis("origin", origin, len(lower))
        first = np.ceil((lower - start) / steps) - 1
        last = np.floor((upper - start) / steps) + 1
        refuse_beyond_limit(prod((last - first + 1).tolist()))
        axes = zip(start, steps, first, last, strict=True)
        return cls(*(x + a * np.arange(i, j + 1) for x, a, i, j in axes))

    @property
    def axes(self) -> tuple[Array, ...]:
        """The coordinates along each axis."""
        return self._axes

    @property
    def shape(self) -> tuple[int, ...]:
        """The number of nodes along each axis."""
        return tuple(map(len, self._axes))

    @property
    def dim(self) -> int:
        """The number of axes."""
        return len(self._axes)

    @property
    def points(self) -> Array:
        """All the nodes, (m, dim), in the order that ``reshape(grid.shape)`` undoes."""
        refuse_beyond_limit(prod(self.shape))
        return np.stack(np.meshgrid(*self._axes, indexing="ij"), axis=-1).reshape(-1, self.dim)

    def _nodes(self, index: Index) -> Array:
        """``points[index]``, without making the rest."""
        steps = np.unravel_index(index, self.shape)
        return np.column_stack([axis[i] for axis, i in zip(self._axes, steps, strict=True)])

    @property
    def _steps(self) -> Array | None:
        """The spacing along each axis, if each has two or more evenly spaced nodes."""
        if not all(self._is_even(axis) for axis in self._axes):
            return None
        return np.array([np.diff(axis).mean() for axis in self._axes])

    def _is_even(self, axis: Array) -> bool:
        gaps = np.diff(axis)
        if not gaps.size:
            return False
        # Where rounding is as coarse as the gaps, it cannot excuse their differences.
        excused = min(4 * rounding(axis[:, None], self._precision)[0], gaps.min() / 10)
        return bool(np.ptp(gaps) <= max(1e-6 * gaps[0], excused))

    def __repr__(self) -> str:
        return f"<Grid of {' × '.join(map(str, self.shape))} nodes>"


def refuse_beyond_limit(nodes: float) -> None:
    """Stop before a grid fills the memory."""
    if nodes > MOST_NODES:
        raise ValueError(
            f"This grid has {nodes:.3g} nodes, and the limit is {MOST_NODES:,}. "
            "Use a wider spacing, and check that it is in the unit of the coordinates."
        )
