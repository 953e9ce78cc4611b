import tracemalloc

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import geoteach as gt

JURA = gt.datasets.jura()
SITES, COBALT = JURA[["Xloc", "Yloc"]], JURA["Co"]


def test_emerys_statistics():
    weights = gt.decluster(SITES, 0.25)
    raw, fair = gt.describe(COBALT), gt.describe(COBALT, weights)
    assert (raw.mean, fair.mean, fair.variance) == pytest.approx(
        (9.4391, 9.5941, 11.622), abs=5e-4
    )
    assert 1 / weights.max() == pytest.approx(188)
    assert gt.describe(COBALT, gt.decluster(SITES, 0.25, origin=0)).mean == pytest.approx(
        9.624, abs=5e-4
    )
    r = JURA[["Cd", "Co", "Cr", "Cu", "Ni", "Pb", "Zn"]].corr()
    assert (r.Co.Ni, r.Cr.Ni, r.Cu.Pb) == pytest.approx((0.7435, 0.7094, 0.8241), abs=5e-5)
    assert np.linalg.eigvalsh(r)[-2:] == pytest.approx([1.560, 3.739], abs=5e-4)


def test_emerys_pairs():
    assert gt.variogram(SITES, COBALT, [0, 0.125]).pairs == 356
    assert gt.variogram(SITES, COBALT, [0.24, 0.26]).pairs == 505
    cloud = gt.variogram_cloud(SITES, COBALT, max_lag=10)
    high, top = cloud.gamma > 130, COBALT.argmax()
    assert len(cloud.lag) == 359 * 358 / 2
    assert (high.sum(), (high & ((cloud.head == top) | (cloud.tail == top))).sum()) == (48, 47)


def test_weights_act_like_repeats():
    weighted, repeated = gt.describe([1, 5, 2, 99], [2, 1, 3, 0]), pd.Series([1, 1, 5, 2, 2, 2])
    assert (weighted.mean, weighted.variance) == pytest.approx(
        (repeated.mean(), repeated.var(ddof=0))
    )
    assert gt.describe(COBALT).quantile([0.1, 0.5]) == pytest.approx(
        np.quantile(COBALT, [0.1, 0.5], method="hazen")
    )
    staggered = [gt.decluster(SITES, 1, origin=SITES.min() - shift) for shift in (0, 0.5)]
    assert gt.decluster(SITES, 1, shifts=2) == pytest.approx(np.mean(staggered, axis=0))


def by_hand(name, a, b, w, z, weights):
    def mean(x):
        return np.average(x, weights=w)

    m = np.average(z, weights=weights)
    variance, local = np.average((z - m) ** 2, weights=weights), mean(a * b) - mean(a) * mean(b)
    return {
        "matheron": mean((a - b) ** 2) / 2,
        "madogram": mean(abs(a - b)) / 2,
        "covariance": variance - mean((a - m) * (b - m)),
        "correlogram": 1 - mean((a - m) * (b - m)) / variance,
        "non-ergodic covariance": variance - local,
        "non-ergodic correlogram": 1
        - local / np.sqrt(mean((a - mean(a)) ** 2) * mean((b - mean(b)) ** 2)),
        "non-centered covariance": variance + m**2 - mean(a * b),
        "general relative": mean((a - b) ** 2) / 2 / mean((a + b) / 2) ** 2,
        "pairwise relative": mean((a - b) ** 2 / ((a + b) / 2) ** 2) / 2,
        "logarithmic": mean(np.log(a / b) ** 2) / 2,
    }[name]


NAMES = [
    "matheron",
    "madogram",
    "covariance",
    "correlogram",
    "non-ergodic covariance",
    "non-ergodic correlogram",
    "non-centered covariance",
    "general relative",
    "pairwise relative",
    "logarithmic",
]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(("dim", "directed"), [(1, False), (2, False), (2, True), (3, True)])
def test_estimators_against_all_pairs(name, dim, directed):
    rng = np.random.default_rng(dim)
    x, weights = rng.random((200, dim)), rng.random(200)
    z, lags = rng.lognormal(size=200) + 3 * x[:, 0], x - x[:, None]
    r, inside, options = np.linalg.norm(lags, axis=-1), True, {}
    if directed:
        dip = np.radians(20 * (dim - 2))
        along = lags @ np.array([np.cos(dip) * 3**0.5 / 2, np.cos(dip) / 2, -np.sin(dip)])[:dim]
        inside = (along > r * np.cos(np.radians(30))) & (r**2 - along**2 < 0.15**2)
        options = {"azimuth": 60, "dip": 20 * (dim - 2), "tolerance": 30, "bandwidth": 0.15}
    edges = [0.05, 0.25, 0.45] if dim < 3 else [0.05, 0.3, 0.45]
    ev = gt.variogram(x, z, edges, estimator=name, weights=weights, **options)
    for k in range(2):
        i, j = np.nonzero(inside & (r > edges[k]) & (r <= edges[k + 1]))
        w = weights[i] * weights[j]
        assert ev.pairs[k] == len(i) / (1 if directed else 2)
        assert ev.lag[k] == pytest.approx(np.average(r[i, j], weights=w))
        assert ev.gamma[k] == pytest.approx(by_hand(name, z[i], z[j], w, z, weights))


