import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

import geoteach as gt
from geoteach.economics import best_sampling, sampling_variance

PRICES = {"drive_cost": 100, "sample_cost": 200}


def test_exercise_2_8():
    plan = best_sampling(gt.Power(1, 0.5), 10_000, **PRICES, budget=50_000)
    assert (plan.a, plan.h, plan.cost) == pytest.approx((6.18001, 26.4725, 50_000), abs=5e-5)
    plan = best_sampling(gt.Power(1, 0.5), 1e4, drive_cost=2, sample_cost=1, budget=600)
    assert (plan.a, plan.h) == pytest.approx((4.45992, 37.0703), abs=5e-5)


@given(
    st.floats(0.1, 1.8) | st.sampled_from([1, 1 + 2e-7]),
    st.floats(5e4, 1e5),
    st.floats(50, 200),
)
def test_matherons_relation_agrees_with_direct_minimization(lam, budget, sample_cost):
    model, prices = gt.Power(3, lam), {"drive_cost": 100, "sample_cost": sample_cost}

    def variance(a):
        return sampling_variance(model, 1e4, a, 1e4 * (100 + sample_cost / a) / budget).total

    direct = minimize_scalar(
        lambda a: np.log(variance(a)), bounds=(0.1, 100), options={"xatol": 1e-8}
    )
    plan = best_sampling(model, 1e4, **prices, budget=budget)
    assert plan.a == pytest.approx(direct.x, rel=1e-5)
    dual = best_sampling(model, 1e4, **prices, variance=plan.variance)
    assert (dual.a, dual.h, dual.cost) == pytest.approx((plan.a, plan.h, budget))


def test_the_search_tends_to_matherons_answer_for_long_drives():
    plan = best_sampling(gt.Power(1, 0.5), 1e8, **PRICES, budget=5e8, length=1e4)
    assert (plan.a, plan.h) == pytest.approx((6.18001, 26.4725), rel=1e-3)


def test_any_model():
    model = gt.Nugget(0.1) + gt.Spherical(1, range=60)
    plan = best_sampling(model, 1e5, **PRICES, budget=4e5)
    for a in (0.97 * plan.a, 1.03 * plan.a):
        assert (
            sampling_variance(model, 1e5, a, 1e5 * (100 + 200 / a) / 4e5).total > plan.variance
        )
    dual = best_sampling(model, 1e5, **PRICES, variance=plan.variance)
    assert (dual.a, dual.cost) == pytest.approx((plan.a, 4e5), rel=1e-3)


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        (gt.Nugget(1), {"budget": 1e7}, "no true optimum"),
        (gt.Linear(1), {"budget": 1e3}, "less than one whole drive"),
        (gt.Linear(1), {"budget": 1e9}, "square grid"),
    ],
)
def test_a_doubtful_optimum_is_flagged(model, options, message):
    with pytest.warns(UserWarning) as caught:
        best_sampling(model, 1e4, **PRICES, **options)
    assert any(message in str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        (gt.Linear(1), {}, "one of `budget` and `variance`"),
        (gt.Linear(1), {"budget": -5}, "greater than zero"),
        (gt.Power(1, 2), {"budget": 5}, "exact"),
        (gt.Triangular(1, 1), {"budget": 5}, "1-D"),
    ],
)
def test_bad_input(model, options, message):
    with pytest.raises(ValueError, match=message):
        best_sampling(model, 1e4, **PRICES, **options)


@pytest.mark.parametrize("length", [None, 50])
def test_a_model_with_its_own_formula_is_refused(length):
    class Flat(gt.Linear):
        def __call__(self, h):
            return 1.0

    with pytest.raises(ValueError, match="its own `__call__`"):
        sampling_variance(Flat(1), 100, 1, 1, length=length)
    with pytest.raises(ValueError, match="its own `__call__`"):
        best_sampling(Flat(1), 1e4, drive_cost=100, sample_cost=200, budget=5e4, length=length)
