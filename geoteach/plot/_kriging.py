"""Pictures of kriging: its weights, its neighborhood and its validation."""

from __future__ import annotations

from typing import Literal

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .._geometry.lags import length
from .._inputs.alignment import column_names, doubt_columns, doubt_rows
from .._inputs.arguments import finite, flag, vectors
from .._types import Array
from ..kriging._neighborhood import Neighborhood
from ..kriging._validation import Validation
from ._axes import map_axes
from ._maps import paired

OUTLIER = 2.5  # a standardized error beyond this is marked


def weights(
    coords: ArrayLike,
    weights: ArrayLike,
    target: ArrayLike | None = None,
    *,
    labels: bool = True,
    ax: Axes | None = None,
) -> Axes:
    """Draw kriging weights as discs: blue if positive, orange if negative (chapter 17).

    The area of each disc is in proportion to its weight.

    Parameters
    ----------
    coords
        Where the data are, (n, 2).
    weights
        The weight of each, (n,).
    target
        The place that is estimated, (x, y). It is drawn as a star.
    labels
        Whether to write out the weights that round to 0.01 or more.
    ax
        The matplotlib axes to draw on. By default, the current ones.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import geoteach as gt
    >>> ax = gt.plot.weights([[0, 0], [3, 0]], [0.67, 0.33], target=[1, 0])
    >>> [text.get_text() for text in ax.texts]
    ['0.67', '0.33']
    """
    doubt_rows(coords=coords, weights=weights)
    doubt_columns(coords=column_names(coords), target=column_names(target))
    xy = vectors("coords", coords, 2)
    w = finite("weights", weights)
    xy, w = paired("coords", xy, "weights", w)
    labels = flag("labels", labels)
    ax = map_axes(ax)
    colors = np.where(w < 0, "C1", "C0")
    ax.scatter(xy[:, 0], xy[:, 1], s=900 * np.abs(w), c=colors, alpha=0.6, lw=0)
    ax.plot(*xy.T, ".", color="k", markersize=3)
    if labels:
        for (x, y), weight in zip(xy.tolist(), w, strict=True):
            if abs(weight) >= 0.005:
                _write_weight(ax, x, y, weight)
    if target is not None:
        _star(ax, vectors("target", target, 2))
    return ax


def _write_weight(ax: Axes, x: float, y: float, weight: float) -> None:
    """Write a weight just above its disc."""
    text = f"{weight:.2f}".replace("-", "−")
    radius = 15 * np.sqrt(min(abs(weight), 1))  # in points
    ax.annotate(
        text, (x, y), xytext=(0, radius + 3), textcoords="offset points", ha="center", size=8.5
    )


def _star(ax: Axes, target: Array) -> None:
    ax.plot(*target.T, "*", color="k", mec="w", mew=0.5, markersize=12)


