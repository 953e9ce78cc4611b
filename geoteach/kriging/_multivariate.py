"""The data of several variables, put end to end as one `Problem`."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.alignment import doubt_rows
from .._inputs.arguments import finite
from .._inputs.rounding import first_twins
from .._inputs.samples import Samples, merged, samples, with_gaps
from .._models.coregionalization import Coregionalization
from .._types import Array, Index
from ._drift import DriftOption, read_drift
from ._neighborhood import Neighbors, read_neighborhood
from ._problem import Problem, checked_structures


def read_variables(coords: ArrayLike, values: ArrayLike, count: int) -> list[Samples]:
    """The data of each of so many variables. One may have none."""
    table = with_gaps("values", values)
    if table.ndim != 2 or table.shape[1] != count:
        raise ValueError(
            f"`values` must have a column for each of the model's {count} variables, but its "
            f"shape is {table.shape}."
        )
    measured = ~np.isnan(table)
    gap_if_empty = np.where(measured.any(axis=1), 0, np.nan)  # only an empty row is dropped
    sites = samples(coords, least=1, values=gap_if_empty)
    doubt_rows(coords=coords, values=values)
    # Two variables measured at one place share its nugget, even from different rows.
    twins = first_twins(sites.coords, sites.rounding())
    sites = replace(sites, coords=sites.coords[twins])

    variables = []
    for v in range(count):
        own_sites = sites.where(measured[sites.rows, v])
        data = replace(own_sites, columns={"values": table[own_sites.rows, v]})
        variables.append(merged(data))
    return variables


def cokriging_problem(
    model: Coregionalization,
    variables: list[Samples],
    mean: ArrayLike | None,
    standardized: bool = False,
    drift: DriftOption = 0,
    neighbors: Neighbors = None,
) -> Problem:
    """The problem for several variables, whose data come from `read_variables`."""
    counts = [len(data.rows) for data in variables]
    coords = np.concatenate([data.coords for data in variables])
    dim = coords.shape[1]
    structures = checked_structures(model._checked_sum(), dim)
    if mean is None and 0 in counts:
        raise ValueError(
            f"Column {counts.index(0)} of `values` holds no data, so nothing tells its mean, "
            "and ordinary cokriging would give a collocated datum no weight. Give `mean`."
        )

    q = len(variables)
    if mean is None and not standardized:  # ordinary: each variable has its own unknown mean
        means = np.zeros(q)
        unknown_means = np.eye(q)
    else:
        # The other two kinds need a covariance, and this refuses a model that has none.
        deviations = np.sqrt(model.covariance(lags=np.zeros(dim)).diagonal())
        means = _read_means(mean, variables)
        if standardized:  # one unknown mean, which each has in its own standard deviations
            unknown_means = deviations[:, None] / deviations[0]
        else:  # simple: no mean is unknown
            unknown_means = np.empty((q, 0))
    drift_form = read_drift(drift, unknown_means)

    return Problem(
        structures=structures,
        sills=model.sills,
        coords=coords,
        variable=np.repeat(np.arange(q), counts),
        values=np.concatenate([data.columns["values"] for data in variables]),
        means=means,
        drift=drift_form,
        covariates=drift_form.functions_at(coords.T),
        neighborhood=read_neighborhood(neighbors),
        rows=np.concatenate([data.rows for data in variables]),
        datum_of_row=_datum_of_row(variables),
        precision=variables[0].precision,
        names=variables[0].names,
    )


def _read_means(mean: ArrayLike | None, variables: list[Samples]) -> Array:
    """The means that were given, or else those of the data."""
    if mean is None:
        mean = [data.columns["values"].mean() for data in variables]
    means = finite("mean", mean)
    if means.shape != (len(variables),):
        raise ValueError(f"`mean` must be {len(variables)} numbers, one for each variable.")
    return means


def _datum_of_row(variables: list[Samples]) -> Index:
    """For each cell of the input's table, its place in the one list of data, or −1."""
    columns = []
    start = 0
    for data in variables:
        columns.append(np.where(data.into < 0, -1, start + data.into))
        start += len(data.rows)
    return np.column_stack(columns)
