"""Run a workload in each package that is installed, and compare the answers and the times."""

import shutil
import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import numpy as np

from geoteach._types import Array

from .workloads import START, Workload

HERE = Path(__file__).parent


@dataclass(frozen=True)
class Entrant:
    """A package, the workloads that it can do, and how to start it."""

    name: str
    does: str
    program: list[str]
    loading: list[str]  # the command that W7 times
    asking: list[str]  # the command that prints its version

    def version(self) -> str:
        """Empty if it is not installed."""
        if not shutil.which(self.asking[0]):
            return ""
        asked = subprocess.run(self.asking, capture_output=True, text=True)
        return "" if asked.returncode else asked.stdout.strip()


def _python(name: str, does: str, loading: str = "") -> Entrant:
    module, run = name.lower(), [sys.executable, "-c"]
    program = [sys.executable, "-m", f"benchmarks.entrants.with_{module}"]
    asking = f"from importlib.metadata import version; print(version({module!r}))"
    return Entrant(name, does, program, [*run, loading or f"import {module}"], [*run, asking])


# A bare `import geoteach` loads nothing, which would flatter it.
OURS = _python("geoteach", "123456789", "from geoteach import variogram, krige, simulate")
PEERS = [
    Entrant(
        "gstat",
        "12345678",
        ["Rscript", str(HERE / "entrants" / "with_gstat.R")],
        ["Rscript", "-e", "library(gstat)"],
        ["Rscript", "-e", "cat(format(packageVersion('gstat')))"],
    ),
    _python("gstlearn", "1234567"),
    _python("GSTools", "12567"),
    _python("PyKrige", "237"),
    _python("pandas", "9"),
]


@dataclass(frozen=True)
class Result:
    """What one entrant did. If there is `trouble`, its time does not count."""

    name: str
    seconds: float = np.nan  # the median call
    first: float = np.nan
    memory: float = np.nan
    answer: Array | None = None
    trouble: str = ""


def race(workload: Workload, peers: list[Entrant], cap: float) -> list[Result]:
    """Our result, and then each peer's."""
    with TemporaryDirectory() as folder:
        workload.write(Path(folder))
        able = [entrant for entrant in (OURS, *peers) if workload.name[1] in entrant.does]
        ours, *others = (_run(entrant, workload, Path(folder), cap) for entrant in able)
    return judged(workload, ours, others)


def judged(workload: Workload, ours: Result, others: list[Result]) -> list[Result]:
    """Mark each peer whose answer is not ours, and ours if no peer that answered agrees."""
    a = ours.answer
    differs = {
        r.name: a.shape != r.answer.shape or not workload.agree(a, r.answer)
        for r in others
        if a is not None and r.answer is not None
    }
    differs[ours.name] = bool(differs) and all(differs.values())
    return [
        replace(r, trouble="another answer") if differs.get(r.name) else r
        for r in (ours, *others)
    ]


def _run(entrant: Entrant, workload: Workload, folder: Path, cap: float) -> Result:
    def call(*command: str) -> float:
        start = perf_counter()
        # Our progress bars are let through, and the peers' chatter is kept for a failure.
        # With no pipe at all, Python would look for the end only every 50 ms.
        talk = None if entrant is OURS else subprocess.PIPE
        subprocess.run(
            command,
            cwd=HERE.parent,
            timeout=cap,
            check=True,
            stdout=subprocess.PIPE,
            stderr=talk,
        )
        return perf_counter() - start

    try:
        if workload is START:
            times = [call(*entrant.loading) for _ in range(7)]
            return Result(entrant.name, float(np.median(times)), times[0])
        call(*entrant.program, workload.name, str(folder))
    except subprocess.TimeoutExpired:
        return Result(entrant.name, trouble=f"over {cap:g} s")
    except subprocess.CalledProcessError as error:
        print((error.stderr or b"").decode(errors="replace")[-2000:], file=sys.stderr)
        return Result(entrant.name, trouble="failed")
    seconds, memory, answer = (np.fromfile(folder / f) for f in ("seconds", "memory", "answer"))
    return Result(entrant.name, float(np.median(seconds)), seconds[0], memory[0], answer)
