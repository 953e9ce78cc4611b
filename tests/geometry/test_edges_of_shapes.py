"""Points on an edge, masks and labels, for shapes and rasters."""

import numpy as np
import pandas as pd
import pytest
import scipy.signal

import geoteach as gt
from geoteach._numerics import correlation, fourier, limits

FRAMES = [(0, float), (6e6, float), (0, np.float32)]


@pytest.mark.parametrize(("origin", "dtype"), FRAMES)
def test_a_grid_through_the_edges_is_counted_as_in_whole_numbers(origin, dtype):
    index = gt.Grid(range(-8, 9), range(-8, 9)).points
    i, j = index.T
    points = (origin + 0.7 + 0.1 * index).astype(dtype)
    center = [origin + 0.7] * 2
    block = gt.Rectangle(0.6, 0.2).at(center)
    assert (block.contains(points) == ((i >= -3) & (i < 3) & (j >= -1) & (j < 1))).all()
    assert (gt.Disc(1).at(center).contains(points) == (i**2 + j**2 <= 25)).all()
    triangle = gt.Polygon(np.add(center, [(0, 0), (0.7, 0), (0, 0.7)]))
    assert (triangle.contains(points) == ((i > 0) & (j > 0) & (i + j < 7))).all()


@pytest.mark.parametrize(("origin", "dtype"), FRAMES)
def test_the_edge_of_two_cells_belongs_to_the_upper_one(origin, dtype):
    centers = (origin + 0.05 + 0.1 * np.arange(50)).astype(dtype)
    raster = gt.Raster(gt.Grid(centers), np.arange(1, 51))
    edges = (origin + np.arange(51) / 10).astype(dtype)
    assert raster(edges).tolist() == [*range(1, 51), 0]
    assert raster(edges[1:] - 1e-3).tolist() == [*range(1, 51)]


def test_a_vertex_repeated_but_for_rounding_ties_no_knot():
    square = [(0, 0), (100, 0), (100, 100), (0, 100), (1e-9, -2e-9)]
    assert gt.Polygon(np.add(square, [5e5, 6e6])).measure == pytest.approx(1e4)


def test_masked_is_missing():
    values = np.ma.masked_equal([1.0, 2, -9999, 3], -9999)
    for call in (
        lambda: gt.Raster(gt.Grid(range(4)), values),
        lambda: gt.Polygon([(0, 0), *values.reshape(2, 2)]),
        lambda: gt.Segment(1).contains(values),
        lambda: gt.Segment(1).covariogram(values),
    ):
        with pytest.raises(ValueError, match="1 missing"):
            call()


def test_labels_in_another_order():
    corners = pd.DataFrame({"east": [0, 4, 0], "north": [0, 0, 2]})
    triangle, swapped = gt.Polygon(corners), corners[["north", "east"]]
    triangle.contains(corners)
    h = pd.Series([1.0, 2])
    grid = gt.Grid([1, 2], [10, 20])
    table = pd.DataFrame([[1, 2], [3, 4]], index=[1, 2], columns=[10, 20])
    gt.Raster(grid, table)
    for call in (
        lambda: triangle.at([0, 0]).contains(swapped),
        lambda: gt.mean_gamma(gt.Linear(1), triangle, gt.Points(swapped)),
        lambda: gt.extension_variance(gt.Linear(1), gt.Points(corners), gt.Points(swapped)),
        lambda: triangle.covariogram(h, azimuth=h[::-1]),
        lambda: gt.Raster(grid, table[::-1]),
        lambda: gt.Raster(grid, table.T),
    ):
        with pytest.warns(UserWarning, match="by position"):
            call()
    with pytest.warns(UserWarning, match="longitude"):
        gt.Polygon(corners.set_axis(["lon", "lat"], axis=1))


@pytest.mark.parametrize("shapes", [((9, 14), (4, 3)), ((5, 2, 7), (3, 6, 2))])
def test_a_correlation_by_slabs_is_the_direct_sum(monkeypatch, shapes):
    monkeypatch.setattr(correlation, "_AT_ONCE", 40)
    monkeypatch.setattr(fourier, "_AT_ONCE", 40)
    monkeypatch.setattr(fourier, "_SLAB", 40)
    first, second = map(np.random.default_rng(0).random, shapes)
    direct = scipy.signal.correlate(first, second, method="direct")
    assert correlation.correlate(first, second) == pytest.approx(direct, abs=1e-12)


def test_images_beyond_the_memory_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "free_memory", lambda: 1e8)
    raster = gt.Raster(gt.Grid(range(1500), range(1500)), np.ones((1500, 1500)))
    with pytest.raises(ValueError, match="memory"):
        raster.covariogram(lags=[0, 0])
    with pytest.raises(ValueError, match="memory"):
        raster.moving_average(gt.Disc(3000))
    with pytest.raises(ValueError, match=r"support.at\(\[0, 0\]\)"):
        raster.moving_average(gt.Disc(3).at([5e5, 6e6]))
