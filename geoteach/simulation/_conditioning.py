"""Conditioning by kriging (chapter 24): add to each realization the kriging of its misfit.

    conditional(x) = free(x) + the kriging at x of (z − free) at the data

Every realization has the same kriging matrix, so one dual system serves them all, with a column
for each. It gives what the kriging weights λ would, without forming them for each target.
Its arithmetic is in `kriging/_dual_system.py`.
"""

from __future__ import annotations

from math import inf
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._models.coregionalization import Coregionalization
from .._models.model import Model
from .._numerics.limits import require_memory, require_time
from .._types import Array
from ..kriging._dual_system import add_dual_estimates, solve_dual
from ..kriging._multivariate import cokriging_problem, read_variables
from ..kriging._problem import MOST_UNIQUE, Problem, kriging_problem, read_data
from ..kriging._solver import solver_of_all_data
from ..kriging._targets import targets_at
from ._sites import Sites


def conditioned(problem: Problem, sites: Sites, fields: Array) -> Array:
    """From free realizations (n, sites, variables), conditional ones at the targets."""
    m = sites.m  # the sites are the m targets, and then the data
    sites_of_data = m + np.arange(len(problem.values))
    misfit = problem.values - fields[:, sites_of_data, problem.variable]
    fields = fields[:, :m]

    # Kriging must see a target on a datum wherever the simulation did, and nowhere else.
    repeat, original = sites.repeats
    is_datum_on_target = (repeat >= m) & (original < m)
    datum = repeat[is_datum_on_target] - m
    its_target = original[is_datum_on_target]
    points = sites.points[:m].copy()
    points[its_target] = problem.coords[datum]
    targets = targets_at(problem, points)

    # Krige the misfit of each realization, and add it.
    solver = solver_of_all_data(problem)
    solution = solve_dual(solver, misfit.T, "conditioning")
    size = solver.matrices.targets_at_once(targets)
    add_dual_estimates(fields, solution, solver.matrices, targets, size, "conditioning")

    # Leave no rounding error at a datum, nor between two targets at one place.
    fields[:, its_target, problem.variable[datum]] = problem.values[datum]
    is_target = repeat < m
    fields[:, repeat[is_target]] = fields[:, original[is_target]]
    return fields


def problem_of_data(
    model: Model | Coregionalization, coords: ArrayLike, values: ArrayLike, mean: Any
) -> Problem:
    """The kriging problem of the data, in a unique neighborhood."""
    if mean is not None and any(s.sill == inf for s in model.structures):
        raise ValueError(
            "`model` has no sill, so it has no mean, and simple kriging cannot condition it. "
            "Give mean=None, for ordinary kriging."
        )
    if isinstance(model, Coregionalization):
        variables = read_variables(coords, values, count=model.sills.shape[1])
        _require_few_enough(sum(len(data.rows) for data in variables))
        return cokriging_problem(model, variables, mean)
    data = read_data(coords, values)
    _require_few_enough(len(data.rows))
    return kriging_problem(model, data, mean)


def require_affordable(problem: Problem, sites: Sites, n: int) -> None:
    """Refuse a conditioning that is too large, before anything is simulated."""
    data = len(problem.values)
    pairs = data * sites.m * problem.variables  # of a datum and a value to be conditioned
    seconds_for_covariances = 1e-8 * pairs * len(problem.structures)
    seconds_for_products = 1e-10 * n * (pairs + data**2)
    bytes_for_matrix = 10 * data**2
    bytes_for_targets = 32 * sites.dim * sites.m
    what = f"Conditioning {n:,} realization(s) of {sites.m:,} targets on {data:,} data"
    cure = "Lower `n`, or divide the region, and give each part the data in and around it."
    require_time(seconds_for_covariances + seconds_for_products, what, cure)
    require_memory(bytes_for_matrix + bytes_for_targets, what, cure)


def _require_few_enough(data: int) -> None:
    if data > MOST_UNIQUE:
        raise ValueError(
            f"A simulation takes up to {MOST_UNIQUE:,} data, and there are {data:,}. Divide "
            "the region, and give each part the data in and around it."
        )
