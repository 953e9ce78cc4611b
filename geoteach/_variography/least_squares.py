"""Fit a model to experimental variograms, by weighted or generalized least squares."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

import numpy as np
import scipy

from .._inputs.arguments import warn
from .._models.model import Model, checked_model
from .._numerics.limits import require_memory, require_time
from .._numerics.progress import ticker
from .._types import Array
from .experimental import Variogram
from .generalized import class_covariance as _covariance
from .generalized import require_suitable
from .parameters import Parameters

_ROUNDS = 30
_TETHERS = (3e-2, 1e-3, 1e-5)
_WEIGHTS = ("pairs/lag2", "pairs", "equal", "cressie", "generalized")


def fit(
    ev: Variogram | Sequence[Variogram],
    model: Model,
    *,
    weights: str = "pairs/lag2",
    fixed: str | Iterable[str] = (),
) -> Model:
    """The model of the same form as `model` that comes closest to the experimental variogram.

    The search is local, from a few starts. With several structures, a very different model may
    fit as well or better.

    Parameters
    ----------
    ev
        One variogram, or a list along several directions. Anisotropy needs a direction for each
        length. The angles move only with three directions or more (in space, six), and
        structures that start with the same angle keep sharing it. An infinite range stays so.
    model
        The form, and the first guess. A `Custom` structure keeps its height.
    weights
        On each squared misfit: "pairs/lag2", "pairs" or "equal". "cressie" is pairs / γ², with
        the model's γ. "generalized" uses the full covariance between the classes that the model
        implies for Gaussian data, of which it takes up to 2,000, and fewer with over 25
        classes. The last two are iterated.
    fixed
        What to keep as it is in `model`: "nugget", "sill", "range", "azimuth", "dip", "tilt",
        "nu" or "exponent". "sill" leaves the nugget free. "range[1]" is that of structure 1
        alone.

    Examples
    --------
    >>> import geoteach as gt
    >>> jura = gt.datasets.jura()
    >>> ev = gt.variogram(jura[["Xloc", "Yloc"]], jura["Co"])
    >>> fitted = fit(ev, gt.Nugget(1) + gt.Spherical(10, range=1))
    >>> round(fitted.structures[1].range, 1)
    1.1
    """
    evs = checked_variograms(ev, model)
    if not isinstance(weights, str) or weights not in _WEIGHTS:
        raise ValueError(f"`weights` must be one of {_WEIGHTS}, not {weights!r:.60}.")
    if refused := {e.estimator for e in evs} & {"madogram", "cross"}:
        raise ValueError(f"`ev` is a {refused.pop()} estimate, which is no variogram to fit.")
    lag, gamma, pairs = (
        np.concatenate([getattr(e, x) for e in evs]) for x in ("lag", "gamma", "pairs")
    )
    lags = np.concatenate([e._lags() for e in evs])
    directions = len(
        {tuple(np.outer(*2 * [e._lags()[0] / e.lag[0]]).round(6).ravel() + 0) for e in evs}
    )
    free = Parameters(
        model, fixed, (lag.min(), lag.max()), directions >= (3, 3, 6)[lags.shape[1] - 1]
    )
    if (
        max(np.bincount([p.owners[0] for p in free.shapes if p.name == "range"] or [0]))
        > directions
    ):
        raise ValueError(
            f"`model` has more lengths to fit than the {directions} direction(s) of `ev` can "
            "tell. Give `variogram` a list of azimuths, or hold 'range' fixed."
        )
    if len(free) > len(lag):
        raise ValueError(
            f"`model` has {len(free)} free parameters, and `ev` only {len(lag)} classes. "
            "Use more bins, a simpler model, or `fixed`."
        )
    if not gamma.any():
        warn("The variogram is zero everywhere: the data are constant, and so is the fit.")
        return free.model(free.starts()[0], np.zeros(len(free.heights)))

    if weights == "generalized":
        require_suitable(evs)
    iterated = weights in ("cressie", "generalized")
    _require_feasible(model, free, len(lag), iterated)

    def whitener(current: Model) -> Array:
        if weights == "cressie":
            expected = np.maximum(current._gamma(lags), 1e-9 * gamma.max())
            return np.asarray(np.sqrt(pairs) / expected)
        sizes, axes = np.linalg.eigh(_covariance(evs, current))
        return np.asarray((axes / np.sqrt(np.maximum(sizes, 1e-12 * sizes.max()))).T)

    first = np.sqrt({"pairs": pairs, "equal": pairs**0}.get(weights, pairs / lag**2))
    with ticker("trial models") as tick:
        shapes, heights = _solve(free, lags, gamma, first, free.starts(0.15, 0.5, 1.2), tick)
        settled = not iterated
        for _ in range(_ROUNDS):
            if settled:
                break
            current = free.model(shapes, heights)
            shapes, heights = _solve(free, lags, gamma, whitener(current), [shapes], tick)
            after = free.model(shapes, heights)._gamma(lags)
            settled = np.allclose(after, current._gamma(lags), rtol=1e-4, atol=0)
    if not settled:
        warn(f"The {weights!r} weights did not settle. Compare this fit with the default one.")
    return free.finish(shapes, heights)


def _require_feasible(model: Model, free: Parameters, classes: int, iterated: bool) -> None:
    """Each trial model is evaluated at every class."""
    searches = 10 if iterated else 4
    trials = searches * 30 * (2 * len(free.shapes) + 1) if free.shapes else searches
    what = f"Fitting {len(free)} parameters to {classes:,} classes"
    cure = "Use fewer `bins`, and check their unit against the coordinates'."
    require_memory(50 * classes * (len(free) + 2), what, cure)
    require_time(trials * classes * 2 * model._seconds_per_lag, what, cure)


def checked_variograms(
    ev: Variogram | Sequence[Variogram], model: Model | None
) -> list[Variogram]:
    """A list of variograms, with each of which the model can be compared."""
    evs = list(ev) if isinstance(ev, list | tuple) else [ev]
    found = [e for e in evs if isinstance(e, Variogram)]
    if not evs or len(found) < len(evs):
        raise ValueError("`ev` must be the result of gt.variogram, or a list of such results.")
    if len({e._coords.shape[1] for e in found}) > 1:
        raise ValueError("The variograms in `ev` come from spaces of different dimensions.")
    if model is not None:
        checked_model(model)._require(found[0]._coords.shape[1])
        if model._axes > 1 and not all(e._cone for e in found):
            raise ValueError(
                "`model` depends on direction, and `ev` mixes all directions. Give "
                "`variogram` a list of azimuths."
            )
    return found


def _solve(
    free: Parameters,
    lags: Array,
    gamma: Array,
    whitener: Array,
    starts: list[Array],
    tick: Callable[[], object],
) -> tuple[Array, Array]:
    """Search over the shapes alone: for each, the best heights are a linear problem.

    Two structures may look alike at every lag, or a range may fall where no lag sees it. Then
    rounding errors would steer the search, and a change of units could change its end. So a
    tether pulls the heights toward zero and the shapes toward where they were, and is slackened
    by stages until it only breaks ties.

    `whitener` multiplies the misfits. It is a matrix, or the diagonal of one.
    """

    def whiten(columns: Array) -> Array:
        return whitener @ columns if whitener.ndim == 2 else (whitener * columns.T).T

    whitener = whitener / np.linalg.norm(whiten(gamma))
    white_gamma = whiten(gamma)
    n = len(free.heights)

    def best_heights(shapes: Array, tether: float) -> tuple[Array, Array]:
        tick()
        parts = free.structures(shapes, np.ones(n))
        columns = whiten(np.transpose([s._gamma(lags) for s in parts]))
        target = white_gamma - np.delete(columns, free.heights, axis=1).sum(axis=1)
        if not n:
            return np.empty(0), target
        norms = np.linalg.norm(columns[:, free.heights], axis=0) + 1e-300
        matrix = np.vstack([columns[:, free.heights] / norms, tether * np.eye(n)])
        target = np.concatenate([target, np.zeros(n)])
        shares = scipy.optimize.nnls(matrix, target, maxiter=1000)[0]
        return shares / norms, target - matrix @ shares

    def misfit(shapes: Array, anchor: Array, tether: float) -> Array:
        return np.concatenate([best_heights(shapes, tether)[1], tether * (shapes - anchor)])

    best, least = starts[0], np.inf
    for shapes in starts if free.shapes else []:
        for tether in _TETHERS:
            found = scipy.optimize.least_squares(
                misfit,
                shapes,
                jac="3-point",
                bounds=free.bounds,
                args=(shapes, tether),
                xtol=1e-12,
                ftol=1e-12,
                gtol=1e-12,
                max_nfev=200,
            )
            shapes = found.x
        if found.cost < least * (1 - 1e-6):  # on a tie, the user's own start wins
            best, least = shapes, found.cost
    return best, best_heights(best, _TETHERS[-1])[0]
