"""`simulate`: Gaussian realizations of a model, by the method that suits the targets."""

from math import prod
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .._base.grid import MOST_NODES, Grid
from .._base.inputs import Array, Seed, coordinates, count, number
from .._base.model import Model, checked_model
from .._base.structures import DeWijs
from .cholesky import MOST_POINTS, cholesky
from .circulant import circulant


def simulate(
    model: Model,
    targets: Grid | ArrayLike,
    n: int = 1,
    seed: Seed = None,
    method: Literal["auto", "cholesky", "circulant"] = "auto",
    *,
    mean: float = 0.0,
) -> Array:
    """Realizations of the Gaussian random function that has this variogram.

    A model with no sill defines only increments, so its realizations equal `mean` at the first
    target.

    Parameters
    ----------
    targets
        A `Grid`, or points: (m, d), or (m,) on a line.
    method
        Both are exact. "cholesky" takes any targets, up to 6,000. "circulant" is fast, and
        takes an evenly spaced `Grid` of any size; beyond a line it needs a sill, and a
        covariance that dies out within a few widths of the grid. "auto" tries "circulant"
        first.

    Returns
    -------
    An array of shape (n, m), or (n, *grid.shape).

    Examples
    --------
    >>> from geoteach import Grid, Spherical
    >>> simulate(Spherical(1, range=10), Grid(range(50), range(30)), n=2, seed=1).shape
    (2, 50, 30)
    """
    if method not in ("auto", "cholesky", "circulant"):
        raise ValueError(f"`method` must be 'auto', 'cholesky' or 'circulant', not {method!r}.")
    if any(isinstance(s, DeWijs) for s in checked_model(model).structures):
        raise ValueError(
            "In de Wijs's model a point has infinite variance, so it cannot be simulated at "
            "points. A Power model with a small exponent is close to it."
        )
    where = targets if isinstance(targets, Grid) else coordinates("targets", targets)
    shape, dim = (
        (where.shape, where.dim)
        if isinstance(where, Grid)
        else (where.shape[:1], where.shape[1])
    )
    model._require(dim)
    if count("n", n, MOST_NODES) * prod(shape) > MOST_NODES:
        raise ValueError(
            f"{n:,} realizations of {prod(shape):,} targets pass the limit of {MOST_NODES:,} "
            "values. Simulate fewer at a time, or use a coarser grid."
        )
    rng, level = np.random.default_rng(seed), number("mean", mean)
    if method != "cholesky" and isinstance(where, Grid):
        fields = circulant(model, where, n, rng)
        if fields is not None:
            return level + fields
    if method == "circulant" or prod(shape) > MOST_POINTS:
        raise ValueError(
            "'circulant' needs an evenly spaced Grid, and beyond a line a covariance that dies "
            "out within a few widths of it. 'cholesky' takes any model, at up to "
            f"{MOST_POINTS:,} targets; here there are {prod(shape):,}."
        )
    points = where.points if isinstance(where, Grid) else where
    return level + cholesky(model, points, n, rng).reshape(n, *shape)
