"""`geoteach assign`, marked by the real nbgrader."""

import csv
import re
from itertools import dropwhile
from pathlib import Path

import nbformat
import pytest

from geoteach._cli import grading, notebooks

pytestmark = pytest.mark.xdist_group("nbgrader")  # they share an environment

ROOT = Path(__file__).parents[2]
SETS = {path: notebooks.read(ROOT / path) for path in notebooks.find(ROOT, "solutions")}
PERSONAL = [
    p for p, page in SETS.items() if "whose" in {c.id for c in grading.source(page).cells}
]


@pytest.fixture(scope="module")
def run(install, wheel):
    return install(f"geoteach[course,grading] @ {wheel.as_uri()}")


def name(cell):
    return cell.metadata.get("nbgrader", {}).get("grade_id")


def marked(run, folder, number, changes):
    """Each student's points and the marks still due by hand, and the points of the checks.

    A student hands in the solutions with some cells changed, or with None, the blank set.
    """
    run("geoteach", "assign", folder, number, cwd=folder)
    assignment = f"set{number:02}"
    run("nbgrader", "generate_assignment", assignment, cwd=folder)
    (path,) = (folder / "source" / assignment).iterdir()
    source = {name(cell): cell for cell in notebooks.read(path).cells}
    release = folder / "release" / assignment / path.name
    assert not re.search(r"SOLUTION|\*\*Solution|HIDDEN", release.read_text(encoding="utf-8"))
    for student, changed in changes.items():
        page = notebooks.read(release)
        for cell in page.cells if changed is not None else []:
            if cell.metadata.get("nbgrader", {}).get("solution"):
                cell.source = source[name(cell)].source
            cell.source = changed.get(name(cell), cell.source)
        (box := folder / "submitted" / student / assignment).mkdir(parents=True)
        nbformat.write(page, box / path.name)
    run("nbgrader", "autograde", assignment, cwd=folder)
    run("nbgrader", "export", cwd=folder)
    with (folder / "grades.csv").open() as file:
        scores = {row["student_id"]: float(row["score"]) for row in csv.DictReader(file)}
    marks = [c.metadata.nbgrader for key, c in source.items() if key]
    return scores, sum(m.points for m in marks if m.grade and not m.solution)


def test_right_blank_wrong_and_copied_answers(run, tmp_path):
    # The published solution's numbers, which are for the name "your login".
    copied = {"answer-own-a": "fewer = 0.7333", "answer-own-b": "deviation = 6.633"}
    wrong = {"answer-2c": "def driller(n, a):\n    return n * a, a**2 / 12"}
    changes = {"right": {}, "blank": None, "wrong": wrong, "copied": copied}
    changes["tampered"] = wrong | {"check-2c": "pass"}
    scores, full = marked(run, tmp_path, 4, changes)
    lost = {student: full - score for student, score in scores.items()}
    assert lost == {"right": 0, "blank": full, "wrong": 1, "copied": 2, "tampered": 1}

    program = (
        "from nbgrader.api import Gradebook\n"
        "for grade in Gradebook('sqlite:///gradebook.db').find_submission('set04', 'right')"
        ".notebooks[0].grades:\n    if grade.needs_manual_grade: print(grade.name)"
    )
    problems = dropwhile(lambda c: not c.source.startswith("## 1."), SETS[PERSONAL[0]].cells)
    proofs = [name(cell) for cell in problems if cell.source.startswith("**Solution")]
    assert sorted(run("python", "-c", program, cwd=tmp_path).split()) == sorted(proofs)


@pytest.mark.parametrize("path", PERSONAL[1:], ids=Path.as_posix)
def test_the_method_earns_full_marks_on_a_students_own_numbers(run, tmp_path, path):
    scores, full = marked(run, tmp_path, int(path.name[:2]), {"student-1": {}})
    assert scores == {"student-1": full}
    printed = []
    for page in (SETS[path], notebooks.read(next(tmp_path.glob("autograded/*/*/*.ipynb")))):
        (numbers,) = (cell for cell in page.cells if cell.id == "own-2")
        printed.append(numbers.outputs[0].text)
    assert printed[0] != printed[1]


def test_each_part_and_the_game_have_a_personal_problem():
    assert [int(path.name[:2]) for path in PERSONAL] == [4, 9, 14, 17, 24, 26, 27]
