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
        return center + nodes @ np.eye(dim)[sides > 0], weights / weights.sum()
    if isinstance(shape, Polygon):
        y, left, right, heights = polygon_chords(shape, np.empty(0), [0, 1], n)
        s, w = product_rule([[0, 1]], n)
        nodes = np.stack([left + s * (right - left), y + 0 * s], axis=-1).reshape(-1, 2)
        weights = np.outer(w, (right - left) * heights).ravel()
    else:
        assert isinstance(shape, Disc | Ball)
        limits = [(0.0, shape.diameter / 2), (-1.0, 1.0)]
        polar, weights = product_rule(limits[: shape.dim - 1], n)
        r, z = polar[:, 0], polar[:, 1:].prod(axis=1) * polar[:, 0] * (shape.dim - 2)
        flat = np.outer(np.exp(1j * pi * np.arange(2 * n) / n), np.sqrt(r**2 - z**2))
        nodes = np.stack([flat.real, flat.imag, z + 0 * flat.real], axis=-1).reshape(-1, 3)
        nodes = shape.bounds.mean(axis=0) + nodes[:, : shape.dim]
        weights = np.tile(weights * r ** (shape.dim - 1), 2 * n)
    return nodes @ np.eye(shape.dim, dim), weights / weights.sum()


def ball_chords(ball: Ball, n: int, axis: int) -> tuple[Array, Array, Array]:
    """The middles, sides and weights of chords along an axis that stand for a ball."""
    latitude, weights = product_rule([[0, pi / 2]], n)
    turn = (np.arange(2 * n) + 0.3) * pi / n
    radius, sin, cos = ball.diameter / 2, np.sin(latitude), np.cos(latitude)
    across = np.stack([0 * sin * turn, sin * np.cos(turn), sin * np.sin(turn)], axis=-1)
    shares = np.repeat(weights * (sin * cos**2).ravel(), 2 * n)
    sides = np.outer(np.repeat(2 * radius * cos, 2 * n), np.eye(3)[axis])
    return (
        ball.bounds.mean(axis=0) + radius * np.roll(across.reshape(-1, 3), axis, axis=1),
        sides,
        shares / shares.sum(),
    )


def polygon_chords(polygon: Polygon, levels: Array, cuts: list[float], n: int) -> Array:
    """Chords that stand for a polygon, by Gauss's rule up each trapezoid, cut at `cuts`.

    The rows are their y, their left and right ends, and the heights that they stand for.
    """
    t, weights = product_rule([cuts], n)
    below, above = np.split(_trapezoids(polygon, levels).T[:, :, None], 2)
    chords = below + t.T * (above - below)
    return np.array([*chords, (above - below)[0] * weights]).reshape(4, -1)


def _trapezoids(polygon: Polygon, levels: Array) -> Array:
    """A polygon cut at its vertices' y and at `levels`: rows of (y, left, right), twice."""
    edges = np.concatenate([np.hstack([r[:-1], r[1:]]) for r in rings(polygon._polygon)])
    x0, y0, x1, y1 = edges.T
    pieces = []
    for low, high in pairwise(np.unique([*y0, *np.clip(levels, y0.min(), y0.max())])):
        cross = (np.minimum(y0, y1) <= low) & (np.maximum(y0, y1) >= high)
        x = (
            x0[cross]
            + (np.array([[low], [high]]) - y0[cross]) * (x1 - x0)[cross] / (y1 - y0)[cross]
        )
        below, above = x[:, np.argsort(x.sum(axis=0))].reshape(2, -1, 2)
        pieces += [[low, *b, high, *a] for b, a in zip(below, above, strict=True)]
    return np.array(pieces)
