"""Outlines in the plane, as arrays with a point in each row."""

import numpy as np
from numpy.typing import ArrayLike

from .pen import Array


def rectangle(left: float, bottom: float, width: float, height: float) -> Array:
    """Its four corners."""
    right, top = left + width, bottom + height
    return np.array([(left, bottom), (right, bottom), (right, top), (left, top)])


def arc(center: ArrayLike, radius: float, start: float = 0, end: float = 360) -> Array:
    """A circle, or the part between two angles, in degrees counterclockwise from the east."""
    angles = np.radians(np.linspace(start, end, 181))
    return np.asarray(center + radius * np.column_stack([np.cos(angles), np.sin(angles)]))


def ore_body(center: ArrayLike, width: float, height: float) -> Array:
    """The one irregular body that all the sketches share, fitted to a box."""
    angles = np.linspace(0, 2 * np.pi, 241)
    radius = 1 + 0.1 * np.sin(2 * angles + 0.4) + 0.09 * np.cos(3 * angles + 0.9)
    radius += 0.03 * np.sin(5 * angles)
    outline = radius[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    centered = outline - (outline.min(axis=0) + outline.max(axis=0)) / 2
    return np.asarray(center + centered / np.ptp(outline, axis=0) * (width, height))


def curve(x: ArrayLike, y: ArrayLike) -> Array:
    """The graph of y against x. Either may be a single number."""
    return np.column_stack(np.broadcast_arrays(x, y)).astype(float)


def between(x: ArrayLike, upper: ArrayLike, lower: ArrayLike = 0) -> Array:
    """The region between two graphs."""
    return np.vstack([curve(x, upper), curve(x, lower)[::-1]])


def nodes(x: ArrayLike, y: ArrayLike) -> Array:
    """The holes of a grid, from their coordinates along each axis."""
    east, north = np.meshgrid(np.asarray(x, dtype=float), np.asarray(y, dtype=float))
    return np.column_stack([east.ravel(), north.ravel()])


def chord(outline: Array, x: float) -> tuple[float, float]:
    """The lowest and highest points at which the vertical through x cuts an outline."""
    start, end = outline[:-1], outline[1:]
    cut = (start[:, 0] - x) * (end[:, 0] - x) < 0
    share = (x - start[cut, 0]) / (end[cut, 0] - start[cut, 0])
    heights = start[cut, 1] + share * (end[cut, 1] - start[cut, 1])
    return float(heights.min()), float(heights.max())
