"""Histograms, and the three views of an experimental variogram."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle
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
from ._axes import color_bar, map_axes, name_of

MOST_BINS = 1_000_000
_MANY_BINS = 10_000
_MARKERS = "os^Dv"  # circle, square, triangle, diamond, and a triangle that points down


def histogram(
    values: ArrayLike,
    weights: ArrayLike | None = None,
    *,
    bins: Any = 20,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draw the share of the values, or of their weights, in each bin (chapter 13).

    Parameters
    ----------
    values
        The data, (n,).
    weights
        Their declustering weights, (n,). By default they are equal.
    bins
        The number of bins, their edges, or the name of one of NumPy's rules, such as "fd".
    ax
        The matplotlib axes to draw on. By default, the current ones.
    **style
        Options for matplotlib's `stairs`, such as `color`, `fill` or `label`.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import geoteach as gt
    >>> gt.plot.histogram(gt.datasets.jura()["Co"], bins=12).get_xlabel()
    'Co'
    """
    z, w = weighted(values, weights)
    edges = np.histogram_bin_edges(z, _checked_bins(bins, z))
    shares, edges = np.histogram(z, edges, weights=w)
    if len(shares) > _MANY_BINS:
        # Matplotlib is slow over each step, so a run of equal ones is drawn as one.
        starts = np.flatnonzero(np.diff(shares, prepend=-1))
        shares = shares[starts]
        edges = np.append(edges[starts], edges[-1])
    ax = ax or plt.gca()
    style = {"fill": True, "alpha": 0.6, **style}
    ax.stairs(shares, edges, **style)
    ax.set(xlabel=name_of(values), ylabel="share")
    return ax


def _checked_bins(bins: Any, z: Array) -> Any:
    """A number of bins, a rule or edges, unless they would fill the memory."""
    if isinstance(bins, Integral):
        return count("bins", bins, MOST_BINS)
    if isinstance(bins, str):
        if bins == "fd":
            _refuse_too_many(z)
        return bins
    edges = finite("bins", bins)
    require_memory(50 * edges.size, f"{edges.size:,} `bins`", "Check the unit of their step.")
    return edges


def _refuse_too_many(z: Array) -> None:
    """Freedman and Diaconis's width ignores an outlier, which may then be billions away."""
    lower, upper = np.percentile(z, [25, 75])
    width = 2 * (upper - lower) / len(z) ** (1 / 3)
    if width > 0 and np.ptp(z) / width > MOST_BINS:
        raise ValueError(
            f"With values from {z.min():.3g} to {z.max():.3g}, bins='fd' makes over "
            f"{MOST_BINS:,} bins. Look for the code of a missing value, or give a number."
        )


def variogram(
    ev: Variogram | Sequence[Variogram], model: Model | None = None, *, ax: Axes | None = None
) -> Axes:
    """Draw experimental variograms as dots, and a model as lines (chapters 14 and 15).

    Parameters
    ----------
    ev
        A `Variogram`, or a list of them. A dot is larger if it rests on more pairs.
    model
        A variogram model, which is drawn in the direction of each.
    ax
        The matplotlib axes to draw on. By default, the current ones.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import geoteach as gt
    >>> ev = gt.variogram(range(8), [5, 3, 6, 4, 2, 1, 1, 2], bins=[0, 1, 2, 3])
    >>> ax = gt.plot.variogram(ev, gt.Linear(1))
    """
    evs = checked_variograms(ev, model)
    ax = ax or plt.gca()
    most_pairs = max(e.pairs.max() for e in evs)
    longest_lag = max(e.lag.max() for e in evs)
    same_estimator = len({e.estimator for e in evs}) == 1
    # From just after the origin, so that a nugget effect shows as a jump.
    h = np.linspace(1e-9, 1.05, 200) * longest_lag
    for e, marker in zip(evs, cycle(_MARKERS)):
        # With a model the dots are not joined, but an unseen line still takes the next color.
        (line,) = ax.plot(e.lag, e.gamma, ":" if model is None else " ", lw=1)
        color = line.get_color()
        sizes = 8 + 32 * e.pairs / most_pairs
        label = e._direction if same_estimator else e.estimator
        ax.scatter(e.lag, e.gamma, s=sizes, color=color, marker=marker, label=label)
        if model is not None:
            ax.plot(h, model._gamma(np.outer(h, e._axis)), color=color)
    ax.update_datalim([(0, 0)])
    ax.autoscale_view()
    ax.set(xlabel="distance", ylabel="γ", xlim=(0, h[-1]))
    if min(e.gamma.min() for e in evs) >= 0:
        ax.set_ylim(bottom=0, auto=None)
    if len(evs) > 1:
        ax.legend(loc="lower right")
    return ax


def cloud(pairs: VariogramCloud, *, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw a variogram cloud: one dot for each pair of data (chapter 14).

    Parameters
    ----------
    pairs
        The `VariogramCloud` that `variogram_cloud` returned.
    ax
        The matplotlib axes to draw on. By default, the current ones.
    **style
        Options for matplotlib's `plot`, such as `color`, `markersize` or `alpha`.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import geoteach as gt
    >>> xy = [[0, 0], [1, 0], [0, 1], [2, 2]]
    >>> ax = gt.plot.cloud(gt.variogram_cloud(xy, [5, 3, 6, 4], max_lag=3))
    """
    if not isinstance(pairs, VariogramCloud):
        raise ValueError("`pairs` must be the result of gt.variogram_cloud.")
    ax = ax or plt.gca()
    style = {"markersize": 2, "alpha": 0.3, "rasterized": True, **style}
    ax.plot(pairs.lag, pairs.gamma, ".", **style)
    ax.set(xlabel="distance", ylabel="half the squared difference")
    return ax


def variogram_map(
    lags: VariogramMap, *, least: int = 1, ax: Axes | None = None, **style: Any
) -> Axes:
    """Draw a variogram map: γ for each lag vector (chapter 14).

    Parameters
    ----------
    lags
        The `VariogramMap` that `gt.variogram_map` returned, for data in the plane.
    least
        A cell with fewer pairs than this is left blank.
    ax
        The matplotlib axes to draw on. By default, the current ones.
    **style
        Options for matplotlib's `pcolormesh`, such as `cmap`, `vmin` or `vmax`.

    Returns
    -------
    Axes
        The axes that were drawn on.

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
    ax = map_axes(ax)
    gamma = np.where(lags.pairs >= least, lags.gamma, np.nan)
    mesh = ax.pcolormesh(*lags.grid.axes, gamma.T, **style)
    color_bar(ax, mesh, "γ")
    ax.set(xlabel="lag to the east", ylabel="lag to the north")
    return ax
