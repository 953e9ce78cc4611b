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
from ..kriging._neighborhood import Neighborhood
from ..kriging._validation import Validation
from ._maps import _map, _paired

OUTLIER = 2.5


def weights(
    coords: ArrayLike,
    weights: ArrayLike,
    target: ArrayLike | None = None,
    *,
    labels: bool = True,
    ax: Axes | None = None,
) -> Axes:
    """Draw weights as discs in proportion: blue if positive, orange if negative.

    With `labels`, those that round to 0.01 or more are written out. The target is a star.

    Examples
    --------
    >>> import geoteach as gt
    >>> ax = gt.plot.weights([[0, 0], [3, 0]], [0.67, 0.33], target=[1, 0])
    >>> [text.get_text() for text in ax.texts]
    ['0.67', '0.33']
    """
    doubt_rows(coords=coords, weights=weights)
    doubt_columns(coords=column_names(coords), target=column_names(target))
    xy, w = _paired(
        "coords", vectors("coords", coords, 2), "weights", finite("weights", weights)
    )
    labels = flag("labels", labels)
    ax = _map(ax)
    colors = np.where(w < 0, "C1", "C0")
    ax.scatter(xy[:, 0], xy[:, 1], s=900 * np.abs(w), c=colors, alpha=0.6, lw=0)
    ax.plot(*xy.T, ".", color="k", markersize=3)
    for (x, y), value in zip(xy.tolist(), w, strict=True):
        if labels and abs(value) >= 0.005:
            text, lift = f"{value:.2f}".replace("-", "−"), 3 + 15 * np.sqrt(min(abs(value), 1))
            ax.annotate(
                text, (x, y), (0, lift), textcoords="offset points", ha="center", size=8.5
            )
    if target is not None:
        ax.plot(
            *vectors("target", target, 2).T, "*", color="k", mec="w", mew=0.5, markersize=12
        )
    return ax


def neighborhood(
    search: Neighborhood, coords: ArrayLike, target: ArrayLike, *, ax: Axes | None = None
) -> Axes:
    """Draw the data that a search takes, with its sectors and its ellipse.

    With no radius, the ellipse is the one through the last datum taken.

    Examples
    --------
    >>> import geoteach as gt
    >>> xy = [[0, 0], [1, 0], [0, 1], [2, 2]]
    >>> ax = gt.plot.neighborhood(gt.Neighborhood(1, sectors=4), xy, [0.4, 0.4])
    """
    if not isinstance(search, Neighborhood):
        raise ValueError("`search` must be a gt.Neighborhood.")
    xy, center = vectors("coords", coords, 2), vectors("target", target, 2).reshape(2)
    taken = xy[search.select(coords, target)]
    matrix = search._matrix(2)
    radius = search.radius
    if radius == np.inf:
        radius = length((taken - center) @ matrix.T).max(initial=0)
    ax = _map(ax)
    ax.plot(*xy.T, ".", color="0.7")
    angle = np.radians(np.arange(361))
    circle = np.column_stack([np.sin(angle), np.cos(angle)])
    outline = center + circle * radius / length(circle @ matrix.T)[:, None]
    ax.plot(*outline.T, color="C0", lw=1.2)
    for end in outline[: 360 * (search.sectors > 1) : 360 // search.sectors]:
        ax.plot(*np.transpose([center, end]), color="C0", lw=0.7)
    ax.plot(*taken.T, "o", color="C1")
    ax.plot(*center, "*", color="k", mec="w", mew=0.5, markersize=12)
    return ax


def validation(
    result: Validation,
    kind: Literal["scatter", "histogram", "errors", "map"] = "scatter",
    *,
    ax: Axes | None = None,
) -> Axes:
    """Draw one diagnostic of a cross-validation. Standardized errors beyond ±2.5 are orange.

    "scatter" sets the data against their estimates, and "errors" the standardized errors.
    "histogram" sets those errors beside the Gaussian density, and "map" shows where they are.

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
    ax, errors = ax or plt.gca(), result.standardized
    large = np.abs(errors) > OUTLIER
    if kind == "histogram":
        edge = np.ceil(np.nanmax(np.abs(errors), initial=4))
        ax.hist(errors[~np.isnan(errors)], 24, range=(-edge, edge), density=True, alpha=0.6)
        u = np.linspace(-edge, edge, 400)
        ax.plot(u, np.exp(-(u**2) / 2) / np.sqrt(2 * np.pi), "k", lw=1)
        ax.set(xlabel="standardized error", ylabel="density")
        return ax
    if kind == "map":
        x, y = vectors("coords", result._coords, 2).T
        _map(ax)
    elif kind == "errors":
        x, y = result.estimate, errors
        for level in (-OUTLIER, 0, OUTLIER):
            ax.axhline(level, color="k", lw=0.8, ls=":" if level else "-")
        ax.set(xlabel="estimate", ylabel="standardized error")
    else:
        x, y = result.estimate, result.observed
        ax.plot(*2 * [[y.min(), y.max()]], "k", lw=0.8)
        ax.set(xlabel="estimate", ylabel="datum", aspect="equal")
    ax.plot(x[~large], y[~large], ".", color="C0", alpha=0.6)
    ax.plot(x[large], y[large], "D", color="C1", markersize=4)
    return ax
