"""The continuous spectral method: a sum of plane waves, with frequencies drawn at random."""

from __future__ import annotations

from itertools import product
from math import pi, sqrt

import numpy as np

from .._geometry.grid import Grid
from .._models.structure import Structure
from .._numerics.progress import chunks
from .._types import Array, Random
from ._sites import Sites
from ._suitability import afford, doubt, short_lag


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
    return structure._frequencies(rng.standard_normal((k, 3)), rng)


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
