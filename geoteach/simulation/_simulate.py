"""`simulate`: Gaussian realizations of a model, with or without data to honor."""

from __future__ import annotations

from dataclasses import replace
from math import inf
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import MOST_NODES, Grid
from .._inputs.alignment import column_names, doubt_columns
from .._inputs.arguments import coordinates, count, finite, number
from .._inputs.rounding import precision
from .._models.coregionalization import Coregionalization
from .._models.model import Model, checked_model
from .._models.structure import Unsuitable
from .._numerics.limits import require_memory
from .._types import Array, Seed
from ._conditioning import conditioned, problem_of_data, require_affordable
from ._methods import MOST_TERMS, NAMES, one_variable, several
from ._plausibility import doubt_data
from ._sites import Sites


def simulate(
    model: Model | Coregionalization,
    targets: Grid | ArrayLike,
    n: int = 1,
    seed: Seed = None,
    method: str = "auto",
    coords: ArrayLike | None = None,
    values: ArrayLike | None = None,
    mean: ArrayLike | None = 0.0,
    *,
    terms: int | None = None,
) -> Array:
    """Realizations of the Gaussian random function that has this variogram.

    A model with no sill defines only increments. Without data, its realizations equal `mean` at
    the first target.

    Parameters
    ----------
    model
        A `Coregionalization` simulates its variables jointly.
    targets
        A `Grid`, or points: (m, d), or (m,) on a line.
    method
        Exact:

        - "cholesky": any model, at up to 6,000 targets and data.
        - "circulant": an evenly spaced `Grid`. Beyond a line it needs a covariance that dies
          out within a few widths of the grid.

        With the right covariance, but Gaussian only as `terms` grows:

        - "spheres": a covariance that has a law of `gt.simulation.diameters`. By default, 50
          spheres cover a point.
        - "dilution": spherical, triangular, Gaussian and smooth Matérn models; 50 grains.
        - "spectral": any model with a sill, except `Custom`; 500 waves.

        Gaussian, with a covariance that is approximate:

        - "convolution": an evenly spaced `Grid`, and a covariance that dies out. It errs by up
          to about 1% of the sill.
        - "turning bands": any model that is valid in space; 256 lines, and about 1%.
        - "sequential": any model; 32 neighbors, on multiple grids, and about 4%.
        - "hierarchical": a `Coregionalization`, by sequential cokriging of one variable after
          another; 32 neighbors, and about 5%.

        A method warns if it cannot give the variogram between the closest targets, as may
        happen in tight clusters that lie far apart.

        "auto" takes an exact method if it can. Otherwise each structure gets the first that
        suits it of "circulant", "spectral" if it is smooth, "turning bands" and "sequential".
        The two methods for grids draw a datum between nodes from the 32 values around it,
        which is very nearly exact.
    coords, values
        Data that every realization must honor, with a column of values for each variable. They
        should be Gaussian: see `Anamorphosis`. If their mean or their variance is nothing like
        the model's, there is a warning.
    mean
        One number, or one for each variable. The data are honored by simple kriging about it,
        or by ordinary kriging if it is None.
    terms
        The number of spheres, grains, waves, lines or neighbors, for a named `method`.

    Returns
    -------
    An array of shape ``(n, m)`` or ``(n, *grid.shape)``, with a last axis for the variables
    of a `Coregionalization`.

    Examples
    --------
    >>> from geoteach import Grid, Spherical
    >>> simulate(Spherical(1, range=10), Grid(range(50), range(30)), n=2, seed=1).shape
    (2, 50, 30)
    >>> simulate(Spherical(1, range=10), [0, 4], n=3, coords=[4], values=[1.5])[:, 1]
    array([1.5, 1.5, 1.5])
    """
    joint = model if isinstance(model, Coregionalization) else None
    whole = joint._model if joint is not None else checked_model(model)
    q = joint.sills.shape[1] if joint is not None else 1
    options = _options(method, terms, joint)
    where = targets if isinstance(targets, Grid) else coordinates("targets", targets)
    dim = where.dim if isinstance(where, Grid) else where.shape[1]
    sites = Sites(
        where, np.empty((0, dim)), precision(targets), precision(coords), method == "auto"
    )
    n = count("n", n, MOST_NODES)
    _require_simulable(whole, sites, n, q)
    if (coords is None) != (values is None):
        raise ValueError("Give both `coords` and `values`, or neither.")
    level = _level(mean, joint, coords is not None)
    if coords is not None and values is not None:
        problem = problem_of_data(model, coords, values, level)
        if problem.dim != dim:
            raise ValueError(
                f"`targets` has {dim} coordinate(s) for each point, and the "
                f"data have {problem.dim}. Write one point of the plane as [[x, y]]."
            )
        doubt_columns(coords=column_names(coords), targets=column_names(targets))
        doubt_columns(values=column_names(values), mean=column_names(mean))
        sites = replace(sites, data=problem.coords)
        require_affordable(problem, sites, n)
    _require_room(sites, n, q)
    rng = np.random.default_rng(seed)
    try:
        if joint is not None:
            fields = several(joint, sites, n, rng, method, **options)
        else:
            fields = one_variable(whole, sites, n, rng, method, **options)[..., None]
    except Unsuitable as reason:
        if method == "auto":
            raise ValueError(f"No method can be used. As for the last, {reason}.") from None
        raise ValueError(
            f"The method {method!r} cannot be used: {reason}. Try method='auto'."
        ) from None
    later, first = sites.repeats
    fields[:, later] = fields[:, first]  # one place has one value, even with a nugget
    if whole.sill == inf:
        fields -= fields[:, :1].copy()
    if level is not None:
        fields += level
    if len(sites.data):
        fields = conditioned(problem, sites, fields)
        doubt_data(problem, level is not None)
    return np.ascontiguousarray(fields).reshape(n, *sites.shape, *[q] * (joint is not None))


