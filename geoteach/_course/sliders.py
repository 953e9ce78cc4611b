"""The values that a slider can take, in Jupyter and in the book."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import islice
from math import prod
from numbers import Real
from typing import Any

import numpy as np

USUAL_FRAMES = 36
MOST_FRAMES = 120
MOST_VALUES = 1_000_000
_FEWEST_DIGITS = 4
_MOST_DIGITS = 17  # which tell any two floats apart


class Slider:
    """One control of `explore`.

    Parameters
    ----------
    values
        Its positions, in order: numbers, or names.
    label
        The text beside it. By default, the name of the argument.
    start
        Its first position; for numbers, the nearest one. By default, the first of `values`.
    book
        The positions that the online book keeps, besides both ends and `start`. There, every
        combination is drawn in advance. By default, a few evenly spread.

    Examples
    --------
    >>> Slider([0.1, 0.2, 0.3], label="spacing a", start=0.2)
    <Slider 'spacing a' from 0.1 to 0.3>
    """

    def __init__(
        self,
        values: Iterable[Any],
        *,
        label: str = "",
        start: Any = None,
        book: Iterable[Any] | None = None,
    ) -> None:
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise ValueError(f"A slider needs a list of `values`, not {values!r}.")
        first = islice(values, MOST_VALUES + 1)  # they may never end
        self._values = [v.item() if isinstance(v, np.generic) else v for v in first]
        if len(self._values) > MOST_VALUES:
            raise ValueError(
                f"A slider takes {MOST_VALUES:,} `values` at most. Use a longer step."
            )
        if len(self._values) < 2:
            raise ValueError("A slider needs at least two `values`.")
        self._label = label
        self._start = 0 if start is None else self._position("start", start)
        self._book = None if book is None else [self._position("book", v) for v in book]

    def __repr__(self) -> str:
        return f"<Slider {self._label!r} from {self._texts[0]} to {self._texts[-1]}>"

    @property
    def _texts(self) -> list[str]:
        """The values as shown, with as few digits as tell them apart."""
        for digits in range(_FEWEST_DIGITS, _MOST_DIGITS + 1):
            texts = [_text(v, digits) for v in self._values]
            if len(set(texts)) == len(texts):
                break
        return texts

    def _position(self, name: str, value: Any) -> int:
        if value in self._values:
            return self._values.index(value)
        if all(isinstance(v, Real) for v in (value, *self._values)):
            gaps = np.abs(np.array(self._values) - value)
            longest_step = np.abs(np.diff(self._values)).max()
            if gaps.min() <= longest_step / 2:
                return int(gaps.argmin())
        raise ValueError(f"`{name}` has {value!r}, which is not among the slider's values.")

    def _kept(self, n: int) -> list[int]:
        """The positions in the book: those chosen, or else about `n`."""
        last = len(self._values) - 1
        chosen = self._book
        if chosen is None:
            chosen = np.linspace(0, last, n).round().astype(int).tolist()
        return sorted({0, last, self._start, *chosen})


def book_positions(sliders: Mapping[str, Slider]) -> list[list[int]]:
    """For each slider, the positions that the book draws."""
    for n in range(USUAL_FRAMES, 1, -1):
        kept = [slider._kept(n) for slider in sliders.values()]
        frames = prod(len(positions) for positions in kept)
        if frames <= USUAL_FRAMES:
            break
    if frames > MOST_FRAMES:
        raise ValueError(
            f"These sliders need {frames} pictures in the book; the limit is {MOST_FRAMES}. "
            "Keep fewer positions in `book=`, or split the widget in two."
        )
    return kept


def _text(value: Any, digits: int) -> str:
    if not isinstance(value, float):
        return str(value)
    # Steps such as 0.1 leave 1e-17 where a zero was meant.
    shown = round(value, 15) if digits == _FEWEST_DIGITS else value
    shown += 0.0  # which turns −0 into 0
    return np.format_float_positional(shown, digits, fractional=False, trim="-")
