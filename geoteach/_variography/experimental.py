"""The experimental variogram."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.arguments import finite, frozen
from .._inputs.samples import samples
from .._numerics.progress import chunks
from .._records import Record
from .._types import Array, Index
from .classes import Classes
from .cone import Cone, checked_cone
from .estimators import estimator_named, prepared
from .means import class_means, require_feasible
from .pairs import Pairs
from .rounded import RoundedCoords, rounded_coords

_MOST_SHOWN = 1000


@dataclass(frozen=True, repr=False, eq=False)
class Variogram(Record):
    """An experimental variogram, with one entry for each class that holds a pair.

    `variogram` makes it, and `fit` and `plot.variogram` take it.

    Attributes
    ----------
    lag
        The mean distance of the pairs.
    gamma
        The estimate γ*.
    pairs
        The number of pairs, each counted once.
    estimator
        The name of the estimator, or "cross" for a cross variogram.

    Examples
    --------
    >>> ev = variogram([0, 1, 2], [4, 2, 8], bins=[0, 1, 2])
    >>> ev.lag, ev.gamma, ev.pairs
    (array([1., 2.]), array([10.,  8.]), array([2, 1]))
    """

    lag: Array
    gamma: Array
    pairs: Index
    estimator: str
    # With these, generalized least squares can find the pairs again.
    _cone: Cone | None
    _classes: Classes
    _coords: Array
    _weights: Array | None

    @property
    def azimuth(self) -> float | None:
        """Its direction, or None if it takes them all."""
        return None if self._cone is None else self._cone.azimuth

    @property
    def _direction(self) -> str:
        if self._cone is None:
            return "all directions"
        dip = f", dip {self._cone.dip:g}°" if self._cone.dip else ""
        return f"azimuth {self._cone.azimuth:g}°{dip}"

    @property
    def _axis(self) -> Array:
        """The unit vector along its direction. If it takes them all, any will do."""
        dim = self._coords.shape[1]
        if self._cone is None:
            return np.asarray(np.eye(dim)[0])
        return self._cone.axis(dim)

    def _lags(self) -> Array:
        """The lag vectors at which a model is to be compared with it."""
        return np.outer(self.lag, self._axis)

    def __repr__(self) -> str:
        title = f"{self.estimator}, {self._direction}"
        if len(self.lag) > _MOST_SHOWN:
            return f"<variogram of {len(self.lag):,} classes: {title}>"
        rows = zip(self.lag, self.gamma, self.pairs, strict=True)
        lines = [f"{lag:10.4g} {gamma:10.4g} {pairs:8}" for lag, gamma, pairs in rows]
        return "\n".join([title, f"{'lag':>10} {'gamma':>10} {'pairs':>8}", *lines])


# For type checkers: one azimuth, or none, gives a Variogram, and a list of them gives a list.
@overload
def variogram(
    coords: ArrayLike,
    values: ArrayLike,
    bins: int | ArrayLike = 15,
    azimuth: float | None = None,
    tolerance: float = 22.5,
    *,
    max_lag: float | None = None,
    dip: float = 0,
    bandwidth: float | None = None,
    weights: ArrayLike | None = None,
    estimator: str = "matheron",
    cross: ArrayLike | None = None,
) -> Variogram: ...
@overload
def variogram(
    coords: ArrayLike,
    values: ArrayLike,
    bins: int | ArrayLike = 15,
    azimuth: Sequence[float] = ...,
    tolerance: float = 22.5,
    *,
    max_lag: float | None = None,
    dip: float = 0,
    bandwidth: float | None = None,
    weights: ArrayLike | None = None,
    estimator: str = "matheron",
    cross: ArrayLike | None = None,
) -> list[Variogram]: ...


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
) -> Variogram | list[Variogram]:
    """Half the mean squared difference of the values, for each class of distance.

    Over the N pairs (i, j) whose distance falls in a class::

        γ* = Σ (zⱼ − zᵢ)² / 2N

    This is equation 14.1 of chapter 14. The arithmetic is in `geoteach/_variography/means.py`,
    and the formulas of the other estimators are beside it, in `estimators.py`.

    Parameters
    ----------
    coords
        The places of the data, of shape (n, d), or (n,) on a line.
    values
        One for each place. A row with a missing number is left out.
    bins
        The edges of the classes, which are (lower, upper]. Or their number, from 0 to
        `max_lag`. A pair that only rounding sets off an edge is on that edge.
    azimuth, dip
        Keep the pairs along this direction: degrees clockwise from north, and below the
        horizontal. A list of azimuths gives a list of variograms.
    tolerance, bandwidth
        How far a pair may stray from that direction, as an angle and as a distance to each
        side.
    max_lag
        Where the last class ends, if `bins` is a number. By default, a third of the data's
        diagonal.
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
    Variogram, or a list of them
        With the arrays `lag`, `gamma` and `pairs`. Empty classes are left out.

    Examples
    --------
    >>> import numpy as np
    >>> x = np.arange(11)
    >>> z = np.array([5, 3, 6, 4, 2, 1, 1, 2, 4, 3, 2])
    >>> variogram(x, z, bins=[0, 1, 2])
    matheron, all directions
           lag      gamma    pairs
             1       1.45       10
             2      2.389        9

    The same by brute force:

    >>> i, j = np.triu_indices(len(x), k=1)  # every pair, once
    >>> distance = np.abs(x[j] - x[i])
    >>> half_square = (z[j] - z[i]) ** 2 / 2
    >>> for lower, upper in [(0, 1), (1, 2)]:
    ...     in_class = (lower < distance) & (distance <= upper)
    ...     print(half_square[in_class].mean().round(3), in_class.sum())
    1.45 10
    2.389 9
    """
    rule = estimator_named(estimator, cross=cross is not None)
    data = samples(coords, values=values, weights=weights, cross=cross)
    variable = prepared(data, rule)

    # A pair is sorted by its distance into a class, and by its direction into a cone.
    rounded = rounded_coords(data)
    classes = Classes(bins, max_lag, rounded)
    azimuths = _azimuths(azimuth)
    require_feasible(data.coords, variable, rule, classes, azimuths)
    cones = [
        checked_cone(rounded, classes.narrowest, a, dip, tolerance, bandwidth) for a in azimuths
    ]
    _doubt_precision(rounded, classes, cones)

    pairs = Pairs(rounded.coords, classes.reach)
    variograms = []
    for step in chunks(len(cones), 1, "directions"):  # one at a time, with a progress bar
        cone = cones[step.start]
        # Average (zⱼ − zᵢ)² / 2, or another estimator's terms, over the pairs of each class.
        means = class_means(pairs, variable, rule, classes, cone)
        gamma = rule.formula(means.terms, means.pairs, variable.mean_square)
        kept = _with_an_estimate(gamma, classes)
        result = Variogram(
            lag=frozen(means.lag[kept]),
            gamma=frozen(gamma[kept]),
            pairs=frozen(means.pairs[kept].astype(np.intp)),
            estimator=rule.name,
            _cone=cone,
            _classes=classes,
            _coords=rounded.coords,
            _weights=variable.weights,
        )
        variograms.append(result)
    return variograms if _is_list(azimuth) else variograms[0]


def _is_list(azimuth: Any) -> bool:
    return np.ndim(azimuth) > 0


def _azimuths(azimuth: Any) -> list[float | None]:
    """A flat list, in which None stands for all directions."""
    if azimuth is None:
        return [None]
    if isinstance(azimuth, list | tuple) and any(a is None for a in azimuth):
        return list(azimuth)
    return list(finite("azimuth", azimuth).ravel().tolist())


def _doubt_precision(
    rounded: RoundedCoords, classes: Classes, cones: list[Cone | None]
) -> None:
    bandwidths = [cone.bandwidth for cone in cones if cone is not None]
    finest = min([classes.narrowest, *bandwidths])
    rounded.doubt(finest, f"classes or bands as narrow as {finest:.3g}")


def _with_an_estimate(gamma: Array, classes: Classes) -> Index:
    """The entries that are numbers, of which there must be some."""
    kept = np.flatnonzero(~np.isnan(gamma))
    if kept.size == 0:
        raise ValueError(
            f"No class up to the distance {classes.reach:.4g} has enough pairs. Widen "
            "`bins`, `max_lag` or `tolerance`, and check their unit against the coordinates'."
        )
    return kept
