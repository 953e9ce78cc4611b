"""Bundles of neighboring edges, which spare a long outline most of its pairs of edges.

Seen from some way off, the integrand is nearly a polynomial over the box that holds a bundle.
The integral along all its edges is then a weighted sum at a few nodes of that box. The last
terms of the polynomial tell whether that is good enough. If not, the bundle is halved.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from .._numerics.pace import paced
from .._numerics.quadrature import gauss
from .._types import Array, Index
from ._outlines import Outline

_ORDER = 6  # nodes along each side of a box
_SMALLEST = 8  # edges in a bundle that is not halved
_BATCH = 100_000  # pairs of nodes

# For the places x and y on two outlines: h = x − y as the structure sees it, and Ψ or Φ of it.
Kernel = Callable[[Index, Any, Any], tuple[Any, Array]]


@dataclass(frozen=True)
class Level:
    """An outline as bundles of one size."""

    nodes: Any  # (bundles, nodes)
    weights: Any  # (bundles, nodes, 3): dx, then its shares in the two highest degrees
    width: float  # of a typical box


class Bundles:
    """An outline's arcs, bundled at every level from the smallest bundles to the whole."""

    def __init__(self, outline: Outline) -> None:
        self.area = outline.area
        count = len(outline.arcs)
        sizes = [_SMALLEST]
        while sizes[-1] < count:
            sizes.append(2 * sizes[-1])
        t, w = gauss(2 * _ORDER if outline.arcs[:, 2].any() else _ORDER)
        places, tangents = outline.along(np.arange(count), t)
        # Around a surface the integral is in dx. Along a segment it is a plain mean.
        steps = tangents * w if self.area else np.broadcast_to(w, places.shape)
        self.order = _nearby_first(places.mean(axis=1), sizes)
        if outline.arcs.any():
            self.levels = [_level(places[self.order], steps[self.order], n) for n in sizes]
        else:
            self.levels = [Level(np.zeros((1, 1), complex), np.array([[[1.0, 0, 0]]]), 0)]

    def arcs(self, smallest: Index) -> Index:
        """The arcs of some of the smallest bundles, in rows that end with −1 if not full."""
        size = min(_SMALLEST, len(self.order))
        padded = np.append(self.order, np.full(-len(self.order) % size, -1))
        return np.asarray(padded.reshape(-1, size)[smallest])


def bundled(outline: Outline) -> Bundles:
    """Its bundles. The last few are kept: each structure and each section asks for them."""
    return _remembered(outline.arcs.astype(complex).tobytes(), outline.area)


@lru_cache(maxsize=4)
def _remembered(arcs: bytes, area: float) -> Bundles:
    return Bundles(Outline(np.zeros(1), np.frombuffer(arcs, complex).reshape(-1, 3), area))


def smooth_part(
    kernel: Kernel,
    a: Bundles,
    b: Bundles,
    copies: Index,
    tolerance: Array,
    slow: tuple[str, str],
) -> tuple[Array, Index]:
    """For each copy of `b`, the sum over the pairs of bundles that need no halving.

    The pairs of smallest bundles that are left come second, as rows of (copy, in a, in b).
    `tolerance` is the error allowed to one pair, and `slow` holds the words of a refusal.
    """
    sums = np.zeros(len(tolerance))
    pairs = np.outer(copies, [1, 0, 0])
    depth_a = len(a.levels) - 1
    depth_b = len(b.levels) - 1
    while True:
        first, second = a.levels[depth_a], b.levels[depth_b]
        rough = np.empty(len(pairs), dtype=bool)
        size = _BATCH // (first.nodes.shape[1] * second.nodes.shape[1])
        for part in paced(len(pairs), size, "bundles", *slow, first=size):
            values, errors = _between(kernel, first, second, pairs[part], a.area, b.area)
            copy = pairs[part, 0]
            rough[part] = errors > tolerance[copy]
            np.add.at(sums, copy, np.where(rough[part], 0, values))
        pairs = pairs[rough]
        if depth_a and (first.width >= second.width or not depth_b):
            depth_a -= 1
            pairs = _halved(pairs, 1, len(a.levels[depth_a].nodes))
        elif depth_b:
            depth_b -= 1
            pairs = _halved(pairs, 2, len(b.levels[depth_b].nodes))
        else:
            return sums, pairs


