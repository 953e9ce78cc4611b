"""A user's subclass of a support works, or is refused."""

import numpy as np
import pytest

import geoteach as gt

MODEL = gt.Spherical(1, range=3)
TRIANGLE = [(0, 0), (2, 0), (0, 2)]
IMAGE = gt.Raster(gt.Grid(range(4), range(4)), np.arange(16).reshape(4, 4))
USES = {
    "mean_gamma": lambda v: gt.mean_gamma(MODEL, v),
    "in a list": lambda v: gt.mean_gamma(MODEL, gt.Disc(1), [v]),
    "block": lambda v: gt.krige(MODEL, TRIANGLE, [1, 2, 3], [[1, 1]], block=v).variance,
    "regularized": lambda v: gt.variances.regularized_variogram(MODEL, v, 1),
    "lattice": lambda v: gt.transitive.lattice_variance(v, 0.7),
    "throws": lambda v: gt.transitive.throw_grids(v, 0.7, 5, seed=0),
    "dilution": lambda v: gt.processes.dilution(TRIANGLE, 3, v, seed=0),
    "moving_average": lambda v: IMAGE.moving_average(v).values,
}


class Ring(gt.Disc):
    def contains(self, points):
        return super().contains(points) & ~gt.Disc(self.diameter / 2).contains(points)


class Ellipse(gt.Shape):
    dim = 2
    measure = 2 * np.pi
    bounds = np.array([[-2, -1], [2, 1]])

    def at(self, center):
        return self


class Lease(gt.Polygon):
    """It uses names that the library has too, for purposes of its own."""

    def __init__(self, vertices, holes=()):
        super().__init__(vertices, holes)
        self.vertices = "as surveyed"
        self.center = "the headframe"


@pytest.mark.parametrize("use", USES)
@pytest.mark.parametrize("shape", [Ring(2), Ellipse()], ids=type)
def test_a_shape_that_the_library_would_misread_is_refused(shape, use):
    with pytest.raises(ValueError, match=type(shape).__name__):
        USES[use](shape)


@pytest.mark.parametrize("use", USES)
def test_a_shape_that_only_adds_is_its_parent(use):
    np.testing.assert_array_equal(USES[use](Lease(TRIANGLE)), USES[use](gt.Polygon(TRIANGLE)))


def test_a_grid_with_points_of_its_own_is_refused():
    class Turned(gt.Grid):
        @property
        def points(self):
            return super().points[:, ::-1]

    with pytest.raises(ValueError, match="its own `points`"):
        gt.krige(MODEL, TRIANGLE, [1, 2, 3], Turned([0, 1], [0, 3]))


def test_a_raster_with_values_of_its_own_is_refused():
    class Capped(gt.Raster):
        def __call__(self, points):
            return np.minimum(super().__call__(points), 5)

    with pytest.raises(ValueError, match="its own `__call__`"):
        USES["throws"](Capped(IMAGE.grid, IMAGE.values))


def test_what_was_set_can_be_read():
    assert gt.Segment(2).along("z").center.tolist() == [0, 0, 0]
    assert gt.Ball(2).at([1, 2, 3]).center.tolist() == [1, 2, 3]
    square = [(0, 0), (6, 0), (6, 6), (0, 6)]
    lease = gt.Polygon(square, holes=[[(1, 1), (1, 4), (4, 1)]])
    assert lease.vertices.tolist() == [list(corner) for corner in square]
    assert lease.center == pytest.approx([(36 * 3 - 4.5 * 2) / 31.5] * 2)
    moved = lease.at([10, 20])
    assert gt.Polygon(moved.vertices, moved.holes).center == pytest.approx([10, 20])
