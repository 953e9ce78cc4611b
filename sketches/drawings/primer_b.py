"""Waves."""

import numpy as np

from ..colors import BLUE, GOLD, GRAY, GREEN, INK, ORANGE, PURPLE, ROCK, legible, mixed
from ..outlines import arc, between, curve, nodes, rectangle
from ..pen import BOLD, PLAIN, THIN, Array, Pen
from ..sheet import Sheet

TURN = 2 * np.pi
LENS_MIDDLE = 0.4  # the center of mass of `_lens`


def one_wave() -> Sheet:
    """A wave's amplitude, its wavelength, and the shift of its crest."""
    sheet = Sheet(height=5.2)
    pen = sheet.frame(origin=(1.3, 2.1), scale=(4.2, 1.6))
    x, crest = np.linspace(-0.2, 2.25, 400), 0.3
    wave = np.cos(TURN * (x - crest))
    _signed_area(pen, x, wave, strong=False)
    pen.axis((-0.2, 0), (2.36, 0), "$x$")
    pen.line([(0, -1.05), (0, 1.4)], GRAY, THIN)
    pen.label((0, -1.05), "$x = 0$", GRAY, "e", small=True)
    pen.line(curve(x, wave), BLUE, BOLD)
    for position in (crest, crest + 1):
        pen.guide((position, 1), (position, 1.4))
    pen.span((0, 1.3), (crest, 1.3), r"$\theta/(2\pi u)$", ORANGE, "n")
    pen.span((crest, 1.3), (crest + 1, 1.3), "wavelength $1/u$", GREEN, "n")
    pen.span((crest + 1, 0), (crest + 1, 0.98), "$R$", INK, "e")
    return sheet


def cosine_and_sine() -> Sheet:
    """Three parts of a cosine and four of a sine make one wave of amplitude five."""
    sheet = Sheet(height=5.2)
    c, s = 3, 4
    pen = sheet.frame(origin=(0.6, 2.3), scale=(5.8, 0.36))
    x = np.linspace(0, 1, 300)
    cosine, sine = c * np.cos(TURN * x), s * np.sin(TURN * x)
    pen.axis((0, 0), (1.06, 0), "$x$")
    pen.line([(0, -5), (0, 6)], GRAY, THIN)
    pen.line(curve(x, cosine), GREEN)
    pen.line(curve(x, sine), PURPLE, dashed=True)
    pen.line(curve(x, cosine + sine), BLUE, BOLD)
    pen.label((0.17, 5), "their sum", BLUE, "n")
    pen.label((0.33, -2.3), "3 cos", GREEN, "w")
    pen.label((0.39, 3), "4 sin", PURPLE, "e")
    triangle = sheet.frame(origin=(7.8, 1.05), scale=0.85)
    triangle.area([(0, 0), (c, 0), (c, s)], BLUE, 0.08, weight=0)
    triangle.right_angle((c, 0), (0, 0), (c, s))
    triangle.line(arc((0, 0), 0.7, 0, np.degrees(np.arctan2(s, c))), ORANGE)
    triangle.line([(0, 0), (c, 0)], GREEN, BOLD)
    triangle.line([(c, 0), (c, s)], PURPLE, BOLD)
    triangle.line([(0, 0), (c, s)], BLUE, BOLD)
    triangle.label((0.95, 0.45), r"$\theta$", ORANGE)
    triangle.label((c / 2, 0), "$c = 3$", GREEN, "s")
    triangle.label((c, s / 2), "$s = 4$", PURPLE, "e")
    triangle.label((c / 2, s / 2), "$R = 5$", BLUE, "nw")
    return sheet


def products() -> Sheet:
    """A wave times itself stays above zero, and times another it cancels."""
    sheet = Sheet(height=7.1)
    x = np.linspace(0, 1, 600)
    first = np.cos(TURN * 2 * x)
    for left, q, title, mean in [
        (0.5, 2, "wave 2 and wave 2", "½"),
        (6.5, 3, "wave 2 and wave 3", "0"),
    ]:
        second = np.cos(TURN * q * x)
        top, bottom = sheet.frame((left, 5.2), (5, 0.7)), sheet.frame((left, 2.2), (5, 1.1))
        top.label((0.5, 1.9), title)
        top.line([(0, 0), (1, 0)], GRAY, THIN)
        top.line(curve(x, first), BLUE, BOLD)
        top.line(curve(x, second), INK if q == 2 else PURPLE, dashed=True)
        bottom.arrow((0.5, 1.9), (0.5, 1.25), GRAY)
        bottom.label((0.5, 1.6), "multiply", GRAY, "e", small=True)
        both = first * second
        bottom.area(between(x, np.maximum(both, 0)), GOLD, 0.4, weight=0)
        bottom.area(between(x, np.minimum(both, 0)), GRAY, 0.35, weight=0)
        bottom.line([(0, 0), (1, 0)], GRAY, THIN)
        bottom.line(curve(x, both), INK, PLAIN)
        bottom.label((0.5, -1.4), f"the mean is {mean}")
        if q == 2:
            bottom.line([(0, 0.5), (1, 0.5)], ORANGE, dashed=True)
            bottom.span((0, -0.35), (1, -0.35), "$a$", GREEN)
    return sheet


