"""The `lab` command, with a real JupyterLab on the loopback address."""

import os
import re
import sys
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

from geoteach._cli import folding, notebooks

ROOT = Path(__file__).parents[2]


@pytest.fixture
def address(start_lab, tmp_path):
    homes = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    command = [
        *(sys.executable, "-m", "geoteach", "lab", "--folder", tmp_path / "mine"),
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    environment = os.environ | {name: str(tmp_path / name) for name in homes}
    server, token = start_lab(command, cwd=ROOT, env=environment)
    return f"{server}/?token={token}"


KERNEL = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"


def test_a_slider_redraws_its_own_widget(browser, address):
    with browser.new_context(viewport={"width": 1300, "height": 16000}) as context:
        page = context.new_page()
        page.set_default_timeout(120_000)
        page.goto(address)
        page.wait_for_function(f"{KERNEL}?.status == 'idle'")
        assert page.evaluate("jupyterapp.shell.currentWidget.context.path").startswith(
            "chapters/01"
        )
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        images = page.locator("img.widget-image")
        expect(images).to_have_count(2, timeout=120_000)
        first, second = (image.get_attribute("src") for image in images.all())

        page.locator(".noUi-handle").first.press("ArrowRight")
        expect(page.locator(".widget-readout").first).to_have_text("200")
        expect(images.first).not_to_have_attribute("src", first, timeout=60_000)
        assert images.last.get_attribute("src") == second
        assert page.get_by_text("Not redrawn").count() == 0


def test_a_chapter_alone_shows_its_sketches_captions_and_folds(browser, address, tmp_path):
    chapter = notebooks.clean(ROOT / "chapters/03-grading.ipynb")
    (tmp_path / "mine" / "alone.ipynb").write_bytes(chapter)
    cells = nbformat.reads(chapter.decode(), as_version=4).cells
    with browser.new_context(viewport={"width": 1300, "height": 30000}) as context:
        page = context.new_page()
        page.set_default_timeout(120_000)
        page.goto(address.replace("/?", "/lab/tree/alone.ipynb?"))
        page.wait_for_function(f"{KERNEL}?.status == 'idle'")
        page.get_by_role("heading", name="Summary").wait_for()

        page.wait_for_function("document.querySelector('.jp-Cell img')?.naturalWidth == 900")
        expect(page.locator("strong", has_text="Figure.").first).to_be_visible()
        expect(page.get_by_role("heading", name="(second reading)").first).to_be_visible()
        states = page.evaluate(
            "jupyterapp.shell.currentWidget.content.widgets"
            ".map(cell => [cell.inputHidden, cell.isHidden])"
        )
        assert [folded for folded, _ in states] == list(map(folding.is_folded, cells))
        for cell, (_, hidden), (_, next_hidden) in zip(cells, states, states[1:], strict=False):
            assert not folding.opens_second_reading(cell) or (next_hidden and not hidden)


def test_the_drilling_game_by_its_buttons(browser, address, tmp_path):
    cell = nbformat.v4.new_code_cell("import geoteach as gt\ngt.DrillingGame(3).play()")
    kernel = {"name": "python3", "display_name": "Python 3"}
    notebook = nbformat.v4.new_notebook(cells=[cell], metadata={"kernelspec": kernel})
    nbformat.write(notebook, tmp_path / "mine" / "game.ipynb")
    with browser.new_context(viewport={"width": 1300, "height": 1100}) as context:
        page = context.new_page()
        page.set_default_timeout(120_000)
        page.goto(address.replace("/?", "/lab/tree/game.ipynb?"))
        page.wait_for_function(f"{KERNEL}?.status == 'idle'")
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")

        def press(button, answer):
            page.get_by_role("button", name=button).click()
            page.get_by_text(answer).wait_for()

        press("Plan a grid", "16 hole(s), and costs 1,000")
        press("Drill the plan", "Kriging")
        press("Plan a hole", "1 hole(s), and costs 250")
        press("Drill the plan", re.compile("^Plain mean"))
        press("Declare and mine", "Not done")
        for label, text in (("copper (kt)", "125"), ("error bar (kt)", "6")):
            page.get_by_label(label).fill(text)
            page.get_by_label(label).press("Tab")
        press("Declare and mine", re.compile("Declared 125.0 ± 6.0 kt.*drilling 1,250"))
        page.screenshot(path=tmp_path / "game.png")
