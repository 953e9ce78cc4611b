"""The mean of a structure between supports in space, of which one is round or a polygon."""

from __future__ import annotations

from math import pi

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

Curved = Disc | Ball | Polygon
_WAVY = "The mean of `model` over the waves that these supports span"
_UNIT = "Check the unit of the model's lengths. Over many waves, its mean is nearly its sill."


def round_means(
    structure: Structure,
    offsets: Array,
    first: float,
    second: float,
    space: int,
    height: float = 0,
) -> Array:
    """Means between discs (in space, balls) of these radii, of which one may be zero.

    The lag is taken in polar coordinates about the origin, so that the model's peak is always
    at the end of a ray. Its density depends only on its distance from the offset. Two discs
    in space may lie in planes that are `height` apart.
    """
    dim, reach = offsets.shape[1], first + second
    matrix, apart = structure._ellipsoid.matrix(space)[:, :dim], length(offsets)
    lift = height * structure._ellipsoid.matrix(space)[:, -1]
    # For each offset, unit vectors of which the first points along it.
    frames = np.linalg.svd(offsets[:, None, :])[2]
    frames[:, 0] *= np.where(np.einsum("ij,ij->i", frames[:, 0], offsets) < 0, -1, 1)[:, None]
    frames = frames @ matrix.T
    isotropic = structure._axes == 1
    if dim == 3 and not isotropic:
        require_time(0.015 * _waves(structure, 2 * reach), _WAVY, _UNIT)
    size = 1e-2 * float(
        np.abs(structure._radial(np.array([reach * np.abs(matrix).max()]))).max()
    )

    def along_ray(
        r: Array, stretch: Array, start: Array, gap: Array, middle: Array, miss: Array
    ) -> Array:
        density = _round_density(np.hypot(r - middle, miss), first, second, dim)
        reduced = np.hypot(start + r * stretch, gap) if height else r * stretch
        return np.asarray(structure._radial(reduced) * density * r ** (dim - 1))

    def ray(angle: Array, turn: Array, i: Array) -> Array:
        angle, turn, i = np.broadcast_arrays(angle, turn, i)
        index, sin = i.astype(int), np.sin(angle)
        parts = np.stack([np.cos(angle), sin * np.cos(turn), sin * np.sin(turn)][:dim], axis=-1)
        step = np.einsum("...i,...ij->...j", parts, frames[index])
        stretch = np.maximum(length(step), 1e-300)
        # In the model's units, the lift has the part `start` along the ray and `gap` across it.
        start = step @ lift / stretch
        gap = np.sqrt(np.maximum(lift @ lift - start**2, 0))
        middle, miss = apart[index] * np.cos(angle), apart[index] * sin
        half = np.sqrt(np.maximum(reach**2 - miss**2, 0))
        low, high = np.maximum(middle - half, 0), np.maximum(middle + half, 0)
        to_sill = np.sqrt(np.maximum(structure._reach**2 - gap**2, 0)) - start
        level = np.clip(to_sill / stretch, low, high)
        inside = integrate(
            along_ray,
            [low, level],
            [level, high],
            stretch,
            start,
            gap,
            middle,
            miss,
            tolerance=1e-10,
            floor=size,
        )
        return np.asarray(inside.sum(axis=0) * sin ** (dim - 2))

    def cone(t: Array, i: Array) -> Array:
        # From outside, only the rays within this angle of the offset meet any lag.
        d = apart[i.astype(int)]
        widest = np.where(d > reach, np.arcsin(reach / np.maximum(d, reach)), pi)
        angle, slope = widest * np.sin(t), widest * np.cos(t)
        if isotropic:
            return np.asarray(slope * ray(angle, 0 * angle, i) * (2 if dim == 2 else 2 * pi))
        if dim == 2:
            return np.asarray(
                slope * (ray(angle, 0 * angle, i) + ray(angle, pi + 0 * angle, i))
            )
        around = integrate(
            lambda turn, a, i: ray(a, turn, i), 0, 2 * pi, angle, i, tolerance=1e-8, floor=size
        )
        return np.asarray(slope * around)

    means = np.empty(len(offsets))
    what = f"The mean of `model` between a ball and {len(offsets):,} places"
    for part in paced(len(offsets), 1, "places", what, "Put gt.Points in the ball's place."):
        means[part] = integrate(cone, 0, pi / 2, part.start, tolerance=1e-9, floor=size)
    return means


