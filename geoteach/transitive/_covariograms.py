"""Ways to make a transitive covariogram: from a formula, from a function, from another."""

from __future__ import annotations

from collections.abc import Callable
from math import pi

import numpy as np

from .._geometry.covariogram import Covariogram, OfVectors
from .._geometry.lags import length
from .._geometry.raster import Raster
from .._geometry.shapes import Box, Brick, Rectangle, Segment, Shape, checked_shape
from .._inputs.arguments import count, positive
from .._inputs.functions import vectorized
from .._numerics.pace import paced
from .._numerics.quadrature import integrate, product_rule
from .._types import Array, Function

Source = Covariogram | Shape | Raster | Function

_UNIT_SPHERE = {1: 2, 2: 2 * pi, 3: 4 * pi}  # the measure of its surface, in each dimension
_CONVOLUTION_NODES = {1: 200, 2: 48, 3: 24}  # on each piece of an axis, in each dimension


def isotropic(
    g: Function, dim: int = 1, *, range: float | None = None, spectrum: Function | None = None
) -> Covariogram:
    """The covariogram whose value at the distance r is ``g(r)``, in `dim` dimensions.

    Parameters
    ----------
    g
        A function of the distance.
    dim
        1 for the line, 2 for the plane, 3 for space.
    range
        The distance from which the covariogram is zero, whatever `g` says. If it is left
        out, `g` must die out by itself, as an exponential does.
    spectrum
        Its Fourier transform as a function of the frequency, for the Fourier series.

    Returns
    -------
    Covariogram
        The new covariogram.

    Examples
    --------
    >>> g = isotropic(lambda r: np.exp(-r), dim=2)
    >>> round(g.integral / np.pi, 9)
    2.0
    """
    dim = count("dim", dim, 3)
    radial = vectorized("g", g)
    reach = _dies_out(radial) if range is None else positive("range", range)
    transform = None if spectrum is None else vectorized("spectrum", spectrum)

    def values(lags: Array) -> Array:
        r = length(lags)
        result = np.zeros(r.shape)
        result[r < reach] = radial(r[r < reach])
        return result

    def integral() -> float:
        over_radii = integrate(lambda r: radial(r) * r ** (dim - 1), 0, reach)
        return _UNIT_SPHERE[dim] * float(over_radii)

    result = Covariogram(
        _values=values,
        _reach=np.full(dim, reach),
        _isotropic=True,
        _integral=integral,
        _spectrum=None if transform is None else lambda u: transform(length(u)),
    )
    return result._made_by(isotropic, g, dim, range=range, spectrum=spectrum)


