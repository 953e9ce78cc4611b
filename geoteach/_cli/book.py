"""Build the book: lay the pages out in `_build/source`, call Jupyter Book."""

from __future__ import annotations

import shutil
import subprocess
import sys
from pathlib import Path

from . import CourseError, notebooks
from .pages import digest, environment, executed


def build(root: Path, out: Path) -> Path:
    """Build `_build/html` under `out`, with warnings as errors, and return its front page."""
    files = {path: notebooks.encode(page) for path, page in executed(root, out).items()}
    files |= other_files(root)

    # Sphinx updates only the pages that changed, so a new title or chapter would be missing
    # from the sidebars of the others. It is quick enough to start afresh on any change.
    stamp = out / "_build" / "built"
    site = out / "_build" / "html"
    state = digest(environment().encode(), *(bytes(p) + files[p] for p in sorted(files)))
    if not ((site / "index.html").exists() and stamp.exists() and stamp.read_text() == state):
        stamp.unlink(missing_ok=True)
        for folder in (site, site.with_name(".doctrees")):
            shutil.rmtree(folder, ignore_errors=True)
        jupyter_book(files, site.with_name("source"), out, "html")
        # What each page's download button offers. Sphinx put the page there, with its frames.
        for path in notebooks.find(root, "book", *notebooks.FOLDERS):
            notebooks.write_if_changed(site / "_sources" / path, notebooks.clean(root / path))
        stamp.write_text(state)
    return site / "index.html"


def other_files(root: Path) -> dict[Path, bytes]:
    """All that the book needs besides its notebooks."""
    paths = [root / "_config.yml", root / "_toc.yml", *(root / "book").rglob("*")]
    files = (path for path in paths if path.is_file() and path.suffix != ".ipynb")
    return {path.relative_to(root): path.read_bytes() for path in files}


def jupyter_book(files: dict[Path, bytes], source: Path, out: Path, builder: str) -> None:
    """Lay the files out in `source`, and have them built into `_build` under `out`."""
    _mirror(files, source)
    print("Writing the pages", flush=True)
    program = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]
    options = ["--path-output", str(out), "--builder", builder, "-W", "--keep-going", "-q"]
    result = subprocess.run(
        [*program, str(source), *options], capture_output=True, text=True, errors="replace"
    )
    if result.returncode:
        complaints = result.stderr.split("Traceback (most recent call last)")[0].strip()
        raise CourseError(
            f"{complaints or result.stderr}\nNot built: a warning counts as an error."
        )


def _mirror(files: dict[Path, bytes], folder: Path) -> None:
    """Make a folder hold these files and no others."""
    for path in list(folder.rglob("*")):
        if path.is_file() and path.relative_to(folder) not in files:
            path.unlink()
    for path, content in files.items():
        notebooks.write_if_changed(folder / path, content)
