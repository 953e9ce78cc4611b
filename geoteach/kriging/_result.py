"""What `krige` and `cokrige` return."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import prod

import numpy as np

from .._inputs.arguments import frozen
from .._numerics.limits import require_memory
from .._types import Array, Index
from ._problem import Problem
from ._solver import Solver, each_batch
from ._system import System, system
from ._targets import Targets
from ._weights import multipliers_at, shared_out, weights_at

MOST_WEIGHTS = 50_000_000


@dataclass(frozen=True, repr=False, eq=False)
class Kriging:
    """Estimates and their variances, in the shape of the targets."""

    estimate: Array
    variance: Array
    _problem: Problem
    _targets: Targets
    _quantity: int

    def system(self, *target: int) -> System:
        """The equations of the target with this index: by default, the first."""
        try:
            index = np.arange(self.estimate.size).reshape(self.estimate.shape)
            i = int(index[target].item() if target else 0)
        except (IndexError, ValueError):
            raise ValueError(
                f"`target` must be an index into the estimates, of shape {self.estimate.shape}."
            ) from None
        if np.isnan(self.estimate.flat[i]):
            raise ValueError("This target was not estimated, so it has no system.")
        return system(*self._setting(i), self._targets, i, self._quantity)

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
        def spread(x: Array) -> str:
            low, high = (f"{f(x):.4g}" for f in (np.nanmin, np.nanmax))
            return low if x.size == 1 else f"{low} to {high}"

        size = " × ".join(map(str, self.estimate.shape))
        return (
            f"<{type(self).__name__} of {size} target(s): estimate {spread(self.estimate)}, "
            f"variance {spread(self.variance)}>"
        )

    def _setting(self, i: int) -> tuple[Problem, Index]:
        """The data that one target uses."""
        if self._problem.neighborhood is None:
            return self._problem, np.arange(len(self._problem.values))
        targets = self._targets
        rows = self._problem.neighbors(targets.coords[[i]], precision=targets.precision)
        return self._problem, rows[rows >= 0]

    def _own(self, unknowns: Array, which: slice) -> Array:
        """From the weights or multipliers of all the quantities, those of this estimate."""
        return np.asarray(unknowns[self._quantity])

    @cached_property
    def _weights(self) -> Array:
        """With the input's rows and variables on the last two axes."""
        n, into = len(self._problem.values), self._problem.into
        if self.estimate.size * into.size > MOST_WEIGHTS:
            raise ValueError(
                f"There would be over {MOST_WEIGHTS:,} weights. Krige fewer targets, or look "
                "at one with `system`."
            )

        def of_rows(solver: Solver, which: slice) -> Array:
            found = self._own(weights_at(solver, self._targets, which), which)
            data = np.where(solver.terms.present, solver.terms.rows, n)
            of_data = np.zeros((n + 1, found.shape[1]))  # the last row takes the padding
            of_data[data, np.arange(found.shape[1])] = found
            return shared_out(of_data[:n], into)

        return self._gathered("`weights`", of_rows, into.shape)

    @cached_property
    def _multipliers(self) -> Array:
        problem = self._problem
        functions = len(problem.drift.powers(problem.dim)) + len(problem.others)
        size = problem.drift.shares.shape[1] * functions
        if not size:
            return np.empty((*self.estimate.shape, 0))

        def of_functions(solver: Solver, which: slice) -> Array:
            return self._own(multipliers_at(solver, self._targets, which), which)

        return self._gathered("`multipliers`", of_functions, (size,))

    def _gathered(
        self, name: str, find: Callable[[Solver, slice], Array], shape: tuple[int, ...]
    ) -> Array:
        """An array of this shape for each target. `find` gives them with the targets last."""
        m = self.estimate.size
        self._problem.require_matrices(1)
        require_memory(8 * m * prod(shape), f"The {name}", "Look at one target with `system`.")
        table = np.empty((m, *shape))

        def store(solver: Solver, which: slice) -> None:
            table[which] = np.moveaxis(find(solver, which), -1, 0)

        each_batch(self._problem, self._targets, store)
        table[np.isnan(self.estimate).ravel()] = np.nan
        return frozen(table.reshape(*self.estimate.shape, *shape))
