"""How a method says that it cannot serve, would take too long, or would be inaccurate."""

from __future__ import annotations

from math import inf

import numpy as np
import scipy

from .._geometry.grid import Grid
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


def afford(seconds: float, size: float) -> None:
    """Refuse work of so many seconds, or with a peak of `size` bytes, if it is too much."""
    try:
        require_time(seconds, "it", _LESS)
    except ValueError as reason:
        raise Unsuitable(str(reason)) from None
    # No other method is tried, or a seed would give different fields on different computers.
    require_memory(size, "This simulation", f"{_LESS}.")


def doubt(sites: Sites, reason: str) -> None:
    """Warn that a method is inaccurate here. Under "auto", it gives way to the next instead."""
    if sites.strict:
        raise Unsuitable(reason)
    warn(f"The closest targets will have the wrong variogram: {reason}. Try method='auto'.")


def doubt_grains(structure: Structure, sites: Sites, terms: int, grains: str) -> None:
    """Flat grains tell two points apart only where an edge passes between them."""
    edges = 2 * terms * short_gamma(structure, sites) / structure.sill
    if edges < 0.02:
        doubt(sites, f"nearly all are under the same {grains}, and will have equal values")


def short_gamma(model: Model, sites: Sites) -> float:
    """About the variogram between the closest sites."""
    # A zonal structure may not vary along the shortest lags at all.
    whole = [s for s in model.structures if inf not in s._ellipsoid.lengths]
    return sum(
        float(s._radial(np.array([short_lag(s, sites)]))[0]) for s in whole or model.structures
    )


def short_lag(structure: Structure, sites: Sites, rank: int = 1) -> float:
    """The reduced distance from the most crowded sites to their neighbor of this rank, or 1.

    A few pairs that are close by chance do not count, but a cluster or a drill hole does.
    """
    matrix = sites.reduction(structure)
    if isinstance(sites.targets, Grid):
        steps = [np.diff(axis).min(initial=inf) for axis in sites.targets.axes]
        lengths = np.linalg.norm(matrix, axis=0)
        lags = [step * length for step, length in zip(steps, lengths, strict=True) if length]
        lag = min(*lags, _closest(sites.data, matrix, rank))
    else:
        lag = _closest(np.delete(sites.points, sites.repeats[0], axis=0), matrix, rank)
    return float(lag) if lag < inf else 1.0


def _closest(points: Array, matrix: Array, rank: int) -> float:
    used = matrix.any(axis=0)
    space = points[:, used] - points[:1, used]
    if len(matrix) == used.sum():
        return short_gap(space @ matrix[:, used].T, rank)
    # An oblique zonal structure brings far points together, so look for those that are near.
    return short_gap(space, rank) * float(np.linalg.norm(matrix, 2))


def short_gap(points: Array, rank: int) -> float:
    """The distance within which a hundredth of the points, or thirty, have `rank` others."""
    gaps = [np.array([inf])]
    # Each run of rows is searched on its own, and a cluster is seldom spread over many.
    for part in chunks(len(points), 100_000, "spacing"):
        some = points[part]
        some = some[first_twins(some, rounding(some, DOUBLE)) == np.arange(len(some))]
        tree = scipy.spatial.KDTree(some, balanced_tree=False)
        gaps.append(tree.query(some[:: len(some) // 20_000 + 1], [rank + 1])[0].ravel())
    ranked = np.sort(np.concatenate(gaps))
    return float(ranked[min(len(ranked) // 100, 30)])
