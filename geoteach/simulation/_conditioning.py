"""Conditioning by kriging: add to each realization the kriging of its misfit at the data."""

from __future__ import annotations

from math import inf
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._models.coregionalization import Coregionalization
from .._models.model import Model
from .._numerics.limits import require_memory, require_time
from .._numerics.progress import chunks
from .._types import Array
from ..kriging._cokrige import columns, pose_several
from ..kriging._problem import MOST_UNIQUE, Problem, gather, pose
from ..kriging._solver import Solver, unique
from ..kriging._targets import aim
from ..kriging._whitening import One
from ._sites import Sites

_PRODUCTS = 4 * 10**9  # in one call of BLAS, which Ctrl-C cannot stop


def problem_of_data(
    model: Model | Coregionalization, coords: ArrayLike, values: ArrayLike, mean: Any
) -> Problem:
    """The kriging problem of the data."""
    if mean is not None and any(s.sill == inf for s in model.structures):
        raise ValueError(
            "`model` has no sill, so it has no mean, and simple kriging cannot condition it. "
            "Give mean=None, for ordinary kriging."
        )
    if isinstance(model, Coregionalization):
        data = columns(coords, values, model.sills.shape[1])
    else:
        data = [gather(coords, values)]
    if (total := sum(len(d.rows) for d in data)) > MOST_UNIQUE:
        raise ValueError(
            f"A simulation takes up to {MOST_UNIQUE:,} data, and there are {total:,}. Divide "
            "the region, and give each part the data in and around it."
        )
    if isinstance(model, Coregionalization):
        return pose_several(model, data, mean, False, 0, None)
    return pose(model, data[0], mean)


def require_affordable(problem: Problem, sites: Sites, n: int) -> None:
    """Refuse a conditioning that is too large, before anything is simulated."""
    data = len(problem.values)
    pairs = data * sites.m * len(problem.means)
    what = f"Conditioning {n:,} realization(s) of {sites.m:,} targets on {data:,} data"
    cure = "Lower `n`, or divide the region, and give each part the data in and around it."
    require_time(1e-8 * pairs * len(problem.parts) + 1e-10 * n * (pairs + data**2), what, cure)
    require_memory(10 * data**2 + 32 * sites.dim * sites.m, what, cure)


def conditioned(problem: Problem, sites: Sites, fields: Array) -> Array:
    """From realizations at the sites (n, sites, variables), those at the targets."""
    rows = np.arange(len(problem.values))
    misfit = (problem.values - fields[:, sites.m + rows, problem.variable]).T
    fields = fields[:, : sites.m]
    later, first = sites.repeats
    hit = (later >= sites.m) & (first < sites.m)
    datum = later[hit] - sites.m
    # Kriging must see a target on a datum wherever the simulation did, and nowhere else.
    places = sites.points[: sites.m].copy()
    places[first[hit]] = problem.coords[datum]
    targets = aim(problem, places)
    solver = unique(problem)
    terms = solver.terms
    weights, levels = _dual(solver, misfit)
    for part in chunks(sites.m, terms.batch(targets), "conditioning"):
        across = terms.with_targets(targets, part)[0]
        for v, drift in enumerate(terms.drift_at_targets(targets, part)):
            for some in chunks(len(fields), _PRODUCTS // across[v].size + 1, "conditioning"):
                fields[some, part, v] += _product(weights[:, some].T, across[v])
                if levels.size:
                    fields[some, part, v] += _product(levels[:, some].T, drift)
    # At a datum, leave no rounding error.
    fields[:, first[hit], problem.variable[datum]] = problem.values[datum]
    fields[:, later[later < sites.m]] = fields[:, first[later < sites.m]]
    return fields


def _dual(solver: Solver, misfit: Array) -> tuple[Array, Array]:
    """The dual system has the data on its right side: here, a column for each realization.

    With C = L Lᵀ, the drift's levels are fitted to L⁻¹ misfit by least squares. The weights are
    L⁻ᵀ times what is left.
    """
    assert isinstance(solver.whiten, One)
    lower = solver.whiten.lower
    drift = solver.drift[..., 0]  # whitened, and made orthonormal by the `steps`
    weights = np.empty(misfit.shape)
    fitted = np.empty((len(drift), misfit.shape[1]))
    for some in chunks(misfit.shape[1], min(_PRODUCTS // lower.size, 100_000), "conditioning"):
        white = scipy.linalg.blas.dtrsm(1.0, lower, misfit[:, some], lower=1)
        if len(drift):
            fitted[:, some] = _product(drift, white)
            white -= _product(drift.T, fitted[:, some])
        weights[:, some] = scipy.linalg.blas.dtrsm(1.0, lower, white, lower=1, trans_a=1)
    return weights, np.asarray(np.linalg.solve(solver.steps[..., 0].T, fitted), dtype=float)


def _product(a: Array, b: Array) -> Array:
    """a @ b by SciPy's BLAS, which solved the system. NumPy's would fight it for the cores."""
    return np.asarray(scipy.linalg.blas.dgemm(1.0, b.T, a.T).T)
