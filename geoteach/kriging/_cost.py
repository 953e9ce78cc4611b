"""How long kriging takes, from a count of its operations at the speed of a modest laptop.

It sets the size of a batch, so that Ctrl-C never waits long, and the limit of a request.
"""

from __future__ import annotations

import numpy as np

from .._types import Array
from ._problem import Problem
from ._support import Support

BATCH_SECONDS = 0.4
_SECONDS_TO_SET_UP = 1.5e-3  # even the smallest problem
_SAMPLE = 100


def seconds_to_krige(problem: Problem, support: Support, sample: Array, m: int) -> float:
    """The whole work at m targets, of which `sample` is typical."""
    once = _SECONDS_TO_SET_UP
    if problem.neighborhood is None:
        once += _seconds_to_factor(problem, len(problem.values))
    return once + m * _seconds_per_target(problem, support, sample)


def batch_size(problem: Problem, support: Support, points: Array, most: int) -> int:
    """How many targets to take at a time."""
    if len(points) == 1:
        return 1
    affordable = int(BATCH_SECONDS / _seconds_per_target(problem, support, points))
    return max(1, min(most, affordable))


def seconds_per_covariance(problem: Problem) -> float:
    """For one pair of points."""
    return sum(s._seconds_per_lag for s in problem.structures)


def seconds_to_search(n: int) -> float:
    """To find n neighbors of one target."""
    return 1e-6 + 1.5e-7 * n


def sample_positions(total: int) -> list[int]:
    """Up to 100 of so many positions, which follow no row or column of a grid."""
    if total <= _SAMPLE:
        return list(range(total))
    golden = (5**0.5 - 1) / 2
    return [int(total * (i * golden % 1)) for i in range(_SAMPLE)]


def _seconds_per_target(problem: Problem, support: Support, points: Array) -> float:
    """The work at one target, of which `points` are typical."""
    n = _data_per_target(problem, points)
    right_side = n * support.gammas_per_datum * seconds_per_covariance(problem)
    solutions = problem.variables * (1.5e-7 + 3.5e-11 * n**2)
    if problem.neighborhood is None:
        return right_side + solutions
    return right_side + solutions + seconds_to_search(n) + _seconds_to_factor(problem, n)


def _seconds_to_factor(problem: Problem, n: int) -> float:
    """To fill half of a matrix of n data, and to find its Cholesky factor."""
    return n**2 / 2 * seconds_per_covariance(problem) + 1.2e-11 * n**3


def _data_per_target(problem: Problem, points: Array) -> int:
    """The size of a neighborhood. Where a radius decides it, a few targets are tried."""
    rule = problem.neighborhood
    n = len(problem.values)
    if rule is None:
        return n
    if rule.count is not None and rule.radius == np.inf:
        return min(n, rule.count * rule.sectors * problem.variables)
    return len(problem.neighbors(points[sample_positions(len(points))]))
