"""Anisotropy: the linear map under which a model is the same in all directions."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.lags import sin_cos
from .._inputs.arguments import floats, number
from .._types import Array


@dataclass(frozen=True)
class Ellipsoid:
    """One length for all directions, or a length along each of two or three turned axes."""

    lengths: tuple[float, ...]
    azimuth: float = 0.0
    dip: float = 0.0
    tilt: float = 0.0

    @property
    def aligned(self) -> bool:
        """Whether its axes are those of the coordinates, so that it is even in each of them."""
        return not any(angle % 90 for angle in (self.azimuth, self.dip, self.tilt))

    def matrix(self, dim: int) -> Array:
        """The map from lag vectors of `dim` coordinates to lags in units of the lengths."""
        if len(self.lengths) == 1:
            return np.eye(dim) / self.lengths[0]
        if dim != len(self.lengths):
            raise ValueError(
                f"The model has lengths along {len(self.lengths)} axes, and is used in "
                f"{dim}-D. Give it one length, or {dim} if the space has that many axes."
            )
        axes = _turned(float(self.azimuth), float(self.dip), float(self.tilt))
        return np.asarray(axes[:dim, :dim] / np.array(self.lengths)[:, None])

    def as_arguments(self, name: str) -> str:
        """The keyword arguments that make it."""
        texts = [f"{x:.12g}".replace("inf", "math.inf") for x in self.lengths]
        size = texts[0] if len(texts) == 1 else f"({', '.join(texts)})"
        angles = {"azimuth": self.azimuth, "dip": self.dip, "tilt": self.tilt}
        return f"{name}={size}" + "".join(f", {k}={v:.12g}" for k, v in angles.items() if v)


@lru_cache  # a fit asks for the same ones thousands of times
def _turned(azimuth: float, dip: float, tilt: float) -> Array:
    """The three axes, as unit rows."""
    east, north = sin_cos(azimuth)
    sin_dip, cos_dip = sin_cos(dip)
    sin_tilt, cos_tilt = sin_cos(tilt)
    first = np.array([east * cos_dip, north * cos_dip, -sin_dip])
    right = np.array([north, -east, 0])
    up = np.array([east * sin_dip, north * sin_dip, cos_dip])
    # The tilt turns these two about the first.
    second = cos_tilt * right - sin_tilt * up
    third = sin_tilt * right + cos_tilt * up
    return np.array([first, second, third])


def ellipsoid(
    name: str, lengths: ArrayLike, azimuth: float, dip: float, tilt: float, factor: float = 1
) -> Ellipsoid:
    """The ellipsoid that a user described, with its lengths divided by `factor`."""
    try:
        sizes = np.atleast_1d(floats(name, lengths))
    except ValueError:
        sizes = np.array([np.nan])
    if sizes.ndim > 1 or len(sizes) > 3 or not (sizes > 0).all() or np.isinf(sizes).all():
        raise ValueError(
            f"`{name}` must be a length above zero, or two or three of them, of which some may "
            f"be math.inf. It is {lengths!r:.60}."
        )
    azimuth = number("azimuth", azimuth)
    dip = number("dip", dip)
    tilt = number("tilt", tilt)
    if azimuth and len(sizes) < 2:
        raise ValueError(
            f"`azimuth` turns the first of two or three lengths: give `{name}` as a tuple."
        )
    if (dip or tilt) and len(sizes) < 3:
        raise ValueError(f"`dip` and `tilt` are for space: give `{name}` as three lengths.")
    return Ellipsoid(tuple((sizes / factor).tolist()), azimuth, dip, tilt)
