"""The kriging system as a book writes it, to print and to check by hand.

With an unknown mean, in terms of the variogram (20.3):

    Σⱼ wⱼ γᵢⱼ + Σₗ μₗ fₗ(xᵢ) = γ̄(xᵢ, V)        Σᵢ wᵢ fₗ(xᵢ) = f̄ₗ(V)

Where a covariance is needed (a known mean, a standardized one, or a part of the variable):

    Σⱼ wⱼ Cᵢⱼ − Σₗ μₗ fₗ(xᵢ) = C̄(xᵢ, V)        and the same conditions, if any.

As matrices, these are C w − F μ = c and Fᵀw = f. The first form is the second with −γ for C.
The multipliers μ are the same in both, and have Matheron's sign.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy

from .._numerics.progress import chunks
from .._types import Array, Index
from ._matrices import Form, Matrices
from ._problem import Problem
from ._solver import Solver
from ._targets import Targets
from ._weights import weights_at

_MOST_AT_ONCE = 2500  # data. Ctrl-C cannot stop LAPACK, so a larger system goes to `_solver.py`
_MOST_PRINTED = 8  # equations


@dataclass(frozen=True, repr=False, eq=False)
class System:
    """The equations of one target: ``matrix @ [*weights, *multipliers] = right_side``.

    `Kriging.system` and `gt.kriging.mean` return one. It prints as in chapter 17.

    Attributes
    ----------
    matrix
        γ or C between the n data, bordered by the p drift functions: (n + p, n + p).
    right_side
        γ̄ or C̄ between each datum and the target, then the drift functions at the target.
    weights
        One for each datum that was used, (n,).
    multipliers
        The Lagrange multiplier μ of each drift function, (p,).
    estimate, variance
        The target's estimate, and its kriging variance.
    rows
        For each weight, the row of its datum in the input. A collocated datum has −1.
    form
        Whether the matrix holds the "variogram" or the "covariance".

    Examples
    --------
    >>> from geoteach import Linear, krige
    >>> system = krige(Linear(1), [0, 4], [10, 18], [1]).system()
    >>> np.linalg.solve(system.matrix, system.right_side)[:2], system.weights
    (array([0.75, 0.25]), array([0.75, 0.25]))
    """

    matrix: Array
    right_side: Array
    weights: Array
    multipliers: Array
    estimate: float
    variance: float
    rows: Index
    form: str

    def __repr__(self) -> str:
        n = len(self.weights)
        p = len(self.multipliers)
        names = [f"w{row}" for row in self.rows] + [f"μ{i}" for i in range(p)]
        # Rounding noise would print differently on each machine.
        noise = 1e-11 * np.abs(self.matrix[:n, :n]).max()
        multipliers = np.where(np.abs(self.multipliers) <= noise, 0, self.multipliers)
        unknowns = np.concatenate([self.weights.round(4), multipliers])

        shown: list[int | None] = list(range(n + p))
        if n + p > _MOST_PRINTED:
            shown = [0, 1, 2, 3, None, -3, -2, -1]  # None stands for those left out
        lines = [f"Kriging system, {self.form} form: {n} weight(s), {p} multiplier(s)"]
        for i in shown:
            if i is None:
                lines.append(" ...")
                continue
            cells = " ".join("..." if j is None else _cell(self.matrix[i, j]) for j in shown)
            unknown = f"{names[i]:>4} = {_cell(unknowns[i])}"
            lines.append(f"[{cells} ] [{unknown} ] = [{_cell(self.right_side[i])} ]")
        lines.append(f"estimate {self.estimate:.5g}, variance {self.variance:.5g}")
        return "\n".join(lines)


def system_of_target(
    problem: Problem, rows: Index, targets: Targets, i: int, variable: int
) -> System:
    """The system that estimates a variable at target i, from the data in `rows`."""
    problem.require_matrices(copies=2)
    form = _form(problem, targets)
    matrices = Matrices(problem, rows[:, None], form)
    target = slice(i, i + 1)
    n = len(rows)

    # The two sides. c and f are columns.
    F = matrices.drift_at_data()[..., 0].T
    used = F.any(axis=0)  # a variable with no datum here brings no condition
    F = F[:, used]
    p = F.shape[1]
    matrix = np.zeros((n + p, n + p))
    C = matrix[:n, :n]  # a view, to spare a copy
    for some in chunks(n, max(1, 100_000 // n), "covariances"):
        C[some] = matrices.covariances_among_data(some)[..., 0]
    c, C_VV = matrices.covariances_with_targets(targets, target)
    c = c[variable]
    f = matrices.drift_at_targets(targets, target)[variable, used]

    # The weights.
    if n <= _MOST_AT_ONCE:
        w = _solve_bordered(C, F, c, f)
    else:
        w = weights_at(Solver(problem, rows[:, None]), targets, target)[variable]

    # z* = mean + wᵀz, and σ² = C̄(V, V) − 2 wᵀc + wᵀC w, as for any weights (17.1).
    known_mean = targets.includes_mean[variable] @ problem.means
    estimate = known_mean + matrices.centered_data()[:, 0] @ w
    variance = C_VV[variable, variable] - np.sum(w * (2 * c - C @ w), axis=0)

    # The weights came from scaled drift functions. The reader gets the user's own, and their
    # multipliers, from F μ = C w − c.
    F = matrices.drift_at_data(scaled=False)[used, :, 0].T
    f = matrices.drift_at_targets(targets, target, scaled=False)[variable, used]
    mu = _least_squares(F, C @ w - c)

    matrix[:n, n:] = -F
    matrix[n:, :n] = F.T
    right_side = np.concatenate([c, f])[:, 0]
    if form == "variogram":  # C holds −γ, so the first n equations change sign
        matrix[:n] *= -1
        right_side[:n] *= -1
    matrix += 0  # so that −0 prints as 0
    right_side += 0
    return System(
        matrix=matrix,
        right_side=right_side,
        weights=w[:, 0],
        multipliers=mu[:, 0],
        estimate=float(estimate[0]),
        variance=max(float(variance[0]), 0.0),
        rows=problem.rows[rows],
        form=form,
    )


def _form(problem: Problem, targets: Targets) -> Form:
    """The variogram will do if every mean is unknown, and the whole variable is wanted."""
    each_mean_is_unknown = problem.drift.unknown_means.shape[1] == problem.variables
    keeps_drift = targets.includes_mean.any()
    keeps_all_structures = np.array_equal(targets.cross_sills, problem.sills)
    if each_mean_is_unknown and keeps_drift and keeps_all_structures:
        return "variogram"
    return "covariance"


def _solve_bordered(C: Array, F: Array, c: Array, f: Array) -> Array:
    """The weights w of [[C, F], [Fᵀ, 0]] @ [w, −μ] = [c, f]."""
    # First bring the rows and columns to one size, whatever the units.
    variances = np.where(C.diagonal() > 0, C.diagonal(), np.abs(C).max(axis=1))
    scale = np.sqrt(variances)[:, None]
    scale[scale == 0] = 1
    norms = np.linalg.norm(F / scale, axis=0)
    F = F / scale / norms
    f = f / norms[:, None]

    zeros = np.zeros((len(f), len(f)))
    matrix = np.block([[C / scale / scale.T, F], [F.T, zeros]])
    right_side = np.concatenate([c / scale, f])
    factors = scipy.linalg.lu_factor(matrix)
    unknowns = scipy.linalg.lu_solve(factors, right_side, check_finite=False)
    return np.asarray(unknowns[: len(C)] / scale)


def _least_squares(columns: Array, sums: Array) -> Array:
    """The coefficients with which `columns` add up to `sums`, however their sizes differ."""
    norms = np.linalg.norm(columns, axis=0)
    coefficients = np.linalg.lstsq(columns / norms, sums, rcond=1e-15)[0]
    return np.asarray(coefficients / norms[:, None])


def _cell(number: float) -> str:
    return f"{number + 0:7.4g}"  # adding 0 turns −0 into 0
