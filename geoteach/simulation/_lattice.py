"""How a method that knows only the nodes of a regular grid reaches data between them."""

from __future__ import annotations

from collections.abc import Callable
from math import prod

import numpy as np

from .._geometry.grid import MOST_NODES, Grid
from .._models.model import Model
from .._models.structure import Unsuitable
from .._types import Array, Index, Random
from ._sequential import extend
from ._sites import Sampler, Sites

_NEIGHBORS = 32
_REACH = {1: 16, 2: 4, 3: 2}  # by dimension, the nodes on each side that hold so many
_SLACK = 1e-9  # of a step, so that rounding does not carry a datum off the last node


def on_lattice(
    prepare: Callable[[Model, tuple[int, ...], Array], Sampler],
    model: Model,
    sites: Sites,
    n: int,
    rng: Random,
) -> Array:
    """Simulate a grid that covers all the sites, then each datum from the values around it.

    Moving a datum to its nearest node instead would make the field too sure of itself there.
    `prepare` is the method: from a model, a shape and a spacing, it makes a sampler.
    """
    grid = sites.targets.grid
    steps = sites.steps
    if grid is None or steps is None:
        raise Unsuitable("it needs an evenly spaced Grid, with two nodes or more on each axis")
    if not len(sites.data):
        draw = prepare(model, grid.shape, steps)
        return draw(n, rng).reshape(n, -1)

    # From here on, places are counted in nodes from the grid's first.
    origin = [axis[0] for axis in grid.axes]
    data = (sites.data - origin) / steps
    start = np.minimum(np.floor(data.min(axis=0) + _SLACK), 0)
    stop = np.maximum(np.ceil(data.max(axis=0) - _SLACK) + 1, grid.shape)
    most_nodes = min(4 * sites.m + 100_000, 2 * MOST_NODES // n)
    if prod(stop - start) > most_nodes:
        raise Unsuitable("the data reach too far beyond the grid")

    covering_shape = tuple(int(m) for m in stop - start)
    draw = prepare(model, covering_shape, steps)
    fields = draw(n, rng)
    margins = (-start).astype(int)
    inner = [slice(margin, margin + m) for margin, m in zip(margins, grid.shape, strict=True)]
    at_data = _between_nodes(model, fields, data - start, steps, rng)
    at_targets = fields[:, *inner].reshape(n, -1)
    return np.hstack([at_targets, at_data])


def _between_nodes(
    model: Model, fields: Array, places: Array, steps: Array, rng: Random
) -> Array:
    """Carry the realizations on to some more places, by the sequential method."""
    shape = fields.shape[1:]
    nodes = _nodes_around(places, shape)
    known = fields.reshape(len(fields), -1)[:, nodes]
    known_places = np.column_stack(np.unravel_index(nodes, shape))
    points = np.concatenate([known_places, places], dtype=np.float64) * steps
    return extend(model, points, known, _NEIGHBORS, rng)


def _nodes_around(places: Array, shape: tuple[int, ...]) -> Index:
    """The flat indices of the nodes that are near any of the places."""
    dim = len(shape)
    offsets = np.arange(1 - _REACH[dim], _REACH[dim] + 1)
    patch = Grid(*dim * [offsets]).points
    around = np.floor(places)[:, None] + patch
    indices = around.reshape(-1, dim).astype(int)
    return np.unique(np.ravel_multi_index(tuple(indices.T), shape, mode="clip"))
