"""Settings for every test: the library's, the doctests and nbval's."""

import os

import pytest
from hypothesis import settings

from geoteach._base.progress import QUIET
from geoteach._course.explorer import BOOK

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=30, database=None
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as failed")


def pytest_configure():
    import matplotlib

    # Not through MPLBACKEND, which nbval's kernels would inherit.
    matplotlib.use("agg")
    os.environ.pop("MPLBACKEND", None)
    os.environ.pop(BOOK, None)
    os.environ[QUIET] = "1"


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome = "failed"
    return report
