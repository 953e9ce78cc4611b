"""JupyterLab on the student's own copy of the course."""

from pathlib import Path

from . import CourseError, notebooks


def copy_missing(root: Path, folder: Path) -> list[Path]:
    """Add to `folder` the notebooks that it lacks, and return them. Nothing is overwritten."""
    if folder.resolve() == root.resolve():
        raise CourseError("`--folder` is the course itself. Choose another for your own copy.")
    added = []
    for path in notebooks.find(root, *notebooks.FOLDERS):
        # The stored outputs have no pictures, so a clean page is the better start.
        content = notebooks.encode(notebooks.without_outputs(notebooks.read(root / path)))
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        try:
            with (folder / path).open("xb") as file:
                file.write(content)
        except FileExistsError:
            continue
        added.append(path)
    return added


def start(root: Path, folder: Path, options: list[str]) -> int:
    """Serve the copy, open at the first chapter, until the student stops it."""
    from jupyterlab.labapp import LabApp

    added = copy_missing(root, folder)
    print(f"Your copy is in {folder.resolve()} ({len(added)} notebooks added).", flush=True)
    first = notebooks.find(root, "chapters")[0].as_posix()
    where = [
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--LabApp.default_url=/lab/tree/{first}",
    ]
    LabApp.launch_instance(argv=[*where, *options])  # type: ignore[no-untyped-call]
    return 0
