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
    Each `seed` gives another lens.

    Examples
    --------
    >>> copper_lens().grid
    <Grid of 400 × 280 nodes>
    """
    rng = generator(seed)
    cell = 2.5
    grid = Grid(np.arange(cell / 2, 1000, cell), np.arange(cell / 2, 700, cell))

    def patches(size: float) -> Array:
        noise = scipy.ndimage.gaussian_filter(
            rng.normal(size=grid.shape), size / cell, mode="wrap"
        )
        return np.asarray((noise - noise.mean()) / noise.std())

    x, y = (grid.points - (500, 350)).T.reshape(2, *grid.shape)
    radius = np.hypot((0.94 * x + 0.34 * y) / 370, (0.94 * y - 0.34 * x) / 190)
    ore = radius < 1 + 0.2 * np.tanh(0.8 * patches(45) + 0.2 * patches(12))
    grade = np.exp(
        0.35 - 0.7 * radius**2 + 0.3 * patches(30) + 0.25 * patches(8) + 0.22 * patches(2)
    )
    return Raster(grid, np.where(ore, grade, 0))
