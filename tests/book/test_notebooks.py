"""What nbval cannot see."""

import json
import re
from copy import deepcopy
from pathlib import Path

import pytest
import yaml

from geoteach._cli import exercises, figures, folding, notebooks, pdf

ROOT = Path(__file__).parents[2]
CHAPTERS, EXERCISES, SOLUTIONS = (notebooks.find(ROOT, folder) for folder in notebooks.FOLDERS)
NUMBERED = [path for path in CHAPTERS if notebooks.label(path).isdigit()]
IN_TWO_READINGS = ["A", "B", "D", "01", "02", "03", "04", "05"]


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=Path.as_posix)


def outputs(cell, kind):
    return [o.data[kind] for o in cell.get("outputs", []) if kind in o.get("data", {})]


def checks(notebook):
    return [cell for cell in notebooks.code_cells(notebook) if "gt.check(" in cell.source]


def test_every_chapter_has_its_problem_set_and_all_are_in_the_book():
    names = [[path.name for path in paths] for paths in (NUMBERED, EXERCISES, SOLUTIONS)]
    assert names[0] and names[0] == names[1] == names[2]
    contents = (ROOT / "_toc.yml").read_text(encoding="utf-8")
    for path in notebooks.find(ROOT, *notebooks.FOLDERS):
        assert f"file: {path.with_suffix('').as_posix()}\n" in contents


@each(CHAPTERS + SOLUTIONS + notebooks.find(ROOT, "book"))
def test_every_cell_was_run_in_order_and_stored_as_text(path):
    cells = notebooks.code_cells(notebooks.read(ROOT / path))
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    for cell in cells:
        assert "nbval" not in (cell.source + str(cell.metadata)).lower()
        for output in cell.outputs:
            assert output.output_type != "error" and output.get("name") != "stderr"
            assert all(kind.startswith("text/") for kind in output.get("data", {}))


@each(CHAPTERS + SOLUTIONS + EXERCISES)
def test_every_figure_has_alt_text_and_a_caption_below_it(path, executed):
    captions = [cell for cell in notebooks.read(ROOT / path).cells if figures.is_caption(cell)]
    joined = []
    for cell in executed[path].cells:
        # A widget carries its own caption. Any other picture needs one.
        if (drawn := outputs(cell, "image/png")) and "gt.explore(" not in cell.source:
            assert len(drawn) == 1 and cell.metadata.mystnb.image.alt
            joined.append(f"**Figure.** {cell.metadata.mystnb.figure.caption}")
    assert joined == [cell.source for cell in captions]


@each(CHAPTERS + SOLUTIONS)
def test_jupyterlab_is_told_to_fold_what_the_book_folds(path):
    stored = notebooks.read(ROOT / path)
    folding.fold(folded := deepcopy(stored))
    assert stored == folded, "run: python course.py refresh"
    for cell in checks(stored):
        # JupyterLab shows the first line of a folded cell.
        assert folding.is_folded(cell) and cell.source.startswith("# Run this cell")


@each([path for path in CHAPTERS + SOLUTIONS if notebooks.label(path) in IN_TWO_READINGS])
def test_no_drawing_or_import_is_in_view(path):
    for cell in notebooks.code_cells(notebooks.read(ROOT / path)):
        drawn = any(text.startswith("<Figure") for text in outputs(cell, "text/plain"))
        if drawn or re.search("^import matplotlib", cell.source, re.M):
            assert folding.is_folded(cell) and cell.source.startswith("# ")


@each([path for path in EXERCISES if notebooks.label(path) in IN_TWO_READINGS])
def test_a_set_climbs_from_a_warm_up_by_levels(path):
    text = "\n\n".join(cell.source for cell in notebooks.read(ROOT / path).cells)
    headings = re.findall("^## (.*)", text, re.M)
    levels = re.findall(r"^## \d+\. .*\n\n\*(Easy|Medium|Hard), about \w+", text, re.M)
    assert headings[0] == "Warm-up" and len(levels) == len(headings) - 1
    if path.name[:2] == "04":
        levels.pop()  # the problem with a student's own numbers has to come last
    assert levels == sorted(levels, key=["Easy", "Medium", "Hard"].index)


def test_no_released_notebook_or_graded_cell_has_lost_its_name():
    """A student's copy is matched to the course by them."""
    released = json.loads((ROOT / "tests/book/released-grade-ids.json").read_bytes())
    for name, ids in released.items():
        cells = notebooks.read(ROOT / "solutions" / name).cells
        kept = {c.metadata.nbgrader.grade_id for c in cells if "nbgrader" in c.metadata}
        assert set(ids.split()) <= kept


@each(SOLUTIONS)
def test_problem_set_is_in_step_with_its_solutions(path):
    stored = notebooks.read(ROOT / "exercises" / path.name)
    assert stored == exercises.blank(notebooks.read(ROOT / path)), (
        "run: python course.py refresh"
    )


