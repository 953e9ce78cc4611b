"""The mean of a variogram between two supports, and the variances that follow from it."""

from __future__ import annotations

from typing import TypeGuard

import numpy as np

from .._geometry.points import Points
from .._geometry.polygon import Polygon
from .._geometry.shapes import Ball, Disc
from .._models.model import Model, checked_model
from .._models.nugget import Nugget
from .._models.structure import Structure
from .._numerics.pace import paced
from .._types import Array
from ._copies import between_bricks, between_points, require_pairs
from ._curved_pairs import Curved, ball_and_disc_mean, ball_and_polygon_mean, chord_mean
from ._layers import polygon_and_ball_mean, polygon_and_bricks_means
from ._outlines import of_bricks, of_figure
from ._plane_pairs import MANY_EDGES, plane_means
from ._round_pairs import round_means
from ._supports import FEWER, Bricks, Figure, Support, doubt_names, members, parts, space


def mean_gamma(model: Model, v: Support, w: Support | None = None) -> float:
    """The mean of γ(x − y), as x runs over `v` and y over `w` (chapter 8)::

        γ̄(v, w) = ∫_v ∫_w γ(x − y) dy dx / (|v| |w|)

    ``|v|`` is a length, an area or a volume. Over `Points`, the integral is a weighted sum.

    The arithmetic is in ``geoteach/variances/``: ``_copies.py`` for points, ``_brick_pairs.py``
    for segments, rectangles and boxes, ``_plane_pairs.py`` for discs and polygons, and
    ``_round_pairs.py`` and ``_curved_pairs.py`` in space. ``gt.variances?`` maps them all.

    Parameters
    ----------
    model
        The variogram γ between points.
    v, w
        Each is `Points`, a shape, or a list of shapes, which count in proportion to their
        measure. By default `w` is `v` again. One with fewer coordinates than the other, or than
        the model, lies along the first axes: a `Segment` along x, a `Rectangle` at z = 0. Their
        `along` and `at` place them elsewhere. Points that differ only by rounding are at the
        same place.

    Returns
    -------
    float
        The mean, good to 1e-7 or better. With a polygon of over 20 vertices, or a polygon in
        space, it is good to about 1e-4 of the variogram's size.

    Examples
    --------
    >>> from geoteach import Linear, Rectangle, Segment, Spherical
    >>> round(mean_gamma(Linear(1), Rectangle(1, 1)), 7)
    0.5214054
    >>> round(mean_gamma(Linear(1), Segment(1).at([0, 0.5]), Rectangle(1, 1)), 4)
    0.6518

    In plain NumPy, it is the mean of γ over all the pairs of many points of the supports:

    >>> model = Spherical(1, range=3)
    >>> x = np.arange(0.0025, 2, 0.005)  # from 0 to 2
    >>> y = np.arange(1.0025, 5, 0.005)  # from 1 to 5
    >>> round(float(model(np.abs(x[:, None] - y)).mean()), 5)
    0.71875
    >>> round(mean_gamma(model, Segment(2).at(1), Segment(4).at(3)), 5)
    0.71875
    """
    first = members("v", v)
    second = first if w is None else members("w", w)
    dim = max(checked_model(model)._axes, space(first), space(second))
    model._require(dim)
    doubt_names(first, second)

    # A mean is linear, so it is a sum over the model's structures and the supports' parts.
    parts_of_v = parts(first, dim)
    parts_of_w = parts(second, dim)
    pairs = len(parts_of_v) * len(parts_of_w)
    what = f"The mean of `model` over {pairs:,} pairs of shapes"
    total = 0.0
    for pair in paced(pairs, 1, "shapes", what, FEWER):
        i, j = divmod(pair.start, len(parts_of_w))
        total += sum(_between(s, parts_of_v[i], parts_of_w[j], dim) for s in model.structures)
    return float(total)


def extension_variance(model: Model, v: Support, w: Support) -> float:
    """The variance of the error made by taking the mean over `v` for the mean over `w`::

        σ²(v, w) = 2 γ̄(v, w) − γ̄(v, v) − γ̄(w, w)

    When `v` is the samples, this is the estimation variance (chapter 9).

    Parameters
    ----------
    model
        The variogram between points.
    v, w
        What is known, and what is estimated: `Points`, a shape or a list of shapes, as for
        `mean_gamma`.

    Examples
    --------
    >>> from geoteach import Linear, Points, Segment
    >>> round(extension_variance(Linear(1), Points([0.0]), Segment(6)), 6)
    1.0
    """
    _check_each(model, v=v, w=w)
    between = mean_gamma(model, v, w)
    variance = 2 * between - mean_gamma(model, v) - mean_gamma(model, w)
    # Integration and rounding can take a variance of zero a little below it, but no further.
    slack = 1e-3 * abs(between) + 1e-12 * abs(model(1, azimuth=45))
    if variance < -slack:
        raise ValueError(
            f"`model` gives the variance {variance:.3g}, below zero, so it is not a valid "
            "variogram in this dimension."
        )
    return max(variance, 0.0)


