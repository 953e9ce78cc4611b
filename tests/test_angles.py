"""The angles in space, against stored results of gstat and GSTools."""

import json
import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import geoteach as gt

HERE = Path(__file__).parent
ORACLE = json.loads((HERE / "angles-oracle.json").read_text("utf-8"))


def gamma(azimuth, dip, tilt):
    model = gt.Spherical(1, range=ORACLE["ranges"], azimuth=azimuth, dip=dip, tilt=tilt)
    return model(lags=ORACLE["lags"])


@pytest.mark.parametrize("case", ORACLE["gstat"], ids=lambda case: str(case["angles"]))
def test_gstats_dip_has_the_opposite_sign(case):
    azimuth, dip, tilt = case["angles"]
    assert gamma(azimuth, 360 - dip, tilt) == pytest.approx(case["gamma"], rel=1e-7)


@pytest.mark.parametrize("case", ORACLE["gstat directions"], ids=lambda case: case["beta"])
def test_and_so_has_that_of_its_experimental_variogram(case):
    ev = gt.variogram(ORACLE["places"], ORACLE["values"], [0, 20], 0, 10, dip=-case["beta"])
    assert ev.gamma.tolist() == [case["gamma"]]


@pytest.mark.parametrize("case", ORACLE["gstools"], ids=lambda case: str(case["angles"]))
def test_the_books_recipe_converts_gstools_angles(case):
    page = (HERE.parent / "book" / "peers.md").read_text("utf-8")
    (recipe,) = re.findall(r"```python\n(.*?)```", page, flags=re.DOTALL)
    names = {"np": np, "m": SimpleNamespace(main_axes=lambda: case["axes"])}
    exec(recipe, names)
    ours = gamma(names["azimuth"], names["dip"], names["tilt"])
    assert ours == pytest.approx(case["gamma"], rel=1e-9)


def test_a_positive_dip_points_down():
    down_the_plunge = 50 * np.array([0, np.cos(np.pi / 9), -np.sin(np.pi / 9)])
    model = gt.Spherical(1, range=(100, 50, 20), dip=20)
    assert model(lags=down_the_plunge) == pytest.approx(1.5 * 0.5 - 0.5 * 0.5**3)