@each(SOLUTIONS)
def test_problem_set_leaks_no_solution(path):
    blank = notebooks.read(ROOT / "exercises" / path.name)
    shown = "\n".join(cell.source for cell in blank.cells)
    assert "SOLUTION" not in shown and "**Solution" not in shown
    assert not any(cell.get("outputs") for cell in blank.cells)
    for cell in notebooks.read(ROOT / path).cells:
        if cell.metadata.get("nbgrader", {}).get("solution"):
            secret = re.findall(r"BEGIN SOLUTION\n(.*?)### END", cell.source, re.S)
            for line in "\n".join(secret).splitlines() or [cell.source]:
                assert len(line.strip()) < 25 or line.strip() not in shown


@each(SOLUTIONS)
def test_checks_pass_their_solutions_and_no_blank(path, executed):
    solved, blank = checks(executed[path]), checks(executed[Path("exercises", path.name)])
    assert len(solved) == len(blank) >= 3
    for right, empty in zip(solved, blank, strict=True):
        assert right.source.count("gt.check(") == 1
        assert outputs(right, "text/plain")[-1].startswith("Right.")
        assert outputs(empty, "text/plain")[-1] == "Not attempted yet."


@each(SOLUTIONS)
def test_cells_are_marked_for_nbgrader(path):
    notebook = notebooks.read(ROOT / path)
    names = [c.metadata.nbgrader.grade_id for c in notebook.cells if "nbgrader" in c.metadata]
    assert len(names) == len(set(names))
    assert all(re.fullmatch(r"[\w-]+", name) for name in names)
    for cell in checks(notebook):
        assert cell.metadata.nbgrader.grade and cell.metadata.nbgrader.points > 0


@each(CHAPTERS)
def test_every_widget_draws_at_the_ends_of_its_sliders(path, executed):
    pages = [html for cell in executed[path].cells for html in outputs(cell, "text/html")]
    widgets = [html for html in pages if "gt-explore" in html]
    assert len(widgets) == sum(c.source.count("gt.explore(") for c in executed[path].cells)
    assert widgets or path not in NUMBERED
    for html in widgets:
        sizes = [
            int(last) + 1 for last in re.findall(r'type="range" min="0" max="(\d+)"', html)
        ]
        frames = re.findall(r'<img src="([^"]+)"', html)
        assert "<figcaption></figcaption>" not in html
        stride = len(frames)
        for size in sizes:
            stride //= size
            ends = range(len(frames) - (size - 1) * stride)
            low = [i for i in ends if i // stride % size == 0]
            assert any(frames[i] != frames[i + (size - 1) * stride] for i in low)
        assert stride == 1


@each(NUMBERED)
def test_print_has_each_widgets_still_and_each_solution_once(path, executed):
    def printed(kind):
        return pdf.for_print(kind, deepcopy(executed[Path(kind, path.name)])).cells

    chapter, problems, solutions = map(printed, notebooks.FOLDERS)
    widgets = [cell for cell in chapter if "gt.explore(" in cell.source]
    assert all(outputs(cell, "image/png") for cell in widgets)
    assert all("remove-input" in cell.metadata.tags for cell in widgets)
    assert sum(cell.source.startswith("*A still") for cell in chapter) == len(widgets)
    asked, answered = ("\n".join(c.source for c in cells) for cells in (problems, solutions))
    assert re.findall("^## .*", asked, re.M) == re.findall("^## .*", answered, re.M)
    assert "*Hint.*" in asked and "*Hint.*" not in answered and "<details" not in asked
    assert "**Solution" in answered and "NotImplementedError" not in asked


def test_the_solutions_print_at_the_back():
    parts = yaml.safe_load(pdf.solutions_last((ROOT / "_toc.yml").read_bytes()))["parts"]
    assert [f"{c['file']}.ipynb" for c in parts[-1]["chapters"]] == [
        path.as_posix() for path in SOLUTIONS
    ]
    assert "solutions/" not in str(parts[:-1])


def test_the_index_names_sections_that_exist_and_all_42_exercises():
    index = (ROOT / "book/fascicle.md").read_text(encoding="utf-8")
    cited = re.findall(r'\(\.\./(chapters/\S+)\): ((?:"[^"]+",? ?)+)', index)
    assert cited
    for path, names in cited:
        text = "\n".join(cell.source for cell in notebooks.read(ROOT / path).cells)
        headings = re.findall("^#+ (.*)", text.replace(" (second reading)", ""), re.M)
        assert set(re.findall('"(.+?)"', names)) <= set(headings)
    row = r"^\| (\d\.\d+(?: bis)?) \|.*problems? (\d+).*\(\.\./(solutions/\S+)\)"
    rows = re.findall(row, index, re.M)
    assert len(rows) == 42
    for exercise, problem, path in rows:
        cells = notebooks.read(ROOT / path).cells
        (statement,) = (c.source for c in cells if c.source.startswith(f"## {problem}. "))
        assert f"exercise {exercise}" in statement
