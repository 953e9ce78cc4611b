"""Sums and pairs."""

from itertools import product

import numpy as np

from ..colors import BLUE, GOLD, GRAY, GREEN, INK, ORANGE, PAPER, PURPLE
from ..outlines import arc, between, curve, rectangle
from ..pen import BOLD, PLAIN, THIN, Array, Pen
from ..sheet import Sheet

PANELS = np.array([[1, 2, 0], [3, 5, 1], [2, 4, 2]])
SAMPLES = np.array([1, 3, 2])
SILVER = [10, 40, 20, 0, 10]
WEIGHTS = [0.5, 0.3, 0.2]
LAG_COLORS = [BLUE, GOLD, PURPLE]  # for pairs 0, 1 and 2 steps apart


def strips() -> Sheet:
    """The area under a curve, and four strips that stand in for it."""
    sheet = Sheet(height=5.2)
    pen = sheet.frame(origin=(1, 1.1), scale=(2.4, 0.78))
    chosen = 2
    for i, middle in enumerate(np.arange(4) + 0.5):
        color, tint = (GOLD, 0.35) if i == chosen else (GREEN, 0.12)
        pen.area(rectangle(i, 0, 1, middle * (4 - middle)), color, tint, THIN)
        pen.line([(middle, 0), (middle, -0.12)], GRAY, THIN)
        pen.label((middle, -0.1), f"$x_{i}$", INK, "s")
    pen.axis((-0.2, 0), (4.2, 0), "$x$")
    x = np.linspace(0, 4, 200)
    pen.line(curve(x, x * (4 - x)), BLUE, BOLD)
    middles = np.arange(4) + 0.5
    pen.dots(curve(middles, middles * (4 - middles)), size=9)
    pen.span((chosen, 4.35), (chosen + 1, 4.35), "$a$", GREEN, "n")
    pen.label((chosen + 0.5, 2.1), "area", GOLD, small=True)
    pen.label((chosen + 0.5, 1.4), r"$a\,f(x_2)$", GOLD)
    pen.label((0.7, 2.4), "$f(x)$", BLUE, "nw")
    return sheet


def _total(pen: Pen, at: tuple[float, float], number: int, color: str) -> None:
    """A total, in a ring."""
    pen.area(arc(at, 0.36), PAPER, tint=1, weight=0)
    pen.area(arc(at, 0.36), color, tint=0.12)
    pen.label(at, str(number), color)


def rows_and_columns() -> Sheet:
    """One table, added up by rows and by columns."""
    sheet = Sheet(height=6.3)
    rows, columns = sheet.frame((1, 4.5), (1, -1)), sheet.frame((7.3, 4.5), (1, -1))
    for n in range(3):
        rows.area(rectangle(-0.5, n - 0.43, 3, 0.86), BLUE, 0.15, THIN)
        rows.arrow((2.5, n), (3.1, n), BLUE)
        _total(rows, (3.55, n), PANELS[n].sum(), BLUE)
        columns.area(rectangle(n - 0.43, -0.5, 0.86, 3), PURPLE, 0.2, THIN)
        columns.arrow((n, 2.5), (n, 3.1), PURPLE)
        _total(columns, (n, 3.55), PANELS[:, n].sum(), PURPLE)
    rows.arrow((3.55, 2.5), (3.55, 3.1))
    columns.arrow((2.5, 3.55), (3.1, 3.55))
    for pen, title, color in [(rows, "by rows", BLUE), (columns, "by columns", PURPLE)]:
        pen.label((1, -1.1), title, color)
        _total(pen, (3.55, 3.55), PANELS.sum(), INK)
        for i, j in product(range(3), repeat=2):
            pen.label((j, i), str(PANELS[i, j]))
    return sheet


def _hump(x: Array) -> Array:
    """A lopsided profile between 0 and 1, whose peak is 1 high and stands at 1/3."""
    return np.asarray(x**2 * (1 - x) ** 4 * 729 / 16)


def shifted() -> Sheet:
    """A profile and its copy, moved to the left, with the same area."""
    sheet = Sheet(height=4.6)
    pen = sheet.frame(origin=(6, 0.6), scale=(5, 2.5))
    x, t, peak = np.linspace(0, 1, 200), 1.04, 1 / 3
    pen.area(between(x, _hump(x)), BLUE)
    pen.area(between(x - t, _hump(x)), ORANGE, 0.12, dashed=True)
    pen.axis((-1.12, 0), (1.03, 0), "$x$")
    for position in (peak, peak - t):
        pen.guide((position, 1), (position, 1.2))
    pen.arrow((peak, 1.15), (peak - t, 1.15), ORANGE)
    pen.label((peak - t / 2, 1.15), "$t$", ORANGE, "n")
    pen.label((peak + 0.01, 0.35), "$f(x)$", BLUE)
    pen.label((peak + 0.01 - t, 0.35), "$f(x + t)$", ORANGE)
    return sheet


