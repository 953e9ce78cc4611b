"""Cross-validation: estimate data as if they had not been measured."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._inputs.alignment import doubt_rows, is_pandas
from .._inputs.arguments import flags, floats, frozen, warn
from .._models.model import Model
from .._types import Array, Index
from ._doubts import doubt_mean
from ._drift import DriftOption
from ._neighborhood import Neighbors
from ._problem import Problem, gather, pose
from ._solver import report_blanks, solve, unique
from ._targets import request
from ._whitening import One


@dataclass(frozen=True, repr=False, eq=False)
class Validation:
    """The estimates of data that were left out, beside their true values."""

    observed: Array
    estimate: Array
    variance: Array
    rows: Index
    """Where each stood in the input."""
    _coords: Array

    @property
    def error(self) -> Array:
        """The estimate less the datum."""
        return self.estimate - self.observed

    @property
    def standardized(self) -> Array:
        """The error over the kriging standard deviation. Its variance should be near 1."""
        return self.error / np.sqrt(np.where(self.variance > 0, self.variance, np.nan))

    def __repr__(self) -> str:
        lines = [f"{np.count_nonzero(~np.isnan(self.estimate))} data estimated"]
        lines.append(f"{'':12} {'mean':>10} {'variance':>10}")
        for name in ("error", "standardized"):
            x = np.ma.masked_invalid(getattr(self, name))
            if x.count():
                lines.append(f"{name:12} {x.mean():10.3g} {x.var():10.4g}")
        return "\n".join(lines)


def cross_validate(
    model: Model,
    coords: ArrayLike,
    values: ArrayLike,
    mean: float | None = None,
    drift: DriftOption = 0,
    external: ArrayLike | None = None,
    neighbors: Neighbors = None,
    *,
    held_out: ArrayLike | None = None,
) -> Validation:
    """Krige each datum from all the others, with the options of `krige`.

    Parameters
    ----------
    external
        The external drift at the data, with a column for each function. A tuple is read as
        the pair that `krige` takes, whose second part is not used.
    held_out
        True or False for each row. Those marked are all kriged from the rest: the jack-knife.

    Returns
    -------
    An object with `observed`, `estimate`, `variance`, `error`, `standardized` and `rows`.

    Examples
    --------
    >>> from geoteach import Linear
    >>> cross_validate(Linear(1), [0, 1, 3], [5, 8, 11]).estimate.round(9)
    array([8., 7., 8.])
    """
    external = _at_data(external)
    data = gather(coords, values, external, least=2)
    if held_out is None:
        problem = pose(model, data, mean, drift, neighbors)
        points, observed, rows = problem.coords, problem.values, problem.rows
        others = problem.others[len(problem.drift.functions) :]
    else:
        if np.shape(held_out) != (data.given,):
            raise ValueError(f"`held_out` must be True or False for each of {data.given} rows.")
        marked = flags("held_out", held_out)
        for name, column in {"coords": coords, "values": values}.items():
            if is_pandas(column):  # `gather` has compared these two
                doubt_rows(**{name: column}, held_out=held_out)
                break
        test, rest = data.where(marked[data.rows]), data.where(~marked[data.rows])
        if not (len(test.rows) and len(rest.rows)):
            raise ValueError("`held_out` must mark some of the data, and not all of them.")
        problem = pose(model, rest, mean, drift, neighbors)
        table = np.array([*test.columns.values()])
        points, observed, others, rows = test.coords, table[0], table[1:], test.rows
    if mean is not None:
        doubt_mean(problem)
    if held_out is None and neighbors is None:
        problem.require_matrices(1)
        estimate, variance = _all_at_once(problem)
    else:
        skip = np.arange(len(rows)) if held_out is None else None
        cure = "Use fewer `neighbors`, such as 24, or mark a few thousand rows as `held_out`."
        wanted = request(problem, points, external=others.T if others.size else None, cure=cure)
        solution = solve(problem, wanted, skip)
        estimate, variance = solution.estimate[0], solution.covariance[0, 0]
    report_blanks(estimate)
    if repeats := np.count_nonzero(variance == 0):
        warn(f"{repeats} of the data left out lie on a datum, and have no standardized error.")
    return Validation(
        frozen(observed), frozen(estimate), frozen(variance), frozen(rows), points
    )


def _at_data(external: ArrayLike | None) -> ArrayLike | None:
    """The external drift at the data, also from the pair that `krige` takes."""
    if not (isinstance(external, tuple) and len(external) == 2 and np.ndim(external[0])):
        return external
    first, second = (floats("external", x) for x in external)
    if first.shape[:1] == second.shape[:1] and not np.array_equal(
        first, second, equal_nan=True
    ):
        warn(
            "`external` is a tuple, so it is read as (at the data, at the targets), and only "
            "its first part is used. For two functions of the drift, give np.column_stack of "
            "them. For one, give it alone."
        )
    at_data: ArrayLike = external[0]
    return at_data


def _all_at_once(problem: Problem) -> tuple[Array, Array]:
    """Dubrule's closed form for a unique neighborhood.

    If A is the data's block of the inverse of the kriging matrix, then datum i exceeds its
    estimate by (Az)_i / A_ii, and the variance is 1 / A_ii. Here A = BᵀB.
    """
    solver = unique(problem)
    assert isinstance(solver.whiten, One)
    B = solver.whiten.into_inverse()
    removed = np.zeros(len(B))
    # With einsum, since waking NumPy's BLAS threads beside SciPy's costs more than the product.
    for f in solver.drift[..., 0]:  # B − f fᵀB, in place
        along = np.einsum("i,ij->j", f, B)
        B = scipy.linalg.blas.dger(-1.0, f, along, a=B, overwrite_a=1)
        removed += along**2
    diagonal = np.einsum("ij,ij->j", B, B)
    # A datum without which the drift cannot be estimated has A_ii = 0.
    variance = 1 / np.where(diagonal > 1e-16 * removed, diagonal, np.nan)
    return problem.values - np.einsum("i,ij->j", solver.data[:, 0], B) * variance, variance
