import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import dblquad, quad
from scipy.special import erf

import geoteach as gt
from geoteach import variances
from geoteach._numerics.quadrature import integrate, product_rule
from geoteach.variances._curved_pairs import chord_mean
from geoteach.variances._round_pairs import round_means

UNIT = gt.Spherical(1, range=1)
LOG = gt.DeWijs(1 / 3)
TIGHT = {"rel": 1e-7, "abs": 0}


def test_unit_spherical_check_values():
    assert variances.F(UNIT, 2, 0.5) == pytest.approx(0.72763351112, **TIGHT)
    assert variances.Q(UNIT, 2, 0.5) == pytest.approx(0.86411375958, **TIGHT)
    assert variances.chi(UNIT, 2, 0.5) == pytest.approx(0.84249979127, **TIGHT)
    assert variances.F(UNIT, 2, 1, 0.5) == pytest.approx(0.82926643918, **TIGHT)


@pytest.mark.parametrize(
    ("model", "shape", "exact"),
    [
        (gt.Linear(1), gt.Rectangle(1, 1), (2 + 2**0.5 + 5 * math.asinh(1)) / 15),
        (gt.Linear(1), gt.Box(1, 1, 1), 0.66170718226717623515),  # Robbins's constant
        (gt.Linear(1), gt.Disc(2), 128 / (45 * math.pi)),
        (gt.Linear(1), gt.Ball(2), 36 / 35),
        (LOG, gt.Segment(5), math.log(5) - 1.5),
        (LOG, gt.Rectangle(1, 1), math.log(2) / 3 + math.pi / 3 - 25 / 12),
        (LOG, gt.Disc(2), -1 / 4),
        (LOG, gt.Ball(2), math.log(2) - 3 / 4),
        (gt.Power(1, 0.05), gt.Segment(1), 2 / 1.05 / 2.05),
        (gt.Exponential(1, scale=1), gt.Segment(1e4), 1 - 2e-4 + 2e-8),
        (gt.Nugget(2), gt.Segment(1e-9), 2),
        (gt.Nugget(2), gt.Points([0, 1, 1, 3]), 2 * 10 / 16),
    ],
    ids=repr,
)
def test_closed_forms(model, shape, exact):
    assert gt.mean_gamma(model, shape) == pytest.approx(exact, **TIGHT)


@pytest.mark.parametrize("ratio", [1, 1e-2, 1e-4])
def test_de_wijs_in_thin_panels(ratio):
    a, b = 1, ratio  # Maxwell's geometric mean distance of a rectangle
    exact = math.log(math.hypot(a, b)) - 25 / 12
    for p, q in ((a, b), (b, a)):
        exact += 2 * p / (3 * q) * math.atan(q / p) - (p / q) ** 2 / 12 * math.log1p(
            (q / p) ** 2
        )
    assert variances.F(LOG, a, b) == pytest.approx(exact, **TIGHT)
    assert variances.F(LOG, b, a) == pytest.approx(exact, **TIGHT)


@pytest.mark.parametrize(("a", "b"), [(1, 1), (3, 40), (700, 300)])
def test_wide_panels_follow_the_moments(a, b):
    missing = np.pi / 5 / (a * b) - (a + b) / 6 / (a * b) ** 2 + 3 / 70 / (a * b) ** 2
    assert 1 - variances.F(UNIT, a, b) == pytest.approx(missing, rel=1e-6)


@given(st.lists(st.floats(0.01, 300), min_size=3, max_size=3), st.integers(1, 3))
def test_gaussian_model_separates(sides, dim):
    s = np.array(sides[:dim])
    exact = 1 - np.prod(np.sqrt(np.pi) * erf(s) / s + np.expm1(-(s**2)) / s**2)
    assert variances.F(gt.Gaussian(1, scale=1), *s) == pytest.approx(exact, **TIGHT)


