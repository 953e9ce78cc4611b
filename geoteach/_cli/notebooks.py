"""Find, read and write the course's notebooks."""

from copy import deepcopy
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from . import CourseError

FOLDERS = ("chapters", "exercises", "solutions")


def find(root: Path, *folders: str) -> list[Path]:
    """The notebooks in these folders, as paths from the root."""
    found = (sorted((root / folder).glob("[0-9][0-9]-*.ipynb")) for folder in folders)
    return [path.relative_to(root) for paths in found for path in paths]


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
        cell.outputs, cell.execution_count = [], None
    return blank


def write_if_changed(path: Path, content: bytes) -> None:
    """Replace a file whole or not at all, and keep its date if it is already right."""
    if path.exists() and path.read_bytes() == content:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    draft.write_bytes(content)
    draft.replace(path)