def pairs() -> Sheet:
    """The square of a sum, cut into products, and the products sorted by lag."""
    sheet = Sheet(height=6.6)
    square = sheet.frame((0.9, 5.5), (0.62, -0.62))
    table = sheet.frame((6.35, 4.9), (1.15, -1.15))
    starts = np.cumsum(SAMPLES) - SAMPLES
    middles = starts + SAMPLES / 2
    for i, k in product(range(3), repeat=2):
        piece = rectangle(starts[k], starts[i], SAMPLES[k], SAMPLES[i])
        square.area(piece, LAG_COLORS[abs(k - i)], 0.25, weight=0)
        square.line([*piece, piece[0]], GRAY, THIN)
        square.label((middles[k], middles[i]), str(SAMPLES[i] * SAMPLES[k]))
        table.area(rectangle(k - 0.5, i - 0.5, 1, 1), GRAY, 0, THIN / 2)
        table.label((k, i), str(SAMPLES[i] * SAMPLES[k]))
    for i, sample in enumerate(SAMPLES):
        square.label((middles[i], 0), str(sample), GREEN, "n")
        square.label((0, middles[i]), str(sample), GREEN, "w")
        table.label((i, -0.5), str(sample), GREEN, "n")
        table.label((-0.5, i), str(sample), GREEN, "w")
    square.label((3, 7.3), "$(1 + 3 + 2)^2 = 36$")
    for j in range(-2, 3):
        color, length = LAG_COLORS[abs(j)], 3 - abs(j)
        first = (max(j, 0), max(-j, 0))
        end = (first[0] + length, first[1] + length)
        band = np.vstack([arc(first, 0.27, 135, 315), arc(end, 0.27, -45, 135)])
        table.area(band, color, 0.25, weight=0)
        _total(table, end, np.trace(np.outer(SAMPLES, SAMPLES), j), color)
        if j > 0:
            table.label((end[0] + 0.33, end[1]), f"$j = {j}$", color, "e", small=True)
        else:
            table.label((end[0], end[1] + 0.33), f"${j}$", color, "s", small=True)
    table.label((0.4, 3.33), "$j =$", INK, "s", small=True)
    return sheet


def _meters_and_bags(pen: Pen, routes: list[tuple[int, int]], bags: dict[int, str]) -> None:
    """The rock above and the bags below, with an arrow for each (meter, bag) of the routes."""
    drop, half = 2.3, 0.35
    meters = [meter for meter, _ in routes]
    for x, grams in enumerate(SILVER):
        tint = 0.3 if x in meters else 0.06
        pen.area(rectangle(x - 0.5, -half, 1, 2 * half), BLUE, tint, THIN)
        pen.label((x, 0), str(grams))
        tint = 0.3 if x in bags else 0.06
        pen.area(rectangle(x - 0.4, -drop - half, 0.8, 2 * half), GREEN, tint, THIN)
        pen.label((x, -drop), bags.get(x, ""))
        pen.label((x, half), f"$x = {x}$", GRAY, "n", small=True)
    pen.label((-0.5, 0), "rock", BLUE, "w")
    pen.label((-0.5, -drop), "bags", GREEN, "w")
    for meter, bag in routes:
        delay = bag - meter
        start = np.array([meter + 0.12 * delay, -half - 0.07])
        end = np.array([bag - 0.17 * delay, -drop + half + 0.07])
        pen.arrow(start, end, ORANGE, PLAIN)
        middle = (start + end) / 2
        pen.area(rectangle(middle[0] - 0.2, middle[1] - 0.23, 0.4, 0.46), PAPER, 1, weight=0)
        pen.label(middle, str(WEIGHTS[delay]), ORANGE)


def flip() -> Sheet:
    """One meter spreads its metal forward, so one bag gathers it from behind."""
    sheet = Sheet(height=10.2)
    scale = (1.95, 1)
    sheet.label((6.5, 9.6), "Where one meter goes")
    spread = [(1, 1), (1, 2), (1, 3)]
    _meters_and_bags(sheet.frame((2.6, 8.25), scale), spread, {1: "20", 2: "12", 3: "8"})
    sheet.label((6.5, 4.45), "What one bag receives")
    gather = [(0, 2), (1, 2), (2, 2)]
    _meters_and_bags(sheet.frame((2.6, 3.1), scale), gather, {2: "24"})
    return sheet
