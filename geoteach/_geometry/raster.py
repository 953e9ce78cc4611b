"""A regionalized variable that is known everywhere, as an image of cells."""

from __future__ import annotations

from functools import cached_property
from math import prod
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._inputs.alignment import is_pandas
from .._inputs.arguments import floats, frozen, plain, vectors, warn
from .._inputs.rounding import precision, rounding
from .._numerics.correlation import correlate, require_room
from .._numerics.progress import chunks
from .._types import Array
from .covariogram import Covariogram
from .grid import MOST_NODES, Grid
from .shapes import Shape, checked_shape


class Raster:
    """A function that is constant on the cell around each node of a grid, and zero outside.

    Parameters
    ----------
    grid
        The centers of the cells, evenly spaced along each axis.
    values
        One for each cell, in the grid's shape.

    Examples
    --------
    >>> f = Raster(Grid([0.5, 1.5, 2.5]), [1, 3, 2])
    >>> f([1.2, 9.0]), f.integral
    (array([3., 0.]), 6.0)
    >>> round(f.covariogram(1), 9)
    9.0
    """

    def __init__(self, grid: Grid, values: ArrayLike) -> None:
        if not isinstance(grid, Grid):
            raise ValueError("`grid` must be a Grid, such as gt.Grid(x, y).")
        self._grid = grid
        self._values = frozen(floats("values", values))
        if gaps := np.count_nonzero(~np.isfinite(self._values)):
            raise ValueError(
                f"`values` holds {gaps} missing or infinite value(s), and a raster is known "
                "everywhere. If those cells are barren, set them to zero."
            )
        if self._values.shape != grid.shape:
            raise ValueError(
                f"`values` has the shape {self._values.shape} and the grid {grid.shape}. "
                "The first index must run along x."
            )
        if (cell := grid._steps) is None:
            raise ValueError("`grid` must have two or more evenly spaced nodes on each axis.")
        self._cell = cell
        _doubt_labels(grid, values)

    @property
    def grid(self) -> Grid:
        """The centers of the cells."""
        return self._grid

    @property
    def values(self) -> Array:
        """The value in each cell."""
        return self._values

    @property
    def bounds(self) -> Array:
        """The lower and upper corners of the image."""
        ends = np.array([axis[[0, -1]] for axis in self._grid.axes]).T
        return np.asarray(ends + np.outer([-0.5, 0.5], self._cell))

    @property
    def integral(self) -> float:
        """The quantity of metal Q."""
        return float(self._values.sum() * self._cell.prod())

    def __call__(self, points: ArrayLike) -> Any:
        """The values at the points. A point on the edge of two cells is in the upper one.

        Parameters
        ----------
        points
            With their coordinates on the last axis. On a line, plain numbers will do.
        """
        places = vectors("points", points, self._grid.dim)
        of_points = rounding(self.bounds, precision(points))
        of_edges = rounding(self.bounds, precision(self._grid))
        # However coarse the rounding, it must not carry the inside of a cell into the next.
        slack = np.maximum(
            np.minimum(of_points, self._cell / 4), np.minimum(of_edges, self._cell / 1000)
        )
        return plain(self._at(places + slack))

    def _at(self, points: Array) -> Array:
        position = (points - self.bounds[0]) / self._cell
        inside = ((position >= 0) & (position < self._grid.shape)).all(axis=-1)
        index = np.where(inside[..., None], position, 0).astype(int)
        return np.where(inside, self._values[tuple(np.moveaxis(index, -1, 0))], 0.0)

    @cached_property
    def covariogram(self) -> Covariogram:
        """The transitive covariogram g(h), exact at every lag."""
        return _covariogram(self._values, self._cell)._made_by(getattr, self, "covariogram")

    def __getstate__(self) -> dict[str, Any]:
        return {name: x for name, x in vars(self).items() if name != "covariogram"}

    def moving_average(self, support: Shape) -> Raster:
        """The regularized variable: at each node x, the mean over `support` moved by x.

        The image grows so that no metal is lost. Cells that the edge of the support cuts
        count in proportion, to about a tenth of a cell.

        Parameters
        ----------
        support
            A shape of the raster's dimension, around the origin.

        Examples
        --------
        >>> from geoteach import Segment
        >>> Raster(Grid([0, 1]), [3, 6]).moving_average(Segment(3)).values.round(9)
        array([1., 3., 3., 2.])
        """
        if not isinstance(support, Shape) or {support.dim, support._space} != {self._grid.dim}:
            raise ValueError(
                f"`support` must be a shape in {self._grid.dim}-D, as the raster is."
            )
        checked_shape("support", support)
        margin = np.ceil(np.abs(support.bounds).max(axis=0) / self._cell - 0.5)
        shape = (2 * margin + self._grid.shape).tolist()
        what = f"The average over `support`, an image of {prod(shape):.3g} cells,"
        cure = (
            "Check that `support` is in the unit of the grid, and that it lies around the "
            f"origin: support.at({[0] * support.dim}) puts it there. Or use wider cells."
        )
        if prod(shape) > MOST_NODES:
            raise ValueError(f"{what} is beyond the limit of {MOST_NODES:,}. {cure}")
        require_room(shape, what, cure)
        averages = correlate(self._values, _coverage(support, self._cell, margin.astype(int)))
        # The FFT leaves rounding noise where the support meets nothing but zeros.
        averages[np.abs(averages) < 1e-13 * np.abs(self._values).max()] = 0
        axes = zip(self._grid.axes, self._cell, margin, strict=True)
        return Raster(
            Grid(*(x[0] + a * np.arange(-m, len(x) + m) for x, a, m in axes)), averages
        )

    def __repr__(self) -> str:
        cells = " × ".join(map(str, self._grid.shape))
        return f"<Raster of {cells} cells, integral {self.integral:.6g}>"


