"""Fit a model to the data themselves, by maximum or restricted likelihood."""

from __future__ import annotations

from collections.abc import Callable, Iterable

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
from .doubts import doubt_fit
from .parameters import FreeParameters

MOST_DATA = 3000
_OTHER_RANGES = np.geomspace(0.03, 0.5, 12)  # to start from, as shares of the longest lag
_LEAST_SHARE = 0.02  # of the variance, that a structure starts with
_ROOT_SHARE_BOUNDS = (1e-4, 1e3)


def log_likelihood(
    model: Model, coords: ArrayLike, values: ArrayLike, *, restricted: bool = True
) -> float:
    """The logarithm of the Gaussian density of the data, whose mean is constant and unknown.

    For n values z, with the mean m and the covariance matrix C, it is equation 15.6::

        −½ [n ln 2π + ln det C + (z − m)ᵀ C⁻¹ (z − m)]

    Parameters
    ----------
    model
        The variogram, which gives C.
    coords
        The places of the data, of shape (n, d), or (n,) on a line. Up to 3,000.
    values
        One for each place. Those at the same place are averaged.
    restricted
        If true, it is the density of the differences from one datum, which needs no mean and
        no sill. If not, the mean takes its most likely value. The two are not comparable.

    Examples
    --------
    >>> from geoteach import Linear
    >>> round(log_likelihood(Linear(0.5), [0, 1], [3, 3]), 4)
    -0.9189
    """
    restricted = flag("restricted", restricted)
    x, z = _checked_data(model, coords, values, restricted)
    return _log_density(gamma_table(model, x), model.sill, z, restricted, doubt=True)


def fit_likelihood(
    coords: ArrayLike,
    values: ArrayLike,
    model: Model,
    *,
    restricted: bool = True,
    fixed: str | Iterable[str] = (),
) -> Model:
    """The model of the same form as `model` that makes the data most likely (chapter 15).

    It maximizes `log_likelihood`. The search is local, and a spherical model's likelihood has
    many peaks: start from a fitted variogram.

    Parameters
    ----------
    coords, values, restricted
        As for `log_likelihood`: up to 3,000 data, and which of the two likelihoods to use.
    model
        The form, and the first guess.
    fixed
        What to keep as it is in `model`, as for `fit`.

    Returns
    -------
    Model
        A new model, with its structures in the same order.

    Examples
    --------
    >>> from geoteach import Linear
    >>> round(fit_likelihood([0, 1, 2], [0, 2, 0], Linear(1)).slope, 4)
    2.0
    """
    restricted = flag("restricted", restricted)
    x, z = _checked_data(model, coords, values, restricted)
    distances = scipy.spatial.distance.pdist(x)
    free = FreeParameters(
        model, fixed, shortest=distances.min(), longest=distances.max(), free_angles=True
    )
    if len(free) >= len(z):
        raise ValueError(
            f"`model` has {len(free)} free parameters, too many for {len(z)} data."
        )
    if np.ptp(z) == 0:
        warn("All the `values` are the same: the data are constant, and so is the fit.")
        return free.zero_model()

    # A structure that reaches its sill right at its range makes the likelihood bumpy.
    bumpy = any(s._reach == 1 for s in model.structures)
    tries = 3 if bumpy else 1
    _require_time(model, len(free), tries, len(z))
    with ticker("likelihoods") as tick:
        theta, sills = _Likelihood(free, x, z, restricted, tick).maximize(tries)

    fitted = free.model(theta, sills)
    doubt_fit(fitted, free, theta)
    # Only for its warning, which no trial model was allowed to give.
    _log_density(gamma_table(fitted, x), fitted.sill, z, restricted, doubt=True)
    return fitted


def _log_density(
    gamma: Array, sill: float, z: Array, restricted: bool, doubt: bool = False
) -> float:
    """Equation 15.6, from γ between the data. With `doubt`, it warns if it is not accurate."""
    if restricted:
        # The differences from the first datum have a mean of zero, whatever m is.
        z = z[1:] - z[0]
        C = covariance_of_increments(gamma[1:, :1], gamma[:1, 1:], gamma[1:, 1:])
    else:
        C = sill - gamma
    n = len(z)
    first_variance = C[0, 0]  # kept, because `factor` overwrites C

    # With C = L Lᵀ, the entries of L⁻¹z are white noise, and their squares add up to zᵀC⁻¹z.
    L = factor(C)
    z_and_ones = np.column_stack([z, np.ones(n)])
    white, white_ones = scipy.linalg.solve_triangular(L, z_and_ones, lower=True).T
    if not restricted:
        # Take away the most likely mean, 1ᵀC⁻¹z / 1ᵀC⁻¹1 (equation 15.7).
        white = white - white_ones * (white_ones @ white) / (white_ones @ white_ones)
    if doubt:
        _doubt_singular(L, white, added_nugget=L[0, 0] ** 2 - first_variance)
    log_det = 2 * np.log(L.diagonal()).sum()
    return -float(log_det + white @ white + n * np.log(2 * np.pi)) / 2


