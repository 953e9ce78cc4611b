"""Each page of the built book, from its files and with no network.

It is loaded once, on a phone in the dark. For some tests the window then becomes a desk's.
"""

import re
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from geoteach._cli import notebooks

ROOT = Path(__file__).parents[2]
SOURCES = notebooks.find(ROOT, "book", *notebooks.FOLDERS) + [
    page.relative_to(ROOT) for page in sorted((ROOT / "book").glob("*.md"))
]
PHONE = {"width": 390, "height": 800}
DESK = {"width": 1400, "height": 900}
UNTYPESET = """() => {
    const article = document.querySelector("article").cloneNode(true);
    article.querySelectorAll("pre, code, mjx-container").forEach(node => node.remove());
    return article.textContent.match(/.{0,30}(\\$|\\\\[a-zA-Z([]).{0,30}/g);
}"""
SCROLLING = """() => [...document.querySelectorAll("article div.math, article div.math > *")]
    .filter(node => node.scrollWidth > node.clientWidth + 2).map(node => node.textContent)"""
CUT_OFF = """() => [...document.querySelectorAll("article :is(.math, mjx-math, img)")]
    .filter(node => !node.closest("table"))
    .filter(node => node.getBoundingClientRect().right > innerWidth
        || (node.tagName == "DIV" && node.scrollWidth > node.clientWidth + 2))
    .map(node => node.closest(".math")?.textContent ?? node.alt)"""
# Below half its size, a formula should be broken into lines.
TINY = """() => [...document.querySelectorAll("article .math")]
    .filter(node => parseFloat(node.style.fontSize) < 50).map(node => node.textContent)"""
FITTED = """() => {
    const article = document.querySelector("article");
    const moving = document.getAnimations().some(each => each.playState == "running");
    return !moving && article.dataset.fitted == article.clientWidth;
}"""
# Most of axe-core's time goes on the contrast of code. In one block, tokens of a kind have one
# color on one ground, so the longest of each kind stands for the rest.
ONE_TOKEN_OF_A_KIND = """() => document.querySelectorAll("article pre").forEach(block => {
    const kinds = new Set();
    const tokens = [...block.querySelectorAll(":scope > span[class]")];
    for (const token of tokens.sort((a, b) => b.textContent.length - a.textContent.length)) {
        if (kinds.has(token.className)) token.style.visibility = "hidden";
        kinds.add(token.className);
    }
})"""


class Visit:
    """An open page, with all that it has asked for and complained of."""

    def __init__(self, context, site, path, arrival="**"):
        self.path = path
        self.trouble = []
        self.requests = set()
        self.page = context.new_page()
        self.page.on("pageerror", lambda error: self.trouble.append(str(error)))
        self.page.on("console", self.hear)
        self.page.on("request", lambda request: self.requests.add(request.url))
        self.page.goto((site / path.with_suffix(".html")).as_uri())
        self.page.wait_for_url(arrival)
        second_readings = self.page.locator("details.gt-second")
        second_readings.evaluate_all("all => all.forEach(d => d.open = true)")

    def hear(self, line):
        if line.type == "error":
            self.trouble.append(line.text)

    def on(self, screen, theme):
        self.page.set_viewport_size(screen)
        self.page.emulate_media(color_scheme=theme)
        expect(self.page.locator("html")).to_have_attribute("data-theme", theme)
        self.page.wait_for_function(FITTED)
        return self.page

    def serious_violations(self):
        self.page.evaluate(ONE_TOKEN_OF_A_KIND)
        # MathJax's glyphs are many, and take their color from the text around them.
        where = {"include": ["article"], "exclude": ["mjx-math"]}
        # It would fetch the style sheets again, which a page on disk may not do.
        options = {"resultTypes": ["violations"], "preload": False}
        found = Axe().run(self.page, where, options).response["violations"]
        return {
            v["id"]: [node["html"][:120] for node in v["nodes"][:3]]
            for v in found
            if v["impact"] in ("serious", "critical")
        }

    def assert_offline_light_and_quiet(self):
        assert self.page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
        assert not self.trouble
        assert {urlparse(url).scheme for url in self.requests} <= {"file", "data"}
        files = {file_of(url) for url in self.requests if url.startswith("file")}
        own = [file for file in files if "_static/mathjax" not in file.as_posix()]
        assert sum(file.stat().st_size for file in own) < 3e6


