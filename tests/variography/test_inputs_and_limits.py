"""Masks, labels, flags and pickles, and work that is too large to start."""

import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import geoteach as gt
from geoteach._numerics import limits
from geoteach._variography import cloud, pairs, statistics
from geoteach._variography.estimators import ESTIMATORS
from geoteach._variography.generalized import class_covariance
from geoteach._variography.semidefinite import closest_semidefinite

JURA = gt.datasets.jura()
SITES = JURA[["Xloc", "Yloc"]]
COBALT = JURA["Co"]
XY = SITES.to_numpy()
Z = COBALT.to_numpy()
START = gt.Nugget(2) + gt.Spherical(10, range=1)
EV = gt.variogram(XY, Z)
MANY = np.random.default_rng(0).random((400_000, 2))


def all_variograms(*metals):
    return {
        (i, j): gt.variogram(XY, JURA[a], cross=JURA[b] if i < j else None)
        for i, a in enumerate(metals)
        for j, b in enumerate(metals)
        if i <= j
    }


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gt.variogram(SITES, COBALT.sort_values()), "different orders"),
        (lambda: gt.variogram(SITES, COBALT, cross=COBALT[::-1]), "different orders"),
        (lambda: gt.variogram_map(SITES, COBALT[::-1]), "different orders"),
        (lambda: gt.describe(COBALT, COBALT[::-1]), "different orders"),
        (lambda: gt.log_likelihood(START, SITES, COBALT[::-1]), "different orders"),
        (lambda: gt.decluster(SITES, pd.Series({"Yloc": 1, "Xloc": 2})), "by position"),
        (lambda: gt.decluster(SITES, 1, origin=SITES.min()[::-1]), "by position"),
        (lambda: gt.decluster(XY, 1e-320), "too coarse"),
        (lambda: gt.variogram_cloud(XY, np.ma.masked_greater(Z, 20)), "missing"),
        (lambda: gt.fit(EV, START, fixed={"nugget": 0.5}), "Only the names"),
        (lambda: gt.log_likelihood(gt.Gaussian(9, range=3), XY, Z), "Add a small Nugget"),
        (lambda: gt.fit_coregionalization({(0, 0): EV}, START), "sill other than 1"),
    ],
)
def test_doubtful_input(call, message):
    with pytest.warns(UserWarning, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gt.variogram(XY, Z, azimuth=np.ma.masked_equal([0, -99], -99)), "`azimuth`"),
        (lambda: gt.variogram(XY, Z, np.ma.masked_equal([0, 1, 99], 99)), "`bins`"),
        (lambda: gt.variogram(XY, Z, estimator=["matheron"]), "`estimator`"),
        (lambda: gt.log_likelihood(START, XY, Z, restricted="no"), "`restricted`"),
        (lambda: gt.fit_likelihood(XY, Z, START, restricted=np.nan), "`restricted`"),
        (lambda: gt.fit(EV, START, weights=EV.pairs), "`weights`"),
        (lambda: gt.fit(EV, START, fixed=True), "`fixed`"),
        (lambda: gt.variogram(MANY, MANY[:, 0], azimuth=[0, 45, 90]), "would take"),
        (lambda: gt.variogram_map(MANY, MANY[:, 0]), "would take"),
        (lambda: gt.variogram(XY, Z, azimuth=np.arange(1e6)), "fewer azimuths"),
        (lambda: gt.variogram(XY, Z, range(10**9)), "unit"),
        (lambda: gt.variogram_map(XY, Z, cell=1e-320), "limit"),
        (lambda: gt.fit(gt.variogram(XY, Z, 1000), START, weights="generalized"), "classes"),
        (
            lambda: gt.fit_likelihood(
                MANY[:3000],
                MANY[:3000, 0],
                START + gt.Matern(1, scale=(1, 2), nu=1) + gt.Spherical(1, (2, 1)),
            ),
            "would take",
        ),
    ],
)
def test_refusals(call, message, monkeypatch):
    monkeypatch.setattr(limits, "free_memory", lambda: 4e9)
    with pytest.raises(ValueError, match=message):
        call()


def test_bins_that_would_fill_the_memory(monkeypatch):
    monkeypatch.setattr(limits, "free_memory", lambda: 1e8)
    with pytest.raises(ValueError, match="memory"):
        gt.variogram(XY, Z, range(10**7))


def test_a_million_bins_give_every_pair_and_can_be_fitted():
    fine = gt.variogram(XY, Z, np.linspace(0, 2, 1_000_001))
    whole = gt.variogram(XY, Z, [0, 2])
    assert fine.pairs.sum() == whole.pairs[0]
    assert np.average(fine.gamma, weights=fine.pairs) == pytest.approx(whole.gamma[0])
    assert "\n" not in repr(fine)
    fitted = gt.fit(fine, gt.Nugget(1), weights="pairs")
    assert fitted.sill == pytest.approx(whole.gamma[0])


def test_the_limit_of_a_cloud_counts_only_the_pairs_in_its_cone(monkeypatch):
    narrow = gt.variogram_cloud(XY, Z, azimuth=0, tolerance=5)
    monkeypatch.setattr(cloud, "MOST_PAIRS", len(narrow.lag))
    assert np.array_equal(gt.variogram_cloud(XY, Z, azimuth=0, tolerance=5).head, narrow.head)
    with pytest.raises(ValueError, match="limit"):
        gt.variogram_cloud(XY, Z, azimuth=0, tolerance=6)


