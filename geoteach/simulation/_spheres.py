"""Míguez's random spheres: each adds its own random mark to every point that it covers."""

from __future__ import annotations

from itertools import chain
from math import sqrt
from typing import Any

import numpy as np
import scipy

from .._geometry.grid import MOST_NODES
from .._models.structure import Structure, Unsuitable
from .._numerics.progress import chunks
from .._types import Array, Index, Random
from ._diameters import reduced_law
from ._sites import Sites
from ._suitability import afford, doubt_grains


def spheres(structure: Structure, sites: Sites, n: int, rng: Random, terms: int = 50) -> Array:
    """Y(x) is the sum of the marks of the spheres that cover x: on average, `terms` of them."""
    points = sites.reduced(structure)
    m, dim = points.shape
    law = reduced_law(structure, dim)
    diameters, shares = law._classes()
    rate = terms / law.size

    # A sphere reaches in from half its diameter away, so each size has a margin of its own.
    corner = points.min(axis=0)
    sides = np.ptp(points, axis=0)
    volumes = (sides + diameters[:, None]).prod(axis=1)
    expected = rate * shares * volumes  # spheres of each size, in one realization
    total = expected.sum()
    if total > MOST_NODES:
        raise Unsuitable(f"the range is so short that it would take {total:.2g} spheres")
    afford(seconds=n * (3e-6 * total + 1e-7 * terms * m), memory=8 * n * (m + 2))
    doubt_grains(structure, sites, terms, "spheres")

    # intensity = rate · E mark², and a uniform mark has the mean square bound² / 3.
    bound = sqrt(3 * law.intensity / rate)
    # The spheres of all the realizations are numbered in one run, and drawn in batches.
    ends = rng.poisson(total, n).cumsum()
    points_per_sphere = terms * m / total
    together = int(500_000 / (1 + points_per_sphere)) + 1
    tree = scipy.spatial.KDTree(points)
    fields = np.zeros((n, m))
    for batch in chunks(int(ends[-1]), together, "spheres"):
        realization = np.searchsorted(ends, np.arange(batch.start, batch.stop), side="right")
        k = len(realization)
        diameter = rng.choice(diameters, (k, 1), p=expected / total)
        centers = corner - diameter / 2 + rng.random((k, dim)) * (sides + diameter)
        marks = rng.uniform(-bound, bound, k)
        sphere, point = _covered(tree, centers, radii=diameter[:, 0] / 2)
        # fields[realization, point] += marks, where a point may come up many times.
        np.add.at(fields.ravel(), realization[sphere] * m + point, marks[sphere])
    return fields


def _covered(tree: Any, centers: Array, radii: Array) -> tuple[Index, Index]:
    """Each pair of a sphere and a point of the tree that lies inside it, by their numbers."""
    inside = tree.query_ball_point(centers, radii, return_sorted=False)
    sphere = np.repeat(np.arange(len(centers)), list(map(len, inside)))
    point = np.fromiter(chain.from_iterable(inside), np.intp, count=len(sphere))
    return sphere, point
