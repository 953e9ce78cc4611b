"""Kriging of one variable with the help of others."""

from __future__ import annotations

from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._geometry.shapes import Shape
from .._inputs.arguments import flag, frozen
from .._models.coregionalization import Coregionalization
from .._types import Array, Index
from ._collocated import add_collocated, read_collocated, with_collocated_data
from ._doubts import doubt_mean, doubt_order_of_variables
from ._drift import DriftOption
from ._multivariate import cokriging_problem, read_variables
from ._neighborhood import Neighbors
from ._problem import Problem
from ._result import Kriging
from ._solver import report_blanks, solve
from ._support import read_support
from ._targets import Part, Targets, read_targets


@dataclass(frozen=True, repr=False, eq=False)
class Cokriging(Kriging):
    """What `cokrige` returns: a `Kriging`, whose `weights` have a last axis for the variables.

    Attributes
    ----------
    estimate, variance
        Those of the chosen variable, in the shape of the targets.
    covariance
        The covariance of its error with the error of cokriging each variable, which are on a
        last axis.

    Examples
    --------
    >>> import geoteach as gt
    >>> both = gt.Coregionalization(gt.Spherical(1, range=1), [[1, 0.8], [0.8, 1]])
    >>> gt.cokrige(both, [0], [[0.3, 2]], [5], mean=[0, 0]).covariance
    array([[1. , 0.8]])
    """

    covariance: Array
    _collocated: Array | None  # (m, variables), with NaN for what is not used
    _mixture: Array | None  # (variables, m): the share of each one's cokriging in this estimate

    @property
    def weights(self) -> Array:
        """The weights of the table of values. Those of collocated data are in `system`."""
        return self._weights

    def _of_this_estimate(self, of_each_variable: Array, batch: slice) -> Array:
        if self._mixture is None:
            return super()._of_this_estimate(of_each_variable, batch)
        return np.asarray(np.einsum("vt,vkt->kt", self._mixture[:, batch], of_each_variable))

    def _data_of_target(self, i: int) -> tuple[Problem, Index]:
        problem, rows = super()._data_of_target(i)
        if self._collocated is None:
            return problem, rows
        problem, added = with_collocated_data(problem, self._targets, i, self._collocated)
        return problem, np.concatenate([rows, added])


