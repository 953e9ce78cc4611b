"""Chunks of work whose cost is not known in advance, because it depends on what a user gave."""

from __future__ import annotations

from collections.abc import Iterator
from time import thread_time

from .limits import require_time
from .progress import chunks

_TRIAL = 1  # seconds of work before its pace is judged


def paced(
    total: int, size: int, label: str, what: str, cure: str, first: int = 16
) -> Iterator[slice]:
    """`chunks`, refused by `require_time` once their pace shows that they would not end.

    One term may be a formula, a user's function, or an integral of an integral. So the slices
    start with `first` terms and grow to `size`. They never depend on the clock.
    """
    begun = thread_time()
    for chunk in chunks(total, size, label):
        for part in _growing(chunk, first):
            resumed = thread_time()
            yield part
            now = thread_time()
            # The first slice is not judged alone: it may have had modules to load.
            if part.start and now - begun > _TRIAL:
                overall = (now - begun) / part.stop
                latest = (now - resumed) / (part.stop - part.start)
                require_time(min(overall, latest) * (total - part.stop), what, cure)


def _growing(chunk: slice, first: int) -> Iterator[slice]:
    start = chunk.start
    while start < chunk.stop:
        stop = min(max(4 * start, first), chunk.stop)
        yield slice(start, stop)
        start = stop
