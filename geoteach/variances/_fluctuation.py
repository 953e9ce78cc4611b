"""How far the variogram of one realization strays from its model."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.lags import along_x
from .._inputs.arguments import finite, plain, positive
from .._models.model import Model, checked_model
from .._numerics.quadrature import integrate
from .._types import Array


def variogram_fluctuation(model: Model, length: float, h: ArrayLike) -> Any:
    """The variance of the variogram measured at the lags `h` on a fully known segment.

    With Gaussian increments and M = length − h, it is (chapter 12)::

        ∫₀ᴹ (M − u) [γ(u + h) + γ(u − h) − 2γ(u)]² du / M²

    Parameters
    ----------
    model
        The true variogram, along x.
    length
        That of the segment.
    h
        Lags, from zero to under `length`.

    Returns
    -------
    float or ndarray
        An array with a variance for each lag, or one number for one lag.

    Examples
    --------
    >>> from geoteach import Linear
    >>> round(variogram_fluctuation(Linear(1), 10, 2), 9)
    1.25
    """
    checked_model(model)._require(1)
    model._require_points("and so no variogram.")
    h = finite("h", h)
    M = positive("length", length) - h
    if (h < 0).any() or (M <= 0).any():
        raise ValueError("`h` must be at least zero, and shorter than `length`.")

    def gamma(x: Array) -> Array:
        return model._gamma(along_x(x))

    def integrand(u: Array, h: Array, M: Array, unit: Array) -> Array:
        return np.asarray((M - u) * (gamma(u + h) + gamma(u - h) - 2 * gamma(u)) ** 2 / unit)

    # Cut at h, where the bracket has a cusp, and then at 4h, 16h and so on.
    multiples = [0, *4.0 ** np.arange(20), np.inf]
    cuts = np.minimum(np.multiply.outer(multiples, h + 1e-300), M)  # ∞ · 0 would be NaN
    # Each integral is taken in units of its rough size, so that one tolerance suits them all.
    size = M * h * gamma(h) ** 2
    unit = np.where(size > 0, size, 1)
    pieces = integrate(integrand, cuts[:-1], cuts[1:], h, M, unit, tolerance=1e-9, floor=1)
    return plain(pieces.sum(axis=0) * size / M**2)
