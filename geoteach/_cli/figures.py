"""Captions and sketches, which the notebooks hold in the form that JupyterLab can show."""

from __future__ import annotations

import re

from nbformat import NotebookNode

CAPTION = "**Figure.** "
ATTACHMENT = re.compile(r"(?<=\]\()attachment:([\w.-]+)(?=\))")


def is_caption(cell: NotebookNode) -> bool:
    """Whether a cell is the caption of the figure that the cell before it draws."""
    return bool(cell.cell_type == "markdown" and cell.source.startswith(CAPTION))


def join_captions(page: NotebookNode) -> None:
    """Move each caption into its figure's metadata, where Jupyter Book looks for it."""
    cells = page.cells[:1]
    for cell in page.cells[1:]:
        if is_caption(cell) and cells[-1].cell_type == "code":
            settings = cells[-1].metadata.get("mystnb", {})
            caption = {"caption": cell.source.removeprefix(CAPTION)}
            cells[-1].metadata["mystnb"] = {**settings, "figure": caption}
        else:
            cells.append(cell)
    page.cells = cells


def inline_sketches(page: NotebookNode) -> None:
    """Write each attached picture into its link. Jupyter Book knows no attachments."""
    for cell in page.cells:
        for name, bundle in cell.pop("attachments", {}).items():
            kind, content = next(iter(bundle.items()))
            address = f"data:{kind};base64,{content}"
            cell.source = cell.source.replace(f"(attachment:{name})", f"({address})")
