"""The dual system, which has the data on its right side, and serves every target (chapter 20).

    C b + F β = z,  Fᵀb = 0        z*(x) = Σᵢ bᵢ C(x − xᵢ) + Σₗ βₗ fₗ(x)

z may have many columns. `dual` gives it one, and a conditional simulation gives it one for each
realization.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy

from .._numerics.progress import chunks
from .._types import Array
from ._cholesky import SharedFactor
from ._matrices import Matrices
from ._solver import Solver
from ._targets import Targets

_PRODUCTS = 4 * 10**9  # in one call of BLAS, which Ctrl-C cannot stop
_MOST_COLUMNS = 100_000  # at a time


class DualSolution(NamedTuple):
    """For each column of data."""

    b: Array  # (n, columns): the weights of the covariances
    beta: Array  # (p, columns): the coefficients of the scaled drift functions


def solve_dual(solver: Solver, z: Array, label: str) -> DualSolution:
    """Solve (20.7) for data z, (n, columns). `label` is that of the progress bar.

    β is fitted by generalized least squares, and then b = C⁻¹(z − Fβ). The solver of a unique
    neighborhood has the factors for both: C = L Lᵀ, and L⁻¹F = Q R.
    """
    assert isinstance(solver.L, SharedFactor)
    L = solver.L.lower
    Q = solver.drift.Q[..., 0].T
    R = solver.drift.R[..., 0]
    solve_triangle = scipy.linalg.blas.dtrsm
    columns = z.shape[1]
    b = np.empty(z.shape)
    R_beta = np.empty((len(R), columns))
    for some in chunks(columns, min(_PRODUCTS // L.size, _MOST_COLUMNS), label):
        white = solve_triangle(1.0, L, z[:, some], lower=1)  # L⁻¹z
        if len(R) > 0:
            R_beta[:, some] = _product(Q.T, white)  # Rβ = QᵀL⁻¹z
            white -= _product(Q, R_beta[:, some])  # L⁻¹(z − Fβ)
        b[:, some] = solve_triangle(1.0, L, white, lower=1, trans_a=1)  # L⁻ᵀL⁻¹(z − Fβ)
    beta = np.asarray(np.linalg.solve(R, R_beta), dtype=float)
    return DualSolution(b, beta)


def add_dual_estimates(
    maps: Array,
    solution: DualSolution,
    matrices: Matrices,
    targets: Targets,
    batch_size: int,
    label: str,
) -> None:
    """Add z* = bᵀc + βᵀf, (20.6), in place, to maps of shape (columns, targets, variables)."""
    b, beta = solution
    columns, m, variables = maps.shape
    for batch in chunks(m, batch_size, label):
        c, _ = matrices.covariances_with_targets(targets, batch)
        f = matrices.drift_at_targets(targets, batch)
        for v in range(variables):
            for some in chunks(columns, _PRODUCTS // c[v].size + 1, label):
                maps[some, batch, v] += _weighted_sums(b[:, some], c[v])
                if len(beta) > 0:
                    maps[some, batch, v] += _weighted_sums(beta[:, some], f[v])


def _weighted_sums(weights: Array, rows: Array) -> Array:
    """weightsᵀ @ rows. A single column of weights goes twice as fast as a vector."""
    if weights.shape[1] == 1:
        return np.asarray(scipy.linalg.blas.dgemv(1.0, rows.T, weights[:, 0])[None])
    return _product(weights.T, rows)


def _product(a: Array, b: Array) -> Array:
    """a @ b by SciPy's BLAS, which solved the system. NumPy's would fight it for the cores."""
    return np.asarray(scipy.linalg.blas.dgemm(1.0, b.T, a.T).T)
