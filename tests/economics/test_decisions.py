"""Grade, tonnage and decisions, against the Cours's examples and brute force."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from geoteach.economics import Lasky, Mine, affine, fit_lasky, grade_tonnage, second_campaign

MINE = Mine(price=40, cost=12, overhead=20, investment=60, exponent=2 / 3)
IRON = Mine(price=1, cost=0, overhead=3e6, investment=10)


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(1, 5)), min_size=1, max_size=12))
def test_a_curve_is_a_count_and_weights_are_repeats(rows):
    z, w = np.transpose(rows)
    curve, repeated = grade_tonnage(z, range(-1, 10), w, total=w.sum()), np.repeat(z, w)
    assert curve.tonnage == pytest.approx([np.sum(repeated > x) for x in range(-1, 10)])
    assert curve.metal == pytest.approx([repeated[repeated > x].sum() for x in range(-1, 10)])
    assert np.isnan(curve.grade[-1])


def test_each_realization_has_its_curve():
    z = np.random.default_rng(0).random((3, 4, 5))
    curves = grade_tonnage(z, [0.2, 0.6], realizations=True)
    assert curves.tonnage[:, 1] == pytest.approx((z > 0.6).mean(axis=(1, 2)))
    assert curves.metal.mean(axis=0) == pytest.approx(grade_tonnage(z, [0.2, 0.6]).metal)


def test_the_affine_change_keeps_the_mean_and_scales_the_variance():
    z, w = np.random.default_rng(1).random((2, 30))
    blocks = affine(z, 0.3, w)
    assert np.average(blocks, weights=w) == pytest.approx(np.average(z, weights=w))
    assert np.cov(blocks, aweights=w) == pytest.approx(0.3 * np.cov(z, aweights=w))


def test_exponential_grades_follow_lasky():
    z = stats.expon(scale=0.4).ppf((np.arange(100_000) + 0.5) / 100_000)
    curve = grade_tonnage(z, [0.2, 0.5, 1], total=50)
    law = fit_lasky(curve.tonnage, curve.grade)
    assert (law.alpha, law.beta) == pytest.approx((0.4 * (1 + np.log(50)), 0.4), rel=1e-3)
    assert law(curve.cutoff).metal == pytest.approx(curve.metal, rel=1e-3)


def test_the_best_plan_solves_matherons_equations():
    plan = MINE.best_plan(Lasky(2, 0.3))
    found = plan.cutoff, plan.tonnage, plan.rate, plan.profit
    assert found == pytest.approx((0.35104, 89.706, 9.7966, 801.77), rel=2e-5)
    assert 40 * plan.cutoff == pytest.approx(12 + 20 / plan.rate)


@settings(max_examples=12)
@given(st.floats(1.8, 3), st.floats(0.2, 0.5), st.sampled_from([0, 0.03, 0.15]))
def test_the_best_plan_against_direct_maximization(alpha, beta, i):
    def profit(u):
        T, t = np.exp(u)
        years = -np.expm1(-i * T / t) / i if i else T / t
        return (40 * (alpha - beta * u[0]) - 12 - 20 / t) * t * years - 60 * t ** (2 / 3)

    best = optimize.differential_evolution(
        lambda u: -profit(u), 2 * [(0, 15)], seed=0, tol=1e-10
    )
    plan = MINE.best_plan(Lasky(alpha, beta), i)
    assert plan.profit == pytest.approx(max(-best.fun, 0), rel=1e-7)
    sizes = np.exp(best.x) * (best.fun < 0)  # the poorest of these deposits cannot pay
    assert [plan.tonnage, plan.rate] == pytest.approx(sizes, rel=1e-3)


@pytest.mark.parametrize("discount", [0, 0.1])
@pytest.mark.parametrize(
    "curve", [Lasky(0.9, 0.3), grade_tonnage([0.1, 0.4], [0, 0.2]), grade_tonnage([1], [2])]
)
def test_a_deposit_that_cannot_pay(curve, discount):
    plan = MINE.best_plan(curve, discount)
    assert not plan.pays and plan.cutoff is None and "cannot pay" in repr(plan)


def test_a_stationary_point_that_loses_money_is_no_plan():
    costly = Mine(price=40, cost=12, overhead=20, investment=60, exponent=2 / 3, fixed=802)
    assert not costly.best_plan(Lasky(2, 0.3)).pays


@pytest.mark.parametrize(("border", "holes"), [(0.276, 57.83), (0.257, 57.17)])
def test_the_iron_deposit(border, holes):
    def variance(n):
        return border / n**1.5 + 0.1 / n

    best, n = IRON.best_holes(1e9, 2000, variance), np.arange(40, 80, 0.001)
    assert best == pytest.approx(holes, abs=0.005)
    total = np.sqrt(3e16) / 4 * variance(n) + 2000 * n
    assert best == pytest.approx(n[total.argmin()], abs=0.001)


@pytest.mark.parametrize("mine", [MINE, IRON])
def test_the_loss_from_a_tonnage_error_against_the_profits(mine):
    guesses = 90 * (1 + 0.01 * stats.norm.ppf((np.arange(10_000) + 0.5) / 10_000))
    losses = mine.profit(90, 1, mine.best_rate(90)) - mine.profit(
        90, 1, mine.best_rate(guesses)
    )
    assert mine.tonnage_loss(90, 1e-4) == pytest.approx(losses.mean(), rel=1e-3)


@pytest.mark.parametrize(
    ("limit", "lognormal", "normal", "best"),
    [
        (2700, 137.44, 139.79, "mine"),
        (3000, 62.19, 62.23, "explore"),
        (3300, 22.07, 19.79, "abandon"),
    ],
)
def test_the_lead_zinc_table(limit, lognormal, normal, best):
    u = np.random.default_rng(2).normal(size=1_000_000)
    for law, spread, printed, later in [
        ("lognormal", 0.13, lognormal, 3000 * np.exp(0.13 * u - 0.13**2 / 2)),
        ("normal", 390, normal, 3000 + 390 * u),
    ]:
        choice = second_campaign(3000, limit, spread, value=0.4, cost=40, law=law)
        assert choice.explore + 40 == pytest.approx(printed, abs=0.005) and choice.best == best
        profits = 0.4 * np.maximum(later - limit, 0)
        assert abs(profits.mean() - printed) < 4 * stats.sem(profits)


def test_a_campaign_that_tells_nothing_is_never_chosen():
    choices = [second_campaign(z, 1, 0, value=1, cost=0).best for z in (0.5, 1, 2)]
    assert choices == ["abandon", "abandon", "mine"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: grade_tonnage([1, 2], [0], [1, -1]), "negative"),
        (lambda: grade_tonnage([1, 2], [0], [1]), "rows"),
        (lambda: grade_tonnage([1, 2], [0], realizations=True), "a row for each"),
        (lambda: affine([1, 2], 1.5), "vary less"),
        (lambda: fit_lasky([1, 2], [1, 2]), "must fall"),
        (lambda: fit_lasky([0, 2], [2, 1]), "above zero"),
        (lambda: Lasky(2000, 0.3)([0]), "absurd"),
        (lambda: Mine(price=1, cost=-1, overhead=1, investment=1), "`cost`"),
        (lambda: MINE.profit(1, 1, 0), "`rate`"),
        (lambda: MINE.best_plan([1, 2]), "`curve`"),
        (lambda: MINE.best_plan(Lasky(2, 0.3), -0.1), "`discount`"),
        (lambda: IRON.best_holes(1e9, 2000, 0.1), "function"),
        (lambda: second_campaign(-1, 1, 0.1, value=1, cost=1), "`estimate`"),
        (lambda: second_campaign(1, 1, 0.1, value=1, cost=1, law="t"), "`law`"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_holes_too_dear_to_drill():
    with pytest.warns(UserWarning, match="end of the search"):
        assert IRON.best_holes(1e9, 1e9, lambda n: 0.1 / n) == pytest.approx(1)


def test_a_mine_with_a_profit_of_its_own_is_not_planned_by_ours():
    class Taxed(Mine):
        def profit(self, *arguments, **options):
            return super().profit(*arguments, **options) / 2

    curve = grade_tonnage([1, 2, 3], [0, 2])
    with pytest.raises(ValueError, match="its own `profit`"):
        Taxed(price=1, cost=0, overhead=3e6, investment=10).best_plan(curve)
