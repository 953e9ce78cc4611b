"""Simple random functions whose variograms can be worked out by hand (chapters 6 and 8).

Each returns `n` realizations at the places `x`, as an array (n, len(x)). The values that they
draw are normal, with the given `mean` and `variance`.
"""

from collections.abc import Callable
from math import sqrt

import numpy as np
import scipy
from numpy.typing import ArrayLike, NDArray

from ._base.functions import vectorized
from ._base.grid import MOST_NODES, Grid
from ._base.inputs import (
    Array,
    Function,
    Random,
    Seed,
    coordinates,
    count,
    increasing,
    not_negative,
    number,
    positive,
)
from ._base.progress import chunks
from ._base.shapes import Shape

__all__ = ["dilution", "jumps", "poisson_steps", "ramps", "steps"]


def steps(
    x: ArrayLike,
    length: float,
    n: int = 1,
    *,
    mean: float = 0,
    variance: float = 1,
    seed: Seed = None,
) -> Array:
    """Independent values on cells of one `length`, with a random origin.

    γ(h) = variance · min(h / length, 1).

    Examples
    --------
    >>> len(np.unique(steps(np.linspace(0, 3, 100), length=1, seed=0)))
    4
    """
    places, rng, draw = _start(x, n, mean, variance, seed)
    cells = np.floor((places - places[0]) / positive("length", length) + rng.random((n, 1)))
    return _held(np.diff(cells, axis=1) > 0, draw)


def poisson_steps(
    x: ArrayLike,
    rate: float,
    n: int = 1,
    *,
    mean: float = 0,
    variance: float = 1,
    seed: Seed = None,
) -> Array:
    """Independent values between Poisson points, `rate` of them to a unit of length.

    γ(h) = variance · (1 − exp(−rate · h)).

    Examples
    --------
    >>> poisson_steps([0, 1, 2], rate=0.5, n=4).shape
    (4, 3)
    """
    places, rng, draw = _start(x, n, mean, variance, seed)
    return _held(
        rng.poisson(positive("rate", rate) * np.diff(places), (n, len(places) - 1)) > 0, draw
    )


def jumps(
    x: ArrayLike,
    rate: float,
    n: int = 1,
    *,
    mean: float = 0,
    variance: float = 1,
    seed: Seed = None,
) -> Array:
    """A walk from zero that jumps by an independent amount at each Poisson point.

    Its drift is rate · mean · h, and γ(h) = rate · (mean² + variance) · h / 2.

    Examples
    --------
    >>> jumps([0, 10], rate=2, mean=1, variance=0, seed=1) % 1
    array([[0., 0.]])
    """
    places, rng, _ = _start(x, n, mean, variance, seed)
    gaps = np.diff(places, prepend=places[0])
    counts = rng.poisson(positive("rate", rate) * gaps, (n, len(places)))
    return np.asarray(rng.normal(mean * counts, np.sqrt(variance * counts)).cumsum(axis=1))


def ramps(
    x: ArrayLike,
    rate: float,
    n: int = 1,
    *,
    mean: float = 0,
    variance: float = 1,
    seed: Seed = None,
) -> Array:
    """A broken line from zero, which takes a new slope at each Poisson point.

    It is the integral of `poisson_steps`. Its drift is mean · h, and
    γ(h) = variance · (exp(−rate · h) − 1 + rate · h) / rate².

    Examples
    --------
    >>> ramps([0, 1, 3], rate=1, mean=2, variance=0).round(9)
    array([[0., 2., 6.]])
    """
    places, rng, draw = _start(x, n, mean, variance, seed)
    expected = _germs(positive("rate", rate) * np.ptp(places))
    lines = np.empty((n, len(places)))
    for line in lines:
        inner = rng.uniform(places[0], places[-1], rng.poisson(expected))
        corners = np.sort([places[0], *inner, places[-1]])
        heights = np.cumsum([0, *np.diff(corners) * draw(len(corners) - 1)])
        line[:] = np.interp(places, corners, heights)
    return lines


