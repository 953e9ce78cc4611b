"""What is known, checked and put in one form for every kind of kriging.

Kriging is cokriging with one variable. The model is a list of structures γᵤ, each with a matrix
of sills Bᵤ, so that γ = Σᵤ Bᵤ γᵤ (21.6). For one variable, each Bᵤ is [[1]]. The data of all
the variables stand in one list.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.alignment import doubt_rows
from .._inputs.arguments import number
from .._inputs.rounding import DOUBLE
from .._inputs.samples import Samples, merged, samples, with_gaps
from .._models.model import Model, checked_model
from .._numerics.limits import require_memory
from .._types import Array, Index
from ._drift import Drift, DriftOption, read_drift
from ._neighborhood import Neighborhood, Neighbors, Search, read_neighborhood

MOST_UNIQUE = 10_000  # data in a unique neighborhood
_USE_MOVING = "Use a moving one, such as neighbors=24."


@dataclass(frozen=True)
class Problem:
    """The n data, and all that is assumed about them."""

    structures: tuple[Model, ...]
    sills: Array  # (structures, variables, variables)
    coords: Array  # (n, d)
    variable: Index  # (n,): which one each datum measures
    values: Array  # (n,)
    means: Array  # (variables,): the known means, and zero for those that are unknown
    drift: Drift
    # (covariates, n): the drift functions that are known by their values, and not as monomials.
    # The user's own functions come first, and then the external drift.
    covariates: Array
    neighborhood: Neighborhood | None  # None is the unique neighborhood: all the data
    rows: Index  # (n,): where each datum stood in the input
    datum_of_row: Index  # (rows of the input, variables): the datum that each became, or −1
    precision: float  # of the coordinates, as they were given
    names: tuple[str, ...]  # of the coordinates, if they came in a table

    def __post_init__(self) -> None:
        n = len(self.values)
        if self.neighborhood is None and n > MOST_UNIQUE:
            raise ValueError(
                f"A unique neighborhood takes up to {MOST_UNIQUE:,} data, and there are "
                f"{n:,}. {_USE_MOVING}"
            )

    @property
    def dim(self) -> int:
        """The number of coordinates."""
        return int(self.coords.shape[1])

    @property
    def variables(self) -> int:
        """The number of variables."""
        return len(self.means)

    @property
    def external(self) -> Array:
        """The covariates that were given as an external drift."""
        return self.covariates[len(self.drift.functions) :]

    @cached_property
    def covariate_span(self) -> tuple[Array, Array]:
        """The least value and the range of each covariate, as columns."""
        least = self.covariates.min(axis=1, keepdims=True)
        ranges = np.ptp(self.covariates, axis=1, keepdims=True)
        return least, np.where(ranges > 0, ranges, 1)

    def sill(self, variable: int) -> float:
        """The variance that the model gives to one variable."""
        return float(self.sills[:, variable, variable] @ [s.sill for s in self.structures])

    def require_matrices(self, copies: float) -> None:
        """Refuse a unique neighborhood if so many copies of its matrix would not fit."""
        if self.neighborhood is None:
            n = len(self.values)
            for_matrices = 8 * copies * n**2  # bytes
            for_targets = min(2e8, 1e5 * n)  # a batch of them
            what = f"A unique neighborhood of {n:,} data"
            require_memory(for_matrices + for_targets, what, _USE_MOVING)

    def without_functions(self) -> Problem:
        """For a result, which needs only their values. A lambda could not be pickled."""
        if not self.drift.functions:
            return self
        return replace(self, drift=replace(self.drift, functions=()))

    def neighbors(
        self, targets: Array, skip: Index | None = None, precision: float = DOUBLE
    ) -> Index:
        """A column of data for each target, padded with −1. Each variable has its search."""
        found = []
        for own_data, search in self._searches(max(precision, self.precision)):
            # A search numbers only its variable's data. Its padding picks the −1 at the end.
            found.append(np.append(own_data, -1)[search(targets, skip)])
        return np.concatenate(found)

    def _searches(self, precision: float) -> list[tuple[Index, Search]]:
        """Each variable's data, and a search among them, which is built only once."""
        assert self.neighborhood is not None
        if precision not in self._built_searches:
            groups = [np.flatnonzero(self.variable == v) for v in np.unique(self.variable)]
            self._built_searches[precision] = [
                (own, Search(self.neighborhood, self.coords[own], precision)) for own in groups
            ]
        return self._built_searches[precision]

    @cached_property
    def _built_searches(self) -> dict[float, list[tuple[Index, Search]]]:
        return {}


def read_data(
    coords: ArrayLike, values: ArrayLike, external: ArrayLike | None = None, least: int = 1
) -> Samples:
    """The complete rows of the data: a column of values, then any of external drift."""
    columns = _external_columns(external)
    data = samples(coords, least=least, values=with_gaps("values", values), **columns)
    doubt_rows(coords=coords, values=values, external=external)
    return data


def kriging_problem(
    model: Model,
    data: Samples,
    mean: float | None = None,
    drift: DriftOption = 0,
    neighbors: Neighbors = None,
) -> Problem:
    """The problem for one variable, whose data come from `read_data`."""
    structures = checked_structures(checked_model(model), dim=data.coords.shape[1])
    if mean is not None and model.sill == inf:
        raise ValueError(
            f"Simple kriging needs a covariance, and {model!r} has no sill, so it has no "
            "covariance and no mean. Leave `mean` out, for ordinary kriging."
        )
    data = merged(data)  # two data at one place would make the system singular
    values, *external = data.columns.values()
    unknown_means = np.ones((1, 1)) if mean is None else np.ones((1, 0))  # one, or none
    drift_form = read_drift(drift, unknown_means, has_external=bool(external))
    known_mean = 0.0 if mean is None else number("mean", mean)
    return Problem(
        structures=structures,
        sills=np.ones((len(structures), 1, 1)),
        coords=data.coords,
        variable=np.zeros(len(values), dtype=np.intp),
        values=values,
        means=np.array([known_mean], dtype=float),
        drift=drift_form,
        covariates=np.vstack([drift_form.functions_at(data.coords.T), *external]),
        neighborhood=read_neighborhood(neighbors),
        rows=data.rows,
        datum_of_row=data.into[:, None],
        precision=data.precision,
        names=data.names,
    )


def checked_structures(model: Model, dim: int) -> tuple[Model, ...]:
    """The structures of a model that can krige from points in this dimension."""
    model._require(dim)
    model._require_points(
        "so points cannot be the data. "
        "Use a Power model with a small exponent, or build the system with gt.mean_gamma."
    )
    return model.structures


def _external_columns(external: ArrayLike | None) -> dict[str, Array]:
    """Each column of the external drift, under the name that an error would give it."""
    if external is None:
        return {}
    table = np.atleast_1d(with_gaps("external", external))
    if table.ndim == 1:
        return {"external": table}
    return {f"external[:, {i}]": column for i, column in enumerate(table.T)}
