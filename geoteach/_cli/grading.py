"""Turn problem sets into the source of an nbgrader course."""

from __future__ import annotations

import ast
import re
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from . import CourseError, notebooks
from .exercises import is_commentary, retitle

# The tag of the cell that names the student. From there on, each student has other numbers.
STUDENT = "student"
CONFIGURATION = """\
# The settings of this nbgrader course. "Running a class", in the book, has the steps.
c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "geoteach"
c.Execute.timeout = 120  # seconds for a cell
"""
WHOSE = """\
# When this is graded, the numbers are those of the login under which it was handed in.
import os

if os.environ.get("NBGRADER_EXECUTION") == "autograde":
    student = os.path.basename(os.path.dirname(os.getcwd()))"""


def assign(root: Path, folder: Path, numbers: list[int]) -> None:
    """Add an assignment for each chapter. A file that is already there is left as it is."""
    if folder.resolve() == root.resolve() or notebooks.is_copy(folder, root):
        raise CourseError(f"{folder} holds the course. Give nbgrader a folder of its own.")
    paths = notebooks.chosen(root, numbers, "solutions")
    notebooks.write_if_missing(folder / "nbgrader_config.py", CONFIGURATION.encode())
    for path in paths:
        name = f"set{path.name[:2]}"
        notebook = source(notebooks.read(root / path))
        target = folder / "source" / name / path.name
        if not notebooks.write_if_missing(target, notebooks.encode(notebook)):
            print(f"{name}: {target} is already there, and is left as it is.")
            continue
        marks = [c.metadata.nbgrader for c in notebook.cells if "nbgrader" in c.metadata]
        by_machine = sum(m.points for m in marks if m.grade and not m.solution)
        by_hand = sum(m.points for m in marks if m.grade and m.solution)
        print(f"{name}: {by_machine:g} points for checks, and {by_hand:g} to mark by hand.")
    print(f"Next, in {folder}: nbgrader generate_assignment set{paths[0].name[:2]}")


def source(solutions: NotebookNode) -> NotebookNode:
    """The instructor's version: checks that raise, and given cells that cannot be changed."""
    notebook = notebooks.without_outputs(solutions)
    cells = []
    personal = False
    for cell in notebook.cells:
        if is_commentary(cell):
            continue
        cells.append(cell)
        marks = cell.metadata.get("nbgrader", {})
        if STUDENT in cell.metadata.get("tags", []):
            cells.append(_locked(new_code_cell(WHOSE, id="whose"), "whose"))
            personal = True
        elif not marks:
            _locked(cell, f"given-{len(cells)}")
        elif marks["grade"] and not marks["solution"]:
            cell.source = _test(cell.source, hidden=personal)
        if cell.cell_type == "markdown":
            # An assignment is opened alone, with no chapter beside it.
            cell.source = re.sub(r"\[([^][]*)\]\([^()]*\.ipynb\)", r"\1", cell.source)
    notebook.cells = cells
    return retitle(notebook)


def _locked(cell: NotebookNode, name: str) -> NotebookNode:
    flags = {"grade": False, "solution": False, "task": False, "locked": True}
    cell.metadata["nbgrader"] = {"grade_id": name, "schema_version": 3, **flags}
    return cell


def _test(code: str, *, hidden: bool) -> str:
    """Make the `gt.check` that ends a cell raise, which is how nbgrader sees a failure."""
    lines = code.splitlines()
    last = ast.parse(code).body[-1].lineno - 1
    lines[last] = f"verdict = {lines[last]}"
    lines += ["assert verdict, verdict", "print(verdict)"]
    if hidden:
        notice = "# This answer is checked when you hand it in."
        lines = [notice, "### BEGIN HIDDEN TESTS", *lines, "### END HIDDEN TESTS"]
    return "\n".join(lines)
