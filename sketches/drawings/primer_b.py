"""Waves."""

import numpy as np

from ..colors import BLUE, GOLD, GRAY, GREEN, INK, ORANGE, PURPLE, ROCK, legible, mixed
from ..outlines import arc, between, curve, rectangle
from ..pen import BOLD, PLAIN, THIN, Array, Pen
from ..sheet import Sheet

TURN = 2 * np.pi


def one_wave() -> Sheet:
    """A wave's amplitude, its wavelength, and the shift of its crest."""
    sheet = Sheet(height=5.2)
    pen = sheet.frame(origin=(1.3, 2.1), scale=(4.2, 1.6))
    x, crest = np.linspace(-0.2, 2.25, 400), 0.3
    wave = np.cos(TURN * (x - crest))
    pen.area(between(x, wave, -1.05), ROCK, 0.3, weight=0)
    pen.axis((-0.2, 0), (2.36, 0), "$x$")
    pen.line([(0, -1.05), (0, 1.4)], GRAY, THIN)
    pen.label((0, 0), "0", GRAY, "nw", small=True)
    pen.line(curve(x, wave), BLUE, BOLD)
    for position in (crest, crest + 1):
        pen.guide((position, 1), (position, 1.4))
    pen.span((0, 1.3), (crest, 1.3), "shift", ORANGE, "n")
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
        (0.5, 2, "the same wave twice", "½"),
        (6.5, 3, "two different waves", "0"),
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
    """A lone body is made to repeat, and then its copies are sent farther off."""
    sheet = Sheet(height=5.9)
    x, peak = np.linspace(0, 1, 100), 1 / 3
    for height, period, count in [(4.3, 1.5, 2), (1.4, 3.3, 1)]:
        pen = sheet.frame(origin=(5.1, height), scale=(1.35, 1.1))
        for i in range(-count, count + 1):
            color, tint = (ORANGE, 0.08) if i else (BLUE, 0.3)
            pen.area(between(x + i * period, _lens(x)), color, tint, dashed=i != 0)
        pen.axis((-3.45, 0), (4.5, 0), "$x$")
        pen.span((peak, -0.3), (peak + period, -0.3), "$a$", GREEN)
        pen.label((peak + 0.03, 0.45), "$f$", BLUE)
    return sheet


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
    plane.label((0.43, 0.42), r"$2\pi ut$", ORANGE, small=True)
    plane.label(start, "before", BLUE, "e", small=True)
    plane.label(end, "after", ORANGE, "ne", small=True)
    plane.label((0.76, 0.14), r"$\sqrt{G}$", BLUE, small=True)
    return sheet


def segment_and_waves() -> Sheet:
    """Within a segment whole cycles cancel, and only the ends are left to count."""
    sheet = Sheet(height=8.2)
    x = np.linspace(-0.66, 0.66, 600)
    inside = np.linspace(-0.5, 0.5, 600)
    rows = [
        (6.9, 0.4, "a long wave:\nall of it counts"),
        (5.1, 1.0, "one whole cycle:\nall of it cancels"),
        (2.9, 4.5, "a short wave:\nthe ends count"),
    ]
    for height, u, words in rows:
        pen = sheet.frame(origin=(4.5, height), scale=(6, 0.8))
        whole = np.floor(u) / (2 * u)  # half the length that whole cycles fill
        middle = np.linspace(-whole, whole, 600)
        pen.area(between(middle, np.cos(TURN * u * middle)), GRAY, 0.3, weight=0)
        end = np.linspace(whole, inside[-1], 100)
        for side in (-1, 1):
            pen.area(between(side * end, np.cos(TURN * u * end)), GOLD, 0.55, weight=0)
        pen.line([(x[0], 0), (x[-1], 0)], GRAY, THIN)
        pen.line(curve(x, np.cos(TURN * u * x)), PURPLE, THIN)
        pen.line(curve(inside, np.cos(TURN * u * inside)), PURPLE, 2)
        sheet.label((8.75, height + 0.1), words, INK, "e", small=True)
    pen = sheet.frame(origin=(4.5, 1.1), scale=(6, 1))
    for edge in (-0.5, 0.5):
        pen.guide((edge, 0), (edge, 6.7))
    pen.area(rectangle(-0.5, 0, 1, 0.55), BLUE, 0.25)
    pen.axis((x[0], 0), (x[-1], 0), "$x$")
    pen.label((0, 0.27), "ore", BLUE, small=True)
    pen.label((-0.5, 0), "$-b/2$", BLUE, "s")
    pen.label((0.5, 0), "$b/2$", BLUE, "s")
    return sheet


def ripples() -> Sheet:
    """Straight ripples in relief, and their crests on a map with the frequency's arrow."""
    sheet = Sheet(height=6)
    u = np.array([3, 4])
    rho = np.hypot(*u)
    east, north = np.meshgrid(*2 * [np.linspace(-0.5, 0.5, 130)])
    height = 0.028 * np.cos(TURN * (u[0] * east + u[1] * north))
    space = sheet.space(origin=(2.95, 3.4), scale=3.7, turn=22, tilt=38)
    space.surface(east, north, height, GOLD)
    relief = np.dstack([east, north, height])
    for far_edge in (relief[-1], relief[:, 0]):
        space.line(far_edge, legible(GOLD), THIN)
    for near_edge, shade in [(relief[0], 0.1), (relief[:, -1], 0.25)]:
        base = near_edge[[-1, 0]] * (1, 1, 0) - (0, 0, 0.16)
        face = np.vstack([near_edge, base])
        space.area(face, mixed(ROCK, INK, shade), tint=1, weight=0)
        space.line([*face, face[0]], legible(GOLD), THIN)
    pen = sheet.frame(origin=(6.8, 1.1), scale=4.1)
    pen.area(rectangle(0, 0, 1, 1), GOLD, 0.1, weight=0)
    for crest in range(1, u.sum()):
        x = np.clip([(crest - u[1]) / u[0], crest / u[0]], 0, 1)
        pen.line(curve(x, (crest - u[0] * x) / u[1]), GOLD, 2)
    pen.axis((0, 0), (1.08, 0), "$x$")
    pen.axis((0, 0), (0, 1.1), "$y$", "w")
    pen.dots(curve(np.arange(1, u[0] + 1) / u[0], 0))
    pen.dots(curve(0, np.arange(1, u[1] + 1) / u[1]))
    pen.span((1 / 3, -0.06), (2 / 3, -0.06), "$1/u_x$", GREEN)
    pen.span((-0.06, 0), (-0.06, 1 / 4), "$1/u_y$", GREEN, "w")
    across = u / rho
    pen.arrow((0, 0), 0.68 * across, PURPLE, 2.4)
    pen.label(0.7 * across + (0.045, -0.03), "$u$", PURPLE)
    start = np.array([0.76, 0.68])  # on the fifth crest
    pen.span(start, start + across / rho, "", GREEN)
    pen.label(start + across / rho / 2 + (-0.1, 0.075), r"$1/\rho$", GREEN, small=True)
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
