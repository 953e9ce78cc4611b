"""The ways in: numbers, flags, functions, labels, rounding and limits."""

import math
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import geoteach as gt
from geoteach._inputs.alignment import (
    column_names,
    doubt_columns,
    doubt_rows,
    require_same_shape,
)
from geoteach._inputs.arguments import flag, flags, floats
from geoteach._inputs.functions import vectorized
from geoteach._inputs.rounding import first_twins, precision, rounding, snapped
from geoteach._numerics import limits

MASKED = np.ma.masked_equal([1, -9999, 3], -9999)


@pytest.mark.parametrize(
    "value",
    [
        MASKED,
        list(MASKED),
        [[MASKED]],
        [1, None, 3],
        [1, pd.NA, 3],
        pd.Series([1, None, 3], dtype="Int64"),
        pd.array([1, None, 3], dtype="Float32"),
        pd.DataFrame({"a": pd.array([1], "Int8"), "b": pd.array([None], "Int8"), "c": [3.0]}),
    ],
)
def test_whatever_is_missing_becomes_nan(value):
    assert np.array_equal(floats("x", value).ravel(), [1, np.nan, 3], equal_nan=True)


@pytest.mark.parametrize(
    "call",
    [
        lambda: gt.Raster(gt.Grid(range(3)), MASKED),
        lambda: gt.Points(MASKED),
        lambda: gt.Grid(np.ma.masked_equal([1, 2, 3], 2)),
        lambda: gt.Linear(1)(MASKED),
        lambda: gt.Nugget(np.ma.masked),
    ],
)
def test_a_mask_is_never_read_as_its_fill(call):
    with pytest.raises(ValueError, match="missing"):
        call()


def in_place(h):
    h /= 3
    return h


def for_arrays_only(h):
    out = np.zeros(len(h))
    out[h > 1] = 2
    return out


@pytest.mark.parametrize(
    ("function", "plain"),
    [
        (lambda h: np.sum([h, h**2]), lambda h: h + h**2),
        (lambda h: np.linalg.norm([h, 1]), lambda h: np.hypot(h, 1)),
        (lambda h: h / np.linalg.norm([h, 2 * h]), lambda h: 0 * h + 5**-0.5),
        (lambda h: h * np.max(h), np.square),
        (lambda h: np.mean(np.exp(-h / np.array([1, 2, 3]))), None),
        (lambda h: np.prod([h, h]) + h, lambda h: h * h + h),
        (lambda h: max(0, 1 - h), lambda h: np.maximum(0, 1 - h)),
        (lambda h: 1.0 if np.all(h < 1) else 0.0, lambda h: h < 1),
        (lambda h: math.exp(-h), lambda h: np.exp(-h)),
        (lambda h: 7, lambda h: 0 * h + 7),
        (in_place, lambda h: h / 3),
        (for_arrays_only, lambda h: 2 * (h > 1)),
    ],
)
@given(st.lists(st.floats(0.01, 5), min_size=1, max_size=6))
def test_a_function_of_one_number_gives_what_its_array_version_does(function, plain, lags):
    h = np.array(lags)
    right = plain(h) if plain else [function(x) for x in lags]
    assert vectorized("f", function)(h) == pytest.approx(np.asarray(right, dtype=float))
    assert h.tolist() == lags


def test_a_function_for_arrays_is_not_called_for_each_element():
    calls = []
    vectorized("f", lambda h: calls.append(1) or 1 - np.sinc(h))(np.linspace(0, 1e-3, 5000))
    assert len(calls) < 10


def test_a_sum_of_structures_written_for_one_number():
    model = gt.Custom(lambda h: np.sum([1 - np.exp(-h), 1 - np.exp(-h / 3)]), sill=2)
    nested = gt.Exponential(1, scale=1) + gt.Exponential(1, scale=3)
    assert model([0.5, 2]) == pytest.approx(nested([0.5, 2]))
    line = gt.Segment(1)
    assert gt.mean_gamma(model, line) == pytest.approx(gt.mean_gamma(nested, line))


def test_a_function_that_gives_several_numbers():
    with pytest.raises(ValueError, match="one number for each"):
        vectorized("f", lambda h: [h, h])(np.ones(3))


def test_flags():
    assert flags("x", pd.Series([1, 0], dtype="boolean")).tolist() == [True, False]
    assert [flag("x", value) for value in (1, np.True_, 0, None)] == [True, True, False, False]
    for value in ("no", np.nan, [True, False]):
        with pytest.raises(ValueError, match="True or False"):
            flag("x", value)
    with pytest.raises(ValueError, match="text"):
        flags("x", pd.Series(["0", "1"]))
    with pytest.warns(UserWarning, match="-9999"):
        flags("x", [1, 0, -9999])


def test_labels():
    z = pd.Series([3, 1, 2])
    doubt_rows(a=z, b=z.set_axis([7, 8, 9]), c=z.to_numpy())
    with pytest.warns(UserWarning, match="`a` and `c`"):
        doubt_rows(a=z, b=None, c=z.sort_values())
    xy = column_names(pd.DataFrame(columns=["X", "Y"]))
    doubt_columns(a=xy, b=("x", "y"), c=("east", "north"), d=column_names([[1, 2]]))
    with pytest.warns(UserWarning, match="`a` has .* `b` has"):
        doubt_columns(a=xy, b=column_names(pd.Series({"y": 1, "x": 2})))


