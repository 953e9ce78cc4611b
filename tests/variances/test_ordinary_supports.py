"""Functions of one number, coinciding points and limits, in the means of γ."""

import numpy as np
import pytest

import geoteach as gt
from geoteach import variances
from geoteach._numerics import limits


def test_a_variogram_written_for_one_number():
    scalar = gt.Custom(lambda h: np.sum([1 - np.exp(-h), 1 - np.exp(-h / 3)]), sill=2)
    nested = gt.Exponential(1, scale=1) + gt.Exponential(1, scale=3)
    for use in (
        lambda m: gt.mean_gamma(m, gt.Segment(1)),
        lambda m: gt.extension_variance(m, gt.Points([[0, 0], [0.2, 0.1]]), gt.Disc(2)),
        lambda m: variances.design_variance(m, gt.Segment(3), 4),
        lambda m: variances.variogram_fluctuation(m, 5, [1, 2]),
    ):
        assert use(scalar) == pytest.approx(use(nested), rel=1e-7)


@pytest.mark.parametrize(("origin", "dtype"), [(0, float), (6e6, float), (0, np.float32)])
def test_a_nugget_between_points_that_differ_by_rounding(origin, dtype):
    typed = origin + np.arange(10) / 10
    summed = ((origin + 0.3) + 0.1 * np.arange(-3, 7)).astype(dtype)
    assert (typed != summed).any()
    v, w = gt.Points(typed), gt.Points(summed)
    nugget = gt.Nugget(1)
    assert gt.mean_gamma(nugget, v, w) == pytest.approx(0.9)
    assert gt.extension_variance(nugget, w, v) == pytest.approx(0)
    assert gt.mean_gamma(nugget, v, gt.Points(typed + 1e-3)) == pytest.approx(1)


def test_one_set_holds_a_place_twice():
    assert gt.mean_gamma(gt.Nugget(1), gt.Points([0.3, 0.1 + 0.2])) == 0


def test_work_without_end_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "free_memory", lambda: 1e9)
    model, field = gt.Linear(1), gt.Rectangle(1, 1)
    many = gt.Points(np.arange(500_000))
    wave = gt.CardinalSine(1, scale=1)
    for call, words in [
        (lambda: variances.design_variance(model, field, 1000), "line_and_slice"),
        (lambda: variances.layout(field, 7000), "memory"),
        (lambda: gt.extension_variance(model, field, many), "pairs of points of `w`"),
        (lambda: gt.mean_gamma(model, many), "pairs of points"),
        (lambda: gt.mean_gamma(wave, gt.Ball(1e4), gt.Disc(1e4)), "waves"),
        (lambda: gt.mean_gamma(wave, gt.Disc(1e4), gt.Box(1e3, 1e3, 1e3)), "waves"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()
