"""The four numbers to which a covariance shrinks when the grid is wider than its range."""

from __future__ import annotations

import numpy as np

from .._models.model import Model, checked_model
from .._models.structure import Structure
from .._numerics.quadrature import integrate
from .._types import Array


def moments(model: Model) -> Array:
    """A₀ to A₃, where A_k = 2 ∫ r^k C(r) dr from 0 to the range. A nugget adds nothing.

    Examples
    --------
    >>> from geoteach import Spherical
    >>> (420 * moments(Spherical(1, range=1))).round(6)
    array([315.,  84.,  35.,  18.])
    """
    checked_model(model)._finite_sill()
    if model._axes > 1:
        raise ValueError("`model` must be isotropic. Rescale the axes to make it so.")
    if any(s._reach == np.inf for s in model.structures):
        raise ValueError(
            "The covariance of `model` does not die out within a known range, so its moments "
            "may be infinite. For a Custom model, give its `range`."
        )
    return np.asarray(sum(map(_moments, model.structures)))


def _moments(s: Structure) -> Array:
    k = np.arange(4)
    # Far out, sill − γ is rounding noise, which r³ would magnify.
    reduced = integrate(
        lambda r, k: r**k * (s.sill - s._radial(r)), 0, s._reach, k, tolerance=1e-11
    )
    return np.asarray(2 * reduced * s._ellipsoid.lengths[0] ** (k + 1))
