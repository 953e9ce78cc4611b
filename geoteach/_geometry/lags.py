"""Lags: vectors from one point to another, with their coordinates on the last axis."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.alignment import doubt_rows
from .._inputs.arguments import finite, vectors
from .._types import Array


def read_lags(
    h: ArrayLike | None,
    azimuth: ArrayLike | None,
    lags: ArrayLike | None,
    *,
    dim: int | None = None,
    undirected: Callable[[Array], Array],
) -> Array:
    """Lag vectors, from any of the three ways in which a user may give them.

    They are `lags` themselves, of `dim` coordinates if that is known; or distances `h` toward
    an `azimuth`; or `h` alone, of which the caller makes vectors by `undirected`.
    """
    if h is not None and lags is None:
        return undirected(finite("h", h)) if azimuth is None else _toward(h, azimuth)
    if lags is None or h is not None or azimuth is not None:
        raise ValueError("Give either `h` (with an `azimuth` if needed) or `lags`.")
    if dim is not None:
        return vectors("lags", lags, dim)
    given = finite("lags", lags)
    if given.shape[-1:] not in ((1,), (2,), (3,)):
        raise ValueError("`lags` must have 1 to 3 coordinates on its last axis.")
    return given


def along_x(distances: Array) -> Array:
    """Distances, as vectors of one coordinate."""
    return distances[..., None]


def length(lags: Array) -> Array:
    """The lengths of vectors."""
    return np.asarray(np.sqrt(np.einsum("...i,...i->...", lags, lags)))


def sin_cos(degrees: ArrayLike) -> Array:
    """The sine and the cosine, with exact zeros at the quarter turns."""
    both = np.array([np.sin(np.radians(degrees)), np.cos(np.radians(degrees))])
    return np.where(np.abs(both) < 1e-15, 0.0, both)


def _toward(h: ArrayLike, azimuth: ArrayLike) -> Array:
    """Vectors of the plane, from their lengths and their degrees clockwise from north."""
    distances = finite("h", h)
    degrees = finite("azimuth", azimuth)
    doubt_rows(h=h, azimuth=azimuth)
    try:
        np.broadcast(distances, degrees)
    except ValueError:
        raise ValueError(
            f"`h` has the shape {distances.shape}, and `azimuth` has {degrees.shape}. Give one "
            "azimuth, or one for each distance."
        ) from None
    east, north = sin_cos(degrees)
    return np.stack([distances * east, distances * north], axis=-1)
