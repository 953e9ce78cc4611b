"""Warnings for a fit that ended where it should not be trusted."""

from __future__ import annotations

import numpy as np

from .._inputs.arguments import warn
from .._models.model import Model
from .._models.nugget import Nugget
from .._types import Array
from .parameters import FreeParameters

# The first two are shares of γ at the longest lag.
_FLAT = 0.01  # a model that rises by no more than this over the lags has no structure
_VANISHED = 1e-6  # a structure that adds no more than this is gone
_ON_BOUND = 0.01  # an entry of θ this near to a bound was stopped by it


def doubt_fit(fitted: Model, free: FreeParameters, theta: Array) -> None:
    """Warn of a pure nugget, of a structure that vanished, and of a parameter on its bound."""
    structures = fitted.structures
    # A lag along each axis, for the model may be anisotropic.
    shortest = free.shortest * np.eye(fitted._axes)
    longest = free.longest * np.eye(fitted._axes)
    contributions = np.array([np.abs(s._gamma(longest)).max() for s in structures])
    total = contributions.sum()

    rise = np.abs(fitted._gamma(longest) - fitted._gamma(shortest)).max()
    meant_to_be_flat = all(isinstance(s, Nugget) for s in structures)
    if rise <= _FLAT * total and not meant_to_be_flat:
        warn(
            "The fit is in effect a pure nugget: the data show no structure between the "
            "shortest lag and the longest. Look at shorter lags, or for outliers."
        )
        return

    vanished = [i for i in free.linear if contributions[i] <= _VANISHED * total]
    for i in vanished:
        warn(
            f"The {type(structures[i]).__name__} structure ended on its bound, with a height "
            "of zero. The data do not call for it: leave it out, or hold it fixed."
        )

    for parameter, value in zip(free.nonlinear, theta, strict=True):
        low, high = parameter.bounds
        owner = parameter.owners[0]
        if min(value - low, high - value) < _ON_BOUND and owner not in vanished:
            warn(
                f"The {parameter.name} of the {type(structures[owner]).__name__} structure "
                "ended on a bound of the search, so the data do not determine it. Hold it "
                "fixed, or try another model: Power, if the variogram never levels off."
            )
