"""The search for neighbors: against sorting all the data, its work, and its rounding."""

import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import geoteach as gt
from geoteach.kriging import _sectors
from geoteach.kriging._neighborhood import Search

MODEL = gt.Nugget(0.2) + gt.Spherical(1, range=30)


def brute_force(rule, coords, target, skip=None):
    offsets = coords - target
    distance = np.linalg.norm(offsets @ rule._matrix(coords.shape[1]).T, axis=1).round(8)
    sides = np.c_[offsets, np.abs(offsets[:, 0]) - np.abs(offsets[:, -1])] >= 0
    taken = []
    counts = {}
    for i in np.lexsort([*coords.T[::-1], distance]):
        sector = tuple(sides[i, : int(np.log2(rule.sectors))])
        if i != skip and distance[i] <= rule.radius and counts.get(sector, 0) < rule.count:
            counts[sector] = counts.get(sector, 0) + 1
            taken.append(i)
    return taken if len(taken) >= rule.least else []


def layout(kind, n, dim, rng):
    if kind == "uniform":
        return rng.uniform(0, 100, (n, dim))
    if kind == "lattice":  # full of ties, and of data on the boundaries
        return rng.permutation(np.unique(10.0 * rng.integers(0, 11, (n, dim)), axis=0))
    if kind == "clustered":
        return 50 + 5 * rng.normal(size=(n, dim)) ** 3
    collars = np.repeat(rng.uniform(0, 100, (n // 25 + 1, dim - 1)), 25, axis=0)[:n]
    return np.c_[collars, 4.0 * (np.arange(n) % 25)]


@settings(max_examples=120)
@given(
    st.integers(0, 999),
    st.sampled_from(["uniform", "lattice", "clustered", "holes"]),
    st.sampled_from([1, 3, 40, 500]),
    st.sampled_from([2, 3]),
    st.sampled_from([1, 2, 4, 8]),
    st.sampled_from([1, 3, 9]),
    st.sampled_from([20, 50, np.inf]),
    st.sampled_from([None, 0, 35]),
)
def test_sectors_against_brute_force(seed, kind, n, dim, sectors, count, radius, azimuth):
    rng = np.random.default_rng(seed)
    coords = layout(kind, n, dim, rng)
    targets = np.r_[rng.uniform(-40, 140, (4, dim)), 5 * rng.integers(-1, 22, (4, dim))]
    ellipse = {}
    if azimuth is not None:
        ellipse = {"ratio": 0.5} if dim == 2 else {"ratio": (1, 0.25), "dip": azimuth / 2}
        ellipse["azimuth"] = azimuth
    least = min(count, 2)
    rule = gt.Neighborhood(count, sectors=sectors, radius=radius, least=least, **ellipse)
    skip = rng.integers(len(coords), size=len(targets))
    found = Search(rule, coords)(targets, skip)
    for rows, target, left_out in zip(found.T, targets, skip, strict=True):
        assert rows[rows >= 0].tolist() == brute_force(rule, coords, target, left_out)


def test_a_crowded_search_takes_fewer_targets_at_a_time(monkeypatch):
    rng = np.random.default_rng(0)
    search = Search(gt.Neighborhood(3, sectors=8), rng.uniform(0, 100, (900, 3)))
    targets = rng.uniform(-10, 110, (40, 3))
    together = search(targets)
    monkeypatch.setattr(_sectors, "_MOST_PAIRS", 300)
    assert np.array_equal(search(targets), together)


@pytest.mark.parametrize(("kind", "dim"), [("uniform", 2), ("uniform", 3), ("holes", 3)])
def test_empty_sectors_cost_about_the_same_among_many_data(monkeypatch, kind, dim):
    useful = _sectors._Walk.useful
    looked_at = []

    def counted(walk, pairs):
        looked_at.append(pairs.distance.size)
        return useful(walk, pairs)

    def work(n):
        looked_at.clear()
        coords = layout(kind, n, dim, np.random.default_rng(0))
        around = gt.Grid(*dim * [[-5, 0.5, 30, 50, 99.9, 105]])
        Search(gt.Neighborhood(3, sectors=8), coords)(around.points)
        return sum(looked_at)

    monkeypatch.setattr(_sectors._Walk, "useful", counted)
    assert work(100_000) < 4 * work(2000)


@pytest.mark.parametrize(
    ("origin", "step", "data_type", "target_type"),
    [
        (7_200_000.3, 0.001, float, float),
        (40.3, 0.1, np.float32, np.float32),
        (40.3, 0.1, float, np.float32),
        (40.3, 0.1, np.float32, float),
    ],
)
@pytest.mark.parametrize("options", [{"count": 6}, {"count": 2, "sectors": 8}, {"reach": 5}])
def test_rounding_moves_no_datum_off_a_tie_or_a_boundary(
    origin, step, data_type, target_type, options
):
    def rule(unit):
        radius = options.get("reach", np.inf) * unit
        return gt.Neighborhood(
            options.get("count"), radius=radius, sectors=options.get("sectors", 1)
        )

    nodes = gt.Grid(range(13), range(13)).points
    places = np.array([[6, 6], [3, 7.5], [5.5, 4.5], [0, 9]])
    coords = (origin + step * nodes).astype(data_type)
    targets = (origin + step * places).astype(target_type)
    values = np.random.default_rng(0).normal(size=len(nodes))
    for place, target in zip(places, targets, strict=True):
        assert np.array_equal(rule(step).select(coords, target), rule(1).select(nodes, place))
    exact = gt.krige(gt.Linear(1), nodes, values, places, neighbors=rule(1))
    moved = gt.krige(gt.Linear(1), coords, values, targets, neighbors=rule(step))
    np.testing.assert_allclose(moved.estimate, exact.estimate, atol=1e-3)
    assert np.array_equal(moved.system(1).rows, exact.system(1).rows)


def test_coarse_rounding_does_not_tie_the_samples_of_a_hole():
    hole = np.c_[np.full(99, 500_000), np.full(99, 7_200_000), np.arange(99)].astype(np.float32)
    assert gt.Neighborhood(3).select(hole, [500_100, 7_200_000, 60]).tolist() == [60, 59, 61]


def test_select_minds_masks_and_labels():
    x = np.ma.masked_equal([1.0, -9, 3], -9)
    with pytest.warns(UserWarning, match="left out"):
        assert gt.Neighborhood(1).select(x, -9).tolist() == [0]
    with pytest.raises(ValueError, match="`target`"):
        gt.Neighborhood(1).select([1, 2], np.ma.masked)
    with pytest.raises(ValueError, match="`radius`"):
        gt.Neighborhood(1, radius=np.ma.masked)
    sites = pd.DataFrame({"east": [0, 9], "north": [9, 0]})
    with pytest.warns(UserWarning, match="same order"):
        gt.Neighborhood(1).select(sites, pd.Series({"north": 9, "east": 0}))


def test_a_neighborhood_and_its_result_pickle():
    rng = np.random.default_rng(0)
    rule = gt.Neighborhood(2, sectors=8, ratio=[1, 0.1], radius=90)
    coords = rng.uniform(0, 50, (60, 3))
    k = gt.krige(
        MODEL, coords, coords[:, 0], coords[:2] + 1, block=gt.Box(4, 4, 2), neighbors=rule
    )
    assert pickle.loads(pickle.dumps(rule)) == rule
    assert np.array_equal(pickle.loads(pickle.dumps(k)).weights, k.weights)
