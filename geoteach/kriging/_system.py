"""The kriging system as a book writes it, to print and to check by hand.

With an unknown mean, in terms of the variogram:

    Σ w_j γ_ij + Σ μ_l f_l(x_i) = γ̄(x_i, V)        Σ w_i f_l(x_i) = f̄_l(V)

Where a covariance is needed (a known mean, a standardized one, or a part of the variable):

    Σ w_j C_ij − Σ μ_l f_l(x_i) = C̄(x_i, V)        and the same conditions, if any.

The multipliers μ are the same in both, and have Matheron's sign.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import scipy

from .._numerics.progress import chunks
from .._types import Array, Index
from ._problem import Problem
from ._solver import Solver
from ._targets import Targets
from ._terms import Terms
from ._weights import weights_at

_MOST_AT_ONCE = 2500  # data. Ctrl-C cannot stop LAPACK, so a larger system goes to `_solver.py`


@dataclass(frozen=True, repr=False, eq=False)
class System:
    """The equations of one target: ``matrix @ [*weights, *multipliers] = right_side``."""

    matrix: Array
    right_side: Array
    weights: Array
    multipliers: Array
    estimate: Any
    variance: Any
    rows: Index
    """For each weight, the row of its datum in the input. A collocated datum has −1."""
    form: str
    """Whether the matrix holds the "variogram" or the "covariance"."""

    def __repr__(self) -> str:
        n, unknowns = len(self.weights), np.concatenate([self.weights, self.multipliers])
        names = [f"w{row}" for row in self.rows] + [f"μ{i}" for i in range(len(unknowns) - n)]
        # Rounding noise would print differently on each machine.
        unknowns[:n] = unknowns[:n].round(4)
        unknowns[n:] *= np.abs(unknowns[n:]) > 1e-11 * np.abs(self.matrix[:n, :n]).max()
        shown = [*range(len(names))] if len(names) <= 8 else [0, 1, 2, 3, None, -3, -2, -1]
        lines = [
            f"Kriging system, {self.form} form: {n} weight(s), {len(names) - n} multiplier(s)"
        ]
        for i in shown:
            if i is None:
                lines.append(" ...")
                continue
            cells = " ".join(
                "..." if j is None else f"{self.matrix[i, j] + 0:7.4g}" for j in shown
            )
            unknown = f"{names[i]:>4} = {unknowns[i] + 0:7.4g}"
            lines.append(f"[{cells} ] [{unknown} ] = [{self.right_side[i] + 0:7.4g} ]")
        return "\n".join(
            [*lines, f"estimate {self.estimate:.5g}, variance {self.variance:.5g}"]
        )


def system(problem: Problem, rows: Index, targets: Targets, i: int, quantity: int) -> System:
    """The system of target i, which uses the data in `rows`."""
    problem.require_matrices(2)
    shares = problem.drift.shares
    ordinary = shares.shape[0] == shares.shape[1]
    whole = targets.carried.any() and np.array_equal(targets.loadings, problem.sills)
    form: Literal["variogram", "covariance"] = (
        "variogram" if ordinary and whole else "covariance"
    )
    terms = Terms(problem, rows[:, None], form)
    across, own = terms.with_targets(targets, [i])
    c = across[quantity]
    F = terms.drift_at_data()[..., 0].T
    f = terms.drift_at_targets(targets, [i])[quantity]
    used = F.any(axis=0)  # a variable with no datum here brings no condition

    n = len(rows)
    matrix = np.zeros((n + used.sum(), n + used.sum()))
    C = matrix[:n, :n]
    for part in chunks(n, max(1, 100_000 // n), "covariances"):
        C[part] = terms.among_data(part)[..., 0]
    if n <= _MOST_AT_ONCE:
        weights = solve_bordered(C, F[:, used], c, f[used])
    else:
        weights = weights_at(Solver(problem, rows[:, None]), targets, [i])[quantity]
    variance = own[quantity, quantity] - np.sum(weights * (2 * c - C @ weights), axis=0)
    estimate = targets.carried[quantity] @ problem.means + terms.residuals[:, 0] @ weights

    # The weights came from well-scaled drift functions. The reader gets the user's own.
    F = terms.drift_at_data(raw=True)[used, :, 0].T
    f = terms.drift_at_targets(targets, [i], raw=True)[quantity, used]
    multipliers = combination(F, C @ weights - c)
    sign = -1 if form == "variogram" else 1
    C *= sign
    matrix[:n, n:] = -sign * F
    matrix[n:, :n] = F.T
    matrix += 0  # so that −0 prints as 0
    return System(
        matrix,
        np.concatenate([sign * c, f])[:, 0] + 0,
        weights[:, 0],
        multipliers[:, 0],
        float(estimate[0]),
        max(float(variance[0]), 0.0),
        problem.rows[rows],
        form,
    )


def combination(columns: Array, sums: Array) -> Array:
    """The coefficients with which `columns` add up to `sums`, however their sizes differ."""
    norms = np.linalg.norm(columns, axis=0)
    return np.asarray(np.linalg.lstsq(columns / norms, sums, rcond=1e-15)[0].T / norms).T


def solve_bordered(C: Array, F: Array, c: Array, f: Array) -> Array:
    """The weights. Rows and columns are first brought to one size, whatever the units."""
    size = np.sqrt(np.where(C.diagonal() > 0, C.diagonal(), np.abs(C).max(axis=1)))[:, None]
    size[size == 0] = 1
    norms = np.linalg.norm(F / size, axis=0)
    F, f = F / size / norms, f / norms[:, None]
    matrix = np.block([[C / size / size.T, F], [F.T, np.zeros((len(f), len(f)))]])
    factors, right = scipy.linalg.lu_factor(matrix), np.concatenate([c / size, f])
    return np.asarray(
        scipy.linalg.lu_solve(factors, right, check_finite=False)[: len(C)] / size
    )
