"""Two estimators that need no model, to compare with kriging."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._geometry.lags import length
from .._inputs.arguments import amount
from .._inputs.samples import merged
from .._numerics.progress import chunks
from .._types import Array
from ._cost import seconds_to_search
from ._locations import FEWER_OR_NEARER, TargetLocations
from ._neighborhood import Neighbors, Search, read_neighborhood
from ._problem import read_data
from ._solver import report_blanks

_SECONDS_PER_WEIGHT = 2e-8


def nearest(coords: ArrayLike, values: ArrayLike, targets: Grid | ArrayLike) -> Array:
    """The value of the nearest datum: the method of polygons of influence (chapter 16).

    Parameters
    ----------
    coords, values, targets
        As for `krige`.

    Returns
    -------
    ndarray
        The estimates, in the shape of the targets.

    Examples
    --------
    >>> nearest([0, 4], [10, 18], [1, 3])
    array([10., 18.])
    """
    return inverse_distance(coords, values, targets, neighbors=1)


def inverse_distance(
    coords: ArrayLike,
    values: ArrayLike,
    targets: Grid | ArrayLike,
    power: float = 2,
    neighbors: Neighbors = None,
) -> Array:
    """The mean of the data, weighted by 1 / distance^power. On a datum, that datum.

    Chapter 16 compares it with kriging.

    Parameters
    ----------
    coords, values, targets
        As for `krige`.
    power
        Zero or more. The higher it is, the more the nearest data count.
    neighbors
        As for `krige`: a number, a `Neighborhood`, or None for all the data.

    Returns
    -------
    ndarray
        The estimates, in the shape of the targets.

    Examples
    --------
    >>> inverse_distance([0, 4], [10, 18], [0, 1], power=1)
    array([10., 12.])
    """
    power = amount("power", power)
    data = merged(read_data(coords, values))
    z = data.columns["values"]
    rule = read_neighborhood(neighbors)
    locations = TargetLocations(targets, data)
    m = locations.count
    if rule is None:
        search = None
        seconds_each = _SECONDS_PER_WEIGHT * len(z)
        size = max(1, 100_000 // len(z))
    else:
        search = Search(rule, data.coords, locations.precision)
        n = len(search(locations.sample()))
        seconds_each = _SECONDS_PER_WEIGHT * n + seconds_to_search(n)
        size = 1000
    locations.require_affordable(
        "Weighting the data", m * seconds_each, numbers=2, cure=FEWER_OR_NEARER
    )

    points = locations.snapped_to_data()
    all_data = np.arange(len(z))[:, None]
    estimate = np.empty(m)
    for batch in chunks(m, size, "targets"):
        rows = all_data if search is None else search(points[batch])
        distance = length(data.coords[rows] - points[batch])
        weights = _inverse_distance_weights(distance, rows >= 0, power)
        estimate[batch] = (weights * z[rows]).sum(axis=0)
    report_blanks(estimate)
    return estimate.reshape(locations.shape)


def _inverse_distance_weights(distance: Array, present: Any, power: float) -> Array:
    """1 / distance^power, (data, targets), scaled to a sum of 1. With no datum present, NaN."""
    distance = np.where(present, distance, np.inf)
    closest = distance.min(axis=0)
    with np.errstate(invalid="ignore"):
        # Against the closest, no weight can overflow. A datum on the target takes it all.
        weights = np.where(closest > 0, (closest / distance) ** power, distance == 0)
        weights *= present
        return np.asarray(weights / weights.sum(axis=0))