def cokrige(
    model: Coregionalization,
    coords: ArrayLike,
    values: ArrayLike,
    targets: Grid | ArrayLike,
    mean: ArrayLike | None = None,
    drift: DriftOption = 0,
    *,
    variable: int = 0,
    standardized: bool = False,
    collocated: ArrayLike | None = None,
    block: Shape | None = None,
    discretization: ArrayLike | None = None,
    neighbors: Neighbors = None,
    part: Part = None,
    factor: int | None = None,
) -> Cokriging:
    """Estimate one variable from the data of several: by default, by ordinary cokriging.

    To estimate the first of two variables, the weights w of its own data z₁ and the weights w′
    of the other's data z₂ solve::

        C₁₁ w + C₁₂ w′ − μ₁ = c₁        Σ w = 1
        C₂₁ w + C₂₂ w′ − μ₂ = c₂        Σ w′ = 0

        estimate = w·z₁ + w′·z₂
        variance = σ₁² − w·c₁ − w′·c₂ + μ₁

    Each C holds covariances between data, and each c those of data with the target, whose own
    variance is σ₁². These are (21.8) and (21.9) of chapter 21. With all the data in one list it
    is a kriging system like any other, so the arithmetic is in `geoteach/kriging/_solver.py`.

    Parameters
    ----------
    model
        The variograms and cross variograms of the variables.
    coords
        The places of the data: (n, d), or (n,) on a line.
    values
        A column for each variable of the model, with NaN where it was not measured.
    targets
        A `Grid`, or points: (m, d), or (m,) on a line.
    mean
        One for each variable, if they are known. This is simple cokriging.
    drift
        As for `krige`: a degree, or functions of the coordinates. Each variable has
        coefficients of its own.
    variable
        The number of the column to estimate, from 0.
    standardized
        Center the variables, on `mean` or else on the means of their data, and measure each in
        its standard deviation under the model. They then share one unknown mean, and all the
        weights together sum to 1.
    collocated
        The other variables' values at the targets, a column for each. Every target uses its
        own, besides the data. For strictly collocated cokriging, leave their columns of
        `values` NaN.
    block, discretization
        As for `krige`.
    neighbors
        As for `krige`: a number, a `Neighborhood`, or None for all the data.
        Each variable has a search of its own.
    part
        As for `krige`: "drift", the number of a structure, or a list of these.
    factor
        With the number of one structure as `part`: estimate this principal component of its
        sills, from 0 for the largest. It has a variance of 1, and rises with `variable`.

    Returns
    -------
    Cokriging
        With all that `krige` returns, and the `covariance` of the errors.

    Examples
    --------
    >>> import geoteach as gt
    >>> shape = gt.Spherical(1, range=10)
    >>> B = np.array([[1, 0.8], [0.8, 1]])
    >>> table = [[0.3, 1], [np.nan, 2]]
    >>> k = cokrige(gt.Coregionalization(shape, B), [0, 5], table, [4])
    >>> k
    <Cokriging of 1 target(s): estimate 0.9435, variance 0.5666>

    The same in plain NumPy, with the three data in one list:

    >>> x = np.array([0, 0, 5])
    >>> v = np.array([0, 1, 1])  # the variable of each
    >>> C = B[v][:, v] * shape.covariance(abs(x[:, None] - x))
    >>> c = B[v, 0] * shape.covariance(abs(x - 4))
    >>> F = np.eye(2)[v]
    >>> matrix = np.block([[C, -F], [F.T, np.zeros((2, 2))]])
    >>> *w, mu1, mu2 = np.linalg.solve(matrix, [*c, 1, 0])
    >>> np.allclose(k.estimate, np.dot(w, [0.3, 1, 2]))
    True
    >>> np.allclose(k.variance, B[0, 0] - np.dot(w, c) + mu1)
    True
    """
    if not isinstance(model, Coregionalization):
        raise ValueError(f"`model` must be a gt.Coregionalization, not {model!r:.60}.")
    q = model.sills.shape[1]  # the number of variables
    if not isinstance(variable, Integral) or not 0 <= variable < q:
        raise ValueError(f"`variable` must be a column's number, from 0 to {q - 1}.")
    variable = int(variable)
    standardized = flag("standardized", standardized)

    # What is known: the data of all the variables in one list, and the form of their means.
    data = read_variables(coords, values, count=q)
    problem = cokriging_problem(model, data, mean, standardized, drift, neighbors)
    support = read_support(problem.structures, block, discretization, problem.dim)

    # Warn of likely slips. These change no number.
    doubt_order_of_variables(values, variable, mean, collocated)
    if mean is not None:
        doubt_mean(problem)

    # What is wanted: every variable at each target, for the covariances of their errors.
    held = q if collocated is None else q * (q + 4)  # numbers for each target
    wanted = read_targets(problem, targets, support, part=part, extra_numbers=held)
    if factor is not None:
        wanted = _with_factor(problem, wanted, part, factor, variable)
    at_targets = None
    if collocated is not None:
        if block is not None or part is not None:
            raise ValueError("`collocated` data lie at a point: leave out `block` and `part`.")
        at_targets = read_collocated(collocated, targets, wanted, variable)

    # The linear algebra, as for one variable. Collocated data then correct its estimates.
    solution = solve(problem, wanted)
    mixture = None
    if at_targets is not None:
        mixture = add_collocated(solution, at_targets)[variable]

    estimate = solution.estimate[variable]
    variance = np.maximum(solution.variance[variable], 0)
    report_blanks(estimate)
    return Cokriging(
        estimate=frozen(estimate.reshape(wanted.shape)),
        variance=frozen(variance.reshape(wanted.shape)),
        covariance=frozen(solution.covariance[variable].T.reshape(*wanted.shape, q)),
        _problem=problem.without_functions(),
        _targets=wanted,
        _variable=variable,
        _collocated=at_targets,
        _mixture=mixture,
    )


def _with_factor(
    problem: Problem, wanted: Targets, part: Any, factor: int, variable: int
) -> Targets:
    """The targets, with a factor of one structure in the place of one variable's component."""
    if not isinstance(part, Integral):
        raise ValueError("A `factor` belongs to one structure: give its number as `part`.")
    u = int(part)
    eigenvalues, eigenvectors = np.linalg.eigh(problem.sills[u])  # from the least up
    rank = np.count_nonzero(eigenvalues > 1e-12 * eigenvalues[-1])
    if not isinstance(factor, Integral) or not 0 <= factor < rank:
        raise ValueError(f"Structure {u} has {rank} factor(s), so `factor` must be below that.")
    chosen = -1 - factor
    axis = eigenvectors[:, chosen]
    axis = axis * np.copysign(1, axis[variable])  # so that it rises with the variable
    variance = eigenvalues[chosen] * problem.structures[u].sill

    # The new quantities are A times the old, so their covariances are B Aᵀ and A B Aᵀ.
    A = np.eye(problem.variables)
    A[variable] = axis / np.sqrt(variance)
    cross_sills = wanted.cross_sills @ A.T
    return replace(wanted, cross_sills=cross_sills, sills=A @ cross_sills)
