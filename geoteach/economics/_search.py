"""The search behind each optimum."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import scipy

from .._types import Array


def peak(f: Callable[[float], float], scan: Array, tolerance: float = 1e-9) -> float:
    """Where f is greatest. The scan keeps the search away from a lesser peak.

    `tolerance` is a share of the two steps of the scan that lie around the peak.
    """
    best = int(np.argmax([f(x) for x in scan]))
    low = scan[max(best - 1, 0)]
    high = scan[min(best + 1, len(scan) - 1)]
    options = {"xatol": tolerance * (high - low)}
    found = scipy.optimize.minimize_scalar(lambda x: -f(x), bounds=(low, high), options=options)
    return float(found.x)
