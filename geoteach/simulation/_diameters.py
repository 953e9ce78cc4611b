"""The law of the diameters for which random spheres have a given covariance."""

from __future__ import annotations

from dataclasses import dataclass
from math import pi
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._geometry.shapes import Ball, Disc, Segment
from .._inputs.arguments import count, finite, plain
from .._models.model import Model, checked_model
from .._models.nugget import Nugget
from .._models.structure import Structure, Unsuitable
from .._types import Array

_CELLS = 1000
_SPHERES = {1: Segment(1), 2: Disc(1), 3: Ball(1)}


@dataclass(frozen=True, repr=False, eq=False)
class Diameters:
    """A law of diameters. Call it for F(l), the share of the spheres no wider than l."""

    intensity: float
    """The number of spheres in a unit of space, times the mean square of their marks."""
    size: float
    """The mean length, area or volume of a sphere."""
    _edges: Array
    _shares: Array  # F at the edges

    def __call__(self, diameter: ArrayLike) -> Any:
        """F(diameter)."""
        return plain(
            np.asarray(np.interp(finite("diameter", diameter), self._edges, self._shares))
        )

    def __repr__(self) -> str:
        return f"<Diameters: intensity {self.intensity:.4g}, mean size {self.size:.4g}>"


def diameters(model: Model, dim: int) -> Diameters:
    """Míguez's law of diameters for one isotropic structure, in `dim` dimensions.

    It is found numerically, and gives the covariance to a thousandth of the sill. A covariance
    that has no such law is refused, with the reason.

    Examples
    --------
    >>> from geoteach import Exponential
    >>> round(diameters(Exponential(1, scale=3), 1)(3), 2)
    0.63
    """
    structure, *others = checked_model(model).structures
    if others or model._axes > 1 or isinstance(structure, Nugget) or not model.sill:
        raise ValueError(
            "`model` must be one isotropic structure, with a sill above 0, and not a nugget. "
            "gt.simulate gives each structure its own spheres, and stretches them if need be."
        )
    model._require(count("dim", dim, 3))
    try:
        law, unit = reduced_law(structure, dim), structure._ellipsoid.lengths[0]
    except Unsuitable as reason:
        raise ValueError(f"There is no law of diameters: {reason}.") from None
    volume = unit**dim
    return Diameters(law.intensity / volume, law.size * volume, law._edges * unit, law._shares)


def reduced_law(structure: Structure, dim: int) -> Diameters:
    """The law, in units of the structure's range or scale."""
    step = structure._fading(1e-6) / _CELLS
    _require_finitely_many(structure, dim, step)
    edges: Array = step * np.arange(_CELLS + 3.0)
    tail = _tail(structure, dim, edges)
    # A tail must fall. Make it do so, and see whether the covariance has survived.
    tail = np.r_[scipy.optimize.isotonic_regression(tail, increasing=False).x.clip(0)[:-1], 0]
    middles, counts, lags = edges[1:] - step / 2, -np.diff(tail), edges[::10, None]
    rebuilt = _SPHERES[dim].covariogram(lags / middles) @ (counts * middles**dim)
    if (
        np.abs(structure.sill - structure._radial(lags[:, 0]) - rebuilt).max()
        > structure.sill / 1e3
    ):
        raise Unsuitable(
            f"in {dim}-D, {structure!r} calls for a negative number of spheres of some sizes. "
            "Overlapping spheres give a covariance that falls fastest at the origin, and never "
            "rises"
        )
    return Diameters(tail[0], structure.sill / tail[0], edges, 1 - tail / tail[0])


def _tail(structure: Structure, dim: int, edges: Array) -> Array:
    """The intensity times 1 − F, from the derivatives of the covariance."""
    step, inner = edges[1], edges[1:]
    before, here, after = (structure._radial(inner + shift) for shift in (-step, 0, step))
    bend = (2 * here - before - after) / step**2  # C″
    if dim == 1:
        tail = (after - before) / (2 * step)  # −C′
        return np.append(2 * here[0] / step - tail[0], tail)
    if dim == 2:
        # The integral of C″(p) / √(p² − l²), with C″ constant around each edge.
        cuts = np.r_[inner - step / 2, inner[-1] + step / 2]
        tail = 2 / pi * np.diff(np.arccosh(np.maximum(cuts / inner[:, None], 1))) @ bend
    else:
        tail = 2 * bend / (pi * inner)
    return np.append(tail[0], tail)


def _require_finitely_many(structure: Structure, dim: int, step: float) -> None:
    """The tail must be finite at 0: compare it at two small distances, ten times apart."""
    h = step * np.array([0.1, 1])
    once, twice = structure._radial(h), structure._radial(2 * h)
    if dim == 1:
        endless = once[0] > 0.105 * once[1]
    else:
        near, far = (2 * once - twice) / h**2
        endless = near > 1e-7 * once[1] / step**2 and near > (0.9 if dim == 2 else 0.11) * far
    if endless:
        raise Unsuitable(
            f"in {dim}-D, {structure!r} bends so sharply at the origin that it calls for "
            "infinitely many small spheres"
        )
