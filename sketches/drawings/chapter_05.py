"""Lines, slices and the area of an ore body."""

import numpy as np
from matplotlib.path import Path
from numpy.typing import ArrayLike

from ..colors import BLUE, GOLD, GRAY, GREEN, INK, ORANGE, PAPER, PURPLE
from ..outlines import arc, between, chord, curve, nodes, ore_body, rectangle
from ..pen import BOLD, PLAIN, THIN, Array, Pen
from ..sheet import Sheet
from ..space import level

# The chapter's small example, in meters. Its chords are 170, 210 and 130 long.
BODY = ore_body((0, 0), 290, 228)
A1, A2 = 100, 50
LINES = 4 + A1 * np.arange(-1.0, 2)
ROWS = -3 + A2 * np.arange(-3.0, 4)


def plan() -> Sheet:
    """An ore body under a grid, with one line, its slice and the two spacings."""
    sheet = Sheet(height=8.3)
    pen = sheet.frame(origin=(5.9, 4.5), scale=0.0205)
    lines = LINES[1] + A1 * np.arange(-2.0, 3)
    bottom, top = ROWS[0] - 12, ROWS[-1] + 12
    pen.area(BODY, BLUE, tint=0.15)
    pen.area(rectangle(LINES[1] - A1 / 2, bottom, A1, top - bottom), PURPLE, 0.25, weight=0)
    for x in lines:
        pen.line([(x, bottom), (x, top)], GREEN, THIN)
    low, high = chord(BODY, LINES[1])
    pen.line([(LINES[1], low), (LINES[1], high)], GREEN, BOLD)
    _drill(pen, BODY, nodes(lines, ROWS))
    pen.label((LINES[1], 22), "$L_i$", GREEN, "e")
    pen.span((lines[0], bottom - 12), (lines[1], bottom - 12), "$a_1$", GREEN)
    pen.span((lines[0] - 18, ROWS[0]), (lines[0] - 18, ROWS[1]), "$a_2$", GREEN, "w")
    left, right = LINES[1] - A1 / 2, LINES[1] + A1 / 2
    pen.span((left, bottom - 12), (right, bottom - 12), "a slice", PURPLE)
    pen.label((lines[3], bottom - 12), "a line", GREEN, "s")
    pen.label((79, 20), "ore", BLUE, small=True)
    sheet.axis((10.6, 1.2), (11.3, 1.2), "$x$")
    sheet.axis((10.6, 1.2), (10.6, 1.9), "$y$", "n")
    return sheet


def two_steps() -> Sheet:
    """The same body as the holes see it, as perfect lines would, and as it is."""
    sheet = Sheet(height=5.9)
    by_holes, by_lines, truth = (sheet.frame((x, 3.3), 0.0112) for x in (2.05, 5.95, 9.95))
    holes = nodes(LINES, ROWS)
    hits = holes[Path(BODY).contains_points(holes)]
    for x, y in hits:
        by_holes.area(rectangle(x - A1 / 2, y - A2 / 2, A1, A2), GREEN, weight=THIN)
    by_holes.dots(hits)
    for x in LINES:
        low, high = chord(BODY, x)
        by_lines.area(rectangle(x - A1 / 2, low, A1, high - low), PURPLE, 0.3, THIN)
        by_lines.line([(x, low), (x, high)], GREEN, BOLD)
    for pen in (by_holes, by_lines):
        pen.line(BODY, BLUE, THIN, dashed=True)
    truth.area(BODY, BLUE)
    titles = ["$Q^* = 55{,}000$", r"$a_1 \Sigma\, L_i = 51{,}000$", "$Q = 48{,}000$"]
    for pen, title, color in zip(
        (by_holes, by_lines, truth), titles, (GREEN, PURPLE, BLUE), strict=True
    ):
        pen.label((0, 175), title, color)
    for start, name in [(2.4, "line error"), (6.4, "slice error")]:
        sheet.arrow((start, 1.6), (start + 3.2, 1.6), ORANGE, bend=0.25)
        sheet.label((start + 1.6, 1.1), name, ORANGE, "s")
    return sheet


