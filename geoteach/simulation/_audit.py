"""A check of the sequential method, on trial realizations that have the same weights.

Each kriging ignores all but a few neighbors. With a very smooth or a zonal model, the errors
that this makes can grow along the path, and no rule tells beforehand whether they will.
"""

from __future__ import annotations

from math import sqrt

import numpy as np

from .._inputs.arguments import warn
from .._models.model import Model
from .._types import Array, Index
from ..kriging._support import gammas
from ._sites import Sites

TRIALS = 40
_PAIRS = 5000


def audit(
    model: Model, sills: Array, sites: Sites, order: Index, nearest: Index, trials: Array
) -> None:
    """Warn if the trials stray from the model, between neighbors or at any lags.

    They have a column for each site, in the `order` of the path, as `nearest` has a neighbor.
    """
    points = sites.points[order]
    is_kept = ~np.isin(order, sites.repeats.later)
    heads = np.arange(1, len(points), len(points) // _PAIRS + 1)
    anywhere = np.random.default_rng(0).integers(len(points), size=len(heads))
    for tails in (nearest[heads], anywhere):
        lags = points[heads] - points[tails]
        gamma = sills @ gammas(model.structures, lags.T)
        # A pair may lie along the axis of a zonal structure.
        differs = gamma > 1e-13 * gamma.max(initial=0)
        used = is_kept[heads] & is_kept[tails] & differs
        half_squares = np.square(trials[:, heads] - trials[:, tails]) / 2
        if used.any() and _strays(half_squares[:, used] / gamma[used]):
            warn(
                "Between some targets the realizations will have the wrong variogram: kriging "
                "from a few neighbors can err with a very smooth or a zonal model. Use "
                "more `terms`, or method='spectral'."
            )
            return


def _strays(ratios: Array) -> bool:
    """Whether ratios (trials, pairs) are further from 1 than chance and a small error allow."""
    far_too_rough = ratios.mean(axis=0) > 3
    if far_too_rough.mean() > 0.005:
        return True
    of_each_trial = ratios.mean(axis=1)
    overall = of_each_trial.mean()
    # The spread of a mean that is low by chance is low too.
    spread = of_each_trial.std() / min(overall, 1)
    standard_error = spread / sqrt(len(of_each_trial))
    return bool(abs(overall - 1) > 0.1 + 4 * standard_error)
