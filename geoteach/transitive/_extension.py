"""The two parts of a grid's variance: its trend, and the fluctuation about it."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from math import gamma, pi

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.arguments import flag, number, spacings
from .._numerics.quadrature import integrate
from .._types import Array
from ._coefficients import extension_coefficient, power_spectrum
from ._covariograms import Source
from ._lattice import covariogram_and_steps, lattice_variance

Irregular = Mapping[float, float]


def extension_term(irregular: Irregular, spacing: ArrayLike, *, log: bool = False) -> float:
    """The part of a grid's variance that comes from the covariogram near the origin.

    It is the Fourier series of each term c r^λ, whose spectrum is G_λ (chapter 4)::

        Σ c Σₚ G_λ(p / a),   over the whole-number vectors p but zero

    On a line this is Σ c T_λ a^(1+λ). In the plane and in space, `line_and_slice` gives
    Matheron's approximation of it.

    It is the trend of the exact variance if g is isotropic near the origin. A body with a
    straight edge along the grid is not such a case: in the plane, its trend is in a², not a³.

    Parameters
    ----------
    irregular
        The terms c r^λ of an isotropic covariogram, as ``{λ: c}``.
    spacing
        One for each axis: a lone number means a line, and ``(a, a)`` a square grid.
    log
        Whether the terms are c r^λ log r, with λ even.

    Examples
    --------
    >>> round(extension_term({1: -1}, 1), 6), round(extension_term({1: -1}, (1, 1)), 6)
    (0.166667, 0.228824)
    """
    log = flag("log", log)
    steps = spacings(spacing, None)
    dim = len(steps)
    widest = float(steps.max())
    ratios = tuple((steps / widest).tolist())
    total = 0.0
    for lam, c in checked_terms(irregular, log):
        # G_λ(ρ) is a constant over ρ^power, so the size of the grid comes out of the sum.
        power = lam + dim
        total += (
            c * power_spectrum(lam, dim, log) * _epstein_zeta(ratios, power) * widest**power
        )
    return total


def zitterbewegung(g: Source, irregular: Irregular, spacing: ArrayLike) -> float:
    """The fluctuating term: the exact variance of a grid, less its extension term.

    Chapter 4 shows it trembling as the spacing changes.

    Parameters
    ----------
    g
        As for `lattice_variance`.
    irregular
        Its terms c r^λ near the origin, as ``{λ: c}``.
    spacing
        One number, or one for each axis.

    Examples
    --------
    >>> from geoteach import Segment
    >>> round(zitterbewegung(Segment(7), {1: -1}, 1), 6)
    -0.166667
    """
    g, steps = covariogram_and_steps(g, spacing)
    return lattice_variance(g, steps) - extension_term(irregular, steps)


def checked_terms(irregular: Irregular, log: bool = False) -> list[tuple[float, float]]:
    """The pairs (λ, c), each with an exponent that has a coefficient T."""
    if not isinstance(irregular, Mapping):
        raise ValueError(
            "`irregular` must be a dictionary {exponent: coefficient}, such as {1: -2} for −2r."
        )
    for lam in irregular:
        extension_coefficient(lam, log=log)  # refuses a λ that has none
    return [(float(lam), number("irregular", c)) for lam, c in irregular.items()]


@lru_cache(maxsize=256)
def _epstein_zeta(steps: tuple[float, ...], power: float) -> float:
    """The sum of 1 / |p/a|^power over all whole-number vectors p but zero, with a ≤ 1.

    The series itself is hopelessly slow. But with 2s for the power,

        1 / ρ^(2s) = π^s / Γ(s) ∫ exp(−πtρ²) t^s d(log t),

    and a Gaussian summed on a lattice is a product of quick sums θ, one for each axis:

        Σ exp(−πt |p/a|²) = Π θ(t / a²) − 1,   θ(x) = Σₙ exp(−πxn²).
    """
    a = np.array(steps)
    s = power / 2
    n = np.arange(1, 6)

    def integrand(log_t: Array) -> Array:
        x = np.exp(log_t)[..., None] / a**2
        # Poisson's formula θ(x) = θ(1/x) / √x keeps the Gaussian narrow, so five terms suffice.
        tails = 2 * np.exp(-pi * np.maximum(x, 1 / x)[..., None] * n**2).sum(axis=-1)
        log_theta = np.log1p(tails) - np.log(np.minimum(x, 1)) / 2
        return np.asarray(np.expm1(log_theta.sum(axis=-1)) * np.exp(s * log_t))

    # Below this t, θ(x) = 1 / √x, and the integral has a closed form. Above 40, it is nil.
    t = a.min() ** 2 / 20
    exponent = s - len(a) / 2
    below = a.prod() * t**exponent / exponent - t**s / s
    above = integrate(integrand, np.log(t), np.log(40))
    return float(pi**s / gamma(s) * (below + above))
