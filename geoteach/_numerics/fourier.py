"""Fourier transforms of grids, an axis and a slab at a time, so that Ctrl-C can stop them.

The first axis of every array counts the fields, and is not transformed. The `torus` is the
shape of the grid on which the waves are periodic.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from .._types import Array, Function
from .cores import interruptibly, threads
from .progress import chunks

_AT_ONCE = 10_000_000  # cells
_SLAB = 3_000_000  # cells, of an array that is larger
_WORTH_THREADS = 200_000


def to_waves(fields: Array, torus: Sequence[int]) -> NDArray[Any]:
    """`rfftn`, of the fields padded with zeros to the size of the torus."""
    *others, last = torus
    if list(fields.shape[1:-1]) == others:
        waves = along(scipy.fft.rfft, fields, len(torus), last)
    else:
        # With all the padding there from the start, the other axes are transformed in place.
        waves = np.zeros((len(fields), *others, last // 2 + 1), dtype=complex)
        corner = waves[*(slice(size) for size in fields.shape[:-1])]
        along(scipy.fft.rfft, fields, len(torus), last, out=corner)
    for axis, size in enumerate(others, 1):
        waves = along(scipy.fft.fft, waves, axis, size)
    return waves


def from_waves(waves: NDArray[Any], torus: Sequence[int], window: Sequence[slice]) -> Array:
    """`irfftn`, dropping on the way what falls outside the window. It uses the waves up."""
    *others, last = torus
    for axis, size in enumerate(others, 1):
        waves = along(scipy.fft.ifft, waves, axis, size)
        waves = waves[_slab(axis, window[axis - 1])]
    fields = along(scipy.fft.irfft, waves, len(torus), last)
    return fields[..., window[-1]]


def along(
    transform: Function,
    array: NDArray[Any],
    axis: int,
    size: int,
    out: NDArray[Any] | None = None,
) -> NDArray[Any]:
    """``transform(array, size, axis)``, for one of SciPy's. A complex array is used up."""
    cells = array.size // array.shape[axis] * size
    other_axes = [other for other in range(array.ndim) if other != axis]
    across = max(other_axes, key=lambda other: array.shape[other])
    slices = array.shape[across]
    if out is None and (cells <= _AT_ONCE or slices == 1):
        return _at_once(transform, array, axis, size)
    thickness = max(1, slices * _SLAB // cells)
    for part in chunks(slices, thickness, "waves"):
        slab = _slab(across, part)
        piece = _at_once(transform, array[slab], axis, size)
        if out is None:
            out = _room_for(piece, array, axis)
        out[slab] = piece
        del piece  # before the next one is made
    return np.asarray(out)


def _at_once(transform: Function, array: NDArray[Any], axis: int, size: int) -> NDArray[Any]:
    workers = threads() if array.size > _WORTH_THREADS else 1
    in_place = np.iscomplexobj(array)
    call = partial(transform, array, size, axis, overwrite_x=in_place, workers=workers)
    # However thin the slab, a line along the axis cannot be cut.
    return np.asarray(interruptibly(call, size))


def _room_for(piece: NDArray[Any], array: NDArray[Any], axis: int) -> NDArray[Any]:
    """An array for the whole transform, given a piece of it: `array` itself, if it fits."""
    shape = list(array.shape)
    shape[axis] = piece.shape[axis]
    if array.shape == tuple(shape) and array.dtype == piece.dtype:
        return array
    return np.empty(shape, piece.dtype)


def _slab(axis: int, part: slice) -> tuple[slice, ...]:
    """The index that takes a part of one axis, and the whole of the others."""
    return (*axis * [slice(None)], part)
