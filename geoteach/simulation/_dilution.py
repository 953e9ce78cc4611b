"""Simulation by dilution: copies of one grain at Poisson points, with random weights."""

from __future__ import annotations

import numpy as np

from .._geometry.grid import MOST_NODES
from .._geometry.shapes import Ball, Disc, Segment
from .._models.structure import Structure, Unsuitable
from .._numerics.quadrature import gauss
from .._types import Array, Random
from ..processes import dilution as dilute
from ._sites import Sites
from ._suitability import doubt_grains


def dilution(structure: Structure, sites: Sites, n: int, rng: Random, terms: int = 50) -> Array:
    """The covariance is the grain's covariogram. In effect, `terms` grains cover a point."""
    points = sites.reduced(structure)
    dim, radius, profile, flat = structure._grain(points.shape[1])
    grain = (Segment, Disc, Ball)[dim - 1](2 * radius)
    t, w = gauss(100)
    squares, shells = profile(radius * t) ** 2, grain.measure * dim * t ** (dim - 1) * w
    # Under a peaked grain, only the points near its center count toward a Gaussian sum.
    energy = float(squares @ shells)
    rate = terms * float(squares**2 @ shells) / energy**2
    points = np.pad(points, [(0, 0), (0, dim - points.shape[1])])
    if (total := rate * np.prod(np.ptp(points, axis=0) + 2 * radius)) > MOST_NODES:
        raise Unsuitable(f"the range is so short that it would take {total:.2g} grains")
    if flat:
        doubt_grains(structure, sites, terms, "grains")
    return dilute(
        points,
        rate,
        grain,
        n,
        f=lambda *x: profile(np.linalg.norm(x, axis=0)),
        mean=0,
        variance=structure.sill / (rate * energy),
        seed=rng,
    )
