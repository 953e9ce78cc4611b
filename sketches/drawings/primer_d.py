"""NumPy, loop by loop."""

from collections.abc import Iterable

import numpy as np

from ..colors import BLUE, GOLD, GRAY, GREEN, INK, ORANGE, PURPLE
from ..outlines import rectangle
from ..pen import Pen
from ..sheet import Sheet

GRADES = [2, 5, 3, 4, 1]
POSITIONS = [1, 3, 7]
TABLE = np.array([[1, 2, 3], [4, 5, 6]])
POINTS = np.array([[0, 0], [3, 0], [3, 4]])


def _code(text: str) -> str:
    """Python code, set in typewriter letters."""
    signs = {" ": r"\ ", "-": r"\text{-}", "*": r"{\ast}", ":": r"\text{:}", "@": r"\text{@}"}
    return r"$\mathtt{" + "".join(signs.get(letter, letter) for letter in text) + "}$"


def _box(
    pen: Pen,
    column: float,
    row: float,
    value: object,
    color: str,
    faint: bool = False,
    dashed: bool = False,
) -> None:
    """One entry of an array. A faint one is only a repeat, and a dashed one is dropped."""
    outline = rectangle(column + 0.05, -row + 0.05, 0.9, 0.9)
    rim = 0 if faint and not dashed else 1
    pen.area(outline, color, tint=0.07 if faint else 0.25, weight=rim, dashed=dashed)
    text = str(value).replace("-", "−")
    pen.label((column + 0.5, -row + 0.47), text, GRAY if faint else INK, small="," in text)


def _row(pen: Pen, start: int, row: float, values: Iterable[object], color: str) -> None:
    """Entries side by side, from the column `start`."""
    for column, value in enumerate(values, start):
        _box(pen, column, row, value, color)


def shifted_slices() -> Sheet:
    """Two slices of one array, lined up so that each value meets its neighbor."""
    sheet = Sheet(height=5)
    pen = sheet.frame(origin=(4.4, 3.55), scale=(1.18, 1.05))
    _row(pen, 1, 0, GRADES[:-1], BLUE)
    _box(pen, 5, 0, GRADES[-1], BLUE, faint=True, dashed=True)
    _row(pen, 1, 1.25, GRADES[1:], ORANGE)
    _box(pen, 0, 1.25, GRADES[0], ORANGE, faint=True, dashed=True)
    pen.line([(1, -1.55), (5, -1.55)], INK)
    products = [GRADES[i] * GRADES[i + 1] for i in range(len(GRADES) - 1)]
    _row(pen, 1, 2.85, products, GOLD)
    names = [(0, "f[:-1]", BLUE), (1.25, "f[1:]", ORANGE), (2.85, "f[:-1] * f[1:]", GOLD)]
    for row, name, color in names:
        pen.label((-3.3, -row + 0.5), _code(name), color, "e")
    return sheet


def axes() -> Sheet:
    """A table added down its columns, along axis 0, and across its rows, along axis 1."""
    sheet = Sheet(height=5.3)
    down, across = sheet.frame((1, 3.1)), sheet.frame((6.2, 3.1))
    for i, values in enumerate(TABLE):
        _row(down, 0, i, values, BLUE)
        _row(across, 0, i, values, BLUE)
        across.arrow((3.1, 0.5 - i), (3.7, 0.5 - i))
        _box(across, 3.8, i, values.sum(), GOLD)
    for j in range(TABLE.shape[1]):
        down.arrow((j + 0.5, -1.1), (j + 0.5, -1.65))
    _row(down, 0, 2.7, TABLE.sum(axis=0), GOLD)
    down.label((1.5, 1.1), "axis 0 runs down", INK, "n")
    across.label((2.4, 1.1), "axis 1 runs across", INK, "n")
    return sheet


def map_and_table() -> Sheet:
    """Six values on a map, and the table that they fold into."""
    sheet = Sheet(height=6.1)
    plan, table = sheet.frame((1.7, 2), (0.16, 0.32)), sheet.frame((8.2, 3))
    plan.axis((-4, -2), (24, -2), "east")
    plan.axis((-4, -2), (-4, 7.5), "north", "n")
    for i, east in enumerate([0, 10, 20]):
        for j, (north, color) in enumerate([(0, BLUE), (5, PURPLE)]):
            plan.dots((east, north), color, size=11)
            plan.label((east, north + 0.15), str(east + north), INK, "n")
            _box(table, j, i, east + north, color)
        table.label((2, 0.5 - i), f"$i = {i}$", GRAY, "e", small=True)
        plan.label((east, -2), str(east), GRAY, "s", small=True)
    table.label((-0.1, -2), "$j =$", GRAY, "s", small=True)
    for j, north in enumerate([0, 5]):
        table.label((j + 0.5, -2), f"${j}$", GRAY, "s", small=True)
        plan.label((-4, north), str(north), GRAY, "w", small=True)
    table.axis((-0.3, 1.3), (2, 1.3), "north")
    table.axis((-0.3, 1.3), (-0.3, -1.8), "east", "w")
    sheet.label((3.3, 5.4), "the map")
    sheet.label((9.2, 5.4), "the table")
    return sheet


