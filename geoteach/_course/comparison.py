"""Compare an answer with the right one, and recognize how it differs."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .._types import Array

_USUAL_SLIPS: dict[str, Callable[[Array], Array]] = {
    "You have twice the answer. Is a factor of 1/2 missing?": lambda x: 2 * x,
    "You have half the answer. Is a 2 missing, or one side left out?": lambda x: x / 2,
    "Only the sign is wrong.": np.negative,
    "You have the square root of the answer. A standard deviation for a variance?": np.sqrt,
    "You have the square of the answer. A variance for a standard deviation?": np.square,
    "The values are right, but in the reverse order.": lambda x: x[::-1] if x.ndim else x,
}
_WORDS = "four five six seven eight nine ten eleven twelve thirteen fourteen fifteen"
_COUNTS = dict(enumerate(_WORDS.split(), start=4))


@np.errstate(all="ignore")  # a wild answer overflows
def agreement(given: list[Array], right: list[Array], rtol: float) -> list[bool]:
    """For each input, whether the values agree."""
    # An exact zero has no relative error, so it borrows its scale from the other values.
    scale = max(np.abs(np.nan_to_num(x)).max(initial=0) for x in right)
    if scale == 0:
        scale = 1.0

    def agrees(theirs: Array, ours: Array) -> bool:
        if theirs.shape != ours.shape:
            return False
        atol = np.where(ours == 0, 1e-9 * scale, 0)
        return bool(np.allclose(theirs, ours, rtol=rtol, atol=atol))

    return [agrees(np.squeeze(a), np.squeeze(b)) for a, b in zip(given, right, strict=True)]


@np.errstate(all="ignore")  # a slip may have no root
def hint(
    given: list[Array], right: list[Array], known: dict[str, list[Array]], rtol: float
) -> str:
    """The words for the mistake that gives these values at every input, if there is one."""
    usual = {words: [slip(x) for x in right] for words, slip in _USUAL_SLIPS.items()}
    for words, wrong in (known | usual).items():
        if all(agreement(given, wrong, rtol)):
            return words
    if _only_rounded(given, right, rtol):
        return f"That is close: give {_COUNTS[_digits_needed(right, rtol)]} digits."
    return ""


def _rounded(x: Array, digits: int) -> Array:
    """To so many significant digits."""
    return np.reshape([float(f"{value:.{digits}g}") for value in x.flat], x.shape)


def _digits_needed(right: list[Array], rtol: float) -> int:
    """Four, or more if the right answer would not pass with four."""
    for digits in _COUNTS:
        if all(agreement([_rounded(x, digits) for x in right], right, rtol)):
            break
    return digits


def _only_rounded(given: list[Array], right: list[Array], rtol: float) -> bool:
    """Whether each wrong value is the right one, cut short or rounded too soon."""
    if [x.size for x in given] != [x.size for x in right]:
        return False
    ours = np.concatenate([x.ravel() for x in right])
    theirs = np.concatenate([x.ravel() for x in given])
    wrong = ~np.isclose(theirs, ours, rtol=rtol, atol=1e-9 * np.abs(ours).max(initial=0))
    ours = ours[wrong]
    theirs = theirs[wrong]
    if not wrong.any() or not np.allclose(theirs, ours, rtol=0.05, atol=0):
        return False
    is_short = _rounded(theirs, _digits_needed(right, rtol) - 1) == theirs
    is_near = np.isclose(theirs, ours, rtol=0.005, atol=0) | (_rounded(ours, 2) == theirs)
    # 100 for 101 is a miscount, since the right answer has no digits to spare.
    is_count = (ours == ours.round()) & (np.abs(ours) < 1000)
    return bool((is_short & is_near & ~is_count).all())
