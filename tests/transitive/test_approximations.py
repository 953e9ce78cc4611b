import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import zeta

import geoteach as gt
from geoteach import transitive as tr

T = tr.extension_coefficient
TEN = np.pad([[1, 1, 1], [1, 0, 1], [1, 1, 1], [1, 0, 1]], 1)


def test_coefficients():
    assert [T(k) for k in (1, 2, 3, 4, 5)] == pytest.approx([-1 / 6, 0, 1 / 60, 0, -1 / 126])
    assert [T(k, log=True) for k in (2, 4)] == pytest.approx(
        [0.0608969141, -0.0159676229], abs=1e-10
    )


@given(st.floats(0.01, 9), st.floats(0.01, 10))
def test_extension_term_on_a_line(lam, a):
    assert T(lam) == pytest.approx(2 * zeta(-lam), abs=1e-12)
    assert tr.extension_term({lam: 3}, a) == pytest.approx(
        3 * T(lam) * a ** (1 + lam), rel=1e-9
    )


def test_trend_of_figure_1():
    disc = [{1: -1}, {3: 1 / 6}]
    assert [tr.extension_term(t, (1, 1)) for t in disc] == pytest.approx(
        [0.228824, 0.004899], abs=5e-7
    )
    by_rule = [tr.line_and_slice(t, (1, 1)).total for t in disc]
    assert by_rule == pytest.approx([0.227564, 0.004774], abs=5e-7)
    error = tr.line_and_slice({1: -1}, (2, 1)).total / tr.extension_term({1: -1}, (2, 1)) - 1
    assert error == pytest.approx(-8e-6, abs=1e-6)


def test_trends_for_a_sphere():
    slope = -np.pi / 4
    assert tr.extension_term({1: slope}, (1, 1, 1)) == pytest.approx(0.209, abs=5e-4)
    assert tr.extension_term({2: -slope}, (1, 1), log=True) == pytest.approx(0.0763, abs=5e-5)
    assert tr.line_and_slice({1: slope}, (1, 1, 1)).slice == pytest.approx(np.pi**2 / 360)


@pytest.mark.parametrize("spacing", [(0.2,), (0.3, 0.1), (0.1, 0.1), (0.4, 0.3, 0.35)])
def test_with_no_range_the_extension_term_is_everything(spacing):
    exact = tr.lattice_variance(lambda r: np.exp(-r), spacing)
    series = {1: -1, 3: -1 / 6, 5: -1 / 120, 7: -1 / 5040}
    assert tr.extension_term(series, spacing) == pytest.approx(exact, rel=1e-7)


def test_figure_1_against_its_trend():
    def ratio(a):
        return (
            tr.lattice_variance(gt.Disc(1), a)
            / tr.line_and_slice({1: -1, 3: 1 / 6}, (a, a)).total
        )

    assert [ratio(a) for a in (0.013, 0.05, 0.3)] == pytest.approx(
        [1.38, 0.89, 0.83], abs=0.005
    )
    scaled = [tr.lattice_variance(gt.Disc(1), 1 / n) * n**3 for n in np.linspace(20, 60, 4001)]
    assert (min(scaled), max(scaled)) == pytest.approx((0.06, 0.39), abs=0.005)
    assert np.mean(scaled) == pytest.approx(0.229, abs=5e-4)


def test_zitterbewegung_has_no_mean():
    spacings = 1 / np.linspace(20, 60, 800)
    relative = [tr.zitterbewegung(gt.Disc(1), {1: -1}, a) / a**3 for a in spacings]
    assert abs(np.mean(relative)) < 0.002 and np.std(relative) > 0.05


@pytest.mark.parametrize("spacing", [(0.5, 0.2), (0.2, 0.5), (0.3, 0.2, 0.4)])
def test_sums_and_trends_agree_term_by_term_without_a_range(spacing):
    sums = tr.line_and_slice(lambda r: np.exp(-r), spacing)
    trends = tr.line_and_slice({1: -1, 3: -1 / 6, 5: -1 / 120, 7: -1 / 5040}, spacing)
    for term in ("line", "section", "slice"):
        assert getattr(sums, term) == pytest.approx(getattr(trends, term), rel=1e-6)


def test_terms_of_a_rectangle_by_hand():
    # Lines along y, 2.5 spacings long; 3.25 spacings across. Each is a segment: (ε − ε²) a².
    for body, spacing in [(gt.Rectangle(6.5, 2.5), (2, 1)), (gt.Rectangle(2.5, 6.5), (1, 2))]:
        terms = tr.line_and_slice(body, spacing)
        assert (terms.line, terms.slice) == pytest.approx((2 * 6.5 * 0.25, 2.5**2 * 0.75))


def test_ten_holes():
    assert tr.surface_variance(TEN) == pytest.approx(0.012147, abs=5e-7)
    assert tr.surface_variance(TEN.T.astype(bool).tolist()) == tr.surface_variance(TEN)
    with pytest.warns(UserWarning, match="border"):
        assert tr.surface_variance(TEN[1:-1, 1:-1]) == tr.surface_variance(TEN)


def test_surface_formula_is_right_on_average_for_discs():
    rng, disc, scores = np.random.default_rng(3), gt.Disc(1), []
    for a in 1 / rng.uniform(10, 20, 3000):
        grid = gt.Grid.covering(disc, (a, a / 2), origin=rng.random(2))
        hits = disc.contains(grid.points).reshape(grid.shape)
        scores.append(
            (hits.sum() * a**2 / 2 / disc.measure - 1) ** 2 / tr.surface_variance(hits)
        )
    assert np.mean(scores) == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: T(0), "nugget"),
        (lambda: tr.extension_term([1, -1], 1), "dictionary"),
        (lambda: tr.line_and_slice({1: -1}, 1), "a1, a2"),
        (lambda: tr.surface_variance([1, 0]), "rows and columns"),
        (lambda: tr.surface_variance(TEN * 2.5), "grades > 0"),
        (lambda: tr.surface_variance(TEN * 0), "no hit"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_straight_edge_along_the_grid_breaks_the_rules():
    rectangle, a = gt.Rectangle(1.3, 0.6), 0.047
    # The count of hits is the product of two independent counts on a line.
    squares = [b**2 + (b / a % 1) * (1 - b / a % 1) * a**2 for b in (1.3, 0.6)]
    exact = np.prod(squares) - rectangle.measure**2
    assert tr.lattice_variance(rectangle, a) == pytest.approx(exact)
    assert exact == pytest.approx(84.8e-5, abs=5e-7)
    assert tr.stratified_variance(rectangle, a) == pytest.approx(6.5e-5, abs=5e-7)
    assert tr.line_and_slice(rectangle, (a, a)).total == pytest.approx(20.3e-5, abs=5e-7)
    scaled = [tr.lattice_variance(rectangle, 1 / n) * n**2 for n in np.arange(20, 30, 0.05)]
    assert np.mean(scaled) == pytest.approx((1.3**2 + 0.6**2) / 6, rel=0.005)


@pytest.mark.parametrize(
    ("a", "expected"), [(0.45, 0.00866), (0.375, 0.01824), (0.1, 1.831e-4), (0.037, 7.97e-6)]
)
def test_the_discs_zitterbewegung_in_closed_form(a, expected):
    steps = np.arange(-1000, 1001)
    q = np.hypot(steps[:, None], steps)
    q = q[q > 0]
    series = a**3 / (4 * np.pi**2) * np.sum((1 - np.sin(2 * np.pi * q / a)) / q**3)
    assert series == pytest.approx(expected, rel=0.002)
    assert series == pytest.approx(tr.lattice_variance(gt.Disc(1), a), rel=0.04)
