"""The commands, on a course of one tiny chapter."""

import shutil
from pathlib import Path

import nbformat
import pytest
from jupyterlab.labapp import LabApp
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from geoteach._cli import CourseError, exercises, lab, notebooks, pages
from geoteach._cli.commands import main

ROOT = Path(__file__).parents[2]
CHAPTER = Path("chapters/01-tiny.ipynb")
SOLUTION = {"nbgrader": {"solution": True, "grade": False}}


def save(path, *cells):
    path.parent.mkdir(exist_ok=True)
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(new_notebook(cells=list(cells), metadata={"kernelspec": kernel}), path)


def chapter(root, text="# Tiny", code="import uuid; print(uuid.uuid4())"):
    save(root / CHAPTER, new_markdown_cell(text), new_code_cell(code))


@pytest.fixture
def course(tmp_path, monkeypatch):
    root = tmp_path / "géo cours"
    shutil.copytree(ROOT / "book" / "_static", root / "book" / "_static")
    shutil.copy(ROOT / "_config.yml", root)
    (root / "_toc.yml").write_text("format: jb-book\nroot: chapters/01-tiny\n")
    chapter(root)
    monkeypatch.chdir(root)
    return root


def test_outputs_are_reused_until_the_code_or_the_library_changes(course, monkeypatch):
    def output():
        return pages.executed(course, course)[CHAPTER].cells[1].outputs[0].text

    (library := course / "library").mkdir()
    monkeypatch.setattr(pages, "LIBRARY", library)
    first = output()
    chapter(course, text="# Another title")
    assert output() == first
    (library / "module.py").write_text("")
    assert output() != first
    chapter(course, code="print(1)")
    assert output() == "1\n"


def test_a_warning_fails_the_book_every_time(course, capsys):
    chapter(course, text="# Tiny\n\n[A dead link](nowhere.ipynb)")
    for _ in range(2):
        assert main(["book"]) == 1
        assert "nowhere" in capsys.readouterr().err
    chapter(course)
    assert main(["book"]) == 0
    assert (course / "_build/html/index.html").as_uri() in capsys.readouterr().out


def test_a_failing_cell_is_named_and_its_notebook_is_left_alone(course, capsys):
    chapter(course, code="1 / 0")
    before = (course / CHAPTER).read_bytes()
    assert main(["refresh"]) == 1
    message = capsys.readouterr().err
    assert "ZeroDivisionError" in message and "chapters/01-tiny.ipynb failed" in message
    assert (course / CHAPTER).read_bytes() == before


def test_refresh_stores_text_and_writes_the_problem_set(course):
    chapter(course, code="import matplotlib.pyplot as plt\nplt.plot([1, 2]);")
    answer = "x = 2\n### BEGIN SOLUTION\nhalf = 21\ntotal = x * half\n### END SOLUTION"
    save(
        course / "solutions" / CHAPTER.name,
        new_markdown_cell("# Solutions 1"),
        new_code_cell(answer, metadata=SOLUTION),
        new_code_cell("print(total)", metadata=SOLUTION),
    )
    assert main(["refresh", "01"]) == 0
    assert list(notebooks.read(course / CHAPTER).cells[1].outputs[0].data) == ["text/plain"]
    title, gap = (c.source for c in notebooks.read(course / "exercises" / CHAPTER.name).cells)
    assert title == "# Problem set 1" and gap.startswith("x = 2\ntotal = ...")


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (new_code_cell("### BEGIN SOLUTION\nx = 1", metadata=SOLUTION), "pairs"),
        (
            new_code_cell("## BEGIN SOLUTION\nx = 1\n## END SOLUTION", metadata=SOLUTION),
            "pairs",
        ),
        (new_code_cell("### BEGIN SOLUTION\nx = 1\n### END SOLUTION"), "nbgrader"),
        (
            new_code_cell("### BEGIN SOLUTION\nf()\n### END SOLUTION", metadata=SOLUTION),
            "naming",
        ),
    ],
)
def test_a_badly_marked_solution_is_refused(cell, message):
    with pytest.raises(CourseError, match=message):
        exercises.blank(new_notebook(cells=[cell]))


def test_a_primer_is_refreshed_by_its_letter_and_copied(course):
    primer = Path("chapters/A-tiny.ipynb")
    save(course / primer, new_markdown_cell("# Primer A"), new_code_cell("print(6 * 7)"))
    assert main(["refresh", "a"]) == 0
    assert notebooks.read(course / primer).cells[1].outputs[0].text == "42\n"
    assert not notebooks.read(course / CHAPTER).cells[1].outputs
    assert lab.copy_missing(course, course / "mine") == [CHAPTER, primer]


def test_a_written_solutions_sketch_stays_out_of_the_problem_set():
    marks = {"nbgrader": {"solution": True, "grade": True}}
    solution = new_markdown_cell("![The answer](attachment:a.png)", metadata=marks)
    solution.attachments = {"a.png": {"image/png": "AAAA"}}
    blank = exercises.blank(new_notebook(cells=[new_markdown_cell("# Solutions"), solution]))
    assert b"a.png" not in notebooks.encode(blank)


def test_a_students_copy_gains_notebooks_and_loses_nothing(course):
    mine = course / "my-course"
    assert lab.copy_missing(course, mine) == [CHAPTER]
    (mine / CHAPTER).write_text("my work")
    save(course / "chapters/02-new.ipynb", new_markdown_cell("# New"))
    assert lab.copy_missing(course, mine) == [Path("chapters/02-new.ipynb")]
    assert (mine / CHAPTER).read_text() == "my work"


def test_lab_opens_the_copy_it_is_in_and_adds_no_withheld_solutions(tmp_path, monkeypatch):
    served = []
    monkeypatch.setattr(LabApp, "launch_instance", lambda argv: served.append(argv[0]))
    monkeypatch.chdir(tmp_path)
    assert main(["lab"]) == main(["start", "class", "--no-solutions"]) == 0
    monkeypatch.chdir(tmp_path / "class")
    assert main(["lab"]) == 0
    assert [Path(option).name for option in served] == ["my-course", "class"]
    assert (tmp_path / "my-course/solutions").exists()
    assert sorted(path.name for path in Path().iterdir()) == ["chapters", "exercises"]


def test_assign_keeps_a_lecturers_changes(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["assign", "graded", "4"]) == 0
    files = [path for path in Path("graded").rglob("*") if path.is_file()]
    for path in files:
        path.write_text("mine")
    assert main(["assign", "graded", "4", "5"]) == 0
    assert [path.read_text() for path in files] == ["mine", "mine"]
    assert main(["assign", "other", "4", "28"]) == main(["assign", str(ROOT), "4"]) == 1
    assert "no chapter 28" in capsys.readouterr().err and not Path("other").exists()


def test_the_pdf_names_what_to_install(course, monkeypatch, capsys):
    monkeypatch.setenv("PATH", "")
    assert main(["pdf"]) == 1
    assert "texlive-xetex" in capsys.readouterr().err


def test_mistakes_get_a_message(course, capsys, monkeypatch):
    assert main(["refresh", "7"]) == 1
    assert main(["lab", "--folder", "."]) == 1
    (course / CHAPTER).write_text("{ broken")
    assert main(["book"]) == 1
    monkeypatch.chdir(course / "book")
    assert main(["refresh"]) == 1
    messages = capsys.readouterr().err
    for words in ("no chapter 07", "the course itself", "not a valid notebook", "no course in"):
        assert words in messages
