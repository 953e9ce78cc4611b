"""Limits that count the real work, and work that is cut into pieces without being changed."""

import numpy as np
import pytest

import geoteach as gt
from geoteach import processes, simulation
from geoteach._numerics import fourier, limits
from geoteach.kriging import _dual_system
from geoteach.simulation import _spectral
from geoteach.simulation._noise import add_noise

S = gt.Spherical(1, range=3)
SQUARE = gt.Grid(range(300), range(300))
FEW = [[0, 0], [1, 2], [5, 1]]
MANY = np.random.default_rng(0).uniform(0, 300, (5000, 2))


def by(method, model, targets, n=1, **options):
    return lambda: gt.simulate(model, targets, n, method=method, **options)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (by("auto", S, SQUARE, 10**7), "limit"),
        (by("auto", S, [[0, 0]], 10**7, coords=MANY[:99], values=np.zeros(99)), "memory"),
        (by("auto", S, gt.Grid(*2 * [range(7000)]), coords=MANY, values=MANY[:, 0]), "take"),
        (by("auto", S, gt.Grid(*3 * [range(1000)])), "limit"),
        (by("auto", S, gt.Grid(*3 * [range(300)])), "memory"),
        *(
            (by(method, S, FEW, 10**7), "would take")
            for method in ("spheres", "dilution", "spectral", "turning bands")
        ),
        (by("spheres", gt.Spherical(1, 0.5), SQUARE, 100), "would take"),
        (by("dilution", gt.Spherical(1, 1), SQUARE, 500), "would take"),
        (by("turning bands", gt.Spherical(1, 0.1), SQUARE, 500), "would take"),
        (by("convolution", gt.Spherical(1, 500), gt.Grid(range(9), range(9)), 10**5), "take"),
        (by("sequential", S, gt.Grid(*2 * [range(1000)]), terms=200), "would take"),
        (by("sequential", S, gt.Grid(*2 * [range(2000)])), "memory"),
        (lambda: processes.ramps([0, 1000], 1000, 10**5), "would take"),
        (lambda: processes.ramps([0, 1, 2], 1, 10**7), "fewer at a time"),
        (lambda: processes.dilution(SQUARE, 100, gt.Disc(100)), "would take"),
        (lambda: processes.poisson_steps([0, 1], 1e30), "`rate`"),
        (lambda: simulation.quantile(np.ones((2, 10**5)), np.linspace(0, 1, 10**5)), "memory"),
    ],
)
def test_too_much_is_refused(call, message, monkeypatch):
    monkeypatch.setattr(limits, "free_memory", lambda: 3e9)
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("slab", [20, 10**7])
@pytest.mark.parametrize("torus", [(9,), (8, 15), (6, 5, 4)])
def test_transforms_by_slabs_are_numpys(torus, slab, monkeypatch):
    monkeypatch.setattr(fourier, "_AT_ONCE", slab)
    monkeypatch.setattr(fourier, "_SLAB", slab)
    z = np.random.default_rng(0).normal(size=(3, *(m - 1 for m in torus)))
    waves = fourier.to_waves(z, torus)
    assert waves == pytest.approx(np.fft.rfftn(z, torus, range(1, z.ndim)))
    assert fourier.from_waves(waves, torus, [slice(m - 1) for m in torus]) == pytest.approx(z)


def test_noise_in_pieces_is_one_draw():
    fields = np.ones((70, 2000))
    add_noise(fields, 2, np.random.default_rng(0))
    assert (fields == 1 + np.random.default_rng(0).normal(0, 2, fields.shape)).all()


@pytest.mark.parametrize("shape", [(60, 2), (2, 60), (1, 2, 60)])
def test_waves_on_a_grid_by_blocks_are_their_cosines(shape):
    rng = np.random.default_rng(0)
    grid = gt.Grid(*map(range, shape))
    omega, phase = rng.normal(size=(10_000, grid.dim)), rng.uniform(0, 6, 10_000)
    plain = np.cos(grid.points @ omega.T + phase).sum(axis=1)
    assert _spectral._on_grid(grid, omega, phase) == pytest.approx(plain)


@pytest.mark.parametrize(("model", "mean"), [(S, 0), (S, None), (gt.Power(1, 1.5), None)])
def test_conditioning_in_pieces_adds_the_kriged_misfit(model, mean, monkeypatch):
    monkeypatch.setattr(_dual_system, "_PRODUCTS", 20)
    targets, values = MANY[:6] / 60, np.array([0.5, -1, 0.2])
    z = gt.simulate(model, targets, 5, 1, "cholesky", FEW, values, mean)
    free = gt.simulate(model, np.r_[targets, FEW], 5, 1, "cholesky")
    for field, y in zip(z, free, strict=True):
        kriged = gt.krige(model, FEW, values - y[6:], targets, mean=mean)
        assert field == pytest.approx(y[:6] + kriged.estimate)


def test_a_path_of_several_stages_has_the_variogram():
    z = gt.simulate(gt.Linear(1), np.arange(7000), 4, 1, "sequential")
    assert np.mean(np.diff(z) ** 2) / 2 == pytest.approx(1, abs=0.04)
