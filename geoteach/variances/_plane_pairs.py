"""The mean of a structure between supports of one plane, of which one is a disc or a polygon.

The divergence theorem moves an integral over a surface to its outline. With h = x − y,

    ∫ γ(h) dx     =   ∮ (h × dx) Ψ(h),              Ψ(h) = ∫₀¹ t γ(th) dt,
    ∫∫ γ(h) dx dy = − ∮∮ (h × dx) (h × dy) Φ(h),    Φ(h) = ∫₀¹ t (1 − t) γ(th) dt.

Four dimensions become two, and the cross products flatten the peak of γ at the origin. A zonal
structure varies along one direction only: h is then projected on it, and the factor t goes.
Points of the plane are complex numbers here. A long outline is first taken in `_bundles`.
"""

from __future__ import annotations

from math import prod

import numpy as np
from numpy.typing import NDArray

from .._geometry.lags import length
from .._models.structure import Structure
from .._numerics.pace import paced
from .._types import Array, Index
from ._bundles import SLOW, Kernel, bundled, smooth_part
from ._outlines import Complex, Outline
from ._rays import MOST_WAVES, along_rays
from ._squares import over_squares

MANY_EDGES = 64  # beyond this, an outline is taken in bundles
_FAR = 2000  # in diameters: beyond this, rounding would swamp the sum around the outlines


def plane_means(
    structure: Structure, a: Outline, b: Outline, dim: int, height: float = 0
) -> Array:
    """The means between one surface, `a`, and each copy of `b`, in a plane `height` above."""
    in_space = structure._ellipsoid.matrix(dim)
    matrix = in_space[:, :2]
    offsets = a.centers - b.centers
    if height != 0:
        shift, gap = shift_and_gap(matrix, -height * in_space[:, 2])
        offsets = offsets + complex(*shift)
        structure = _Lifted(structure, gap)

    # The model's own two axes in the plane, and how much it stretches a lag along each.
    _, stretch, axes = np.linalg.svd(matrix)
    if stretch[0] == 0:  # a zonal structure that does not vary in this plane
        return structure._radial(np.zeros(len(offsets)))

    size = 2 * (a.radius + b.radius)
    far = _are_far(structure, np.abs(offsets), size, stretch[0])
    lags = np.column_stack([offsets.real, offsets.imag]) @ matrix.T
    means: Array = np.where(far, structure._radial(length(lags)), 0)
    if far.all():
        return means

    # Turn the plane so that the model's axes are the real and the imaginary one.
    turn = complex(*axes[0]).conjugate()
    a = a.turned(turn)
    b = b.turned(turn)
    means[~far] = _around_outlines(structure, stretch, a, b, turn * offsets[~far])
    return means


def shift_and_gap(matrix: Array, rise: Array) -> tuple[Array, float]:
    """To a model, a rise is a shift within the plane and a gap that no level lag can close.

    `matrix` turns a level lag h into the model's units, in which `rise` is given. Then
    |matrix h + rise|² = |matrix (h + shift)|² + gap².
    """
    shift = np.asarray(np.linalg.lstsq(matrix, rise, rcond=1e-12)[0], dtype=float)
    return shift, float(length(rise - matrix @ shift))


class _Lifted(Structure):
    """γ(√(r² + gap²)): a structure between parallel planes, `gap` apart in its own units."""

    _structure: Structure
    _gap: float

    def __init__(self, structure: Structure, gap: float) -> None:
        kinks = tuple((r**2 - gap**2) ** 0.5 for r in structure._kinks if r > gap)
        self._set(_structure=structure, _gap=gap, _kinks=kinks, _wave=structure._wave)

    def _radial(self, r: Array) -> Array:
        return self._structure._radial(np.hypot(r, self._gap))


def _are_far(
    structure: Structure, distances: Array, size: float, stretch: float
) -> NDArray[np.bool_]:
    """At which distances two supports of this joint size may be taken for their centers."""
    far = distances > _FAR * size
    if _FAR * size * stretch > structure._wave:  # a center cannot stand for part of a wave
        far &= distances * stretch > MOST_WAVES * structure._wave
    return far


