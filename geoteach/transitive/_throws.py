"""Brute force: drill a known body again and again."""

import numpy as np
from numpy.typing import ArrayLike

from .._base.grid import Grid
from .._base.inputs import Array, Seed, count, spacings
from .._base.progress import chunks
from .._base.raster import Raster
from .._base.shapes import Shape


def throw_grids(
    body: Shape | Raster,
    spacing: ArrayLike,
    n: int = 1000,
    *,
    stratified: bool = False,
    seed: Seed = None,
) -> Array:
    """The metal of a raster, or the measure of a shape, as `n` random grids estimate it.

    Parameters
    ----------
    spacing
        One number, or one for each axis.
    stratified
        Whether each sample goes to its own random place in its cell.

    Examples
    --------
    >>> from geoteach import Segment
    >>> np.unique(throw_grids(Segment(2.5), 1, seed=0))
    array([2., 3.])
    """
    if not isinstance(body, Shape | Raster):
        raise ValueError(f"`body` must be a shape or a raster, not {body!r:.60}.")
    f = body.contains if isinstance(body, Shape) else body
    steps = spacings(spacing, body.bounds.shape[1])
    nodes = Grid.covering(body, steps, origin=body.bounds[0]).points
    rng = np.random.default_rng(seed)
    origins = rng.random((count("n", n, 10_000_000), 1, len(steps))) * steps
    totals = np.empty(n)
    for part in chunks(n, max(1, 200_000 // len(nodes)), "grids"):
        points = nodes + origins[part]
        if stratified:
            points -= rng.random(points.shape) * steps
        totals[part] = f(points).sum(axis=1)
    return np.asarray(totals * steps.prod())
