"""Maps of shapes, rasters, fields, holes and samples."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._geometry.locations import Locations
from .._geometry.polygon import Polygon, rings
from .._geometry.raster import Raster
from .._geometry.shapes import Disc, Rectangle, Shape, checked_shape
from .._inputs.alignment import doubt_rows, require_same_shape
from .._inputs.arguments import flags, vectors, warn
from .._inputs.rounding import rounding
from .._inputs.samples import samples as checked_samples
from .._inputs.samples import with_gaps
from .._types import Array, Index
from ._axes import color_bar, map_axes, name_of

# Points are the nodes of a regular grid only within these limits.
_MOST_STEPS = 5000  # along an axis
_MOST_OFF_NODE = 0.2  # of a step


def shape(body: Shape, *, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw a disc, a rectangle or a polygon.

    Parameters
    ----------
    body
        The `Disc`, `Rectangle` or `Polygon`.
    ax
        The matplotlib axes to draw on. By default, the current ones.
    **style
        Options for matplotlib's `PathPatch`, such as `color`, `alpha` or `linewidth`.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import geoteach as gt
    >>> ax = gt.plot.shape(gt.Disc(2).at([1, 1]), color="C1")
    """
    outlines = [Path(ring, closed=True) for ring in _outlines(body)]
    path = Path.make_compound_path(*outlines)
    ax = map_axes(ax)
    color = style.pop("color", "C0")
    defaults = {"facecolor": color, "edgecolor": color, "alpha": 0.35}
    style = defaults | normalize_kwargs(style, PathPatch)  # so that `fc` replaces `facecolor`
    ax.add_patch(PathPatch(path, **style))
    ax.autoscale_view()
    return ax


def raster(f: Raster, *, ax: Axes | None = None, label: str = "", **style: Any) -> Axes:
    """Draw a raster of the plane, with its zeros left blank.

    Parameters
    ----------
    f
        The `Raster`.
    ax
        The matplotlib axes to draw on. By default, the current ones.
    label
        The text of a color bar. Without it, there is no bar.
    **style
        Options for matplotlib's `imshow`, such as `cmap`. Give maps that are to be compared
        the same `vmin` and `vmax`.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import geoteach as gt
    >>> ax = gt.plot.raster(gt.datasets.copper_lens(1), label="copper")
    """
    if not isinstance(f, Raster) or f.grid.dim != 2:
        raise ValueError(f"`f` must be a Raster of the plane, not {f!r:.60}.")
    ax = map_axes(ax)
    (left, bottom), (right, top) = f.bounds
    values = np.ma.masked_equal(f.values.T, 0)
    style = {"interpolation": "nearest", **style}
    image = ax.imshow(values, origin="lower", extent=(left, right, bottom, top), **style)
    if label:
        color_bar(ax, image, label)
    return ax


def field(
    targets: Grid | ArrayLike,
    values: ArrayLike,
    *,
    ax: Axes | None = None,
    label: str = "",
    **style: Any,
) -> Axes:
    """Draw values on a grid of the plane, such as a kriged map, with NaN left blank.

    Parameters
    ----------
    targets
        A `Grid`, or some of the nodes of a regular one, as points (m, 2).
    values
        One for each target: (m,), or in the shape of the `Grid`.
    ax
        The matplotlib axes to draw on. By default, the current ones.
    label
        The text of a color bar. Without it, there is no bar.
    **style
        Options for matplotlib's `pcolormesh`, such as `cmap`. Give maps that are to be
        compared the same `vmin` and `vmax`.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import geoteach as gt
    >>> grid = gt.Grid(range(30), range(20))
    >>> (z,) = gt.simulate(gt.Spherical(1, range=10), grid, seed=1)
    >>> ax = gt.plot.field(grid, z, label="score", vmin=-3, vmax=3)
    """
    places = Locations(targets)
    points = vectors("targets", places.points, 2)
    z = with_gaps("values", values)
    doubt_rows(targets=targets, values=values)
    if z.shape not in ((places.count,), places.shape):
        raise ValueError(f"`values` has the shape {z.shape}, for {places.count} targets.")
    if places.grid is None:
        axes, table = _on_lattice(points, z, places.precision)
    else:
        axes = places.grid.axes
        table = z.reshape(places.shape)
    ax = map_axes(ax)
    style = {"shading": "nearest", "rasterized": True, **style}
    mesh = ax.pcolormesh(*axes, table.T, **style)
    if label:
        color_bar(ax, mesh, label)
    return ax


