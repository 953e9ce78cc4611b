"""How a method says that it cannot serve, would take too long, or would be inaccurate."""

from __future__ import annotations

from math import inf

import numpy as np
import scipy

from .._inputs.arguments import warn
from .._inputs.rounding import DOUBLE, first_twins, rounding
from .._models.model import Model
from .._models.structure import Structure, Unsuitable
from .._numerics.limits import require_memory, require_time
from .._numerics.progress import chunks
from .._types import Array
from ._sites import Sites

TOLERANCE = 0.05  # of γ at the shortest lags
_LESS = "Ask for fewer realizations or targets, and check the unit of the model's lengths"


def afford(*, seconds: float, memory: float) -> None:
    """Refuse work of so many seconds, or with a peak of so many bytes, if it is too much."""
    try:
        require_time(seconds, "it", _LESS)
    except ValueError as reason:
        raise Unsuitable(str(reason)) from None
    # No other method is tried, or a seed would give different fields on different computers.
    require_memory(memory, "This simulation", f"{_LESS}.")


def doubt(sites: Sites, reason: str) -> None:
    """Warn that a method is inaccurate here. Under "auto", it gives way to the next instead."""
    if sites.strict:
        raise Unsuitable(reason)
    warn(f"The closest targets will have the wrong variogram: {reason}. Try method='auto'.")


def doubt_grains(structure: Structure, sites: Sites, terms: int, grains: str) -> None:
    """Flat grains tell two points apart only where an edge passes between them."""
    edges_between = 2 * terms * short_gamma(structure, sites) / structure.sill
    if edges_between < 0.02:
        doubt(sites, f"nearly all are under the same {grains}, and will have equal values")


def not_zonal(model: Model) -> list[Structure]:
    """The structures that vary in every direction, or all of them if none does."""
    found = [s for s in model.structures if inf not in s._ellipsoid.lengths]
    return found or list(model.structures)


def short_gamma(model: Model, sites: Sites) -> float:
    """About the variogram between the closest sites."""
    gamma = 0.0
    # A zonal structure may not vary along the shortest lags at all.
    for structure in not_zonal(model):
        lag = short_lag(structure, sites)
        gamma += float(structure._radial(np.array([lag]))[0])
    return gamma


def short_lag(structure: Structure, sites: Sites, rank: int = 1) -> float:
    """The reduced distance from the most crowded sites to their neighbor of this rank, or 1.

    A few pairs that are close by chance do not count, but a cluster or a drill hole does.
    """
    reduction = sites.reduction(structure)
    grid = sites.targets.grid
    if grid is None:
        distinct = np.delete(sites.points, sites.repeats.later, axis=0)
        lag = _reduced_gap(distinct, reduction, rank)
    else:
        lag = _reduced_gap(sites.data, reduction, rank)
        stretches = np.linalg.norm(reduction, axis=0)
        for axis, stretch in zip(grid.axes, stretches, strict=True):
            if stretch > 0:
                lag = min(lag, np.diff(axis).min(initial=inf) * stretch)
    return float(lag) if lag < inf else 1.0


def _reduced_gap(points: Array, reduction: Array, rank: int) -> float:
    """`short_gap`, in units of a structure's range or scale."""
    used = reduction.any(axis=0)  # the coordinates on which it depends
    space = points[:, used] - points[:1, used]
    if len(reduction) == used.sum():
        return short_gap(space @ reduction[:, used].T, rank)
    # An oblique zonal structure brings far points together, so look for those that are near.
    greatest_stretch = float(np.linalg.norm(reduction, 2))
    return short_gap(space, rank) * greatest_stretch


def short_gap(points: Array, rank: int) -> float:
    """The distance within which a hundredth of the points, or thirty, have `rank` others."""
    gaps = [np.array([inf])]
    # Each run of rows is searched on its own, and a cluster is seldom spread over many.
    for part in chunks(len(points), 100_000, "spacing"):
        run = points[part]
        first = first_twins(run, rounding(run, DOUBLE))
        distinct = run[first == np.arange(len(run))]
        sample = distinct[:: len(distinct) // 20_000 + 1]
        tree = scipy.spatial.KDTree(distinct, balanced_tree=False)
        distances, _ = tree.query(sample, [rank + 1])  # the nearest of all is the point itself
        gaps.append(distances.ravel())
    ranked = np.sort(np.concatenate(gaps))
    return float(ranked[min(len(ranked) // 100, 30)])
