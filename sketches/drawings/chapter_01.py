"""Regionalized variables."""

import numpy as np
from contourpy import contour_generator
from scipy.ndimage import gaussian_filter

import geoteach as gt

from ..colors import BLUE, GOLD, GRAY, GREEN, INK, ORANGE, PAPER, PURPLE, ROCK, legible, mixed
from ..outlines import between, curve, nodes, ore_body, rectangle
from ..pen import BOLD, PLAIN, THIN, Array, Pen
from ..sheet import Sheet
from ..space import Space, level

HECTOMETER = 100  # the block diagram's unit, in meters
CLAIM_CENTER = np.array([500, 350])
FIVE_GRADES = {1: 3, 2: 12, 3: 6, 4: 9, 5: 3}
PALE_BLUE = mixed(BLUE, "white", 0.55)
V = "\N{MATHEMATICAL ITALIC SMALL V}"  # the plain italic v of this font looks like a Greek nu


def _contours(x: Array, y: Array, values: Array, height: float) -> list[Array]:
    """The lines along which a table, with a row for each x, has this height."""
    lines = contour_generator(x, y, values.T).lines(height)
    return [np.asarray(line, dtype=float) for line in lines]


def _lens_outline(lens: gt.Raster, smoothing: float = 2) -> Array:
    """The edge of the copper lens, in hectometers from the center of the claim."""
    in_ore = gaussian_filter((lens.values > 0).astype(float), sigma=smoothing)
    east, north = lens.grid.axes
    generous = 0.25  # below a half, so that a hole at the very edge is seen to hit
    outline = max(_contours(east, north, in_ore, generous), key=len)
    return np.asarray((outline - CLAIM_CENTER) / HECTOMETER)


def _seventy_holes() -> Array:
    """The chapter's grid, in meters."""
    return nodes(np.arange(30, 1000, 100), np.arange(60, 700, 100))


def _drilled_claim(pen: Pen, lens: gt.Raster, collars: Array, size: float) -> int:
    """A map of the claim with these holes, given in meters. Returns the number of hits."""
    hit = lens(collars) > 0
    pen.area(rectangle(-5, -3.5, 10, 7), ROCK, tint=0.2, weight=THIN)
    pen.area(_lens_outline(lens), BLUE, tint=0.3, weight=1)
    pen.holes((collars - CLAIM_CENTER) / HECTOMETER, hit, size)
    return int(hit.sum())


def _slab(space: Space, outline: Array, floor: float, roof: float) -> None:
    """A flat body of ore: its wall, and then its top."""
    wall = np.array([level(outline, floor), level(outline, roof)])
    space.surface(wall[..., 0], wall[..., 1], wall[..., 2], BLUE)
    space.area(level(outline, roof), PALE_BLUE, tint=1, weight=0)
    space.line(level(outline, roof), BLUE, THIN)


def _derrick(space: Space, hole: Array) -> None:
    """A drill rig's tower, standing over a hole."""
    foot = level(hole + rectangle(-0.2, -0.2, 0.4, 0.4), 0)
    top = np.append(hole, 1.15)
    for corner in foot:
        space.line([corner, top], INK, THIN)
    for share in (0.25, 0.5, 0.72):
        space.area(foot + share * (top - foot), INK, tint=0, weight=THIN)


