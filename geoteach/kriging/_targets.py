"""What is wanted: the places, the support, and the variables or their parts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf, prod
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._inputs.alignment import doubt_rows
from .._inputs.arguments import warn
from .._inputs.rounding import DOUBLE
from .._inputs.samples import with_gaps
from .._numerics.progress import chunks
from .._types import Array
from ._cost import SECONDS_TO_POSE, seconds_per_target, seconds_to_factor
from ._drift import Drift
from ._places import FEWER_OR_NEARER, Places
from ._problem import Problem
from ._support import Point

Part = str | int | Sequence[str | int] | None


@dataclass(frozen=True)
class Targets:
    """The places, and the one or more quantities that are wanted at each."""

    coords: Array  # (m, d)
    shape: tuple[int, ...]
    support: Point
    others: Array  # (functions, m), as for the data
    loadings: Array  # (parts, variables, quantities): their sills with each variable
    sills: Array  # (parts, quantities, quantities): and with one another
    carried: Array  # (quantities, variables): whose mean each has
    precision: float = DOUBLE  # of the coordinates, as they were given


def request(
    problem: Problem,
    targets: Grid | ArrayLike,
    support: Point | None = None,
    external: ArrayLike | None = None,
    part: Part = None,
    *,
    passes: int = 1,
    numbers: int = 0,
    cure: str = FEWER_OR_NEARER,
) -> Targets:
    """`aim` at a user's targets, unless kriging there would take too much time or memory.

    A method may krige in several `passes`, and hold more `numbers` for each target.
    """
    where = Places(targets, problem)
    support = support or Point(problem.parts, problem.dim)
    each = seconds_per_target(problem, support, where.some())
    seconds = passes * (SECONDS_TO_POSE + seconds_to_factor(problem) + where.count * each)
    q = len(problem.means)
    solution = q * (q + 2)
    problem.require_matrices(1)
    where.require(
        "Kriging" if passes == 1 else f"Kriging {passes:,} times",
        seconds,
        numbers + solution + 3 * len(problem.others) + 1,
        cure,
    )
    doubt_rows(targets=targets, external=external)
    wanted = aim(problem, where.points(), support, external, part, where.shape)
    return replace(wanted, precision=where.precision)


def aim(
    problem: Problem,
    points: Array,
    support: Point | None = None,
    external: ArrayLike | None = None,
    part: Part = None,
    shape: tuple[int, ...] | None = None,
) -> Targets:
    """Every variable, or one `part` of each, at targets that are known to be clean."""
    shape = shape or (len(points),)
    support = support or Point(problem.parts, problem.dim)
    others = _mean_of_functions(problem.drift, points, support)
    if wanted := len(problem.others) - len(problem.drift.functions):
        others = np.vstack([others, at_targets("external", external, shape, wanted).T])
    elif external is not None:
        warn("`external` is given at the targets but not at the data, so it is not used.")
    kept, drifts = _chosen(part, problem)
    sills = problem.sills * kept[:, None, None]
    carried = np.eye(len(problem.means)) * drifts
    return Targets(points, shape, support, others, sills, sills, carried)


def _mean_of_functions(drift: Drift, points: Array, support: Point) -> Array:
    """The user's functions of the drift, averaged over the support at each point."""
    means = np.zeros((len(drift.functions), len(points)))
    if drift.functions:
        for part in chunks(len(points), 200_000, "drift"):
            for node, weight in zip(support.nodes, support.weights, strict=True):
                means[:, part] += weight * drift.others((points[part] + node).T)
    return means


def at_targets(
    name: str, value: ArrayLike | None, shape: tuple[int, ...], columns: int
) -> Array:
    """A table with a row for each target, from one in the targets' shape or flat."""
    table = np.empty(0) if value is None else with_gaps(name, value)
    allowed = [(*rows, *last) for rows in (shape, (prod(shape),)) for last in [(columns,), ()]]
    if table.shape not in allowed or table.size != prod(shape) * columns:
        raise ValueError(
            f"`{name}` must have {columns} value(s) at each target, in the shape "
            f"{allowed[columns == 1]}, not {table.shape}."
        )
    return table.reshape(-1, columns)


def _chosen(part: Part, problem: Problem) -> tuple[Any, bool]:
    """Which structures `part` names, and whether it names the drift."""
    n = len(problem.parts)
    names: list[Any] = list(part) if isinstance(part, list | tuple) else [part]
    if part is None:
        names = ["drift", *range(n)]
    known = [isinstance(x, str | Integral) and x in ("drift", *range(n)) for x in names]
    if not names or not all(known):
        raise ValueError(
            f"`part` must be 'drift', the number of a structure from 0 to {n - 1}, or a list "
            f"of these, not {part!r:.60}."
        )
    kept, drifts = np.array([i in names for i in range(n)]), "drift" in names
    for s, chosen in zip(problem.parts, kept, strict=True):
        if s.sill == inf and chosen != drifts:
            raise ValueError(
                f"{s!r} has no sill, so it has no mean, and no data can tell its level from "
                "the drift's. Use a model with a sill, or keep the two together in `part`."
            )
    return kept, drifts
