"""Simulation by dilution: copies of one grain at Poisson points, with random weights."""

from collections.abc import Callable

import numpy as np

from .._base.grid import MOST_NODES
from .._base.inputs import Array, Random
from .._base.model import Structure
from .._base.quadrature import gauss
from .._base.shapes import Ball, Disc, Segment
from .._base.structures import Exponential, Gaussian, Matern, Spherical, Triangular
from ..processes import dilution as dilute
from ._diameters import reach
from ._sites import Sites
from ._suitability import Unsuitable, doubt_grains


def dilution(structure: Structure, sites: Sites, n: int, rng: Random, terms: int = 50) -> Array:
    """The covariance is the grain's covariogram. In effect, `terms` grains cover a point."""
    points = sites.reduced(structure)
    dim, radius, profile = _grain(structure, points.shape[1])
    grain = (Segment, Disc, Ball)[dim - 1](2 * radius)
    t, w = gauss(100)
    squares, shells = profile(radius * t) ** 2, grain.measure * dim * t ** (dim - 1) * w
    # Under a peaked grain, only the points near its center count toward a Gaussian sum.
    energy = float(squares @ shells)
    rate = terms * float(squares**2 @ shells) / energy**2
    points = np.pad(points, [(0, 0), (0, dim - points.shape[1])])
    if (total := rate * np.prod(np.ptp(points, axis=0) + 2 * radius)) > MOST_NODES:
        raise Unsuitable(f"the range is so short that it would take {total:.2g} grains")
    if isinstance(structure, Spherical | Triangular):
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


def _grain(structure: Structure, dim: int) -> tuple[int, float, Callable[[Array], Array]]:
    """The grain's dimension, its radius, and its value at each distance from the center."""
    if isinstance(structure, Spherical | Triangular):
        return structure._most_dim, 0.5, np.ones_like
    if isinstance(structure, Gaussian):
        return dim, 2.2, lambda r: np.exp(-2 * r * r)
    if isinstance(structure, Matern) and structure.nu > dim / 2:
        # The square root of a Matérn spectrum is another, of a lower order.
        root = Matern(1, scale=1, nu=structure.nu / 2 - dim / 4)
        return dim, reach(root, 1e-4), lambda r: 1 - root._radial(r)
    if isinstance(structure, Exponential | Matern):
        raise Unsuitable(f"in {dim}-D, the round grain of {structure!r} has an infinite spike")
    raise Unsuitable(f"no grain is known for {structure!r}")