def claim() -> Sheet:
    """The claim as a block of glass, with the lens and the seventy holes."""
    sheet = Sheet(height=8.9)
    space = sheet.space(origin=(5.95, 6.45), scale=0.87, turn=20, tilt=23)
    floor, roof, base = -3.7, -3.35, -4.3
    lens = gt.datasets.copper_lens()
    collars = _seventy_holes()
    hit = lens(collars) > 0
    holes = (collars - CLAIM_CENTER) / HECTOMETER
    in_front = holes[:, 1] < 0.36 * holes[:, 0]  # of the lens's long axis
    faint = mixed(GRAY, PAPER, 0.5)

    space.block((-5, -3.5, base), (10, 7, floor - base), ROCK, tint=1)
    space.block((-5, -3.5, floor), (10, 7, -floor), ROCK, tint=0.12)
    for x, y in holes[~hit & ~in_front]:
        space.line([(x, y, 0), (x, y, floor)], faint, 0.5)
    _slab(space, _lens_outline(lens, smoothing=9), floor, roof)
    for x, y in holes[~hit & in_front]:
        space.line([(x, y, 0), (x, y, floor)], faint, 0.5)
    for x, y in holes[hit]:
        space.line([(x, y, 0), (x, y, roof)], mixed(INK, BLUE, 0.4), 0.7)
    space.dots(level(holes[hit], roof), INK, size=4.5)

    ground = level(rectangle(-5, -3.5, 10, 7), 0)
    space.area(ground, mixed(ROCK, PAPER, 0.55), tint=0.8, weight=0)
    space.area(ground, mixed(ROCK, INK, 0.5), tint=0, weight=THIN)
    example = np.array([3.3, 2.1])
    space.area(level(example + rectangle(-0.5, -0.5, 1, 1), 0), GREEN, tint=0.4, weight=1)
    space.dots(level(holes[~hit], 0), INK, size=3.8, hollow=True)
    space.dots(level(holes[hit], 0), INK, size=6)
    _derrick(space, np.array([-1.7, 3.1]))

    space.line([(3.8, 2.6, 0), (3.8, 3.6, 0.5)], GREEN, THIN)
    space.label((3.8, 3.6, 0.5), "100 m by 100 m", GREEN, "n", small=True)
    space.span((-5, -3.5, base - 0.3), (5, -3.5, base - 0.3), "1000 m", INK, "sw")
    space.span((5.2, -3.5, base - 0.25), (5.2, 3.5, base - 0.25), "700 m", INK, "se")
    return sheet


def _bar(pen: Pen, x: float, height: float, color: str, tint: float, width: float = 1) -> None:
    """A bar that stands on the axis, centered on x."""
    pen.area(rectangle(x - width / 2, 0, width, height), color, tint, weight=1)


def two_campaigns() -> Sheet:
    """The only two ways to drill every second piece of a line of six."""
    sheet = Sheet(height=5.6)
    metal = [1, 2, 5, 3, 1, 0]
    spacing = 2
    for first, left in enumerate((0.95, 6.95)):
        pen = sheet.frame(origin=(left, 1.45), scale=(0.82, 0.48))
        drilled = range(first, len(metal), spacing)
        for x, value in enumerate(metal):
            _bar(pen, x, value, BLUE, tint=0.5 if x in drilled else 0.08)
            pen.label((x, value), str(value), INK if x in drilled else GRAY, "n")
        for x in drilled:
            pen.dots((x, -0.5), INK, size=9, hollow=metal[x] == 0)
        pen.span((first, -1.15), (first + spacing, -1.15), "$a = 2$", GREEN)
        terms = " + ".join(map(str, metal[first::spacing]))
        estimate = spacing * sum(metal[first::spacing])
        pen.label((2.5, 7.2), rf"$Q^{{\ast}} = 2\,({terms}) = {estimate}$")
    return sheet


def sweep() -> Sheet:
    """Every hole moves as the first one does, so that each sweeps its own square."""
    sheet = Sheet(height=7.3)
    pen = sheet.frame(origin=(1.45, 1.1), scale=1.92)
    columns, rows = 5, 3
    shift = np.array([0.76, 0.3])
    corners = nodes(range(columns), range(rows))
    for left, bottom in corners:
        pen.area(rectangle(left, bottom, 1, 1), GREEN, tint=0, weight=THIN)
    body = ore_body((2.7, 1.85), 3.5, 2.15)
    pen.area(body, BLUE, tint=0.25)
    pen.area(rectangle(0, 0, 1, 1), GREEN, tint=0.3, weight=2)
    for corner in corners[1:]:
        pen.arrow(corner, corner + 0.92 * shift, GRAY, THIN)
    pen.arrow((0, 0), 0.92 * shift, ORANGE, 2)
    holes = corners + shift
    hit = gt.Polygon(body[:-1]).contains(holes)
    pen.holes(holes, hit, size=9)
    pen.label(shift, "$x_0$", ORANGE, "n")
    pen.span((0, -0.13), (1, -0.13), "$a$", GREEN)
    pen.span((-0.13, 0), (-0.13, 1), "$a$", GREEN, "w")
    return sheet


