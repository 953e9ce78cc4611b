"""nbval's runs are made as Jupyter's are, and kept, so that the book need not repeat them."""

from copy import deepcopy

import pytest
from nbval.kernel import RunningKernel
from nbval.plugin import IPyNbCell

WIDGET = "application/vnd.jupyter.widget-view+json"
PASSED = pytest.StashKey[list]()


def run_cell(kernel, source, allow_stdin=None):
    """Keep a history, as Jupyter does: IPython looks there for the ; that silences a cell."""
    return kernel.kc.execute(source, allow_stdin=allow_stdin, stop_on_error=False)


def pytest_configure():
    RunningKernel.execute_cell_input = run_cell


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    result = yield  # this raises if the cell has failed
    if isinstance(item, IPyNbCell) and item.path.is_relative_to(item.config.rootpath):
        passed = item.parent.stash.setdefault(PASSED, [])
        passed.append(item.test_outputs)
        keep_if_whole(item.parent.nb, passed, item.config.rootpath)
    return result


def keep_if_whole(stored, outputs, root):
    """A notebook with a widget is not kept: the book shows frames in the widget's place."""
    from geoteach._cli import notebooks, pages

    if len(outputs) < len(notebooks.code_cells(stored)):
        return
    if any(WIDGET in output.get("data", {}) for cell in outputs for output in cell):
        return
    notebook = deepcopy(stored)
    for cell, made in zip(notebooks.code_cells(notebook), outputs, strict=True):
        cell.outputs = made
    pages.Cache(root).keep(notebook)
