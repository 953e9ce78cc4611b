from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_notebook

import geoteach as gt
from geoteach._cli.execution import run_all
from geoteach._course.explorer import BOOK, Explorer
from geoteach._course.sliders import book_positions


def line(slope, name=""):
    """A line <b>& more</b>."""
    if slope == 13:
        raise ValueError("<unlucky>")
    _, ax = plt.subplots(figsize=(2, 1.5), layout="constrained")
    ax.plot([0, 1], [0, slope])
    ax.set(ylim=(0, 20), title=name)


def test_a_slider_redraws_its_own_picture_alone():
    one, other = (Explorer(line, {"slope": [1, 5]}) for _ in range(2))
    one.widget.children[0].index = 1
    assert bytes(one.widget.children[1].value) != one.still
    assert bytes(other.widget.children[1].value) == other.still
    one.widget.children[0].index = 0
    assert bytes(one.widget.children[1].value) == one.still


def test_later_cells_cannot_change_a_widget():
    notebook = {"plt": plt, "x": [0, 1]}
    exec("def data(): return x\ndef draw(a): plt.plot(data(), [0, a])", notebook)
    widget = Explorer(notebook["draw"], {"a": [1, 2]})
    before = widget.picture([1]).tobytes()
    notebook["x"] = "something else"
    assert widget.picture([1]).tobytes() == before


def test_other_figures_are_left_alone_and_none_is_left_open():
    plt.close("all")
    mine = plt.figure()
    Explorer(lambda a: plt.plot([0, a]), {"a": [1, 2]})
    assert plt.get_fignums() == [mine.number] and not mine.axes
    plt.close(mine)


def test_a_failed_redraw_is_shown_as_text_and_recovers():
    slider, _, note = Explorer(line, {"slope": [1, 13]}).widget.children
    slider.index = 1
    assert "ValueError: &lt;unlucky&gt;" in note.value
    slider.index = 0
    assert note.value == "A line &lt;b&gt;&amp; more&lt;/b&gt;."


def test_the_book_gets_frames_and_a_still_but_no_widget(monkeypatch):
    monkeypatch.setenv(BOOK, "1")
    names = gt.Slider(['"><script>', "b"], label="<i>name")
    bundle = Explorer(line, {"slope": [1, 2, 3], "name": names})._repr_mimebundle_()
    assert set(bundle) == {"text/html", "image/png", "text/plain"}
    html = bundle["text/html"]
    assert (html.count("<img"), html.count(" hidden>")) == (6, 5)
    assert not any(tag in html for tag in ("<script>", "<i>", "<b>"))


def test_the_book_keeps_the_ends_and_the_start():
    fine = gt.Slider(np.linspace(0, 1, 101), start=0.33)
    first, second = book_positions({"a": fine, "b": gt.Slider(range(50), book=[7])})
    assert {0, 33, 100} <= set(first) and second == [0, 7, 49]
    assert 25 < len(first) * len(second) <= 36


def test_close_values_get_distinct_labels():
    assert gt.Slider([1.00001, 1.00002])._texts == ["1.00001", "1.00002"]
    assert gt.Slider(np.arange(-0.3, 0.1, 0.1))._texts == ["-0.3", "-0.2", "-0.1", "0"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gt.explore(line), "a slider"),
        (lambda: gt.explore(line, slop=[1, 2]), "do not match"),
        (lambda: gt.explore(line, slope=(0, 10)), "list or an array"),
        (lambda: gt.explore(line, slope=3), "list of `values`"),
        (lambda: gt.explore(lambda a: None, a=[1, 2]), "one figure"),
        (lambda: gt.Slider([1, 2], start=9), "not among"),
        (lambda: book_positions({"a": gt.Slider(range(500), book=range(500))}), "limit"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_figures_still_show_after_a_widget_drew_the_notebooks_first():
    cells = [
        "import matplotlib.pyplot as plt\nimport geoteach as gt",
        "gt.explore(lambda top: plt.plot([0, top]), top=[1, 2])",
        "plt.plot([0, 1]);",
    ]
    notebook = new_notebook(cells=list(map(new_code_cell, cells)))
    ((_, executed),) = run_all({Path("first.ipynb"): notebook}, for_book=False)
    assert [len(cell.outputs) for cell in executed.cells] == [0, 1, 1]


def test_a_slider_with_a_step_in_the_wrong_unit():
    with pytest.raises(ValueError, match="at most"):
        gt.Slider(range(10**10))
