"""Which sites are one place. With a nugget, a rounding error would otherwise set them apart."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy

from .._geometry.grid import Grid
from .._geometry.locations import Locations
from .._inputs.rounding import first_twins, rounding, snapped
from .._types import Array, Index


class Repeats(NamedTuple):
    """Pairs of sites that are at one place. The data are numbered after the targets."""

    later: Index  # the sites that repeat an earlier one, in rising order
    first: Index  # for each, the first site at its place


def find_repeats(targets: Locations, data: Array, data_precision: float) -> Repeats:
    """Those among the targets, and then the data that lie on a target or on another datum."""
    among_targets = _among_targets(targets)
    if not len(data):
        return among_targets
    later, first = among_targets
    tolerance = rounding(data, max(targets.precision, data_precision))
    target = _target_under(targets, data, tolerance)
    # That target may itself repeat an earlier one.
    is_repeat = np.isin(target, later)
    target[is_repeat] = first[np.searchsorted(later, target[is_repeat])]

    # Data of different variables may share a place.
    twin = targets.count + first_twins(data, rounding(data, data_precision))
    earliest = np.where(target >= 0, target, twin)
    own = targets.count + np.arange(len(data))
    repeated = earliest != own
    return Repeats(
        later=np.concatenate([later, own[repeated]]),
        first=np.concatenate([first, earliest[repeated]]),
    )


def _among_targets(targets: Locations) -> Repeats:
    if targets.grid is not None and _has_distinct_nodes(targets.grid, targets.precision):
        return Repeats(later=np.empty(0, np.intp), first=np.empty(0, np.intp))
    points = targets.points
    first = first_twins(points, rounding(points, targets.precision))
    later = np.flatnonzero(first != np.arange(len(first)))
    return Repeats(later=later, first=first[later])


def _has_distinct_nodes(grid: Grid, precision: float) -> bool:
    return all((np.diff(x) > rounding(x[:, None], precision)).all() for x in grid.axes)


def _target_under(targets: Locations, data: Array, tolerance: Array) -> Index:
    """For each datum, the nearest target if that is within `tolerance`, and otherwise −1."""
    if targets.grid is not None:
        nearest = _nearest_nodes(targets.grid, data)
    else:
        # A tree of millions of targets is slow to build, and the few near a datum will do.
        snapped_x = snapped(targets.points, data, tolerance)[:, 0]
        near = np.flatnonzero(np.isin(snapped_x, data[:, 0]))
        if not near.size:
            return np.full(len(data), -1)
        _, found = scipy.spatial.KDTree(targets.take(near)).query(data)
        nearest = near[found]
    is_under = (np.abs(targets.take(nearest) - data) <= tolerance).all(axis=1)
    return np.where(is_under, nearest, -1)


def _nearest_nodes(grid: Grid, points: Array) -> Index:
    indices = []
    for axis, x in zip(grid.axes, points.T, strict=True):
        midpoints = (axis[:-1] + axis[1:]) / 2
        indices.append(np.searchsorted(midpoints, x))
    return np.asarray(np.ravel_multi_index(indices, grid.shape))
