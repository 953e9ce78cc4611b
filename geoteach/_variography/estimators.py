"""The estimators. Each is some means over the pairs of a class, and a way to combine them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .._types import Array


@dataclass(frozen=True)
class Estimator:
    """Averages `terms(tail, head)` over a class, and hands the means to `finish`.

    `finish` also gets the number of pairs, and the mean square of all the prepared values.
    """

    terms: Callable[[Array, Array], list[Array]]
    finish: Callable[[Array, Array, float], Array] = lambda means, n, square: means[0]
    prepare: str = "center"  # or "keep", "positive", "log"
    ordered: bool = False  # whether it matters which end is the head
    cost: float = 1  # the time of a pair, in units of the default estimator's


def _square(a: Array, b: Array) -> list[Array]:
    half = a - b
    half *= half
    half *= 0.5
    return [half]


def _moments(a: Array, b: Array) -> list[Array]:
    return [a * b, *np.broadcast_arrays(a, b, a * a, b * b)]


def _local_correlogram(means: Array, n: Array, square: float) -> Array:
    ab, a, b, aa, bb = means
    spread = np.maximum(aa - a**2, 0) * np.maximum(bb - b**2, 0)
    # A class whose heads or tails are all alike has no correlation, and is left out.
    return np.asarray(
        1 - (ab - a * b) / np.sqrt(np.where(spread > 1e-12 * square**2, spread, np.nan))
    )


ESTIMATORS = {
    "matheron": Estimator(_square),
    "cressie-hawkins": Estimator(
        lambda a, b: [np.sqrt(np.abs(a - b))],
        lambda m, n, _: m[0] ** 4 / (0.457 + 0.494 / n) / 2,
    ),
    "madogram": Estimator(lambda a, b: [np.abs(a - b) / 2]),
    "covariance": Estimator(lambda a, b: [a * b], lambda m, n, square: square - m[0]),
    "correlogram": Estimator(
        lambda a, b: [a * b], lambda m, n, square: 1 - m[0] / (square or 1)
    ),
    "non-ergodic covariance": Estimator(
        _moments, lambda m, n, square: square - (m[0] - m[1] * m[2]), ordered=True, cost=5
    ),
    "non-ergodic correlogram": Estimator(_moments, _local_correlogram, ordered=True, cost=5),
    "non-centered covariance": Estimator(
        lambda a, b: [a * b], lambda m, n, square: square - m[0], "keep"
    ),
    "general relative": Estimator(
        lambda a, b: [*_square(a, b), (a + b) / 2], lambda m, n, _: m[0] / m[1] ** 2, "positive"
    ),
    "pairwise relative": Estimator(
        lambda a, b: [2 * ((a - b) / (a + b)) ** 2], prepare="positive"
    ),
    "logarithmic": Estimator(_square, prepare="log"),
}
CROSS = Estimator(
    lambda a, b: [(a[..., 0] - b[..., 0]) * (a[..., 1] - b[..., 1]) / 2],
    prepare="keep",
    cost=1.5,
)


def prepared(name: str, estimator: Estimator, values: Array, weights: Array | None) -> Array:
    """The values as the estimator's terms want them."""
    if estimator.prepare in ("positive", "log") and values.min() <= 0:
        raise ValueError(
            f"The {name} estimator needs `values` above zero, and {np.sum(values <= 0)} are "
            "not. Add a small constant, or choose another estimator."
        )
    if estimator.prepare == "center":
        return np.asarray(values - np.average(values, weights=weights))
    return np.log(values) if estimator.prepare == "log" else values
