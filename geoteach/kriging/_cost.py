"""How long kriging takes, from a count of its operations at the speed of a modest laptop.

It sets the size of a batch, so that Ctrl-C never waits long, and the limit of a request.
"""

from __future__ import annotations

import numpy as np

from .._types import Array
from ._problem import Problem
from ._support import Point

BATCH_SECONDS = 0.4
SECONDS_TO_POSE = 1.5e-3  # even the smallest problem


def seconds_to_factor(problem: Problem) -> float:
    """The work that is done once, for all the targets."""
    if problem.neighborhood is not None:
        return 0.0
    return _seconds_to_factor(problem, len(problem.values))


def seconds_per_target(problem: Problem, support: Point, points: Array) -> float:
    """The work at one target, of which `points` are typical."""
    n = data_per_target(problem, points)
    covariances = n * support.work * seconds_per_covariance(problem)
    solutions = len(problem.means) * (1.5e-7 + 3.5e-11 * n**2)
    if problem.neighborhood is None:
        return covariances + solutions
    return covariances + solutions + seconds_to_search(n) + _seconds_to_factor(problem, n)


def seconds_to_search(n: int) -> float:
    """To find n neighbors of one target."""
    return 1e-6 + 1.5e-7 * n


def data_per_target(problem: Problem, points: Array) -> int:
    """The size of a neighborhood. Where a radius decides it, a few targets are tried."""
    rule, n = problem.neighborhood, len(problem.values)
    if rule is None:
        return n
    if rule.count is not None and rule.radius == np.inf:
        return min(n, rule.count * rule.sectors * len(problem.means))
    return len(problem.neighbors(points[spread(len(points))]))


def spread(total: int) -> list[int]:
    """Up to 100 of so many positions, which follow no row or column of a grid."""
    if total <= 100:
        return list(range(total))
    golden = (5**0.5 - 1) / 2
    return [int(total * (i * golden % 1)) for i in range(100)]


def batch(problem: Problem, support: Point, points: Array, most: int) -> int:
    """How many targets to take at a time."""
    if len(points) == 1:
        return 1
    affordable = int(BATCH_SECONDS / seconds_per_target(problem, support, points))
    return max(1, min(most, affordable))


def _seconds_to_factor(problem: Problem, n: int) -> float:
    return n**2 / 2 * seconds_per_covariance(problem) + 1.2e-11 * n**3


def seconds_per_covariance(problem: Problem) -> float:
    """For one pair of points."""
    return sum(part._seconds_per_lag for part in problem.parts)
