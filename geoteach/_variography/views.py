"""Two other views of the pairs: the cloud, with every pair, and the map, by lag vector."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from math import prod

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._geometry.lags import length
from .._inputs.arguments import positive
from .._inputs.samples import samples
from .._numerics.limits import require_memory, require_time
from .._numerics.progress import chunks
from .._types import Array, Index
from .classes import usual_reach
from .cone import Cone, cone
from .pairs import Pairs, seconds_of_pass
from .places import MOST_SHIFT, places, stretch

MOST_PAIRS = 20_000_000
MOST_CELLS = 250_000
_FEWER_PAIRS = "Lower `max_lag`, or take a random sample of the data."


@dataclass(frozen=True, repr=False, eq=False)
class Cloud:
    """One entry for each pair."""

    lag: Array
    gamma: Array
    """Half the squared difference."""
    tail: Index
    """The row of one datum, counted from 0."""
    head: Index
    """The row of the other. With an azimuth, it is the one that lies ahead."""

    def __repr__(self) -> str:
        return f"<cloud of {len(self.lag):,} pairs>"


@dataclass(frozen=True, repr=False, eq=False)
class Map:
    """The variogram on a grid of lag vectors."""

    grid: Grid
    gamma: Array
    """NaN where there is no pair."""
    pairs: Index

    def __repr__(self) -> str:
        return f"<variogram map of {' × '.join(map(str, self.grid.shape))} lags>"


def variogram_cloud(
    coords: ArrayLike,
    values: ArrayLike,
    *,
    max_lag: float | None = None,
    azimuth: float | None = None,
    tolerance: float = 22.5,
    dip: float = 0,
    bandwidth: float | None = None,
) -> Cloud:
    """Every pair up to `max_lag`, with its `lag`, its `gamma`, and its `tail` and `head` rows.

    The options are those of `variogram`. The limit is 20 million pairs.

    Examples
    --------
    >>> cloud = variogram_cloud([0, 1, 3], [4, 2, 8], max_lag=2)
    >>> cloud.lag, cloud.gamma
    (array([1., 2.]), array([ 2., 18.]))
    """
    data = samples(coords, values=values)
    sites = places(data)
    x = sites.coords
    z = data.columns["values"]
    reach = usual_reach(x, max_lag)
    direction = cone(sites, reach, azimuth, dip, tolerance, bandwidth)
    finest = min(reach, direction.bandwidth) if direction else reach
    sites.doubt(finest, f"a `max_lag` or a band of {finest:.3g}")
    reach = reach * stretch(max_lag) + min(float(length(sites.slack)), MOST_SHIFT * reach)
    tail, head = _cloud_ends(x, reach, direction)
    lag = np.empty(len(tail))
    gamma = np.empty(len(tail))
    for part in chunks(len(tail), 1_000_000, "pairs"):
        lag[part] = np.linalg.norm(x[head[part]] - x[tail[part]], axis=1)
        gamma[part] = (z[head[part]] - z[tail[part]]) ** 2 / 2
    return Cloud(lag, gamma, data.rows[tail], data.rows[head])


def _cloud_ends(x: Array, reach: float, direction: Cone | None) -> tuple[Index, Index]:
    """The tails and heads of all the pairs, in the order of the rows."""
    n = len(x)
    if n * (n - 1) / 2 > MOST_PAIRS:
        few = x[np.random.default_rng(0).choice(n, min(n, 2000), replace=False)]
        among_few = sum(map(len, _codes(few, reach, direction)))
        # This is rough, so it refuses only a cloud that is far too large.
        if (expected := (among_few - 20) * (n / len(few)) ** 2) > 2 * MOST_PAIRS:
            raise _too_many(f"about {expected:.2g}")
    require_time(
        seconds_of_pass(x, reach, 2e-8), "Finding the pairs of this cloud", _FEWER_PAIRS
    )
    parts = []
    found = 0
    for part in _codes(x, reach, direction):
        parts.append(part)
        found += len(part)
        if found > MOST_PAIRS:
            raise _too_many("too many")
    require_memory(56 * found, f"A cloud of {found:,} pairs", _FEWER_PAIRS)
    codes = np.concatenate(parts)
    codes.sort()
    return np.divmod(codes, n)


def _codes(x: Array, reach: float, direction: Cone | None) -> Iterator[Index]:
    """Each pair as one number, n · tail + head, which is quicker to sort than two."""
    n = len(x)
    for block in Pairs(x, reach):
        forward = block.rows[:, None] < block.columns
        if direction:
            distance, along = direction.select(block)
            sense = direction.sense(along)
            forward = np.where(sense == 0, forward, sense > 0)
        else:
            distance = block.distance
        i, j = np.nonzero(distance <= reach)
        first = block.rows[i]
        second = block.columns[j]
        yield np.where(forward[i, j], n * first + second, n * second + first)


def _too_many(pairs: str) -> ValueError:
    return ValueError(
        f"The cloud would have {pairs} pairs: the limit is {MOST_PAIRS:,}. {_FEWER_PAIRS} "
        "Or use gt.variogram, which does not keep the pairs."
    )


def variogram_map(
    coords: ArrayLike,
    values: ArrayLike,
    *,
    cell: float | None = None,
    max_lag: float | None = None,
) -> Map:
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
        _FEWER_PAIRS,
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
    return Map(grid, gamma.reshape(shape), pairs.astype(np.intp).reshape(shape))