def chord_mean(structure: Structure, shape: Curved, center: Array, sides: Array) -> float:
    """The mean between a shape and one brick, as the mean over the shape's chords."""
    dim = len(center)
    if isinstance(shape, Ball):
        # Chords parallel to a segment would have a sharp peak where they touch it.
        axis = int(np.flatnonzero(sides).tolist() == [0])
        nodes = {1: 140, 2: 80, 3: 22}[int(np.count_nonzero(sides))]
        middles, lengths, weights = ball_chords(shape, nodes, axis)
        parts = paced(
            len(weights), 16 if sides.all() else 4000, "chords", _WAVY, _UNIT, first=1
        )
        means = [brick_means(structure, middles[p] - center, lengths[p], sides) for p in parts]
        return float(weights @ np.concatenate(means))

    # Each wave along each side takes eight nodes, for each of 200 chords or more.
    extents = sides + shape._sides[0] * np.eye(dim)[0]
    waves = extents * length(structure._ellipsoid.matrix(dim).T) / structure._wave
    require_time(200 * 5e-8 * float(np.prod(1 + 8 * waves)), _WAVY, _UNIT)

    def chords(y: Array, x: Array, width: Array) -> Array:
        middles = np.stack([x, y], axis=-1).reshape(-1, 2) @ np.eye(2, dim) - center
        # A vanishing chord weighs nothing, and would force the finest cuts on all the others.
        lengths = np.outer(np.maximum(width, 1e-4 * np.sqrt(shape.measure)), np.eye(dim)[0])
        return np.asarray(
            width * brick_means(structure, middles, lengths, sides).reshape(y.shape)
        )

    # The brick's own edges are where the mean over a chord changes its manner.
    edges = center[1] + sides[1] * np.array([-0.5, 0.5])
    if isinstance(shape, Disc):
        (x, y), radius = shape.bounds.mean(axis=0), shape.diameter / 2

        def of_angle(t: Array) -> Array:
            half = radius * np.cos(t)
            return chords(y + radius * np.sin(t), x + 0 * t, 2 * half) * half

        cuts = np.arcsin(np.clip([-1, *(edges - y) / radius, 1], -1, 1))
        return (
            float(integrate(of_angle, cuts[:-1], cuts[1:], tolerance=1e-9).sum())
            / shape.measure
        )

    y, left, right, heights = polygon_chords(shape, edges, [0, 0.1, 0.9, 1], 6)
    return float(chords(y, (left + right) / 2, right - left) @ heights) / shape.measure


def ball_and_disc_mean(structure: Structure, ball: Ball, disc: Disc) -> float:
    """The mean between a ball and a disc at z = 0, as the mean over the ball's sections."""
    center, radius = ball.bounds.mean(axis=0), ball.diameter / 2
    offset = center[None, :2] - disc.bounds.mean(axis=0)
    require_time(0.4 * _waves(structure, ball.diameter + disc.diameter), _WAVY, _UNIT)

    def section(latitude: float) -> float:
        cos, height = np.cos(latitude), center[2] + radius * np.sin(latitude)
        mean = round_means(structure, offset, radius * cos, disc.diameter / 2, 3, height)
        return float(0.75 * cos**3 * mean[0])

    cuts = np.arcsin(np.clip([-1, -center[2] / radius, 1], -1, 1))
    sections = np.vectorize(section, otypes=[float])
    return float(integrate(sections, cuts[:-1], cuts[1:], tolerance=1e-8).sum())


def ball_and_polygon_mean(structure: Structure, ball: Ball, polygon: Polygon) -> float:
    """The mean between a ball and a polygon at z = 0, by a product rule on the polygon."""
    points, weights = cubature(polygon, 6, 3)
    offsets = points - ball.bounds.mean(axis=0)
    return float(weights @ round_means(structure, offsets, ball.diameter / 2, 0, 3))


def _waves(structure: Structure, distance: float) -> float:
    """How many waves of a hole effect fit in a distance. The time of a ray grows with them."""
    return distance / min(structure._ellipsoid.lengths) / structure._wave


def _round_density(s: Array, first: float, second: float, dim: int) -> Array:
    """The overlap of two discs or balls whose centers are `s` apart, over both measures."""
    big, small = max(first, second), min(first, second)
    measure = pi * big**2 if dim == 2 else 4 / 3 * pi * big**3
    if small == 0:
        return np.full(s.shape, 1 / measure)
    s = np.clip(s, max(big - small, 1e-12 * big), big + small)
    # The overlap is two caps, back to back. These are their heights, over their radii.
    depth = big + small - s
    caps = [depth * (2 * b - depth) / (2 * s * a) for a, b in ((big, small), (small, big))]
    if dim == 2:
        angles = [4 * np.arcsin(np.sqrt(np.clip(cap / 2, 0, 1))) for cap in caps]
        shares = [(angle - np.sin(angle)) / (2 * pi) for angle in angles]
    else:
        shares = [cap**2 * (3 - cap) / 4 for cap in caps]
    return np.asarray((shares[0] * (big / small) ** dim + shares[1]) / measure)
