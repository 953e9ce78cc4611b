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
    """Y(x) = √(2 sill / terms) Σ cos(ω · x + φ), with new waves for each realization.

    The frequencies ω follow the structure's spectral law, and the phases φ are uniform.
    """
    reduction = sites.reduction(structure)
    # The nodes of a grid have a quicker way, unless they lie on a line.
    grid = sites.targets.grid if sites.dim > 1 else None
    if grid is None:
        nodes = 0
        points = sites.points - sites.points[0]
        cosines: float = len(points)
    else:
        nodes = sites.m
        points = sites.data - [axis[0] for axis in grid.axes]
        cosines = len(points) + 2 * sum(grid.shape) + nodes / 100
    seconds_each = 1e-4 + 3e-8 * terms * (cosines + 5)
    afford(seconds=n * seconds_each, memory=8 * (n + 1) * len(sites))
    if _typical_share(structure, short_lag(structure, sites), terms) < 0.7:
        doubt(sites, f"few of {terms} waves are short enough to tell them apart")

    fields = np.empty((n, len(sites)))
    for realization in chunks(n, 1, "realizations"):
        reduced = _frequencies(structure, terms, rng)[:, : len(reduction)]
        omega = reduced @ reduction
        phase = rng.uniform(0, 2 * pi, terms)
        if grid is not None:
            fields[realization, :nodes] = _on_grid(grid, omega, phase)
        at_points = fields[realization.start, nodes:]
        for part in chunks(len(points), 100_000 // terms + 1, "waves"):
            at_points[part] = np.cos(points[part] @ omega.T + phase).sum(axis=1)
    fields *= sqrt(2 * structure.sill / terms)
    return fields


def _frequencies(structure: Structure, k: int, rng: Random) -> Array:
    """Vectors ω in space, for which E cos(ω·h) is the correlation at the reduced lag h."""
    return structure._frequencies(rng.standard_normal((k, 3)), rng)


def _typical_share(structure: Structure, lag: float, terms: int) -> float:
    """The share of γ(lag) that the median realization has. The rest is in rare short waves."""
    trials = 20_000 // terms + 10
    vectors = _frequencies(structure, trials * terms, np.random.default_rng(0))
    omega = vectors[:, 0].reshape(trials, terms)
    # A wave has γ(h) = sill (1 − cos ωh). Twice the squared sine is that without its rounding.
    gamma = 2 * structure.sill * np.sin(lag * omega / 2) ** 2
    exact = structure._radial(np.array([lag]))[0]
    if exact == 0:
        return 1.0
    return float(np.median(gamma.mean(axis=1)) / exact)


def _on_grid(grid: Grid, omega: Array, phase: Array) -> Array:
    """Σ cos(ω · x + φ) at the nodes, with x measured from the first.

    A wave is the real part of exp(iω₁x) exp(iω₂y) exp(iω₃z + iφ), so on each level z their sum
    is a matrix product.
    """
    axes = [axis - axis[0] for axis in grid.axes]
    field = np.empty(grid.shape).reshape(*grid.shape[:2], -1)  # a plane is one level
    side = min(500_000 // len(omega), 2000)
    for corner in product(*(range(0, m, side) for m in grid.shape)):
        block = [slice(start, start + side) for start in corner]
        factors = [
            np.exp(1j * np.outer(axis[part], frequency))
            for axis, part, frequency in zip(axes, block, omega.T, strict=True)
        ]
        along_x, along_y = factors[:2]
        along_z = np.exp(1j * phase)[None]
        if grid.dim == 3:
            along_z = along_z * factors[2]
        for level in chunks(len(along_z), 1, "levels"):
            field[*block][..., level.start] = ((along_x * along_z[level]) @ along_y.T).real
    return field.ravel()
