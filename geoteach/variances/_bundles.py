"""Bundles of neighboring edges, which spare a long outline most of its pairs of edges.

Seen from some way off, the integrand f is nearly a polynomial over the box that holds a bundle.
The integral along all its edges is then a weighted sum at a few nodes of that box:

    ∫ f(x) dx ≈ Σ f(xₖ) ∫ Lₖ(x) dx,   where the polynomial Lₖ is 1 at xₖ and 0 at the others.

The last terms of the polynomial tell whether that is good enough. If not, the bundle is halved.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .._numerics.pace import paced
from .._numerics.quadrature import gauss
from .._types import Array, Index
from ._outlines import Complex, Outline

SLOW = (
    "The mean of `model` over these outlines",
    "Use fewer supports or simpler outlines, and check the unit of the model's lengths.",
)
_ORDER = 6  # nodes along each side of a box
_SMALLEST = 8  # edges in a bundle that is not halved
_BATCH = 100_000  # pairs of nodes

# For the places x and y on two outlines: h = x − y as the structure sees it, and Ψ or Φ of it.
Kernel = Callable[[Index, Complex, Complex], tuple[Complex, Array]]


@dataclass(frozen=True)
class Level:
    """An outline as bundles of one size."""

    nodes: Complex  # (bundles, nodes)
    weights: Complex  # (bundles, nodes, 3): ∫ Lₖ dx, then its shares in the two highest degrees
    width: float  # of a typical box


class Bundles:
    """An outline's arcs, bundled at every level from the smallest bundles to the whole."""

    def __init__(self, outline: Outline) -> None:
        self.area = outline.area
        count = len(outline.arcs)
        sizes = [_SMALLEST]
        while sizes[-1] < count:
            sizes.append(2 * sizes[-1])
        t, w = gauss(2 * _ORDER if outline.is_curved else _ORDER)
        places, tangents = outline.along(np.arange(count), t)
        # Around a surface the integral is in dx. Along a segment it is a plain mean.
        steps = tangents * w if self.area > 0 else np.broadcast_to(w, places.shape)
        self.order = _nearby_first(places.mean(axis=1), sizes)
        if outline.is_point:
            # It is its own one node, with the weight 1 and no error.
            node = np.zeros((1, 1), complex)
            self.levels = [Level(nodes=node, weights=np.array([[[1.0, 0, 0]]]), width=0)]
        else:
            self.levels = [_level(places[self.order], steps[self.order], n) for n in sizes]

    def arcs(self, smallest: Index) -> Index:
        """The arcs of some of the smallest bundles, in rows that end with −1 if not full."""
        size = min(_SMALLEST, len(self.order))
        missing = -len(self.order) % size
        padded = np.append(self.order, np.full(missing, -1))
        return np.asarray(padded.reshape(-1, size)[smallest])


def bundled(outline: Outline) -> Bundles:
    """Its bundles. The last few are kept: each structure and each section asks for them."""
    return _remembered(outline.arcs.astype(complex).tobytes(), outline.area)


@lru_cache(maxsize=4)
def _remembered(arc_bytes: bytes, area: float) -> Bundles:
    arcs = np.frombuffer(arc_bytes, complex).reshape(-1, 3)
    return Bundles(Outline(centers=np.zeros(1, complex), arcs=arcs, area=area))


def smooth_part(
    kernel: Kernel, a: Bundles, b: Bundles, copies: Index, tolerance: Array
) -> tuple[Array, Index]:
    """For each copy of `b`, the sum over the pairs of bundles that need no halving.

    The pairs of smallest bundles that are left come second, as rows of (copy, in a, in b).
    `tolerance` is the error allowed to one pair.
    """
    sums = np.zeros(len(tolerance))
    # Start at the top, where each outline is one bundle.
    pairs = np.outer(copies, [1, 0, 0])
    level_a = len(a.levels) - 1
    level_b = len(b.levels) - 1
    while True:
        first = a.levels[level_a]
        second = b.levels[level_b]
        rough = np.empty(len(pairs), dtype=bool)
        size = _BATCH // (first.nodes.shape[1] * second.nodes.shape[1])
        for part in paced(len(pairs), size, "bundles", *SLOW, first=size):
            values, errors = _between(kernel, first, second, pairs[part], a.area, b.area)
            copy = pairs[part, 0]
            rough[part] = errors > tolerance[copy]
            np.add.at(sums, copy, np.where(rough[part], 0, values))
        pairs = pairs[rough]
        if level_a == 0 and level_b == 0:
            return sums, pairs
        # Halve the wider bundles, of those that can still be halved.
        if level_b == 0 or (level_a > 0 and first.width >= second.width):
            level_a -= 1
            pairs = _halved(pairs, column=1, count=len(a.levels[level_a].nodes))
        else:
            level_b -= 1
            pairs = _halved(pairs, column=2, count=len(b.levels[level_b].nodes))


