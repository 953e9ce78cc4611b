"""The variogram cloud: every pair, before any mean is taken."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.samples import samples
from .._numerics.limits import require_memory, require_time
from .._numerics.progress import chunks
from .._types import Array, Index
from .classes import usual_reach
from .cone import Cone, checked_cone
from .pairs import FEWER_PAIRS, Pairs, seconds_of_pass
from .rounded import rounded_coords, stretch

MOST_PAIRS = 20_000_000


@dataclass(frozen=True, repr=False, eq=False)
class VariogramCloud:
    """The pairs of data, one entry for each, as `variogram_cloud` finds them.

    Attributes
    ----------
    lag
        The distance between the two data.
    gamma
        Half their squared difference.
    tail
        The row of one datum, counted from 0.
    head
        The row of the other. With an azimuth, it is the one that lies ahead.

    Examples
    --------
    >>> cloud = variogram_cloud([0, 1, 3], [4, 2, 8], max_lag=2)
    >>> cloud, cloud.tail, cloud.head
    (<cloud of 2 pairs>, array([0, 1]), array([1, 2]))
    """

    lag: Array
    gamma: Array
    tail: Index
    head: Index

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
    """Half the squared difference of every pair of data, with its distance (chapter 14).

    Parameters
    ----------
    coords, values
        The data, as for `variogram`.
    max_lag
        The longest distance to keep. By default, a third of the data's diagonal.
    azimuth, tolerance, dip, bandwidth
        Keep only the pairs along one direction, as for `variogram`.

    Returns
    -------
    VariogramCloud
        Each pair's `lag` and `gamma`, and its `tail` and `head` rows. The limit is 20 million
        pairs.

    Examples
    --------
    >>> cloud = variogram_cloud([0, 1, 3], [4, 2, 8], max_lag=2)
    >>> cloud.lag, cloud.gamma
    (array([1., 2.]), array([ 2., 18.]))
    """
    data = samples(coords, values=values)
    rounded = rounded_coords(data)
    x = rounded.coords
    z = data.columns["values"]
    reach = usual_reach(x, max_lag)
    cone = checked_cone(rounded, reach, azimuth, dip, tolerance, bandwidth)
    finest = reach if cone is None else min(reach, cone.bandwidth)
    rounded.doubt(finest, f"a `max_lag` or a band of {finest:.3g}")
    reach = reach * stretch(max_lag) + rounded.shift(reach)

    tail, head = _tails_and_heads(x, reach, cone)
    lag = np.empty(len(tail))
    gamma = np.empty(len(tail))
    for part in chunks(len(tail), 1_000_000, "pairs"):
        lag[part] = np.linalg.norm(x[head[part]] - x[tail[part]], axis=1)
        gamma[part] = (z[head[part]] - z[tail[part]]) ** 2 / 2
    return VariogramCloud(lag=lag, gamma=gamma, tail=data.rows[tail], head=data.rows[head])


def _tails_and_heads(x: Array, reach: float, cone: Cone | None) -> tuple[Index, Index]:
    """The tails and heads of all the pairs, in the order of the rows."""
    n = len(x)
    _require_feasible(x, reach, cone)
    parts = []
    found = 0
    for part in _codes(x, reach, cone):
        parts.append(part)
        found += len(part)
        if found > MOST_PAIRS:
            raise _too_many("too many")
    require_memory(56 * found, f"A cloud of {found:,} pairs", FEWER_PAIRS)
    codes = np.concatenate(parts)
    codes.sort()
    return np.divmod(codes, n)


def _codes(x: Array, reach: float, cone: Cone | None) -> Iterator[Index]:
    """Each pair as one number, n · tail + head, which is quicker to sort than two."""
    n = len(x)
    for block in Pairs(x, reach):
        # The head is the later row, unless a direction says which end lies ahead.
        forward = block.rows[:, None] < block.columns
        if cone is None:
            distance = block.distance
        else:
            distance, along = cone.select(block)
            sense = cone.sense(along)
            forward = np.where(sense == 0, forward, sense > 0)
        i, j = np.nonzero(distance <= reach)
        first = block.rows[i]
        second = block.columns[j]
        yield np.where(forward[i, j], n * first + second, n * second + first)


def _require_feasible(x: Array, reach: float, cone: Cone | None) -> None:
    """Refuse a cloud that is far too large, judging roughly by a sample of the data."""
    n = len(x)
    if n * (n - 1) / 2 > MOST_PAIRS:
        few = x[np.random.default_rng(0).choice(n, min(n, 2000), replace=False)]
        among_few = sum(len(part) for part in _codes(few, reach, cone))
        by_chance = 20  # so many pairs in the sample prove nothing
        expected = (among_few - by_chance) * (n / len(few)) ** 2
        if expected > 2 * MOST_PAIRS:
            raise _too_many(f"about {expected:.2g}")
    seconds = seconds_of_pass(x, reach, per_pair=2e-8)
    require_time(seconds, "Finding the pairs of this cloud", FEWER_PAIRS)


def _too_many(pairs: str) -> ValueError:
    return ValueError(
        f"The cloud would have {pairs} pairs: the limit is {MOST_PAIRS:,}. {FEWER_PAIRS} "
        "Or use gt.variogram, which does not keep the pairs."
    )
