"""The catalog of variogram models.

A `range` or `scale` may be two or three lengths, for anisotropy. The first lies along
`azimuth` (degrees clockwise from north), and in space points `dip` degrees below the
horizontal. The second is level and at right angles to it, until `tilt` lowers its right-hand
end. A length of ``math.inf`` makes the structure zonal: it does not vary along that axis.
"""

from dataclasses import dataclass
from math import inf, lgamma, log, sqrt
from typing import Any, ClassVar, NoReturn

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .anisotropy import ellipsoid
from .functions import vectorized
from .inputs import Array, Function, count, not_negative, number, positive
from .model import Structure


class Nugget(Structure):
    """A jump at the origin: γ is `sill` at every lag but zero.

    It averages out over any support of positive size.

    Examples
    --------
    >>> Nugget(2)([0, 1e-9])
    array([0., 2.])
    """

    _reach = 0.0

    def __init__(self, sill: float) -> None:
        self._set(_sill=not_negative("sill", sill))

    def _radial(self, r: Array) -> Array:
        return np.where(r > 0, self._sill, 0.0)

    def __repr__(self) -> str:
        return f"Nugget({self._sill:.12g})"


class _Stretched(Structure):
    """A structure with a length, which may depend on direction."""

    @property
    def azimuth(self) -> float:
        """The direction of the first length, in degrees clockwise from north."""
        return self._ellipsoid.azimuth

    def _lengths(self, factor: float = 1) -> Any:
        lengths = tuple(x * factor for x in self._ellipsoid.lengths)
        return lengths if lengths[1:] else lengths[0]


class _Ranged(_Stretched):
    """A structure that reaches its sill at a finite range."""

    _kinks = (1.0,)
    _reach = 1.0

    def __init__(
        self,
        sill: float,
        range: ArrayLike,
        *,
        azimuth: float = 0,
        dip: float = 0,
        tilt: float = 0,
    ) -> None:
        shape = ellipsoid("range", range, azimuth, dip, tilt)
        self._set(_sill=not_negative("sill", sill), _ellipsoid=shape)
        if not self.dimensions:
            raise ValueError(
                f"{self!r} is valid in no dimension: only one range may be finite."
            )

    @property
    def range(self) -> Any:
        """The distance at which the sill is reached."""
        return self._lengths()

    def __repr__(self) -> str:
        return (
            f"{type(self).__name__}({self._sill:.12g}, {self._ellipsoid.as_arguments('range')})"
        )


class Spherical(_Ranged):
    """γ = sill (3t/2 − t³/2), with t = h / range, and the sill beyond. From a ball's overlap.

    Examples
    --------
    >>> Spherical(3.5, range=(3, 1.8), azimuth=60)
    Spherical(3.5, range=(3, 1.8), azimuth=60)
    """

    def _radial(self, r: Array) -> Array:
        # Worked in place, since a block model spends much of its time here.
        t = np.clip(r, 0.0, 1.0)
        bend = t * t
        bend *= -0.5
        bend += 1.5
        t *= self._sill
        t *= bend
        return t


class Triangular(_Ranged):
    """γ = sill · h / range, and the sill beyond. A segment's overlap: valid on a line only.

    Examples
    --------
    >>> Triangular(1, range=4).dimensions
    (1,)
    """

    _most_dim = 1

    def _radial(self, r: Array) -> Array:
        return self._sill * np.minimum(r, 1)


class _Scaled(_Stretched):
    """A structure whose lengths are the scale in its formula."""

    @property
    def scale(self) -> Any:
        """The length by which the formula divides the lag."""
        return self._lengths()

    def _scale_argument(self) -> str:
        """For a model whose scale is optional."""
        plain = self._ellipsoid.lengths == (1,)
        return "" if plain else f", {self._ellipsoid.as_arguments('scale')}"


class _Asymptotic(_Scaled):
    """A structure that only nears its sill, and has 95% of it at its practical range."""

    _scales_to_a_range: ClassVar[float]

    def __init__(
        self,
        sill: float,
        *unnamed: NoReturn,
        scale: ArrayLike | None = None,
        range: ArrayLike | None = None,
        azimuth: float = 0,
        dip: float = 0,
        tilt: float = 0,
    ) -> None:
        if unnamed:
            raise ValueError("Name the length, as `scale=` or `range=`: the two differ.")
        if scale is not None and range is None:
            shape = ellipsoid("scale", scale, azimuth, dip, tilt)
        elif range is not None and scale is None:
            shape = ellipsoid("range", range, azimuth, dip, tilt, self._scales_to_a_range)
        else:
            raise ValueError(
                f"Give one of `scale` and `range`. The range is {self._scales_to_a_range:.3g} "
                "times the scale."
            )
        self._set(_sill=not_negative("sill", sill), _ellipsoid=shape)

    @property
    def range(self) -> Any:
        """The practical range, at which γ is 95% of the sill."""
        return self._lengths(self._scales_to_a_range)

    def __repr__(self) -> str:
        return (
            f"{type(self).__name__}({self._sill:.12g}, {self._ellipsoid.as_arguments('scale')})"
        )


