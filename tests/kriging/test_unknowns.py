"""Weights and multipliers, found for all targets at once, against each one's own system."""

import pickle

import numpy as np
import pandas as pd
import pytest

import geoteach as gt
from geoteach.kriging import _solver, _system

RNG = np.random.default_rng(0)
XY, TABLE, TARGETS = (
    RNG.uniform(5, 15, (40, 2)),
    RNG.normal(size=(40, 2)),
    RNG.uniform(5, 15, (4, 2)),
)
Z = TABLE[:, 0].copy()
TABLE[:10, 0] = TABLE[30:, 1] = np.nan
BOUNDED = gt.Nugget(0.2) + gt.Spherical(0.8, range=6)
UNBOUNDED = gt.Nugget(0.2) + gt.Power(1, 1.4)
SILLS = [[[1, 0.3], [0.3, 2]], [[2, -1], [-1, 3]]]
SEARCHES = [None, 14, gt.Neighborhood(radius=7)]


def wave(x, y):
    return 7 + np.sin(x) * y


def assert_solves_its_systems(k):
    for i in range(len(k.estimate)):
        system = k.system(i)
        assert k.multipliers[i] == pytest.approx(system.multipliers, rel=1e-6, abs=1e-8)
        own = system.weights[system.rows >= 0]
        found = k.weights[i][k.weights[i] != 0]
        assert np.sort(found) == pytest.approx(np.sort(own), abs=1e-9)


@pytest.mark.parametrize("neighbors", SEARCHES, ids=repr)
@pytest.mark.parametrize("model", [BOUNDED, UNBOUNDED], ids=["sill", "no sill"])
@pytest.mark.parametrize(
    "options",
    [
        {"drift": 3},
        {"drift": [wave], "block": gt.Rectangle(1, 2), "discretization": 2},
        {"drift": 1, "external": (50 + XY.prod(axis=1), 50 + TARGETS.prod(axis=1))},
        {"part": ["drift", 1]},
    ],
    ids=["cubic", "block", "external", "part"],
)
def test_kriging(model, neighbors, options):
    assert_solves_its_systems(gt.krige(model, XY, Z, TARGETS, neighbors=neighbors, **options))


@pytest.mark.parametrize("neighbors", SEARCHES, ids=repr)
@pytest.mark.parametrize("collocated", [None, [0.5, -1, 2, 0]])
@pytest.mark.parametrize(
    ("model", "options"),
    [(BOUNDED, {"standardized": True}), (BOUNDED, {"drift": wave}), (UNBOUNDED, {"drift": 1})],
    ids=["standardized", "function", "no sill"],
)
def test_cokriging(model, options, collocated, neighbors):
    both = gt.Coregionalization(model, SILLS)
    options = options | {"variable": 1, "collocated": collocated, "neighbors": neighbors}
    assert_solves_its_systems(gt.cokrige(both, XY, TABLE, TARGETS, **options))


def test_a_variable_out_of_reach_has_no_multiplier():
    both = gt.Coregionalization(UNBOUNDED, SILLS)
    x = [0, 1, 2, 50, 51]
    table = [[1, np.nan], [2, np.nan], [4, np.nan], [1, 5], [3, 7]]
    k = gt.cokrige(both, x, table, [0.4, 50.3], neighbors=gt.Neighborhood(radius=5))
    assert k.multipliers[0] == pytest.approx([*k.system(0).multipliers, 0])
    assert k.multipliers[1] == pytest.approx(k.system(1).multipliers)


def test_multipliers_of_a_block_model_take_the_steps_of_its_kriging(monkeypatch):
    solvers = []
    factor = _solver.cholesky_factor
    monkeypatch.setattr(_solver, "cholesky_factor", lambda C: solvers.append(1) or factor(C))
    rng = np.random.default_rng(1)
    sites = rng.uniform(0, 100, (7000, 3))
    targets = rng.uniform(0, 100, (10_000, 3))
    k = gt.krige(BOUNDED, sites, rng.normal(size=7000), targets, neighbors=12)
    to_krige = len(solvers)
    assert k.multipliers.shape == (10_000, 1)
    assert len(solvers) == 2 * to_krige
    assert k.multipliers[9999] == pytest.approx(k.system(9999).multipliers)
    with pytest.raises(ValueError, match="weights"):
        _ = k.weights