def neighbors() -> Sheet:
    """One sloping edge, met by lines that are far apart and by lines that are close."""
    sheet = Sheet(height=6.3)
    x = np.linspace(0, 5.2, 100)
    height = 1.42 + 0.3 * x + 0.05 * np.sin(2.4 * x)
    rows = np.arange(0.3, 4)
    panels = [
        (0.4, np.arange(0.6, 5, 1.9), "lines far apart", "unrelated errors"),
        (6.4, np.arange(1.5, 2.5, 0.3), "lines close together", "nearly the same error"),
    ]
    for left, lines, title, verdict in panels:
        pen = sheet.frame((left, 1.3))
        pen.area(between(x, height), BLUE, 0.15, weight=0)
        pen.line(curve(x, height), BLUE)
        for place in lines:
            pen.line([(place, 0), (place, 3.7)], GREEN, THIN)
            edge = np.interp(place, x, height)
            pen.line([(place, rows[rows < edge][-1]), (place, edge)], ORANGE, BOLD)
            pen.dots(curve(place, rows[rows < edge]))
            pen.dots(curve(place, rows[rows > edge]), size=6, hollow=True)
        pen.label((2.6, 4.3), title)
        pen.label((2.6, -0.6), verdict, ORANGE)
    return sheet


def outline() -> Sheet:
    """The geologist's ten cells, with the sides of their outline counted."""
    sheet = Sheet(height=6.9)
    pen = sheet.frame(origin=(1.0, 0.6), scale=1.14)
    ten = np.pad([[1, 1, 1, 1], [0, 1, 0, 1], [1, 1, 1, 1]], 1)
    _outline(pen, ten, size=7)
    sheet.label((7.1, 4.6), "$a_1$", ORANGE, "n")
    sheet.label((7.1, 2.5), "$a_2$", PURPLE, "w")
    sheet.line([(6.7, 4.6), (7.5, 4.6)], ORANGE, BOLD)
    sheet.label((7.8, 4.6), "8 sides along $x$", ORANGE, "e")
    sheet.label((7.8, 3.95), "$N_1 = 4$", ORANGE, "e")
    sheet.line([(7.1, 2.1), (7.1, 2.9)], PURPLE, BOLD)
    sheet.label((7.8, 2.8), "12 sides along $y$", PURPLE, "e")
    sheet.label((7.8, 2.15), "$N_2 = 6$", PURPLE, "e")
    return sheet


def stretch() -> Sheet:
    """A long body on a square grid, and the same map stretched until the body is round."""
    sheet = Sheet(height=6.9)
    body = ore_body((2.5, 4.5), 4.1, 8.2)
    hits = Path(body).contains_points(nodes(range(6), range(10))).reshape(10, 6).T
    cell = 0.52
    for left, a1 in [(0.7, cell), (6.2, 2 * cell)]:
        pen = sheet.frame((left, 1.7), (a1, cell))
        along_x, along_y = _outline(pen, hits, size=5)
        pen.line(body, BLUE, THIN)
        counts = f"$N_1 = {len(along_x) // 2}$,  $N_2 = {len(along_y) // 2}$"
        pen.label((2.5, -1.2), f"$n = {hits.sum()}$", small=True)
        pen.label((2.5, -2.15), counts, small=True)
    sheet.arrow((3.9, 4), (5.6, 4))
    sheet.label((4.75, 4), "stretch", side="n", small=True)
    return sheet


