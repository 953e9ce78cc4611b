"""The command line."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import webbrowser
from pathlib import Path

from . import CourseError, book, grading, lab, notebooks, pdf, refresh
from .pages import LIBRARY

# A wheel carries the course inside the package. In a checkout it lies around it.
MATERIAL = LIBRARY / "_material" if (LIBRARY / "_material").exists() else LIBRARY.parent
MODULES = {"bench": "benchmarks", "sketch": "sketches"}  # the commands that only run one
PASSED_ON = ("test", *MODULES)


def main(arguments: list[str]) -> int:
    """Run one command, and return the exit status."""
    parser = _parser()
    options, extra = parser.parse_known_args(arguments)
    if extra and options.command not in ("lab", *PASSED_ON):
        parser.error(f"unrecognized arguments: {' '.join(extra)}")
    try:
        return _run(options, extra)
    except (CourseError, OSError) as error:
        print(f"\n{error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


def _run(options: argparse.Namespace, extra: list[str]) -> int:
    """The course is the one in the current folder, or else the installed one."""
    here = Path.cwd()
    command = options.command
    in_course = (here / "_toc.yml").exists() and (here / "chapters").is_dir()
    root = here if in_course else MATERIAL
    out = here if in_course else here / "geoteach-book"
    if command in ("refresh", *PASSED_ON) and not in_course:
        raise CourseError(f"There is no course in {here}. Run this where course.py is.")
    if command == "test":
        return _test(extra)
    if command in MODULES:
        return subprocess.call([sys.executable, "-m", MODULES[command], *extra])
    if command == "lab":
        in_copy = not in_course and notebooks.is_copy(here, root)
        return lab.start(root, options.folder or Path("." if in_copy else "my-course"), extra)
    if command == "start":
        lab.copy(root, options.folder, solutions=not options.no_solutions)
        print("To work on it, go into that folder and run: geoteach lab")
    elif command == "assign":
        grading.assign(root, options.folder, options.numbers)
    elif command == "refresh":
        refresh.refresh(root, options.labels)
    elif command == "pdf":
        print(f"The PDF is at {pdf.build(root, out)}")
    else:
        _show(book.build(root, out), options.no_browser)
    return 0


def _test(options: list[str]) -> int:
    """Run pytest, with a process for each core unless what the tests print is wanted."""
    processes = "0" if {"-s", "--capture=no"} & set(options) else "logical"
    command = [sys.executable, "-m", "pytest", "-n", processes, "--maxprocesses=8", *options]
    # The cores are already busy, and idle threads of BLAS would spin on them.
    return subprocess.call(command, env={"OPENBLAS_NUM_THREADS": "1", **os.environ})


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="geoteach")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, text: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=text, description=text, allow_abbrev=False)

    start = command("start", "Copy the notebooks into a folder. Nothing is overwritten.")
    start.add_argument("folder", type=Path, metavar="DIR")
    start.add_argument("--no-solutions", action="store_true", help="leave the solutions out")
    command(
        "lab", "Open your own copy of the course. Other options go to JupyterLab."
    ).add_argument(
        "--folder", type=Path, help="your copy (default: the one you are in, or my-course)"
    )
    command("book", "Run every notebook, build the book and open it.").add_argument(
        "--no-browser", action="store_true", help="only print where the book is"
    )
    command("pdf", "Run every notebook, and print the book as one PDF. It needs TeX.")
    assign = command("assign", "Add problem sets to an nbgrader course, making it if need be.")
    assign.add_argument("folder", type=Path, metavar="DIR")
    assign.add_argument("numbers", nargs="+", type=int, metavar="NN", help="chapters")
    command("test", "In a checkout: run every test, or with --quick those of the library.")
    commands.add_parser("bench", help="In a checkout: measure the speed.", add_help=False)
    commands.add_parser("sketch", help="In a checkout: draw the sketches.", add_help=False)
    command(
        "refresh", "In a checkout: store the notebooks' outputs, and regenerate exercises/."
    ).add_argument(
        "labels",
        nargs="*",
        metavar="NN",
        help="chapters, a primer's letter, or 0 for the welcome page (default: all)",
    )
    return parser


def _show(index: Path, no_browser: bool) -> None:
    print(f"The book is at {index.as_uri()}")
    if no_browser or not sys.stdout.isatty():
        return
    try:
        browser = webbrowser.get()
    except webbrowser.Error:
        return
    # A plain GenericBrowser is a text-mode one, which would take over the terminal.
    if type(browser) is not webbrowser.GenericBrowser:
        browser.open(index.as_uri())
