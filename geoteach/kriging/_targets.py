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
from ._cost import seconds_to_krige
from ._drift import Drift
from ._locations import FEWER_OR_NEARER, TargetLocations
from ._problem import Problem
from ._support import Point, Support

Part = str | int | Sequence[str | int] | None


@dataclass(frozen=True)
class Targets:
    """The m places, and the quantities that are wanted at each.

    There is a quantity for each variable. As a rule it is the variable itself, and then both
    sets of sills are the model's. A `part` sets to zero what it leaves out.
    """

    coords: Array  # (m, d)
    shape: tuple[int, ...]  # of a result
    support: Support
    covariates: Array  # (covariates, m), as for the data
    cross_sills: Array  # (structures, variables, quantities): between a datum and a quantity
    sills: Array  # (structures, quantities, quantities): between two quantities
    includes_mean: Array  # (quantities, variables): 1 if it has that variable's mean, or 0
    precision: float = DOUBLE  # of the coordinates, as they were given


def read_targets(
    problem: Problem,
    targets: Grid | ArrayLike,
    support: Support | None = None,
    external: ArrayLike | None = None,
    part: Part = None,
    *,
    passes: int = 1,
    extra_numbers: int = 0,
    cure: str = FEWER_OR_NEARER,
) -> Targets:
    """A user's targets, unless kriging there would take too much time or memory.

    A method may krige in several `passes`, and hold `extra_numbers` for each target.
    """
    locations = TargetLocations(targets, problem)
    if support is None:
        support = Point(problem.structures, problem.dim)

    seconds = passes * seconds_to_krige(problem, support, locations.sample(), locations.count)
    q = problem.variables
    in_solution = q * (q + 2)
    numbers = in_solution + 3 * len(problem.covariates) + 1 + extra_numbers
    what = "Kriging" if passes == 1 else f"Kriging {passes:,} times"
    problem.require_matrices(copies=1)
    locations.require_affordable(what, seconds, numbers, cure)

    doubt_rows(targets=targets, external=external)
    points = locations.snapped_to_data()
    wanted = targets_at(problem, points, support, external, part, locations.shape)
    return replace(wanted, precision=locations.precision)


def targets_at(
    problem: Problem,
    points: Array,
    support: Support | None = None,
    external: ArrayLike | None = None,
    part: Part = None,
    shape: tuple[int, ...] | None = None,
) -> Targets:
    """Every variable, or one `part` of each, at points that are known to be clean."""
    if shape is None:
        shape = (len(points),)
    if support is None:
        support = Point(problem.structures, problem.dim)

    covariates = _mean_of_functions(problem.drift, points, support)
    if len(problem.external) > 0:
        table = read_target_table("external", external, shape, columns=len(problem.external))
        covariates = np.vstack([covariates, table.T])
    elif external is not None:
        warn("`external` is given at the targets but not at the data, so it is not used.")

    keeps_structure, keeps_drift = _read_part(part, problem)
    sills = problem.sills * keeps_structure[:, None, None]
    q = problem.variables
    return Targets(
        coords=points,
        shape=shape,
        support=support,
        covariates=covariates,
        cross_sills=sills,
        sills=sills,
        includes_mean=np.eye(q) if keeps_drift else np.zeros((q, q)),
    )


def read_target_table(
    name: str, value: ArrayLike | None, shape: tuple[int, ...], columns: int
) -> Array:
    """A table with a row for each target, from one in the targets' shape or flat."""
    table = np.empty(0) if value is None else with_gaps(name, value)
    m = prod(shape)
    allowed = [(*shape, columns), (m, columns)]
    if columns == 1:
        allowed = [shape, (m,), *allowed]
    if table.shape not in allowed:
        raise ValueError(
            f"`{name}` must have {columns} value(s) at each target, in the shape "
            f"{allowed[0]}, not {table.shape}."
        )
    return table.reshape(-1, columns)


def _mean_of_functions(drift: Drift, points: Array, support: Support) -> Array:
    """The user's functions of the drift, averaged over the support at each point."""
    means = np.zeros((len(drift.functions), len(points)))
    if drift.functions:
        for batch in chunks(len(points), 200_000, "drift"):
            for node, weight in zip(support.nodes, support.weights, strict=True):
                means[:, batch] += weight * drift.functions_at((points[batch] + node).T)
    return means


def _read_part(part: Part, problem: Problem) -> tuple[Any, bool]:
    """Whether `part` names each structure, and whether it names the drift."""
    count = len(problem.structures)
    everything = ["drift", *range(count)]
    names: list[Any]
    if part is None:
        names = everything
    elif isinstance(part, list | tuple):
        names = list(part)
    else:
        names = [part]
    if not names or not all(isinstance(x, str | Integral) and x in everything for x in names):
        raise ValueError(
            f"`part` must be 'drift', the number of a structure from 0 to {count - 1}, or a "
            f"list of these, not {part!r:.60}."
        )
    keeps_structure = np.array([u in names for u in range(count)])
    keeps_drift = "drift" in names
    for s, is_kept in zip(problem.structures, keeps_structure, strict=True):
        if s.sill == inf and is_kept != keeps_drift:
            raise ValueError(
                f"{s!r} has no sill, so it has no mean, and no data can tell its level from "
                "the drift's. Use a model with a sill, or keep the two together in `part`."
            )
    return keeps_structure, keeps_drift
