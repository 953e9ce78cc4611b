"""The `lab` command, with a real JupyterLab on the loopback address."""

import os
import re
import secrets
import subprocess
import sys
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]


@pytest.fixture
def address(tmp_path):
    token, log = secrets.token_hex(), tmp_path / "log"
    homes = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    command = [
        *(sys.executable, "-m", "geoteach", "lab", "--folder", tmp_path / "mine"),
        *(
            "--no-browser",
            "--allow-root",
            "--ip=127.0.0.1",
            f"--IdentityProvider.token={token}",
        ),
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    environment = os.environ | {name: str(tmp_path / name) for name in homes}
    with log.open("wb") as file:
        server = subprocess.Popen(command, cwd=ROOT, env=environment, stdout=file, stderr=file)
    try:
        for _ in range(600):
            text = log.read_text(encoding="utf-8", errors="replace")
            found = re.search(r"(http://127\.0\.0\.1:\d+/\S*)\?token", text)
            if found or server.poll() is not None:
                break
            time.sleep(0.1)
        assert found, text
        yield f"{found[1]}?token={token}"
    finally:
        server.terminate()
        server.wait(30)


def test_a_slider_redraws_its_own_widget(browser, address):
    with browser.new_context(viewport={"width": 1300, "height": 16000}) as context:
        page = context.new_page()
        page.set_default_timeout(120_000)
        page.goto(address)
        kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
        page.wait_for_function(f"{kernel}?.status == 'idle'")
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
