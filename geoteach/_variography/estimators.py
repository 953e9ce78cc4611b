"""The estimators of chapter 14.

Each is some terms to average over the pairs of a class, and a formula that combines their
means. Below, ⟨ ⟩ is such a mean, and a and b are the values at a pair's tail and head.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from .._inputs.arguments import warn
from .._inputs.samples import Samples
from .._types import Array

# The terms.


def _half_square(a: Array, b: Array) -> list[Array]:
    """(a − b)² / 2, worked in place: most variograms spend much of their time here."""
    half = a - b
    half *= half
    half *= 0.5
    return [half]


def _half_difference(a: Array, b: Array) -> list[Array]:
    return [np.abs(a - b) / 2]


def _root_difference(a: Array, b: Array) -> list[Array]:
    return [np.sqrt(np.abs(a - b))]


def _half_relative_square(a: Array, b: Array) -> list[Array]:
    """Half the square of (a − b) over the pair's mean (equation 14.8)."""
    return [2 * ((a - b) / (a + b)) ** 2]


def _half_square_and_mean(a: Array, b: Array) -> list[Array]:
    return [*_half_square(a, b), (a + b) / 2]


def _product(a: Array, b: Array) -> list[Array]:
    return [a * b]


def _moments(a: Array, b: Array) -> list[Array]:
    return list(np.broadcast_arrays(a * b, a, b, a * a, b * b))


def _half_cross_product(a: Array, b: Array) -> list[Array]:
    """Half the product of the differences of two variables, which lie on the last axis."""
    return [(a[..., 0] - b[..., 0]) * (a[..., 1] - b[..., 1]) / 2]


# The formulas. Each gets the means of its terms, the number of pairs N in each class, and the
# mean square of all the data: their variance s², if they were centered.


def _mean(means: Array, N: Array, mean_square: float) -> Array:
    return np.asarray(means[0])


def _cressie_hawkins(means: Array, N: Array, mean_square: float) -> Array:
    """Equation 14.4. The divisor removes the bias for Gaussian increments."""
    return np.asarray(means[0] ** 4 / (0.457 + 0.494 / N) / 2)


def _covariance(means: Array, N: Array, mean_square: float) -> Array:
    """C(0) − C(h), with C(h) = ⟨ab⟩ (equations 14.5 and 14.7)."""
    return np.asarray(mean_square - means[0])


def _correlogram(means: Array, N: Array, mean_square: float) -> Array:
    """1 − ρ(h), with ρ(h) = ⟨ab⟩ / s² (equation 14.5)."""
    variance = mean_square if mean_square > 0 else 1  # for constant data, ρ is taken as 0
    return np.asarray(1 - means[0] / variance)


def _non_ergodic_covariance(means: Array, N: Array, mean_square: float) -> Array:
    """s² − C(h), with C(h) = ⟨ab⟩ − ⟨a⟩⟨b⟩ (equation 14.12)."""
    ab, a, b, _, _ = means
    return np.asarray(mean_square - (ab - a * b))


def _non_ergodic_correlogram(means: Array, N: Array, mean_square: float) -> Array:
    """1 − ρ(h), with ρ(h) the correlation between the class's own tails and heads."""
    ab, a, b, aa, bb = means
    tail_variance = np.maximum(aa - a**2, 0)
    head_variance = np.maximum(bb - b**2, 0)
    product = tail_variance * head_variance
    # A class whose heads or tails are all alike has no correlation, and is left out.
    product = np.where(product > 1e-12 * mean_square**2, product, np.nan)
    return np.asarray(1 - (ab - a * b) / np.sqrt(product))


def _general_relative(means: Array, N: Array, mean_square: float) -> Array:
    """Equation 14.11."""
    gamma, class_mean = means
    return np.asarray(gamma / class_mean**2)


@dataclass(frozen=True)
class Estimator:
    """γ* = formula(⟨terms(a, b)⟩)."""

    name: str
    terms: Callable[[Array, Array], list[Array]]
    formula: Callable[[Array, Array, float], Array] = _mean
    values: Literal["centered", "raw", "positive", "logarithms"] = "centered"  # that it takes
    ordered: bool = False  # whether it matters which end is the head
    cost: float = 1  # the time of a pair, in units of the default estimator's


_ALL = [
    Estimator("matheron", _half_square),
    Estimator("cressie-hawkins", _root_difference, _cressie_hawkins),
    Estimator("madogram", _half_difference),
    Estimator("covariance", _product, _covariance),
    Estimator("correlogram", _product, _correlogram),
    Estimator(
        "non-ergodic covariance", _moments, _non_ergodic_covariance, ordered=True, cost=5
    ),
    Estimator(
        "non-ergodic correlogram", _moments, _non_ergodic_correlogram, ordered=True, cost=5
    ),
    Estimator("non-centered covariance", _product, _covariance, values="raw"),
    Estimator("general relative", _half_square_and_mean, _general_relative, values="positive"),
    Estimator("pairwise relative", _half_relative_square, values="positive"),
    Estimator("logarithmic", _half_square, values="logarithms"),
]
ESTIMATORS = {estimator.name: estimator for estimator in _ALL}
_CROSS = Estimator("cross", _half_cross_product, values="raw", cost=1.5)


def estimator_named(name: str, cross: bool) -> Estimator:
    """The estimator that a user asked for."""
    if not isinstance(name, str) or name not in ESTIMATORS:
        raise ValueError(f"`estimator` must be one of {list(ESTIMATORS)}, not {name!r}.")
    if cross and name != "matheron":
        raise ValueError("`cross` works with the default estimator only.")
    return _CROSS if cross else ESTIMATORS[name]


class Variable(NamedTuple):
    """The values, as an estimator's terms want them."""

    z: Array  # (n,), or (n, 2) for a cross variogram
    weights: Array | None
    mean_square: float


def prepared(data: Samples, estimator: Estimator) -> Variable:
    """The values of the data, centered or transformed as the estimator asks."""
    z = data.columns["values"]
    weights = data.columns.get("weights")
    if np.ptp(z) == 0:
        warn("All the `values` are the same, so the variogram has nothing to show.")
    if estimator.values in ("positive", "logarithms") and z.min() <= 0:
        raise ValueError(
            f"The {estimator.name} estimator needs `values` above zero, and {np.sum(z <= 0)} "
            "are not. Add a small constant, or choose another estimator."
        )
    if estimator.values == "centered":
        z = z - np.average(z, weights=weights)
    elif estimator.values == "logarithms":
        z = np.log(z)
    if "cross" in data.columns:
        z = np.column_stack([z, data.columns["cross"]])
    mean_square = float(np.average(z**2, axis=0, weights=weights).mean())
    return Variable(z, weights, mean_square)
