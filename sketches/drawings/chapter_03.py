"""The sketches of chapter 3, on grading, and of its problem set."""

import numpy as np

from ..colors import BLUE, GOLD, GRAY, GREEN, INK, ORANGE, PURPLE, ROCK
from ..outlines import arc, between, chord, curve, ore_body, rectangle
from ..pen import BOLD, PLAIN, THIN, Array, Pen
from ..sheet import Sheet
from ..space import level


def trenches() -> Sheet:
    """A lens crossed by trenches, with the total of each one below it."""
    sheet = Sheet(height=8.2)
    south, north, base, half_width = 3.5, 7.2, 0.55, 0.11
    east_edge = 9.5
    body = ore_body((6.3, 5.35), width=9.6, height=3.1)
    body[:, 0] = np.minimum(body[:, 0], east_edge)
    sheet.area(body, BLUE)
    for x in np.linspace(2, 9.2, 9):
        bottom, top = chord(body, x)
        left, width = x - half_width, 2 * half_width
        total = 0.8 * (top - bottom)
        sheet.guide((x, south), (x, base + total))
        sheet.area(rectangle(left, south, width, north - south), GREEN, 0.15, THIN)
        sheet.area(rectangle(left, bottom, width, top - bottom), GREEN, 0.85, weight=0)
        sheet.area(rectangle(left, base, width, total), GOLD, 0.8, THIN)
    sheet.axis((0.7, base), (11, base), "$x$")
    sheet.axis((0.7, south), (0.7, north), "$y$", "n")
    sheet.label((5.6, north), "trenches, from south to north", GREEN, "n", small=True)
    sheet.label((east_edge, 5.4), "a straight\nedge", BLUE, "e", small=True)
    sheet.label((9.6, 1.5), "the total\nof each", GOLD, "e", small=True)
    return sheet


def across_and_along() -> Sheet:
    """A trench that lies across the profile, and a sample that lies along it."""
    sheet = Sheet(height=5)
    across, along = (sheet.frame(origin=(x, 2.85)) for x in (2.9, 8.8))
    for pen, name in [(across, "a trench, across"), (along, "a sample, along")]:
        pen.area(ore_body((0, 0), width=4.4, height=2.7), BLUE, 0.12)
        pen.axis((-2.5, 0), (2.5, 0), "$x$")
        pen.label((0, -2.25), name, GREEN, small=True)
    across.area(rectangle(-0.7, -1.75, 0.24, 3.5), GREEN, 0.8, THIN)
    along.area(rectangle(-1.2, -0.12, 1.2, 0.24), GREEN, 0.8, THIN)
    across.arrow((-0.3, 0.4), (0.7, 0.4), ORANGE, 2)
    along.arrow((-0.6, 0.4), (0.4, 0.4), ORANGE, 2)
    return sheet


def two_samples() -> Sheet:
    """The four pairs that join two samples of two points each."""
    sheet = Sheet(height=5.9)
    first, second = (1.2, 3.0), (5.4, 7.2)
    pairs = [(1, 0, "h-1"), (0, 0, "h"), (1, 1, "h"), (0, 1, "h+1")]
    for sample, name in [(first, "one sample"), (second, "the other")]:
        sheet.area(rectangle(sample[0] - 0.8, 0.4, 3.4, 3.9), GREEN, 0.12, THIN)
        sheet.label((sum(sample) / 2, 5.3), name, GREEN, small=True)
    for x, name in zip(first + second, ("$x$", "$x+1$", "$x+h$", "$x+h+1$"), strict=True):
        sheet.guide((x, 0.4), (x, 4.3))
        sheet.label((x, 4.65), name, small=True)
    for row, (start, end, lag) in enumerate(pairs):
        y = 3.75 - 0.93 * row
        sheet.arrow((first[start], y), (second[end] - 0.12, y), ORANGE, 2)
        sheet.dots([(first[start], y), (second[end], y)], size=9)
        sheet.label((9.2, y), f"${lag}$", ORANGE)
        sheet.label((10.9, y), f"${end - start}$", PURPLE)
    sheet.label((9.2, 4.65), "lag", ORANGE, small=True)
    sheet.label((10.9, 4.65), "offset $t$", PURPLE, small=True)
    return sheet


