import math
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy.stats import multivariate_normal

import geoteach as gt
from geoteach._variography.generalized import class_covariance

JURA = gt.datasets.jura()
SITES, COBALT = JURA[["Xloc", "Yloc"]].to_numpy(), JURA["Co"].to_numpy()
START = gt.Nugget(2) + gt.Spherical(10, range=1)
EV = gt.variogram(SITES, COBALT)
FOUR = gt.variogram(SITES, COBALT, azimuth=[0, 45, 90, 135], max_lag=3)
WEIGHTS = ["pairs/lag2", "pairs", "equal", "cressie", "generalized"]


def exact(model, evs):
    return [replace(e, gamma=model(e.lag, azimuth=e.azimuth)) for e in evs]


def emery(sills=(2.5, 5.5, 3.5, 4), stretch=1, azimuth=60):
    return (
        gt.Nugget(sills[0])
        + gt.Spherical(sills[1], 0.85 * stretch)
        + gt.Spherical(sills[2], (3 * stretch, 1.8 * stretch), azimuth=azimuth)
        + gt.Spherical(sills[3], (math.inf, 1.8 * stretch), azimuth=azimuth)
    )


@pytest.mark.parametrize(
    ("truth", "start"),
    [
        (
            gt.Nugget(1) + gt.Exponential(3, scale=(1, 0.3), azimuth=70),
            gt.Nugget(5) + gt.Exponential(1, scale=(50, 50)),
        ),
        (gt.Matern(2, scale=0.3, nu=1.7), gt.Matern(1, scale=1, nu=0.5)),
        (gt.Power(2, 1.3, scale=(1, 0.5), azimuth=20), gt.Power(1, 1, scale=(1, 0.9))),
        (gt.Spherical(1, 0.4) + gt.Spherical(2, 2), gt.Spherical(1, 0.2) + gt.Spherical(1, 1)),
        (emery(), emery((1, 1, 1, 1), 0.9, 50)),
    ],
    ids=repr,
)
def test_a_perfect_variogram_gives_back_its_model(truth, start):
    lags = np.random.default_rng(0).normal(size=(50, 2))
    assert gt.fit(exact(truth, FOUR), start)(lags=lags) == pytest.approx(
        truth(lags=lags), rel=1e-3
    )


def test_three_dimensions():
    x = np.random.default_rng(0).random((300, 3))
    evs = [
        e for dip in (0, 50) for e in gt.variogram(x, x[:, 0], 8, [0, 60, 120, 200], dip=dip)
    ]
    truth = gt.Exponential(1, scale=(0.5, 0.2, 0.1), azimuth=30, dip=15, tilt=10)
    evs = [replace(e, gamma=truth(lags=e._lags())) for e in evs]
    fitted = gt.fit(evs, gt.Exponential(2, scale=(0.4, 0.3, 0.2)))
    assert fitted(lags=x) == pytest.approx(truth(lags=x), rel=1e-4)


def test_emerys_model_follows_his_variograms():
    evs = gt.variogram(
        SITES, COBALT, 0.35 * np.r_[0, np.arange(9) + 0.5], [60, 150], 20, bandwidth=1
    )
    # He fitted by eye. With his nugget and ranges, least squares should find about his sills.
    refitted = gt.fit(evs, emery((2.5, 1, 1, 1)), fixed=["nugget", "range"])
    assert [s.sill for s in refitted.structures] == pytest.approx([2.5, 5.5, 3.5, 4], abs=0.6)


def test_emerys_model_written_out():
    dx, dy = np.random.default_rng(0).normal(size=(2, 100))
    u, v, sph = dx * 3**0.5 / 2 + dy / 2, dy * 3**0.5 / 2 - dx / 2, gt.Spherical(1, range=1)
    parts = [sph(np.hypot(u, v) / 0.85), sph(np.hypot(u / 3, v / 1.8)), sph(v / 1.8)]
    assert emery()(lags=np.c_[dx, dy]) == pytest.approx(2.5 + np.dot([5.5, 3.5, 4], parts))


