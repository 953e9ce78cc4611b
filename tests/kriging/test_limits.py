"""Work that would never end, or fill the memory, is refused before it starts."""

import tracemalloc

import numpy as np
import pytest

import geoteach as gt
from geoteach import kriging
from geoteach._numerics import limits
from geoteach.kriging import _solver

MODEL = gt.Nugget(0.1) + gt.Spherical(0.9, range=30)
BOTH = gt.Coregionalization(gt.Spherical(1, range=30), [[1, 0.5], [0.5, 1]])
XY = np.random.default_rng(0).uniform(0, 100, (200_000, 2))
Z = np.random.default_rng(1).normal(size=200_000)
FEW = XY[:20], Z[:20]
MANY = XY[:10_000], Z[:10_000]
PHI = gt.Anamorphosis(Z[:20])
CUTS = np.linspace(-2, 2, 50_000)


def grid(n):
    return gt.Grid(*2 * [np.linspace(0, 100, n)])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: gt.krige(MODEL, *MANY, grid(2000)), "would take.*neighbors=24"),
        (lambda: gt.krige(MODEL, *MANY, grid(1000), neighbors=1000), "would take"),
        (
            lambda: gt.krige(MODEL, *MANY, grid(1000), neighbors=gt.Neighborhood(radius=15)),
            "would take",
        ),
        (lambda: gt.cross_validate(MODEL, XY, Z, neighbors=1000), "would take"),
        (lambda: gt.cross_validate(MODEL, *MANY), "unique.*memory"),
        (lambda: kriging.dual(MODEL, *MANY), "unique.*memory"),
        (lambda: kriging.mean(MODEL, *MANY), "unique.*memory"),
        (lambda: kriging.dual(MODEL, *FEW)(grid(7000)), "memory"),
        (lambda: gt.cokrige(BOTH, XY[:20], XY[:20], grid(4000)), "memory"),
        (lambda: kriging.inverse_distance(XY, Z, grid(1000)), "would take"),
        (lambda: kriging.nearest(*FEW, grid(7000)), "memory"),
        (lambda: kriging.lognormal(MODEL, XY[:20], np.exp(Z[:20]), grid(7000)), "memory"),
        (lambda: kriging.indicator(MODEL, *FEW, grid(2000), CUTS[::1000]), "50 times.*memory"),
        (lambda: kriging.indicator(MODEL, XY[:3000], Z[:3000], [[0, 0]], CUTS), "would take"),
        (lambda: kriging.indicator(MODEL, *FEW, [[0, 0]], np.arange(10**6)), "would take"),
        (lambda: kriging.disjunctive(MODEL, FEW[0], PHI, grid(2000)), "memory"),
        (lambda: kriging.multi_gaussian(MODEL, FEW[0], PHI, grid(7000)), "memory"),
        (
            lambda: kriging.multi_gaussian(MODEL, FEW[0], PHI, grid(99)).probability(CUTS),
            "50,000 values of `threshold`",
        ),
        (
            lambda: kriging.multi_gaussian(MODEL, FEW[0], PHI, grid(99)).quantile(
                CUTS / 5 + 0.5
            ),
            "50,000 values of `p`",
        ),
        (
            lambda: kriging.disjunctive(MODEL, FEW[0], PHI, grid(99), degree=2).probability(
                CUTS
            ),
            "50,000 values of `threshold`",
        ),
        (lambda: kriging.hermite(XY, 500), "`degree`"),
    ],
)
def test_refused_before_anything_large_is_made(call, words, monkeypatch):
    # A matrix of 10,000 data fits only where it is the time that is tested.
    room = 2e9 if words.startswith("would take.*") else 9e8
    monkeypatch.setattr(limits, "free_memory", lambda: room)
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=words):
            call()
        assert tracemalloc.get_traced_memory()[1] < 6e7
    finally:
        tracemalloc.stop()


def test_large_neighborhoods_come_in_small_batches(monkeypatch):
    sizes = []
    monkeypatch.setattr(_solver, "for_each", lambda _, jobs: sizes.append(next(jobs).stop))
    monkeypatch.setattr(kriging._krige, "report_blanks", lambda _: None)
    for neighbors in (24, 1000, gt.Neighborhood(radius=15)):
        gt.krige(MODEL, *MANY, grid(100), neighbors=neighbors)
    assert sizes[0] > 1000
    assert max(sizes[1:]) < 100


def test_many_coefficients_of_many_data_are_summed_in_steps():
    phi = gt.Anamorphosis(3 + 2 * Z[:20_000])
    tracemalloc.start()
    coefficients = phi.coefficients(500)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2 * 8 * 500 * 20_000
    assert coefficients[0] == pytest.approx(3 + 2 * Z[:20_000].mean(), abs=1e-4)
    assert np.square(coefficients[1:]).sum() == pytest.approx(4 * Z[:20_000].var(), rel=1e-3)
