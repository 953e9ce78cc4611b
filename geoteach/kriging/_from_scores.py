"""The nonlinear estimators that start from a Gaussian anamorphosis."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from math import prod

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._inputs.alignment import doubt_rows
from .._inputs.arguments import finite, frozen
from .._inputs.samples import Samples
from .._models.model import Model
from .._models.structure import Structure
from .._numerics.limits import require_memory, require_time
from .._numerics.progress import chunks
from .._types import Array
from ._anamorphosis import Anamorphosis, hermite, tails
from ._doubts import doubt_sill_of_scores
from ._krige import kriged
from ._neighborhood import Neighbors
from ._places import FEWER
from ._problem import gather, pose
from ._solver import report_blanks, solve
from ._targets import aim, request

_AT_ONCE = 1_000_000  # numbers


@dataclass(frozen=True, repr=False, eq=False)
class MultiGaussian:
    """The law of the variable at each target, given the data."""

    _phi: Anamorphosis
    _score: Array
    _deviation: Array

    def probability(self, threshold: ArrayLike) -> Array:
        """The chance to be above a threshold. A list of them becomes the first axis."""
        passing = self._phi._passing(threshold)[..., None]

        def chance(score: Array, deviation: Array) -> Array:
            # At a datum there is no doubt, and rounding must not lift it above its own value.
            margin = score - passing - 1e-9
            return np.asarray(scipy.special.ndtr(margin / np.maximum(deviation, 1e-12)))

        return self._maps("threshold", passing.shape[:-1], chance)

    def quantile(self, p: ArrayLike) -> Array:
        """The value that is not passed with the chance p. A list becomes the first axis."""
        chance = finite("p", p)
        if not ((chance > 0) & (chance < 1)).all():
            raise ValueError("`p` is a probability, and must lie strictly between 0 and 1.")
        y = scipy.special.ndtri(chance)[..., None]
        return self._maps("p", chance.shape, lambda score, sd: self._phi(score + y * sd))

    @property
    def estimate(self) -> Array:
        """The conditional expectation."""
        return self._moments[0]

    @property
    def variance(self) -> Array:
        """The conditional variance, which unlike kriging's depends on the data's values."""
        return self._moments[1]

    def __repr__(self) -> str:
        return f"<Multi-Gaussian laws at {self._score.size} target(s)>"

    def _maps(
        self, name: str, shape: tuple[int, ...], formula: Callable[[Array, Array], Array]
    ) -> Array:
        """A formula of the scores and their deviations, with this shape at each target."""
        maps = _empty_maps(name, shape, self._score.size)
        score = self._score.ravel()
        deviation = self._deviation.ravel()
        for part in chunks(len(score), _AT_ONCE // max(prod(shape), 1) + 1, "targets"):
            maps[..., part] = formula(score[part], deviation[part])
        return maps.reshape(*shape, *self._score.shape)

    @cached_property
    def _moments(self) -> tuple[Array, Array]:
        u = np.linspace(-6, 6, 601)
        w = np.exp(-(u**2) / 2) / np.exp(-(u**2) / 2).sum()
        m = self._score.size
        what = f"The mean and the variance at {m:,} targets"
        require_memory(16 * m, what, FEWER)
        require_time(2e-8 * len(u) * m, what, FEWER)
        mean, variance = np.empty((2, *self._score.shape))
        for part in chunks(m, 500, "moments"):
            z = self._phi(self._score.flat[part] + np.outer(u, self._deviation.flat[part]))
            mean.flat[part] = w @ z
            variance.flat[part] = w @ (z - mean.flat[part]) ** 2
        return frozen(mean), frozen(variance)


def multi_gaussian(
    model: Model,
    coords: ArrayLike,
    anamorphosis: Anamorphosis,
    targets: Grid | ArrayLike,
    neighbors: Neighbors = None,
) -> MultiGaussian:
    """The local laws, if the scores are a Gaussian random function with this model.

    The scores are those of the `anamorphosis`, one for each row of `coords`. Their simple
    kriging gives a Gaussian law at each target, which φ carries back. The `model` is theirs,
    so its sill should be 1.

    Returns
    -------
    An object with `probability(threshold)`, `quantile(p)`, `estimate` and `variance`.

    Examples
    --------
    >>> from geoteach import Anamorphosis, Spherical
    >>> laws = multi_gaussian(Spherical(1, range=1), [0, 4], Anamorphosis([10, 18]), [0, 2, 4])
    >>> laws.probability(14).round(9)
    array([0. , 0.5, 1. ])
    """
    problem = pose(model, _scores(coords, anamorphosis), 0, 0, neighbors)
    doubt_sill_of_scores(model, 1.25)
    k = kriged(problem, request(problem, targets, numbers=1))
    return MultiGaussian(anamorphosis, k.estimate, np.sqrt(k.variance))


@dataclass(frozen=True, repr=False, eq=False)
class Disjunctive:
    """The kriged Hermite polynomials at each target, from which any function follows."""

    estimate: Array
    variance: Array
    """That of the error of the series, as far as it was taken."""
    _phi: Anamorphosis
    _polynomials: Array

    def probability(self, threshold: ArrayLike) -> Array:
        """The estimated indicator of being above a threshold. It may stray beyond 0 and 1."""
        passing = self._phi._passing(threshold)
        maps = _empty_maps("threshold", passing.shape, self.estimate.size)
        series = tails(passing, len(self._polynomials) - 1)
        polynomials = self._polynomials.reshape(len(series), -1)
        size = _AT_ONCE // max(passing.size, len(series)) + 1
        for part in chunks(self.estimate.size, size, "targets"):
            maps[..., part] = np.tensordot(series, polynomials[:, part], axes=(0, 0))
        return maps.reshape(*passing.shape, *self.estimate.shape)

    def __repr__(self) -> str:
        return f"<Disjunctive kriging of {self.estimate.size} target(s)>"


def disjunctive(
    model: Model,
    coords: ArrayLike,
    anamorphosis: Anamorphosis,
    targets: Grid | ArrayLike,
    neighbors: Neighbors = None,
    *,
    degree: int = 30,
) -> Disjunctive:
    """The best sum of functions of one datum each, if pairs of scores are Gaussian.

    Each Hermite polynomial up to `degree` is kriged alone, with the covariance ρ^p. The
    correlogram ρ is the covariance of the scores' `model` over its sill.

    Returns
    -------
    An object with `probability(threshold)`, `estimate` and `variance`.

    Examples
    --------
    >>> from geoteach import Anamorphosis, Spherical
    >>> k = disjunctive(Spherical(1, range=1), [0, 4], Anamorphosis([10, 18]), [2])
    >>> k.estimate.round(9), k.probability(14).round(9)
    (array([14.]), array([0.5]))
    """
    first = pose(model, _scores(coords, anamorphosis), 0, 0, neighbors)
    # The sill itself cancels, but one far from 1 shows that the model is another variable's.
    doubt_sill_of_scores(model, 2)
    phi = anamorphosis.coefficients(degree)
    wanted = request(first, targets, passes=degree, numbers=degree + 4)
    at_data = hermite(first.values, degree)
    polynomials = np.ones((degree + 1, *wanted.shape))
    variance = np.zeros(wanted.shape)
    for step in chunks(degree, 1, "polynomials"):
        p = step.stop
        problem = replace(
            first, parts=(_Raised(model, p),), sills=first.sills[:1], values=at_data[p]
        )
        solution = solve(problem, aim(problem, wanted.coords))
        polynomials[p] = solution.estimate.reshape(wanted.shape)
        variance += phi[p] ** 2 * solution.covariance.reshape(wanted.shape)
    report_blanks(variance)
    estimate = np.tensordot(phi, polynomials, axes=1)
    return Disjunctive(frozen(estimate), frozen(variance), anamorphosis, polynomials)


class _Raised(Model):
    """The variogram 1 − ρ^p."""

    _model: Model
    _power: int

    def __init__(self, model: Model, power: int) -> None:
        vars(self).update(_model=model, _power=power)

    @property
    def structures(self) -> tuple[Structure, ...]:
        return self._model.structures

    @property
    def sill(self) -> float:
        return 1.0

    def _gamma(self, lags: Array) -> Array:
        return 1 - (1 - self._model._gamma(lags) / (self._model.sill or 1)) ** self._power


def _scores(coords: ArrayLike, anamorphosis: Anamorphosis) -> Samples:
    if not isinstance(anamorphosis, Anamorphosis):
        raise ValueError(
            "`anamorphosis` must be gt.Anamorphosis(values), of the same rows as `coords`."
        )
    data = gather(coords, anamorphosis.scores)
    doubt_rows(coords=coords, anamorphosis=anamorphosis._labeled)
    return data


def _empty_maps(name: str, shape: tuple[int, ...], targets: int) -> Array:
    """Room for a map of the targets for each value of an argument of this shape."""
    size = prod(shape) * targets
    what = f"A map of {targets:,} targets for each of {prod(shape):,} values of `{name}`"
    cure = "Give a few values at a time."
    require_memory(8 * size, what, cure)
    require_time(5e-8 * size, what, cure)
    return np.empty((*shape, targets))