def test_fixed_parameters_stay():
    start = gt.Nugget(2) + gt.Spherical(5, 0.5) + gt.Spherical(5, 1.5)
    nugget, short, long = gt.fit(EV, start, fixed=["nugget", "range[1]", "sill[2]"]).structures
    assert (nugget.sill, short.range, long.sill) == (2, 0.5, 5)
    assert short.sill != 5 and long.range != 1.5
    assert gt.fit(EV, start, fixed=["nugget", "sill", "range"]) == start
    assert (
        gt.fit_likelihood(SITES[:80], COBALT[:80], START, fixed="range").structures[1].range
        == 1
    )


@pytest.mark.parametrize("method", [*WEIGHTS, True, False])
@pytest.mark.parametrize(("length", "value"), [(1e3, 1e-9), (1e-3, 1e9)])
def test_units_and_origin_change_nothing(method, length, value):
    def fitted(length, value, origin):
        x, z = (SITES[:120] + origin) * length, COBALT[:120] * value
        start = gt.Nugget(2 * value**2) + gt.Spherical(10 * value**2, length)
        if isinstance(method, bool):
            return gt.fit_likelihood(x, z, start, restricted=method)
        return gt.fit(gt.variogram(x, z), start, weights=method)

    h = np.array([0.01, 0.5, 3])
    assert fitted(length, value, 5e3)(h * length) / value**2 == pytest.approx(
        fitted(1, 1, 0)(h), rel=1e-3
    )


@pytest.mark.filterwarnings("ignore:The .* bound")
@pytest.mark.parametrize("metal", ["Co", "Zn", "Cr"])
@pytest.mark.slow
def test_units_do_not_steer_a_model_with_too_many_parts(metal):
    def curve(length, value):
        edges = length * np.r_[0, 0.35 * np.arange(0.5, 9)]
        cone = {"azimuth": [60, 150], "tolerance": 20, "bandwidth": length}
        both = gt.variogram(SITES * length, JURA[metal] * value, edges, **cone)
        model = gt.fit(both, emery(stretch=length))
        return model(length * np.array([0.01, 0.1, 0.5, 3]), azimuth=100) / value**2

    in_km = curve(1, 1)
    assert curve(3, 7) == pytest.approx(in_km, rel=1e-3)
    assert curve(17, 100) == pytest.approx(in_km, rel=1e-3)


@pytest.mark.parametrize("method", [*WEIGHTS, True, False])
@pytest.mark.slow
def test_known_parameters_are_recovered_from_simulated_fields(method):
    rng, truth = np.random.default_rng(1), gt.Nugget(0.5) + gt.Spherical(1.5, 0.2)
    x, start = rng.random((250, 2)), gt.Nugget(1) + gt.Spherical(1, 0.35)
    found = []
    for z in gt.simulate(truth, x, 8, seed=2):
        if isinstance(method, bool):
            model = gt.fit_likelihood(x, z, start, restricted=method)
        else:
            model = gt.fit(gt.variogram(x, z, 12, max_lag=0.4), start, weights=method)
        found.append([model.structures[0].sill, model.sill, model.structures[1].range])
    error = np.abs(np.mean(found, axis=0) - [0.5, 2, 0.2])
    assert (error < 3 * np.std(found, axis=0, ddof=1) / 8**0.5).all()
    assert (error < [0.15, 0.25, 0.04]).all()


def test_covariance_between_classes_by_simulation():
    x = SITES[:40]
    evs = [gt.variogram(x, z, 3, [0, 90], 45) for z in gt.simulate(START, x, 1500, seed=0)]
    found = np.cov([np.concatenate([e.gamma for e in two]) for two in evs], rowvar=False)
    formula = class_covariance(evs[0], START)
    spread = np.sqrt(np.outer(formula.diagonal(), formula.diagonal()))
    assert found / spread == pytest.approx(formula / spread, abs=0.15)


