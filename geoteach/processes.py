"""Simple random functions whose variograms can be worked out by hand (chapters 6 and 8).

Each returns `n` realizations at the places `x`, as an array (n, len(x)). The values that they
draw are normal, with the given `mean` and `variance`.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from math import sqrt
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike, NDArray

from ._geometry.grid import MOST_NODES, Grid
from ._geometry.locations import Locations
from ._geometry.shapes import Shape, checked_shape
from ._inputs.arguments import count, generator, increasing, not_negative, number, positive
from ._inputs.functions import vectorized
from ._numerics.cores import interruptibly
from ._numerics.limits import require_memory, require_time
from ._numerics.progress import chunks
from ._types import Array, Function, Index, Random, Seed

__all__ = ["dilution", "jumps", "poisson_steps", "ramps", "steps"]

_MOST_RAMPS = 2_000_000
_MOST_COUNT = 9e18  # that an integer of 64 bits can hold
_PIECE = 1_000_000  # random numbers in one draw, which Ctrl-C cannot stop


def steps(
    x: ArrayLike,
    length: float,
    n: int = 1,
    *,
    mean: float = 0,
    variance: float = 1,
    seed: Seed = None,
) -> Array:
    """Independent values on cells of one `length`, with a random origin (chapter 6).

    γ(h) = variance · min(h / length, 1).

    Parameters
    ----------
    x
        The places along the line, in rising order.
    length
        That of a cell, in the unit of `x`.
    n
        The number of realizations.
    mean, variance
        Those of each cell's value, which is normal.
    seed
        A whole number, to get the same realizations each time, or a NumPy generator.

    Returns
    -------
    ndarray
        Of shape ``(n, len(x))``.

    Examples
    --------
    >>> len(np.unique(steps(np.linspace(0, 3, 100), length=1, seed=0)))
    4
    """
    places = increasing("x", x)
    rng = generator(seed)
    _require_room(n, len(places))
    law = _Normal(mean, variance)
    origins = rng.random((n, 1))
    cells = np.floor((places - places[0]) / positive("length", length) + origins)
    changes = np.diff(cells, axis=1) > 0
    return _step_values(changes, law, rng)


def poisson_steps(
    x: ArrayLike,
    rate: float,
    n: int = 1,
    *,
    mean: float = 0,
    variance: float = 1,
    seed: Seed = None,
) -> Array:
    """Independent values between Poisson points (chapter 6).

    γ(h) = variance · (1 − exp(−rate · h)).

    Parameters
    ----------
    x
        The places along the line, in rising order.
    rate
        The mean number of Poisson points to a unit of length.
    n
        The number of realizations.
    mean, variance
        Those of each step's value, which is normal.
    seed
        A whole number, to get the same realizations each time, or a NumPy generator.

    Returns
    -------
    ndarray
        Of shape ``(n, len(x))``.

    Examples
    --------
    >>> poisson_steps([0, 1, 2], rate=0.5, n=4).shape
    (4, 3)
    """
    places = increasing("x", x)
    rng = generator(seed)
    _require_room(n, len(places))
    law = _Normal(mean, variance)
    changes = _poisson_counts(rate, np.diff(places), n, rng) > 0
    return _step_values(changes, law, rng)


def jumps(
    x: ArrayLike,
    rate: float,
    n: int = 1,
    *,
    mean: float = 0,
    variance: float = 1,
    seed: Seed = None,
) -> Array:
    """A walk from zero that jumps by an independent amount at each Poisson point (chapter 6).

    Its drift is rate · mean · h, and γ(h) = rate · (mean² + variance) · h / 2.

    Parameters
    ----------
    x
        The places along the line, in rising order.
    rate
        The mean number of Poisson points to a unit of length.
    n
        The number of realizations.
    mean, variance
        Those of each jump, which is normal.
    seed
        A whole number, to get the same realizations each time, or a NumPy generator.

    Returns
    -------
    ndarray
        Of shape ``(n, len(x))``.

    Examples
    --------
    >>> jumps([0, 10], rate=2, mean=1, variance=0, seed=1) % 1
    array([[0., 0.]])
    """
    places = increasing("x", x)
    rng = generator(seed)
    _require_room(n, len(places))
    law = _Normal(mean, variance)
    gaps = np.diff(places, prepend=places[0])
    counts = _poisson_counts(rate, gaps, n, rng)
    rises = np.empty(counts.shape)
    for piece in _pieces(*counts.shape):
        # The sum of k jumps is normal, with k times their mean and their variance.
        k = counts[piece]
        rises[piece] = rng.normal(law.mean * k, law.deviation * np.sqrt(k))
    return np.cumsum(rises, axis=1, out=rises)


def ramps(
    x: ArrayLike,
    rate: float,
    n: int = 1,
    *,
    mean: float = 0,
    variance: float = 1,
    seed: Seed = None,
) -> Array:
    """A broken line from zero, which takes a new slope at each Poisson point (chapter 6).

    It is the integral of `poisson_steps`. Its drift is mean · h, and
    γ(h) = variance · (exp(−rate · h) − 1 + rate · h) / rate².

    Parameters
    ----------
    x
        The places along the line, in rising order.
    rate
        The mean number of Poisson points to a unit of length.
    n
        The number of realizations.
    mean, variance
        Those of each slope, which is normal.
    seed
        A whole number, to get the same realizations each time, or a NumPy generator.

    Returns
    -------
    ndarray
        Of shape ``(n, len(x))``.

    Examples
    --------
    >>> ramps([0, 1, 3], rate=1, mean=2, variance=0).round(9)
    array([[0., 2., 6.]])
    """
    places = increasing("x", x)
    rng = generator(seed)
    _require_room(n, len(places))
    law = _Normal(mean, variance)
    expected = _expected_points(rate, measure=np.ptp(places))
    _afford_ramps(n, expected)
    start = places[:1]
    end = places[-1:]
    lines = np.empty((n, len(places)))
    for row in chunks(n, 1, "realizations"):
        bends = _poisson_points(expected, places[0], places[-1], rng)
        interruptibly(bends.sort, len(bends))
        corners = np.concatenate([start, bends, end])
        rises = np.diff(corners) * law.draw(len(corners) - 1, rng)
        heights = np.append(0, rises.cumsum())
        lines[row] = np.interp(places, corners, heights)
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
    rate · (mean² + variance) · g(h), where g is the covariogram of the grain (chapter 8).

    Parameters
    ----------
    targets
        A `Grid`, or points: (m, d), or (m,) on a line.
    rate
        The mean number of points to a unit of length, area or volume.
    grain
        A shape of the same dimension as the targets, such as a `Disc` in the plane.
    n
        The number of realizations.
    f
        The value within the grain, as ``f(x)``, ``f(x, y)`` or ``f(x, y, z)``. By default 1.
    mean, variance
        Those of each grain's weight, which is normal.
    seed
        A whole number, to get the same realizations each time, or a NumPy generator.

    Returns
    -------
    ndarray
        Of shape ``(n, *grid.shape)`` or ``(n, m)``.

    Examples
    --------
    >>> from geoteach import Disc, Grid
    >>> dilution(Grid(range(8), range(5)), rate=0.5, grain=Disc(3), seed=0).shape
    (1, 8, 5)
    """
    locations = Locations(targets)
    points = locations.points
    if not isinstance(grain, Shape) or grain.dim != locations.dim:
        raise ValueError(f"`grain` must be a shape in {locations.dim}-D, as the targets are.")
    checked_shape("grain", grain)
    rng = generator(seed)
    _require_room(n, len(points))
    law = _Normal(mean, variance)

    # Grains whose Poisson points, or germs, lie outside the targets still reach in.
    lower = points.min(axis=0) - grain.bounds[1]
    upper = points.max(axis=0) - grain.bounds[0]
    expected = _expected_points(rate, measure=float(np.prod(upper - lower)))
    width = np.ptp(grain.bounds, axis=0).max()
    targets_per_grain = len(points) * np.prod(np.minimum(width / (upper - lower), 1))
    _afford_grains(n, expected, targets_per_grain, grain.dim)
    # Enough grains at a time to cover about a million targets.
    together = min(int(1e6 / max(targets_per_grain, 1)) + 1, 200_000)

    tree = interruptibly(partial(scipy.spatial.KDTree, points), len(points))
    profile = None if f is None else vectorized("f", f)
    fields = np.zeros((n, len(points)))
    for row in chunks(n, 1, "realizations"):
        germs = _poisson_points(expected, lower, upper, rng)
        weights = law.draw(len(germs), rng)
        for batch in chunks(len(germs), together, "grains"):
            # Y(x) = Σ weight · f(x − germ), over the grains that cover x.
            target, germ, lags = _covered(tree, germs[batch], grain, width)
            terms = weights[batch][germ]
            if profile is not None:
                terms *= profile(*lags.T)
            fields[row] += np.bincount(target, terms, minlength=len(points))
    return fields.reshape(n, *locations.shape)