def file_of(url):
    return Path(url2pathname(urlparse(url).path))


def phone(browser):
    return browser.new_context(offline=True, viewport=PHONE, color_scheme="dark")


def in_one_process(path):
    name = path.as_posix()
    return pytest.param(path, id=name, marks=pytest.mark.xdist_group(name))


@pytest.fixture(scope="module", params=[in_one_process(path) for path in SOURCES])
def visit(browser, site, request):
    with phone(browser) as context:
        yield Visit(context, site, request.param)


def test_on_a_phone_nothing_is_cut_off(visit):
    page = visit.on(PHONE, "dark")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert page.evaluate(CUT_OFF) == page.evaluate(TINY) == []


def test_it_has_no_serious_barrier_to_access(visit):
    kind = visit.path.parts[0]
    visit.on(PHONE, "dark")
    # A problem set is its solutions with cells left out, and axe-core is slow.
    assert kind == "exercises" or visit.serious_violations() == {}
    if kind == "book" or visit.path.name.startswith("04"):
        visit.on(DESK, "light")
        assert visit.serious_violations() == {}


def test_its_mathematics_is_typeset_and_fits_a_desk(visit):
    page = visit.on(DESK, "light")
    assert page.locator("article .math:not(:has(mjx-container))").count() == 0
    assert page.locator("mjx-merror, mjx-mtext[style*='red']").count() == 0
    assert page.evaluate(SCROLLING) == []
    assert page.evaluate(UNTYPESET) is None


def test_its_sliders_follow_the_keys(visit):
    widgets = visit.on(DESK, "light").locator(".gt-explore").all()
    assert widgets or not re.match(r"chapters/\d", visit.path.as_posix())
    for widget in widgets:
        for row in widget.locator("label").all():
            expect(row.locator("span")).not_to_be_empty()
            seen = set()
            for key in ("Home", "ArrowRight", "End"):
                row.locator("input").press(key)
                picture = widget.locator("img:visible").get_attribute("src")
                seen.add((row.locator("output").inner_text(), picture))
            assert all(len(set(column)) > 1 for column in zip(*seen, strict=True))


def test_it_needs_no_network_and_offers_its_notebook(visit):
    visit.assert_offline_light_and_quiet()
    if visit.path.suffix == ".ipynb":
        link = visit.page.locator("a.btn-download-source-button").evaluate("a => a.href")
        assert file_of(link).read_bytes() == notebooks.clean(ROOT / visit.path)


@pytest.mark.parametrize(("name", "arrival"), [("index", "welcome"), ("search", "search")])
def test_the_pages_that_have_no_source(browser, site, name, arrival):
    with browser.new_context(offline=True, viewport=DESK) as context:
        visit = Visit(context, site, Path(name), arrival=f"**/{arrival}.html")
        visit.page.evaluate("window.MathJax?.startup?.promise")
        visit.assert_offline_light_and_quiet()


@pytest.mark.parametrize(
    ("path", "selector", "harm", "rule"),
    [
        ("book/teaching.md", "img", "node.removeAttribute('alt')", "image-alt"),
        ("book/class.md", "pre span[class]", "node.style.color = '#333'", "color-contrast"),
    ],
)
def test_a_violation_would_be_seen(browser, site, path, selector, harm, rule):
    with phone(browser) as context:
        visit = Visit(context, site, Path(path))
        nodes = visit.on(PHONE, "dark").locator(f"article {selector}")
        nodes.evaluate_all(f"all => all.forEach(node => {harm})")
        assert rule in visit.serious_violations()
