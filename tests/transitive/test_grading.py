import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import k1

import geoteach as gt
from geoteach import transitive as tr

R = np.array([0.05, 0.3, 0.7, 0.95])
A = tr.grading_coefficient


def test_closed_forms():
    sections = np.pi**2 / 6 * (1 / 5 - R**2 + R**3 - R**5 / 5)
    assert tr.grade(gt.Ball(1), 2)(R) == pytest.approx(sections, abs=1e-13)
    assert tr.grade(tr.grade(gt.Ball(1)))(R) == pytest.approx(sections, abs=1e-11)
    assert tr.grade(lambda r: np.exp(-r))(R) == pytest.approx(2 * R * k1(R), rel=1e-11)
    gaussian = tr.grade(lambda r: np.exp(-3 * r**2))
    assert gaussian(R) == pytest.approx(np.sqrt(np.pi / 3) * np.exp(-3 * R**2), rel=1e-11)


def test_the_covariogram_is_graded_with_the_variable():
    triangle = gt.Polygon([(0, 0), (1, 0), (0, 2)])
    thickness = tr.covariogram(lambda x: 2 - 2 * x, gt.Segment(1).at(0.5))
    assert tr.grade(triangle)(R) == pytest.approx(thickness(R), abs=1e-8)
    assert tr.grade(gt.Box(1, 2, 3), 2)(R) == pytest.approx(36 * (1 - R))


@pytest.mark.parametrize("order", [1, 2])
def test_descent_undoes_grading(order):
    ball = gt.Ball(1)
    back = tr.descend(tr.grade(ball, order), order)
    assert back(R) == pytest.approx(ball.covariogram(R), abs=1e-7)
    assert back([0, 1, 2]) == pytest.approx([ball.measure, 0, 0], abs=1e-3)


def test_coefficients_of_the_singular_series():
    assert [A(k, log=True) for k in (0, 2, 4)] == pytest.approx(
        np.pi * np.array([1, 2 / 3, 8 / 15])
    )
    assert [A(k) for k in (1, 3, 5)] == pytest.approx([-1, -3 / 4, -5 / 8])
    assert A(2) == A(4) == 0


@given(st.floats(0.01, 0.99), st.integers(0, 5))
def test_two_gradings_make_one_of_order_two(fraction, whole):
    lam = whole + fraction
    assert A(lam) * A(lam + 1) == pytest.approx(-2 * np.pi / (lam + 2))


@pytest.mark.parametrize("lam", [0.3, 0.5, 1.5])
def test_correspondence_principle_by_numerical_grading(lam):
    r = np.linspace(0.001, 0.05, 40)
    graded = tr.grade(tr.isotropic(lambda r: r**lam, 2, range=1))(r)
    terms = np.column_stack([r ** (1 + lam), r**0, r**2, r**4, r**6])
    assert np.linalg.lstsq(terms, graded)[0][0] == pytest.approx(A(lam), rel=1e-6)


@pytest.mark.parametrize("kind", ["area", "length"])
def test_wicksell_recovers_uniform_diameters(kind):
    # One sphere to a unit of volume, diameters uniform on (1, 2). A plane meets them in
    # proportion to D, and a line in proportion to their section.
    rng, n = np.random.default_rng(4), 400_000
    if kind == "area":
        D = (1 + 3 * rng.random(n)) ** (1 / 2)
        sizes, extent = D * np.sqrt(1 - rng.random(n) ** 2), n / 1.5
    else:
        D = (1 + 7 * rng.random(n)) ** (1 / 3)
        sizes, extent = D * np.sqrt(rng.random(n)), n / (np.pi / 4 * 7 / 3)
    found = tr.wicksell(sizes, [0.5, 1, 1.5, 2, 2.5], **{kind: extent})
    assert found == pytest.approx([1, 0.75, 0.25, 0], abs=0.012)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tr.grade(gt.Disc(1), 2), "leaves no dimension"),
        (lambda: tr.grade(gt.Ball(1), 0.5), "whole number"),
        (lambda: tr.descend(gt.Ball(1)), "three dimensions"),
        (lambda: tr.descend(gt.Rectangle(1, 2)), "isotropic"),
        (lambda: A(-1), "from 0"),
        (lambda: A(1, log=True), "even"),
        (lambda: tr.wicksell([1], [0, 1]), "`area`"),
        (lambda: tr.wicksell([0], [0, 1], area=1), "greater than zero"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