def _lens(x: Array) -> Array:
    """A lopsided profile between 0 and 1, whose peak is 1 high and stands at 1/3."""
    return np.asarray(x * (1 - x) ** 2 * 27 / 4)


def copies() -> Sheet:
    """A lone body is made to repeat, and one period holds just the body."""
    sheet = Sheet(height=4)
    pen = sheet.frame(origin=(5.7, 1), scale=(2, 1.5))
    x, period = np.linspace(0, 1, 100), 2
    pen.area(rectangle(-period / 2, 0, period, 1.3), GREEN, 0.1, weight=0)
    for i in (-1, 0, 1):
        color, tint = (ORANGE, 0.08) if i else (BLUE, 0.3)
        pen.area(between(x - LENS_MIDDLE + i * period, _lens(x)), color, tint, dashed=i != 0)
    pen.axis((-2.65, 0), (2.8, 0), "$x$")
    pen.span((-period / 2, 1.3), (period / 2, 1.3), "one period, $a$", GREEN, "n")
    for position, name in [(-period / 2, "$-a/2$"), (0, "0"), (period / 2, "$a/2$")]:
        pen.line([(position, 0), (position, -0.07)], GRAY, THIN)
        pen.label((position, -0.03), name, INK, "s")
    pen.label((0, 0.45), "$f$", BLUE)
    return sheet


def crowding() -> Sheet:
    """A longer period reads the same cosine sum at closer frequencies."""
    sheet = Sheet(height=4.5)
    x, highest = np.linspace(0, 1, 400), 2

    def cosine_sum(u: Array) -> Array:
        waves = np.cos(TURN * np.outer(u, x - LENS_MIDDLE))
        return np.asarray(waves @ _lens(x) / _lens(x).sum())

    for left, period in [(0.9, 3), (6.7, 12)]:
        pen = sheet.frame(origin=(left, 1), scale=(2.1, 2.5))
        u, read = np.linspace(0, highest, 200), np.arange(1, highest * period + 1) / period
        pen.axis((0, 0), (highest + 0.2, 0), "$u$")
        pen.axis((0, 0), (0, 1.15), r"$\Phi_c$", "e")
        pen.line(curve(u, cosine_sum(u)), BLUE)
        for frequency, height in curve(read, cosine_sum(read)):
            pen.line([(frequency, 0), (frequency, height)], GREEN, THIN)
        pen.dots(curve(read, cosine_sum(read)), GREEN, size=6)
        pen.label((1.45, 0.85), f"$a = {period}$", GREEN)
        pen.label((0, 0), "0", GRAY, "s", small=True)
        pen.label((0, 1), "$Q$", GRAY, "w", small=True)
        if period == 3:
            pen.label((1 / period, 0), "$1/a$", GREEN, "s", small=True)
            pen.label((2 / period, 0), "$2/a$", GREEN, "s", small=True)
    return sheet


def two_veins() -> Sheet:
    """Two narrow veins read a test wave at just two places."""
    sheet = Sheet(height=6.5)
    x, veins = np.linspace(-0.25, 1.25, 200), np.array([0, 1])
    for left, u, name in [(0.95, 0.25, "¼"), (4.95, 0.5, "½"), (8.95, 1, "1")]:
        pen = sheet.frame(origin=(left, 4.1), scale=(2.1, 1))
        ore = sheet.frame(origin=(left, 1.7), scale=(2.1, 1))
        ore.line([(x[0], 0), (x[-1], 0)], GRAY, THIN)
        for vein in veins:
            ore.area(rectangle(vein - 0.04, 0, 0.08, 0.9), BLUE, 0.5, weight=THIN)
            ore.label((vein, 0), f"$x = {vein}$", BLUE, "s", small=True)
            ore.guide((vein, 0.9), (vein, 3.6))
        pen.line([(x[0], 0), (x[-1], 0)], GRAY, THIN)
        pen.line(curve(x, np.sin(TURN * u * x)), GREEN, dashed=True)
        pen.line(curve(x, np.cos(TURN * u * x)), PURPLE, 2.2)
        pen.dots(curve(veins, np.cos(TURN * u * veins)), size=9)
        pen.dots(curve(veins, np.sin(TURN * u * veins)), size=8, hollow=True)
        pen.label((0.5, 1.75), f"$u$ = {name}")
    sheet.label((4, 0.55), r"solid: $\cos\,2\pi ux$", PURPLE)
    sheet.label((8, 0.55), r"dashed: $\sin\,2\pi ux$", GREEN)
    return sheet