def straight_edge() -> Sheet:
    """Two placings of a grid on a rectangle, in which all lines gain a hit together."""
    sheet = Sheet(height=5.0)
    block = rectangle(0, 0, 7.8, 3.6)
    for left, first, verdict in [(0.6, 0.3, "4 hits"), (6.7, 0.8, "3 hits")]:
        pen = sheet.frame((left, 1.85), 0.6)
        lines, rows = np.arange(0.4, 7.8), np.arange(first - 1, 4.5)
        pen.area(block, BLUE, 0.15)
        for x in lines:
            pen.line([(x, -0.9), (x, 4.5)], GREEN, THIN)
        _drill(pen, block, nodes(lines, rows))
        pen.label((3.9, -1.9), f"{verdict} on every line", ORANGE)
    return sheet


def frequencies() -> Sheet:
    """The frequencies that fool a grid, and the hump of the spectrum along one row."""
    sheet = Sheet(height=6.7)
    pen = sheet.frame(origin=(2.6, 3.5))
    across, up = 0.6, 1.1
    columns = across * np.arange(-3, 4)
    pen.area(rectangle(-2.1, -0.22, 4.2, 0.44), PURPLE, 0.3, weight=0)
    pen.area(rectangle(-2.1, up - 0.22, 4.2, 0.44), GOLD, 0.3, weight=0)
    pen.axis((-2.1, 0), (2.5, 0), "$u_x$")
    pen.axis((0, -2.2), (0, 2.6), "$u_y$", "e")
    pen.dots(nodes(columns, up * np.array([-2, -1, 1, 2])), GREEN)
    pen.dots(curve(columns[columns != 0], 0), PURPLE)
    pen.dots((0, 0), hollow=True)
    pen.span((columns[0], -2.5), (columns[1], -2.5), "$1/a_1$")
    pen.span((2.1, -2 * up), (2.1, -up), "$1/a_2$", side="e")
    hump = sheet.frame(origin=(9.0, 2.4), scale=(1, 2.7))
    u = np.linspace(-2.3, 2.3, 200)
    for column in columns:
        top = (1 + (column / up) ** 2) ** -1.5
        hump.area(rectangle(column - across / 2, 0, across, top), GOLD, 0.3, THIN)
    hump.line(curve(u, (1 + (u / up) ** 2) ** -1.5), BLUE)
    hump.dots(curve(columns, (1 + (columns / up) ** 2) ** -1.5), GREEN)
    hump.axis((-2.4, 0), (2.5, 0))
    hump.label((2.4, 0), "$u_x$", GRAY, "s")
    hump.span((-across / 2, -0.1), (across / 2, -0.1), "$1/a_1$")
    hump.label((0, 1.2), "$G$ along the row $q_2 = 1$", BLUE, small=True)
    sheet.arrow((4.9, 3.5 + up), (7.6, 3.5 + up), GOLD)
    return sheet


def exploded_cube() -> Sheet:
    """Samples make lines, lines make planes, and planes make the whole."""
    sheet = Sheet(height=5.6)
    planes, lines = np.array([-0.8, 0, 0.8]), np.array([-0.75, -0.25, 0.25, 0.75])
    depths = np.linspace(-0.8, 0.8, 5)
    square = rectangle(-1, -1, 2, 2)
    views = [sheet.space((x, 2.9), 1.15, turn=28, tilt=18) for x in (2.1, 6, 9.9)]
    for view in views:
        view.block((-1.2, -1, -1), (2.4, 2, 2), tint=0.12)
    samples, cuts, slabs = views
    samples.area(level(square, 0, axis=0), GOLD, 0.15, THIN)
    for y in lines:
        samples.line([(0, y, -1), (0, y, 1)], GREEN, THIN)
        samples.dots(level(curve(y, depths), 0, axis=0), size=5)
    for x in planes:
        cuts.area(level(square, x, axis=0), GOLD, 0.25, THIN)
        for y in lines:
            cuts.line([(x, y, -1), (x, y, 1)], GREEN, PLAIN)
        slabs.area(level(square, x, axis=0), GOLD, 0.45, THIN)
    slabs.block((planes[2] - 0.4, -1, -1), (0.8, 2, 2), PURPLE, 0.35)
    steps = [
        ("samples to lines", "line term, $a_3$", GREEN),
        ("lines to planes", "section term, $a_2$", GOLD),
        ("planes to the whole", "slice term, $a_1$", PURPLE),
    ]
    for x, (step, term, color) in zip((2.1, 6, 9.9), steps, strict=True):
        sheet.label((x, 5), step, small=True)
        sheet.label((x, 0.65), term, color, small=True)
    return sheet


