import math

import numpy as np
import pytest
from scipy.integrate import quad

import geoteach as gt
from geoteach import transitive as tr

H = np.array([0, 0.3, 1.1, 2.9, 3.5])


def test_exercises_1_3_to_1_5():
    b, h = 1.5, np.minimum(H, 3)
    ramp = tr.covariogram(lambda x: x, gt.Segment(2 * b))
    assert ramp(-H) == pytest.approx(2 * b**3 / 3 - b**2 * h + h**3 / 6, abs=1e-12)
    assert ramp.integral == pytest.approx(0, abs=1e-20)
    cap = tr.covariogram(lambda x: b**2 - x**2, gt.Segment(2 * b))
    closed = 16 * b**5 / 15 - 4 * b**3 * h**2 / 3 + 2 * b**2 * h**3 / 3 - h**5 / 30
    assert cap(H) == pytest.approx(closed, abs=1e-12)
    decay = tr.covariogram(lambda x: math.exp(-2 * x) if x > 0 else 0, gt.Segment(50))
    assert decay(H) == pytest.approx(np.exp(-2 * H) / 4, rel=1e-9)


def test_separable_function_in_the_plane():
    g = tr.covariogram(lambda x, y: x * np.exp(y), gt.Rectangle(2, 1).at([1, 0]))
    across = quad(lambda x: x * (x + 0.5), 0, 1.5)[0]
    along = quad(lambda y: np.exp(2 * y - 0.2), -0.3, 0.5)[0]
    assert g([[0.5, -0.2], [3, 0]]) == pytest.approx([across * along, 0])
    assert g.integral == pytest.approx((4 * np.sinh(0.5)) ** 2)


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_isotropic_finds_its_own_reach_in_any_unit(scale):
    g = tr.isotropic(lambda r: np.exp(-r / scale), dim=3)
    assert g.integral / scale**3 == pytest.approx(8 * np.pi, rel=1e-12)
    assert tr.isotropic(lambda r: max(scale - r, 0)).integral / scale**2 == pytest.approx(1)


def test_regularizing_g_is_regularizing_f():
    def trapezoid(x):  # the mean of a segment of length 3 over a window of length 1
        return np.clip(2 - abs(x), 0, 1)

    direct = tr.covariogram(trapezoid, gt.Segment(4))
    assert tr.regularize(gt.Segment(3), gt.Segment(1))(H) == pytest.approx(direct(H), abs=1e-10)


def test_regularized_gaussian_in_the_plane_and_in_space():
    def gauss(r):
        return np.exp(-(r**2))

    def line(h, side):
        return (
            quad(lambda z: gauss(h + z) * (side - abs(z)), -side, side, points=[0])[0] / side**2
        )

    box = tr.regularize(gauss, gt.Box(1, 2, 3))([0.3, -1, 2])
    assert box == pytest.approx(line(0.3, 1) * line(-1, 2) * line(2, 3), abs=1e-9)
    for shape, sphere in [(gt.Disc(2), 2 * np.pi), (gt.Ball(2), 4 * np.pi)]:
        K = shape.covariogram
        radial = quad(lambda r, K=K: gauss(r) * K(r) * r ** (K.dim - 1), 0, 2)[0]
        assert tr.regularize(gauss, shape)(0) == pytest.approx(
            sphere * radial / K.integral, abs=1e-5
        )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tr.isotropic(lambda r: 1 - r), "does not die out"),
        (lambda: tr.isotropic(lambda r: 1 / (1 + r**2)), "does not die out"),
        (lambda: tr.isotropic(lambda r: np.sqrt(1 - r)), "NaN"),
        (lambda: tr.isotropic(np.exp, dim=4), "`dim`"),
        (lambda: tr.covariogram(np.exp, gt.Disc(1)), "Raster"),
        (lambda: tr.covariogram(lambda x, y: x > y + 0.1, gt.Rectangle(1, 1)), "jumps"),
        (lambda: tr.regularize(gt.Disc(1), gt.Segment(1)), "2-D"),
        (lambda: tr.regularize([1, 2], gt.Segment(1)), "`g` must be"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
