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

from typing import NamedTuple

import numpy as np

from .._geometry.lags import length
from .._models.structure import Structure
from .._numerics.quadrature import gauss
from .._types import Array, Index
from ._rays import along_rays

_ORDERS = (3, 5, 9, 17, 33, 65)  # of Gauss's rules, tried in turn until two agree


class _Pieces(NamedTuple):
    """Stretches of the edges, on the last axis. Along each, r² = least_r2 + (step · s)²."""

    row: Index  # the lag to which each belongs
    least_r2: Array
    step: Array
    start: Array  # s runs from here,
    width: Array  # for so far
    heights: Array  # (2, pieces): h, for each of the two faces that meet there
    levers: Array  # (2, pieces): ± u_face d_edge

    def where(self, keep: Index) -> _Pieces:
        return _Pieces._make(field.take(keep, axis=-1) for field in self)

    def nodes(self, t: Array, detail: float) -> tuple[Array, Array]:
        """s and ds/dt, for t from 0 to 1. Along a long edge the nodes thin out, as a sinh."""
        scale = np.sqrt(self.least_r2 + detail**2) / np.maximum(self.step, 1e-3 * detail)
        low = np.arcsinh(self.start / scale)
        rise = np.arcsinh((self.start + self.width) / scale) - low
        s = scale * np.sinh(low + rise * t[:, None])
        return s, rise * np.sqrt(scale**2 + s**2)


def box_means(structure: Structure, lags: Array, sides: Array, tolerance: Array) -> Array:
    """For each lag (n, d) from the box's center, the mean; or NaN if it does not settle.

    A rectangle in the plane is a box along whose third axis nothing varies.
    """
    into_space = np.eye(len(sides), 3)
    frame = structure._ellipsoid.matrix(len(sides)) * sides @ into_space  # r = |frame u|
    edges = length(frame.T)
    frame[:, edges < 1e-9 * edges.max()] = 0  # along these, a zonal structure does not vary
    pieces = _all_edges(frame, centers=lags / sides @ into_space)
    longest = structure._reduced(lags).max() + edges.sum()
    psi = along_rays(structure, longest, power=2, twice=False)
    phi = along_rays(structure, longest, power=1, twice=True)  # G(r) = r² Φ(r)
    # The length on which γ has its detail: its range, unless the box is smaller.
    detail = min(edges.max(), *structure._kinks, structure._reach)

    def integrals(pieces: _Pieces, G_at_feet: Array, order: int) -> Array:
        """Σ ± u_face d_edge ∫ (G(r) − G(h)) / (r² − h²) ds, over each piece's two faces."""
        t, weights = gauss(order)
        s, ds = pieces.nodes(t, detail)
        r2 = pieces.least_r2 + (pieces.step * s) ** 2
        rise = r2 * phi(np.sqrt(r2)) - G_at_feet[:, None]
        run = r2 - pieces.heights[:, None] ** 2
        # At the foot itself the quotient is 0 / 0, and tends to Ψ / 2.
        on_foot = run <= 1e-6 * r2
        if on_foot.any():
            rise[on_foot] = psi(np.sqrt(np.broadcast_to(r2, run.shape)[on_foot]))
            run[on_foot] = 2
        along_piece = weights @ (ds * rise / run)
        return np.asarray((pieces.levers * along_piece).sum(axis=0))

    means = np.zeros(len(lags))
    G_at_feet = pieces.heights**2 * phi(pieces.heights)
    coarse = integrals(pieces, G_at_feet, _ORDERS[0])
    for order in _ORDERS[1:]:
        fine = integrals(pieces, G_at_feet, order)
        settled = np.abs(fine - coarse) <= tolerance[pieces.row]
        # Two rules may agree only because both step over waves, or over the whole range.
        span = pieces.step * pieces.width
        settled &= span <= order * structure._wave / 3
        settled &= np.log1p(span / detail) <= order / 4
        means += np.bincount(pieces.row, np.where(settled, fine, 0), len(lags))
        rest = np.flatnonzero(~settled)
        pieces = pieces.where(rest)
        G_at_feet = G_at_feet[:, rest]
        coarse = fine[rest]
    means[pieces.row] = np.nan
    return means


def _all_edges(frame: Array, centers: Array) -> _Pieces:
    """The pieces of the 12 edges of a unit cube about each of the centers."""
    walls = centers.T[:, None] + np.array([[-0.5], [0.5]])  # u_face: (axis, low or high, lag)
    by_axis = [_edges_along(axis, frame, walls) for axis in range(3)]
    return _Pieces._make(np.concatenate(field, axis=-1) for field in zip(*by_axis, strict=True))


def _edges_along(axis: int, frame: Array, walls: Array) -> _Pieces:
    """The four edges that run along an axis, each cut where it comes closest to the point."""
    lags = walls.shape[-1]
    # Where each edge's line crosses the plane u[axis] = 0: (u, wall of a, wall of b, lag).
    a, b = (other for other in range(3) if other != axis)
    corners = np.zeros((3, 2, 2, lags))
    corners[a] = walls[a][:, None]
    corners[b] = walls[b]
    heights_a, levers_a = _heights_and_levers(frame, corners, face=a, across=b)
    heights_b, levers_b = _heights_and_levers(frame, corners, face=b, across=a)

    # Along a line, r = |crossing + u direction|, which is least at u = nearest.
    direction = frame[:, axis]
    crossing = np.einsum("ij,jk->ik", frame, corners.reshape(3, -1))
    nearest = -np.linalg.pinv(direction[:, None])[0] @ crossing
    least_r2 = np.square(crossing + direction[:, None] * nearest).sum(axis=0)

    # An edge runs from s = low to high. As r is even in s, the stretch below zero is mirrored.
    row = np.tile(np.arange(lags), 4)
    low, high = walls[axis][:, row] - nearest
    start = np.maximum([low, -high], 0)
    width = np.maximum([high, -low], 0) - start
    side, edge = np.nonzero(width > 0)
    return _Pieces(
        row=row[edge],
        least_r2=least_r2[edge],
        step=np.full(len(edge), length(direction)),
        start=start[side, edge],
        width=width[side, edge],
        heights=np.array([heights_a[edge], heights_b[edge]]),
        levers=np.array([levers_a[edge], levers_b[edge]]),
    )


def _heights_and_levers(
    frame: Array, corners: Array, face: int, across: int
) -> tuple[Array, Array]:
    """h and ± u_face d_edge, for each edge and its face at right angles to the axis `face`."""
    foot = _foot(frame, face)
    u_face = corners[face]
    d_edge = corners[across] - u_face * foot[across]
    h = np.abs(u_face) * length(frame @ foot)
    # The outward normal of a low wall points backward. An edge lies on two walls.
    signs = np.array([[1, -1], [-1, 1]])[..., None]
    return h.ravel(), (signs * u_face * d_edge).ravel()


def _foot(frame: Array, face: int) -> Array:
    """The point of least r on the plane u[face] = 1."""
    free = np.arange(3) != face
    foot = np.ones(3)
    foot[free] = -np.linalg.pinv(frame[:, free], rtol=1e-12) @ frame[:, face]
    return foot
