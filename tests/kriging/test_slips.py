"""Masks, labels, flags and slips get the right answer or a word. Good input gets no word."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import geoteach as gt
from geoteach import kriging

MODEL = gt.Nugget(0.1) + gt.Spherical(0.9, range=30)
THREE = gt.Coregionalization(MODEL, [np.eye(3), 0.5 + 0.5 * np.eye(3)])
RNG = np.random.default_rng(0)
XY = pd.DataFrame(RNG.uniform(0, 100, (60, 2)), columns=["east", "north"])
TABLE = pd.DataFrame(RNG.normal(size=(60, 3)), columns=["a", "b", "c"])
Z = TABLE["a"]
GRADES = 20 * np.exp(Z)
PHI = gt.Anamorphosis(GRADES)
OTHERS = TABLE[["b", "c"]]
TARGETS = XY[:5] + 1
SWAPPED = TARGETS[["north", "east"]]
CALLS = {
    "krige": lambda xy, z, at: gt.krige(MODEL, xy, z, at).estimate,
    "cokrige": lambda xy, z, at: gt.cokrige(THREE, xy, thrice(z), at).estimate,
    "dual": lambda xy, z, at: kriging.dual(MODEL, xy, z)(at),
    "nearest": kriging.nearest,
    "inverse_distance": kriging.inverse_distance,
    "lognormal": lambda xy, z, at: kriging.lognormal(MODEL, xy, z, at),
    "indicator": lambda xy, z, at: kriging.indicator(MODEL, xy, z, at, [10, 30]),
    "multi_gaussian": lambda xy, z, at: (
        kriging.multi_gaussian(MODEL, xy, gt.Anamorphosis(z), at).estimate
    ),
    "disjunctive": lambda xy, z, at: (
        kriging.disjunctive(MODEL, xy, gt.Anamorphosis(z), at, degree=2).estimate
    ),
}


def thrice(z):
    if isinstance(z, pd.Series):
        return pd.concat([z, z, z], axis=1, keys=["a", "b", "c"])
    return np.ma.column_stack([z, z, z])


def said_once(call, words):
    with pytest.warns(UserWarning, match=words) as caught:
        call()
    assert len(caught) == 1


@pytest.mark.parametrize("name", CALLS)
def test_labels_in_another_order(name):
    call = CALLS[name]
    call(XY, GRADES, TARGETS)
    said_once(lambda: call(XY, GRADES, SWAPPED), "`coords` has the columns.*`targets`")
    said_once(lambda: call(XY, GRADES.sort_values(), TARGETS), "row labels")


@pytest.mark.parametrize("name", CALLS)
def test_a_masked_value_is_missing(name):
    masked = np.ma.masked_equal([9999, *GRADES[1:]], 9999)
    with pytest.warns(UserWarning, match="1 of 60 rows"):
        found = CALLS[name](XY, masked, TARGETS)
    assert found == pytest.approx(CALLS[name](XY[1:], GRADES[1:], TARGETS))


def test_the_anamorphosis_keeps_a_mask_as_a_gap():
    masked = np.ma.masked_equal([[0.5, 9], [1, 2]], 9)
    for function in (PHI, PHI.inverse):
        assert np.isnan(function(masked)).tolist() == [[False, True], [False, False]]


def krige(values=Z, **options):
    return gt.krige(MODEL, XY, values, TARGETS, **options)


def cokrige(**options):
    return gt.cokrige(THREE, XY, TABLE, TARGETS, **options)


def validate(**options):
    return gt.cross_validate(MODEL, XY, Z, **options)


def indicator(**options):
    return kriging.indicator(MODEL, XY, Z, TARGETS, [-1, 1], **options)


def sill(height):
    return gt.Spherical(height, range=30)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: krige(external=(OTHERS[::-1], OTHERS[:5])), "`external` have the same row"),
        (lambda: krige(external=(OTHERS, OTHERS[:5][::-1])), "`targets` and `external`"),
        (lambda: krige(external=(OTHERS, TABLE[["c", "b"]][:5])), "columns"),
        (lambda: krige(external=(None, Z[:5])), "not used"),
        (lambda: kriging.dual(MODEL, XY, Z)(TARGETS, Z[:5]), "not used"),
        (
            lambda: kriging.dual(MODEL, XY, Z, external=OTHERS)(TARGETS, TABLE[["c", "b"]][:5]),
            "columns",
        ),
        (lambda: validate(held_out=(Z > 0)[::-1]), "`held_out` have the same row"),
        (lambda: validate(held_out=np.arange(60) % 5), "True or False"),
        (lambda: validate(external=(TABLE["b"], TABLE["c"])), "column_stack"),
        (lambda: cokrige(mean=TABLE.mean()[::-1]), "`mean` has"),
        (lambda: cokrige(collocated=TABLE[["c", "b"]][:5]), "`collocated` has"),
        (lambda: cokrige(collocated=OTHERS[:5], variable=1), "to be estimated"),
        (lambda: cokrige(collocated=OTHERS[:5][::-1]), "row labels"),
        (lambda: gt.Anamorphosis(Z, GRADES[::-1]), "row labels"),
        (lambda: krige(Z + 100, mean=0), "`mean` is 0"),
        (lambda: gt.krige(MODEL, [0], [100], [1], mean=0), "`mean` is 0"),
        (lambda: validate(mean=8), "`mean` is 8"),
        (lambda: kriging.dual(MODEL, XY, Z, mean=8), "`mean` is 8"),
        (lambda: cokrige(mean=[0, 8, 0]), "column 1"),
        (lambda: kriging.lognormal(MODEL, XY, GRADES, TARGETS, GRADES.mean()), "logarithms"),
        (lambda: kriging.lognormal(MODEL, XY, np.exp(Z), TARGETS, 1.6), "logarithms"),
        (lambda: kriging.lognormal(sill(13), XY, GRADES, TARGETS), r"np.log\(values\)"),
        (lambda: kriging.lognormal(sill(1 / 5.3), XY, GRADES, TARGETS), r"np.log\(values\)"),
        (lambda: kriging.multi_gaussian(sill(13), XY, PHI, TARGETS), "sill 13"),
        (lambda: kriging.multi_gaussian(sill(0.5), XY, PHI, TARGETS), "sill 0.5"),
        (lambda: kriging.disjunctive(sill(13), XY, PHI, TARGETS, degree=2), "sill 13"),
        (lambda: indicator(mean=[0.16, 0.84]), "share below"),
    ],
)
def test_a_slip_gets_one_warning(call, words):
    said_once(call, words)


def test_good_input_gets_no_warning():
    krige(external=(OTHERS, OTHERS[:5]))
    krige(0 * Z, mean=100)
    krige(Z + 100, mean=100.5)
    gt.krige(MODEL, pd.Series([1, 2, 3]), [1, 2, 4], pd.Series([1.5, 0], index=[2, 0]))
    cokrige(mean=TABLE.mean(), collocated=OTHERS[:5])
    cokrige(collocated=TABLE[["a", "c"]][:5], variable=1)
    indicator(mean=[0.84, 0.16])
    kriging.multi_gaussian(sill(1.1), XY, PHI, TARGETS)
    alone = validate(external=TABLE["b"]).estimate
    assert validate(external=(TABLE["b"], TABLE["b"][:5])).estimate == pytest.approx(alone)


@given(st.integers(0, 999), st.sampled_from([1, 30, 1000]), st.integers(1, 60))
def test_data_drawn_from_the_model_are_not_doubted(seed, scale, n):
    model = gt.Exponential(0.7, scale=scale)
    xy = XY.to_numpy()[:n]
    root = np.linalg.cholesky(model.covariance(lags=xy[:, None] - xy))
    logs = 3 + root @ np.random.default_rng(seed).normal(size=n)
    kriging.lognormal(model, xy, np.exp(logs), [[0, 0]], mean=3)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: cokrige(standardized="no"), "`standardized` must be True or False"),
        (lambda: indicator(correct=np.nan), "`correct` must be True or False"),
        (lambda: validate(held_out=np.ma.masked_greater(Z, 1) > 0), "missing"),
        (lambda: validate(held_out=["no"] * 60), "text"),
        (lambda: gt.krige(MODEL, XY, Z, np.ma.masked_equal([[1, -9]], -9)), "missing"),
        (
            lambda: gt.krige(
                MODEL, XY, Z, gt.Grid([1, 2], [1, 2, 3]), external=(GRADES, np.ones((3, 2)))
            ),
            r"\(2, 3\), not \(3, 2\)",
        ),
    ],
)
def test_refusals(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_a_drift_written_for_one_place():
    one = krige(drift=lambda x, y: np.linalg.norm([x, y]))
    assert one.estimate == pytest.approx(krige(drift=np.hypot).estimate)


def test_a_drift_that_is_standardized_on_its_own_array_is_kept_with_a_warning():
    with pytest.warns(UserWarning, match="`drift` uses its whole array"):
        found = gt.cross_validate(MODEL, XY, Z, drift=[lambda x, y: (x - x.mean()) / x.std()])
    plain = gt.cross_validate(MODEL, XY, Z, external=XY["east"])
    np.testing.assert_allclose(found.estimate, plain.estimate)
