import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import geoteach as gt

ELL = gt.Polygon([(0, 0), (3, 0), (3, 1), (1, 1), (1, 2), (0, 2)])
FRAME = gt.Polygon([(0, 0), (3, 0), (3, 3), (0, 3)], holes=[[(1, 1), (2, 1), (2, 2), (1, 2)]])
SHAPES = [
    gt.Segment(2),
    gt.Rectangle(2, 1),
    gt.Box(2, 1, 3),
    gt.Disc(2),
    gt.Ball(2),
    ELL,
    FRAME,
]
lags = st.lists(st.floats(-4, 4), min_size=3, max_size=3)


@pytest.mark.parametrize("shape", SHAPES, ids=repr)
def test_covariogram_is_the_overlap_counted_by_darts(shape):
    lower, upper = shape.bounds
    darts = np.random.default_rng(1).uniform(lower, upper, (200_000, shape.dim))
    box = np.prod(upper - lower)
    for h in np.array([[0, 0, 0], [0.5, 0.2, -0.7], [-1.1, 0.4, 0.1]])[:, : shape.dim]:
        share = np.mean(shape.contains(darts) & shape.contains(darts + h))
        assert shape.covariogram(lags=h) == pytest.approx(box * share, abs=4 * box * 0.5 / 447)


@pytest.mark.parametrize("shape", SHAPES, ids=repr)
@given(lags)
def test_covariogram_is_even_bounded_and_blind_to_position(shape, h):
    h = np.array(h[: shape.dim])
    value = shape.covariogram(lags=h)
    assert 0 <= value <= shape.measure * (1 + 1e-12)
    assert shape.covariogram(lags=-h) == pytest.approx(value, abs=1e-12)
    moved = shape.at([5e6] * shape.dim)
    assert moved.covariogram(lags=h) == pytest.approx(value, abs=1e-8)


@pytest.mark.parametrize("shape", SHAPES, ids=repr)
def test_spectrum_is_the_squared_transform_of_the_indicator(shape):
    n = {1: 3000, 2: 600, 3: 120}[shape.dim]
    lower, upper = shape.bounds
    x = gt.Grid(*(lower + np.outer(np.arange(n) + 0.5, upper - lower) / n).T).points
    inside = x[shape.contains(x)]
    for u in np.array([[0, 0, 0], [0.3, -0.2, 0.1]])[:, : shape.dim]:
        transform = np.exp(-2j * np.pi * inside @ u).sum() * np.prod((upper - lower) / n)
        u = np.linalg.norm(u) if isinstance(shape, gt.Disc | gt.Ball | gt.Segment) else u
        assert shape.covariogram.spectrum(u) == pytest.approx(abs(transform) ** 2, rel=3e-3)


@given(lags)
def test_polygon_agrees_with_rectangle(h):
    polygon = gt.Polygon([(0, 0), (0, 1), (2, 1), (2, 0)]).covariogram
    rectangle = gt.Rectangle(2, 1).covariogram
    assert polygon(h[:2]) == pytest.approx(rectangle(h[:2]), abs=1e-12)
    assert polygon.spectrum(h[:2]) == pytest.approx(rectangle.spectrum(h[:2]), abs=1e-8)


def test_azimuth_runs_clockwise_from_north():
    K = ELL.covariogram
    assert K(0.5, azimuth=[0, 90, 30]) == pytest.approx(
        K([[0, 0.5], [0.5, 0], [0.25, 3**0.5 / 4]])
    )


def test_polygon_stays_at_its_vertices_until_moved():
    assert ELL.contains([2.5, 0.5])
    assert ELL.at([0, 0]).bounds == pytest.approx(ELL.bounds - [1.25, 0.75])
    assert not FRAME.at([0, 0]).contains([0, 0])


def test_regular_shapes_are_values_that_print_as_code():
    shape = gt.Rectangle(2, 1).at([3, 4.5])
    assert eval(repr(shape), {"Rectangle": gt.Rectangle}) == shape != gt.Rectangle(2, 1)
    with pytest.raises(AttributeError):
        shape.width = 3


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gt.Disc(-1), "`diameter` must be greater than zero"),
        (lambda: gt.Box(1, np.nan, 1), "`b` holds 1 missing"),
        (lambda: gt.Segment("long"), "`length` must be numbers"),
        (lambda: gt.Segment([1, 2]), "single number"),
        (lambda: gt.Disc(1).at([1, 2, 3, 4]), "`center` needs"),
        (lambda: gt.Disc(1).contains([1, 2, 3]), "2 coordinates"),
        (lambda: gt.Rectangle(1, 2).covariogram(0.5), "depends on direction"),
        (lambda: gt.Ball(1).covariogram(0.5, azimuth=3), "for the plane"),
        (lambda: gt.Ball(1).covariogram(), "either"),
        (lambda: gt.Polygon([(0, 0), (1, 1)]), "three corners"),
        (lambda: gt.Polygon([(0, 0), (1, 1), (1, 0), (0, 1)]), "Self-intersection"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
