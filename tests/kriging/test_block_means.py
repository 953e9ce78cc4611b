"""The quick means of γ over a block, against `mean_gamma` and the plain formulas."""

from math import inf

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import geoteach as gt
from geoteach.kriging import _boxes
from geoteach.kriging._outline_rule import compact_rule
from geoteach.kriging._point_covariances import covariances
from geoteach.kriging._support import read_support
from geoteach.variances._box_edges import box_means

SIDES = np.array([100.0, 100, 10])
BOX = gt.Box(*SIDES)
DIPPING = gt.Spherical(1, range=(400, 400, 30), azimuth=30, dip=10)
STRUCTURES = [
    gt.Spherical(1, range=(2000, 2000, 45)),
    DIPPING,
    gt.Spherical(1, range=8),
    gt.Exponential(1, range=(300, 100, 10), azimuth=10, dip=25, tilt=15),
    gt.Gaussian(1, range=60),
    gt.Power(1, 0.2),
    gt.CardinalSine(1, scale=8),
    gt.Spherical(1, range=(inf, inf, 30), azimuth=20, dip=15),
    gt.Spherical(1, range=(inf, inf, 30), azimuth=20),
    gt.Spherical(1, range=(inf, 200, 30)),
]
# The center, a corner, an edge, a face, and places in, beside and far from the box.
LAGS = np.array(
    [
        [0, 0, 0],
        [50, 50, 5],
        [50, 0, 5],
        [0, 0, 5],
        [21, -33, 2],
        [70, 15, -6],
        [-130, 95, 14.0],
    ]
)


@pytest.mark.parametrize("s", STRUCTURES, ids=repr)
def test_a_box_agrees_with_mean_gamma(s):
    exact = [gt.mean_gamma(s, gt.Points([lag]), BOX) for lag in LAGS]
    np.testing.assert_allclose(_boxes.over_box(s, BOX, LAGS), exact, rtol=1e-4)
    by_edges = box_means(s, LAGS, SIDES, 1e-6 * np.array(exact))
    np.testing.assert_allclose(by_edges, exact, rtol=2e-5)


@pytest.mark.parametrize("s", [*STRUCTURES[:4], gt.Spherical(1, range=0.3)], ids=repr)
def test_gausss_rule_is_trusted_only_where_it_is_right(monkeypatch, s):
    monkeypatch.delattr(_boxes, "brick_means")  # and the slow way is never needed
    lags = 1.2 * SIDES * np.random.default_rng(0).normal(size=(1500, 3))
    exact = box_means(s, lags, SIDES, np.full(len(lags), 1e-7))
    np.testing.assert_allclose(_boxes.over_box(s, BOX, lags), exact, rtol=1e-4)


def test_edges_that_do_not_settle_are_left_to_the_slow_way(monkeypatch):
    monkeypatch.setattr("geoteach.variances._box_edges._ORDERS", (1, 2))
    s = STRUCTURES[2]
    assert np.isnan(box_means(s, LAGS[:1], SIDES, np.array([1e-6])))
    exact = gt.mean_gamma(s, gt.Points(LAGS[:1]), BOX)
    assert _boxes.over_box(s, BOX, LAGS[:1]) == pytest.approx(exact)


@pytest.mark.parametrize(
    "shape", [gt.Ball(30), gt.Disc(80), gt.Polygon([(-20, -30), (40, 0), (-20, 30)])], ids=repr
)
def test_other_shapes_in_space_agree_with_mean_gamma(shape):
    s = gt.Spherical(1, range=150)
    (means,) = read_support([s], shape, None, 3).mean_gamma_to(LAGS.T)
    exact = [gt.mean_gamma(s, gt.Points([lag]), shape) for lag in LAGS]
    np.testing.assert_allclose(means, exact, rtol=1e-4)


@pytest.mark.parametrize(
    ("shape", "counts"),
    [(BOX, (4, 3, 2)), (gt.Ball(40), 5), (gt.Rectangle(9, 70), (1, 6)), (gt.Segment(30), 4)],
)
def test_a_discretized_block_is_the_mean_over_its_points(shape, counts):
    block = read_support([DIPPING], shape, counts, 3)
    toward = DIPPING(lags=LAGS[:, None] - block.nodes).mean(axis=1)
    within = DIPPING(lags=block.nodes[:, None] - block.nodes).mean()
    np.testing.assert_allclose(block.mean_gamma_to(LAGS.T)[0], toward, rtol=1e-13)
    np.testing.assert_allclose(block.mean_gamma_within, within, rtol=1e-13)


