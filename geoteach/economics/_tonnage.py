"""How much ore a cut-off leaves, and of what grade."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.alignment import column_names, doubt_columns, doubt_rows, require_same_shape
from .._inputs.arguments import finite, flag, frozen, number, positive, warn
from .._inputs.rounding import DOUBLE, precision
from .._inputs.samples import samples, weighted, with_gaps
from .._numerics.limits import require_memory
from .._numerics.progress import chunks
from .._types import Array
from ._fields import keep_number

_CHUNK = 1_000_000


@dataclass(frozen=True, repr=False, eq=False)
class Curve:
    """The ore above each cut-off. With realizations, the results have a row for each."""

    cutoff: Array
    tonnage: Array
    metal: Array

    @property
    def grade(self) -> Array:
        """The mean grade of the ore, or NaN where there is none."""
        return self.metal / np.where(self.tonnage > 0, self.tonnage, np.nan)

    def __repr__(self) -> str:
        if self.tonnage.ndim > 1 or len(self.cutoff) > 12:
            return f"<Grade-tonnage curve of the shape {self.tonnage.shape}>"
        rows = zip(self.cutoff, self.tonnage, self.grade, self.metal, strict=True)
        lines = ["".join(f"{x:9.3g}" for x in row) for row in rows]
        return "\n".join(["  cut-off  tonnage    grade    metal", *lines])


def grade_tonnage(
    values: ArrayLike,
    cutoffs: ArrayLike,
    weights: ArrayLike | None = None,
    *,
    total: float = 1,
    realizations: bool = False,
) -> Curve:
    """The `tonnage`, `grade` and `metal` of the values that are above each cut-off.

    A value that only rounding sets off a cut-off is on it, and so is not above it.

    Parameters
    ----------
    values
        The grades of the units that can be selected, in any shape.
    weights
        Their relative tonnages, in the same shape, or declustering weights.
    total
        The tonnage of them all.
    realizations
        Whether the first axis of `values` runs over realizations. Each then gets its own curve.

    Examples
    --------
    >>> grade_tonnage([1, 2, 3, 6], [0, 2], total=100)
      cut-off  tonnage    grade    metal
            0      100        3      300
            2       50      4.5      225
    """
    cuts = np.atleast_1d(finite("cutoffs", cutoffs))
    table = with_gaps("values", values)
    total = positive("total", total)
    realizations = flag("realizations", realizations)
    if cuts.ndim > 1 or not cuts.size:
        raise ValueError("`cutoffs` must be a flat list of grades.")
    if realizations and (table.ndim < 2 or not len(table)):
        raise ValueError("With `realizations`, `values` needs a row for each of them.")
    if realizations:
        first = values.iloc[0] if hasattr(values, "iloc") else table[0]
        shares = _flat_weights(first, weights)
    else:
        shares = _flat_weights(values, weights)
    table = table.reshape(len(table) if realizations else 1, -1)
    require_memory(
        16 * (len(table) + 4) * len(cuts),
        f"{len(table):,} curve(s) of {len(cuts):,} cut-offs",
        "Use fewer `cutoffs`, and check their step against the unit of the grades.",
    )
    shares = _checked_shares(table, shares)
    order = np.argsort(cuts)
    allowance = max(64 * DOUBLE, 2 * precision(values, cutoffs))
    limits = cuts[order] + allowance * np.abs(cuts[order])
    tonnage, metal = np.empty((2, len(table), len(cuts)))
    for rows in chunks(len(table), _CHUNK // (table.shape[1] + len(cuts)) or 1, "curves"):
        ore, content = _above(table[rows], shares, limits)
        tonnage[rows, order] = total * ore
        metal[rows, order] = total * content
    if realizations:
        return Curve(frozen(cuts), frozen(tonnage), frozen(metal))
    return Curve(frozen(cuts), frozen(tonnage[0]), frozen(metal[0]))


def _flat_weights(values: Any, weights: ArrayLike | None) -> Array | None:
    """The weights of one map of values, flattened once it is known that they match it."""
    if weights is None:
        return None
    shares = with_gaps("weights", weights)
    if shares.size != np.size(values):
        raise ValueError(
            f"`weights` has {shares.size} rows or cells, where `values` has {np.size(values)}."
        )
    require_same_shape(values=values, weights=shares)
    doubt_rows(values=values, weights=weights)
    if shares.ndim == np.ndim(values) == 2:
        doubt_columns(values=column_names(values), weights=column_names(weights))
    return shares.ravel()


def _checked_shares(table: Array, shares: Array | None) -> Array:
    """A weight for each column, zero if it is missing. All the gaps get one warning."""
    if shares is None:
        shares = np.ones(table.shape[1])
    known = ~np.isnan(table) & ~np.isnan(shares)
    if not known.any(axis=1).all():
        raise ValueError("`values` has no complete rows for a curve: all of them are missing.")
    if missing := known.size - np.count_nonzero(known):
        warn(f"{missing} of {known.size} rows have a missing value, and are left out.")
    if (known & (shares < 0)).any() or not (known & (shares > 0)).any(axis=1).all():
        raise ValueError("`weights` must not be negative, nor all zero.")
    return np.nan_to_num(shares)


def _above(table: Array, shares: Array, limits: Array) -> tuple[Array, Array]:
    """For each row, the tonnage and the metal above each rising limit, out of one ton."""
    shape = (len(table), len(limits) + 1)
    ore = np.zeros(shape)
    content = np.zeros(shape)
    row_starts = shape[1] * np.arange(len(table))[:, None]
    for columns in chunks(table.shape[1], _CHUNK, "grades"):
        missing = np.isnan(table[:, columns])
        z = np.where(missing, 0, table[:, columns])
        w = np.where(missing, 0, shares[columns])
        # The richest class comes first, so that a running sum gives what is above.
        classes = (row_starts + len(limits) - np.searchsorted(limits, z)).ravel()
        ore += np.bincount(classes, w.ravel(), ore.size).reshape(shape)
        content += np.bincount(classes, (w * z).ravel(), ore.size).reshape(shape)
    ore = ore.cumsum(axis=1)
    content = content.cumsum(axis=1)
    everything = ore[:, -1:]
    return ore[:, -2::-1] / everything, content[:, -2::-1] / everything


def affine(values: ArrayLike, ratio: float, weights: ArrayLike | None = None) -> Array:
    """The values, drawn toward their mean until their variance is multiplied by `ratio`.

    For a change of support, `ratio` is the dispersion variance of the blocks over that of the
    samples. A missing value stays so.

    Examples
    --------
    >>> affine([0, 2, 10], 0.25)
    array([2., 3., 7.])
    """
    ratio = number("ratio", ratio)
    if not 0 <= ratio <= 1:
        raise ValueError(
            f"`ratio` must lie between 0 and 1, not {ratio:g}: blocks vary less than samples."
        )
    table = with_gaps("values", values)
    z, w = weighted(table.ravel(), _flat_weights(values, weights))
    return np.asarray(w @ z + np.sqrt(ratio) * (table - w @ z))


@dataclass(frozen=True)
class Lasky:
    """Lasky's law: the richest T tons have the mean grade alpha − beta · ln T.

    Call it on cut-offs, for a curve like that of `grade_tonnage`.

    Examples
    --------
    >>> Lasky(2, 0.5)([1.5, 1])
      cut-off  tonnage    grade    metal
          1.5        1        2        2
            1     2.72      1.5     4.08
    """

    alpha: float
    beta: float

    def __post_init__(self) -> None:
        keep_number(self, "alpha", number)
        keep_number(self, "beta", positive)

    def __call__(self, cutoffs: ArrayLike) -> Curve:
        """The ore above each cut-off, whose grade is the cut-off plus beta."""
        cuts = np.atleast_1d(finite("cutoffs", cutoffs))
        exponent = (self.alpha - cuts) / self.beta - 1
        if (exponent > 300).any():
            raise ValueError(
                "At this cut-off, Lasky's law gives an absurd tonnage. It holds only near the "
                "grades to which it was fitted: check their unit."
            )
        tonnage = np.exp(exponent)
        return Curve(frozen(cuts), frozen(tonnage), frozen(tonnage * (cuts + self.beta)))


def fit_lasky(tonnage: ArrayLike, grade: ArrayLike) -> Lasky:
    """The line of least squares through mean grades against the logarithm of their tonnages.

    Examples
    --------
    >>> round(fit_lasky([1, 10], [3, 2]).beta, 4)
    0.4343
    """
    columns = samples(None, tonnage=tonnage, grade=grade).columns
    if columns["tonnage"].min() <= 0 or not np.ptp(columns["tonnage"]):
        raise ValueError("`tonnage` must hold two or more different values, all above zero.")
    slope, alpha = np.polyfit(np.log(columns["tonnage"]), columns["grade"], 1).tolist()
    if slope >= 0 or not np.ptp(columns["grade"]):
        raise ValueError("The mean `grade` must fall as the `tonnage` grows.")
    return Lasky(alpha, -slope)
