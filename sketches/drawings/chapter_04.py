"""The variance of a grid, and its Zitterbewegung."""

import numpy as np

from ..colors import BLUE, GOLD, GRAY, GREEN, INK, ORANGE, PAPER, PURPLE, mixed
from ..outlines import arc, between, curve, nodes, rectangle
from ..pen import BOLD, THIN, Array
from ..sheet import Sheet

VEIN = 2.3  # the vein's length, in spacings
TIP_DISTANCE = 3 / 8  # where a round tip acts, in wavelengths
TIP_AREA = 0.1125  # of the line that stands for it
CREST, TROUGH = (GOLD, "$+$"), (GRAY, "$-$")  # a stripe's color and sign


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
    upper.span((0, 0.65), (VEIN, 0.65), "$b=23$ m", BLUE, "n")
    lower.span((0, -0.62), (fraction, -0.62), "3 m", GOLD)
    lower.span((0.65, -0.62), (1.65, -0.62), "$a=10$ m", GREEN)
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
    table = sheet.frame((1.2, 4.45), (1.5, -1.3))
    for first, grade in enumerate(grades):
        table.label((first + 0.5, -0.3), str(grade), BLUE)
        table.label((-0.3, first + 0.5), str(grade), BLUE)
        for second, other in enumerate(grades):
            color = colors[abs(second - first)]
            table.area(rectangle(second + 0.04, first + 0.04, 0.92, 0.92), color, 0.3, THIN)
            table.label((second + 0.5, first + 0.34), str(grade * other))
            table.label(
                (second + 0.5, first + 0.72), f"$j={{{second - first}}}$", GRAY, small=True
            )
    table.label((-0.3, -0.3), r"$\times$", GRAY)
    sheet.arrow((5.95, 2.5), (6.75, 2.5), GRAY)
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
    sheet = Sheet(height=7.4)
    pen = sheet.frame((5.9, 1.75), (1.95, 2.05))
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
        corner = [(VEIN, 0), (2.5, 0), (2.5, VEIN - 2.5)]
        pen.area(np.multiply(corner, (side, 1)), ORANGE, tint=0, weight=1.3, dashed=True)
        pen.label((side * 1.05, 1.36), "balances", side="ne" if side > 0 else "nw", small=True)
        pen.label((side * 2.05, 0.36), "loses 2", side="ne" if side > 0 else "nw", small=True)
    for j, name in zip(range(-2, 3), ["$-2a$", "$-a$", "0", "$a$", "$2a$"], strict=True):
        pen.area(rectangle(j - 0.5, 0, 1, VEIN - abs(j)), GREEN, tint=0, weight=1.3)
        pen.label((j, 0), name, GREEN, "s")
        height = f"{10 * (VEIN - abs(j)):.0f}"
        pen.label((j - 0.14 * np.sign(j), VEIN - abs(j) - (0.16 if j else 0.3)), height, BLUE)
    pen.line([(-2.75, 0), (-VEIN, 0), (0, VEIN), (VEIN, 0), (2.6, 0)], BLUE, 2.4)
    pen.axis((2.6, 0), (2.78, 0), "$h$")
    steps = np.arange(-2, 3)
    pen.dots(curve(steps, VEIN - abs(steps)), size=8)
    pen.label((0, 0.75), "$g(h)$", BLUE)
    pen.label((0, VEIN + 0.05), "gains 25", ORANGE, "n", small=True)
    pen.arrow((-2.45, -0.5), (-2.45, -0.22), ORANGE, THIN)
    pen.label(
        (-2.75, -0.62), r"the corner cut off: $2\times 2\,/\,2=2$", ORANGE, "e", small=True
    )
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


