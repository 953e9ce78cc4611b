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


def graded_profile() -> Sheet:
    """The body summed along y into a profile, which the three lines sample."""
    sheet = Sheet(height=9.3)
    body = sheet.frame((6.3, 6.45), 0.0145)
    graph = sheet.frame((6.3, 1.15), 0.0145)
    x = np.linspace(-144.99, 144.99, 400)
    lows, highs = np.transpose([chord(BODY, place) for place in x])
    body.area(BODY, BLUE, 0.15)
    graph.area(between(x, highs - lows), PURPLE, 0.25)
    graph.axis((-160, 0), (175, 0), "$x$")
    for place in LINES:
        low, high = chord(BODY, place)
        sheet.guide(body.on_sheet((place, low)), graph.on_sheet((place, high - low)))
        body.line([(place, low), (place, high)], GREEN, BOLD)
        graph.line([(place, 0), (place, high - low)], GREEN, BOLD)
        graph.dots((place, high - low), GREEN, size=9)
    body.label((LINES[1], 0), "$L_i$", GREEN, "e")
    graph.label((LINES[1], 100), "$L_i$", GREEN, "e")
    body.span((-145, 132), (145, 132), "$W$", BLUE, "n")
    graph.span((LINES[0], -22), (LINES[1], -22), "$a_1$", GREEN)
    body.label((-160, 0), "the map", BLUE, "w")
    graph.label((-160, 90), "its profile", PURPLE, "w")
    return sheet


def slide_along() -> Sheet:
    """The body's overlap with its copy, and the same overlap as three lines see it."""
    sheet = Sheet(height=7.3)
    whole, by_lines = (sheet.frame((x, 3.3), 0.0155) for x in (3.2, 9.2))
    lag = 45
    copy = BODY + np.array([0, lag])
    x = np.linspace(-144.9, 144.9, 400)
    lows, highs = np.transpose([chord(BODY, place) for place in x])
    shared = highs > lows + lag
    whole.area(between(x[shared], highs[shared], lows[shared] + lag), GOLD, 0.35, weight=0)
    whole.line(BODY, BLUE)
    whole.line(copy, ORANGE, dashed=True)
    whole.arrow((-160, 0), (-160, lag), ORANGE)
    whole.label((-160, lag / 2), "$h$", ORANGE, "w")
    whole.span((-145, -140), (145, -140), "$W$", BLUE)
    whole.label((0, 210), "$g(0, h)$", GOLD)
    by_lines.line(BODY, BLUE, THIN)
    by_lines.line(copy, ORANGE, THIN, dashed=True)
    for place in LINES:
        low, high = chord(BODY, place)
        overlap = high - low - lag
        by_lines.area(rectangle(place - A1 / 2, low + lag, A1, overlap), GOLD, 0.35, THIN)
        by_lines.line([(place, -120), (place, 170)], GREEN, THIN)
        by_lines.line([(place, low + lag), (place, high)], GREEN, BOLD)
    by_lines.label((LINES[1], 15), "$g^{(i)}$", GREEN, "e", small=True)
    by_lines.span((LINES[0], -140), (LINES[1], -140), "$a_1$", GREEN)
    by_lines.label((0, 210), r"$a_1 \Sigma\, g^{(i)}(h)$", GOLD)
    sheet.label((6.2, 6.55), r"$\approx$")
    return sheet


def neighbors() -> Sheet:
    """One curved edge, met by lines that are far apart and by lines that are close."""
    sheet = Sheet(height=7.5)
    x = np.linspace(0, 4.6, 100)
    height = 3.45 - 0.17 * (x - 3.9) ** 2
    rows = np.arange(0.2, 4.5)  # a2 is 1
    panels = [
        (1.1, 2.0, "lines far apart", "each error is fresh"),
        (6.8, 0.25, "lines close together", "errors come in runs"),
    ]
    for left, a1, title, verdict in panels:
        pen = sheet.frame((left, 1.15), (1, 1.05))
        pen.area(between(x, height), BLUE, 0.15, weight=0)
        pen.line(curve(x, height), BLUE)
        for place in np.arange(0.3, 4.4, a1):
            edge = float(np.interp(place, x, height))
            top = rows[rows < edge][-1] + 0.5
            pen.line([(place, 0), (place, 4.45)], GREEN, THIN)
            pen.line([(place, edge), (place, top)], ORANGE, BOLD)
            pen.line([(place - 0.125, top), (place + 0.125, top)], GREEN, BOLD)
            pen.holes(curve(place, rows), rows < edge, size=5)
        pen.label((2.3, 5.5), title)
        pen.label((2.3, -0.5), verdict, ORANGE)
    far, close = (sheet.frame((left, 1.15), (1, 1.05)) for left, *_ in panels)
    low, high = np.interp([0.3, 2.3], x, height)
    far.guide((0.3, low), (2.6, low))
    far.span((2.6, low), (2.6, high), "climb", side="e")
    far.span((0.3, 4.6), (2.3, 4.6), "$a_1 = 2a_2$", GREEN, "n")
    far.span((-0.2, rows[0]), (-0.2, rows[1]), "$a_2$", GREEN, "w")
    close.label((2.3, 4.6), "$a_1 = a_2/4$", GREEN, "n")
    return sheet


