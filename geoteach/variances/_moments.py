"""The four numbers to which a covariance shrinks when the grid is wider than its range."""

from __future__ import annotations

import numpy as np

from .._models.model import Model, checked_model
from .._models.structure import Structure
from .._numerics.quadrature import integrate
from .._types import Array


def moments(model: Model) -> Array:
    """The moments A₀ to A₃ of a covariance, as an array (chapter 11)::

        A_k = 2 ∫ rᵏ C(r) dr,   from 0 to the range

    Parameters
    ----------
    model
        An isotropic model with a sill. A nugget adds nothing.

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
    return np.asarray(sum(_moments(s) for s in model.structures))


def _moments(structure: Structure) -> Array:
    """2 aᵏ⁺¹ ∫ rᵏ C(r) dr, with r in units of the structure's length a."""

    def integrand(r: Array, k: Array) -> Array:
        return np.asarray(r**k * (structure.sill - structure._radial(r)))

    (a,) = structure._ellipsoid.lengths
    k = np.arange(4)
    # The tolerance is loose because, far out, sill − γ is rounding noise, which r³ magnifies.
    reduced = integrate(integrand, 0, structure._reach, k, tolerance=1e-11)
    return np.asarray(2 * reduced * a ** (k + 1))
