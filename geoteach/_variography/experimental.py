"""The experimental variogram."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.arguments import finite, frozen, warn
from .._inputs.samples import samples
from .._numerics.cores import side_by_side
from .._numerics.limits import require_memory, require_time
from .._numerics.progress import chunks
from .._types import Array, Index
from .classes import Classes
from .cone import Cone, cone
from .estimators import CROSS, ESTIMATORS, Estimator, prepared
from .pairs import Block, Pairs, seconds_of_pass
from .places import places

_MANY_CLASSES = 200_000  # more than a block has pairs
_MOST_SHOWN = 1000


@dataclass(frozen=True, repr=False, eq=False)
class Variogram:
    """An experimental variogram, with one entry for each class that holds a pair."""

    lag: Array
    """The mean distance of the pairs."""
    gamma: Array
    pairs: Index
    """The number of pairs, each counted once."""
    estimator: str
    _cone: Cone | None
    _classes: Classes
    _kept: Index
    _coords: Array
    _weights: Array | None

    @property
    def azimuth(self) -> float | None:
        """Its direction, or None if it takes them all."""
        return self._cone.azimuth if self._cone else None

    @property
    def _direction(self) -> str:
        if self._cone is None:
            return "all directions"
        dip = f", dip {self._cone.dip:g}°" if self._cone.dip else ""
        return f"azimuth {self._cone.azimuth:g}°{dip}"

    def _lags(self) -> Array:
        """The lag vectors at which a model is to be compared with it."""
        dim = self._coords.shape[1]
        return np.outer(self.lag, self._cone.axis(dim) if self._cone else np.eye(dim)[0])

    def __repr__(self) -> str:
        title = f"{self.estimator}, {self._direction}"
        if len(self.lag) > _MOST_SHOWN:
            return f"<variogram of {len(self.lag):,} classes: {title}>"
        rows = zip(self.lag, self.gamma, self.pairs, strict=True)
        lines = [f"{lag:10.4g} {gamma:10.4g} {pairs:8}" for lag, gamma, pairs in rows]
        return "\n".join([title, f"{'lag':>10} {'gamma':>10} {'pairs':>8}", *lines])


def variogram(
    coords: ArrayLike,
    values: ArrayLike,
    bins: int | ArrayLike = 15,
    azimuth: float | Sequence[float] | None = None,
    tolerance: float = 22.5,
    *,
    max_lag: float | None = None,
    dip: float = 0,
    bandwidth: float | None = None,
    weights: ArrayLike | None = None,
    estimator: str = "matheron",
    cross: ArrayLike | None = None,
) -> Any:
    """Half the mean squared difference of the values, for each class of distance.

    Parameters
    ----------
    bins
        The edges of the classes, which are (lower, upper]. Or their number, from 0 to
        `max_lag`, which by default is a third of the data's diagonal. A pair that only
        rounding sets off an edge is on that edge.
    azimuth, dip
        Keep the pairs along this direction: degrees clockwise from north, and below the
        horizontal. A list of azimuths gives a list of variograms.
    tolerance, bandwidth
        How far a pair may stray from that direction, as an angle and as a distance to each
        side.
    weights
        One for each datum, as from `decluster`. A pair gets the product of its two.
    estimator
        "matheron"; "cressie-hawkins", which resists outliers; "madogram", half the mean
        absolute difference; "general relative", "pairwise relative" or "logarithmic". Or one
        that is turned over to look like a variogram: "covariance", "non-ergodic covariance" and
        "non-centered covariance" as C(0) − C(h); "correlogram" and "non-ergodic correlogram" as
        1 − ρ(h).
    cross
        A second variable at the same places, for half the mean product of the two differences.

    Returns
    -------
    An object with the arrays `lag`, `gamma` and `pairs`. Empty classes are left out.

    Examples
    --------
    >>> variogram(range(11), [5, 3, 6, 4, 2, 1, 1, 2, 4, 3, 2], bins=[0, 1, 2])
    matheron, all directions
           lag      gamma    pairs
             1       1.45       10
             2      2.389        9
    """
    if not isinstance(estimator, str) or estimator not in ESTIMATORS:
        raise ValueError(f"`estimator` must be one of {list(ESTIMATORS)}, not {estimator!r}.")
    if cross is not None and estimator != "matheron":
        raise ValueError("`cross` works with the default estimator only.")
    data = samples(coords, values=values, weights=weights, cross=cross)
    z, w = data.columns["values"], data.columns.get("weights")
    if np.ptp(z) == 0:
        warn("All the `values` are the same, so the variogram has nothing to show.")
    name, rule = (estimator, ESTIMATORS[estimator]) if cross is None else ("cross", CROSS)
    z = prepared(
        name, rule, z if cross is None else np.column_stack([z, data.columns["cross"]]), w
    )
    square = float(np.average(z**2, axis=0, weights=w).mean())
    sites = places(data)
    classes = Classes(bins, max_lag, sites)
    azimuths = _azimuths(azimuth)
    _require_room(len(azimuths), classes, len(z), rule)
    _require_time(data.coords, classes, azimuths, rule, weighted=w is not None)
    cones = [cone(sites, classes.narrowest, a, dip, tolerance, bandwidth) for a in azimuths]
    finest = min([classes.narrowest, *(c.bandwidth for c in cones if c)])
    sites.doubt(finest, f"classes or bands as narrow as {finest:.3g}")
    near = Pairs(sites.coords, classes.reach)

    def along(direction: Cone | None) -> Variogram:
        pairs, total, distance, *sums = _sums(near, z, w, classes, direction, rule)
        kept = np.flatnonzero(total > 0)
        means = np.array([x[kept] for x in sums]) / total[kept]
        gamma = rule.finish(means, pairs[kept], square)
        kept, gamma = kept[~np.isnan(gamma)], gamma[~np.isnan(gamma)]
        if not kept.size:
            raise ValueError(
                f"No class up to the distance {classes.reach:.4g} has enough pairs. Widen "
                "`bins`, `max_lag` or `tolerance`, and check their unit against the "
                "coordinates'."
            )
        lag = distance[kept] / total[kept]
        arrays = frozen(lag), frozen(gamma), frozen(pairs[kept].astype(np.intp))
        return Variogram(*arrays, name, direction, classes, kept, sites.coords, w)

    found = [along(cones[part.start]) for part in chunks(len(cones), 1, "directions")]
    return found if np.ndim(azimuth) else found[0]  # type: ignore[arg-type]


def _azimuths(azimuth: Any) -> list[float | None]:
    """A flat list, in which None stands for all directions."""
    if azimuth is None:
        return [None]
    if isinstance(azimuth, list | tuple) and any(a is None for a in azimuth):
        return list(azimuth)
    return list(finite("azimuth", azimuth).ravel().tolist())


def _sums(
    near: Pairs,
    z: Array,
    w: Array | None,
    classes: Classes,
    direction: Cone | None,
    rule: Estimator,
) -> Array:
    """For each class: its pairs, their weight, and the weighted sums of distances and terms."""
    shares = None if w is None else w / w.max()

    def of(block: Block) -> tuple[Index | slice, Array]:
        distance, terms = _terms(block, z, direction, rule)
        k = classes.of(distance).ravel()
        present: Index | slice = slice(None)
        size = len(classes) + 2
        if size > _MANY_CLASSES:
            present, k = np.unique(k, return_inverse=True)
            size = len(present)
        counted = weighed = np.bincount(k, minlength=size).astype(float)
        if shares is not None:
            share = np.multiply(*block.ends(shares))
            weighed = np.bincount(k, share.ravel(), size)
            distance = np.minimum(distance, 2 * classes.reach) * share
            terms = [t * share for t in terms]
        sums = [np.bincount(k, x.ravel(), size) for x in (distance, *terms)]
        return present, np.array([counted, weighed, *sums])

    totals = np.zeros((3 + len(rule.terms(z[:1], z[:1])), len(classes) + 2))
    for present, sums in side_by_side(of, near):
        totals[:, present] += sums
    return totals[:, 1:-1]


def _terms(
    block: Block, z: Array, direction: Cone | None, rule: Estimator
) -> tuple[Array, list[Array]]:
    """The distances of a block's pairs, and what the estimator averages over them."""
    tail, head = block.ends(z)
    if direction:
        distance, along = direction.select(block)
    else:
        distance = block.distance
    terms = rule.terms(tail, head)
    if rule.ordered:
        # A pair that points neither forward nor backward counts half each way.
        forward = (1 + direction.sense(along)) / 2 if direction else 0.5
        both = zip(terms, rule.terms(head, tail), strict=True)
        terms = [forward * x + (1 - forward) * y for x, y in both]
    return distance, terms


