"""Simulation by dilution: copies of one grain at Poisson points, with random weights."""

from __future__ import annotations

import numpy as np

from .. import processes
from .._geometry.grid import MOST_NODES
from .._models.structure import Structure, Unsuitable
from .._numerics.quadrature import gauss
from .._types import Array, Random
from ._diameters import SPHERES
from ._sites import Sites
from ._suitability import doubt_grains


def dilution(structure: Structure, sites: Sites, n: int, rng: Random, terms: int = 50) -> Array:
    """Y(x) = Σ εᵢ f(x − xᵢ). Its covariance is rate · Var ε times the covariogram of f.

    In effect, `terms` grains cover a point.
    """
    points = sites.reduced(structure)
    grain = structure._grain(points.shape[1])
    ball = SPHERES[grain.dim](2 * grain.radius)

    # ∫f² and ∫f⁴ over the ball, by shells at the shares t of its radius.
    t, weights = gauss(100)
    shells = ball.measure * grain.dim * t ** (grain.dim - 1) * weights
    squares = grain.profile(grain.radius * t) ** 2
    integral_f2 = float(squares @ shells)
    integral_f4 = float(squares**2 @ shells)
    # Under a peaked grain, only the points near its center count toward a Gaussian sum.
    # Its effective size is (∫f²)² / ∫f⁴.
    rate = terms * integral_f4 / integral_f2**2

    # The grain may have more dimensions than the points, which then cut through it.
    missing_axes = grain.dim - points.shape[1]
    points = np.pad(points, [(0, 0), (0, missing_axes)])
    expected = rate * np.prod(np.ptp(points, axis=0) + 2 * grain.radius)
    if expected > MOST_NODES:
        raise Unsuitable(f"the range is so short that it would take {expected:.2g} grains")
    if grain.flat:
        doubt_grains(structure, sites, terms, "grains")
    return processes.dilution(
        points,
        rate,
        ball,
        n,
        f=lambda *x: grain.profile(np.linalg.norm(x, axis=0)),
        mean=0,
        variance=structure.sill / (rate * integral_f2),
        seed=rng,
    )