def two_trenches() -> Sheet:
    """Two trenches of three cells, and the table of their nine products."""
    sheet = Sheet(height=6.1)
    west, east = (2, 3, 1), (5, 4, 6)  # from north to south
    plan = sheet.frame(origin=(0.5, 1.2), scale=1.1)
    for left, grades, name in [(0, west, "west"), (3, east, "east")]:
        for row, grade in enumerate(grades):
            _cell(plan, left, 2 - row, str(grade), GREEN, 0.15)
        plan.label((left + 0.5, 3), name, GREEN, "n", small=True)
        plan.label((left + 0.5, -0.5), f"total {sum(grades)}", small=True)
    for y in (0.5, 1.5):
        plan.arrow((1, y), (3, y + 1), ORANGE, 2)
    plan.span((0.5, 3.75), (3.5, 3.75), "$h_x$", ORANGE, "n")
    plan.guide((4, 1.5), (4.4, 1.5))
    plan.guide((4, 2.5), (4.4, 2.5))
    plan.span((4.25, 1.5), (4.25, 2.5), "$h_y$", ORANGE, "e")
    plan.label((4.4, 1.4), "$y$", INK, "e", small=True)
    plan.label((4.4, 2.6), "$y+h_y$", INK, "e", small=True)

    table = sheet.frame(origin=(8.2, 1.2), scale=1.1)
    for row, one in enumerate(west):
        table.label((-0.4, 2.5 - row), str(one), GREEN)
        table.label((row + 0.5, 3.35), str(east[row]), GREEN)
        for column, other in enumerate(east):
            _cell(table, column, 2 - row, str(one * other), GRAY, 0)
    for row in (1, 2):
        table.area(rectangle(row - 1, 2 - row, 1, 1), GOLD, 0.4, BOLD)
    table.label((1.5, 3.95), r"west $\times$ east", GREEN, small=True)
    table.label((1.5, -0.5), "$h_y=1$:  $15+4=19$", GOLD, small=True)
    return sheet


def _cell(pen: Pen, left: float, bottom: float, text: str, color: str, tint: float) -> None:
    """A unit square with a number in it."""
    pen.area(rectangle(left, bottom, 1, 1), color, tint, THIN)
    pen.label((left + 0.5, bottom + 0.5), text)


def two_holes() -> Sheet:
    """The right triangle between a point of one hole and a deeper point of another."""
    sheet = Sheet(height=7.3)
    space = sheet.space(origin=(6, 5.45), turn=14, tilt=15)
    space.block((-5, -1.2, -4.4), (10, 2.4, 4.4), ROCK)
    for x in (-2.4, 2.4):
        space.core((x, 0, 0.7), length=5.1, radius=0.11, color=GREEN)
        space.label((x, 0, 0.75), "a hole", GREEN, "n", small=True)
    upper, beside, lower = (-2.4, 0, -1.3), (2.4, 0, -1.3), (2.4, 0, -3.7)
    space.area([upper, beside, lower], GOLD, weight=0)
    space.line([upper, beside], ORANGE, BOLD)
    space.line([beside, lower], PURPLE, BOLD + 1)
    space.line([upper, lower], BLUE, BOLD)
    space.right_angle(beside, upper, lower)
    space.dots([upper, lower], INK, size=10)
    space.label((0, 0, -1.3), "$r$", ORANGE, "n")
    space.label((2.5, 0, -2.5), "$t$", PURPLE, "e")
    space.label((0, 0, -2.5), "$s$", BLUE, "sw")
    return sheet


