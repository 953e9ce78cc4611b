"""White noise, drawn in pieces that Ctrl-C can stop. The numbers are those of one draw."""

from __future__ import annotations

import numpy as np

from .._numerics.progress import chunks
from .._types import Array, Random


def white_noise(shape: tuple[int, ...], rng: Random) -> Array:
    """Independent standard normal values."""
    noise = np.empty(shape)
    for part in chunks(noise.size, 5_000_000, "noise"):
        rng.standard_normal(out=noise.reshape(-1)[part])
    return noise


def add_noise(fields: Array, deviation: float, rng: Random) -> None:
    """Add independent normal values to each row, with no second array of that size."""
    for rows in chunks(len(fields), 50_000 // fields.shape[1] + 1, "noise"):
        noise = white_noise(fields[rows].shape, rng)
        noise *= deviation
        fields[rows] += noise
