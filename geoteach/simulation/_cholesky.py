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
    """If C = L Lᵀ, then L times white noise has the covariance C."""
    if len(sites) > MOST_POINTS:
        raise Unsuitable(
            f"it takes up to {MOST_POINTS:,} targets and data, and there are {len(sites):,}"
        )
    m = len(sites)
    afford(5e-11 * n * m**2, 8 * m * (3 * m + 2 * n))
    covariance = covariances(model, sites.points)
    if TRACE * covariance.diagonal().max() > TOLERANCE * short_gamma(model, sites):
        doubt(sites, "beside the whole variance, it is lost in rounding errors")
    return factored(covariance)(n, rng)


def covariances(model: Model, points: Array) -> Array:
    """Their matrix. With no sill, it is that of the increments from the first point."""
    gamma = gamma_table(model, points)
    if model.sill < inf:
        return model.sill - gamma
    return covariance_of_increments(gamma[:1], gamma[:, :1], gamma)


def factored(covariance: Array) -> Sampler:
    """The sampler for this matrix, which is overwritten."""
    varies = covariance.diagonal() > 0
    lower = factor(covariance)

    def draw(n: int, rng: Random) -> Array:
        fields = white_noise((n, len(lower)), rng)
        for part in chunks(n, min(5 * 10**9 // lower.size, 100_000), "realizations"):
            fields[part] = fields[part] @ lower.T * varies
        return fields

    return draw
