"""The pickle beside this file is of `things()`, as version 0.1.0 wrote it."""

import pickle
from pathlib import Path

import numpy as np

import geoteach as gt


def things():
    grid = gt.Grid([0, 1, 2], [0, 2])
    nested = gt.Nugget(1) + gt.Matern(2, scale=(3, 1), nu=1.5, azimuth=30)
    return [
        nested,
        gt.Linear(2),
        gt.Coregionalization(gt.Spherical(1, 3), [[2, 1], [1, 3]]),
        gt.Rectangle(2, 1).at([5, 5]),
        gt.Disc(2),
        gt.Polygon([(0, 0), (2, 0), (0, 2)]),
        gt.Points([[0, 0], [1, 1]]),
        grid,
        gt.Raster(grid, [[1, 2], [3, 4], [5, 6]]),
    ]


def uses(nested, linear, both, rectangle, disc, polygon, points, grid, raster):
    return [
        gt.krige(nested, [[0, 1], [2, 1]], [3, 5], grid).estimate,
        both(1.5),
        [gt.mean_gamma(linear, support) for support in (rectangle, disc, polygon, points)],
        raster([1, 2]),
    ]


def test_models_and_supports_from_the_first_release_open_and_work():
    old = pickle.loads(Path(__file__).with_name("version-0.1.0.pickle").read_bytes())
    assert old[:5] == things()[:5]
    for then, now in zip(uses(*old), uses(*things()), strict=True):
        np.testing.assert_array_equal(then, now)
