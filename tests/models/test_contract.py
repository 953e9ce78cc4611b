"""What a model owes the library, and what becomes of a user's subclass."""

import ast
import inspect
from pathlib import Path

import numpy as np
import pytest

import geoteach as gt
from geoteach._models.structure import Structure

LIBRARY = Path(gt.__file__).parent
COORDS = np.array([[0, 0], [3, 1], [1, 4], [5, 5], [6, 2]])
VALUES = np.array([1.0, 2.5, 1.5, 4.0, 3.0])
USES = {
    "krige": lambda m: gt.krige(m, COORDS, VALUES, [[2, 2]]).estimate,
    "cross_validate": lambda m: gt.cross_validate(m, COORDS, VALUES).estimate,
    "mean_gamma": lambda m: gt.mean_gamma(m, gt.Disc(2)),
    "simulate": lambda m: gt.simulate(m, COORDS, seed=0),
    "log_likelihood": lambda m: gt.log_likelihood(m, COORDS, VALUES),
    "a sum": lambda m: (gt.Nugget(1) + m)(2),
    "Coregionalization": lambda m: gt.Coregionalization(m, [[2, 1], [1, 2]])(2),
}


class Doubled(gt.Spherical):
    def __call__(self, *args, **kwargs):
        return 2 * super().__call__(*args, **kwargs)


class Inherited(Doubled):
    pass


class FromNothing(gt.Model):
    def __call__(self, h):
        return np.sqrt(h)


class Seam(gt.Spherical):
    def __init__(self):
        super().__init__(2, range=6)

    def half_range(self):
        return self.range / 2


@pytest.mark.parametrize("use", USES)
@pytest.mark.parametrize("model", [Doubled(1, 6), Inherited(1, 6), FromNothing()], ids=type)
def test_a_subclass_with_a_formula_of_its_own_is_refused(model, use):
    with pytest.raises(ValueError, match=r"its own `__call__`.*gt\.Custom"):
        USES[use](model)


@pytest.mark.parametrize("use", USES)
def test_a_subclass_that_only_adds_is_its_parent(use):
    np.testing.assert_array_equal(USES[use](Seam()), USES[use](gt.Spherical(2, range=6)))


def test_a_refused_subclass_can_still_be_called():
    assert Doubled(1, 6)(9) == 2


def test_a_formula_is_all_that_a_new_model_needs():
    class Cauchy(Structure):
        _sill = 1.0

        def _radial(self, r):
            return r**2 / (1 + r**2)

    custom = gt.Custom(lambda h: h**2 / (1 + h**2), sill=1)
    for use in USES.values():
        np.testing.assert_allclose(use(Cauchy()), use(custom))


def test_the_angles_can_be_read_back():
    model = gt.Exponential(1, range=(9, 6, 3), azimuth=10, dip=20, tilt=30)
    assert (model.azimuth, model.dip, model.tilt) == (10, 20, 30)


def other_packages():
    for path in LIBRARY.rglob("*.py"):
        if "_models" not in path.parts:
            yield path.relative_to(LIBRARY).as_posix(), ast.parse(path.read_text("utf-8"))


def test_no_other_package_asks_which_model_it_has():
    kinds = {
        name
        for name in gt.__all__
        if inspect.isclass(kind := getattr(gt, name)) and issubclass(kind, Structure)
    }
    asked = {
        (path, name.id)
        for path, tree in other_packages()
        for call in ast.walk(tree)
        if isinstance(call, ast.Call) and ast.unparse(call.func) == "isinstance"
        for name in ast.walk(call.args[1])
        if isinstance(name, ast.Name) and name.id in kinds - {"Structure", "Nugget"}
    }
    # The best ratio of two spacings has a closed form for the power model alone.
    assert asked == {("economics/_sampling.py", "Power")}


def test_no_other_package_goes_beyond_the_contract():
    inner = {"_sill", "_height_name", "_at_points", "_seconds", "_times", "_valid_in"}
    assert inner <= set(vars(Structure))
    assert not [
        (path, node.attr)
        for path, tree in other_packages()
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute) and node.attr in inner
    ]


def test_a_coregionalization_with_a_formula_of_its_own_is_refused():
    class Lagged(gt.Coregionalization):
        def __call__(self, h):
            return super().__call__(h + 1)

    model = Lagged(gt.Spherical(1, 6), [[2, 1], [1, 2]])
    with pytest.raises(ValueError, match="its own `__call__`"):
        gt.cokrige(model, COORDS, np.column_stack([VALUES, -VALUES]), [[2, 2]])
    with pytest.raises(ValueError, match="its own `__call__`"):
        gt.simulate(model, COORDS)
