"""The correlation of two images, in steps that are short enough to be interrupted."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from math import prod

import numpy as np
import scipy

from .._types import Array
from .cores import interruptibly
from .fourier import from_waves, to_waves
from .limits import require_memory

_AT_ONCE = 4_000_000  # cells


def correlate(first: Array, second: Array) -> Array:
    """Σ first(x + h) second(x), for every shift h at which the two meet."""
    shape = [m + n - 1 for m, n in zip(first.shape, second.shape, strict=True)]
    if prod(shape) <= _AT_ONCE or _is_quicker_by_sums(first, second):
        whole = partial(scipy.signal.correlate, first, second)
        return np.asarray(interruptibly(whole, prod(shape)))
    # It is the convolution with the mirror image, and a convolution multiplies the transforms.
    torus = [scipy.fft.next_fast_len(size, real=True) for size in shape]
    waves = to_waves(first[None], torus)
    waves *= to_waves(np.flip(second)[None], torus)
    window = [slice(size) for size in shape]
    return np.asarray(from_waves(waves, torus, window)[0])


def _is_quicker_by_sums(first: Array, second: Array) -> bool:
    """On a line, SciPy slides a short image along the other faster than it transforms them."""
    return first.ndim == 1 and scipy.signal.choose_conv_method(first, second) == "direct"


def require_room(shape: Sequence[float], what: str, cure: str) -> None:
    """Refuse a correlation whose result has this shape, if the memory cannot hold its work."""
    bytes_per_cell = 48 if len(shape) == 1 else 20
    require_memory(bytes_per_cell * prod(shape), what, cure)
