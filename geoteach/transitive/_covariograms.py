"""Ways to make a transitive covariogram: from a formula, from a function, from another."""

from __future__ import annotations

from collections.abc import Callable
from math import pi

import numpy as np

from .._geometry.covariogram import Covariogram, OfVectors
from .._geometry.lags import length
from .._geometry.raster import Raster
from .._geometry.shapes import Brick, Shape
from .._inputs.arguments import count, positive
from .._inputs.functions import vectorized
from .._numerics.pace import paced
from .._numerics.quadrature import integrate, product_rule
from .._types import Array, Function

Source = Covariogram | Shape | Raster | Function


def isotropic(
    g: Function, dim: int = 1, *, range: float | None = None, spectrum: Function | None = None
) -> Covariogram:
    """The covariogram whose value at the distance r is ``g(r)``, in `dim` dimensions.

    Parameters
    ----------
    range
        The distance from which the covariogram is zero, whatever `g` says. If it is left
        out, `g` must die out by itself, as an exponential does.
    spectrum
        Its Fourier transform as a function of the frequency, for the Fourier series.

    Examples
    --------
    >>> g = isotropic(lambda r: np.exp(-r), dim=2)
    >>> round(g.integral / np.pi, 9)
    2.0
    """
    dim, radial = count("dim", dim, 3), vectorized("g", g)
    reach = _dies_out(radial) if range is None else positive("range", range)
    transform = None if spectrum is None else vectorized("spectrum", spectrum)
    sphere = {1: 2, 2: 2 * pi, 3: 4 * pi}[dim]

    def values(lags: Array) -> Array:
        r = length(lags)
        result = np.zeros(r.shape)
        result[r < reach] = radial(r[r < reach])
        return result

    def integral() -> float:
        return sphere * float(integrate(lambda r: radial(r) * r ** (dim - 1), 0, reach))

    of_vectors = None if transform is None else lambda u: transform(length(u))
    result = Covariogram(values, np.full(dim, reach), True, integral, of_vectors)
    return result._made_by(isotropic, g, dim, range=range, spectrum=spectrum)


def covariogram(f: Function, field: Brick) -> Covariogram:
    """The transitive covariogram g(h) = ∫ f(x) f(x + h) dx of a function.

    Parameters
    ----------
    f
        A function of the coordinates: ``f(x)``, ``f(x, y)`` or ``f(x, y, z)``. On a line it
        may have jumps. In the plane and in space it must be smooth; if not, use a `Raster`.
    field
        The `Segment`, `Rectangle` or `Box` outside which f counts as zero.

    Examples
    --------
    >>> from geoteach import Segment
    >>> g = covariogram(lambda x: x, Segment(2))
    >>> round(g(1), 6)
    -0.166667
    """
    if not isinstance(field, Brick) or field._space > field.dim:
        raise ValueError(
            "`field` must be a Segment, a Rectangle or a Box. For another outline, put the "
            "values on a Raster and take its `covariogram`."
        )
    function, (lower, upper) = vectorized("f", f), field.bounds
    if field.dim == 1:
        size = 1e-3 * float(integrate(lambda x: function(x) ** 2, lower[0], upper[0]))

        def on_line(lags: Array) -> Array:
            h = length(lags)
            return integrate(
                lambda x, h: function(x) * function(x + h),
                lower[0],
                upper[0] - h,
                h,
                floor=size,
            )

        metal = float(integrate(function, lower[0], upper[0]))
        result = Covariogram(on_line, upper - lower, True, lambda: metal**2)
        return result._made_by(covariogram, f, field)

    def overlap(h: Array) -> float:
        edges = np.transpose([np.maximum(lower, lower - h), np.minimum(upper, upper - h)])
        x, weights = product_rule(list(edges), 32)
        return float(weights @ (function(*x.T) * function(*(x + h).T)))

    x, weights = product_rule(list(field.bounds.T), 47)
    samples = function(*x.T)
    if not np.isclose(overlap(np.zeros(field.dim)), weights @ samples**2, rtol=1e-7, atol=0):
        raise ValueError(
            "`f` has jumps, kinks or narrow peaks inside `field`, which spoil the integration. "
            "Put its values on a Raster and take its `covariogram`."
        )
    values = _lag_by_lag(overlap, upper - lower)
    result = Covariogram(values, upper - lower, False, lambda: float(weights @ samples) ** 2)
    return result._made_by(covariogram, f, field)


