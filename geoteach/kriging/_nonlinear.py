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
from ._problem import Problem, gather, pose
from ._solver import report_blanks, solve
from ._targets import aim, request


def lognormal(
    model: Model,
    coords: ArrayLike,
    values: ArrayLike,
    targets: Grid | ArrayLike,
    mean: float | None = None,
    neighbors: Neighbors = None,
) -> Array:
    """The unbiased estimate exp(Y* + σ²/2 − μ), where Y* is the kriging of Y = ln Z.

    `values` are those of Z. `model` and `mean` are those of its logarithm.

    Examples
    --------
    >>> from geoteach import Spherical
    >>> lognormal(Spherical(2, range=1), [0], [7], [0, 5], mean=0).round(3)
    array([7.   , 2.718])
    """
    data = gather(coords, values)
    if bad := np.count_nonzero(data.columns["values"] <= 0):
        raise ValueError(
            f"Lognormal kriging needs `values` above zero, and {bad} are not. Add a small "
            "constant, or use multi_gaussian."
        )
    checked_model(model)._finite_sill()
    problem = pose(model, _with(data, np.log(data.columns["values"])), mean, 0, neighbors)
    doubt_model_of_logarithms(problem)
    if mean is not None:
        doubt_mean_of_logarithms(problem)
    wanted = request(problem, targets, numbers=2)
    estimate, variance, multiplier = solve(problem, wanted)
    report_blanks(estimate)
    return np.asarray(np.exp(estimate + variance[0] / 2 - multiplier)).reshape(wanted.shape)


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

    Parameters
    ----------
    model
        The variogram of the indicator: one for each threshold, or one for all.
    thresholds
        One number, or a rising list, which becomes the first axis of the result.
    mean
        For simple kriging, the share of the ground that is above each threshold.
    correct
        Restore the order relations: clip to 0 and 1, then average the sweep upward and the
        sweep downward that each keep the chance from rising with the threshold.

    Examples
    --------
    >>> from geoteach import Linear
    >>> indicator(Linear(1), [0, 4], [10, 18], [1], thresholds=[5, 12, 20]).round(9)
    array([[1.  ],
           [0.25],
           [0.  ]])
    """
    levels = increasing("thresholds", np.atleast_1d(finite("thresholds", thresholds)))
    models: Any = model if isinstance(model, list | tuple) else [model] * len(levels)
    means: Any = [None] * len(levels) if mean is None else np.atleast_1d(finite("mean", mean))
    if len(models) != len(levels) or len(means) != len(levels):
        raise ValueError(
            f"`model` and `mean` need an entry for each of {len(levels)} threshold(s)."
        )
    if mean is not None and not ((means >= 0) & (means <= 1)).all():
        raise ValueError("`mean` is the share above each threshold, so it must be from 0 to 1.")
    correct = flag("correct", correct)
    doubt_rows(thresholds=thresholds, mean=mean)
    data = merged(gather(coords, values))
    z = data.columns["values"]
    # A value that only rounding lifts past a threshold, as 0.3 in float32, is not above it.
    cuts = levels + 2 * precision(values, thresholds) * np.abs(levels)
    if mean is not None and len(z) >= 20:
        doubt_shares(means, 1 - np.searchsorted(np.sort(z), cuts, side="right") / len(z))

    def posed(i: int) -> Problem:
        return pose(models[i], _with(data, z > cuts[i]), means[i], 0, neighbors)

    wanted = request(posed(0), targets, passes=len(levels), numbers=len(levels))
    chances = np.empty((len(levels), len(wanted.coords)))
    for step in chunks(len(levels), 1, "thresholds"):
        problem = posed(step.start)
        chances[step] = solve(problem, aim(problem, wanted.coords)).estimate
    report_blanks(chances[0])
    if correct:
        for part in chunks(chances.shape[1], max(1, 1_000_000 // len(levels)), "correcting"):
            chances[:, part] = _in_order(chances[:, part])
    return chances.reshape(*np.shape(thresholds), *wanted.shape)


def _in_order(chances: Array) -> Array:
    """Chances from 0 to 1 that never rise along the first axis."""
    chances = np.clip(chances, 0, 1)
    downward = np.maximum.accumulate(chances[::-1])[::-1]
    return np.asarray((np.minimum.accumulate(chances) + downward) / 2)


def _with(data: Samples, values: Any) -> Samples:
    return replace(data, columns={"values": values.astype(float)})