@pytest.mark.parametrize(
    "model",
    [
        gt.Spherical(1, range=(3, 0.7), azimuth=25),
        gt.Spherical(1, range=(math.inf, 1.5), azimuth=110),
        gt.DeWijs(1, scale=(1, 0.1), azimuth=60),
        gt.Exponential(1, scale=(2, 0.05), azimuth=40),
        gt.CardinalSine(1, scale=(0.2, 0.1), azimuth=10),
    ],
    ids=repr,
)
def test_turned_models_against_adaptive_quadrature(model):
    def density(z, offset, a, b):
        return np.clip((a + b) / 2 - abs(z - offset), 0, min(a, b)) / (a * b)

    def inner(y, x):
        return model(lags=np.stack(np.broadcast_arrays(x, y), -1)) * density(y, -0.4, 1, 2.5)

    def outer(x):
        return integrate(inner, -2.15, 1.35, x, tolerance=1e-11) * density(x, 0.7, 2, 3)

    found = gt.mean_gamma(model, gt.Rectangle(2, 1), gt.Rectangle(3, 2.5).at([0.7, -0.4]))
    assert found == pytest.approx(integrate(outer, -1.8, 3.2, tolerance=1e-11), **TIGHT)


def test_a_quarter_turn_of_model_and_box_changes_nothing_and_halves_add_up():
    turned = gt.Spherical(1, range=(4, 2, 1), azimuth=30, dip=20, tilt=10)
    again = gt.Spherical(1, range=(4, 2, 1), azimuth=120, dip=20, tilt=10)
    plane = gt.Rectangle(3, 2).at([0, 0, 0.2])
    whole = gt.mean_gamma(turned, plane, gt.Box(3, 2, 1))
    halves = [gt.Box(2, 3, 0.5).at([0, 0, z]) for z in (-0.25, 0.25)]
    assert gt.mean_gamma(again, gt.Rectangle(2, 3).at([0, 0, 0.2]), halves) == pytest.approx(
        whole, **TIGHT
    )


def test_a_line_in_a_panel_and_a_plane_in_a_block():
    direct = dblquad(lambda y, x: (3 - x) * UNIT(math.hypot(x, y)), 0, 3, 0, 0.6, epsabs=1e-10)[
        0
    ]
    assert gt.mean_gamma(UNIT, gt.Segment(3), gt.Rectangle(3, 1.2)) == pytest.approx(
        direct / 2.7, **TIGHT
    )
    upright = gt.mean_gamma(UNIT, gt.Rectangle(2, 3).along("xz"), gt.Box(2, 0.5, 3))
    assert upright == pytest.approx(
        gt.mean_gamma(UNIT, gt.Rectangle(2, 3), gt.Box(2, 3, 0.5)), **TIGHT
    )


def test_potential_theory():
    # Outside a disc its logarithmic potential is that of its center; inside, a parabola.
    disc = gt.Disc(2).at([1, 1])
    assert gt.mean_gamma(LOG, disc, gt.Disc(1).at([4, 5])) == pytest.approx(
        math.log(5), **TIGHT
    )
    assert gt.mean_gamma(LOG, disc, gt.Points([[1.3, 1.4]])) == pytest.approx(-0.375, **TIGHT)
    inside = gt.Rectangle(1, 0.5).at([1.2, 1])
    assert gt.mean_gamma(LOG, inside, disc) == pytest.approx(
        (0.04 + 1.25 / 12 - 1) / 2, **TIGHT
    )
    across = quad(lambda x: math.log(x) if x > 1 else (x**2 - 1) / 2, 0, 3, points=[1])[0] / 3
    assert gt.mean_gamma(LOG, gt.Segment(3).at([2.5, 1]), disc) == pytest.approx(
        across, **TIGHT
    )


