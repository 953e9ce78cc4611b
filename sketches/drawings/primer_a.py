"""Sums and pairs."""

from itertools import product

import numpy as np

from ..colors import BLUE, GOLD, GRAY, GREEN, INK, ORANGE, PAPER, PURPLE
from ..outlines import arc, between, chord, curve, ore_body, rectangle
from ..pen import BOLD, THIN, Array, Pen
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
    sheet = Sheet(height=6.7)
    rows, columns = sheet.frame((1.3, 4.5), (1, -1)), sheet.frame((7.4, 4.5), (1, -1))
    for n in range(3):
        rows.area(rectangle(-0.5, n - 0.43, 3, 0.86), BLUE, 0.15, THIN)
        rows.arrow((2.5, n), (3.1, n), BLUE)
        _total(rows, (3.55, n), PANELS[n].sum(), BLUE)
        columns.area(rectangle(n - 0.43, -0.5, 0.86, 3), PURPLE, 0.2, THIN)
        columns.arrow((n, 2.5), (n, 3.1), PURPLE)
        _total(columns, (n, 3.55), PANELS[:, n].sum(), PURPLE)
    rows.label((-0.5, 1), "$i$", BLUE, "w")
    columns.label((1, -0.5), "$j$", PURPLE, "n")
    rows.arrow((3.55, 2.5), (3.55, 3.1))
    columns.arrow((2.5, 3.55), (3.1, 3.55))
    for pen, title, color in [(rows, "by rows", BLUE), (columns, "by columns", PURPLE)]:
        pen.label((1, -1.55), title, color)
        _total(pen, (3.55, 3.55), PANELS.sum(), INK)
        for i, j in product(range(3), repeat=2):
            pen.label((j, i), str(PANELS[i, j]))
    return sheet


def row_or_column() -> Sheet:
    """A double integral, begun along a row of the map or along a column."""
    sheet = Sheet(height=5.4)
    rows, columns = sheet.frame((1, 1)), sheet.frame((6.9, 1))
    body = ore_body((2.2, 1.55), 3.8, 2.5)
    for pen in (rows, columns):
        pen.axis((0, 0), (4.3, 0), "$x$")
        pen.axis((0, 0), (0, 3.2), "$y$", "w")
        pen.area(body, BLUE, 0.12)
    x, y, width = 2.5, 1.4, 0.2
    west, east = chord(body[:, ::-1], y)
    south, north = chord(body, x)
    rows.area(rectangle(west, y - width / 2, east - west, width), GOLD, 0.6, THIN)
    columns.area(rectangle(x - width / 2, south, width, north - south), GOLD, 0.6, THIN)
    rows.guide((0, y), (west, y))
    columns.guide((x, 0), (x, south))
    rows.label((0, y), "$dy$", GOLD, "w")
    columns.label((x, 0), "$dx$", GOLD, "s")
    rows.label((2.2, 3.7), r"one row: $\int\;\, f(x, y)\,dx$")
    columns.label((2.2, 3.7), r"one column: $\int\;\, f(x, y)\,dy$")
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
    sheet = Sheet(height=7.2)
    square = sheet.frame((0.9, 5.5), (0.58, -0.58))
    table = sheet.frame((6.45, 4.95), (1.12, -1.12))
    starts = np.cumsum(SAMPLES) - SAMPLES
    middles = starts + SAMPLES / 2
    for i, k in product(range(3), repeat=2):
        piece = rectangle(starts[k], starts[i], SAMPLES[k], SAMPLES[i])
        square.area(piece, GREEN, 0.1, weight=0)
        square.line([*piece, piece[0]], GRAY, THIN)
        square.label((middles[k], middles[i]), str(SAMPLES[i] * SAMPLES[k]))
        table.area(rectangle(k - 0.5, i - 0.5, 1, 1), GRAY, 0, THIN / 2)
        table.label((k, i), str(SAMPLES[i] * SAMPLES[k]))
    for i, sample in enumerate(SAMPLES):
        square.label((middles[i], 0), str(sample), GREEN, "n")
        square.label((0, middles[i]), str(sample), GREEN, "w")
        table.label((i, -0.5), str(sample), GREEN, "n")
        table.label((-0.5, i), str(sample), GREEN, "w")
    table.label((1, -1.4), "second sample", GREEN, small=True)
    square.label((3, -1.75), "nine products", INK, small=True)
    square.label((3, 7.3), "$(1 + 3 + 2)^2 = 36$")
    for j in range(-2, 3):
        color, length = LAG_COLORS[abs(j)], 3 - abs(j)
        first = (max(j, 0), max(-j, 0))
        end = (first[0] + length, first[1] + length)
        band = np.vstack([arc(first, 0.32, 135, 315), arc(end, 0.32, -45, 135)])
        table.area(band, color, 0.25, weight=0)
        _total(table, end, np.trace(np.outer(SAMPLES, SAMPLES), j), color)
        if j > 0:
            table.label((end[0] + 0.42, end[1]), f"$j = {j}$", color, "e", small=True)
        else:
            table.label((end[0], end[1] + 0.33), f"${j}$", color, "s", small=True)
    table.label((0.4, 3.33), "$j =$", INK, "s", small=True)
    return sheet


