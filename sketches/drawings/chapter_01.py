"""Regionalized variables."""

import numpy as np
from scipy.ndimage import gaussian_filter1d

import geoteach as gt

from ..colors import BLUE, GOLD, GRAY, GREEN, INK, ORANGE, PAPER, ROCK, mixed
from ..outlines import between, curve, nodes, ore_body, rectangle
from ..pen import BOLD, PLAIN, THIN, Array, Pen
from ..sheet import Sheet
from ..space import Space, level

HECTOMETER = 100  # the block diagram's unit, in meters
CLAIM_CENTER = np.array([500, 350])
FIVE_GRADES = {1: 3, 2: 12, 3: 6, 4: 9, 5: 3}
PALE_BLUE = mixed(BLUE, "white", 0.55)


def _lens_outline(lens: gt.Raster) -> Array:
    """The edge of the copper lens, in hectometers from the center of the claim."""
    angles = np.linspace(0, 2 * np.pi, 360, endpoint=False)
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    steps = np.arange(500.0)
    in_ore = [lens(CLAIM_CENTER + np.outer(steps, way)) > 0 for way in directions]
    farthest = (steps * np.array(in_ore)).max(axis=1)
    margin = 8  # meters, so that a hole at the very edge is seen to hit
    radii = gaussian_filter1d(farthest, sigma=2, mode="wrap") + margin
    outline = radii[:, None] * directions / HECTOMETER
    return np.vstack([outline, outline[0]])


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
    collars = nodes(np.arange(30, 1000, 100), np.arange(60, 700, 100))
    hit = lens(collars) > 0
    holes = (collars - CLAIM_CENTER) / HECTOMETER
    in_front = holes[:, 1] < 0.36 * holes[:, 0]  # of the lens's long axis
    faint = mixed(GRAY, PAPER, 0.5)

    space.block((-5, -3.5, base), (10, 7, floor - base), ROCK, tint=1)
    space.block((-5, -3.5, floor), (10, 7, -floor), ROCK, tint=0.12)
    for x, y in holes[~hit & ~in_front]:
        space.line([(x, y, 0), (x, y, floor)], faint, 0.5)
    _slab(space, _lens_outline(lens), floor, roof)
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

    space.callout((3.68, 2.3, 0), (3.6, 3.6, 0.5), "100 m by 100 m", GREEN, "n")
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
    shift = np.array([0.68, 0.42])
    corners = nodes(range(columns), range(rows))
    for left, bottom in corners:
        shade = 0.13 if (left + bottom) % 2 == 0 else 0.04
        pen.area(rectangle(left, bottom, 1, 1), GREEN, shade, weight=0.5)
    body = ore_body((2.7, 1.85), 3.5, 2.15)
    pen.area(body, BLUE, tint=0.25)
    pen.area(rectangle(0, 0, 1, 1), GREEN, tint=0.25, weight=2)
    for corner in corners[1:]:
        pen.arrow(corner, corner + 0.92 * shift, GRAY, THIN)
    pen.arrow((0, 0), 0.92 * shift, ORANGE, 2)
    holes = corners + shift
    hit = gt.Polygon(body[:-1]).contains(holes)
    pen.dots(holes[hit], INK, size=9)
    pen.dots(holes[~hit], INK, size=7, hollow=True)
    pen.label(shift, "$x_0$", ORANGE, "n")
    pen.span((0, -0.13), (1, -0.13), "$a$", GREEN)
    pen.span((-0.13, 0), (-0.13, 1), "$a$", GREEN, "w")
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
    sheet.label((left + 0.1, bottom + 0.1), "$v$", GREEN, "ne")
    sheet.label((2.9, 2.6), "the field of $f$", BLUE)
    return sheet


def counter() -> Sheet:
    """The weights of a block and of a radiation counter, along a line."""
    sheet = Sheet(height=5.2)
    t = np.linspace(-60, 60, 481)
    height, b, side = 5, 30, 50
    r = np.hypot(t, height)
    weights = np.exp(-r / b) / r
    weights /= weights.sum() * (t[1] - t[0])
    block, probe = (sheet.frame((middle, 1.6), (0.04, 50)) for middle in (2.9, 8.7))
    block.area(rectangle(-side / 2, 0, side, 1 / side), GREEN, tint=0.25)
    block.label((0, 1 / side), "$p(t) = 1/v$", GREEN, "n")
    block.span((-side / 2, -0.015), (side / 2, -0.015), "$v$", GREEN)
    probe.area(between(t, weights), GREEN, tint=0.25, weight=0)
    probe.line(curve(t, weights), GREEN)
    probe.label((9, 0.025), "$p(t)$", GREEN, "e")
    for pen, name in [(block, "a block"), (probe, "a counter")]:
        pen.axis((-60, 0), (64, 0), "$t$")
        pen.dots((0, 0))
        pen.label((0, 0), "$0$", INK, "s")
        pen.label((0, 0.061), name)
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
    sheet = Sheet(height=5.2)
    pen = sheet.frame(origin=(6.6, 2.1), scale=(1, 6))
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
    pen.guide((x, weights.max()), (x, -0.18))
    pen.guide((0, 0.12), (0, -0.18))
    pen.dots((x, 0), size=9)
    pen.label((x, -0.18), "$x$", INK, "s")
    pen.label((0, -0.18), "$0$", INK, "s")
    pen.label((-4, -0.06), "waste, $f = 0$", INK, small=True)
    pen.label((2.6, -0.06), "ore, $f = 1$", INK, small=True)
    pen.label((x - 0.6, 0.28), "$p(t)$", GREEN, "w")
    pen.callout((0.5, 0.035), (1.6, 0.2), "the weight on ore", GOLD, "ne")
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
