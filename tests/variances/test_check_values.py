"""The corrected answers to the exercises of Matheron's chapter 2, against `mean_gamma`."""

import numpy as np
import pytest
from scipy.integrate import dblquad, quad

import geoteach as gt
from geoteach.transitive import extension_coefficient as T
from geoteach.variances import (
    F,
    Q,
    chi,
    design_variance,
    elementary_variance,
    graded_variogram,
    layout,
    line_and_slice,
    moments,
    regularized_variogram,
    variogram_fluctuation,
)

UNIT, LINEAR, CENTER = gt.Spherical(1, range=1), gt.Linear(1), gt.Points([0.0])
A0, A1, A2, A3 = 3 / 4, 1 / 5, 1 / 12, 3 / 70


def printed(text):
    """A number, to the digits that it is given with."""
    return pytest.approx(float(text), abs=0.5001 * 10.0 ** -len(text.split(".")[1]))


def midpoint(lam):
    return 2 / (lam + 1) * (2**-lam - 1 / (lam + 2))


def lines(n, length, width):
    return [gt.Segment(length).at([0, (i + 0.5) * width / n - width / 2]) for i in range(n)]


@pytest.mark.parametrize("lam", [0.5, 1, 1.5])
def test_exercise_2_5(lam):
    model, segment = gt.Power(1, lam), gt.Segment(3)
    assert chi(model, 3) == pytest.approx(3**lam / (lam + 1))
    assert F(model, 3) == pytest.approx(2 * 3**lam / (lam + 1) / (lam + 2))
    assert design_variance(model, segment, 1) == pytest.approx(midpoint(lam) * 3**lam)
    ends = design_variance(model, segment, 1, "closed")
    assert ends == pytest.approx((2 / (lam + 2) - 1 / 2) * 3**lam)


def test_midpoint_ends_and_closed_layouts():
    model, ten = gt.Power(1, 1.5), gt.Segment(10)
    assert design_variance(model, gt.Segment(1), 1) == printed("0.05427")
    assert design_variance(model, gt.Segment(1), 1, "closed") == printed("0.07143")
    equal = gt.Points(layout(ten, 10, "closed").coords)
    assert gt.extension_variance(model, equal, ten) == printed("0.0257")
    assert design_variance(model, ten, 10, "closed") == printed("0.00537")
    assert design_variance(model, ten, 10) == printed("0.00515")
    assert gt.extension_variance(LINEAR, equal, ten) == pytest.approx(1 / 33)
    assert design_variance(LINEAR, ten, 10, "closed") == pytest.approx(1 / 60)


def test_exercise_2_6():
    model, ten = gt.Power(1, 0.5), gt.Segment(10)
    assert elementary_variance(model, ten, 10) == printed("0.04095")
    found = [design_variance(model, ten, 10, d) for d in ("regular", "stratified", "random")]
    assert found == pytest.approx([0.04150714346, 0.05333333333, 0.1686548085], rel=1e-7)


@pytest.mark.parametrize("design", ["stratified", "random"])
def test_random_designs_are_the_mean_over_their_layouts(design):
    model, field = gt.Nugget(0.2) + UNIT, gt.Segment(3)
    each = [
        gt.extension_variance(model, layout(field, 4, design, seed=s), field)
        for s in range(300)
    ]
    assert (
        abs(np.mean(each) - design_variance(model, field, 4, design))
        < 4 * np.std(each) / 300**0.5
    )


@pytest.mark.parametrize(("lam", "error"), [(0.5, "-0.015"), (1.5, "0.065")])
def test_long_rows_of_samples(lam, error):
    N, model = 40, gt.Power(1, lam)
    U = T(lam + 1) * (1 - 2 * (1 - 2 ** (-lam - 1)) / (lam + 1))
    series = -T(lam) / N + U / N**2 - lam * (lam - 1) * N ** (lam - 4) / 288
    assert design_variance(model, gt.Segment(N), N) == pytest.approx(series, rel=1e-5)
    assert elementary_variance(model, gt.Segment(N), N) / (-T(lam) / N) - 1 == printed(error)
    assert design_variance(gt.Power(1, 2), gt.Segment(N), N) == pytest.approx(0, abs=1e-10)


def test_square_grids():
    assert elementary_variance(LINEAR, gt.Rectangle(1, 1), 1) == printed("0.243790")
    # The exact variance is 0.228824 / N, but for the edges, whose terms we fit.
    sides = np.array([8, 16, 32])
    scaled = [n**2 * design_variance(LINEAR, gt.Rectangle(n, n), n) for n in sides]
    terms = np.column_stack([sides**0, 1 / sides, np.log(sides) / sides])
    assert np.linalg.solve(terms, scaled)[0] == pytest.approx(0.228824, abs=2e-4)


