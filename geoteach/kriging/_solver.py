"""The kriging equations, solved for many targets at once.

Put γ = sill − C in `krige`'s system. With the covariances C among the data and c from the data
to a target V, and with the drift functions F at the data and f at the target, it becomes

    C w − F μ = c        Fᵀ w = f

In ordinary kriging the one drift function is the constant 1, so Fᵀw = f says that the weights
sum to 1. Simple kriging has none. z is the data, less their mean if it is known.

`solve` is the way in. Through `for_each_batch` it makes a `Solver`, which takes steps 1 and 2,
and then calls `Solver.krige`, which takes the rest:

1. Factor C = L Lᵀ, where L is a triangular square root of C. Multiplying by L⁻¹ whitens the
   data: it leaves them uncorrelated, with a variance of 1. Any aᵀC⁻¹b is then a plain dot
   product, (L⁻¹a)·(L⁻¹b), so no other system has to be solved.
2. Estimate the drift, by least squares on the whitened data. In ordinary kriging this is the
   kriging of the mean.
3. Do simple kriging, as if there were no drift.
4. Find by how much its weights miss the conditions. In ordinary kriging: 1 − their sum.
5. Give that leftover weight to the estimated drift. This is the additivity theorem, (17.7)
   and (20.8).

The first two need only the data, so a unique neighborhood takes them once for all targets. The
weights w are never formed here. `_weights.py` gets them from the same factors, on request.

In the shapes of arrays, there are n data, p drift functions and m targets. At each target q
quantities are estimated, one for each variable, so q is 1 except in cokriging.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._inputs.arguments import warn
from .._numerics.cores import for_each
from .._numerics.progress import chunks
from .._types import Array, Index
from ._cholesky import cholesky_factor
from ._cost import batch_size
from ._gram_schmidt import dot, gram_schmidt
from ._matrices import Matrices
from ._problem import Problem
from ._targets import Targets

_TOO_FEW = (
    "too few data for the drift, or data that cannot tell its functions apart, as points on a "
    "line cannot fix a plane"
)
_ROUNDING = 1e-14  # a kriging variance under this share of the target's own variance is zero
_SEARCHED_AT_ONCE = 3400  # targets of a moving neighborhood
_FACTORED_AT_ONCE = 2_000_000  # entries of their matrices
_LARGE_SYSTEM = 150  # data. Larger systems go faster one at a time, through LAPACK


class Solution(NamedTuple):
    """What kriging finds. NaN marks a target that could not be estimated."""

    estimate: Array  # (q, m)
    covariance: Array  # (q, q, m), of the errors
    lagrange_term: Array  # (q, m): Σ μₗ fₗ(V), which in ordinary kriging is μ

    @property
    def variance(self) -> Array:
        """The kriging variances (q, m)."""
        return diagonal(self.covariance)


class Solver:
    """The five steps, for neighborhoods whose data are the columns of `rows`.

    There is one column for each target, or a single one that serves them all.
    """

    def __init__(self, problem: Problem, rows: Index) -> None:
        self.problem = problem
        self.matrices = Matrices(problem, rows, form="positive definite")
        z = self.matrices.centered_data()
        F = self.matrices.drift_at_data()

        # 1. Factor C = L Lᵀ, and whiten the data and the drift functions.
        self.L = cholesky_factor(self.matrices)
        white = self.L.whiten(np.concatenate([[z], F]))
        self.white_z = white[0]
        white_F = white[1:]

        # 2. Estimate the drift's coefficients: β* = S FᵀC⁻¹z, where S = (FᵀC⁻¹F)⁻¹ is the
        # covariance of their errors. In ordinary kriging β* is the mean, and S its variance.
        # To be rid of S, trade the whitened functions for combinations Q of them that have a
        # length of 1 and are at right angles. (A lone function is just divided by its length.)
        # For these S is the identity, so `beta` here, and `omega` below, are β* and ω rescaled.
        self.drift = gram_schmidt(white_F)
        self.beta = [dot(function, self.white_z) for function in self.drift.Q]

    def krige(self, targets: Targets, batch: slice) -> Solution:
        """The estimates and their variances, at a batch of the targets."""
        c, C_VV = self.matrices.covariances_with_targets(targets, batch)
        f = self.matrices.drift_at_targets(targets, batch)
        impossible = self._cannot_estimate(f)
        white_c = self.L.whiten(c)  # (q, n, m), and `dot` sums over the n data

        # 3. Simple kriging: z* = mean + cᵀC⁻¹z, and σ² = C̄(V, V) − cᵀC⁻¹c.
        known_mean = targets.includes_mean @ self.problem.means  # (q,): zero if it is unknown
        estimate = known_mean[:, None] + dot(white_c, self.white_z)  # (q, m)
        covariance = C_VV - dot(white_c[:, None], white_c)  # (q, q, m): σ², if q is 1

        # 4. Its weights C⁻¹c miss the conditions by ω = f − FᵀC⁻¹c. In ordinary kriging,
        # ω is 1 − their sum: the weight that goes to the mean.
        f = self.drift.orthonormal_values(f)
        omega = self.missed_conditions(white_c, f)

        # 5. The additivity theorem: z* gains ωᵀβ*, and σ² gains ωᵀSω. The multipliers are Sω.
        # Since S is the identity, each is a sum with one term for each drift function.
        lagrange_term = np.zeros(estimate.shape)
        for i, beta in enumerate(self.beta):
            estimate += omega[:, i] * beta
            covariance += omega[:, None, i] * omega[:, i]
            lagrange_term += omega[:, i] * f[:, i]

        variance = diagonal(covariance)
        variance[variance < _ROUNDING * diagonal(C_VV)] = 0  # as on a datum
        return _with_blanks(Solution(estimate, covariance, lagrange_term), impossible)

    def missed_conditions(self, white_c: Array, f: Array) -> Array:
        """ω = f − QᵀL⁻¹c, (q, p, m), where f holds the orthonormal functions at the targets."""
        omega = np.empty(f.shape)
        for i, function in enumerate(self.drift.Q):
            omega[:, i] = f[:, i] - dot(white_c, function)
        return omega

    def _cannot_estimate(self, f: Array) -> Array:
        """Whether each quantity (q, m) has no data, or a condition that no weights can meet."""
        no_data = ~self.matrices.present.any(axis=0)
        # The drift of a variable that has no datum here asks only that 0 = 0.
        harmless = self.drift.absent & (f == 0)
        return np.asarray(no_data | (self.drift.dependent & ~harmless).any(axis=1))


def solve(problem: Problem, targets: Targets, skip: Index | None = None) -> Solution:
    """Krige all the targets, a few at a time. Each may leave out one datum, named in `skip`."""
    q = problem.variables
    m = len(targets.coords)
    estimate = np.empty((q, m))
    covariance = np.empty((q, q, m))
    lagrange_term = np.empty((q, m))

    def krige_batch(solver: Solver, batch: slice) -> None:
        found = solver.krige(targets, batch)
        estimate[:, batch] = found.estimate
        covariance[:, :, batch] = found.covariance
        lagrange_term[:, batch] = found.lagrange_term

    for_each_batch(problem, targets, krige_batch, skip)
    return Solution(estimate, covariance, lagrange_term)


def for_each_batch(
    problem: Problem,
    targets: Targets,
    work: Callable[[Solver, slice], None],
    skip: Index | None = None,
) -> None:
    """Call `work` on each batch of targets, with the solver that holds their data."""
    m = len(targets.coords)

    if problem.neighborhood is None:  # a unique neighborhood: one solver serves every target
        solver = solver_of_all_data(problem)
        most = solver.matrices.targets_at_once(targets)
        size = batch_size(problem, targets.support, targets.coords, most)
        for batch in chunks(m, size, "kriging"):
            work(solver, batch)
        return

    def search_and_work(searched: slice) -> None:
        """In a moving neighborhood, each target has its own data and its own matrix."""
        left_out = None if skip is None else skip[searched]
        neighbors = problem.neighbors(targets.coords[searched], left_out, targets.precision)
        n, count = neighbors.shape
        step = 1 if n > _LARGE_SYSTEM else _FACTORED_AT_ONCE // n**2
        for i in range(0, count, step):
            rows = neighbors[:, i : i + step]
            start = searched.start + i
            work(Solver(problem, rows), slice(start, start + rows.shape[1]))

    size = batch_size(problem, targets.support, targets.coords, _SEARCHED_AT_ONCE)
    for_each(search_and_work, chunks(m, size, "kriging"))


def solver_of_all_data(problem: Problem) -> Solver:
    """The solver of a unique neighborhood."""
    all_data = np.arange(len(problem.values))
    solver = Solver(problem, all_data[:, None])
    if solver.drift.dependent.any():
        raise ValueError(f"There are {_TOO_FEW}. Use a simpler `drift`, or more varied data.")
    return solver


def report_blanks(estimate: Array) -> None:
    """Say why some targets are NaN, and refuse if all are."""
    blanks = np.count_nonzero(np.isnan(estimate))
    if blanks == 0:
        return
    why = (
        f"the neighborhood is empty, or holds {_TOO_FEW}; or an external value is missing. "
        "Widen `neighbors`, and check that a radius is in the unit of the coordinates."
    )
    if blanks == estimate.size:
        raise ValueError(f"No target can be estimated: {why}")
    warn(f"{blanks:,} of {estimate.size:,} targets are left as NaN: {why}")


def diagonal(covariance: Array) -> Array:
    """The variances (q, m) in covariances (q, q, m). It is a view, and can be written to."""
    return np.asarray(np.einsum("iit->it", covariance))


def _with_blanks(solution: Solution, impossible: Array) -> Solution:
    """The solution, with NaN for each quantity (q, m) that cannot be estimated."""
    blank = np.where(impossible, np.nan, 0)
    return Solution(
        estimate=solution.estimate + blank,
        covariance=solution.covariance + blank + blank[:, None],  # its column, and its row
        lagrange_term=solution.lagrange_term + blank,
    )
