"""Print the benchmark's tables, as Markdown."""

import argparse
import compileall
import os
import platform
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import median

from . import course_speed
from .race import OURS, PEERS, Entrant, Result, race
from .workloads import BLOCK_MODEL, BLOCK_VARIANTS, MILLION, SCALABLE, WORKLOADS, Workload

ROOT = Path(__file__).resolve().parent.parent
NAMES = [w.name for w in WORKLOADS]
PARTS = [*NAMES, "scale", "notebooks", "book"]
Row = Iterable[str]


def main() -> int:
    """Run the parts that were asked for. The status is 1 if geoteach failed or stood alone."""
    parser = argparse.ArgumentParser(prog="python course.py bench", allow_abbrev=False)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--cap", type=float, default=60, help="seconds for each (default: 60)")
    parser.add_argument("--alone", action="store_true", help="leave the peers out")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {min(unknown)!r}. Choose from {', '.join(PARTS)}.")
    if not 0 < options.cap < 1e6:
        parser.error("--cap must be a number of seconds above zero.")
    # An installed package has its bytecode, and so must we.
    compileall.compile_dir(ROOT / "geoteach", quiet=2)
    parts, results = options.parts or PARTS, list[Result]()
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    if chosen := [w for w in WORKLOADS if w.name in parts]:
        peers = [] if options.alone else _installed()
        _table(_beside_peers(chosen, peers, options.cap, results))
    if BLOCK_MODEL in chosen:
        _table(_block_variants(options.cap, results))
    if "scale" in parts:
        _table(_at_scale(results))
    if "notebooks" in parts:
        _notebooks()
    if "book" in parts:
        _book()
    return any(r.trouble for r in results if r.name == OURS.name)


def _installed() -> list[Entrant]:
    versions = [peer.version() for peer in PEERS]
    for peer, version in zip(PEERS, versions, strict=True):
        print(peer.name, version or "is not installed: see docs/performance.md")
    return [peer for peer, version in zip(PEERS, versions, strict=True) if version]


def _beside_peers(
    workloads: list[Workload], peers: list[Entrant], cap: float, results: list[Result]
) -> Iterator[Row]:
    names = [peer.name for peer in peers]
    yield "Workload", "geoteach", "Its first call", *names, "Ratio", "Goal"
    for w in workloads:
        ours, *others = found = race(w, peers, cap)
        results += found
        cells, rivals = {r.name: _cell(r) for r in others}, [r for r in others if not r.trouble]
        ratio = "–"
        if rivals and not ours.trouble:
            ratio = f"{min(r.seconds for r in rivals) / ours.seconds:.3g}×"
        title = f"{w.name} {w.job}" + f": {w.size}" * bool(w.size)
        first = f"{ours.first:.3g} s" if ours.first > 0 else "–"
        yield (
            title,
            _cell(ours),
            first,
            *(cells.get(n, "–") for n in names),
            ratio,
            f"{w.goal}×",
        )


def _block_variants(cap: float, results: list[Result]) -> Iterator[Row]:
    yield "The block model", "Measured", "Times W8's time", "Goal"
    (usual,) = race(BLOCK_MODEL, [], cap)
    for w in BLOCK_VARIANTS:
        (ours,) = race(w, [], cap)
        results.append(ours)
        yield w.job, _cell(ours), f"{ours.seconds / usual.seconds:.3g}", f"At most {w.goal}"


def _at_scale(results: list[Result]) -> Iterator[Row]:
    yield "Workload", "Larger size", "Measured", "Times the usual size's time"
    usual = {w.name: race(w, [], 600)[0] for w in SCALABLE}
    for w in [*(w.tenfold() for w in SCALABLE), MILLION]:
        results += race(w, [], 1800)
        yield (
            w.name,
            w.size,
            _cell(results[-1]),
            f"{results[-1].seconds / usual[w.name].seconds:.3g}",
        )


def _notebooks() -> None:
    found = sorted(course_speed.timings(ROOT))
    rows: list[Row] = [("Notebook", "Run", "Each widget's median and slowest redraw")]
    for t in found:
        redraws = [f"{median(s):.2f} and {max(s):.2f} s" for s in t.redraws.values()]
        rows.append((t.path.as_posix(), f"{t.run:.1f} s", "; ".join(redraws)))
    _table(rows)
    widgets = [s for t in found for s in t.redraws.values()]
    print(f"\nSlowest notebook: {max(t.run for t in found):.1f} s (budget 20 s)")
    usual = median(map(median, widgets))
    print(f"Median redraw of {len(widgets)} widgets: {usual:.3f} s (0.15 s)")
    print(f"Slowest redraw: {max(map(max, widgets)):.2f} s (0.5 s)")


def _book() -> None:
    cold, warm, weights = course_speed.cold_book(ROOT)
    _table([("Page", "Weight"), *((p, f"{weights[p] / 1e6:.2f} MB") for p in sorted(weights))])
    print(f"\nHeaviest page: {max(weights.values()) / 1e6:.2f} MB (budget 3 MB)")
    print(f"The book from cold: {cold:.0f} s (480 s). With nothing changed: {warm:.1f} s")


def _cell(result: Result) -> str:
    memory = f", {result.memory / 1e6:,.0f} MB" if result.memory > 0 else ""
    measured = f"{result.seconds:.3g} s{memory}" if result.seconds > 0 else ""
    return ", ".join(filter(None, (measured, result.trouble)))


def _table(rows: Iterable[Row]) -> None:
    """The first row is the header. Each is printed as soon as it is known."""
    print()
    for i, row in enumerate(map(list, rows)):
        print(f"| {' | '.join(row)} |" + ("\n|" + " --- |" * len(row)) * (i == 0), flush=True)


if __name__ == "__main__":
    sys.exit(main())
