"""Warnings for a mean, a model or a column that seems to belong to some other variable."""

from __future__ import annotations

from math import sqrt
from typing import Any

import numpy as np
import scipy

from .._inputs.alignment import column_names, doubt_columns, is_pandas
from .._inputs.arguments import warn
from .._models.model import Model
from .._types import Array, Index
from ._cost import sample_positions
from ._problem import Problem
from ._support import gammas

_BY_CLUSTERING = 1  # standard deviations, by which a declustered mean may differ


def doubt_mean(problem: Problem, values: str = "`values`") -> None:
    """Warn if a known mean is further from the data than chance or clustering can explain."""
    for v, mean in enumerate(problem.means):
        z = problem.values[problem.variable == v]
        sill = problem.sill(v)
        if not z.any() or sill == 0:  # zeros stand in for data where only weights are wanted
            continue
        deviation = max(sqrt(sill), z.std())
        offset = abs(z.mean() - mean)
        if offset <= _BY_CLUSTERING * deviation:
            continue
        gamma = gamma_among(problem, sample_rows(problem, v))
        # A few data tell little of their own spread, and are often made up to try a formula.
        benefit_of_doubt = min(8, 80 / len(z))
        unexplained = offset - (_BY_CLUSTERING + benefit_of_doubt) * deviation
        if is_beyond_chance(unexplained, deviation, gamma, sill, standard_errors=4):
            which = f" in column {v}" if problem.variables > 1 else ""
            warn(
                f"`mean` is {mean:.4g}, but the {values}{which} average {z.mean():.4g}: "
                f"{offset / deviation:.3g} standard deviations away. Far from the data, the "
                "estimate goes to `mean`. Check it, or leave it out for ordinary kriging."
            )
            return


def is_beyond_chance(
    offset: float, deviation: float, gamma: Array, sill: float, standard_errors: float
) -> bool:
    """Whether the data's average is over so many standard errors from the mean.

    Data that are correlated stray from the mean together. If one datum has this standard
    `deviation`, their average has √(1 − γ̄ / sill) of it, where γ̄ is the mean of `gamma`.
    """
    correlation = 1 - gamma.mean() / sill if sill > 0 else 0
    standard_error = deviation * sqrt(max(correlation, 0))
    return offset > standard_errors * standard_error


def doubt_order_of_variables(values: Any, variable: int, mean: Any, collocated: Any) -> None:
    """Warn if the labels of `mean` or `collocated` are not in the order of the variables."""
    names = column_names(values)
    if is_pandas(mean):
        doubt_columns(values=names, mean=tuple(map(str, mean.index)))
    if hasattr(collocated, "columns"):
        given = column_names(collocated)
    elif is_pandas(collocated):
        given = (str(collocated.name),)
    else:
        return
    if variable < len(names) and names[variable] in given:
        warn(
            f"`collocated` holds {names[variable]!r}, which is the `variable` to be estimated. "
            f"It is taken for the other columns of `values`, {list(names)}."
        )
    else:
        secondary = names[:variable] + names[variable + 1 :]
        doubt_columns(values=secondary, collocated=given)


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
    deviation = sqrt(sum(s.sill for s in problem.structures))
    if len(logs) >= 10 and gap > deviation and gap > 3 * abs(mean - np.exp(logs).mean()):
        warn(
            f"`mean` is {mean:.4g}, which is near the mean of `values`. It must be that of "
            f"their natural logarithms, which average {logs.mean():.4g}."
        )
    else:
        doubt_mean(problem, "logarithms of `values`")


def doubt_model_of_logarithms(problem: Problem) -> None:
    """Warn if the model could hardly have given these logarithms their variance."""
    logs = problem.values
    if len(logs) < 4 or np.ptp(logs) == 0:
        return
    gamma = gamma_among(problem, sample_rows(problem, 0))
    n = len(gamma)
    expected = gamma.sum() / (n * (n - 1))
    observed = logs.var(ddof=1)
    if expected == 0 or 1 / 2 <= observed / expected <= 2:
        return
    freedom = degrees_of_freedom(gamma)
    below = scipy.special.chdtr(freedom, freedom * observed / expected)  # the χ² law
    # Less evidence will do if the model suits the values themselves.
    suits_values = 1 / 2 <= np.exp(logs).var(ddof=1) / expected <= 2
    significance = 0.02 if suits_values else 1e-4
    if min(below, 1 - below) < significance:
        warn(
            f"`model` gives these data a variance of about {expected:.3g}, and their natural "
            f"logarithms have {observed:.3g}. The estimate rises exponentially with the sill, "
            "so `model` must be fitted to np.log(values), not to the values."
        )


def doubt_shares(shares: Array, observed: Array) -> None:
    """Warn if the shares above rising thresholds look like the shares below them."""
    is_rising = (np.diff(shares) > 0).any()
    if is_rising or np.abs(shares - observed).max() > 0.6:
        warn(
            f"`mean` is the share above each threshold, and is {shares.round(2)}, where the "
            f"data have {observed.round(2)}. If it is the share below, give 1 minus it."
        )


def degrees_of_freedom(gamma: Array) -> float:
    """The data's variance is nearly a χ² with so many. Correlated data have few."""
    centered = gamma - gamma.mean(axis=0) - gamma.mean(axis=1, keepdims=True) + gamma.mean()
    return float(np.trace(centered) ** 2 / np.square(centered).sum())


def sample_rows(problem: Problem, v: int) -> Index:
    """Enough of the data of variable v to judge by."""
    rows = np.flatnonzero(problem.variable == v)
    return rows[np.unique(sample_positions(len(rows)))]


def gamma_among(problem: Problem, rows: Index) -> Array:
    """The variogram between each two of these data, which are of one variable."""
    v = problem.variable[rows[0]]
    x = problem.coords[rows].T
    tables = gammas(problem.structures, x[:, :, None] - x[:, None])
    return np.tensordot(problem.sills[:, v, v], np.array(tables), axes=1)