def regularize(g: Source, support: Shape) -> Covariogram:
    """The covariogram g * K / v² of the moving average over `support`.

    K is the support's geometric covariogram and v its measure. The values are good to about
    1e-5 of g(0).

    Examples
    --------
    >>> from geoteach import Segment
    >>> round(regularize(Segment(5), Segment(3))(0), 9)
    4.0
    """
    if not isinstance(support, Shape):
        raise ValueError("`support` must be a shape, such as gt.Segment(1).")
    point = as_covariogram(g, support.dim)
    if point.dim != support.dim:
        raise ValueError(f"`g` is in {point.dim}-D, so `support` must be, not {support!r}.")
    K = support.covariogram
    nodes = {1: 200, 2: 48, 3: 24}[K.dim]

    def convolution(h: Array) -> float:
        # Only where both factors are alive, and cut where either has its peak.
        lower, upper = (
            np.maximum(-K._reach, -point._reach - h),
            np.minimum(K._reach, point._reach - h),
        )
        cuts = np.clip([lower, 0 * h, -h, upper], lower, upper).T
        z, weights = product_rule([np.unique(axis) for axis in cuts], nodes)
        return float(weights @ (point._values(h + z) * K._values(z))) / K.integral

    reach = point._reach + K._reach
    values = _lag_by_lag(convolution, reach)
    is_isotropic = point._isotropic and K._isotropic
    result = Covariogram(values, reach, is_isotropic, lambda: point.integral)
    return result._made_by(regularize, g, support)


def as_covariogram(g: Source, dim: int) -> Covariogram:
    """The covariogram that `g` stands for. A plain function is taken in `dim` dimensions."""
    if isinstance(g, Covariogram):
        return g
    if isinstance(g, Shape | Raster):
        return g.covariogram
    if callable(g):
        return isotropic(g, dim)
    raise ValueError(
        f"`g` must be a shape, a raster, a covariogram or a function of the distance, "
        f"not {g!r:.60}."
    )


def _lag_by_lag(value: Callable[[Array], float], reach: Array) -> OfVectors:
    """A function of many lags, from a costly one of a single lag within `reach`."""

    def values(lags: Array) -> Array:
        flat = lags.reshape(-1, len(reach))
        result = np.zeros(len(flat))
        near = np.flatnonzero((np.abs(flat) < reach).all(axis=1))
        what = f"This covariogram, which is an integral for each of {len(near):,} lags,"
        cure = "Ask for fewer lags, or put the values on a Raster, whose covariogram is quick."
        for part in paced(len(near), 10, "lags", what, cure, first=1):
            result[near[part]] = [value(h) for h in flat[near[part]]]
        return result.reshape(lags.shape[:-1])

    return values


def _dies_out(radial: Callable[[Array], Array]) -> float:
    """The distance beyond which a function is lost in the rounding of its integral."""
    r = np.geomspace(1e-15, 1e15, 3001)
    with np.errstate(all="ignore"):
        size = np.abs(_until_overflow(radial, r))
    floor = 1e-18 * size.max()
    alive = np.flatnonzero(size > floor)
    # A tail that fades like a power holds weight far beyond the point where it looks small.
    r = r[: len(size)]
    heaviest = r[np.argmax(np.minimum(size, 1e300) * r)]
    if not alive.size or r[alive[-1]] > min(1e14, 1e4 * heaviest, r[-2]):
        raise ValueError(
            "`g` does not die out quickly with distance, or is zero everywhere. Say where it "
            "ends, with gt.transitive.isotropic(g, dim, range=...)."
        )
    inside, outside = r[alive[-1]], r[alive[-1] + 1]
    for _ in range(50):
        middle = (inside + outside) / 2
        if abs(radial(np.array([middle]))[0]) > floor:
            inside = middle
        else:
            outside = middle
    return float(outside)


def _until_overflow(radial: Callable[[Array], Array], r: Array) -> Array:
    """The values at the rising `r`, as far as they go: `math` raises where NumPy gives inf."""
    while True:
        try:
            return radial(r)
        except OverflowError:
            if len(r) < 100:
                raise
            r = r[:-50]
