"""Warnings for data that the model and the mean could not have given."""

from __future__ import annotations

from math import inf, sqrt

import numpy as np
import scipy

from .._inputs.arguments import warn
from .._types import Array
from ..kriging._doubts import degrees_of_freedom, gamma_among, is_beyond_chance, sample_rows
from ..kriging._problem import Problem


def doubt_data(problem: Problem, mean_is_known: bool) -> None:
    """Compare each variable's mean and variance with what chance allows at these places."""
    for v in np.unique(problem.variable):
        rows = sample_rows(problem, v)
        gamma = gamma_among(problem, rows)
        name = f"Column {v} of `values` has" if len(problem.means) > 1 else "`values` have"
        if mean_is_known:
            sill = problem.sill(v)
            _doubt_mean(name, problem.values[rows], problem.means[v], sill, gamma)
        _doubt_variance(name, problem.values[rows], gamma)


def _doubt_mean(name: str, values: Array, mean: float, sill: float, gamma: Array) -> None:
    offset = abs(values.mean() - mean)
    beyond_chance = is_beyond_chance(offset, sqrt(sill), gamma, sill, standard_errors=5)
    # Holes that favor the rich ground move it too, but less far, and leave some poor values.
    one_sided = not values.min() < mean < values.max()
    if beyond_chance and (one_sided or offset > sqrt(sill)):
        warn(
            f"{name} a mean of about {values.mean():.3g}, but `mean` is {mean:.3g}, and the "
            f"model's standard deviation is {sqrt(sill):.3g}. Away from the data, the "
            f"realizations will return to {mean:.3g}. Give `mean`, or mean=None to estimate "
            "it, or simulate the normal scores of a gt.Anamorphosis."
        )


def _doubt_variance(name: str, values: Array, gamma: Array) -> None:
    expected = gamma.mean()  # the dispersion variance of a point among these
    if not 0 < expected < inf or not np.ptp(values):
        return
    ratio = values.var() / expected
    freedom = degrees_of_freedom(gamma)
    too_wide = ratio > 1 + 30 / sqrt(freedom)  # Laurent and Massart's bound, at about 1e-5
    too_narrow = ratio < 1 / 4 and scipy.special.chdtr(freedom, freedom * ratio) < 1e-6
    if too_wide or too_narrow:
        warn(
            f"{name} a variance of about {values.var():.3g}, where `model` expects "
            f"{expected:.3g} among these places. Check that it was fitted to these values, in "
            "this unit: grades need the grades' model, and normal scores their own."
        )
