"""Trouble gets an accurate answer, a warning or an error: never a silent NaN."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
import sympy

import geoteach as gt

MODEL = gt.Nugget(0.1) + gt.Spherical(1, range=6)
XY = np.array([[0, 0], [3, 1], [1, 4], [5, 5], [2, 2], [6, 0], [4, 3]])
Z = np.array([1, 4, 2, 8, 5, 7, 3])
TARGETS = [[1, 1], [4, 2]]
CLEAN = gt.krige(MODEL, 1.0 * XY, 1.0 * Z, np.array(TARGETS, dtype=float))
BOTH = gt.Coregionalization(gt.Spherical(1, range=6), [[1, 0.5], [0.5, 1]])
TWO = np.column_stack([Z, Z[::-1]])


def krige(model=MODEL, coords=XY, values=Z, targets=TARGETS, **options):
    return gt.krige(model, coords, values, targets, **options)


def test_integers_lists_and_tables_give_the_same_and_stay_unchanged():
    table, values = pd.DataFrame(XY, columns=["x", "y"]), 1.0 * Z
    for k in (krige(), krige(coords=table, values=values), krige(coords=XY.tolist())):
        assert np.array_equal(k.estimate, CLEAN.estimate)
    assert np.array_equal(table, XY) and np.array_equal(values, Z) and values.flags.writeable


def test_rows_with_gaps_are_dropped_and_counted():
    with pytest.warns(UserWarning, match="2 of 9 rows"):
        k = krige(coords=[[np.nan, 1], [9, 9], *XY], values=[3, np.nan, *Z])
    assert k.estimate == pytest.approx(CLEAN.estimate)
    assert k.weights == pytest.approx(np.pad(CLEAN.weights, [(0, 0), (2, 0)]))


@pytest.mark.parametrize("neighbors", [None, 7])
def test_repeats_are_averaged_and_named(neighbors):
    values = np.array([1, 3, *Z[2:], 5])
    with pytest.warns(UserWarning, match=r"rows \[1, 7\]"):
        k = krige(coords=[*XY, XY[1]], values=values, neighbors=neighbors)
    assert k.estimate == pytest.approx(CLEAN.estimate)
    assert k.weights @ values == pytest.approx(CLEAN.estimate)


def test_degrees_are_doubted():
    with pytest.warns(UserWarning, match="projected"):
        krige(coords=pd.DataFrame(XY, columns=["lon", "lat"]))


@pytest.mark.parametrize("neighbors", [None, 50])
def test_a_gaussian_model_is_accurate_or_refused(neighbors):
    outcomes = set()
    for n in (5, 8, 10, 12, 14, 20):
        x, z = np.linspace(0, 2, n), np.random.default_rng(n).normal(size=n)
        try:
            k = krige(gt.Gaussian(1, scale=1), x, z, [0.1, 2.5], mean=0, neighbors=neighbors)
        except ValueError as error:
            outcomes.add("refused")
            assert "nugget" in str(error)
            continue
        outcomes.add("answered")
        points = [sympy.Float(p, 60) for p in (*x, 2.5)]
        C = sympy.Matrix([[sympy.exp(-((a - b) ** 2)) for a in points] for b in points])
        w = C[:n, :n].LUsolve(C[:n, n])
        assert k.estimate[1] == pytest.approx(float(w.dot(list(z))), rel=1e-4)
        assert k.variance[1] == pytest.approx(float(1 - w.dot(C[:n, n])), rel=1e-3)
        assert k.variance.min() >= 0
    assert outcomes == {"answered", "refused"}


@pytest.mark.parametrize(
    "options",
    [
        {"neighbors": gt.Neighborhood(radius=3)},
        {"neighbors": gt.Neighborhood(radius=96, least=3)},
        {"neighbors": gt.Neighborhood(radius=96), "drift": 1},
        {"external": (Z**2, [3, np.nan])},
    ],
)
def test_a_target_out_of_reach_is_counted(options):
    with pytest.warns(UserWarning, match="1 of 2 targets"):
        k = krige(targets=[[2, 1], [101, 0]], **options)
    for found in (k.estimate, k.variance, k.weights.sum(axis=1)):
        assert np.isnan(found).tolist() == [False, True]
    with pytest.raises(ValueError, match="not estimated"):
        k.system(1)


@pytest.mark.parametrize("neighbors", [None, 12])
@pytest.mark.slow
def test_memory_does_not_grow_with_data_times_targets(neighbors):
    xy, grid = (
        np.random.default_rng(0).uniform(0, 150, (500, 2)),
        gt.Grid(*2 * [np.linspace(0, 150, 400)]),
    )
    tracemalloc.start()
    krige(coords=xy, values=xy[:, 0], targets=grid, neighbors=neighbors)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 500 * 400**2 / 4


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: krige(coords=XY[:2], values=Z[:2], drift=1), "too few data"),
        (lambda: krige(coords=np.outer(range(7), [1, 2]) + 4e6, drift=1), "on a line"),
        (lambda: krige(drift=1, neighbors=2), "No target"),
        (lambda: krige(neighbors=gt.Neighborhood(radius=0.1)), "radius is in the unit"),
        (lambda: krige(external=(0 * Z, [0, 0])), "tell its functions apart"),
        (lambda: krige(gt.Linear(1), mean=0), "no sill"),
        (lambda: krige(gt.Linear(1), part="drift"), "no sill"),
        (lambda: gt.kriging.mean(gt.Linear(1), XY, Z), "no sill"),
        (lambda: krige(gt.Triangular(1, 3)), "valid only up to 1-D"),
        (lambda: krige(gt.DeWijs(1)), "infinite variance"),
        (lambda: krige(gt.Custom(lambda h: h**3)), "Custom model may be invalid"),
        (lambda: krige(gt.Spherical(1, range=(3, np.inf))), "zonal"),
        (lambda: krige(gt.Nugget(0)), "nugget"),
        (lambda: krige(values=Z[1:]), "6 rows"),
        (lambda: krige(targets=[1, 1]), r"\[\[x, y\]\]"),
        (lambda: krige(targets=[[1, np.nan]]), "`targets` holds 1 missing"),
        (lambda: krige(mean=0, drift=1), "one or the other"),
        (lambda: krige(drift=4), "`drift`"),
        (lambda: krige(external=Z), "must be a pair"),
        (lambda: krige(external=(Z, [1])), "at each target"),
        (lambda: krige(block=gt.Box(1, 1, 1)), "`block`"),
        (lambda: krige(discretization=4), "give `block`"),
        (lambda: krige(block=gt.Rectangle(1, 1), discretization=999), "10,000"),
        (lambda: krige(neighbors=0), "`neighbors`"),
        (lambda: krige(part=2), "`part`"),
        (lambda: krige(MODEL, range(10_001), range(10_001), [0]), "neighbors=24"),
        (lambda: krige(targets=gt.Grid(range(9999), range(9999))), "limit"),
        (lambda: CLEAN.system(5), "`target`"),
        (lambda: gt.Neighborhood(), "`count`"),
        (lambda: gt.Neighborhood(4, sectors=3), "`sectors`"),
        (lambda: gt.cross_validate(MODEL, XY, Z, held_out=[1, 2]), "True or False"),
        (lambda: gt.Coregionalization(gt.Nugget(1), [[1, 2], [2, 1]]), "negative eigenvalue"),
        (lambda: gt.Coregionalization(gt.Nugget(1), [[1e-18, 2], [2, 1e18]]), "negative eigen"),
        (lambda: gt.Coregionalization(gt.Nugget(1), [[1, 0], [0.5, 1]]), "symmetric"),
        (lambda: gt.cokrige(MODEL, XY, TWO, TARGETS), "Coregionalization"),
        (lambda: gt.cokrige(BOTH, XY, Z, TARGETS), "a column for each"),
        (lambda: gt.cokrige(BOTH, XY, TWO * [1, np.nan], TARGETS), "holds no data"),
        (lambda: gt.cokrige(BOTH, XY, TWO, TARGETS, factor=0), "one structure"),
        (lambda: gt.fit_coregionalization({(0, 1): None}, MODEL), "every pair"),
        (lambda: gt.Anamorphosis([1, 1]), "the same"),
        (lambda: gt.Anamorphosis(Z, bounds=(2, 9)), "enclose"),
        (lambda: gt.kriging.lognormal(MODEL, XY, Z - 1, TARGETS), "above zero"),
        (lambda: gt.kriging.indicator(MODEL, XY, Z, TARGETS, [3, 2]), "`thresholds`"),
        (lambda: gt.kriging.multi_gaussian(MODEL, XY, Z, TARGETS), "Anamorphosis"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
