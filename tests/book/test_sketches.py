"""The sketches in the notebooks, against the code that draws them."""

import re
from base64 import b64decode
from io import BytesIO
from pathlib import Path

import numpy as np
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook
from PIL import Image

from geoteach._cli import CourseError, figures, notebooks
from sketches import catalog
from sketches.sheet import SOFTWARE, Sheet

ROOT = Path(__file__).parents[2]
LABELS = [notebooks.label(path) for path in notebooks.find(ROOT, "chapters")]


def cells(label):
    paths = notebooks.chosen(ROOT, [label], *notebooks.FOLDERS)
    return [cell for path in paths for cell in notebooks.read(ROOT / path).cells]


def pixels(png):
    return np.asarray(Image.open(BytesIO(png)).convert("RGB").reduce(3), dtype=float)


@pytest.mark.parametrize("label", LABELS)
def test_every_sketch_is_shown_described_and_carried_by_its_cell(label):
    shown = set()
    for cell in cells(label):
        names = set(figures.ATTACHMENT.findall(cell.source))
        described = re.findall(r"^!\[[^]$]{20,}\]\(attachment:(.*)\)$", cell.source, re.M)
        assert len(described) == cell.source.count("![")
        assert set(described) == names == set(cell.get("attachments", {}))
        shown |= names
    assert shown == set(catalog.drawings(label))


@pytest.mark.parametrize("label", [label for label in LABELS if catalog.drawings(label)])
def test_sketches_are_legible_and_in_step_with_their_code(label):
    drawn = {}
    for name, drawing in catalog.drawings(label).items():
        sheet = drawing()
        drawn[name] = sheet.png()
        assert sheet.faults() == [], name
    for cell in cells(label):
        for name, bundle in cell.get("attachments", {}).items():
            stored = b64decode(bundle["image/png"])
            if Image.open(BytesIO(stored)).info["Software"] != SOFTWARE:
                pytest.skip("another version of Matplotlib sets the letters differently")
            # A changed letter moves a pixel by over 100 of 255, and another palette by a few.
            change = np.abs(pixels(stored) - pixels(drawn[name])).max()
            assert change < 40, f"{name}: run `python course.py sketch`, then `refresh`"


def test_crowded_and_stray_labels_are_named():
    sheet = Sheet(height=2)
    sheet.label((6, 1), "one")
    sheet.label((6.2, 1), "two")
    sheet.label((12, 1), "three")
    sheet.png()
    assert sheet.faults() == ["'three' leaves the paper", "'one' runs into 'two'"]


def test_a_sketch_that_nothing_draws_is_refused():
    notebook = new_notebook(cells=[new_markdown_cell("![A hole](attachment:hole.png)")])
    with pytest.raises(CourseError, match=r"hole\.png"):
        catalog.attach(notebook, {})
