"""Dual kriging: the whole kriged map as one formula."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._inputs.alignment import column_names, doubt_rows
from .._inputs.arguments import frozen
from .._models.model import Model
from .._numerics.progress import chunks
from .._types import Array
from ._cost import BATCH_SECONDS, seconds_per_covariance
from ._doubts import doubt_external, doubt_mean
from ._drift import DriftOption
from ._places import Places
from ._problem import gather, pose
from ._solver import report_blanks, unique
from ._targets import aim
from ._terms import Terms
from ._weights import on_given_functions, on_scaled_functions, shared_out


@dataclass(frozen=True, repr=False, eq=False)
class Dual:
    """z*(x) = Σ weights_i C(x − x_i) + Σ coefficients_l f_l(x). Call it on any targets."""

    weights: Array
    """One for each row of the input: shared by rows that were averaged, and zero for a gap.

    With an unknown mean they sum to zero, so −γ may stand for C.
    """
    coefficients: Array
    """Those of the estimated drift: of 1, x, y, x², ..., then of the other functions."""
    _terms: Terms
    _of_data: Array  # the weights, without the gaps and the repeats
    _scaled: Array  # the coefficients of the well-scaled functions
    _external_names: tuple[str, ...]

    def __call__(self, targets: Grid | ArrayLike, external: ArrayLike | None = None) -> Array:
        """The estimates. An `external` drift is needed at the targets, if the data had one."""
        problem = self._terms.problem
        where = Places(targets, problem)
        each = len(problem.values) * seconds_per_covariance(problem)
        where.require("Dual kriging", where.count * each, 2 + 3 * len(problem.others))
        wanted = aim(problem, where.points(), external=external, shape=where.shape)
        doubt_rows(targets=targets, external=external)
        doubt_external(self._external_names, external)
        estimate = np.full(where.count, problem.means[0])
        size = min(self._terms.batch(wanted), int(BATCH_SECONDS / each) + 1)
        for part in chunks(where.count, size, "kriging"):
            estimate[part] += self._of_data @ self._terms.with_targets(wanted, part)[0][0]
            estimate[part] += self._scaled @ self._terms.drift_at_targets(wanted, part)[0]
        report_blanks(estimate)
        return estimate.reshape(wanted.shape)

    def __repr__(self) -> str:
        return (
            f"<Dual kriging: {len(self.weights)} weights, {len(self._scaled)} coefficient(s)>"
        )


def dual(
    model: Model,
    coords: ArrayLike,
    values: ArrayLike,
    mean: float | None = None,
    drift: DriftOption = 0,
    external: ArrayLike | None = None,
) -> Dual:
    """Solve one system, with the data as its right side, for the estimates at all places.

    The options are those of `krige`, with `external` at the data only. It gives no variances.

    Examples
    --------
    >>> from geoteach import Linear
    >>> surface = dual(Linear(1), [0, 4], [10, 18])
    >>> surface.weights.round(9), surface([1, 9]).round(9)
    (array([-1.,  1.]), array([12., 18.]))
    """
    problem = pose(model, gather(coords, values, external), mean, drift)
    problem.require_matrices(1)
    if mean is not None:
        doubt_mean(problem)
    solver = unique(problem)
    # Once the data are whitened, the drift is fitted by least squares, and the rest is kriged.
    z = solver.data[:, 0]
    functions = solver.drift[..., 0]
    fitted = functions @ z
    weights = solver.whiten.transposed((z - fitted @ functions)[None, :, None])[0, :, 0]
    scaled = on_scaled_functions(solver, fitted[None, :, None])
    for rise in solver.terms.rises.values():  # the solver's stand-in for −γ adds a constant
        scaled[0, 0] += weights @ rise
    return Dual(
        frozen(shared_out(weights, problem.into[:, 0])),
        frozen(on_given_functions(solver.terms, scaled)[0, :, 0]),
        Terms(problem, solver.terms.rows, "covariance"),
        weights,
        scaled[0, :, 0],
        column_names(external),
    )
