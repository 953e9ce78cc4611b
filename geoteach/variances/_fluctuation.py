"""How far the variogram of one realization strays from its model."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.arguments import finite, plain, positive
from .._models.model import Model, checked_model
from .._numerics.quadrature import integrate
from .._types import Array


def variogram_fluctuation(model: Model, length: float, h: ArrayLike) -> Any:
    """The variance of the variogram measured at the lags `h` on a fully known segment.

    With Gaussian increments and M = length − h, it is
    ∫ (M − u) [γ(u + h) + γ(u − h) − 2γ(u)]² du / M², from 0 to M.

    Examples
    --------
    >>> from geoteach import Linear
    >>> round(variogram_fluctuation(Linear(1), 10, 2), 9)
    1.25
    """
    checked_model(model)._require(1)
    model._require_points("and so no variogram.")
    lag = finite("h", h)
    room = positive("length", length) - lag
    if (lag < 0).any() or (room <= 0).any():
        raise ValueError("`h` must be at least zero, and shorter than `length`.")

    def gamma(x: Array) -> Array:
        return model._gamma(x[..., None])

    def integrand(u: Array, h: Array, M: Array) -> Array:
        return np.asarray((M - u) * (gamma(u + h) + gamma(u - h) - 2 * gamma(u)) ** 2)

    # Cut at h, where the bracket has a cusp, and then ever more widely.
    cuts = np.minimum(
        np.multiply.outer([0, *2.0 ** np.arange(0, 40, 2), np.inf], lag + 1e-300), room
    )
    scale = room * lag * gamma(lag) ** 2
    scaled = integrate(
        lambda u, h, M, s: integrand(u, h, M) / s,
        cuts[:-1], cuts[1:], lag, room, np.where(scale > 0, scale, 1), tolerance=1e-9, floor=1,
    )  # fmt: skip
    return plain(scaled.sum(axis=0) * scale / room**2)
