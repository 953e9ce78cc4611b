"""The places at which a method must draw values: the targets, and then those of the data."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import prod

import numpy as np

from .._geometry.grid import Grid
from .._inputs.rounding import DOUBLE
from .._models.structure import Structure
from .._numerics.limits import require_memory
from .._types import Array, Index, Random
from ._repeats import repeats

# A method that has done its preparation. Given n and a generator, it draws n realizations.
Sampler = Callable[[int, Random], Array]


@dataclass(frozen=True)
class Sites:
    """Realizations at the sites have the shape (n, len(sites))."""

    targets: Grid | Array
    data: Array  # (number of data, d)
    target_precision: float = DOUBLE
    data_precision: float = DOUBLE
    strict: bool = False  # whether a method that would be inaccurate must give way to another

    @property
    def shape(self) -> tuple[int, ...]:
        """That of one realization at the targets."""
        return self.targets.shape if isinstance(self.targets, Grid) else self.targets.shape[:1]

    @property
    def m(self) -> int:
        """The number of targets."""
        return prod(self.shape)

    @property
    def dim(self) -> int:
        """The number of coordinates."""
        return int(self.data.shape[1])

    def __len__(self) -> int:
        return self.m + len(self.data)

    @cached_property
    def points(self) -> Array:
        """The coordinates of them all."""
        # A method makes a few copies, as it shifts and reduces them.
        size = 4 * 8 * self.dim * len(self)
        require_memory(size, f"The coordinates of {len(self):,} targets", "Use fewer targets.")
        targets = self.targets.points if isinstance(self.targets, Grid) else self.targets
        return np.concatenate([targets, self.data])

    def reduced(self, structure: Structure) -> Array:
        """The coordinates in which a structure is isotropic, with a range or scale of 1."""
        return np.asarray((self.points - self.points[0]) @ self.reduction(structure).T)

    def reduction(self, structure: Structure) -> Array:
        """The matrix that gives them. A zonal structure loses the axes that it ignores."""
        matrix = structure._ellipsoid.matrix(self.dim)
        return np.asarray(matrix[matrix.any(axis=1)])

    @cached_property
    def repeats(self) -> tuple[Index, Index]:
        """The sites that lie on an earlier one, to within rounding, and the first there."""
        return repeats(self.targets, self.data, self.target_precision, self.data_precision)