def repeating_estimate() -> Sheet:
    """The vein's estimate as the grid slides, and the first wave of that repeating curve."""
    sheet = Sheet(height=6.0)
    pen = sheet.frame((1.1, -2.9), (0.287, 0.24))
    a, b, floor = 10, 10 * VEIN, 16
    extra = b % a  # the stretch of x0 that gives a third hit
    pen.axis((0, floor), (32.5, floor), "$x_0$")
    pen.axis((0, floor), (0, 32.5), r"$Q^{\!*}$", "n")
    pen.guide((0, b), (30.5, b))
    pen.label((30.5, b), "mean 23", GRAY, "e", small=True)
    x = np.linspace(0, 3 * a, 400)
    amplitude = 2 * np.sin(np.pi * b / a) / (np.pi / a)
    pen.line(curve(x, b + amplitude * np.cos(2 * np.pi * (x - extra / 2) / a)), GOLD, 2.2)
    for start in range(0, 3 * a, a):
        steps = [(0, 20), (0, 30), (extra, 30), (extra, 20), (a, 20)]
        pen.line(np.add(steps, (start, 0)), BLUE, 2.4)
    for place in (0, 3, 10, 20, 30):
        pen.line([(place, floor), (place, floor - 0.4)], GRAY, THIN)
        pen.label((place, floor - 0.2), str(place), GRAY, "s", small=True)
    for level in (20, 30):
        pen.label((0, level), str(level), BLUE, "w", small=True)
    pen.span((a, 31.5), (2 * a, 31.5), "repeats every $a$", GREEN, "n")
    trough = 1.5 * a + extra / 2
    pen.span((trough, b), (trough, b - amplitude), "", GOLD)
    pen.label((trough + 0.6, b), r"$2\sqrt{G}$", GOLD, "n", small=True)
    pen.label((23.2, 29.5), "the estimate", BLUE, "e", small=True)
    pen.label((28.6, 18.3), "its first wave", GOLD, "e", small=True)
    return sheet


def rows_of_holes() -> Sheet:
    """Four waves in the plane whose crests run along rows of one square grid."""
    sheet = Sheet(height=5.1)
    reach = 1.3  # half the side of a panel, in spacings
    panels = [(1, 0, "$a$"), (1, 1, r"$a/\sqrt{2}$"), (2, 0, "$a/2$"), (2, 1, r"$a/\sqrt{5}$")]
    steps = np.arange(-1, 2)
    for place, (q1, q2, wavelength) in enumerate(panels):
        pen = sheet.frame((1.65 + 2.9 * place, 2.85), 0.97)
        pen.area(rectangle(-reach, -reach, 2 * reach, 2 * reach), GOLD, tint=0.1, weight=0)
        along = np.array([-q2, q1]) / np.hypot(q1, q2)
        for crest in range(-4, 5):
            start = crest * np.array([q1, q2]) / (q1**2 + q2**2)
            line = start + np.linspace(-4, 4, 4001)[:, None] * along
            pen.line(line[abs(line).max(axis=1) < reach], GOLD, 2.2)
        pen.dots(nodes(steps, steps), size=9)
        pen.label((0, reach), f"$q=({q1},\\,{q2})$", side="n")
        pen.label((0, -reach - 0.4), "crests", GOLD, small=True)
        pen.label((0, -reach - 1.0), f"{wavelength} apart", GOLD, small=True)
    return sheet


def striped_disc() -> Sheet:
    """A disc under a short wave, whose crests and troughs cancel except near the tips."""
    sheet = Sheet(height=8.1)
    radius, last = 3.2, 4  # the last stripe on each side is a crest, as on the lone tip
    wavelength = 2 * radius / (last + 0.5)
    pen = sheet.frame((5.9, 4.45))
    for stripe in range(-last, last + 1):
        middle = stripe * wavelength / 2
        color, sign = TROUGH if stripe % 2 else CREST
        band = _band(radius, middle - wavelength / 4, middle + wavelength / 4)
        pen.area(band, color, tint=0.28, weight=0)
        if stripe in (1, 3):  # the outlined band cuts these in half
            inward = 1 if stripe == 1 else -1
            pen.label((middle + inward * wavelength / 8, 0), "\N{EN DASH}", small=True)
        else:
            pen.label((middle, 0), sign)
    for side in (-1, 1):
        pen.arrow((side * 3.85, -1.0), (side * 3.25, -0.3), INK, THIN)
        pen.label((side * 3.85, -1.2), "a tip", INK, "e" if side > 0 else "w", small=True)
    pen.area(arc((0, 0), radius), BLUE, tint=0, weight=2)
    pen.area(_band(radius, wavelength / 2, 1.5 * wavelength), INK, tint=0, weight=1.6)
    pen.callout(
        (wavelength, 1.7), (2.95, 2.4), "a crest and two\nhalf troughs\nnearly cancel", INK, "e"
    )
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
    """The right triangle that gives the chord at the distance t in from a tip."""
    sheet = Sheet(height=6.4)
    radius, t = 2.8, 0.85
    pen = sheet.frame((7.0, 3.2))
    x = t - radius
    half_chord = np.sqrt(radius**2 - x**2)
    pen.area(arc((0, 0), radius), BLUE, tint=0.1)
    pen.area(_band(radius, -radius, x), GOLD, tint=0.45, weight=0)
    pen.line([(x, -half_chord), (x, 0)], BLUE, THIN)
    pen.line([(x, 0), (x, half_chord)], BLUE, BOLD)
    pen.line([(x, 0), (0, 0), (x, half_chord)], INK)
    pen.right_angle((x, 0), (0, 0), (x, half_chord))
    pen.line([(-radius, 0), (x, 0)], PURPLE, BOLD)
    pen.label((t / 2 - radius, 0), "$t$", PURPLE, "s")
    pen.dots([(0, 0), (-radius, 0)])
    pen.label((-radius - 0.05, 0), "the tip", side="w", small=True)
    pen.label((0.05, 0), "the center", side="e", small=True)
    pen.label((x / 2, half_chord / 2), "$D/2$", side="ne")
    pen.label((x / 2, -0.05), "$D/2-t$", side="s")
    pen.callout((x, half_chord / 2), (-2.9, 1.7), r"half the chord, $\ell/2$", BLUE, "w")
    return sheet


