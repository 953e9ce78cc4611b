"""Cell declustering, and statistics that take its weights."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.alignment import column_names, doubt_columns
from .._inputs.arguments import count, finite, per_axis, plain
from .._inputs.rounding import DOUBLE, first_twins, precision
from .._inputs.samples import samples, weighted
from .._numerics.limits import require_time
from .._numerics.progress import chunks
from .._types import Array, Index
from .places import MOST_SHIFT, places

_ONE_SORT = 1_000_000  # a longer sort would keep Ctrl-C waiting


def decluster(
    coords: ArrayLike, cell: ArrayLike, *, origin: ArrayLike | None = None, shifts: int = 1
) -> Array:
    """Weights that give each occupied cell of a grid the same say, shared among its data.

    Parameters
    ----------
    cell
        The side of a cell, or one for each axis.
    origin
        A corner of a cell. By default, the lowest coordinates of the data.
    shifts
        Average over this many grids, evenly staggered along a cell's diagonal.

    Returns
    -------
    One weight for each row, summing to 1. A row with a missing coordinate gets zero.

    Examples
    --------
    >>> decluster([0, 0.1, 5], cell=1)
    array([0.25, 0.25, 0.5 ])
    """
    data = samples(coords, least=1)
    dim = data.coords.shape[1]
    sides = per_axis("cell", cell, dim)
    if sides.min() <= 0:
        raise ValueError(f"`cell` must be greater than zero, not {sides.min():g}.")
    shifts = count("shifts", shifts, 1000)
    doubt_columns(
        coords=column_names(coords), cell=column_names(cell), origin=column_names(origin)
    )
    if precision(cell) > DOUBLE:
        sides = _as_typed(sides)
    corner = data.coords.min(axis=0) if origin is None else per_axis("origin", origin, dim)
    if precision(origin) > data.precision:
        corner = _as_typed(corner)
    sites = places(data, corner)
    sites.doubt(sides, f"cells of {sides.min():.3g}")
    # Below the spacing of the numbers themselves, a smaller cell only risks an overflow.
    sides = np.maximum(sides, DOUBLE * sites.step)
    # A datum on a cell's edge belongs to the cell above it.
    slack = sites.slack + precision(cell) * np.ptp(sites.coords, axis=0)
    allowance = np.minimum(1e-7 + slack / sides, MOST_SHIFT)
    position = ((sites.coords - corner) / sides + allowance).T.copy()
    require_time(
        shifts * position.size * (2e-8 if _cells_are_few(position) else 2e-7),
        f"Declustering {len(data.rows):,} data with {shifts:,} `shifts`",
        "Ten shifts are usually enough.",
    )
    weights = np.zeros(data.given)
    for part in chunks(shifts, 1, "shifts"):
        which = _cell_numbers(np.floor(position + part.start / shifts))
        counts = np.bincount(which)
        weights[data.rows] += 1 / (counts[which] * np.count_nonzero(counts) * shifts)
    return weights


def _as_typed(lengths: Array) -> Array:
    """0.05 for the float32 that is nearest to it, whose error would add up over many cells."""
    return np.array([float(str(x)) for x in lengths.astype(np.float32)])


def _cells_are_few(position: Array) -> bool:
    """Whether there is room to count in every cell, the empty ones too."""
    return bool(np.prod(np.ptp(position, axis=1) + 2) <= 10 * position.shape[1])


def _cell_numbers(cells: Array) -> Index:
    """One number for each datum, from its cell's index along each axis, (d, n)."""
    if not _cells_are_few(cells):
        return first_twins(cells.T, np.zeros(len(cells)))
    indices = (cells - cells.min(axis=1, keepdims=True)).astype(np.intp)
    return np.asarray(np.ravel_multi_index(tuple(indices), indices.max(axis=1) + 1))


@dataclass(frozen=True, repr=False, eq=False)
class Summary:
    """The weighted distribution of some values. The variance divides by n, not n − 1."""

    count: int
    mean: float
    variance: float
    skewness: float
    _sorted: Array
    _weights: Array

    def quantile(self, p: ArrayLike) -> Any:
        """The values below which lie the shares `p`. A datum stands midway in its share."""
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
    """The `count`, `mean`, `variance`, `skewness` and any `quantile` of weighted values.

    Examples
    --------
    >>> describe([1, 3, 8], weights=[0.25, 0.25, 0.5])
    3 values: mean 5, variance 9.5, skewness -0.15
    from 1 to 8, quartiles 2, 4.667, 8
    """
    z, w = weighted(values, weights)
    z, w = z[w > 0], w[w > 0]
    order = _rising(z, w)
    mean = float(z[0] + w @ (z - z[0]))
    variance = float(w @ (z - mean) ** 2)
    skewness = float(w @ ((z - mean) / variance**0.5) ** 3) if variance else 0.0
    return Summary(len(z), mean, variance, skewness, z[order], w[order])


def _rising(z: Array, w: Array) -> Index:
    """The order of the values. Ties go by weight, so that the order of rows never matters."""
    if len(z) <= _ONE_SORT:
        return np.lexsort((w, z))
    middle = np.quantile(z[:: len(z) // 1000], 0.5, method="lower")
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