def _covered(tree: Any, germs: Array, grain: Shape, width: float) -> tuple[Index, Index, Array]:
    """Each pair of a target in the tree and a germ whose grain covers it, and their lag."""
    # First those in a square box around each grain, which two trees find quickly.
    centers = scipy.spatial.KDTree(germs + grain.bounds.mean(axis=0))
    near = tree.sparse_distance_matrix(centers, width / 2, p=np.inf, output_type="ndarray")
    target = near["i"]
    germ = near["j"]
    lags = tree.data[target] - germs[germ]
    inside = grain._contains(lags)
    return target[inside], germ[inside], lags.compress(inside, axis=0)


# The random numbers. They are drawn in pieces, and are those that one draw would give.


class _Normal:
    """The law of the values, jumps, slopes or weights."""

    def __init__(self, mean: float, variance: float) -> None:
        self.mean = number("mean", mean)
        self.deviation = sqrt(not_negative("variance", variance))

    def draw(self, size: int, rng: Random) -> Array:
        if size <= _PIECE:
            return rng.normal(self.mean, self.deviation, size)
        values = np.empty(size)
        for piece in chunks(size, _PIECE, "values"):
            values[piece] = rng.normal(self.mean, self.deviation, len(values[piece]))
        return values


def _step_values(changes: NDArray[np.bool_], law: _Normal, rng: Random) -> Array:
    """Values that are drawn anew after each gap where `changes` is true."""
    n, gaps = changes.shape
    fields = np.empty((n, gaps + 1))
    for rows in _batches(*fields.shape):
        # The number of each place's step. The first place is on step 0.
        step = np.pad(changes[rows].cumsum(axis=1), [(0, 0), (1, 0)])
        values = law.draw(step.size, rng).reshape(step.shape)
        fields[rows] = np.take_along_axis(values, step, axis=1)
    return fields