def holes(points: ArrayLike, hits: ArrayLike, *, ax: Axes | None = None) -> Axes:
    """Draw drill holes: a black dot for each hit, and a gray cross for each miss.

    Parameters
    ----------
    points
        Where the holes are, (n, 2).
    hits
        For each hole, True if it met the body.
    ax
        The matplotlib axes to draw on. By default, the current ones.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import geoteach as gt
    >>> ax = gt.plot.holes([[0, 0], [1, 0], [0, 1]], [True, False, True])
    """
    doubt_rows(points=points, hits=hits)
    xy = vectors("points", points, 2)
    hit = flags("hits", hits)
    xy, hit = paired("points", xy, "hits", hit)
    ax = map_axes(ax)
    # The more holes, the smaller their marks. A white rim would swamp a small dot.
    size = float(np.clip(60 / np.sqrt(max(len(xy), 1)), 2, 6.5))
    rim = 0.6 if size > 4 else 0.0
    ax.plot(*xy[~hit].T, "x", color="0.55", markersize=0.8 * size, label="miss")
    ax.plot(*xy[hit].T, "o", color="k", mec="w", mew=rim, markersize=size, label="hit")
    return ax


def samples(
    coords: ArrayLike,
    values: ArrayLike,
    *,
    ax: Axes | None = None,
    label: str | None = None,
    **style: Any,
) -> Axes:
    """Draw data in the plane, colored by value (chapter 13).

    Parameters
    ----------
    coords
        Where the data are, (n, 2).
    values
        Their values, (n,).
    ax
        The matplotlib axes to draw on. By default, the current ones.
    label
        The text of the color bar. By default, the name of the column of `values`. An empty
        text leaves the bar out.
    **style
        Options for matplotlib's `scatter`, such as `s` for the size, `cmap`, `vmin` or `vmax`.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import geoteach as gt
    >>> meuse = gt.datasets.meuse()
    >>> ax = gt.plot.samples(meuse[["x", "y"]], meuse["zinc"])
    """
    data = checked_samples(coords, least=1, values=values)
    x, y = vectors("coords", data.coords, 2).T
    ax = map_axes(ax)
    size = float(np.clip(6000 / len(x), 2, 30))  # the more data, the smaller their dots
    style = {"c": data.columns["values"], "s": size, **style}
    dots = ax.scatter(x, y, **style)
    if label != "":
        color_bar(ax, dots, label or name_of(values))
    return ax


def paired(points_name: str, points: Array, name: str, values: Any) -> tuple[Array, Any]:
    """Points of the plane, then one value for each: both checked, and then flattened."""
    count = points.size // 2
    if values.size != count:
        raise ValueError(f"`{name}` has {values.size} values for {count} points.")
    require_same_shape(**{points_name: points[..., 0], name: values})
    return points.reshape(-1, 2), values.ravel()


def _on_lattice(points: Array, z: Array, precision: float) -> tuple[tuple[Array, ...], Array]:
    """The axes of the regular grid that holds the points, and z on it, with NaN elsewhere."""
    x_noise, y_noise = rounding(points, precision)
    x, i = _even_axis(points[:, 0], x_noise)
    y, j = _even_axis(points[:, 1], y_noise)
    table = np.full((len(x), len(y)), np.nan)
    table[i, j] = z
    if np.count_nonzero(~np.isnan(table)) < np.count_nonzero(~np.isnan(z)):
        warn("Some of the `targets` are the same node, and only the last value is drawn.")
    return (x, y), table


def _even_axis(x: Array, noise: float) -> tuple[Array, Index]:
    """The evenly spaced axis on which these coordinates lie, and the place of each."""
    extent = np.ptp(x)
    if extent == 0:
        return x[:1], np.zeros(len(x), dtype=int)
    # The step is the smallest gap that is more than rounding.
    gaps = np.diff(np.sort(x))
    step = gaps[gaps > max(noise, 1e-7 * extent)].min(initial=extent)
    steps = (x - x.min()) / step
    index = steps.round()
    if steps.max() > _MOST_STEPS or np.abs(steps - index).max() > _MOST_OFF_NODE:
        raise ValueError(
            "`targets` do not lie on a regular grid. Draw them with gt.plot.samples."
        )
    return np.linspace(x.min(), x.max(), int(index.max()) + 1), index.astype(int)


def _outlines(body: Shape) -> list[Array]:
    """The closed outline of a shape, then those of its holes."""
    if not isinstance(body, Disc | Rectangle | Polygon):
        raise ValueError(f"`body` must be a Disc, a Rectangle or a Polygon, not {body!r:.60}.")
    if isinstance(body, Polygon):
        checked_shape("body", body)
        return rings(body._polygon)
    # These two are drawn from their `bounds`, so a subclass that has its own is obeyed.
    if type(body).bounds in (Disc.bounds, Rectangle.bounds):
        checked_shape("body", body)
    if isinstance(body, Rectangle):
        left, right = body.bounds[:, 0]
        bottom, top = body.bounds[:, 1]
        corners = [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
        return [np.array(corners)]
    center = body.bounds.mean(axis=0)
    angle = np.linspace(0, 2 * np.pi, 181)
    circle = np.column_stack([np.cos(angle), np.sin(angle)])
    return [center + body.diameter / 2 * circle]
