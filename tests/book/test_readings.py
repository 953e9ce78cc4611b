"""What may lean on what: equations, second readings, and the map of the chapters."""

import re
from itertools import pairwise, product
from pathlib import Path

import pytest

from geoteach._cli import folding, notebooks
from geoteach._cli.execution import run_all

ROOT = Path(__file__).parents[2]
NOTEBOOKS = {
    p: notebooks.read(ROOT / p) for p in notebooks.find(ROOT, "book", *notebooks.FOLDERS)
}
CHAPTERS = notebooks.find(ROOT, "chapters")
IN_TWO_READINGS = [
    path for path in CHAPTERS if any(map(folding.opens_second_reading, NOTEBOOKS[path].cells))
]
EQUATION = r"(?:[1-9]\d?|[A-D])\.\d+"


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=Path.as_posix)


def first_reading(path):
    """The cells outside the second readings, each of which runs to the next `##`."""
    cells, skipping = [], False
    for cell in NOTEBOOKS[path].cells:
        if cell.cell_type == "markdown" and cell.source.startswith("## "):
            skipping = folding.opens_second_reading(cell)
        if not skipping:
            cells.append(cell)
    return cells


def words(cells):
    """The Markdown, and the comments of the code."""
    return "\n".join(
        cell.source
        if cell.cell_type == "markdown"
        else " ".join(re.findall("#.*", cell.source))
        for cell in cells
    )


def tags(cells):
    return re.findall(r"\\tag\{(.*?)\}", words(cells))


def cited(text):
    outside_formulas = re.sub(r"\$\$.*?\$\$|\$.*?\$|`.*?`", "", text, flags=re.S)
    return set(re.findall(rf"\(({EQUATION})\)", outside_formulas))


ALL_TAGS = {tag for path in CHAPTERS for tag in tags(NOTEBOOKS[path].cells)}
FIRST_TAGS = {tag for path in CHAPTERS for tag in tags(first_reading(path))}


def short(path):
    """A chapter as its equations and the map name it: "4", or "B"."""
    return notebooks.label(path).lstrip("0")


@each(CHAPTERS)
def test_equations_are_numbered_in_order(path):
    found = tags(NOTEBOOKS[path].cells)
    assert found == [f"{short(path)}.{n}" for n in range(1, len(found) + 1)]


@each(NOTEBOOKS)
def test_every_equation_that_a_notebook_cites_exists(path):
    assert cited(words(NOTEBOOKS[path].cells)) <= ALL_TAGS


@each(sorted(page.relative_to(ROOT) for page in ROOT.glob("book/*.md")))
def test_every_equation_that_a_page_cites_exists(path):
    assert cited((ROOT / path).read_text(encoding="utf-8")) <= ALL_TAGS


def test_every_equation_that_the_library_cites_exists():
    source = "\n".join(path.read_text("utf-8") for path in ROOT.glob("geoteach/**/*.py"))
    prose = re.sub(r">>>.*\n.*", "", source)  # an example and its answer
    found = set(re.findall(rf"(?<=\s\(){EQUATION}(?=\))|(?<=quation ){EQUATION}", prose))
    assert "17.4" in found
    assert found <= ALL_TAGS


def test_a_citation_would_be_seen():
    assert cited("By (4.99) and (B.2), but not $f(1.5)$ or (0.5).") == {"4.99", "B.2"}
    assert FIRST_TAGS < ALL_TAGS


@each(CHAPTERS + notebooks.find(ROOT, "exercises"))
def test_no_first_reading_or_problem_cites_a_second_reading(path):
    assert cited(words(first_reading(path))) <= FIRST_TAGS


@each(IN_TWO_READINGS)
def test_a_second_reading_can_be_folded_in_the_book_and_in_jupyterlab(path):
    """JupyterLab folds whole cells, and leaves the heading's own cell in view."""
    for cell in NOTEBOOKS[path].cells:
        if cell.cell_type != "markdown":
            continue
        assert "\n## " not in cell.source
        if re.search(r"^#.*second reading", cell.source, re.M | re.I):
            assert folding.opens_second_reading(cell)
            assert re.fullmatch(r"## .*\n\n.+", cell.source)


@each(IN_TWO_READINGS)
def test_a_first_reading_runs_alone_and_prints_the_same(path):
    def printed(cells):
        outputs = [output for cell in cells for output in cell.get("outputs", [])]
        return [output.get("text") or output.data["text/plain"] for output in outputs]

    shortened = notebooks.read(ROOT / path)
    shortened.cells = first_reading(path)
    assert len(shortened.cells) < len(NOTEBOOKS[path].cells)
    ((_, ran),) = run_all({path: shortened}, for_book=False)
    assert printed(ran.cells) == printed(first_reading(path))


def leading_to(chapter):
    """All that lies upstream of a chapter, on the teaching guide's map."""
    drawing = (ROOT / "book/prerequisites.dot").read_text(encoding="utf-8")
    arrows = set()
    for line in re.findall(".*->.*", drawing):
        groups = [re.findall(r"\w+", group) for group in line.split("->")]
        for tails, heads in pairwise(groups):
            arrows.update(product(tails, heads))
    found = {chapter}
    while more := {tail for tail, head in arrows if head in found} - found:
        found |= more
    return found


@each(CHAPTERS)
def test_the_map_leads_from_all_that_a_chapter_cites_or_asks_for(path):
    text = words(first_reading(path))
    borrowed = {equation.partition(".")[0] for equation in cited(text)}
    asked_for = re.findall(r"\]\(0?(\w+)-", "".join(re.findall("Before you start.*", text)))
    if short(path).isdigit():
        borrowed.update(asked_for)  # a primer's box names the chapters that it serves
    assert borrowed <= leading_to(short(path))
