"""Nonlinear estimators that krige a simple transform: a logarithm, or an indicator."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._inputs.alignment import doubt_rows
from .._inputs.arguments import finite, flag, increasing
from .._inputs.rounding import precision
from .._inputs.samples import Samples, merged
from .._models.model import Model, checked_model
from .._numerics.progress import chunks
from .._types import Array
from ._doubts import doubt_mean_of_logarithms, doubt_model_of_logarithms, doubt_shares
from ._neighborhood import Neighbors
from ._problem import Problem, kriging_problem, read_data
from ._solver import report_blanks, solve
from ._targets import read_targets, targets_at


def lognormal(
    model: Model,
    coords: ArrayLike,
    values: ArrayLike,
    targets: Grid | ArrayLike,
    mean: float | None = None,
    neighbors: Neighbors = None,
) -> Array:
    """The unbiased estimate exp(Y* + σ²/2 − μ), where Y* is the kriging of Y = ln Z.

    This is (22.5) of chapter 22. In simple kriging, μ is zero.

    Parameters
    ----------
    model
        The variogram of Y, which must have a sill.
    coords, targets
        As for `krige`.
    values
        Those of Z, all above zero.
    mean
        The mean of Y, if it is known.
    neighbors
        As for `krige`: a number, a `Neighborhood`, or None for all the data.

    Returns
    -------
    ndarray
        The estimates of Z, in the shape of the targets.

    Examples
    --------
    >>> from geoteach import Spherical
    >>> lognormal(Spherical(2, range=1), [0], [7], [0, 5], mean=0).round(3)
    array([7.   , 2.718])
    """
    data = read_data(coords, values)
    z = data.columns["values"]
    bad = np.count_nonzero(z <= 0)
    if bad:
        raise ValueError(
            f"Lognormal kriging needs `values` above zero, and {bad} are not. Add a small "
            "constant, or use multi_gaussian."
        )
    checked_model(model)._finite_sill()
    problem = kriging_problem(model, _with_values(data, np.log(z)), mean, neighbors=neighbors)
    doubt_model_of_logarithms(problem)
    if mean is not None:
        doubt_mean_of_logarithms(problem)
    wanted = read_targets(problem, targets, extra_numbers=2)
    y = solve(problem, wanted)
    report_blanks(y.estimate)
    estimate = np.exp(y.estimate + y.variance / 2 - y.lagrange_term)
    return np.asarray(estimate).reshape(wanted.shape)


def indicator(
    model: Model | Sequence[Model],
    coords: ArrayLike,
    values: ArrayLike,
    targets: Grid | ArrayLike,
    thresholds: ArrayLike,
    mean: ArrayLike | None = None,
    neighbors: Neighbors = None,
    *,
    correct: bool = True,
) -> Array:
    """The chance to be above each threshold, by kriging the data's indicators.

    An indicator is 1 where the value is above the threshold, and 0 elsewhere: see chapter 22.

    Parameters
    ----------
    model
        The variogram of the indicator: one for each threshold, or one for all.
    coords, values, targets
        As for `krige`.
    thresholds
        One number, or a rising list, which becomes the first axis of the result.
    mean
        For simple kriging, the share of the ground that is above each threshold.
    neighbors
        As for `krige`: a number, a `Neighborhood`, or None for all the data.
    correct
        Restore the order relations: clip to 0 and 1, then average the sweep upward and the
        sweep downward that each keep the chance from rising with the threshold.

    Returns
    -------
    ndarray
        The chances, in the shape of the targets, after an axis for a list of thresholds.

    Examples
    --------
    >>> from geoteach import Linear
    >>> indicator(Linear(1), [0, 4], [10, 18], [1], thresholds=[5, 12, 20]).round(9)
    array([[1.  ],
           [0.25],
           [0.  ]])
    """
    cutoffs = increasing("thresholds", np.atleast_1d(finite("thresholds", thresholds)))
    count = len(cutoffs)
    models, means = _for_each_threshold(model, mean, count)
    correct = flag("correct", correct)
    doubt_rows(thresholds=thresholds, mean=mean)
    data = merged(read_data(coords, values))
    z = data.columns["values"]
    # A value that only rounding lifts past a threshold, as 0.3 in float32, is not above it.
    cutoffs = cutoffs + 2 * precision(values, thresholds) * np.abs(cutoffs)
    if mean is not None and len(z) >= 20:
        share_below = np.searchsorted(np.sort(z), cutoffs, side="right") / len(z)
        doubt_shares(means, 1 - share_below)

    def problem_of_threshold(i: int) -> Problem:
        indicators = _with_values(data, z > cutoffs[i])
        return kriging_problem(models[i], indicators, means[i], neighbors=neighbors)

    wanted = read_targets(problem_of_threshold(0), targets, passes=count, extra_numbers=count)
    m = len(wanted.coords)
    chances = np.empty((count, m))
    for step in chunks(count, 1, "thresholds"):  # one at a time, with a progress bar
        problem = problem_of_threshold(step.start)
        chances[step] = solve(problem, targets_at(problem, wanted.coords)).estimate
    report_blanks(chances[0])
    if correct:
        for batch in chunks(m, max(1, 1_000_000 // count), "correcting"):
            chances[:, batch] = _restore_order_relations(chances[:, batch])
    return chances.reshape(*np.shape(thresholds), *wanted.shape)


def _for_each_threshold(
    model: Model | Sequence[Model], mean: ArrayLike | None, count: int
) -> tuple[Any, Any]:
    """A model and a mean for each. The mean is None in ordinary kriging."""
    models: Any = model if isinstance(model, list | tuple) else [model] * count
    means: Any = [None] * count if mean is None else np.atleast_1d(finite("mean", mean))
    if len(models) != count or len(means) != count:
        raise ValueError(f"`model` and `mean` need an entry for each of {count} threshold(s).")
    if mean is not None and not ((means >= 0) & (means <= 1)).all():
        raise ValueError("`mean` is the share above each threshold, so it must be from 0 to 1.")
    return models, means


def _restore_order_relations(chances: Array) -> Array:
    """Chances from 0 to 1 that never rise along the first axis."""
    chances = np.clip(chances, 0, 1)
    upward = np.minimum.accumulate(chances)
    downward = np.maximum.accumulate(chances[::-1])[::-1]
    return np.asarray((upward + downward) / 2)


def _with_values(data: Samples, values: Any) -> Samples:
    return replace(data, columns={"values": values.astype(float)})
