"""`check`: an exercise that answers back."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np

from .._inputs.arguments import finite, positive
from .._records import Record
from .._types import Array
from .answers import as_numbers, culprit, explained, shown
from .comparison import agreement, hint

RIGHT = "Right"
WRONG = "Not yet right"
BLANK = "Not attempted yet"
_COLORS = {RIGHT: "#009E73", WRONG: "#D55E00", BLANK: "#888888"}


@dataclass(frozen=True, repr=False)
class Verdict(Record):
    """What `check` found. It counts as True only if the answer is right.

    It has no attributes: show it, or test it with `if` or `assert`.

    Examples
    --------
    >>> verdict = check(-4, 4)
    >>> bool(verdict)
    False
    >>> verdict
    Not yet right. Your answer is -4. Only the sign is wrong.
    """

    _status: str
    _detail: str = ""

    def __bool__(self) -> bool:
        return self._status == RIGHT

    def __repr__(self) -> str:
        return f"{self._status}. {self._detail}".strip()

    def _repr_html_(self) -> str:
        style = f"border-left: 5px solid {_COLORS[self._status]}; padding: 0.3em 0.8em"
        text = f"<b>{self._status}.</b> {escape(self._detail)}"
        return f'<div class="mathjax_ignore" style="{style}">{text}</div>'


def check(
    answer: Any,
    expected: Any,
    *,
    at: Iterable[Any] | None = None,
    mistakes: Mapping[str, Any] | None = None,
    rtol: float = 1e-5,
) -> Verdict:
    """Say whether an answer is right, wrong, or not attempted yet. A bad answer never raises.

    Parameters
    ----------
    answer
        The student's value, or function. ``...``, None and NotImplementedError mean blank.
    expected
        The right value. With `at`, the right values at those inputs, or a function of them.
    at
        The inputs at which to try a function. A tuple is spread over its arguments.
    mistakes
        Hints for known mistakes, as ``{hint: what that mistake gives}``, in the form of
        `expected`. A factor of two, a sign, a square, a swap and too few digits are recognized
        unaided.
    rtol
        The relative error allowed.

    Returns
    -------
    Verdict
        It shows what was found, and counts as True only if the answer is right.

    Examples
    --------
    >>> check(lambda r: r**2, [1, 9], at=[1, 3])
    Right. It passed at 2 inputs.
    >>> check(-4, 4)
    Not yet right. Your answer is -4. Only the sign is wrong.
    >>> check(0.33, 1 / 3, rtol=1e-3)
    Not yet right. Your answer is 0.33. That is close: give four digits.
    >>> check(..., 4)
    Not attempted yet.
    """
    inputs = None
    if at is not None:
        inputs = [x if isinstance(x, tuple) else (x,) for x in at]
    rtol = positive("rtol", rtol)
    right = _table("expected", expected, inputs)
    mistakes = mistakes or {}
    known = {words: _table("mistakes", wrong, inputs) for words, wrong in mistakes.items()}

    given = _collect(answer, inputs)
    if isinstance(given, Verdict):
        return given
    agree = agreement(given, right, rtol)
    if all(agree):
        if inputs is not None and len(inputs) > 1:
            return Verdict(RIGHT, f"It passed at {len(inputs)} inputs.")
        return Verdict(RIGHT)

    i = agree.index(False)  # the first input at which it fails
    if inputs is None:
        found = f"Your answer is {_show(given[i])}."  # the right value would give it away
    else:
        found = f"{_call(answer, inputs[i])} gave {_show(given[i])}, not {_show(right[i])}."
    if given[i].size != right[i].size:
        return Verdict(WRONG, f"{found} It should have {right[i].size} value(s).")
    return Verdict(WRONG, f"{found} {hint(given, right, known, rtol)}".strip())


def _table(name: str, values: Any, inputs: Sequence[tuple[Any, ...]] | None) -> list[Array]:
    """The author's values, one array for each input."""
    if inputs is None:
        if callable(values):
            raise ValueError(f"`{name}` is a function, so give the inputs to try as `at`.")
        return [_authors(name, values)]
    rows = [values(*x) for x in inputs] if callable(values) else values
    if not inputs or not hasattr(rows, "__len__") or len(rows) != len(inputs):
        raise ValueError(f"`{name}` needs one value for each input in `at`, and at least one.")
    return [_authors(name, row) for row in rows]


def _authors(name: str, value: Any) -> Array:
    """One of the author's values, read as a student's is, but refused if it is no number."""
    with suppress(TypeError, ValueError):
        value = as_numbers(value)
    return finite(name, value)


def _collect(answer: Any, inputs: Sequence[tuple[Any, ...]] | None) -> list[Array] | Verdict:
    """The student's values, or the reason why there are none."""
    if answer is None or answer is ...:
        return Verdict(BLANK)
    if inputs is None and callable(answer):
        return Verdict(WRONG, "This exercise asks for a value.")
    if inputs is not None and not callable(answer):
        return Verdict(WRONG, "This exercise asks for a function.")
    values = []
    for x in inputs or [()]:  # a value is tried once, with no input
        who = _call(answer, x) if inputs else "Your answer"
        try:
            value = answer(*deepcopy(x)) if inputs else answer
        except NotImplementedError:
            return Verdict(BLANK)
        except (Exception, SystemExit) as error:
            if who.startswith("<lambda>") and culprit(error):
                who = f"At {who.removeprefix('<lambda>')}, your code"
            return Verdict(WRONG, f"{who} raised {explained(error)}")
        if value is None or value is ...:
            return Verdict(BLANK, f"{who} returned nothing. Is a `return` missing?")
        try:
            values.append(as_numbers(value))
        except Exception:
            return Verdict(
                WRONG, f"{who} gave {shown(value)}, where real numbers were expected."
            )
    return values


def _call(function: Any, arguments: tuple[Any, ...]) -> str:
    """The call as it would be typed."""
    name = getattr(function, "__name__", "your function")
    listed = ", ".join(_describe(x) for x in arguments)
    return f"{name}({listed})"


def _describe(x: Any) -> str:
    """One argument, in a few characters."""
    if isinstance(x, float | np.ndarray):
        return _show(np.asarray(x))
    text = getattr(x, "__name__", None) or repr(x)
    return text if len(text) <= 80 and "\n" not in text else f"<{type(x).__name__}>"


def _show(x: Array) -> str:
    """Numbers to seven digits, on one line."""
    text = np.array2string(
        x, separator=", ", threshold=24, formatter={"float_kind": "{:.7g}".format}
    )
    return " ".join(text.split())
