"""Find the sketches of a chapter, and attach them to its notebooks."""

from base64 import b64encode
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from inspect import getmembers, isfunction

from nbformat import NotebookNode

from geoteach._cli import CourseError
from geoteach._cli.figures import ATTACHMENT

from .sheet import Sheet


def drawings(label: str) -> dict[str, Callable[[], Sheet]]:
    """The sketches of chapter "03" or primer "B", by the names of their files."""
    kind = "chapter" if label.isdigit() else "primer"
    name = f"{__package__}.drawings.{kind}_{label.lower()}"
    if not find_spec(name):
        return {}
    return {
        f"{function.__name__.replace('_', '-')}.png": function
        for _, function in getmembers(import_module(name), isfunction)
        if function.__module__ == name and not function.__name__.startswith("_")
    }


def attach(notebook: NotebookNode, pictures: dict[str, bytes]) -> None:
    """Give each Markdown cell the sketches that it shows, and no others."""
    for cell in notebook.cells:
        names = ATTACHMENT.findall(cell.source) if cell.cell_type == "markdown" else []
        if unknown := set(names) - set(pictures):
            raise CourseError(f"No function in sketches/drawings draws {min(unknown)}.")
        cell.pop("attachments", None)
        if names:
            cell.attachments = {
                n: {"image/png": b64encode(pictures[n]).decode()} for n in names
            }
