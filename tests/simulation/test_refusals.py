"""What bad input gets."""

from math import inf

import numpy as np
import pytest

import geoteach as gt
from geoteach import simulation

S, GRID = gt.Spherical(1, range=3), gt.Grid(range(6), range(6))
ZONAL = gt.Spherical(1, range=(inf, 3), azimuth=30)
BOTH = gt.Coregionalization(S, [[1, 0.5], [0.5, 1]])


def by(method, model=S, targets=GRID, **options):
    return lambda: gt.simulate(model, targets, method=method, **options)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (by("auto", gt.DeWijs(1)), "infinite variance"),
        (by("auto", gt.Triangular(1, 1)), "1-D"),
        (by("auto", gt.Custom(lambda h: h**3)), "negative variance"),
        (by("sequential", gt.Custom(lambda h: h**3)), "negative variance"),
        (by("auto", targets=gt.Grid(*3 * [range(9999)])), "limit"),
        (by("fft"), "`method`"),
        (by("hierarchical"), "Coregionalization"),
        (by("cholesky", targets=gt.Grid(range(99), range(99))), "6,000"),
        (by("circulant", targets=GRID.points), "evenly spaced"),
        (by("circulant", gt.Linear(1)), "sill"),
        (by("circulant", gt.Spherical(1, range=1e4)), "die out"),
        (by("circulant", coords=[[1e6, 1e6]], values=[1]), "too far"),
        (by("convolution", ZONAL), "zonal"),
        (by("convolution", gt.CardinalSine(1, scale=1)), "too slowly"),
        (by("convolution", gt.Spherical(1, range=1e4)), "limit"),
        (by("spheres", gt.Spherical(1, range=1e-4)), "so short"),
        (by("spheres", gt.Linear(1)), "no sill"),
        (by("dilution", gt.Spherical(1, range=1e-4)), "so short"),
        (by("dilution", gt.Exponential(1, scale=1)), "spike"),
        (by("spectral", gt.Linear(1)), "no spectrum"),
        (by("turning bands", gt.Custom(np.sqrt, dim=2)), "not valid"),
        (by("turning bands", gt.Spherical(1, range=1e-6)), "too short"),
        (by("auto", terms=5), "`terms` is for"),
        (by("spectral", terms=0), "`terms`"),
        (by("auto", coords=[[0, 0]]), "both"),
        (by("auto", coords=[0, 1], values=[1, 2]), "coordinate"),
        (by("auto", mean=None), "None only"),
        (by("auto", BOTH, mean=[1, 2, 3]), "one for each"),
        (by("auto", BOTH, coords=[[0, 0]], values=[1]), "column for each"),
        (by("auto", gt.Linear(1), coords=[[0, 0]], values=[1]), "mean=None"),
        (by("auto", S, [0], coords=range(10_001), values=range(10_001)), "10,000 data"),
        (
            by("auto", gt.Gaussian(1, range=99), [0], coords=range(30), values=range(30)),
            "nugget",
        ),
        (lambda: simulation.diameters(gt.Nugget(1) + S, 2), "one isotropic"),
        (lambda: simulation.reblock(GRID, np.ones((2, 6, 6)), 4), "divide"),
        (lambda: simulation.reblock(GRID, np.ones((6, 6)), 2), r"field\[None\]"),
        (lambda: simulation.probability([[1, 2]], 1), "two realizations"),
        (lambda: simulation.quantile([1, 2], 90), "0.9"),
        (lambda: simulation.indicator_variogram(gt.Linear(1), 0, 1), "no sill"),
    ],
)
def test_error(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("model", "dim", "reason"),
    [
        *((gt.Gaussian(1, scale=2), dim, "negative number") for dim in (1, 2, 3)),
        *((gt.Exponential(1, scale=2), dim, "infinitely many") for dim in (2, 3)),
        (gt.Matern(1, scale=2, nu=0.3), 1, "infinitely many"),
        (gt.Matern(1, scale=2, nu=1.5), 2, "negative number"),
        (gt.CardinalSine(1, scale=1), 1, "too slowly"),
    ],
    ids=repr,
)
def test_a_covariance_with_no_law_of_diameters(model, dim, reason):
    with pytest.raises(ValueError, match=reason):
        simulation.diameters(model, dim)


def test_gaps_are_dropped_and_repeats_averaged():
    with pytest.warns(UserWarning) as caught:
        z = gt.simulate(S, [0, 1], 3, coords=[0, 0, 2], values=[1, 2, np.nan])
    assert "missing" in str(caught[0].message) and "averaged" in str(caught[1].message)
    assert (z[:, 0] == 1.5).all()
