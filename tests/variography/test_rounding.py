"""A pair on an edge stays on its side, whatever the size and the precision of the numbers."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import geoteach as gt

NODES = gt.Grid(range(12), range(9)).points
VALUES = np.random.default_rng(0).lognormal(size=len(NODES))
LAGS = (NODES[:, None] - NODES)[np.triu_indices(len(NODES), 1)].astype(int)
SQUARES = (LAGS**2).sum(axis=1)
UTM = np.array([512_345.67, 7_200_000.31])
STORED = {
    "UTM": lambda x: x + UTM,
    "origin subtracted": lambda x: (x + UTM) - UTM,
    "float32": lambda x: (x + 0.7).astype(np.float32),
}
grids = given(st.sampled_from(list(STORED)), st.sampled_from([0.003, 0.05, 0.1, 0.3, 12.3]))


def by_class(chosen):
    """Counted in whole numbers, which have no rounding."""
    return [np.sum(chosen & ((k - 1) ** 2 < SQUARES) & (k**2 >= SQUARES)) for k in range(1, 6)]


def test_five_centimeters_at_a_northing_of_millions():
    north = np.round(7_200_000 + 0.05 * np.arange(200), 2)
    ev = gt.variogram(north, np.sin(north), 0.05 * np.arange(5))
    assert ev.pairs.tolist() == [199, 198, 197, 196]


@grids
def test_classes_cones_and_bands(stored, step):
    x = STORED[stored](step * NODES)
    edges = step * np.arange(6)
    dx, dy = np.abs(LAGS.T)
    for bins in (edges, edges.astype(np.float32)):
        assert gt.variogram(x, VALUES, bins).pairs.tolist() == by_class(True)
    assert gt.variogram(x, VALUES, edges, 0, 45).pairs.tolist() == by_class(dx <= dy)
    band = gt.variogram(x, VALUES, edges, 90, 90, bandwidth=step)
    assert band.pairs.tolist() == by_class(dy <= 1)
    diagonal = gt.variogram(x, VALUES, edges, 45, 0)
    assert diagonal.pairs.sum() == sum(by_class(LAGS[:, 0] == LAGS[:, 1]))
    uneven = gt.variogram(x, VALUES, edges[[1, 2, 5]])
    assert uneven.pairs.tolist() == [by_class(True)[1], sum(by_class(True)[2:])]


@grids
def test_cloud_map_and_cells(stored, step):
    x = STORED[stored](step * NODES)
    assert len(gt.variogram_cloud(x, VALUES, max_lag=5 * step).lag) == np.sum(SQUARES <= 25)
    # Every odd lag is on the edge of a cell, and goes toward zero.
    cells = np.sign(LAGS) * (np.abs(LAGS) // 2)
    counts = np.histogram2d(*cells.T, bins=2 * [np.arange(-2.5, 3)])[0]
    expected = counts + counts[::-1, ::-1]
    expected[2, 2] = counts[2, 2]
    found = gt.variogram_map(x, VALUES, cell=2 * step, max_lag=4 * step)
    assert np.array_equal(found.pairs, expected)
    in_cell = np.where(NODES[:, 0] < 10, 5, 2) * np.where(NODES[:, 1] < 5, 5, 4)
    for cell in (5 * step, np.float32(5 * step)):
        assert gt.decluster(x, cell) == pytest.approx(1 / (6 * in_cell))


@grids
def test_a_pair_at_right_angles_counts_both_ways(stored, step):
    options = {"azimuth": 45, "tolerance": 90, "estimator": "non-ergodic covariance"}
    plain = gt.variogram(NODES[::-1], VALUES[::-1], [0, 2], **options)
    moved = gt.variogram(STORED[stored](step * NODES), VALUES, [0, 2 * step], **options)
    assert moved.gamma == pytest.approx(plain.gamma)


def test_places_one_rounding_apart_are_at_the_zero_lag():
    x = [0.3, 0.1 + 0.2, 1.3]
    z = [0, 10, 2]
    ev = gt.variogram(x, z, [0, 0.5, 1])
    assert (ev.pairs.tolist(), ev.gamma.tolist()) == ([2], [17])
    assert gt.variogram_map(x, z, cell=1, max_lag=1).pairs.tolist() == [2, 0, 2]
    assert gt.variogram_cloud(x, z).lag.tolist() == [0]


def test_a_float32_cell_far_from_its_origin():
    north = 7_200_000 + 0.05 * np.arange(7)
    expected = np.array([1, 1, 1, 1, 1, 1, 2]) / 8
    assert gt.decluster(north, np.float32(0.1), origin=0) == pytest.approx(expected)


@pytest.mark.parametrize(
    "call",
    [
        lambda x: gt.variogram(x, VALUES, [0, 1.1, 2.2]),
        lambda x: gt.variogram(x, VALUES, [0, 100], [0, 90], bandwidth=1),
        lambda x: gt.variogram_cloud(x, VALUES, max_lag=2.2),
        lambda x: gt.variogram_map(x, VALUES, cell=1.1),
        lambda x: gt.decluster(x, 2.2),
    ],
)
def test_coarse_coordinates_get_one_warning(call):
    with pytest.warns(UserWarning, match="precision of only 0.5") as caught:
        call((1.1 * NODES + UTM).astype(np.float32))
    assert len(caught) == 1


def test_float32_in_utm_is_fine_for_whole_meters_or_wide_classes():
    for step, origin in [(1, UTM.round()), (50.3, UTM)]:
        x = (step * NODES + origin).astype(np.float32)
        assert gt.variogram(x, VALUES, step * np.arange(6)).pairs.tolist() == by_class(True)


def test_a_last_class_that_takes_all_the_rest():
    ev = gt.variogram(NODES, VALUES, [0, 2, 1e30])
    assert ev.pairs.tolist() == [np.sum(SQUARES <= 4), np.sum(SQUARES > 4)]


def test_float32_with_an_axis_of_zeros():
    flat = np.column_stack([NODES, np.zeros(len(NODES))]).astype(np.float32)
    assert gt.variogram(flat, VALUES, range(6)).pairs.tolist() == by_class(True)


def test_a_pair_truly_past_an_edge_stays_past_it_in_a_large_field():
    ev = gt.variogram([0.1, 5.1, 10.1000005, 1000.3], [0, 1, 1, 2], [0, 10, 20])
    assert ev.pairs.tolist() == [2, 1]