def _around_outlines(
    structure: Structure, stretch: Array, a: Outline, b: Outline, offsets: Complex
) -> Array:
    """The integrals at the head of this file, for a model whose axes are those of the plane."""
    is_zonal = stretch[1] <= 1e-12 * stretch[0]
    size = 2 * (a.radius + b.radius)
    longest = stretch[0] * (np.abs(offsets).max() + size)
    psi_or_phi = along_rays(structure, longest, power=0 if is_zonal else 1, twice=b.area > 0)

    def kernel(copy: Index, x: Complex, y: Complex) -> tuple[Complex, Array]:
        h = x + offsets[copy, None, None] - y
        if is_zonal:
            h.imag = 0
        r = np.sqrt((stretch[0] * h.real) ** 2 + (stretch[1] * h.imag) ** 2)
        return h, psi_or_phi(r)

    # Errors are measured against the size of γ, at a few of the lags between the supports.
    typical_r = stretch[0] * np.outer(np.abs(offsets) + size / 2, [0.1, 0.3, 1])
    scales = np.abs(structure._radial(typical_r)).max(axis=1)
    if max(len(a.arcs), len(b.arcs)) > MANY_EDGES:
        return _by_bundles(kernel, a, b, scales)
    return _by_arcs(kernel, a, b, scales)


def _by_arcs(kernel: Kernel, a: Outline, b: Outline, scales: Array) -> Array:
    """For each copy of `b`, the sum over every arc of `a` with every arc of `b`."""
    sums = np.zeros(len(scales))
    shape = (len(scales), len(a.arcs), len(b.arcs))
    for part in paced(prod(shape), 1000, "outlines", *SLOW, first=1000):
        pairs = np.transpose(np.unravel_index(np.arange(part.start, part.stop), shape))
        np.add.at(sums, pairs[:, 0], _between_arcs(kernel, a, b, pairs, scales))
    return sums


def _by_bundles(kernel: Kernel, a: Outline, b: Outline, scales: Array) -> Array:
    """The same sums: by bundles where that will do, and else arc by arc."""
    bundles_a = bundled(a)
    bundles_b = bundled(b)
    # Two long outlines have many more pairs, whose errors are of one sign where they touch.
    both_long = min(len(a.arcs), len(b.arcs)) > MANY_EDGES
    tolerance = scales * (1e-9 if both_long else 1e-7)
    sums = np.zeros(len(scales))
    for part in paced(len(scales), 1000 if b.is_point else 50, "supports", *SLOW):
        copies = np.arange(part.start, part.stop)
        smooth, too_close = smooth_part(kernel, bundles_a, bundles_b, copies, tolerance)
        sums[part] = smooth[part]
        for batch in paced(len(too_close), 100, "outlines", *SLOW):
            copy, i, j = too_close[batch].T
            pairs = _pairs_of_arcs(copy, bundles_a.arcs(i), bundles_b.arcs(j))
            np.add.at(sums, pairs[:, 0], _between_arcs(kernel, a, b, pairs, scales))
    return sums


def _pairs_of_arcs(copy: Index, arcs_a: Index, arcs_b: Index) -> Index:
    """Rows of (copy, arc of a, arc of b), from rows of arcs in which −1 stands for none."""
    columns = np.broadcast_arrays(copy[:, None, None], arcs_a[:, :, None], arcs_b[:, None, :])
    pairs = np.stack(columns, axis=-1).reshape(-1, 3)
    return np.asarray(pairs[pairs.min(axis=1) >= 0])


def _between_arcs(kernel: Kernel, a: Outline, b: Outline, pairs: Index, scales: Array) -> Array:
    """The integral for each row of (copy of b, arc of a, arc of b)."""

    def integrand(row: Index, s: Array, t: Array) -> Array:
        copy, i, j = pairs[row].T
        x, dx = a.along(i, s)
        y, dy = b.along(j, t)
        h, values = kernel(copy, x[:, :, None], y[:, None, :])
        values *= _cross(h, dx[:, :, None]) / a.area
        if b.area > 0:
            values *= _cross(dy[:, None, :], h) / b.area  # dy × h = − h × dy
        return values

    if len(a.arcs) * len(b.arcs) <= 400:
        nodes = 12
        tolerance = 5e-9
    else:  # an outline of many short edges needs few nodes on each
        nodes = 6
        tolerance = 3e-7
    nodes_on_b = 1 if b.is_point else nodes
    return over_squares(integrand, (nodes, nodes_on_b), tolerance * scales[pairs[:, 0]])


def _cross(p: Complex, q: Complex) -> Array:
    """The cross product p × q."""
    return p.real * q.imag - p.imag * q.real
