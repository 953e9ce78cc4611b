"""The variogram cloud: every pair, before any mean is taken."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.lags import length
from .._inputs.samples import samples
from .._numerics.limits import require_memory, require_time
from .._numerics.progress import chunks
from .._types import Array, Index
from .classes import usual_reach
from .cone import Cone, cone
from .pairs import FEWER_PAIRS, Pairs, seconds_of_pass
from .places import MOST_SHIFT, places, stretch

MOST_PAIRS = 20_000_000


@dataclass(frozen=True, repr=False, eq=False)
class VariogramCloud:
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


def variogram_cloud(
    coords: ArrayLike,
    values: ArrayLike,
    *,
    max_lag: float | None = None,
    azimuth: float | None = None,
    tolerance: float = 22.5,
    dip: float = 0,
    bandwidth: float | None = None,
) -> VariogramCloud:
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
    return VariogramCloud(lag, gamma, data.rows[tail], data.rows[head])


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
        seconds_of_pass(x, reach, 2e-8), "Finding the pairs of this cloud", FEWER_PAIRS
    )
    parts = []
    found = 0
    for part in _codes(x, reach, direction):
        parts.append(part)
        found += len(part)
        if found > MOST_PAIRS:
            raise _too_many("too many")
    require_memory(56 * found, f"A cloud of {found:,} pairs", FEWER_PAIRS)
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
        f"The cloud would have {pairs} pairs: the limit is {MOST_PAIRS:,}. {FEWER_PAIRS} "
        "Or use gt.variogram, which does not keep the pairs."
    )
