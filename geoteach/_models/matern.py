"""Matérn's model."""

from __future__ import annotations

from collections.abc import Mapping
from math import lgamma, log
from typing import ClassVar

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._inputs.arguments import not_negative, positive
from .._types import Array, Random
from .anisotropy import ellipsoid
from .families import Scaled
from .spectra import gaussian_mixture
from .structure import Grain, Unsuitable

_MOST_NU = 30


class Matern(Scaled):
    """The covariance sill · 2^(1−ν) t^ν K_ν(t) / Γ(ν), with t = h / scale.

    Parameters
    ----------
    sill
        The level that it nears.
    scale
        The unit of the lag. Two or three make it anisotropic.
    nu
        The smoothness ν, up to 30. At 1/2 this is the exponential model, and for a large ν it
        nears the Gaussian.
    azimuth, dip, tilt
        The directions of the scales, in degrees: see `Structure`.

    Examples
    --------
    >>> from geoteach import Exponential
    >>> round(Matern(1, scale=2, nu=0.5)(3) - Exponential(1, scale=2)(3), 12) == 0
    True
    """

    nu: float
    _exponents: ClassVar[Mapping[str, tuple[float, float]]] = {"nu": (0.05, _MOST_NU)}
    _reach = 105.0  # enough for the largest nu
    _seconds = 3e-7  # a Bessel function costs as much as dozens of the other formulas

    def __init__(
        self,
        sill: float,
        *,
        scale: ArrayLike,
        nu: float,
        azimuth: float = 0,
        dip: float = 0,
        tilt: float = 0,
    ) -> None:
        if positive("nu", nu) > _MOST_NU:
            raise ValueError(
                f"`nu` must be at most {_MOST_NU}, not {nu:g}. Beyond that, use Gaussian."
            )
        self._set(_ellipsoid=ellipsoid("scale", scale, azimuth, dip, tilt))
        self._set(_sill=not_negative("sill", sill), nu=float(nu))

    def _radial(self, r: Array) -> Array:
        nu = self.nu
        t = np.minimum(r, self._reach)
        with np.errstate(all="ignore"):
            constant = np.exp((1 - nu) * log(2) - lgamma(nu))
            correlation = constant * t**nu * scipy.special.kv(nu, t)
        # The Bessel function overflows only so near the origin that the correlation is 1.
        rise = np.where(np.isfinite(correlation), np.maximum(1 - correlation, 0), 0)
        return self._sill * rise

    @property
    def _smooth(self) -> bool:
        return self.nu > 1

    def _frequencies(self, normal: Array, rng: Random) -> Array:
        return gaussian_mixture(normal, self.nu, rng)

    def _grain(self, dim: int) -> Grain:
        if self.nu <= dim / 2:
            raise Unsuitable(f"in {dim}-D, the round grain of {self!r} has an infinite spike")
        # The square root of a Matérn spectrum is another, of a lower order.
        root = Matern(1, scale=1, nu=self.nu / 2 - dim / 4)
        return Grain(dim, radius=root._fading(1e-4), profile=root._covariance)

    def __repr__(self) -> str:
        lengths = self._ellipsoid.as_arguments("scale")
        return f"Matern({self._sill:.12g}, {lengths}, nu={self.nu:.12g})"
