"""Matheron's turning bands: simulate on lines, and spread each line's values across space."""

from __future__ import annotations

from math import inf, pi, sqrt

import numpy as np
import scipy

from .._models.custom import Custom
from .._models.structure import Structure, Unsuitable
from .._numerics.factor import TRACE
from .._numerics.progress import chunks
from .._types import Array, Random
from ._cholesky import covariances, factored
from ._circulant import SECONDS_PER_NODE, embedded
from ._sites import Sampler, Sites
from ._suitability import TOLERANCE, afford, doubt, short_lag

_FEW_NODES, _MOST_FACTORED, _MOST_NODES = 128, 3000, 2**18
_QUICKLY_DRAWN = 30_000_000  # bands, on all the lines of all the realizations


def turning_bands(
    structure: Structure, sites: Sites, n: int, rng: Random, terms: int = 256
) -> Array:
    """All the realizations share `terms` lines. A structure with one axis needs only one."""
    points = sites.reduced(structure)
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    m, dim = points.shape
    if dim > 1 and structure._most_dim < 3:
        raise Unsuitable(f"its lines turn in space, where {structure!r} is not valid")
    directions = _directions(terms, rng)[:, :dim] if dim > 1 else np.ones((1, 1))
    length = 2 * sqrt(np.einsum("ij,ij->i", points, points).max()) or 1e-9
    nodes, draw = _line(structure, sites, dim, length, n * len(directions))
    drawing = 2 * SECONDS_PER_NODE * n * len(directions) * nodes
    reading = m * len(directions) * (1e-8 + 1e-9 * n)
    if sites.strict and drawing > 60 and nodes > m:
        raise Unsuitable("its lines would cross far more empty space than the targets fill")
    afford(drawing + reading, 8 * n * (3 * m + 4 * nodes))
    directions *= (nodes - 2) / length
    smooth = _smooth(structure, length / nodes)
    total = np.zeros((m, n))
    for lines in chunks(len(directions), 4_000_000 // (n * nodes) + 1, "bands"):
        k = len(directions[lines])
        values = draw(k * n, rng).reshape(k, n, nodes).transpose(0, 2, 1).reshape(-1, n)
        centers = nodes * np.arange(k) + (nodes - 2) / 2 + rng.uniform(0.01, 1, k)
        for part in chunks(m, 200_000 // k + 1, "bands"):
            total[part] += _read(values, points[part] @ directions[lines].T + centers, smooth)
    return np.asarray(total.T / sqrt(len(directions)))


def _read(values: Array, places: Array, smooth: bool) -> Array:
    """For each row of places, the sum of the values of the bands that they lie in.

    A smooth line is interpolated. Steps would be noise, which kriging would magnify.
    """
    band, weights = places.astype(np.int32), np.ones(places.shape)
    if smooth:
        band, weights = np.hstack([band, band + 1]), np.hstack([1 - places % 1, places % 1])
    starts = np.arange(0, band.size + 1, band.shape[1], dtype=np.int32)
    shape = len(band), len(values)
    matrix = scipy.sparse.csr_matrix((weights.ravel(), band.ravel(), starts), shape)
    return np.asarray(matrix @ values)


def _smooth(structure: Structure, step: float) -> bool:
    """Whether γ grows as the square of the lag, at the width of a band."""
    once, twice = structure._radial(np.array([step, 2 * step]))
    return bool(twice > 3.5 * once)


def _directions(k: int, rng: Random) -> Array:
    """An even spread over half the sphere, along a spiral, turned at random."""
    z, angle = (np.arange(k) + 0.5) / k, pi * (3 - sqrt(5)) * np.arange(k)
    spiral = np.column_stack([np.sqrt(1 - z * z) * f(angle) for f in (np.cos, np.sin)] + [z])
    return np.asarray(spiral @ _rotation(rng))


def _rotation(rng: Random) -> Array:
    """A rotation of space drawn uniformly: three Gaussian vectors, made orthonormal.

    SciPy offers one, but what it draws from a seed depends on its version.
    """
    axes, triangle = np.linalg.qr(rng.normal(size=(3, 3)))
    axes *= np.sign(np.diag(triangle))
    axes[0] *= np.sign(np.linalg.det(axes))
    return np.asarray(axes)


def _line(
    structure: Structure, sites: Sites, dim: int, length: float, lines: int
) -> tuple[int, Sampler]:
    """The number of bands along each of so many lines, and the sampler of their values."""
    line = _on_line(structure, dim)
    needed = _for_the_range(structure, length)
    usual = max(needed, int(min(4 * len(sites) ** (1 / dim), _MOST_NODES)))
    # That suits sites that are evenly spread. Clusters and drill holes need thinner bands.
    lag = short_lag(structure, sites)
    # Points differ only if edges of bands pass between them: a few do for a stray pair, but a
    # cluster needs many, since all its pairs depend on the same ones.
    widest = lag if dim == 1 else min(64 * lag, 12 * short_lag(structure, sites, 4))

    def error(nodes: int) -> float:
        width = length / nodes
        if width > widest and not _smooth(structure, width):
            return inf
        return _error(structure, dim, lag, width)

    nodes = usual
    # Past a few times the usual number, "auto" has a quicker way in the sequential method.
    allowance = 0 if sites.strict else _QUICKLY_DRAWN // lines
    most = min(max(4 * usual, allowance), _MOST_NODES)
    if error(usual) > TOLERANCE >= error(most):
        while nodes < most and error(nodes) > TOLERANCE / 3:
            nodes = min(nodes + nodes // 2, most)
    nodes, draw = _sampler(line, length, nodes, needed)
    if error(nodes) > TOLERANCE:
        doubt(sites, "the bands are too wide beside their spacing, in so large a field")
    return nodes, draw


def _on_line(structure: Structure, dim: int) -> Custom:
    """The model of each line: in the plane or in space, the derivative of r γ(r)."""

    def gamma(r: Array) -> Array:
        if dim == 1:
            return structure._radial(r)
        above, below = (s * structure._radial(s * r) for s in (1.001, 0.999))
        return (above - below) / 0.002

    return Custom(gamma, sill=structure.sill if structure.sill < inf else None)


def _for_the_range(structure: Structure, length: float) -> int:
    """How many bands make each one thin beside the range."""
    needed = _FEW_NODES
    while needed < _MOST_NODES:
        share = structure._radial(np.array([length / needed]))[0] / structure.sill
        if share <= (0.002 if _smooth(structure, length / needed) else 0.02):
            break
        needed += needed // 4
    if share > 0.5:
        raise Unsuitable(f"the range of {structure!r} is too short beside the whole field")
    return needed


def _error(structure: Structure, dim: int, lag: float, width: float) -> float:
    """The relative error of γ at this reduced lag, with bands of this width."""
    exact, across = structure._radial(np.array([lag, width]))
    if not exact or (TRACE * structure.sill > TOLERANCE * across and structure.sill < inf):
        return inf  # γ is lost in rounding
    # The lag's projections on the lines are uniform. Each lies between two multiples of a band.
    shares = (np.arange(200) + 0.5) / 200 if dim > 1 else np.ones(1)
    projections = lag * shares
    whole, fraction = np.divmod(projections / width, 1)
    line = _on_line(structure, dim)
    below, above = line._radial(whole * width), line._radial((whole + 1) * width)
    if _smooth(structure, width):  # it is straight within a band, and all but exact beyond
        drawn = np.where(whole, line._radial(projections), above * fraction**2)
    else:
        drawn = below + (above - below) * fraction
    return float(abs(drawn.mean() / exact - 1))


def _sampler(line: Custom, length: float, nodes: int, needed: int) -> tuple[int, Sampler]:
    """By the FFT if possible. Otherwise by Cholesky, which may have to take fewer bands."""
    if nodes > _FEW_NODES or line.sill == inf:
        try:
            return nodes, embedded(line, (nodes,), np.array([length / (nodes - 2)]))
        except Unsuitable:
            if needed > _MOST_FACTORED:
                raise
    nodes = min(nodes, _MOST_FACTORED)
    places = np.arange(nodes)[:, None] * length / (nodes - 2)
    return nodes, factored(covariances(line, places))