@pytest.mark.slow
def test_mean_distance_to_a_ball():
    # From a point at s inside a unit ball, it is 3/4 + s²/2 − s⁴/20; outside, s + 1/(5s).
    linear, ball = gt.Linear(1), gt.Ball(2)
    assert gt.mean_gamma(linear, ball, gt.Points([[0, 3, 4]])) == pytest.approx(5.04, **TIGHT)
    assert gt.mean_gamma(linear, ball, gt.Ball(1)) == pytest.approx(
        0.75 + 0.075 - 3 / 7 / 320, **TIGHT
    )
    assert gt.mean_gamma(linear, ball, gt.Disc(1)) == pytest.approx(
        0.75 + 1 / 16 - 1 / 960, **TIGHT
    )
    cube = 0.75 + 1 / 8 - (3 / 80 + 6 / 144) / 20
    assert gt.mean_gamma(linear, ball, gt.Box(1, 1, 1)) == pytest.approx(cube, **TIGHT)


@pytest.mark.slow
def test_de_wijs_between_a_ball_and_what_pierces_it():
    def to_point(s):  # the mean of log r from a unit ball, by its concentric shells
        def shell(t, s):
            far, near = s + t, np.abs(s - t) + 1e-300
            return 3 * t * (far**2 * np.log(far) - near**2 * np.log(near) - 2 * s * t) / (4 * s)

        return integrate(shell, 0, 1, s)

    ball = gt.Ball(2)
    line = integrate(lambda x: to_point(np.hypot(x, 0.3)), 0, 2) / 2
    assert gt.mean_gamma(LOG, ball, gt.Segment(4).at([0, 0.3])) == pytest.approx(line, abs=1e-7)
    plane = integrate(lambda r: to_point(np.hypot(r, 0.3)) * r, 0, 2) / 2
    assert gt.mean_gamma(LOG, ball.at([0, 0, 0.3]), gt.Disc(4)) == pytest.approx(
        plane, abs=1e-7
    )


@pytest.mark.parametrize("apart", [0, 1e-9, 0.6, 3])
@pytest.mark.parametrize("model", [UNIT, LOG], ids=repr)
def test_rays_agree_with_outlines(model, apart):
    # Concentric discs take one ray, and the others a whole fan.
    (by_rays,) = round_means(model, np.array([[apart, 0.0]]), radii=(1, 0.5))
    by_outlines = gt.mean_gamma(model, gt.Disc(2), gt.Disc(1).at([apart, 0]))
    assert by_rays == pytest.approx(by_outlines, abs=1e-7)


@pytest.mark.slow
def test_ball_and_disc_with_a_dipping_model():
    # The model is smooth, so plain product rules over both shapes are all but exact.
    model = gt.Gaussian(1, scale=(4, 3, 2), azimuth=30, dip=40)
    nodes, weights = product_rule([[0, 0.5], [0, np.pi], [0, 2 * np.pi]], 14)
    r, tilt, turn = nodes.T
    flat, weights = r * np.sin(tilt), weights * r**2 * np.sin(tilt)
    inside = np.c_[flat * np.cos(turn), flat * np.sin(turn), r * np.cos(tilt) + 0.7]
    ball = gt.Points(inside, weights=weights / weights.sum())
    nodes, weights = product_rule([[0, 1], [0, 2 * np.pi]], 14)
    (r, turn), weights = nodes.T, weights * nodes[:, 0]
    inside = np.c_[0.4 + r * np.cos(turn), r * np.sin(turn)]
    disc = gt.Points(inside, weights=weights / weights.sum())
    found = gt.mean_gamma(model, gt.Ball(1).at([0, 0, 0.7]), gt.Disc(2).at([0.4, 0]))
    assert found == pytest.approx(gt.mean_gamma(model, ball, disc), rel=1e-7)


def test_round_shapes_with_anisotropy():
    model, K = gt.Spherical(1, range=(3, 0.5), azimuth=20), gt.Disc(2).covariogram

    def ring(r, azimuth):
        return model(r, azimuth=azimuth) * K(r) * r

    direct = (
        integrate(lambda azimuth: integrate(ring, 0, 2, azimuth), 0, 360)
        * np.pi
        / 180
        / np.pi**2
    )
    assert gt.mean_gamma(model, gt.Disc(2)) == pytest.approx(direct, **TIGHT)
    # A zonal model sees only the depth, and sections of a ball have a known covariogram.
    layers = gt.Linear(1, scale=(math.inf, math.inf, 1), dip=30)
    assert gt.mean_gamma(layers, gt.Ball(1)) == pytest.approx(9 / 35, **TIGHT)


