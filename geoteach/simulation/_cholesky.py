"""Simulation by factoring the covariance matrix: exact, for a few thousand points."""

from __future__ import annotations

from math import inf

from .._models.model import Model
from .._models.structure import Unsuitable
from .._models.tables import covariance_of_increments, gamma_table
from .._numerics.factor import TRACE, factor
from .._numerics.progress import chunks
from .._types import Array, Random
from ._noise import white_noise
from ._sites import Sampler, Sites
from ._suitability import TOLERANCE, afford, doubt, short_gamma

MOST_POINTS = 6000


def cholesky(model: Model, sites: Sites, n: int, rng: Random) -> Array:
    """Y = L · noise, where C = L Lᵀ. Its covariance is E[Y Yᵀ] = L Lᵀ = C."""
    m = len(sites)
    if m > MOST_POINTS:
        raise Unsuitable(
            f"it takes up to {MOST_POINTS:,} targets and data, and there are {m:,}"
        )
    afford(seconds=5e-11 * n * m**2, memory=8 * m * (3 * m + 2 * n))
    covariance = covariances(model, sites.points)
    added_nugget = TRACE * covariance.diagonal().max()  # by `factor`
    if added_nugget > TOLERANCE * short_gamma(model, sites):
        doubt(sites, "beside the whole variance, it is lost in rounding errors")
    draw = factored(covariance)
    return draw(n, rng)


def covariances(model: Model, points: Array) -> Array:
    """Their matrix. With no sill, it is that of the increments from the first point."""
    gamma = gamma_table(model, points)
    if model.sill < inf:
        return model.sill - gamma
    return covariance_of_increments(gamma[:1], gamma[:, :1], gamma)


def factored(covariance: Array) -> Sampler:
    """The sampler for this matrix, which is overwritten."""
    constant = covariance.diagonal() <= 0
    lower = factor(covariance)
    together = min(5 * 10**9 // lower.size, 100_000)  # few enough for Ctrl-C to be felt

    def draw(n: int, rng: Random) -> Array:
        fields = white_noise((n, len(lower)), rng)
        for batch in chunks(n, together, "realizations"):
            fields[batch] = fields[batch] @ lower.T  # L · noise, for each row
        fields[:, constant] *= 0  # without the trace of nugget that `factor` adds
        return fields

    return draw
