"""Draw the sketches into _build/sketches, and attach them to the notebooks that show them."""

import argparse
import sys
from pathlib import Path

from geoteach._cli import CourseError, notebooks

from .catalog import attach, drawings

ROOT = Path(__file__).resolve().parent.parent


def draw(label: str) -> dict[str, bytes]:
    """The pictures of one chapter, which are also left in files to be looked at."""
    pictures = {}
    for name, drawing in drawings(label).items():
        sheet = drawing()
        pictures[name] = sheet.png()
        path = Path("_build", "sketches", f"{label}-{name}")
        notebooks.write_if_changed(ROOT / path, pictures[name])
        print(path, *sheet.faults(), sep="\n    ")
    return pictures


def main() -> None:
    parser = argparse.ArgumentParser(prog="course.py sketch", description=__doc__)
    parser.add_argument("labels", nargs="*", metavar="NN", help="chapters or primers")
    paths = notebooks.chosen(ROOT, parser.parse_args().labels, "chapters", "solutions")
    pictures = {label: draw(label) for label in sorted(set(map(notebooks.label, paths)))}
    for path in paths:
        notebook = notebooks.read(ROOT / path)
        attach(notebook, pictures[notebooks.label(path)])
        notebooks.write_if_changed(ROOT / path, notebooks.encode(notebook))


if __name__ == "__main__":
    try:
        main()
    except CourseError as error:
        sys.exit(str(error))
