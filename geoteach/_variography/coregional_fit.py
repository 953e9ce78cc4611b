"""Fit the sills of a linear model of coregionalization."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations_with_replacement
from math import isqrt

import numpy as np

from .._inputs.arguments import warn
from .._models.coregionalization import Coregionalization
from .._models.model import Model, checked_model
from .._numerics.limits import require_memory, require_time
from .._types import Array
from .experimental import Variogram
from .least_squares import checked_variograms
from .misfit import Dots, dots_of
from .semidefinite import closest_semidefinite

_PENALTY = 1e-10  # shares the sill between structures that the lags cannot tell apart


def fit_coregionalization(
    evs: Mapping[tuple[int, int], Variogram | Sequence[Variogram]], structures: Model
) -> Coregionalization:
    """The valid sills that come closest to the direct and cross variograms (chapter 21).

    The model is γᵢⱼ(h) = Σᵤ Bᵤ[i, j] gᵤ(h), with a matrix of sills Bᵤ for each structure gᵤ.
    Each matrix is sought as A Aᵀ, which can have no negative eigenvalue. Misfits are weighted
    by pairs / lag², and measured in each variable's own unit. A cross variogram counts twice,
    as it stands twice in the matrix.

    Parameters
    ----------
    evs
        For each pair of variables (i, j) with i ≤ j, counted from 0: its variogram, or a list
        along several directions. The pairs may come from different sites.
    structures
        A nested model, whose structures have sills of 1. Their ranges are kept as they are.

    Returns
    -------
    Coregionalization
        The structures, with the fitted matrices as its `sills`.

    Examples
    --------
    >>> import geoteach as gt
    >>> jura = gt.datasets.jura()
    >>> xy = jura[["Xloc", "Yloc"]]
    >>> evs = {
    ...     (0, 0): gt.variogram(xy, jura["Co"]),
    ...     (1, 1): gt.variogram(xy, jura["Ni"]),
    ...     (0, 1): gt.variogram(xy, jura["Co"], cross=jura["Ni"]),
    ... }
    >>> fit_coregionalization(evs, gt.Nugget(1) + gt.Spherical(1, range=1.2)).sills.shape
    (2, 2, 2)
    """
    variables, dots = _checked_dots(evs, structures)
    # For each variogram, gᵤ(h): a row for each dot, and a column for each structure.
    columns = {
        pair: np.transpose([s._gamma(dots[pair].vectors) for s in structures.structures])
        for pair in dots
    }

    # The search works without units: each variable and each structure is scaled to about 1.
    units = np.sqrt([np.abs(dots[i, i].gamma).mean() for i in range(variables)])
    heights = np.abs(np.vstack(list(columns.values()))).max(axis=0)
    if not units.all() or not heights.all():
        raise ValueError(
            "A variable in `evs` is constant, or a structure is zero at all its lags."
        )
    _doubt_sills(structures)

    # Alone, a variogram's sills b would solve the normal equations H b = c (equation 15.4).
    H = []
    c = []
    for i, j in dots:
        times = 1 if i == j else 2  # that it stands in the matrix
        root_weights = _root_weights(dots[i, j], times)
        X = root_weights[:, None] * columns[i, j] / heights
        H.append(X.T @ X + times * _PENALTY * np.eye(len(heights)))
        c.append(X.T @ (root_weights * dots[i, j].gamma) / (units[i] * units[j]))

    # Together, they must also make matrices that have no negative eigenvalue.
    scaled_sills = closest_semidefinite(np.array(H), np.array(c), variables)
    sills = scaled_sills * np.outer(units, units) / heights[:, None, None]
    return Coregionalization(structures, sills)


def _root_weights(dots: Dots, total: float) -> Array:
    """√wₖ, for weights in proportion to pairs / lag² that add up to `total`."""
    weights = dots.pairs / dots.lag**2
    return np.asarray(np.sqrt(total * weights / weights.sum()))


def _checked_dots(
    evs: Mapping[tuple[int, int], Variogram | Sequence[Variogram]], structures: Model
) -> tuple[int, dict[tuple[int, int], Dots]]:
    """The number of variables, and the dots of each pair (i, j) with i ≤ j, row by row."""
    checked_model(structures)
    given = {}
    if isinstance(evs, Mapping):
        given = {tuple(sorted(key)): ev for key, ev in evs.items() if isinstance(key, tuple)}
    variables = isqrt(2 * len(given))  # q variables have q (q + 1) / 2 variograms
    pairs = list(combinations_with_replacement(range(variables), 2))
    if not given or set(given) != set(pairs):
        raise ValueError(
            "`evs` must be a dictionary with a variogram for every pair of variables. For two, "
            "its keys are (0, 0), (0, 1) and (1, 1)."
        )
    _require_feasible(len(pairs), len(structures.structures))
    dots = {}
    for i, j in pairs:
        directions = checked_variograms(given[i, j], structures)
        _check_estimators(directions, i, j)
        dots[i, j] = dots_of(directions)
    return variables, dots


def _check_estimators(evs: list[Variogram], i: int, j: int) -> None:
    if i == j:
        wanted = "variogram"
        suitable = all(ev.estimator != "madogram" for ev in evs)
    else:
        wanted = "cross variogram"
        suitable = all(ev.estimator == "cross" for ev in evs)
    if not suitable:
        raise ValueError(
            f"`evs[{i}, {j}]` must be a {wanted}, not a {evs[0].estimator} estimate."
        )


def _doubt_sills(structures: Model) -> None:
    for s in structures.structures:
        if np.isfinite(s.sill) and not np.isclose(s.sill, 1):
            warn(
                f"In `structures`, {s!r} has a sill other than 1. The fitted model is right, "
                "but its `sills` are multiples of that sill. Give each structure a sill of 1."
            )
            return


def _require_feasible(variograms: int, structures: int) -> None:
    """Each of some hundreds of steps solves a system with a row for each sill."""
    unknowns = structures * variograms
    what = f"Fitting {unknowns:,} sills"
    cure = "Use fewer variables or structures."
    require_memory(60 * unknowns**2, what, cure)
    require_time(3e-8 * unknowns**3, what, cure)
