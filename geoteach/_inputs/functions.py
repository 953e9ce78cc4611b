"""A user's function, called on arrays whether it was written for arrays or for one number."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .._types import Array, Function
from .arguments import floats, warn

_PROBES = 5


def vectorized(name: str, function: Function) -> Callable[..., Array]:
    """`function`, applied to each element of its arguments.

    One that was written with `if` or `math` fails on an array, which is easy to see. One that
    was written with `np.sum` or `norm` does not fail: it mixes the elements together. So the
    answer for a whole array is kept only if a few elements get the same answer on their own.
    """
    if not callable(function):
        raise ValueError(f"`{name}` must be a function, not {function!r:.60}.")

    def on_arrays(*arguments: Array) -> Array:
        values = _all_at_once(name, function, arguments)
        if values is None:
            values = _one_by_one(name, function, arguments)
        elif not _agrees_one_by_one(name, function, arguments, values):
            try:
                values = _one_by_one(name, function, arguments)
            except AttributeError:  # it needs an array, as `x - x.mean()` does
                warn(
                    f"`{name}` uses its whole array, so its value at one point changes with "
                    "the others. Put a fixed number in the place of `.mean()` or the like."
                )
        if np.isnan(values).any():
            raise ValueError(
                f"`{name}` returned NaN. It must give a number wherever it is used."
            )
        return values

    return on_arrays


def _all_at_once(name: str, function: Function, arguments: tuple[Array, ...]) -> Array | None:
    """The function's answer for whole arrays, if it gives one value for each element."""
    shape = np.broadcast(*arguments).shape
    try:
        # It gets copies, because `h /= 3` would change our own array.
        values = floats(name, function(*map(np.copy, arguments)))
        return np.broadcast_to(values, shape) if values.ndim == len(shape) else None
    except MemoryError:
        raise
    except Exception:  # a true mistake is raised again, by the calls one by one
        return None


def _agrees_one_by_one(
    name: str, function: Function, arguments: tuple[Array, ...], values: Array
) -> bool:
    """Whether the extremes of `values`, and a few others, are what single numbers give."""
    if values.size < 2:
        return True
    spread = [k * (values.size - 1) // (_PROBES - 1) for k in range(_PROBES)]
    probes = list({*spread, int(values.argmin()), int(values.argmax())})
    columns = [np.broadcast_to(a, values.shape).flat[probes] for a in arguments]
    try:
        with np.errstate(all="ignore"):
            alone = floats(name, [function(*row) for row in zip(*columns, strict=True)])
        alone = alone.reshape(len(probes))
    except Exception:  # it was written for arrays only
        return True
    together = values.flat[probes]
    if (alone == together).all():
        return True
    noise = 1e-12 * np.abs(alone[np.isfinite(alone)]).max(initial=0)
    return bool(np.allclose(together, alone, rtol=1e-7, atol=noise, equal_nan=True))


def _one_by_one(name: str, function: Function, arguments: tuple[Array, ...]) -> Array:
    columns = np.broadcast_arrays(*arguments)
    answers = floats(name, list(map(function, *(c.ravel().tolist() for c in columns))))
    if answers.size != columns[0].size:
        raise ValueError(
            f"`{name}` must return one number for each point, not {answers[0].size}."
        )
    return answers.reshape(columns[0].shape)
