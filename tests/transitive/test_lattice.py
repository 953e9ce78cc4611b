import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import geoteach as gt
from geoteach import transitive as tr

SLANTED = gt.Polygon([(0, 0), (2, 1), (2.3, 2.1), (1.1, 1.2), (0.2, 0.9)])
BODIES = [
    (gt.Segment(2.3), 0.7),
    (gt.Disc(1), (0.3, 0.22)),
    (gt.Rectangle(2, 1.1), (0.45, 0.3)),
    (SLANTED, (0.37, 0.26)),
    (gt.Ball(1), 0.27),
    (gt.Box(1, 2, 1.5), (0.3, 0.45, 0.4)),
]


@pytest.mark.parametrize(
    ("a", "exact"),
    [
        (0.013, 6.87735917e-07),
        (0.05, 2.5297420609e-05),
        (0.3, 5.0820026808e-03),
        (1.2, 0.51412308022),
    ],
)
def test_figure_1(a, exact):
    assert tr.lattice_variance(gt.Disc(1), a) == pytest.approx(exact, rel=1e-8, abs=0)
    assert tr.lattice_variance(gt.Disc(1).covariogram, (a, a)) == pytest.approx(
        exact, rel=1e-8, abs=0
    )


def test_volume_of_a_sphere():
    assert tr.lattice_variance(gt.Ball(1), 0.25) == pytest.approx(1.1679e-3, abs=5e-8)
    assert tr.lattice_variance(tr.grade(gt.Ball(1), 2), 0.3) == pytest.approx(
        8.510e-5, abs=5e-9
    )


@given(st.floats(0.1, 30), st.floats(0.05, 5))
def test_segment_and_exponential_in_closed_form(b, a):
    e = b / a % 1
    assert tr.lattice_variance(gt.Segment(b), a) == pytest.approx((e - e**2) * a**2, abs=1e-10)
    exponential = tr.lattice_variance(lambda h: np.exp(-h / b), a)
    assert exponential == pytest.approx(a / np.tanh(a / b / 2) - 2 * b, abs=1e-11)


@given(st.floats(0.05, 2), st.floats(0.05, 2), st.sampled_from([1e-9, 1e-3, 1e6]))
def test_units_and_order_of_axes(a1, a2, unit):
    scaled = tr.lattice_variance(gt.Disc(unit), (unit * a2, unit * a1)) / unit**4
    assert scaled == pytest.approx(tr.lattice_variance(gt.Disc(1), (a1, a2)), rel=1e-8)


@pytest.mark.parametrize(("body", "spacing"), BODIES, ids=repr)
def test_fourier_series_agrees_with_the_sum(body, spacing):
    series = tr.lattice_variance(body, spacing, method="fourier")
    assert series == pytest.approx(tr.lattice_variance(body, spacing), rel=1e-3)


def test_fourier_series_of_a_formula():
    g = tr.isotropic(lambda h: np.exp(-h), spectrum=lambda u: 2 / (1 + (2 * np.pi * u) ** 2))
    assert tr.lattice_variance(g, 1, method="fourier") == pytest.approx(1 / np.tanh(0.5) - 2)


@pytest.mark.parametrize("stratified", [False, True])
@pytest.mark.parametrize(
    ("body", "spacing"), [*BODIES, (gt.datasets.copper_lens(), 93)], ids=repr
)
def test_random_grids_confirm_the_formulas(body, spacing, stratified):
    n = 6000
    errors = tr.throw_grids(body, spacing, n, stratified=stratified, seed=2)
    errors -= body.covariogram.integral**0.5
    formula = (tr.stratified_variance if stratified else tr.lattice_variance)(body, spacing)
    assert abs(errors.mean()) < 4 * np.sqrt(formula / n)
    assert abs(np.mean(errors**2) - formula) < 4 * np.std(errors**2) / np.sqrt(n)


def test_grid_wider_than_the_body():
    disc = gt.Disc(1)
    assert tr.lattice_variance(disc, (2, 3)) == pytest.approx(
        6 * disc.measure - disc.measure**2
    )
    assert tr.stratified_variance(gt.Segment(1), 1000) == pytest.approx(999 + 1 / 3000)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tr.lattice_variance(gt.Disc(1), 0), "greater than zero"),
        (lambda: tr.lattice_variance(gt.Disc(1), [0.1, 0.2, 0.3]), "one for each axis"),
        (lambda: tr.lattice_variance(gt.Disc(1), []), "one for each axis"),
        (lambda: tr.lattice_variance(gt.Ball(1), 1e-7), "extension_term"),
        (lambda: tr.lattice_variance(gt.Disc(1), 1, method="fft"), "`method`"),
        (lambda: tr.lattice_variance(lambda h: np.exp(-h), 1, method="fourier"), "spectrum"),
        (lambda: tr.lattice_variance(lambda h: 1.0 * (h < 1), 1.1), "positive type"),
        (lambda: tr.throw_grids(gt.Disc(1), 1, n=0), "`n`"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
