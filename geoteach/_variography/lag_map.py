"""The variogram map: the variogram in cells of lag vectors."""

from __future__ import annotations

from dataclasses import dataclass
from math import prod

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._geometry.lags import length
from .._inputs.arguments import positive
from .._inputs.samples import samples
from .._numerics.limits import require_time
from .._types import Array, Index
from .classes import usual_reach
from .pairs import FEWER_PAIRS, Pairs, seconds_of_pass
from .places import MOST_SHIFT, places, stretch

MOST_CELLS = 250_000


@dataclass(frozen=True, repr=False, eq=False)
class VariogramMap:
    """The variogram on a grid of lag vectors."""

    grid: Grid
    gamma: Array
    """NaN where there is no pair."""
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
    """The variogram in cells of lag vectors, out to `max_lag` along each axis.

    The side of a `cell` is by default a seventh of `max_lag`. The result has the `grid` of
    lags, and `gamma` and `pairs` in its shape. It is symmetric about the zero lag.

    Examples
    --------
    >>> variogram_map([[0, 0], [1, 0], [0, 1]], [0, 2, 4], cell=1, max_lag=1).gamma
    array([[nan,  2.,  2.],
           [ 8., nan,  8.],
           [ 2.,  2., nan]])
    """
    data = samples(coords, values=values)
    sites = places(data)
    z = data.columns["values"]
    dim = data.coords.shape[1]
    reach = usual_reach(data.coords, max_lag)
    side = reach / 7 if cell is None else positive("cell", cell)
    last = max(round(min(reach / side, MOST_CELLS)), 1)
    shape = (2 * last + 1,) * dim
    if prod(shape) > MOST_CELLS:
        raise ValueError(
            f"A `cell` of {side:.3g} is so small that a map out to {reach:.3g} passes the "
            f"limit of {MOST_CELLS:,} cells. Widen it or lower `max_lag`, and check its unit."
        )
    sites.doubt(side, f"cells of {side:.3g}")
    # A lag on the edge between two cells goes to the one nearer to the zero lag.
    slack = np.minimum(sites.slack, MOST_SHIFT * side)
    wide = side * stretch(cell, max_lag)
    corner = float(length((last + 0.5) * wide + slack))
    require_time(
        seconds_of_pass(data.coords, corner, 2.5e-8),
        "Visiting the pairs of this map",
        FEWER_PAIRS,
    )
    x = sites.coords
    pairs, total = np.zeros((2, prod(shape)))
    for block in Pairs(x, corner):
        distance = block.distance
        inside = (distance > 0) & (distance < np.inf)
        k = np.zeros(distance.shape)
        for axis in range(dim):
            lags = np.subtract(*block.ends(x[:, axis]))
            steps = np.rint(np.maximum(np.abs(lags) - slack[axis], 0) / wide)
            inside &= steps <= last
            k = k * shape[axis] + np.copysign(steps, lags) + last
        cells = k[inside].astype(np.intp)
        pairs += np.bincount(cells, minlength=len(pairs))
        total += np.bincount(cells, np.subtract(*block.ends(z))[inside] ** 2 / 2, len(pairs))
    # Each pair has the lags h and −h, which in the middle cell are one.
    pairs, total = pairs + pairs[::-1], total + total[::-1]
    gamma = total / np.where(pairs > 0, pairs, np.nan)
    pairs[len(pairs) // 2] /= 2
    grid = Grid(*dim * [side * np.arange(-last, last + 1)])
    return VariogramMap(grid, gamma.reshape(shape), pairs.astype(np.intp).reshape(shape))
