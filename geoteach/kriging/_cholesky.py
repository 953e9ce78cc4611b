"""Cholesky's factor of the data's covariances: C = L Lᵀ, where L is lower triangular.

L⁻¹ whitens the data: L⁻¹z is uncorrelated, with a variance of 1. And C⁻¹ = L⁻ᵀL⁻¹, so the two
methods `whiten` and `solve_transposed`, one after the other, solve a system. Both take a stack
of vectors, (vectors, n, targets), and may overwrite it.
"""

from __future__ import annotations

import numpy as np
import scipy

from .._numerics.factor import cholesky, inverse_factor
from .._numerics.progress import chunks
from .._types import Array
from ._matrices import Matrices

_CACHED = 30_000  # so many covariances stay in the processor's cache while they are computed
# Past this size of the inverse, rounding errors would reach the fourth digit of the weights.
_LARGEST_INVERSE = 1e11
_SINGULAR = (
    "The kriging system is singular, or so nearly that rounding would spoil the answer: under "
    "`model`, some data all but determine others. Add a small nugget, such as a millionth of "
    "the sill. The usual cause is a Gaussian model, a purely zonal one, or data that nearly "
    "coincide; a Custom model may be invalid."
)


def cholesky_factor(matrices: Matrices) -> SharedFactor | FactorPerTarget:
    """L for each neighborhood, unless C is too nearly singular."""
    n, neighborhoods = matrices.rows.shape
    L = SharedFactor(matrices) if neighborhoods == 1 else FactorPerTarget(matrices)
    # The rest is only a safety check, that C⁻¹ is not huge. For a random b, the square of L⁻¹b
    # is about the trace of C⁻¹. Two such b are tried, in units of each datum's deviation.
    b = np.random.default_rng(0).standard_normal((2, n, 1))
    white = L.whiten(b * np.sqrt(L.variances))
    size_of_inverse = np.square(white).sum(axis=1).max()
    if not size_of_inverse < 2 * _LARGEST_INVERSE:  # a NaN fails too
        raise ValueError(_SINGULAR)
    return L


class SharedFactor:
    """One L for all the targets, as in a unique neighborhood. LAPACK and BLAS do the work."""

    def __init__(self, matrices: Matrices) -> None:
        n = len(matrices.rows)
        C = np.zeros((n, n))
        for rows in chunks(n, max(1, _CACHED // n), "covariances"):
            onward = slice(rows.start, None)  # C is symmetric, so one triangle is enough
            C[rows, onward] = matrices.covariances_among_data(rows, onward)[..., 0]
        self.variances = C.diagonal().copy()[:, None]
        try:
            self.lower = cholesky(C.T)  # as np.linalg.cholesky(C)
        except np.linalg.LinAlgError:
            raise ValueError(_SINGULAR) from None

    def whiten(self, vectors: Array) -> Array:
        """L⁻¹b, for each vector b. It is ``np.linalg.solve(L, b)``, for a triangular L."""
        blas = scipy.linalg.blas
        L = self.lower
        vectors = np.ascontiguousarray(vectors)
        for b in vectors:
            if b.shape[1] == 1:
                b[:, 0] = blas.dtrsv(L, b[:, 0], lower=1)
            else:  # BLAS reads by columns, so it is given the transposed equation, X Lᵀ = Bᵀ.
                b[:] = blas.dtrsm(1.0, L, b.T, side=1, lower=1, trans_a=1, overwrite_b=1).T
        return vectors

    def solve_transposed(self, vectors: Array) -> Array:
        """L⁻ᵀb, which turns the weights of whitened data into those of the data."""
        blas = scipy.linalg.blas
        return np.array([blas.dtrsm(1.0, self.lower, b.T, side=1, lower=1).T for b in vectors])

    def into_inverse(self) -> Array:
        """L⁻¹ itself, for a third of the cost of whitening the identity. It uses L up."""
        inverse = inverse_factor(self.lower)
        del self.lower
        return inverse


class FactorPerTarget:
    """An L for each target, as in a moving neighborhood.

    This is the algorithm of the textbooks, with each step taken for all the targets t at once.
    """

    def __init__(self, matrices: Matrices) -> None:
        n, m = matrices.rows.shape
        L = np.empty((n, n, m))
        self.variances = np.empty((n, m))
        for j in range(n):
            # Lᵢⱼ Lⱼⱼ = Cᵢⱼ − Σₖ Lᵢₖ Lⱼₖ, for i from j on, and k before j.
            column = matrices.covariances_among_data(slice(j, None), slice(j, j + 1))[:, 0]
            self.variances[j] = column[0]
            column -= np.einsum("ikt,kt->it", L[j:, :j], L[j, :j])
            pivot = column[0]  # Lⱼⱼ²: the variance of kriging datum j from those before it
            if not (pivot > self.variances[j] / _LARGEST_INVERSE).all():
                raise ValueError(_SINGULAR)
            np.divide(column, np.sqrt(pivot), out=L[j:, j])
        self.lower = L

    def whiten(self, vectors: Array) -> Array:
        """L⁻¹b, from the first datum on: xⱼ = (bⱼ − Σₖ Lⱼₖ xₖ) / Lⱼⱼ, for k before j."""
        L = self.lower
        for j in range(len(L)):
            vectors[:, j] -= np.einsum("vkt,kt->vt", vectors[:, :j], L[j, :j])
            vectors[:, j] /= L[j, j]
        return vectors

    def solve_transposed(self, vectors: Array) -> Array:
        """L⁻ᵀb, from the last datum back: xⱼ = (bⱼ − Σₖ Lₖⱼ xₖ) / Lⱼⱼ, for k after j."""
        L = self.lower
        for j in reversed(range(len(L))):
            later = slice(j + 1, None)
            vectors[:, j] -= np.einsum("vkt,kt->vt", vectors[:, later], L[later, j])
            vectors[:, j] /= L[j, j]
        return vectors
