"""Where the estimates are wanted: a grid's nodes or a list of points, beside the data."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import Grid, refuse_beyond_limit
from .._geometry.locations import Locations
from .._inputs.rounding import DOUBLE, rounding, snapped
from .._inputs.samples import Samples
from .._numerics.limits import require_memory, require_time
from .._numerics.progress import chunks
from .._types import Array
from ._cost import sample_positions
from ._problem import Problem

FEWER = (
    "Use fewer `targets`: for a grid, check that its spacing is in the unit of the coordinates."
)
FEWER_OR_NEARER = f"{FEWER} Or use fewer data for each, as with neighbors=24."


class TargetLocations(Locations):
    """A user's `targets`, checked against the data from which they will be estimated."""

    def __init__(self, targets: Grid | ArrayLike, data: Samples | Problem) -> None:
        super().__init__(targets)
        if self.grid is not None:
            refuse_beyond_limit(self.count)
        self.require_space_of(data.coords, data.names)
        self.precision = max(data.precision, self.precision)
        self._data = data.coords

    def require_affordable(
        self, what: str, seconds: float, numbers: float, cure: str = FEWER
    ) -> None:
        """Refuse work of too many `seconds` in all, or that holds `numbers` for each target."""
        subject = f"{what} at {self.count:,} targets"
        require_memory(8.0 * self.count * (self.dim + numbers), subject, FEWER)
        require_time(seconds, subject, cure)

    def sample(self) -> Array:
        """A few that stand for all, to estimate the work by."""
        return self.take(np.array(sample_positions(self.count)))

    def snapped_to_data(self) -> Array:
        """All of them, (m, d). One that only rounding sets apart from a datum is put on it."""
        points = np.empty((self.count, self.dim))
        tolerance = self._tolerance()
        for batch in chunks(self.count, 500_000, "targets"):
            given = self.take(np.arange(batch.start, batch.stop))
            points[batch] = snapped(given, self._data, tolerance)
        return points

    def _tolerance(self) -> Array:
        """Along each axis, how far rounding may have moved a target off a datum."""
        tolerance = rounding(self._data, self.precision)
        if self.grid is not None:
            # np.arange rounds its step, and the error adds up from node to node.
            added_up = [len(x) * np.spacing(np.abs(x[[0, -1]]).max()) for x in self.grid.axes]
            return np.maximum(tolerance, added_up)
        if (self._data == self._data[0]).all():
            # A lone datum, often at the origin, does not tell the size of the coordinates.
            size = float(np.median(np.abs(self.sample())))
            return np.maximum(tolerance, 64 * DOUBLE * size)
        return tolerance
