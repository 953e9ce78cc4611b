"""The variance of a grid, and its Zitterbewegung."""

import numpy as np

from ..colors import BLUE, GOLD, GRAY, GREEN, INK, ORANGE, PAPER, PURPLE, mixed
from ..outlines import arc, between, curve, nodes, rectangle
from ..pen import BOLD, THIN, Array
from ..sheet import Sheet

VEIN = 2.3  # the vein's length, in spacings
TIP_DEPTH = 3 / 8  # where a round tip acts, in wavelengths


def _band(radius: float, left: float, right: float) -> Array:
    """The part of a disc around the origin that lies between two values of x."""
    angles = np.arccos(np.clip([left / radius, right / radius], -1, 1))
    along = np.linspace(angles[0], angles[1], 60)
    half_chord = radius * np.sin(along)
    return between(radius * np.cos(along), half_chord, -half_chord)


def vein_on_a_ruler() -> Sheet:
    """One vein under two placings of a grid, which make three hits and two."""
    sheet = Sheet(height=5.1)
    fraction, half = VEIN % 1, 0.3
    upper = sheet.frame((2.5, 3.4), (2.3, 1))
    lower = sheet.frame((2.5, 1.6), (2.3, 1))
    for pen, first, words in [(upper, 0.15, "3 hits"), (lower, 0.65, "2 hits")]:
        pen.area(rectangle(0, -half, VEIN, 2 * half), BLUE)
        pen.area(rectangle(0, -half, fraction, 2 * half), GOLD, tint=0.65, weight=0)
        pen.line([(-0.93, 0), (3.28, 0)], GRAY, THIN)
        x = np.arange(first - 1, 3.2)
        pen.holes(curve(x, 0), (x > 0) & (x < VEIN), size=10)
        pen.label((3.42, 0), words, side="e")
    upper.span((0, 0.65), (VEIN, 0.65), r"$b=(n+\varepsilon)\,a$", BLUE, "n")
    lower.span((0, -0.62), (fraction, -0.62), r"$\varepsilon a$", GOLD)
    lower.span((0.65, -0.62), (1.65, -0.62), "$a$", GREEN)
    return sheet


def sweep() -> Sheet:
    """Four holes, each of which sweeps its own stretch of the line."""
    sheet = Sheet(height=5.2)
    pen = sheet.frame((0.7, 1.75), (2.6, 2.5))
    origin = 0.42

    def grade(x: Array) -> Array:
        return np.asarray(np.sin(np.pi * x / 4) ** 0.7 * (0.95 + 0.16 * np.sin(3.4 * x + 2.2)))

    for i, name in enumerate(["$x_0$", "$x_0+a$", "$x_0+2a$", "$x_0+3a$"]):
        x = np.linspace(i, i + 1, 100)
        pen.area(between(x, grade(x)), GREEN, tint=0.3 if i % 2 else 0.12, weight=0)
        hole = np.array([i + origin])
        pen.line([(hole[0], 0), (hole[0], grade(hole)[0])], INK, THIN)
        pen.label((i + origin, -0.02), name, side="s")
        pen.arrow((i + 0.03, -0.33), (i + 0.97, -0.33), GREEN, 2)
    x = np.linspace(0, 4, 600)
    pen.line(curve(x, grade(x)), BLUE, 2.2)
    pen.line([(-0.1, 0), (4.15, 0)], GRAY, THIN)
    for i, name in enumerate(["0", "$a$", "$2a$", "$3a$", "$4a$"]):
        pen.guide((i, -0.38), (i, grade(np.array([i]))[0]))
        pen.label((i, -0.36), name, GREEN, "s")
    pen.dots(curve(np.arange(4) + origin, 0), size=10)
    pen.label((2.85, 0.92), "$f(x)$", BLUE, "ne")
    return sheet


