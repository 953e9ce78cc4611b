"""A boundary as a GIS gives it: thousands of vertices, in UTM, ragged, with holes."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import fftconvolve

import geoteach as gt
from geoteach import transitive
from geoteach._numerics.quadrature import product_rule
from geoteach.variances import _plane_pairs

ORIGIN = np.array([5e5, 6e6])
MODEL = gt.Spherical(1, range=(900, 600), azimuth=30)


def ragged(n, seed, radius=1000):
    """A closed ring with a repeated vertex."""
    rng = np.random.default_rng(seed)
    turn = np.linspace(0, 2 * np.pi, n, endpoint=False)
    r = radius * (1 + 0.2 * np.sin(3 * turn) + 0.03 * np.sin(41 * turn) + 0.004 * rng.random(n))
    return (r * [np.cos(turn), np.sin(turn)]).T[[0, 1, *range(1, n), 0]]


RINGS = ragged(4800, 0), ragged(200, 1, radius=200) + np.array([100, 50])
LEASE = gt.Polygon(RINGS[0] + ORIGIN, holes=[RINGS[1] + ORIGIN])


@pytest.fixture(scope="module")
def pixels():
    """Nodes 4 m apart, and which of them lie in the lease."""
    grid = gt.Grid(*2 * [np.arange(-1300, 1301, 4.0)])
    inside = shapely.contains_xy(shapely.Polygon(RINGS[0], RINGS[1:]), *grid.points.T)
    return grid, inside


def test_means_against_pixels(pixels):
    grid, inside = pixels
    assert (LEASE.contains(grid.points[::7] + ORIGIN) == inside[::7]).all()
    image = inside.reshape(grid.shape) / inside.sum()
    lags = gt.Grid(*2 * [np.arange(-2600, 2601, 4.0)]).points
    within = fftconvolve(image, image[::-1, ::-1]).ravel() @ MODEL(lags=lags)
    assert gt.mean_gamma(MODEL, LEASE) == pytest.approx(within, abs=2e-5)
    for x in ([0, 0], RINGS[0][700], [-600, 400]):
        direct = MODEL(lags=grid.points[inside] - x).mean()
        found = gt.mean_gamma(MODEL, LEASE, gt.Points([ORIGIN + x]))
        assert found == pytest.approx(direct, abs=1e-4)


def test_the_work_is_far_below_the_pairs_of_edges(monkeypatch):
    along_rays, evaluations = _plane_pairs.along_rays, []

    def counting(*arguments, **options):
        radial = along_rays(*arguments, **options)
        return lambda r: evaluations.append(r.size) or radial(r)

    monkeypatch.setattr(_plane_pairs, "along_rays", counting)
    gt.mean_gamma(gt.Exponential(1, scale=500), LEASE)
    assert sum(evaluations) < 5000**2


def test_a_block_is_the_mean_of_its_points():
    center = ORIGIN + RINGS[0][700]
    nodes, weights = product_rule([[-25, 0, 25], [-15, 0, 15]], 6)
    points = gt.Points(center + nodes, weights / weights.sum())
    block = gt.mean_gamma(MODEL, gt.Rectangle(50, 30).at(center), LEASE)
    assert block == pytest.approx(gt.mean_gamma(MODEL, points, LEASE), abs=1e-6)


def staircase(steps):
    """A polygon of many vertices, and the rectangles that fill it."""
    heights = 1 + np.arange(steps) % 3
    top = [(i + side, h) for i, h in enumerate(heights) for side in (0, 1)]
    columns = [gt.Rectangle(1, h).at([i + 0.5, h / 2]) for i, h in enumerate(heights)]
    return gt.Polygon([(0, 0), *top, (steps, 0)]), columns


@pytest.mark.parametrize(
    "model",
    [gt.Spherical(1, range=0.3), gt.DeWijs(1), gt.Spherical(1, (np.inf, 9), azimuth=20)],
    ids=repr,
)
def test_bundles_against_rectangles(model):
    polygon, columns = staircase(40)
    others = gt.Points([[3, 1], [7.2, 0.4]]), gt.Segment(9).at([20, 2]), gt.Disc(3).at([5, 2])
    for ours, theirs in [(polygon, columns), *((other, other) for other in others)]:
        exact = gt.mean_gamma(model, columns, theirs)
        assert gt.mean_gamma(model, polygon, ours) == pytest.approx(exact, abs=2e-5)


@pytest.mark.parametrize(
    "model",
    [
        gt.Exponential(1, scale=(9, 4, 2), azimuth=50, dip=30),
        gt.Spherical(1, range=(np.inf, np.inf, 1)),
    ],
    ids=repr,
)
def test_supports_above_and_below(model):
    polygon, columns = staircase(33)
    for other in gt.Points([[3, 1, 0.5], [9, 2, -2]]), gt.Segment(4).along("z").at([5, 1, 1]):
        exact = gt.mean_gamma(model, columns, other)
        assert gt.mean_gamma(model, polygon, other) == pytest.approx(exact, abs=1e-6)


def test_a_ball_beside_it():
    # From outside a unit ball, the mean of r² is s² + 3/5.
    polygon, columns = staircase(33)
    model, center = gt.Power(1, 2), [4, 1, 0.3]
    exact = gt.mean_gamma(model, columns, gt.Points([center])) + 0.6
    assert gt.mean_gamma(model, polygon, gt.Ball(2).at(center)) == pytest.approx(exact)


def test_a_grids_variance_against_throws():
    thrown = transitive.throw_grids(LEASE, 100, n=2000, seed=0)
    assert transitive.lattice_variance(LEASE, 100) == pytest.approx(thrown.var(), rel=0.1)


@settings(max_examples=15)
@given(st.integers(4, 300), st.floats(-2500, 2500), st.booleans())
def test_a_row_of_overlaps_against_shapely(n, level, is_upright):
    ring = ragged(n, n).round(-1 if n < 30 else 6)  # few vertices then share their levels
    body = shapely.Polygon(ring)
    lags = np.column_stack([np.linspace(-2500, 2500, 21), np.full(21, round(level, -1))])
    lags = lags[:, ::-1] if is_upright else lags
    direct = [body.intersection(shapely.Polygon(ring + h)).area for h in lags]
    assert gt.Polygon(ring).covariogram(lags) == pytest.approx(direct, abs=1e-6)


def test_grading_and_the_spectrum_against_pixels(pixels):
    grid, inside = pixels
    thickness = 4 * inside.reshape(grid.shape).sum(axis=1)
    direct = [4 * thickness @ thickness, 4 * thickness[100:] @ thickness[:-100]]
    assert transitive.grade(LEASE)([0, 400]) == pytest.approx(direct, rel=1e-3)
    u = np.array([3e-4, -2e-4])
    transform = 16 * np.exp(-2j * np.pi * grid.points[inside] @ u).sum()
    assert LEASE.covariogram.spectrum(u) == pytest.approx(abs(transform) ** 2, rel=2e-3)