def outline() -> Sheet:
    """The geologist's ten cells, with their runs and the sides of their outline counted."""
    sheet = Sheet(height=6.7)
    pen = sheet.frame(origin=(1.3, 1.3), scale=(1.44, 0.96))
    ten = np.pad([[1, 1, 1, 1], [0, 1, 0, 1], [1, 1, 1, 1]], 1)
    _outline(pen, ten, size=7)
    for x, first, last in [(1, 1, 4), (2, 2, 2), (2, 4, 4), (3, 1, 4)]:
        pen.area(rectangle(x - 0.13, first - 0.38, 0.26, last - first + 0.76), GREEN, 0.4, THIN)
    pen.dots(np.argwhere(ten))
    pen.span((0, -0.35), (1, -0.35), "$a_1$", GREEN)
    pen.span((-0.25, 0), (-0.25, 1), "$a_2$", GREEN, "w")
    legends = [
        (5.6, ORANGE, ["8 sides along $x$", "$N_1 = 4$", r"$W \approx 4a_1$"]),
        (3.0, PURPLE, ["12 sides along $y$", "$N_2 = 6$", r"$W \approx 6a_2$"]),
    ]
    for top, color, rows in legends:
        for row, words in enumerate(rows):
            sheet.label((7.8, top - 0.65 * row), words, color, "e")
    return sheet


def stretch() -> Sheet:
    """A long body on a square grid, and the same map stretched until the body is round."""
    sheet = Sheet(height=7.7)
    body = ore_body((2.4, 4.6), 4.1, 8.2)
    hits = Path(body).contains_points(nodes(range(6), range(10))).reshape(10, 6).T
    cell = 0.52
    for left, a1 in [(0.6, cell), (5.6, 2 * cell)]:
        pen = sheet.frame((left, 1.7), (a1, cell))
        for x in np.flatnonzero(hits.any(axis=1)).tolist():
            pen.line([(x, -0.3), (x, 9.3)], GREEN, THIN)
        along_x, along_y = _outline(pen, hits, size=5)
        pen.line(body, BLUE)
        counts = f"$N_1 = {len(along_x) // 2}$,  $N_2 = {len(along_y) // 2}$"
        pen.label((2.5, -1.2), f"$n = {hits.sum()}$", small=True)
        pen.label((2.5, -2.15), counts, small=True)
    pen.span((4, 9.6), (5, 9.6), "$a_1$", GREEN, "n")
    pen.span((5.25, 8), (5.25, 9), "$a_2$", GREEN, "e")
    sheet.arrow((3.7, 4), (5.1, 4))
    sheet.label((4.4, 4), "stretch", side="n", small=True)
    return sheet


def straight_edge() -> Sheet:
    """Two placings of a grid on a rectangle, in which all lines gain a hit together."""
    sheet = Sheet(height=5.7)
    length, height = 7.8, 3.6  # in spacings
    block = rectangle(0, 0, length, height)
    pens = [sheet.frame((left, 1.85), 0.58) for left in (1.45, 7.0)]
    for pen, first, count in zip(pens, (0.3, 0.8), (4, 3), strict=True):
        lines, rows = np.arange(0.4, length), np.arange(first - 1, 4.5)
        pen.area(block, BLUE, 0.15)
        for x in lines:
            pen.line([(x, -0.9), (x, 4.5)], GREEN, THIN)
        _drill(pen, block, nodes(lines, rows))
        pen.label((length / 2, -1.9), f"{count} hits on every line", ORANGE)
    pens[0].span((0, 5), (length, 5), "1.3", BLUE, "n")
    pens[0].span((-0.5, 0), (-0.5, height), "0.6", BLUE, "w")
    pens[1].span((0.4, 5), (1.4, 5), "$a$", GREEN, "n")
    return sheet


