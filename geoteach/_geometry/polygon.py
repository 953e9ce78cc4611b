"""Polygons, whose overlaps Shapely measures exactly."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING, Any, Self

import lazy_loader
import numpy as np
from numpy.typing import ArrayLike

from .._inputs.alignment import column_names, doubt_columns
from .._inputs.arguments import frozen, vectors
from .._inputs.rounding import precision, rounding
from .._inputs.samples import doubt_degrees
from .._numerics.pace import paced
from .._numerics.progress import chunks
from .._types import Array
from .chords import Chords
from .covariogram import Covariogram
from .lags import length
from .shapes import Shape

if TYPE_CHECKING:
    import shapely
else:
    shapely = lazy_loader.load("shapely")


class Polygon(Shape):
    """A polygon, convex or not. It lies where its vertices are, until `at` moves it.

    Parameters
    ----------
    vertices
        The corners, (n, 2), in their order along the outline, either way round.
    holes
        The outlines of barren patches inside it.

    Examples
    --------
    >>> triangle = Polygon([(0, 0), (2, 0), (0, 2)])
    >>> triangle.measure, triangle.covariogram([1, 0])
    (2.0, 0.5)
    >>> triangle.vertices.tolist()
    [[0.0, 0.0], [2.0, 0.0], [0.0, 2.0]]
    """

    dim = 2

    def __init__(self, vertices: ArrayLike, holes: Iterable[ArrayLike] = ()) -> None:
        patches = list(holes)
        outline = _ring("vertices", vertices)
        inner = [_ring("holes", patch) for patch in patches]
        self._names = column_names(vertices)
        doubt_degrees(vertices)
        for names in set(map(column_names, patches)):
            doubt_columns(vertices=self._names, holes=names)
        polygon = shapely.Polygon(outline, inner)
        if not polygon.is_valid:
            # A vertex that is repeated but for rounding can tie a tiny knot in the outline.
            slack = rounding(outline, precision(vertices))
            polygon = shapely.Polygon(
                _without_repeats(outline, slack), [_without_repeats(r, slack) for r in inner]
            )
        if not polygon.is_valid or polygon.area == 0:
            raise ValueError(
                f"`vertices` do not outline a surface ({shapely.is_valid_reason(polygon)}). "
                "List the corners in their order along the outline, with any holes inside it."
            )
        self._polygon = shapely.geometry.polygon.orient(polygon)
        # Overlaps are measured near the origin, where coordinates in the millions lose nothing.
        self._center = np.array(polygon.centroid.coords[0])
        self._centered = shapely.transform(self._polygon, lambda xy: xy - self._center)

    @cached_property
    def vertices(self) -> Array:
        """The corners of the outline, (n, 2), counterclockwise. The first is not repeated."""
        return frozen(rings(self._polygon)[0][:-1])

    @cached_property
    def holes(self) -> tuple[Array, ...]:
        """The corners of each barren patch, clockwise."""
        return tuple(frozen(ring[:-1]) for ring in rings(self._polygon)[1:])

    @property
    def measure(self) -> float:
        return self._centered.area

    @property
    def bounds(self) -> Array:
        return np.reshape(self._polygon.bounds, (2, 2))

    def at(self, center: ArrayLike) -> Self:
        shift = self._point(center, self.dim)
        outline, *holes = (ring + shift for ring in rings(self._centered))
        moved = type(self)(outline, holes)
        moved._names = self._names
        return moved

    def __repr__(self) -> str:
        return f"<Polygon of {self._corners} vertices, area {self.measure:.6g}>"

    @property
    def _corners(self) -> int:
        """How many there are, with those of the holes. Shapely repeats each ring's first."""
        repeated = 1 + len(self._polygon.interiors)
        return int(shapely.get_num_coordinates(self._polygon)) - repeated

    def _contains(self, points: Array) -> Any:
        flat = points.reshape(-1, 2)
        inside = np.empty(len(flat), dtype=bool)
        shapely.prepare(self._polygon)  # so that a point is not tried against every edge
        for part in chunks(len(flat), 50_000, "points"):
            inside[part] = shapely.contains_xy(self._polygon, flat[part, 0], flat[part, 1])
        return inside.reshape(points.shape[:-1])

    def _contains_rounded(self, points: Array, slack: Array) -> Any:
        inside = self._contains(points)
        for corner in product([-1, 1], repeat=2):
            inside[inside.copy()] = self._contains(points[inside] + slack * corner)
        return inside

    def _covariogram(self) -> Covariogram:
        return replace(super()._covariogram(), _graded=self._graded)

    def _chords(self, axis: int) -> Chords:
        """Its chords along an axis."""
        return Chords([ring[:, [axis, 1 - axis]] for ring in rings(self._centered)])

    def _graded(self, axis: int) -> Covariogram:
        chords = self._chords(axis)

        def values(lags: Array) -> Array:
            return chords.graded(lags.ravel()).reshape(lags.shape[:-1])

        return Covariogram(values, self._sides[[1 - axis]], True, lambda: self.measure**2)

    def _overlap(self, lags: Array) -> Array:
        flat = lags.reshape(-1, 2)
        near = (np.abs(flat) < self._sides).all(axis=1)
        areas = np.where(near, np.nan, 0)
        if np.count_nonzero(near) > 8:
            areas[near] = self._overlap_by_rows(flat[near])
        left = np.isnan(areas)
        areas[left] = self._overlap_one_by_one(flat[left])
        return areas.reshape(lags.shape[:-1])

    def _overlap_one_by_one(self, lags: Array) -> Array:
        areas = np.empty(len(lags))
        corners = shapely.get_coordinates(self._centered)
        what = f"The overlaps of {self!r} at {len(lags):,} lags"
        cure = "Ask for fewer lags, or for lags on a grid, which are far quicker."
        for part in paced(len(lags), 1 + 10_000 // len(corners), "overlaps", what, cure):
            moved = (corners + lags[part, None]).reshape(-1, 2)
            copies = shapely.set_coordinates(np.full(len(lags[part]), self._centered), moved)
            areas[part] = shapely.area(shapely.intersection(self._centered, copies))
        return areas

    def _overlap_by_rows(self, lags: Array) -> Array:
        """The overlaps at the lags that lie in long rows along an axis, and NaN at the rest."""
        distinct = [len(np.unique(coordinate)) for coordinate in lags.T]
        axis = int(np.argmax(distinct))
        across = 1 - axis
        chords = self._chords(axis)
        order = np.lexsort([lags[:, axis], lags[:, across]])
        starts = np.flatnonzero(np.diff(lags[order, across])) + 1
        rows = np.split(order, starts)
        # A row costs as much as this many lags do one by one.
        worth = 8 / (1 + self._corners / 50) + chords.crossings / 8
        rows = [row for row in rows if len(row) > worth]
        areas = np.full(len(lags), np.nan)
        what = f"The overlaps of {self!r} at {len(lags):,} lags"
        for part in paced(len(rows), 1, "overlaps", what, "Ask for fewer lags."):
            row = rows[part.start]
            areas[row] = chords.overlaps(lags[row, axis], lags[row[0], across])
        # Where the copies do not meet, the sum leaves only its rounding.
        areas[areas < 1e-14 * chords.crossings * self._sides.prod()] = 0
        return areas

    def _spectrum(self, frequencies: Array) -> Array:
        # Green's theorem turns the transform of the indicator into a sum over the edges.
        outlines = rings(self._centered)
        edges = np.concatenate([np.diff(ring, axis=0) for ring in outlines])
        middles = np.concatenate([(ring[1:] + ring[:-1]) / 2 for ring in outlines])
        flat = frequencies.reshape(-1, 2)
        flux = np.empty(len(flat))
        size = 1 + 100_000 // len(edges)
        what = f"The spectrum of {self!r} at {len(flat):,} frequencies"
        for part in paced(len(flat), size, "spectrum", what, "Ask for fewer.", first=size):
            u = flat[part]
            waves = np.sinc(u @ edges.T) * np.exp(-2j * np.pi * (u @ middles.T))
            along_x, along_y = (waves @ edges).T
            flux[part] = np.abs(u[:, 0] * along_y - u[:, 1] * along_x)
        rho = length(frequencies)
        low = rho * np.ptp(self.bounds, axis=0).max() < 1e-6
        transform = flux.reshape(rho.shape) / (2 * np.pi * np.where(low, 1, rho) ** 2)
        return np.where(low, self.measure, transform) ** 2


def rings(polygon: shapely.Polygon) -> list[Array]:
    """The closed outline of a polygon, then those of its holes."""
    return [np.array(ring.coords) for ring in (polygon.exterior, *polygon.interiors)]


def _ring(name: str, vertices: ArrayLike) -> Array:
    ring = vectors(name, vertices, 2)
    if ring.ndim != 2 or len(ring) < 3:
        raise ValueError(f"`{name}` must list at least three corners, each as (x, y).")
    return ring


def _without_repeats(ring: Array, slack: Array) -> Array:
    is_new = (np.abs(ring - np.roll(ring, 1, axis=0)) > slack).any(axis=1)
    return ring[is_new] if np.count_nonzero(is_new) >= 3 else ring