@pytest.mark.parametrize(
    "model",
    [UNIT, LOG, gt.Exponential(1, scale=(2, 0.5), azimuth=70), gt.Spherical(1, range=0.02)],
    ids=repr,
)
def test_polygon_agrees_with_its_rectangles(model):
    ell = gt.Polygon([(0, 0), (3, 0), (3, 1), (1, 1), (1, 2), (0, 2)])
    pieces = [gt.Rectangle(3, 1).at([1.5, 0.5]), gt.Rectangle(1, 1).at([0.5, 1.5])]
    far = gt.Polygon([(4, 0), (5, 0), (5, 1), (4, 1)])
    others = [(ell, pieces), (far, gt.Rectangle(1, 1).at([4.5, 0.5]))]
    others += [(s, s) for s in (gt.Points([[0.4, 0.7]]), gt.Rectangle(2, 2), gt.Disc(2))]
    for other, same in others:
        exact = gt.mean_gamma(model, pieces, same)
        assert gt.mean_gamma(model, ell, other) == pytest.approx(exact, **TIGHT)
    above = gt.Points([[0.4, 0.7, 0.1]])
    if 3 in model.dimensions:
        exact = gt.mean_gamma(model, pieces, above)
        assert gt.mean_gamma(model, ell, above) == pytest.approx(exact, abs=2e-4)


PLANE_MODELS = [
    UNIT,
    LOG,
    gt.Spherical(1, range=0.02),
    gt.Spherical(1, range=(math.inf, 1.5), azimuth=110),
    gt.Power(1, 0.1, scale=(1, 0.02), azimuth=20),
    gt.CardinalSine(1, scale=0.1),
]


@pytest.mark.parametrize("model", PLANE_MODELS, ids=repr)
@pytest.mark.parametrize(
    "brick",
    [
        gt.Rectangle(2, 1),
        gt.Rectangle(3, 1e-4).at([0, 0.2]),
        gt.Rectangle(1, 1).at([900, 500]),
        gt.Rectangle(1, 1).at([9000, 5000]),
        gt.Segment(3).at([0, 0.1]),
    ],
    ids=repr,
)
def test_outlines_agree_with_chords(model, brick):
    by_chords = chord_mean(model, gt.Disc(1), *brick._box(2))
    assert gt.mean_gamma(model, gt.Disc(1), brick) == pytest.approx(by_chords, **TIGHT)


@pytest.mark.parametrize("model", PLANE_MODELS, ids=repr)
def test_a_polygon_with_a_hole_and_many_vertices_far_from_the_origin(model):
    outline = [(x, 0) for x in np.linspace(0, 3, 40)] + [(3, 2), (0, 2)]
    frame = gt.Polygon(outline, holes=[[(1, 0.5), (2, 0.5), (2, 1.5), (1, 1.5)]])
    pieces = [gt.Rectangle(1, 2).at([x, 1]) for x in (0.5, 2.5)]
    pieces += [gt.Rectangle(1, 0.5).at([1.5, y]) for y in (0.25, 1.75)]
    found = gt.mean_gamma(model, frame.at([5e5, 6e6]))
    assert found == pytest.approx(gt.mean_gamma(model, pieces), abs=1e-4)


def test_a_polygon_in_a_ball():
    # The mean distance to a unit ball is 3/4 + s²/2 − s⁴/20, here averaged over a square.
    square = gt.Polygon([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])
    exact = 0.75 + 1 / 12 - (2 / 80 + 2 / 144) / 20
    assert gt.mean_gamma(gt.Linear(1), gt.Ball(2), square) == pytest.approx(exact, abs=1e-6)