def two_beliefs() -> Sheet:
    """Two ways for a covariogram to fall between the two values that the holes give."""
    sheet = Sheet(height=5.3)
    a, top, low = 3.2, 2.7, 1.2
    beliefs = [
        (1.5, [(0, top), (a, low)], "a straight line", "$W$ = fall / $a$"),
        (7.4, [(0, top), (0, low), (a, low)], "a pure nugget", "$c_0$ = fall"),
    ]
    for left, path, title, reading in beliefs:
        pen = sheet.frame((left, 1.0))
        pen.axis((0, 0), (a + 0.6, 0), "$r$")
        pen.axis((0, 0), (0, top + 0.5))
        pen.guide((a, 0), (a, low))
        pen.guide((0, top), (a + 0.3, top))
        pen.line(path, BLUE, BOLD)
        pen.dots([(0, top), (a, low)], size=9)
        pen.span((a + 0.3, low), (a + 0.3, top), "fall", ORANGE, "e")
        pen.label((-0.05, top), "$g(0)$", BLUE, "w")
        pen.label((a, 0), "$a$", GREEN, "s")
        pen.label((a / 2, 0.55), reading, small=True)
        pen.label((a / 2, top + 1), title)
    return sheet


def triangles() -> Sheet:
    """A square grid, and a grid of equilateral triangles with as many holes."""
    sheet = Sheet(height=6.15)
    side = np.sqrt(2 / np.sqrt(3))
    squares, shifted = (sheet.frame((left, 1.45), 1.1) for left in (1.6, 7.6))
    squares.area(rectangle(0, 0, 1, 1), GREEN)
    squares.dots(nodes(range(4), range(4)))
    squares.span((0, -0.25), (1, -0.25), "1", GREEN)
    squares.span((-0.25, 0), (-0.25, 1), "1", GREEN, "w")
    apart = side * np.sqrt(3) / 2
    shifted.area([(0, 0), (apart, side / 2), (0, side)], GREEN)
    for i in range(4):
        shifted.dots(curve(i * apart, side * (np.arange(4) + i % 2 / 2)))
    shifted.span((0, -0.25), (apart, -0.25), r"$b\sqrt{3}/2$", GREEN)
    shifted.span((-0.25, 0), (-0.25, side), "$b$", GREEN, "w")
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
    pen = sheet.frame(origin=(4.9, 0.6), scale=0.8)
    hits = np.pad([[1, 1, 1], [1, 1, 0], [0, 1, 1]], 1)
    _cells(pen, hits, size=7)
    sheet.axis((2.6, 0.6), (3.4, 0.6), "$x$")
    sheet.axis((2.6, 0.6), (2.6, 1.4), "$y$", "n")
    return sheet


def three_ways() -> Sheet:
    """A ball cut by planes, and its middle plane with holes and with points."""
    sheet = Sheet(height=6.3)
    radius, a = 1.5, 0.85
    ball = sheet.space((2.0, 3.4), turn=18, tilt=13)
    ball.ball((0, 0, 0), radius, tint=0.3)
    for x in (-a, 0, a):
        section = arc((0, 0), np.sqrt(radius**2 - x**2))
        ball.area(level(section, x, axis=0), GOLD, 0.45, THIN)
    sheet.span((2.0 - radius, 5.3), (2.0 + radius, 5.3), "$D$", BLUE, "n")
    for x in (0, a):
        ball.guide((x, 0, 0), (x, 0, -1.7))
    ball.span((0, 0, -1.7), (a, 0, -1.7), "$a$", GREEN)
    holes, points = (sheet.frame((x, 3.4)) for x in (5.7, 9.5))
    steps = a * np.arange(-1.5, 2)
    for pen in (holes, points):
        pen.area(arc((0, 0), radius), GOLD, 0.3, THIN)
        for y in steps:
            pen.line([(y, -1.7), (y, 1.7)], GRAY, THIN)
        pen.span((steps[1], 1.9), (steps[2], 1.9), "$a$", GREEN, "n")
    for y in steps:
        half = np.sqrt(radius**2 - y**2)
        holes.line([(y, -half), (y, half)], GREEN, BOLD)
    _drill(points, arc((0, 0), radius), nodes(steps, steps))
    points.span((1.7, steps[1]), (1.7, steps[2]), "$a$", GREEN, "e")
    for x, name in [(2.0, "planes"), (5.7, "lines"), (9.5, "points")]:
        sheet.label((x, 0.6), name)
    sheet.label((7.6, 1.25), "one plane, seen face on", GOLD, small=True)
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
