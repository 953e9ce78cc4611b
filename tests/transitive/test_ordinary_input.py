"""Functions of one number, flags, edges of bins, pickles and limits, in Part I."""

import math
import pickle
from itertools import count

import numpy as np
import pytest

import geoteach as gt
from geoteach import transitive as tr
from geoteach._numerics import pace
from geoteach.transitive import _throws

TRIANGLE = gt.Polygon([(0, 0), (2, 0.3), (0.5, 1)])
RASTER = gt.Raster(gt.Grid(range(3), [0, 2]), [[1, 2], [0, 5], [3, 1]])


@pytest.mark.parametrize(
    ("scalar", "array"),
    [
        (lambda r: np.sum([np.exp(-r), np.exp(-r * r)]), lambda r: np.exp(-r) + np.exp(-r * r)),
        (lambda r: np.max([1 - r, 0 * r]) ** 3, lambda r: np.maximum(1 - r, 0) ** 3),
        (lambda r: 1 / math.cosh(r), lambda r: 1 / np.cosh(r)),
    ],
)
def test_a_function_of_one_distance(scalar, array):
    for use in (
        lambda g: tr.isotropic(g, 2).integral,
        lambda g: tr.lattice_variance(g, (1, 0.7)),
        lambda g: tr.stratified_variance(g, 0.7),
        lambda g: tr.grade(g)([0, 0.4]),
        lambda g: tr.descend(g, 2)([0.2, 0.4]),
        lambda g: tr.regularize(g, gt.Segment(1))([0, 0.4]),
    ):
        assert use(scalar) == pytest.approx(use(array), rel=1e-8)


def test_a_function_of_one_point():
    g = tr.covariogram(lambda x, y: np.linalg.norm([x, y]) ** 2, gt.Rectangle(2, 2))
    assert g([0, 0]) == pytest.approx(8 / 5 + 8 / 9)


@pytest.mark.parametrize("bad", ["no", np.nan, [True, False]])
def test_options_are_true_or_false(bad):
    for call in (
        lambda: tr.throw_grids(TRIANGLE, 1, stratified=bad),
        lambda: tr.grading_coefficient(2, log=bad),
        lambda: tr.extension_coefficient(2, log=bad),
        lambda: tr.extension_term({}, 1, log=bad),
    ):
        with pytest.raises(ValueError, match="True or False"):
            call()


@pytest.mark.parametrize("bad", [np.nan, "ore", -9999, np.ma.masked])
def test_hits_are_true_or_false(bad):
    with pytest.raises(ValueError, match="`hits`"):
        tr.surface_variance([[0, 0, 0], [0, 1, bad], [0, 0, 0]])


@pytest.mark.parametrize("dtype", [float, np.float32])
def test_sizes_on_the_edges_of_their_bins(dtype):
    whole = np.arange(1, 30)
    sizes, bins = (0.1 * whole).astype(dtype), np.arange(30) / 10
    assert tr.wicksell(sizes, bins, length=1) == pytest.approx(200 / np.pi / whole)
    circles = 10 * tr.wicksell(whole, np.arange(30), area=1)
    assert tr.wicksell(sizes, bins, area=1) == pytest.approx(circles, rel=1e-10)


def bell(*x):
    return np.exp(-sum(np.square(x)))


@pytest.mark.parametrize(
    "body",
    [gt.Segment(2).along("y"), gt.Box(1, 2, 3), gt.Disc(1).at([3, 4]), TRIANGLE, RASTER],
    ids=repr,
)
def test_bodies_pickle_after_use(body):
    variance = tr.lattice_variance(body, 0.3)
    for thing in (body, body.covariogram):
        assert tr.lattice_variance(pickle.loads(pickle.dumps(thing)), 0.3) == variance


@pytest.mark.parametrize(
    "make",
    [
        lambda: tr.isotropic(bell, 2, spectrum=bell),
        lambda: tr.covariogram(bell, gt.Segment(2)),
        lambda: tr.covariogram(bell, gt.Rectangle(2, 1)),
        lambda: tr.regularize(bell, gt.Segment(1)),
        lambda: tr.grade(TRIANGLE),
        lambda: tr.descend(tr.grade(gt.Ball(1), 2), 2),
    ],
)
def test_covariograms_pickle_after_use(make):
    g = make()
    known = g(lags=[0.2] * g.dim), g.integral
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(g))))
    assert (copy(lags=[0.2] * g.dim), copy.integral) == known


def test_a_graded_raster_is_the_raster_of_accumulations():
    assert tr.grade(RASTER)([0, 1, 1.5]) == pytest.approx([200, 140, 94])


@pytest.mark.parametrize("stratified", [False, True])
def test_throws_do_not_depend_on_their_batches(monkeypatch, stratified):
    whole = tr.throw_grids(RASTER, 0.7, 9, stratified=stratified, seed=1)
    monkeypatch.setattr(_throws, "_BATCH", 11)
    assert tr.throw_grids(RASTER, 0.7, 9, stratified=stratified, seed=1) == pytest.approx(whole)


def test_endless_throws_are_refused():
    with pytest.raises(ValueError, match="Lower `n`"):
        tr.throw_grids(gt.Disc(1), 1e-3, 10_000_000)


def test_a_lattice_of_costly_terms_is_refused_after_a_few(monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(pace, "thread_time", lambda: clock[0])
    calls = count()

    def costly(r):
        assert next(calls) < 100
        clock[0] += 0.01 * np.size(r)
        return 1 - r

    with pytest.raises(ValueError, match="`spacing` is so small"):
        tr.lattice_variance(tr.isotropic(costly, range=1), 1e-6)
