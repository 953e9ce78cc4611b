"""Grading (Matheron's montée), which removes dimensions, and descent, which restores them."""

from __future__ import annotations

from math import pi

import numpy as np

from .._geometry.covariogram import Covariogram
from .._geometry.lags import length
from .._inputs.arguments import count
from .._numerics.quadrature import integrate
from .._types import Array
from ._covariograms import Source, as_covariogram


def grade(g: Source, order: int = 1) -> Covariogram:
    """The covariogram of the accumulations along lines (`order` 1) or planes (`order` 2).

    The last `order` axes are integrated out (chapter 3). For an isotropic g::

        order 1:  2 ∫ g(√(r² + t²)) dt,   from t = 0 on
        order 2:  2π ∫ u g(u) du,         from u = r on

    Parameters
    ----------
    g
        A shape, a raster, a covariogram, or a plain function of the distance. A plain
        function is taken in three dimensions.
    order
        1 or 2: the number of dimensions to remove.

    Returns
    -------
    Covariogram
        The new covariogram.

    Examples
    --------
    >>> from geoteach import Ball
    >>> round(grade(Ball(1), order=2)(0) / np.pi**2 * 30, 9)
    1.0
    """
    source = as_covariogram(g, 3)
    if count("order", order, 2) >= source.dim:
        raise ValueError(
            f"`g` is in {source.dim}-D, so a grading of order {order} leaves no dimension. "
            "What remains is a number: `g.integral`."
        )
    if source._isotropic:
        return _grade_isotropic(source, order)._made_by(grade, g, order)
    for _ in range(order):
        source = grade_along(source, source.dim - 1)
    return source._made_by(grade, g, order)


def descend(g: Source, order: int = 1) -> Covariogram:
    """The isotropic covariogram whose grading of that `order` is `g`.

    Two steps down are one derivative (chapter 3), and one step is that and a grading::

        order 2:  −g′(r) / (2πr)

    Descent differentiates `g` numerically: expect about eight digits, and three or four at the
    origin and the range.

    Parameters
    ----------
    g
        A shape, a raster, a covariogram, or a plain function of the distance. A plain
        function is taken on the line.
    order
        1 or 2: the number of dimensions to restore.

    Returns
    -------
    Covariogram
        It is a true covariogram only if `g` is smooth enough to have come from a grading.

    Examples
    --------
    >>> round(descend(lambda r: np.pi * np.exp(-r**2), order=2)(1), 6)
    0.367879
    """
    source = as_covariogram(g, 1)
    if not source._isotropic:
        raise ValueError("`g` depends on direction, and only an isotropic one can descend.")
    if source.dim + count("order", order, 2) > 3:
        raise ValueError(
            f"`g` is in {source.dim}-D: order {order} would pass three dimensions."
        )
    reach = source._reach[0]

    def two_down(lags: Array) -> Array:
        # −g′(r) / (2πr) is −1/π times the derivative in s = r², which has no 0/0 at r = 0.
        s = np.minimum(length(lags), reach) ** 2
        step = 1e-5 * np.maximum(s, 1e-5 * reach**2)
        below = np.maximum(s - step, 0)
        above = np.minimum(s + step, reach**2 * (1 - 1e-15))  # g may jump at its reach
        slope = (source(np.sqrt(above)) - source(np.sqrt(below))) / (above - below)
        return np.where(s < reach**2, -slope / pi, 0.0)

    lower = Covariogram(
        _values=two_down,
        _reach=np.full(source.dim + 2, reach),
        _isotropic=True,
        _integral=lambda: source.integral,
    )
    # One step down is two steps down and one back up.
    result = lower if order == 2 else _grade_isotropic(lower, order=1, tolerance=1e-10)
    return result._made_by(descend, g, order)


def grade_along(g: Covariogram, axis: int) -> Covariogram:
    """The grading of order 1 along any axis: the integral of g over that coordinate."""
    if g._isotropic:
        return _grade_isotropic(g, order=1)
    if g._graded is not None:
        return g._graded(axis)
    reach = g._reach[axis]
    floor = 1e-3 * g._at_origin * reach

    def integrand(along: Array, *across: Array) -> Array:
        coordinates = np.broadcast_arrays(*across[:axis], along, *across[axis:])
        return g._values(np.stack(coordinates, axis=-1))

    def values(lags: Array) -> Array:
        across = np.moveaxis(lags, -1, 0)
        return integrate(integrand, -reach, reach, *across, tolerance=1e-10, floor=floor)

    return Covariogram(
        _values=values,
        _reach=np.delete(g._reach, axis),
        _isotropic=g.dim == 2,  # what is left is then a line
        _integral=lambda: g.integral,
    )


def _grade_isotropic(g: Covariogram, order: int, tolerance: float = 1e-13) -> Covariogram:
    """The two integrals of `grade`."""
    reach = g._reach[0]
    # Roughly ∫ |g| dr, against which errors are measured.
    midpoints = reach * (np.arange(16) + 0.5) / 16
    size = float(np.abs(g(midpoints)).mean() * reach)

    def along_lines(lags: Array) -> Array:
        r = length(lags)
        end = np.sqrt(np.maximum(reach**2 - r**2, 0))
        return 2 * integrate(
            lambda t, r: g(np.hypot(r, t)), 0, end, r, tolerance=tolerance, floor=size
        )

    def along_planes(lags: Array) -> Array:
        return 2 * pi * integrate(lambda u: u * g(u), length(lags), reach, floor=size * reach)

    def spectrum(frequencies: Array) -> Array:
        # Grading leaves an isotropic spectrum the same function of the frequency.
        return np.asarray(g.spectrum(length(frequencies)))

    return Covariogram(
        _values=along_lines if order == 1 else along_planes,
        _reach=g._reach[order:],
        _isotropic=True,
        _integral=lambda: g.integral,
        _spectrum=spectrum,
    )
