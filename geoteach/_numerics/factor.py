"""The Cholesky factor of a model's covariance matrix, and its inverse.

LAPACK does either in one call, which Ctrl-C cannot stop. So a large matrix is taken a panel of
columns at a time.
"""

from __future__ import annotations

import numpy as np
import scipy

from .._types import Array
from .progress import chunks

_AT_ONCE = 5000  # rows: about a second
_PANEL = 500
TRACE = 1e-10  # of the largest variance


def factor(covariance: Array) -> Array:
    """The lower triangle L for which L Lᵀ is the matrix, which is overwritten."""
    variances = covariance.diagonal()
    # A trace of nugget lets a very smooth model, whose matrix is nearly singular, be factored.
    np.fill_diagonal(covariance, variances + TRACE * (variances.max() or 1))
    try:
        return cholesky(np.asfortranarray(covariance))
    except np.linalg.LinAlgError:
        raise ValueError(
            "`model` gives a negative variance to some combination of these points, so it is "
            "not a valid variogram in this dimension."
        ) from None


def cholesky(matrix: Array) -> Array:
    """L, from the lower triangle of a matrix in Fortran's order, which is overwritten."""
    n = len(matrix)
    if n <= _AT_ONCE:
        return _small_cholesky(matrix)
    for panel in chunks(n, _PANEL, "factoring"):
        done = slice(panel.start)
        rest = slice(panel.start, None)
        below = slice(panel.stop, None)
        # Take away what the columns that are done already explain.
        matrix[rest, panel] -= (matrix[panel, done] @ matrix[rest, done].T).T
        corner = _small_cholesky(matrix[panel, panel])
        matrix[done, panel] = 0
        matrix[panel, panel] = corner
        if panel.stop < n:
            matrix[below, panel] = scipy.linalg.blas.dtrsm(
                1.0, corner, matrix[below, panel], side=1, lower=1, trans_a=1
            )
    return matrix


def inverse_factor(lower: Array) -> Array:
    """L⁻¹, from L in Fortran's order, which is overwritten."""
    n = len(lower)
    if n <= _AT_ONCE:
        return _small_inverse(lower)
    # From the top down, [[A, 0], [B, C]] has the inverse [[A⁻¹, 0], [−C⁻¹ B A⁻¹, C⁻¹]].
    for rows in chunks(n, _PANEL, "inverting"):
        corner = _small_inverse(lower[rows, rows])
        for start in range(0, rows.start, _PANEL):
            columns = slice(start, start + _PANEL)
            filled = slice(start, rows.start)  # above these rows, A⁻¹ is zero in these columns
            lower[rows, columns] = -corner @ (lower[rows, filled] @ lower[filled, columns])
        lower[rows, rows] = corner
    return lower


def _small_cholesky(matrix: Array) -> Array:
    """The routine behind ``np.linalg.cholesky``, called so that it makes no copy."""
    lower, failed = scipy.linalg.lapack.dpotrf(matrix, lower=True, overwrite_a=True)
    if failed or not np.isfinite(lower.diagonal()).all():
        raise np.linalg.LinAlgError("The matrix is not positive definite.")
    return np.asarray(lower)


def _small_inverse(lower: Array) -> Array:
    inverse, _ = scipy.linalg.lapack.dtrtri(lower, lower=True, overwrite_c=True)
    return np.asarray(inverse)
