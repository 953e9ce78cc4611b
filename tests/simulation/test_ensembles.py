"""Every method's ensemble against the model, and against kriging when there are data."""

from math import inf, pi

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import geoteach as gt

ANYWHERE = ["cholesky", "spheres", "dilution", "spectral", "turning bands", "sequential"]
METHODS = [*ANYWHERE, "circulant", "convolution"]
# In standard errors. There are thousands of comparisons, and chance alone would pass 4.
LIMIT = 4.5
# Fewer terms than the defaults: quicker, and no more accurate.
FEW = {"spheres": 10, "dilution": 10, "spectral": 100, "turning bands": 128}
PLANE = gt.Grid(np.arange(14), 0.8 * np.arange(11))


def errors(samples, expected):
    """The mean of each column less what is expected, in standard errors."""
    spread = samples.std(axis=0) / np.sqrt(len(samples))
    return np.abs(samples.mean(axis=0) - expected) / (spread + 1e-9)


def square_errors(squares, expected):
    """The same for squares, whose spread is taken at the expected mean and not at their own.

    Otherwise a mean that is low by chance would also get too small a standard error.
    """
    return errors(squares * expected / (squares.mean(axis=0) + 1e-30), squares.mean(axis=0))


def halves(z, grid):
    """Half squared increments along each axis and the diagonal, and their lags.

    Each is taken over the whole grid, over its last edge, and at its first corner alone.
    """
    columns, lags = [], []
    for direction in [*np.eye(grid.dim, dtype=int), np.ones(grid.dim, dtype=int)]:
        for k in (1, 2, 4):
            shift = k * direction
            heads = z[:, *(slice(s, None) for s in shift)]
            tails = z[:, *(slice(m - s) for m, s in zip(grid.shape, shift, strict=True))]
            half = (heads - tails) ** 2 / 2
            for pairs in (half, half[:, -1:], half[..., -1:], half.reshape(len(z), -1)[:, :1]):
                columns.append(pairs.reshape(len(z), -1).mean(axis=1))
                lags.append(
                    [axis[s] - axis[0] for axis, s in zip(grid.axes, shift, strict=True)]
                )
    return np.transpose(columns), lags


def nested(stretch):
    return (
        gt.Nugget(0.1)
        + gt.Spherical(0.6, range=(9 * stretch, 4 * stretch), azimuth=60)
        + gt.Spherical(0.3, range=3 * stretch)
    )


CASES = {
    "plane": (nested, PLANE, METHODS),
    "line": (lambda s: gt.Spherical(2, range=6 * s), gt.Grid(range(40)), METHODS),
    "space": (
        lambda s: gt.Spherical(1, range=s * np.array([7, 4, 3]), azimuth=30, dip=20, tilt=10),
        gt.Grid(range(5), range(5), range(5)),
        METHODS,
    ),
    "long range": (lambda s: gt.Spherical(1, range=40 * s), PLANE, METHODS),
    "Gaussian": (
        lambda s: gt.Gaussian(1, range=8 * s),
        PLANE,
        [m for m in METHODS if m != "spheres"],
    ),
    "long Gaussian": (
        lambda s: gt.Gaussian(1, range=200 * s),
        PLANE,
        ["auto", "dilution", "spectral", "turning bands", "sequential"],
    ),
    "exponential": (
        lambda s: gt.Exponential(1, scale=2 * s),
        PLANE,
        ["convolution", "spectral", "turning bands", "sequential"],
    ),
    "Matérn": (lambda s: gt.Matern(1, scale=4 * s, nu=2), PLANE, ["dilution", "spectral"]),
    "hole": (lambda s: gt.CardinalSine(1, scale=s), PLANE, ["spectral", "turning bands"]),
    "triangular": (lambda s: gt.Triangular(1, 5 * s), gt.Grid(range(30)), METHODS),
    "zonal": (
        lambda s: gt.Spherical(1, range=(inf, 5 * s), azimuth=60),
        PLANE,
        ["auto", *ANYWHERE],
    ),
    "no sill": (
        lambda s: gt.Nugget(0.2) + gt.Power(1, 1.4, scale=s),
        PLANE,
        ["cholesky", "turning bands", "sequential"],
    ),
    "no sill on a line": (
        lambda s: gt.Nugget(1) + gt.Power(1, 1.6, scale=s),
        gt.Grid(range(12)),
        ["circulant", "turning bands", "sequential"],
    ),
}


