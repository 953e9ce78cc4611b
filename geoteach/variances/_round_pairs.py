"""The mean of a structure between two balls, or two level discs, of which one may be a point.

The lag h is taken in polar coordinates about the origin, so that the model's peak is always at
the end of a ray. Its density p depends only on its distance from the offset of the centers:

    γ̄ = ∫ γ(h) p(|h − offset|) dh = ∫ sin θ dθ ∫ dφ ∫ γ(h) p(|h − offset|) r² dr.

The ray is at the angle θ to the offset, and φ turns it about the offset. For discs, r dr takes
the place of sin θ r² dr, and φ is only 0 or π.
"""

from __future__ import annotations

from math import pi

import numpy as np

from .._geometry.lags import length
from .._models.structure import Structure
from .._numerics.limits import require_time
from .._numerics.pace import paced
from .._numerics.quadrature import integrate
from .._types import Array

WAVY = (
    "The mean of `model` over the waves that these supports span",
    "Check the unit of the model's lengths. Over many waves, its mean is nearly its sill.",
)
_SECONDS_PER_WAVE = 0.015  # between balls, for an anisotropic model


def round_means(
    structure: Structure, offsets: Array, radii: tuple[float, float], height: float = 0
) -> Array:
    """The mean for each offset: between balls if it has three coordinates, and discs if two.

    The planes of two discs are `height` apart.
    """
    if offsets.shape[1] == 3 and structure._axes > 1:
        require_time(_SECONDS_PER_WAVE * waves_in(structure, 2 * sum(radii)), *WAVY)
    means = np.empty(len(offsets))
    what = f"The mean of `model` between a ball and {len(offsets):,} places"
    for part in paced(len(offsets), 1, "places", what, "Put gt.Points in the ball's place."):
        means[part] = _Pair(structure, offsets[part.start], radii, height).mean()
    return means


def waves_in(structure: Structure, distance: float) -> float:
    """How many waves of a hole effect fit in a distance. The time of a ray grows with them."""
    return distance / min(structure._ellipsoid.lengths) / structure._wave


class _Pair:
    """Two balls or discs. The methods are the three integrals, from the outside in."""

    def __init__(
        self, structure: Structure, offset: Array, radii: tuple[float, float], height: float
    ) -> None:
        self.structure = structure
        self.is_isotropic = structure._axes == 1
        self.radii = radii
        self.height = height
        self.dim = len(offset)
        self.apart = float(length(offset))
        self.reach = sum(radii)  # no lag is farther than this from the offset
        in_space = structure._ellipsoid.matrix(3)
        matrix = in_space[:, : self.dim]
        # These two are in the model's units.
        self.frame = _frame_along(offset) @ matrix.T
        self.lift = height * in_space[:, 2]
        # Errors need not be small beside less than a hundredth of a typical γ.
        typical_r = np.array([self.reach * np.abs(matrix).max()])
        self.floor = 1e-2 * abs(float(structure._radial(typical_r)[0]))

    def mean(self) -> float:
        """The integral over θ."""
        if self.is_isotropic and self.apart == 0:  # every ray gives the same
            all_directions = 2 * pi if self.dim == 2 else 4 * pi
            return all_directions * float(self.along_ray(phi=0, theta=np.array(pi / 2)))
        # From outside, only the rays within a cone about the offset meet any lag.
        widest = np.arcsin(self.reach / self.apart) if self.apart > self.reach else pi

        def integrand(t: Array) -> Array:
            # θ = widest · sin t crowds the nodes where the rays only graze the lags.
            return self.around_cone(theta=widest * np.sin(t), d_theta=widest * np.cos(t))

        return float(integrate(integrand, 0, pi / 2, tolerance=1e-9, floor=self.floor))

    def around_cone(self, theta: Array, d_theta: Array) -> Array:
        """The integral over φ, times `d_theta`."""
        if self.is_isotropic:  # every φ gives the same
            all_around = 2 if self.dim == 2 else 2 * pi
            return d_theta * self.along_ray(0, theta) * all_around
        if self.dim == 2:
            return d_theta * (self.along_ray(0, theta) + self.along_ray(pi, theta))
        return d_theta * integrate(
            self.along_ray, 0, 2 * pi, theta, tolerance=1e-8, floor=self.floor
        )

    def along_ray(self, phi: Array | float, theta: Array) -> Array:
        """The integral over r, with the factor sin θ between balls."""
        phi, theta = np.broadcast_arrays(phi, theta)
        sin = np.sin(theta)
        cos = np.cos(theta)
        direction = np.stack([cos, sin * np.cos(phi), sin * np.sin(phi)][: self.dim], axis=-1)

        # To the model, the lag at r has the length √((start + stretch · r)² + gap²).
        step = np.einsum("...i,ij->...j", direction, self.frame)
        stretch = np.maximum(length(step), 1e-300)  # it may be zero for a zonal model
        start = step @ self.lift / stretch
        gap = np.sqrt(np.maximum(self.lift @ self.lift - start**2, 0))

        # The ray passes the offset at r = middle, and meets lags from r = low to high.
        middle = self.apart * cos
        miss = self.apart * sin
        half_chord = np.sqrt(np.maximum(self.reach**2 - miss**2, 0))
        low = np.maximum(middle - half_chord, 0)
        high = np.maximum(middle + half_chord, 0)

        # Cut it where γ reaches its sill.
        to_sill = np.sqrt(np.maximum(self.structure._reach**2 - gap**2, 0)) - start
        cut = np.clip(to_sill / stretch, low, high)
        ray = (stretch, start, gap, middle, miss)
        below, beyond = integrate(
            self.integrand, [low, cut], [cut, high], *ray, tolerance=1e-10, floor=self.floor
        )
        return np.asarray((below + beyond) * sin ** (self.dim - 2))

    def integrand(
        self, r: Array, stretch: Array, start: Array, gap: Array, middle: Array, miss: Array
    ) -> Array:
        """γ(h) p(|h − offset|) r², or r for discs."""
        reduced = r * stretch if self.height == 0 else np.hypot(start + r * stretch, gap)
        density = _lag_density(np.hypot(r - middle, miss), self.radii, self.dim)
        return np.asarray(self.structure._radial(reduced) * density * r ** (self.dim - 1))


def _frame_along(offset: Array) -> Array:
    """Unit vectors at right angles, in rows, of which the first points along the offset."""
    frame = np.linalg.svd(offset[None])[2]
    if frame[0] @ offset < 0:
        frame[0] *= -1
    return np.asarray(frame)


def _lag_density(s: Array, radii: tuple[float, float], dim: int) -> Array:
    """p(s): the overlap of two discs or balls whose centers are s apart, over both measures."""
    small, big = sorted(radii)
    big_measure = pi * big**2 if dim == 2 else 4 / 3 * pi * big**3
    if small == 0:
        return np.full(s.shape, 1 / big_measure)
    s = np.clip(s, max(big - small, 1e-12 * big), big + small)
    # The overlap is two caps, back to back, and this is their joint height.
    depth = big + small - s
    of_big = _cap_share(depth * (2 * small - depth) / (2 * s * big), dim)
    of_small = _cap_share(depth * (2 * big - depth) / (2 * s * small), dim)
    return np.asarray((of_big * (big / small) ** dim + of_small) / big_measure)


def _cap_share(height: Array, dim: int) -> Array:
    """The share of a disc or a ball of radius 1 that lies in a cap of this height."""
    if dim == 3:
        return height**2 * (3 - height) / 4
    angle = 4 * np.arcsin(np.sqrt(np.clip(height / 2, 0, 1)))
    return np.asarray((angle - np.sin(angle)) / (2 * pi))