def stretches() -> Sheet:
    """On a line, hole i sweeps the stretch from ia to (i + 1)a."""
    sheet = Sheet(height=4.5)
    pen = sheet.frame(origin=(0.8, 1.9), scale=(1.7, 2.6))
    count, i, origin = 6, 3, 0.27
    start, end = 1.1, 5.1

    def grade(at: Array) -> Array:
        along = np.clip((at - start) / (end - start), 0, 1)
        return np.asarray(np.sin(np.pi * along) * (0.85 + 0.17 * np.sin(9 * along)))

    x, swept = np.linspace(start, end, 201), np.linspace(i, i + 1, 51)
    pen.area(between(x, grade(x)), BLUE, tint=0.15, weight=0)
    pen.area(between(swept, grade(swept)), GOLD, tint=0.5, weight=0)
    pen.line(curve(x, grade(x)), BLUE)
    pen.axis((-0.2, 0), (count + 0.15, 0), "$x$")
    pen.line([(0, 0), (1, 0)], GREEN, BOLD)
    pen.line([(i, 0), (i + 1, 0)], GOLD, BOLD)
    for tick in range(count):
        pen.line([(tick, -0.05), (tick, 0.05)], INK, THIN)
    for at, name in [(0, "$0$"), (1, "$a$"), (i, "$ia$"), (i + 1.1, "$(i + 1)a$")]:
        pen.label((at, -0.2), name, GREEN)
    for hole, name in [(0, "$x_0$"), (i, "$x_0 + ia$")]:
        pen.guide((hole + origin, 0), (hole + origin, -0.36))
        pen.label((hole + origin, -0.36), name, INK, "s")
    holes = origin + np.arange(count)
    pen.holes(curve(holes, 0), (holes > start) & (holes < end), size=9)
    pen.label((1.65, 0.6), "$f$", BLUE, "nw")
    pen.label((i + 0.5, 0.3), "hole $i$", INK, small=True)
    pen.label((0.5, 0.3), "hole 0", INK, small=True)
    return sheet


def grid_or_scatter() -> Sheet:
    """Seventy holes on a grid, and seventy placed independently."""
    sheet = Sheet(height=5.6)
    lens = gt.datasets.copper_lens()
    scattered = np.random.default_rng(25).uniform((0, 0), (1000, 700), size=(70, 2))
    for middle, name, collars in [
        (3.1, "on a grid", _seventy_holes()),
        (8.9, "scattered", scattered),
    ]:
        pen = sheet.frame(origin=(middle, 2.8), scale=0.53)
        hits = _drilled_claim(pen, lens, collars, size=6)
        pen.label((0, 3.5), name, INK, "n")
        pen.label((0, -3.5), f"{hits} hits", INK, "s")
    return sheet


def extra_holes() -> Sheet:
    """Extra holes give a rich square five votes in a plain mean."""
    sheet = Sheet(height=4.6)
    around = np.array([(0, 0), (0.25, 0), (-0.25, 0), (0, 0.25), (0, -0.25)])
    pen = sheet.frame(origin=(6, 2.65), scale=3.1)
    for middle, tint, count in [(-1, 0.1, 1), (0, 0.45, 5), (1, 0.1, 1)]:
        square = rectangle(middle - 0.5, -0.5, 1, 1)
        pen.area(square, BLUE, tint, weight=0)
        pen.area(square, GREEN, tint=0)
        pen.dots(around[:count] + np.array([middle, 0]), size=9)
        pen.label((middle, -0.5), "1 vote" if count == 1 else f"{count} votes", INK, "s")
    pen.label((-0.48, 0.48), "rich", INK, "se", small=True)
    pen.span((1.6, -0.5), (1.6, 0.5), "$a$", GREEN, "e")
    return sheet