def test_three_terms_in_a_cube():
    cube, cells = gt.Box(20, 20, 20), (20, 10, 5)
    terms = line_and_slice(gt.Linear(1e4), cube, cells)
    assert (terms.line, terms.section, terms.slice) == tuple(
        map(printed, ("1.667", "2.856", "17.976"))
    )
    assert line_and_slice(gt.Linear(1e4), cube, cells[::-1]).total == pytest.approx(terms.total)
    assert design_variance(gt.Linear(1e4), cube, cells) == printed("18.13")


@pytest.mark.parametrize(
    ("lam", "B"), [(0.5, 0.0948682866), (1, 0.0738578634), (1.5, 0.0373372212)]
)
def test_exercise_2_7(lam, B):
    model = gt.Power(1, lam)
    assert gt.economics.sampling_variance(model, 1, 1, 1).slice == pytest.approx(B, abs=1e-10)
    exact = gt.extension_variance(model, gt.Segment(30), gt.Rectangle(30, 1))
    quartic = lam / (4 * (lam - 3)) * midpoint(4) * 30 ** (lam - 4)  # from the regular part
    series = B / 30 + 2 / (lam + 2) * midpoint(lam + 2) / 900 + quartic
    assert exact == pytest.approx(series, rel=2e-6)
    if lam == 0.5:
        assert B / 4 / gt.extension_variance(
            model, gt.Segment(4), gt.Rectangle(4, 1)
        ) == printed("1.057")


@pytest.mark.parametrize("t", [0.4, 1, 1.5, 2, 7])
def test_exercise_2_11(t):
    inside, between = (
        t / 4 + 3 * t**3 / 160,
        3 * t / 4 - t**3 / 32 - 1 + 3 / (4 * t) - 1 / (5 * t**2),
    )
    extension = inside if t <= 1 else between if t <= 2 else 1 - A0 / t - A1 / t**2
    assert gt.extension_variance(UNIT, CENTER, gt.Segment(t)) == pytest.approx(extension)
    assert chi(UNIT, t) == pytest.approx(3 * t / 4 - t**3 / 8 if t <= 1 else 1 - A0 / (2 * t))
    assert F(UNIT, t) == pytest.approx(t / 2 - t**3 / 20 if t <= 1 else 1 - A0 / t + A1 / t**2)


def test_moments():
    assert moments(gt.Nugget(5) + UNIT) == pytest.approx([A0, A1, A2, A3])
    assert moments(gt.Exponential(3, scale=2)) == pytest.approx([12, 24, 96, 576])
    # The integral over space, which sets the nugget of a large sample, is π C b³ / 6.
    assert 2 * np.pi * moments(gt.Spherical(3, range=2))[2] == pytest.approx(4 * np.pi)


def test_exercises_2_13_and_2_14():
    a, b, S = 2, 3, 6
    assert chi(UNIT, a, b) == pytest.approx(1 - np.pi * A1 / (2 * S) + A2 / (a * b**2))
    assert Q(UNIT, a, b) == pytest.approx(1 - np.pi * A1 / (4 * S))
    square = 1 - np.pi * A1 / 9 - 4 * A2 / 27 + A3 / 81
    assert design_variance(UNIT, gt.Rectangle(3, 3), 1) == pytest.approx(square)
    assert design_variance(UNIT, gt.Segment(12), 4) == pytest.approx(1 / 4 - A0 / 12 - A1 / 144)
    N, ell, H, S = 3, 5, 9, 45
    exact = (
        A0 / (N * ell)
        - A1 * (1 / (N * ell**2) + np.pi / S)
        + 2 * A2 / S * (1 / ell - 1 / H)
        + A3 / S**2
    )
    assert gt.extension_variance(UNIT, lines(N, ell, H), gt.Rectangle(ell, H)) == pytest.approx(
        exact
    )
    scattered, field = gt.Points([(-2, 0), (0.3, 1), (1.5, -2)]), gt.Rectangle(6, 7)
    points = 1 - F(UNIT, 6, 7) + 1 / 3 - 2 * np.pi * A1 / 42
    assert gt.extension_variance(UNIT, scattered, field) == pytest.approx(points)


def test_large_grid_formulas_need_twice_the_range():
    def one_line(ell, h):
        S = ell * h
        return (
            A0 * h / S
            - A1 * (np.pi / S + h**2 / S**2)
            + 2 * A2 * (h / S**2 - 1 / (h * S))
            + A3 / S**2
        )

    def exact(ell, h):
        return gt.extension_variance(UNIT, gt.Segment(ell), gt.Rectangle(ell, h))

    assert one_line(5, 2) == pytest.approx(exact(5, 2))
    assert one_line(5, 1) < 0 < exact(5, 1)
    assert (1 - A0 - A1, design_variance(UNIT, gt.Segment(1), 1)) == pytest.approx(
        (0.05, 0.26875)
    )
    assert 1 - np.pi * A1 - 4 * A2 + A3 == printed("0.0812")
    assert design_variance(UNIT, gt.Rectangle(1, 1), 1) == printed("0.4072")