def two_planes() -> Sheet:
    """A point of one plane, and a ring of equally distant points in another."""
    sheet = Sheet(height=8.2)
    space = sheet.space(origin=(7.3, 4.1), turn=32, tilt=12)
    gap, radius, width = 5.6, 2.3, 0.3
    plane = rectangle(-3, -2.95, 6, 5.9)
    point, foot = (-gap, 0, 0), (0, 0, 0)
    on_ring, outer = (0, 0, -radius), (0, 0, radius + width)
    space.area(level(plane, -gap, axis=0), GREEN, 0.1, THIN)
    space.area(level(plane, 0, axis=0), GREEN, 0.1, THIN)
    ring = np.vstack([arc((0, 0), radius + width), arc((0, 0), radius)[::-1]])
    space.area(level(ring, 0, axis=0), GOLD, 0.65, weight=0)
    space.line([foot, point], ORANGE, BOLD)
    space.line([foot, on_ring], PURPLE, BOLD)
    space.line([point, on_ring], BLUE, BOLD)
    space.line([point, outer], BLUE, PLAIN, dashed=True)
    space.right_angle(foot, point, on_ring)
    space.dots([point, on_ring, outer], size=8)
    space.label((-gap / 2, 0, 0), "$r$", ORANGE, "n")
    space.label((0, 0, -radius / 2), "$t$", PURPLE, "e")
    space.label((-gap / 2, 0, -radius / 2 - 0.15), "$s$", BLUE, "s")
    space.label((-gap + 0.8, 0, 1.2), "$s+ds$", BLUE)
    on_band = space.on_sheet((radius + width / 2) * np.array([0, 1, 0]))
    sheet.callout(on_band, (9.3, 5), "a ring, of\narea $2\\pi s\\,ds$", GOLD, "e")
    return sheet


def graded_ball() -> Sheet:
    """A ball, seen at a point, along a hole and over a slice."""
    sheet = Sheet(height=6.3)
    radius, x = 1.45, 0.75
    half_chord = np.sqrt(radius**2 - x**2)
    titles = ("at a point", "along a hole", "over a slice")
    names = ("$f_3$: 1 or 0", "$f_2$: a thickness", "$f_1$: an area")
    for summed, middle in enumerate((1.95, 5.85, 9.75)):
        sheet.label((middle, 5.7), titles[summed], small=True)
        sheet.label((middle, 0.65), names[summed], BLUE)
        space = sheet.space((middle, 3.2), turn=28, tilt=14)
        space.ball((0, 0, 0), radius, tint=0.5)
        if summed == 2:
            space.area(level(arc((0, 0), half_chord), x, axis=0), PURPLE, 0.7)
        space.axis((-1.85, 0, 0), (2.05, 0, 0), "$x$", "s")
        if summed >= 1:
            space.line([(x, 0, 2), (x, 0, -1.8)], GREEN, PLAIN)
            space.line([(x, 0, half_chord), (x, 0, -half_chord)], GREEN, BOLD + 1)
        space.dots((x, 0, 0), size=9)
    return sheet


def corner_and_bowl() -> Sheet:
    """The slants of three pairs against the lag: a corner at depth zero, a bowl deep down."""
    sheet = Sheet(height=6.6)
    holes = sheet.frame(origin=(0.8, 5.3), scale=(1.5, -1.5))  # in units of r
    graph = sheet.frame(origin=(7.9, 1), scale=1.5)
    stop = 3.1
    h = np.linspace(-1.3, 1.3, 201)
    holes.area(rectangle(0, 0, 1, 1), GOLD, 0.25, weight=0)
    for x in (0, 1):
        holes.line([(x, -0.25), (x, stop)], GREEN)
    graph.axis((-1.5, 0), (1.6, 0), "$h$")
    graph.axis((0, 0), (0, 3.2), "$s$", "n")
    graph.guide((1, 0), (1, np.hypot(1, 2.5)))
    graph.label((1, 0), "$r$", ORANGE, "s")
    graph.label((0, 0), "0", INK, "s", small=True)
    pairs = [(0, ORANGE, "$t=0$", -0.1), (0.4, PURPLE, "shallow", 0.15), (2.5, BLUE, "deep", 0)]
    for t, color, name, nudge in pairs:
        holes.line([(0, 0), (1, t)], color, 2.2)
        holes.dots([(0, 0), (1, t)])
        holes.label((1, t), name, color, "e", small=True)
        graph.line(curve(h, np.hypot(h, t)), color, 2.2)
        graph.label((h[-1], np.hypot(h[-1], t) + nudge), name, color, "e", small=True)
    holes.label((0.5, 0), "$r$", ORANGE, "n")
    holes.label((1, 1), "depth $r$", GOLD, "e", small=True)
    holes.guide((0, stop), (1, stop))
    holes.label((1, stop), "depth $H$", INK, "e", small=True)
    return sheet


