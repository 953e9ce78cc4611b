"""Kriging of one variable with the help of others."""

from __future__ import annotations

from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._geometry.shapes import Shape
from .._inputs.alignment import column_names, doubt_columns, doubt_rows, is_pandas
from .._inputs.arguments import finite, flag, frozen, warn
from .._inputs.rounding import first_twins
from .._inputs.samples import Samples, merged, samples, with_gaps
from .._models.coregionalization import Coregionalization
from .._numerics.progress import chunks
from .._types import Array, Index
from ._doubts import doubt_mean
from ._drift import DriftOption, checked_drift
from ._neighborhood import Neighbors, neighborhood
from ._problem import Problem, checked_parts
from ._result import Kriging
from ._solver import report_blanks, solve
from ._support import support
from ._targets import Part, Targets, at_targets, request


@dataclass(frozen=True, repr=False, eq=False)
class Cokriging(Kriging):
    """As for kriging, with a last axis for the variables on `weights` and `covariance`."""

    covariance: Array
    """The covariance of the error with the error of cokriging each variable."""
    _collocated: Array | None  # (m, variables), with NaN for what is not used
    _mixture: Array | None  # (variables, m): the share of each one's cokriging in this estimate

    @property
    def weights(self) -> Array:
        """The weights of the table of values. Those of collocated data are in `system`."""
        return self._weights

    def _own(self, unknowns: Array, which: slice) -> Array:
        if self._mixture is None:
            return super()._own(unknowns, which)
        return np.asarray(np.einsum("vt,vkt->kt", self._mixture[:, which], unknowns))

    def _setting(self, i: int) -> tuple[Problem, Index]:
        problem, rows = super()._setting(i)
        if self._collocated is None:
            return problem, rows
        new = np.flatnonzero(~np.isnan(self._collocated[i]))
        here = np.tile(self._targets.coords[i], (len(new), 1))
        return replace(
            problem,
            coords=np.concatenate([problem.coords, here]),
            variable=np.concatenate([problem.variable, new]),
            values=np.concatenate([problem.values, self._collocated[i, new]]),
            others=np.hstack([problem.others, self._targets.others[:, [i] * len(new)]]),
            rows=np.concatenate([problem.rows, 0 * new - 1]),
        ), np.concatenate([rows, len(problem.values) + np.arange(len(new))])


