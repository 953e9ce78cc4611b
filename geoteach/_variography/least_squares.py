"""Fit a model to experimental variograms, by weighted or generalized least squares."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from .._inputs.arguments import warn
from .._models.model import Model, checked_model
from .._numerics.limits import require_memory, require_time
from .._numerics.progress import ticker
from .._types import Array
from .doubts import doubt_fit
from .experimental import Variogram
from .generalized import class_covariance, require_suitable
from .misfit import Dots, Misfit, dots_of
from .parameters import FreeParameters

_ITERATED = ("cressie", "generalized")  # these weights depend on the model
_WEIGHTS = ("pairs/lag2", "pairs", "equal", *_ITERATED)
_MOST_ROUNDS = 30
_OTHER_RANGES = (0.15, 0.5, 1.2)  # to start from, as shares of the longest lag
_DIRECTIONS_FOR_ANGLES = {1: 3, 2: 3, 3: 6}  # the fewest that settle them, in each dimension


def fit(
    ev: Variogram | Sequence[Variogram],
    model: Model,
    *,
    weights: str = "pairs/lag2",
    fixed: str | Iterable[str] = (),
) -> Model:
    """The model of the same form as `model` that comes closest to the experimental variogram.

    Class k has the lag hₖ, the estimate γ*ₖ and a weight wₖ. The fit minimizes::

        misfit = Σ wₖ [γ*ₖ − γ(hₖ)]²

    This is equation 15.2 of chapter 15. The sills enter γ linearly, so they are solved for, and
    only the ranges, angles and exponents are searched for. The arithmetic is in
    `geoteach/_variography/misfit.py`.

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
        The wₖ: "pairs/lag2", "pairs" or "equal". "cressie" is pairs / γ², with the model's γ.
        "generalized" uses the full covariance between the classes that the model implies for
        Gaussian data, of which it takes up to 2,000, and fewer with over 25 classes. The last
        two are iterated.
    fixed
        What to keep as it is in `model`: "nugget", "sill", "range", "azimuth", "dip", "tilt",
        "nu" or "exponent". "sill" leaves the nugget free. "range[1]" is that of structure 1
        alone.

    Returns
    -------
    Model
        A new model, with its structures in the same order.

    Examples
    --------
    >>> import numpy as np
    >>> import geoteach as gt
    >>> jura = gt.datasets.jura()
    >>> ev = gt.variogram(jura[["Xloc", "Yloc"]], jura["Co"])
    >>> nugget, spherical = fit(ev, gt.Nugget(1) + gt.Spherical(10, range=1)).structures
    >>> round(spherical.range, 1)
    1.1

    At that range, the two sills are the solution of equation 15.4, XᵀW X c = XᵀW γ*:

    >>> t = np.minimum(ev.lag / spherical.range, 1)
    >>> X = np.column_stack([np.ones(len(t)), 1.5 * t - 0.5 * t**3])
    >>> W = np.diag(ev.pairs / ev.lag**2)
    >>> c = np.linalg.solve(X.T @ W @ X, X.T @ W @ ev.gamma)
    >>> np.allclose(c, [nugget.sill, spherical.sill])
    True
    """
    evs = checked_variograms(ev, model)
    _check_weights_and_estimators(weights, evs)
    dots = dots_of(evs)
    free = _free_parameters(model, fixed, dots, _count_directions(evs))
    if not dots.gamma.any():
        warn("The variogram is zero everywhere: the data are constant, and so is the fit.")
        return free.zero_model()
    if weights == "generalized":
        require_suitable(evs)
    _require_feasible(model, free, len(dots.lag), iterated=weights in _ITERATED)

    with ticker("trial models") as tick:
        # Find the ranges, angles and exponents θ, and the sills, that minimize the misfit.
        misfit = Misfit(free, dots, np.sqrt(_plain_weights(weights, dots)), tick)
        theta, sills = misfit.minimize(free.starts(_OTHER_RANGES))
        fitted = free.model(theta, sills)

        # Weights that depend on the model come from the last fit, until it stops changing.
        settled = weights not in _ITERATED
        for _ in range(_MOST_ROUNDS):
            if settled:
                break
            last = fitted
            if weights == "cressie":
                root_weights = _cressie_root_weights(last, dots)
            else:
                root_weights = _generalized_root_weights(last, evs)
            theta, sills = Misfit(free, dots, root_weights, tick).minimize([theta])
            fitted = free.model(theta, sills)
            settled = _agree(fitted, last, dots)

    if not settled:
        warn(f"The {weights!r} weights did not settle. Compare this fit with the default one.")
    doubt_fit(fitted, free, theta)
    return fitted


def _plain_weights(weights: str, dots: Dots) -> Array:
    """The wₖ that need no model. The iterated ones start from the default."""
    if weights == "equal":
        return np.ones(len(dots.pairs))
    if weights == "pairs":
        return dots.pairs.astype(float)
    return dots.pairs / dots.lag**2


def _cressie_root_weights(model: Model, dots: Dots) -> Array:
    """√wₖ, for wₖ = Nₖ / γ(hₖ)² (equation 15.3)."""
    gamma = np.maximum(model._gamma(dots.vectors), 1e-9 * dots.gamma.max())  # never zero
    return np.asarray(np.sqrt(dots.pairs) / gamma)


def _generalized_root_weights(model: Model, evs: list[Variogram]) -> Array:
    """The R for which RᵀR is the inverse of Σ, the covariance between the classes."""
    eigenvalues, eigenvectors = np.linalg.eigh(class_covariance(evs, model))
    eigenvalues = np.maximum(eigenvalues, 1e-12 * eigenvalues.max())  # Σ may be singular
    return np.asarray((eigenvectors / np.sqrt(eigenvalues)).T)


def _agree(new: Model, old: Model, dots: Dots) -> bool:
    """Whether two models have the same γ at every dot, to four digits."""
    return np.allclose(new._gamma(dots.vectors), old._gamma(dots.vectors), rtol=1e-4, atol=0)


def _count_directions(evs: list[Variogram]) -> int:
    """How many different lines the variograms lie along."""
    # The opposite directions u and −u are one line, and have the same u uᵀ.
    lines = [np.outer(ev._axis, ev._axis).round(6) for ev in evs]
    return len({tuple(line.ravel()) for line in lines})


def _free_parameters(
    model: Model, fixed: str | Iterable[str], dots: Dots, directions: int
) -> FreeParameters:
    """What the fit is to move, if the dots are enough to settle it."""
    dim = dots.vectors.shape[1]
    free = FreeParameters(
        model,
        fixed,
        shortest=dots.lag.min(),
        longest=dots.lag.max(),
        free_angles=directions >= _DIRECTIONS_FOR_ANGLES[dim],
    )
    lengths_per_structure = Counter(p.owners[0] for p in free.nonlinear if p.name == "range")
    if max(lengths_per_structure.values(), default=0) > directions:
        raise ValueError(
            f"`model` has more lengths to fit than the {directions} direction(s) of `ev` can "
            "tell. Give `variogram` a list of azimuths, or hold 'range' fixed."
        )
    if len(free) > len(dots.lag):
        raise ValueError(
            f"`model` has {len(free)} free parameters, and `ev` only {len(dots.lag)} classes. "
            "Use more bins, a simpler model, or `fixed`."
        )
    return free


def checked_variograms(
    ev: Variogram | Sequence[Variogram], model: Model | None
) -> list[Variogram]:
    """A list of variograms, with each of which the model can be compared."""
    given = list(ev) if isinstance(ev, list | tuple) else [ev]
    evs = [e for e in given if isinstance(e, Variogram)]
    if not given or len(evs) < len(given):
        raise ValueError("`ev` must be the result of gt.variogram, or a list of such results.")
    dimensions = {e._coords.shape[1] for e in evs}
    if len(dimensions) > 1:
        raise ValueError("The variograms in `ev` come from spaces of different dimensions.")
    if model is not None:
        checked_model(model)._require(dimensions.pop())
        if model._axes > 1 and any(e.azimuth is None for e in evs):
            raise ValueError(
                "`model` depends on direction, and `ev` mixes all directions. Give "
                "`variogram` a list of azimuths."
            )
    return evs


def _check_weights_and_estimators(weights: str, evs: list[Variogram]) -> None:
    if not isinstance(weights, str) or weights not in _WEIGHTS:
        raise ValueError(f"`weights` must be one of {_WEIGHTS}, not {weights!r:.60}.")
    for ev in evs:
        if ev.estimator in ("madogram", "cross"):
            raise ValueError(
                f"`ev` is a {ev.estimator} estimate, which is no variogram to fit."
            )


def _require_feasible(model: Model, free: FreeParameters, classes: int, iterated: bool) -> None:
    """Each trial model is evaluated at every class."""
    trials = 10 if iterated else 4  # at least one for each search
    if free.nonlinear:
        # A search takes some 30 steps. Each tries θ, and both sides of each of its entries.
        trials *= 30 * (1 + 2 * len(free.nonlinear))
    what = f"Fitting {len(free)} parameters to {classes:,} classes"
    cure = "Use fewer `bins`, and check their unit against the coordinates'."
    require_memory(50 * classes * (len(free) + 2), what, cure)
    require_time(trials * classes * 2 * model._seconds_per_lag, what, cure)
