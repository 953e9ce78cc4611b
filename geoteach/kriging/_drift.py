"""The functions whose unknown combination is the mean."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement
from numbers import Integral
from typing import Any

import numpy as np

from .._inputs.functions import vectorized
from .._types import Array, Function

DriftOption = int | Function | Sequence[Function]


@dataclass(frozen=True)
class Drift:
    """The monomials up to a degree, and then any other functions, for each unknown mean."""

    degree: int
    functions: tuple[Function, ...]
    # A row for each variable and a column for each unknown mean: no column in simple kriging.
    shares: Array

    def powers(self, dim: int) -> list[tuple[int, ...]]:
        """Each monomial, as the axes whose coordinates it multiplies: (0, 0, 1) is x²y."""
        return [
            axes
            for degree in range(self.degree + 1)
            for axes in combinations_with_replacement(range(dim), degree)
        ]

    def monomials(self, places: Array) -> Array:
        """1, x, y, x², xy, y², ... at places whose coordinates are on the first axis."""
        return np.array([places[list(axes)].prod(axis=0) for axes in self.powers(len(places))])

    def others(self, places: Array) -> Array:
        """The user's functions at such places."""
        rows = [vectorized("drift", f)(*places) for f in self.functions]
        values = np.reshape(rows, (-1, *places.shape[1:]))
        if np.isinf(values).any():
            raise ValueError("A function in `drift` is infinite at some datum or target.")
        return values


def checked_drift(drift: DriftOption, shares: Array, external: bool = False) -> Drift:
    """The drift that a user described."""
    given: Any = [drift] if callable(drift) else drift
    if isinstance(given, list | tuple):
        found = Drift(0, tuple(given), shares)
    elif isinstance(given, Integral) and 0 <= int(given) <= 3:
        found = Drift(int(given), (), shares)
    else:
        raise ValueError(
            "`drift` must be a degree from 0 to 3, or a list of functions of the coordinates, "
            f"not {drift!r:.60}."
        )
    if not shares.size and (found.degree or found.functions or external):
        raise ValueError(
            "`mean` says that the mean is known, and `drift` or `external` that it is not. "
            "Give one or the other."
        )
    return found
