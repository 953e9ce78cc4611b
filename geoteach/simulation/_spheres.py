"""Míguez's random spheres: each adds its own random mark to every point that it covers."""

from __future__ import annotations

from itertools import chain
from math import sqrt

import numpy as np
import scipy

from .._geometry.grid import MOST_NODES
from .._models.structure import Structure, Unsuitable
from .._numerics.progress import chunks
from .._types import Array, Random
from ._diameters import reduced_law
from ._sites import Sites
from ._suitability import afford, doubt_grains


def spheres(structure: Structure, sites: Sites, n: int, rng: Random, terms: int = 50) -> Array:
    """On average, `terms` spheres cover a point."""
    points = sites.reduced(structure)
    law, lower, sides = (
        reduced_law(structure, points.shape[1]),
        points.min(0),
        np.ptp(points, 0),
    )
    rate, sizes = terms / law.size, (law._edges[1:] + law._edges[:-1]) / 2
    # A sphere reaches in from half its diameter away, so each size has a margin of its own.
    expected = rate * np.diff(law._shares) * (sides + sizes[:, None]).prod(axis=1)
    if (total := expected.sum()) > MOST_NODES:
        raise Unsuitable(f"the range is so short that it would take {total:.2g} spheres")
    afford(n * (3e-6 * total + 1e-7 * terms * len(points)), 8 * n * (len(points) + 2))
    doubt_grains(structure, sites, terms, "spheres")
    bound = sqrt(3 * law.intensity / rate)  # a uniform mark has the mean square bound² / 3
    last = rng.poisson(total, n).cumsum()
    tree, fields = scipy.spatial.KDTree(points), np.zeros((n, len(points)))
    batch = int(5e5 / (1 + terms * len(points) / total)) + 1
    for part in chunks(int(last[-1]), batch, "spheres"):
        realization = np.searchsorted(last, np.arange(part.start, part.stop), side="right")
        size = rng.choice(sizes, (len(realization), 1), p=expected / total)
        centers = lower - size / 2 + rng.random((len(size), len(sides))) * (sides + size)
        covered = tree.query_ball_point(centers, size[:, 0] / 2, return_sorted=False)
        sphere = np.repeat(np.arange(len(size)), list(map(len, covered)))
        point = np.fromiter(chain.from_iterable(covered), np.intp, len(sphere))
        marks = rng.uniform(-bound, bound, len(size))
        np.add.at(fields.ravel(), realization[sphere] * len(points) + point, marks[sphere])
    return fields
