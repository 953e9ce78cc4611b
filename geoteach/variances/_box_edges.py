"""The mean of a structure between a point and a box, as an integral along the box's 12 edges.

This is the fast path of `_brick_pairs.py`, for the many means of a block model. Let u be the
lag in units of the box's sides, and r its length in the model's units. The divergence theorem
moves the integral from the box to its faces, and then from each face to its edges:

    ∫ γ(r) du = Σ ± u_face ∫ Ψ(r) dS,                      Ψ(r) = ∫₀¹ t² γ(tr) dt,
    ∫ Ψ(r) dS = Σ ± d_edge ∫ (G(r) − G(h)) / (r² − h²) ds,  G(r) = r² ∫₀¹ t (1 − t) γ(tr) dt.

A face's foot is the point of its plane where r is least. There r = h, and an edge is d from it.
Each step smooths the peak of γ and its kink at the range, so a few nodes to an edge are enough.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .._geometry.lags import length
from .._models.structure import Structure
from .._numerics.quadrature import gauss
from .._types import Array, Index
from ._plane_pairs import _along_rays

_ORDERS = (3, 5, 9, 17, 33, 65)


class _Pieces(NamedTuple):
    """Stretches of the edges, on the last axis. Along each, r² = closest + (step · s)²."""

    row: Index  # the lag to which each belongs
    closest: Array
    step: Array
    start: Array
    width: Array
    heights: Array  # (2, pieces): h, for each of the two faces that meet there
    levers: Array  # (2, pieces): ± u_face d_edge

    def where(self, keep: Any) -> _Pieces:
        return _Pieces(*(field.take(keep, axis=-1) for field in self))

    def nodes(self, t: Array, detail: float) -> tuple[Array, Array]:
        """s and ds/dt, for t from 0 to 1. Along a long edge, the nodes thin out."""
        scale = np.sqrt(self.closest + detail**2) / np.maximum(self.step, 1e-3 * detail)
        low = np.arcsinh(self.start / scale)
        rise = np.arcsinh((self.start + self.width) / scale) - low
        s = scale * np.sinh(low + rise * t[:, None])
        return s, rise * np.sqrt(scale**2 + s**2)


def box_means(structure: Structure, lags: Array, sides: Array, tolerance: Array) -> Array:
    """For each lag (n, d) from the box's center, the mean; or NaN if it does not settle.

    A rectangle in the plane is a box along whose third axis nothing varies.
    """
    embedding = np.eye(len(sides), 3)
    frame = structure._ellipsoid.matrix(len(sides)) * sides @ embedding
    edges = length(frame.T)
    frame[:, edges < 1e-9 * edges.max()] = 0  # along these, a zonal structure does not vary
    centers = lags / sides @ embedding
    walls = centers.T[:, None] + np.array([[-0.5], [0.5]])  # (axis, low or high, lag)
    by_axis = [_edges_along(axis, frame, walls) for axis in range(3)]
    pieces = _Pieces(*(np.concatenate(field, axis=-1) for field in zip(*by_axis, strict=True)))
    longest = structure._reduced(lags).max() + edges.sum()
    psi = _along_rays(structure, longest, 2, twice=False)
    phi = _along_rays(structure, longest, 1, twice=True)
    # The length on which γ has its detail: its range, unless the box is smaller.
    detail = min(edges.max(), *structure._kinks, structure._reach)

    def integrals(some: _Pieces, at_feet: Array, order: int) -> Array:
        t, weights = gauss(order)
        s, ds = some.nodes(t, detail)
        squares = some.closest + (some.step * s) ** 2
        rise = squares * phi(np.sqrt(squares)) - at_feet[:, None]
        run = squares - some.heights[:, None] ** 2
        # At the foot itself the quotient is 0 / 0, and tends to Ψ / 2.
        if (on_foot := run <= 1e-6 * squares).any():
            rise[on_foot] = psi(np.sqrt(np.broadcast_to(squares, run.shape)[on_foot]))
            run[on_foot] = 2
        return np.asarray((some.levers * (weights @ (ds * rise / run))).sum(axis=0))

    means = np.zeros(len(lags))
    at_feet = pieces.heights**2 * phi(pieces.heights)
    coarse = integrals(pieces, at_feet, _ORDERS[0])
    for order in _ORDERS[1:]:
        fine = integrals(pieces, at_feet, order)
        settled = np.abs(fine - coarse) <= tolerance[pieces.row]
        # Two rules may agree only because both step over the whole range, or over waves.
        span = pieces.step * pieces.width
        settled &= span <= order * structure._wave / 3
        settled &= np.log1p(span / detail) <= order / 4
        means += np.bincount(pieces.row, fine * settled, len(lags))
        rest = np.flatnonzero(~settled)
        pieces = pieces.where(rest)
        at_feet = at_feet[:, rest]
        coarse = fine[rest]
    means[pieces.row] = np.nan
    return means


def _edges_along(axis: int, frame: Array, walls: Array) -> _Pieces:
    """The four edges that run along an axis, each cut where it comes closest to the point."""
    a, b = (other for other in range(3) if other != axis)
    corners = np.zeros((3, 2, 2, walls.shape[-1]))
    corners[a] = walls[a][:, None]
    corners[b] = walls[b]
    signs = np.array([[1, -1], [-1, 1]])[..., None]
    heights = []
    levers = []
    for face, other in ((a, b), (b, a)):
        foot = _foot(frame, face)
        heights.append(np.abs(corners[face]) * length(frame @ foot))
        levers.append(signs * corners[face] * (corners[other] - corners[face] * foot[other]))

    direction = frame[:, axis]
    starts = np.einsum("ij,jk->ik", frame, corners.reshape(3, -1))
    nearest = -np.linalg.pinv(direction[:, None])[0] @ starts
    closest = np.square(starts + direction[:, None] * nearest).sum(axis=0)
    row = np.tile(np.arange(walls.shape[-1]), 4)
    low, high = walls[axis][:, row] - nearest
    # r is even in s, so the stretch below zero is mirrored.
    start = np.maximum([low, -high], 0)
    width = np.maximum([high, -low], 0) - start
    side, edge = np.nonzero(width > 0)
    return _Pieces(
        row[edge],
        closest[edge],
        np.full(len(edge), length(direction)),
        start[side, edge],
        width[side, edge],
        np.reshape(heights, (2, -1)).take(edge, axis=1),
        np.reshape(levers, (2, -1)).take(edge, axis=1),
    )


def _foot(frame: Array, face: int) -> Array:
    """The point of least r on the plane u[face] = 1."""
    free = np.arange(3) != face
    foot = np.ones(3)
    foot[free] = -np.linalg.pinv(frame[:, free], rtol=1e-12) @ frame[:, face]
    return foot
