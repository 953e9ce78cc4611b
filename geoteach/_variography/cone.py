"""The pairs that lie along a direction."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._inputs.arguments import number, positive
from .._models.anisotropy import Ellipsoid
from .._types import Array
from .pairs import Block
from .rounded import ALLOWANCE, RoundedCoords, stretch


@dataclass(frozen=True)
class Cone:
    """The lags within `tolerance` degrees of a line, and within `bandwidth` of it.

    A lag that is outside by no more than `slack` is on the edge, and so inside.
    """

    azimuth: float
    dip: float
    tolerance: float
    bandwidth: float
    slack: float

    def axis(self, dim: int) -> Array:
        """The unit vector along it."""
        axes = Ellipsoid((1, 1, 1), self.azimuth, self.dip).matrix(3)
        return axes[0, :dim]

    def select(self, block: Block) -> tuple[Array, Array]:
        """The distances, infinite outside the cone, and how far each head lies ahead."""
        tail, head = block.ends(block.coords)
        axis = self.axis(block.coords.shape[1])
        origin = tail[0]  # a near one, so that large coordinates lose no digits
        along = (head - origin) @ axis - (tail - origin) @ axis
        distance = block.distance
        inside = np.abs(along) >= self._least_along(distance)
        if self.bandwidth < np.inf:
            across_squared = distance**2 * (1 - ALLOWANCE) - along**2
            inside &= across_squared <= (self.bandwidth + self.slack) ** 2
        return np.where(inside, distance, np.inf), along

    def sense(self, along: Array) -> Array:
        """1 for a pair that points forward, −1 backward, and 0 at right angles."""
        return np.where(np.abs(along) > self.slack, np.sign(along), 0)

    def _least_along(self, distance: Array) -> Array:
        """distance · cos(tolerance + δ), where sin δ = slack / distance.

        That is √(distance² − slack²) cos(tolerance) − slack sin(tolerance), worked in place.
        """
        angle = np.radians(self.tolerance)
        least = distance * distance
        least -= self.slack**2
        np.sqrt(np.maximum(least, 0, out=least), out=least)
        least *= np.cos(angle) - ALLOWANCE
        least -= np.sin(angle) * self.slack
        return least


def checked_cone(
    rounded: RoundedCoords,
    finest: float,
    azimuth: float | None,
    dip: float,
    tolerance: float,
    bandwidth: float | None,
) -> Cone | None:
    """The cone that a user described, or None for all directions.

    `finest` is the least difference between lags that the caller is to tell.
    """
    dim = rounded.given.shape[1]
    dip = number("dip", dip)
    tolerance = number("tolerance", tolerance)
    if dip and dim < 3:
        raise ValueError("`dip` needs three coordinates.")
    if not 0 <= tolerance <= 90:
        raise ValueError(
            "`tolerance` is the angle on each side of the direction: 0 to 90 degrees."
        )
    if azimuth is None:
        if dip or bandwidth is not None:
            raise ValueError(
                "`dip` and `bandwidth` belong to a direction: give an `azimuth` too."
            )
        return None
    if dim == 1:
        raise ValueError("A line has only one direction: leave `azimuth` out.")
    width = np.inf if bandwidth is None else positive("bandwidth", bandwidth)
    return Cone(
        azimuth=number("azimuth", azimuth),
        dip=dip,
        tolerance=tolerance,
        bandwidth=width * stretch(bandwidth),
        slack=rounded.shift(finest),
    )
