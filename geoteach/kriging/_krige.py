"""Kriging of one variable."""

from __future__ import annotations

from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._geometry.shapes import Shape
from .._inputs.alignment import column_names
from .._inputs.arguments import frozen
from .._models.model import Model
from ._doubts import doubt_external, doubt_mean
from ._drift import DriftOption
from ._neighborhood import Neighbors
from ._problem import Problem, gather, pose
from ._result import Kriging
from ._solver import report_blanks, solve
from ._support import support
from ._system import System
from ._targets import Part, Targets, aim, request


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

    Parameters
    ----------
    targets
        A `Grid`, or points: (m, d), or (m,) on a line.
    mean
        The mean, if it is known. This is simple kriging.
    drift
        The degree of a polynomial drift, up to 3. Or a list of functions of the coordinates, as
        in ``[lambda x, y: np.sin(x)]``. A constant is always included.
    external
        More functions of the drift, by their values: (at the data, at the targets), with a
        column for each. For a block, give its mean.
    block
        A shape. The mean over it is estimated, with its center of gravity on each target.
    discretization
        Replace the block by the midpoints of so many cells along each side, such as (4, 4).
        Without it, means over the block are good to about 1e-4.
    neighbors
        How many of the nearest data to use, or a `Neighborhood`. By default, all of them.
    part
        Estimate only a part of the variable: "drift"; the component that a structure of the
        model describes, by its number from 0; or the sum of a list of these.

    Returns
    -------
    An object with `estimate`, `variance`, `weights` and `multipliers`. Its `system(i)` gives
    the equations of one target.

    Examples
    --------
    >>> from geoteach import Linear
    >>> k = krige(Linear(1), [0, 4], [10, 18], [1])
    >>> k
    <Kriging of 1 target(s): estimate 12, variance 1.5>
    >>> print(k.system())
    Kriging system, variogram form: 2 weight(s), 1 multiplier(s)
    [      0       4       1 ] [  w0 =    0.75 ] = [      1 ]
    [      4       0       1 ] [  w1 =    0.25 ] = [      3 ]
    [      1       1       0 ] [  μ0 =       0 ] = [      1 ]
    estimate 12, variance 1.5
    """
    if external is not None and not (isinstance(external, list | tuple) and len(external) == 2):
        raise ValueError(
            "`external` must be a pair: (values at the data, values at the targets)."
        )
    at_data, at_targets = external or (None, None)
    problem = pose(model, gather(coords, values, at_data), mean, drift, neighbors)
    body = support(problem.parts, block, discretization, problem.dim)
    wanted = request(problem, targets, body, at_targets, part)
    doubt_external(column_names(at_data), at_targets)
    if mean is not None:
        doubt_mean(problem)
    return kriged(problem, wanted)


def mean(model: Model, coords: ArrayLike, values: ArrayLike) -> System:
    """The kriging of the unknown mean, with its `estimate`, `variance` and `weights`.

    For a drift or a local mean, use ``krige(..., part="drift")``.

    Examples
    --------
    >>> from geoteach import Spherical
    >>> mean(Spherical(1, range=1), [0, 0.01, 5], [1, 1, 4]).weights.round(2)
    array([0.25, 0.25, 0.5 ])
    """
    problem = pose(model, gather(coords, values))
    problem.require_matrices(2)
    return kriged(problem, aim(problem, problem.coords[:1], part="drift")).system()


def kriged(problem: Problem, targets: Targets) -> Kriging:
    """The result of a problem with one variable."""
    solution = solve(problem, targets)
    report_blanks(solution.estimate)
    estimate, variance = (frozen(x.reshape(targets.shape)) for x in solution[:2])
    return Kriging(estimate, variance, problem.without_functions(), targets, 0)
