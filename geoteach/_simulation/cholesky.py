"""Simulation by factoring the covariance matrix: exact, for a few thousand points."""

import numpy as np

from .._base.factor import factor
from .._base.inputs import Array
from .._base.model import Model
from .._base.progress import chunks

MOST_POINTS = 6000


def cholesky(model: Model, points: Array, n: int, rng: np.random.Generator) -> Array:
    """`n` realizations of mean zero: if C = L Lᵀ, L times white noise has the covariance C."""
    gamma = np.empty((len(points), len(points)))
    for part in chunks(len(points), 200, "covariances"):
        gamma[part] = model._gamma(points[part, None] - points)
    # With no sill, take the increments from the first point, whose covariance exists.
    bounded = np.isfinite(model.sill)
    covariance = model.sill - gamma if bounded else gamma[0] + gamma[:, :1] - gamma
    variances = covariance.diagonal().copy()
    lower = factor(covariance)
    fields = rng.standard_normal((n, len(points))) @ lower.T * (variances > 0)
    # Targets at one place share one value exactly.
    _, first, which = np.unique(points, axis=0, return_index=True, return_inverse=True)
    return np.asarray(fields[:, first[which.ravel()]])
