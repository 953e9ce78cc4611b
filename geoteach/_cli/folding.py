"""What starts folded: second readings, and code that is not the mathematics."""

from __future__ import annotations

import re

from nbformat import NotebookNode

SECOND_READING = "(second reading)"
FOLDED = "hide-input"
# A widget's sliders should follow their question, and a check gives its answer away.
ALWAYS_FOLDED = re.compile(r"gt\.explore\(|gt\.check\(|plt\.style\.use\(")
HEADING = re.compile(r"(#+) (.*)")


def is_folded(cell: NotebookNode) -> bool:
    """Whether a cell has the tag by which the book folds its code."""
    return FOLDED in cell.metadata.get("tags", [])


def opens_second_reading(cell: NotebookNode) -> bool:
    """Whether a cell starts with the heading of a second reading."""
    heading = HEADING.match(cell.source) if cell.cell_type == "markdown" else None
    return heading is not None and heading[2].rstrip().endswith(SECOND_READING)


def fold(notebook: NotebookNode) -> None:
    """Tell JupyterLab to fold what the book folds, and nothing else."""
    for cell in notebook.cells:
        cell.metadata.pop("jupyter", None)
        cell.metadata.pop("jp-MarkdownHeadingCollapsed", None)
        if opens_second_reading(cell):
            cell.metadata["jp-MarkdownHeadingCollapsed"] = True
        if cell.cell_type != "code":
            continue
        tags = cell.metadata.get("tags", [])
        if ALWAYS_FOLDED.search(cell.source) and not {FOLDED, "remove-input"} & set(tags):
            cell.metadata["tags"] = [*tags, FOLDED]
        if is_folded(cell):
            cell.metadata["jupyter"] = {"source_hidden": True}
