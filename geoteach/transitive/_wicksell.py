"""Wicksell's problem: the sizes of spheres, from their sections."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.arguments import finite, increasing, positive
from .._inputs.rounding import precision
from .._numerics.pace import paced
from .._types import Array


def wicksell(
    sizes: ArrayLike, bins: ArrayLike, *, area: float | None = None, length: float | None = None
) -> Array:
    """How many spheres in a unit of volume are wider than h, on average over each bin of h.

    The estimate is unbiased but noisy, the more so in narrow bins and near h = 0. Noise can
    make it rise with h, which the true count never does. When the counts are known as a
    formula, `descend` inverts them exactly.

    Parameters
    ----------
    sizes
        The diameters of the circles seen on a plane, or the chords seen on a line.
    bins
        The edges of the bins, which are (lower, upper].
    area, length
        The area of the plane or the length of the line. Give one: it says which `sizes` are.

    Examples
    --------
    >>> wicksell([2.0], bins=[0, 2, 4], area=1)
    array([0.5, 0. ])
    """
    d, edges = finite("sizes", sizes).ravel(), increasing("bins", bins)
    if (d <= 0).any():
        raise ValueError("`sizes` must all be greater than zero.")
    if len(edges) < 2 or edges[0] < 0:
        raise ValueError("`bins` must be two or more edges, none below zero.")
    if (area is None) == (length is None):
        raise ValueError("Give `area` if `sizes` are circles, or `length` if they are chords.")
    d = _onto_edges(d, edges, precision(sizes, bins))
    if area is not None:
        up_to = np.zeros(len(edges))
        what = f"Comparing {len(d):,} `sizes` with {len(edges):,} `bins`"
        for part in paced(
            len(d), 1 + 1_000_000 // len(edges), "sizes", what, "Use fewer bins."
        ):
            # A circle of diameter d counts for 1/√(d² − h²), whose integral in h is an arcsine.
            up_to += np.arcsin(np.minimum(edges[:, None] / d[part], 1)).sum(axis=1)
        within = np.diff(up_to) / positive("area", area)
    elif length is not None:
        sums = np.bincount(np.searchsorted(edges, d), 1 / d, len(edges) + 1)
        within = sums[1:-1] / positive("length", length)
    return 2 / np.pi * within / np.diff(edges)


def _onto_edges(sizes: Array, edges: Array, precision: float) -> Array:
    """The sizes, with those that only rounding parts from an edge put right on it."""
    # A size has no origin, so its rounding is in proportion to it.
    slack = max(4 * precision, 1e-9) * sizes
    edge = edges[np.searchsorted(edges[:-1], sizes - slack)]
    return np.where(np.abs(sizes - edge) <= slack, edge, sizes)
