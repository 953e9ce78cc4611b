"""The drift functions fₗ, whose unknown combination is the mean: m(x) = Σ βₗ fₗ(x), (20.1)."""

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
    # (variables, unknown means): how much of each unknown mean each variable has. It is [[1]]
    # in ordinary kriging, and the identity in ordinary cokriging. Simple kriging has no column.
    unknown_means: Array

    def monomial_axes(self, dim: int) -> list[tuple[int, ...]]:
        """Each monomial, as the axes whose coordinates it multiplies: (0, 0, 1) is x²y."""
        return [
            axes
            for degree in range(self.degree + 1)
            for axes in combinations_with_replacement(range(dim), degree)
        ]

    def monomials_at(self, places: Array) -> Array:
        """1, x, y, x², xy, y², ... at places whose coordinates are on the first axis."""
        monomials = self.monomial_axes(dim=len(places))
        return np.array([places[list(axes)].prod(axis=0) for axes in monomials])

    def functions_at(self, places: Array) -> Array:
        """The user's functions at such places."""
        rows = [vectorized("drift", f)(*places) for f in self.functions]
        values = np.reshape(rows, (-1, *places.shape[1:]))
        if np.isinf(values).any():
            raise ValueError("A function in `drift` is infinite at some datum or target.")
        return values


def read_drift(drift: DriftOption, unknown_means: Array, has_external: bool = False) -> Drift:
    """The drift that a user described."""
    given: Any = [drift] if callable(drift) else drift
    if isinstance(given, list | tuple):
        found = Drift(degree=0, functions=tuple(given), unknown_means=unknown_means)
    elif isinstance(given, Integral) and 0 <= int(given) <= 3:
        found = Drift(degree=int(given), functions=(), unknown_means=unknown_means)
    else:
        raise ValueError(
            "`drift` must be a degree from 0 to 3, or a list of functions of the coordinates, "
            f"not {drift!r:.60}."
        )
    mean_is_known = unknown_means.size == 0
    if mean_is_known and (found.degree or found.functions or has_external):
        raise ValueError(
            "`mean` says that the mean is known, and `drift` or `external` that it is not. "
            "Give one or the other."
        )
    return found
