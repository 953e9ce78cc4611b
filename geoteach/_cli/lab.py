"""The student's own copy of the course, and JupyterLab on it."""

from __future__ import annotations

from pathlib import Path

from . import CourseError, notebooks


def copy_missing(root: Path, folder: Path, *, solutions: bool = True) -> list[Path]:
    """Add to `folder` the notebooks that it lacks, and return them. Nothing is overwritten."""
    if folder.resolve() == root.resolve():
        raise CourseError(f"{folder} is the course itself. Choose another for your own copy.")
    wanted = [name for name in notebooks.FOLDERS if solutions or name != "solutions"]
    return [
        path
        for path in notebooks.find(root, *wanted)
        if notebooks.write_if_missing(folder / path, notebooks.clean(root / path))
    ]


def copy(root: Path, folder: Path, *, solutions: bool) -> None:
    """The same, and say what happened."""
    added = copy_missing(root, folder, solutions=solutions)
    print(f"Your copy is in {folder.resolve()} ({len(added)} notebooks added).", flush=True)
    if not solutions and (folder / "solutions").exists():
        print("It already had a folder of solutions, which is still there.")


def start(root: Path, folder: Path, options: list[str]) -> int:
    """Serve the copy, open at the first chapter, until the student stops it."""
    from jupyterlab.labapp import LabApp

    # A copy that was handed out without the solutions stays without them.
    copy(
        root,
        folder,
        solutions=(folder / "solutions").exists() or not notebooks.is_copy(folder, root),
    )
    first = notebooks.find(root, "chapters")[0].as_posix()
    where = [
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--LabApp.default_url=/lab/tree/{first}",
    ]
    LabApp.launch_instance(argv=[*where, *options])  # type: ignore[no-untyped-call]
    return 0