@pytest.mark.parametrize(
    ("case", "method"),
    [
        # One case tries every method quickly.
        pytest.param(case, method, marks=[] if case == "line" else [pytest.mark.slow])
        for case, (*_, methods) in CASES.items()
        for method in methods
    ],
)
def test_the_variogram_is_the_models_and_not_that_of_a_range_20_percent_off(case, method):
    model, grid, _ = CASES[case]
    z = gt.simulate(model(1), grid, 500, seed=1, method=method, mean=5, terms=FEW.get(method))
    samples, lags = halves(z, grid)
    assert square_errors(samples, model(1)(lags=lags)).max() < LIMIT
    for stretch in (0.8, 1.2):
        assert square_errors(samples, model(stretch)(lags=lags)).max() > LIMIT
    corners = z.reshape(len(z), -1)[:, [0, -1]] - 5
    assert errors(corners, 0).max() < LIMIT
    if model(1).sill < inf:
        assert square_errors(corners**2, model(1).sill).max() < LIMIT


@pytest.mark.parametrize(
    "model",
    [
        gt.Nugget(0.1) + gt.Spherical(1, range=9) + gt.Spherical(1, (inf, 9), azimuth=60),
        gt.Exponential(1, scale=3000),
        gt.Gaussian(1, scale=3000),
        gt.Linear(1),
    ],
    ids=repr,
)
def test_auto_on_a_grid_that_no_exact_method_takes(model):
    grid = gt.Grid(range(80), range(80))
    samples, lags = halves(gt.simulate(model, grid, 30, seed=2), grid)
    assert square_errors(samples, model(lags=lags))[::4].max() < LIMIT


@pytest.mark.parametrize("method", ANYWHERE)
@pytest.mark.slow
def test_scattered_points_far_from_the_origin(method):
    points = np.random.default_rng(3).uniform(0, 8, (12, 2))
    z = gt.simulate(nested(1), points + 5e6, 600, 3, method, terms=FEW.get(method))
    assert errors(z[:, :1] * z, nested(1).covariance(lags=points - points[0])).max() < LIMIT


@pytest.mark.parametrize("nugget", [0, 0.3])
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.slow
def test_conditional_realizations_have_the_moments_of_simple_kriging(method, nugget):
    model = gt.Nugget(nugget) + gt.Spherical(1, range=(7, 4), azimuth=30)
    # On a node, next to one, in the middle of a cell, twice in one cell, and off the grid.
    coords = [[3, 1.6], [6.02, 4.01], [9.5, 2.0], [2.3, 6.1], [2.6, 6.2], [-1.5, 4], [14, 9.5]]
    values = [3.5, 0.2, 2.9, 1.1, 1.6, 4.0, 0.5]
    z = gt.simulate(model, PLANE, 1000, 4, method, coords, values, 2, terms=FEW.get(method))
    kriged = gt.krige(model, coords, values, PLANE, mean=2)
    assert (z[:, 3, 2] == 3.5).all()
    assert errors(z, kriged.estimate).max() < LIMIT
    assert square_errors((z - kriged.estimate) ** 2, kriged.variance).max() < LIMIT


@pytest.mark.parametrize("method", ["auto", "spectral", "turning bands", "sequential"])
def test_conditioning_a_gaussian_model_with_no_nugget(method):
    model, grid = gt.Gaussian(1, scale=8), gt.Grid(range(0, 40, 3), range(0, 40, 3))
    coords = np.random.default_rng(0).uniform(0, 30, (25, 2))
    z = gt.simulate(model, grid, 200, 1, method, coords, np.zeros(25))
    variance = gt.krige(model, coords, np.zeros(25), grid, mean=0).variance
    assert square_errors(z**2, variance).max() < LIMIT


@pytest.mark.parametrize("model", [gt.Linear(1), gt.Exponential(1, scale=3)], ids=repr)
def test_an_unknown_mean_gives_the_moments_of_ordinary_kriging(model):
    coords, values, x = [1.5, 4, 9], [10, 13, 11], gt.Grid(range(12))
    z = gt.simulate(model, x, 4000, 5, "circulant", coords, values, mean=None)
    kriged = gt.krige(model, coords, values, x)
    assert errors(z, kriged.estimate).max() < LIMIT
    assert errors((z - kriged.estimate) ** 2, kriged.variance).max() < LIMIT


BOTH = gt.Coregionalization(
    gt.Nugget(1) + gt.Spherical(1, range=5) + gt.Spherical(1, range=(9, 3), azimuth=45),
    [[[0.2, 10], [10, 2000]], [[0.5, 50], [50, 5000]], [[0.3, -9], [-9, 3000]]],
)