def three_terms() -> Sheet:
    """The shapes of three irregular terms near the origin, each scaled to the same height."""
    sheet = Sheet(height=5.1)
    reach = 0.25
    h = np.linspace(-reach, reach, 200)
    r = abs(h)
    terms = [(r, "$r$"), (-(r**2) * np.log(r), r"$-r^2\log r$"), (r**3, "$r^3$")]
    for step, (term, name) in enumerate(terms):
        pen = sheet.frame(origin=(2 + 3.85 * step, 1.7), scale=(1.25 / reach, 2.2))
        pen.axis((-1.1 * reach, 0), (1.25 * reach, 0), "$h$", "n")
        for tick, text in [(-reach, f"$-{reach}$"), (0, "0"), (reach, f"{reach}")]:
            pen.line([(tick, 0), (tick, -0.04)], GRAY, THIN)
            pen.label((tick, 0), text, GRAY, "s", small=True)
        pen.line(curve(h, term / term.max()), BLUE, BOLD)
        pen.label((0, 1.25), name, BLUE)
        pen.label((0, -0.5), rf"$\lambda={step + 1}$")
    return sheet


def grazing() -> Sheet:
    """The totals of trenches across a disc, and along the sides of a rectangle."""
    sheet = Sheet(height=7.3)
    radius, base, shrink = 1.75, -4.0, 0.48
    disc, box = (sheet.frame(origin=(x, 5.1)) for x in (3.1, 8.9))
    disc.area(arc((0, 0), radius), BLUE)
    box.area(rectangle(-radius, -1.4, 2 * radius, 2.8), BLUE)
    rim = arc((0, 0), radius, 0, 180)
    disc.area(rim * (1, 2 * shrink) + (0, base), GOLD, 0.15)
    box.area(rectangle(-radius, base, 2 * radius, 2.8 * shrink), GOLD, 0.15)
    for x in np.linspace(-1.65, 1.65, 7):
        for pen, half in [(disc, np.sqrt(radius**2 - x**2)), (box, 1.4)]:
            pen.line([(x, -half), (x, half)], GREEN, BOLD)
            pen.line([(x, base), (x, base + 2 * shrink * half)], GOLD, BOLD)
    for pen, verdict in [(disc, "the totals shrink to nothing"), (box, "the cliffs remain")]:
        pen.axis((-2.3, base), (2.3, base), "$x$")
        pen.label((0, base - 0.5), verdict, GOLD, small=True)
    return sheet