@given(st.sampled_from([1e-9, 0.1, 1e9]), st.sampled_from([0, 5e6]), st.integers(0, 99))
def test_units_origin_order_and_integers_change_nothing(unit, origin, seed):
    ash = gt.datasets.coal_ash()  # on a grid, so that many pairs lie on the edges of classes
    x, z, edges = ash[["x", "y"]].to_numpy(), ash["coalash"].to_numpy(), np.arange(8)
    order = np.random.default_rng(seed).permutation(len(z))
    plain = gt.variogram(x, z, edges, azimuth=0, tolerance=45)
    moved = gt.variogram((x[order] + origin) * unit, z[order] * unit, edges * unit, 0, 45)
    assert moved.pairs.tolist() == plain.pairs.tolist()
    assert moved.gamma / unit**2 == pytest.approx(plain.gamma)
    assert gt.decluster((x + origin) * unit, 3 * unit) == pytest.approx(gt.decluster(x, 3))


def test_cloud_and_map_agree_with_the_variogram():
    ash = gt.datasets.coal_ash()
    x, z = ash[["x", "y"]], ash["coalash"]
    east = gt.variogram(x, z, [0, 1, 2, 3], azimuth=90, tolerance=0)
    lags = gt.variogram_map(x, z, cell=1, max_lag=3)
    assert lags.gamma[4:, 3] == pytest.approx(east.gamma)
    assert lags.pairs[2::-1, 3].tolist() == east.pairs.tolist()
    cloud = gt.variogram_cloud(x, z, max_lag=1, azimuth=90, tolerance=0)
    assert cloud.gamma.mean() == pytest.approx(east.gamma[0])
    assert (x["x"].to_numpy()[cloud.head] - x["x"].to_numpy()[cloud.tail] == 1).all()


def test_memory_does_not_grow_with_the_pairs():
    x = np.random.default_rng(0).random((4000, 2))
    gt.variogram(x[:99], x[:99, 0])
    tracemalloc.start()
    pairs = gt.variogram(x, x[:, 0], max_lag=2).pairs.sum()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert pairs == 4000 * 3999 / 2 and peak < pairs


def test_missing_rows_are_dropped_and_counted():
    x, z = SITES.copy(), COBALT.astype("Float64")
    x.iloc[0, 1], z[1] = np.nan, pd.NA
    with pytest.warns(UserWarning, match="2 of 359 rows") as caught:
        ev = gt.variogram(x, z, [0, 1])
    assert caught[0].filename == __file__
    assert ev.gamma == pytest.approx(gt.variogram(SITES[2:], COBALT[2:], [0, 1]).gamma)
    with pytest.warns(UserWarning, match="1 of 359 rows"):
        assert gt.decluster(x, 1)[0] == 0
    with pytest.warns(UserWarning, match="1 of 3 rows"):
        assert gt.describe(np.ma.masked_equal([1, -999, 3], -999)).mean == 2


def test_degrees_and_constant_data_get_a_warning():
    with pytest.warns(UserWarning, match="longitude and latitude"):
        gt.variogram(JURA[["long", "lat"]], COBALT)
    with pytest.warns(UserWarning, match="are the same"):
        assert not gt.variogram(SITES, 0 * COBALT + 7).gamma.any()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gt.variogram(SITES, COBALT[1:]), "358 rows"),
        (lambda: gt.variogram(SITES, JURA["Rock"]), "must be numbers"),
        (lambda: gt.variogram(SITES, SITES), "one column"),
        (lambda: gt.variogram([0, 1], [1, -np.inf]), "logarithm of zero"),
        (lambda: gt.variogram([1, 1], [1, 2]), "one place"),
        (lambda: gt.variogram(SITES, COBALT, [100, 200]), "check their unit"),
        (lambda: gt.variogram(SITES, COBALT, estimator="robust"), "cressie-hawkins"),
        (lambda: gt.variogram(SITES, COBALT - 5, estimator="logarithmic"), "above zero"),
        (lambda: gt.variogram(SITES, COBALT, bandwidth=1), "`azimuth`"),
        (lambda: gt.variogram(SITES, COBALT, azimuth=0, dip=5), "three coordinates"),
        (lambda: gt.variogram(SITES, COBALT, weights=COBALT - 5), "negative"),
        (lambda: gt.variogram_cloud(range(10**5), range(10**5)), "limit"),
        (lambda: gt.variogram_map(SITES, COBALT, cell=1e-5), "limit"),
        (lambda: gt.decluster(SITES, 0), "`cell`"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
