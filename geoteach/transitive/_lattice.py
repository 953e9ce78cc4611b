"""Exact estimation variances of regular and stratified grids."""

from __future__ import annotations

from collections.abc import Iterator
from math import fsum, prod
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.covariogram import Covariogram
from .._geometry.lags import length
from .._geometry.shapes import brick
from .._inputs.arguments import spacings
from .._numerics.pace import paced
from .._types import Array
from ._covariograms import Source, as_covariogram, regularize

MOST_TERMS = 200_000_000
_FREQUENCIES = {1: 100_000, 2: 500, 3: 80}  # of a Fourier series along an axis, by dimension


def lattice_variance(
    g: Source, spacing: ArrayLike, *, method: Literal["sum", "fourier"] = "sum"
) -> float:
    """The variance of the metal estimated from a regular grid with a random origin.

    With the spacing a and cells of volume v, over all whole-number vectors (chapter 4)::

        σ² = v Σₖ g(ka) − ∫ g = Σₚ G(p/a) − G(0)

    Parameters
    ----------
    g
        A shape, a raster, a covariogram, or a plain function of the distance. A plain
        function is taken in as many dimensions as there are spacings.
    spacing
        One number, or one for each axis.
    method
        "sum" is the first form: exact, up to 200 million terms, or as many as take twenty
        minutes. "fourier" is the second. It needs the spectrum G, and its endless series is
        extrapolated, which gives about three digits or more for spacings within the range.

    Examples
    --------
    >>> from geoteach import Disc, Segment
    >>> round(lattice_variance(Segment(2.5), 1), 9)
    0.25
    >>> round(lattice_variance(Disc(1), 0.3), 7)
    0.005082
    """
    g, steps = covariogram_and_steps(g, spacing)
    if method == "fourier":
        return _fourier_series(g, steps)
    if method != "sum":
        raise ValueError(f"`method` must be 'sum' or 'fourier', not {method!r}.")
    nodes = _lattice(last=g._reach // steps, mirrored=g._isotropic)
    total = fsum(float((copies * g._values(k * steps)).sum()) for k, copies in nodes)
    volume = float(steps.prod())
    variance = volume * total - g.integral
    return _not_negative(variance, scale=volume * g._at_origin + abs(g.integral))


def stratified_variance(g: Source, spacing: ArrayLike) -> float:
    """The variance of the metal estimated from one random sample in each cell of a grid.

    With g_v for g regularized by the cell, of volume v (chapter 4)::

        σ² = v [g(0) − g_v(0)]

    For a body with a curved outline it exceeds the trend of a regular grid. If a straight edge
    runs along the grid, it can be far smaller: the samples on that edge no longer err together.

    Parameters
    ----------
    g, spacing
        As for `lattice_variance`.

    Examples
    --------
    >>> from geoteach import Segment
    >>> round(stratified_variance(Segment(10), 3), 9)
    3.0
    """
    g, steps = covariogram_and_steps(g, spacing)
    cell = brick(steps)
    within = g._at_origin - regularize(g, cell)._at_origin
    return cell.measure * _not_negative(within, scale=g._at_origin)


def covariogram_and_steps(g: Source, spacing: ArrayLike) -> tuple[Covariogram, Array]:
    """A covariogram and a grid's steps, in the same dimension."""
    dim = min(max(np.size(spacing), 1), 3)  # `spacings` refuses any other number
    g = as_covariogram(g, dim)
    return g, spacings(spacing, g.dim)


def _lattice(last: Array, mirrored: bool) -> Iterator[tuple[Array, Array]]:
    """Whole-number vectors up to `last` on each axis, and how many each stands for.

    A covariogram is even, so half of them are enough. One that is `mirrored` in every
    axis needs only those with no negative coordinate.
    """
    folded = list(range(len(last))) if mirrored else [0]
    first = -last
    first[folded] = 0
    terms = prod((last - first + 1).tolist())
    cure = "Check its unit. For so fine a grid, use `extension_term`."
    if terms > MOST_TERMS:
        raise ValueError(
            f"`spacing` is so small that the sum has {terms:.2g} terms, and the limit is "
            f"{MOST_TERMS:,}. {cure}"
        )
    shape = (last - first + 1).astype(int)
    what = f"`spacing` is so small that the sum of {terms:,.0f} terms of this covariogram"
    for part in paced(int(terms), 65_536, "lattice", what, cure):
        index = np.unravel_index(np.arange(part.start, part.stop), shape)
        vectors = np.array(index, dtype=float).T + first
        # Along each folded axis, a vector off zero stands for its mirror image too.
        mirrors = sum(index[axis] > 0 for axis in folded)
        yield vectors, np.asarray(2.0**mirrors)


def _fourier_series(g: Covariogram, steps: Array) -> float:
    """Σ G(p/a) without p = 0, from three partial sums that end smoothly."""
    highest = _FREQUENCIES[g.dim] / steps.prod() ** (1 / g.dim)
    cut_offs = 0.62 / np.array([[4], [2], [1]])  # as shares of the highest frequency
    sums = np.zeros(3)
    for p, copies in _lattice(last=np.floor(highest * steps), mirrored=g._isotropic):
        rho = length(p / steps) / highest
        keep = (rho > 0) & (rho < 1)
        fading = np.exp(-((rho[keep] / cut_offs) ** 6))  # under 1e-7 at the highest
        sums += fading @ (copies[keep] * g._transform(p[keep] / steps))
    # The rest of the series shrinks like a power of the cut-off, so by a fixed ratio each
    # time that the cut-off doubles: add it as a geometric series (Aitken's method).
    earlier, later = np.diff(sums)
    rest = later**2 / (earlier - later) if 0 < later < 0.95 * earlier else 0
    return _not_negative(float(sums[-1] + rest), scale=abs(g.integral))


def _not_negative(variance: float, scale: float) -> float:
    """Forgive a negative result as small as the error of integration; refuse any other."""
    if variance < -1e-6 * abs(scale):
        raise ValueError(
            f"`g` gives the variance {variance:.3g}, below zero, so it is not of positive "
            "type in this dimension. No regionalized variable has it as its covariogram."
        )
    return max(variance, 0.0)