@pytest.mark.parametrize("method", ["auto", "convolution", "sequential", "hierarchical"])
def test_cosimulation_has_the_cross_covariances_and_the_moments_of_cokriging(method):
    grid, mean = gt.Grid(range(7), range(6)), [1, 200]
    z = gt.simulate(BOTH, grid, 3000, 6, method, mean=mean).reshape(3000, -1, 2) - mean
    products = z[:, :1, :, None] * z[:, :, None]
    assert errors(products, BOTH.covariance(lags=grid.points)).max() < LIMIT
    coords, values = [[2, 2], [4.5, 1.2], [1, 4]], [[2, 350], [np.nan, 90], [0, np.nan]]
    z = gt.simulate(BOTH, grid, 3000, 6, method, coords, values, mean)
    assert (z[:, 2, 2] == [2, 350]).all() and z[:, 1, 4, 1].std() > 10
    for v in range(2):
        kriged = gt.cokrige(BOTH, coords, values, grid, mean, variable=v)
        assert errors(z[..., v], kriged.estimate).max() < LIMIT
    first = gt.cokrige(BOTH, coords, values, grid, mean).estimate
    products = (z[..., 0] - first) * (z[..., 1] - kriged.estimate)
    assert errors(products, kriged.covariance[..., 0]).max() < LIMIT


@pytest.mark.parametrize("method", [*METHODS, "auto"])
def test_one_seed_one_field(method):
    first, again, other = (gt.simulate(nested(1), PLANE, 2, s, method) for s in (1, 1, 2))
    assert np.array_equal(first, again) and not np.isclose(first, other).any()


@settings(max_examples=15)
@given(
    st.sampled_from(ANYWHERE),
    st.integers(1, 3),
    st.sampled_from([1e-9, 1, 1e9]),
    st.integers(0, 1000),
)
def test_data_are_honored_and_a_place_has_one_value_in_any_unit(method, dim, unit, seed):
    rng = np.random.default_rng(seed)
    points, values = rng.uniform(0, 5, (6, dim)), rng.normal(size=3)
    targets = np.concatenate([points, points[[0, 5]]])

    def run(scale):
        model = gt.Nugget(0.2 * scale**2) + gt.Spherical(scale**2, range=3)
        return gt.simulate(model, targets, 2, seed, method, points[:3], scale * values)

    z = run(unit)
    assert (z[:, :3] == unit * values).all() and (z[:, 6:] == z[:, [0, 5]]).all()
    assert z / unit == pytest.approx(run(1), abs=1e-3)


def test_with_no_sill_the_first_target_has_the_mean():
    points = [[0, 0], [1, 2], [0, 0], [3, 1]]
    for method in ("auto", "turning bands", "sequential"):
        z = gt.simulate(gt.Nugget(1) + gt.Linear(1), points, 2, 1, method, mean=3)
        assert (z[:, [0, 2]] == 3).all() and (z[:, 1] != 3).all()


@pytest.mark.slow
def test_miguez_in_the_plane():
    model, rate = gt.Spherical(1, range=7), 2000 / 38**2
    law, w = gt.simulation.diameters(model, 2), np.linspace(0, 0.9, 10)
    assert law(7 * np.sqrt(w * (2 - w))) == pytest.approx(w, abs=2e-3)
    assert rate * law.size == pytest.approx(35.535, rel=1e-4)
    sill = rate / 3 / law.intensity  # his marks are uniform on (−1, 1)
    assert sill * model.covariance(3) == pytest.approx(4.6966, rel=1e-4)
    z = gt.simulate(gt.Spherical(sill, 7), [[0, 0], [3, 0]], 20_000, 7, "spheres", terms=36)
    assert errors(z[:, :1] * z, [sill, 4.6966]).max() < LIMIT


def test_miguez_on_the_line():
    model, h = gt.Exponential(6, scale=3), np.arange(10)
    law = gt.simulation.diameters(model, 1)
    assert law(h) == pytest.approx(1 - np.exp(-h / 3), abs=1e-3)
    assert (6 * law.size, law.intensity) == pytest.approx((18, 6 / 3), rel=1e-3)
    z = gt.simulate(model, h, 5000, 8, "spheres", terms=18)
    assert errors(z[:, :1] * z, model.covariance(h)).max() < LIMIT


def test_few_spheres_have_the_predicted_kurtosis():
    z = gt.simulate(gt.Spherical(1, range=1), [[0, 0, 0]], 100_000, 9, "spheres", terms=2)
    assert errors(z**4, 3 + 1.8 / 2) < LIMIT < errors(z**4, 3)


def test_a_spheres_own_covariogram_has_one_diameter():
    disc = gt.Disc(2)
    circular = gt.Custom(lambda h: pi - disc.covariogram(h), sill=pi, range=2, dim=2)
    for model, dim in [
        (gt.Triangular(2, 2), 1),
        (circular, 2),
        (gt.Spherical(4 * pi / 3, 2), 3),
    ]:
        law = gt.simulation.diameters(model, dim)
        assert law([1.9, 2.01]) == pytest.approx([0, 1], abs=5e-3)
        assert law.intensity == pytest.approx(1, rel=1e-3)