def table_of_pairs() -> Sheet:
    """The square of a sum of three grades, sorted along its diagonals."""
    sheet = Sheet(height=5.6)
    grades = [1, 3, 2]
    colors = [GOLD, ORANGE, PURPLE]  # for 0, 1 and 2 steps
    table = sheet.frame((1.5, 4.45), (1.3, -1.3))
    for first, grade in enumerate(grades):
        table.label((first + 0.5, -0.3), str(grade), BLUE)
        table.label((-0.3, first + 0.5), str(grade), BLUE)
        for second, other in enumerate(grades):
            color = colors[abs(second - first)]
            table.area(rectangle(second + 0.04, first + 0.04, 0.92, 0.92), color, 0.3, THIN)
            table.label((second + 0.5, first + 0.5), str(grade * other))
    table.label((-0.3, -0.3), r"$\times$", GRAY)
    sheet.arrow((5.75, 2.5), (6.65, 2.5), GRAY)
    sums = sheet.frame((7, 4.85), (1, -0.95))
    for row, j in enumerate(range(2, -3, -1)):
        products = np.diagonal(np.outer(grades, grades), j)
        terms = "+".join(map(str, products))
        total = f"={products.sum()}" if len(products) > 1 else ""
        sums.area(rectangle(0, row - 0.2, 4.5, 0.8), colors[abs(j)], tint=0.3, weight=0)
        sums.label((0, row + 0.2), f"$j={j}$", side="e")
        sums.label((4.5, row + 0.2), f"${terms}{total}$", side="w", small=True)
    return sheet


def bars_on_g() -> Sheet:
    """The vein's covariogram under five bars, with what they gain and lose."""
    sheet = Sheet(height=6.9)
    pen = sheet.frame((5.9, 1.05), (1.95, 2.05))
    pen.area([(-VEIN, 0), (0, VEIN), (VEIN, 0)], BLUE, tint=0.12, weight=0)
    for side in (-1, 1):
        for j in range(3):
            top = VEIN - j
            end = min(j + 0.5, VEIN)
            gain = [(j, top), (j + 0.5, top), (j + 0.5, VEIN - end), (end, VEIN - end)]
            pen.area(np.multiply(gain, (side, 1)), ORANGE, 0.75 if j == 0 else 0.3, weight=0)
            if j > 0:
                loss = [(j, top), (j - 0.5, top), (j - 0.5, top + 0.5)]
                pen.area(np.multiply(loss, (side, 1)), BLUE, tint=0.45, weight=0)
                pen.label((side * (j - 0.35), top + 0.14), "$-$", small=True)
            pen.label((side * (j + 0.35), top - 0.16), "$+$", small=True)
    for j, name in zip(range(-2, 3), ["$-2a$", "$-a$", "0", "$a$", "$2a$"], strict=True):
        pen.area(rectangle(j - 0.5, 0, 1, VEIN - abs(j)), GREEN, tint=0, weight=1.3)
        pen.label((j, 0), name, GREEN, "s")
    pen.line([(-2.75, 0), (-VEIN, 0), (0, VEIN), (VEIN, 0), (2.6, 0)], BLUE, 2.4)
    pen.axis((2.6, 0), (2.78, 0), "$h$")
    steps = np.arange(-2, 3)
    pen.dots(curve(steps, VEIN - abs(steps)), size=8)
    pen.label((0, 0.9), "$g(h)$", BLUE)
    pen.label((0, VEIN + 0.05), "the peak gains on both sides", ORANGE, "n", small=True)
    pen.callout((1.25, 1.3), (1.65, 1.85), "gain = loss", INK, "ne")
    pen.callout((-2.25, 0.3), (-2.25, 1.0), "a foot loses\nmore than\nit gains", INK, "n")
    return sheet


def fooled_grid() -> Sheet:
    """Three waves read by eight holes. Two of them repeat with the grid."""
    sheet = Sheet(height=6.9)
    holes = np.arange(8.0)
    x = np.linspace(-0.3, 7.3, 900)
    phase = 0.55
    rows = [
        (5.7, 1.25, "$u=1.25/a$", "they cancel", GREEN),
        (3.7, 1.0, "$u=1/a$", "they add up", ORANGE),
        (1.7, 2.0, "$u=2/a$", "they add up", ORANGE),
    ]
    for height, frequency, name, verdict, color in rows:
        pen = sheet.frame((0.75, height), (1.12, 0.7))
        pen.line([(x[0], 0), (x[-1], 0)], GRAY, THIN)
        pen.line(curve(x, np.cos(2 * np.pi * frequency * x + phase)), BLUE, 1.3)
        readings = np.cos(2 * np.pi * frequency * holes + phase)
        for hole, reading in zip(holes, readings, strict=True):
            pen.line([(hole, 0), (hole, reading)], color, BOLD)
        pen.dots(curve(holes, readings), size=8)
        pen.label((7.55, 0.05), name, BLUE, "ne")
        pen.label((7.55, 0.15), verdict, color, "se", small=True)
    pen.span((3, -1.3), (4, -1.3), "$a$", GREEN)
    return sheet


