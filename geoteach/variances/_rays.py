"""The means of a structure along a ray from the origin, out to the reduced distance r.

    Ψ(r) = ∫₀¹ tᵏ γ(tr) dt,        Φ(r) = ∫₀¹ tᵏ (1 − t) γ(tr) dt.

The divergence theorem puts Ψ in γ's place when it is used once, and Φ when it is used twice.
They are needed at millions of distances, so each is tabulated as a piecewise polynomial.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import scipy

from .._models.structure import Structure
from .._numerics.quadrature import gauss
from .._types import Array

MOST_WAVES = 50_000  # by then a hole effect has died out
_DEGREE = 11  # of the polynomial on each piece
_GROWTH = 1.5  # from one piece to the next, away from the origin


def along_rays(
    structure: Structure, longest: float, *, power: int, twice: bool
) -> Callable[[Array], Array]:
    """Ψ, or if `twice` Φ, with k = `power`, as a function of r up to `longest`."""
    shortest = 1e-8 * min(longest, 1)
    cuts = _cuts(structure, shortest, longest)
    # On each piece, the polynomial passes through the values at Chebyshev's points.
    chebyshev = (1 - np.cos(np.pi * np.arange(_DEGREE + 1) / _DEGREE)) / 2
    widths = np.diff(cuts)
    r = cuts[:-1, None] + widths[:, None] * chebyshev

    # Gauss's rule on each step from one r to the next.
    t, w = gauss(6)
    steps = np.diff(r.ravel(), prepend=0)[:, None]
    x = r.reshape(-1, 1) - steps * t
    gamma_dx = structure._radial(x) * steps * w

    def psi(k: int) -> Array:
        """∫₀¹ tᵏ γ(tr) dt = ∫₀ʳ xᵏ γ(x) dx / rᵏ⁺¹."""
        up_to_r = (gamma_dx * x**k).sum(axis=1).cumsum().reshape(r.shape)
        return np.asarray(up_to_r / r ** (k + 1))

    values = psi(power) - psi(power + 1) if twice else psi(power)
    on_unit_piece = np.linalg.solve(np.vander(chebyshev), values.T)
    coefficients = on_unit_piece / np.vander(widths, _DEGREE + 1).T
    polynomials = scipy.interpolate.PPoly(coefficients, cuts)
    return lambda r: np.asarray(polynomials(np.maximum(r, shortest)))


def _cuts(structure: Structure, shortest: float, longest: float) -> Array:
    """The ends of pieces on which γ is smooth: short near the origin, and two to a wave."""
    rungs = int(np.log(longest / shortest) / np.log(_GROWTH))
    ladder = np.geomspace(shortest, longest, rungs)
    waves = int(min(longest / structure._wave, MOST_WAVES))
    half_waves = np.linspace(shortest, longest, 2 * waves)
    return np.unique(np.clip([*ladder, *half_waves, *structure._kinks], shortest, longest))
