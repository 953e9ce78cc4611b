"""Each fast path gives what the plain formula gives, on any number of cores."""

import threading

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import geoteach as gt
from geoteach._numerics import cores
from geoteach.kriging._point_covariances import covariances
from geoteach.simulation._circulant import spectrum

MODEL = gt.Nugget(0.1) + gt.Exponential(0.9, scale=10)
PLANE = [
    MODEL,
    gt.Nugget(2),
    gt.Gaussian(3, scale=20) + gt.Spherical(1, range=(40, 9), azimuth=30) + gt.Nugget(1e-3),
    gt.Matern(1, scale=(np.inf, 5), nu=1.5, azimuth=90) + gt.CardinalSine(1, scale=4),
    gt.Custom(lambda h: h**2 / (1 + h**2), sill=1),
]


@given(st.sampled_from(PLANE), st.integers(1, 700), st.integers(0, 99))
def test_quick_covariances_are_the_models(model, n, seed):
    x = np.random.default_rng(seed).integers(0, 30, (n, 2)).astype(float)  # with repeats
    table = covariances(model.structures, x.T[:, :, None], x.T[:, None])
    np.testing.assert_allclose(table, model.covariance(lags=x[:, None] - x), atol=1e-14)


@pytest.mark.parametrize("torus", [(7,), (8, 15), (6, 5, 4)])
def test_a_mirrored_spectrum_is_the_whole_one(torus):
    def covariance(k):
        return MODEL.covariance(lags=k * [1, 2, 3][: len(torus)])

    whole = spectrum(covariance, torus)
    np.testing.assert_allclose(spectrum(covariance, torus, even=True), whole, atol=1e-13)


def test_no_result_depends_on_the_number_of_cores(monkeypatch):
    rng = np.random.default_rng(0)
    xy, z, grid = rng.uniform(0, 99, (900, 2)), rng.normal(size=900), gt.Grid(*2 * [range(130)])

    def results(n):
        monkeypatch.setattr(cores, "threads", lambda: n)
        return [
            gt.variogram(xy, z).gamma,
            gt.krige(MODEL, xy[:60], z[:60], grid).variance,
            gt.krige(MODEL, xy, z, grid, neighbors=8).estimate,
            gt.simulate(MODEL, grid, 15, seed=1, coords=xy[:60], values=z[:60]),
        ]

    for alone, shared in zip(results(1), results(3), strict=True):
        assert np.array_equal(alone, shared)


def test_work_is_shared_in_order_and_an_error_stops_it(monkeypatch):
    monkeypatch.setattr(cores, "threads", lambda: 2)
    done = list(cores.side_by_side(lambda i: (i, threading.get_ident()), range(50)))
    assert [i for i, _ in done] == [*range(50)]
    assert len({thread for _, thread in done}) > 1
    jobs = iter(range(-5, 1000))
    with pytest.raises(ZeroDivisionError):
        cores.for_each(lambda i: 1 / i, jobs)
    assert next(jobs) < 10


@pytest.mark.parametrize(("asked", "expected"), [("1", 1), ("0", 1), ("99", 4), ("2,1", 4)])
def test_the_environment_can_lower_the_threads(monkeypatch, asked, expected):
    monkeypatch.setattr("os.cpu_count", lambda: 64)
    monkeypatch.setenv("OMP_NUM_THREADS", asked)
    assert cores.threads() == expected


def test_the_closed_form_blanks_a_datum_that_the_drift_cannot_do_without():
    xy, z = [[0, 0], [1, 0], [2, 0], [3, 0], [1, 1]], [1, 2, 4, 3, 5]  # the rest are on a line
    with pytest.warns(UserWarning, match="1 of 5 targets are left as NaN"):
        closed, plain = (
            gt.cross_validate(MODEL, xy, z, drift=1, neighbors=n) for n in (None, 4)
        )
    assert np.isnan(closed.estimate).tolist() == [False] * 4 + [True]
    np.testing.assert_allclose(closed.estimate, plain.estimate)
    np.testing.assert_allclose(closed.variance, plain.variance)
