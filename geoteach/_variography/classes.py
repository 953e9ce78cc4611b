"""The classes of distance."""

from __future__ import annotations

from numbers import Integral
from operator import length_hint

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.lags import length
from .._inputs.arguments import count, increasing, positive
from .._numerics.limits import require_memory
from .._types import Array, Index
from .rounded import MOST_SHIFT, RoundedCoords, stretch

MOST_EDGES = 20_000_000


class Classes:
    """The intervals (lower, upper], each of which keeps a distance on its upper edge."""

    def __init__(
        self, bins: int | ArrayLike, max_lag: float | None, rounded: RoundedCoords
    ) -> None:
        edges = _edges(bins, rounded.given, max_lag)
        widths = np.diff(edges)
        self.narrowest = float(widths.min())
        # Each edge moves out by what rounding may have done, to it and to a lag.
        shift = edges * (stretch(bins, max_lag) - 1) + length(rounded.slack)
        width_below = np.append(np.inf, widths)
        width_above = np.append(widths, np.inf)
        most_shift = MOST_SHIFT * np.minimum(width_below, width_above)
        self.edges = edges + np.minimum(shift, most_shift)
        if edges[0] == 0:
            self.edges[0] = 0  # places that differ only by rounding are equal already
        self._width = _even_width(self.edges)

    def __len__(self) -> int:
        return len(self.edges) - 1

    @property
    def reach(self) -> float:
        """The longest distance in any of them."""
        return float(self.edges[-1])

    @property
    def seconds_per_pair(self) -> float:
        """What a search adds to the time of a pair."""
        if self._width is None:
            return 4e-9 * float(np.log2(len(self.edges)))
        return 0.0

    def of(self, distance: Array) -> Index:
        """The class of each distance, counted from 1. Too short is 0, and too long len + 1."""
        if self._width is None:
            return np.searchsorted(self.edges, distance)
        return self._of_even(distance, self._width)

    def _of_even(self, distance: Array, width: float) -> Index:
        """2 + floor((distance − edges[1]) / width): several times faster than a search."""
        k = distance * (1 / width)
        k += 2 - self.edges[1] / width
        found = np.clip(k, 1, len(self) + 1, out=k).astype(np.intp)
        found[distance <= self.edges[0]] = 0
        return found


def usual_reach(coords: Array, max_lag: float | None) -> float:
    """`max_lag`, or by default a third of the diagonal of the data."""
    diagonal = float(length(np.ptp(coords, axis=0)))
    if diagonal == 0:
        raise ValueError("All the `coords` are at one place, so there is no distance to study.")
    return diagonal / 3 if max_lag is None else positive("max_lag", max_lag)


def _edges(bins: int | ArrayLike, coords: Array, max_lag: float | None) -> Array:
    if isinstance(bins, Integral):
        reach = usual_reach(coords, max_lag)
        return np.linspace(0, reach, count("bins", bins, 10_000) + 1)
    _require_room(length_hint(bins))
    edges = increasing("bins", bins)
    if len(edges) < 2 or edges[0] < 0 or max_lag is not None:
        raise ValueError(
            "`bins` must be a number of classes, or else two or more edges from zero up, "
            "with no `max_lag`."
        )
    return edges


def _require_room(edges: int) -> None:
    cure = "Check the unit of their width against the coordinates'."
    if edges > MOST_EDGES:
        raise ValueError(f"`bins` has {edges:,} edges, and the limit is {MOST_EDGES:,}. {cure}")
    require_memory(70 * edges, f"The {edges:,} edges of `bins`", cure)


def _even_width(edges: Array) -> float | None:
    """The width that all the classes after the first share, if they do."""
    if len(edges) == 2:
        return float(edges[1] - edges[0])
    even, width = np.linspace(edges[1], edges[-1], len(edges) - 1, retstep=True)
    if width > 4 * edges[1]:  # beside so large a width, the first edge would lose its digits
        return None
    is_even = np.abs(edges[1:] - even).max() <= 1e-14 * edges[-1]
    return float(width) if is_even else None