def _doubt_singular(L: Array, white: Array, added_nugget: float) -> None:
    """Warn if the trace of nugget that `factor` has added shows in the likelihood.

    A nugget δ changes it by δ (|C⁻¹z|² − trace C⁻¹) / 2, and so by no more than the sum of the
    two terms. The pivots stand in for the trace.
    """
    solved = scipy.linalg.solve_triangular(L, white, lower=True, trans="T")  # C⁻¹z
    trace = np.sum(L.diagonal() ** -2)
    change = added_nugget * (solved @ solved + trace) / 2
    harmless = 0.01 + 1e-4 * (white @ white)
    if change > harmless:
        warn(
            "`model` is so smooth, for data this close together, that their covariance matrix "
            "is nearly singular and the likelihood is not accurate. Add a small Nugget."
        )


class _Likelihood:
    """The likelihood of the data, as a function of numbers that have no unit.

    A `point` of the search holds, for each free height, the square root of that structure's
    share of the data's variance. Then comes θ: the lengths, angles and exponents.
    """

    def __init__(
        self,
        free: FreeParameters,
        x: Array,
        z: Array,
        restricted: bool,
        tick: Callable[[], object],
    ) -> None:
        self._free = free
        self._x = x
        self._std = float(z.std())
        self._standardized = z / self._std
        self._restricted = restricted
        self._tick = tick

    def maximize(self, tries: int) -> tuple[Array, Array]:
        """The most likely θ and heights, found from the likeliest few of many starts."""
        free = self._free
        starts = [self._start(theta) for theta in free.starts(_OTHER_RANGES)]
        starts.sort(key=self._cost)
        if len(free) == 0:
            return self._parameters(starts[0])
        bounds = [_ROOT_SHARE_BOUNDS for _ in free.linear]
        bounds += [parameter.bounds for parameter in free.nonlinear]
        options = {"ftol": 1e-11, "gtol": 1e-6, "eps": 1e-6}
        results = [
            scipy.optimize.minimize(self._cost, start, bounds=bounds, options=options)
            for start in starts[:tries]
        ]
        best = min(results, key=lambda result: result.fun)
        return self._parameters(best.x)

    def _cost(self, point: Array) -> float:
        """Minus the log-likelihood of the standardized data, per datum."""
        self._tick()
        theta, heights = self._parameters(point)
        trial = self._free.model(theta, heights)
        gamma = gamma_table(trial, self._x) / self._std**2
        sill = trial.sill / self._std**2
        return -_log_density(gamma, sill, self._standardized, self._restricted) / len(gamma)

    def _start(self, theta: Array) -> Array:
        """The point with this θ, and with heights in the proportions of the first guess."""
        given = self._free.given_heights()
        shares = given / self._heights(np.ones(len(given)), theta)
        if shares.any():
            shares = shares / shares.sum()
        root_shares = np.sqrt(np.maximum(shares, _LEAST_SHARE))
        return np.concatenate([root_shares, theta])

    def _parameters(self, point: Array) -> tuple[Array, Array]:
        """The θ and the heights that a point stands for."""
        n = len(self._free.linear)
        root_shares = point[:n]
        theta = point[n:]
        return theta, self._heights(root_shares, theta)

    def _heights(self, root_shares: Array, theta: Array) -> Array:
        """The heights at which each structure reaches its share at the longest lag."""
        free = self._free
        longest = free.longest * np.eye(self._x.shape[1])  # along each axis
        structures = free.unit_structures(theta)
        reached = [structures[i]._gamma(longest).max() for i in free.linear]
        return np.asarray((root_shares * self._std) ** 2 / reached)


def _checked_data(
    model: Model, coords: ArrayLike, values: ArrayLike, restricted: bool
) -> tuple[Array, Array]:
    """The distinct places of the data, and the centered values."""
    checked_model(model)._require_points("and so no likelihood.")
    if not restricted:
        model._finite_sill()
    data = merged(samples(coords, values=values))
    n, dim = data.coords.shape
    model._require(dim)
    if not 2 <= n <= MOST_DATA:
        raise ValueError(
            f"The likelihood takes 2 to {MOST_DATA:,} distinct locations, not {n:,}. For more, "
            "use gt.variogram and gt.fit."
        )
    require_memory(40 * n**2, f"The likelihood of {n:,} data", "Use gt.variogram and gt.fit.")
    z = data.columns["values"]
    return data.coords, z - z.mean()


def _require_time(model: Model, parameters: int, tries: int, n: int) -> None:
    """Each step of a search takes a likelihood, and one more for each parameter."""
    starts = 1 + len(_OTHER_RANGES)
    steps = 10 + 4 * parameters
    likelihoods = starts + tries * steps * (parameters + 1)
    seconds_to_fill = n**2 * (model._seconds_per_lag / 2 + 1e-8)
    seconds_to_factor = n**3 * 1e-11
    require_time(
        likelihoods * (seconds_to_fill + seconds_to_factor),
        f"Fitting {parameters} parameters to {n:,} data by likelihood",
        "Hold some of them `fixed`, take a sample of the data, or use gt.variogram and gt.fit.",
    )
