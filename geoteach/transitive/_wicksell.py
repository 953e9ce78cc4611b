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

    From circles, or chords, of the sizes d (chapter 3)::

        circles:  (2/π) Σ 1/√(d² − h²) / area,        over the d above h
        chords:   (2/π) Σ 1/d / (length · width),     over the d in a bin of that width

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

    Returns
    -------
    ndarray
        An array with one number for each bin.

    Examples
    --------
    >>> wicksell([2.0], bins=[0, 2, 4], area=1)
    array([0.5, 0. ])
    """
    d = finite("sizes", sizes).ravel()
    edges = increasing("bins", bins)
    if (d <= 0).any():
        raise ValueError("`sizes` must all be greater than zero.")
    if len(edges) < 2 or edges[0] < 0:
        raise ValueError("`bins` must be two or more edges, none below zero.")
    if (area is None) == (length is None):
        raise ValueError("Give `area` if `sizes` are circles, or `length` if they are chords.")
    d = _onto_edges(d, edges, precision(sizes, bins))
    if area is not None:
        within = _from_circles(d, edges) / positive("area", area)
    elif length is not None:
        within = _from_chords(d, edges) / positive("length", length)
    return 2 / np.pi * within / np.diff(edges)


def _from_circles(d: Array, edges: Array) -> Array:
    """Σ ∫ dh / √(d² − h²) over each bin. From 0 to h, the integral is arcsin(h / d)."""
    up_to = np.zeros(len(edges))
    what = f"Comparing {len(d):,} `sizes` with {len(edges):,} `bins`"
    batch = 1 + 1_000_000 // len(edges)
    for part in paced(len(d), batch, "sizes", what, "Use fewer bins."):
        up_to += np.arcsin(np.minimum(edges[:, None] / d[part], 1)).sum(axis=1)
    return np.diff(up_to)


def _from_chords(d: Array, edges: Array) -> Array:
    """Σ 1/d over the chords in each bin."""
    sums = np.bincount(np.searchsorted(edges, d), weights=1 / d, minlength=len(edges) + 1)
    return np.asarray(sums[1:-1])  # without those below the first edge or above the last


def _onto_edges(sizes: Array, edges: Array, precision: float) -> Array:
    """The sizes, with those that only rounding parts from an edge put right on it."""
    # A size has no origin, so its rounding is in proportion to it.
    slack = max(4 * precision, 1e-9) * sizes
    edge = edges[np.searchsorted(edges[:-1], sizes - slack)]
    return np.where(np.abs(sizes - edge) <= slack, edge, sizes)
