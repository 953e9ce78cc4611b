"""NumPy, loop by loop."""

from collections.abc import Iterable

from ..colors import BLUE, GOLD, GRAY, INK, ORANGE
from ..outlines import rectangle
from ..pen import Pen
from ..sheet import Sheet

GRADES = [2, 5, 3, 4, 1]
POSITIONS = [1, 3, 7]


def _box(pen: Pen, column: float, row: float, value: int, color: str, faint: bool) -> None:
    """One entry of an array. A faint one is dropped, or only imagined."""
    outline = rectangle(column + 0.05, -row + 0.05, 0.9, 0.9)
    pen.area(outline, color, tint=0.03 if faint else 0.25, weight=1, dashed=faint)
    text = str(value).replace("-", "−")
    pen.label((column + 0.5, -row + 0.47), text, GRAY if faint else INK)


def _row(pen: Pen, start: int, row: float, values: Iterable[int], color: str) -> None:
    """Entries side by side, from the column `start`."""
    for column, value in enumerate(values, start):
        _box(pen, column, row, value, color, faint=False)


def shifted_slices() -> Sheet:
    """Two slices of one array, lined up so that each value meets its neighbor."""
    sheet = Sheet(height=5)
    pen = sheet.frame(origin=(4.4, 3.55), scale=(1.18, 1.05))
    _row(pen, 1, 0, GRADES[:-1], BLUE)
    _box(pen, 5, 0, GRADES[-1], BLUE, faint=True)
    _row(pen, 1, 1.25, GRADES[1:], ORANGE)
    _box(pen, 0, 1.25, GRADES[0], ORANGE, faint=True)
    pen.line([(1, -1.55), (5, -1.55)], INK)
    products = [GRADES[i] * GRADES[i + 1] for i in range(len(GRADES) - 1)]
    _row(pen, 1, 2.85, products, GOLD)
    names = [(0, "f[:-1]", BLUE), (1.25, "f[1:]", ORANGE), (2.85, "f[:-1] * f[1:]", GOLD)]
    for row, name, color in names:
        pen.label((-3.3, -row + 0.5), name, color, "e")
    return sheet


def broadcasting() -> Sheet:
    """A column and a row, each repeated to fill a table, and their difference."""
    sheet = Sheet(height=4.9)
    column, row, table = (sheet.frame((left, 2.85), 0.98) for left in (0.5, 4.53, 8.56))
    for i, first in enumerate(POSITIONS):
        for j, second in enumerate(POSITIONS):
            _box(column, j, i, first, BLUE, faint=j > 0)
            _box(row, j, i, second, ORANGE, faint=i > 0)
            _box(table, j, i, first - second, GOLD, faint=False)
    column.label((3.55, -0.5), "$-$")
    row.label((3.55, -0.5), "$=$")
    column.arrow((0.5, -2.3), (2.5, -2.3), BLUE)
    row.arrow((-0.15, 0.5), (-0.15, -1.5), ORANGE)
    column.label((1.5, 1.1), "x[:, None]", BLUE, "n")
    row.label((1.5, 1.1), "x", ORANGE, "n")
    table.label((1.5, 1.1), "every pair", GOLD, "n")
    return sheet
