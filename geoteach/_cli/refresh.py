"""For authors: store the outputs that nbval guards, and regenerate the problem sets."""

from __future__ import annotations

from pathlib import Path

from nbformat import NotebookNode

from . import CourseError, exercises, folding, notebooks
from .execution import run_all

STORED = ("text/plain", "text/html", "text/latex")


def refresh(root: Path, labels: list[str]) -> None:
    """Run these chapters or primers, or all, and their solutions."""
    chosen = notebooks.chosen(root, labels, "chapters", "solutions", "book")
    sources = {path: notebooks.read(root / path) for path in chosen}
    for path, executed in run_all(sources, for_book=False):
        if notebooks.read(root / path) != sources[path]:
            raise CourseError(
                f"{path} was edited while it ran, and is left as it is. Try again."
            )
        folding.fold(executed)
        notebooks.write_if_changed(root / path, notebooks.encode(_text_only(executed)))
        if path.parent.name == "solutions":
            problems = notebooks.encode(exercises.blank(executed))
            notebooks.write_if_changed(root / "exercises" / path.name, problems)


def _text_only(notebook: NotebookNode) -> NotebookNode:
    """Drop the pictures, and whatever depends on the machine."""
    notebook.metadata = NotebookNode(
        kernelspec={"display_name": "Python 3", "language": "python", "name": "python3"},
        language_info={"name": "python", "pygments_lexer": "ipython3"},
    )
    for cell in notebooks.code_cells(notebook):
        for output in cell.outputs:
            if "data" in output:
                output.data = {
                    kind: text for kind, text in output.data.items() if kind in STORED
                }
                output.metadata = {}
    return notebook
