"""The support of a target: a point, or one of the blocks of `_blocks.py`.

Lags have their coordinates on the first axis, and run from the target's center to a datum.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.shapes import Shape
from .._models.model import Model
from .._models.structure import Structure
from .._types import Array


def gammas(parts: Sequence[Model], lags: Array) -> list[Array]:
    """Each part's γ between points. Those that are isotropic share one table of distances."""
    distance = np.sqrt(np.einsum("i...,i...->...", lags, lags))
    return [
        s._radial(distance / s._ellipsoid.lengths[0])
        if isinstance(s, Structure) and s._axes == 1
        else s._gamma(np.moveaxis(lags, 0, -1))
        for s in parts
    ]


class Point:
    """A target of no size. `nodes` and `weights` are a rule for the mean of a drift over it."""

    work = 1  # for one datum, about how many values of γ its mean costs

    def __init__(self, parts: Sequence[Model], dim: int) -> None:
        self.parts = parts
        self.within = np.zeros(len(parts))
        self.nodes = np.zeros((1, dim))
        self.weights = np.ones(1)

    def toward(self, lags: Array) -> list[Array]:
        """Each part's mean γ between the support and the data at these lags."""
        return gammas(self.parts, lags)


def support(
    parts: Sequence[Model], block: Shape | None, discretization: ArrayLike | None, dim: int
) -> Point:
    """The support that a user described."""
    if block is None:
        if discretization is not None:
            raise ValueError("`discretization` divides a block, so give `block` too.")
        return Point(parts, dim)
    from ._blocks import block_support  # it loads all the integrals of `variances`

    return block_support(parts, block, discretization, dim)
