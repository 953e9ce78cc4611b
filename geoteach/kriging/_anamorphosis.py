"""The Gaussian anamorphosis of a histogram, and Hermite polynomials."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from math import inf, pi, sqrt
from typing import Any, Literal

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._inputs.alignment import doubt_rows, is_pandas
from .._inputs.arguments import count, finite, floats, frozen, generator, plain
from .._inputs.rounding import precision
from .._inputs.samples import samples, with_gaps
from .._numerics.limits import require_memory
from .._numerics.progress import chunks
from .._types import Array, Seed

MOST_TERMS = 500


def hermite(y: ArrayLike, degree: int) -> Array:
    """The Hermite polynomials of the degrees 0 to `degree`, on the first axis.

    They are orthonormal for a standard Gaussian: 1, y, (y² − 1)/√2, and so on. See chapter 22.

    Parameters
    ----------
    y
        Gaussian values, in any shape.
    degree
        That of the last polynomial, from 1 to 500.

    Returns
    -------
    ndarray
        Of shape ``(degree + 1, *y.shape)``.

    Examples
    --------
    >>> hermite(2, 2).round(4)
    array([1.    , 2.    , 2.1213])
    """
    x = finite("y", y)
    degree = count("degree", degree, MOST_TERMS)
    require_memory(
        8 * (degree + 4) * x.size,
        f"{degree + 1} polynomials at {x.size:,} values of `y`",
        "Lower the `degree`, or give fewer values at a time.",
    )
    H = np.empty((degree + 1, *x.shape))
    H[0] = 1
    H[1] = x
    for p in range(1, degree):
        H[p + 1] = (x * H[p] - sqrt(p) * H[p - 1]) / sqrt(p + 1)
    return H


def indicator_coefficients(y: Array, degree: int) -> Array:
    """The Hermite coefficients of the indicator of Y > y, (22.13), on the first axis.

    They are f₀ = 1 − 𝒩(y), and fₚ = 𝒩′(y) Hₚ₋₁(y) / √p.
    """
    y = np.clip(y, -12, 12)  # y may be infinite, and beyond these the density is as good as 0
    density = np.exp(-(y**2) / 2) / sqrt(2 * pi)
    H = hermite(y, degree)
    first = scipy.special.ndtr(-y)
    return np.array([first, *(H[p - 1] * density / sqrt(p) for p in range(1, degree + 1))])


class Anamorphosis:
    """The rising function φ for which φ(Y) has the data's histogram if Y is standard Gaussian.

    Each datum gets the Gaussian quantile at the middle of its step of probability, and φ is
    linear between these. Call the object on Gaussian values, to get values of the variable.
    See chapter 22.

    Parameters
    ----------
    values
        The data, (n,). A missing one is left out.
    weights
        As from `decluster`.
    bounds
        The least and greatest possible values, which φ reaches at −5 and 5. By default they are
        those of the data, and the tails are flat.
    ties
        Equal values have a "shared" score, or else scores in a "random" order, from `seed`. φ
        is the same either way: flat across their step.
    seed
        A number or a NumPy generator, which makes the "random" order repeatable.

    Examples
    --------
    >>> phi = Anamorphosis([30, 10, 20, 70])
    >>> phi.scores.round(2), phi(0)
    (array([ 0.32, -1.15, -0.32,  1.15]), 25.0)
    """

    def __init__(
        self,
        values: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        bounds: tuple[float, float] | None = None,
        ties: Literal["shared", "random"] = "shared",
        seed: Seed = None,
    ) -> None:
        if ties not in ("shared", "random"):
            raise ValueError(f"`ties` must be 'shared' or 'random', not {ties!r}.")
        data = samples(None, values=with_gaps("values", values), weights=weights)
        doubt_rows(values=values, weights=weights)
        self._precision = precision(values)
        # Kept for its row labels, which those of the coordinates must match.
        self._labeled = copy(values) if is_pandas(values) else None
        z = data.columns["values"]
        w = data.columns.get("weights", np.ones(len(z)))
        distinct, which, copies = np.unique(z, return_inverse=True, return_counts=True)
        if len(distinct) < 2:
            raise ValueError("All the `values` are the same, so they cannot be made Gaussian.")
        lowest, highest = _read_bounds(bounds, distinct)

        # Each distinct value has a step of probability, and the score at its middle.
        w = np.maximum(w, 1e-6 * w.mean())  # a datum of no weight still needs its own score
        steps = np.bincount(which, w) / w.sum()
        self._distinct = distinct
        self._distinct_scores = _middle_quantiles(steps)

        # φ joins the points (y, z): one for each datum, where ties divide their step evenly.
        y = _middle_quantiles(np.repeat(steps / copies, copies))
        far = max(5.0, np.abs(y).max() + 0.5)
        self._y = np.concatenate([[-far], y, [far]])
        self._z = np.concatenate([[lowest], np.sort(z), [highest]])

        scores = self._distinct_scores[which]
        if ties == "random":
            tie_breaker = generator(seed).random(len(z))
            scores[np.lexsort([tie_breaker, z])] = y
        # A row that was left out has the index −1, which picks the NaN at the end.
        self._scores = frozen(np.append(scores, np.nan)[data.into])

    @property
    def scores(self) -> Array:
        """The Gaussian value of each datum, with NaN for a missing one."""
        return self._scores

    def __call__(self, y: ArrayLike) -> Any:
        """φ(y). A NaN stays so.

        Parameters
        ----------
        y
            Gaussian values: a number, or an array of any shape. The result is the same kind.
        """
        return _in_chunks(lambda x: np.interp(x, self._y, self._z), floats("y", y))

    def inverse(self, z: ArrayLike) -> Any:
        """The Gaussian value of z: infinite beyond the bounds, and shared at a tie.

        Parameters
        ----------
        z
            Values of the variable: a number, or an array of any shape, as is the result.
        """
        given = precision(z)

        def score(values: Array) -> Array:
            x = self._snapped_to_data(values, given)
            i = np.searchsorted(self._distinct, x).clip(max=len(self._distinct) - 1)
            between = np.interp(x, self._z, self._y)
            inside = np.where(self._distinct[i] == x, self._distinct_scores[i], between)
            return np.select([x < self._z[0], x > self._z[-1]], [-inf, inf], inside)

        return _in_chunks(score, with_gaps("z", z))

    def coefficients(self, degree: int) -> Array:
        """The coefficients of φ on `gt.kriging.hermite`'s polynomials, from 0 to `degree`.

        The first is the mean, and the squares of the rest add up toward the variance.

        Parameters
        ----------
        degree
            That of the last polynomial, from 1 to 500.

        Examples
        --------
        >>> Anamorphosis([1, 2, 3]).coefficients(2).round(3) + 0
        array([2.   , 0.689, 0.   ])
        """
        degree = count("degree", degree, MOST_TERMS)
        roots = np.sqrt(np.arange(1, degree + 1))[:, None]
        slopes = np.diff(self._z) / np.diff(self._y)
        found = np.zeros(degree + 1)
        found[0] = self._z[0]
        # φ is a sum of ramps, and a ramp is the integral of an indicator.
        for batch in chunks(len(slopes), 2_000_000 // degree, "coefficients"):
            y = self._y[batch.start : batch.stop + 1]
            above = indicator_coefficients(y, degree)
            mean_of_ramp = above[1] - y * above[0]  # E max(Y − y, 0)
            ramps = np.vstack([mean_of_ramp, above[:-1] / roots])
            found -= np.diff(ramps) @ slopes[batch]
        return found

    def __repr__(self) -> str:
        low, *values, high = self._z
        return f"<Anamorphosis of {len(values)} values, from {low:.4g} to {high:.4g}>"

    def _gaussian_threshold(self, threshold: ArrayLike) -> Array:
        """The y for which φ(Y) > threshold is the same event as Y > y."""
        z = self._snapped_to_data(finite("threshold", threshold), precision(threshold))
        i = np.searchsorted(self._z, z, side="right").clip(1, len(self._z) - 1)
        rise = self._z[i] - self._z[i - 1]
        share = (z - self._z[i - 1]) / np.where(rise > 0, rise, 1)
        y = self._y[i - 1] + share * (self._y[i] - self._y[i - 1])
        return np.select([z < self._z[0], z >= self._z[-1]], [-inf, inf], y)

    def _snapped_to_data(self, z: Array, given: float) -> Array:
        """z, put on any datum that only rounding sets it apart from, as from 0.3 in float32."""
        slack = 2 * max(self._precision, given) * np.abs(z)
        i = np.searchsorted(self._distinct, z).clip(1, len(self._distinct) - 1)
        below = self._distinct[i - 1]
        above = self._distinct[i]
        nearest = np.where(z - below < above - z, below, above)
        return np.where(np.abs(nearest - z) <= slack, nearest, z)


def _read_bounds(bounds: tuple[float, float] | None, distinct: Array) -> Array:
    """The least and the greatest possible value: by default, those of the sorted data."""
    if bounds is None:
        return distinct[[0, -1]]
    ends = finite("bounds", bounds)
    if ends.shape != (2,) or ends[0] > distinct[0] or ends[1] < distinct[-1]:
        raise ValueError(
            f"`bounds` must be two numbers that enclose the data, which run from "
            f"{distinct[0]:.6g} to {distinct[-1]:.6g}."
        )
    return ends


def _in_chunks(function: Callable[[Array], Array], own: Array) -> Any:
    """Overwrite an array with a function of each element, in steps that Ctrl-C can stop."""
    flat = own.reshape(-1)
    for batch in chunks(len(flat), 1_000_000, "transforming"):
        flat[batch] = function(flat[batch])
    return plain(flat.reshape(own.shape))


def _middle_quantiles(steps: Array) -> Array:
    """The Gaussian quantile at the middle of each of these steps of probability."""
    return np.asarray(scipy.special.ndtri(np.cumsum(steps) - steps / 2))
