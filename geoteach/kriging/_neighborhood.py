"""Moving neighborhoods: which data take part in the estimate at each target."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, fields
from math import ceil, inf
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._geometry.lags import length
from .._inputs.alignment import column_names, doubt_columns
from .._inputs.arguments import count, finite, floats, number, per_axis, positive
from .._inputs.rounding import DOUBLE, precision, rounding
from .._inputs.samples import samples
from .._models.anisotropy import Ellipsoid
from .._types import Array, Index
from ._sectors import TIE, SectorTree, sector_of

MOST_NEIGHBORS = 1000


class _Candidates(NamedTuple):
    """The data among which some of the targets choose."""

    targets: Index
    rows: Index  # a line of data for each target, nearest first
    keep: Any  # whether each of those is chosen


@dataclass(frozen=True, repr=False)
class Neighborhood:
    """A rule that picks the data around a target: see chapter 19.

    Of two data at the same distance, the one further west is taken first, then the one further
    south, so the order of the rows never matters. A datum that only the rounding of the
    coordinates moves off a tie, off the radius or off a sector's boundary counts as on it.

    Parameters
    ----------
    count
        The most data to take in each sector, nearest first. None takes all within `radius`.
    radius
        How far to look, along the first axis of the ellipse.
    ratio
        The ellipse's second axis over its first. In space, two ratios. Nearness is measured in
        units of this ellipse.
    azimuth, dip, tilt
        The direction of its first axis, as for a model.
    sectors
        1; 2 for west and east; 4 for the map's quadrants; 8 for octants. A datum on a boundary
        counts as east, north or above.
    least
        With fewer data than this in all, a target is not estimated.

    Examples
    --------
    >>> Neighborhood(1, sectors=2).select([-5, 1, 2, 3], 0)
    array([1, 0])
    """

    count: int | None = None
    _: KW_ONLY
    radius: float = inf
    ratio: float | tuple[float, ...] = 1
    azimuth: float = 0
    dip: float = 0
    tilt: float = 0
    sectors: int = 1
    least: int = 1

    def __post_init__(self) -> None:
        if not isinstance(self.sectors, Integral) or self.sectors not in (1, 2, 4, 8):
            raise ValueError(f"`sectors` must be 1, 2, 4 or 8, not {self.sectors!r}.")
        most_in_all = MOST_NEIGHBORS
        if self.count is not None:
            per_sector = count("count", self.count, MOST_NEIGHBORS // self.sectors)
            most_in_all = self.sectors * per_sector
        count("least", self.least, most_in_all)
        radius = floats("radius", self.radius)
        if radius.ndim > 0 or radius != inf:
            positive("radius", self.radius)
        elif self.count is None:
            raise ValueError("A neighborhood needs a `count`, a `radius`, or both.")
        ratios = finite("ratio", self.ratio)
        if ratios.shape not in ((), (2,)) or ratios.min() <= 0:
            raise ValueError("`ratio` must be a number above zero, or in space two of them.")
        ratio = ratios.item() if ratios.ndim == 0 else tuple(ratios.tolist())
        object.__setattr__(self, "ratio", ratio)  # the way to set a field of a frozen class
        for name in ("azimuth", "dip", "tilt"):
            number(name, getattr(self, name))

    def select(self, coords: ArrayLike, target: ArrayLike) -> Index:
        """The rows of `coords` that it takes for one target, nearest first.

        Parameters
        ----------
        coords
            The places of the data: (n, d), or (n,) on a line.
        target
            The d coordinates of one point.
        """
        data = samples(coords, least=1)
        dim = data.coords.shape[1]
        point = per_axis("target", np.squeeze(finite("target", target)), dim)
        if dim > 1:
            doubt_columns(coords=column_names(coords), target=column_names(target))
        search = Search(self, data.coords, precision(coords, target))
        found = search(point[None])[:, 0]
        return np.asarray(data.rows[found[found >= 0]])

    def __repr__(self) -> str:
        words = [] if self.count is None else [str(self.count)]
        for field in fields(self):
            value = getattr(self, field.name)
            if field.kw_only and value != field.default:
                words.append(f"{field.name}={value}")
        return f"Neighborhood({', '.join(words)})"

    def _matrix(self, dim: int) -> Array:
        """The map under which its ellipse is a circle."""
        lengths = (1.0, *np.atleast_1d(self.ratio).tolist())
        if set(lengths) == {1}:
            return np.eye(dim)
        if len(lengths) != dim:
            raise ValueError(
                f"The neighborhood's `ratio` is for {len(lengths)}-D, and the data are in "
                f"{dim}-D."
            )
        if dim == 2 and (self.dip or self.tilt):
            raise ValueError("The neighborhood's `dip` and `tilt` are for data in space.")
        return Ellipsoid(lengths, self.azimuth, self.dip, self.tilt).matrix(dim)


Neighbors = int | Neighborhood | None


def read_neighborhood(neighbors: Neighbors) -> Neighborhood | None:
    """The rule that a user's `neighbors` stands for. None is the unique neighborhood."""
    if neighbors is None or isinstance(neighbors, Neighborhood):
        return neighbors
    return Neighborhood(count("neighbors", neighbors, MOST_NEIGHBORS))