def _patches(seed: int) -> list[Array]:
    """The outlines of rich patches strewn over the claim, in hectometers from its center."""
    x, y = np.linspace(-5, 5, 201), np.linspace(-3.5, 3.5, 141)
    noise = np.random.default_rng(seed).normal(size=(len(x), len(y)))
    smooth = gaussian_filter(noise, sigma=7, mode="wrap")
    rich = float(np.quantile(smooth, 0.78))
    smooth[[0, -1], :] = smooth[:, [0, -1]] = smooth.min()  # closes the patches at the border
    return _contours(x, y, smooth, rich)


def two_roads() -> Sheet:
    """One deposit under three grids, and three deposits under one set of holes."""
    sheet = Sheet(height=8.1)
    lens = gt.datasets.copper_lens()
    origins = [(50, 40), (110, 85), (170, 60)]
    holes = np.array(
        [(-3.6, 1.9), (-2.7, -1.8), (-1, 0.4), (0.1, -0.5), (1.4, 2.2), (2.6, -2.1), (3.8, 0.6)]
    )
    for case, (east, north) in enumerate(origins):
        middle = 2.15 + 3.85 * case
        collars = nodes(np.arange(east, 1000, 200), np.arange(north, 700, 200))
        _drilled_claim(sheet.frame((middle, 5.85), scale=0.35), lens, collars, size=6)
        pen = sheet.frame((middle, 2.25), scale=0.35)
        pen.area(rectangle(-5, -3.5, 10, 7), BLUE, tint=0.17, weight=THIN)
        for patch in _patches(case):
            pen.area(patch, BLUE, tint=0.45, weight=0)
        pen.dots(holes, size=7)
    sheet.label((6, 7.1), "transitive: one deposit, many grids", INK, "n")
    sheet.label((6, 3.5), "intrinsic: many deposits, the same holes", INK, "n")
    sheet.label(
        (6, 1), "all of it is ore: rich where dark, and poor where pale", BLUE, "s", True
    )
    return sheet


def core_and_block() -> Sheet:
    """Two supports cut from the same piece of the lens."""
    sheet = Sheet(height=5.9)
    thickness, side, lift = 1.3, 1.9, 0.9
    space = sheet.space(origin=(6, 3.0), scale=1.05, turn=16, tilt=20)
    space.block((-4.6, -1.7, -thickness), (9.2, 3.4, thickness), PALE_BLUE, tint=1)
    x_core, x_block, radius = -2.4, 0.6, 0.09
    footprint = rectangle(x_block, -side / 2, side, side)
    space.area(level(footprint, 0), BLUE, tint=0.55, weight=THIN)
    for x, y in footprint:
        space.guide((x, y, 0), (x, y, lift))
    space.block((x_block, -side / 2, lift), (side, side, thickness), GREEN, tint=1)
    space.guide((x_core, 0, 0), (x_core, 0, lift))
    space.dots((x_core, 0, 0), BLUE, size=7)
    space.core((x_core, 0, lift + thickness), thickness, radius, GREEN)
    space.label((x_core - 0.15, 0, lift + 0.8), "a core", GREEN, "w")
    space.label((x_block + side + 0.1, side / 2, lift + 0.7), "a block", GREEN, "e")
    space.label((-0.4, -1.7, -thickness / 2), "the lens", INK)
    return sheet


def offset() -> Sheet:
    """A support centered on x, and the point x + t inside it."""
    sheet = Sheet(height=5.6)
    sheet.area(ore_body((6, 2.8), 11, 4.8), BLUE, tint=0.14)
    x, t, side = np.array([6.2, 2.75]), np.array([0.75, 0.75]), 3.1
    left, bottom = x - side / 2
    sheet.area(rectangle(left, bottom, side, side), PAPER, tint=0.8, weight=0)
    sheet.area(rectangle(left, bottom, side, side), GREEN, tint=0.2, weight=2)
    sheet.arrow(x, x + 0.92 * t, ORANGE, 2)
    sheet.dots([x, x + t], INK, size=8)
    sheet.label(x, "$x$", INK, "sw")
    sheet.label(x + t, "$x + t$", INK, "n")
    sheet.label(x + 0.45 * t, "$t$", ORANGE, "se")
    sheet.label((left + 0.1, bottom + 0.1), f"${V}$", GREEN, "ne")
    sheet.label((2.9, 2.6), "the field of $f$", BLUE)
    return sheet