def _signed_area(pen: Pen, x: Array, height: Array, strong: bool) -> None:
    """The area under a curve, gold above zero and gray below."""
    tint = 0.6 if strong else 0.3
    pen.area(between(x, np.maximum(height, 0)), GOLD, tint, weight=0)
    pen.area(between(x, np.minimum(height, 0)), GRAY, tint, weight=0)
    if strong:
        pen.area(between(x, height), INK, tint=0)


def moved() -> Sheet:
    """Moving a body turns the arrow of its two sums, and does not change its length."""
    sheet = Sheet(height=5.2)
    pen = sheet.frame(origin=(0.7, 1.1), scale=(2.1, 2))
    x, t, peak = np.linspace(0, 1, 100), 1.15, 1 / 3
    pen.area(between(x, _lens(x)), BLUE, 0.25)
    pen.area(between(x + t, _lens(x)), ORANGE, 0.1, dashed=True)
    pen.axis((-0.1, 0), (2.3, 0), "$x$")
    pen.arrow((peak, 1.2), (peak + t, 1.2), ORANGE)
    pen.label((peak + t / 2, 1.2), "$t$", ORANGE, "n")
    pen.label((peak + 0.03, 0.4), "$f$", BLUE)
    plane = sheet.frame(origin=(7.2, 1.1), scale=3)
    before, after = 22, 68
    start, end = arc((0, 0), 1, before, after)[[0, -1]]
    plane.line(arc((0, 0), 1, 0, 90), GRAY, THIN, dashed=True)
    plane.axis((0, 0), (1.2, 0), r"$\Phi_c$")
    plane.axis((0, 0), (0, 1.2), r"$\Phi_s$", "w")
    plane.line(arc((0, 0), 0.36, before, after), ORANGE)
    plane.arrow((0, 0), start, BLUE, 2.2)
    plane.arrow((0, 0), end, ORANGE, 2.2)
    plane.label((0.35, 0.35), "$B$", ORANGE)
    plane.label(start, "before", BLUE, "e", small=True)
    plane.label(end, "after", ORANGE, "ne", small=True)
    plane.label((0.76, 0.14), r"$\sqrt{G}$", BLUE, small=True)
    return sheet


def segment_and_waves() -> Sheet:
    """Within a segment whole cycles cancel, and only the ends are left to count."""
    sheet = Sheet(height=10.3)
    x = np.linspace(-0.66, 0.66, 600)
    inside = np.linspace(-0.5, 0.5, 600)
    rows = [
        (8.9, 0.12, "small $u$:\nall of it counts"),
        (7, 1.0, "$u = 1/b$:\nall of it cancels"),
        (3.6, 4.5, "large $u$:\nthe ends count"),
    ]
    for height, u, words in rows:
        pen = sheet.frame(origin=(4.5, height), scale=(6, 0.8))
        _signed_area(pen, inside, np.cos(TURN * u * inside), strong=False)
        pen.line([(x[0], 0), (x[-1], 0)], GRAY, THIN)
        pen.line(curve(x, np.cos(TURN * u * x)), PURPLE, THIN)
        pen.line(curve(inside, np.cos(TURN * u * inside)), PURPLE, 2)
        sheet.label((8.75, height + 0.1), words, INK, "e", small=True)
    whole = np.floor(u) / (2 * u)  # half the length that the short wave's whole cycles fill
    end = np.linspace(whole, inside[-1], 100)
    for side in (-1, 1):
        _signed_area(pen, side * end, np.cos(TURN * u * end), strong=True)
        pen.arrow((side * 0.3, 1.85), (side * (whole + 0.01), 1.1), INK, THIN)
    pen.label((0, 2.15), r"each scrap: $\sin(\pi ub)\,/\,2\pi u$", INK, small=True)
    pen.span((-whole, -1.3), (whole, -1.3), "four whole cycles cancel", GRAY)
    pen = sheet.frame(origin=(4.5, 1), scale=(6, 1))
    for edge in (-0.5, 0.5):
        pen.guide((edge, 0), (edge, 8.8))
    pen.area(rectangle(-0.5, 0, 1, 0.55), BLUE, 0.25)
    pen.axis((x[0], 0), (x[-1], 0), "$x$")
    pen.label((0, 0.27), "ore", BLUE, small=True)
    pen.label((-0.5, 0), "$-b/2$", BLUE, "s")
    pen.label((0.5, 0), "$b/2$", BLUE, "s")
    return sheet


