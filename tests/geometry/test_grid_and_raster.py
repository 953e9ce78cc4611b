import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import geoteach as gt


@given(st.floats(0.05, 5), st.floats(-20, 20))
@example(1, 2 - 4e-15)
def test_covering_grid_passes_through_its_origin_and_has_a_barren_border(a, x0):
    disc = gt.Disc(2).at([3, 1])
    grid = gt.Grid.covering(disc, a, origin=(x0, 0))
    hits = disc.contains(grid.points).reshape(grid.shape)
    assert hits.sum() == hits[1:-1, 1:-1].sum()
    steps = (grid.axes[0] - x0) / a
    assert steps == pytest.approx(np.round(steps), abs=1e-9)


def test_raster_of_an_outline_has_the_polygons_covariogram():
    raster = gt.Raster(gt.Grid([0.5, 1.5, 2.5], [1, 3]), [[1, 1], [1, 0], [1, 0]])
    polygon = gt.Polygon([(0, 0), (3, 0), (3, 2), (1, 2), (1, 4), (0, 4)])
    h = np.random.default_rng(0).uniform(-4.5, 4.5, (200, 2))
    assert raster.covariogram(h) == pytest.approx(polygon.covariogram(h), abs=1e-12)
    assert (raster(h) == polygon.contains(h)).all()


def test_moving_average_is_the_mean_over_the_moved_support():
    values = np.random.default_rng(0).random((12, 9))
    raster = gt.Raster(gt.Grid(np.arange(12), np.arange(9)), values)
    smooth = raster.moving_average(gt.Rectangle(3, 1).at([1, 2]))
    assert smooth([4, 3]) == pytest.approx(values[4:7, 5].mean())
    assert smooth.integral == pytest.approx(raster.integral)
    halves = raster.moving_average(gt.Rectangle(2, 1))
    assert halves([4, 3]) == pytest.approx(values[3:6, 3] @ [0.25, 0.5, 0.25])


def test_inputs_are_copied():
    x, values = np.arange(3.0), np.ones(3)
    raster = gt.Raster(gt.Grid(x), values)
    x += 1
    values[:] = 7
    assert raster(0) == 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gt.Grid([2, 1]), "each above the one before"),
        (lambda: gt.Grid([1], z=[1]), "needs `y`"),
        (lambda: gt.Grid.covering(gt.Ball(1), 1e-9), "limit"),
        (lambda: gt.Raster(gt.Grid([0, 1], [0, 1, 2]), np.ones((3, 2))), "along x"),
        (lambda: gt.Raster(gt.Grid([0, 1, 3]), [1, 1, 1]), "evenly"),
        (lambda: gt.Raster(gt.Grid([0, 1]), [1, np.nan]), "1 missing"),
        (lambda: gt.Raster(gt.Grid([0, 1]), [1, 1]).moving_average(gt.Disc(1)), "1-D"),
        (lambda: gt.Raster(gt.Grid([0, 1]), [1, 1]).moving_average(gt.Segment(1e12)), "limit"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
