"""On clustered targets each method has the model's variogram, or says why it cannot."""

import re
import warnings
from math import inf

import numpy as np
import pytest
from scipy.spatial import KDTree

import geoteach as gt
from geoteach._numerics import limits
from geoteach.simulation import _cholesky

RNG = np.random.default_rng(0)
PATCH = gt.Grid(range(5), range(5)).points
UNEVEN = np.r_[0.05 * np.arange(9), np.geomspace(1, 900, 8)]
LAYOUTS = {
    "holes": np.c_[RNG.uniform(0, 2000, (8, 2)).repeat(20, axis=0), np.tile(range(20), 8)],
    "clusters": (RNG.uniform(0, 1e5, (5, 1, 2)) + PATCH / 100).reshape(-1, 2),
    "one far": np.r_[gt.Grid(range(10), range(10)).points / 10, [[5000, 3000]]],
    "uneven": gt.Grid(UNEVEN, UNEVEN),
    "line": (RNG.uniform(0, 1e4, (6, 1)) + np.arange(20) / 50).reshape(-1, 1),
}
MODELS = {
    "power": lambda d: gt.Power(1, 1.5),
    "rough power": lambda d: gt.Power(1, 0.4, scale=(3, 1, 0.5)[:d], azimuth=30 * (d > 1)),
    "spherical": lambda d: gt.Spherical(1, (100, 30, 10)[:d], azimuth=30 * (d > 1)),
    "Gaussian": lambda d: gt.Gaussian(1, scale=(300, 100, 30)[:d], azimuth=30 * (d > 1)),
}
NAMED = ["cholesky", "circulant", "convolution", "spheres", "dilution", "spectral"]
NAMED += ["turning bands", "sequential"]


def assert_about_one(ratios):
    """Each realization gives a mean. They may miss by 8%, and by chance."""
    means = ratios.mean(axis=1)
    spread = means.std() / min(means.mean(), 1)
    assert abs(means.mean() - 1) < 0.08 + 4 * spread / np.sqrt(len(means))


def assert_variogram(model, targets, z):
    points = targets.points if isinstance(targets, gt.Grid) else targets
    z = z.reshape(len(z), -1)
    distance, neighbor = (x[:, 1] for x in KDTree(points).query(points, 2))
    close = np.flatnonzero(distance < 2 * distance.min())
    every = np.arange(len(points))
    for a, b in [(close, neighbor[close]), (every, np.roll(every, len(points) // 2))]:
        assert_about_one((z[:, a] - z[:, b]) ** 2 / 2 / model(lags=points[a] - points[b]))


def case(layout, name):
    targets = LAYOUTS[layout]
    return MODELS[name](2 if isinstance(targets, gt.Grid) else targets.shape[1]), targets


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_auto_is_right_with_or_without_cholesky(layout, name, monkeypatch):
    model, targets = case(layout, name)
    assert_variogram(model, targets, gt.simulate(model, targets, 100, seed=1))
    monkeypatch.setattr(_cholesky, "MOST_POINTS", 0)
    monkeypatch.setattr(limits, "MOST_SECONDS", 1)
    assert_variogram(model, targets, gt.simulate(model, targets, 40, seed=1))


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_named_method_is_right_or_says_why_not(layout, name, monkeypatch):
    model, targets = case(layout, name)
    monkeypatch.setattr(limits, "MOST_SECONDS", 0.2)
    for method in NAMED:
        try:
            z = gt.simulate(model, targets, 30, 1, method)
        except (ValueError, UserWarning) as said:
            assert re.search("cannot be used|would take|wrong variogram", str(said))
        else:
            assert_variogram(model, targets, z)


def test_a_power_model_on_more_drill_holes_than_cholesky_takes():
    collars = np.random.default_rng(0).uniform(0, 2000, (70, 2))
    places = np.c_[collars.repeat(100, axis=0), np.tile(np.arange(100.0), 70)]
    z = gt.simulate(gt.Power(1, 1.5), places, 10, seed=1).reshape(10, 70, 100)
    assert np.mean(np.diff(z) ** 2) / 2 == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize("exponent", [0.5, 1.5])
def test_bands_are_made_thin_enough_for_drill_holes(exponent):
    holes, model = LAYOUTS["holes"] * [0.1, 0.1, 1], gt.Power(1, exponent)
    assert_variogram(model, holes, gt.simulate(model, holes, 10, 1, "turning bands", terms=32))


@pytest.mark.parametrize(
    ("method", "layout", "model", "reason"),
    [
        ("cholesky", "clusters", gt.Power(1, 1.5), "rounding"),
        ("turning bands", "line", gt.Power(1, 1.5), "bands are too wide"),
        ("spectral", "clusters", gt.Exponential(1, scale=3000), "waves"),
        ("spheres", "line", gt.Spherical(1, 3000), "same spheres"),
        ("dilution", "line", gt.Spherical(1, 3000), "same grains"),
        ("sequential", "line", gt.Gaussian(1, scale=1e4), "few neighbors"),
    ],
)
def test_the_warning_gives_the_reason(method, layout, model, reason):
    with pytest.warns(UserWarning, match=reason):
        gt.simulate(model, LAYOUTS[layout], 1, 1, method)


@pytest.mark.parametrize("method", ["auto", *NAMED])
@pytest.mark.parametrize(
    "model",
    [
        gt.Power(1, 1.5),
        gt.Spherical(1, (9, 4), azimuth=30) + gt.Spherical(1, (inf, 9), azimuth=90),
    ],
    ids=["no sill", "zonal"],
)
def test_a_fine_grid_with_a_far_datum_has_the_kriging_variance(model, method, monkeypatch):
    monkeypatch.setattr(limits, "MOST_SECONDS", 1)
    if method == "auto":
        monkeypatch.setattr(_cholesky, "MOST_POINTS", 0)
    grid = gt.Grid(np.arange(10) / 5, np.arange(10) / 5)
    coords, values = [[0.5, 0.5], [1.3, 0.9], [3000, 2000]], [0.3, -0.2, 1]
    try:
        z = gt.simulate(model, grid, 100, 1, method, coords, values, None)
    except (ValueError, UserWarning):
        assert method not in ("auto", "cholesky", "sequential")
        return
    kriged = gt.krige(model, coords, values, grid)
    assert_about_one(((z - kriged.estimate) ** 2 / kriged.variance).reshape(100, -1))


def test_the_sequential_method_keeps_the_variogram_between_drill_holes():
    collars = np.random.default_rng(0).uniform(0, 2000, (40, 2))
    places = np.c_[collars.repeat(60, axis=0), np.tile(np.arange(60.0), 40)]
    model = gt.Power(1, 1.5)
    tops = gt.simulate(model, places, 500, 1, "sequential")[:, ::60]
    a, b = np.triu_indices(40, 1)
    gamma = np.mean((tops[:, a] - tops[:, b]) ** 2, axis=0) / 2
    assert gamma / model(lags=collars[a] - collars[b]) == pytest.approx(1, abs=0.3)


def test_scattered_points_get_no_warning():
    points = np.random.default_rng(1).uniform(0, 100, (300, 2))
    with warnings.catch_warnings(action="error"):
        for method in ("cholesky", "spheres", "dilution", "turning bands", "sequential"):
            gt.simulate(gt.Spherical(1, 30), points, 1, 1, method)
        for method in ("cholesky", "spectral", "turning bands", "sequential"):
            gt.simulate(gt.Gaussian(1, range=30), points, 1, 1, method)
