"""Matheron's turning bands: simulate on lines, and spread each line's values across space.

The method itself is here. `_lines.py` chooses the width of the bands, and draws their values.
"""

from __future__ import annotations

from math import pi, sqrt

import numpy as np
import scipy

from .._models.structure import Structure, Unsuitable
from .._numerics.progress import chunks
from .._types import Array, Random
from ._circulant import SECONDS_PER_NODE
from ._lines import is_smooth, line_sampler
from ._sites import Sites
from ._suitability import afford

_GOLDEN_ANGLE = pi * (3 - sqrt(5))


def turning_bands(
    structure: Structure, sites: Sites, n: int, rng: Random, terms: int = 256
) -> Array:
    """Y(x) = Σ Yₖ(x · uₖ) / √terms, where each Yₖ is simulated on a line of direction uₖ.

    All the realizations share the lines. A structure with one axis needs only one.
    """
    points = sites.reduced(structure)
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    m, dim = points.shape
    if dim > 1 and structure._most_dim < 3:
        raise Unsuitable(f"its lines turn in space, where {structure!r} is not valid")
    directions = _directions(terms, rng)[:, :dim] if dim > 1 else np.ones((1, 1))
    lines = len(directions)

    # Each line spans the ball that holds the points.
    radius = sqrt(np.einsum("ij,ij->i", points, points).max())
    length = 2 * radius if radius > 0 else 1e-9
    bands, draw = line_sampler(structure, sites, dim, length, n * lines)
    _afford(sites, n, lines, bands)
    smooth = is_smooth(structure, length / bands)
    spanned = bands - 2  # the other two are spare, for a random shift and for interpolation
    directions *= spanned / length  # so that x · u counts bands

    total = np.zeros((m, n))
    for batch in chunks(lines, 4_000_000 // (n * bands) + 1, "bands"):
        k = len(directions[batch])
        # Lay the k lines end to end, with a row for each band and a column a realization.
        drawn = draw(k * n, rng).reshape(k, n, bands)
        values = drawn.transpose(0, 2, 1).reshape(k * bands, n)
        centers = bands * np.arange(k) + spanned / 2 + rng.uniform(0.01, 1, k)
        for part in chunks(m, 200_000 // k + 1, "bands"):
            projections = points[part] @ directions[batch].T + centers
            total[part] += _sum_of_bands(values, projections, smooth)
    return np.asarray(total.T / sqrt(lines))


def _afford(sites: Sites, n: int, lines: int, bands: int) -> None:
    m = len(sites)
    seconds_drawing = 2 * SECONDS_PER_NODE * n * lines * bands
    seconds_reading = m * lines * (1e-8 + 1e-9 * n)
    if sites.strict and seconds_drawing > 60 and bands > m:
        raise Unsuitable("its lines would cross far more empty space than the targets fill")
    afford(seconds=seconds_drawing + seconds_reading, memory=8 * n * (3 * m + 4 * bands))


def _sum_of_bands(values: Array, projections: Array, smooth: bool) -> Array:
    """``values[projections.astype(int)].sum(axis=1)``, as a product with a sparse matrix.

    A smooth line is interpolated. Steps would be noise, which kriging would magnify.
    """
    band = projections.astype(np.int32)
    if smooth:
        fraction = projections % 1
        band = np.hstack([band, band + 1])
        weights = np.hstack([1 - fraction, fraction])
    else:
        weights = np.ones(projections.shape)
    row_starts = np.arange(0, band.size + 1, band.shape[1], dtype=np.int32)
    entries = (weights.ravel(), band.ravel(), row_starts)
    matrix = scipy.sparse.csr_matrix(entries, shape=(len(band), len(values)))
    return np.asarray(matrix @ values)


def _directions(k: int, rng: Random) -> Array:
    """An even spread over half the sphere, along a spiral, turned at random."""
    z = (np.arange(k) + 0.5) / k
    angle = _GOLDEN_ANGLE * np.arange(k)
    radius = np.sqrt(1 - z * z)
    spiral = np.column_stack([radius * np.cos(angle), radius * np.sin(angle), z])
    return np.asarray(spiral @ _rotation(rng))


def _rotation(rng: Random) -> Array:
    """A rotation of space drawn uniformly: three Gaussian vectors, made orthonormal.

    SciPy offers one, but what it draws from a seed depends on its version.
    """
    axes, triangle = np.linalg.qr(rng.normal(size=(3, 3)))
    axes *= np.sign(np.diag(triangle))  # undo the signs that LAPACK prefers
    axes[0] *= np.sign(np.linalg.det(axes))  # and any reflection
    return np.asarray(axes)
