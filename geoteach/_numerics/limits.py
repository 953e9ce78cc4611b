"""Refuse, before it starts, work that would fill the memory or never end."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from math import inf

from .._inputs.arguments import positive

# Each caller estimates its time from a count of its work, at the speed of a modest laptop.
MOST_SECONDS = 1200
MINUTES = "GEOTEACH_MINUTES"  # for a long job that is meant
_ALWAYS_FITS = 100e6  # bytes


def require_time(seconds: float, what: str, cure: str) -> None:
    """Refuse work that would take over twenty minutes. `what` is the sentence's subject."""
    most = _most_seconds()
    if not seconds <= most:
        raise ValueError(
            f"{what} would take about {_duration(seconds)}, and the limit is "
            f"{_duration(most)} (the environment variable {MINUTES} sets it). {cure}"
        )


def _most_seconds() -> float:
    if minutes := os.environ.get(MINUTES):
        return 60 * positive(MINUTES, minutes)
    return MOST_SECONDS


def require_memory(size: float, what: str, cure: str) -> None:
    """Refuse work whose peak, `size` bytes, is more than this process can still be given."""
    if size > _ALWAYS_FITS and size > (free := free_memory()):
        raise ValueError(
            f"{what} would need about {size / 1e9:,.1f} GB of memory, and there is room for "
            f"{free / 1e9:.1f} GB. {cure}"
        )


def free_memory() -> float:
    """The bytes left under the lowest ceiling: the computer's, a container's, or `ulimit`'s."""
    if sys.platform == "win32":
        return _windows_memory()
    import resource

    page = os.sysconf("SC_PAGE_SIZE")
    addresses = 0
    resident = 0
    with suppress(OSError):  # only Linux says how much is in use
        pages = _read("/proc/self/statm").split()
        addresses = page * int(pages[0])
        resident = page * int(pages[1])
    left = [page * os.sysconf("SC_PHYS_PAGES") - resident, _container_memory() - resident]
    for kind, used in {resource.RLIMIT_AS: addresses, resource.RLIMIT_DATA: resident}.items():
        if (cap := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            left.append(cap - used)
    return max(min(left), 0)


def _container_memory() -> float:
    """The share of a student on a JupyterHub, which is far below the server's memory."""
    for path in ("memory.max", "memory/memory.limit_in_bytes"):
        with suppress(OSError, ValueError):  # the file holds "max" if there is no limit
            return int(_read(f"/sys/fs/cgroup/{path}"))
    return inf


def _read(path: str) -> str:
    with open(path, encoding="ascii") as file:  # noqa: PTH123, as pathlib is slow to import
        return file.read()


def _windows_memory() -> float:
    try:
        import psutil  # it comes with Jupyter
    except ImportError:
        return 16e9
    return float(psutil.virtual_memory().total)


def _duration(seconds: float) -> str:
    for unit, size in {"years": 3.156e7, "days": 86400, "hours": 3600}.items():
        if seconds >= 2 * size:
            return f"{seconds / size:,.0f} {unit}"
    return f"{seconds / 60:.0f} minutes"
