"""The fast solution of `_system.py`'s equations, which never forms the weights.

Once the data are whitened, simple kriging is a dot product. The additivity theorem then adds
the estimate of the drift, and its variance, one orthonormal drift function at a time.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._inputs.arguments import warn
from .._numerics.cores import for_each
from .._numerics.progress import chunks
from .._types import Array, Index
from ._cost import batch
from ._problem import Problem
from ._targets import Targets
from ._terms import Terms
from ._whitening import whitener

TOO_FEW = (
    "too few data for the drift, or data that cannot tell its functions apart, as points on a "
    "line cannot fix a plane"
)


class Solution(NamedTuple):
    """For r quantities at m targets. NaN marks a target that could not be estimated."""

    estimate: Array  # (r, m)
    covariance: Array  # (r, r, m), of the errors
    multiplier: Array  # (r, m): Σ μ f(target)


class Solver:
    """The part of the work that depends on the data alone."""

    def __init__(self, problem: Problem, rows: Index) -> None:
        self.terms = Terms(problem, rows, "positive")
        self.whiten = whitener(self.terms)
        white = self.whiten(
            np.concatenate([[self.terms.residuals], self.terms.drift_at_data()])
        )
        self.data, self.drift = white[0], white[1:]
        # Gram-Schmidt. The same steps will be applied to the drift at the targets.
        p, m = len(self.drift), rows.shape[1]
        self.steps = np.zeros((p, p, m))
        self.absent, self.dependent = np.zeros((2, p, m), dtype=bool)
        for i, f in enumerate(self.drift):
            before = np.sqrt(_dot(f, f))
            for j in 2 * [*range(i)]:  # twice, to remove what rounding left the first time
                overlap = _dot(self.drift[j], f)
                f -= overlap * self.drift[j]
                self.steps[i, j] += overlap
            after = np.sqrt(_dot(f, f))
            self.absent[i], self.dependent[i] = before == 0, after <= 1e-8 * before
            self.steps[i, i] = np.where(self.dependent[i], np.inf, after)
            f /= self.steps[i, i]

    def at(self, targets: Targets, which: Any) -> Solution:
        """The estimates at these targets."""
        across, covariance = self.terms.with_targets(targets, which)
        white, wanted = self.whiten(across), self.terms.drift_at_targets(targets, which)
        estimate = (
            _dot(white, self.data) + (targets.carried @ self.terms.problem.means)[:, None]
        )
        noise = 1e-14 * np.einsum("iit->it", covariance)
        covariance -= _dot(white[:, None], white)
        multiplier = np.zeros(estimate.shape)
        lost = (self.dependent & ~(self.absent & (wanted == 0))).any(axis=1)
        lost |= ~self.terms.present.any(axis=0)
        for i, unmet in enumerate(self.unmet(white, wanted)):
            estimate += unmet * _dot(self.drift[i], self.data)
            covariance += unmet[:, None] * unmet
            multiplier += unmet * wanted[:, i]
        variance = np.einsum("iit->it", covariance)  # a view of the diagonal
        variance[variance < noise] = 0
        blank = np.where(lost, np.nan, 0)
        return Solution(
            estimate + blank, covariance + blank + blank[:, None], multiplier + blank
        )

    def unmet(self, white: Array, wanted: Array) -> list[Array]:
        """What simple kriging leaves of each condition. `wanted` takes Gram-Schmidt's steps."""
        for i in range(len(self.drift)):
            wanted[:, i] -= _dot(wanted[:, :i], self.steps[i, :i])
            wanted[:, i] /= self.steps[i, i]
        return [wanted[:, i] - _dot(white, f) for i, f in enumerate(self.drift)]


def unique(problem: Problem) -> Solver:
    """The solver that holds all the data."""
    solver = Solver(problem, np.arange(len(problem.values))[:, None])
    if solver.dependent.any():
        raise ValueError(f"There are {TOO_FEW}. Use a simpler `drift`, or more varied data.")
    return solver


def solve(problem: Problem, targets: Targets, skip: Index | None = None) -> Solution:
    """Krige all the targets, a few at a time. Each may leave out one datum, named in `skip`."""
    r, m = len(targets.carried), len(targets.coords)
    solution = Solution(np.empty((r, m)), np.empty((r, r, m)), np.empty((r, m)))

    def store(solver: Solver, which: slice) -> None:
        for whole, piece in zip(solution, solver.at(targets, which), strict=True):
            whole[..., which] = piece

    each_batch(problem, targets, store, skip)
    return solution


def each_batch(
    problem: Problem,
    targets: Targets,
    store: Callable[[Solver, slice], None],
    skip: Index | None = None,
) -> None:
    """Call `store` on each batch of targets, with the solver that holds their data."""
    m = len(targets.coords)

    def moving(part: slice) -> None:
        left_out = None if skip is None else skip[part]
        rows = problem.neighbors(targets.coords[part], left_out, targets.precision)
        # Large systems go faster one at a time, through LAPACK.
        step = 1 if len(rows) > 150 else 2_000_000 // len(rows) ** 2
        for i in range(0, rows.shape[1], step):
            some, start = rows[:, i : i + step], part.start + i
            store(Solver(problem, some), slice(start, start + some.shape[1]))

    if problem.neighborhood is None:
        solver = unique(problem)
        size = batch(problem, targets.support, targets.coords, solver.terms.batch(targets))
        for part in chunks(m, size, "kriging"):
            store(solver, part)
    else:
        size = batch(problem, targets.support, targets.coords, 3400)
        for_each(moving, chunks(m, size, "kriging"))


def report_blanks(estimate: Array) -> None:
    """Say why some targets are NaN, and refuse if all are."""
    if blanks := np.count_nonzero(np.isnan(estimate)):
        why = (
            f"the neighborhood is empty, or holds {TOO_FEW}; or an external value is missing. "
            "Widen `neighbors`, and check that a radius is in the unit of the coordinates."
        )
        if blanks == estimate.size:
            raise ValueError(f"No target can be estimated: {why}")
        warn(f"{blanks:,} of {estimate.size:,} targets are left as NaN: {why}")


def _dot(a: Array, b: Array) -> Array:
    return np.asarray(np.einsum("...nt,...nt->...t", a, b))