def cokrige(
    model: Coregionalization,
    coords: ArrayLike,
    values: ArrayLike,
    targets: Grid | ArrayLike,
    mean: ArrayLike | None = None,
    drift: DriftOption = 0,
    *,
    variable: int = 0,
    standardized: bool = False,
    collocated: ArrayLike | None = None,
    block: Shape | None = None,
    discretization: ArrayLike | None = None,
    neighbors: Neighbors = None,
    part: Part = None,
    factor: int | None = None,
) -> Cokriging:
    """Estimate one variable from the data of several: by default, by ordinary cokriging.

    `drift`, `block`, `discretization` and `part` are as for `krige`. Each variable has a drift
    of its own, and a search for `neighbors` of its own.

    Parameters
    ----------
    values
        A column for each variable of the model, with NaN where it was not measured.
    mean
        One for each variable, if they are known. This is simple cokriging.
    variable
        The number of the column to estimate, from 0.
    standardized
        Center the variables, on `mean` or else on the means of their data, and measure each in
        its standard deviation under the model. They then share one unknown mean, and all the
        weights together sum to 1.
    collocated
        The other variables' values at the targets, a column for each. Every target uses its
        own, besides the data. For strictly collocated cokriging, leave their columns of
        `values` NaN.
    factor
        With the number of one structure as `part`: estimate this principal component of its
        sills, from 0 for the largest. It has a variance of 1, and rises with `variable`.

    Examples
    --------
    >>> import geoteach as gt
    >>> both = gt.Coregionalization(gt.Spherical(1, range=1), [[1, 0.8], [0.8, 1]])
    >>> cokrige(both, [0, 5], [[0.3, np.nan], [np.nan, 2]], [5], mean=[0, 0])
    <Cokriging of 1 target(s): estimate 1.6, variance 0.36>
    """
    if not isinstance(model, Coregionalization):
        raise ValueError(f"`model` must be a gt.Coregionalization, not {model!r:.60}.")
    q = model.sills.shape[1]
    if not isinstance(variable, Integral) or not 0 <= variable < q:
        raise ValueError(f"`variable` must be a column's number, from 0 to {q - 1}.")
    variable = int(variable)
    standardized = flag("standardized", standardized)
    problem = pose_several(
        model, columns(coords, values, q), mean, standardized, drift, neighbors
    )
    body = support(problem.parts, block, discretization, problem.dim)
    _doubt_variables(values, variable, mean, collocated)
    if mean is not None:
        doubt_mean(problem)
    numbers = q if collocated is None else q * (q + 4)
    wanted = request(problem, targets, body, part=part, numbers=numbers)
    if factor is not None:
        wanted = _with_factor(problem, wanted, part, factor, variable)
    known = mixture = None
    if collocated is not None:
        if block is not None or part is not None:
            raise ValueError("`collocated` data lie at a point: leave out `block` and `part`.")
        table = at_targets("collocated", collocated, wanted.shape, q - 1)
        doubt_rows(targets=targets, collocated=collocated)
        known = np.insert(table, variable, np.nan, axis=1)
        if gaps := np.count_nonzero(np.isnan(table)):
            warn(f"{gaps:,} of the `collocated` values are missing, and are left out.")
    estimate, covariance, _ = solve(problem, wanted)
    if known is not None:
        mixture = _observe(known, estimate, covariance)[variable]
    report_blanks(estimate[variable])
    return Cokriging(
        frozen(estimate[variable].reshape(wanted.shape)),
        frozen(np.maximum(covariance[variable, variable], 0).reshape(wanted.shape)),
        problem.without_functions(),
        wanted,
        variable,
        frozen(covariance[variable].T.reshape(*wanted.shape, q)),
        known,
        mixture,
    )


def columns(coords: ArrayLike, values: ArrayLike, q: int) -> list[Samples]:
    """The data of each variable, which may be none."""
    table = with_gaps("values", values)
    if table.ndim != 2 or table.shape[1] != q:
        raise ValueError(
            f"`values` must have a column for each of the model's {q} variables, but its shape "
            f"is {table.shape}."
        )
    measured = ~np.isnan(table)
    sites = samples(coords, least=1, values=np.where(measured.any(axis=1), 0, np.nan))
    doubt_rows(coords=coords, values=values)
    # Two variables measured at one place share its nugget, even from different rows.
    sites = replace(sites, coords=sites.coords[first_twins(sites.coords, sites.rounding())])
    owns = [sites.where(measured[sites.rows, v]) for v in range(q)]
    return [
        merged(replace(s, columns={"values": table[s.rows, v]})) for v, s in enumerate(owns)
    ]


