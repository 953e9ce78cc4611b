"""Find the numbers that stand for a missing value, by their look and their distance."""

from __future__ import annotations

from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

_USUAL = [-999, -999.25, -999.9, -999.99, -9999, -9999.9, -9999.99, -99999, -999999, -32768]
_LIKELY = [-9, -99, -99.9, -99.99, 99, 999, 999.9, 9999, 99999, 999999]
_INTEGER_LIMITS = [32767, 32768, 65535, 2**31 - 1, 2**31, 2**32 - 1]
_HUGE = 9.9e19  # GSLIB's 1e21 and Surfer's 1.70141e38 lie beyond
_MOST_CODES = 8
_PART = 2**16  # values that stay in the processor's cache


class Extent(NamedTuple):
    """The least and the greatest of some values, and their number."""

    low: float
    high: float
    size: int


def find_codes(values: NDArray[Any]) -> list[float]:
    """The values of a column that are most likely codes."""
    ends, above, below, rest = _peel(values)
    if not rest.size:
        return [code for code in ends if code in _USUAL or abs(code) >= _HUGE]
    codes = [code for code in ends if _stands_apart(code, rest.low, rest.high)]
    among = [code for code in _USUAL if rest.low <= code <= rest.high]
    codes += [code for code in among if _piles_up(code, values)]
    # A code that has no special look may still give itself away by its place.
    if rest.low < 0:
        others = _extent(values, rest.low, below)
        if _is_far_below(rest, others) or _is_lone_negative(values, rest, others):
            codes.append(rest.low)
    if rest.high >= 1000 and rest.high.is_integer():
        others = _extent(values, above, rest.high)
        if _is_far_above(rest, others):
            codes.append(rest.high)
    return [code for code in codes if not _is_on_grid(code, values, rest)]


def _peel(values: NDArray[Any]) -> tuple[list[float], float, float, Extent]:
    """Take what looks like a code off either end, so that it can be compared with the rest.

    It gives what was taken, the two bounds between which the rest lie, and their extent.
    """
    ends: list[float] = []
    above = -inf
    below = inf
    rest = _extent(values, above, below)
    while rest.size and len(ends) < _MOST_CODES:
        if _looks_like_code(rest.low):
            above = rest.low
            ends.append(above)
        elif _looks_like_code(rest.high):
            below = rest.high
            ends.append(below)
        else:
            break
        rest = _extent(values, above, below)
    return ends, above, below, rest


def _extent(values: NDArray[Any], above: float, below: float) -> Extent:
    """That of the values strictly between two bounds."""
    parts = []
    for start in range(0, values.size, _PART):
        part = values[start : start + _PART]
        if not above < part.min() <= part.max() < below:
            part = part[(part > above) & (part < below)]
        if part.size:
            parts.append(Extent(float(part.min()), float(part.max()), part.size))
    return Extent(
        low=min((part.low for part in parts), default=inf),
        high=max((part.high for part in parts), default=-inf),
        size=sum(part.size for part in parts),
    )


def _looks_like_code(value: float) -> bool:
    """Whether it is a row of nines or of one digit, a round power, or a type's limit."""
    if value in _USUAL or value in _LIKELY or abs(value) in _INTEGER_LIMITS:
        return True
    if abs(value) >= _HUGE:
        return True
    mantissa, _ = f"{abs(value):.14e}".split("e")
    digits = mantissa.replace(".", "").rstrip("0")
    if digits == "1":  # a power of ten
        return value <= -1000 or value >= 1e9
    if value <= -990 and len(digits) == 3 and digits.startswith("99"):  # such as −998
        return True
    nines = digits.count("9")
    if digits.startswith("9") and nines >= max(3, len(digits) / 2):  # such as −9966699
        return abs(value) > 9
    fewest = 3 if value < 0 else 4
    return len(set(digits)) == 1 and len(digits) >= fewest and abs(value) > 100  # such as −777


def _stands_apart(code: float, low: float, high: float) -> bool:
    """Whether it lies too far from the rest, which run from `low` to `high`, to be one."""
    size = max(abs(low), abs(high))
    if abs(code) >= _HUGE:
        return size < 1e17 or (code < 0 <= low) or abs(code) > 1e9 * size
    if code in _USUAL:
        return code < 1.1 * low or code > 0.9 * high
    if code < 0 <= low:
        return True
    spread = high - low
    if code in _LIKELY:
        return code < low - spread or code > high + 2 * max(spread, abs(high))
    return code < low - 3 * max(spread, abs(low)) or code > 10 * size


def _piles_up(code: float, values: NDArray[Any]) -> bool:
    """Whether a code in the midst of the values has no neighbors, or is far commoner."""
    count = np.count_nonzero(values == code)
    if not count:
        return False
    # Within a tenth of the code, which is negative.
    near = values[(values > 1.1 * code) & (values < 0.9 * code) & (values != code)]
    if not near.size:
        return bool(np.count_nonzero(values < code) < 3 or count > 1)
    sample = near[:_PART]
    _, counts = np.unique(sample, return_counts=True)
    commonest = counts.max() * near.size / sample.size
    return bool(count > 3 * commonest)


def _times_the_rest(value: float, others: Extent) -> float:
    """A value's size against that of the others; 0 if they are too few to judge by."""
    if others.size < 3 or others.low == others.high:
        return 0
    return abs(value) / max(abs(others.low), abs(others.high))


def _is_far_below(rest: Extent, others: Extent) -> bool:
    """Whether the lowest value, of any look, dwarfs all the others."""
    if others.low < 0 and not rest.low.is_integer():
        return False  # the tail of skewed values
    enough = 20 if others.low >= 0 else 300
    return rest.low <= -50 and _times_the_rest(rest.low, others) > enough


def _is_far_above(rest: Extent, others: Extent) -> bool:
    """Whether the highest does. Grades are skewed, so it must come twice or be very far."""
    repeated = rest.size - others.size > 1
    enough = 1000 if repeated else 100_000
    return _times_the_rest(rest.high, others) > enough


def _is_lone_negative(values: NDArray[Any], rest: Extent, others: Extent) -> bool:
    """Whether it is a repeated whole number, well below values that are never negative."""
    if not rest.low.is_integer() or others.low < 0 or rest.size - others.size < 2:
        return False
    distinct = _distinct(values, others)
    # Among whole numbers, a small negative one may be a class or a dip.
    if distinct.size < 4 or (rest.low > -100 and not (distinct % 1).any()):
        return False
    return bool(others.low - rest.low > 2 * np.median(np.diff(distinct)))


def _is_on_grid(code: float, values: NDArray[Any], rest: Extent) -> bool:
    """Whether it is the step of a local grid, as −1000 is beside 0, 1000 and 2000."""
    if code > -100 or code in _USUAL:
        return False
    distinct = _distinct(values, rest)
    return bool(distinct.max() > 0 and not (distinct % code).any())


def _distinct(values: NDArray[Any], extent: Extent) -> NDArray[Any]:
    """The different values within an extent, in order. In a long column, of its start."""
    return np.unique(values[(values >= extent.low) & (values <= extent.high)][:_PART])