def _require_room(directions: int, classes: Classes, n: int, rule: Estimator) -> None:
    """Refuse classes and directions that are too many, however few the pairs."""
    what = f"A variogram of {len(classes):,} classes in {directions:,} direction(s)"
    cure = "Use fewer `bins` or azimuths, and check the unit of `bins`."
    sums = 8 * len(classes) * (8 if rule.ordered else 5)
    one_result = 32 * min(len(classes), n * n // 2)
    require_memory(sums + (directions + 1) * one_result, what, cure)
    require_time(directions * (5e-4 + 1e-8 * len(classes)), what, cure)


def _require_time(
    coords: Array,
    classes: Classes,
    azimuths: list[float | None],
    rule: Estimator,
    weighted: bool,
) -> None:
    """Each direction is one pass over the pairs."""
    per_pair = 1.2e-8 * rule.cost + classes.seconds_per_pair
    if weighted:
        per_pair *= 1.5
    if azimuths != [None]:
        per_pair += 6e-9
    if len(classes) > _MANY_CLASSES:
        per_pair += 6e-8
    require_time(
        len(azimuths) * seconds_of_pass(coords, classes.reach, per_pair),
        f"Visiting the pairs within {classes.reach:.4g}, in {len(azimuths):,} direction(s),",
        "Lower `max_lag` or the last of the `bins`, use fewer azimuths, or take a random "
        "sample of the data.",
    )