def wave_on_a_slope() -> Sheet:
    """A cycle cancels on a straight slope, but leaves a scrap across a corner."""
    sheet = Sheet(height=6.3)
    pen = sheet.frame(origin=(5.8, 3), scale=(1.5, 2.6))
    half_length, on_slope = 3.5, -2

    def tent(at: Array) -> Array:
        return np.asarray(1 - abs(at) / half_length)

    x = np.linspace(-half_length, half_length, 801)
    _signed_area(pen, x, tent(x) * np.cos(TURN * x), strong=False)
    pen.axis((-3.6, 0), (3.7, 0), "$x$")
    pen.line(curve(x, tent(x) * np.cos(TURN * x)), PURPLE)
    pen.line(curve(x, tent(x)), BLUE, BOLD)
    for middle in (on_slope, 0):
        cycle = middle + np.linspace(-0.5, 0.5, 201)
        _signed_area(pen, cycle, tent(cycle) * np.cos(TURN * cycle), strong=True)
    pen.label((1.2, 0.7), "$f(x)$", BLUE, "ne")
    pen.label((2.6, -0.6), "$f(x)$ times the wave", PURPLE, "s", small=True)
    pen.label((on_slope - 0.3, -0.6), "these three cancel", INK, "s", small=True)
    pen.label((0, -0.88), "these leave a scrap", INK, "s", small=True)
    pen.span((-0.5, 1.08), (0.5, 1.08), "", GREEN)
    pen.label((-0.5, 1.08), "$1/u$", GREEN, "w")
    return sheet


def ripples() -> Sheet:
    """Ripples in relief, and their crests on a map with a walk squarely across them."""
    sheet = Sheet(height=6.7)
    u = np.array([3, 4])
    rho = np.hypot(*u)
    east, north = np.meshgrid(*2 * [np.linspace(-0.5, 0.5, 130)])
    height = 0.028 * np.cos(TURN * (u[0] * east + u[1] * north))
    space = sheet.space(origin=(2.75, 3.7), scale=3.5, turn=22, tilt=38)
    space.surface(east, north, height, GOLD)
    relief = np.dstack([east, north, height])
    for far_edge in (relief[-1], relief[:, 0]):
        space.line(far_edge, legible(GOLD), THIN)
    for near_edge, shade in [(relief[0], 0.1), (relief[:, -1], 0.25)]:
        base = near_edge[[-1, 0]] * (1, 1, 0) - (0, 0, 0.16)
        face = np.vstack([near_edge, base])
        space.area(face, mixed(ROCK, INK, shade), tint=1, weight=0)
        space.line([*face, face[0]], legible(GOLD), THIN)
    pen = sheet.frame(origin=(6.9, 1.45), scale=4)
    pen.area(rectangle(0, 0, 1, 1), GOLD, 0.1, weight=0)
    for crest in range(1, u.sum()):
        x = np.clip([(crest - u[1]) / u[0], crest / u[0]], 0, 1)
        y = (crest - u[0] * x) / u[1]
        pen.line(curve(x, y), GOLD, 2)
        pen.label((x[1], y[1]), str(crest), GOLD, "s" if crest <= u[0] else "e", small=True)
    pen.label((-0.11, 0), "crest 0", GOLD, "s", small=True)
    pen.axis((0, 0), (1.08, 0), "$x$")
    pen.axis((0, 0), (0, 1.1), "$y$", "n")
    pen.dots(curve(np.arange(1, u[0] + 1) / u[0], 0))
    pen.dots(curve(0, np.arange(1, u[1] + 1) / u[1]))
    pen.label((0.5, -0.13), "$u_x = 3$", INK, "s")
    pen.label((0, 0.62), "$u_y = 4$", INK, "w")
    across = u / rho
    pen.arrow((0, 0), across, PURPLE, 2.4)
    pen.right_angle(2 * across / rho, across, (2 / u[0], 0))
    pen.dots(np.outer(np.arange(1, rho), across / rho), PURPLE, size=8)
    pen.label((0.56, 1.02), "1 m crosses 5 crests", PURPLE, "n", small=True)
    return sheet


