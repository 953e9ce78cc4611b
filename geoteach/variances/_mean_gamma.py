"""The mean of a variogram between two supports, and the variances that follow from it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeGuard

import numpy as np

from .._geometry.points import Points
from .._geometry.polygon import Polygon
from .._geometry.shapes import Ball, Disc
from .._models.model import Model, checked_model
from .._models.nugget import Nugget
from .._models.structure import Structure
from .._numerics.limits import require_time
from .._numerics.pace import paced
from .._types import Array
from . import _curved_pairs as curved
from ._brick_pairs import brick_means
from ._layers import polygon_and_ball_mean, polygon_and_bricks_means
from ._outlines import of_bricks, of_figure
from ._plane_pairs import MANY_EDGES, plane_means
from ._supports import Bricks, Figure, Support, coinciding, doubt_names, members, parts, space

_LEAST_SECONDS = 1e-8  # for one structure between two points
_FEWER = "Use fewer points or shapes: one shape can stand for many that fill it."


def mean_gamma(model: Model, v: Support, w: Support | None = None) -> float:
    """The mean of γ(x − y), as x runs over `v` and y over `w` (by default, `v` again).

    A support is `Points`, a shape, or a list of shapes, which count in proportion to their
    measure. One with fewer coordinates than the other, or than the model, lies along the first
    axes: a `Segment` along x, a `Rectangle` at z = 0. Their `along` and `at` place them
    elsewhere. Points that differ only by rounding are at the same place.

    The result is good to 1e-7 or better. With a polygon of over 20 vertices, or a polygon in
    space, it is good to about 1e-4 of the variogram's size.

    Examples
    --------
    >>> from geoteach import Linear, Rectangle, Segment
    >>> round(mean_gamma(Linear(1), Rectangle(1, 1)), 7)
    0.5214054
    >>> round(mean_gamma(Linear(1), Segment(1).at([0, 0.5]), Rectangle(1, 1)), 4)
    0.6518
    """
    first, second = members("v", v), members("w", v if w is None else w)
    dim = max(checked_model(model)._axes, space(first), space(second))
    model._require(dim)
    doubt_names(first, second)
    ours, theirs = parts(first, dim), parts(second, dim)
    pairs = len(ours) * len(theirs)
    what = f"The mean of `model` over {pairs:,} pairs of shapes"
    total = 0.0
    for part in paced(pairs, 1, "shapes", what, _FEWER):
        i, j = divmod(part.start, len(theirs))
        total += sum(_between(s, ours[i], theirs[j], dim) for s in model.structures)
    return float(total)


def extension_variance(model: Model, v: Support, w: Support) -> float:
    """The variance of the error made by taking the mean over `v` for the mean over `w`.

    When `v` is the samples, this is the estimation variance.

    Examples
    --------
    >>> from geoteach import Linear, Points, Segment
    >>> round(extension_variance(Linear(1), Points([0.0]), Segment(6)), 6)
    1.0
    """
    _check_each(model, v=v, w=w)
    between = mean_gamma(model, v, w)
    variance = 2 * between - mean_gamma(model, v) - mean_gamma(model, w)
    if variance < -1e-3 * abs(between) - 1e-12 * abs(model(1, azimuth=45)):
        raise ValueError(
            f"`model` gives the variance {variance:.3g}, below zero, so it is not a valid "
            "variogram in this dimension."
        )
    return max(variance, 0.0)


def dispersion_variance(model: Model, v: Support, w: Support) -> float:
    """The variance of the means over supports like `v`, as they fill the larger `w`.

    It is negative if `v` is the larger, as Krige's additivity needs.

    Examples
    --------
    >>> from geoteach import Linear, Segment
    >>> round(dispersion_variance(Linear(1), Segment(3), Segment(12)), 6)
    3.0
    """
    _check_each(model, v=v, w=w)
    return mean_gamma(model, w) - mean_gamma(model, v)


def require_pairs(model: Model, pairs: float, whose: str, cure: str) -> None:
    """Refuse more pairs of points than even the quickest model could be averaged over."""
    seconds = _LEAST_SECONDS * pairs * len(checked_model(model).structures)
    require_time(seconds, f"The mean over the {pairs:.2g} pairs of points of {whose}", cure)


def _check_each(model: Model, **supports: Support) -> None:
    """Refuse a support by its own name, before any time is spent on another."""
    for name, support in supports.items():
        if isinstance(found := members(name, support), Points):
            require_pairs(model, len(found.coords) ** 2, f"`{name}`", _FEWER)


def _between(structure: Structure, a: Bricks | Figure, b: Bricks | Figure, dim: int) -> float:
    """The weighted mean of one structure between two parts."""
    if isinstance(a, Bricks) and isinstance(b, Bricks) and not (a.sides + b.sides).any():
        return _points(structure, a, b)
    if isinstance(structure, Nugget):
        return structure.sill * _weight(a) * _weight(b)
    if isinstance(a, Bricks) and isinstance(b, Bricks):
        return _bricks(structure, a, b)
    if isinstance(a, Figure) and isinstance(b, Figure):
        return a.weight * b.weight * _figures(structure, a.shape, b.shape, dim)
    figure, bricks = (a, b) if isinstance(a, Figure) else (b, a)
    assert isinstance(figure, Figure) and isinstance(bricks, Bricks)
    means = figure_means(structure, figure.shape, bricks.centers, bricks.sides)
    return figure.weight * float(bricks.weights @ means)


def figure_means(
    structure: Structure, shape: curved.Curved, centers: Array, sides: Array
) -> Array:
    """The means between a disc, a ball or a polygon, and a brick at each of the centers."""
    dim = len(sides)
    if not (isinstance(shape, Ball) or sides[2:].any() or centers[:, 2:].any()):
        return plane_means(structure, of_figure(shape), of_bricks(centers, sides), dim)
    if _is_intricate(shape):
        return polygon_and_bricks_means(structure, shape, centers, sides)
    means = np.empty(len(centers))
    what = f"The mean of `model` between {shape!r} and {len(centers):,} supports in space"
    for part in paced(len(centers), 1, "supports", what, _FEWER):
        if isinstance(shape, Ball) and not sides.any():
            offset = centers[part] - shape.bounds.mean(axis=0)
            means[part] = curved.round_means(structure, offset, shape.diameter / 2, 0, dim)
        else:
            means[part] = curved.chord_mean(structure, shape, centers[part.start], sides)
    return means


def _points(structure: Structure, a: Bricks, b: Bricks) -> float:
    def gammas(offsets: Array) -> Array:
        r = structure._reduced(offsets)
        if not r.all():
            structure._require_points(
                "so give the samples a size, as in [gt.Segment(0.1).at(x) for x in places]."
            )
        return structure._radial(r)

    require_pairs(structure, len(a.centers) * len(b.centers), "`v` and `w`", _FEWER)
    return _over_offsets(gammas, *coinciding(a, b), first=20_000)


def _bricks(structure: Structure, a: Bricks, b: Bricks) -> float:
    def means(offsets: Array) -> Array:
        # Regular layouts repeat a few offsets many times.
        if structure._ellipsoid.aligned:
            offsets = np.abs(offsets)
        distinct, which = np.unique(offsets, axis=0, return_inverse=True)
        values = np.empty(len(distinct))
        what = f"The mean of `model` over {len(distinct):,} pairs of supports"
        for part in paced(len(distinct), 2000, "supports", what, _FEWER, first=64):
            values[part] = brick_means(structure, distinct[part], a.sides, b.sides)
        return values[which.ravel()]

    return _over_offsets(means, a, b, first=256)


def _over_offsets(f: Callable[[Array], Array], a: Bricks, b: Bricks, first: int) -> float:
    """The weighted mean of f over all pairs of centers, beginning with `first` of them."""
    if len(b.centers) > len(a.centers):  # f is even, and short rows make for small chunks
        a, b = b, a
    width = len(b.centers)
    what = f"The mean of `model` over {len(a.centers):,} × {width:,} pairs of supports"
    rows = 1 + 200_000 // width
    total = 0.0
    for part in paced(len(a.centers), rows, "pairs", what, _FEWER, first=1 + first // width):
        offsets = b.centers - a.centers[part, None]
        table = f(offsets.reshape(-1, offsets.shape[-1])).reshape(offsets.shape[:-1])
        total += float(a.weights[part] @ table @ b.weights)
    return total


def _is_intricate(shape: curved.Curved) -> TypeGuard[Polygon]:
    """Whether it is a polygon with too many vertices to be cut into trapezoids."""
    return isinstance(shape, Polygon) and shape._corners > MANY_EDGES


def _figures(structure: Structure, a: curved.Curved, b: curved.Curved, dim: int) -> float:
    if isinstance(a, Ball) != isinstance(b, Ball):
        ball, sheet = (a, b) if isinstance(a, Ball) else (b, a)
        assert isinstance(ball, Ball) and not isinstance(sheet, Ball)
        if isinstance(sheet, Disc):
            return curved.ball_and_disc_mean(structure, ball, sheet)
        if _is_intricate(sheet):
            return polygon_and_ball_mean(structure, sheet, ball)
        return curved.ball_and_polygon_mean(structure, ball, sheet)
    if not isinstance(a, Ball) and not isinstance(b, Ball):
        return float(plane_means(structure, of_figure(a), of_figure(b), dim)[0])
    assert isinstance(a, Ball) and isinstance(b, Ball)
    offset = (b.bounds - a.bounds).mean(axis=0, keepdims=True)
    return float(curved.round_means(structure, offset, a.diameter / 2, b.diameter / 2, dim)[0])


def _weight(part: Bricks | Figure) -> float:
    return part.weight if isinstance(part, Figure) else float(part.weights.sum())
