"""The Cholesky factor of a model's covariance matrix."""

import numpy as np
import scipy

from .inputs import Array


def factor(covariance: Array) -> Array:
    """The lower triangle L for which L Lᵀ is the matrix, which is overwritten."""
    variances = covariance.diagonal()
    # A trace of nugget lets a very smooth model, whose matrix is nearly singular, be factored.
    np.fill_diagonal(covariance, variances + 1e-10 * (variances.max() or 1))
    try:
        return np.asarray(scipy.linalg.cholesky(covariance, lower=True, overwrite_a=True))
    except np.linalg.LinAlgError:
        raise ValueError(
            "`model` gives a negative variance to some combination of these points, so it is "
            "not a valid variogram in this dimension."
        ) from None
