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
from .._records import Record
from .._types import Array
from ._anamorphosis import Anamorphosis, hermite, indicator_coefficients
from ._doubts import doubt_sill_of_scores
from ._locations import FEWER
from ._neighborhood import Neighbors
from ._problem import kriging_problem, read_data
from ._solver import report_blanks, solve
from ._targets import read_targets, targets_at

_AT_ONCE = 1_000_000  # numbers


@dataclass(frozen=True, repr=False, eq=False)
class MultiGaussian(Record):
    """What `multi_gaussian` returns: the law of the variable at each target, given the data.

    It is the law of φ(Y* + σU), where Y* and σ² come from the simple kriging of the scores, and
    U is standard Gaussian. Its `estimate` and `variance` are in the shape of the targets.

    Examples
    --------
    >>> from geoteach import Anamorphosis, Spherical
    >>> laws = multi_gaussian(Spherical(1, range=1), [0, 4], Anamorphosis([10, 18]), [2])
    >>> laws.estimate.round(9), laws.quantile(0.9)
    (array([14.]), array([18.]))
    """

    _phi: Anamorphosis
    _score: Array  # Y*
    _deviation: Array  # σ

    def probability(self, threshold: ArrayLike) -> Array:
        """The chance to be above a threshold φ(y_c), which is 𝒩((Y* − y_c) / σ).

        Parameters
        ----------
        threshold
            A value of the variable. A list of them becomes the first axis of the result.
        """
        y_c = self._phi._gaussian_threshold(threshold)[..., None]

        def chance(score: Array, deviation: Array) -> Array:
            # At a datum there is no doubt, and rounding must not lift it above its own value.
            margin = score - y_c - 1e-9
            return np.asarray(scipy.special.ndtr(margin / np.maximum(deviation, 1e-12)))

        return self._maps("threshold", y_c.shape[:-1], chance)

    def quantile(self, p: ArrayLike) -> Array:
        """The value that is not passed with the chance p: φ(Y* + σ 𝒩⁻¹(p)).

        Parameters
        ----------
        p
            Strictly between 0 and 1. A list of them becomes the first axis of the result.
        """
        chance = finite("p", p)
        if not ((chance > 0) & (chance < 1)).all():
            raise ValueError("`p` is a probability, and must lie strictly between 0 and 1.")
        u = scipy.special.ndtri(chance)[..., None]

        def value(score: Array, deviation: Array) -> Array:
            return np.asarray(self._phi(score + u * deviation))

        return self._maps("p", chance.shape, value)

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
        for batch in chunks(len(score), _AT_ONCE // max(prod(shape), 1) + 1, "targets"):
            maps[..., batch] = formula(score[batch], deviation[batch])
        return maps.reshape(*shape, *self._score.shape)

    @cached_property
    def _moments(self) -> tuple[Array, Array]:
        """The mean and the variance of φ(Y* + σU), by a sum over many values u of U (22.7)."""
        u = np.linspace(-6, 6, 601)
        density = np.exp(-(u**2) / 2)
        w = density / density.sum()
        m = self._score.size
        what = f"The mean and the variance at {m:,} targets"
        require_memory(16 * m, what, FEWER)
        require_time(2e-8 * len(u) * m, what, FEWER)
        mean = np.empty(self._score.shape)
        variance = np.empty(self._score.shape)
        for batch in chunks(m, 500, "moments"):
            z = self._phi(self._score.flat[batch] + np.outer(u, self._deviation.flat[batch]))
            mean.flat[batch] = w @ z
            variance.flat[batch] = w @ (z - mean.flat[batch]) ** 2
        return frozen(mean), frozen(variance)


def multi_gaussian(
    model: Model,
    coords: ArrayLike,
    anamorphosis: Anamorphosis,
    targets: Grid | ArrayLike,
    neighbors: Neighbors = None,
) -> MultiGaussian:
    """The local laws, if the scores are a Gaussian random function with this model.

    The simple kriging of the scores gives a Gaussian law at each target, which φ carries back:
    see (22.7) in chapter 22.

    Parameters
    ----------
    model
        The variogram of the scores, so its sill should be 1.
    coords, targets
        As for `krige`.
    anamorphosis
        That of the values, which has a score for each row of `coords`.
    neighbors
        As for `krige`: a number, a `Neighborhood`, or None for all the data.

    Returns
    -------
    MultiGaussian
        With `probability(threshold)`, `quantile(p)`, `estimate` and `variance`.

    Examples
    --------
    >>> from geoteach import Anamorphosis, Spherical
    >>> laws = multi_gaussian(Spherical(1, range=1), [0, 4], Anamorphosis([10, 18]), [0, 2, 4])
    >>> laws.probability(14).round(9)
    array([0. , 0.5, 1. ])
    """
    scores = _read_scores(coords, anamorphosis)
    problem = kriging_problem(model, scores, mean=0, neighbors=neighbors)
    doubt_sill_of_scores(model, factor=1.25)
    wanted = read_targets(problem, targets, extra_numbers=1)
    y = solve(problem, wanted)
    report_blanks(y.estimate)
    return MultiGaussian(
        _phi=anamorphosis,
        _score=y.estimate.reshape(wanted.shape),
        _deviation=np.sqrt(y.variance).reshape(wanted.shape),
    )


@dataclass(frozen=True, repr=False, eq=False)
class Disjunctive(Record):
    """What `disjunctive` returns: the kriged Hermite polynomials Hₚ* at each target.

    Any function Σ fₚ Hₚ of the score is then estimated by Σ fₚ Hₚ*.

    Attributes
    ----------
    estimate
        That of the variable, in the shape of the targets.
    variance
        That of the error of the series, as far as it was taken.

    Examples
    --------
    >>> from geoteach import Anamorphosis, Spherical
    >>> k = disjunctive(Spherical(1, range=1), [0, 4], Anamorphosis([10, 18]), [2])
    >>> k.probability([5, 14]).round(9)
    array([[1. ],
           [0.5]])
    """

    estimate: Array
    variance: Array
    _phi: Anamorphosis
    _polynomials: Array

    def probability(self, threshold: ArrayLike) -> Array:
        """The estimated indicator of being above a threshold. It may stray beyond 0 and 1.

        Parameters
        ----------
        threshold
            A value of the variable. A list of them becomes the first axis of the result.
        """
        y_c = self._phi._gaussian_threshold(threshold)
        maps = _empty_maps("threshold", y_c.shape, self.estimate.size)
        series = indicator_coefficients(y_c, len(self._polynomials) - 1)
        polynomials = self._polynomials.reshape(len(series), -1)
        size = _AT_ONCE // max(y_c.size, len(series)) + 1
        for batch in chunks(self.estimate.size, size, "targets"):
            maps[..., batch] = np.tensordot(series, polynomials[:, batch], axes=(0, 0))
        return maps.reshape(*y_c.shape, *self.estimate.shape)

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
    correlogram ρ is the covariance of the scores' `model` over its sill. This is (22.14) of
    chapter 22.

    Parameters
    ----------
    model
        The variogram of the scores, so its sill should be 1.
    coords, targets
        As for `krige`.
    anamorphosis
        That of the values, which has a score for each row of `coords`.
    neighbors
        As for `krige`: a number, a `Neighborhood`, or None for all the data.
    degree
        That of the last polynomial, up to 500.

    Returns
    -------
    Disjunctive
        With `probability(threshold)`, `estimate` and `variance`.

    Examples
    --------
    >>> from geoteach import Anamorphosis, Spherical
    >>> k = disjunctive(Spherical(1, range=1), [0, 4], Anamorphosis([10, 18]), [2])
    >>> k.estimate.round(9), k.probability(14).round(9)
    (array([14.]), array([0.5]))
    """
    scores = _read_scores(coords, anamorphosis)
    of_scores = kriging_problem(model, scores, mean=0, neighbors=neighbors)
    # The sill itself cancels, but one far from 1 shows that the model is another variable's.
    doubt_sill_of_scores(model, factor=2)
    phi = anamorphosis.coefficients(degree)
    wanted = read_targets(of_scores, targets, passes=degree, extra_numbers=degree + 4)

    at_data = hermite(of_scores.values, degree)
    polynomials = np.ones((degree + 1, *wanted.shape))  # H₀ is 1 everywhere
    variance = np.zeros(wanted.shape)
    for step in chunks(degree, 1, "polynomials"):  # one at a time, with a progress bar
        p = step.start + 1
        problem = replace(
            of_scores,
            structures=(_CorrelogramPower(model, p),),
            sills=np.ones((1, 1, 1)),
            values=at_data[p],
        )
        solution = solve(problem, targets_at(problem, wanted.coords))
        polynomials[p] = solution.estimate.reshape(wanted.shape)
        # The polynomials are uncorrelated, so their errors add up: σ² = Σ φₚ² σₚ².
        variance += phi[p] ** 2 * solution.variance.reshape(wanted.shape)
    report_blanks(variance)
    estimate = np.tensordot(phi, polynomials, axes=1)  # Z* = Σ φₚ Hₚ*
    return Disjunctive(
        estimate=frozen(estimate),
        variance=frozen(variance),
        _phi=anamorphosis,
        _polynomials=polynomials,
    )


class _CorrelogramPower(Model):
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
        sill = self._model.sill or 1  # with a sill of zero, γ is zero too
        rho = 1 - self._model._gamma(lags) / sill
        return 1 - rho**self._power


def _read_scores(coords: ArrayLike, anamorphosis: Anamorphosis) -> Samples:
    if not isinstance(anamorphosis, Anamorphosis):
        raise ValueError(
            "`anamorphosis` must be gt.Anamorphosis(values), of the same rows as `coords`."
        )
    data = read_data(coords, anamorphosis.scores)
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
