import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import geoteach as gt

XY = pd.DataFrame({"east": [0.0, 1, 0, 1], "north": [0.0, 0, 1, 1]})
Z = pd.Series([1.0, 0, 0, 1])


@pytest.mark.parametrize("parsing", [True, False])
@pytest.mark.parametrize("name", ["US$/t (50% of $)", "$a$", r"\$ and $", "$", 0, ("Au", "$")])
def test_a_columns_name_is_drawn_as_it_is_written(name, parsing):
    with plt.rc_context({"text.parse_math": parsing}):
        _, (left, right) = plt.subplots(1, 2)
        gt.plot.histogram(Z.rename(name), ax=left)
        gt.plot.samples(XY, Z.rename(name), ax=right)
        plain = left.text(0, 0, str(name), parse_math=False)
        left.figure.canvas.draw()
        for label in (left.xaxis.label, right.child_axes[0].yaxis.label):
            label.set(rotation=0, fontproperties=plain.get_fontproperties())
            assert label.get_window_extent().width == pytest.approx(
                plain.get_window_extent().width
            )


@pytest.mark.parametrize(
    "hits", [[1, np.nan, 0, 1], ["yes", "no"] * 2, np.ma.masked_equal([1, 9, 0, 1], 9)]
)
def test_a_hit_is_true_or_false(hits):
    with pytest.raises(ValueError, match="`hits` must be True or False"):
        gt.plot.holes(XY, hits)


@pytest.mark.parametrize("draw", [gt.plot.holes, gt.plot.weights])
def test_a_transposed_map_is_refused(draw):
    points = gt.Grid(range(2), range(3)).points.reshape(2, 3, 2)
    with pytest.raises(ValueError, match="transposed"):
        draw(points, np.ones((3, 2)))


@pytest.mark.parametrize(
    "draw", [gt.plot.holes, gt.plot.weights, gt.plot.field, gt.plot.samples]
)
def test_rows_in_another_order(draw):
    with pytest.warns(UserWarning, match="row labels"):
        draw(XY, Z.sort_values())


def test_a_target_with_its_columns_swapped():
    with pytest.warns(UserWarning, match="`target` has"):
        gt.plot.weights(XY, Z, pd.Series({"north": 0.2, "east": 0.9}))


def test_nodes_that_differ_by_rounding_share_a_row_of_the_map():
    points = np.array([[0, 100.1], [5, 100.1], [0, 105.1], [5, 105.1]], dtype=np.float32)
    points[1, 1] = np.nextafter(points[1, 1], np.float32(200))
    mesh = gt.plot.field(points, [1, 2, 3, 4]).collections[0]
    assert mesh.get_array().tolist() == [[1, 2], [3, 4]]


def test_a_node_given_twice():
    with pytest.warns(UserWarning, match="same node"):
        gt.plot.field([[0, 0], [1, 0], [0, 1], [0, 1]], [1, 2, 3, 4])


def test_a_billion_bins():
    with pytest.raises(ValueError, match="`bins`"):
        gt.plot.histogram(Z, bins=10**9)


def test_bins_in_the_wrong_unit_are_drawn_as_few_steps():
    bins = np.arange(1_000_001) / 4
    shares, edges, _ = gt.plot.histogram([0.1, 0.3, 0.3, 7], bins=bins).patches[-1].get_data()
    assert shares.tolist() == [0.25, 0.5, 0, 0.25, 0]
    assert edges.tolist() == [0, 0.25, 0.5, 7, 7.25, 250_000]


@pytest.mark.parametrize(
    ("label", "drawn"),
    [("US$/t (50% of $)", r"US\$/t (50% of \$)"), (r"$\gamma$", r"$\gamma$")],
)
def test_a_label_is_mathematics_only_if_it_is_a_formula(label, drawn):
    with plt.rc_context({"text.parse_math": True}):
        ax = gt.plot.field(XY, Z, label=label, ax=plt.subplots()[1])
        ax.figure.canvas.draw()
    assert ax.child_axes[0].get_ylabel() == drawn
    with pytest.raises(ValueError, match="missing value"):
        gt.plot.histogram([*range(100), 1e21], bins="fd")


@pytest.mark.parametrize(
    ("kind", "sizes"),
    [(gt.Disc, [1]), (gt.Rectangle, [1, 2]), (gt.Polygon, [[[0, 0], [1, 0], [0, 1]]])],
)
def test_a_shape_with_its_own_indicator_is_refused(kind, sizes):
    class Hollow(kind):
        def contains(self, points):
            return False

    with pytest.raises(ValueError, match=r"`body` .* its own `contains`"):
        gt.plot.shape(Hollow(*sizes))


@pytest.mark.parametrize(("kind", "sizes"), [(gt.Disc, [2]), (gt.Rectangle, [2, 2])])
def test_a_shape_is_drawn_within_its_own_bounds(kind, sizes):
    class Cornered(kind):
        @property
        def bounds(self):
            return super().bounds + 1

    (patch,) = gt.plot.shape(Cornered(*sizes), ax=plt.subplots()[1]).patches
    assert patch.get_path().get_extents().extents == pytest.approx([0, 0, 2, 2])


def test_a_model_with_its_own_formula_is_not_drawn():
    class Flat(gt.Linear):
        def __call__(self, h):
            return 1.0

    ev = gt.variogram(range(8), [5, 3, 6, 4, 2, 1, 1, 2], bins=[0, 1, 2, 3])
    with pytest.raises(ValueError, match="its own `__call__`"):
        gt.plot.variogram(ev, Flat(1))