@pytest.mark.parametrize("model", [BOUNDED, UNBOUNDED], ids=["sill", "no sill"])
def test_a_large_system_is_solved_in_steps_with_the_same_answer(model, monkeypatch):
    monkeypatch.setattr(_system, "_MOST_AT_ONCE", 10)
    system = gt.krige(model, XY, Z, TARGETS, drift=1).system(2)
    unknowns = np.linalg.solve(system.matrix, system.right_side)
    assert [*system.weights, *system.multipliers] == pytest.approx(unknowns)


@pytest.mark.parametrize("model", [BOUNDED, UNBOUNDED], ids=["sill", "no sill"])
def test_the_dual_keeps_the_rows_in_line_after_a_gap_and_a_repeat(model):
    xy = np.vstack([[9, 9], XY, XY[3]])
    z = np.array([np.nan, *Z, 2])
    with pytest.warns(UserWarning, match="missing|averaged"):
        formula = gt.kriging.dual(model, xy, z, drift=1)
        expected = gt.krige(model, xy, z, TARGETS, drift=1).estimate
    assert formula.weights[0] == 0
    assert formula.weights[4] == formula.weights[-1]
    drift = np.column_stack([np.ones(4), TARGETS]) @ formula.coefficients
    assert drift - model(lags=TARGETS[:, None] - xy) @ formula.weights == pytest.approx(
        expected
    )
    assert formula(TARGETS) == pytest.approx(expected)


def phi():
    return gt.Anamorphosis(pd.Series(np.exp(Z)))


def of_kriging(k):
    return [k.estimate, k.variance, k.weights, k.multipliers, k.system(1).matrix]


def of_laws(k):
    return [k.estimate, k.variance, k.probability([1, 2])]


@pytest.mark.parametrize(
    ("make", "use"),
    [
        (lambda: gt.krige(BOUNDED, XY, Z, TARGETS, drift=lambda x, y: x * y), of_kriging),
        (lambda: gt.krige(BOUNDED, XY, Z, TARGETS, block=gt.Disc(1), neighbors=3), of_kriging),
        (lambda: gt.krige(BOUNDED, XY, Z, TARGETS, block=gt.Rectangle(1, 1)), of_kriging),
        (
            lambda: gt.krige(BOUNDED, XY, Z, TARGETS, neighbors=gt.Neighborhood(2, sectors=4)),
            of_kriging,
        ),
        (
            lambda: gt.cokrige(
                gt.Coregionalization(BOUNDED, SILLS),
                XY,
                TABLE,
                TARGETS,
                drift=lambda x, y: x,
                collocated=Z[:4],
            ),
            of_kriging,
        ),
        (lambda: gt.kriging.mean(BOUNDED, XY, Z), lambda s: [s.weights]),
        (lambda: gt.kriging.dual(BOUNDED, XY, Z, drift=wave), lambda f: [f(TARGETS)]),
        (lambda: gt.cross_validate(BOUNDED, XY, Z, neighbors=5), lambda v: [v.standardized]),
        (phi, lambda f: [f(Z), f.inverse(np.exp(Z)), f.coefficients(3)]),
        (lambda: gt.kriging.multi_gaussian(BOUNDED, XY, phi(), TARGETS), of_laws),
        (lambda: gt.kriging.disjunctive(BOUNDED, XY, phi(), TARGETS, degree=3), of_laws),
    ],
)
def test_results_pickle_before_and_after_use(make, use):
    result = make()
    before = pickle.dumps(result)
    expected = use(result)
    for stored in (before, pickle.dumps(result)):
        copy = pickle.loads(stored)
        assert repr(copy) == repr(result)
        for found, right in zip(use(copy), expected, strict=True):
            assert found == pytest.approx(right)