def slant_excess() -> Sheet:
    """How much the slant s exceeds the depth t, at each depth."""
    sheet = Sheet(height=8.4)
    holes = sheet.frame(origin=(0.7, 6.6), scale=(1, -1))
    end = np.array([3.2, 3.9])
    slant = np.hypot(*end)
    mark = end * (1 - end[1] / slant)
    for x in (0, end[0]):
        holes.line([(x, -0.6), (x, 5.6)], GREEN)
    holes.guide(*arc(end, end[1], 180 + np.degrees(np.arctan2(end[1], end[0])), 270))
    holes.line([end * (1, 0), end], PURPLE, BOLD)
    holes.line([mark, end], PURPLE, BOLD)
    holes.line([np.zeros(2), mark], GOLD, BOLD + 1)
    holes.dots([np.zeros(2), end], size=9)
    holes.span((0, -0.45), (end[0], -0.45), "$r$", ORANGE, "n")
    holes.label((end[0], end[1] / 2), "$t$", PURPLE, "e")
    holes.label((mark + end) / 2, "$t$", PURPLE, "ne")
    holes.label((0.85, 0.15), "$s-t$", GOLD, small=True)
    aside = np.array([-0.27, 0.22])
    holes.span(aside, end + aside, "$s$", BLUE, "sw")

    graph = sheet.frame(origin=(6.2, 7.3), scale=(4.6, -1.1))  # in units of r
    stop = 6
    t, deep = np.linspace(0, stop, 200), np.linspace(1, stop, 200)
    excess, nearly = np.hypot(1, t) - t, 1 / (2 * deep)
    graph.area(between(t, excess)[:, ::-1], GOLD, 0.3, weight=0)
    graph.area(between(deep, nearly, np.hypot(1, deep) - deep)[:, ::-1], ORANGE, 0.7, 0)
    graph.line(curve(excess, t), GOLD)
    graph.line(curve(nearly, deep), INK, THIN, dashed=True)
    graph.area(rectangle(0, 0, 1, 1), INK, 0, THIN)
    graph.axis((0, 0), (1.13, 0))
    graph.axis((0, 0), (0, stop + 0.3))
    graph.label((0.5, 0), "the excess, $s-t$", GOLD, "n")
    graph.label((1, 0), "$r$", INK, "n", small=True)
    graph.label((0.8, 0.7), "the patch", small=True)
    graph.callout((0.42, 1.1), (0.62, 1.7), "the sliver", ORANGE, "e")
    graph.label((1 / 6, 3), "$r^2/(2t)$", INK, "se")
    graph.label((0, 3.5), "depth $t$", PURPLE, "w", small=True)
    for depth, name in [(1, "$t=r$"), (stop, "$t=H$")]:
        graph.label((0, depth), name, INK, "w", small=True)
    return sheet


def doubling() -> Sheet:
    """Two holes, and the same drawing twice as large."""
    sheet = Sheet(height=6.2)
    r, t, step = 1.9, 1.5, 0.4
    for left, size, prefix in [(0.7, 1, ""), (6.5, 2, "2")]:
        pen = sheet.frame(origin=(left, 5), scale=(size, -size))
        for x in (0, r):
            pen.line([(x, -0.2), (x, 2.25)], GREEN)
        pen.area([(0, 0), (r, t - step / 2), (r, t + step / 2)], BLUE, 0.15, weight=0)
        pen.line([(0, 0), (r, 0)], ORANGE, BOLD)
        pen.line([(0, 0), (r, t)], BLUE, BOLD)
        pen.line([(r, t - step / 2), (r, t + step / 2)], PURPLE, 2 * BOLD)
        pen.dots((0, 0), size=9)
        pen.label((r / 2, 0), f"${prefix}r$", ORANGE, "n")
        pen.label((r / 2, t / 2 + 0.1), f"${prefix}s$", BLUE, "sw")
        pen.label((r + 0.03, t), f"${prefix}\\,dt$", PURPLE, "e")
        pen.guide((0, 2.25), (r, 2.25))
        pen.label((r / 2, 2.25), f"depth ${prefix}H$", INK, "n", small=True)
    sheet.arrow((3.6, 4.3), (5.7, 4.3), GRAY)
    sheet.label((4.65, 4.3), "enlarge", GRAY, "n", small=True)
    sheet.label((3.2, 1.3), r"$s^\lambda\,dt$  becomes  $2^\lambda s^\lambda\times 2\,dt$")
    return sheet


def ladder() -> Sheet:
    """The odd powers and the logarithms, as steps that grading climbs."""
    sheet = Sheet(height=6.2)
    terms = (r"$\log r$", "$r$", r"$r^2\log r$", "$r^3$", r"$r^4\log r$")
    factors = (r"$\times\,\pi$", r"$\times\,(-1)$", r"$\times\,2\pi/3$", r"$\times\,(-3/4)$")
    run, rise, floor = 2.24, 0.85, 0.4
    for n, term in enumerate(terms):
        left, top = 0.4 + n * run, floor + (n + 1) * rise + 0.15
        sheet.area(rectangle(left, floor, run, top - floor), BLUE, 0.2 if n % 2 else 0.08, THIN)
        sheet.label((left + run / 2, top - 0.5), term, BLUE)
    for n, factor in enumerate(factors):
        edge, top = 0.4 + (n + 1) * run, floor + (n + 1) * rise + 0.15
        sheet.arrow((edge - 1, top + 0.1), (edge + 0.6, top + rise + 0.1), ORANGE, bend=-0.55)
        sheet.label((edge - 0.35, top + rise + 0.2), factor, ORANGE, "nw")
    sheet.label((0.4, 5.5), "Each arrow is one grading.", ORANGE, "e", small=True)
    sheet.label((10.48, 0.9), "smoother", GRAY, small=True)
    sheet.arrow((10.48, 1.3), (10.48, 3.3), GRAY)
    return sheet


