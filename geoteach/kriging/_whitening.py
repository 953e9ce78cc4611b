"""Whitening: if the data's covariance is L Lᵀ, then L⁻¹ turns them into uncorrelated data."""

from __future__ import annotations

import numpy as np
import scipy

from .._numerics.factor import cholesky, inverse_factor
from .._numerics.progress import chunks
from .._types import Array
from ._terms import Terms

# Past this size of the inverse, rounding errors would reach the fourth digit of the weights.
_LARGEST_INVERSE = 1e11
_SINGULAR = (
    "The kriging system is singular, or so nearly that rounding would spoil the answer: under "
    "`model`, some data all but determine others. Add a small nugget, such as a millionth of "
    "the sill. The usual cause is a Gaussian model, a purely zonal one, or data that nearly "
    "coincide; a Custom model may be invalid."
)


class One:
    """One factor for all targets, by LAPACK."""

    def __init__(self, terms: Terms) -> None:
        n = len(terms.rows)
        matrix = np.zeros((n, n))
        for part in chunks(n, max(1, 30_000 // n), "covariances"):
            matrix[part, part.start :] = terms.among_data(part, slice(part.start, None))[..., 0]
        self.variances = matrix.diagonal().copy()[:, None]
        try:
            self.lower = cholesky(matrix.T)
        except np.linalg.LinAlgError:
            raise ValueError(_SINGULAR) from None

    def __call__(self, columns: Array) -> Array:
        columns, blas, L = np.ascontiguousarray(columns), scipy.linalg.blas, self.lower
        for b in columns:
            if b.shape[1] == 1:
                b[:, 0] = blas.dtrsv(L, b[:, 0], lower=1)
            else:  # BLAS reads by columns, so it is given the transposed equation, X Lᵀ = Bᵀ.
                b[:] = blas.dtrsm(1.0, L, b.T, side=1, lower=1, trans_a=1, overwrite_b=1).T
        return columns

    def transposed(self, columns: Array) -> Array:
        """Multiply by L⁻ᵀ, which turns the weights of whitened data into those of the data."""
        solve = scipy.linalg.blas.dtrsm
        return np.array([solve(1.0, self.lower, b.T, side=1, lower=1).T for b in columns])

    def into_inverse(self) -> Array:
        """L⁻¹ itself, for a third of the cost of whitening the identity. It uses L up."""
        inverse = inverse_factor(self.lower)
        del self.lower
        return inverse


class Many:
    """A factor for each target: Cholesky's algorithm, with each step taken for all at once."""

    def __init__(self, terms: Terms) -> None:
        n, m = terms.rows.shape
        self.lower, self.variances = lower, variances = np.empty((n, n, m)), np.empty((n, m))
        for j in range(n):
            column = terms.among_data(slice(j, None), slice(j, j + 1))[:, 0]
            variances[j] = column[0]
            column -= np.einsum("ikt,kt->it", lower[j:, :j], lower[j, :j])
            if not (column[0] > variances[j] / _LARGEST_INVERSE).all():
                raise ValueError(_SINGULAR)
            np.divide(column, np.sqrt(column[0]), out=lower[j:, j])

    def __call__(self, columns: Array) -> Array:
        for j, row in enumerate(self.lower):
            columns[:, j] -= np.einsum("ckt,kt->ct", columns[:, :j], row[:j])
            columns[:, j] /= row[j]
        return columns

    def transposed(self, columns: Array) -> Array:
        """Multiply by L⁻ᵀ, from the last datum back to the first."""
        for j in reversed(range(len(self.lower))):
            later = slice(j + 1, None)
            columns[:, j] -= np.einsum("ckt,kt->ct", columns[:, later], self.lower[later, j])
            columns[:, j] /= self.lower[j, j]
        return columns


def whitener(terms: Terms) -> One | Many:
    """The function that multiplies arrays (columns, n, targets) by L⁻¹, in place if it can."""
    whiten = One(terms) if terms.rows.shape[1] == 1 else Many(terms)
    # For a random b, the square of L⁻¹b is about the trace of the inverse.
    probe = np.random.default_rng(0).standard_normal((2, len(terms.rows), 1))
    white = whiten(probe * np.sqrt(whiten.variances))
    if not np.square(white).sum(axis=1).max() < 2 * _LARGEST_INVERSE:
        raise ValueError(_SINGULAR)
    return whiten