def neighborhood(
    search: Neighborhood, coords: ArrayLike, target: ArrayLike, *, ax: Axes | None = None
) -> Axes:
    """Draw the data that a search takes, with its sectors and its ellipse (chapter 19).

    Parameters
    ----------
    search
        The `Neighborhood`. If it has no radius, the ellipse goes through the last datum taken.
    coords
        Where the data are, (n, 2).
    target
        The place that is estimated, (x, y). It is drawn as a star.
    ax
        The matplotlib axes to draw on. By default, the current ones.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import geoteach as gt
    >>> xy = [[0, 0], [1, 0], [0, 1], [2, 2]]
    >>> ax = gt.plot.neighborhood(gt.Neighborhood(1, sectors=4), xy, [0.4, 0.4])
    """
    if not isinstance(search, Neighborhood):
        raise ValueError("`search` must be a gt.Neighborhood.")
    xy = vectors("coords", coords, 2)
    center = vectors("target", target, 2).reshape(2)
    taken = xy[search.select(coords, target)]
    matrix = search._matrix(2)  # which turns the ellipse into a circle
    radius = search.radius
    if radius == np.inf:
        radius = length((taken - center) @ matrix.T).max(initial=0)
    # The ellipse has a point at each whole degree of azimuth.
    azimuth = np.radians(np.arange(361))
    circle = np.column_stack([np.sin(azimuth), np.cos(azimuth)])
    ellipse = center + circle * radius / length(circle @ matrix.T)[:, None]

    ax = map_axes(ax)
    ax.plot(*xy.T, ".", color="0.7")
    ax.plot(*ellipse.T, color="C0", lw=1.2)
    if search.sectors > 1:
        for degrees in range(0, 360, 360 // search.sectors):
            spoke = np.array([center, ellipse[degrees]])
            ax.plot(*spoke.T, color="C0", lw=0.7)
    ax.plot(*taken.T, "o", color="C1")
    _star(ax, center)
    return ax


def validation(
    result: Validation,
    kind: Literal["scatter", "histogram", "errors", "map"] = "scatter",
    *,
    ax: Axes | None = None,
) -> Axes:
    """Draw one diagnostic of a cross-validation (chapter 19).

    Data whose standardized error is beyond ±2.5 are drawn as orange diamonds.

    Parameters
    ----------
    result
        The `Validation` that `cross_validate` returned.
    kind
        "scatter" sets the data against their estimates, and "errors" the standardized errors.
        "histogram" sets those errors beside the Gaussian density, and "map" shows where the
        large ones are.
    ax
        The matplotlib axes to draw on. By default, the current ones.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import geoteach as gt
    >>> result = gt.cross_validate(gt.Linear(1), [0, 1, 3, 4], [5, 8, 11, 9])
    >>> ax = gt.plot.validation(result, "errors")
    """
    if not isinstance(result, Validation):
        raise ValueError("`result` must come from gt.cross_validate.")
    if kind not in ("scatter", "histogram", "errors", "map"):
        raise ValueError(
            f"`kind` must be 'scatter', 'histogram', 'errors' or 'map', not {kind!r}."
        )
    ax = ax or plt.gca()
    errors = result.standardized
    if kind == "histogram":
        _error_histogram(ax, errors)
    elif kind == "map":
        x, y = vectors("coords", result._coords, 2).T
        _dots(map_axes(ax), x, y, errors)
    elif kind == "errors":
        ax.axhline(-OUTLIER, color="k", lw=0.8, ls=":")
        ax.axhline(0, color="k", lw=0.8, ls="-")
        ax.axhline(OUTLIER, color="k", lw=0.8, ls=":")
        ax.set(xlabel="estimate", ylabel="standardized error")
        _dots(ax, result.estimate, errors, errors)
    else:
        ends = [result.observed.min(), result.observed.max()]
        ax.plot(ends, ends, "k", lw=0.8)  # where a datum equals its estimate
        ax.set(xlabel="estimate", ylabel="datum", aspect="equal")
        _dots(ax, result.estimate, result.observed, errors)
    return ax


def _error_histogram(ax: Axes, errors: Array) -> None:
    """The standardized errors, from −4 to 4 at least, and the standard Gaussian density."""
    edge = np.ceil(np.nanmax(np.abs(errors), initial=4))
    ax.hist(errors[~np.isnan(errors)], bins=24, range=(-edge, edge), density=True, alpha=0.6)
    u = np.linspace(-edge, edge, 400)
    ax.plot(u, np.exp(-(u**2) / 2) / np.sqrt(2 * np.pi), "k", lw=1)
    ax.set(xlabel="standardized error", ylabel="density")


def _dots(ax: Axes, x: Array, y: Array, errors: Array) -> None:
    """A dot for each datum, or a diamond if its standardized error is large."""
    large = np.abs(errors) > OUTLIER
    ax.plot(x[~large], y[~large], ".", color="C0", alpha=0.6)
    ax.plot(x[large], y[large], "D", color="C1", markersize=4)
