"""Print the book: the same pages in another order, through LaTeX."""

from __future__ import annotations

import re
import shutil
import subprocess
from html import unescape
from pathlib import Path

import matplotlib
import yaml
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from . import CourseError, book, notebooks
from .exercises import YOUR_TURN
from .folding import FOLDED, is_folded
from .pages import executed

ADVICE = """Install it, and run this again:
  Debian, Ubuntu   apt install latexmk texlive-xetex texlive-latex-extra \\
                     texlive-fonts-recommended fonts-freefont-otf tex-gyre
  macOS            MacTeX
  Windows          TeX Live"""
# matplotlib's own, so that code has its Greek letters whatever fonts TeX has.
FONTS = [f"DejaVuSansMono{style}.ttf" for style in ("", "-Bold", "-Oblique", "-BoldOblique")]


def build(root: Path, out: Path) -> Path:
    """Write `_build/geoteach.pdf` under `out`, and return it."""
    if missing := [program for program in ("xelatex", "latexmk") if not shutil.which(program)]:
        raise CourseError(f"The PDF needs TeX, and {missing[0]} was not found. {ADVICE}")
    pages = executed(root, out)
    files = book.other_files(root) | {
        path: notebooks.encode(for_print(path.parent.name, page))
        for path, page in pages.items()
    }
    files[Path("_toc.yml")] = solutions_last(files[Path("_toc.yml")])
    work = out / "_build" / "print"
    shutil.rmtree(work, ignore_errors=True)
    book.jupyter_book(files, work / "source", work, "latex")
    folder = work / "_build" / "latex"
    for font in FONTS:
        shutil.copy(Path(matplotlib.get_data_path(), "fonts", "ttf", font), folder)
    (folder / "bbm.sty").touch()  # Jupyter Book asks for it, and we use nothing of it
    print("Typesetting", flush=True)
    options = ["-xelatex", "-interaction=nonstopmode", "-halt-on-error", "-norc"]
    result = subprocess.run(
        ["latexmk", *options, "geoteach.tex"],
        cwd=folder,
        capture_output=True,
        text=True,
        errors="replace",
    )
    if result.returncode:
        said = re.search(r"^!.*(\n.*){0,5}", result.stdout, re.M)
        raise CourseError(
            f"{said[0] if said else result.stderr[-2000:]}\nTeX stopped: its log is "
            f"{folder / 'geoteach.log'}. If a package or a font is missing: {ADVICE}"
        )
    log = (folder / "geoteach.log").read_text(encoding="utf-8", errors="replace")
    if lost := sorted(set(re.findall(r"Missing character: There is no (\S+)", log))):
        print(f"The fonts lack these signs, which are left blank: {' '.join(lost)}")
    return Path(shutil.copy(folder / "geoteach.pdf", out / "_build"))


def solutions_last(contents: bytes) -> bytes:
    """The table of contents, with the solutions in a part of their own at the back."""
    toc = yaml.safe_load(contents)
    solutions = []
    for part in toc["parts"]:
        for chapter in part["chapters"]:
            for section in list(chapter.get("sections", [])):
                if section["file"].startswith("solutions/"):
                    chapter["sections"].remove(section)
                    solutions.append(section)
    toc["parts"].append({"caption": "Solutions", "chapters": solutions})
    return str(yaml.safe_dump(toc)).encode()


def for_print(kind: str, page: NotebookNode) -> NotebookNode:
    """A page without what only a screen can use, or what is printed elsewhere."""
    cells = page.cells[:1]
    for cell in page.cells[1:]:
        marks = cell.metadata.get("nbgrader")
        if kind in ("book", "chapters"):
            cells += [cell, *_captions(cell)]
        elif kind == "solutions" and marks and marks.solution:
            cells.append(cell)
        elif kind == "solutions" and cell.source.startswith("## ") and cell.cell_type != "code":
            cells.append(new_markdown_cell(cell.source.splitlines()[0]))
        elif kind == "exercises" and not _is_for_answering(cell.source):
            cells.append(cell)
    for cell in cells:
        if is_folded(cell):
            tags = cell.metadata.tags
            cell.metadata.tags = ["remove-input" if tag == FOLDED else tag for tag in tags]
        if cell.cell_type == "markdown":
            cell.source = re.sub(
                r"<details>\s*<summary>(.*?)</summary>\s*", r"*\1.* ", cell.source
            )
            cell.source = cell.source.replace("</details>", "")
    if kind == "solutions":  # its introduction is for someone who has yet to solve them
        cells[0].source = cells[0].source.splitlines()[0]
    page.cells = cells
    return page


def _is_for_answering(source: str) -> bool:
    return any(sign in source for sign in (YOUR_TURN, "# replace th", "gt.check("))


def _captions(cell: NotebookNode) -> list[NotebookNode]:
    """A widget prints as its first picture, so say where its sliders stood."""
    found = []
    for output in cell.get("outputs", []):
        if "gt-explore" in (html := output.get("data", {}).get("text/html", "")):
            sliders = re.findall(r"<span>(.*?)</span>.*?<output>(.*?)</output>", html)
            caption = html.partition("<figcaption>")[2].partition("</figcaption>")[0]
            at = "; ".join(f"{label} at {value}" for label, value in sliders)
            text = re.sub(r"([^\w\s]|_)", _escaped, unescape(f"{caption} ({at}.)"))
            found.append(new_markdown_cell(f"*A still of the widget.* {text}"))
    return found


def _escaped(sign: re.Match[str]) -> str:
    return f"\\{sign[0]}" if sign[0].isascii() else sign[0]
