import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import geoteach as gt

MODELS = [
    gt.Nugget(1),
    gt.Spherical(2, range=3),
    gt.Triangular(1, range=(math.inf, 2), azimuth=30),
    gt.Exponential(1, range=(3, 1, 2), azimuth=10, dip=20, tilt=30),
    gt.Gaussian(1, scale=2),
    gt.Matern(1, scale=1, nu=2.5),
    gt.CardinalSine(1, scale=0.3),
    gt.Power(1, 1.7, scale=(1, 3)),
    gt.Linear(2) + gt.Nugget(0.5),
]
H = np.array([1e-3, 0.5, 2, 7, 400])


def test_formulas():
    assert gt.Spherical(2, range=3)(H) == pytest.approx(
        2 - 2 * gt.Ball(3).covariogram(H) / gt.Ball(3).measure
    )
    assert gt.Exponential(2, range=6)(H) == pytest.approx(2 - 2 * np.exp(-H / 2))
    assert gt.Gaussian(1, range=3**0.5 * 2)(H) == pytest.approx(1 - np.exp(-(H**2) / 4))
    assert gt.Matern(1, scale=1, nu=1.5).covariance(H) == pytest.approx(
        (1 + H) * np.exp(-H), abs=1e-14
    )
    assert gt.Matern(1, scale=0.5 / 30**0.5, nu=30)([1e-12, 0.5, 1]) == pytest.approx(
        gt.Gaussian(1, scale=1)([0, 0.5, 1]), abs=0.01
    )
    assert gt.CardinalSine(1, scale=1)(H) == pytest.approx(1 - np.sin(H) / H)
    assert gt.DeWijs(2)(H) == pytest.approx(6 * np.log(H))
    assert gt.Custom(lambda h: math.sqrt(h), scale=4)(H) == pytest.approx(H**0.5 / 2)
    assert gt.Custom(lambda h: h, sill=2, range=2, dim=1)(H) == pytest.approx(np.minimum(H, 2))


def test_anisotropy_follows_the_compass():
    model = gt.Linear(1, scale=(4, 1), azimuth=60)
    assert model(4, azimuth=[60, 240, 150]) == pytest.approx([1, 1, 4])
    assert model(lags=[2 * 3**0.5, 2]) == pytest.approx(1)
    dipping = gt.Linear(1, scale=(4, 2, 1), azimuth=90, dip=30)
    assert dipping(
        lags=[[2 * 3**0.5, 0, -2], [0, 2, 0], [0.5, 0, 3**0.5 / 2]]
    ) == pytest.approx(1)
    tilted = gt.Linear(1, scale=(4, 2, 1), tilt=30)
    assert tilted(lags=[3**0.5, 0, -1]) == pytest.approx(1)
    assert gt.Spherical(1, range=(math.inf, 2), azimuth=90)(
        lags=[[1e9, 0], [0, 2]]
    ).tolist() == [0, 1]


@pytest.mark.parametrize("model", MODELS, ids=repr)
@given(st.integers(0, 1000))
def test_no_authorized_combination_has_a_negative_variance(model, seed):
    rng = np.random.default_rng(seed)
    x = rng.uniform(0, 3, (25, model.dimensions[-1]))
    centering = np.eye(25) - 1 / 25
    assert (
        np.linalg.eigvalsh(-centering @ model(lags=x[:, None] - x) @ centering).min() > -1e-10
    )


@pytest.mark.parametrize("model", [*MODELS, gt.DeWijs(0.5)], ids=repr)
def test_models_are_values_that_print_as_code(model):
    again = eval(repr(model), {name: getattr(gt, name) for name in gt.__all__} | {"math": math})
    assert repr(again) == repr(model) and again(2, azimuth=5) == pytest.approx(
        model(2, azimuth=5)
    )
    assert len({model, pickle.loads(pickle.dumps(model)), model + gt.Nugget(1)}) == 2
    assert model(0, azimuth=0) == 0
    with pytest.raises(AttributeError):
        model.sill = 3


def test_nesting():
    model = gt.Nugget(1) + gt.Spherical(2, 3) + gt.Triangular(4, 5)
    assert (model.sill, model.dimensions, len(model.structures)) == (7, (1,), 3)
    assert model.covariance([0, 4]) == pytest.approx([7, 0.8])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gt.Spherical(-1, range=1), "`sill` must be zero or more"),
        (lambda: gt.Spherical(1, range=0), "`range` must be a length above zero"),
        (lambda: gt.Spherical(1, range=math.inf), "`range`"),
        (lambda: gt.Spherical(1, range=2, azimuth=30), "as a tuple"),
        (lambda: gt.Spherical(1, range=(2, 1), dip=30), "three lengths"),
        (lambda: gt.Exponential(1), "one of `scale` and `range`"),
        (lambda: gt.Exponential(1, 30), "`scale=` or `range=`"),
        (lambda: gt.Gaussian(1, scale=1, range=2), "one of `scale` and `range`"),
        (lambda: gt.Power(1, 2.1), "at most 2"),
        (lambda: gt.Matern(1, scale=1, nu=0), "`nu`"),
        (lambda: gt.Triangular(1, 1)(lags=[[1, 1]]), "only up to 1-D"),
        (lambda: gt.Triangular(1, (1, 2)), "no dimension"),
        (lambda: gt.Spherical(1, (1, 2)) + gt.Spherical(1, (1, 2, 3)), "no dimension"),
        (lambda: gt.Spherical(1, (1, 2))(1), "depends on direction"),
        (lambda: (gt.Nugget(1) + gt.Linear(1)).covariance(1), "no sill"),
        (lambda: gt.Linear(1)([1, np.nan]), "missing"),
        (lambda: gt.Custom(np.sqrt, range=1), "give `sill`"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