def covariogram(f: Function, field: Segment | Rectangle | Box) -> Covariogram:
    """The transitive covariogram of a function, as a `gt.Covariogram` (chapter 2)::

        g(h) = ∫ f(x) f(x + h) dx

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
    checked_shape("field", field)
    function = vectorized("f", f)
    result = _on_line(function, field) if field.dim == 1 else _in_box(function, field)
    return result._made_by(covariogram, f, field)


def regularize(g: Source, support: Shape) -> Covariogram:
    """The covariogram of the moving average over a support (chapter 3)::

        g_v(h) = ∫ g(h + z) K(z) dz / v²

    K is the support's geometric covariogram and v its measure.

    Parameters
    ----------
    g
        A shape, a raster, a covariogram, or a plain function of the distance.
    support
        The shape of one sample, in as many dimensions as `g`.

    Returns
    -------
    Covariogram
        Its values are good to about 1e-5 of g(0).

    Examples
    --------
    >>> from geoteach import Segment
    >>> round(regularize(Segment(5), Segment(3))(0), 9)
    4.0
    """
    if not isinstance(support, Shape):
        raise ValueError("`support` must be a shape, such as gt.Segment(1).")
    checked_shape("support", support)
    point = as_covariogram(g, support.dim)
    if point.dim != support.dim:
        raise ValueError(f"`g` is in {point.dim}-D, so `support` must be, not {support!r}.")
    K = support.covariogram

    def convolution(h: Array) -> float:
        # Only where both factors are alive, and cut where either has its peak.
        lower = np.maximum(-K._reach, -point._reach - h)
        upper = np.minimum(K._reach, point._reach - h)
        cuts = np.clip([lower, np.zeros(K.dim), -h, upper], lower, upper).T
        z, dz = product_rule([np.unique(axis) for axis in cuts], _CONVOLUTION_NODES[K.dim])
        return float(dz @ (point._values(h + z) * K._values(z))) / K.integral  # ∫ K = v²

    reach = point._reach + K._reach
    result = Covariogram(
        _values=_lag_by_lag(convolution, reach),
        _reach=reach,
        _isotropic=point._isotropic and K._isotropic,
        _integral=lambda: point.integral,
    )
    return result._made_by(regularize, g, support)


def as_covariogram(g: Source, dim: int) -> Covariogram:
    """The covariogram that `g` stands for. A plain function is taken in `dim` dimensions."""
    if isinstance(g, Covariogram):
        return g
    if isinstance(g, Shape):
        return checked_shape("g", g).covariogram
    if isinstance(g, Raster):
        return g.covariogram
    if callable(g):
        return isotropic(g, dim)
    raise ValueError(
        f"`g` must be a shape, a raster, a covariogram or a function of the distance, "
        f"not {g!r:.60}."
    )


def _on_line(f: Callable[[Array], Array], field: Brick) -> Covariogram:
    """∫ f(x) f(x + h) dx, by a rule that finds the jumps of f."""
    start, end = field.bounds.ravel()
    at_origin = float(integrate(lambda x: f(x) ** 2, start, end))
    metal = float(integrate(f, start, end))

    def values(lags: Array) -> Array:
        h = length(lags)
        return integrate(
            lambda x, h: f(x) * f(x + h), start, end - h, h, floor=1e-3 * at_origin
        )

    return Covariogram(
        _values=values,
        _reach=np.array([end - start]),
        _isotropic=True,
        _integral=lambda: metal**2,
    )


def _in_box(f: Callable[..., Array], field: Brick) -> Covariogram:
    """∫ f(x) f(x + h) dx, by Gauss's rule on what the field shares with its copy."""
    lower, upper = field.bounds

    def at_lag(h: Array) -> float:
        shared = np.transpose([np.maximum(lower, lower - h), np.minimum(upper, upper - h)])
        x, dx = product_rule(list(shared), 32)
        return float(dx @ (f(*x.T) * f(*(x + h).T)))

    # A rule with other nodes gives the same g(0) only if f is smooth.
    x, dx = product_rule(list(field.bounds.T), 47)
    samples = f(*x.T)
    if not np.isclose(at_lag(np.zeros(field.dim)), dx @ samples**2, rtol=1e-7, atol=0):
        raise ValueError(
            "`f` has jumps, kinks or narrow peaks inside `field`, which spoil the integration. "
            "Put its values on a Raster and take its `covariogram`."
        )
    metal = float(dx @ samples)
    return Covariogram(
        _values=_lag_by_lag(at_lag, upper - lower),
        _reach=upper - lower,
        _isotropic=False,
        _integral=lambda: metal**2,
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
    r = r[: len(size)]
    floor = 1e-18 * size.max()
    alive = np.flatnonzero(size > floor)
    # A tail that fades like a power holds weight far beyond the point where it looks small.
    heaviest = r[np.argmax(np.minimum(size, 1e300) * r)]
    farthest = min(1e14, 1e4 * heaviest, r[-2])
    if alive.size == 0 or r[alive[-1]] > farthest:
        raise ValueError(
            "`g` does not die out quickly with distance, or is zero everywhere. Say where it "
            "ends, with gt.transitive.isotropic(g, dim, range=...)."
        )
    # Find the very end by bisection: it may be a range, with a kink.
    inside = r[alive[-1]]
    outside = r[alive[-1] + 1]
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
