"""The mean of a structure between supports in space, of which one is round or a polygon.

That one is cut into chords, sections or points, for which a simpler route is known. The mean
for the whole is the mean of theirs, each weighted by the measure that it stands for.
"""

from __future__ import annotations

import numpy as np

from .._geometry.lags import length
from .._geometry.polygon import Polygon
from .._geometry.shapes import Ball, Disc
from .._models.structure import Structure
from .._numerics.limits import require_time
from .._numerics.pace import paced
from .._numerics.quadrature import integrate
from .._types import Array
from ._brick_pairs import brick_means
from ._cubature import ball_chords, cubature, polygon_chords
from ._round_pairs import WAVY, round_means, waves_in

Curved = Disc | Ball | Polygon

# Rings of a ball's chords, toward a brick of 1, 2 or 3 dimensions: a thicker one is smoother.
_RINGS = {1: 140, 2: 80, 3: 22}
_FEWEST_CHORDS = 200  # of a disc or a polygon
_SECONDS_PER_NODE = 5e-8
_SECONDS_PER_WAVE = 0.4  # between a ball and a disc


def chord_mean(structure: Structure, shape: Curved, center: Array, sides: Array) -> float:
    """The mean between a shape and one brick, as the mean over the shape's chords."""
    if isinstance(shape, Ball):
        return _over_ball_chords(structure, shape, center, sides)
    dim = len(center)
    along_x = np.eye(dim)[0]

    # Each wave along each side takes eight nodes, for each chord.
    extents = sides + shape._sides[0] * along_x
    waves = extents * length(structure._ellipsoid.matrix(dim).T) / structure._wave
    require_time(_FEWEST_CHORDS * _SECONDS_PER_NODE * float(np.prod(1 + 8 * waves)), *WAVY)

    def along_chords(x: Array | float, y: Array, width: Array) -> Array:
        """width · γ̄(chord, brick), for chords along x with their middles at (x, y)."""
        middles = np.stack(np.broadcast_arrays(x, y), axis=-1).reshape(-1, 2) @ np.eye(2, dim)
        # A vanishing chord weighs nothing, and would force the finest cuts on all the others.
        chords = np.outer(np.maximum(width, 1e-4 * np.sqrt(shape.measure)), along_x)
        means = brick_means(structure, middles - center, chords, sides)
        return np.asarray(width * means.reshape(y.shape))

    # γ̄ = ∫ width · γ̄(chord, brick) dy / area, which changes its manner at the brick's edges.
    edges = center[1] + sides[1] * np.array([-0.5, 0.5])
    if isinstance(shape, Polygon):
        y, left, right, dy = polygon_chords(shape, levels=edges, cuts=[0, 0.1, 0.9, 1], n=6)
        return float(along_chords((left + right) / 2, y, right - left) @ dy) / shape.measure

    x0, y0 = shape._middle
    radius = shape.diameter / 2

    def at_latitude(t: Array) -> Array:
        # y = y₀ + R sin t, so that dy = R cos t dt, and the chord is 2R cos t long.
        half = radius * np.cos(t)
        return along_chords(x0, y0 + radius * np.sin(t), 2 * half) * half

    cuts = _latitudes((edges - y0) / radius)
    pieces = integrate(at_latitude, cuts[:-1], cuts[1:], tolerance=1e-9)
    return float(pieces.sum()) / shape.measure


def ball_and_disc_mean(structure: Structure, ball: Ball, disc: Disc) -> float:
    """The mean between a ball and a disc at z = 0, as the mean over the ball's sections.

    The section at the latitude t stands for the share ¾ cos³ t dt of the ball.
    """
    radius = ball.diameter / 2
    level = ball._middle[2]
    offset = ball._middle[None, :2] - disc._middle
    require_time(_SECONDS_PER_WAVE * waves_in(structure, ball.diameter + disc.diameter), *WAVY)

    def at_latitude(t: float) -> float:
        radii = (radius * np.cos(t), disc.diameter / 2)
        (mean,) = round_means(structure, offset, radii, height=level + radius * np.sin(t))
        return float(0.75 * np.cos(t) ** 3 * mean)

    cuts = _latitudes(np.array([-level / radius]))  # at the disc's own plane
    sections = np.vectorize(at_latitude, otypes=[float])
    return float(integrate(sections, cuts[:-1], cuts[1:], tolerance=1e-8).sum())


def ball_and_polygon_mean(structure: Structure, ball: Ball, polygon: Polygon) -> float:
    """The mean between a ball and a polygon at z = 0, by a product rule on the polygon."""
    points, weights = cubature(polygon, n=6, dim=3)
    means = round_means(structure, points - ball._middle, radii=(ball.diameter / 2, 0))
    return float(weights @ means)


def _over_ball_chords(structure: Structure, ball: Ball, center: Array, sides: Array) -> float:
    """Σ weight · γ̄(chord, brick)."""
    brick_axes = np.flatnonzero(sides).tolist()
    # Chords parallel to a segment would have a sharp peak where they touch it.
    axis = 1 if brick_axes == [0] else 0
    middles, chords, weights = ball_chords(ball, _RINGS[len(brick_axes)], axis)
    batch = 16 if len(brick_axes) == 3 else 4000
    means = np.empty(len(weights))
    for part in paced(len(weights), batch, "chords", *WAVY, first=1):
        means[part] = brick_means(structure, middles[part] - center, chords[part], sides)
    return float(weights @ means)


def _latitudes(sines: Array) -> Array:
    """Cuts from pole to pole, at the latitudes that have these sines."""
    return np.asarray(np.arcsin(np.clip([-1, *sines, 1], -1, 1)))