def _poisson_points(expected: float, lower: Any, upper: Any, rng: Random) -> Array:
    """A Poisson number of uniform points, between two numbers or two corners of a box."""
    total = rng.poisson(expected)
    shape = (total, *lower.shape)
    if total <= _PIECE:
        return np.asarray(rng.uniform(lower, upper, shape))
    points = np.empty(shape)
    for piece in chunks(total, _PIECE, "points"):
        points[piece] = rng.uniform(lower, upper, points[piece].shape)
    return points


def _poisson_counts(rate: float, gaps: Array, n: int, rng: Random) -> NDArray[np.int64]:
    """The number of Poisson points in each gap, for each realization."""
    expected = positive("rate", rate) * gaps
    most = expected.max(initial=0)
    if most > _MOST_COUNT:
        raise ValueError(
            f"`rate` gives {most:.2g} Poisson points between two places, too many to count. "
            "Check that it is in the unit of `x`."
        )
    counts = np.empty((n, len(gaps)), dtype=np.int64)
    for rows, columns in _pieces(*counts.shape):
        counts[rows, columns] = rng.poisson(expected[columns], counts[rows, columns].shape)
    return counts


def _batches(n: int, places: int) -> Iterator[slice]:
    """Enough realizations at a time to make about a piece, and one if it is longer."""
    return chunks(n, _PIECE // (places + 1) + 1, "realizations")


def _pieces(n: int, places: int) -> Iterator[tuple[slice, slice]]:
    """The rows and columns of an array (n, places), in order: several rows, or part of one."""
    for rows in _batches(n, places):
        for columns in chunks(places, _PIECE, "places"):
            yield rows, columns


# The limits.


def _require_room(n: int, places: int) -> None:
    size = count("n", n, max(1, MOST_NODES // places)) * places
    require_memory(32 * size, f"{n:,} realizations at {places:,} places", "Lower `n`.")


def _expected_points(rate: float, measure: float) -> float:
    """The mean number of Poisson points in a region of this length, area or volume."""
    expected = positive("rate", rate) * measure
    if expected > MOST_NODES:
        raise ValueError(
            f"`rate` gives {expected:.2g} Poisson points, and the limit is {MOST_NODES:,}. "
            "With so many the result is Gaussian: use gt.simulate."
        )
    return expected


def _afford_ramps(n: int, corners: float) -> None:
    require_time(
        n * (4e-5 + 1e-7 * corners),
        f"{n:,} realization(s) of {corners:.2g} corners",
        "Lower `n` or `rate`, and check that `rate` is in the unit of `x`.",
    )
    if n > _MOST_RAMPS:
        raise ValueError(
            f"Ramps are drawn one by one, so `n` may be {_MOST_RAMPS:,} at most, not {n:,}. "
            "Draw fewer at a time."
        )
    require_memory(48 * corners, f"{corners:.2g} corners", "Lower `rate`.")


def _afford_grains(n: int, grains: float, targets_each: float, dim: int) -> None:
    what = f"{n:,} realization(s) of {grains:.2g} grains, each over {targets_each:.2g} targets,"
    cure = "Ask for fewer realizations or grains, and check that all lengths are in one unit."
    require_time(n * (1.5e-4 + grains * (1e-6 + 2e-7 * targets_each)), what, cure)
    require_memory(8 * grains * (dim + 1), what, cure)
