"""The notebooks as pages, with outputs that are cached until something changes them."""

from __future__ import annotations

import hashlib
import json
import sys
from importlib.metadata import distributions
from pathlib import Path

from nbformat import NotebookNode

from . import figures, notebooks
from .execution import run_all
from .exercises import MARK

LIBRARY = Path(__file__).resolve().parent.parent


def executed(root: Path, out: Path) -> dict[Path, NotebookNode]:
    """Every notebook as its page, with outputs from the cache where they are still good.

    Outputs depend on the code cells, the library and the installed packages, and not on the
    prose: editing a sentence runs nothing.
    """
    cache, setting = out / "_build" / "cache", environment("_cli")
    pages = {
        p: notebooks.read(root / p) for p in notebooks.find(root, "book", *notebooks.FOLDERS)
    }
    entries = {}
    for path, page in pages.items():
        code = json.dumps([setting, *(cell.source for cell in notebooks.code_cells(page))])
        entries[path] = cache / f"{digest(code.encode())}.ipynb"
    stale = {path: page for path, page in pages.items() if not entries[path].exists()}
    for path, notebook in run_all(stale, for_book=True):
        notebooks.write_if_changed(entries[path], notebooks.encode(notebook))
    for unused in set(cache.glob("*")) - set(entries.values()):
        unused.unlink()
    for path, page in pages.items():
        ran = notebooks.code_cells(notebooks.read(entries[path]))
        for cell, result in zip(notebooks.code_cells(page), ran, strict=True):
            cell.outputs, cell.execution_count = result.outputs, result.execution_count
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
