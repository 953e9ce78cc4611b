import re
import subprocess
import sys
from importlib.resources import files
from inspect import ismodule
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest

import geoteach as gt


def test_computing_loads_no_pictures_tables_or_widgets():
    program = (
        "import sys, geoteach as gt; gt.transitive.lattice_variance(gt.Disc(1), 0.3);"
        "print({'matplotlib', 'pandas', 'ipywidgets', 'IPython'} & set(sys.modules))"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"
    )


def test_importing_the_main_functions_leaves_the_slow_modules_for_later():
    program = (
        "import sys, numpy, scipy; before = set(sys.modules);"
        "from geoteach import krige, simulate, variogram;"
        "print(*set(sys.modules) - before)"
    )
    loaded = set(subprocess.check_output([sys.executable, "-c", program], text=True).split())
    assert "geoteach.kriging" in loaded
    assert not loaded & {"numpy.random", "scipy.linalg", "scipy.special", "scipy.fft", "tqdm"}
    assert not loaded & {"geoteach.variances", "geoteach.kriging._from_scores"}


def test_jura_ships_with_its_credit_and_terms():
    jura = gt.datasets.jura()
    assert jura["set"].value_counts().to_dict() == {"prediction": 259, "validation": 100}
    assert not jura.isna().any(axis=None)
    folder = files("geoteach.datasets") / "files"
    assert "Atteia" in (folder / "README.md").read_text(encoding="utf-8")
    assert (folder / "GPL-2.txt").is_file()


@pytest.mark.parametrize("seed", range(4))
def test_a_lens_is_repeatable_and_inside_its_claim(seed):
    values = gt.datasets.copper_lens(seed).values
    assert np.array_equal(values, gt.datasets.copper_lens(seed).values)
    assert np.count_nonzero(values) == np.count_nonzero(values[1:-1, 1:-1]) > 0


def test_maps_put_x_across_and_y_up():
    figure, ax = plt.subplots()
    image = gt.Raster(gt.Grid([0, 1, 2], [0, 1]), [[1, 0], [1, 1], [1, 1]])
    assert gt.plot.raster(image, ax=ax, label="grade") is ax
    figure.canvas.draw()
    pixels = np.asarray(figure.canvas.buffer_rgba())[::-1]
    blank = [
        (pixels[int(y), int(x)] == 255).all()
        for x, y in ax.transData.transform([(0, 1), (0, 0), (2, 1)])
    ]
    plt.close(figure)
    assert blank == [True, False, False]


def test_the_reference_has_every_public_name_with_an_example():
    page = (Path(__file__).parents[1] / "book" / "reference.md").read_text(encoding="utf-8")
    things = {f"geoteach.{name}": getattr(gt, name) for name in gt.__all__}
    for name, thing in things.items():
        assert re.search(rf"auto\w+:: {name}\n", page)
        members = [getattr(thing, n) for n in thing.__all__] if ismodule(thing) else [thing]
        assert all(">>>" in member.__doc__ for member in members)
