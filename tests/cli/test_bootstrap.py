"""`course.py`, with a real environment but a recorded installation."""

import runpy
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def script(tmp_path):
    for name in ("course.py", "requirements.txt", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    names = runpy.run_path(str(tmp_path / "course.py"))["prepare"].__globals__
    real_step, names["installs"] = names["step"], []

    def step(advice, *command):
        if "install" in command:
            names["installs"].append(command)
        elif "ensurepip" not in command:
            real_step(advice, *command)

    names["step"] = step
    return names


@pytest.mark.parametrize("uv", ["/bin/uv", None])
def test_installs_once_and_again_when_stale(script, tmp_path, monkeypatch, uv):
    monkeypatch.setattr(shutil, "which", lambda _: uv)
    script["prepare"]()
    script["prepare"]()
    assert [command[0] for command in script["installs"]] == [uv or script["PYTHON"]]
    (tmp_path / "requirements.txt").write_text("numpy")
    script["prepare"]()
    script["PYTHON"].unlink()
    script["prepare"]()
    assert len(script["installs"]) == 3 and script["PYTHON"].exists()


def test_a_folder_that_is_no_environment_is_not_cleared(script, tmp_path):
    (tmp_path / ".venv").mkdir()
    (tmp_path / ".venv/thesis.txt").write_text("precious")
    with pytest.raises(SystemExit, match="Move it away"):
        script["prepare"]()
    assert (tmp_path / ".venv/thesis.txt").exists()