def _doubt_labels(grid: Grid, values: Any) -> None:
    """Warn if a table's labels are the grid's coordinates, but not in the grid's order."""
    if not is_pandas(values):
        return
    labels = [axis.tolist() for axis in values.axes]
    nodes = [axis.tolist() for axis in grid.axes]
    shuffled = any(a != b and set(a) == set(b) for a, b in zip(labels, nodes, strict=True))
    transposed = labels != nodes and [set(a) for a in labels] == [set(b) for b in nodes[::-1]]
    if shuffled or transposed:
        warn(
            "The labels of `values` are the coordinates of `grid` in another order. Cells are "
            "paired by position, not by label: the rows must run along x, and both must rise."
        )


def _covariogram(image: Array, cell: Array) -> Covariogram:
    shape = np.array(image.shape)
    what = f"The covariogram of a raster of {image.size:,} cells"
    require_room((2 * shape).tolist(), what, "Use wider cells, or a part of the image.")
    table = correlate(image, image)
    table *= cell.prod()
    metal = float(image.sum() * cell.prod())

    def values(lags: Array) -> Array:
        # Two cells overlap in proportion to the shift, so interpolating is exact.
        index = (lags / cell + shape - 1).reshape(-1, len(shape))
        found = np.empty(len(index))
        for part in chunks(len(index), 1_000_000, "lags"):
            found[part] = scipy.ndimage.map_coordinates(
                table, index[part].T, order=1, mode="grid-constant"
            )
        return found.reshape(lags.shape[:-1])

    def graded(axis: int) -> Covariogram:
        return _covariogram(image.sum(axis=axis) * cell[axis], np.delete(cell, axis))

    return Covariogram(values, shape * cell, len(shape) == 1, lambda: metal**2, _graded=graded)


def _coverage(support: Shape, cell: Array, margin: Any) -> Array:
    """The share of `support` in each cell within `margin` cells of the origin."""
    shape = 2 * margin + 1
    # Each cell is sampled at an even number of points a side, as many as can be afforded.
    affordable = (4e6 / shape.prod()) ** (1 / len(cell))
    fine = int(np.clip(affordable // 2 * 2, 2, 10))
    offsets = Grid(*((np.arange(fine) + 0.5) / fine * a - a / 2 for a in cell)).points
    hits = np.empty(shape.prod())
    for part in chunks(len(hits), 500_000 // len(offsets), "cells"):
        index = np.transpose(np.unravel_index(np.arange(part.start, part.stop), shape))
        centers = cell * (index - margin)
        hits[part] = support._contains(centers + offsets[:, None]).sum(axis=0)
    if not hits.any():
        raise ValueError("`support` is far smaller than a cell. Use the raster as it is.")
    return np.asarray(hits / hits.sum()).reshape(shape)
