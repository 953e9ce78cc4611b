"""What `krige` returns. The solver forms no weights, so they are found when first asked for."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import prod

import numpy as np

from .._inputs.arguments import frozen
from .._numerics.limits import require_memory
from .._records import Record
from .._types import Array, Index
from ._problem import Problem
from ._solver import Solution, Solver, for_each_batch
from ._system import System, system_of_target
from ._targets import Targets
from ._weights import multipliers_at, weights_at, weights_of_rows

MOST_WEIGHTS = 50_000_000


@dataclass(frozen=True, repr=False, eq=False)
class Kriging(Record):
    """What `krige` returns: the estimates, and the equations behind them.

    Attributes
    ----------
    estimate
        Z* at each target, in the shape of the targets: (m,), or that of the `Grid`. It is NaN
        where a target could not be estimated.
    variance
        The kriging variance, which is that of the error, in the same shape.

    Examples
    --------
    >>> from geoteach import Linear, krige
    >>> k = krige(Linear(1), [0, 4], [10, 18], [1, 2])
    >>> k.estimate.round(9), k.variance.round(9)
    (array([12., 14.]), array([1.5, 2. ]))
    >>> k.weights.round(9)
    array([[0.75, 0.25],
           [0.5 , 0.5 ]])
    """

    estimate: Array
    variance: Array
    _problem: Problem
    _targets: Targets
    _variable: int  # the one that was estimated

    def system(self, *target: int) -> System:
        """The equations of one target, as a `System`.

        Parameters
        ----------
        *target
            Its index in `estimate`: i for a list of points, or i, j for a grid in the plane.
            By default, the first target.
        """
        i = self._flat_index(target)
        if np.isnan(self.estimate.flat[i]):
            raise ValueError("This target was not estimated, so it has no system.")
        problem, rows = self._data_of_target(i)
        return system_of_target(problem, rows, self._targets, i, self._variable)

    @property
    def weights(self) -> Array:
        """For each target, the weight of each row of the input, computed when first asked for.

        Rows that were averaged share a weight. A row that was not used has the weight zero.
        """
        return self._weights[..., 0]

    @property
    def multipliers(self) -> Array:
        """For each target, the Lagrange multiplier μ of each function of the drift."""
        return self._multipliers

    def __repr__(self) -> str:
        size = " × ".join(map(str, self.estimate.shape))
        return (
            f"<{type(self).__name__} of {size} target(s): estimate {_span(self.estimate)}, "
            f"variance {_span(self.variance)}>"
        )

    def _flat_index(self, target: tuple[int, ...]) -> int:
        """The number of a target, from its index in the estimates."""
        if not target:
            return 0
        numbers = np.arange(self.estimate.size).reshape(self.estimate.shape)
        try:
            return int(numbers[target].item())
        except (IndexError, ValueError):
            raise ValueError(
                f"`target` must be an index into the estimates, of shape {self.estimate.shape}."
            ) from None

    def _data_of_target(self, i: int) -> tuple[Problem, Index]:
        """The problem, and which of its data target i uses."""
        problem = self._problem
        if problem.neighborhood is None:
            return problem, np.arange(len(problem.values))
        point = self._targets.coords[i : i + 1]
        rows = problem.neighbors(point, precision=self._targets.precision)
        return problem, rows[rows >= 0]

    def _of_this_estimate(self, of_each_variable: Array, batch: slice) -> Array:
        """From the weights or multipliers that estimate each variable, those of this one."""
        return np.asarray(of_each_variable[self._variable])

    @cached_property
    def _weights(self) -> Array:
        """With the input's rows and variables on the last two axes."""
        n = len(self._problem.values)
        datum_of_row = self._problem.datum_of_row
        if self.estimate.size * datum_of_row.size > MOST_WEIGHTS:
            raise ValueError(
                f"There would be over {MOST_WEIGHTS:,} weights. Krige fewer targets, or look "
                "at one with `system`."
            )

        def weights_of_batch(solver: Solver, batch: slice) -> Array:
            of_each_variable = weights_at(solver, self._targets, batch)
            of_neighbors = self._of_this_estimate(of_each_variable, batch)
            m = of_neighbors.shape[1]
            # Each neighbor's weight goes to its datum, and the padding's to a spare last row.
            datum = np.where(solver.matrices.present, solver.matrices.rows, n)
            of_data = np.zeros((n + 1, m))
            of_data[datum, np.arange(m)] = of_neighbors
            return weights_of_rows(of_data[:n], datum_of_row)

        return self._for_all_targets("`weights`", weights_of_batch, datum_of_row.shape)

    @cached_property
    def _multipliers(self) -> Array:
        problem = self._problem
        monomials = len(problem.drift.monomial_axes(problem.dim))
        unknown_means = problem.drift.unknown_means.shape[1]
        conditions = unknown_means * (monomials + len(problem.covariates))
        if conditions == 0:  # simple kriging
            return np.empty((*self.estimate.shape, 0))

        def multipliers_of_batch(solver: Solver, batch: slice) -> Array:
            of_each_variable = multipliers_at(solver, self._targets, batch)
            return self._of_this_estimate(of_each_variable, batch)

        return self._for_all_targets("`multipliers`", multipliers_of_batch, (conditions,))

    def _for_all_targets(
        self, name: str, of_batch: Callable[[Solver, slice], Array], shape: tuple[int, ...]
    ) -> Array:
        """An array of this shape for each target. `of_batch` puts the targets last."""
        m = self.estimate.size
        self._problem.require_matrices(copies=1)
        require_memory(8 * m * prod(shape), f"The {name}", "Look at one target with `system`.")
        table = np.empty((m, *shape))

        def store(solver: Solver, batch: slice) -> None:
            table[batch] = np.moveaxis(of_batch(solver, batch), -1, 0)

        for_each_batch(self._problem, self._targets, store)
        not_estimated = np.isnan(self.estimate).ravel()
        table[not_estimated] = np.nan
        return frozen(table.reshape(*self.estimate.shape, *shape))


def kriging_result(problem: Problem, targets: Targets, solution: Solution) -> Kriging:
    """The solution for one variable, in the shape of the targets."""
    return Kriging(
        estimate=frozen(solution.estimate.reshape(targets.shape)),
        variance=frozen(solution.variance.reshape(targets.shape)),
        _problem=problem.without_functions(),
        _targets=targets,
        _variable=0,
    )


def _span(values: Array) -> str:
    """One number, or the least and the greatest, as text."""
    if values.size == 1:
        return f"{values.item():.4g}"
    return f"{np.nanmin(values):.4g} to {np.nanmax(values):.4g}"
