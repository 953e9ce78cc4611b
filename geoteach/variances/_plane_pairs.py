"""The mean of a structure between supports of one plane, of which one is a disc or a polygon.

The divergence theorem moves an integral over a surface to its outline. With h = x − y,

    ∫ γ(h) dx     =   ∮ (h × dx) Ψ(h),              Ψ(h) = ∫₀¹ t γ(th) dt,
    ∫∫ γ(h) dx dy = − ∮∮ (h × dx) (h × dy) Φ(h),    Φ(h) = ∫₀¹ t (1 − t) γ(th) dt.

Four dimensions become two, and the cross products flatten the peak of γ at the origin. A zonal
structure varies along one direction only: h is then projected on it, and the factor t goes.
Points of the plane are complex numbers here. A long outline is first taken in `_bundles`.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from math import prod
from typing import Any

import numpy as np
import scipy

from .._geometry.lags import length
from .._models.structure import Structure
from .._numerics.pace import paced
from .._numerics.progress import chunks
from .._numerics.quadrature import gauss
from .._types import Array, Index
from ._bundles import Kernel, bundled, smooth_part
from ._outlines import Outline

MANY_EDGES = 64  # beyond this, an outline is taken in bundles
SLOW = (
    "The mean of `model` over these outlines",
    "Use fewer supports or simpler outlines, and check the unit of the model's lengths.",
)
_FAR = 2000  # in diameters: beyond this, rounding would swamp the sum around the outlines
_MOST_HALVINGS = 60
_MOST_WAVES = 50_000  # by then a hole effect has died out
_MOST_CELLS = 1_000_000
_CELLS = 2000  # at a time


def plane_means(
    structure: Structure, a: Outline, b: Outline, dim: int, height: float = 0
) -> Array:
    """The means between one surface, `a`, and each copy of `b`, in a plane `height` above."""
    full = structure._ellipsoid.matrix(dim)
    matrix = full[:, :2]
    offsets = a.centers - b.centers
    if height:
        # To the model, a rise is a shift within the plane and a gap that no lag can close.
        lift = -height * full[:, 2]
        shift = np.linalg.lstsq(matrix, lift, rcond=1e-12)[0]
        offsets = offsets + complex(*shift)
        structure = _Lifted(structure, float(length(lift - matrix @ shift)))
    _, stretch, axes = np.linalg.svd(matrix)
    rank = int(np.count_nonzero(stretch > 1e-12 * stretch[0]))
    if not rank:
        return structure._radial(np.zeros(len(offsets)))
    size = 2 * (a.radius + b.radius)
    far = np.abs(offsets) > _FAR * size
    if _FAR * size * stretch[0] > structure._wave:  # a center cannot stand for part of a wave
        far &= np.abs(offsets) * stretch[0] > _MOST_WAVES * structure._wave
    lags = np.column_stack([offsets.real, offsets.imag]) @ matrix.T
    means: Array = np.where(far, structure._radial(length(lags)), 0)
    near = np.flatnonzero(~far)
    if not near.size:
        return means
    # Turn the plane so that the model's axes are the real and the imaginary one.
    turn = complex(*axes[0]).conjugate()
    a, b = a.turned(turn), b.turned(turn)
    offsets = turn * offsets[near]
    longest = stretch[0] * (np.abs(offsets).max() + size)
    radial = _along_rays(structure, longest, rank - 1, twice=b.area > 0)
    reaches = stretch[0] * np.outer(np.abs(offsets) + size / 2, [0.1, 0.3, 1])
    scales = np.abs(structure._radial(reaches)).max(axis=1)

    def kernel(copy: Index, x: Any, y: Any) -> tuple[Any, Array]:
        h = x + offsets[copy, None, None] - y
        if rank == 1:
            h.imag = 0
        return h, radial(np.sqrt((stretch[0] * h.real) ** 2 + (stretch[1] * h.imag) ** 2))

    if max(len(a.arcs), len(b.arcs)) > MANY_EDGES:
        means[near] = _by_bundles(kernel, a, b, scales)
        return means
    shape = (len(offsets), len(a.arcs), len(b.arcs))
    for part in paced(prod(shape), 1000, "outlines", *SLOW, first=1000):
        pairs = np.transpose(np.unravel_index(np.arange(part.start, part.stop), shape))
        np.add.at(means, near[pairs[:, 0]], _between_arcs(kernel, a, b, pairs, scales))
    return means


class _Lifted(Structure):
    """A structure between two parallel planes, which are `gap` apart in its own units."""

    _structure: Structure
    _gap: float

    def __init__(self, structure: Structure, gap: float) -> None:
        kinks = tuple((r**2 - gap**2) ** 0.5 for r in structure._kinks if r > gap)
        self._set(_structure=structure, _gap=gap, _kinks=kinks, _wave=structure._wave)

    def _radial(self, r: Array) -> Array:
        return self._structure._radial(np.hypot(r, self._gap))


def _by_bundles(kernel: Kernel, a: Outline, b: Outline, scales: Array) -> Array:
    """The sums around the outlines: by bundles where that will do, and else arc by arc."""
    first, second = bundled(a), bundled(b)
    sums = np.zeros(len(scales))
    # Two long outlines have many more pairs, whose errors are of one sign where they touch.
    tolerance = scales * (1e-9 if min(len(a.arcs), len(b.arcs)) > MANY_EDGES else 1e-7)
    for part in paced(len(scales), 50 if b.arcs.any() else 1000, "supports", *SLOW):
        copies = np.arange(part.start, part.stop)
        smooth, left = smooth_part(kernel, first, second, copies, tolerance, SLOW)
        sums[part] = smooth[part]
        for batch in paced(len(left), 100, "outlines", *SLOW):
            copy, i, j = left[batch].T
            columns = copy[:, None, None], first.arcs(i)[:, :, None], second.arcs(j)[:, None, :]
            pairs = np.stack(np.broadcast_arrays(*columns), axis=-1).reshape(-1, 3)
            pairs = pairs[pairs.min(axis=1) >= 0]
            np.add.at(sums, pairs[:, 0], _between_arcs(kernel, a, b, pairs, scales))
    return sums


def _between_arcs(kernel: Kernel, a: Outline, b: Outline, pairs: Index, scales: Array) -> Array:
    """The integral for each row of (copy of b, arc of a, arc of b)."""

    def integrand(row: Index, s: Array, t: Array) -> Array:
        copy, i, j = pairs[row].T
        x, dx = (z[:, :, None] for z in a.along(i, s))
        y, dy = (z[:, None, :] for z in b.along(j, t))
        h, values = kernel(copy, x, y)
        values *= (h.real * dx.imag - h.imag * dx.real) / a.area
        if b.area:
            values *= (h.imag * dy.real - h.real * dy.imag) / b.area
        return values

    # An outline of many short edges needs few nodes on each.
    nodes, tolerance = (12, 5e-9) if len(a.arcs) * len(b.arcs) <= 400 else (6, 3e-7)
    across = nodes if b.arcs.any() else 1
    return _over_squares(integrand, nodes, across, tolerance * scales[pairs[:, 0]])


def _along_rays(
    structure: Structure, longest: float, power: int, twice: bool
) -> Callable[[Array], Array]:
    """Ψ, or if `twice` Φ, of the reduced distance: a polynomial on each rung of a ladder."""
    shortest, degree = 1e-8 * min(longest, 1), 11
    ladder = np.geomspace(shortest, longest, int(np.log(longest / shortest) / np.log(1.5)))
    waves = np.linspace(shortest, longest, 2 * int(min(longest / structure._wave, _MOST_WAVES)))
    cuts = np.unique(np.clip([*ladder, *waves, *structure._kinks], shortest, longest))
    chebyshev = (1 - np.cos(np.pi * np.arange(degree + 1) / degree)) / 2
    widths = np.diff(cuts)[:, None]
    r = cuts[:-1, None] + widths * chebyshev
    (t, w), steps = gauss(6), np.diff(r.ravel(), prepend=0)[:, None]
    x = r.reshape(-1, 1) - steps * t
    gamma = structure._radial(x) * steps * w

    def moment(k: int) -> Array:
        return np.asarray((gamma * x**k).sum(axis=1).cumsum().reshape(r.shape) / r ** (k + 1))

    values = moment(power) - (moment(power + 1) if twice else 0)
    terms = np.linalg.solve(np.vander(chebyshev), values.T)
    pieces = scipy.interpolate.PPoly(terms / np.vander(widths.ravel(), degree + 1).T, cuts)
    return lambda r: np.asarray(pieces(np.maximum(r, shortest)))


def _over_squares(
    f: Callable[[Index, Array, Array], Array], m: int, n: int, tolerance: Array
) -> Array:
    """For each row, the integral of f(row, s, t) on the unit square, by m × n nodes a cell.

    A cell is halved along each axis on which the last Legendre terms of f are not yet small.
    """
    count = len(tolerance)
    total, owner = np.zeros(count), np.arange(count)
    corner, side = np.zeros((count, 2)), np.ones((count, 2))
    for halvings in range(_MOST_HALVINGS + 1):
        if len(owner) > _MOST_CELLS:
            raise ValueError(
                "`model` has too many waves or kinks within these supports to be integrated. "
                "Check the unit of its lengths. Over many waves its mean is nearly its sill."
            )
        sums, rough = np.empty(len(owner)), np.empty((len(owner), 2), dtype=bool)
        for part in chunks(len(owner), _CELLS, "cells"):
            cells = owner[part], corner[part], side[part]
            sums[part], rough[part] = _over_cells(f, m, n, *cells, tolerance[owner[part]])
        done: Any = ~rough.any(axis=1) | (halvings == _MOST_HALVINGS)
        total += np.bincount(owner[done], sums[done], count)
        if done.all():
            break
        side = np.where(rough, side / 2, side)
        quarters = np.array([[0, 0], [1, 0], [0, 1], [1, 1]])
        cell, quarter = np.nonzero(~done[:, None] & (quarters <= rough[:, None]).all(axis=2))
        owner, side = owner[cell], side[cell]
        corner = corner[cell] + side * quarters[quarter]
    return total


def _over_cells(
    f: Callable[[Index, Array, Array], Array],
    m: int,
    n: int,
    owner: Index,
    corner: Array,
    side: Array,
    tolerance: Array,
) -> tuple[Array, Any]:
    """The integral over each cell, and along which of its two axes it is in doubt."""
    (s, ws, tail_s), (t, wt, tail_t) = _rule(m), _rule(n)
    values = f(owner, corner[:, :1] + side[:, :1] * s, corner[:, 1:] + side[:, 1:] * t)
    area = side.prod(axis=1)
    tails = np.column_stack(
        [np.abs(tail_s.T @ values).sum(axis=1) @ wt, np.abs(values @ tail_t).sum(axis=2) @ ws]
    )
    rounding = 1e-13 * np.abs(values).max(axis=(1, 2))
    rough = tails > np.maximum(tolerance / area, rounding)[:, None]
    return area * (values @ wt @ ws), rough & (tails > 0.1 * tails[:, ::-1])


@cache
def _rule(n: int) -> tuple[Array, Array, Array]:
    """Gauss's nodes and weights, and the weights that give the last two Legendre terms."""
    t, w = gauss(n)
    terms = np.polynomial.legendre.legvander(2 * t - 1, n - 1) * w[:, None]
    return t, w, terms[:, max(n - 2, 1) :]
