"""Numerical integration, of many integrals at a time."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array
from .pace import paced

_MOST_HALVINGS = 48
_MOST_PIECES = 2_000_000
_BATCH = 10_000  # integrals, or pieces, at a time


@cache
def gauss(n: int) -> tuple[Array, Array]:
    """Nodes and weights of the Gauss-Legendre rule with `n` points on (0, 1)."""
    nodes, weights = np.polynomial.legendre.leggauss(n)
    return (nodes + 1) / 2, weights / 2


def product_rule(edges: Sequence[ArrayLike], n: int) -> tuple[Array, Array]:
    """Nodes (m, d) and weights (m,) on a box whose axes are cut at `edges`, `n` to a piece."""
    t, w = gauss(n)
    cuts = [np.asarray(axis, dtype=float)[:, None] for axis in edges]
    nodes = np.meshgrid(*[c[:-1] + np.diff(c, axis=0) * t for c in cuts], indexing="ij")
    weights = np.meshgrid(*[np.diff(c, axis=0) * w for c in cuts], indexing="ij")
    return np.stack(nodes, axis=-1).reshape(-1, len(cuts)), np.prod(weights, axis=0).ravel()


def integrate(
    f: Callable[..., Array],
    lower: ArrayLike,
    upper: ArrayLike,
    *arguments: ArrayLike,
    tolerance: float = 1e-13,
    floor: float = 0,
) -> Array:
    """The integrals of ``f(x, *arguments)``, with limits and arguments broadcast together.

    A piece is halved until halving no longer changes it, so kinks and jumps are found
    wherever they lie. SciPy's `quad` does this for one integral at a time, and its
    `cubature` makes them all share one set of pieces; here each has its own kinks.

    The error is `tolerance` times the integral of |f|, or times `floor` if that is larger.
    Give a floor where f may be so small that its own rounding shows.
    """
    arrays = np.broadcast_arrays(lower, upper, *arguments)
    columns = [np.ravel(a).astype(float) for a in arrays]
    totals = np.empty(arrays[0].size)
    what = f"These {totals.size:,} integrals"
    for part in paced(totals.size, _BATCH, "integrals", what, "Ask for fewer.", first=_BATCH):
        start, end, *extras = (column[part] for column in columns)
        totals[part] = _by_halving(f, start, end, extras, tolerance, floor)
    return totals.reshape(arrays[0].shape)


def _by_halving(
    f: Callable[..., Array],
    start: Array,
    end: Array,
    extras: list[Array],
    tolerance: float,
    floor: float,
) -> Array:
    # Lobatto's rule looks at the very ends of a piece, where Gauss's would miss a jump.
    t, w = _lobatto()

    def rule(start: Array, width: Array, owner: Any) -> tuple[Array, Array]:
        """The integrals of f and of |f| over each piece."""
        means = np.empty(len(owner))
        sizes = np.empty(len(owner))
        for i in range(0, len(owner), _BATCH):
            part = slice(i, i + _BATCH)
            x = start[part, None] + width[part, None] * t
            values = f(x, *(e[owner[part], None] for e in extras))
            means[part] = values @ w
            sizes[part] = np.abs(values) @ w
        return width * means, width * sizes

    total = np.zeros(start.size)
    scale = np.full(start.size, float(floor))  # the integral of |f|, to judge an error by
    owner = np.flatnonzero(end > start)  # for each piece, the integral that it belongs to
    width = (end - start)[owner]
    start = start[owner]
    whole, _ = rule(start, width, owner)
    for halvings in range(_MOST_HALVINGS + 1):
        if not owner.size:
            break
        if owner.size > _MOST_PIECES:
            raise ValueError(
                "The function is too rough to integrate, or has too many waves. Check the unit "
                "of its lengths. A function of the coordinates can be sampled on a Raster."
            )
        owner = np.tile(owner, 2)
        width = np.tile(width / 2, 2)
        start = np.concatenate([start, start + width[: start.size]])
        halves, size = rule(start, width, owner)
        scale = np.maximum(scale, np.bincount(owner, size, scale.size))
        change = np.tile(np.abs(halves.reshape(2, -1).sum(axis=0) - whole), 2)
        settled = change <= tolerance * scale[owner]
        if halvings < 2:  # these are compulsory: a narrow bump can hide between few nodes
            settled[:] = False
        elif halvings == _MOST_HALVINGS:
            settled[:] = True
        total += np.bincount(owner[settled], halves[settled], total.size)
        owner = owner[~settled]
        start = start[~settled]
        width = width[~settled]
        whole = halves[~settled]
    return total


@cache
def _lobatto(n: int = 11) -> tuple[Array, Array]:
    """Gauss-Lobatto rule on (0, 1), its ends a hair inside, where log(x) is still finite."""
    legendre = np.polynomial.Legendre.basis(n - 1)
    nodes = np.concatenate([[-1], legendre.deriv().roots().real, [1]])
    weights = 1 / (n * (n - 1) * legendre(nodes) ** 2)
    return np.clip((nodes + 1) / 2, 1e-15, 1 - 1e-15), weights
