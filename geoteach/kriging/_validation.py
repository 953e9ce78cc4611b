"""Cross-validation: estimate data as if they had not been measured."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._inputs.alignment import doubt_rows, is_pandas
from .._inputs.arguments import flags, floats, frozen, warn
from .._inputs.samples import Samples
from .._models.model import Model
from .._records import Record
from .._types import Array, Index
from ._cholesky import SharedFactor
from ._doubts import doubt_mean
from ._drift import DriftOption
from ._neighborhood import Neighbors
from ._problem import Problem, kriging_problem, read_data
from ._solver import report_blanks, solve, solver_of_all_data
from ._targets import read_targets


@dataclass(frozen=True, repr=False, eq=False)
class Validation(Record):
    """What `cross_validate` returns: the estimates of data that were left out.

    Attributes
    ----------
    observed
        The true value of each datum that was left out.
    estimate, variance
        Its kriging from the other data, and the kriging variance.
    rows
        Where each stood in the input.

    Examples
    --------
    >>> from geoteach import Linear
    >>> result = cross_validate(Linear(1), [0, 1, 3], [5, 8, 11])
    >>> result.error.round(9), result.standardized.round(2)
    (array([ 3., -1., -3.]), array([ 2.12, -0.87, -1.5 ]))
    """

    observed: Array
    estimate: Array
    variance: Array
    rows: Index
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
            errors = np.ma.masked_invalid(getattr(self, name))
            if errors.count():
                lines.append(f"{name:12} {errors.mean():10.3g} {errors.var():10.4g}")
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
    """Krige each datum from all the others, to test a model and a neighborhood (chapter 19).

    Datum i is left out, and the system of `krige` gives its estimate z*ᵢ and variance σᵢ². The
    error is z*ᵢ − zᵢ, and the standardized error is that over σᵢ, (19.2).

    A unique neighborhood needs only one matrix, and not n. If A is the data's block of the
    inverse of the kriging matrix of all the data, in its covariance form, then::

        z*ᵢ = zᵢ − (A z)ᵢ / Aᵢᵢ        σᵢ² = 1 / Aᵢᵢ

    That arithmetic is in `geoteach/kriging/_validation.py`. With `neighbors` or `held_out`, it
    is in `geoteach/kriging/_solver.py`.

    Parameters
    ----------
    model, coords, values, mean
        As for `krige`.
    drift
        As for `krige`: a degree, or functions of the coordinates.
    external
        The external drift at the data, with a column for each function. A tuple is read as
        the pair that `krige` takes, whose second part is not used.
    neighbors
        As for `krige`: a number, a `Neighborhood`, or None for all the data.
    held_out
        True or False for each row. Those marked are all kriged from the rest: the jack-knife.

    Returns
    -------
    Validation
        With `observed`, `estimate`, `variance`, `error`, `standardized` and `rows`.

    Examples
    --------
    >>> from geoteach import Linear
    >>> gamma = Linear(1)
    >>> x = np.array([0, 1, 3])
    >>> z = np.array([5, 8, 11])
    >>> result = cross_validate(gamma, x, z)
    >>> result.estimate.round(9)
    array([8., 7., 8.])

    The same in plain NumPy, with −γ for the covariance:

    >>> matrix = np.ones((4, 4))
    >>> matrix[:3, :3] = -gamma(abs(x[:, None] - x))
    >>> matrix[3, 3] = 0
    >>> A = np.linalg.solve(matrix, np.eye(4))[:3, :3]
    >>> np.allclose(result.estimate, z - A @ z / A.diagonal())
    True
    >>> np.allclose(result.variance, 1 / A.diagonal())
    True
    """
    data = read_data(coords, values, _external_at_data(external), least=2)

    # Which data are estimated, and which are known? Without `held_out`, each is both.
    if held_out is None:
        problem = kriging_problem(model, data, mean, drift, neighbors)
        tested = _data_of(problem)
    else:
        tested, known = _split(data, held_out, coords, values)
        problem = kriging_problem(model, known, mean, drift, neighbors)
    if mean is not None:
        doubt_mean(problem)

    # Krige them.
    if held_out is not None:  # the jack-knife
        estimate, variance = _krige_at(problem, tested)
    elif neighbors is not None:  # each datum's search passes over that datum
        estimate, variance = _krige_at(problem, tested, skip=np.arange(len(tested.rows)))
    else:  # one inverse gives them all
        estimate, variance = _leave_each_out(problem)

    report_blanks(estimate)
    repeats = np.count_nonzero(variance == 0)
    if repeats:
        warn(f"{repeats} of the data left out lie on a datum, and have no standardized error.")
    return Validation(
        observed=frozen(tested.columns["values"]),
        estimate=frozen(estimate),
        variance=frozen(variance),
        rows=frozen(tested.rows),
        _coords=tested.coords,
    )


def _leave_each_out(problem: Problem) -> tuple[Array, Array]:
    """Dubrule's closed form for a unique neighborhood: z*ᵢ = zᵢ − (A z)ᵢ / Aᵢᵢ, σᵢ² = 1 / Aᵢᵢ.

    A is the data's corner of the inverse of the whole kriging matrix: C⁻¹, less the share that
    goes to estimating the drift, A = C⁻¹ − C⁻¹F (FᵀC⁻¹F)⁻¹ FᵀC⁻¹.

    It is never formed. With the solver's C = L Lᵀ and L⁻¹F = Q R, it is BᵀB, where B is L⁻¹
    with each column q of Q taken out: B = L⁻¹ − q qᵀL⁻¹ − …
    """
    problem.require_matrices(copies=1)
    solver = solver_of_all_data(problem)
    assert isinstance(solver.L, SharedFactor)
    B = solver.L.into_inverse()
    taken_by_drift = np.zeros(len(B))  # from the diagonal of A
    # With einsum, since waking NumPy's BLAS threads beside SciPy's costs more than the product.
    for q in solver.drift.Q[..., 0]:
        qB = np.einsum("i,ij->j", q, B)  # q @ B
        B = scipy.linalg.blas.dger(-1.0, q, qB, a=B, overwrite_a=1)  # B -= np.outer(q, qB)
        taken_by_drift += qB**2
    A_diagonal = np.einsum("ij,ij->j", B, B)  # (B**2).sum(axis=0)
    Az = np.einsum("i,ij->j", solver.white_z[:, 0], B)  # Bᵀ L⁻¹z, which is BᵀB z
    # A datum without which the drift cannot be estimated has Aᵢᵢ = 0, and is left as NaN.
    can_be_estimated = A_diagonal > 1e-16 * taken_by_drift
    variance = 1 / np.where(can_be_estimated, A_diagonal, np.nan)
    return problem.values - Az * variance, variance


def _krige_at(
    problem: Problem, tested: Samples, skip: Index | None = None
) -> tuple[Array, Array]:
    """The estimates and variances at these data's places, as `krige` finds them."""
    _, *columns = tested.columns.values()
    external = np.transpose(columns) if columns else None
    cure = "Use fewer `neighbors`, such as 24, or mark a few thousand rows as `held_out`."
    wanted = read_targets(problem, tested.coords, external=external, cure=cure)
    solution = solve(problem, wanted, skip)
    return solution.estimate[0], solution.variance[0]


