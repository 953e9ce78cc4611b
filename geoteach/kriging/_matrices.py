"""The entries of the kriging system C w − F μ = c, Fᵀw = f, for many neighborhoods at once.

    C   covariances_among_data        F   drift_at_data
    c   covariances_with_targets      f   drift_at_targets

Arrays have the n data on the axis before last and the m targets on the last, so that each step
of a solution is one long vector operation. A unique neighborhood has a last axis of length one,
which broadcasts against any number of targets. There are p drift functions, and q quantities to
estimate at each target.
"""

from __future__ import annotations

from math import inf
from typing import Any, Literal

import numpy as np

from .._models.model import Model
from .._models.structure import Structure
from .._models.tables import covariance_of_increments
from .._types import Array, Index
from ._point_covariances import covariances
from ._problem import Problem
from ._support import Point, Support, gammas
from ._targets import Targets

Form = Literal["variogram", "covariance", "positive definite"]
_ALL = slice(None)
_NODES_AT_ONCE = 200_000  # of all the blocks together


class Matrices:
    """C, c, F and f, for the data in each column of `rows`. A short column is padded with −1.

    A model with no sill, such as the linear one, has no covariance. But when the weights must
    sum to 1, several tables can stand in for C and give the same weights. `form` picks one:

        form                   with a sill    with none
        "variogram"            −γ             −γ
        "covariance"           sill − γ       −γ
        "positive definite"    sill − γ       γ(x − o) + γ(y − o) − γ(x − y) + a constant

    The last is the covariance of Z(x) − Z(o) and Z(y) − Z(o), where o is the first datum. Being
    a true covariance, it has the square root L that the solver needs. −γ has none.
    """

    def __init__(self, problem: Problem, rows: Index, form: Form) -> None:
        self.problem = problem
        self.present = rows >= 0
        # Padding takes the place of the first datum, and is masked wherever it would count.
        first = rows[self.present.argmax(axis=0), np.arange(rows.shape[1])]
        self.rows = np.where(self.present, rows, first)
        self.x = problem.coords.T.take(self.rows, axis=1)  # (d, n, m)
        self.origin = problem.coords[first].T  # (d, m)
        self.variable = problem.variable[self.rows]

        # For each structure u: the constant in its covariance, and γ(x − o) if it needs that.
        self.constants: list[Any] = []
        self.data_to_origin: dict[int, Array] = {}
        for u, s in enumerate(problem.structures):
            if s.sill == inf and form == "positive definite":
                (self.data_to_origin[u],) = gammas([s], self.x - self.origin[:, None])
                self.constants.append(self._constant_for_increments(s, self.data_to_origin[u]))
            elif s.sill == inf or form == "variogram":
                self.constants.append(0.0)
            else:
                self.constants.append(s.sill)

        # The usual case has a fast path: one variable, whose every structure has a sill.
        self._bounded = [
            s for s in problem.structures if isinstance(s, Structure) and s.sill < inf
        ]
        self._is_usual = (
            len(self._bounded) == len(problem.structures)
            and form != "variogram"
            and _is_one_variable(problem.sills)
        )

    def centered_data(self) -> Array:
        """z, (n, m): the data, less their mean if it is known."""
        centered = self.problem.values[self.rows] - self.problem.means[self.variable]
        return np.where(self.present, centered, 0)

    # The covariances.

    def covariances_among_data(self, i: slice = _ALL, j: slice = _ALL) -> Array:
        """C, or only its rows i and columns j: (rows, columns, m)."""
        if self._is_usual:
            C = covariances(self._bounded, self.x[:, i, None], self.x[:, None, j])
        else:
            C = self._sum_over_structures(i, j)
        if self.present.all():
            return C
        # Padding is uncorrelated with everything, so it gets no weight.
        index = np.arange(len(self.rows))
        identity = index[i, None] == index[j]
        return np.where(self.present[i, None] & self.present[j], C, identity[..., None])

    def _sum_over_structures(self, i: slice, j: slice) -> Array:
        """C = Σᵤ Bᵤ Cᵤ, where Bᵤ is structure u's sill between the two data's variables."""
        problem = self.problem
        tables = gammas(problem.structures, lags=self.x[:, i, None] - self.x[:, None, j])
        terms = []
        for u, gamma in enumerate(tables):
            if u in self.data_to_origin:
                to_origin = self.data_to_origin[u]
                term = self._of_increments(u, to_origin[i, None], to_origin[j], gamma)
            else:
                term = self.constants[u] - gamma
            if problem.variables > 1:
                term *= problem.sills[u][self.variable[i, None], self.variable[j]]
            terms.append(term)
        C, *further_terms = terms
        for term in further_terms:
            C += term
        return C

    def covariances_with_targets(self, targets: Targets, batch: slice) -> tuple[Array, Array]:
        """c = C̄(xᵢ, V), (q, n, m), and the targets' own covariances C̄(V, V), (q, q, m)."""
        centers = np.ascontiguousarray(targets.coords[batch].T)
        if self._is_usual_at(targets):
            return self._covariances_with_points(centers)
        support = targets.support
        q = self.problem.variables
        m = centers.shape[1]
        c = np.zeros((q, len(self.rows), m))
        C_VV = np.zeros((q, q, m))
        to_data = support.mean_gamma_to(self.x - centers[:, None])
        to_origin = support.mean_gamma_to(self.origin - centers) if self.data_to_origin else []
        for u, within in enumerate(support.mean_gamma_within):
            if u in self.data_to_origin:
                cross = self._of_increments(u, self.data_to_origin[u], to_origin[u], to_data[u])
                own = self._of_increments(u, to_origin[u], to_origin[u], within)
            else:
                cross = self.constants[u] - to_data[u]
                own = self.constants[u] - within
            cross_sills = targets.cross_sills[u].T[:, self.variable]
            c += cross * (cross_sills * self.present)
            C_VV += own * targets.sills[u][..., None]
        return c, C_VV

    def _covariances_with_points(self, points: Array) -> tuple[Array, Array]:
        """The fast path: c = sill − γ(xᵢ − x), and C̄(V, V) is the sill."""
        c = covariances(self._bounded, self.x, points[:, None])
        if not self.present.all():
            c *= self.present
        sill = float(sum(self.constants))
        return c[None], np.full((1, 1, points.shape[1]), sill)

    def _of_increments(self, u: int, to_first: Array, to_second: Array, gamma: Array) -> Array:
        """Structure u's covariance of increments, plus its constant, which comes off γ."""
        return covariance_of_increments(to_first, to_second, gamma - self.constants[u])

    def _constant_for_increments(self, s: Model, to_origin: Array) -> Array:
        """The origin's own increment is zero, so C needs a constant to be invertible.

        Any above zero will do. One of the variogram's own size loses no digits.
        """
        coords = self.problem.coords
        sample = coords[:: len(coords) // 20 + 1]  # up to 20 data
        least = s._gamma(sample - sample[0]).max() / len(coords)
        if least == 0:  # as for a lone datum
            least = 1
        return np.asarray(to_origin.mean(axis=0) + least)

    def _is_usual_at(self, targets: Targets) -> bool:
        """Whether the targets too are usual: points, at which the whole variable is wanted."""
        return (
            self._is_usual
            and isinstance(targets.support, Point)
            and _is_one_variable(targets.cross_sills)
            and _is_one_variable(targets.sills)
        )

    def targets_at_once(self, targets: Targets) -> int:
        """How many targets to take at a time, with a unique neighborhood."""
        # BLAS wants a large batch, and only the fast path divides one again for the cache.
        entries = 8_000_000 if self._is_usual_at(targets) else 100_000
        return max(200, entries // len(self.rows))

    # The drift functions. The square of a UTM coordinate would swamp the other entries, so
    # the functions are `scaled` to be near 1. That changes the multipliers, not the weights.

    def drift_at_data(self, scaled: bool = True) -> Array:
        """F, with a row for each function of each unknown mean: (p, n, m)."""
        drift = self.problem.drift
        x = self.x
        covariates = self.problem.covariates[:, self.rows]
        if scaled:
            x = self._scaled_coordinates(x)
            least, span = self.problem.covariate_span
            covariates = 1 + (covariates - least[..., None]) / span[..., None]
        functions = np.concatenate([drift.monomials_at(x), covariates])
        # The functions of each unknown mean are zero at the data that do not have that mean.
        has_mean = drift.unknown_means.T[:, self.variable] * self.present
        F = has_mean[:, None] * functions
        return np.asarray(F.reshape(-1, *self.rows.shape))

    def drift_at_targets(self, targets: Targets, batch: slice, scaled: bool = True) -> Array:
        """f, the means of the same functions over the targets: (q, p, m)."""
        covariates = targets.covariates[:, batch]
        if scaled:
            least, span = self.problem.covariate_span
            covariates = 1 + (covariates - least) / span
        monomials = self._mean_monomials(targets.coords[batch].T, targets.support, scaled)
        functions = np.concatenate([monomials, covariates])
        has_mean = targets.includes_mean @ self.problem.drift.unknown_means
        f = has_mean[:, :, None, None] * functions
        return np.asarray(f.reshape(len(f), -1, functions.shape[1]))

    def _mean_monomials(self, centers: Array, support: Support, scaled: bool) -> Array:
        """Their means over the support at each center, a few of its nodes at a time."""
        drift = self.problem.drift
        m = centers.shape[1]
        if drift.degree == 0:
            return np.ones((1, m))
        total: Any = 0
        step = max(1, _NODES_AT_ONCE // m)
        for start in range(0, len(support.nodes), step):
            some = slice(start, start + step)
            x = centers[:, None] + support.nodes[some].T[..., None]
            if scaled:
                x = self._scaled_coordinates(x)
            total = total + support.weights[some] @ drift.monomials_at(x)
        return np.asarray(total)

    def _scaled_coordinates(self, x: Array) -> Array:
        """Coordinates from 0 to 2 across the neighborhood, wherever on earth it is."""
        if self.problem.drift.degree == 0:  # the constant does not use them
            return x
        return np.asarray(1 + (x - self.origin[:, None]) / self.extent())

    def extent(self) -> Array:
        """How far each neighborhood reaches from its origin, along any axis."""
        extent = np.abs(self.x - self.origin[:, None]).max(axis=(0, 1))
        return np.where(extent > 0, extent, 1)


def _is_one_variable(sills: Array) -> bool:
    """Whether there is one variable, which takes each structure of the model as it is."""
    return sills.shape[1:] == (1, 1) and bool((sills == 1).all())
