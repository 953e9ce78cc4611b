"""A model's values between every two of some points."""

from __future__ import annotations

import numpy as np

from .._numerics.progress import chunks
from .._types import Array
from .model import Model

_ROWS = 128


def gamma_table(model: Model, coords: Array) -> Array:
    """The symmetric matrix γ(xᵢ − xⱼ), a few rows of one triangle at a time."""
    table = np.empty((len(coords), len(coords)))
    for rows in chunks(len(coords), _ROWS, "covariances"):
        onward = slice(rows.start, None)
        lags = np.stack([axis[rows, None] - axis[onward] for axis in coords.T], axis=-1)
        part = model._gamma(lags)
        table[rows, onward] = part
        table[onward, rows] = part.T
    return table


def covariance_of_increments(to_first: Array, to_second: Array, between: Array) -> Array:
    """The covariance of Z(x) − Z(o) and Z(y) − Z(o), which exists even with no sill.

    It is γ(x − o) + γ(y − o) − γ(x − y), and these are the three arguments.
    """
    return to_first + to_second - between
