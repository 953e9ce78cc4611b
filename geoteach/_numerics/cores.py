"""Share work between the processor's cores. NumPy lets threads run together on long arrays."""

from __future__ import annotations

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TypeVar

import numpy as np

_Job = TypeVar("_Job")
_Result = TypeVar("_Result")
_NAME = "geoteach"
_BRIEF = 4_000_000  # numbers, whose transform or sorting takes a fraction of a second

# Linux's allocator hands each freed work array back to the system, and then pays for its pages
# again, until it has seen a larger one freed: mallopt's "dynamic mmap threshold". This one is
# never touched, so it costs nothing, and it halves the time of a variogram.
np.empty(4_000_000)


def threads() -> int:
    """One to a core, up to four: more would queue for the interpreter.

    OMP_NUM_THREADS lowers it, as it does for NumPy's own threads.
    """
    most = min(os.cpu_count() or 1, 4)
    asked = os.environ.get("OMP_NUM_THREADS", "")
    if not asked.isdecimal():
        return most
    return max(1, min(most, int(asked)))


def side_by_side(work: Callable[[_Job], _Result], jobs: Iterable[_Job]) -> Iterator[_Result]:
    """`map`, on several cores. The order is kept, so no sum depends on their number."""
    jobs = iter(jobs)
    # The first job runs alone: it loads the modules and fills the caches that all will share.
    yield from map(work, islice(jobs, 1))
    rest = list(islice(jobs, 2))
    if (
        len(rest) < 2
        or threading.current_thread().name.startswith(_NAME)
        or (n := threads()) < 2
    ):
        yield from map(work, chain(rest, jobs))
        return
    from concurrent.futures import Future, ThreadPoolExecutor

    # Only a few jobs wait at a time, which keeps memory small and a progress bar honest.
    waiting: deque[Future[_Result]] = deque()
    pool = ThreadPoolExecutor(n, _NAME)
    try:
        for job in chain(rest, jobs):
            waiting.append(pool.submit(work, job))
            if len(waiting) > 2 * n:
                yield waiting.popleft().result()
        yield from (future.result() for future in waiting)
    finally:
        # After Ctrl-C or an error, the jobs that have not begun are dropped.
        pool.shutdown(wait=False, cancel_futures=True)


def for_each(work: Callable[[_Job], object], jobs: Iterable[_Job]) -> None:
    """The same, for jobs that each write their own part of an array."""
    deque(side_by_side(work, jobs), maxlen=0)


def interruptibly(work: Callable[[], _Result], size: int) -> _Result:
    """``work()``, for one call into C on so many numbers, which cannot be cut into pieces.

    Python feels Ctrl-C only between such calls. So a long one gets a thread, while the caller
    waits. If the caller is stopped, the thread still runs to its end: `work` must write to
    nothing that a user holds, and so must draw no random numbers.
    """
    if size <= _BRIEF:
        return work()
    from concurrent.futures import ThreadPoolExecutor, wait

    # Python waits for this thread before it exits. A daemon, which it would not wait for,
    # aborts the process if it comes back from SciPy's C++ during the exit.
    pool = ThreadPoolExecutor(1, _NAME)
    outcome = pool.submit(work)
    pool.shutdown(wait=False)
    while not outcome.done():
        wait([outcome], timeout=0.1)  # on Windows, Ctrl-C cannot stop a wait that has no end
    return outcome.result()
