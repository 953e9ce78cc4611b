"""The places at which a method must draw values: the targets, and then those of the data."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._geometry.locations import Locations
from .._inputs.rounding import DOUBLE
from .._models.structure import Structure
from .._numerics.limits import require_memory
from .._types import Array, Random
from ._repeats import Repeats, find_repeats

# A method that has done its preparation. Given n and a generator, it draws n realizations.
Sampler = Callable[[int, Random], Array]


@dataclass(frozen=True)
class Sites:
    """Realizations at the sites have the shape (n, len(sites))."""

    targets: Locations
    data: Array  # their coordinates, (number of data, dim)
    data_precision: float = DOUBLE
    strict: bool = False  # whether a method that would be inaccurate must give way to another

    @property
    def m(self) -> int:
        """The number of targets."""
        return self.targets.count

    @property
    def dim(self) -> int:
        """The number of coordinates."""
        return self.targets.dim

    def __len__(self) -> int:
        return self.m + len(self.data)

    @cached_property
    def steps(self) -> Array | None:
        """The spacing along each axis, if the targets are an evenly spaced grid."""
        grid = self.targets.grid
        return None if grid is None else grid._steps

    @cached_property
    def points(self) -> Array:
        """The coordinates of them all."""
        # A method makes a few copies, as it shifts and reduces them.
        size = 4 * 8 * self.dim * len(self)
        require_memory(size, f"The coordinates of {len(self):,} targets", "Use fewer targets.")
        return np.concatenate([self.targets.points, self.data])

    def reduced(self, structure: Structure) -> Array:
        """The coordinates in which a structure is isotropic, with a range or scale of 1."""
        return np.asarray((self.points - self.points[0]) @ self.reduction(structure).T)

    def reduction(self, structure: Structure) -> Array:
        """The matrix that gives them. A zonal structure loses the axes that it ignores."""
        matrix = structure._ellipsoid.matrix(self.dim)
        return np.asarray(matrix[matrix.any(axis=1)])

    @cached_property
    def repeats(self) -> Repeats:
        """The sites that lie on an earlier one, to within rounding, and the first there."""
        return find_repeats(self.targets, self.data, self.data_precision)
