"""Shapes, labels, masks, flags and sizes in the economic calls."""

import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import geoteach as gt
from geoteach._numerics import limits
from geoteach.economics import (
    Lasky,
    Mine,
    _tonnage,
    affine,
    best_sampling,
    fit_lasky,
    grade_tonnage,
    sampling_variance,
    second_campaign,
)

MINE = Mine(price=40, cost=12, overhead=20, investment=60, exponent=2 / 3)
MAP = np.arange(1.0, 7).reshape(2, 3)
TABLE = pd.DataFrame(MAP, columns=list("abc"))
ROW = pd.Series([1.0, 2, 3], index=list("abc"))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: grade_tonnage(MAP, 2, MAP.T), "transposed"),
        (lambda: grade_tonnage([MAP, MAP], 2, MAP.T, realizations=True), "transposed"),
        (lambda: affine(MAP, 0.5, MAP.T), "transposed"),
        (lambda: grade_tonnage(MAP, 2, realizations="no"), "`realizations`"),
        (lambda: grade_tonnage(MAP, 2, realizations=np.nan), "`realizations`"),
        (lambda: grade_tonnage([[1], [np.nan]], 2, realizations=True), "missing"),
        (lambda: grade_tonnage(np.ones((10**4, 2)), range(10**5), realizations=True), "memory"),
        (lambda: MINE.profit([1, 2], [1, 2, 3], 1), "do not match"),
        (lambda: MINE.profit(np.ones((10**5, 1)), 1, np.ones(10**5)), "memory"),
        (lambda: MINE.profit(np.ma.masked_equal([1, 99], 99), 1, 1), "missing"),
        (
            lambda: MINE.best_plan(Lasky(2, 0.3)(np.linspace(0, 2, 2 * 10**6)), 0.1),
            "would take",
        ),
    ],
)
def test_refusals(call, message, monkeypatch):
    monkeypatch.setattr(limits, "free_memory", lambda: 4e9)
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: grade_tonnage(ROW, 2, ROW[::-1]), "different orders"),
        (lambda: grade_tonnage(TABLE, 2, TABLE[::-1]), "different orders"),
        (lambda: grade_tonnage(TABLE, 2, TABLE[list("cba")]), "by position"),
        (lambda: grade_tonnage(TABLE, 2, ROW[::-1], realizations=True), "different orders"),
        (lambda: affine(ROW, 0.5, ROW[::-1]), "different orders"),
        (lambda: fit_lasky(ROW, ROW[::-1]), "different orders"),
        (lambda: MINE.profit(ROW, ROW[::-1], 1), "different orders"),
        (lambda: MINE.profit([[1], [2]], [1, 2], 1), "meets every number"),
        (lambda: MINE.best_plan(Lasky(2, 0.3), discount=10), "pass 0.1"),
        (lambda: second_campaign(3000, 3000, 390, value=1, cost=1), "relative"),
    ],
)
def test_one_warning(call, message):
    with pytest.warns(UserWarning, match=message) as caught:
        call()
    assert len(caught) == 1


@given(st.integers(0, 99), st.sampled_from([3, 40, 10**6]))
def test_masked_realizations_against_plain_sums(seed, chunk):
    rng = np.random.default_rng(seed)
    fields = np.ma.masked_equal(rng.integers(0, 9, (5, 3, 4)), 8)
    fields[0, 0, 0] = np.ma.masked
    weights = rng.random((3, 4))
    cutoffs = rng.integers(-1, 9, 6)
    with pytest.MonkeyPatch.context() as patch, pytest.warns(match="missing") as caught:
        patch.setattr(_tonnage, "_CHUNK", chunk)
        curve = grade_tonnage(fields, cutoffs, weights, total=7, realizations=True)
    assert len(caught) == 1
    for k, field in enumerate(fields):
        z = field.compressed()
        w = weights[~field.mask]
        tons = (z > cutoffs[:, None]) * 7 * w / w.sum()
        assert curve.tonnage[k] == pytest.approx(tons.sum(axis=1))
        assert curve.metal[k] == pytest.approx(tons @ z)


@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_a_grade_on_a_cutoff_is_not_above_it(kind):
    grades = (np.arange(7, 17) / 10).astype(kind)
    curve = grade_tonnage(grades, np.arange(0.7, 1.65, 0.1), total=10)
    assert curve.tonnage == pytest.approx(np.arange(9, -1, -1))


def test_small_integers_and_float32_count_as_floats():
    narrow = Mine(price=np.int8(40), cost=12, overhead=np.int8(20), investment=np.float32(60))
    plain = Mine(price=40, cost=12, overhead=20, investment=60)
    assert narrow.best_plan(Lasky(np.float32(2), 0.3)) == plain.best_plan(Lasky(2, 0.3))


def test_cutoffs_that_leave_the_same_ore_are_planned_once(monkeypatch):
    planned = []
    plan = Mine._plan
    monkeypatch.setattr(Mine, "_plan", lambda *given: planned.append(1) or plan(*given))
    MINE.best_plan(grade_tonnage(MAP, np.linspace(0, 6, 10**5), total=50), 0.1)
    assert len(planned) == 6


def test_every_result_pickles():
    results = [
        MINE,
        Lasky(2, 0.3),
        grade_tonnage(MAP, [1, 2]),
        MINE.best_plan(Lasky(2, 0.3)),
        second_campaign(3000, 3000, 0.13, value=0.4, cost=40),
        sampling_variance(gt.Linear(1), 100, 1, 1),
        best_sampling(gt.Linear(1), 1e4, drive_cost=100, sample_cost=200, budget=5e4),
    ]
    for result in results:
        shown = repr(result)
        assert repr(pickle.loads(pickle.dumps(result))) == shown
