"""The best balance between drives and the samples that are cut along them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from math import exp, log, sqrt

import numpy as np
import scipy

from .._geometry.points import Points
from .._geometry.shapes import Rectangle, Segment
from .._inputs.arguments import positive, warn
from .._models.model import Model, checked_model
from .._models.power import Power
from .._numerics.progress import ticker
from ..transitive import grading_coefficient
from ..transitive._composition import Composition
from ..variances._mean_gamma import extension_variance
from ._search import peak


@dataclass(frozen=True, repr=False)
class Sampling:
    """What `best_sampling` returns: a plan of parallel drives.

    Attributes
    ----------
    a
        The spacing of the samples along a drive.
    h
        The spacing of the drives.
    cost
        That of all the drives and samples.
    variance
        The estimation variance of the mean grade.

    Examples
    --------
    >>> from geoteach import Linear
    >>> plan = best_sampling(Linear(1), 10_000, drive_cost=100, sample_cost=200, budget=50_000)
    >>> plan.a < plan.h, round(plan.cost)
    (True, 50000)
    """

    a: float
    h: float
    cost: float
    variance: float

    def __repr__(self) -> str:
        return (
            f"samples {self.a:.4g} apart on drives {self.h:.4g} apart: "
            f"cost {self.cost:.6g}, variance {self.variance:.4g}"
        )


def sampling_variance(
    model: Model, area: float, a: float, h: float, *, length: float | None = None
) -> Composition:
    """The estimation variance of the mean grade, from samples along drives (chapter 10).

    An area S has L = S / h of drives, each of length ℓ. Each sample extends to its piece of
    drive, which gives the line term, and each drive to its slice, which gives the slice term::

        σ² ≈ (a σ_E²(a) + ℓ σ_E²(ℓ, h)) / L

    For γ = c r^λ and very long drives, this becomes Matheron's formula::

        σ² ≈ c (C_λ a^(1+λ) + B_λ h^(1+λ)) / L

    Parameters
    ----------
    model
        The variogram of the grade, in the plane. The drives run along x.
    area
        S, the area of the deposit.
    a
        The spacing of the samples along a drive. It should not exceed `h`.
    h
        The spacing of the drives.
    length
        ℓ, the length of each drive. Without it, an isotropic `Power` or `Linear` model gets
        Matheron's formula, and any other a square field, with ℓ = √S.

    Returns
    -------
    Composition
        The `line` term, the `slice` term and their `total`.

    Examples
    --------
    >>> from geoteach import Linear
    >>> sampling_variance(Linear(1), area=100, a=1, h=1)
    line 0.001667 + slice 0.0007386 = 0.002405
    """
    area = positive("area", area)
    a = positive("a", a)
    h = positive("h", h)
    L = area / h
    lam = _matheron_exponent(model, length)
    if lam is not None:
        c = model(1)
        line = c * (_C(lam) * a ** (1 + lam))
        slice_ = c * (_B(lam) * h ** (1 + lam))
    else:
        length = sqrt(area) if length is None else positive("length", length)
        line = a * extension_variance(model, Points([0.0]), Segment(a))
        slice_ = length * extension_variance(model, Segment(length), Rectangle(length, h))
    return Composition(line=line / L, section=0.0, slice=slice_ / L)


def best_sampling(
    model: Model,
    area: float,
    *,
    drive_cost: float,
    sample_cost: float,
    budget: float | None = None,
    variance: float | None = None,
    length: float | None = None,
) -> Sampling:
    """The least variance for a `budget`, or the least cost for a `variance` (chapter 10).

    The variance is that of `sampling_variance`. With ℓ₀ = p_s / p_d, the length of drive that
    costs as much as one sample, drives h apart that are sampled every a cost::

        M = (p_d S / h) (1 + ℓ₀ / a)

    Where the variance is Matheron's formula, the best plans satisfy his relation::

        (2 + λ) B_λ h^(1+λ) = C_λ a^(1+λ) [λ + (1 + λ) a / ℓ₀]

    Otherwise the best is found by a numerical search.

    Parameters
    ----------
    model
        The variogram of the grade, in the plane. The drives run along x.
    area
        S, the area of the deposit.
    drive_cost, sample_cost
        p_d and p_s, the costs of a unit length of drive and of one sample.
    budget
        The cost M to be spent. Give this or `variance`.
    variance
        The estimation variance to be reached.
    length
        The length of each drive, as for `sampling_variance`.

    Returns
    -------
    Sampling
        The spacings `a` of the samples and `h` of the drives, with their `cost` and `variance`.

    Examples
    --------
    >>> from geoteach import Power
    >>> best_sampling(Power(1, 0.5), 10_000, drive_cost=100, sample_cost=200, budget=50_000)
    samples 6.18 apart on drives 26.47 apart: cost 50000, variance 0.05086
    """
    area = positive("area", area)
    drive_cost = positive("drive_cost", drive_cost)
    l0 = positive("sample_cost", sample_cost) / drive_cost
    if (budget is None) == (variance is None):
        raise ValueError("Give one of `budget` and `variance`; the other is what is minimized.")
    if variance is not None:
        goal = positive("variance", variance)
    elif budget is not None:
        goal = positive("budget", budget)
    if length is not None:
        length = positive("length", length)
    side = sqrt(area)

    def cost(a: float, h: float) -> float:
        return area / h * drive_cost * (1 + l0 / a)

    def error(a: float, h: float) -> float:
        return sampling_variance(model, area, a, h, length=length).total

    if error(l0, side) <= 1e-12 * abs(model(side, azimuth=45)):
        raise ValueError("With this `model` any centered plan is exact, so none is the best.")
    # One of the two is held at the goal, and the other is made as small as it can be.
    held = cost if variance is None else error
    minimized = error if variance is None else cost

    lam = _matheron_exponent(model, length)
    if lam is not None:
        # Among the best plans, the one that meets the goal.
        a = _solve(lambda a: held(a, _matheron_spacing(a, lam, l0)), goal, guess=l0)
        h = _matheron_spacing(a, lam, l0)
    else:
        # Among the plans that meet the goal, the best one.
        def spacing(a: float) -> float:
            return _solve(lambda h: held(a, h), goal, guess=side)

        a = _minimize(lambda a: minimized(a, spacing(a)), low=min(l0, side) / 300, high=side)
        h = spacing(a)

    plan = Sampling(a=a, h=h, cost=cost(a, h), variance=error(a, h))
    _doubt(plan, width=area / (side if length is None else length))
    return plan


def _matheron_spacing(a: float, lam: float, l0: float) -> float:
    """The h that suits this a: there, the curves of equal cost and of equal variance touch."""
    right_side = _C(lam) * a ** (1 + lam) * (lam + (1 + lam) * a / l0)
    return float((right_side / ((2 + lam) * _B(lam))) ** (1 / (1 + lam)))


def _C(lam: float) -> float:
    """C_λ, the extension variance of a midpoint to its unit segment, for γ = r^λ."""
    return float(2 / (lam + 1) * (2**-lam - 1 / (lam + 2)))


def _B(lam: float) -> float:
    """B_λ = A_λ C_(1+λ), which at λ = 1 is infinity times zero, with a finite limit."""
    if abs(lam - 1) < 1e-7:
        return log(2) / 6 - 1 / 24
    return grading_coefficient(lam) * _C(lam + 1)


def _matheron_exponent(model: Model, length: float | None) -> float | None:
    """The λ of γ = c r^λ, if Matheron's formulas for long drives apply."""
    checked_model(model)._require(2)
    if length is None and isinstance(model, Power) and model._axes == 1:
        return model.exponent
    return None


