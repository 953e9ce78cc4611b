"""The nugget effect."""

from __future__ import annotations

import numpy as np

from .._inputs.arguments import not_negative
from .._types import Array
from .structure import Structure


class Nugget(Structure):
    """A jump at the origin: γ is `sill` at every lag but zero.

    It averages out over any support of positive size.

    Parameters
    ----------
    sill
        The height of the jump.

    Examples
    --------
    >>> Nugget(2)([0, 1e-9])
    array([0., 2.])
    """

    _reach = 0.0

    def __init__(self, sill: float) -> None:
        self._set(_sill=not_negative("sill", sill))

    def _radial(self, r: Array) -> Array:
        return np.where(r > 0, self._sill, 0.0)

    def __repr__(self) -> str:
        return f"Nugget({self._sill:.12g})"