def test_sampled_lines_on_a_large_grid():
    field = gt.Rectangle(9, 9)
    terms = line_and_slice(UNIT, field, 3)
    assert terms.slice + 1 / 9 == printed("0.1299")  # as printed, with a bare C/N for the lines
    assert terms.total == printed("0.0996")
    assert design_variance(UNIT, field, 3) == printed("0.1029")


def test_grading_at_constant_thickness():
    lam, ell, r = 0.5, 2, 0.01
    A = gt.transitive.grading_coefficient(lam)
    irregular = A * r ** (1 + lam) / ell + 2 / (lam + 2) * r ** (2 + lam) / ell**2
    regular = ell ** (lam - 2) * r**2 / (lam - 1)
    assert graded_variogram(gt.Power(1, lam), ell, r) == pytest.approx(
        irregular + regular, rel=1e-6
    )


def test_regularized_variogram_in_any_direction():
    model, core = gt.Exponential(1, scale=(1, 3)), gt.Segment(2)  # a scale of 3 along x
    closed = 9 / 2 * (1 - np.exp(-2 / 3)) * (np.exp(-5 / 3) * (1 - np.exp(2 / 3)) / 2 - 1) + 3
    assert regularized_variogram(model, core, 5) == pytest.approx(closed)
    north = regularized_variogram(model, core, [0, 1], azimuth=0)
    assert north == pytest.approx([0, regularized_variogram(model, core, lags=[0, 1])])
    assert north[1] == pytest.approx(gt.mean_gamma(model, core, core.at([0, 1])) - F(model, 2))


def test_exercise_2_15():
    h, M = np.array([0, 0.001, 2, 5, 8]), 10 - np.array([0, 0.001, 2, 5, 8])
    short, long = 4 * h**3 / (3 * M) - h**4 / (3 * M**2), 2 * h**2 - 4 * h * M / 3 + M**2 / 3
    found = variogram_fluctuation(LINEAR, 10, h)
    assert found == pytest.approx(np.where(h <= 5, short, long), rel=1e-7, abs=0)
    assert (found[2], found[3] / 25) == pytest.approx((1.25, 1))
    misprint = (
        4
        / 64
        * dblquad(lambda y, x: (2 + x - y) ** 2, 0, 8, lambda x: max(x - 2, 0), lambda x: x)[0]
    )
    assert misprint == printed("7.92")


def test_smooth_variograms_fluctuate_in_full():
    def relative(lam):
        return variogram_fluctuation(gt.Power(1, lam), 1, [1e-5, 1e-4]) / np.array(
            [1e-5, 1e-4]
        ) ** (2 * lam)

    for lam, power in [(0.5, 1), (1.9, 0.2)]:  # h/L below 3/2, and h^(4 − 2λ) above
        assert np.diff(np.log10(relative(lam))) == pytest.approx(power, abs=0.01)


def test_exercises_2_16_and_2_17_by_simulation():
    L, n = 3, 20_000
    z = gt.simulate(LINEAR, gt.Grid(np.linspace(0, L, 150)), n, seed=1)
    z -= z.mean(axis=1, keepdims=True)
    spread = np.mean(z**2, axis=1)
    assert spread.mean() == pytest.approx(F(LINEAR, L), rel=0.03)
    assert spread.var() / spread.mean() ** 2 == pytest.approx(4 / 5, rel=0.08)
    h = 50 * L / 149
    assert np.mean(z[:, 50:] * z[:, :-50]) == pytest.approx(
        L / 3 - 4 * h / 3 + 2 * h**2 / (3 * L), abs=0.015
    )


def test_edge_term_of_a_locally_stationary_model():
    # With the local variance 1 + x/L and a pure nugget, the mean covariance and the mean
    # variogram differ by an edge term. Here the field is √(variance) times a stationary one.
    L, h = 1, 1e-3
    over_all = quad(lambda x: (1 + x / L) ** 2, 0, L)[0] / L
    over_pairs = quad(lambda x: ((1 + x / L) ** 2 + (1 + (x + h) / L) ** 2) / 2, 0, L - h)[
        0
    ] / (L - h)
    assert over_all - over_pairs == pytest.approx(h / (6 * L), rel=2e-3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: layout(gt.Disc(1), 3), "Segment, a Rectangle or a Box"),
        (lambda: layout(gt.Segment(1), 2.5), "whole numbers"),
        (lambda: design_variance(UNIT, gt.Segment(1), 2, "grid"), "`design`"),
        (lambda: moments(LINEAR), "no sill"),
        (lambda: moments(gt.CardinalSine(1, scale=1)), "infinite"),
        (lambda: moments(gt.Spherical(1, (1, 2))), "isotropic"),
        (lambda: variogram_fluctuation(LINEAR, 1, 1), "shorter than"),
        (lambda: F(UNIT), "`sides`"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