def cuts() -> Sheet:
    """The lens's richest block of 50 m, and the four blocks that the mine cuts in its place."""
    sheet = Sheet(height=6.6)
    side, cutoff, first_center = 50, 2, 1.25
    lens = gt.datasets.copper_lens()
    blocks = lens.moving_average(gt.Rectangle(side, side))
    best = blocks.grid.points[blocks.values.argmax()]
    crossing = first_center + side * (np.floor((best - first_center) / side) + 0.5)
    pen = sheet.frame(origin=(3.4, 3.3), scale=0.058)
    reach = np.linspace(-side, side, 2 * side + 1)
    grades = lens(crossing + nodes(reach, reach)).reshape(len(reach), -1).T
    grades = gaussian_filter(grades, sigma=2.5)
    grades[[0, -1], :] = grades[:, [0, -1]] = 0  # closes the patches at the border
    pen.area(rectangle(-side, -side, 2 * side, 2 * side), BLUE, tint=0.08, weight=0)
    for patch in _contours(reach, reach, grades, cutoff):
        pen.area(patch, BLUE, tint=0.4, weight=0)
    for corner in nodes([-side, 0], [-side, 0]):
        center = corner + side / 2
        pen.area(rectangle(corner[0], corner[1], side, side), GREEN, tint=0, weight=2)
        pen.label(center * (1.6, 1.75), f"{blocks(crossing + center):.1f}%", GREEN)
    left, bottom = best - crossing - side / 2
    pen.area(rectangle(left, bottom, side, side), ORANGE, tint=0, weight=2, dashed=True)
    pen.span((57, -side), (57, 0), "50 m", GREEN, "e")
    sheet.label((6.9, 5.7), "dark: the rich ground", BLUE, "e")
    sheet.label((6.9, 4.9), "green blocks: none pays", GREEN, "e")
    sheet.label((6.9, 4.1), f"the dashed block: {blocks(best):.1f}%", ORANGE, "e")
    return sheet


def counter() -> Sheet:
    """The weights of a block and of a radiation counter, above the grades along a line."""
    sheet = Sheet(height=7)
    t = np.linspace(-60, 60, 481)
    height, b, side = 5, 30, 50
    r = np.hypot(t, height)
    weights = np.exp(-r / b) / r
    weights /= weights.sum() * (t[1] - t[0])
    grades = 0.018 + 0.005 * np.sin(t / 11) + 0.002 * np.sin(t / 2.7)
    ground = -0.05
    block, probe = (sheet.frame((middle, 3.45), (0.04, 50)) for middle in (2.9, 8.7))
    block.area(rectangle(-side / 2, 0, side, 1 / side), GREEN, tint=0.25)
    block.label((0, 0.01), f"$p = 1/{V}$", GREEN)
    block.span((-side / 2, 0.025), (side / 2, 0.025), f"${V}$", GREEN, "n")
    probe.area(between(t, weights), GREEN, tint=0.25, weight=0)
    strip = (t >= 13) & (t <= 18)
    probe.area(between(t[strip], weights[strip]), GOLD, tint=0.9, weight=0)
    probe.area(between(t[strip], ground + grades[strip], ground), GOLD, tint=0.6, weight=0)
    probe.line(curve(t, weights), GREEN)
    probe.label((-9, 0.025), "$p(t)$", GREEN, "w")
    probe.callout((15.5, 0.005), (27, 0.02), r"$p(t)\,dt$", GOLD, "ne")
    probe.guide((15.5, 0), (15.5, ground))
    probe.arrow((0, -0.007), (15.5, -0.007), ORANGE)
    probe.label((7.5, -0.007), "$t$", ORANGE, "s")
    probe.label((12, ground), "$x + t$", INK, "se")
    for pen, name in [(block, "a block"), (probe, "a counter")]:
        pen.axis((-60, 0), (64, 0), "$t$")
        pen.area(between(t, ground + grades, ground), BLUE, tint=0.15, weight=0)
        pen.line(curve(t, ground + grades), BLUE)
        pen.guide((0, 0), (0, ground))
        pen.dots([(0, 0), (0, ground)])
        pen.label((0, ground - 0.002), "$x$", INK, "s")
        pen.label((-48, ground + 0.01), "$f$", BLUE)
        pen.label((0, 0.061), name)
    return sheet