def test_likelihoods_are_normal_densities():
    x, z = SITES[:30], COBALT[:30]
    C = START.covariance(lags=x[:, None] - x)
    weights = np.linalg.solve(C, np.ones(30))
    best = multivariate_normal(np.full(30, weights @ z / weights.sum()), C).logpdf(z)
    assert gt.log_likelihood(START, x, z, restricted=False) == pytest.approx(best)
    D = np.diff(np.eye(30), axis=0)
    assert gt.log_likelihood(START, x, z) == pytest.approx(
        multivariate_normal(cov=D @ C @ D.T).logpdf(D @ z)
    )


def test_restricted_likelihood_divides_by_one_less():
    for restricted in (False, True):
        model = gt.fit_likelihood(SITES[:9], COBALT[:9], gt.Nugget(1), restricted=restricted)
        assert model.sill == pytest.approx(COBALT[:9].var(ddof=restricted), rel=1e-4)


def test_data_at_one_place_are_averaged():
    with pytest.warns(UserWarning, match=r"rows \[0, 2\]"):
        twice = gt.log_likelihood(START, [0, 0.5, 0, 2], [1, 5, 3, 4])
    assert twice == gt.log_likelihood(START, [0, 0.5, 2], [2, 5, 4])


@pytest.mark.parametrize(
    ("gamma", "start", "message"),
    [
        (3 + 0 * EV.lag, START, "pure nugget"),
        (1 + EV.lag**1.2, START, "range of the Spherical structure ended on a bound"),
        (gt.Gaussian(1, range=1)(EV.lag), START, "Nugget structure ended on its bound"),
        (0 * EV.lag, START, "constant"),
    ],
)
def test_a_doubtful_fit_gets_a_warning(gamma, start, message):
    with pytest.warns(UserWarning, match=message):
        gt.fit(replace(EV, gamma=gamma), start)


def test_plots_show_what_they_are_given():
    figure, axes = plt.subplots(1, 5)
    dots = gt.plot.variogram(FOUR, emery(), ax=axes[0]).collections[1].get_offsets()
    assert np.array_equal(dots, np.c_[FOUR[1].lag, FOUR[1].gamma])
    h, curve = axes[0].lines[3].get_data()
    assert curve == pytest.approx(emery()(h, azimuth=45))
    lags = gt.variogram_map(SITES, COBALT)
    assert (
        gt.plot.variogram_map(lags, ax=axes[1]).collections[0].get_array()[7, 9]
        == lags.gamma[9, 7]
    )
    cloud = gt.variogram_cloud(SITES, COBALT)
    assert np.array_equal(gt.plot.cloud(cloud, ax=axes[2]).lines[0].get_ydata(), cloud.gamma)
    bars = gt.plot.histogram([1, 2], [3, 1], bins=2, ax=axes[3]).patches[0].get_data().values
    assert bars == pytest.approx([0.75, 0.25])
    assert np.array_equal(
        gt.plot.samples(SITES, COBALT, ax=axes[4]).collections[0].get_array(), COBALT
    )
    plt.close(figure)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gt.fit(START, EV), "result of gt.variogram"),
        (lambda: gt.fit(EV, emery()), "list of azimuths"),
        (lambda: gt.fit(FOUR[0], emery()), "more lengths"),
        (lambda: gt.fit(EV, gt.Triangular(1, 1)), "1-D"),
        (lambda: gt.fit(EV, START, fixed="nu"), "does not have"),
        (lambda: gt.fit(EV, START, weights="gls"), "generalized"),
        (lambda: gt.fit(gt.variogram(SITES, COBALT, 2), START), "only 2 classes"),
        (
            lambda: gt.fit(gt.variogram(SITES, COBALT, estimator="madogram"), START),
            "no variogram",
        ),
        (lambda: gt.fit_likelihood(SITES, COBALT, gt.Linear(1), restricted=False), "no sill"),
        (lambda: gt.fit_likelihood(range(5000), range(5000), START), "3,000"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
