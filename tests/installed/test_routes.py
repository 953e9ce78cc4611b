"""The course with no checkout: from a wheel, and from a git URL."""

import re
import subprocess
from pathlib import Path
from urllib.request import ProxyHandler, build_opener
from zipfile import ZipFile

import pytest

ROOT = Path(__file__).parents[2]
FIRST = "01-regionalized-variables"


def test_the_wheel_carries_the_course_and_no_litter(wheel):
    packed = {n.partition("_material/")[2] for n in ZipFile(wheel).namelist()} - {""}
    patterns = ("*/[0-9A-Z]*-*.ipynb", "book/**/*.*", "_*.yml")
    files = {p.relative_to(ROOT).as_posix() for glob in patterns for p in ROOT.glob(glob)}
    assert packed == files


def test_the_bare_library_works_without_jupyter(install, wheel, tmp_path):
    run = install(wheel)
    program = (
        "import geoteach as gt, importlib.util as u; j = gt.datasets.jura();"
        "print(gt.krige(gt.Linear(1), [0, 4], [10, 18], [1]).estimate.round(9), len(j),"
        "[m for m in ('IPython', 'jupyter_core', 'sphinx') if u.find_spec(m)])"
    )
    assert run("python", "-c", program, cwd=tmp_path).strip() == "[12.] 359 []"
    refused = subprocess.run(run.command("geoteach", "lab"), capture_output=True, text=True)
    assert refused.returncode == 1 and "`course` extra" in refused.stderr


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_start_lab_and_book(install, wheel, repository, start_lab, tmp_path, route):
    url = wheel.as_uri() if route == "wheel" else f"git+{repository.as_uri()}"
    run = install(f"geoteach[course] @ {url}")
    (material,) = run.folder.rglob("_material")
    assert "84 notebooks added" in run("geoteach", "start", "all", cwd=tmp_path)
    run("geoteach", "start", "class", "--no-solutions", cwd=tmp_path)
    (mine := tmp_path / f"class/exercises/{FIRST}.ipynb").write_text("my work")
    run("geoteach", "start", "class", "--no-solutions", cwd=tmp_path)
    assert mine.read_text() == "my work"
    lab = start_lab(run.command("geoteach", "lab"), cwd=tmp_path / "class", env=run.variables)
    assert "02-covariograms" in chapters_listed(*lab)
    assert not (tmp_path / "class/solutions").exists()

    # The whole book is built elsewhere in these tests. Here one chapter shows the way is open.
    keep = f"exercises/{FIRST}"
    for path in material.glob("*/*.ipynb"):
        path.unlink()
    pages = f"format: jb-book\nroot: {keep}\nchapters:\n  - file: book/notation\n"
    (material / "_toc.yml").unlink()  # it may be a link into the installer's cache
    (material / "_toc.yml").write_text(pages)
    text = (ROOT / f"{keep}.ipynb").read_text(encoding="utf-8")
    (material / f"{keep}.ipynb").write_text(re.sub(r"\]\(\.\.[^)]*\)", "]", text), "utf-8")

    def installed():
        return {p for p in run.folder.rglob("*") if "__pycache__" not in p.parts}

    before = installed()
    run("geoteach", "book", "--no-browser", cwd=tmp_path)
    page = tmp_path / f"geoteach-book/_build/html/{keep}.html"
    assert "Not attempted yet" in page.read_text(encoding="utf-8")
    assert installed() == before


def chapters_listed(address, token):
    url = f"{address}/api/contents/chapters?token={token}"
    return build_opener(ProxyHandler({})).open(url, timeout=60).read().decode()
