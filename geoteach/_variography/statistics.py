"""Cell declustering, and statistics that take its weights."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.alignment import column_names, doubt_columns
from .._inputs.arguments import count, finite, per_axis, plain
from .._inputs.rounding import DOUBLE, first_twins, precision
from .._inputs.samples import Samples, samples, weighted
from .._numerics.limits import require_time
from .._numerics.progress import chunks
from .._records import Record
from .._types import Array, Index
from .rounded import MOST_SHIFT, rounded_coords

_ONE_SORT = 1_000_000  # a longer sort would keep Ctrl-C waiting


def decluster(
    coords: ArrayLike, cell: ArrayLike, *, origin: ArrayLike | None = None, shifts: int = 1
) -> Array:
    """Weights that give each occupied cell of a grid the same say, shared among its data.

    A datum gets 1 / (the data in its cell × the occupied cells). See chapter 13.

    Parameters
    ----------
    coords
        The places of the data, of shape (n, d), or (n,) on a line.
    cell
        The side of a cell, or one for each axis.
    origin
        A corner of a cell. By default, the lowest coordinates of the data.
    shifts
        Average over this many grids, evenly staggered along a cell's diagonal.

    Returns
    -------
    ndarray
        One weight for each row, summing to 1. A row with a missing coordinate gets zero.

    Examples
    --------
    >>> decluster([0, 0.1, 5], cell=1)
    array([0.25, 0.25, 0.5 ])
    """
    data = samples(coords, least=1)
    sides = per_axis("cell", cell, data.coords.shape[1])
    if sides.min() <= 0:
        raise ValueError(f"`cell` must be greater than zero, not {sides.min():g}.")
    shifts = count("shifts", shifts, 1000)
    doubt_columns(
        coords=column_names(coords), cell=column_names(cell), origin=column_names(origin)
    )
    position = _position_in_cells(data, sides, precision(cell), origin)
    seconds_each = 2e-8 if _cells_are_few(position) else 2e-7
    require_time(
        shifts * position.size * seconds_each,
        f"Declustering {len(data.rows):,} data with {shifts:,} `shifts`",
        "Ten shifts are usually enough.",
    )

    weights = np.zeros(data.given)
    for step in chunks(shifts, 1, "shifts"):  # one at a time, with a progress bar
        shift = step.start / shifts
        cell_of = _cell_numbers(np.floor(position + shift))
        data_in_cell = np.bincount(cell_of)
        occupied = np.count_nonzero(data_in_cell)
        weights[data.rows] += 1 / (data_in_cell[cell_of] * occupied * shifts)
    return weights


def _position_in_cells(
    data: Samples, sides: Array, side_precision: float, origin: ArrayLike | None
) -> Array:
    """(coords − origin) / sides, with a row for each axis and an allowance for rounding."""
    if side_precision > DOUBLE:
        sides = _as_typed(sides)
    corner = (
        data.coords.min(axis=0) if origin is None else per_axis("origin", origin, len(sides))
    )
    if precision(origin) > data.precision:
        corner = _as_typed(corner)
    rounded = rounded_coords(data, corner)
    rounded.doubt(sides, f"cells of {sides.min():.3g}")
    # Below the spacing of the numbers themselves, a smaller cell only risks an overflow.
    sides = np.maximum(sides, DOUBLE * rounded.step)
    # A datum on a cell's edge belongs to the cell above it.
    slack = rounded.slack + side_precision * np.ptp(rounded.coords, axis=0)
    allowance = np.minimum(1e-7 + slack / sides, MOST_SHIFT)
    position = (rounded.coords - corner) / sides + allowance
    return np.ascontiguousarray(position.T)


def _as_typed(lengths: Array) -> Array:
    """0.05 for the float32 that is nearest to it, whose error would add up over many cells."""
    return np.array([float(str(x)) for x in lengths.astype(np.float32)])


def _cells_are_few(position: Array) -> bool:
    """Whether there is room to count in every cell, the empty ones too."""
    cells = np.prod(np.ptp(position, axis=1) + 2)
    n = position.shape[1]
    return bool(cells <= 10 * n)


def _cell_numbers(cells: Array) -> Index:
    """One number for each datum, from its cell's index along each axis, (d, n)."""
    if not _cells_are_few(cells):
        # A cell goes by the row of its first datum.
        return first_twins(cells.T, tolerance=np.zeros(len(cells)))
    indices = (cells - cells.min(axis=1, keepdims=True)).astype(np.intp)
    return np.asarray(np.ravel_multi_index(tuple(indices), indices.max(axis=1) + 1))


