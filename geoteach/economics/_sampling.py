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
    """A plan of parallel drives."""

    a: float
    """The spacing of the samples along a drive."""
    h: float
    """The spacing of the drives."""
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
    """The line and slice terms of the mean grade, for drives `h` apart sampled every `a`.

    The drives run along x, and each has this `length`. Without one, an isotropic `Power` or
    `Linear` model gets Matheron's formula for very long drives, and any other a square field.

    Examples
    --------
    >>> from geoteach import Linear
    >>> sampling_variance(Linear(1), area=100, a=1, h=1)
    line 0.001667 + slice 0.0007386 = 0.002405
    """
    area, a, h = positive("area", area), positive("a", a), positive("h", h)
    total = area / h
    if power := _power(model, length):
        slope, lam = power
        line, slice_ = _C(lam) * a ** (1 + lam), _B(lam) * h ** (1 + lam)
        return Composition(slope * line / total, 0.0, slope * slice_ / total)
    drive = sqrt(area) if length is None else positive("length", length)
    line = a * extension_variance(model, Points([0.0]), Segment(a))
    slice_ = drive * extension_variance(model, Segment(drive), Rectangle(drive, h))
    return Composition(line / total, 0.0, slice_ / total)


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
    """The least variance for a `budget`, or the least cost for a `variance`.

    The variance is that of `sampling_variance`. Where that is Matheron's formula, his relation
    between the two spacings gives the optimum. Otherwise it is found by a numerical search.

    Parameters
    ----------
    drive_cost, sample_cost
        The cost of a unit length of drive, and of one sample.

    Returns
    -------
    The spacings `a` of the samples and `h` of the drives, with their `cost` and `variance`.

    Examples
    --------
    >>> from geoteach import Power
    >>> best_sampling(Power(1, 0.5), 10_000, drive_cost=100, sample_cost=200, budget=50_000)
    samples 6.18 apart on drives 26.47 apart: cost 50000, variance 0.05086
    """
    area, per_length = positive("area", area), positive("drive_cost", drive_cost)
    # The length of drive that the price of a sample would buy.
    worth = positive("sample_cost", sample_cost) / per_length
    if (budget is None) == (variance is None):
        raise ValueError("Give one of `budget` and `variance`; the other is what is minimized.")
    if variance is not None:
        goal = positive("variance", variance)
    elif budget is not None:
        goal = positive("budget", budget)
    if length is not None:
        length = positive("length", length)

    def cost(a: float, h: float) -> float:
        return area / h * per_length * (1 + worth / a)

    def error(a: float, h: float) -> float:
        return sampling_variance(model, area, a, h, length=length).total

    if error(worth, sqrt(area)) <= 1e-12 * abs(model(sqrt(area), azimuth=45)):
        raise ValueError("With this `model` any centered plan is exact, so none is the best.")
    fixed, free = (cost, error) if variance is None else (error, cost)
    if power := _power(model, length):
        lam = power[1]

        def spacing(a: float) -> float:
            """Matheron's relation: along it, the curves of equal cost and variance touch."""
            samples = _C(lam) * a ** (1 + lam) * (lam + (1 + lam) * a / worth)
            return float((samples / (_B(lam) * (2 + lam))) ** (1 / (1 + lam)))

        a = _solve(lambda a: fixed(a, spacing(a)), goal, worth)
    else:

        def spacing(a: float) -> float:
            return _solve(lambda h: fixed(a, h), goal, sqrt(area))

        a = _minimize(lambda a: free(a, spacing(a)), worth, sqrt(area))
    plan = Sampling(a, h := spacing(a), cost(a, h), error(a, h))
    _doubt(plan, area / (length or sqrt(area)))
    return plan


def _C(lam: float) -> float:
    """The extension variance of a midpoint to its unit segment, for γ = h^λ."""
    return float(2 / (lam + 1) * (2**-lam - 1 / (lam + 2)))


def _B(lam: float) -> float:
    """A_λ C_(λ+1), which at λ = 1 is infinity times zero, with a finite limit."""
    if abs(lam - 1) < 1e-7:
        return log(2) / 6 - 1 / 24
    return grading_coefficient(lam) * _C(lam + 1)


def _power(model: Model, length: float | None) -> tuple[float, float] | None:
    """The slope and the exponent, if Matheron's formulas apply."""
    checked_model(model)._require(2)
    if length is None and isinstance(model, Power) and model._axes == 1:
        return model(1), model.exponent
    return None


def _solve(f: Callable[[float], float], goal: float, guess: float) -> float:
    """Where a monotonic function of a length equals `goal`."""

    def excess(t: float) -> float:
        return log(max(f(guess * exp(t)), 1e-300) / goal)

    for reach in (3, 9, 27):
        if excess(-reach) * excess(reach) < 0:
            return guess * exp(scipy.optimize.brentq(excess, -reach, reach, xtol=1e-12))
    raise ValueError("No plan comes near this `budget` or `variance`. Check their units.")


def _minimize(f: Callable[[float], float], worth: float, side: float) -> float:
    """The best spacing of samples."""
    t = np.linspace(log(min(worth, side) / 300), log(side), 13)
    with ticker("plans") as tick:

        def gain(x: float) -> float:
            tick()
            return -f(exp(x))

        best = peak(gain, t, tolerance=5e-7)
    if min(best - t[0], t[-1] - best) < 1e-3:
        warn(
            "The best spacing of samples is at the limit of the search, so there is no true "
            "optimum. With a pure nugget effect, for one, only the number of samples counts."
        )
    return exp(best)


def _doubt(plan: Sampling, width: float) -> None:
    if plan.a > plan.h:
        warn(
            "The best plan has its samples farther apart than its drives, where line and slice "
            "terms do not hold. Samples are so dear that a square grid of holes is the choice."
        )
    elif plan.h > width:
        warn("The best plan has less than one whole drive.")
