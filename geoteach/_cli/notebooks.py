"""Find, read and write the course's notebooks."""

from __future__ import annotations

import re
from collections.abc import Iterable
from copy import deepcopy
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from . import CourseError

FOLDERS = ("chapters", "exercises", "solutions")
LABELED = re.compile(r"([0-9][0-9]|[A-Z])-")


def find(root: Path, *folders: str) -> list[Path]:
    """The notebooks in these folders, as paths from the root, with the primers last."""
    return [
        path.relative_to(root)
        for folder in folders
        for path in sorted(root.glob(f"{folder}/*.ipynb"))
        if folder == "book" or LABELED.match(path.name)
    ]


def label(path: Path) -> str:
    """A chapter's number, as "04", or a primer's letter. The welcome is "00"."""
    return "00" if path.parent.name == "book" else path.name.partition("-")[0]


def chosen(root: Path, names: Iterable[int | str], *folders: str) -> list[Path]:
    """Those with these numbers or letters, or with none given, all."""
    paths = find(root, *folders)
    labels = {
        f"{int(name):02}" if str(name).isdecimal() else str(name).upper() for name in names
    }
    if unknown := labels - set(map(label, paths)):
        raise CourseError(f"There is no chapter {min(unknown)} in {root / folders[0]}.")
    return [path for path in paths if not labels or label(path) in labels]


def is_copy(folder: Path, root: Path) -> bool:
    """Whether a folder holds some of the problem sets of the course at `root`."""
    return bool(set(find(folder, "exercises")) & set(find(root, "exercises")))


def read(path: Path) -> NotebookNode:
    """The notebook in a file."""
    try:
        notebook: NotebookNode = nbformat.read(path, as_version=4)
    except (ValueError, nbformat.ValidationError) as error:
        raise CourseError(f"{path} is not a valid notebook: {error}") from None
    return notebook


def encode(notebook: NotebookNode) -> bytes:
    """The bytes of its file, the same on every platform."""
    return f"{nbformat.writes(notebook)}\n".encode()


def code_cells(notebook: NotebookNode) -> list[NotebookNode]:
    """The cells that run."""
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def without_outputs(notebook: NotebookNode) -> NotebookNode:
    """A copy that has never been run."""
    blank = deepcopy(notebook)
    for cell in code_cells(blank):
        cell.outputs = []
        cell.execution_count = None
    return blank


def clean(path: Path) -> bytes:
    """A notebook as a student gets it. Its stored outputs have no pictures, so they go."""
    return encode(without_outputs(read(path)))


def write_if_missing(path: Path, content: bytes) -> bool:
    """Make a file unless there is one, and say whether it was made."""
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with path.open("xb") as file:
            file.write(content)
    except FileExistsError:
        return False
    return True


def write_if_changed(path: Path, content: bytes) -> None:
    """Replace a file whole or not at all, and keep its date if it is already right."""
    if path.exists() and path.read_bytes() == content:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    draft.write_bytes(content)
    draft.replace(path)
