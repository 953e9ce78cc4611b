"""The correlation of two images, in steps that are short enough to be interrupted."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod
from typing import Any

import numpy as np
import scipy

from .._types import Array, Function
from .limits import require_memory
from .progress import chunks

_AT_ONCE = 4_000_000  # cells


def correlate(first: Array, second: Array) -> Array:
    """Σ first(x + h) second(x), for every shift h at which the two meet."""
    shape = [m + n - 1 for m, n in zip(first.shape, second.shape, strict=True)]
    if prod(shape) <= _AT_ONCE or first.ndim == 1:
        return np.asarray(scipy.signal.correlate(first, second))
    padded = [scipy.fft.next_fast_len(n, real=True) for n in shape]
    spectrum = _transform(first, padded)
    spectrum *= _transform(np.flip(second), padded)
    for axis in range(first.ndim - 1):
        _by_slabs(scipy.fft.ifft, spectrum, spectrum, axis, padded[axis])
    result = np.empty([*shape[:-1], padded[-1]])
    wanted = spectrum[tuple(map(slice, shape[:-1]))]
    _by_slabs(scipy.fft.irfft, wanted, result, first.ndim - 1, padded[-1])
    return result[..., : shape[-1]]


def require_room(shape: Sequence[float], what: str, cure: str) -> None:
    """Refuse a correlation whose result has this shape, if the memory cannot hold its work."""
    bytes_per_cell = 48 if len(shape) == 1 else 20
    require_memory(bytes_per_cell * prod(shape), what, cure)


def _transform(image: Array, padded: list[int]) -> Any:
    spectrum = np.zeros([*padded[:-1], padded[-1] // 2 + 1], dtype=complex)
    corner = spectrum[tuple(map(slice, image.shape[:-1]))]
    _by_slabs(scipy.fft.rfft, image, corner, image.ndim - 1, padded[-1])
    for axis in range(image.ndim - 1):
        _by_slabs(scipy.fft.fft, spectrum, spectrum, axis, padded[axis])
    return spectrum


def _by_slabs(transform: Function, source: Any, target: Any, axis: int, n: int) -> None:
    """Write a transform of length `n` along one axis into `target`."""
    across = max((a for a in range(source.ndim) if a != axis), key=source.shape.__getitem__)
    slabs = source.shape[across]
    for part in chunks(slabs, max(1, _AT_ONCE * slabs // target.size), "transform"):
        slab = (slice(None),) * across + (part,)
        target[slab] = transform(source[slab], n, axis)