size = st.floats(0.05, 20)
place = st.tuples(st.floats(-5, 5), st.floats(-5, 5))
supports = st.one_of(
    st.builds(
        lambda a, b, c: lambda k, s: gt.Rectangle(k * a, k * b).at(k * np.add(c, s)),
        size,
        size,
        place,
    ),
    st.builds(
        lambda a, c: lambda k, s: gt.Segment(k * a).along("y").at(k * np.add(c, s)), size, place
    ),
    st.builds(
        lambda p: lambda k, s: gt.Points(k * np.add(p, s)),
        st.lists(place, min_size=1, max_size=4),
    ),
)
models = st.builds(
    lambda kind, a, b, azimuth: lambda k: kind((k * a, k * b), azimuth),
    st.sampled_from(
        [
            lambda size, azimuth: gt.Spherical(2, range=size, azimuth=azimuth),
            lambda size, azimuth: gt.Exponential(1, scale=size, azimuth=azimuth),
            lambda size, azimuth: gt.Gaussian(1, scale=size, azimuth=azimuth),
            lambda size, azimuth: gt.Power(1, 1.5, scale=size, azimuth=azimuth),
        ]
    ),
    size,
    size,
    st.floats(0, 180),
)


@given(models, supports, supports)
def test_no_negative_extension_variance(model, v, w):
    model, v, w = model(1), v(1, 0), w(1, 0)
    between = gt.mean_gamma(model, v, w)
    assert between == pytest.approx(gt.mean_gamma(model, w, v), rel=1e-7)
    assert (
        2 * between - gt.mean_gamma(model, v) - gt.mean_gamma(model, w)
        >= -1e-7 * between - 1e-300
    )


@given(models, supports, supports, st.sampled_from([1e-6, 1e6]))
def test_shifts_and_units_change_nothing(model, v, w, unit):
    plain = gt.mean_gamma(model(1), v(1, 0), w(1, 0))
    moved = gt.mean_gamma(model(unit), v(unit, 1e5), w(unit, 1e5))
    assert moved == pytest.approx(plain, rel=1e-7, abs=1e-8)


@given(models, size, size)
def test_kriges_additivity_with_real_blocks(model, a, b):
    # The variance of blocks in a panel is the mean of their extension variances to it.
    model, block, panel = model(1), gt.Rectangle(a, b), gt.Rectangle(2 * a, b)
    halves = [gt.extension_variance(model, block.at([x, 0]), panel) for x in (-a / 2, a / 2)]
    point = gt.Points([[0, 0]])
    whole = gt.dispersion_variance(model, point, panel)
    assert gt.dispersion_variance(model, point, block) + np.mean(halves) == pytest.approx(
        whole, rel=3e-7
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gt.mean_gamma(np.abs, gt.Disc(1)), "Custom"),
        (lambda: gt.mean_gamma(UNIT, [1, 2]), "gt.Points"),
        (lambda: gt.mean_gamma(UNIT, [gt.Segment(1), gt.Disc(1)]), "mixes"),
        (lambda: gt.mean_gamma(LOG, gt.Points([0, 1])), "infinite variance"),
        (lambda: gt.mean_gamma(gt.Triangular(1, 1), gt.Disc(1)), "only up to 1-D"),
        (lambda: gt.mean_gamma(gt.Spherical(1, (1, 2)), gt.Ball(1)), "used in 3-D"),
        (lambda: gt.mean_gamma(gt.CardinalSine(1, scale=1), gt.Box(1e4, 1e4, 1e4)), "waves"),
        (
            lambda: gt.extension_variance(
                gt.Custom(lambda h: h**3), gt.Points([0]), gt.Segment(1)
            ),
            "below zero",
        ),
        (lambda: gt.Points([0, 1], weights=[1, 1]), "sum to 1"),
        (lambda: gt.Points(np.zeros((2, 9))), "transpose"),
        (lambda: gt.Segment(1).along("xy"), "letters"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
