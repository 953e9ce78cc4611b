"""Two estimators that need no model, to compare with kriging."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._geometry.lags import length
from .._inputs.arguments import amount
from .._inputs.samples import merged
from .._numerics.progress import chunks
from .._types import Array
from ._cost import seconds_to_search
from ._neighborhood import Neighbors, Search, neighborhood
from ._places import FEWER_OR_NEARER, Places
from ._problem import gather
from ._solver import report_blanks


def nearest(coords: ArrayLike, values: ArrayLike, targets: Grid | ArrayLike) -> Array:
    """The value of the nearest datum: the method of polygons of influence.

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

    Examples
    --------
    >>> inverse_distance([0, 4], [10, 18], [0, 1], power=1)
    array([10., 12.])
    """
    power = amount("power", power)
    data = merged(gather(coords, values))
    rule = neighborhood(neighbors)
    where = Places(targets, data)
    search = rule and Search(rule, data.coords, where.precision)
    n = len(search(where.some())) if search else len(data.rows)
    each = 2e-8 * n + (seconds_to_search(n) if search else 0)
    where.require("Weighting the data", where.count * each, 2, FEWER_OR_NEARER)
    points = where.points()
    estimate = np.empty(where.count)
    for part in chunks(where.count, 1000 if search else max(1, 100_000 // n), "targets"):
        rows = search(points[part]) if search else np.arange(n)[:, None]
        distance = np.where(rows >= 0, length(data.coords[rows] - points[part]), np.inf)
        closest = distance.min(axis=0)
        with np.errstate(invalid="ignore"):
            weights = np.where(closest > 0, (closest / distance) ** power, distance == 0)
            weights *= rows >= 0
            weights /= weights.sum(axis=0)
        estimate[part] = (weights * data.columns["values"][rows]).sum(axis=0)
    report_blanks(estimate)
    return estimate.reshape(where.shape)