class Exponential(_Asymptotic):
    """γ = sill (1 − exp(−h / scale)). Give `scale`, or the practical `range` of 3 scales.

    Examples
    --------
    >>> Exponential(1, range=30)
    Exponential(1, scale=10)
    """

    _scales_to_a_range = 3.0
    _reach = 45.0

    def _radial(self, r: Array) -> Array:
        return -self._sill * np.expm1(-r)

    def _covariance(self, r: Array) -> Array:
        return self._sill * np.exp(-r)


class Gaussian(_Asymptotic):
    """γ = sill (1 − exp(−(h / scale)²)). Give `scale`, or the practical `range` of √3 scales.

    Examples
    --------
    >>> round(Gaussian(1, range=30)(30), 2)
    0.95
    """

    _scales_to_a_range = sqrt(3)
    _kinks = (1.5, 3.0)  # none really, but it falls too steeply to be spanned in one piece
    _reach = 7.0

    def _radial(self, r: Array) -> Array:
        return -self._sill * np.expm1(-r * r)

    def _covariance(self, r: Array) -> Array:
        return self._sill * np.exp(-r * r)


class Matern(_Scaled):
    """The covariance sill · 2^(1−ν) t^ν K_ν(t) / Γ(ν), with t = h / scale.

    `nu` is the smoothness, up to 30. At 1/2 this is the exponential model, and for a large
    `nu` it nears the Gaussian.

    Examples
    --------
    >>> round(Matern(1, scale=2, nu=0.5)(3) - Exponential(1, scale=2)(3), 12) == 0
    True
    """

    nu: float
    _reach = 105.0  # enough for the largest nu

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
        if positive("nu", nu) > 30:
            raise ValueError(f"`nu` must be at most 30, not {nu:g}. Beyond that, use Gaussian.")
        shape = ellipsoid("scale", scale, azimuth, dip, tilt)
        self._set(_sill=not_negative("sill", sill), _ellipsoid=shape, nu=float(nu))

    def _radial(self, r: Array) -> Array:
        nu, t = self.nu, np.minimum(r, self._reach)
        with np.errstate(all="ignore"):
            correlation = (
                np.exp((1 - nu) * log(2) - lgamma(nu)) * t**nu * scipy.special.kv(nu, t)
            )
        # The Bessel function overflows only so near the origin that the correlation is 1.
        return self._sill * np.where(
            np.isfinite(correlation), np.maximum(1 - correlation, 0), 0
        )

    def __repr__(self) -> str:
        shape = self._ellipsoid.as_arguments("scale")
        return f"Matern({self._sill:.12g}, {shape}, nu={self.nu:.12g})"


class CardinalSine(_Scaled):
    """γ = sill (1 − sin(t) / t), with t = h / scale: a hole effect, of period 2π scales.

    Examples
    --------
    >>> round(CardinalSine(1, scale=1)(4.49), 3)
    1.217
    """

    _wave = 4.0

    def __init__(
        self,
        sill: float,
        *,
        scale: ArrayLike,
        azimuth: float = 0,
        dip: float = 0,
        tilt: float = 0,
    ) -> None:
        shape = ellipsoid("scale", scale, azimuth, dip, tilt)
        self._set(_sill=not_negative("sill", sill), _ellipsoid=shape)

    def _radial(self, r: Array) -> Array:
        return self._sill * np.where(r < 1e-2, r**2 / 6 - r**4 / 120, 1 - np.sinc(r / np.pi))

    def __repr__(self) -> str:
        return f"CardinalSine({self._sill:.12g}, {self._ellipsoid.as_arguments('scale')})"


