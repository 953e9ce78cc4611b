"""What the Python entrants share. `with_gstat.R` does the same in R.

An entrant is called with a workload's name and a folder. There it finds `data` (all the x, then
y, then the values) and `axis`, as raw doubles. It leaves `answer`, `seconds` and `memory`
likewise. In W8 the data have three coordinates, and `axis` holds those of the blocks' centers.
W9 has only `table.csv`.
"""

import sys
from collections.abc import Callable
from pathlib import Path
from time import perf_counter, sleep
from typing import Any

import numpy as np

NUGGET, SILL, SCALE = 0.1, 0.9, 100.0
NEIGHBORS, REALIZATIONS = 24, 100
BLOCK = (100, 100, 10)
CALLS, PATIENCE = 7, 8  # so many calls, or fewer once they have taken so many seconds


def serve(**workloads: Callable[..., Any]) -> None:
    """Time the workload that the command line names."""
    work, folder = workloads[sys.argv[1]], Path(sys.argv[2])
    inputs = _inputs(sys.argv[1], folder)
    seconds: list[float] = []
    while len(seconds) < CALLS and sum(seconds) < PATIENCE:
        sleep(0.3)  # BLAS's threads go on spinning after a call, and would slow the next
        answer, start = None, perf_counter()
        answer = work(*inputs)
        seconds.append(perf_counter() - start)
    np.array([_peak()]).tofile(folder / "memory")
    np.array(seconds).tofile(folder / "seconds")
    np.asarray(answer, dtype=float).tofile(folder / "answer")


def _inputs(name: str, folder: Path) -> tuple[Any, ...]:
    if name == "W9":
        return (folder / "table.csv",)
    axis = np.fromfile(folder / "axis")
    dim = 2
    if name.startswith("W8"):
        dim = 3
        axis = axis.reshape(dim, -1).T
    table = np.fromfile(folder / "data").reshape(dim + 1, -1)
    return table[:dim].T.copy(), table[dim], axis


def _peak() -> float:
    """In bytes, on Linux. `getrusage` would count the memory of the process that started us."""
    status = Path("/proc/self/status")
    if not status.exists():
        return np.nan
    return 1024 * float(status.read_text().split("VmHWM:")[1].split()[0])
