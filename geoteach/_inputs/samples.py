"""Measured data: coordinates and values as people have them, with gaps and repeats."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array, Index
from .alignment import column_names, doubt_rows
from .arguments import coordinates, floats, warn
from .rounding import first_twins, precision, rounding

_DEGREES = re.compile(r"(^|[^a-z])(lon|long|lng|lat|longitude?|latitude?)($|[^a-z])")


@dataclass(frozen=True)
class Samples:
    """The complete rows of a data set."""

    coords: Array  # (n, d)
    columns: dict[str, Array]  # each (n,)
    rows: Index  # where each stood in the input
    into: Index  # for each row of the input: the datum that it became, or −1
    precision: float  # of the coordinates, as they were given
    names: tuple[str, ...] = ()  # of the coordinates, if they came in a table

    @property
    def given(self) -> int:
        """How many rows the input had."""
        return len(self.into)

    def where(self, keep: Any) -> Samples:
        """Only the data for which `keep` is true."""
        place = np.append(np.where(keep, np.cumsum(keep) - 1, -1), -1)
        columns = {name: column[keep] for name, column in self.columns.items()}
        return replace(
            self,
            coords=self.coords[keep],
            columns=columns,
            rows=self.rows[keep],
            into=place[self.into],
        )

    def rounding(self) -> Array:
        """Along each axis, how far rounding may have moved a datum."""
        return rounding(self.coords, self.precision)


def samples(
    coords: ArrayLike | None, *, least: int = 2, **columns: ArrayLike | None
) -> Samples:
    """Check data, and drop the rows with a gap. A column that is None is left out."""
    table = {name: _column(name, c) for name, c in columns.items() if c is not None}
    places: Array
    if coords is None:
        places = np.zeros((len(next(iter(table.values()))), 1))
    else:
        doubt_degrees(coords)
        places = with_gaps("coords", coords)
        places = places.reshape(coordinates("coords", np.nan_to_num(places)).shape)
    for name, column in table.items():
        if len(column) != len(places):
            raise ValueError(
                f"`{name}` has {len(column)} rows, where the rest have {len(places)}."
            )
    doubt_rows(coords=coords, **columns)
    complete = ~np.isnan(np.column_stack([places, *table.values()])).any(axis=1)
    if complete.sum() < least:
        raise ValueError(
            f"This needs {least} complete rows of data or more, and has {complete.sum()}."
        )
    if dropped := np.count_nonzero(~complete):
        warn(f"{dropped} of {len(places)} rows have a missing value, and are left out.")
    rows = np.arange(len(places))
    given = Samples(places, table, rows, rows, precision(coords), column_names(coords))
    data = given.where(complete)
    weights = data.columns.get("weights")
    if weights is not None and (weights.min() < 0 or not weights.any()):
        raise ValueError("`weights` must not be negative, nor all zero.")
    return data


def weighted(values: ArrayLike, weights: ArrayLike | None) -> tuple[Array, Array]:
    """The complete values, and their shares: equal, unless there are `weights`."""
    columns = samples(None, least=1, values=values, weights=weights).columns
    w = columns.get("weights", np.ones(len(columns["values"])))
    return columns["values"], w / w.sum()


def merged(data: Samples) -> Samples:
    """The data, with the values at one location replaced by their mean."""
    twins = first_twins(data.coords, data.rounding())
    if (twins == np.arange(len(twins))).all():
        return data
    first, which, counts = np.unique(twins, return_inverse=True, return_counts=True)
    groups = [data.rows[which == k].tolist() for k in np.flatnonzero(counts > 1)[:5]]
    warn(
        f"{np.count_nonzero(counts > 1)} location(s) have several data, which are averaged. "
        f"Counting from 0, the first are in rows {', '.join(map(str, groups))}."
    )
    means = {name: np.bincount(which, c) / counts for name, c in data.columns.items()}
    into = np.append(which, -1)[data.into]
    return replace(
        data, coords=data.coords[first], columns=means, rows=data.rows[first], into=into
    )


def with_gaps(name: str, value: Any) -> Array:
    """Floats, with NaN for whatever is missing."""
    array = floats(name, value)
    if infinite := np.count_nonzero(np.isinf(array)):
        raise ValueError(
            f"`{name}` holds {infinite} infinite value(s), perhaps the logarithm of zero. "
            "Replace them, or set them to NaN to leave them out."
        )
    return array


def _column(name: str, value: ArrayLike) -> Array:
    array = with_gaps(name, value)
    if array.ndim == 0 or array.size != len(array):
        raise ValueError(f"`{name}` must be one column of numbers, not of shape {array.shape}.")
    return array.ravel()


def doubt_degrees(coords: Any) -> None:
    """Warn if the names of the columns are those of longitudes and latitudes."""
    names = getattr(coords, "columns", [getattr(coords, "name", "")])
    if found := [str(name) for name in names if _DEGREES.search(str(name).lower())]:
        warn(
            f"The coordinates {found} look like longitude and latitude. A degree is no fixed "
            "distance: use projected coordinates, such as UTM."
        )