def slant() -> Sheet:
    """The distance r from a counter to the point at the offset t."""
    sheet = Sheet(height=4.6)
    foot, probe, point = (3.6, 1.6), (3.6, 3.6), (8.8, 1.6)
    sheet.area(rectangle(0.4, 0.4, 11.2, 1.2), BLUE, tint=0.2, weight=0)
    sheet.line([(0.4, 1.6), (11.6, 1.6)], BLUE)
    sheet.line([foot, probe], INK, THIN, dashed=True)
    sheet.line([probe, point], PURPLE, 2)
    sheet.right_angle(foot, probe, point)
    sheet.arrow(foot, (8.7, 1.6), ORANGE, 2)
    sheet.dots([foot, point], size=8)
    sheet.dots(probe, GREEN, size=13)
    sheet.label((3.6, 3.7), "the counter", GREEN, "n")
    sheet.label((3.6, 2.6), "height", INK, "w")
    sheet.label((6.2, 2.6), "$r$", PURPLE, "ne")
    for at, name, color in [(3.6, "$x$", INK), (6.2, "$t$", ORANGE), (8.8, "$x + t$", INK)]:
        sheet.label((at, 1.5), name, color, "s")
    return sheet


def mirror() -> Sheet:
    """Lopsided weights laid under five grades, first as they are and then flipped."""
    sheet = Sheet(height=6.6)
    here = 3
    weights = {0: (2 / 3, "2/3"), 1: (1 / 3, "1/3")}
    panels = [(0, 1, "$f_p(3) = 7$"), (6, -1, r"$(f \ast p)(3) = 8$")]
    for left, direction, title in panels:
        grades = sheet.frame(origin=(left, 2.75), scale=(1, 0.18))
        below = sheet.frame(origin=(left, 1.95), scale=(1, -1.4))
        used = [here + direction * t for t in weights]
        for x, grade in FIVE_GRADES.items():
            _bar(grades, x, grade, BLUE, tint=0.5 if x in used else 0.08, width=0.8)
            grades.label((x, grade), str(grade), INK if x in used else GRAY, "n")
        grades.line([(0.4, 0), (5.6, 0)], GRAY, THIN)
        grades.label((here, 0), "$x = 3$", INK, "s", small=True)
        for t, (weight, name) in weights.items():
            _bar(below, here + direction * t, weight, GREEN, tint=0.35, width=0.8)
            below.label((here + direction * t, weight), name, GREEN, "s", small=True)
        words = "$p$ as it is" if direction == 1 else "$p$ flipped"
        below.label((here - direction * 1.5, 0.3), words, GREEN, small=True)
        sheet.label((left + here, 6), title)
    return sheet


def vein() -> Sheet:
    """Three holes through a vein that is rich where it is thin."""
    sheet = Sheet(height=5.2)
    pen = sheet.frame(origin=(0.6, 2.15), scale=(3.6, 0.68))
    x = np.linspace(0, 3, 121)
    half = (2 + 1.5 * np.sin(np.pi * (x - 1.5) / 2)) / 2
    pen.area(rectangle(0, -2.5, 3, 5.3), ROCK, tint=0.3, weight=0)
    pen.area(between(x, half, -half), PALE_BLUE, tint=0.8, weight=0)
    pen.line(curve(x, half), BLUE)
    pen.line(curve(x, -half), BLUE)
    for border in (1, 2):
        pen.guide((border, -2.5), (border, 2.8))
    for at, thickness, grade in [(0.5, 0.5, 12), (1.5, 2, 6), (2.5, 3.5, 3)]:
        pen.line([(at, 2.8), (at, -2.2)], INK, THIN)
        pen.line([(at, thickness / 2), (at, -thickness / 2)], GREEN, 2 * BOLD)
        pen.label((at, 2.8), f"{thickness} m at {grade}%", INK, "n")
    return sheet


