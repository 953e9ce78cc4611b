"""Warnings for a mean, a model or a column that seems to belong to some other variable."""

from __future__ import annotations

from math import sqrt
from typing import Any

import numpy as np
import scipy

from .._inputs.alignment import column_names, doubt_columns
from .._inputs.arguments import warn
from .._models.model import Model
from .._types import Array, Index
from ._cost import spread
from ._problem import Problem
from ._support import gammas

_BY_CLUSTERING = 1  # standard deviations, by which a declustered mean may differ


def doubt_mean(problem: Problem, values: str = "`values`") -> None:
    """Warn if a known mean is further from the data than chance or clustering can explain."""
    for v, mean in enumerate(problem.means):
        own = problem.variable == v
        z = problem.values[own]
        sill = problem.sills[:, v, v] @ [s.sill for s in problem.parts]
        if not (z.any() and sill):  # zeros stand in for data where only weights are wanted
            continue
        deviation = max(sqrt(sill), z.std())
        gap = abs(z.mean() - mean) / deviation
        if gap <= _BY_CLUSTERING:
            continue
        # Data that are correlated stray from the mean together.
        correlation = 1 - among(problem, some_rows(problem, v)).mean() / sill
        by_chance = 4 * sqrt(max(correlation, 0))
        # A few data tell little of their own spread, and are often made up to try a formula.
        benefit = min(8, 80 / len(z))
        if gap > _BY_CLUSTERING + by_chance + benefit:
            which = f" in column {v}" if len(problem.means) > 1 else ""
            warn(
                f"`mean` is {mean:.4g}, but the {values}{which} average {z.mean():.4g}: "
                f"{gap:.3g} standard deviations away. Far from the data, the estimate goes to "
                "`mean`. Check it, or leave it out for ordinary kriging."
            )
            return


def doubt_external(names: tuple[str, ...], at_targets: Any) -> None:
    """Warn if the external drift has its columns in another order than at the data."""
    if hasattr(at_targets, "columns"):
        doubt_columns(
            **{"external": names, "external at the targets": column_names(at_targets)}
        )


def doubt_sill_of_scores(model: Model, factor: float) -> None:
    """Warn if the sill is not within this factor of 1, the variance of Gaussian scores."""
    if not 1 / factor <= model.sill <= factor:
        warn(
            f"`model` has the sill {model.sill:.4g}, and Gaussian scores have the variance 1. "
            "It must be the model of `anamorphosis.scores`, not of the values. Fit it to the "
            "scores, and scale its sills to add up to 1."
        )


def doubt_mean_of_logarithms(problem: Problem) -> None:
    """As `doubt_mean`, but quicker to warn of the mean of the values themselves."""
    logs = problem.values
    mean = problem.means[0]
    gap = abs(mean - logs.mean())
    deviation = sqrt(sum(s.sill for s in problem.parts))
    if len(logs) >= 10 and gap > max(deviation, 3 * abs(mean - np.exp(logs).mean())):
        warn(
            f"`mean` is {mean:.4g}, which is near the mean of `values`. It must be that of "
            f"their natural logarithms, which average {logs.mean():.4g}."
        )
    else:
        doubt_mean(problem, "logarithms of `values`")


def doubt_model_of_logarithms(problem: Problem) -> None:
    """Warn if the model could hardly have given these logarithms their variance."""
    logs = problem.values
    if len(logs) < 4 or not np.ptp(logs):
        return
    gamma = among(problem, some_rows(problem, 0))
    n = len(gamma)
    expected = gamma.sum() / (n * (n - 1))
    observed = logs.var(ddof=1)
    if not expected or 1 / 2 <= observed / expected <= 2:
        return
    freedom = degrees_of_freedom(gamma)
    below = scipy.special.chdtr(freedom, freedom * observed / expected)
    # Less evidence will do if the model suits the values themselves.
    suits_values = 1 / 2 <= np.exp(logs).var(ddof=1) / expected <= 2
    if min(below, 1 - below) < (0.02 if suits_values else 1e-4):
        warn(
            f"`model` gives these data a variance of about {expected:.3g}, and their natural "
            f"logarithms have {observed:.3g}. The estimate rises exponentially with the sill, "
            "so `model` must be fitted to np.log(values), not to the values."
        )


def doubt_shares(shares: Array, observed: Array) -> None:
    """Warn if the shares above rising thresholds look like the shares below them."""
    rises = (np.diff(shares) > 0).any()
    if rises or np.abs(shares - observed).max() > 0.6:
        warn(
            f"`mean` is the share above each threshold, and is {shares.round(2)}, where the "
            f"data have {observed.round(2)}. If it is the share below, give 1 minus it."
        )


def degrees_of_freedom(gamma: Array) -> float:
    """The data's variance is nearly a χ² with so many. Correlated data have few."""
    centered = gamma - gamma.mean(axis=0) - gamma.mean(axis=1, keepdims=True) + gamma.mean()
    return float(np.trace(centered) ** 2 / np.square(centered).sum())


def some_rows(problem: Problem, v: int) -> Index:
    """Enough of the data of variable v to judge by."""
    rows = np.flatnonzero(problem.variable == v)
    return rows[np.unique(spread(len(rows)))]


def among(problem: Problem, rows: Index) -> Array:
    """The variogram between each two of these data, which are of one variable."""
    v = problem.variable[rows[0]]
    x = problem.coords[rows].T
    tables = gammas(problem.parts, x[:, :, None] - x[:, None])
    return np.tensordot(problem.sills[:, v, v], np.array(tables), axes=1)
