"""Make a blank problem set from its solutions, which are marked as nbgrader marks them."""

from __future__ import annotations

import re

from nbformat import NotebookNode

from . import CourseError
from .notebooks import without_outputs

REGION = re.compile(r"^( *)### BEGIN SOLUTION *\n(.*?)^ *### END SOLUTION *$", re.M | re.S)
MARK = re.compile(r"^ *### (?:BEGIN|END) SOLUTION *\n?", re.M)
YOUR_TURN = "*Your reasoning goes here.*"


def blank(solutions: NotebookNode) -> NotebookNode:
    """The problem set that a student gets.

    A solution cell of code keeps what lies outside its marked regions. A graded solution in
    words becomes a place to write. Any other solution cell is left out.
    """
    notebook = without_outputs(solutions)
    kept = []
    for cell in notebook.cells:
        if is_commentary(cell):
            continue
        marks = cell.metadata.pop("nbgrader", {})
        regions = len(REGION.findall(cell.source))
        if len(re.findall("(?:BEGIN|END) SOLUTION", cell.source)) != 2 * regions:
            raise CourseError(
                f"The solution marks are not in pairs in this cell:\n{cell.source}"
            )
        if regions and not (marks.get("solution") and cell.cell_type == "code"):
            raise CourseError(
                f"Mark this as a code cell with an nbgrader solution:\n{cell.source}"
            )
        if regions:
            cell.source = REGION.sub(_gap, cell.source)
        elif marks.get("solution"):
            cell.source = YOUR_TURN
            cell.pop("attachments", None)
        kept.append(cell)
    notebook.cells = kept
    return retitle(notebook)


def is_commentary(cell: NotebookNode) -> bool:
    """Whether a cell belongs to the solution, and answers no question."""
    marks = cell.metadata.get("nbgrader", {})
    written = marks.get("grade") and cell.cell_type == "markdown"
    return bool(marks.get("solution")) and not written and "SOLUTION" not in cell.source


def retitle(notebook: NotebookNode) -> NotebookNode:
    """Call it a problem set."""
    title = notebook.cells[0]
    title.source = re.sub(r"^# Solutions", "# Problem set", title.source)
    return notebook


def _gap(region: re.Match[str]) -> str:
    """What stands in for a solution, without stopping a blank notebook."""
    indent, solution = region.groups()
    if indent:
        return f"{indent}raise NotImplementedError  # replace this line with your code"
    names = re.findall(r"^(\w+) = ", solution, re.M)
    if not names:
        raise CourseError(
            f"A solution outside a function must end by naming its answer:\n{solution}"
        )
    return f"{names[-1]} = ...  # replace the dots with your answer"
