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
from .experimental import Variogram
from .least_squares import checked_variograms
from .semidefinite import closest_semidefinite


def fit_coregionalization(
    evs: Mapping[tuple[int, int], Variogram | Sequence[Variogram]], structures: Model
) -> Coregionalization:
    """The valid sills that come closest to the direct and cross variograms.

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

    Examples
    --------
    >>> import geoteach as gt
    >>> jura = gt.datasets.jura()
    >>> xy, co, ni = jura[["Xloc", "Yloc"]], jura["Co"], jura["Ni"]
    >>> evs = {(0, 0): gt.variogram(xy, co), (1, 1): gt.variogram(xy, ni)}
    >>> evs[0, 1] = gt.variogram(xy, co, cross=ni)
    >>> fit_coregionalization(evs, gt.Nugget(1) + gt.Spherical(1, range=1.2)).sills.shape
    (2, 2, 2)
    """
    given = (
        {tuple(sorted(k)): e for k, e in evs.items() if isinstance(k, tuple)}
        if isinstance(evs, Mapping)
        else {}
    )
    q, parts = isqrt(2 * len(given)), checked_model(structures).structures
    pairs = list(combinations_with_replacement(range(q), 2))
    if not given or set(given) != set(pairs):
        raise ValueError(
            "`evs` must be a dictionary with a variogram for every pair of variables. For two, "
            "its keys are (0, 0), (0, 1) and (1, 1)."
        )
    _require_feasible(len(pairs), len(parts))
    tables = {}
    for i, j in pairs:
        found = checked_variograms(given[i, j], structures)
        if any(e.estimator != "cross" if i < j else e.estimator == "madogram" for e in found):
            raise ValueError(
                f"`evs[{i}, {j}]` must be a {'cross ' * (i < j)}variogram, not a "
                f"{found[0].estimator} estimate."
            )
        weights = np.concatenate([e.pairs / e.lag**2 for e in found])
        columns = np.array(
            [s._gamma(np.concatenate([e._lags() for e in found])) for s in parts]
        )
        gamma = np.concatenate([e.gamma for e in found])
        tables[i, j] = np.sqrt((1 + (i < j)) * weights / weights.sum()), columns.T, gamma
    units = np.sqrt([np.abs(tables[i, i][2]).mean() for i in range(q)])
    heights = np.max([np.abs(columns).max(axis=0) for _, columns, _ in tables.values()], axis=0)
    if not units.all() or not heights.all():
        raise ValueError(
            "A variable in `evs` is constant, or a structure is zero at all its lags."
        )
    _doubt_sills(structures)
    H = np.empty((len(pairs), len(parts), len(parts)))
    c = np.empty((len(pairs), len(parts)))
    for e, (i, j) in enumerate(pairs):
        w, columns, gamma = tables[i, j]
        design = w[:, None] * columns / heights
        # A trace of penalty shares the sill between structures that the lags cannot tell apart.
        penalty = 1e-10 if i == j else 2e-10
        H[e] = design.T @ design + penalty * np.eye(len(parts))
        c[e] = design.T @ (w * gamma) / (units[i] * units[j])
    sills = closest_semidefinite(H, c, q)
    return Coregionalization(
        structures, sills * np.outer(units, units) / heights[:, None, None]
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