def _data_of(problem: Problem) -> Samples:
    """A problem's own data, in which those at one place have been averaged."""
    external = {f"external[:, {i}]": column for i, column in enumerate(problem.external)}
    return Samples(
        coords=problem.coords,
        columns={"values": problem.values, **external},
        rows=problem.rows,
        into=problem.datum_of_row[:, 0],
        precision=problem.precision,
    )


def _split(
    data: Samples, held_out: ArrayLike, coords: ArrayLike, values: ArrayLike
) -> tuple[Samples, Samples]:
    """The data that are held out, and the rest. `coords` and `values` bring their labels."""
    if np.shape(held_out) != (data.given,):
        raise ValueError(f"`held_out` must be True or False for each of {data.given} rows.")
    is_held_out = flags("held_out", held_out)[data.rows]
    # `read_data` has compared these two, so one of them is enough.
    if is_pandas(coords):
        doubt_rows(coords=coords, held_out=held_out)
    elif is_pandas(values):
        doubt_rows(values=values, held_out=held_out)
    if is_held_out.all() or not is_held_out.any():
        raise ValueError("`held_out` must mark some of the data, and not all of them.")
    return data.where(is_held_out), data.where(~is_held_out)


def _external_at_data(external: ArrayLike | None) -> ArrayLike | None:
    """The external drift at the data, also from the pair that `krige` takes."""
    if not isinstance(external, tuple) or len(external) != 2 or np.ndim(external[0]) == 0:
        return external
    first = floats("external", external[0])
    second = floats("external", external[1])
    same_length = first.shape[:1] == second.shape[:1]
    if same_length and not np.array_equal(first, second, equal_nan=True):
        warn(
            "`external` is a tuple, so it is read as (at the data, at the targets), and only "
            "its first part is used. For two functions of the drift, give np.column_stack of "
            "them. For one, give it alone."
        )
    at_data: ArrayLike = external[0]
    return at_data
