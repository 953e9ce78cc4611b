"""Where results are wanted: the nodes of a grid, or a list of points."""

from __future__ import annotations

from math import prod

from numpy.typing import ArrayLike

from .._inputs.alignment import column_names, doubt_columns
from .._inputs.arguments import coordinates
from .._inputs.rounding import precision
from .._inputs.subclasses import refuse_overrides
from .._types import Array, Index
from .grid import Grid


class Locations:
    """A user's `targets`, of either kind. A grid's nodes are not laid out until asked for."""

    def __init__(self, targets: Grid | ArrayLike) -> None:
        self.grid: Grid | None = None
        self.shape: tuple[int, ...]  # of a result, with one value at each
        if isinstance(targets, Grid):
            refuse_overrides("targets", targets, ("axes", "points"), "Give its `points`.")
            self.grid = targets
            self.shape = targets.shape
            self.dim = targets.dim
        else:
            self._listed = coordinates("targets", targets)
            self.shape = self._listed.shape[:1]
            self.dim = self._listed.shape[1]
        self.count = prod(self.shape)
        self.precision = precision(targets)  # of the coordinates, as they were given
        self._names = column_names(targets)

    @property
    def points(self) -> Array:
        """All of them, (count, dim)."""
        return self._listed if self.grid is None else self.grid.points

    def take(self, index: Index) -> Array:
        """``points[index]``, without making the rest."""
        return self._listed[index] if self.grid is None else self.grid._nodes(index)

    def require_space_of(self, coords: Array, names: tuple[str, ...]) -> None:
        """Refuse data in another dimension, and doubt columns that are in another order."""
        if self.dim != coords.shape[1]:
            raise ValueError(
                f"`targets` has {self.dim} coordinate(s) for each point, and the data have "
                f"{coords.shape[1]}. Write one point of the plane as [[x, y]]."
            )
        if self.dim > 1:
            doubt_columns(coords=names, targets=self._names)