def _between(
    kernel: Kernel, a: Level, b: Level, pairs: Index, area_a: float, area_b: float
) -> tuple[Array, Array]:
    """The integral over each pair of bundles, and an estimate of its error.

    With h = u + iv, the cross product h × dx is u dx.imag − v dx.real. Written out so, each
    sum over the nodes is a product of matrices.
    """
    copy, i, j = pairs.T
    h, f = kernel(copy, a.nodes[i, :, None], b.nodes[j, None, :])
    u = h.real
    v = h.imag
    fu = f * u
    fv = f * v

    # Over the nodes of b: the means of f u and f v, with the factor − h × dy for a surface.
    if area_b > 0:
        dy = b.weights[j] / area_b
        fuv = fu * v
        mean_fu = fuv @ dy.real - (fu * u) @ dy.imag
        mean_fv = (fv * v) @ dy.real - fuv @ dy.imag
    else:
        dy = b.weights[j]
        mean_fu = fu @ dy
        mean_fv = fv @ dy

    # Over the nodes of a, with the factor h × dx.
    dx = a.weights[i].swapaxes(1, 2) / area_a
    terms = (dx.imag @ mean_fu - dx.real @ mean_fv).reshape(len(pairs), -1)
    # Of the 3 × 3 kinds of weight, all but the first hold one of the highest degrees.
    return terms[:, 0], np.abs(terms[:, 1:]).sum(axis=1)


def _halved(pairs: Index, column: int, count: int) -> Index:
    """The pairs, with the bundle k of a column replaced by 2k and 2k + 1, of `count` in all."""
    halves = np.repeat(pairs, 2, axis=0)
    halves[:, column] = 2 * halves[:, column] + np.tile([0, 1], len(pairs))
    return np.asarray(halves[halves[:, column] < count])


def _nearby_first(places: Complex, sizes: list[int]) -> Index:
    """An order in which each run of any of these sizes is compact, as in a KD-tree."""
    order = np.arange(len(places))
    for size in reversed(sizes[1:]):
        # Sort each run along its longer side, so that its two halves lie apart.
        x = places[order].real
        y = places[order].imag
        starts = np.arange(0, len(order), size)
        width = np.maximum.reduceat(x, starts) - np.minimum.reduceat(x, starts)
        height = np.maximum.reduceat(y, starts) - np.minimum.reduceat(y, starts)
        run = np.arange(len(order)) // size
        along_longer = np.where(width[run] > height[run], x, y)
        order = order[np.lexsort([along_longer, run])]
    return order


def _level(places: Complex, steps: Complex | Array, size: int) -> Level:
    """Bundles of `size` arcs, from Gauss's nodes on each arc and their weights."""
    starts = np.arange(0, len(places), size)
    nodes_x, legendre_x, width = _box_side(places.real, size)
    nodes_y, legendre_y, height = _box_side(places.imag, size)
    nodes = nodes_x[:, :, None] + 1j * nodes_y[:, None, :]
    # ∫ Pₘ Pₙ dx, with Pₘ across the box and Pₙ up it: along each arc, then each bundle.
    along_arcs = (legendre_x * steps[..., None]).swapaxes(1, 2) @ legendre_y
    moments = np.add.reduceat(along_arcs, starts)
    return Level(
        nodes=nodes.reshape(len(starts), -1),
        weights=_weights(moments),
        width=float(np.median(np.hypot(width, height))),
    )


def _box_side(x: Array, size: int) -> tuple[Array, Array, Array]:
    """Along one axis: each box's nodes, its Legendre polynomials at `x`, and its side."""
    starts = np.arange(0, len(x), size)
    bundle = np.arange(len(x)) // size
    low = np.minimum.reduceat(x.min(axis=1), starts)[:, None]
    side = np.maximum.reduceat(x.max(axis=1), starts)[:, None] - low
    share = (x - low[bundle]) / np.maximum(side[bundle], 1e-300)  # a box may be flat
    t, _ = gauss(_ORDER)
    return low + side * t, _legendre(share), side


def _weights(moments: Complex) -> Complex:
    """The weights of a `Level`, from each bundle's integrals of Legendre's polynomials."""
    t, w = gauss(_ORDER)
    degree = np.arange(_ORDER)
    # Lₖ = Σ wₖ (2n + 1) Pₙ(tₖ) Pₙ, along each axis.
    lagrange = _legendre(t) * np.outer(w, 2 * degree + 1)
    highest = np.maximum.outer(degree, degree)
    every = np.full(highest.shape, True)
    kept = np.array([every, highest == _ORDER - 1, highest == _ORDER - 2])
    weights = lagrange @ np.where(kept, moments[:, None], 0) @ lagrange.T
    return np.asarray(weights.reshape(len(moments), 3, -1).swapaxes(1, 2))


def _legendre(t: Array) -> Array:
    """Legendre's polynomials P₀, P₁, ... for t from 0 to 1, on a new last axis."""
    return np.asarray(np.polynomial.legendre.legvander(2 * t - 1, _ORDER - 1))
