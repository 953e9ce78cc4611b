import os
import shutil
from pathlib import Path

import pytest
from filelock import FileLock
from playwright.sync_api import sync_playwright

from geoteach._cli import book, pages

ROOT = Path(__file__).parents[2]
BROWSERS = [
    *("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Google\Chrome\Application\chrome.exe",
]


@pytest.fixture(scope="session")
def building():
    """Held by the one process that builds. The others then find the work done."""
    (ROOT / "_build").mkdir(exist_ok=True)
    return FileLock(ROOT / "_build" / "tests.lock")


@pytest.fixture(scope="session")
def executed(building):
    """Every notebook, as the book's build ran it."""
    with building:
        return pages.executed(ROOT, ROOT)


@pytest.fixture(scope="session")
def site(building, executed):
    with building:
        return book.build(ROOT, ROOT).parent


@pytest.fixture(scope="module")
def browser():
    names = [chosen] if (chosen := os.environ.get("GEOTEACH_BROWSER")) else BROWSERS
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        pytest.skip("no Chromium or Chrome was found; GEOTEACH_BROWSER can name one")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)
