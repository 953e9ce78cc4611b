"""Maps of shapes, rasters, fields, holes and samples."""

from __future__ import annotations

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import is_math_text, normalize_kwargs
from matplotlib.mathtext import MathTextParser
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._geometry.polygon import Polygon, rings
from .._geometry.raster import Raster
from .._geometry.shapes import Disc, Rectangle, Shape
from .._inputs.alignment import doubt_rows, require_same_shape
from .._inputs.arguments import flags, vectors, warn
from .._inputs.rounding import precision, rounding
from .._inputs.samples import samples as checked_samples
from .._inputs.samples import with_gaps
from .._types import Array


def shape(body: Shape, *, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw a disc, a rectangle or a polygon. `style` goes to matplotlib's patch.

    Examples
    --------
    >>> import geoteach as gt
    >>> ax = gt.plot.shape(gt.Disc(2).at([1, 1]), color="C1")
    """
    path = Path.make_compound_path(*(Path(ring, closed=True) for ring in _outlines(body)))
    ax = _map(ax)
    color, style = style.pop("color", "C0"), normalize_kwargs(style, PathPatch)
    ax.add_patch(
        PathPatch(path, **{"facecolor": color, "edgecolor": color, "alpha": 0.35, **style})
    )
    ax.autoscale_view()
    return ax


def raster(f: Raster, *, ax: Axes | None = None, label: str = "", **style: Any) -> Axes:
    """Draw a raster of the plane, with its zeros left blank.

    A `label` adds a color bar. `style` goes to `imshow`: give maps that are to be compared
    the same `vmin` and `vmax`.

    Examples
    --------
    >>> import geoteach as gt
    >>> ax = gt.plot.raster(gt.datasets.copper_lens(1), label="copper")
    """
    if not isinstance(f, Raster) or f.grid.dim != 2:
        raise ValueError(f"`f` must be a Raster of the plane, not {f!r:.60}.")
    ax = _map(ax)
    (left, bottom), (right, top) = f.bounds
    values = np.ma.masked_equal(f.values.T, 0)
    style = {"interpolation": "nearest", **style}
    image = ax.imshow(values, origin="lower", extent=(left, right, bottom, top), **style)
    if label:
        _color_bar(ax, image, label)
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

    `targets` is a `Grid`, or some of the nodes of a regular one, as points. A `label` adds a
    color bar. `style` goes to `pcolormesh`: give maps that are to be compared the same `vmin`
    and `vmax`.

    Examples
    --------
    >>> import geoteach as gt
    >>> grid = gt.Grid(range(30), range(20))
    >>> (z,) = gt.simulate(gt.Spherical(1, range=10), grid, seed=1)
    >>> ax = gt.plot.field(grid, z, label="score", vmin=-3, vmax=3)
    """
    points = vectors("targets", targets.points if isinstance(targets, Grid) else targets, 2)
    z = with_gaps("values", values)
    doubt_rows(targets=targets, values=values)
    grid_shape = targets.shape if isinstance(targets, Grid) else None
    if points.ndim != 2 or z.shape not in (points.shape[:1], grid_shape):
        raise ValueError(f"`values` has the shape {z.shape}, for {len(points)} targets.")
    if isinstance(targets, Grid):
        axes, table = list(targets.axes), z.reshape(targets.shape)
    else:
        noise = rounding(points, precision(targets))
        axes, index = map(list, zip(*map(_nodes, points.T, noise), strict=True))
        table = np.full([len(axis) for axis in axes], np.nan)
        table[*index] = z
        if np.count_nonzero(~np.isnan(table)) < np.count_nonzero(~np.isnan(z)):
            warn("Some of the `targets` are the same node, and only the last value is drawn.")
    ax = _map(ax)
    mesh = ax.pcolormesh(*axes, table.T, **{"shading": "nearest", "rasterized": True, **style})
    if label:
        _color_bar(ax, mesh, label)
    return ax


def holes(points: ArrayLike, hits: ArrayLike, *, ax: Axes | None = None) -> Axes:
    """Draw drill holes: a black dot for each hit, and a gray cross for each miss.

    Examples
    --------
    >>> import geoteach as gt
    >>> ax = gt.plot.holes([[0, 0], [1, 0], [0, 1]], [True, False, True])
    """
    doubt_rows(points=points, hits=hits)
    xy, hit = _paired("points", vectors("points", points, 2), "hits", flags("hits", hits))
    ax = _map(ax)
    size = float(np.clip(60 / np.sqrt(max(len(xy), 1)), 2, 6.5))
    ax.plot(*xy[~hit].T, "x", color="0.55", markersize=0.8 * size, label="miss")
    ax.plot(
        *xy[hit].T, "o", color="k", mec="w", mew=0.6 * (size > 4), markersize=size, label="hit"
    )
    return ax


def samples(
    coords: ArrayLike,
    values: ArrayLike,
    *,
    ax: Axes | None = None,
    label: str | None = None,
    **style: Any,
) -> Axes:
    """Draw data in the plane, colored by value. `style` goes to `scatter`.

    The color bar is labeled with the column's name, or with `label`. An empty one leaves it
    out.

    Examples
    --------
    >>> import geoteach as gt
    >>> meuse = gt.datasets.meuse()
    >>> ax = gt.plot.samples(meuse[["x", "y"]], meuse["zinc"])
    """
    data = checked_samples(coords, least=1, values=values)
    x, y = vectors("coords", data.coords, 2).T
    ax = _map(ax)
    size = float(np.clip(6000 / len(x), 2, 30))
    dots = ax.scatter(x, y, **{"c": data.columns["values"], "s": size, **style})
    if label != "":
        _color_bar(ax, dots, label or _name_of(values))
    return ax


def _paired(points_name: str, points: Array, name: str, values: Any) -> tuple[Array, Any]:
    """Points of the plane, then one value for each: both checked, and then flattened."""
    if 2 * values.size != points.size:
        raise ValueError(f"`{name}` has {values.size} values for {points.size // 2} points.")
    require_same_shape(**{points_name: points[..., 0], name: values})
    return points.reshape(-1, 2), values.ravel()


def _name_of(values: Any) -> str:
    """A column's name as a label. Matplotlib would read its dollar signs as mathematics."""
    name = getattr(values, "name", None)
    return _literal("value" if name is None or name == "" else str(name))


def _literal(text: str) -> str:
    return text.replace("$", r"\$") if plt.rcParams["text.parse_math"] else text


def _color_bar(ax: Axes, colored: Any, label: str) -> None:
    """A bar as tall as the map, with an arrow where some values pass its scale."""
    values, (low, high) = np.ma.masked_invalid(colored.get_array()), colored.get_clim()
    below, above = bool(values.min() < low), bool(values.max() > high)
    extend = ("neither", "min", "max", "both")[below + 2 * above]
    try:
        if is_math_text(label):
            MathTextParser("path").parse(label)
    except ValueError:  # it is no formula, so its dollars are money
        label = _literal(label)
    bar = ax.inset_axes((1.03, 0, 0.04, 1))
    ax.figure.colorbar(colored, cax=bar, label=label, extend=extend)


def _map(ax: Axes | None) -> Axes:
    ax = ax or plt.gca()
    ax.set(aspect="equal", xlabel=ax.get_xlabel() or "x", ylabel=ax.get_ylabel() or "y")
    ax.locator_params(nbins=5)
    return ax


def _nodes(x: Array, noise: float) -> tuple[Array, Any]:
    """The evenly spaced axis on which these coordinates lie, and the place of each."""
    gaps = np.diff(np.sort(x))
    index = (x - x.min()) / gaps[gaps > max(noise, 1e-7 * np.ptp(x))].min(
        initial=np.ptp(x) or 1
    )
    if index.max() > 5000 or np.abs(index - index.round()).max() > 0.2:
        raise ValueError(
            "`targets` do not lie on a regular grid. Draw them with gt.plot.samples."
        )
    return np.linspace(x.min(), x.max(), round(index.max()) + 1), index.round().astype(int)


def _outlines(body: Shape) -> list[Array]:
    if isinstance(body, Polygon):
        return rings(body._polygon)
    if isinstance(body, Rectangle):
        return [body.bounds[[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]], [0, 1]]]
    if isinstance(body, Disc):
        angle = np.linspace(0, 2 * np.pi, 181)
        circle = np.column_stack([np.cos(angle), np.sin(angle)])
        return [body.bounds.mean(axis=0) + body.diameter / 2 * circle]
    raise ValueError(f"`body` must be a Disc, a Rectangle or a Polygon, not {body!r:.60}.")