def seven_hits() -> Sheet:
    """A small map for the reader to count."""
    sheet = Sheet(height=4.4)
    pen = sheet.frame(origin=(4.6, 0.6), scale=0.8)
    hits = np.pad([[1, 1, 0], [1, 1, 1], [0, 1, 0], [0, 1, 0]], 1)
    _cells(pen, hits, size=7)
    sheet.axis((2.6, 0.6), (3.4, 0.6), "$x$")
    sheet.axis((2.6, 0.6), (2.6, 1.4), "$y$", "n")
    return sheet


def three_ways() -> Sheet:
    """A ball measured by planes, by holes and by points."""
    sheet = Sheet(height=5.4)
    radius, a = 1.55, 0.9
    steps = a * np.array([-1.0, 0, 1])
    views = [sheet.space((x, 3.1), turn=14, tilt=13) for x in (2.1, 6, 9.9)]
    for view in views:
        view.ball((0, 0, 0), radius, tint=0.35)
    planes, holes, points = views
    for z in steps:
        planes.area(level(arc((0, 0), np.sqrt(radius**2 - z**2)), z), GOLD, 0.4, THIN)
    for x, y in nodes(steps, steps[::-1]):
        half = np.sqrt(radius**2 - x**2 - y**2)
        holes.line([(x, y, -1.7), (x, y, 1.7)], GRAY, THIN)
        holes.line([(x, y, -half), (x, y, half)], GREEN, BOLD)
        points.line([(x, y, -1.7), (x, y, 1.7)], GRAY, THIN)
        for z in steps:
            points.dots((x, y, z), size=6, hollow=bool(abs(z) > half))
    for x, name in [(2.1, "planes"), (6, "holes"), (9.9, "points")]:
        sheet.label((x, 0.55), name)
    return sheet


def _drill(pen: Pen, body: Array, holes: Array) -> None:
    """Holes, solid where they hit the body."""
    pen.holes(holes, Path(body).contains_points(holes))


def _cells(pen: Pen, hits: ArrayLike, size: float) -> None:
    """A map of holes one unit apart, with the cell of each hit."""
    table = np.asarray(hits, dtype=bool)
    for x, y in np.argwhere(table):
        cell = rectangle(x - 0.5, y - 0.5, 1, 1)
        pen.area(cell, BLUE, 0.15, weight=0)
        pen.line([*cell, cell[0]], PAPER, THIN)
    pen.dots(np.argwhere(table), INK, size)
    pen.dots(np.argwhere(~table), size=size - 1, hollow=True)


def _outline(pen: Pen, hits: ArrayLike, size: float = 6) -> tuple[Array, Array]:
    """Draws the hits' cells and their outline, and returns its sides along x and along y."""
    table = np.asarray(hits, dtype=bool)
    _cells(pen, table, size)
    along_x = np.argwhere(np.diff(table, axis=1))[:, None] + np.array([(-0.5, 0.5), (0.5, 0.5)])
    along_y = np.argwhere(np.diff(table, axis=0))[:, None] + np.array([(0.5, -0.5), (0.5, 0.5)])
    for sides, color in [(along_y, PURPLE), (along_x, ORANGE)]:
        for side in sides:
            middle = side.mean(axis=0)
            pen.line(middle + 0.8 * (side - middle), color, BOLD)  # gaps, to count them by
    return along_x, along_y