def striped_maps() -> Sheet:
    """A trench along the crests of a wave, and a trench that crosses them."""
    sheet = Sheet(height=6.8)
    side = 4.4
    panels = [
        (0.9, 0, "$u_y=0$", "it stays on a crest"),
        (6.7, 3, r"$u_y\ne0$", "it sums to zero"),
    ]
    for left, cycles_north, title, verdict in panels:
        pen = sheet.frame(origin=(left, 1.15), scale=side)
        for crest in range(7):
            band = _stripe(np.array([3, cycles_north]), crest)
            if len(band):
                pen.area(band, BLUE, 0.3, weight=0)
        pen.area(rectangle(0, 0, 1, 1), GRAY, 0, THIN)
        trench = 3 / 4 if cycles_north else 2 / 3
        pen.line([(trench, -0.02), (trench, 1.02)], GREEN, 2 * BOLD)
        for y in (np.arange(6) + 0.5) / 6:
            sign = np.cos(2 * np.pi * (3 * trench + cycles_north * y))
            pen.dots((trench, y), GREEN, size=17, hollow=True)
            pen.label((trench, y), "$+$" if sign > 0 else "$-$", small=True)
        pen.label((0.5, 1.04), title, INK, "n")
        pen.label((0.5, -0.04), verdict, GREEN, "s", small=True)
    return sheet


def _stripe(frequency: Array, crest: float) -> Array:
    """The part of the unit square that is within a quarter of a cycle of one crest."""
    outline = rectangle(0, 0, 1, 1).astype(float)
    for sign in (1, -1):
        inside = 0.25 - sign * (outline @ frequency - crest)
        kept = []
        for i, corner in enumerate(outline):
            following = (i + 1) % len(outline)
            if inside[i] >= 0:
                kept.append(corner)
            if inside[i] * inside[following] < 0:
                share = inside[i] / (inside[i] - inside[following])
                kept.append(corner + share * (outline[following] - corner))
        outline = np.reshape(kept, (-1, 2))
    return outline


def way_back() -> Sheet:
    """One step of descent, as two steps down and one step up."""
    sheet = Sheet(height=6.3)
    rungs = [(1, "$g_3$", "space"), (3.2, "$g_2$", "plane"), (5.4, "$g_1$", "line")]
    for y, symbol, name in rungs:
        sheet.line([(2.6, y), (11.5, y)], BLUE, BOLD)
        sheet.label((2.5, y), symbol, BLUE, "w")
        sheet.label((0.3, y), name, GRAY, "e", small=True)
    sheet.arrow((3.1, 5.3), (3.1, 1.1), ORANGE, 2)
    sheet.label((3.1, 4.7), "first, two down", ORANGE, "e", small=True)
    sheet.label((3.1, 3.95), r"$-(dg_1/ds)\,/\,(2\pi s)$", ORANGE, "e")
    sheet.arrow((6.3, 1.1), (6.3, 3.1), GREEN, 2)
    sheet.label((6.3, 2.55), "then one up", GREEN, "e", small=True)
    sheet.label((6.3, 1.75), r"$2\int g_3(s)\,dt$", GREEN, "e")
    sheet.arrow((9.5, 5.3), (9.5, 3.3), INK, 2)
    sheet.label((9.5, 4.3), "in all,\none down", INK, "e", small=True)
    return sheet