def edge() -> Sheet:
    """A counter that stands on waste, with the part of its weight that falls on ore."""
    sheet = Sheet(height=6.6)
    pen = sheet.frame(origin=(6.6, 3.8), scale=(1, 6))
    x, b = -1.5, 1.3
    pen.area(rectangle(-6.1, -0.12, 6.1, 0.12), ROCK, tint=0.5, weight=0)
    pen.area(rectangle(0, -0.12, 4.9, 0.12), BLUE, tint=0.3, weight=0)
    ground = np.linspace(-6.1, 4.9, 221)
    weights = np.exp(-abs(ground - x) / b) / (2 * b)
    on_ore = ground > -0.01
    pen.area(between(ground, weights), GREEN, tint=0.1, weight=0)
    pen.area(between(ground[on_ore], weights[on_ore]), GOLD, tint=0.7, weight=0)
    pen.line(curve(ground, weights), GREEN)
    pen.line([(-6.1, 0), (4.9, 0)], INK, THIN)
    point = 1.3
    pen.guide((x, weights.max()), (x, -0.15))
    pen.guide((0, 0.12), (0, -0.15))
    pen.guide((point, 0), (point, -0.15))
    pen.dots([(x, 0), (point, 0)], size=9)
    for at, name in [(x, "$x$"), (0, "$0$"), (point, "$x + t$")]:
        pen.label((at, -0.2), name)
    pen.span((x, -0.29), (0, -0.29), "$-x$")
    pen.arrow((x, -0.45), (point, -0.45), ORANGE, 2)
    pen.label(((x + point) / 2, -0.45), "$t$", ORANGE, "s")
    one_b = np.exp(-1) / (2 * b)
    pen.span((x - b, one_b), (x, one_b), "$b$", GREEN)
    pen.label((-4, -0.06), "waste, $f = 0$", INK, small=True)
    pen.label((3.2, -0.06), "ore, $f = 1$", INK, small=True)
    pen.label((x - 0.6, 0.28), "$p(t)$", GREEN, "w")
    pen.arrow((1.6, 0.2), (0.5, 0.035), legible(GOLD), THIN)
    pen.label((1.6, 0.2), "the weight on ore", GOLD, "ne", small=True)
    return sheet


def long_sample() -> Sheet:
    """A sample of length l laid along a wave of wavelength b."""
    sheet = Sheet(height=4.8)
    pen = sheet.frame(origin=(0.5, 2.45), scale=(1, 1.1))
    wavelength, center, length = 4, 5.5, 2.4
    x = np.linspace(0, 10.5, 301)
    inside = np.linspace(center - length / 2, center + length / 2, 101)

    def wave(at: Array) -> Array:
        return np.cos(2 * np.pi * (at - 1) / wavelength)

    pen.area(between(inside, wave(inside)), GOLD, tint=0.45, weight=0)
    pen.axis((0, 0), (10.9, 0))
    pen.line(curve(x, wave(x)), BLUE, PLAIN + 0.5)
    pen.line([(inside[0], 0), (inside[-1], 0)], GREEN, BOLD + 1)
    for end in (inside[0], inside[-1]):
        pen.guide((end, 0), (end, -1.4))
    pen.dots((center, 0), size=9)
    pen.label((center, 0), "$x$", INK, "s")
    pen.span((inside[0], -1.4), (inside[-1], -1.4), r"$\ell$", GREEN)
    pen.span((1, 1.25), (1 + wavelength, 1.25), "$b$", BLUE, "n")
    pen.label((9, 1), "$f$", BLUE, "n")
    return sheet
