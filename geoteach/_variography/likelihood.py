"""Fit a model to the data themselves, by maximum or restricted likelihood."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._inputs.arguments import flag, warn
from .._inputs.samples import merged, samples
from .._models.model import Model, checked_model
from .._models.tables import covariance_of_increments, gamma_table
from .._numerics.factor import factor
from .._numerics.limits import require_memory, require_time
from .._numerics.progress import ticker
from .._types import Array
from .parameters import Parameters

MOST_DATA = 3000


def log_likelihood(
    model: Model, coords: ArrayLike, values: ArrayLike, *, restricted: bool = True
) -> float:
    """The logarithm of the Gaussian density of the data, whose mean is constant and unknown.

    If `restricted`, it is the density of the differences from one datum, which needs no mean
    and no sill. If not, the mean takes its most likely value. The two are not comparable.

    Examples
    --------
    >>> from geoteach import Linear
    >>> round(log_likelihood(Linear(0.5), [0, 1], [3, 3]), 4)
    -0.9189
    """
    restricted = flag("restricted", restricted)
    sites, z = _prepare(model, coords, values, restricted)
    return _density(gamma_table(model, sites), model.sill, z, restricted, doubt=True)


def fit_likelihood(
    coords: ArrayLike,
    values: ArrayLike,
    model: Model,
    *,
    restricted: bool = True,
    fixed: str | Iterable[str] = (),
) -> Model:
    """The model of the same form as `model` that makes the data most likely.

    It maximizes `log_likelihood`, for up to 3,000 data, and `fixed` is as in `fit`. The search
    is local, and a spherical model's likelihood has many peaks: start from a fitted variogram.

    Examples
    --------
    >>> from geoteach import Linear
    >>> round(fit_likelihood([0, 1, 2], [0, 2, 0], Linear(1)).slope, 4)
    2.0
    """
    restricted = flag("restricted", restricted)
    sites, z = _prepare(model, coords, values, restricted)
    distances = scipy.spatial.distance.pdist(sites)
    free = Parameters(model, fixed, (distances.min(), distances.max()), True)
    if len(free) >= len(z):
        raise ValueError(
            f"`model` has {len(free)} free parameters, too many for {len(z)} data."
        )
    if np.ptp(z) == 0:
        warn("All the `values` are the same: the data are constant, and so is the fit.")
        return free.model(free.starts()[0], np.zeros(len(free.heights)))
    # A finite range makes the likelihood bumpy, so it gets more than one try.
    tries = 3 if any(s._reach == 1 for s in model.structures) else 1
    _require_time(model, len(free), tries, len(z))
    n = len(free.heights)
    unit = float(z.std())

    def heights(x: Array) -> Array:
        # The search moves each structure's share of the data's variance, which has no unit.
        parts = free.structures(x[n:], np.ones(n))
        sizes = [
            parts[i]._gamma(free.longest * np.eye(sites.shape[1])).max() for i in free.heights
        ]
        return np.asarray((x[:n] * unit) ** 2 / sizes)

    with ticker("likelihoods") as tick:

        def cost(x: Array) -> float:
            tick()
            trial = free.model(x[n:], heights(x))
            gamma = gamma_table(trial, sites) / unit**2
            return -_density(gamma, trial.sill / unit**2, z / unit, restricted) / len(z)

        starts = []
        for shapes in free.starts(*np.geomspace(0.03, 0.5, 12)):
            shares = free.given_heights() / heights(np.r_[np.ones(n), shapes])
            shares = np.maximum(shares / (shares.sum() or 1), 0.02)
            starts.append(np.r_[np.sqrt(shares), shapes])
        starts.sort(key=cost)
        best = starts[0]
        if len(free):
            bounds = [(1e-4, 1e3)] * n + free.bounds.T.tolist()
            options = {"ftol": 1e-11, "gtol": 1e-6, "eps": 1e-6}
            found = [
                scipy.optimize.minimize(cost, x, bounds=bounds, options=options)
                for x in starts[:tries]
            ]
            best = min(found, key=lambda result: result.fun).x
    fitted = free.finish(best[n:], heights(best))
    _density(gamma_table(fitted, sites), fitted.sill, z, restricted, doubt=True)
    return fitted


def _require_time(model: Model, parameters: int, tries: int, n: int) -> None:
    """Each step of a search takes a likelihood, and one more for each parameter."""
    steps = 10 + 4 * parameters
    likelihoods = 13 + tries * steps * (parameters + 1)
    each = n**2 * (model._seconds_per_lag / 2 + 1e-8) + n**3 * 1e-11
    require_time(
        likelihoods * each,
        f"Fitting {parameters} parameters to {n:,} data by likelihood",
        "Hold some of them `fixed`, take a sample of the data, or use gt.variogram and gt.fit.",
    )


def _prepare(
    model: Model, coords: ArrayLike, values: ArrayLike, restricted: bool
) -> tuple[Array, Array]:
    """The distinct places of the data, and the centered values."""
    checked_model(model)._require_points("and so no likelihood.")
    if not restricted:
        model._finite_sill()
    data = merged(samples(coords, values=values))
    model._require(data.coords.shape[1])
    if not 2 <= len(data.coords) <= MOST_DATA:
        raise ValueError(
            f"The likelihood takes 2 to {MOST_DATA:,} distinct locations, not "
            f"{len(data.coords):,}. For more, use gt.variogram and gt.fit."
        )
    z = data.columns["values"]
    require_memory(
        40 * len(z) ** 2, f"The likelihood of {len(z):,} data", "Use gt.variogram and gt.fit."
    )
    return data.coords, z - z.mean()


def _density(
    gamma: Array, sill: float, z: Array, restricted: bool, doubt: bool = False
) -> float:
    """The log-likelihood. With `doubt`, it warns if the number cannot be trusted."""
    if restricted:
        covariance = covariance_of_increments(gamma[1:, :1], gamma[:1, 1:], gamma[1:, 1:])
        z = z[1:] - z[0]
    else:
        covariance = sill - gamma
    first = covariance[0, 0]
    lower = factor(covariance)
    white, ones = scipy.linalg.solve_triangular(lower, np.c_[z, np.ones(len(z))], lower=True).T
    if not restricted:
        white = white - ones * (ones @ white) / (ones @ ones)
    if doubt:
        _doubt_singular(lower, white, added=lower[0, 0] ** 2 - first)
    return -float(
        np.log(lower.diagonal()).sum() + white @ white / 2 + len(z) * np.log(2 * np.pi) / 2
    )


def _doubt_singular(lower: Array, white: Array, added: float) -> None:
    """Warn if the trace of nugget that `factor` has `added` shows in the likelihood.

    A nugget δ changes it by δ (|C⁻¹z|² − trace C⁻¹) / 2. The pivots stand in for the trace.
    """
    solved = scipy.linalg.solve_triangular(lower, white, lower=True, trans="T")
    change = added * (solved @ solved + np.sum(lower.diagonal() ** -2)) / 2
    if change > 0.01 + 1e-4 * (white @ white):
        warn(
            "`model` is so smooth, for data this close together, that their covariance matrix "
            "is nearly singular and the likelihood is not accurate. Add a small Nugget."
        )
