"""Dual kriging: the whole kriged map as one formula."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._inputs.alignment import column_names, doubt_rows
from .._inputs.arguments import frozen
from .._models.model import Model
from .._records import Record
from .._types import Array
from ._cost import BATCH_SECONDS, seconds_per_covariance
from ._doubts import doubt_external, doubt_mean
from ._drift import DriftOption
from ._dual_system import DualSolution, add_dual_estimates, solve_dual
from ._locations import TargetLocations
from ._matrices import Matrices
from ._problem import kriging_problem, read_data
from ._solver import report_blanks, solver_of_all_data
from ._targets import targets_at
from ._weights import unscaled_coefficients, weights_of_rows


@dataclass(frozen=True, repr=False, eq=False)
class Dual(Record):
    """What `dual` returns: z*(x) = Σᵢ bᵢ C(x − xᵢ) + Σₗ βₗ fₗ(x). Call it on any targets.

    Attributes
    ----------
    weights
        The b, one for each row of the input: shared by rows that were averaged, and zero for a
        gap. With an unknown mean they sum to zero, so −γ may stand for C.
    coefficients
        The β of the estimated drift: of 1, x, y, x², ..., then of the other functions.

    Examples
    --------
    >>> from geoteach import Linear
    >>> surface = dual(Linear(1), [0, 4], [10, 18])
    >>> surface.coefficients.round(9), surface([2]).round(9)
    (array([14.]), array([14.]))
    """

    weights: Array
    coefficients: Array
    _matrices: Matrices
    _solution: DualSolution  # without the gaps and repeats, and for the scaled drift functions
    _external_names: tuple[str, ...]

    def __call__(self, targets: Grid | ArrayLike, external: ArrayLike | None = None) -> Array:
        """The estimates, in the shape of the targets.

        Parameters
        ----------
        targets
            A `Grid`, or points: (m, d), or (m,) on a line.
        external
            The external drift at the targets, if the data had one.
        """
        problem = self._matrices.problem
        locations = TargetLocations(targets, problem)
        m = locations.count
        seconds_each = len(problem.values) * seconds_per_covariance(problem)
        numbers_each = 2 + 3 * len(problem.covariates)
        locations.require_affordable("Dual kriging", m * seconds_each, numbers_each)
        points = locations.snapped_to_data()
        wanted = targets_at(problem, points, external=external, shape=locations.shape)
        doubt_rows(targets=targets, external=external)
        doubt_external(self._external_names, external)

        affordable = int(BATCH_SECONDS / seconds_each) + 1
        size = min(self._matrices.targets_at_once(wanted), affordable)
        estimate = np.full((1, m, 1), problem.means[0])  # one column of data, and one variable
        add_dual_estimates(estimate, self._solution, self._matrices, wanted, size, "kriging")
        report_blanks(estimate)
        return estimate.reshape(wanted.shape)

    def __repr__(self) -> str:
        n = len(self.weights)
        p = len(self.coefficients)
        return f"<Dual kriging: {n} weights, {p} coefficient(s)>"


def dual(
    model: Model,
    coords: ArrayLike,
    values: ArrayLike,
    mean: float | None = None,
    drift: DriftOption = 0,
    external: ArrayLike | None = None,
) -> Dual:
    """Solve one system, with the data as its right side, for the estimates at all places.

    The system is C b + F β = z and Fᵀb = 0, (20.7) of chapter 20. It gives no variances. The
    arithmetic is in `geoteach/kriging/_dual_system.py`.

    Parameters
    ----------
    model, coords, values, mean
        As for `krige`.
    drift
        As for `krige`: a degree, or functions of the coordinates.
    external
        The external drift at the data only, with a column for each function.

    Returns
    -------
    Dual
        The map, as a function of the targets, with its `weights` b and `coefficients` β.

    Examples
    --------
    >>> from geoteach import Linear
    >>> surface = dual(Linear(1), [0, 4], [10, 18])
    >>> surface.weights.round(9), surface([1, 9]).round(9)
    (array([-1.,  1.]), array([12., 18.]))
    """
    problem = kriging_problem(model, read_data(coords, values, external), mean, drift)
    problem.require_matrices(copies=1)
    if mean is not None:
        doubt_mean(problem)

    solver = solver_of_all_data(problem)
    matrices = solver.matrices
    b, beta = solve_dual(solver, matrices.centered_data(), "kriging")
    # With no sill, the solver's C is the covariance of increments. It puts Σᵢ bᵢ γ(xᵢ − o) in
    # the map, which −γ does not, so the drift's constant must take that over.
    for data_to_origin in matrices.data_to_origin.values():
        beta[0] += b[:, 0] @ data_to_origin

    return Dual(
        weights=frozen(weights_of_rows(b[:, 0], problem.datum_of_row[:, 0])),
        coefficients=frozen(unscaled_coefficients(matrices, beta[None]).ravel()),
        _matrices=Matrices(problem, matrices.rows, form="covariance"),
        _solution=DualSolution(b, beta),
        _external_names=column_names(external),
    )
