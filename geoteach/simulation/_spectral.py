"""The continuous spectral method: a sum of plane waves, with frequencies drawn at random."""

from itertools import product
from math import pi, sqrt

import numpy as np
import scipy

from .._base.grid import Grid
from .._base.inputs import Array, Random
from .._base.model import Structure
from .._base.progress import chunks
from .._base.structures import (
    CardinalSine,
    Exponential,
    Gaussian,
    Matern,
    Spherical,
    Triangular,
)
from ._sites import Sites
from ._suitability import Unsuitable, afford, doubt, short_lag


def spectral(
    structure: Structure, sites: Sites, n: int, rng: Random, terms: int = 500
) -> Array:
    """Each realization has `terms` waves of its own."""
    matrix = sites.reduction(structure)
    grid = sites.targets if isinstance(sites.targets, Grid) and sites.targets.dim > 1 else None
    start = sites.m if grid else 0
    origin = np.array([axis[0] for axis in grid.axes]) if grid else sites.points[0]
    points = (sites.data if grid else sites.points) - origin
    # On a grid, waves are evaluated along the axes only, and the rest is a matrix product.
    cosines = len(points) + (2 * sum(grid.shape) + start / 100 if grid else 0)
    afford(n * (1e-4 + 3e-8 * terms * (cosines + 5)), 8 * (n + 1) * len(sites))
    if _typical_share(structure, short_lag(structure, sites), terms) < 0.7:
        doubt(sites, f"few of {terms} waves are short enough to tell them apart")
    fields = np.empty((n, len(sites)))
    for which in chunks(n, 1, "realizations"):
        omega = _frequencies(structure, terms, rng)[:, : len(matrix)] @ matrix
        phase, field = rng.uniform(0, 2 * pi, terms), fields[which.start]
        if grid:
            field[:start] = _on_grid(grid, omega, phase)
        for part in chunks(len(points), 100_000 // terms + 1, "waves"):
            field[start:][part] = np.cos(points[part] @ omega.T + phase).sum(axis=1)
    fields *= sqrt(2 * structure.sill / terms)
    return fields


def _typical_share(structure: Structure, lag: float, terms: int) -> float:
    """The share of γ(lag) that the median realization has. The rest is in rare short waves."""
    trials = 20_000 // terms + 10
    omega = _frequencies(structure, trials * terms, np.random.default_rng(0))[:, 0]
    # Twice the squared sine is 1 − cos, without its rounding.
    gamma = 2 * structure.sill * np.sin(lag * omega.reshape(trials, terms) / 2) ** 2
    exact = structure._radial(np.array([lag]))[0]
    return float(np.median(gamma.mean(axis=1)) / exact) if exact else 1.0


def _frequencies(structure: Structure, k: int, rng: Random) -> Array:
    """Vectors ω in space, for which E cos(ω·h) is the correlation at the reduced lag h."""
    normal = rng.standard_normal((k, 3))
    if isinstance(structure, Gaussian):
        return sqrt(2) * normal
    if isinstance(structure, Exponential | Matern):
        # A mixture of Gaussian models, with squared scales that have a gamma law.
        mixing = rng.gamma(getattr(structure, "nu", 0.5), size=(k, 1))
        return np.asarray(normal / np.sqrt(2 * np.maximum(mixing, 1e-20)))
    direction = normal / np.linalg.norm(normal, axis=1, keepdims=True)
    if isinstance(structure, CardinalSine):
        return np.asarray(direction)
    if isinstance(structure, Spherical):
        return np.asarray(direction * _bessel_squared(1, k, rng))
    if isinstance(structure, Triangular):
        return _bessel_squared(0, k, rng)
    raise Unsuitable(f"it knows no spectrum for {structure!r}")


def _bessel_squared(order: int, k: int, rng: Random) -> Array:
    """A column of ω with a density in proportion to j(ω / 2)², by rejection from Cauchy's."""
    kept = np.empty(0)
    while len(kept) < k:
        t = np.abs(rng.standard_cauchy(5 * k))
        ratio = scipy.special.spherical_jn(order, t) ** 2 * (1 + t * t)  # below 1.5
        kept = np.r_[kept, t[rng.uniform(0, 1.5, len(t)) < ratio]]
    return np.asarray(2 * kept[:k, None])


def _on_grid(grid: Grid, omega: Array, phase: Array) -> Array:
    """A wave is a product of one factor for each axis, so their sum is a matrix product."""
    axes = [axis - axis[0] for axis in grid.axes]
    field = np.empty(grid.shape).reshape(*grid.shape[:2], -1)
    size = min(500_000 // len(omega), 2000)
    for block in product(*(range(0, m, size) for m in grid.shape)):
        parts = [slice(start, start + size) for start in block]
        x, y, *z = (
            np.exp(1j * np.outer(axis[part], w))
            for axis, part, w in zip(axes, parts, omega.T, strict=True)
        )
        levels = np.exp(1j * phase) * (z[0] if z else np.ones((1, 1)))
        for part in chunks(len(levels), 1, "levels"):
            field[*parts][..., part.start] = ((x * levels[part]) @ y.T).real
    return field.ravel()
