"""Run notebooks side by side, one to a core."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from tempfile import TemporaryDirectory

from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from tqdm import tqdm

from .._course.explorer import BOOK
from .._numerics.progress import QUIET
from . import CourseError
from .notebooks import without_outputs


def run_all(
    notebooks: Mapping[Path, NotebookNode], *, for_book: bool
) -> Iterator[tuple[Path, NotebookNode]]:
    """Executed copies, as they finish. The first failure stops the rest."""
    if not notebooks:
        return
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 8))
    try:
        jobs = {pool.submit(_run, path, nb, for_book): path for path, nb in notebooks.items()}
        with tqdm(total=len(jobs), desc="Running notebooks", unit="notebook") as bar:
            for job in as_completed(jobs):
                bar.set_postfix_str(jobs[job].as_posix(), refresh=False)
                bar.update()
                yield jobs[job], job.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _run(path: Path, notebook: NotebookNode, for_book: bool) -> NotebookNode:
    environment = {
        **os.environ,
        QUIET: "1",
        BOOK: "1" if for_book else "",
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        # The cores are already busy with other notebooks.
        "OMP_NUM_THREADS": "1",
        "OPENBLAS_NUM_THREADS": "1",
    }
    client = NotebookClient(
        without_outputs(notebook),
        kernel_name="python3",
        timeout=600,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        extra_arguments=["--HistoryManager.enabled=False", "--log-level=ERROR"],
    )
    try:
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            return client.execute(env=environment, cwd=folder)
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        uncolored = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
        raise CourseError(
            f"{uncolored}\n{path.as_posix()} failed, in the cell above."
        ) from None