@given(st.integers(0, 99))
def test_quick_covariances_in_space_are_the_models(seed):
    model = gt.Nugget(1) + DIPPING + gt.Exponential(2, scale=50)
    x = 10.0 * np.random.default_rng(seed).integers(0, 5, (30, 3))  # with repeats
    table = covariances(model.structures, x.T[:, :, None], x.T[:, None])
    np.testing.assert_allclose(table, model.covariance(lags=x[:, None] - x), atol=1e-14)


@pytest.mark.parametrize("hole", [0.3, 0.999])
def test_the_compact_rule_has_the_moments_of_a_ring(hole):
    angles = np.linspace(0, 2 * np.pi, 5000, endpoint=False)
    circle = np.c_[np.cos(angles), np.sin(angles)]
    nodes, weights = compact_rule(gt.Polygon(circle, [hole * circle]), 2)
    x, y = nodes.T
    assert len(nodes) < 500
    means = np.array([x**0, x * y, x**2, x**3]) @ weights
    np.testing.assert_allclose(means, [1, 0, (1 + hole**2) / 4, 0], atol=1e-6)


def test_a_polygon_of_many_vertices_is_kriged_as_the_disc_that_it_traces():
    angles = np.linspace(0, 2 * np.pi, 150, endpoint=False)
    rng = np.random.default_rng(0)
    data = (
        gt.Spherical(1, range=40),
        rng.uniform(0, 60, (15, 2)),
        rng.normal(size=15),
        [[30, 25]],
    )
    polygon = gt.Polygon(10 * np.c_[np.cos(angles), np.sin(angles)])
    traced, disc = (gt.krige(*data, drift=2, block=b) for b in (polygon, gt.Disc(20)))
    np.testing.assert_allclose(traced.estimate, disc.estimate, atol=2e-4)
    np.testing.assert_allclose(traced.variance, disc.variance, atol=2e-4)


@pytest.mark.parametrize("counts", [(100, 100, 10), 1e200, (4, 4), (4, 0.5, 2), np.ma.masked])
def test_a_discretization_of_a_wrong_size_is_refused(counts):
    with pytest.raises(ValueError, match="`discretization`"):
        gt.krige(DIPPING, LAGS, LAGS[:, 0], LAGS, block=BOX, discretization=counts)


@pytest.mark.parametrize(
    "s", [gt.Spherical(1, range=(3, 2), azimuth=20), gt.Exponential(1, scale=4)], ids=repr
)
def test_a_rectangle_of_many_ranges_agrees_with_mean_gamma(s):
    rectangle = gt.Rectangle(100, 70)
    (means,) = read_support([s], rectangle, None, 2).mean_gamma_to(LAGS[:, :2].T)
    exact = [gt.mean_gamma(s, gt.Points([lag]), rectangle) for lag in LAGS[:, :2]]
    np.testing.assert_allclose(means, exact, rtol=2e-5)


@pytest.mark.slow
def test_a_ragged_block_has_the_variance_that_its_triangles_give(monkeypatch):
    monkeypatch.setattr("geoteach.kriging._blocks.mean_gamma", None)  # too slow here
    rng = np.random.default_rng(0)
    corners = rng.uniform(7, 13, 5000) * np.exp(2j * np.pi * np.arange(5000) / 5000)
    block = gt.Polygon(np.c_[corners.real, corners.imag])
    model = gt.Nugget(0.2) + gt.Gaussian(1, scale=8)
    found = gt.krige(model, [[900, 900]], [0], [[0, 0]], mean=0, block=block).variance

    # Far from the datum, it is the mean covariance in the block, which is a fan of triangles.
    following = np.roll(corners, -1)
    t, w = np.polynomial.legendre.leggauss(5)
    t = (t + 1) / 2
    points = np.outer(np.outer(corners, 1 - t) + np.outer(following, t), t).ravel()
    weights = np.outer(np.outer((corners.conj() * following).imag, w), w * t).ravel()
    # A Gaussian covariance is the overlap of two narrower bells, each a product in x and y.
    axis = np.arange(-40, 41.0)[:, None]
    across, along = (np.exp(-2 * ((x - axis) / 8) ** 2) for x in (points.real, points.imag))
    blurred = across * weights @ along.T / weights.sum()
    np.testing.assert_allclose(found, np.square(blurred).sum() / (16 * np.pi), atol=2e-5)
