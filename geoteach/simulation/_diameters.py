"""The law of the diameters for which random spheres have a given covariance."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from math import pi
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._geometry.shapes import Ball, Disc, Segment, Shape
from .._inputs.arguments import count, finite, plain
from .._models.model import Model, checked_model
from .._models.nugget import Nugget
from .._models.structure import Structure, Unsuitable
from .._records import Record
from .._types import Array

# In each dimension, the sphere of a given diameter.
SPHERES: dict[int, Callable[[float], Shape]] = {1: Segment, 2: Disc, 3: Ball}
_CLASSES = 1000  # of diameters


@dataclass(frozen=True, repr=False, eq=False)
class Diameters(Record):
    """A law of diameters, from `diameters`. Call it for F(l), the share no wider than l.

    Attributes
    ----------
    intensity
        The number of spheres in a unit of space, times the mean square of their marks.
    size
        The mean length, area or volume of a sphere. Times `intensity`, it is the sill.

    Examples
    --------
    >>> from geoteach import Exponential
    >>> law = diameters(Exponential(2, scale=3), dim=1)
    >>> round(float(law.size), 1), round(float(law.intensity * law.size), 1)
    (3.0, 2.0)
    """

    intensity: float
    size: float
    _edges: Array  # of the classes of diameters
    _shares: Array  # F at the edges

    def __call__(self, diameter: ArrayLike) -> Any:
        """F(diameter), the share of the spheres that are no wider, as a number or an array.

        Parameters
        ----------
        diameter
            A length in the model's unit, or an array of them.
        """
        shares = np.interp(finite("diameter", diameter), self._edges, self._shares)
        return plain(np.asarray(shares))

    def _classes(self) -> tuple[Array, Array]:
        """The middle of each class of diameters, and its share of the spheres."""
        middles = (self._edges[1:] + self._edges[:-1]) / 2
        return middles, np.diff(self._shares)

    def __repr__(self) -> str:
        return f"<Diameters: intensity {self.intensity:.4g}, mean size {self.size:.4g}>"


def diameters(model: Model, dim: int) -> Diameters:
    """Míguez's law of the diameters that give random spheres a covariance (chapter 23).

    It is found numerically, and gives the covariance to a thousandth of the sill. A covariance
    that has no such law is refused, with the reason.

    Parameters
    ----------
    model
        One isotropic structure with a sill, and no nugget.
    dim
        1 for segments on a line, 2 for discs in the plane, or 3 for balls in space.

    Returns
    -------
    Diameters
        The law, to be called for F(l).

    Examples
    --------
    >>> from geoteach import Exponential
    >>> round(diameters(Exponential(1, scale=3), 1)(3), 2)
    0.63
    """
    structure, *others = checked_model(model).structures
    if others or model._axes > 1 or isinstance(structure, Nugget) or model.sill == 0:
        raise ValueError(
            "`model` must be one isotropic structure, with a sill above 0, and not a nugget. "
            "gt.simulate gives each structure its own spheres, and stretches them if need be."
        )
    model._require(count("dim", dim, 3))
    try:
        law = reduced_law(structure, dim)
    except Unsuitable as reason:
        raise ValueError(f"There is no law of diameters: {reason}.") from None
    unit = structure._ellipsoid.lengths[0]
    return Diameters(
        intensity=law.intensity / unit**dim,
        size=law.size * unit**dim,
        _edges=law._edges * unit,
        _shares=law._shares,
    )


def reduced_law(structure: Structure, dim: int) -> Diameters:
    """The law, in units of the structure's range or scale."""
    step = structure._fading(1e-6) / _CLASSES
    _require_finitely_many(structure, dim, step)
    edges: Array = step * np.arange(_CLASSES + 3.0)
    tail = _tail(structure, dim, edges)
    # A tail must fall to zero. Make it do so, and see whether the covariance has survived.
    tail = scipy.optimize.isotonic_regression(tail, increasing=False).x.clip(0)
    tail[-1] = 0
    _require_covariance(structure, dim, edges, tail)
    intensity = tail[0]
    return Diameters(
        intensity=intensity,
        size=structure.sill / intensity,
        _edges=edges,
        _shares=1 - tail / intensity,
    )


def _tail(structure: Structure, dim: int, edges: Array) -> Array:
    """T(l) = intensity · (1 − F(l)) at the edges, from the derivatives of the covariance."""
    step = edges[1]
    inner = edges[1:]  # a central difference cannot be taken at zero
    before = structure._radial(inner - step)
    here = structure._radial(inner)
    after = structure._radial(inner + step)
    if dim == 1:
        # T(l) = −C′(l)
        tail = (after - before) / (2 * step)
        at_zero = 2 * here[0] / step - tail[0]
        return np.append(at_zero, tail)
    bend = (2 * here - before - after) / step**2  # C″
    if dim == 2:
        # T(l) = (2/π) ∫ C″(p) / √(p² − l²) dp beyond l, with C″ constant around each edge.
        cuts = np.append(inner - step / 2, inner[-1] + step / 2)
        primitive = np.arccosh(np.maximum(cuts / inner[:, None], 1))
        tail = 2 / pi * np.diff(primitive) @ bend
    else:
        # T(l) = 2 C″(l) / (π l)
        tail = 2 * bend / (pi * inner)
    return np.append(tail[0], tail)


def _require_covariance(structure: Structure, dim: int, edges: Array, tail: Array) -> None:
    """The covariograms of spheres in these numbers must add up to the covariance."""
    step = edges[1]
    middles = edges[1:] - step / 2
    numbers = -np.diff(tail)
    lags = edges[::10]
    # A sphere of diameter l has the covariogram l^dim · g(h / l), where g is that of l = 1.
    g = SPHERES[dim](1).covariogram(lags[:, None] / middles)
    rebuilt = g @ (numbers * middles**dim)
    covariance = structure.sill - structure._radial(lags)
    if np.abs(covariance - rebuilt).max() > structure.sill / 1000:
        raise Unsuitable(
            f"in {dim}-D, {structure!r} calls for a negative number of spheres of some sizes. "
            "Overlapping spheres give a covariance that falls fastest at the origin, and never "
            "rises"
        )


def _require_finitely_many(structure: Structure, dim: int, step: float) -> None:
    """The tail must be finite at 0: compare it at two small distances, ten times apart."""
    h = step * np.array([0.1, 1])
    gamma = structure._radial(h)
    if dim == 1:
        # The slope must be finite, so γ must shrink in proportion to h.
        endless = gamma[0] > 0.105 * gamma[1]
    else:
        # C″ must shrink toward the origin, and in space it must do so in proportion to h.
        near_bend, far_bend = (2 * gamma - structure._radial(2 * h)) / h**2
        most_ratio = 0.9 if dim == 2 else 0.11
        rounding_error = 1e-7 * gamma[1] / step**2
        endless = near_bend > rounding_error and near_bend > most_ratio * far_bend
    if endless:
        raise Unsuitable(
            f"in {dim}-D, {structure!r} bends so sharply at the origin that it calls for "
            "infinitely many small spheres"
        )
