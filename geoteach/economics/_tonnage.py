"""How much ore a cut-off leaves, and of what grade."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.alignment import column_names, doubt_columns, doubt_rows, require_same_shape
from .._inputs.arguments import finite, flag, frozen, number, positive, warn
from .._inputs.rounding import DOUBLE, precision
from .._inputs.samples import weighted, with_gaps
from .._numerics.limits import require_memory
from .._numerics.progress import chunks
from .._types import Array

_CHUNK = 1_000_000  # grades that are classed at a time
_MOST_PRINTED = 12  # cut-offs


@dataclass(frozen=True, repr=False, eq=False)
class Curve:
    """A grade-tonnage curve, from `grade_tonnage` or `Lasky`: the ore above each cut-off.

    Attributes
    ----------
    cutoff
        The k cut-offs, in the order in which they were given.
    tonnage
        T, the tons of ore above each: (k,), or with realizations, a row for each of them.
    metal
        Q, the metal in that ore, in the same shape: tons times the unit of the grade.

    Examples
    --------
    >>> curve = grade_tonnage([1, 2, 3, 6], [0, 2], total=100)
    >>> curve.tonnage, curve.grade
    (array([100.,  50.]), array([3. , 4.5]))
    """

    cutoff: Array
    tonnage: Array
    metal: Array

    @property
    def grade(self) -> Array:
        """The mean grade of the ore, m = Q / T, or NaN where there is none."""
        return self.metal / np.where(self.tonnage > 0, self.tonnage, np.nan)

    def __repr__(self) -> str:
        if self.tonnage.ndim > 1 or len(self.cutoff) > _MOST_PRINTED:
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
    """The tonnage, metal and mean grade of the ore above each cut-off (chapter 25).

    Let the units have the grades zᵢ, and shares wᵢ that add up to 1. Summing over those whose
    grade is above the cut-off::

        T = total · Σ wᵢ        Q = total · Σ wᵢ zᵢ        m = Q / T

    A value that only rounding sets off a cut-off is on it, and so is not above it.

    Parameters
    ----------
    values
        The grades of the units that can be selected, in any shape.
    cutoffs
        One cut-off or a flat list of them, in the unit of the grades.
    weights
        The units' relative tonnages, or declustering weights, in the shape of `values` or of
        one realization. By default they are equal.
    total
        The tonnage of all the units.
    realizations
        Whether the first axis of `values` runs over realizations. Each then gets its own curve.

    Returns
    -------
    Curve
        The `tonnage` T, the `metal` Q and the `grade` m, for each `cutoff`.

    Examples
    --------
    >>> grade_tonnage([1, 2, 3, 6], [0, 2], total=100)
      cut-off  tonnage    grade    metal
            0      100        3      300
            2       50      4.5      225

    The last row, in plain NumPy:

    >>> z = np.array([1, 2, 3, 6])
    >>> print(100 * np.mean(z > 2), z[z > 2].mean(), 100 * np.mean(z * (z > 2)))
    50.0 4.5 225.0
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
        # A table's first row keeps its labels, to be compared with those of the weights.
        first = values.iloc[0] if hasattr(values, "iloc") else table[0]
        shares = _flat_weights(first, weights)
        table = table.reshape(len(table), -1)
    else:
        shares = _flat_weights(values, weights)
        table = table.reshape(1, -1)
    require_memory(
        16 * (len(table) + 4) * len(cuts),
        f"{len(table):,} curve(s) of {len(cuts):,} cut-offs",
        "Use fewer `cutoffs`, and check their step against the unit of the grades.",
    )
    shares = _checked_shares(table, shares)

    allowance = max(64 * DOUBLE, 2 * precision(values, cutoffs))  # for rounding
    ore, metal = _above(table, shares, cuts + allowance * np.abs(cuts), total)
    if not realizations:
        ore = ore[0]
        metal = metal[0]
    return Curve(cutoff=frozen(cuts), tonnage=frozen(ore), metal=frozen(metal))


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
    missing = known.size - np.count_nonzero(known)
    if missing:
        warn(f"{missing} of {known.size} rows have a missing value, and are left out.")
    has_weight = (known & (shares > 0)).any(axis=1)
    if (known & (shares < 0)).any() or not has_weight.all():
        raise ValueError("`weights` must not be negative, nor all zero.")
    return np.nan_to_num(shares)


def _above(table: Array, shares: Array, cutoffs: Array, total: float) -> tuple[Array, Array]:
    """For each row of grades z, T = total · Σ w and Q = total · Σ w z, above each cut-off.

    Comparing every grade with every cut-off would be slow. Each grade is put once in its class
    between two cut-offs, and the classes are added up from the richest down.
    """
    rising = np.argsort(cutoffs)
    falling = rising[::-1]
    edges = cutoffs[rising]
    ore = np.empty((len(table), len(cutoffs)))
    metal = np.empty_like(ore)
    rows_at_once = max(_CHUNK // (table.shape[1] + len(cutoffs)), 1)
    for rows in chunks(len(table), rows_at_once, "curves"):
        ore_by_class, metal_by_class = _by_class(table[rows], shares, edges)
        ore_so_far = ore_by_class.cumsum(axis=1, out=ore_by_class)
        metal_so_far = metal_by_class.cumsum(axis=1, out=metal_by_class)
        # The last class is above no cut-off, and only completes the whole that makes Σ w = 1.
        whole = ore_so_far[:, -1:]
        ore[rows, falling] = total * (ore_so_far[:, :-1] / whole)
        metal[rows, falling] = total * (metal_so_far[:, :-1] / whole)
    return ore, metal


def _by_class(table: Array, shares: Array, edges: Array) -> tuple[Array, Array]:
    """For each row, Σ w and Σ w z in each class between the rising edges, the richest first."""
    classes = len(edges) + 1
    ore = np.zeros((len(table), classes))
    metal = np.zeros(ore.shape)
    # Each row has its own run of bins, so that one count serves all the rows.
    first_bin = classes * np.arange(len(table))[:, None]
    for columns in chunks(table.shape[1], _CHUNK, "grades"):
        missing = np.isnan(table[:, columns])
        z = np.where(missing, 0, table[:, columns])
        w = np.where(missing, 0, shares[columns])
        bins = (first_bin + len(edges) - np.searchsorted(edges, z)).ravel()
        ore += np.bincount(bins, w.ravel(), minlength=ore.size).reshape(ore.shape)
        metal += np.bincount(bins, (w * z).ravel(), minlength=ore.size).reshape(ore.shape)
    return ore, metal


def affine(values: ArrayLike, ratio: float, weights: ArrayLike | None = None) -> Array:
    """The affine change of support: draw the samples toward their mean m (chapter 25).

    ::

        z_V = m + √f (z − m)

    This keeps the mean, and multiplies the variance by f.

    Parameters
    ----------
    values
        z, the grades of the samples, in any shape.
    ratio
        f, the dispersion variance of the blocks over that of the samples: from 0 to 1.
    weights
        Declustering weights for the mean, in the shape of `values`. By default they are equal.

    Returns
    -------
    ndarray
        The grades z_V, in the shape of `values`. A missing value stays so.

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
    z = with_gaps("values", values)
    known, w = weighted(z.ravel(), _flat_weights(values, weights))
    m = w @ known
    return np.asarray(m + np.sqrt(ratio) * (z - m))
