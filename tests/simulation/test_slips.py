"""Input that is nearly right: masks, labels, rounding, and a mean or model of other data."""

import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import geoteach as gt
from geoteach import simulation

MODEL = gt.Nugget(0.5) + gt.Spherical(0.5, range=30)
BOTH = gt.Coregionalization(gt.Nugget(1), [[1, 0.8], [0.8, 1]])
X = np.arange(40.0)


@pytest.mark.parametrize("method", ["cholesky", "circulant", "turning bands", "sequential"])
@pytest.mark.parametrize(
    ("origin", "dtype"), [(0, np.float64), (7_200_000, np.float64), (100, np.float32)]
)
def test_a_target_one_rounding_from_a_datum_honors_it(method, origin, dtype):
    x = (origin + np.arange(10) / 10).astype(dtype)
    nodes = np.nextafter(origin + np.arange(0, 1, 0.1), np.inf)
    for targets in [gt.Grid(nodes)] + [nodes] * (method != "circulant"):
        z = gt.simulate(MODEL, targets, 3, 1, method, x[::2], np.sin(X[:5]))
        assert (z[:, ::2] == np.sin(X[:5])).all()
        assert z[:, 1::2].std(axis=0).all()


def test_targets_one_rounding_apart_have_one_value():
    x = [0.3, 0.1 + 0.2, 0.4]
    for targets in (x, gt.Grid(x)):
        z = gt.simulate(MODEL, targets, 5, 1)
        assert (z[:, 0] == z[:, 1]).all() and (z[:, 0] != z[:, 2]).all()
        assert (
            gt.simulate(MODEL, targets, 5, 1, coords=[0.1 + 0.2], values=[1])[:, :2] == 1
        ).all()


def test_a_coarse_datum_claims_only_its_nearest_target():
    nodes = 7_200_000 + np.arange(-3, 4) / 10
    z = gt.simulate(MODEL, nodes, 2000, 1, coords=np.float32([7_200_000]), values=[1])
    assert z.var(axis=0) == pytest.approx([0.75] * 3 + [0] + [0.75] * 3, abs=0.1)


def test_the_other_variable_is_conditioned_at_a_rounded_place_too():
    z = gt.simulate(BOTH, [0.1 + 0.2], 4000, 1, coords=[0.3], values=[[1, np.nan]])[:, 0]
    assert z.mean(axis=0) == pytest.approx([1, 0.8], abs=0.04)
    assert z.var(axis=0) == pytest.approx([0, 0.36], abs=0.04)


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        (100 + np.sin(X), {}, "`mean` is 0"),
        (100 + np.sin(X), {"mean": 10}, "`mean` is 10"),
        (30 * np.sin(X), {}, "variance"),
        (100 + 30 * np.sin(X), {"mean": None}, "variance"),
        (np.sin(X) / 10, {}, "variance"),
    ],
)
def test_data_that_the_model_could_not_give(values, options, message):
    with pytest.warns(UserWarning, match=message):
        gt.simulate(MODEL, [1000], coords=X, values=values, **options)


def test_skewed_grades_with_their_own_model_and_no_mean():
    jura = gt.datasets.jura()
    model = gt.Nugget(0.4) + gt.Spherical(0.4, range=0.3)
    with pytest.warns(UserWarning, match="`mean` is 0"):
        gt.simulate(model, [[0, 0]], coords=jura[["Xloc", "Yloc"]], values=jura["Cd"])


def test_the_variable_with_the_wrong_mean_is_named():
    with pytest.warns(UserWarning, match="Column 1"):
        gt.simulate(BOTH, [0.5], coords=X, values=np.c_[np.sin(X), 50 + np.cos(X)])


@settings(max_examples=30, derandomize=True)
@given(st.integers(0, 10**6), st.integers(1, 150), st.sampled_from([0.1, 10, 1e3, 1e5]))
def test_the_models_own_data_raise_no_alarm(seed, count, scale):
    x = np.random.default_rng(seed).uniform(0, 100, (count, 2))
    for model, mean in [(gt.Exponential(2, scale=scale), 0), (gt.Power(scale, 1.7), None)]:
        values = gt.simulate(model, x, seed=seed)[0]
        gt.simulate(model, [[0, 0]], coords=x, values=values, mean=mean)


def test_a_masked_datum_is_left_out():
    values = np.ma.masked_equal([0.5, -9999, 1], -9999)
    with pytest.warns(UserWarning, match="missing"):
        z = gt.simulate(MODEL, X, 2, 1, coords=[1, 5, 9], values=values)
    assert (z == gt.simulate(MODEL, X, 2, 1, coords=[1, 9], values=[0.5, 1])).all()


def test_masked_cells_are_blank_in_the_maps():
    z = np.ma.masked_equal([[1, 2, -9, 4], [3, 4, -9, 8]], -9)
    with pytest.warns(UserWarning, match="2 missing"):
        share = simulation.probability(z, 2.5)
        median = simulation.quantile(z, 0.5)
        _, means = simulation.reblock(gt.Grid(range(4)), z, 2)
    np.testing.assert_equal(share, [0.5, 0.5, np.nan, 1])
    np.testing.assert_equal(median, [2, 3, np.nan, 6])
    np.testing.assert_equal(means, [[1.5, np.nan], [3.5, np.nan]])


def test_labels_in_another_order():
    table = pd.DataFrame({"x": [0, 9, 20], "y": [0, 5, 1], "a": [1, 0, -1], "b": [0, 1, -1]})
    sites = table[["x", "y"]]
    for model, targets, values, mean, message in [
        (MODEL, table[["y", "x"]], table["a"], 0, "columns"),
        (MODEL, sites, table["a"][::-1], 0, "row labels"),
        (BOTH, sites, table[["a", "b"]][::-1], 0, "row labels"),
        (BOTH, sites, table[["a", "b"]], table[["b", "a"]].mean(), "columns"),
    ]:
        with pytest.warns(UserWarning, match=message) as caught:
            gt.simulate(model, targets, coords=sites, values=values, mean=mean)
        assert len(caught) == 1


@pytest.mark.parametrize("reduce", [max, lambda b: b.max(), lambda b, axis: np.max(b)])
def test_a_reduction_written_for_one_block(reduce):
    z = np.random.default_rng(0).normal(size=(3, 4, 6))
    _, highest = simulation.reblock(gt.Grid(range(4), range(6)), z, (2, 3), reduce)
    assert (highest == z.reshape(3, 2, 2, 2, 3).max(axis=(2, 4))).all()


def test_the_madogram_ratio_keeps_pairs_on_a_class_edge_in_float32():
    x, scores, edges = 100 + X / 10, np.sin(X**2), np.arange(5) / 10
    _, ratio = simulation.madogram_ratio(x.astype(np.float32), scores, edges)
    rises = [scores[k:] - scores[:-k] for k in range(1, 5)]
    assert ratio == pytest.approx(
        [np.sqrt(2 * np.mean(d**2)) / np.abs(d).mean() for d in rises]
    )


def test_a_law_of_diameters_pickles():
    law = simulation.diameters(gt.Spherical(1, range=7), 2)
    assert law(3) == pickle.loads(pickle.dumps(law))(3)
