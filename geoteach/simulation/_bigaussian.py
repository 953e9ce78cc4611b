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
    """√γ over the madogram, at each lag. Gaussian pairs give √π, or 1.77 (chapter 24).

    A higher ratio means that most increments are small and a few are large.

    Parameters
    ----------
    coords
        The places of the data: (n, d), or (n,) on a line.
    scores
        Their normal scores, (n,).
    bins
        The number of classes of distance, or their edges, as for `variogram`.

    Returns
    -------
    ndarray, ndarray
        Two arrays: the mean lag of each class, and its ratio. Classes in which all pairs are
        equal are left out.

    Examples
    --------
    >>> lag, ratio = madogram_ratio([0, 1, 2], [0, 1, 0], [0, 1.5])
    >>> ratio.round(3)
    array([1.414])
    """
    data = samples(coords, scores=scores)
    places: ArrayLike = data.coords
    # `variogram` allows for the rounding of float32 only if it is given that type.
    if data.precision > DOUBLE:
        single = data.coords.astype(np.float32)
        if (single == data.coords).all():
            places = single
    squared = variogram(places, data.columns["scores"], bins, estimator="matheron")
    absolute = variogram(places, data.columns["scores"], bins, estimator="madogram")
    varies = absolute.gamma > 0
    ratio = np.sqrt(squared.gamma[varies]) / absolute.gamma[varies]
    return squared.lag[varies], ratio


def indicator_variogram(
    model: Model, threshold: float, h: ArrayLike, *, azimuth: ArrayLike | None = None
) -> Any:
    """The variogram of the indicator of Y > threshold, for a Gaussian Y (chapter 24).

    Parameters
    ----------
    model
        The variogram of Y, whose mean is zero. Its sill need not be 1.
    threshold
        The cutoff, in the unit of Y.
    h
        A distance, or an array of them.
    azimuth
        Their direction, in degrees clockwise from north, if the model is anisotropic.

    Returns
    -------
    float or ndarray
        A number, or an array with a value for each distance.

    Examples
    --------
    >>> from geoteach import Spherical
    >>> round(indicator_variogram(Spherical(1, range=1), 0, 2), 6)
    0.25
    """
    sill = checked_model(model)._finite_sill()
    if sill == 0:
        raise ValueError("`model` has a sill of zero, so Y does not vary.")
    gamma = np.asarray(model(h, azimuth=azimuth))
    y = number("threshold", threshold) / sqrt(sill)
    # The integral of the bivariate density is 2 T(y, slope), where T is Owen's function.
    # With the correlation ρ = 1 − γ / sill, the slope is √((1 − ρ) / (1 + ρ)).
    slope = np.sqrt(gamma / np.maximum(2 * sill - gamma, 1e-30 * sill))
    return plain(np.asarray(2 * scipy.special.owens_t(y, slope)))
