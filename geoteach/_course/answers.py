"""Get a student's answer as numbers, or say what went wrong on the way."""

from __future__ import annotations

import sysconfig
import traceback
from pathlib import Path
from typing import Any

import numpy as np

from .._inputs.arguments import floats
from .._types import Array

_LIBRARIES = (
    sysconfig.get_path("stdlib"),
    sysconfig.get_path("purelib"),
    str(Path(__file__).parent.parent),
)
_LONGEST_ERROR = 400  # characters
_ADVICE = {
    "arrays can be converted to Python scalars": (
        "A function of `math`, like `float` and `int`, takes one number at a time, and it was "
        "given an array. Use NumPy's instead, such as np.exp for math.exp."
    ),
    "truth value of an array": (
        "`if`, `and`, `or`, `min` and `max` take one number at a time. For an array, use "
        "NumPy's np.where, np.minimum or np.maximum."
    ),
}


def as_numbers(value: Any) -> Array:
    """An answer as floats. Parts of unequal shape, as (weights, variance), go end to end."""
    if isinstance(value, tuple | list) and value:
        parts = [_complex(part) for part in value]
        if len({part.shape for part in parts}) > 1:
            return _real(np.concatenate([part.ravel() for part in parts]))
        return _real(np.array(parts))
    return _real(_complex(value))


def _complex(value: Any) -> Any:
    """One part of an answer as an array, which may still be complex."""
    if isinstance(value, tuple | list):
        return as_numbers(value) if value else np.empty(0)
    if isinstance(value, str | bytes):
        raise TypeError
    if isinstance(value, int) and value.bit_length() > 1023:  # too large for a float
        return np.array(np.inf if value > 0 else -np.inf)
    return np.asarray(value) if np.iscomplexobj(value) else floats("answer", value)


def _real(numbers: Any) -> Array:
    """A Fourier transform leaves real numbers complex, with rounding in the imaginary part."""
    if np.iscomplexobj(numbers):
        noise = 1e-9 * np.abs(numbers).max(initial=0)
        if not (np.abs(numbers.imag) <= noise).all():
            raise TypeError
    return np.array(numbers.real, dtype=float)


def culprit(error: BaseException) -> traceback.FrameSummary | None:
    """The student's last line before the error: one in a named function, outside libraries."""
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        in_library = any(Path(frame.filename).is_relative_to(folder) for folder in _LIBRARIES)
        # A lambda is usually the check cell's own, whose line may give the answer away.
        if not in_library and not frame.name.startswith("<"):
            return frame
    return None


def explained(error: BaseException) -> str:
    """The error, where the student's code raised it, and the cure if it is a usual one."""
    last_line = traceback.format_exception_only(error)[-1]
    text = last_line.strip()[:_LONGEST_ERROR]
    sentences = [text if text.endswith((".", "?", "!")) else f"{text}."]
    if frame := culprit(error):
        code = f": `{frame.line}`" if frame.line else ""
        sentences.append(f"That was in {frame.name}, at line {frame.lineno}{code}.")
    sentences += [advice for symptom, advice in _ADVICE.items() if symptom in text]
    return " ".join(sentences)


def shown(value: Any) -> str:
    """The start of a value's repr, which can itself fail."""
    try:
        return f"{value!r:.60}"
    except Exception:
        return f"a {type(value).__name__}"
