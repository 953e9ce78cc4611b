"""What to make of many realizations, which lie along the first axis."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from math import prod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._inputs.arguments import finite, floats, number, per_axis, plain, warn
from .._inputs.samples import with_gaps
from .._numerics.limits import require_memory
from .._numerics.progress import chunks
from .._types import Array


def reblock(
    grid: Grid, fields: ArrayLike, nodes: ArrayLike, reduce: Callable[..., Any] = np.mean
) -> tuple[Grid, Array]:
    """Gather a grid's nodes into blocks. Returns the grid of their centers, and their values.

    Transform Gaussian realizations back first: a mean of scores is not the score of the mean.

    Parameters
    ----------
    fields
        Realizations, as `simulate` returns them.
    nodes
        How many make a block along each axis.
    reduce
        What a block takes from its nodes, such as `np.max`. It is given an `axis` if it takes
        one, and otherwise one block at a time.

    Examples
    --------
    >>> blocks, means = reblock(Grid([0, 1, 2, 3]), [[1, 3, 5, 9]], 2)
    >>> blocks.axes, means
    ((array([0.5, 2.5]),), array([[2., 7.]]))
    """
    if not isinstance(grid, Grid):
        raise ValueError("`grid` must be a Grid, such as gt.Grid(x, y).")
    if not callable(reduce):
        raise ValueError(f"`reduce` must be a function, such as np.max, not {reduce!r:.60}.")
    z = _with_blanks(fields)
    counts = per_axis("nodes", nodes, grid.dim)
    if z.shape[1 : 1 + grid.dim] != grid.shape:
        raise ValueError(
            f"`fields` must hold realizations of the shape {grid.shape} along its first axis, "
            f"but its shape is {z.shape}. For a single one, give field[None]."
        )
    if counts.min() < 1 or (counts % 1).any() or (grid.shape % counts).any():
        raise ValueError(
            f"`nodes` must be whole numbers that divide the grid's shape, {grid.shape}, so "
            "that no block is cut short."
        )
    axes = [x.reshape(-1, int(k)) for x, k in zip(grid.axes, counts, strict=True)]
    split = z.reshape(len(z), *(m for x in axes for m in x.shape), *z.shape[1 + grid.dim :])
    within = tuple(range(2, 2 * grid.dim + 1, 2))
    return Grid(*(x.mean(axis=1) for x in axes)), _reduced(reduce, split, within)


def _reduced(reduce: Callable[..., Any], split: Array, within: tuple[int, ...]) -> Array:
    """What `reduce` gives for each block, whether it was written for many blocks or for one."""
    blocks = np.moveaxis(split, within, range(-len(within), 0))
    shape = blocks.shape[: -len(within)]
    try:
        together = np.asarray(reduce(split, axis=within))
    except TypeError:
        alone = reduce
    else:
        if together.shape[-len(shape) :] == shape:
            return together
        alone = partial(reduce, axis=0)
    rows = blocks.reshape(prod(shape), -1)
    parts = chunks(len(rows), 10_000, "blocks")
    values = np.concatenate([floats("reduce", [*map(alone, rows[part])]) for part in parts])
    if values.size != len(rows):
        raise ValueError("`reduce` must give one number for each block, as np.max does.")
    return values.reshape(shape)


def probability(fields: ArrayLike, threshold: float) -> Any:
    """The share of the realizations that pass a threshold, at each target.

    Examples
    --------
    >>> probability([[1, 5], [3, 6], [2, 7], [0, 8]], 2)
    array([0.25, 1.  ])
    """
    z = _realizations(fields)
    share = (z > number("threshold", threshold)).mean(axis=0)
    return plain(np.where(np.isnan(z).any(axis=0), np.nan, share))


def quantile(fields: ArrayLike, p: ArrayLike) -> Any:
    """The value that the share `p` of the realizations stay below, at each target.

    Several shares give a map for each, along the first axis.

    Examples
    --------
    >>> quantile([[1, 5], [3, 6], [2, 7]], 0.5)
    array([2., 6.])
    """
    shares = finite("p", p)
    if ((shares < 0) | (shares > 1)).any():
        raise ValueError("`p` must lie between 0 and 1: write 90% as 0.9.")
    z = _realizations(fields)
    columns = z.reshape(len(z), -1)
    require_memory(
        8 * shares.size * columns.shape[1], f"{shares.size:,} maps", "Give fewer shares as `p`."
    )
    maps = np.empty((*shares.shape, columns.shape[1]))
    for part in chunks(columns.shape[1], 2_000_000 // (len(z) + shares.size) + 1, "quantiles"):
        # This rule is nearly unbiased. NumPy's default gives intervals that are too narrow.
        maps[..., part] = np.quantile(columns[:, part], shares, axis=0, method="weibull")
    return plain(maps.reshape((*shares.shape, *z.shape[1:])))


def _realizations(fields: ArrayLike) -> Array:
    z = _with_blanks(fields)
    if not z.ndim or len(z) < 2:
        raise ValueError("`fields` must hold two realizations or more, along its first axis.")
    return z


def _with_blanks(fields: ArrayLike) -> Array:
    """Fields are often masked outside a boundary, and the map of the rest is still wanted."""
    z = with_gaps("fields", fields)
    if blanks := np.count_nonzero(np.isnan(z)):
        warn(f"`fields` holds {blanks:,} missing value(s). What needs them is left as NaN.")
    return z
