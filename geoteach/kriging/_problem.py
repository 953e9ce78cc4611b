"""What is known, checked and put in one form for every kind of kriging.

Kriging is cokriging with one variable. The model is a list of parts, each with a matrix of
sills, and the data of all the variables stand in one list.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from math import inf
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.alignment import doubt_rows
from .._inputs.arguments import number
from .._inputs.rounding import DOUBLE
from .._inputs.samples import Samples, merged, samples, with_gaps
from .._models.model import Model, checked_model
from .._numerics.limits import require_memory
from .._types import Array, Index
from ._drift import Drift, DriftOption, checked_drift
from ._neighborhood import Neighborhood, Neighbors, Search, neighborhood

MOST_UNIQUE = 10_000
_MOVE = "Use a moving one, such as neighbors=24."


@dataclass(frozen=True)
class Problem:
    """The data, and all that is assumed about them."""

    parts: tuple[Model, ...]
    sills: Array  # (parts, variables, variables)
    coords: Array  # (n, d)
    variable: Index  # which one each datum measures
    values: Array
    means: Array  # of each variable, as far as they are known
    drift: Drift
    others: Array  # (functions, n): the drift's functions that are not monomials
    neighborhood: Neighborhood | None
    rows: Index  # where each datum stood in the input
    into: Index  # (rows of the input, variables): the datum that each became, or −1
    precision: float  # of the coordinates, as they were given
    names: tuple[str, ...]  # of the coordinates, if they came in a table

    def __post_init__(self) -> None:
        if self.neighborhood is not None:
            return
        n = len(self.values)
        if n > MOST_UNIQUE:
            raise ValueError(
                f"A unique neighborhood takes up to {MOST_UNIQUE:,} data, and there are "
                f"{n:,}. {_MOVE}"
            )

    @property
    def dim(self) -> int:
        """The number of coordinates."""
        return int(self.coords.shape[1])

    @cached_property
    def span(self) -> tuple[Array, Array]:
        """The least value and the range of each of `others`, as columns."""
        ranges = np.ptp(self.others, axis=1, keepdims=True)
        return self.others.min(axis=1, keepdims=True), np.where(ranges > 0, ranges, 1)

    def require_matrices(self, copies: float) -> None:
        """Refuse a unique neighborhood if so many copies of its matrix would not fit."""
        if self.neighborhood is None:
            n = len(self.values)
            # The rest is for a batch of targets.
            size = 8 * copies * n**2 + min(2e8, 1e5 * n)
            require_memory(size, f"A unique neighborhood of {n:,} data", _MOVE)

    def without_functions(self) -> Problem:
        """For a result, which needs only their values. A lambda could not be pickled."""
        if not self.drift.functions:
            return self
        return replace(self, drift=replace(self.drift, functions=()))

    def neighbors(
        self, targets: Array, skip: Index | None = None, precision: float = DOUBLE
    ) -> Index:
        """A column of data for each target, padded with −1. Each variable has its search."""
        assert self.neighborhood
        precision = max(precision, self.precision)
        if precision not in self._searches:
            groups = [np.flatnonzero(self.variable == v) for v in np.unique(self.variable)]
            self._searches[precision] = [
                (own, Search(self.neighborhood, self.coords[own], precision)) for own in groups
            ]
        searches = self._searches[precision]
        found = [np.append(own, -1)[search(targets, skip)] for own, search in searches]
        return np.concatenate(found)

    @cached_property
    def _searches(self) -> dict[float, list[tuple[Index, Search]]]:
        return {}


def pose(
    model: Model,
    data: Samples,
    mean: float | None = None,
    drift: DriftOption = 0,
    neighbors: Neighbors = None,
) -> Problem:
    """The problem for one variable, from `gather`'s data."""
    parts = checked_parts(checked_model(model), data.coords.shape[1])
    if mean is not None and model.sill == inf:
        raise ValueError(
            f"Simple kriging needs a covariance, and {model!r} has no sill, so it has no "
            "covariance and no mean. Leave `mean` out, for ordinary kriging."
        )
    data = merged(data)
    values, *external = data.columns.values()
    form = checked_drift(drift, np.ones((1, int(mean is None))), bool(external))
    return Problem(
        parts,
        np.ones((len(parts), 1, 1)),
        data.coords,
        np.zeros(len(values), dtype=np.intp),
        values,
        np.array([0 if mean is None else number("mean", mean)], dtype=float),
        form,
        np.vstack([form.others(data.coords.T), *external]),
        neighborhood(neighbors),
        data.rows,
        data.into[:, None],
        data.precision,
        data.names,
    )


def gather(
    coords: ArrayLike, values: ArrayLike, external: ArrayLike | None = None, least: int = 1
) -> Samples:
    """The complete rows of the data: a column of values, then any of external drift."""
    table = (
        np.empty((0, 0)) if external is None else np.atleast_1d(with_gaps("external", external))
    )
    columns: dict[str, Any] = {
        f"external[:, {i}]" if table.ndim > 1 else "external": column
        for i, column in enumerate(np.atleast_2d(table.T))
    }
    data = samples(coords, least=least, values=with_gaps("values", values), **columns)
    doubt_rows(coords=coords, values=values, external=external)
    return data


def checked_parts(model: Model, dim: int) -> tuple[Model, ...]:
    """The structures of a model that can krige from points in this dimension."""
    model._require(dim)
    model._require_points(
        "so points cannot be the data. "
        "Use a Power model with a small exponent, or build the system with gt.mean_gamma."
    )
    return model.structures
