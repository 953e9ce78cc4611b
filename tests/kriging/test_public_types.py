import pytest

import geoteach as gt

MODEL = gt.Spherical(1, range=5)
BOTH = gt.Coregionalization(MODEL, [[1, 0.5], [0.5, 1]])
X = [0, 1, 4]
Z = [1, 3, 2]


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("Kriging", lambda: gt.krige(MODEL, X, Z, [2])),
        ("Cokriging", lambda: gt.cokrige(BOTH, X, [[1, 2], [3, 1], [2, 2]], [2])),
        ("Validation", lambda: gt.cross_validate(MODEL, X, Z)),
        ("System", lambda: gt.kriging.mean(MODEL, X, Z)),
        ("Dual", lambda: gt.kriging.dual(MODEL, X, Z)),
        ("MultiGaussian", lambda: gt.kriging.multi_gaussian(MODEL, X, gt.Anamorphosis(Z), [2])),
        ("Disjunctive", lambda: gt.kriging.disjunctive(MODEL, X, gt.Anamorphosis(Z), [2])),
    ],
)
def test_each_result_has_a_public_type(name, call):
    assert type(call()) is getattr(gt.kriging, name)