def three_pieces() -> Sheet:
    """The area under the graph of s to the power one half, in three pieces."""
    sheet = Sheet(height=6)
    pen = sheet.frame(origin=(0.9, 1), scale=(3.6, 2.45))
    r, stop, end, exponent = 1.0, 1.6, 2.7, 0.5
    near, far = stop * np.linspace(0, 1, 200) ** 2, np.linspace(stop, end, 100)
    t = np.concatenate([near, far])
    slant, depth = np.hypot(r, t) ** exponent, t**exponent
    pen.area(between(near, near**exponent), GRAY, 0.15, weight=0)
    pen.area(between(t, slant, depth), GOLD, 0.4, weight=0)
    pen.area(between(far, slant[200:], depth[200:]), ORANGE, 0.7, weight=0)
    pen.line(curve(t, slant), BLUE, 2)
    pen.line(curve(t, depth), PURPLE, 2)
    pen.guide((stop, 0), (stop, 1.7))
    pen.axis((0, 0), (2.85, 0), "$t$")
    pen.axis((0, 0), (0, 1.85))
    pen.label((stop, 0), "$H$", INK, "s")
    pen.label((0, 0), "0", INK, "s")
    pen.label((0.3, 1.05), r"$s^\lambda$", BLUE, "n")
    pen.label((0.3, 0.55), r"$t^\lambda$", PURPLE, "se")
    pen.label((1.02, 0.4), "1: a constant", small=True)
    pen.callout((0.75, 1), (0.75, 1.5), "2: the whole excess", GOLD)
    pen.callout((2.1, 1.49), (2.2, 1), "3: its tail,\ntaken back", ORANGE, "s")
    return sheet


def saw_cut() -> Sheet:
    """A sphere cut off center, and the circles on a polished face."""
    sheet = Sheet(height=6)
    _cut_sphere(sheet.frame(origin=(3, 3.1)), "$D_A/2$", "saw cut")
    sheet.label((3, 0.55), "from the side", small=True)
    face = sheet.frame(origin=(7.2, 1.15))
    face.area(rectangle(0, 0, 4.4, 4.4), ROCK, 0.35, THIN)
    diameter = 1.35
    centers = [
        (0.9, 3.5),
        (2.3, 3.7),
        (3.55, 3.2),
        (2.1, 2.2),
        (0.7, 1.9),
        (1.2, 0.75),
        (3.3, 1),
    ]
    heights = diameter * np.array([0.1, 0.47, 0.3, 0, 0.44, 0.36, 0.18])
    for center, z in zip(centers, heights, strict=True):
        face.area(arc(center, np.sqrt(diameter**2 / 4 - z**2)), BLUE, 0.35)
    sheet.label((9.4, 0.55), "the face: equal spheres", small=True)
    return sheet


def _cut_sphere(pen: Pen, half_cut: str, cutter: str) -> None:
    """A sphere from the side, with the right triangle from its center to the rim of a cut."""
    radius, z = 2.1, 1.05
    half = np.sqrt(radius**2 - z**2)
    center, foot, rim = (0, 0.3), (0, 0.3 - z), (half, 0.3 - z)
    pen.area(arc(center, radius), BLUE, 0.12)
    pen.line([(-2.6, foot[1]), (2.6, foot[1])], GREEN)
    pen.line([foot, rim], GOLD, BOLD + 1)
    pen.line([center, foot], PURPLE, BOLD)
    pen.line([center, rim], BLUE, BOLD)
    pen.right_angle(foot, center, rim)
    pen.dots(center, size=9)
    pen.label((0, 0.3 - z / 2), "$z$", PURPLE, "w")
    pen.label((half / 2 - 0.15, 0.4 - z / 2), "$D/2$", BLUE, "ne")
    pen.label((half / 2 - 0.35, foot[1]), half_cut, GOLD, "s")
    pen.label((1.8, foot[1] - 0.1), cutter, GREEN, "se", small=True)


