"""Random frequencies that the spectral laws of several models share."""

from __future__ import annotations

import numpy as np
import scipy

from .._types import Array, Random


def directions(normal: Array) -> Array:
    """Unit vectors that favor no direction, from standard normal ones."""
    return np.asarray(normal / np.linalg.norm(normal, axis=1, keepdims=True))


def gaussian_mixture(normal: Array, nu: float, rng: Random) -> Array:
    """Those of a mixture of Gaussian models, whose squared scales have a gamma law."""
    mixing = rng.gamma(nu, size=(len(normal), 1))
    return np.asarray(normal / np.sqrt(2 * np.maximum(mixing, 1e-20)))


def bessel_squared(order: int, count: int, rng: Random) -> Array:
    """A column of ω with a density in proportion to j(ω / 2)², by rejection from Cauchy's.

    j is the spherical Bessel function of this order.
    """
    kept = np.empty(0)
    while len(kept) < count:
        t = np.abs(rng.standard_cauchy(5 * count))
        ratio = scipy.special.spherical_jn(order, t) ** 2 * (1 + t * t)  # below 1.5
        accepted = rng.uniform(0, 1.5, len(t)) < ratio
        kept = np.append(kept, t[accepted])
    return np.asarray(2 * kept[:count, None])
