"""The support V of a target: a point, or one of the blocks of `_blocks.py`.

Lags have their coordinates on the first axis, and run from the target's center to a datum.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.shapes import Shape
from .._models.model import Model
from .._models.structure import Structure
from .._types import Array


class Support(ABC):
    """What kriging must know of V, for each structure of the model."""

    structures: Sequence[Model]
    mean_gamma_within: Array  # γ̄(V, V)
    # Points around its center, whose weighted mean gives the mean of a drift function over it.
    nodes: Array
    weights: Array
    gammas_per_datum: int  # about how many values of γ one γ̄(xᵢ, V) costs

    @abstractmethod
    def mean_gamma_to(self, lags: Array) -> list[Array]:
        """γ̄(xᵢ, V), for the data at these lags."""


class Point(Support):
    """A target of no size."""

    def __init__(self, structures: Sequence[Model], dim: int) -> None:
        self.structures = structures
        self.mean_gamma_within = np.zeros(len(structures))
        self.nodes = np.zeros((1, dim))
        self.weights = np.ones(1)
        self.gammas_per_datum = 1

    def mean_gamma_to(self, lags: Array) -> list[Array]:
        return gammas(self.structures, lags)


def read_support(
    structures: Sequence[Model], block: Shape | None, discretization: ArrayLike | None, dim: int
) -> Support:
    """The support that a user described."""
    if block is None:
        if discretization is not None:
            raise ValueError("`discretization` divides a block, so give `block` too.")
        return Point(structures, dim)
    from ._blocks import read_block  # it loads all the integrals of `variances`

    return read_block(structures, block, discretization, dim)


def gammas(structures: Sequence[Model], lags: Array) -> list[Array]:
    """Each structure's γ at the lags. Those that are isotropic share one table of distances."""
    distance = np.sqrt(np.einsum("i...,i...->...", lags, lags))
    tables = []
    for s in structures:
        if isinstance(s, Structure) and s._axes == 1:
            tables.append(s._radial(distance / s._ellipsoid.lengths[0]))
        else:
            tables.append(s._gamma(np.moveaxis(lags, 0, -1)))
    return tables