def broadcasting() -> Sheet:
    """A column and a row, each repeated to fill a table, and their difference."""
    sheet = Sheet(height=5.1)
    column, row, table = (sheet.frame((left, 2.95), 0.92) for left in (0.4, 4.25, 8.1))
    for i, first in enumerate(POSITIONS):
        for j, second in enumerate(POSITIONS):
            _box(column, j, i, first, BLUE, faint=j > 0)
            _box(row, j, i, second, ORANGE, faint=i > 0)
            _box(table, j, i, first - second, GOLD)
        table.label((2.95, 0.5 - i), f"$i = {i}$", GRAY, "e", small=True)
        table.label((i + 0.5, -1.95), f"${i}$", GRAY, "s", small=True)
    table.label((-0.15, -1.95), "$j =$", GRAY, "s", small=True)
    column.label((3.6, -0.5), "$-$")
    row.label((3.6, -0.5), "$=$")
    column.label((1.5, -2), "repeated across", BLUE, "s", small=True)
    row.label((1.5, -2), "repeated down", ORANGE, "s", small=True)
    column.label((1.5, 1.1), _code("x[:, None]"), BLUE, "n")
    row.label((1.5, 1.1), _code("x"), ORANGE, "n")
    table.label((1.5, 1.1), _code("x[i] - x[j]"), GOLD, "n")
    return sheet


def pairs_of_points() -> Sheet:
    """A column of points less a row of points, with two coordinates in each entry."""
    sheet = Sheet(height=4.8)
    column, row = (sheet.frame((left, 2.7), (1, 0.9)) for left in (0.3, 3.9))
    table = sheet.frame((7.5, 2.7), (1.42, 0.9))
    for i, first in enumerate(POINTS):
        for j, second in enumerate(POINTS):
            _box(column, j, i, "{}, {}".format(*first), BLUE, faint=j > 0)
            _box(row, j, i, "{}, {}".format(*second), ORANGE, faint=i > 0)
            _box(table, j, i, "{}, {}".format(*(first - second)), GOLD)
    table.area(rectangle(0.05, -1.95, 0.9, 0.9), INK, tint=0)
    table.label((0.5, -2), _code("steps[2, 0]"), INK, "s", small=True)
    column.label((3.3, -0.5), "$-$")
    row.label((3.3, -0.5), "$=$")
    column.label((1.5, 1.1), _code("points[:, None, :]"), BLUE, "n", small=True)
    row.label((1.5, 1.1), _code("points"), ORANGE, "n", small=True)
    table.label((1.5, 1.1), _code("steps"), GOLD, "n", small=True)
    return sheet


def weighted_twice() -> Sheet:
    """Each row of a table is weighted and added, and then so are the results."""
    sheet = Sheet(height=6.9)
    pen = sheet.frame((1.3, 4.1), (1.15, 1))
    weights, names = np.array([0.5, 0.25, 0.25]), ["½", "¼", "¼"]
    distances = np.linalg.norm(POINTS[:, None] - POINTS, axis=-1)
    by_row = distances @ weights
    for i, name in enumerate(names):
        _row(pen, 0, i, distances[i].astype(int), BLUE)
        pen.label((i + 0.5, 1), f"× {name}", GREEN, "n")
        pen.arrow((3.1, 0.5 - i), (3.9, 0.5 - i))
        _box(pen, 4, i, f"{by_row[i]:g}", GOLD)
        pen.label((5, 0.5 - i), f"× {name}", GREEN, "e")
    pen.arrow((4.5, -2.1), (4.5, -2.65))
    _box(pen, 4, 3.7, weights @ by_row, GOLD)
    pen.label((1.5, 1.7), _code("distances"), BLUE, "n")
    pen.label((4.5, 1.7), _code("distances @ w"), GOLD, "n")
    pen.label((5, -3.2), _code("w @ (distances @ w)"), GOLD, "e")
    return sheet
