"""γ between every two data, and how long a model takes to give it."""

import numpy as np

from .._base.inputs import Array
from .._base.model import Model
from .._base.structures import Matern

_ROWS = 128


def gamma_table(model: Model, coords: Array) -> Array:
    """The symmetric matrix γ(xᵢ − xⱼ), a few rows of one triangle at a time."""
    table = np.empty((len(coords), len(coords)))
    for start in range(0, len(coords), _ROWS):
        rows = slice(start, start + _ROWS)
        lags = np.stack([axis[rows, None] - axis[start:] for axis in coords.T], axis=-1)
        part = model._gamma(lags)
        table[rows, start:] = part
        table[start:, rows] = part.T
    return table


def seconds_per_lag(model: Model) -> float:
    """Roughly. A Bessel function is far slower than the rest."""
    return sum(3e-7 if isinstance(s, Matern) else 1.5e-8 for s in model.structures)
