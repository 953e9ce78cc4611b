"""The places of the data, and how far rounding may have changed the lags between them.

A lag that lies on the edge of a class, a cone or a cell must fall on the same side of it in any
unit, from any origin and in any precision. So each edge is moved out by that much.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._inputs.arguments import warn
from .._inputs.rounding import ARITHMETIC, DOUBLE, first_twins, precision, rounding
from .._inputs.samples import Samples
from .._types import Array

ALLOWANCE = 1e-8  # the share by which a length may be off, after some arithmetic
MOST_SHIFT = 0.1  # no edge moves by more than this share of a class or a cell
_COARSE = 0.02  # rounding that passes this share of one gets a warning


@dataclass(frozen=True, eq=False)
class Places:
    """Coordinates, and their precision."""

    given: Array
    tolerance: Array
    """Along each axis, the gap up to which two places are the same."""
    step: Array
    """Along each axis, what a lag may have lost when its ends were stored."""
    slack: Array
    """The same, with what arithmetic may have added."""

    @cached_property
    def coords(self) -> Array:
        """The coordinates, with those that differ only by rounding made equal."""
        return self.given[first_twins(self.given, self.tolerance)]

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


def places(data: Samples, origin: Array | None = None) -> Places:
    """The places of these data. Give an `origin` if distances are measured from one too."""
    ends = data.coords if origin is None else np.vstack([data.coords, origin])
    step = np.array([_step(axis, data.precision) for axis in ends.T])
    lost_nothing = step <= np.spacing(np.abs(ends).max(axis=0))
    tolerance = np.where(lost_nothing, rounding(data.coords, DOUBLE), data.rounding())
    trace = np.array([_trace_of_origin(axis) for axis in data.coords.T])
    # Among millions of pairs, some lie just past any edge. So an edge is not moved for an
    # origin of which there is no trace.
    arithmetic = np.full(len(step), ARITHMETIC * np.abs(data.coords).max())
    arithmetic = np.where(lost_nothing, arithmetic, tolerance)
    return Places(data.coords, tolerance, step, np.max([arithmetic, step, trace], axis=0))


def stretch(*lengths: object) -> float:
    """The factor by which these lengths, as the user gave them, may fall short."""
    return 1 + max(ALLOWANCE, 4 * precision(*lengths))


def _step(axis: Array, precision: float) -> float:
    """The gap between numbers of this precision, unless the lags evidently lost nothing."""
    finest = float(np.spacing(np.abs(axis).max()))
    if precision == DOUBLE:
        return finest
    step = finest * (precision / DOUBLE)
    steps = (np.unique(axis) - axis.min()) / step
    # Rounding does not leave many numbers on a coarser lattice, such as that of whole meters.
    whole = len(steps) > 5 and not (steps % 1).any()
    on_lattice = whole and np.gcd.reduce(steps.astype(np.int64)) > 1
    return finest if on_lattice or len(steps) == 1 else step


def _trace_of_origin(axis: Array) -> float:
    """Twice the step of a coordinate in the millions, if these were once such coordinates.

    Subtracting an origin leaves them whole multiples of that step.
    """
    for step in 2.0 ** -np.arange(29, 36):
        if not (axis[:1000] % step).any():
            return float(min(2 * step, 1e-5 * np.ptp(axis)))
    return 0.0
