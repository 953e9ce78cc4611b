"""Run the geoteach course from this folder, with nothing installed but Python 3.11 or later.

    python course.py book           build the book and open it
    python course.py lab            work on your own copy of the notebooks, in JupyterLab
    python course.py start DIR      copy the notebooks out, for yourself or for a class
    python course.py assign DIR NN  make an nbgrader course from problem sets
    python course.py pdf            print the book, with TeX
    python course.py test [--quick] run every test, or only the library's
    python course.py bench          time the library beside its peers, and the course
    python course.py sketch [NN]    for authors: draw the sketches into the notebooks
    python course.py refresh [NN]   for authors: store outputs, regenerate exercises/

The first run installs what the course needs into .venv, here and nowhere else.
"""

from __future__ import annotations

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "geoteach.stamp"


def fingerprint() -> str:
    """Changes when the pins do, or when this folder moves, since .venv records its path."""
    parts = [(ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml")]
    return hashlib.sha256(b"".join([*parts, os.fsencode(ROOT)])).hexdigest()


def succeeds(*command: object) -> bool:
    """Run a command in silence."""
    try:
        return subprocess.run(list(map(str, command)), capture_output=True).returncode == 0
    except OSError:
        return False


def step(failure: str, *command: object) -> None:
    """Run a command of the installation, or stop with advice."""
    if subprocess.run(list(map(str, command)), cwd=ROOT).returncode:
        sys.exit(f"\n{failure} Then run the same command again.")


def prepare() -> None:
    """Make .venv, or bring it up to date."""
    usable = succeeds(PYTHON, "-c", "import sys; sys.exit(sys.version_info < (3, 11))")
    if usable and STAMP.exists() and STAMP.read_text() == fingerprint():
        return
    print(
        f"Installing the course's packages into {VENV}. This can take a few minutes.",
        flush=True,
    )
    uv = shutil.which("uv")
    if not usable:
        if VENV.exists() and any(VENV.iterdir()) and not (VENV / "pyvenv.cfg").exists():
            sys.exit(f"{VENV} is not a Python environment. Move it away, and run this again.")
        advice = "Could not make .venv. Check that this folder is writable."
        step(advice, sys.executable, "-m", "venv", "--clear", "--without-pip", VENV)
    if not uv and not succeeds(PYTHON, "-m", "pip", "--version"):
        advice = "This Python has no pip. Install uv, or on Debian and Ubuntu python3-venv."
        step(advice, PYTHON, "-m", "ensurepip")
    installer = (
        [uv, "pip", "install", "--compile-bytecode", "--python", PYTHON]
        if uv
        else [PYTHON, "-m", "pip", "install"]
    )
    advice = "The installation failed, for the reason above. Check the network and the disk."
    step(advice, *installer, "-r", "requirements.txt", "-e", ".")
    STAMP.write_text(fingerprint())


def main(arguments: list[str]) -> int:
    if not arguments or arguments[0] in ("-h", "--help"):
        print(__doc__)
        return 0
    if sys.version_info < (3, 11):  # noqa: UP036 - this file may be run by any Python
        sys.exit(
            f"The course needs Python 3.11 or later, and this is {sys.version.split()[0]}."
        )
    prepare()
    os.chdir(ROOT)
    os.environ["PATH"] = str(PYTHON.parent) + os.pathsep + os.environ.get("PATH", "")
    os.environ["PYTHONUTF8"] = "1"
    command = [str(PYTHON), "-m", "geoteach", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    # Windows cannot replace a process. Ctrl-C reaches the child too, so let it decide.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
