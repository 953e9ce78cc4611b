"""Places that differ only by rounding are the same place."""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from .._types import Array, Index

DOUBLE = float(np.finfo(float).eps)
ARITHMETIC = 16 * DOUBLE  # the share of a number that a few operations may lose


def precision(*values: Any) -> float:
    """The relative precision of the coarsest of these arguments, as the user gave them.

    It is that of float64, unless one holds float32 or float16. Ask before converting them.
    """
    found = DOUBLE
    for value in values:
        if isinstance(value, list | tuple):
            found = max(found, precision(*value[:3]))
            continue
        found = max(found, getattr(value, "_precision", DOUBLE))
        types = value.dtypes if hasattr(value, "columns") else [getattr(value, "dtype", None)]
        for dtype in types:
            if dtype is not None and getattr(dtype, "kind", "") == "f":
                found = max(found, float(np.finfo(dtype.type).eps))
    return found


def rounding(places: Array, precision: float) -> Array:
    """Along each axis, how far rounding may have moved any of these places, (n, d)."""
    if not len(places):
        return np.zeros(places.shape[1])
    low = np.array([axis.min() for axis in places.T])
    high = np.array([axis.max() for axis in places.T])
    size = np.maximum(np.abs(low), np.abs(high))
    extent = high - low
    # An origin in the millions leaves a trace after it is subtracted. A thin axis is spared
    # most of this allowance, since it may be in another unit.
    trace = np.minimum(1e-9 * extent.max(), 1e-6 * extent)
    arithmetic = ARITHMETIC * size.max() + trace
    # The step from one number of that precision to the next, at the largest coordinate.
    step = np.where(size > 0, np.ldexp(precision, np.frexp(size)[1] - 1), 0)
    # Storing costs half a step, and arithmetic a few. But in UTM a step of float32 is half a
    # meter, and places that are a step apart were meant to be distinct.
    storage = np.clip(1e-5 * extent, step / 2, 4 * step)
    return np.asarray(np.maximum(arithmetic, storage))


def first_twins(places: Array, tolerance: Array) -> Index:
    """For each place, the first row at that same place: its own, if it is the first."""
    rows = np.arange(len(places))
    # Each axis splits the groups of the last. Short sorts, one by one, let Ctrl-C through.
    group = np.zeros(len(places), dtype=np.intp)
    for coordinate, allowed in zip(places.T, tolerance, strict=True):
        group = _ranks(group * len(places) + _ranks(coordinate, allowed), 0)
        if group.max(initial=-1) == len(places) - 1:  # all are told apart
            return rows
    first = np.full(len(places), len(places))
    np.minimum.at(first, group, rows)
    return first[group]


def _ranks(numbers: NDArray[Any], tolerance: float) -> Index:
    """0 for the lowest, then 1, and so on. Numbers within `tolerance` share a rank."""
    order = np.argsort(numbers)
    ranks = np.zeros(len(numbers), dtype=np.intp)
    ranks[order[1:]] = np.cumsum(np.diff(numbers[order]) > tolerance)
    return ranks


def snapped(points: Array, onto: Array, tolerance: Array) -> Array:
    """The points, with each that is within `tolerance` of a place of `onto` put right on it."""
    # Most points are ruled out by their first coordinate, which is quicker than a tree.
    known = np.sort(onto[:, 0])
    above = np.searchsorted(known, points[:, 0] - tolerance[0])
    near = np.flatnonzero(np.append(known, np.inf)[above] <= points[:, 0] + tolerance[0])
    if not near.size:
        return points
    unit = np.where(tolerance > 0, tolerance, DOUBLE)
    tree = scipy.spatial.KDTree((onto - onto[0]) / unit)
    gap, twin = tree.query(
        (points[near] - onto[0]) / unit, p=np.inf, distance_upper_bound=1.001
    )
    found = np.isfinite(gap)
    moved = points.copy()
    moved[near[found]] = onto[twin[found]]
    return moved