@dataclass(frozen=True, repr=False, eq=False)
class Summary(Record):
    """The weighted distribution of some values, as `describe` gives it.

    Attributes
    ----------
    count
        The number of values, without those that are missing or have no weight.
    mean
        m = Σ w z, for weights w that add up to 1.
    variance
        s² = Σ w (z − m)². With equal weights it divides by n, not n − 1.
    skewness
        Σ w (z − m)³ / s³, which is positive if the long tail is on the high side.

    Examples
    --------
    >>> summary = describe([1, 3, 8], weights=[0.25, 0.25, 0.5])
    >>> summary.mean, summary.variance, summary.quantile(0.25)
    (5.0, 9.5, 2.0)
    """

    count: int
    mean: float
    variance: float
    skewness: float
    _sorted: Array
    _weights: Array

    def quantile(self, p: ArrayLike) -> Any:
        """The values below which lie the shares `p`. A datum stands midway in its share.

        Parameters
        ----------
        p
            A share from 0 to 1, or an array of them. The result has the same shape.
        """
        shares = finite("p", p)
        if ((shares < 0) | (shares > 1)).any():
            raise ValueError("`p` must be from 0 to 1. For the 90th percentile, pass 0.9.")
        middles = np.cumsum(self._weights) - self._weights / 2
        return plain(np.asarray(np.interp(shares, middles, self._sorted)))

    def __repr__(self) -> str:
        quartiles = ", ".join(f"{q:.4g}" for q in self.quantile([0.25, 0.5, 0.75]))
        return (
            f"{self.count} values: mean {self.mean:.4g}, variance {self.variance:.4g}, "
            f"skewness {self.skewness:.2f}\n"
            f"from {self._sorted[0]:.4g} to {self._sorted[-1]:.4g}, quartiles {quartiles}"
        )


def describe(values: ArrayLike, weights: ArrayLike | None = None) -> Summary:
    """The statistics of some values, which may have weights (chapter 13).

    Parameters
    ----------
    values
        One column of numbers. Missing ones are left out.
    weights
        One for each value, as from `decluster`. They need not add up to 1.

    Returns
    -------
    Summary
        With the `count`, `mean`, `variance`, `skewness` and any `quantile`.

    Examples
    --------
    >>> describe([1, 3, 8], weights=[0.25, 0.25, 0.5])
    3 values: mean 5, variance 9.5, skewness -0.15
    from 1 to 8, quartiles 2, 4.667, 8
    """
    z, w = weighted(values, weights)
    counted = w > 0
    z = z[counted]
    w = w[counted]
    mean = float(z[0] + w @ (z - z[0]))  # Σ w z, in a form that is exact for constant values
    variance = float(w @ (z - mean) ** 2)
    skewness = 0.0
    if variance > 0:
        standardized = (z - mean) / variance**0.5
        skewness = float(w @ standardized**3)
    order = _rising(z, w)
    return Summary(
        count=len(z),
        mean=mean,
        variance=variance,
        skewness=skewness,
        _sorted=z[order],
        _weights=w[order],
    )


def _rising(z: Array, w: Array) -> Index:
    """The order of the values. Ties go by weight, so that the order of rows never matters."""
    if len(z) <= _ONE_SORT:
        return np.lexsort((w, z))
    # Split at the median of about a thousand of them, and sort each side on its own.
    few = z[:: len(z) // 1000]
    middle = np.quantile(few, 0.5, method="lower")
    below = np.flatnonzero(z < middle)
    ties = np.flatnonzero(z == middle)
    above = np.flatnonzero(z > middle)
    return np.concatenate(
        [
            below[_rising(z[below], w[below])],
            ties[np.argsort(w[ties])],
            above[_rising(z[above], w[above])],
        ]
    )
