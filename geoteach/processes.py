"""Simple random functions whose variograms can be worked out by hand (chapters 6 and 8).

Each returns `n` realizations at the places `x`, as an array (n, len(x)). The values that they
draw are normal, with the given `mean` and `variance`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import sqrt

import numpy as np
import scipy
from numpy.typing import ArrayLike, NDArray

from ._geometry.grid import MOST_NODES, Grid
from ._geometry.shapes import Shape
from ._inputs.arguments import coordinates, count, increasing, not_negative, number, positive
from ._inputs.functions import vectorized
from ._numerics.limits import require_memory, require_time
from ._numerics.progress import chunks
from ._types import Array, Function, Random, Seed

__all__ = ["dilution", "jumps", "poisson_steps", "ramps", "steps"]

_MOST_RAMPS = 2_000_000
_FEWER = "Ask for fewer realizations or grains, and check that all lengths are in one unit."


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
    return _held(_counts(rate, np.diff(places), n, rng) > 0, draw)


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
    counts = _counts(rate, np.diff(places, prepend=places[0]), n, rng)
    center = number("mean", mean)
    spread = sqrt(number("variance", variance))
    walks = np.empty(counts.shape)
    for rows in _batches(*counts.shape):
        rises = rng.normal(center * counts[rows], spread * np.sqrt(counts[rows]))
        walks[rows] = rises.cumsum(axis=1)
    return walks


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
    require_time(
        n * (4e-5 + 1e-7 * expected),
        f"{n:,} realization(s) of {expected:.2g} corners",
        "Lower `n` or `rate`, and check that `rate` is in the unit of `x`.",
    )
    if n > _MOST_RAMPS:
        raise ValueError(
            f"Ramps are drawn one by one, so `n` may be {_MOST_RAMPS:,} at most, not {n:,}. "
            "Draw fewer at a time."
        )
    require_memory(48 * expected, f"{expected:.2g} corners", "Lower `rate`.")
    lines = np.empty((n, len(places)))
    for row in chunks(n, 1, "realizations"):
        inner = rng.uniform(places[0], places[-1], rng.poisson(expected))
        inner.sort()
        corners = np.concatenate([places[:1], inner, places[-1:]])
        rises = np.diff(corners) * draw(len(corners) - 1)
        lines[row] = np.interp(places, corners, np.append(0, rises.cumsum()))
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
    radius = np.ptp(grain.bounds, axis=0).max() / 2
    # Enough grains at a time to cover about a million targets.
    covered = len(points) * np.prod(np.minimum(2 * radius / (upper - lower), 1))
    batch = min(int(1e6 / max(covered, 1)) + 1, 200_000)
    what = f"{n:,} realization(s) of {expected:.2g} grains, each over {covered:.2g} targets,"
    require_time(n * (1.5e-4 + expected * (1e-6 + 2e-7 * covered)), what, _FEWER)
    require_memory(8 * expected * (grain.dim + 1), what, _FEWER)
    tree = scipy.spatial.KDTree(points)
    profile = None if f is None else vectorized("f", f)
    fields = np.zeros((n, len(points)))
    for row in chunks(n, 1, "realizations"):
        germs = rng.uniform(lower, upper, (rng.poisson(expected), grain.dim))
        weights = draw(len(germs))
        for part in chunks(len(germs), batch, "grains"):
            centers = scipy.spatial.KDTree(germs[part] + grain.bounds.mean(axis=0))
            near = tree.sparse_distance_matrix(centers, radius, p=np.inf, output_type="ndarray")
            lags = points[near["i"]] - germs[part][near["j"]]
            inside = grain._contains(lags)
            values = weights[part][near["j"][inside]]
            if profile is not None:
                values *= profile(*lags[inside].T)
            fields[row] += np.bincount(near["i"][inside], values, len(points))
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
    size = count("n", n, max(1, MOST_NODES // places)) * places
    require_memory(32 * size, f"{n:,} realizations at {places:,} places", "Lower `n`.")
    center, spread = number("mean", mean), sqrt(not_negative("variance", variance))
    return rng, lambda shape: np.asarray(rng.normal(center, spread, shape))


def _held(changes: NDArray[np.bool_], draw: Callable[..., Array]) -> Array:
    """Values that are drawn anew after each gap where `changes` is true."""
    fields = np.empty((len(changes), changes.shape[1] + 1))
    for rows in _batches(*fields.shape):
        index = np.pad(changes[rows].cumsum(axis=1), [(0, 0), (1, 0)])
        fields[rows] = np.take_along_axis(draw(index.shape), index, axis=1)
    return fields


def _counts(rate: float, gaps: Array, n: int, rng: Random) -> NDArray[np.int64]:
    """The number of Poisson points in each gap, for each realization."""
    expected = positive("rate", rate) * gaps
    if (most := expected.max(initial=0)) > 9e18:
        raise ValueError(
            f"`rate` gives {most:.2g} Poisson points between two places, too many to count. "
            "Check that it is in the unit of `x`."
        )
    counts = np.empty((n, len(gaps)), dtype=np.int64)
    for rows in _batches(*counts.shape):
        counts[rows] = rng.poisson(expected, counts[rows].shape)
    return counts


def _batches(n: int, places: int) -> Iterator[slice]:
    """Few enough realizations at a time for Ctrl-C to be felt."""
    return chunks(n, 1_000_000 // (places + 1) + 1, "realizations")


def _germs(expected: float) -> float:
    if expected > MOST_NODES:
        raise ValueError(
            f"`rate` gives {expected:.2g} Poisson points, and the limit is {MOST_NODES:,}. "
            "With so many the result is Gaussian: use gt.simulate."
        )
    return expected
