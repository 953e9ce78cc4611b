"""Many integrals ∫∫ f(s, t) ds dt over the unit square, by Gauss's rule on cells.

A cell is halved along each axis on which the last Legendre terms of f are not yet small.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._numerics.progress import chunks
from .._numerics.quadrature import gauss
from .._types import Array, Index

_MOST_HALVINGS = 60
_MOST_CELLS = 1_000_000
_BATCH = 2000  # cells
_QUARTERS = np.array([[0, 0], [1, 0], [0, 1], [1, 1]])

# f(row, s, t): for each cell, the table of the values of its row's function at s by t.
Integrand = Callable[[Index, Array, Array], Array]


class _Cells(NamedTuple):
    row: Index  # the integral to which each belongs
    corner: Array  # (cells, 2): the lowest s and t
    sides: Array  # (cells, 2)

    def where(self, keep: slice) -> _Cells:
        return _Cells(self.row[keep], self.corner[keep], self.sides[keep])

    def halved(self, rough: NDArray[np.bool_]) -> _Cells:
        """The halves or quarters of the cells that are rough along one axis or both."""
        # A cell has a second half only along an axis on which it is rough.
        exists = (rough[:, None] | (_QUARTERS == 0)).all(axis=2)
        cell, quarter = np.nonzero(rough.any(axis=1, keepdims=True) & exists)
        sides = np.where(rough, self.sides / 2, self.sides)[cell]
        return _Cells(self.row[cell], self.corner[cell] + sides * _QUARTERS[quarter], sides)


def over_squares(f: Integrand, nodes: tuple[int, int], tolerance: Array) -> Array:
    """One integral for each row of `tolerance`, with `nodes` along s and t in each cell."""
    count = len(tolerance)
    total = np.zeros(count)
    cells = _Cells(row=np.arange(count), corner=np.zeros((count, 2)), sides=np.ones((count, 2)))
    for halvings in range(_MOST_HALVINGS + 1):
        if len(cells.row) > _MOST_CELLS:
            raise ValueError(
                "`model` has too many waves or kinks within these supports to be integrated. "
                "Check the unit of its lengths. Over many waves its mean is nearly its sill."
            )
        sums = np.empty(len(cells.row))
        rough = np.empty((len(cells.row), 2), dtype=bool)
        for part in chunks(len(cells.row), _BATCH, "cells"):
            sums[part], rough[part] = _over_cells(f, nodes, cells.where(part), tolerance)
        if halvings == _MOST_HALVINGS:
            rough[:] = False
        done = ~rough.any(axis=1)
        total += np.bincount(cells.row[done], sums[done], count)
        if done.all():
            break
        cells = cells.halved(rough)
    return total


def _over_cells(
    f: Integrand, nodes: tuple[int, int], cells: _Cells, tolerance: Array
) -> tuple[Array, NDArray[np.bool_]]:
    """The integral over each cell, and along which of its two axes it is in doubt."""
    s, weights_s, tail_s = _rule(nodes[0])
    t, weights_t, tail_t = _rule(nodes[1])
    row, corner, sides = cells
    values = f(row, corner[:, :1] + sides[:, :1] * s, corner[:, 1:] + sides[:, 1:] * t)
    area = sides.prod(axis=1)
    integrals = area * (values @ weights_t @ weights_s)

    error_s = np.abs(tail_s.T @ values).sum(axis=1) @ weights_t
    error_t = np.abs(values @ tail_t).sum(axis=2) @ weights_s
    errors = np.column_stack([error_s, error_t])
    rounding = 1e-13 * np.abs(values).max(axis=(1, 2))
    too_large = errors > np.maximum(tolerance[row] / area, rounding)[:, None]
    # An axis that is ten times smoother than the other can wait.
    return integrals, too_large & (errors > 0.1 * errors[:, ::-1])


@cache
def _rule(n: int) -> tuple[Array, Array, Array]:
    """Gauss's nodes and weights, and the weights that give the last two Legendre terms."""
    t, w = gauss(n)
    terms = np.polynomial.legendre.legvander(2 * t - 1, n - 1) * w[:, None]
    # The term of degree zero is the integral itself, and never an error.
    return t, w, terms[:, max(n - 2, 1) :]
