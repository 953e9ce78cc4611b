"""A user's subclass may add to one of our classes, but not change what the library reads."""

from __future__ import annotations

from collections.abc import Iterable


def refuse_overrides(name: str, value: object, members: Iterable[str], cure: str) -> None:
    """Refuse an object whose class, or a parent that is not ours, replaces one of `members`.

    The library computes from an object's parameters, and would never call the new version.
    """
    kind = type(value)
    if _is_ours(kind):
        return
    for member in members:
        owners = [parent for parent in kind.__mro__ if member in vars(parent)]
        ours = vars(next(filter(_is_ours, owners)))[member]
        is_left_open = getattr(ours, "__isabstractmethod__", False)
        if not _is_ours(owners[0]) and not is_left_open:
            raise ValueError(
                f"`{name}` is a {kind.__name__}, which has its own `{member}`. The library "
                f"would not use it, and would give a wrong answer. {cure}"
            )


def _is_ours(kind: type) -> bool:
    return kind.__module__.startswith("geoteach.")