def slab_and_tube() -> Sheet:
    """Where a sphere's center must lie, for its circle or its chord to be long enough."""
    sheet = Sheet(height=9.4)
    _cut_sphere(sheet.frame(origin=(6, 6.6)), r"$\delta/2$", "the plane, or the line")
    reach = 0.65
    slab = sheet.space(origin=(3, 2.6), turn=18, tilt=16)
    slab.block((-1.8, -1.1, -reach), (3.6, 2.2, 2 * reach), GOLD, 0.3)
    slab.area(level(rectangle(-1.8, -1.1, 3.6, 2.2), 0), GREEN, 0.3)
    slab.line([(-1.8, -1.1, 0), (-1.8, -1.1, reach)], PURPLE, BOLD)
    slab.label((-1.8, -1.1, reach / 2), "$z$", PURPLE, "w")
    tube = sheet.space(origin=(8.8, 2.6), turn=32, tilt=10)
    angle, along = np.meshgrid(np.linspace(0, 2 * np.pi, 73), [-1.9, 1.9])
    tube.surface(along, reach * np.cos(angle), reach * np.sin(angle), GOLD, 0.3)
    for x in (-1.9, 1.9):
        tube.line(level(arc((0, 0), reach), x, axis=0), GOLD, THIN)
    tube.line([(-2.7, 0, 0), (2.9, 0, 0)], GREEN, 2)
    tube.line([(1.9, 0, 0), (1.9, 0, reach)], PURPLE, BOLD)
    tube.label((1.9, 0, reach), "$z$", PURPLE, "n")
    sheet.label((3, 0.7), "a slab around the plane", GOLD, small=True)
    sheet.label((8.8, 0.7), "a tube around the line", GOLD, small=True)
    return sheet


def spike_and_core() -> Sheet:
    """A narrow spike, and the broad overlap of a core that weights it."""
    sheet = Sheet(height=5.2)
    pen = sheet.frame(origin=(5.8, 1))
    length, b, top, c = 4.8, 1.1, 3.3, 2
    shoulder = top * (1 - b / length)
    for t in (-b, b):
        pen.guide((t, 0), (t, shoulder))
    pen.line([(-length, 0), (0, top), (length, 0)], GREEN, BOLD)
    pen.axis((-5.3, 0), (5.3, 0), "$t$")
    pen.line([(-length, 0), (-b, 0), (0, c), (b, 0), (length, 0)], BLUE, BOLD)
    for t, name in [(-length, r"-\ell"), (-b, "-b"), (0, "0"), (b, "b"), (length, r"\ell")]:
        pen.label((t, 0), f"${name}$", INK, "s")
    pen.label((0, top), r"$\ell$", GREEN, "n")
    pen.label((0, c), "$c$", BLUE, "n")
    pen.label((length / 2 + 0.1, top / 2), r"$K(t)=\ell-|t|$", GREEN, "ne")
    pen.label((b, 0.5), "the spike", BLUE, "e", small=True)
    pen.callout((-2.2, 0), (-3.4, 2.2), "out here the\nproduct is zero", INK)
    return sheet


def layer_and_pipe() -> Sheet:
    """The thin pieces of rock that are all at one distance from a plane, or from a line."""
    sheet = Sheet(height=5.8)
    z, dz = 1.6, 0.3
    layer, pipe = sheet.frame(origin=(2.9, 3.3)), sheet.frame(origin=(9, 3.3))
    for bottom in (z, -z - dz):
        layer.area(rectangle(-2.3, bottom, 4.6, dz), GOLD, 0.55, weight=0)
    layer.line([(-2.3, 0), (2.3, 0)], GREEN, BOLD)
    layer.label((1.3, 0), "the saw cut", GREEN, "s", small=True)
    layer.span((-1, 0), (-1, z), "$z$", PURPLE, "w")
    layer.label((2.3, z + dz / 2), "$dz$", GOLD, "e")
    layer.label((0, -2.6), "two layers, seen edge on", small=True)
    pipe.area(np.vstack([arc((0, 0), z + dz), arc((0, 0), z)[::-1]]), GOLD, 0.55, weight=0)
    pipe.span((0, 0.15), (0, z), "$z$", PURPLE, "w")
    pipe.dots((0, 0), GREEN, size=10)
    pipe.label((0, -0.1), "the line", GREEN, "s", small=True)
    pipe.label((z + dz, 0), "$dz$", GOLD, "e")
    pipe.label((0, -2.6), "a pipe, seen end on", small=True)
    return sheet
