"""How a method that knows only the nodes of a regular grid reaches data between them."""

from __future__ import annotations

from collections.abc import Callable
from math import prod

import numpy as np

from .._geometry.grid import MOST_NODES, Grid
from .._models.model import Model
from .._models.structure import Unsuitable
from .._types import Array, Random
from ._sequential import extend
from ._sites import Sampler, Sites

_NEIGHBORS = 32


def on_lattice(
    prepare: Callable[[Model, tuple[int, ...], Array], Sampler],
    model: Model,
    sites: Sites,
    n: int,
    rng: Random,
) -> Array:
    """Simulate a grid that covers all the sites, then each datum from the values around it.

    Moving a datum to its nearest node instead would make the field too sure of itself there.
    """
    grid = sites.targets
    if not isinstance(grid, Grid) or (steps := grid._steps) is None:
        raise Unsuitable("it needs an evenly spaced Grid, with two nodes or more on each axis")
    if not len(sites.data):
        return prepare(model, grid.shape, steps)(n, rng).reshape(n, -1)
    at = (sites.data - [axis[0] for axis in grid.axes]) / steps  # counted in nodes
    first = np.minimum(np.floor(at.min(axis=0) + 1e-9), 0)
    size = np.maximum(np.ceil(at.max(axis=0) - 1e-9) + 1, grid.shape) - first
    if prod(size) > min(4 * sites.m + 100_000, 2 * MOST_NODES // n):
        raise Unsuitable("the data reach too far beyond the grid")
    shape = tuple(size.astype(int).tolist())
    fields = prepare(model, shape, steps)(n, rng)
    inner = [slice(-int(i), m - int(i)) for i, m in zip(first, grid.shape, strict=True)]
    at_data = _between(model, fields, at - first, steps, rng)
    return np.hstack([fields[:, *inner].reshape(n, -1), at_data])


def _between(model: Model, fields: Array, at: Array, steps: Array, rng: Random) -> Array:
    shape = fields.shape[1:]
    reach = {1: _NEIGHBORS // 2, 2: 4, 3: 2}[len(shape)]
    patch = Grid(*len(shape) * [np.arange(1 - reach, reach + 1)]).points
    around = (np.floor(at)[:, None] + patch).reshape(-1, len(shape)).astype(int)
    nodes = np.unique(np.ravel_multi_index(tuple(around.T), shape, mode="clip"))
    points = np.concatenate([np.column_stack(np.unravel_index(nodes, shape)), at]) * steps
    known = fields.reshape(len(fields), -1)[:, nodes]
    return extend(model, points, known, _NEIGHBORS, rng)