def test_shapes():
    require_same_shape(a=np.ones((2, 3)), b=np.ones(6), c=np.ones((6, 1)), d=None)
    for shape in [(3, 2), (5,)]:
        with pytest.raises(ValueError, match="`a` has the shape"):
            require_same_shape(a=np.ones((2, 3)), b=np.ones(shape))


@given(
    origin=st.sampled_from([0, 1e3, 7.2e6]),
    step=st.sampled_from([0.05, 0.1, 1 / 3, 25.4]),
    shift_back=st.booleans(),
)
def test_two_ways_of_computing_a_grid_give_the_same_places(origin, step, shift_back):
    nodes = np.random.default_rng(0).permutation(gt.Grid(range(200), range(3)).points)
    first = origin + nodes * step
    second = (origin / step + nodes) * step
    if shift_back:
        first -= origin
        second -= origin
    tolerance = rounding(first, precision(first))
    assert np.array_equal(snapped(second, first, tolerance), first)
    assert np.array_equal(snapped(second + step / 1000, first, tolerance), second + step / 1000)
    assert first_twins(np.r_[first, second], tolerance).tolist() == [*range(600)] * 2


def test_float32_is_as_near_as_it_can_be():
    x = np.arange(50)[:, None] / 10
    coarse = pd.DataFrame(x.astype(np.float32))
    tolerance = rounding(x, precision(x, coarse))
    assert np.array_equal(snapped(floats("x", coarse), x, tolerance), x)


def test_float32_places_in_utm_stay_distinct():
    north = (7_200_000 + 0.5 * np.arange(100, dtype=np.float32))[:, None]
    tolerance = rounding(north.astype(float), precision(north))
    assert first_twins(north.astype(float), tolerance).tolist() == [*range(100)]


def test_a_grid_in_float32_is_still_even():
    x = np.arange(300, dtype=np.float32) * np.float32(0.1)
    assert gt.Raster(gt.Grid(x), np.ones(300)).integral == pytest.approx(30)


def test_limits_name_the_cause_and_the_cure(monkeypatch):
    monkeypatch.setattr(limits, "free_memory", lambda: 4e9)
    limits.require_memory(3e9, "This", "Less.")
    with pytest.raises(ValueError, match=r"This would need about 5\.0 GB.* Less\."):
        limits.require_memory(5e9, "This", "Less.")
    with pytest.raises(ValueError, match=r"about 3 days.* Less\."):
        limits.require_time(3 * 86400, "This", "Less.")


def test_a_long_job_can_be_allowed(monkeypatch):
    monkeypatch.setenv("GEOTEACH_MINUTES", "90")
    limits.require_time(5000, "This", "Less.")
    with pytest.raises(ValueError, match=r"90 minutes.*GEOTEACH_MINUTES"):
        limits.require_time(6000, "This", "Less.")
    monkeypatch.setenv("GEOTEACH_MINUTES", "many")
    with pytest.raises(ValueError, match="GEOTEACH_MINUTES"):
        limits.require_time(1, "This", "Less.")


def test_free_memory_heeds_a_cap_where_there_can_be_one():
    script = """if True:
        import sys
        from geoteach._numerics.limits import free_memory
        cap = free_memory()
        if sys.platform == "linux":
            import resource
            cap = 2**31
            resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
        assert 0 < free_memory() <= cap
    """
    subprocess.run([sys.executable, "-c", script], check=True)


def cauchy(h):
    return h**2 / (1 + h**2)


@pytest.mark.parametrize(
    "model",
    [
        gt.Nugget(1) + gt.Spherical(2, range=(3, 2, 1), azimuth=20, dip=10),
        gt.Triangular(1, range=2),
        gt.Exponential(1, scale=2) + gt.Gaussian(1, scale=2) + gt.CardinalSine(1, scale=1),
        gt.Matern(1, scale=2, nu=1.5) + gt.Power(1, 0.5) + gt.Linear(2) + gt.DeWijs(0.1),
        gt.Custom(cauchy, sill=1),
        gt.Coregionalization(gt.Custom(cauchy, sill=1), [[2, 1], [1, 3]]),
        gt.Coregionalization(gt.Custom(cauchy, sill=1), [[2, 1], [1, 3]])[1],
    ],
    ids=repr,
)
def test_a_model_pickles(model):
    lags = np.ones((1, model.structures[-1].dimensions[-1]))
    before = model(lags=lags)
    copy = pickle.loads(pickle.dumps(model))
    assert copy == model
    assert np.array_equal(copy(lags=lags), before)


@pytest.mark.parametrize("seed", [-1, 0.5, "mine"])
@pytest.mark.parametrize(
    "call",
    [
        lambda seed: gt.simulate(gt.Nugget(1), [0, 1], seed=seed),
        lambda seed: gt.processes.steps([0, 1], 1, seed=seed),
        lambda seed: gt.transitive.throw_grids(gt.Disc(1), 0.3, seed=seed),
    ],
)
def test_a_bad_seed_is_named(call, seed):
    with pytest.raises(ValueError, match="`seed` must be"):
        call(seed)