def by_lag() -> Sheet:
    """The table of pairs with its rows slid sideways, so that each lag is a column."""
    sheet = Sheet(height=5.7)
    pen = sheet.frame((6.8, 4), (1.7, -0.9))
    foot = 3.4
    for j in range(-2, 3):
        color = LAG_COLORS[abs(j)]
        for i, first in enumerate(SAMPLES):
            inside = 0 <= i + j < len(SAMPLES)
            cell = rectangle(j - 0.45, i - 0.45, 0.9, 0.9)
            pen.area(cell, color if inside else GRAY, 0.25 if inside else 0.06, weight=0)
            words = f"{first} × {SAMPLES[i + j]}" if inside else "0"
            pen.label((j, i), words, INK if inside else GRAY)
        pen.label((j, -1.1), f"$j = {j}$", color)
        total = np.trace(np.outer(SAMPLES, SAMPLES), j)
        x, y = pen.on_sheet((j, foot))
        _total(sheet, (x, y), total, color)
    for i in range(len(SAMPLES)):
        pen.label((-2.6, i), f"$i = {i}$", GREEN, "w")
    pen.label((-2.6, foot), "total", INK, "w")
    return sheet


def average_height() -> Sheet:
    """A hole falls in a thin strip with the chance dx over a, and reads the curve there."""
    sheet = Sheet(height=5)
    pen = sheet.frame(origin=(0.9, 1.1), scale=(8.9, 2.4))
    x, start, width = np.linspace(0, 1, 300), 0.3, 0.04
    f = 0.4 + _hump(x)
    mean = f.mean()
    pen.area(between(x, f), BLUE, 0.15, weight=0)
    strip = np.linspace(start, start + width, 20)
    pen.area(between(strip, 0.4 + _hump(strip)), GOLD, 0.6, THIN)
    pen.axis((-0.04, 0), (1.08, 0), "$x$")
    pen.line(curve(x, f), BLUE, BOLD)
    pen.line([(0, mean), (1, mean)], ORANGE, dashed=True)
    pen.guide((1, 0), (1, mean))
    pen.label((1, mean), "average\nheight", ORANGE, "e")
    pen.label((0.5, 1.15), "$f(x)$", BLUE, "ne")
    for position, name, color in [
        (0, "0", INK),
        (start + width / 2, "$dx$", GOLD),
        (1, "$a$", INK),
    ]:
        pen.label((position, 0), name, color, "s")
    return sheet


def two_errors() -> Sheet:
    """The square of a sum of two errors is two squares and two products."""
    sheet = Sheet(height=5.2)
    pen = sheet.frame(origin=(2.4, 4.3), scale=(1, -1))
    names, starts, sizes = "XY", (0, 2.3), (2.3, 1.6)
    middles = np.add(starts, np.divide(sizes, 2))
    for i, k in product(range(2), repeat=2):
        piece = rectangle(starts[k], starts[i], sizes[k], sizes[i])
        pen.area(piece, BLUE if i == k else GOLD, 0.25, weight=0)
        pen.line([*piece, piece[0]], GRAY, THIN)
        pen.label((middles[k], middles[i]), f"${names[i]}^2$" if i == k else "$XY$")
    for name, middle in zip(names, middles, strict=True):
        pen.label((middle, 0), f"${name}$", ORANGE, "n")
        pen.label((0, middle), f"${name}$", ORANGE, "w")
    for middle, words, color in [
        (middles[0], "the mean of $XY$\nis the covariance", GOLD),
        (middles[1], "the mean of $Y^2$\nis a variance", BLUE),
    ]:
        pen.arrow((4.6, middle), (3.55, middle), color)
        pen.label((4.6, middle), words, color, "e", small=True)
    return sheet