def dilution(
    targets: Grid | ArrayLike,
    rate: float,
    grain: Shape,
    n: int = 1,
    *,
    f: Function | None = None,
    mean: float = 1,
    variance: float = 0,
    seed: Seed = None,
) -> Array:
    """The sum of copies of a `grain`, one at each Poisson point, each with a random weight.

    With the default weights of 1, it counts the points in a moving support. Its covariance is
    rate · (mean² + variance) · g(h), where g is the covariogram of the grain.

    Parameters
    ----------
    targets
        A `Grid`, or points: (m, d), or (m,) on a line.
        The result is ``(n, *grid.shape)`` or ``(n, m)``.
    rate
        The mean number of points to a unit of length, area or volume.
    f
        The value within the grain, as ``f(x)``, ``f(x, y)`` or ``f(x, y, z)``. By default 1.

    Examples
    --------
    >>> from geoteach import Disc, Grid
    >>> dilution(Grid(range(8), range(5)), rate=0.5, grain=Disc(3), seed=0).shape
    (1, 8, 5)
    """
    points = targets.points if isinstance(targets, Grid) else coordinates("targets", targets)
    if not isinstance(grain, Shape) or grain.dim != points.shape[1]:
        raise ValueError(f"`grain` must be a shape in {points.shape[1]}-D, as the targets are.")
    rng, draw = _generator(len(points), n, mean, variance, seed)
    # Grains whose points lie outside the targets still reach in.
    lower, upper = points.min(axis=0) - grain.bounds[1], points.max(axis=0) - grain.bounds[0]
    expected = _germs(positive("rate", rate) * float(np.prod(upper - lower)))
    tree, radius = scipy.spatial.KDTree(points), np.ptp(grain.bounds, axis=0).max() / 2
    # Enough grains at a time to cover about a million targets.
    covered = len(points) * np.prod(np.minimum(2 * radius / (upper - lower), 1))
    fields = np.zeros((n, len(points)))
    for field in fields:
        germs = rng.uniform(lower, upper, (rng.poisson(expected), grain.dim))
        weights = draw(len(germs))
        for part in chunks(len(germs), int(1e6 / max(covered, 1)) + 1, "grains"):
            centers = scipy.spatial.KDTree(germs[part] + grain.bounds.mean(axis=0))
            near = tree.sparse_distance_matrix(centers, radius, p=np.inf, output_type="ndarray")
            lags = points[near["i"]] - germs[part][near["j"]]
            inside = grain._contains(lags)
            values = weights[part][near["j"][inside]]
            if f is not None:
                values *= vectorized("f", f)(*lags[inside].T)
            field += np.bincount(near["i"][inside], values, len(points))
    return fields.reshape(n, *targets.shape) if isinstance(targets, Grid) else fields


def _start(
    x: ArrayLike, n: int, mean: float, variance: float, seed: Seed
) -> tuple[Array, Random, Callable[..., Array]]:
    """The checked places, the generator, and a function that draws values in a given shape."""
    places = increasing("x", x)
    return places, *_generator(len(places), n, mean, variance, seed)


def _generator(
    places: int, n: int, mean: float, variance: float, seed: Seed
) -> tuple[Random, Callable[..., Array]]:
    rng = np.random.default_rng(seed)
    count("n", n, max(1, MOST_NODES // places))
    center, spread = number("mean", mean), sqrt(not_negative("variance", variance))
    return rng, lambda shape: np.asarray(rng.normal(center, spread, shape))


def _held(changes: NDArray[np.bool_], draw: Callable[..., Array]) -> Array:
    """Values that are drawn anew after each gap where `changes` is true."""
    index = np.pad(changes.astype(int).cumsum(axis=1), [(0, 0), (1, 0)])
    return np.take_along_axis(draw(index.shape), index, axis=1)


def _germs(expected: float) -> float:
    if expected > MOST_NODES:
        raise ValueError(
            f"`rate` gives {expected:.2g} Poisson points, and the limit is {MOST_NODES:,}. "
            "With so many the result is Gaussian: use gt.simulate."
        )
    return expected
