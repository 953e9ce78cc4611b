"""Where the estimates are wanted: a grid's nodes or a list of points, beside the data."""

from __future__ import annotations

from math import prod

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import Grid, refuse_beyond_limit
from .._inputs.alignment import column_names, doubt_columns
from .._inputs.arguments import coordinates
from .._inputs.rounding import DOUBLE, precision, rounding, snapped
from .._inputs.samples import Samples
from .._numerics.limits import require_memory, require_time
from .._numerics.progress import chunks
from .._types import Array, Index
from ._cost import spread
from ._problem import Problem

FEWER = (
    "Use fewer `targets`: for a grid, check that its spacing is in the unit of the coordinates."
)
FEWER_OR_NEARER = f"{FEWER} Or use fewer data for each, as with neighbors=24."


class Places:
    """A user's `targets`, checked. A grid's nodes are not laid out until they are asked for."""

    def __init__(self, targets: Grid | ArrayLike, data: Samples | Problem) -> None:
        self._given: Grid | Array
        if isinstance(targets, Grid):
            refuse_beyond_limit(prod(targets.shape))
            self._given = targets
            self.shape = targets.shape
            self.dim = targets.dim
        else:
            self._given = coordinates("targets", targets)
            self.shape = self._given.shape[:1]
            self.dim = self._given.shape[1]
        if self.dim != data.coords.shape[1]:
            raise ValueError(
                f"`targets` has {self.dim} coordinate(s) for each point, and the data have "
                f"{data.coords.shape[1]}. Write one point of the plane as [[x, y]]."
            )
        if self.dim > 1:
            doubt_columns(coords=data.names, targets=column_names(targets))
        self.count = prod(self.shape)
        self._data = data.coords
        self.precision = max(data.precision, precision(targets))

    def require(self, what: str, seconds: float, numbers: float, cure: str = FEWER) -> None:
        """Refuse work of too many `seconds` in all, or that holds `numbers` for each target."""
        subject = f"{what} at {self.count:,} targets"
        require_memory(8.0 * self.count * (self.dim + numbers), subject, FEWER)
        require_time(seconds, subject, cure)

    def some(self) -> Array:
        """A few that stand for all, to estimate the work by."""
        return self._take(np.array(spread(self.count)))

    def points(self) -> Array:
        """All of them, (m, d). One that only rounding sets apart from a datum is put on it."""
        points = np.empty((self.count, self.dim))
        tolerance = self._tolerance()
        for part in chunks(self.count, 500_000, "targets"):
            some = self._take(np.arange(part.start, part.stop))
            points[part] = snapped(some, self._data, tolerance)
        return points

    def _take(self, index: Index) -> Array:
        if isinstance(self._given, Grid):
            return self._given._nodes(index)
        return self._given[index]

    def _tolerance(self) -> Array:
        tolerance = rounding(self._data, self.precision)
        if isinstance(self._given, Grid):
            # np.arange rounds its step, and the error adds up from node to node.
            adrift = [len(x) * np.spacing(np.abs(x[[0, -1]]).max()) for x in self._given.axes]
            return np.maximum(tolerance, adrift)
        if (self._data == self._data[0]).all():
            # A lone datum, often at the origin, does not tell the size of the coordinates.
            size = float(np.median(np.abs(self.some())))
            return np.maximum(tolerance, 64 * DOUBLE * size)
        return tolerance