def _point_on_circle(pen: Pen, angle: float, name: str, color: str) -> None:
    """An arrow of length 1 at this angle in degrees, with its name at the tip."""
    tip = arc((0, 0), 1, 0, angle)[-1]
    pen.arrow((0, 0), tip, color, 2.2)
    pen.label(tip, name, color, "ne" if angle > 0 else "se")


def complex_arrow() -> Sheet:
    """A complex number holds a cosine and a sine, and its conjugate is its mirror image."""
    sheet = Sheet(height=6.2)
    pen = sheet.frame(origin=(5.2, 2.8), scale=2.4)
    angle = 42
    cosine, sine = arc((0, 0), 1, 0, angle)[-1]
    pen.line(arc((0, 0), 1), GRAY, THIN, dashed=True)
    pen.axis((-1.2, 0), (1.5, 0), "real part")
    pen.axis((0, -1.05), (0, 1.22), "imaginary part", "e")
    pen.line([(0, 0), (cosine, 0)], GREEN, BOLD)
    pen.line([(0, 0), (0, sine)], PURPLE, BOLD)
    pen.guide((0, sine), (cosine, sine), (cosine, -sine))
    pen.line(arc((0, 0), 0.28, 0, angle), INK, THIN)
    _point_on_circle(pen, angle, r"$e^{\mathrm{i}\theta}$", BLUE)
    _point_on_circle(pen, -angle, r"$e^{-\mathrm{i}\theta}$", ORANGE)
    pen.label((0.39, 0.14), r"$\theta$")
    pen.label((0.47, 0), r"$\cos\,\theta$", GREEN, "s", small=True)
    pen.label((0, sine / 2), r"$\sin\,\theta$", PURPLE, "w", small=True)
    return sheet


def tent_and_slope() -> Sheet:
    """A tent has corners, so its slope has jumps, and their slopes are spikes."""
    sheet = Sheet(height=8.5)
    tent, slope, spikes = (
        sheet.frame((4.3, height), (5.4, unit))
        for height, unit in [(6.5, 0.75), (4.8, 0.2), (2.1, 0.18)]
    )
    for x in (-0.5, 0, 0.5):
        sheet.guide(tent.on_sheet((x, 0)), spikes.on_sheet((x, 4 if x else 0)))
    tent.area([(-0.5, 0), (0, 2), (0.5, 0)], BLUE)
    for left, height in [(-0.5, 4), (0, -4)]:
        slope.area(rectangle(left, 0, 0.5, height), ORANGE, 0.15)
        slope.label((left + 0.25, height / 2), f"${height:+}$", ORANGE)
    for x, jump in [(-0.5, 4), (0, -8), (0.5, 4)]:
        spikes.line([(x, 0), (x, jump)], PURPLE, BOLD)
        spikes.label((x, 0.7 * jump), f"${jump:+}$", PURPLE, "e")
    for x, name in [(-0.5, "−½"), (0.5, "½")]:
        spikes.label((x, 0), name, GRAY, "s")
    for pen, name, color in [
        (tent, "the tent, $f$", BLUE),
        (slope, "its slope, $f'$", ORANGE),
        (spikes, "the slope's jumps", PURPLE),
    ]:
        pen.axis((-0.7, 0), (0.68, 0), "$x$")
        pen.label((0.78, 0), name, color, "e", small=True)
    return sheet


def half_the_waves() -> Sheet:
    """Opposite frequencies are one wave, so half of the lattice is enough."""
    sheet = Sheet(height=6.2)
    pen = sheet.frame(origin=(6, 2.8), scale=1)
    pen.axis((-2.5, 0), (2.7, 0), "$q_1$")
    pen.axis((0, -2.4), (0, 2.6), "$q_2$", "n")
    lattice = nodes(np.arange(-2, 3), np.arange(-2, 3))
    east, north = lattice.T
    upper = (north > 0) | ((north == 0) & (east > 0))
    pen.arrow((0, 0), (0.9, 0.9), PURPLE, 2.2)
    pen.arrow((0, 0), (-0.9, -0.9), PURPLE, 2.2)
    pen.dots(lattice[upper], size=9)
    pen.dots(-lattice[upper], size=8, hollow=True)
    pen.label((2.4, 1.5), "count these", INK, "e")
    pen.label((-2.4, -1.5), "the same\nwaves again", GRAY, "w")
    return sheet
