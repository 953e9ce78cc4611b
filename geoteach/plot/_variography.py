"""Histograms, and the three views of an experimental variogram."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Integral
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .._inputs.arguments import count, finite
from .._inputs.samples import weighted
from .._models.model import Model
from .._numerics.limits import require_memory
from .._types import Array
from .._variography.cloud import VariogramCloud
from .._variography.experimental import Variogram
from .._variography.lag_map import VariogramMap
from .._variography.least_squares import checked_variograms
from ._maps import _color_bar, _map, _name_of

MOST_BINS = 1_000_000
_MANY_BINS = 10_000


def histogram(
    values: ArrayLike,
    weights: ArrayLike | None = None,
    *,
    bins: Any = 20,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draw the share of the values, or of the weights, in each bin. `style` is for `stairs`.

    Examples
    --------
    >>> import geoteach as gt
    >>> gt.plot.histogram(gt.datasets.jura()["Co"], bins=12).get_xlabel()
    'Co'
    """
    z, w = weighted(values, weights)
    if isinstance(bins, str) and bins == "fd":
        _refuse_too_many(z)
    if isinstance(bins, Integral):
        bins = count("bins", bins, MOST_BINS)
    elif not isinstance(bins, str):
        bins = finite("bins", bins)
        require_memory(50 * bins.size, f"{bins.size:,} `bins`", "Check the unit of their step.")
    shares, edges = np.histogram(z, np.histogram_bin_edges(z, bins), weights=w)
    if len(shares) > _MANY_BINS:
        # Matplotlib is slow over each step, so a run of equal ones is drawn as one.
        starts = np.flatnonzero(np.diff(shares, prepend=-1))
        shares = shares[starts]
        edges = np.append(edges[starts], edges[-1])
    ax = ax or plt.gca()
    ax.stairs(shares, edges, **{"fill": True, "alpha": 0.6, **style})
    ax.set(xlabel=_name_of(values), ylabel="share")
    return ax


def _refuse_too_many(z: Array) -> None:
    """Freedman and Diaconis's width ignores an outlier, which may then be billions away."""
    lower, upper = np.percentile(z, [25, 75])
    width = 2 * (upper - lower) / len(z) ** (1 / 3)
    if width and np.ptp(z) / width > MOST_BINS:
        raise ValueError(
            f"With values from {z.min():.3g} to {z.max():.3g}, bins='fd' makes over "
            f"{MOST_BINS:,} bins. Look for the code of a missing value, or give a number."
        )


def variogram(
    ev: Variogram | Sequence[Variogram], model: Model | None = None, *, ax: Axes | None = None
) -> Axes:
    """Draw experimental variograms as dots, larger for more pairs, and a model as lines.

    Examples
    --------
    >>> import geoteach as gt
    >>> ev = gt.variogram(range(8), [5, 3, 6, 4, 2, 1, 1, 2], bins=[0, 1, 2, 3])
    >>> ax = gt.plot.variogram(ev, gt.Linear(1))
    """
    evs = checked_variograms(ev, model)
    ax = ax or plt.gca()
    most, longest = max(e.pairs.max() for e in evs), max(e.lag.max() for e in evs)
    h = np.linspace(1e-9, 1.05, 200) * longest
    for e, marker in zip(evs, "os^Dv" * len(evs), strict=False):
        label = e._direction if len({x.estimator for x in evs}) == 1 else e.estimator
        (line,) = ax.plot(e.lag, e.gamma, ":" if model is None else " ", lw=1)
        ax.scatter(
            e.lag,
            e.gamma,
            8 + 32 * e.pairs / most,
            color=line.get_color(),
            marker=marker,
            label=label,
        )
        if model is not None:
            ax.plot(
                h, model._gamma(np.outer(h, e._lags()[0] / e.lag[0])), color=line.get_color()
            )
    ax.update_datalim([(0, 0)])
    ax.autoscale_view()
    ax.set(xlabel="distance", ylabel="γ", xlim=(0, h[-1]))
    if min(e.gamma.min() for e in evs) >= 0:
        ax.set_ylim(bottom=0, auto=None)
    if len(evs) > 1:
        ax.legend(loc="lower right")
    return ax


def cloud(pairs: VariogramCloud, *, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw a variogram cloud: one dot for each pair. `style` goes to `plot`.

    Examples
    --------
    >>> import geoteach as gt
    >>> xy = [[0, 0], [1, 0], [0, 1], [2, 2]]
    >>> ax = gt.plot.cloud(gt.variogram_cloud(xy, [5, 3, 6, 4], max_lag=3))
    """
    if not isinstance(pairs, VariogramCloud):
        raise ValueError("`pairs` must be the result of gt.variogram_cloud.")
    ax = ax or plt.gca()
    ax.plot(
        pairs.lag,
        pairs.gamma,
        ".",
        **{"markersize": 2, "alpha": 0.3, "rasterized": True, **style},
    )
    ax.set(xlabel="distance", ylabel="half the squared difference")
    return ax


def variogram_map(
    lags: VariogramMap, *, least: int = 1, ax: Axes | None = None, **style: Any
) -> Axes:
    """Draw a variogram map, blank where a cell has fewer than `least` pairs.

    Examples
    --------
    >>> import geoteach as gt
    >>> coal = gt.datasets.coal_ash()
    >>> ax = gt.plot.variogram_map(gt.variogram_map(coal[["x", "y"]], coal["coalash"]))
    """
    if not isinstance(lags, VariogramMap) or lags.grid.dim != 2:
        raise ValueError(
            "`lags` must be the result of gt.variogram_map, for data in the plane."
        )
    ax = _map(ax)
    gamma = np.where(lags.pairs >= least, lags.gamma, np.nan)
    _color_bar(ax, ax.pcolormesh(*lags.grid.axes, gamma.T, **style), "γ")
    ax.set(xlabel="lag to the east", ylabel="lag to the north")
    return ax