class Search:
    """A neighborhood applied to one set of data, whose coordinates have this `precision`.

    Distances are "reduced": measured in the coordinates in which its ellipse is a circle.
    """

    def __init__(self, rule: Neighborhood, coords: Array, precision: float = DOUBLE) -> None:
        if coords.shape[1] == 1 and rule.sectors > 2:
            raise ValueError("A line has two sides: `sectors` must be 1 or 2.")
        self.rule = rule
        self.coords = coords
        self.matrix = rule._matrix(coords.shape[1])
        self.tree = scipy.spatial.KDTree(self._reduced(coords))
        west_first = np.lexsort(coords.T[::-1])
        # The tree marks a missing neighbor by the index n.
        self.rank = np.append(np.argsort(west_first), len(coords))
        stretch = length(self.matrix.T)
        # Along each axis, how far rounding may have moved a datum against a target. Where it is
        # as coarse as the data are close, all distances would tie, so they are taken as given.
        largest = np.abs(coords).max(axis=0, keepdims=True)
        most_slack = 0.005 * self._spacing(west_first) / stretch
        self.slack = np.minimum(2 * rounding(largest, precision), most_slack)
        self.reduced_slack = self.slack * stretch
        self.radius = float(rule.radius) * (1 + TIE) + float(self.reduced_slack.sum())
        self.sector_tree = None
        if rule.count is not None and rule.sectors > 1:
            self.sector_tree = SectorTree(
                self._both_coordinates(coords), rule.sectors, rule.count, self.slack
            )

    def __call__(self, targets: Array, skip: Index | None = None) -> Index:
        """A column of data rows for each target, padded with −1, less its row in `skip`."""
        search = self._by_sector if self.sector_tree else self._nearest
        found = np.full((1, len(targets)), -1)
        for batch, index, keep in search(targets, skip):
            kept_so_far = np.cumsum(keep, axis=1)
            has_enough = kept_so_far[:, -1:] >= self.rule.least
            keep &= has_enough
            lacking = kept_so_far.max(initial=0, where=keep) - len(found)
            if lacking > 0:  # lengthen the columns
                found = np.pad(found, [(0, lacking), (0, 0)], constant_values=-1)
            line = kept_so_far[keep] - 1
            column = np.repeat(batch, keep.sum(axis=1))
            found[line, column] = index[keep]
        return found

    def _nearest(self, targets: Array, skip: Index | None) -> Iterator[_Candidates]:
        """Ask the tree for k data, and for more wherever they could change the choice."""
        n = len(self.coords)
        todo = np.arange(len(targets))
        expected = 16 if self.rule.count is None else self.rule.count
        k = expected + 2  # the spare ones show whether a tie runs on
        while todo.size:
            k = min(k, n)
            unsure = []
            batches = ceil(len(todo) * k / max(k, 1_000_000))  # of a million pairs each
            for batch in np.array_split(todo, batches):
                left_out = None if skip is None else skip[batch]
                index, keep, sure = self._k_nearest(k, targets[batch], left_out)
                if k > MOST_NEIGHBORS and keep.sum(axis=1).max() > MOST_NEIGHBORS:
                    raise ValueError(
                        f"The `radius` takes in over {MOST_NEIGHBORS:,} data. Shorten it, add "
                        "a `count`, or use all the data with neighbors=None."
                    )
                yield _Candidates(batch, index, keep & sure[:, None])
                unsure.append(batch[~sure])
            todo = np.concatenate(unsure)
            k *= 4

    def _k_nearest(self, k: int, targets: Array, skip: Index | None) -> tuple[Index, Any, Any]:
        """The k nearest; which to keep; and whether looking further would change nothing."""
        n = len(self.coords)
        distance, index = self.tree.query(
            self._reduced(targets), np.arange(1, k + 1), distance_upper_bound=self.radius
        )
        ring = self._break_ties(distance, index)
        inside = index < n
        exhausted = ~inside[:, -1] | (k == n)
        if skip is not None:
            inside &= index != skip[:, None]
        if self.rule.count is None:
            return index, inside, exhausted
        keep = inside & (np.cumsum(inside, axis=1) <= self.rule.count)
        full = keep.sum(axis=1) == self.rule.count
        # A datum that ties with the last of the k may also tie with some that were not seen.
        tie_runs_on = (keep & (ring == ring[:, -1:])).any(axis=1)
        return index, keep, exhausted | (full & ~tie_runs_on)

    def _by_sector(self, targets: Array, skip: Index | None) -> Iterator[_Candidates]:
        """Keep the first `count` of each sector, among the candidates that the tree offers."""
        assert self.sector_tree and self.rule.count
        for target, row, gap, _ in self.sector_tree.candidates(
            self._both_coordinates(targets), skip, self.radius, self.reduced_slack.sum()
        ):
            inside = gap < self.radius
            if not inside.any():
                continue
            batch, distance, index = self._lines_of_targets(
                target[inside], row[inside], gap[inside]
            )
            self._break_ties(distance, index)
            offsets = self.coords.T.take(index, axis=1, mode="clip") - targets.T[:, batch, None]
            sector = sector_of(offsets, self.rule.sectors, self.slack)
            keep = np.zeros(index.shape, dtype=bool)
            for s in range(self.rule.sectors):
                member = sector == s
                keep |= member & (np.cumsum(member, axis=1) <= self.rule.count)
            yield _Candidates(batch, index, keep & (index < len(self.coords)))

    def _lines_of_targets(
        self, target: Index, row: Index, gap: Array
    ) -> tuple[Index, Array, Index]:
        """Pairs laid out as by the KD-tree: a line for each target, nearest first."""
        order = np.argsort(target, kind="stable")
        batch, sizes = np.unique(target, return_counts=True)
        filled = np.arange(sizes.max()) < sizes[:, None]
        distance = np.full(filled.shape, inf)
        distance[filled] = gap[order]
        index = np.full(filled.shape, len(self.coords))
        index[filled] = row[order]
        order = np.argsort(distance, axis=1)
        return batch, np.sort(distance, axis=1), np.take_along_axis(index, order, axis=1)

    def _break_ties(self, distance: Array, index: Index) -> Index:
        """Number the rings of equal distance, and sort the `index` of each, west first."""
        n = len(self.coords)
        least = distance[:, 1:] * (1 - TIE)
        tied = distance[:, :-1] >= least - 2 * self.reduced_slack.sum()
        tied &= index[:, 1:] < n
        ring = np.zeros(index.shape, dtype=np.intp)
        line, i = np.nonzero(tied)
        # A coordinate that two data share, as those of one hole do, is rounded alike in both.
        differ = self.coords[index[line, i]] != self.coords[index[line, i + 1]]
        tied[line, i] = distance[line, i] >= least[line, i] - 2 * (differ @ self.reduced_slack)
        np.cumsum(~tied, axis=1, out=ring[:, 1:])
        some = np.flatnonzero(tied.any(axis=1))
        if some.size:
            by_ring_then_rank = ring[some] * (n + 1) + self.rank[index[some]]
            order = np.argsort(by_ring_then_rank, axis=1)
            index[some] = np.take_along_axis(index[some], order, axis=1)
        return ring

    def _spacing(self, order: Index) -> float:
        """The usual reduced distance from a datum to the next."""
        some = self.tree.data[order[:: len(order) // 50 + 1]]  # up to 50 data
        gaps, _ = self.tree.query(some, k=[2])  # the nearest to each is itself
        return float(np.median(gaps[gaps > 0])) if gaps.any() else inf

    def _reduced(self, places: Array) -> Array:
        return np.asarray((places - self.coords[0]) @ self.matrix.T)

    def _both_coordinates(self, places: Array) -> Array:
        """Those of the map, then the reduced ones, as `_sectors.py` takes them."""
        return np.vstack([places.T, self._reduced(places).T])
