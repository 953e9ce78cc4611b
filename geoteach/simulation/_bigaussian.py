"""Checks that pairs of normal scores are jointly Gaussian, as a simulation assumes."""

from __future__ import annotations

from math import sqrt
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._inputs.arguments import number, plain
from .._inputs.rounding import DOUBLE
from .._inputs.samples import samples
from .._models.model import Model, checked_model
from .._types import Array
from .._variography.experimental import variogram


def madogram_ratio(
    coords: ArrayLike, scores: ArrayLike, bins: int | ArrayLike = 15
) -> tuple[Array, Array]:
    """The lags, and at each √γ over the madogram. Gaussian pairs give √π, or 1.77.

    A higher ratio means that most increments are small and a few are large. `bins` is as for
    `variogram`. Classes in which all pairs are equal are left out.

    Examples
    --------
    >>> lag, ratio = madogram_ratio([0, 1, 2], [0, 1, 0], [0, 1.5])
    >>> ratio.round(3)
    array([1.414])
    """
    data = samples(coords, scores=scores)
    places: ArrayLike = data.coords
    # `variogram` allows for the rounding of float32 only if it is given that type.
    if data.precision > DOUBLE and (data.coords.astype(np.float32) == data.coords).all():
        places = data.coords.astype(np.float32)
    squared, absolute = (
        variogram(places, data.columns["scores"], bins, estimator=estimator)
        for estimator in ("matheron", "madogram")
    )
    varies = absolute.gamma > 0
    return squared.lag[varies], np.sqrt(squared.gamma[varies]) / absolute.gamma[varies]


def indicator_variogram(
    model: Model, threshold: float, h: ArrayLike, *, azimuth: ArrayLike | None = None
) -> Any:
    """The variogram of the indicator of Y > threshold, for a Gaussian Y of mean zero.

    Y has the variogram `model`, whose sill need not be 1.

    Examples
    --------
    >>> from geoteach import Spherical
    >>> round(indicator_variogram(Spherical(1, range=1), 0, 2), 6)
    0.25
    """
    if not (sill := checked_model(model)._finite_sill()):
        raise ValueError("`model` has a sill of zero, so Y does not vary.")
    gamma, y = (
        np.asarray(model(h, azimuth=azimuth)),
        number("threshold", threshold) / sqrt(sill),
    )
    # Owen's T function is the integral of the bivariate density in closed form.
    slope = np.sqrt(gamma / np.maximum(2 * sill - gamma, 1e-30 * sill))
    return plain(np.asarray(2 * scipy.special.owens_t(y, slope)))
