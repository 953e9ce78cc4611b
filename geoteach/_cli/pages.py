"""The notebooks as pages, with outputs that are cached until something changes them."""

from __future__ import annotations

import hashlib
import json
import sys
from collections.abc import Iterable
from importlib.metadata import distributions
from pathlib import Path

from nbformat import NotebookNode

from . import figures, notebooks
from .execution import run_all
from .exercises import MARK

LIBRARY = Path(__file__).resolve().parent.parent


class Cache:
    """Executed notebooks, in `_build/cache`.

    Outputs depend on the code cells, the library and the installed packages, and not on the
    prose: editing a sentence runs nothing.
    """

    def __init__(self, out: Path) -> None:
        self._folder = out / "_build" / "cache"
        self._setting = environment("_cli")

    def entry(self, notebook: NotebookNode) -> Path:
        """The file for a notebook with this code."""
        sources = [cell.source for cell in notebooks.code_cells(notebook)]
        key = digest(json.dumps([self._setting, *sources]).encode())
        return self._folder / f"{key}.ipynb"

    def keep(self, notebook: NotebookNode) -> None:
        """Store one that has been run."""
        notebooks.write_if_changed(self.entry(notebook), notebooks.encode(notebook))

    def drop_all_but(self, wanted: Iterable[NotebookNode]) -> None:
        """Delete what earlier versions of the course have left."""
        for unused in set(self._folder.glob("*")) - set(map(self.entry, wanted)):
            unused.unlink()


def executed(root: Path, out: Path) -> dict[Path, NotebookNode]:
    """Every notebook as its page, with outputs from the cache where they are still good."""
    cache = Cache(out)
    paths = notebooks.find(root, "book", *notebooks.FOLDERS)
    pages = {path: notebooks.read(root / path) for path in paths}
    stale = {path: page for path, page in pages.items() if not cache.entry(page).exists()}
    for _, notebook in run_all(stale, for_book=True):
        cache.keep(notebook)
    cache.drop_all_but(pages.values())
    for page in pages.values():
        ran = notebooks.code_cells(notebooks.read(cache.entry(page)))
        for cell, result in zip(notebooks.code_cells(page), ran, strict=True):
            cell.outputs = result.outputs
            cell.execution_count = result.execution_count
            cell.source = MARK.sub("", cell.source).rstrip()
        figures.join_captions(page)
        figures.inline_sketches(page)
    return pages


def environment(*skip: str) -> str:
    """A digest of the installed packages, and of the library less the folders in `skip`."""
    files = sorted(
        p
        for p in LIBRARY.rglob("*")
        if p.is_file()
        and not {"__pycache__", "_material", *skip} & set(p.relative_to(LIBRARY).parts)
    )
    packages = sorted({f"{d.name} {d.version}" for d in distributions()})
    return digest(f"{sys.version} {packages}".encode(), *(file.read_bytes() for file in files))


def digest(*parts: bytes) -> str:
    """A short name for these contents."""
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:24]
