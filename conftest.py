"""Settings for every test: the library's, the doctests and nbval's."""

import os
import sys
from tempfile import TemporaryDirectory

import pytest
from hypothesis import settings

from geoteach._course.explorer import BOOK
from geoteach._numerics.limits import MINUTES
from geoteach._numerics.progress import QUIET

pytest_plugins = [
    f"tests.plugins.{name}" for name in ("heartbeat", "notebook_runs", "schedule")
]

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=30, database=None
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption(
        "--no-skips",
        action="store_true",
        default=bool(os.environ.get("CI")),
        help="count a skipped test as failed (the default if CI is set)",
    )


def pytest_configure(config):
    import matplotlib

    # Not through MPLBACKEND, which nbval's kernels would inherit.
    matplotlib.use("agg")
    os.environ.pop("MPLBACKEND", None)
    os.environ.pop(BOOK, None)
    os.environ.pop(MINUTES, None)
    os.environ[QUIET] = "1"

    profile = TemporaryDirectory(ignore_cleanup_errors=True)
    config.add_cleanup(profile.cleanup)
    os.environ["IPYTHONDIR"] = profile.name


@pytest.fixture(autouse=True)
def no_figure_left_open():
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome = "failed"
    return report
