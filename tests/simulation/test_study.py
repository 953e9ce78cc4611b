"""What comes before and after a simulation, and Emery's study of the Jura."""

from math import inf, pi

import numpy as np
import pytest
from scipy import integrate, stats

import geoteach as gt
from geoteach import simulation

EMERY = gt.Coregionalization(
    gt.Nugget(1)
    + gt.Spherical(1, range=0.5)
    + gt.Spherical(1, range=(2, 1.5), azimuth=60)
    + gt.Spherical(1, range=(inf, 1.5), azimuth=60),
    [
        [[0.3, 0.2], [0.2, 0.3]],
        [[0.2, 0.1], [0.1, 0.2]],
        [[0.5, 0.45], [0.45, 0.55]],
        [[0.2, 0.08], [0.08, 0.15]],
    ],
)


@pytest.fixture(scope="module")
def jura():
    data = gt.datasets.jura()
    xy = data[["Xloc", "Yloc"]].to_numpy()
    weights = gt.decluster(xy, 0.25)
    co = gt.Anamorphosis(data["Co"], weights, bounds=(0, 22))
    nodes = gt.datasets.jura_grid()[["Xloc", "Yloc"]].to_numpy()
    return xy, nodes, co, gt.Anamorphosis(data["Ni"], weights)


@pytest.mark.slow
def test_emerys_units_pass_12_ppm_by_their_mean_and_by_their_maximum(jura):
    xy, nodes, co, _ = jura
    within = gt.Grid(*2 * [np.arange(-9, 10, 2) / 1000]).points
    points = (nodes[::13, None] + within).reshape(-1, 2)
    y = gt.simulate(EMERY[0], points, 100, 1, "turning bands", xy, co.scores, terms=100)
    units = co(y).reshape(100, -1, 100)
    assert (units.mean(axis=2) > 12).mean() == pytest.approx(0.22, abs=0.015)
    assert (units.max(axis=2) > 12).mean() == pytest.approx(0.83, abs=0.015)


@pytest.mark.parametrize("method", ["auto", "hierarchical"])
@pytest.mark.slow
def test_cosimulation_keeps_the_correlation_of_cobalt_and_nickel(jura, method):
    xy, nodes, co, ni = jura
    scores = np.column_stack([co.scores, ni.scores])
    y = gt.simulate(EMERY, nodes[::7], 20, 2, method, xy, scores)
    # The model has 0.69, and the data 0.74.
    assert 0.65 < np.corrcoef(co(y[..., 0]).ravel(), ni(y[..., 1]).ravel())[0, 1] < 0.75


def test_the_madogram_ratio_of_the_cobalt_scores(jura):
    xy, _, co, _ = jura
    _, ratio = simulation.madogram_ratio(xy, co.scores, np.r_[0, 0.125 + 0.25 * np.arange(15)])
    assert ratio[:2] == pytest.approx([2.09, 1.86], abs=0.02)
    assert ratio[2:] == pytest.approx(np.sqrt(pi), abs=0.04)


@pytest.mark.parametrize("y", [-1.3, 0, 0.4, 3])
def test_the_indicator_variogram_is_emerys_integral(y):
    model, h = gt.Nugget(0.8) + gt.CardinalSine(3.2, scale=1), np.array([0, 0.5, 2, 4.5])
    p = stats.norm.cdf(y)
    expected = [
        p * (1 - p)
        - integrate.quad(lambda t: np.exp(-y * y / (1 + np.sin(t))), 0, np.arcsin(rho))[0]
        / 2
        / pi
        for rho in model.covariance(h) / 4
    ]
    assert simulation.indicator_variogram(model, 2 * y, h) == pytest.approx(expected, abs=1e-9)


def test_reblocking_against_loops():
    grid = gt.Grid(range(6), [0, 1, 2, 5])
    z = np.random.default_rng(0).normal(size=(3, 6, 4, 2))
    blocks, highest = simulation.reblock(grid, z, (3, 2), np.max)
    assert [axis.tolist() for axis in blocks.axes] == [[1, 4], [0.5, 3.5]]
    for k, i, j, v in np.ndindex(3, 2, 2, 2):
        assert highest[k, i, j, v] == z[k, 3 * i : 3 * i + 3, 2 * j : 2 * j + 2, v].max()


def test_maps_of_probability_and_quantiles_are_those_of_a_gaussian():
    rng = np.random.default_rng(1)
    z = rng.normal(size=(20, 50_000))
    assert simulation.probability(z, 1).mean() == pytest.approx(stats.norm.sf(1), abs=2e-3)
    low, high = simulation.quantile(z, [0.1, 0.9])
    assert (stats.norm.cdf(high) - stats.norm.cdf(low)).mean() == pytest.approx(0.8, abs=5e-3)
