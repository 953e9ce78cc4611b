"""The terms of the kriging equations, for many neighborhoods side by side.

Arrays have the data on the axis before last and the targets on the last, so that each step of a
solution is one long vector operation. A unique neighborhood has a last axis of length one,
which broadcasts against any number of targets.
"""

from __future__ import annotations

from math import inf
from typing import Any, Literal

import numpy as np

from .._models.structure import Structure
from .._types import Array, Index
from ._problem import Problem
from ._quick import covariances, is_plain
from ._support import Point, gammas
from ._targets import Targets

ALL = slice(None)


class Terms:
    """Covariances and drift functions, for the data in each column of `rows`.

    The `form` says what stands for a structure's covariance. In "variogram" it is −γ. In
    "covariance" it is sill − γ, or −γ if there is no sill. In "positive", a structure with no
    sill gets the covariance of its increments from one datum, plus a constant. Weights that
    filter the mean cannot tell these apart, but only the last always has a Cholesky factor.
    """

    def __init__(
        self,
        problem: Problem,
        rows: Index,
        form: Literal["variogram", "covariance", "positive"],
    ) -> None:
        self.problem, self.present = problem, rows >= 0
        first = rows[self.present.argmax(axis=0), np.arange(rows.shape[1])]
        self.rows = np.where(self.present, rows, first)
        self.x, self.origin = problem.coords.T.take(self.rows, axis=1), problem.coords[first].T
        self.variable = problem.variable[self.rows]
        self.residuals = (
            problem.values[self.rows] - problem.means[self.variable]
        ) * self.present
        self.levels: list[Any] = [
            s.sill if s.sill < inf and form != "variogram" else 0.0 for s in problem.parts
        ]
        self.bounded = [s for s in problem.parts if isinstance(s, Structure) and s.sill < inf]
        usual = len(self.bounded) == len(problem.parts)
        self.quick = usual and form != "variogram" and is_plain(problem.sills)
        self.rises: dict[int, Array] = {}
        for u, s in enumerate(problem.parts):
            if s.sill == inf and form == "positive":
                (self.rises[u],) = gammas([s], self.x - self.origin[:, None])
                # Any constant will do. One of the variogram's own size loses no digits.
                sample = problem.coords[:: len(problem.coords) // 20 + 1]
                least = s._gamma(sample - sample[0]).max() / len(problem.coords) or 1
                self.levels[u] = self.rises[u].mean(axis=0) + least

    def among_data(self, a: slice = ALL, b: slice = ALL) -> Array:
        """The covariances (a, b, neighborhoods). Padding is uncorrelated with everything."""
        if self.quick:
            total = covariances(self.bounded, self.x[:, a, None], self.x[:, None, b])
        else:
            total = self._among_data(a, b)
        if not self.present.all():
            index = np.arange(len(self.rows))
            same = (index[a, None] == index[b])[..., None]
            total = np.where(self.present[a, None] & self.present[b], total, same)
        return total

    def _among_data(self, a: slice, b: slice) -> Array:
        total: Any = 0
        tables = gammas(self.problem.parts, self.x[:, a, None] - self.x[:, None, b])
        for u, (gamma, sills) in enumerate(zip(tables, self.problem.sills, strict=True)):
            term = self.levels[u] - gamma
            if u in self.rises:
                term += self.rises[u][a, None] + self.rises[u][b]
            if len(sills) > 1:
                term *= sills[self.variable[a, None], self.variable[b]]
            total = term if u == 0 else total + term
        return np.asarray(total)

    def with_targets(self, targets: Targets, which: Any) -> tuple[Array, Array]:
        """The quantities' covariances with the data (r, n, m) and each other (r, r, m)."""
        points, support = np.ascontiguousarray(targets.coords[which].T), targets.support
        r, m = len(targets.carried), points.shape[1]
        if self.is_quick_for(targets):
            table = covariances(self.bounded, self.x, points[:, None])
            table = table if self.present.all() else table * self.present
            return table[None], np.full((1, 1, m), float(sum(self.levels)))
        across, own = np.zeros((r, len(self.rows), m)), np.zeros((r, r, m))
        tables = support.toward(self.x - points[:, None])
        from_origin = support.toward(self.origin - points) if self.rises else []
        for u, gamma in enumerate(tables):
            term, inner = self.levels[u] - gamma, self.levels[u] - support.within[u]
            if u in self.rises:
                term += self.rises[u] + from_origin[u]
                inner = inner + 2 * from_origin[u]
            across += term * (targets.loadings[u].T[:, self.variable] * self.present)
            own += targets.sills[u][..., None] * inner
        return across, own

    def is_quick_for(self, targets: Targets) -> bool:
        """Whether the targets are points, at which the whole of the one variable is wanted."""
        whole = is_plain(targets.loadings) and is_plain(targets.sills)
        return self.quick and whole and type(targets.support) is Point

    def batch(self, targets: Targets) -> int:
        """How many targets to take at a time, with a unique neighborhood."""
        # BLAS wants a large batch, and only the fast path divides one again for the cache.
        size = 8_000_000 if self.is_quick_for(targets) else 100_000
        return max(200, size // len(self.rows))

    def drift_at_data(self, raw: bool = False) -> Array:
        """The drift's functions (p, n, neighborhoods): well scaled, or as given if `raw`."""
        drift, others = self.problem.drift, self.problem.others[:, self.rows]
        if not raw:
            low, width = self.problem.span
            others = 1 + (others - low[..., None]) / width[..., None]
        basis = np.concatenate(
            [drift.monomials(self.x if raw else self._local(self.x)), others]
        )
        shares = drift.shares.T[:, self.variable] * self.present
        return np.asarray((shares[:, None] * basis).reshape(-1, *self.rows.shape))

    def drift_at_targets(self, targets: Targets, which: Any, raw: bool = False) -> Array:
        """Their means over the targets (r, p, m)."""
        drift, others, support = self.problem.drift, targets.others[:, which], targets.support
        if not raw:
            low, width = self.problem.span
            others = 1 + (others - low) / width
        monomials = np.ones((1, others.shape[1]))
        if drift.degree:
            monomials = self._mean_monomials(targets.coords[which].T, support, raw)
        basis, shares = np.concatenate([monomials, others]), targets.carried @ drift.shares
        return np.asarray(shares[:, :, None, None] * basis).reshape(
            len(shares), -1, basis.shape[1]
        )

    def _mean_monomials(self, centers: Array, support: Point, raw: bool) -> Array:
        """Over the support at each center, a few nodes at a time."""
        total: Any = 0
        step = max(1, 200_000 // centers.shape[1])
        for i in range(0, len(support.nodes), step):
            x = centers[:, None] + support.nodes[i : i + step].T[..., None]
            monomials = self.problem.drift.monomials(x if raw else self._local(x))
            total = total + support.weights[i : i + step] @ monomials
        return np.asarray(total)

    def _local(self, x: Array) -> Array:
        """Coordinates from 0 to 2 across the neighborhood, wherever on earth it is."""
        if not self.problem.drift.degree:
            return x
        return np.asarray(1 + (x - self.origin[:, None]) / self.size())

    def size(self) -> Array:
        """How far each neighborhood reaches from its origin, along any axis."""
        size = np.abs(self.x - self.origin[:, None]).max(axis=(0, 1))
        return np.where(size > 0, size, 1)
