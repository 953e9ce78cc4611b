"""Dataclasses whose private fields do not show in `?`."""

from __future__ import annotations

import inspect


class _PublicSignature:
    def __get__(self, instance: object, kind: type[object]) -> inspect.Signature | None:
        if instance is not None:
            return None  # that of an instance is its `__call__`'s, as usual
        whole = inspect.signature(kind.__init__)
        _self, *fields = whole.parameters.values()
        public = [field for field in fields if not field.name.startswith("_")]
        return whole.replace(parameters=public)


class Record:
    """The parent of each public dataclass that has private fields."""

    __signature__ = _PublicSignature()