def tip_as_a_line() -> Sheet:
    """A lone tip under a wave, and the one line of ore that would give the same sum."""
    sheet = Sheet(height=10.4)
    crest, end, chord_at = 0.25, 2.5, 1.0  # in wavelengths
    scale, swing, floor = 1.95, 0.25, -2.2  # the wave is drawn below the ore
    tip = sheet.frame((0.55, 6.9), scale)
    line = sheet.frame((6.65, 6.9), scale)
    t = np.linspace(0, 1, 500) ** 2 * end
    outline = np.vstack([curve(t, np.sqrt(t))[::-1], curve(t, -np.sqrt(t))])

    for stripe, tint in enumerate([0.3, 0.3, 0.3, 0.18, 0.08]):  # fading, as the tip goes on
        middle = crest + stripe / 2
        color, sign = TROUGH if stripe % 2 else CREST
        inside = np.linspace(middle - 0.25, middle + 0.25, 200)
        tip.area(between(inside, np.sqrt(inside), -np.sqrt(inside)), color, tint, weight=0)
        tip.label((middle, 0), sign if middle < 2 else r"$\cdots$")
    tip.line(outline, BLUE, THIN, dashed=True)
    tip.line(outline[outline[:, 0] < 1.75], BLUE, 2)
    half_chord = np.sqrt(chord_at)
    tip.line([(chord_at, -half_chord), (chord_at, half_chord)], BLUE, BOLD)
    tip.span((0, 1.25), (chord_at, 1.25), "$t$", BLUE, "n")
    tip.guide((chord_at, half_chord), (chord_at, 1.25))
    tip.label((chord_at, 0.55), r"$2\sqrt{t}$", BLUE, "e", small=True)
    tip.guide((0, 1.25), (0, floor))

    for pen in (tip, line):
        pen.line([(0, floor), (end, floor)], GRAY, THIN)
        pen.line(curve(t, floor + swing * np.cos(2 * np.pi * (t - crest))), GOLD, 2.2)
    above = floor + swing + 0.1
    tip.span((0, above), (crest, above), "", GOLD)
    tip.label((crest, above), "$t_0$", GOLD, "e")
    tip.span((crest + 1, above), (crest + 2, above), "", GOLD)
    tip.label((crest + 1.5, above), "1", GOLD, "s")

    reading = np.cos(2 * np.pi * (TIP_DISTANCE - crest))
    on_wave = (TIP_DISTANCE, floor + swing * reading)
    half_line = np.sqrt(TIP_DISTANCE)
    line.line(outline, mixed(BLUE, PAPER, 0.6), THIN, dashed=True)
    line.guide((0, 1.0), (0, floor))
    line.guide((TIP_DISTANCE, 1.0), on_wave)
    line.dots(on_wave, size=9)
    line.label((TIP_DISTANCE, above), f"reads $+{reading:.2f}$", INK, "ne", small=True)
    strip = rectangle(TIP_DISTANCE - 0.04, -half_line, 0.08, 2 * half_line)
    line.area(strip, PURPLE, tint=1, weight=0)
    line.span((0, 1.0), (TIP_DISTANCE, 1.0), "3/8", PURPLE, "n")
    line.label(
        (TIP_DISTANCE + 0.08, 0), f"a line of ore, with\nthe area {TIP_AREA}", PURPLE, "e"
    )

    total = f"+{TIP_AREA * reading:.3f}"
    verdict = (end / 2, floor - swing - 0.12)
    tip.label(verdict, f"the fading stripes give\n${total}$", BLUE, "s")
    product = f"${TIP_AREA}\\times{reading:.2f}={total}$"
    line.label(verdict, f"the line gives\n{product}", PURPLE, "s")
    return sheet


