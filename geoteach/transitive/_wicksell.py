"""Wicksell's problem: the sizes of spheres, from their sections."""

import numpy as np
from numpy.typing import ArrayLike

from .._base.inputs import Array, finite, increasing, positive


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
    if area is not None and length is None:
        # A circle of diameter d counts for 1/√(d² − h²), whose integral in h is an arcsine.
        up_to = [np.arcsin(np.minimum(h / d, 1)).sum() / positive("area", area) for h in edges]
    elif length is not None and area is None:
        up_to = [(1 / d[d <= h]).sum() / positive("length", length) for h in edges]
    else:
        raise ValueError("Give `area` if `sizes` are circles, or `length` if they are chords.")
    return 2 / np.pi * np.diff(up_to) / np.diff(edges)