def rows_of_holes() -> Sheet:
    """Three waves in the plane whose crests run along rows of one square grid."""
    sheet = Sheet(height=5.4)
    reach = 1.85  # half the side of a panel, in spacings
    panels = [(1, 0, "$a$"), (1, 1, r"$a/\sqrt{2}$"), (2, 1, r"$a/\sqrt{5}$")]
    steps = np.arange(4) - 1.5
    for place, (q1, q2, wavelength) in enumerate(panels):
        pen = sheet.frame((2.1 + 3.9 * place, 2.75), 0.92)
        pen.area(rectangle(-reach, -reach, 2 * reach, 2 * reach), GOLD, tint=0.1, weight=0)
        along = np.array([-q2, q1]) / np.hypot(q1, q2)
        for crest in range(-3, 13):
            start = steps[0] + crest * np.array([q1, q2]) / (q1**2 + q2**2)
            line = start + np.linspace(-8, 8, 4001)[:, None] * along
            pen.line(line[abs(line).max(axis=1) < reach], GOLD, 2.2)
        pen.dots(nodes(steps, steps), size=9)
        pen.label((0, reach), f"$q=({q1},\\,{q2})$", side="n")
        pen.label((0, -reach - 0.45), f"crests {wavelength} apart", GOLD, small=True)
    return sheet


def striped_disc() -> Sheet:
    """A disc under a short wave, whose crests and troughs cancel except at the tips."""
    sheet = Sheet(height=8.1)
    radius, last = 3.2, 5  # the last stripe on each side is a tip
    wavelength = 2 * radius / (last + 0.5)
    pen = sheet.frame((5.9, 4.45))
    for stripe in range(-last, last + 1):
        middle = stripe * wavelength / 2
        color, sign = (PURPLE, "$-$") if stripe % 2 else (GOLD, "$+$")
        band = _band(radius, middle - wavelength / 4, middle + wavelength / 4)
        pen.area(band, color, tint=0.75 if abs(stripe) == last else 0.28, weight=0)
        if stripe not in (1, 3):
            pen.label((middle, 0), sign)
    pen.area(arc((0, 0), radius), BLUE, tint=0, weight=2)
    pen.area(_band(radius, wavelength / 2, 1.5 * wavelength), INK, tint=0, weight=1.6)
    for place in (0.635, 1.365):
        pen.label((place * wavelength, 0), "\N{EN DASH}", small=True)
    pen.callout(
        (wavelength, 1.7), (2.85, 2.4), "a crest and two\nhalf troughs\ncancel", INK, "e"
    )
    pen.callout((2.9, -0.55), (3.6, -1.3), "a tip", INK, "e")
    pen.callout((-2.9, -0.55), (-3.6, -1.3), "a tip", INK, "w")
    x = -1.25 * wavelength
    half_chord = np.sqrt(radius**2 - x**2)
    pen.line([(x, -half_chord), (x, half_chord)], BLUE, BOLD)
    pen.callout((x, 1.7), (-2.85, 2.4), r"the chord $\ell(x)$", BLUE, "w")
    floor = -radius - 0.35
    pen.axis((-3.4, floor), (3.5, floor))
    pen.guide((x, -half_chord), (x, floor))
    pen.label((x, floor), "$x$", BLUE, "s")
    pen.guide((0, -radius), (0, floor))
    pen.label((-0.1, floor), "0", GRAY, "s")
    pen.guide((wavelength, -np.sqrt(radius**2 - wavelength**2)), (wavelength, floor))
    pen.span((0, floor), (wavelength, floor), r"$1/\rho$", GOLD)
    return sheet


def tip_chord() -> Sheet:
    """The right triangle that gives the chord at the depth t in from a tip."""
    sheet = Sheet(height=6.4)
    radius, depth = 2.8, 0.85
    pen = sheet.frame((7.0, 3.2))
    x = depth - radius
    half_chord = np.sqrt(radius**2 - x**2)
    pen.area(arc((0, 0), radius), BLUE, tint=0.1)
    pen.area(_band(radius, -radius, x), GOLD, tint=0.45, weight=0)
    pen.line([(x, -half_chord), (x, half_chord)], BLUE, BOLD)
    pen.line([(x, 0), (0, 0), (x, half_chord)], INK)
    pen.right_angle((x, 0), (0, 0), (x, half_chord))
    pen.line([(-radius, 0), (x, 0)], PURPLE, BOLD)
    pen.label((depth / 2 - radius, 0), "$t$", PURPLE, "s")
    pen.dots([(0, 0), (-radius, 0)])
    pen.label((-radius - 0.05, 0), "the tip", side="w", small=True)
    pen.label((0.05, 0), "the center", side="e", small=True)
    pen.label((x / 2, half_chord / 2), "$D/2$", side="ne")
    pen.label((x / 2, -0.05), "$D/2-t$", side="s")
    pen.callout((x, half_chord / 2), (-2.9, 1.7), r"half the chord, $\ell/2$", BLUE, "w")
    return sheet


