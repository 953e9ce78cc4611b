"""Turn what a user typed into clean numbers, or say what is wrong with it."""

from __future__ import annotations

import inspect
import warnings
from numbers import Integral
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._types import Array, Random, Seed

_Held = TypeVar("_Held", bound=NDArray[Any])


def warn(message: str) -> None:
    """Warn, pointing at the user's own line, however deep in the library we are."""
    frame = inspect.currentframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith("geoteach."):
        frame = frame.f_back
        level += 1
    warnings.warn(message, stacklevel=level)


def floats(name: str, value: Any) -> Array:
    """A copy of `value` as floats, with NaN for whatever is missing or masked.

    Every number from a user enters here. NumPy's own conversion would drop a mask.
    """
    try:
        return np.array(_unmasked(value), dtype=float)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(
            f"`{name}` must be numbers ({error}). If they come from a file, gt.read_table "
            "reports text in a numeric column."
        ) from None


def _unmasked(value: Any) -> Any:
    if isinstance(value, list | tuple):
        if set(map(type, value)) <= {float, int, np.float64}:
            return value
        return [_unmasked(item) for item in value]
    if hasattr(value, "isna"):  # pandas has its own marks for a gap, such as pd.NA
        return np.where(value.isna(), np.nan, value.to_numpy())
    if isinstance(value, np.ndarray) and hasattr(value, "mask"):
        return np.where(value.mask, np.nan, value)
    return np.nan if type(value).__name__ == "NAType" else value


def finite(name: str, value: ArrayLike) -> Array:
    """A copy of `value` as floats, none of them missing or infinite."""
    array = floats(name, value)
    if not np.isfinite(array).all():
        bad = np.count_nonzero(~np.isfinite(array))
        raise ValueError(
            f"`{name}` holds {bad} missing or infinite value(s). Remove or replace them."
        )
    return array


def number(name: str, value: ArrayLike) -> float:
    """One finite number."""
    array = finite(name, value)
    if array.ndim:
        raise ValueError(f"`{name}` must be a single number, not {array.size} of them.")
    return float(array)


def positive(name: str, value: ArrayLike) -> float:
    """One number above zero."""
    result = number(name, value)
    if result <= 0:
        raise ValueError(f"`{name}` must be greater than zero, not {result:g}.")
    return result


def amount(name: str, value: ArrayLike, why: str = "") -> float:
    """One number, zero or above."""
    result = number(name, value)
    if result < 0:
        raise ValueError(f"`{name}` must be zero or more, not {result:g}{why}.")
    return result


def not_negative(name: str, value: ArrayLike) -> float:
    """An `amount` that measures a variance."""
    return amount(name, value, ": it measures a variance")


def count(name: str, value: object, most: int) -> int:
    """A whole number from 1 to `most`."""
    if not isinstance(value, Integral) or not 1 <= int(value) <= most:
        raise ValueError(f"`{name}` must be a whole number from 1 to {most:,}, not {value!r}.")
    return int(value)


def increasing(name: str, value: ArrayLike) -> Array:
    """A list of numbers in rising order."""
    array = finite(name, value)
    if array.ndim != 1 or not array.size or (np.diff(array) <= 0).any():
        raise ValueError(f"`{name}` must be a flat list of numbers, each above the one before.")
    return array


def vectors(name: str, value: ArrayLike, dim: int) -> Array:
    """Points or lags, with their `dim` coordinates on the last axis (optional on a line)."""
    array = finite(name, value)
    if dim == 1 and (array.ndim < 2 or array.shape[-1] != 1):
        return array[..., None]
    if array.shape[-1:] != (dim,):
        raise ValueError(
            f"`{name}` needs {dim} coordinates for each point, as in an array of shape "
            f"(n, {dim}), but its shape is {array.shape}."
        )
    return array


def coordinates(name: str, value: ArrayLike) -> Array:
    """Points as an array (n, d), from (n, d) or, on a line, (n,)."""
    array = np.atleast_1d(finite(name, value))
    if array.ndim == 1:
        array = array[:, None]
    if array.ndim > 2 or not array.size or array.shape[1] > 3:
        raise ValueError(
            f"`{name}` must have a row for each point and 1 to 3 columns, but its shape is "
            f"{array.shape}. If the points are in columns, transpose it."
        )
    return array


def per_axis(name: str, value: ArrayLike, dim: int | None) -> Array:
    """One number for each axis; a lone number serves them all. `dim=None` takes 1 to 3."""
    array = finite(name, value)
    if array.ndim == 0:
        return np.full(dim or 1, array)
    if array.ndim > 1 or array.size not in ((dim,) if dim else (1, 2, 3)):
        raise ValueError(
            f"`{name}` must be one number, or one for each axis ({dim or '1 to 3'} here), "
            f"not {array.size}. To try many values, call the function in a loop."
        )
    return array


def spacings(value: ArrayLike, dim: int | None) -> Array:
    """The steps of a grid, one for each axis."""
    steps = per_axis("spacing", value, dim)
    if steps.min() <= 0:
        raise ValueError(f"`spacing` must be greater than zero, not {steps.min():g}.")
    return steps


def flag(name: str, value: object) -> bool:
    """An option that is on or off. Python would take "no" and NaN for True."""
    if value is None:
        return False
    if np.ndim(value) or isinstance(value, str):  # type: ignore[arg-type]
        raise ValueError(f"`{name}` must be True or False, not {value!r:.60}.")
    return bool(flags(name, value))


def flags(name: str, value: Any) -> NDArray[np.bool_]:
    """An array of True and False, which may be written as 1 and 0."""
    cure = "Make them with a comparison, such as `grades > 0`"
    items = np.asarray(value)
    if items.dtype.kind in "OSU" and any(isinstance(x, str | bytes) for x in items.flat):
        raise ValueError(f"`{name}` must be True or False, and holds text. {cure}.")
    numbers = floats(name, value)
    if missing := np.count_nonzero(np.isnan(numbers)):
        raise ValueError(
            f"`{name}` must be True or False, and holds {missing} missing value(s). Decide "
            "what each of them is."
        )
    if (others := numbers[(numbers != 0) & (numbers != 1)]).size:
        warn(
            f"`{name}` should be True or False, and holds numbers such as {others[0]:g}. All "
            f"but 0 count as True. {cure}."
        )
    return np.asarray(numbers != 0)


def generator(seed: Seed) -> Random:
    """The source of random numbers that a `seed` names."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise ValueError(
            f"`seed` must be a whole number, zero or more, or a NumPy Generator, not "
            f"{seed!r:.60}."
        ) from None


def frozen(array: _Held) -> _Held:
    """The array, made read-only, for a result to hold."""
    array.flags.writeable = False
    return array


def plain(array: Array) -> Any:
    """A float in place of an array of no dimensions, so that it prints as a number."""
    return array.item() if np.ndim(array) == 0 else array
