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
    """Gather a grid's nodes into blocks (chapter 24).

    Transform Gaussian realizations back first: a mean of scores is not the score of the mean.

    Parameters
    ----------
    grid
        The `Grid` on which they were simulated.
    fields
        Realizations, as `simulate` returns them.
    nodes
        How many make a block along each axis.
    reduce
        What a block takes from its nodes, such as `np.max`. It is given an `axis` if it takes
        one, and otherwise one block at a time.

    Returns
    -------
    Grid, ndarray
        The `Grid` of the blocks' centers, and their values in each realization.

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
    are_whole = counts.min() >= 1 and (counts % 1 == 0).all()
    if not are_whole or (grid.shape % counts).any():
        raise ValueError(
            f"`nodes` must be whole numbers that divide the grid's shape, {grid.shape}, so "
            "that no block is cut short."
        )
    # Split each axis in two: the blocks, and the nodes within a block.
    axes = [x.reshape(-1, int(k)) for x, k in zip(grid.axes, counts, strict=True)]
    split_shape = [size for x in axes for size in x.shape]
    variables = z.shape[1 + grid.dim :]
    split = z.reshape(len(z), *split_shape, *variables)
    within = tuple(range(2, 2 * grid.dim + 1, 2))
    centers = Grid(*(x.mean(axis=1) for x in axes))
    return centers, _block_values(reduce, split, within)


def _block_values(reduce: Callable[..., Any], split: Array, within: tuple[int, ...]) -> Array:
    """What `reduce` gives for each block, whether it was written for many blocks or for one."""
    blocks = np.moveaxis(split, within, range(-len(within), 0))
    shape = blocks.shape[: -len(within)]
    try:
        together = np.asarray(reduce(split, axis=within))
    except TypeError:  # it takes no `axis`
        of_one_block = reduce
    else:
        if together.shape[-len(shape) :] == shape:
            return together
        of_one_block = partial(reduce, axis=0)
    rows = blocks.reshape(prod(shape), -1)
    pieces = []
    for part in chunks(len(rows), 10_000, "blocks"):
        pieces.append(floats("reduce", [of_one_block(row) for row in rows[part]]))
    values = np.concatenate(pieces)
    if values.size != len(rows):
        raise ValueError("`reduce` must give one number for each block, as np.max does.")
    return values.reshape(shape)


def probability(fields: ArrayLike, threshold: float) -> Any:
    """The share of the realizations that pass a threshold, at each target (chapter 24).

    Parameters
    ----------
    fields
        Two realizations or more, along the first axis, as `simulate` returns them.
    threshold
        The value to pass, in their unit. A value that equals it does not pass.

    Returns
    -------
    float or ndarray
        An array in the shape of one realization.

    Examples
    --------
    >>> probability([[1, 5], [3, 6], [2, 7], [0, 8]], 2)
    array([0.25, 1.  ])
    """
    z = _realizations(fields)
    share = (z > number("threshold", threshold)).mean(axis=0)
    is_blank = np.isnan(z).any(axis=0)
    return plain(np.where(is_blank, np.nan, share))


def quantile(fields: ArrayLike, p: ArrayLike) -> Any:
    """The value that the share `p` of the realizations stay below (chapter 24).

    Parameters
    ----------
    fields
        Two realizations or more, along the first axis, as `simulate` returns them.
    p
        A share from 0 to 1, or several.

    Returns
    -------
    float or ndarray
        An array in the shape of one realization. Several shares give one for each, along the
        first axis.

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
    together = 2_000_000 // (len(z) + shares.size) + 1
    for part in chunks(columns.shape[1], together, "quantiles"):
        # This rule is nearly unbiased. NumPy's default gives intervals that are too narrow.
        maps[..., part] = np.quantile(columns[:, part], shares, axis=0, method="weibull")
    return plain(maps.reshape((*shares.shape, *z.shape[1:])))


def _realizations(fields: ArrayLike) -> Array:
    z = _with_blanks(fields)
    if z.ndim == 0 or len(z) < 2:
        raise ValueError("`fields` must hold two realizations or more, along its first axis.")
    return z


def _with_blanks(fields: ArrayLike) -> Array:
    """Fields are often masked outside a boundary, and the map of the rest is still wanted."""
    z = with_gaps("fields", fields)
    blanks = np.count_nonzero(np.isnan(z))
    if blanks:
        warn(f"`fields` holds {blanks:,} missing value(s). What needs them is left as NaN.")
    return z
