"""A target that only rounding sets apart from a datum is on it."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import geoteach as gt

MODEL = gt.Nugget(0.5) + gt.Spherical(0.5, range=30)
BOTH = gt.Coregionalization(MODEL, [[[1, 0.8], [0.8, 1]], [[1, 0.5], [0.5, 1]]])
X = np.arange(10) / 10
Z = np.exp(np.sin(40 * X))
UTM = np.column_stack([512_345.1 + 37.3 * np.arange(10), 7_200_000.3 + 410.1 * Z])
SETTINGS = {
    "arange": (X, gt.Grid(np.arange(0, 1, 0.1))),
    "float32 data": (X.astype(np.float32), X),
    "float32 targets": (X, gt.Grid(X.astype(np.float32))),
    "UTM": (UTM, np.nextafter(UTM, 0)),
    "UTM in float32": (UTM, UTM.astype(np.float32)),
}


@pytest.mark.parametrize("neighbors", [None, 4])
@pytest.mark.parametrize("setting", SETTINGS)
def test_every_estimator_is_exact(setting, neighbors):
    coords, targets = SETTINGS[setting]
    search = {"neighbors": neighbors}
    k = gt.krige(MODEL, coords, Z, targets, **search)
    assert k.variance == pytest.approx(0 * Z)
    assert k.weights == pytest.approx(np.eye(10))
    assert k.system(3).variance == pytest.approx(0)
    laws = gt.kriging.multi_gaussian(MODEL, coords, gt.Anamorphosis(Z), targets, **search)
    for estimate in (
        k.estimate,
        laws.estimate,
        gt.kriging.dual(MODEL, coords, Z)(targets),
        gt.cokrige(BOTH, coords, np.c_[Z, Z[::-1]], targets, **search).estimate,
        gt.kriging.lognormal(MODEL, coords, Z, targets, **search),
        gt.kriging.inverse_distance(coords, Z, targets, power=0.1, **search),
    ):
        assert estimate == pytest.approx(Z)
    assert gt.kriging.indicator(MODEL, coords, Z, targets, 1.1, **search) == pytest.approx(
        1.0 * (Z > 1.1)
    )
    k = gt.kriging.disjunctive(MODEL, coords, gt.Anamorphosis(Z), targets, degree=3, **search)
    assert k.variance == pytest.approx(0 * Z)


@given(st.sampled_from([0, -30, 7_200_000]), st.sampled_from([0.01, 0.05, 0.1, 0.3]))
def test_the_far_end_of_a_grid_made_by_arange(start, step):
    grid = gt.Grid(np.arange(start, start + 2000.5 * step, step))
    x = np.round(start + step * np.array([1998, 2000]), 2)
    variance = gt.krige(MODEL, x, [1, 2], grid).variance
    assert np.flatnonzero(variance < 0.5).tolist() == [1998, 2000]


def test_a_lone_datum_at_the_origin():
    assert gt.krige(MODEL, [0], [1], np.arange(-1, 1, 0.1)).variance[10] == 0


def test_a_millimeter_in_utm_is_no_rounding():
    assert gt.krige(MODEL, UTM, Z, UTM + 0.001).variance.min() > 0.5


def test_two_variables_in_different_rows_share_the_nugget():
    table = [[1, np.nan], [2, np.nan], [np.nan, 4], [np.nan, 1]]
    exact = gt.cokrige(BOTH, [0.3, 5, 0.3, 7], table, [2])
    rounded = gt.cokrige(BOTH, [0.3, 5, 0.1 + 0.2, 7], table, [2])
    assert rounded.estimate == pytest.approx(exact.estimate)


def test_a_datum_held_out_beside_its_twin():
    with pytest.warns(UserWarning, match="lie on a datum"):
        test = gt.cross_validate(MODEL, [0.3, 5, 0.1 + 0.2], [1, 2, 3], held_out=[0, 0, 1])
    assert test.estimate == pytest.approx([1])


def test_a_value_in_float32_is_not_above_itself():
    z = np.array([0.1, 0.3, 0.3, 0.7], dtype=np.float32)
    phi = gt.Anamorphosis(z)
    assert gt.kriging.indicator(MODEL, X[:4], z, X[:4], 0.3) == pytest.approx([0, 0, 0, 1])
    laws = gt.kriging.multi_gaussian(MODEL, X[:4], phi, X[:4])
    assert laws.probability(0.3) == pytest.approx([0, 0, 0, 1])
    assert phi.inverse([0.1, 0.3, 0.7]) == pytest.approx(phi.scores[[0, 1, 3]])