def two_tips() -> Sheet:
    """Two tips that cancel each other, and two that add, under the wave of the rows."""
    sheet = Sheet(height=9.9)
    a, swing = 1.65, 0.42
    rows = [(-3.55, 0.0, "centered"), (-4.95, 0.14, "slid")]  # height, and shift in spacings
    panels = [(4.15, 2.25, "the tips cancel", GREEN), (9.2, 2.75, "the tips add", ORANGE)]
    for center, across, verdict, color in panels:
        pen = sheet.frame((center, 6.6))
        radius = across * a / 2
        place = radius - TIP_DISTANCE * a
        half_chord = np.sqrt(radius**2 - place**2)
        pen.area(arc((0, 0), radius), BLUE, tint=0.12)
        for side in (-1, 1):
            pen.guide((side * place, -half_chord), (side * place, rows[-1][0]))
            pen.line([(side * place, -half_chord), (side * place, half_chord)], PURPLE, 4)
            pen.span((side * radius, 0), (side * place, 0), "", PURPLE)
        pen.span((-place, 0), (place, 0), "$D-3a/4$", INK, "n")
        pen.label((0, -0.05), f"$={across - 0.75:g}\\,a$", INK, "s")
        x = np.linspace(-radius, radius, 400)
        ends = np.array([-place, place])
        for floor, shift, _ in rows:
            pen.line([(x[0], floor), (x[-1], floor)], GRAY, THIN)
            pen.line(curve(x, floor + swing * np.cos(2 * np.pi * (x / a - shift))), GOLD, 2.2)
            readings = curve(ends, floor + swing * np.cos(2 * np.pi * (ends / a - shift)))
            for reading in readings:
                pen.line([(reading[0], floor), reading], color, BOLD)
            pen.dots(readings, size=8)
        pen.label((0, radius + 0.05), f"$D={across}\\,a$", BLUE, "n")
        pen.label((0, rows[-1][0] - swing - 0.2), verdict, color, "s")
    for floor, _, words in rows:
        sheet.label((2.2, 6.6 + floor), words, GOLD, "w", small=True)
    sheet.label((2.25, 6.6), "$3a/8$", PURPLE, "w")
    return sheet


def rim_cells() -> Sheet:
    """A disc on a grid, with the cells that its rim leaves in doubt."""
    sheet = Sheet(height=7.0)
    pen = sheet.frame((3.9, 3.5), 0.62)
    radius, center = 4.2, np.array([0.13, -0.08])  # in spacings
    steps = np.arange(-5, 5)
    for corner in nodes(steps, steps):
        gap = abs(corner + 0.5 - center)
        nearest = np.hypot(*np.maximum(gap - 0.5, 0))
        farthest = np.hypot(*(gap + 0.5))
        cell = rectangle(corner[0], corner[1], 1, 1)
        if farthest < radius:
            pen.area(cell, BLUE, tint=0.15, weight=0)
        elif nearest < radius:
            pen.area(cell, GOLD, tint=0.45, weight=0)
    for step in range(-5, 6):
        pen.line([(step, -5), (step, 5)], mixed(GREEN, PAPER, 0.45), THIN)
        pen.line([(-5, step), (5, step)], mixed(GREEN, PAPER, 0.45), THIN)
    pen.area(arc(center, radius), BLUE, tint=0, weight=2)
    pen.callout((4.5, 4.5), (5.8, 4.2), "always misses", GRAY, "e")
    pen.callout((4.65, 0.5), (5.8, 0.5), "in doubt: a coin\nthat is worth $a^2$", GOLD, "e")
    pen.callout((1.5, -2.5), (5.8, -3.2), "always hits", BLUE, "e")
    pen.span((-5.25, 0), (-5.25, 1), "$a$", GREEN, "w")
    return sheet


