"""Fourier transforms of grids, an axis and a slab at a time, so that Ctrl-C can stop them.

The first axis of every array counts realizations, and is not transformed.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from .._numerics.cores import threads
from .._numerics.progress import chunks
from .._types import Array

_SLAB = 10_000_000
_WORTH_THREADS = 200_000


def to_waves(fields: Array, torus: Sequence[int]) -> NDArray[Any]:
    """`rfftn`, of the fields padded with zeros to the size of the torus."""
    waves = along(scipy.fft.rfft, fields, len(torus), torus[-1])
    for axis, size in enumerate(torus[:-1], 1):
        waves = along(scipy.fft.fft, waves, axis, size)
    return waves


def from_waves(waves: NDArray[Any], torus: Sequence[int], window: Sequence[slice]) -> Array:
    """`irfftn`, dropping on the way what falls outside the window. It uses the waves up."""
    for axis, size in enumerate(torus[:-1], 1):
        waves = along(scipy.fft.ifft, waves, axis, size)
        waves = waves[*axis * [slice(None)], window[axis - 1]]
    return along(scipy.fft.irfft, waves, len(torus), torus[-1])[..., window[-1]]


def along(
    transform: Callable[..., Any], array: NDArray[Any], axis: int, size: int
) -> NDArray[Any]:
    """One of SciPy's transforms, of this size along an axis. It may overwrite the array."""
    options = {"overwrite_x": True, "workers": threads() if array.size > _WORTH_THREADS else 1}
    if array.size <= _SLAB:
        return np.asarray(transform(array, size, axis, **options))
    across = max((a for a in range(array.ndim) if a != axis), key=lambda a: array.shape[a])
    count = array.shape[across]
    whole = None
    for part in chunks(count, count * _SLAB // array.size + 1, "waves"):
        slab = (*across * [slice(None)], part)
        piece = transform(array[slab], size, axis, **options)
        if whole is None:
            shape = list(piece.shape)
            shape[across] = count
            whole = np.empty(shape, piece.dtype)
        whole[slab] = piece
    return np.asarray(whole)
