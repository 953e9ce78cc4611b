"""A set of sample points, as a support."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.alignment import column_names, doubt_rows
from .._inputs.arguments import coordinates, finite, frozen
from .._inputs.rounding import DOUBLE, precision
from .._types import Array


class Points:
    """Point samples, whose mean is taken with equal weights or with `weights`.

    Parameters
    ----------
    coords
        (n, d), or (n,) on a line. One point of the plane is ``[[x, y]]``.
    weights
        One for each point, summing to 1. They may be negative.

    Examples
    --------
    >>> Points([0, 1, 2], weights=[0.25, 0.5, 0.25])
    <3 Points in 1-D>
    """

    _precision = DOUBLE  # of the coordinates, as they were given
    _names: tuple[str, ...] = ()  # of the coordinates, if they came from a table

    def __init__(self, coords: ArrayLike, weights: ArrayLike | None = None) -> None:
        self._coords = frozen(coordinates("coords", coords))
        self._precision = precision(coords)
        self._names = column_names(coords)
        doubt_rows(coords=coords, weights=weights)
        n = len(self._coords)
        self._weights = frozen(finite("weights", [1 / n] * n if weights is None else weights))
        if self._weights.shape != (n,):
            raise ValueError(f"`weights` must be {n} numbers, one for each point.")
        if abs(self._weights.sum() - 1) > 1e-9 * np.abs(self._weights).sum():
            raise ValueError(
                f"`weights` sum to {self._weights.sum():.10g}. They must sum to 1, or the "
                "error depends on the unknown mean. Divide them by their sum."
            )

    @property
    def coords(self) -> Array:
        """The points, (n, d)."""
        return self._coords

    @property
    def weights(self) -> Array:
        """Their weights."""
        return self._weights

    def __repr__(self) -> str:
        return f"<{len(self._coords)} Points in {self._coords.shape[1]}-D>"
