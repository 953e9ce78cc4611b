"""`simulate`: Gaussian realizations of a model, with or without data to honor."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from math import inf

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import MOST_NODES, Grid
from .._geometry.locations import Locations
from .._inputs.alignment import column_names, doubt_columns
from .._inputs.arguments import count, finite, generator, number
from .._inputs.rounding import precision
from .._models.coregionalization import Coregionalization
from .._models.model import Model, checked_model
from .._models.structure import Unsuitable
from .._numerics.limits import require_memory
from .._types import Array, Seed
from ._conditioning import conditioned, problem_of_data, require_affordable
from ._methods import MOST_TERMS, NAMES, unconditional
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

    If the covariance matrix of the points is C = L Lᵀ, and the noise is standard normal, then::

        Y = mean + L · noise

    is a realization (chapter 23). The other methods reach the same covariance without that
    matrix. To honor data z, Y is drawn at their places too, and its misfit there is kriged
    with the usual weights λ (chapter 24)::

        Y(x) + Σ λᵢ(x) · [zᵢ − Y(xᵢ)]

    In ``geoteach/simulation``, the first formula is in ``_cholesky.py``, and the second in
    ``_conditioning.py``. ``_methods.py`` leads to the other methods.

    Parameters
    ----------
    model
        A variogram model, or a `Coregionalization`, whose variables are simulated jointly.
        A model with no sill defines only increments. Without data, its realizations equal
        `mean` at the first target.
    targets
        A `Grid`, or points: (m, d), or (m,) on a line.
    n
        The number of realizations.
    seed
        A whole number, to get the same realizations each time, or a NumPy generator.
    method
        Exact:

        - "cholesky": any model, at up to 6,000 targets and data.
        - "circulant": an evenly spaced `Grid`. Beyond a line it needs a covariance that dies
          out within a few widths of the grid.

        With the right covariance, but Gaussian only as `terms` grows:

        - "spheres": a covariance that has a law of `gt.simulation.diameters`. By default, 50
          spheres cover a point.
        - "dilution": spherical, triangular, Gaussian and smooth Matérn models; 50 grains.
        - "spectral": spherical, triangular, exponential, Gaussian, Matérn and cardinal sine
          models; 500 waves.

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
    ndarray
        Of shape ``(n, m)`` or ``(n, *grid.shape)``, with a last axis for the variables
        of a `Coregionalization`.

    Examples
    --------
    >>> from geoteach import Grid, Spherical
    >>> model = Spherical(1, range=10)
    >>> simulate(model, Grid(range(50), range(30)), n=2, seed=1).shape
    (2, 50, 30)
    >>> simulate(model, [0, 4], n=3, coords=[4], values=[1.5])[:, 1]
    array([1.5, 1.5, 1.5])

    The first formula, in plain NumPy:

    >>> x = np.array([0, 2, 5, 9])
    >>> C = model.covariance(abs(x[:, None] - x))
    >>> noise = np.random.default_rng(1).standard_normal(4)
    >>> Y = 3 + np.linalg.cholesky(C) @ noise
    >>> np.allclose(Y, simulate(model, x, seed=1, method="cholesky", mean=3))
    True

    And the second, with data at the last two of those points:

    >>> z = np.array([3.5, 2.2])
    >>> weights = np.linalg.solve(C[2:, 2:], C[2:, :2])
    >>> honored = Y[:2] + (z - Y[2:]) @ weights
    >>> np.allclose(honored, simulate(model, x[:2], seed=1, coords=x[2:], values=z, mean=3))
    True
    """
    # Check what is asked for.
    if isinstance(model, Coregionalization):
        whole: Model = model._checked_sum()
        variables = model.sills.shape[1]
    else:
        whole = checked_model(model)
        variables = 1
    options = _options(model, method, terms)
    locations = Locations(targets)
    n = count("n", n, MOST_NODES)
    _require_simulable(whole, locations, n, variables)
    if (coords is None) != (values is None):
        raise ValueError("Give both `coords` and `values`, or neither.")
    known_mean = _checked_mean(model, mean, has_data=coords is not None)

    # The sites are the targets, and then the places of the data.
    no_data = np.empty((0, locations.dim))
    sites = Sites(locations, no_data, precision(coords), strict=method == "auto")
    problem = None
    if coords is not None and values is not None:
        problem = problem_of_data(model, coords, values, known_mean)
        locations.require_space_of(problem.coords, column_names(coords))
        doubt_columns(values=column_names(values), mean=column_names(mean))
        sites = replace(sites, data=problem.coords)
        require_affordable(problem, sites, n)
    _require_room(sites, n, variables)

    # Draw Y at the sites, as an array (n, sites, variables).
    rng = generator(seed)
    try:
        fields = unconditional(model, sites, n, rng, method, **options)
    except Unsuitable as reason:
        raise ValueError(_refusal(method, reason)) from None
    # One place has one value, even with a nugget.
    fields[:, sites.repeats.later] = fields[:, sites.repeats.first]
    if whole.sill == inf:
        fields -= fields[:, :1].copy()  # the increments from the first target
    if known_mean is not None:
        fields += known_mean

    # Add the kriging of the misfit at the data.
    if problem is not None:
        fields = conditioned(problem, sites, fields)
        doubt_data(problem, mean_is_known=known_mean is not None)

    shape = (n, *locations.shape)
    if isinstance(model, Coregionalization):
        shape = (*shape, variables)
    return np.ascontiguousarray(fields).reshape(shape)


def _options(
    model: Model | Coregionalization, method: str, terms: int | None
) -> dict[str, int]:
    """Check the method, and give the arguments that it takes besides the usual ones."""
    if method not in NAMES:
        raise ValueError(f"`method` must be one of {_listed(NAMES)}, not {method!r}.")
    if method == "hierarchical" and not isinstance(model, Coregionalization):
        raise ValueError("The method 'hierarchical' needs a gt.Coregionalization as `model`.")
    if terms is None:
        return {}
    if method not in MOST_TERMS:
        raise ValueError(f"`terms` is for {_listed(MOST_TERMS)}, and not for {method!r}.")
    return {"terms": count("terms", terms, MOST_TERMS[method])}


def _listed(names: Iterable[str]) -> str:
    return ", ".join(repr(name) for name in names)


def _refusal(method: str, reason: Unsuitable) -> str:
    if method == "auto":
        return f"No method can be used. As for the last, {reason}."
    return f"The method {method!r} cannot be used: {reason}. Try method='auto'."


def _require_simulable(model: Model, targets: Locations, n: int, variables: int) -> None:
    model._require_points(
        "so it cannot be simulated at points. A Power model with a small exponent is close "
        "to it."
    )
    model._require(targets.dim)
    if n * targets.count * variables > MOST_NODES:
        raise ValueError(
            f"{n * variables:,} realizations of {targets.count:,} targets pass the limit of "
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


def _checked_mean(
    model: Model | Coregionalization, mean: ArrayLike | None, has_data: bool
) -> float | Array | None:
    """A number, one for each variable, or None if it is to be estimated."""
    if mean is None:
        if not has_data:
            raise ValueError("`mean` may be None only if there are data to estimate it from.")
        return None
    if not isinstance(model, Coregionalization):
        return number("mean", mean)
    means = finite("mean", mean)
    variables = model.sills.shape[1]
    if means.shape not in ((), (variables,)):
        raise ValueError(f"`mean` must be one number, or {variables}: one for each variable.")
    return np.broadcast_to(means, variables)