class Power(_Scaled):
    """γ = slope · h^exponent, for an exponent above 0 and at most 2. It has no sill.

    For anisotropy, give a `scale` along each axis: the lag is divided by it.

    Examples
    --------
    >>> Power(3, 0.5)(4)
    6.0
    """

    slope: float
    exponent: float
    _height = "slope"

    def __init__(
        self,
        slope: float,
        exponent: float,
        *,
        scale: ArrayLike = 1,
        azimuth: float = 0,
        dip: float = 0,
        tilt: float = 0,
    ) -> None:
        if not 0 < number("exponent", exponent) <= 2:
            raise ValueError(
                f"`exponent` must be above 0 and at most 2, not {exponent:g}. A variogram that "
                "grows faster than h² gives negative variances; such data have a drift."
            )
        shape = ellipsoid("scale", scale, azimuth, dip, tilt)
        self._set(
            slope=not_negative("slope", slope), exponent=float(exponent), _ellipsoid=shape
        )

    def _radial(self, r: Array) -> Array:
        return np.asarray(self.slope * r**self.exponent)

    def __repr__(self) -> str:
        return f"Power({self.slope:.12g}, {self.exponent:.12g}{self._scale_argument()})"


class Linear(Power):
    """γ = slope · h, the variogram of Brownian motion.

    Examples
    --------
    >>> Linear(2)(3)
    6.0
    """

    def __init__(
        self,
        slope: float,
        *,
        scale: ArrayLike = 1,
        azimuth: float = 0,
        dip: float = 0,
        tilt: float = 0,
    ) -> None:
        super().__init__(slope, 1, scale=scale, azimuth=azimuth, dip=dip, tilt=tilt)

    def __repr__(self) -> str:
        return f"Linear({self.slope:.12g}{self._scale_argument()})"


class DeWijs(_Scaled):
    """γ = 3α ln h. A point has infinite variance, so it serves only for means over supports.

    Examples
    --------
    >>> round(DeWijs(0.1)(np.e), 9)
    0.3
    """

    alpha: float
    _height = "alpha"
    _at_points = False

    def __init__(
        self,
        alpha: float,
        *,
        scale: ArrayLike = 1,
        azimuth: float = 0,
        dip: float = 0,
        tilt: float = 0,
    ) -> None:
        shape = ellipsoid("scale", scale, azimuth, dip, tilt)
        self._set(alpha=not_negative("alpha", alpha), _ellipsoid=shape)

    def _radial(self, r: Array) -> Array:
        return 3 * self.alpha * np.log(np.where(r > 0, r, 1))

    def __repr__(self) -> str:
        return f"DeWijs({self.alpha:.12g}{self._scale_argument()})"


@dataclass(frozen=True)
class _Multiple:
    """A function times a number. Unlike a lambda, it can be pickled and compared."""

    factor: float
    function: Function

    def __call__(self, h: Array) -> Any:
        return self.factor * self.function(h)


class Custom(_Scaled):
    """Your own variogram, γ = function(h / scale). Its validity is your promise.

    Parameters
    ----------
    function
        Of the distance, and tending to zero with it. Add a `Nugget` for a jump. It may be
        written for one number or for arrays, which is quicker. The model can be pickled if
        its function can: one made by `def`, and not a lambda.
    sill
        The level that it tends to, if it has one.
    range
        If it reaches that sill at a finite distance: the distance, in units of `scale`.
        Integrals are cut there, and the function is not called beyond it.
    dim
        The highest dimension in which it is valid.

    Examples
    --------
    >>> cauchy = Custom(lambda h: h**2 / (1 + h**2), sill=1)
    >>> cauchy.covariance(1)
    0.5
    """

    _function: Function

    def __init__(
        self,
        function: Function,
        *,
        sill: float | None = None,
        range: float | None = None,
        dim: int = 3,
        scale: ArrayLike = 1,
        azimuth: float = 0,
        dip: float = 0,
        tilt: float = 0,
    ) -> None:
        vectorized("function", function)
        shape = ellipsoid("scale", scale, azimuth, dip, tilt)
        self._set(_function=function, _most_dim=count("dim", dim, 3), _ellipsoid=shape)
        if sill is not None:
            self._set(_sill=not_negative("sill", sill))
        if range is not None:
            if sill is None:
                raise ValueError("`range` is where the sill is reached, so give `sill` too.")
            self._set(_reach=positive("range", range), _kinks=(float(range),))

    def _times(self, factor: float) -> Structure:
        scaled = super()._times(factor if self._sill < inf else 1)
        scaled._set(_function=_Multiple(factor, self._function))
        return scaled

    def _radial(self, r: Array) -> Array:
        values, near = np.where(r > 0, self._sill, 0.0), (r > 0) & (r < self._reach)
        values[near] = vectorized("function", self._function)(r[near])
        return values

    def __repr__(self) -> str:
        given = {"sill": self._sill, "range": self._reach, "dim": self._most_dim}
        defaults = {"sill": inf, "range": inf, "dim": 3}
        options = "".join(f", {k}={v:.12g}" for k, v in given.items() if v != defaults[k])
        name = getattr(self._function, "__name__", "function")
        return f"Custom({name}{options}{self._scale_argument()})"