def _options(method: str, terms: int | None, joint: Coregionalization | None) -> dict[str, int]:
    if method not in NAMES:
        raise ValueError(f"`method` must be one of {str(NAMES)[1:-1]}, not {method!r}.")
    if method == "hierarchical" and joint is None:
        raise ValueError("The method 'hierarchical' needs a gt.Coregionalization as `model`.")
    if terms is None:
        return {}
    if method not in MOST_TERMS:
        raise ValueError(f"`terms` is for {str([*MOST_TERMS])[1:-1]}, and not for {method!r}.")
    return {"terms": count("terms", terms, MOST_TERMS[method])}


def _require_simulable(model: Model, sites: Sites, n: int, variables: int) -> None:
    model._require_points(
        "so it cannot be simulated at "
        "points. A Power model with a small exponent is close to it."
    )
    model._require(sites.dim)
    if n * sites.m * variables > MOST_NODES:
        raise ValueError(
            f"{n * variables:,} realizations of {sites.m:,} targets pass the limit of "
            f"{MOST_NODES:,} values. Simulate fewer at a time, or use a coarser grid."
        )


def _require_room(sites: Sites, n: int, variables: int) -> None:
    """The data are simulated too. Each method counts what it needs besides."""
    at_data = f" and {len(sites.data):,} data" if len(sites.data) else ""
    require_memory(
        8 * n * variables * (2 * sites.m + 4 * len(sites.data)),
        f"{n:,} realizations at {sites.m:,} targets{at_data}",
        "Lower `n`, and simulate fewer at a time.",
    )


def _level(mean: ArrayLike | None, joint: Coregionalization | None, has_data: bool) -> Any:
    if mean is None:
        if not has_data:
            raise ValueError("`mean` may be None only if there are data to estimate it from.")
        return None
    if joint is None:
        return number("mean", mean)
    means, q = finite("mean", mean), joint.sills.shape[1]
    if means.shape not in ((), (q,)):
        raise ValueError(f"`mean` must be one number, or {q}: one for each variable.")
    return np.broadcast_to(means, q)
