"""Points, or chords, that stand for a shape in the mean of a smooth function."""

from __future__ import annotations

from itertools import pairwise
from math import pi

import numpy as np

from .._geometry.polygon import Polygon, rings
from .._geometry.shapes import Ball, Brick, Disc, Shape
from .._numerics.quadrature import product_rule
from .._types import Array


def cubature(shape: Shape, n: int, dim: int) -> tuple[Array, Array]:
    """Gauss's nodes (m, dim), `n` to an axis, and their weights, which sum to 1."""
    if isinstance(shape, Brick):
        center, sides = shape._box(dim)
        nodes, weights = product_rule([[-side / 2, side / 2] for side in shape._sides], n)
        own_axes = np.eye(dim)[sides > 0]
        return center + nodes @ own_axes, weights / weights.sum()
    if isinstance(shape, Polygon):
        nodes, weights = _in_polygon(shape, n)
    elif isinstance(shape, Disc | Ball):
        nodes, weights = _in_round(shape, n)
    else:
        raise shape._unknown()
    return nodes @ np.eye(shape.dim, dim), weights / weights.sum()


def ball_chords(ball: Ball, n: int, axis: int) -> tuple[Array, Array, Array]:
    """The middles, sides and weights of chords along an axis that stand for a ball.

    A chord at R sin θ from the center is 2R cos θ long. Its share of the volume is in
    proportion to sin θ cos² θ dθ.
    """
    radius = ball.diameter / 2
    theta, d_theta = product_rule([[0, pi / 2]], n)
    sin = np.sin(theta)
    cos = np.cos(theta)
    turn = (np.arange(2 * n) + 0.3) * pi / n  # none along an axis, where a brick may lie
    y = (sin * np.cos(turn)).ravel()
    z = (sin * np.sin(turn)).ravel()
    for_x_axis = np.column_stack([np.zeros_like(y), y, z])
    middles = ball._middle + radius * np.roll(for_x_axis, axis, axis=1)
    sides = np.outer(np.repeat(2 * radius * cos, len(turn)), np.eye(3)[axis])
    shares = np.repeat(d_theta * (sin * cos**2).ravel(), len(turn))
    return middles, sides, shares / shares.sum()


def polygon_chords(polygon: Polygon, levels: Array, cuts: list[float], n: int) -> Array:
    """Chords that stand for a polygon, by Gauss's rule up each trapezoid, cut at `cuts`.

    The rows are their y, their left and right ends, and the heights that they stand for.
    """
    t, weights = product_rule([cuts], n)
    below, above = np.split(_trapezoids(polygon, levels).T[:, :, None], 2)
    y, left, right = below + t.T * (above - below)
    heights = (above[0] - below[0]) * weights
    return np.array([y, left, right, heights]).reshape(4, -1)


def _in_polygon(polygon: Polygon, n: int) -> tuple[Array, Array]:
    """Gauss's rule along each of its chords."""
    y, left, right, heights = polygon_chords(polygon, levels=np.empty(0), cuts=[0, 1], n=n)
    t, w = product_rule([[0, 1]], n)
    x = left + t * (right - left)
    nodes = np.stack(np.broadcast_arrays(x, y), axis=-1).reshape(-1, 2)
    return nodes, np.outer(w, (right - left) * heights).ravel()


def _in_round(shape: Disc | Ball, n: int) -> tuple[Array, Array]:
    """Gauss's rule in r, and in a ball in z / r too, on each of 2n even turns about z."""
    radii = [0, shape.diameter / 2]
    if isinstance(shape, Ball):
        polar, weights = product_rule([radii, [-1, 1]], n)
        r, sin_latitude = polar.T
        z = r * sin_latitude
    else:
        polar, weights = product_rule([radii], n)
        r = polar.ravel()
        z = np.zeros_like(r)
    turns = np.exp(1j * pi * np.arange(2 * n) / n)
    xy = np.outer(turns, np.sqrt(r**2 - z**2)).ravel()  # as x + iy
    nodes = np.column_stack([xy.real, xy.imag, np.tile(z, len(turns))])
    weights = np.tile(weights * r ** (shape.dim - 1), len(turns))
    return shape._middle + nodes[:, : shape.dim], weights


def _trapezoids(polygon: Polygon, levels: Array) -> Array:
    """A polygon cut at its vertices' y and at `levels`: rows of (y, left, right), twice."""
    outlines = rings(polygon._polygon)
    x0, y0 = np.concatenate([ring[:-1] for ring in outlines]).T
    x1, y1 = np.concatenate([ring[1:] for ring in outlines]).T
    cuts = np.unique([*y0, *np.clip(levels, y0.min(), y0.max())])
    trapezoids = []
    for low, high in pairwise(cuts):
        # Where the edges that cross this strip meet its bottom and its top.
        cross = (np.minimum(y0, y1) <= low) & (np.maximum(y0, y1) >= high)
        y = np.array([[low], [high]])
        x = x0[cross] + (y - y0[cross]) * (x1 - x0)[cross] / (y1 - y0)[cross]
        # From west to east, they enter the polygon and leave it by turns.
        bottoms, tops = x[:, np.argsort(x.sum(axis=0))].reshape(2, -1, 2)
        for bottom, top in zip(bottoms, tops, strict=True):
            trapezoids.append([low, *bottom, high, *top])
    return np.array(trapezoids)