def _meters_and_bags(pen: Pen, routes: list[tuple[int, int]], bags: dict[int, str]) -> None:
    """The rock above and the bags below, with a weight on the way of each (meter, bag)."""
    drop, half, tag = 3.5, 0.33, 0.6
    meters = {meter for meter, _ in routes}
    for x, grams in enumerate(SILVER):
        pen.area(
            rectangle(x - 0.5, -half, 1, 2 * half), BLUE, 0.3 if x in meters else 0.06, THIN
        )
        pen.label((x, 0), str(grams))
    for x in range(len(SILVER) + len(WEIGHTS) - 1):
        tint = 0.3 if x in bags else 0.06
        pen.area(rectangle(x - 0.4, -drop - half, 0.8, 2 * half), GREEN, tint, THIN)
        pen.label((x, -drop), bags.get(x, ""))
    pen.label((-0.5, 0), "rock", BLUE, "w")
    pen.label((-0.5, -drop), "bags", GREEN, "w")
    for meter, bag in routes:
        t = bag - meter
        place = bag if len(meters) == 1 else meter
        top, bottom = -drop / 2 + tag, -drop / 2 - tag
        pen.arrow((meter + 0.15 * (place - meter), -half - 0.05), (place, top + 0.05), ORANGE)
        pen.arrow(
            (place, bottom - 0.05), (bag + 0.19 * (place - bag), -drop + half + 0.05), ORANGE
        )
        pen.area(rectangle(place - 0.36, bottom, 0.72, 2 * tag), ORANGE, 0.08, THIN)
        pen.label((place, -drop / 2), f"$p({t})$\n{WEIGHTS[t]}", ORANGE, small=True)


def flip() -> Sheet:
    """One meter spreads its metal forward, so one bag gathers it from behind."""
    sheet = Sheet(height=13.1)
    upper, lower = (sheet.frame((2.3, height), (1.42, 1)) for height in (11.15, 4.75))
    upper.label((3, 1.35), "Where one meter goes")
    _meters_and_bags(upper, [(1, 1), (1, 2), (1, 3)], {1: "20", 2: "12", 3: "8"})
    for x in range(len(SILVER)):
        upper.label((x, 0.3), str(x), GRAY, "n", small=True)
    upper.label((-0.5, 0.3), "meter", GRAY, "nw", small=True)
    lower.label((3, 1.35), "What one bag receives")
    _meters_and_bags(lower, [(0, 2), (1, 2), (2, 2)], {2: "24"})
    for x, name in enumerate(["$x - 2$", "$x - 1$", "$x$"]):
        lower.label((x, 0.3), name, GRAY, "n", small=True)
    lower.label((2, -3.8), "$x = 2$", GRAY, "s", small=True)
    return sheet


def bags_table() -> Sheet:
    """Every product of the convolution, added by bags and by delays."""
    sheet = Sheet(height=6.2)
    pen = sheet.frame((2.2, 4.4), (1.02, -1.02))
    bags = np.convolve(SILVER, WEIGHTS)
    margin, foot = 7.15, 3.2
    for t, weight in enumerate(WEIGHTS):
        pen.area(rectangle(t - 0.5, t - 0.42, len(SILVER), 0.84), BLUE, 0.15, THIN)
        for meter, grams in enumerate(SILVER):
            pen.label((meter + t, t), f"{weight * grams:.0f}")
        pen.label((-0.6, t), f"$t = {t}$", ORANGE, "w")
        _total(pen, (margin, t), round(weight * sum(SILVER)), BLUE)
        pen.label((margin + 0.35, t), f"{weight} × 80", BLUE, "e", small=True)
    for x, total in enumerate(bags):
        pen.label((x, -1), str(x), GREEN)
        _total(pen, (x, foot), round(total), GREEN)
    pen.label((-0.6, -1), "bag $x$", GREEN, "w")
    pen.label((-0.6, foot), "total", INK, "w")
    pen.line([(-0.5, 2.63), (margin + 0.4, 2.63)], GRAY, THIN)
    _total(pen, (margin, foot), sum(SILVER), INK)
    return sheet


def mirror() -> Sheet:
    """Lopsided weights, and their mirror image about t = 0."""
    sheet = Sheet(height=4.2)
    for center, sign, name, color in [
        (2.9, 1, "$p(t)$", GREEN),
        (8.8, -1, "its mirror\nimage", ORANGE),
    ]:
        pen = sheet.frame((center, 1), (0.9, 4.4))
        for t, weight in enumerate(WEIGHTS):
            pen.area(rectangle(sign * t - 0.3, 0, 0.6, weight), color, 0.25)
            pen.label((sign * t, weight), str(weight), color, "n", small=True)
        pen.axis((-2.6, 0), (2.7, 0), "$t$")
        for t in range(-2, 3):
            pen.label((t, 0), f"${t}$", GRAY, "s", small=True)
        pen.label((-1.7 * sign, 0.4), name, color)
    return sheet
