"""The book for every reader: on a phone, in the dark, by keyboard, and through its search."""

from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from geoteach._cli import notebooks

ROOT = Path(__file__).parents[2]
PAGES = notebooks.find(ROOT, "book", *notebooks.FOLDERS) + [
    page.relative_to(ROOT) for page in sorted((ROOT / "book").glob("*.md"))
]
PHONE, DESK = {"width": 390, "height": 800}, {"width": 1400, "height": 900}
CUT_OFF = """() => [...document.querySelectorAll("article :is(.math, mjx-math, img)")]
    .filter(node => !node.closest("table"))
    .filter(node => node.getBoundingClientRect().right > innerWidth
        || (node.tagName == "DIV" && node.scrollWidth > node.clientWidth + 2))
    .map(node => node.closest(".math")?.textContent ?? node.alt)"""
# Below half its size, a formula should be broken into lines.
TINY = """() => [...document.querySelectorAll("article .math")]
    .filter(node => parseFloat(node.style.fontSize) < 50).map(node => node.textContent)"""


def opened(context, site, path):
    page = context.new_page()
    page.goto((site / path.with_suffix(".html")).as_uri())
    page.locator("details.gt-second").evaluate_all("all => all.forEach(d => d.open = true)")
    page.locator("article[data-fitted]").wait_for()
    return page


def serious(page):
    # MathJax's glyphs are many, and take their color from the text around them.
    where = {"include": ["article"], "exclude": ["mjx-math"]}
    found = Axe().run(page, where).response["violations"]
    return {
        v["id"]: [node["html"][:120] for node in v["nodes"][:3]]
        for v in found
        if v["impact"] in ("serious", "critical")
    }


@pytest.mark.parametrize("path", PAGES, ids=Path.as_posix)
def test_on_a_phone_in_the_dark(browser, site, path):
    with browser.new_context(offline=True, viewport=PHONE, color_scheme="dark") as context:
        page = opened(context, site, path)
        assert page.locator("html").get_attribute("data-theme") == "dark"
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
        assert page.evaluate(CUT_OFF) == page.evaluate(TINY) == []
        # A problem set is its solutions with cells left out, and axe-core is slow.
        assert path.parts[0] == "exercises" or serious(page) == {}


def test_a_violation_would_be_seen(browser, site):
    with browser.new_context(offline=True) as context:
        page = opened(context, site, Path("book/teaching.md"))
        page.locator("article img").evaluate("image => image.removeAttribute('alt')")
        assert "image-alt" in serious(page)


@pytest.mark.parametrize(
    "path",
    [p for p in PAGES if p.parts[0] == "book" or p.name[:2] == "04"],
    ids=str,
)
def test_on_a_desk_in_the_light(browser, site, path):
    with browser.new_context(offline=True, viewport=DESK, color_scheme="light") as context:
        assert serious(opened(context, site, path)) == {}


@pytest.mark.parametrize(
    ("word", "chapter"), [("nugget", "07-variogram-models"), ("Zitterbewegung", "04-zitter")]
)
def test_search_finds_the_chapter(browser, site, word, chapter):
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto(f"{(site / 'search.html').as_uri()}?q={word}")
        expect(page.locator(f"ul.search a[href^='chapters/{chapter}']").first).to_be_visible(
            timeout=30_000
        )