def _solve(f: Callable[[float], float], goal: float, guess: float) -> float:
    """Where a monotonic function of a length equals `goal`."""

    # In logarithms a power law is a straight line, and the search has no unit.
    def excess(log_factor: float) -> float:
        value = max(f(guess * exp(log_factor)), 1e-300)  # zero has no logarithm
        return log(value / goal)

    for reach in (3, 9, 27):
        changes_sign = excess(-reach) * excess(reach) < 0
        if changes_sign:
            return guess * exp(scipy.optimize.brentq(excess, -reach, reach, xtol=1e-12))
    raise ValueError("No plan comes near this `budget` or `variance`. Check their units.")


def _minimize(f: Callable[[float], float], low: float, high: float) -> float:
    """The spacing of samples, from `low` to `high`, at which f is least."""
    scan = np.linspace(log(low), log(high), 13)
    with ticker("plans") as tick:

        def gain(log_a: float) -> float:
            tick()
            return -f(exp(log_a))

        best = peak(gain, scan, tolerance=5e-7)
    if min(best - scan[0], scan[-1] - best) < 1e-3:
        warn(
            "The best spacing of samples is at the limit of the search, so there is no true "
            "optimum. With a pure nugget effect, for one, only the number of samples counts."
        )
    return exp(best)


def _doubt(plan: Sampling, width: float) -> None:
    """Warn of a plan that the formulas do not describe, in a field of this width."""
    if plan.a > plan.h:
        warn(
            "The best plan has its samples farther apart than its drives, where line and slice "
            "terms do not hold. Samples are so dear that a square grid of holes is the choice."
        )
    elif plan.h > width:
        warn("The best plan has less than one whole drive.")
