"""The fast path of `_matrices.py`, for the usual case: one variable, a sill, and points."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .._models.nugget import Nugget
from .._models.structure import Structure
from .._numerics.cores import for_each
from .._types import Array

_CACHED = 100_000  # so many numbers stay in the processor's cache from one step to the next


def covariances(structures: Sequence[Structure], x: Array, y: Array) -> Array:
    """The sum of sill − γ(x − y), for x of shape (d, n, ...) and y of shape (d, 1, ...)."""
    table = np.zeros(np.broadcast(x[0], y[0]).shape)
    isotropic = all(s._axes == 1 for s in structures)
    add = _add_isotropic if isotropic else _add_anisotropic

    def fill_rows(rows: slice) -> None:
        add(table[rows], structures, x[:, rows], y)

    step = max(1, _CACHED // table[0].size)
    for_each(fill_rows, (slice(i, i + step) for i in range(0, len(table), step)))
    return table


def _reduced(s: Structure, lags: Array) -> Array:
    """The lengths, in the structure's units, of lags with coordinates on the first axis."""
    turned = s._ellipsoid.matrix(len(lags)) @ lags.reshape(len(lags), -1)
    squares = np.einsum("ij,ij->j", turned, turned)
    return np.asarray(np.sqrt(squares, out=squares).reshape(lags.shape[1:]))


def _add_isotropic(table: Array, structures: Sequence[Structure], x: Array, y: Array) -> None:
    """One table of distances serves all the structures."""
    distance = _distance(x, y)
    for s in structures:
        if isinstance(s, Nugget):
            table[distance == 0] += s.sill
        else:
            table += s._covariance(distance / s._ellipsoid.lengths[0])


def _add_anisotropic(table: Array, structures: Sequence[Structure], x: Array, y: Array) -> None:
    """Each structure measures the lags in its own ellipsoid."""
    lags = x - y
    for s in structures:
        if isinstance(s, Nugget):
            table[(lags == 0).all(axis=0)] += s.sill
        else:
            table += s._covariance(_reduced(s, lags))


def _distance(x: Array, y: Array) -> Array:
    """√Σ(x − y)², worked in place, an axis at a time."""
    total = x[0] - y[0]
    total *= total
    for a, b in zip(x[1:], y[1:], strict=True):
        gap = a - b
        gap *= gap
        total += gap
    return np.asarray(np.sqrt(total, out=total))
