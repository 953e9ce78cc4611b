"""Collocated cokriging (chapter 21): the other variables are also known at each target.

Each target then has its own data, but it needs no system of its own. Cokrige all the variables
without the collocated data. The error on each collocated one is now known, so regress the other
errors on it.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._inputs.alignment import doubt_rows
from .._inputs.arguments import warn
from .._numerics.progress import chunks
from .._types import Array, Index
from ._problem import Problem
from ._solver import Solution
from ._targets import Targets, read_target_table

_ALREADY_KNOWN = 1e-11  # of the largest kriging variance: with less, the data fix the value


def read_collocated(
    collocated: ArrayLike, targets: Grid | ArrayLike, wanted: Targets, variable: int
) -> Array:
    """A table (m, variables), with NaN for a gap, and for the variable to be estimated."""
    secondary = len(wanted.includes_mean) - 1
    table = read_target_table("collocated", collocated, wanted.shape, columns=secondary)
    doubt_rows(targets=targets, collocated=collocated)
    gaps = np.count_nonzero(np.isnan(table))
    if gaps:
        warn(f"{gaps:,} of the `collocated` values are missing, and are left out.")
    return np.insert(table, variable, np.nan, axis=1)


def add_collocated(solution: Solution, collocated: Array) -> Array:
    """Correct the estimates and covariances, in place, by one collocated variable at a time.

    A value that the data already fix tells nothing new, and is set to NaN in `collocated`.

    Each new estimate is a share of the collocated data, plus a mixture of the old estimates.
    That mixture is returned, (new, old, m), since the weights mix in the same way.
    """
    estimate = solution.estimate
    covariance = solution.covariance
    q, m = estimate.shape
    largest_variance = np.nanmax(solution.variance, axis=1, initial=0)
    mixture = np.zeros((q, q, m))
    mixture[:] = np.eye(q)[..., None]
    for batch in chunks(m, 200_000, "collocated data"):
        for v, values in enumerate(collocated[batch].T):
            is_news = covariance[v, v, batch] > _ALREADY_KNOWN * largest_variance[v]
            values[~is_news] = np.nan
            t = batch.start + np.flatnonzero(~np.isnan(values))  # the targets that have one
            # The regression of every variable's error on that of variable v.
            slopes = covariance[:, v, t] / covariance[v, v, t]
            estimate[:, t] += slopes * (collocated[t, v] - estimate[v, t])
            covariance[:, :, t] -= slopes[:, None] * covariance[v][:, t]
            mixture[:, :, t] -= slopes[:, None] * mixture[v][:, t]
    return mixture


def with_collocated_data(
    problem: Problem, targets: Targets, i: int, collocated: Array
) -> tuple[Problem, Index]:
    """For the system of target i: the problem with its collocated data, and their numbers."""
    variables = np.flatnonzero(~np.isnan(collocated[i]))
    count = len(variables)
    at_target = np.full(count, i)
    no_row = np.full(count, -1)
    larger = replace(
        problem,
        coords=np.concatenate([problem.coords, targets.coords[at_target]]),
        variable=np.concatenate([problem.variable, variables]),
        values=np.concatenate([problem.values, collocated[i, variables]]),
        covariates=np.hstack([problem.covariates, targets.covariates[:, at_target]]),
        rows=np.concatenate([problem.rows, no_row]),
    )
    return larger, len(problem.values) + np.arange(count)