def two_tips() -> Sheet:
    """Two tips that cancel each other, and two that add, under the wave of the rows."""
    sheet = Sheet(height=8.6)
    radius, floor, swing = 2.3, -3.35, 0.5
    panels = [(3, 2.25, "the tips cancel", GREEN), (9, 2.75, "the tips add", ORANGE)]
    for center, across, verdict, color in panels:
        pen = sheet.frame((center, 5.25))
        a = 2 * radius / across
        place = radius - TIP_DEPTH * a
        half_chord = np.sqrt(radius**2 - place**2)
        pen.area(arc((0, 0), radius), BLUE, tint=0.12)
        x = np.linspace(-radius - 0.2, radius + 0.2, 400)
        pen.line([(x[0], floor), (x[-1], floor)], GRAY, THIN)
        pen.line(curve(x, floor + swing * np.cos(2 * np.pi * (x + place) / a)), GOLD, 2.2)
        for side in (-1, 1):
            reading = floor + swing * np.cos(2 * np.pi * (side + 1) * place / a)
            pen.guide((side * place, -half_chord), (side * place, max(floor, reading)))
            pen.line([(side * place, -half_chord), (side * place, half_chord)], PURPLE, 4)
            pen.line([(side * place, floor), (side * place, reading)], color, BOLD)
            pen.dots((side * place, reading), size=9)
        pen.span((-radius, 0), (-place, 0), "", PURPLE)
        pen.span((place, 0), (radius, 0), "", PURPLE)
        pen.label((-place, 0), r"$3a/8$", PURPLE, "e")
        pen.label((place, 0), r"$3a/8$", PURPLE, "w")
        pen.span((-place, floor + 0.8), (a - place, floor + 0.8), "$a$", GREEN)
        pen.label((0, radius + 0.05), f"$D={across}\\,a$", BLUE, "n")
        pen.label((0, floor - swing - 0.35), verdict, color, "s")
    return sheet


def shaken_grid() -> Sheet:
    """A regular grid and a stratified one, over an ore body with a straight edge."""
    sheet = Sheet(height=6.1)
    rng = np.random.default_rng(65)
    count, edge = 5, 2.68
    regular = nodes(np.arange(count) + 0.5, np.arange(count) + 0.5)
    shaken = regular + rng.uniform(-0.4, 0.4, regular.shape)
    panels = [(0.6, regular, "regular: all five hit"), (6.6, shaken, "stratified: some miss")]
    for left, holes, words in panels:
        pen = sheet.frame((left, 0.95), 0.96)
        pen.area(rectangle(0, 0, edge, count), BLUE, tint=0.22, weight=0)
        for step in range(count + 1):
            pen.line([(step, 0), (step, count)], mixed(GREEN, PAPER, 0.45), THIN)
            pen.line([(0, step), (count, step)], mixed(GREEN, PAPER, 0.45), THIN)
        pen.area(rectangle(2, 0, 1, count), GOLD, tint=0.12, weight=2)
        pen.line([(edge, 0), (edge, count)], BLUE, 2)
        pen.holes(holes, holes[:, 0] < edge, size=8)
        pen.label((count / 2, 0), words, side="s", small=True)
    return sheet


def drillers_view() -> Sheet:
    """A run of hits, and the two gaps in which the vein may end."""
    sheet = Sheet(height=3.6)
    pen = sheet.frame((1, 1.6), (2, 1))
    count, half = 4, 0.3
    pen.area(rectangle(1, -half, count - 1, 2 * half), BLUE, weight=0, tint=0.3)
    for start in (0, count):
        pen.area(rectangle(start, -half, 1, 2 * half), GOLD, tint=0.3, weight=0)
        pen.span((start, -0.62), (start + 1, -0.62), "$a$", GREEN)
        pen.label((start + 0.5, half), "one end is\nin here", GOLD, "n", small=True)
    pen.line([(-0.25, 0), (count + 1.25, 0)], GRAY, THIN)
    x = np.arange(count + 2.0)
    pen.holes(curve(x, 0), (x > 0) & (x <= count), size=10)
    pen.span((1, -0.62), (count, -0.62), "from the first hit to the last", BLUE)
    pen.label(((count + 1) / 2, half), "$n=4$ hits", BLUE, "n")
    return sheet
