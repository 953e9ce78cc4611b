"""Brute force: drill a known body again and again."""

from __future__ import annotations

from math import ceil, prod

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._geometry.raster import Raster
from .._geometry.shapes import Shape, checked_shape
from .._inputs.arguments import count, flag, generator, spacings
from .._inputs.subclasses import refuse_overrides
from .._numerics.limits import require_time
from .._numerics.pace import paced
from .._types import Array, Function, Seed

_BATCH = 200_000  # samples
_LEAST_SECONDS = 2e-8  # for one sample of the simplest body


def throw_grids(
    body: Shape | Raster,
    spacing: ArrayLike,
    n: int = 1000,
    *,
    stratified: bool = False,
    seed: Seed = None,
) -> Array:
    """The metal of a raster, or the measure of a shape, as `n` random grids estimate it.

    Each grid has a random origin, and cells of volume v. Its estimate is (chapter 1)::

        Q* = v Σ f(sample)

    Parameters
    ----------
    body
        A `Raster` of the values f, or a shape, for which f is 1 inside and 0 outside.
    spacing
        One number, or one for each axis.
    n
        The number of grids.
    stratified
        Whether each sample goes to its own random place in its cell.
    seed
        A whole number or a NumPy generator, to make the throws repeatable.

    Returns
    -------
    ndarray
        An array of the `n` estimates.

    Examples
    --------
    >>> from geoteach import Segment
    >>> np.unique(throw_grids(Segment(2.5), 1, seed=0))
    array([2., 3.])
    """
    if not isinstance(body, Shape | Raster):
        raise ValueError(f"`body` must be a shape or a raster, not {body!r:.60}.")
    if isinstance(body, Shape):
        checked_shape("body", body)
        body._require_thickness()
        f: Function = body._contains
    else:
        refuse_overrides("body", body, ["__call__"], "Make a gt.Raster of the values you mean.")
        f = body._at
    n = count("n", n, 10_000_000)
    stratified = flag("stratified", stratified)
    steps = spacings(spacing, body.bounds.shape[1])
    grid = Grid.covering(body, steps, origin=body.bounds[0])
    nodes = prod(grid.shape)
    what = f"Throwing {n:,} grids of {nodes:,} nodes"
    cure = "Lower `n`, and check the unit of `spacing`. `lattice_variance` needs no throws."
    require_time(_LEAST_SECONDS * n * nodes, what, cure)
    rng = generator(seed)
    origins = rng.random((n, 1, len(steps)))
    totals = np.zeros(n)
    # A batch is many small grids, or a part of a large one.
    grids_in_batch = max(1, _BATCH // nodes)
    batches_in_grid = ceil(nodes / _BATCH)
    for batch in paced(ceil(n / grids_in_batch) * batches_in_grid, 1, "grids", what, cure):
        group, part = divmod(batch.start, batches_in_grid)
        throws = slice(group * grids_in_batch, (group + 1) * grids_in_batch)
        index = np.arange(part * _BATCH, min((part + 1) * _BATCH, nodes))
        points = grid._nodes(index) + origins[throws] * steps
        if stratified:
            points -= rng.random(points.shape) * steps
        totals[throws] += f(points).sum(axis=1)
    return np.asarray(totals * steps.prod())