def bending_flanks() -> Sheet:
    """Bars with tilted tops, which show what a sharp peak and a round one gain and lose."""
    sheet = Sheet(height=6.6)
    h = np.linspace(0, 2.5, 501)  # in spacings
    panels = [
        (0.6, np.exp(-1.3 * h), "a sharp peak"),
        (6.5, np.exp(-0.5 * h**2), "a round top"),
    ]
    for left, g, words in panels:
        pen = sheet.frame((left, 1.0), (1.9, 4.5))
        slopes = np.gradient(g, h)
        pen.area(between(h, g), BLUE, tint=0.08, weight=0)
        for j, name in enumerate(["0", "$a$", "$2a$"]):
            within = abs(h - j) <= 0.5
            height, slope = np.interp(j, h, g), np.interp(j, h, slopes) if j else 0.0
            x, top = h[within], height + slope * (h[within] - j)
            pen.area(between(x, np.maximum(top, g[within]), g[within]), ORANGE, 0.7, weight=0)
            pen.area(between(x, np.minimum(top, g[within]), g[within]), BLUE, 0.6, weight=0)
            pen.area(between(x, top), GREEN, tint=0, weight=1.1)
            pen.dots((j, height), size=6)
            pen.label((j, -0.03), name, GREEN, "s")
        pen.line(curve(h, g), BLUE, 1.3)
        pen.axis((2.5, 0), (2.68, 0), "$h$", "n")
        pen.label((1.25, 1.06), words, side="n")
        pen.label((0.55, 0.94), "gain", ORANGE, "e", small=True)
        pen.label((1.95, 0.55), "loss", BLUE, "n", small=True)
        pen.arrow((1.85, 0.55), (1.58, float(np.interp(1.58, h, g)) + 0.02), BLUE, THIN)
    return sheet


def shaken_grid() -> Sheet:
    """A regular grid and a stratified one, over an ore body with a straight edge."""
    sheet = Sheet(height=6.6)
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
        pen.label((1, count), "ore", BLUE, "n", small=True)
        pen.label((edge, count), "its edge", BLUE, "n", small=True)
        pen.label((4.3, count), "waste", GRAY, "n", small=True)
    return sheet


def error_strips() -> Sheet:
    """A rectangle, and the two strips by which a grid along its sides mistakes it."""
    sheet = Sheet(height=6.3)
    pen = sheet.frame((1.6, 1.1), 6)
    length, width, a = 1.3, 0.6, 0.235
    columns, rows = 6, 3
    east, north = columns * a, rows * a
    pen.area(rectangle(0, 0, length, width), BLUE, tint=0.15)
    pen.area(rectangle(length, 0, east - length, width), ORANGE, tint=0.4, weight=0)
    pen.area(rectangle(0, width, length, north - width), ORANGE, tint=0.4, weight=0)
    pen.area(rectangle(0, 0, east, north), GREEN, tint=0, weight=1.3, dashed=True)
    pen.dots(nodes(a * (np.arange(columns) + 0.3), a * (np.arange(rows) + 0.3)), size=8)
    pen.span((0, -0.04), (length, -0.04), "1.3", BLUE)
    pen.span((-0.04, 0), (-0.04, width), "0.6", BLUE, "w")
    pen.span((length, -0.04), (east, -0.04), "$e_1$", ORANGE)
    pen.span((-0.04, width), (-0.04, north), "$e_2$", ORANGE, "w")
    pen.label((length / 2, north), r"area $1.3\,e_2$", ORANGE, "n")
    pen.label((east, width / 2), "area\n$0.6\\,e_1$", ORANGE, "e")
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


def endless_bars() -> Sheet:
    """An exponential covariogram, under bars that shrink by one factor without end."""
    sheet = Sheet(height=6.1)
    pen = sheet.frame((5.85, 1.0), (1.15, 4))
    z = 0.5
    h = np.linspace(-4.65, 4.65, 931)  # in spacings
    pen.area(between(h, z ** abs(h)), BLUE, tint=0.15, weight=0)
    heights = ["1", "$z$", "$z^2$", "$z^3$", r"$\cdots$"]
    for j in range(-4, 5):
        pen.area(rectangle(j - 0.5, 0, 1, z ** abs(j)), GREEN, tint=0, weight=1.3)
        pen.label((j + 0.2 * np.sign(j), z ** abs(j)), heights[abs(j)], GREEN, "n")
    pen.line(curve(h, z ** abs(h)), BLUE, 2.4)
    pen.axis((-4.7, 0), (4.85, 0), "$h$")
    steps = np.arange(-4, 5)
    pen.dots(curve(steps, z ** abs(steps)), size=7)
    for j, name in zip(range(-2, 3), ["$-2a$", "$-a$", "0", "$a$", "$2a$"], strict=True):
        pen.label((j, 0), name, GREEN, "s")
    pen.label((-3, 0.85), r"$g(h)=e^{-\beta|h|}$", BLUE)
    pen.label((3, 0.85), r"$z=e^{-\beta a}$", GREEN)
    return sheet
