"""An invented deposit, for experiments that need the whole truth."""

from __future__ import annotations

import numpy as np
import scipy

from .._geometry.grid import Grid
from .._geometry.raster import Raster
from .._inputs.arguments import generator
from .._types import Array, Seed


def copper_lens(seed: Seed = 0) -> Raster:
    """An invented lens of copper ore, known in every 2.5 m cell of a 1000 m by 700 m claim.

    The values are grades in percent. The lens holds 100 tonnes of rock under each square
    meter, so they are also tonnes of copper per square meter, and `integral` is in tonnes.
    Chapters 1 to 5 drill it.

    Parameters
    ----------
    seed
        A whole number, or a NumPy Generator. Each gives another lens.

    Returns
    -------
    Raster
        The grade in each cell, which is 0 outside the lens.

    Examples
    --------
    >>> copper_lens().grid
    <Grid of 400 × 280 nodes>
    """
    rng = generator(seed)
    cell = 2.5
    grid = Grid(np.arange(cell / 2, 1000, cell), np.arange(cell / 2, 700, cell))

    def patches(size: float) -> Array:
        """Noise of mean 0 and variance 1, blurred over `size` meters."""
        noise = scipy.ndimage.gaussian_filter(
            rng.normal(size=grid.shape), size / cell, mode="wrap"
        )
        return np.asarray((noise - noise.mean()) / noise.std())

    east, north = (grid.points - (500, 350)).T.reshape(2, *grid.shape)
    # An ellipse of 740 m by 380 m, turned 20° north of east: cos 20° = 0.94, sin 20° = 0.34.
    along = 0.94 * east + 0.34 * north
    across = 0.94 * north - 0.34 * east
    radius = np.hypot(along / 370, across / 190)  # 1 on the ellipse
    # The edge wanders about it, by up to a fifth.
    edge = 1 + 0.2 * np.tanh(0.8 * patches(45) + 0.2 * patches(12))
    # The grade falls away from the center, and varies on three scales.
    trend = 0.35 - 0.7 * radius**2
    grade = np.exp(trend + 0.3 * patches(30) + 0.25 * patches(8) + 0.22 * patches(2))
    return Raster(grid, np.where(radius < edge, grade, 0))
