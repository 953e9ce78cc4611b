"""The built book, opened from its files in a browser with no network."""

import re
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest
from playwright.sync_api import expect

from geoteach._cli import notebooks

ROOT = Path(__file__).parents[2]
PAGES = [
    path.with_suffix(".html").as_posix()
    for path in notebooks.find(ROOT, "book", *notebooks.FOLDERS)
    + [page.relative_to(ROOT) for page in sorted((ROOT / "book").glob("*.md"))]
]
WITH_SLIDERS = "chapters/04-zitterbewegung.html"
UNTYPESET = """() => {
    const article = document.querySelector("article").cloneNode(true);
    article.querySelectorAll("pre, code, mjx-container").forEach(node => node.remove());
    return article.textContent.match(/.{0,30}(\\$|\\\\[a-zA-Z([]).{0,30}/g);
}"""
CUT_OFF = """() => [...document.querySelectorAll("article div.math, article div.math > *")]
    .filter(node => node.scrollWidth > node.clientWidth + 2).map(node => node.textContent)"""


def picture(widget):
    return widget.locator("img:visible").get_attribute("src")


@pytest.mark.parametrize("name", [*PAGES, "index.html", "search.html"])
def test_page_works_offline(browser, site, name):
    with browser.new_context(offline=True, viewport={"width": 1400, "height": 900}) as context:
        page, trouble, requests = context.new_page(), [], set()
        page.on("pageerror", lambda error: trouble.append(str(error)))
        page.on("console", lambda line: line.type == "error" and trouble.append(line.text))
        page.on("request", lambda request: requests.add(request.url))
        page.goto((site / name).as_uri())
        if name == "index.html":
            page.wait_for_url("**/welcome.html")
        page.locator("details.gt-second").evaluate_all("all => all.forEach(d => d.open = true)")
        if page.locator("article .math").count():
            page.evaluate("MathJax.startup.promise")
            assert page.locator("article .math:not(:has(mjx-container))").count() == 0
            assert page.locator("mjx-merror, mjx-mtext[style*='red']").count() == 0
            assert page.evaluate(CUT_OFF) == []
        if name in PAGES:
            assert page.evaluate(UNTYPESET) is None
        assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")

        widgets = page.locator(".gt-explore").all()
        assert widgets or not re.match(r"chapters/\d", name)
        for widget in widgets:
            for row in widget.locator("label").all():
                expect(row.locator("span")).not_to_be_empty()
                seen = set()
                for key in ("Home", "ArrowRight", "End"):
                    row.locator("input").press(key)
                    seen.add((row.locator("output").inner_text(), picture(widget)))
                assert all(len(set(column)) > 1 for column in zip(*seen, strict=True))

        if (notebook := ROOT / Path(name).with_suffix(".ipynb")).exists():
            link = page.locator("a.btn-download-source-button").evaluate("a => a.href")
            offered = Path(url2pathname(urlparse(link).path)).read_bytes()
            assert offered == notebooks.clean(notebook)

        assert not trouble
        assert {urlparse(url).scheme for url in requests} <= {"file", "data"}
        files = {url2pathname(urlparse(u).path) for u in requests if u.startswith("file")}
        weight = sum(
            Path(f).stat().st_size for f in files if "_static/mathjax" not in Path(f).as_posix()
        )
        assert weight < 3e6


@pytest.mark.parametrize("touch", [False, True])
def test_sliders_follow_mouse_and_finger(browser, site, touch):
    phone = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}
    with browser.new_context(offline=True, **(phone if touch else {})) as context:
        page = context.new_page()
        page.goto((site / WITH_SLIDERS).as_uri())
        page.evaluate("MathJax.startup.promise")
        widget = page.locator(".gt-explore").first
        slider, before = widget.locator("input").first, picture(widget)
        (slider.tap if touch else slider.click)(position={"x": 3, "y": 15})
        expect(widget.locator("output").first).to_have_text("0.15")
        assert picture(widget) != before


def test_a_widget_prints_as_a_still(browser, site):
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto((site / WITH_SLIDERS).as_uri())
        page.emulate_media(media="print")
        widget = page.locator(".gt-explore").first
        expect(widget.locator("img:visible")).to_have_count(1)
        expect(widget.locator("input:visible")).to_have_count(0)
        expect(widget.locator("output").first).to_be_visible()


def test_second_readings_start_folded_and_print_in_full(browser, site):
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto((site / WITH_SLIDERS).as_uri())
        sections = page.locator(
            "section", has=page.locator("> h2", has_text="(second reading)")
        )
        first_words = sections.locator("> details > p:first-of-type:visible")
        assert sections.count() > 1
        expect(sections.locator("> p:visible")).to_have_count(sections.count())
        expect(first_words).to_have_count(0)
        sections.first.locator("> details > summary").click()
        expect(first_words).to_have_count(1)

        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        expect(first_words).to_have_count(sections.count())
        page.evaluate("dispatchEvent(new Event('afterprint'))")
        expect(first_words).to_have_count(1)


def test_drawing_starts_folded_and_its_figure_and_caption_show(browser, site):
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto((site / WITH_SLIDERS).as_uri())
        cell = page.locator("div.cell", has=page.locator("figure img")).first
        expect(cell.locator("figcaption")).to_be_visible()
        expect(cell.locator(".cell_input")).to_be_hidden()
        cell.get_by_text("Show the code").click()
        expect(cell.locator(".cell_input")).to_be_visible()
        expect(page.locator("img.gt-sketch").first).to_be_visible()
