"""The weights and the multipliers of many targets at once, from the solver's factors.

In the symbols of `_solver.py`, they are μ = Sω and w = C⁻¹(c + Fμ). The solver works with
whitened data, with drift functions that are scaled and orthonormal, and, for a model with no
sill, with the covariance of increments. Each of these is undone here.
"""

from __future__ import annotations

from itertools import compress, product
from typing import Any

import numpy as np

from .._types import Array, Index
from ._matrices import Matrices
from ._solver import Solver
from ._targets import Targets


def weights_at(solver: Solver, targets: Targets, batch: slice) -> Array:
    """The weights (quantities, data of the neighborhood, targets)."""
    white_c, omega = _simple_kriging(solver, targets, batch)
    return _weights(solver, white_c, omega)


def multipliers_at(solver: Solver, targets: Targets, batch: slice) -> Array:
    """The multipliers (quantities, functions of the drift, targets)."""
    matrices = solver.matrices
    white_c, omega = _simple_kriging(solver, targets, batch)
    mu = solver.drift.original_coefficients(omega)  # for the orthonormal functions, μ is ω
    if matrices.data_to_origin:
        weights = _weights(solver, white_c, omega)
        excess = _excess_of_increments(matrices, targets, batch, weights)
        # Each variable has its own drift functions, and the constant is the first of them.
        per_variable = len(solver.drift.Q) // solver.problem.variables
        constants = slice(0, None, per_variable)
        mu[:, constants] -= np.where(solver.drift.absent[constants], 0, excess)
    return unscaled_coefficients(matrices, mu)


def weights_of_rows(weights: Array, datum_of_row: Index) -> Array:
    """The weights of the input's rows, from those of the data, which are on the first axis.

    Rows that were averaged share their datum's weight, and a row that was dropped gets zero.
    """
    rows_per_datum = np.bincount(datum_of_row[datum_of_row >= 0], minlength=len(weights))
    shares = (weights.T / rows_per_datum).T
    zero = np.zeros((1, *weights.shape[1:]))  # it goes last, where a dropped row's −1 points
    return np.concatenate([shares, zero])[datum_of_row]


def unscaled_coefficients(matrices: Matrices, coefficients: Array) -> Array:
    """From the coefficients (q, p, m) of the scaled drift functions, those of the user's."""
    if coefficients.size == 0:
        return coefficients
    problem = matrices.problem
    monomials = problem.drift.monomial_axes(problem.dim)
    q, _, m = coefficients.shape
    # (quantities, unknown means, functions of each, targets)
    scaled = coefficients.reshape(q, -1, len(monomials) + len(problem.covariates), m)
    unscaled = np.zeros(scaled.shape)

    # A scaled coordinate is shift + slope·x. Multiply each monomial out: every factor gives
    # either its shift or its slope·x.
    slope = 1 / matrices.extent()
    shift = 1 - matrices.origin * slope
    for i, axes in enumerate(monomials):
        for gives_x in product([False, True], repeat=len(axes)):
            term = scaled[:, :, i]
            for axis, is_x in zip(axes, gives_x, strict=True):
                term = term * (slope if is_x else shift[axis])
            monomial = tuple(compress(axes, gives_x))
            unscaled[:, :, monomials.index(monomial)] += term

    # A scaled covariate is g / span + (1 − least / span). The second term joins the constant.
    least, span = problem.covariate_span
    covariates = slice(len(monomials), None)
    unscaled[:, :, covariates] = scaled[:, :, covariates] / span
    unscaled[:, :, 0] += (scaled[:, :, covariates] * (1 - least / span)).sum(axis=2)
    return unscaled.reshape(coefficients.shape)


def _simple_kriging(solver: Solver, targets: Targets, batch: slice) -> tuple[Array, Array]:
    """Its weights for the whitened data, L⁻¹c, and the ω by which they miss the conditions."""
    c, _ = solver.matrices.covariances_with_targets(targets, batch)
    white_c = solver.L.whiten(c)
    f = solver.matrices.drift_at_targets(targets, batch)
    return white_c, solver.missed_conditions(white_c, solver.drift.orthonormal_values(f))


def _weights(solver: Solver, white_c: Array, omega: Array) -> Array:
    """w = L⁻ᵀ(L⁻¹c + Qω)."""
    white_weights = white_c
    for i, function in enumerate(solver.drift.Q):
        white_weights = white_weights + omega[:, i, None] * function
    return solver.L.solve_transposed(white_weights)


def _excess_of_increments(
    matrices: Matrices, targets: Targets, batch: slice, weights: Array
) -> Array:
    """What the covariance of increments, in the place of −γ, adds to Σⱼ wⱼ Cᵢⱼ − C̄(xᵢ, V).

    It is Σⱼ wⱼ γ(xⱼ − o) − γ̄(o, V), and is the same for all the data i of one variable.
    """
    target_to_origin = targets.support.mean_gamma_to(matrices.origin - targets.coords[batch].T)
    excess: Any = 0
    for u, data_to_origin in matrices.data_to_origin.items():
        sills = matrices.problem.sills[u][:, matrices.variable]
        excess += np.einsum("q...jt,...jt->q...t", weights[:, None], sills * data_to_origin)
        excess -= targets.cross_sills[u].T[..., None] * target_to_origin[u]
    return np.asarray(excess)
