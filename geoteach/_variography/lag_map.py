"""The variogram map: the variogram in cells of lag vectors."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._geometry.grid import Grid
from .._geometry.lags import length
from .._inputs.arguments import positive
from .._inputs.samples import samples
from .._numerics.limits import require_time
from .._types import Array, Index
from .classes import usual_reach
from .pairs import FEWER_PAIRS, Block, Pairs, seconds_of_pass
from .rounded import MOST_SHIFT, rounded_coords, stretch

MOST_CELLS = 250_000


@dataclass(frozen=True, repr=False, eq=False)
class VariogramMap:
    """The variogram on a grid of lag vectors, as `variogram_map` makes it.

    Attributes
    ----------
    grid
        The lag at the center of each cell.
    gamma
        Half the mean squared difference, in the grid's shape. NaN where there is no pair.
    pairs
        The number of pairs, in the same shape.

    Examples
    --------
    >>> lags = variogram_map([[0, 0], [1, 0], [0, 1]], [0, 2, 4], cell=1, max_lag=1)
    >>> lags, lags.grid.axes[0]
    (<variogram map of 3 × 3 lags>, array([-1.,  0.,  1.]))
    """

    grid: Grid
    gamma: Array
    pairs: Index

    def __repr__(self) -> str:
        return f"<variogram map of {' × '.join(map(str, self.grid.shape))} lags>"


def variogram_map(
    coords: ArrayLike,
    values: ArrayLike,
    *,
    cell: float | None = None,
    max_lag: float | None = None,
) -> VariogramMap:
    """The variogram in cells of lag vectors, which shows all directions at once (chapter 14).

    Parameters
    ----------
    coords, values
        The data, as for `variogram`.
    cell
        The side of a cell. By default, a seventh of `max_lag`.
    max_lag
        How far the map goes along each axis. By default, a third of the data's diagonal.

    Returns
    -------
    VariogramMap
        With the `grid` of lags, and `gamma` and `pairs` in its shape. It is symmetric about
        the zero lag.

    Examples
    --------
    >>> variogram_map([[0, 0], [1, 0], [0, 1]], [0, 2, 4], cell=1, max_lag=1).gamma
    array([[nan,  2.,  2.],
           [ 8., nan,  8.],
           [ 2.,  2., nan]])
    """
    data = samples(coords, values=values)
    rounded = rounded_coords(data)
    dim = data.coords.shape[1]
    reach = usual_reach(data.coords, max_lag)
    side = reach / 7 if cell is None else positive("cell", cell)
    last = _cells_each_way(reach, side, dim)
    rounded.doubt(side, f"cells of {side:.3g}")
    cells = _Cells(
        last=last,
        side=side * stretch(cell, max_lag),
        slack=np.minimum(rounded.slack, MOST_SHIFT * side),
    )
    seconds = seconds_of_pass(data.coords, cells.reach, per_pair=2.5e-8)
    require_time(seconds, "Visiting the pairs of this map", FEWER_PAIRS)

    size = cells.per_axis**dim
    pairs = np.zeros(size)
    total = np.zeros(size)
    for block in Pairs(rounded.coords, cells.reach):
        inside, k = cells.of(block)
        tail, head = block.ends(data.columns["values"])
        pairs += np.bincount(k, minlength=size)
        total += np.bincount(k, (tail - head)[inside] ** 2 / 2, minlength=size)

    # Each pair has the two lags h and −h, and the cells in reverse are those of −h.
    pairs = pairs + pairs[::-1]
    total = total + total[::-1]
    gamma = total / np.where(pairs > 0, pairs, np.nan)
    pairs[size // 2] /= 2  # the middle cell holds both

    centers = side * np.arange(-last, last + 1)
    grid = Grid(*[centers for _ in range(dim)])
    return VariogramMap(
        grid=grid,
        gamma=gamma.reshape(grid.shape),
        pairs=pairs.astype(np.intp).reshape(grid.shape),
    )


def _cells_each_way(reach: float, side: float, dim: int) -> int:
    """How many cells lie on each side of the middle one."""
    last = round(min(reach / side, MOST_CELLS))  # the ratio may have overflowed
    last = max(last, 1)
    if (2 * last + 1) ** dim > MOST_CELLS:
        raise ValueError(
            f"A `cell` of {side:.3g} is so small that a map out to {reach:.3g} passes the "
            f"limit of {MOST_CELLS:,} cells. Widen it or lower `max_lag`, and check its unit."
        )
    return last


@dataclass(frozen=True)
class _Cells:
    """The cells of a map, from −`last` to `last` along each axis.

    A lag within `slack` of the edge between two cells goes to the one nearer to the zero lag.
    """

    last: int
    side: float
    slack: Array  # along each axis

    @property
    def per_axis(self) -> int:
        return 2 * self.last + 1

    @property
    def reach(self) -> float:
        """The distance to a far corner of the map."""
        return float(length((self.last + 0.5) * self.side + self.slack))

    def of(self, block: Block) -> tuple[NDArray[np.bool_], Index]:
        """Which of the pairs fall on the map, and for those their cell in the flattened map."""
        distance = block.distance
        inside = (distance > 0) & (distance < np.inf)
        k = np.zeros(distance.shape)
        for coordinate, slack in zip(block.coords.T, self.slack, strict=True):
            tail, head = block.ends(coordinate)
            lags = tail - head
            steps = np.rint(np.maximum(np.abs(lags) - slack, 0) / self.side)
            inside &= steps <= self.last
            k = k * self.per_axis + np.copysign(steps, lags) + self.last
        return inside, k[inside].astype(np.intp)