def _between(
    kernel: Kernel, a: Level, b: Level, pairs: Index, area_a: float, area_b: float
) -> tuple[Array, Array]:
    """The integral over each pair of bundles, and an estimate of its error."""
    copy, i, j = pairs.T
    h, values = kernel(copy, a.nodes[i, :, None], b.nodes[j, None, :])
    # The cross product h × dx is h.real dx.imag − h.imag dx.real.
    dx, dy = a.weights[i].swapaxes(1, 2) / area_a, b.weights[j]
    by_u, by_v = values * h.real, values * h.imag
    if area_b:
        uu, uv, vv = by_u * h.real, by_u * h.imag, by_v * h.imag
        dy = dy / area_b
        by_u, by_v = uv @ dy.real - uu @ dy.imag, vv @ dy.real - uv @ dy.imag
    else:
        by_u, by_v = by_u @ dy, by_v @ dy
    terms = (dx.imag @ by_u - dx.real @ by_v).reshape(len(pairs), -1)
    return terms[:, 0], np.abs(terms[:, 1:]).sum(axis=1)


def _halved(pairs: Index, column: int, count: int) -> Index:
    halves = np.repeat(pairs, 2, axis=0)
    halves[:, column] = 2 * halves[:, column] + np.tile([0, 1], len(pairs))
    return np.asarray(halves[halves[:, column] < count])


def _nearby_first(places: Any, sizes: list[int]) -> Index:
    """An order in which each run of any of these sizes is compact, as in a KD-tree."""
    order = np.arange(len(places))
    for size in reversed(sizes[1:]):
        xy = np.array([places[order].real, places[order].imag])
        starts = np.arange(0, len(order), size)
        sides = np.maximum.reduceat(xy, starts, axis=1) - np.minimum.reduceat(
            xy, starts, axis=1
        )
        run = np.arange(len(order)) // size
        along_longest = np.where(sides[0, run] > sides[1, run], xy[0], xy[1])
        order = order[np.lexsort([along_longest, run])]
    return order


def _level(places: Any, steps: Any, size: int) -> Level:
    """Bundles of `size` arcs, from Gauss's nodes on each arc and their weights."""
    t, w = gauss(_ORDER)
    legendre = np.polynomial.legendre.legvander
    starts = np.arange(0, len(places), size)
    bundle = np.arange(len(places)) // size
    nodes, polynomials, sides = [], [], []
    for x in (places.real, places.imag):
        low = np.minimum.reduceat(x.min(axis=1), starts)[:, None]
        side = np.maximum.reduceat(x.max(axis=1), starts)[:, None] - low
        share = (x - low[bundle]) / np.maximum(side[bundle], 1e-300)
        nodes.append(low + side * t)
        polynomials.append(legendre(2 * share - 1, _ORDER - 1))
        sides.append(side)
    of_x, of_y = polynomials
    moments = np.add.reduceat((of_x * steps[..., None]).swapaxes(1, 2) @ of_y, starts)
    # This matrix turns values at the nodes into the coefficients of Legendre's polynomials.
    degree = np.arange(_ORDER)
    analysis = legendre(2 * t - 1, _ORDER - 1) * np.outer(w, 2 * degree + 1)
    highest = np.maximum.outer(degree, degree)
    kept = np.array([highest >= 0, highest == _ORDER - 1, highest == _ORDER - 2])
    weights = analysis @ (moments[:, None] * kept) @ analysis.T
    return Level(
        (nodes[0][:, :, None] + 1j * nodes[1][:, None, :]).reshape(len(starts), -1),
        weights.reshape(len(starts), 3, -1).swapaxes(1, 2),
        float(np.median(np.hypot(*sides))),
    )
