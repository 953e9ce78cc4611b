"""The coordinates of the data, and how far rounding may have changed the lags between them.

A lag that lies on the edge of a class, a cone or a cell must fall on the same side of it in any
unit, from any origin and in any precision. So each edge is moved out by that much.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._geometry.lags import length
from .._inputs.arguments import warn
from .._inputs.rounding import ARITHMETIC, DOUBLE, first_twins, precision, rounding
from .._inputs.samples import Samples
from .._types import Array

ALLOWANCE = 1e-8  # the share by which a length may be off, after some arithmetic
MOST_SHIFT = 0.1  # no edge moves by more than this share of a class or a cell
_COARSE = 0.02  # rounding that passes this share of one gets a warning
_STEPS_OF_LARGE_COORDS = 2.0 ** -np.arange(29, 36)  # in float64, from 10,000,000 to 200,000


@dataclass(frozen=True, eq=False)
class RoundedCoords:
    """Coordinates as a computer holds them, and how far off they may be along each axis."""

    given: Array  # (n, d)
    tolerance: Array  # the gap up to which two places are the same
    step: Array  # what a lag may have lost when its ends were stored
    slack: Array  # the same, with what arithmetic may have added

    @cached_property
    def coords(self) -> Array:
        """The coordinates, with those that differ only by rounding made equal."""
        return self.given[first_twins(self.given, self.tolerance)]

    def shift(self, size: float) -> float:
        """How far to move out the edge of something of this size, in any direction."""
        return min(float(length(self.slack)), MOST_SHIFT * size)

    def doubt(self, size: Array | float, what: str) -> None:
        """Warn if they are too coarse for `what`, which has this size along each axis."""
        coarse = self.step > _COARSE * size
        if coarse.any():
            warn(
                f"`coords` are stored with a precision of only {self.step[coarse].max():.2g}, "
                f"which is too coarse for {what}: rounding decides what falls inside. Read "
                "the coordinates again as float64, or subtract an origin before they become "
                "float32."
            )


def rounded_coords(data: Samples, origin: Array | None = None) -> RoundedCoords:
    """The coordinates of these data. Give an `origin` if lags are measured from one too."""
    ends = data.coords if origin is None else np.vstack([data.coords, origin])
    step = np.array([_step(axis, data.precision) for axis in ends.T])
    as_good_as_double = step <= np.spacing(np.abs(ends).max(axis=0))
    tolerance = np.where(as_good_as_double, rounding(data.coords, DOUBLE), data.rounding())
    arithmetic = np.where(as_good_as_double, ARITHMETIC * np.abs(data.coords).max(), tolerance)
    # Among millions of pairs, some lie just past any edge. So an edge is not moved for an
    # origin of which there is no trace.
    trace = np.array([_trace_of_origin(axis) for axis in data.coords.T])
    slack = np.max([arithmetic, step, trace], axis=0)
    return RoundedCoords(given=data.coords, tolerance=tolerance, step=step, slack=slack)


def stretch(*lengths: object) -> float:
    """The factor by which these lengths, as the user gave them, may fall short."""
    return 1 + max(ALLOWANCE, 4 * precision(*lengths))


def _step(axis: Array, precision: float) -> float:
    """The gap between numbers of this precision, unless the lags evidently lost nothing."""
    finest = float(np.spacing(np.abs(axis).max()))
    if precision == DOUBLE:
        return finest
    step = finest * (precision / DOUBLE)
    positions = (np.unique(axis) - axis.min()) / step
    if len(positions) == 1 or _on_coarser_lattice(positions):
        return finest
    return step


def _on_coarser_lattice(positions: Array) -> bool:
    """Whether they are all multiples of a whole number above 1, and too many for chance.

    Rounding does not leave many numbers on such a lattice, for instance that of whole meters.
    """
    if len(positions) <= 5 or (positions % 1).any():
        return False
    return bool(np.gcd.reduce(positions.astype(np.int64)) > 1)


def _trace_of_origin(axis: Array) -> float:
    """Twice the step of a coordinate in the millions, if these were once such coordinates.

    Subtracting an origin leaves them whole multiples of that step.
    """
    first_few = axis[:1000]
    for step in _STEPS_OF_LARGE_COORDS:
        if not (first_few % step).any():
            return float(min(2 * step, 1e-5 * np.ptp(axis)))
    return 0.0