def test_large_data_are_sorted_in_parts(monkeypatch):
    monkeypatch.setattr(pairs, "_ONE_TREE", 50)
    assert np.array_equal(gt.variogram(XY, Z).pairs, EV.pairs)
    monkeypatch.setattr(statistics, "_ONE_SORT", 1000)
    z = MANY[:9000, 0].round(2)
    w = MANY[:9000, 1]
    assert np.array_equal(statistics._rising(z, w), np.lexsort((w, z)))


@given(st.sampled_from([1e-9, 1e-3, 0.05, 0.3, 9]), st.integers(1, 3))
def test_declustering_against_a_count_of_neighbors(cell, shifts):
    x = MANY[:100]
    expected = np.zeros(100)
    for shift in np.arange(shifts) / shifts:
        cells = np.floor((x - x.min(axis=0)) / cell + shift)
        shares = 1 / (cells[:, None] == cells).all(axis=-1).sum(axis=1)
        expected += shares / shares.sum() / shifts
    assert gt.decluster(x, cell, shifts=shifts) == pytest.approx(expected)


@pytest.mark.parametrize("bins", [2, 30])
def test_covariance_of_classes_against_the_trace(bins):
    x = MANY[:40]
    edges = np.linspace(0, 0.9, bins + 1)
    distances = np.linalg.norm(x[:, None] - x, axis=-1)
    products = []
    for k in range(bins):
        linked = (distances > edges[k]) & (distances <= edges[k + 1])
        if linked.any():
            form = (np.diag(linked.sum(axis=1)) - linked) / linked.sum()
            products.append(form @ START.covariance(distances))
    expected = 2 * np.einsum("kij,lji->kl", products, products)
    assert class_covariance([gt.variogram(x, x[:, 0], edges)], START) == pytest.approx(expected)


@given(st.integers(1, 6), st.integers(0, 99))
def test_the_closest_valid_matrix_drops_the_negative_eigenvalues(q, seed):
    target = np.random.default_rng(seed).normal(size=(q, q))
    target += target.T
    i, j = np.triu_indices(q)
    times = np.where(i == j, 1.0, 2.0)
    found = closest_semidefinite(times[:, None, None], (times * target[i, j])[:, None], q)
    sizes, axes = np.linalg.eigh(target)
    assert found[0] == pytest.approx(axes * np.maximum(sizes, 0) @ axes.T, abs=1e-9)


def test_seven_variables_are_fitted_better_than_by_clipping():
    evs = all_variograms("Cd", "Co", "Cr", "Cu", "Ni", "Pb", "Zn")
    parts = gt.Nugget(1) + gt.Spherical(1, 0.2) + gt.Spherical(1, 1.3)
    gamma = np.empty((15, 7, 7))
    for (i, j), e in evs.items():
        gamma[:, i, j] = gamma[:, j, i] = e.gamma
    units = np.sqrt(np.einsum("hii->i", gamma) / 15)
    w = np.sqrt(EV.pairs) / EV.lag
    design = w[:, None] * np.transpose([s(EV.lag) for s in parts.structures])
    target = w[:, None] * (gamma / np.outer(units, units)).reshape(15, -1)
    free = np.linalg.lstsq(design, target, rcond=None)[0].reshape(3, 7, 7)
    sizes, axes = np.linalg.eigh(free)
    clipped = axes * np.maximum(sizes, 0)[:, None] @ axes.transpose(0, 2, 1)
    fitted = gt.fit_coregionalization(evs, parts).sills / np.outer(units, units)
    ours, theirs = (
        np.sum((design @ B.reshape(3, -1) - target) ** 2) for B in (fitted, clipped)
    )
    assert ours < theirs


def test_a_function_of_one_number_fits_as_its_array_version():
    scalar = gt.Custom(lambda h: np.sum([5 - 5 * np.exp(-h), 5 - 5 * np.exp(-3 * h)]), sill=10)
    plain = gt.Exponential(5, scale=1) + gt.Exponential(5, scale=1 / 3)
    assert gt.log_likelihood(scalar, XY[:30], Z[:30]) == pytest.approx(
        gt.log_likelihood(plain, XY[:30], Z[:30])
    )


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_every_estimate_pickles(estimator):
    ev = gt.variogram(XY, Z, azimuth=30, estimator=estimator)
    assert repr(pickle.loads(pickle.dumps(ev))) == repr(ev)


def test_the_other_results_pickle():
    ev = gt.variogram(XY[:99], Z[:99])
    start = gt.Spherical(10, range=1)
    fitted = gt.fit(ev, start, weights="generalized")
    assert gt.fit(pickle.loads(pickle.dumps(ev)), start, weights="generalized") == fitted
    both = gt.fit_coregionalization(all_variograms("Co", "Ni"), gt.Nugget(1))
    for result in (fitted, both, gt.describe(Z)):
        assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
    for view in (gt.variogram_cloud(XY, Z), gt.variogram_map(XY, Z)):
        copy = pickle.loads(pickle.dumps(view))
        assert np.array_equal(copy.gamma, view.gamma, equal_nan=True)
