"""Which tests run, in which order, and which of them must share a process."""

import pytest

NOT_QUICK = ("book", "chapters", "solutions", "tests/book", "tests/cli", "tests/installed")
# The book is built after nbval, whose outputs it reuses. While one process builds it, the
# others have all the tests that do not need it.
ORDER = ("solutions", "chapters", "book", "tests/book/test_build.py", "tests/installed")


def pytest_addoption(parser):
    parser.addoption(
        "--quick",
        action="store_true",
        help="only the library's tests and doctests, less the slow",
    )


def pytest_ignore_collect(collection_path, config):
    is_slow = any(collection_path.is_relative_to(config.rootpath / p) for p in NOT_QUICK)
    if is_slow and config.getoption("--quick"):
        return True
    return None


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(config, items):
    if config.getoption("--quick"):
        slow = [item for item in items if item.get_closest_marker("slow")]
        config.hook.pytest_deselected(items=slow)
        items[:] = [item for item in items if not item.get_closest_marker("slow")]
    for item in items:
        if item.path.suffix == ".ipynb":  # its cells share a kernel
            item.add_marker(
                pytest.mark.xdist_group(f"{item.path.parent.name}/{item.path.stem}")
            )
    result = yield
    items.sort(key=lambda item: turn(item, config.rootpath))
    return result


def turn(item, root):
    for rank, path in enumerate(ORDER):
        if item.path.is_relative_to(root / path):
            return rank
    needs_the_book = "executed" in getattr(item, "fixturenames", ())
    return len(ORDER) + 1 if needs_the_book else len(ORDER)
