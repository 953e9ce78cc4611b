"""The numbers that a frozen dataclass holds."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any


def keep_number(owner: object, name: str, check: Callable[[str, Any], float]) -> None:
    """Check a field, and make it a float: a float32 or an int8 would spoil the arithmetic.

    A Python integer stays one, so that it prints as it was typed.
    """
    given = getattr(owner, name)
    value = check(name, given)
    if not isinstance(given, int | float):
        object.__setattr__(owner, name, value)
