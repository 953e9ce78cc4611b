"""Ensembles of realizations against the variograms that they should have."""

import numpy as np
import pytest

import geoteach as gt
from geoteach import processes

N = 6000
X = np.array([1, 1.3, 2, 4.5])
H = X[1:] - X[0]


def assert_mean(samples, expected):
    """Within four standard errors."""
    error = np.abs(samples.mean(axis=0) - expected)
    assert (error <= 4 * samples.std(axis=0) / np.sqrt(len(samples)) + 1e-9).all()


@pytest.mark.parametrize(
    ("process", "drift", "gamma"),
    [
        (processes.steps, 0, 3 * np.minimum(H / 2, 1)),
        (processes.poisson_steps, 0, 3 * (1 - np.exp(-2 * H))),
        (processes.jumps, 2 * 1.5 * H, 2 * (1.5**2 + 3) * H / 2),
        (processes.ramps, 1.5 * H, 3 * (np.exp(-2 * H) - 1 + 2 * H) / 4),
    ],
)
def test_exercises_2_1_to_2_4(process, drift, gamma):
    z = process(X, 2, N, mean=1.5, variance=3, seed=1)
    increments = z[:, 1:] - z[:, :1]
    assert_mean(increments, drift)
    assert_mean((increments - drift) ** 2 / 2, gamma)


def test_exercises_2_9_and_2_10():
    disc, points = gt.Disc(2).at([3, 0]), np.column_stack([X, 0 * X])
    z = (
        processes.dilution(points, 1.5, disc, 3000, mean=2, variance=1, seed=1)
        - 3 * disc.measure
    )
    assert_mean(z, 0)
    assert_mean(z[:, :1] * z, 1.5 * 5 * disc.covariogram(X - X[0]))
    z = processes.dilution(X, 2, gt.Segment(2), 3000, f=lambda x: x, seed=2)
    assert_mean(
        z[:, :1] * z, 2 * gt.transitive.covariogram(lambda x: x, gt.Segment(2))(X - X[0])
    )


@pytest.mark.parametrize("method", ["cholesky", "circulant"])
@pytest.mark.parametrize(
    ("model", "shape"),
    [
        (gt.Nugget(0.3) + gt.Spherical(1, range=(6, 2), azimuth=40), (7, 5)),
        (gt.Exponential(2, scale=(1, 2, 1), dip=30), (3, 4, 3)),
        (gt.Gaussian(1, range=20), (12,)),
        (gt.Power(1, 1.6) + gt.Nugget(1), (12,)),
    ],
    ids=repr,
)
def test_simulate_has_the_models_variogram(model, shape, method):
    grid = gt.Grid(*map(range, shape))
    z = gt.simulate(model, grid, N, seed=3, method=method, mean=5).reshape(N, -1)
    assert_mean(z, 5)
    assert_mean((z - z[:, :1]) ** 2 / 2, model(lags=grid.points))


def test_one_seed_one_field_and_one_value_at_one_place():
    points = [[0, 0], [1, 2], [0, 0], [3, 1]]
    z = gt.simulate(gt.Nugget(1) + gt.Linear(1), points, 2, seed=1)
    assert np.array_equal(z, gt.simulate(gt.Nugget(1) + gt.Linear(1), points, 2, seed=1))
    assert (z[:, [0, 2]] == 0).all() and z[:, 1].all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gt.simulate(gt.DeWijs(1), [0, 1]), "infinite variance"),
        (lambda: gt.simulate(gt.Triangular(1, 1), [[0, 1]]), "1-D"),
        (lambda: gt.simulate(gt.Custom(lambda h: h**3), [0, 1, 2, 3]), "negative variance"),
        (lambda: gt.simulate(gt.Linear(1), gt.Grid(range(99), range(99))), "6,000"),
        (lambda: gt.simulate(gt.Nugget(1), gt.Grid(*3 * [range(9999)])), "limit"),
        (lambda: gt.simulate(gt.Nugget(1), [0, 1], method="fft"), "`method`"),
        (lambda: processes.steps([2, 1], 1), "each above"),
        (lambda: processes.jumps([1, 2], 1, variance=-1), "`variance`"),
        (lambda: processes.dilution([1, 2], 1e12, gt.Segment(1)), "limit"),
        (lambda: processes.dilution([1, 2], 1, gt.Disc(1)), "1-D"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