def dispersion_variance(model: Model, v: Support, w: Support) -> float:
    """The variance of the means over supports like `v`, as they fill the larger `w`::

        σ²(v | w) = γ̄(w, w) − γ̄(v, v)

    It is negative if `v` is the larger, as Krige's additivity needs (chapter 8).

    Parameters
    ----------
    model
        The variogram between points.
    v, w
        The small support and the large one: `Points`, a shape or a list of shapes, as for
        `mean_gamma`.

    Examples
    --------
    >>> from geoteach import Linear, Segment
    >>> round(dispersion_variance(Linear(1), Segment(3), Segment(12)), 6)
    3.0
    """
    _check_each(model, v=v, w=w)
    return mean_gamma(model, w) - mean_gamma(model, v)


def _check_each(model: Model, **supports: Support) -> None:
    """Refuse a support by its own name, before any time is spent on another."""
    for name, support in supports.items():
        found = members(name, support)
        if isinstance(found, Points):
            require_pairs(model, len(found.coords) ** 2, f"`{name}`", FEWER)


def _between(structure: Structure, a: Bricks | Figure, b: Bricks | Figure, dim: int) -> float:
    """The weighted mean of one structure between two parts, by the route that suits them."""
    if isinstance(a, Bricks) and isinstance(b, Bricks) and a.are_points and b.are_points:
        return between_points(structure, a, b)
    if isinstance(structure, Nugget):
        # Once either part has a size, the pairs of points that coincide weigh nothing.
        return structure.sill * a.weight * b.weight
    if isinstance(a, Bricks) and isinstance(b, Bricks):
        return between_bricks(structure, a, b)
    if isinstance(a, Figure) and isinstance(b, Figure):
        return a.weight * b.weight * _between_figures(structure, a.shape, b.shape, dim)
    figure, bricks = (a, b) if isinstance(a, Figure) else (b, a)
    assert isinstance(figure, Figure) and isinstance(bricks, Bricks)
    means = figure_means(structure, figure.shape, bricks.centers, bricks.sides)
    return figure.weight * float(bricks.weights @ means)


def figure_means(structure: Structure, shape: Curved, centers: Array, sides: Array) -> Array:
    """The means between a disc, a ball or a polygon, and a brick at each of the centers."""
    leave_the_plane = sides[2:].any() or centers[:, 2:].any()
    if not isinstance(shape, Ball) and not leave_the_plane:
        return plane_means(structure, of_figure(shape), of_bricks(centers, sides), len(sides))
    if _is_intricate(shape):
        return polygon_and_bricks_means(structure, shape, centers, sides)
    means = np.empty(len(centers))
    what = f"The mean of `model` between {shape!r} and {len(centers):,} supports in space"
    for part in paced(len(centers), 1, "supports", what, FEWER):
        if isinstance(shape, Ball) and not sides.any():
            offset = centers[part] - shape._middle
            means[part] = round_means(structure, offset, radii=(shape.diameter / 2, 0))
        else:
            means[part] = chord_mean(structure, shape, centers[part.start], sides)
    return means


def _between_figures(structure: Structure, a: Curved, b: Curved, dim: int) -> float:
    if isinstance(a, Ball):
        return _ball_and_figure(structure, a, b)
    if isinstance(b, Ball):
        return _ball_and_figure(structure, b, a)
    return float(plane_means(structure, of_figure(a), of_figure(b), dim)[0])


def _ball_and_figure(structure: Structure, ball: Ball, other: Curved) -> float:
    if isinstance(other, Ball):
        offset = other._middle - ball._middle
        radii = (ball.diameter / 2, other.diameter / 2)
        return float(round_means(structure, offset[None], radii)[0])
    if isinstance(other, Disc):
        return ball_and_disc_mean(structure, ball, other)
    if _is_intricate(other):
        return polygon_and_ball_mean(structure, other, ball)
    return ball_and_polygon_mean(structure, ball, other)


def _is_intricate(shape: Curved) -> TypeGuard[Polygon]:
    """Whether it is a polygon with too many vertices to be cut into trapezoids."""
    return isinstance(shape, Polygon) and shape._corners > MANY_EDGES
