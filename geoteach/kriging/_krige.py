"""Kriging of one variable."""

from __future__ import annotations

from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._geometry.shapes import Shape
from .._inputs.alignment import column_names
from .._models.model import Model
from ._doubts import doubt_external, doubt_mean
from ._drift import DriftOption
from ._neighborhood import Neighbors
from ._problem import kriging_problem, read_data
from ._result import Kriging, kriging_result
from ._solver import report_blanks, solve
from ._support import read_support
from ._system import System
from ._targets import Part, read_targets, targets_at


def krige(
    model: Model,
    coords: ArrayLike,
    values: ArrayLike,
    targets: Grid | ArrayLike,
    mean: float | None = None,
    drift: DriftOption = 0,
    external: tuple[ArrayLike, ArrayLike] | None = None,
    block: Shape | None = None,
    discretization: ArrayLike | None = None,
    neighbors: Neighbors = None,
    *,
    part: Part = None,
) -> Kriging:
    """The unbiased linear estimate of least variance: by default, ordinary kriging.

    For a target V, which is a point or a block, the weights w and the multiplier μ solve::

        Σⱼ wⱼ γ(xᵢ − xⱼ) + μ = γ̄(xᵢ, V)    for each datum i
        Σⱼ wⱼ = 1

        estimate = Σᵢ wᵢ zᵢ
        variance = Σᵢ wᵢ γ̄(xᵢ, V) + μ − γ̄(V, V)

    These are (17.4) and (17.5) of chapter 17. Chapter 19 adds neighborhoods, and chapter 20 a
    drift. The arithmetic is in `geoteach/kriging/_solver.py`, and ``gt.kriging?`` has a map of
    the modules around it.

    Parameters
    ----------
    model
        The variogram γ.
    coords
        The places of the data: (n, d), or (n,) on a line.
    values
        The data z, (n,). A row with a gap is left out, and rows at one place are averaged.
    targets
        A `Grid`, or points: (m, d), or (m,) on a line.
    mean
        The mean, if it is known. This is simple kriging.
    drift
        The degree of a polynomial drift, up to 3, or else a function of the coordinates or a
        list of them, as in ``[lambda x, y: np.sin(x)]``. A constant is always included.
    external
        More functions of the drift, by their values: (at the data, at the targets), with a
        column for each. For a block, give its mean.
    block
        A shape. The mean over it is estimated, with its center of gravity on each target.
    discretization
        Replace the block by the midpoints of so many cells along each side, such as (4, 4).
        Without it, means over the block are good to about 1e-4.
    neighbors
        For each target: how many of the nearest data to use, or a `Neighborhood`. None uses all
        the data.
    part
        A part of the variable, to estimate alone: "drift"; the component that a structure of
        the model describes, by its number from 0; or the sum of a list of these. None is the
        whole variable.

    Returns
    -------
    Kriging
        With `estimate`, `variance`, `weights` and `multipliers`. Its `system(i)` gives the
        equations of one target.

    Examples
    --------
    >>> from geoteach import Linear
    >>> gamma = Linear(1)
    >>> k = krige(gamma, [0, 4], [10, 18], [1])
    >>> k
    <Kriging of 1 target(s): estimate 12, variance 1.5>
    >>> print(k.system())
    Kriging system, variogram form: 2 weight(s), 1 multiplier(s)
    [      0       4       1 ] [  w0 =    0.75 ] = [      1 ]
    [      4       0       1 ] [  w1 =    0.25 ] = [      3 ]
    [      1       1       0 ] [  μ0 =       0 ] = [      1 ]
    estimate 12, variance 1.5

    The same in plain NumPy:

    >>> import numpy as np
    >>> x = np.array([0, 4])
    >>> matrix = np.ones((3, 3))
    >>> matrix[:2, :2] = gamma(abs(x[:, None] - x))
    >>> matrix[2, 2] = 0
    >>> to_target = gamma(abs(x - 1))
    >>> *w, mu = np.linalg.solve(matrix, [*to_target, 1])
    >>> np.allclose(k.estimate, np.dot(w, [10, 18]))
    True
    >>> np.allclose(k.variance, np.dot(w, to_target) + mu)
    True
    """
    external_at_data, external_at_targets = _read_pair(external)

    # What is known, which makes the left side: the data, the model and the form of the mean.
    data = read_data(coords, values, external_at_data)
    problem = kriging_problem(model, data, mean, drift, neighbors)

    # What is wanted, which makes the right sides: a point or a block V at each target.
    support = read_support(problem.structures, block, discretization, problem.dim)
    wanted = read_targets(problem, targets, support, external_at_targets, part)

    # Warn of likely slips. These change no number.
    doubt_external(column_names(external_at_data), external_at_targets)
    if mean is not None:
        doubt_mean(problem)

    # The linear algebra: pick each target's neighbors, and solve its system.
    solution = solve(problem, wanted)
    report_blanks(solution.estimate)
    return kriging_result(problem, wanted, solution)


def mean(model: Model, coords: ArrayLike, values: ArrayLike) -> System:
    """The kriging of the unknown mean: Σⱼ wⱼ Cᵢⱼ = μ and Σⱼ wⱼ = 1, with the variance μ.

    This is (17.6) of chapter 17. For a drift or a local mean, use ``krige(..., part="drift")``.

    Parameters
    ----------
    model
        The variogram, which must have a sill.
    coords, values
        The data, as for `krige`.

    Returns
    -------
    System
        The equations, with their `estimate`, `variance` and `weights`.

    Examples
    --------
    >>> from geoteach import Spherical
    >>> mean(Spherical(1, range=1), [0, 0.01, 5], [1, 1, 4]).weights.round(2)
    array([0.25, 0.25, 0.5 ])
    """
    problem = kriging_problem(model, read_data(coords, values))
    problem.require_matrices(copies=2)
    anywhere = problem.coords[:1]  # the mean is the same at every place
    wanted = targets_at(problem, anywhere, part="drift")
    solution = solve(problem, wanted)
    report_blanks(solution.estimate)
    return kriging_result(problem, wanted, solution).system()


def _read_pair(
    external: tuple[ArrayLike, ArrayLike] | None,
) -> tuple[ArrayLike | None, ArrayLike | None]:
    """The external drift at the data, and at the targets."""
    if external is None:
        return None, None
    if not isinstance(external, list | tuple) or len(external) != 2:
        raise ValueError(
            "`external` must be a pair: (values at the data, values at the targets)."
        )
    return external
