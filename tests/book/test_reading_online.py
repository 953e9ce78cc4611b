"""What a reader does in the built book: slide, unfold, print and search."""

import pytest
from playwright.sync_api import expect

WITH_SLIDERS = "chapters/04-zitterbewegung.html"


def picture(widget):
    return widget.locator("img:visible").get_attribute("src")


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
