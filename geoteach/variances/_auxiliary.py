"""Matheron's auxiliary functions, and the variograms of samples that have a size."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.lags import along_x, read_lags
from .._geometry.points import Points
from .._geometry.shapes import Rectangle, Segment, Shape, brick, checked_shape
from .._inputs.arguments import finite, plain, positive
from .._models.model import Model, checked_model
from .._numerics.pace import paced
from ._mean_gamma import mean_gamma


def chi(model: Model, length: float, side: float | None = None) -> float:
    """The mean of γ between a segment along x and one of its ends (chapter 9)::

        χ(l) = ∫₀ˡ γ(x) dx / l

    Parameters
    ----------
    model
        The variogram between points.
    length
        l, along x.
    side
        If given, it is the mean between a `length` by `side` rectangle and its edge of length
        `side`.

    Examples
    --------
    >>> from geoteach import Linear
    >>> round(chi(Linear(1), 6), 9)
    3.0
    """
    end = positive("length", length) / 2
    if side is None:
        return mean_gamma(model, Points([end]), Segment(length))
    edge = Segment(positive("side", side)).along("y").at([end, 0])
    return mean_gamma(model, edge, Rectangle(length, side))


def F(model: Model, *sides: float) -> float:
    """The mean of γ between two points of a segment, a rectangle or a box (chapter 9).

    It is γ̄(v, v). For a segment::

        F(l) = 2 ∫₀ˡ (l − x) γ(x) dx / l²

    Parameters
    ----------
    model
        The variogram between points.
    *sides
        One, two or three lengths, along x, y and z.

    Examples
    --------
    >>> from geoteach import Spherical
    >>> round(F(Spherical(1, range=1), 2, 0.5), 7)
    0.7276335
    """
    return mean_gamma(model, brick(sides))


def Q(model: Model, width: float, height: float) -> float:
    """The mean of γ between a rectangle and its lower left corner (chapter 9)::

        Q(a, b) = ∫₀ᵃ ∫₀ᵇ γ(x, y) dy dx / (a b)

    Parameters
    ----------
    model
        The variogram between points.
    width, height
        The sides a and b, along x and y.

    Examples
    --------
    >>> from geoteach import Spherical
    >>> round(Q(Spherical(1, range=1), 2, 0.5), 7)
    0.8641138
    """
    panel = Rectangle(width, height)
    corner, _ = panel.bounds
    return mean_gamma(model, Points([corner]), panel)


def regularized_variogram(
    model: Model,
    support: Shape,
    h: ArrayLike | None = None,
    *,
    azimuth: float = 90,
    lags: ArrayLike | None = None,
) -> Any:
    """The variogram of the means over a support v (chapter 8)::

        γ_v(h) = γ̄(v, v + h) − γ̄(v, v)

    Parameters
    ----------
    model
        The variogram between points.
    support
        The shape v of one sample or block.
    h
        Distances toward `azimuth`.
    azimuth
        In degrees clockwise from north. The default is along x.
    lags
        In place of `h`: lag vectors, with the coordinates on the last axis.

    Returns
    -------
    float or ndarray
        An array with a value for each lag, or one number for one lag.

    Examples
    --------
    >>> from geoteach import Linear, Segment
    >>> regularized_variogram(Linear(1), Segment(3), [0, 10]).round(9)
    array([0., 9.])
    """
    if not isinstance(support, Shape):
        raise ValueError("`support` must be a shape, such as gt.Segment(1).")
    checked_shape("support", support)
    direction = None  # along x, a lag needs only one coordinate
    if lags is not None:
        lags = np.atleast_1d(finite("lags", lags))
    elif not np.array_equal(finite("azimuth", azimuth), 90):
        direction = azimuth
    shifts = read_lags(h, direction, lags, undirected=along_x)
    dim = max(support._space, shifts.shape[-1])
    v = support.at(np.zeros(dim))
    within = mean_gamma(model, v)
    vectors = shifts.reshape(-1, shifts.shape[-1]) @ np.eye(shifts.shape[-1], dim)
    values = np.zeros(len(vectors))
    what = f"The regularized variogram at {len(vectors):,} lags"
    for part in paced(len(vectors), 1, "lags", what, "Ask for fewer: the curve is smooth."):
        lag = vectors[part.start]
        if lag.any():
            values[part] = mean_gamma(model, v, v.at(lag)) - within
    return plain(values.reshape(shifts.shape[:-1]))


def graded_variogram(model: Model, thickness: float, h: ArrayLike) -> Any:
    """The variogram of the mean grades of parallel holes through a layer (chapter 8).

    It is the `regularized_variogram` of a segment at right angles to the lag.

    Parameters
    ----------
    model
        The variogram between points.
    thickness
        The length of the holes. They run along z if the model is anisotropic in space, and
        otherwise along y.
    h
        Distances between two holes, along x.

    Returns
    -------
    float or ndarray
        An array with a value for each distance, or one number for one distance.

    Examples
    --------
    >>> from geoteach import Linear
    >>> round(graded_variogram(Linear(1), 3, 1000), 2)
    999.0
    """
    axis = "z" if checked_model(model)._axes == 3 else "y"
    hole = Segment(positive("thickness", thickness)).along(axis)
    return regularized_variogram(model, hole, h)
