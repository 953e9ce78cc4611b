"""The coefficients A and T of Matheron's two correspondence rules."""

from __future__ import annotations

from math import factorial, gamma, pi, sqrt

import scipy

from .._inputs.arguments import flag, number

_LARGEST_EXPONENT = 40


def grading_coefficient(exponent: float, *, log: bool = False) -> float:
    """A, the factor that grading puts on an irregular term of a covariogram (chapter 3).

    ====================  ====================
    term                  graded
    ====================  ====================
    r^λ, λ not whole      A r^(λ+1)
    r^λ, λ odd            A r^(λ+1) log r
    r^λ, λ even           nothing: A = 0
    r^λ log r, λ even     A r^(λ+1); pass ``log=True``
    ====================  ====================

    The first two, with λ = 2k + 1 if it is odd, are::

        A = √π Γ(−(1 + λ)/2) / Γ(−λ/2)
        A = −(2k + 1)! / (4ᵏ k! (k + 1)!)

    Parameters
    ----------
    exponent
        λ, from 0 to 40.
    log
        Whether the term is r^λ log r, with λ even.

    Examples
    --------
    >>> grading_coefficient(1)
    -1.0
    >>> round(grading_coefficient(0.5), 4), round(grading_coefficient(0, log=True), 4)
    (1.748, 3.1416)
    """
    log = flag("log", log)
    lam = checked_exponent(exponent, log)
    if lam % 2 == 1:
        k = int(lam) // 2
        return -factorial(2 * k + 1) / (4.0**k * factorial(k) * factorial(k + 1))
    return sqrt(pi) * gamma(-(1 + lam) / 2) * roughness(lam, log) + 0.0  # never −0.0


def extension_coefficient(exponent: float, *, log: bool = False) -> float:
    """T: on a line, the term ``|h|^λ`` adds T a^(1+λ) to the variance of a grid of spacing a.

    T is zero for the even powers 2, 4, ... In terms of Riemann's ζ (chapter 4)::

        T = 2 ζ(−λ)

    Parameters
    ----------
    exponent
        λ, above 0 and up to 40.
    log
        Whether the term is ``h^λ log|h|``, with λ even. The coefficient is then T′, the
        derivative of T in λ.

    Examples
    --------
    >>> round(1 / extension_coefficient(1), 9)
    -6.0
    >>> round(extension_coefficient(2, log=True), 4)
    0.0609
    """
    log = flag("log", log)
    lam = checked_exponent(exponent, log)
    if lam == 0:
        raise ValueError(
            "`exponent` must be above zero. A nugget, a jump of c at the origin, adds c times "
            "the spacing; a constant adds nothing."
        )
    # The term's spectrum c / |p|^(1+λ), summed over all whole p but zero, is 2 c ζ(1 + λ).
    c = power_spectrum(lam, 1, log)
    return 2 * c * float(scipy.special.zeta(1 + lam)) + 0.0  # never −0.0


def power_spectrum(lam: float, dim: int, log: bool) -> float:
    """The constant c in the Fourier transform c / ρ^(λ+dim) of r^λ, or of r^λ log r."""
    return float(gamma((lam + dim) / 2) / pi ** (lam + dim / 2) * roughness(lam, log))


def roughness(lam: float, log: bool) -> float:
    """1 / Γ(−λ/2), which vanishes at the even λ; there, with `log`, its derivative in λ."""
    if log:
        k = int(lam) // 2
        return (-1.0) ** (k + 1) * factorial(k) / 2
    return float(scipy.special.rgamma(-lam / 2))


def checked_exponent(exponent: float, log: bool) -> float:
    """The exponent of a term that a covariogram can have."""
    lam = number("exponent", exponent)
    if not 0 <= lam <= _LARGEST_EXPONENT:
        raise ValueError(f"`exponent` must be from 0 to {_LARGEST_EXPONENT}, not {lam:g}.")
    if log and lam % 2 != 0:
        raise ValueError(f"A logarithmic term needs an even `exponent`, not {lam:g}.")
    return lam