def pose_several(
    model: Coregionalization,
    data: list[Samples],
    mean: ArrayLike | None,
    standardized: bool,
    drift: DriftOption,
    neighbors: Neighbors,
) -> Problem:
    """The problem for several variables, from their `columns`."""
    q, counts = len(data), [len(s.rows) for s in data]
    coords = np.concatenate([s.coords for s in data])
    parts = checked_parts(model._model, coords.shape[1])
    if mean is None and not all(counts):
        raise ValueError(
            f"Column {counts.index(0)} of `values` holds no data, so nothing tells its mean, "
            "and ordinary cokriging would give a collocated datum no weight. Give `mean`."
        )
    means, shares = np.zeros(q), np.eye(q)
    if mean is not None or standardized:
        deviations = np.sqrt(model.covariance(lags=np.zeros(coords.shape[1])).diagonal())
        shares = deviations[:, None] / deviations[0] if standardized else np.empty((q, 0))
        means = finite(
            "mean", [s.columns["values"].mean() for s in data] if mean is None else mean
        )
        if means.shape != (q,):
            raise ValueError(f"`mean` must be {q} numbers, one for each variable.")
    form, starts = checked_drift(drift, shares), np.cumsum([0, *counts[:-1]])
    return Problem(
        parts,
        model.sills,
        coords,
        np.repeat(np.arange(q), counts),
        np.concatenate([s.columns["values"] for s in data]),
        means,
        form,
        form.others(coords.T),
        neighborhood(neighbors),
        np.concatenate([s.rows for s in data]),
        np.column_stack(
            [np.where(s.into < 0, -1, s.into + i) for s, i in zip(data, starts, strict=True)]
        ),
        data[0].precision,
        data[0].names,
    )


def _doubt_variables(values: Any, variable: int, mean: Any, collocated: Any) -> None:
    """Warn if the labels of `mean` or `collocated` are not in the order of the variables."""
    names = column_names(values)
    if is_pandas(mean):
        doubt_columns(values=names, mean=tuple(map(str, mean.index)))
    if hasattr(collocated, "columns"):
        others = column_names(collocated)
    elif is_pandas(collocated):
        others = (str(collocated.name),)
    else:
        return
    own = names[variable : variable + 1]
    if own and own[0] in others:
        warn(
            f"`collocated` holds {own[0]!r}, which is the `variable` to be estimated. It is "
            f"taken for the other columns of `values`, {list(names)}."
        )
    else:
        doubt_columns(values=names[:variable] + names[variable + 1 :], collocated=others)


def _with_factor(problem: Problem, wanted: Targets, part: Any, factor: int, v: int) -> Targets:
    """The targets, with a factor of one structure in the place of variable v's component."""
    if not isinstance(part, Integral):
        raise ValueError("A `factor` belongs to one structure: give its number as `part`.")
    u = int(part)
    sizes, axes = np.linalg.eigh(problem.sills[u])
    rank = np.count_nonzero(sizes > 1e-12 * sizes[-1])
    if not isinstance(factor, Integral) or not 0 <= factor < rank:
        raise ValueError(f"Structure {u} has {rank} factor(s), so `factor` must be below that.")
    axis = axes[:, -1 - factor] * np.copysign(1, axes[v, -1 - factor])
    mixture = np.eye(len(axis))
    mixture[v] = axis / np.sqrt(sizes[-1 - factor] * problem.parts[u].sill)
    loadings = wanted.loadings @ mixture.T
    return replace(wanted, loadings=loadings, sills=mixture @ loadings)


def _observe(known: Array, estimate: Array, covariance: Array) -> Array:
    """Add the collocated data, in place, without solving a system for each target.

    Cokriging made an error on each of these, which is now known. Regress the other errors on
    it. A value that the data already fix tells nothing new, and is set to NaN.

    Each new estimate is the collocated data plus a mixture of the old ones, which is returned.
    """
    typical = np.nanmax(np.einsum("iit->it", covariance), axis=1, initial=0)
    mixture = np.zeros(covariance.shape)
    mixture[:] = np.eye(len(estimate))[..., None]
    for part in chunks(len(known), 200_000, "collocated data"):
        for v, values in enumerate(known[part].T):
            values[~(covariance[v, v, part] > 1e-11 * typical[v])] = np.nan
            t = part.start + np.flatnonzero(~np.isnan(values))
            slopes = covariance[:, v, t] / covariance[v, v, t]
            estimate[:, t] += slopes * (known[t, v] - estimate[v, t])
            covariance[:, :, t] -= slopes[:, None] * covariance[v][:, t]
            mixture[:, :, t] -= slopes[:, None] * mixture[v][:, t]
    return mixture
