"""Which sites are one place. With a nugget, a rounding error would otherwise set them apart."""

from __future__ import annotations

from math import prod

import numpy as np
import scipy

from .._geometry.grid import Grid
from .._inputs.rounding import first_twins, rounding, snapped
from .._types import Array, Index


def repeats(
    targets: Grid | Array, data: Array, target_precision: float, data_precision: float
) -> tuple[Index, Index]:
    """The sites that repeat an earlier one, and the first at that place. Data count last."""
    later, first = _among_targets(targets, target_precision)
    if not len(data):
        return later, first
    m = prod(targets.shape) if isinstance(targets, Grid) else len(targets)
    # Data of different variables may share a place.
    earliest = m + first_twins(data, rounding(data, data_precision))
    tolerance = rounding(data, max(target_precision, data_precision))
    under = _target_under(targets, data, tolerance)
    is_repeat = np.isin(under, later)
    under[is_repeat] = first[np.searchsorted(later, under[is_repeat])]
    earliest = np.where(under >= 0, under, earliest)
    repeated = np.flatnonzero(earliest != m + np.arange(len(data)))
    return np.r_[later, m + repeated], np.r_[first, earliest[repeated]]


def _among_targets(targets: Grid | Array, precision: float) -> tuple[Index, Index]:
    if isinstance(targets, Grid):
        columns = [axis[:, None] for axis in targets.axes]
        if all((np.diff(x, axis=0) > rounding(x, precision)).all() for x in columns):
            return np.empty(0, np.intp), np.empty(0, np.intp)
        targets = targets.points
    first = first_twins(targets, rounding(targets, precision))
    later = np.flatnonzero(first != np.arange(len(first)))
    return later, first[later]


def _target_under(targets: Grid | Array, data: Array, tolerance: Array) -> Index:
    """For each datum, the nearest target if that is within `tolerance`, and otherwise −1."""
    if isinstance(targets, Grid):
        along = [
            np.searchsorted((axis[:-1] + axis[1:]) / 2, x)
            for axis, x in zip(targets.axes, data.T, strict=True)
        ]
        nearest = np.ravel_multi_index(along, targets.shape)
        places = np.column_stack([axis[i] for axis, i in zip(targets.axes, along, strict=True)])
    else:
        # A tree of millions of targets is slow to build, and the few near a datum will do.
        near = np.flatnonzero(np.isin(snapped(targets, data, tolerance)[:, 0], data[:, 0]))
        if not near.size:
            return np.full(len(data), -1)
        nearest = near[scipy.spatial.KDTree(targets[near]).query(data)[1]]
        places = targets[nearest]
    return np.where((np.abs(places - data) <= tolerance).all(axis=1), nearest, -1)
