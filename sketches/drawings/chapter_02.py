"""Covariograms."""

from itertools import product

import numpy as np
from numpy.typing import ArrayLike

import geoteach as gt

from ..colors import BLUE, GOLD, GRAY, GREEN, INK, ORANGE, PAPER, PURPLE, mixed
from ..outlines import arc, between, curve, nodes, ore_body, rectangle
from ..pen import BOLD, PLAIN, THIN, Array, Pen
from ..sheet import Sheet
from ..space import level


def _unit(degrees: float) -> Array:
    """The unit vector at this angle, counterclockwise from the east."""
    return np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])


def _shared(one: Array, other: Array) -> Array:
    """The overlap of two rounded, finely drawn outlines."""
    parts = [one[gt.Polygon(other[:-1]).contains(one)]]
    parts.append(other[gt.Polygon(one[:-1]).contains(other)])
    points = np.vstack(parts)
    east, north = (points - points.mean(axis=0)).T
    return np.asarray(points[np.argsort(np.arctan2(north, east))])


def _counted(pen: Pen, outline: ArrayLike) -> None:
    """Gold that hides whatever lies under it."""
    pen.area(outline, mixed(GOLD, PAPER, 0.58), tint=1, weight=0)


def _two_discs(pen: Pen, radius: float, r: float) -> float:
    """Draw a disc and its copy, r apart, and give the half angle of their overlap."""
    angle = float(np.degrees(np.arccos(r / 2 / radius)))
    pen.area(arc((-r / 2, 0), radius), BLUE, 0.12)
    pen.area(arc((r / 2, 0), radius), ORANGE, 0.06, dashed=True)
    return angle


def _sign(pen: Pen, at: ArrayLike, plus: bool, radius: float = 0.21) -> None:
    """A weight of +1 or -1, as its sign in a circle."""
    stroke = radius / 2 * np.array([(-1, 0), (1, 0)])
    pen.area(arc(at, radius), mixed(BLUE, PAPER, 0.7) if plus else PAPER, 1, weight=0)
    pen.line(arc(at, radius), BLUE, 1.1)
    pen.line(np.add(at, stroke))
    if plus:
        pen.line(np.add(at, stroke[:, ::-1]))


def segment_and_copy() -> Sheet:
    """A segment, its copy and their overlap, beside the triangle that the overlap traces."""
    sheet = Sheet(height=4.5)
    b, h, thick = 3.6, 1.3, 0.36
    left = sheet.frame((0.5, 0))
    left.guide((h, 1.2), (h, 3.2))
    left.guide((b, 1.2), (b, 3.2))
    left.guide((0, 2.1), (0, 3.0))
    left.area(rectangle(0, 2.95, b, thick), BLUE, 0.3)
    left.area(rectangle(h, 2.05, b, thick), ORANGE, 0.15, dashed=True)
    left.area(rectangle(h, 1.15, b - h, thick), GOLD, 0.5)
    left.span((0, 3.6), (b, 3.6), "$b$", BLUE, "n")
    left.arrow((0, 2.23), (h, 2.23), ORANGE)
    left.label((h / 2, 2.23), "$h$", ORANGE, "s")
    left.label((b, 3.13), "ore", BLUE, "e", small=True)
    left.label((b + h / 2, 2.05), "copy", ORANGE, "s", small=True)
    left.label(((b + h) / 2, 1.15), "overlap $b - h$", GOLD, "s", small=True)

    right = sheet.frame((8.65, 1.15), 0.62)
    right.area([(-b, 0), (0, b), (b, 0)], BLUE, 0.1, weight=0)
    right.axis((-b - 0.5, 0), (b + 0.9, 0))
    right.axis((0, 0), (0, b + 0.9), "$K$", "e")
    right.line([(-b, 0), (0, b), (b, 0)], BLUE, BOLD)
    right.line([(h, 0), (h, b - h)], GOLD, BOLD)
    right.dots((h, b - h), GOLD, 9)
    right.label((h, b - h), "$b - h$", GOLD, "ne")
    right.label((-0.15, b), "$b$", BLUE, "w")
    for at, name, color in [
        (-b, "$-b$", BLUE),
        (0, "0", GRAY),
        (h, "$h$", ORANGE),
        (b, "$b$", BLUE),
    ]:
        right.label((at, 0), name, color, "s")
    return sheet


def body_and_copy() -> Sheet:
    """The pairs that start and end in the ore have their heads in the overlap."""
    sheet = Sheet(height=6.7)
    h = np.array([3.2, 1.0])
    body = ore_body((4.4, 2.85), 7.8, 4.8)
    sheet.area(body, BLUE, 0.18, weight=0)
    sheet.area(body + h, ORANGE, 0.07, weight=0)
    _counted(sheet, _shared(body, body + h))
    sheet.line(body, BLUE)
    sheet.line(body + h, ORANGE, dashed=True)

    x = np.array([2.5, 2.3])
    sheet.arrow(x, x + 0.975 * h, ORANGE, 2)
    sheet.dots([x, x + h], INK, 9)
    sheet.label(x - (0.07, 0), "$x$", INK, "w")
    sheet.label(x + h + (0.07, 0), "$x + h$", INK, "e")
    sheet.label(x + 0.2 * h, "$h$", ORANGE, "n")
    sheet.label((5.6, 4.15), "area $K(h)$")
    sheet.label((3.1, 1.3), "the body", BLUE)
    sheet.label((9.55, 4.5), "its copy", ORANGE)
    return sheet


def chords_lose() -> Sheet:
    """Every chord loses the length r, in the rectangle and in the fold."""
    sheet = Sheet(height=5.9)
    r, scale = 0.12, 3.1
    fold = np.array([(0, 0), (1.2, 0), (1.2, 0.9), (0.85, 0.9), (0.85, 0.3), (0.35, 0.3)])
    fold = np.vstack([fold, [(0.35, 0.9), (0, 0.9)]])
    # Each block is a stack of equal chords: its left, bottom, length and height.
    fold_blocks = np.array([(0, 0, 1.2, 0.3), (0, 0.3, 0.35, 0.6), (0.85, 0.3, 0.35, 0.6)])
    panels = [
        (1.4, rectangle(0, 0, 1.3, 0.6), np.array([(0, 0, 1.3, 0.6)]), "$W = 0.6$"),
        (7.45, fold, fold_blocks, "$W = 0.9 + 0.6$"),
    ]
    for origin, outline, blocks, width in panels:
        pen = sheet.frame((origin, 1.35), scale)
        height = outline[:, 1].max()
        for left, bottom, length, tall in blocks:
            _counted(pen, rectangle(left + r, bottom, length - r, tall))
            pen.area(rectangle(left, bottom, r, tall), BLUE, 0.45, weight=0)
            for y in np.arange(bottom + 0.05, bottom + tall, 0.1):
                pen.line([(left, y), (left + length, y)], BLUE, THIN)
        pen.area(outline + np.array([r, 0]), ORANGE, 0, 1.1, dashed=True)
        pen.area(outline, BLUE, 0)
        pen.arrow((0, height + 0.07), (r, height + 0.07), ORANGE)
        pen.label((r / 2, height + 0.08), "$r$", ORANGE, "n")
        pen.span((-0.08, 0), (-0.08, height), f"{height}", INK, "w")
        pen.label((0.68, -0.2), width)
    pen.span((0.78, 0.3), (0.78, 0.9), "0.6", INK, "w")
    sheet.callout((1.58, 2.75), (2.7, 4.2), "lost from\nthe overlap", BLUE, "ne")
    return sheet


def disc_loses() -> Sheet:
    """The crescent that a disc loses, and the tangent that it gives to K."""
    sheet = Sheet(height=5.6)
    r = 0.11
    left = sheet.frame((3.75, 2.55), 4)
    angle = float(np.degrees(np.arccos(r)))
    right_side = arc((0, 0), 0.5, -angle, angle)
    left.area(arc((0, 0), 0.5), BLUE, 0.45, weight=0)
    _counted(left, np.vstack([right_side, (r, 0) - right_side]))
    for y in np.linspace(-0.45, 0.45, 10):
        half = np.sqrt(0.25 - y**2)
        left.line([(-half, y), (half, y)], BLUE, THIN)
    left.line(arc((r, 0), 0.5), ORANGE, 1.1, dashed=True)
    left.line(arc((0, 0), 0.5), BLUE)
    for y in (-0.5, 0.5):
        left.guide((-0.62, y), (-0.1, y))
    left.span((-0.58, -0.5), (-0.58, 0.5), "$W$", INK, "w")
    left.arrow((0, 0.56), (r, 0.56), ORANGE)
    left.label((r / 2, 0.57), "$r$", ORANGE, "n")

    right = sheet.frame((7.4, 0.95), (3.6, 4.3))
    area, lags = np.pi / 4, np.linspace(0, 1, 101)
    right.axis((0, 0), (1.1, 0), "$r$")
    right.axis((0, 0), (0, 0.93), "$K$", "e")
    right.line(curve(lags, gt.Disc(1).covariogram(lags)), BLUE, BOLD)
    right.line([(0, area), (area, 0)], ORANGE, dashed=True)
    right.label((0, area), "$S$", BLUE, "w")
    right.label((1, 0), "$D$", BLUE, "s")
    right.label((0.36, 0.12), "$S - Wr$", ORANGE)
    return sheet


def two_shadows() -> Sheet:
    """Each end of a band of chords casts a shadow as wide as the band."""
    sheet = Sheet(height=5.2)
    half_axes, low, high, screen = np.array([3.0, 2.1]), 20, 43, 4.3
    pen = sheet.frame((5, 2.6))
    far = half_axes * arc((0, 0), 1, low, high)
    lit = half_axes * arc((0, 0), 1, 180 - high, 180 - low)
    bottom, top = far[[0, -1], 1]
    pen.area(half_axes * arc((0, 0), 1), BLUE, 0.12)
    _counted(pen, np.vstack([far, lit]))
    pen.area([*far, (screen, top), (screen, bottom)], GRAY, 0.14, weight=0)
    pen.line(lit, PURPLE, 4)
    pen.line(far, GREEN, 4)
    for x, color in [(screen, PURPLE), (screen + 0.2, GREEN)]:
        pen.line([(x, bottom), (x, top)], color, 4)
    pen.label((screen + 0.1, bottom - 0.05), "two equal\nshadows", INK, "s", small=True)
    pen.label((0, (bottom + top) / 2), "a band of chords", INK, small=True)
    for y in (-half_axes[1], half_axes[1]):
        pen.guide((0, y), (5.9, y))
    pen.span((5.8, -half_axes[1]), (5.8, half_axes[1]), "$W$", INK, "e")
    for y in (-1.1, 0, 1.1):
        pen.arrow((-4.5, y), (-3.4, y), ORANGE)
    pen.label((-3.95, 1.15), "light", ORANGE, "n", small=True)
    return sheet


def square_shadow() -> Sheet:
    """The width of a square, as its shadow in a light that shines along the lag."""
    sheet = Sheet(height=7)
    azimuth, side, screen = 35, 3.5, 3.2
    along, across = _unit(90 - azimuth), _unit(-azimuth)
    pen = sheet.frame((4.9, 2.3))
    corners = side / 2 * np.array([(-1, 1), (1, 1), (1, -1)])
    ends = np.outer(corners @ across, across) + screen * along
    pen.area([*corners, *ends[::-1]], GRAY, 0.14, weight=0)
    for corner, end in zip(corners, ends, strict=True):
        pen.guide(corner, end)
    pen.area(rectangle(-side / 2, -side / 2, side, side), BLUE, 0.12)

    apex = corners[0]
    foot = apex + side * np.cos(np.radians(azimuth)) * across
    pen.area([apex, foot, corners[1]], PURPLE, 0.2, THIN)
    pen.right_angle(foot, apex, corners[1])
    pen.label(0.35 * apex + 0.65 * foot, r"$\cos\,\alpha$", PURPLE, "sw")
    for pair, color, name in [([0, 1], PURPLE, "cos"), ([1, 2], GREEN, "sin")]:
        pen.line(corners[pair], color, BOLD)
        pen.line(ends[pair], color, BOLD)
        pen.label(ends[pair].mean(axis=0), rf"$\{name}\,\alpha$", color, "ne")
    pen.label((0.2, side / 2), "1", PURPLE, "n")
    pen.label((side / 2, -0.3), "1", GREEN, "w")

    pen.axis(apex, apex + 1.9 * _unit(90), "north", "n")
    pen.arrow(apex, apex + 2 * along, ORANGE, 2)
    pen.label(apex + 1.4 * along, "$h$", ORANGE, "se")
    for start in (90 - azimuth, -azimuth):
        pen.line(arc(apex, 0.85, start, start + azimuth), INK, THIN)
        pen.label(apex + 1.15 * _unit(start + azimuth / 2), r"$\alpha$")
    return sheet


def plane_of_lags() -> Sheet:
    """A pair of points in the ore, and its lag as a point in the plane of lags."""
    sheet = Sheet(height=7.6)
    scale, r, dr = 2.75, 0.62, 0.09
    h, x = r * _unit(35), np.array([-0.27, -0.15])
    ore = sheet.frame((2, 3.9), scale)
    ore.area(arc((0, 0), 0.5), BLUE, 0.18)
    ore.arrow(x, x + 0.96 * h, ORANGE, 2)
    ore.dots([x, x + h], INK, 8)
    ore.label(x, "$x$", INK, "s")
    ore.label(x + h + (0.04, -0.03), "$x$′", INK, "s")
    ore.label(x + h / 2, "$h$", ORANGE, "nw")
    ore.span((-0.5, -0.6), (0.5, -0.6), "1", BLUE)
    ore.label((0, -1.22), "the ore", BLUE, small=True)

    lags = sheet.frame((7.8, 3.9), scale)
    lags.area(arc((0, 0), 1), ORANGE, 0.06, THIN, dashed=True)
    _counted(lags, np.vstack([arc((0, 0), r + dr), arc((0, 0), r)[::-1]]))
    lags.axis((-1.1, 0), (1.15, 0), "$h_x$")
    lags.axis((0, -1.05), (0, 1.1), "$h_y$")
    lags.arrow((0, 0), h, ORANGE, 2)
    lags.label(h / 2, "$h$", ORANGE, "nw")
    lags.span((0, 0), r * _unit(225), "$r$", INK, "nw")
    lags.line(np.outer([r, r + dr], _unit(225)), INK, BOLD)
    lags.label((r + dr) * _unit(225), "$dr$", INK, "sw")
    lags.label((1, 0), "1", GRAY, "se")
    ring = (r + dr / 2) * _unit(-45)
    lags.callout(ring, (0.8, -0.8), "area\n" + r"$2\pi r\,dr$", GOLD, "se")
    lags.label((0, -1.22), "the plane of lags", ORANGE, small=True)
    return sheet


def pairs_by_lag() -> Sheet:
    """The pairs of five points, sorted by lag, and the triangle that their counts make."""
    sheet = Sheet(height=6)
    n = 5
    for lag in range(1, n):
        row = sheet.frame((1.9, 6.1 - 1.3 * lag), 0.85)
        row.line([(0, 0), (n - 1, 0)], BLUE, THIN)
        for start in range(n - lag):
            bend = -0.75 / lag**0.65
            row.arrow((start + 0.04, 0.13), (start + lag - 0.04, 0.13), ORANGE, 1.3, bend)
        row.dots(curve(np.arange(n), 0), INK, 8)
        row.label((-0.2, 0.1), f"lag {lag}", ORANGE, "w", small=True)

    row.label((0, -0.05), "$x$", INK, "s")
    row.label((n - 1, -0.05), "$x$′", INK, "s")

    bars = sheet.frame((8.85, 1.45), (0.6, 0.62))
    for lag in range(1 - n, n):
        count = n - abs(lag)
        bars.area(rectangle(lag - 0.36, 0, 0.72, count), GOLD, 0.5, THIN)
        bars.label((lag, count), f"{count}", GOLD, "n")
        bars.label((lag, 0), f"${lag}$", ORANGE, "s", small=True)
    bars.line([(0.3 - n, 0), (n - 0.3, 0)], GRAY, THIN)
    bars.label((0, -1.35), "lag", ORANGE, small=True)
    bars.label((0, 6.45), "number of pairs", GOLD, small=True)
    return sheet


def three_cells() -> Sheet:
    """Three grades over their copy, at the lags 0, 1 and 2."""
    sheet = Sheet(height=4)
    grades = [1, 3, 2]
    for lag, origin in enumerate([0.5, 3.7, 7.65]):
        pen = sheet.frame((origin, 1.85), 0.77)
        _counted(pen, rectangle(lag, -0.1, 3 - lag, 2.3))
        for i, grade in enumerate(grades):
            pen.area(rectangle(i, 1.2, 1, 1), BLUE, 0.12 if i < lag else 0)
            pen.label((i + 0.5, 1.66), f"{grade}")
            pen.area(rectangle(i + lag, -0.1, 1, 1), ORANGE, 0.05, 1.1, dashed=True)
            pen.label((i + lag + 0.5, 0.36), f"{grade}")
        products = np.multiply(grades[lag:], grades[: 3 - lag])
        for i, term in enumerate(products):
            pen.label((lag + i + 0.5, -0.65), f"{term}", GOLD)
            if i:
                pen.label((lag + i, -0.65), "+", GOLD, small=True)
        pen.label(((3 + lag) / 2, -1.55), f"$g({lag}) = {products.sum()}$")
        if lag:
            pen.arrow((0, 0.4), (lag - 0.06, 0.4), ORANGE)
    return sheet


def one_jump() -> Sheet:
    """Only the pairs that straddle a jump see it."""
    sheet = Sheet(height=6)
    low, high, h, x = 0.9, 3.4, 2.4, -1.5
    pen = sheet.frame((6.6, 1.6))
    pen.area(rectangle(-h, low, h, high - low), PURPLE, 0.25, weight=0)
    pen.axis((-6.1, 0), (4.9, 0))
    pen.guide((-h, -0.75), (-h, low))
    pen.guide((0, -0.75), (0, low))
    pen.line([(-6, low), (0, low), (0, high), (4.8, high)], BLUE, BOLD)
    pen.line([(-h, low), (-h, high), (0, high)], ORANGE, 2, dashed=True)
    pen.label((3.9, high), "$f(x)$", BLUE, "n")
    pen.label((-h / 2, high), "$f(x + h)$", ORANGE, "n")
    pen.guide((0, low), (2.6, low))
    pen.span((2.3, low), (2.3, high), "$J$", BLUE, "e")
    pen.span((-h, -0.6), (0, -0.6), "$h$", PURPLE)
    pen.arrow((x, 0), (x + h - 0.08, 0), ORANGE, 2)
    pen.dots([(x, 0), (x + h, 0)], INK, 9)
    pen.label((x, 0.05), "$x$", INK, "n")
    pen.label((x + h, 0.05), "$x + h$", INK, "n")
    pen.callout((-1.7, 2.15), (-3.1, 2.15), "here the two\ndiffer by $J$", PURPLE, "w")
    return sheet


def tent() -> Sheet:
    """A tent's corners are seen only by the pairs that straddle them."""
    sheet = Sheet(height=4.8)
    h, x = 0.5, -0.33
    left = sheet.frame((3.05, 1.6), (2.15, 2.7))
    left.area([(-1, 0), (0, 1), (1, 0)], BLUE, 0.12, weight=0)
    left.axis((-1.2, 0), (1.3, 0))
    left.line([(-1.15, 0), (-1, 0), (0, 1), (1, 0), (1.15, 0)], BLUE, BOLD)
    for point, name in [(x, "$x$"), (x + h, "$x + h$")]:
        left.guide((point, 0), (point, 1 - abs(point)))
        left.dots([(point, 0), (point, 1 - abs(point))], INK, 8)
        left.label((point, 0), name, INK, "ne")
    left.area(rectangle(-h, -0.15, h, 0.08), PURPLE, 0.6, THIN)
    left.span((-h, -0.25), (0, -0.25), "$h$", PURPLE)
    left.label((-1, 0), "$-1$", BLUE, "s")
    left.label((1, 0), "1", BLUE, "s")
    left.label((-0.6, 0.75), "$f$", BLUE)
    left.guide((0, 1), (0.55, 1))
    left.label((0.55, 1), "1", BLUE, "e")

    right = sheet.frame((8.9, 1.6), (1.2, 2.7))
    lags = np.linspace(-2, 2, 201)
    r = np.abs(lags)
    g = np.where(r < 1, 2 / 3 - r**2 + r**3 / 2, (2 - r) ** 3 / 6)
    near = np.sqrt(2 / 3) * np.linspace(-1, 1, 101)
    right.axis((-2.15, 0), (2.3, 0))
    right.line(curve(lags, g), BLUE, BOLD)
    right.line(curve(near, 2 / 3 - near**2), INK, 1.1, dashed=True)
    right.label((-1.15, 0.42), "$g$", BLUE)
    right.guide((0, 2 / 3), (1, 2 / 3))
    right.label((1, 2 / 3), "$2/3$", BLUE, "e")
    right.label((0, 0.1), "$2/3 - h^2$", INK, small=True)
    for at in (-2, 0, 2):
        right.label((at, 0), f"${at}$", BLUE, "s")
    right.label((0, -0.33), "lag $h$", ORANGE, small=True)
    return sheet


def wave_and_copy() -> Sheet:
    """A wave over its copy at three lags, and the cosine that their mean product traces."""
    sheet = Sheet(height=7)
    x = np.linspace(-0.25, 2.25, 251)
    cases = {0: "in step", 0.25: "a quarter wavelength", 0.5: "half a wavelength"}
    for row, (lag, words) in enumerate(cases.items()):
        pen = sheet.frame((1.55, 5.55 - 2.25 * row), (1.9, 0.55))
        pen.line(curve(x[[0, -1]], 0), GRAY, THIN)
        pen.line(curve(x, np.cos(2 * np.pi * x)), BLUE, BOLD)
        pen.line(curve(x, np.cos(2 * np.pi * (x - lag))), ORANGE, 1.8, dashed=True)
        pen.label((-0.45, 0), "ABC"[row], GOLD)
        if lag:
            pen.arrow((0, 1.35), (lag, 1.35), ORANGE)
        else:
            pen.guide((2, 1), (2.4, 1))
            pen.span((2.35, 0), (2.35, 1), "$R$", BLUE, "e")
        pen.label((lag + 0.05, 1.55), words, ORANGE, "e", small=True)

    right = sheet.frame((7, 3.3), (3.3, 1.75))
    lags = np.linspace(0, 1.15, 116)
    right.axis((0, 0), (1.28, 0), "$h$")
    right.axis((0, -1.2), (0, 1.55))
    right.label((0, 1.55), "mean product", GRAY, "e", small=True)
    right.line(curve(lags, np.cos(2 * np.pi * lags)), BLUE, BOLD)
    right.dots([(0, 1), (0.25, 0), (0.5, -1)], GOLD, 11)
    right.label((0.02, 1), "A", GOLD, "ne")
    right.label((0.26, 0), "B", GOLD, "ne")
    right.label((0.5, -1.03), "C", GOLD, "s")
    right.guide((1, 0), (1, 1))
    right.label((1, 0), "$1/u$", GRAY, "s")
    right.label((1.04, -1.15), r"$(R^2/2)\,\cos\,2\pi uh$", BLUE, small=True)
    right.label((1, 1.02), "$R^2/2$", BLUE, "n")
    return sheet


def three_spikes() -> Sheet:
    """Two thin veins, and the three spikes of their covariogram."""
    sheet = Sheet(height=4.6)
    thin, tall = 0.05, 1.35
    veins = sheet.frame((1.8, 1), (1.8, 1))
    veins.axis((-0.7, 0), (1.6, 0), "$x$")
    veins.label((-0.5, 2.9), "$f$", BLUE)
    for x in (0, 1):
        veins.area(rectangle(x - thin / 2, 0, thin, tall), BLUE, 0.4, THIN)
        veins.label((x, tall), "area 1", BLUE, "n", small=True)
        veins.label((x, 0), f"${x}$", GRAY, "s")

    spikes = sheet.frame((8.5, 1), (1.8, 1))
    spikes.axis((-1.4, 0), (1.45, 0), "$h$")
    spikes.label((-1.2, 2.9), "$g$", BLUE)
    for lag, area in [(-1, 1), (0, 2), (1, 1)]:
        top = (lag, area * tall)
        spikes.area([(lag - thin, 0), top, (lag + thin, 0)], BLUE, 0.4, THIN)
        spikes.label(top, f"area {area}", BLUE, "n", small=True)
        spikes.label((lag, 0), f"${lag}$", ORANGE, "s")
    return sheet


def checkerboard() -> Sheet:
    """Weights of both signs, and the five points that one of them feels."""
    sheet = Sheet(height=7)
    pen = sheet.frame((3.6, 3.5), 1.36)
    reach = np.sqrt(2)
    pen.area(arc((0, 0), reach), GOLD, 0.22, THIN)
    for neighbor in [(1, 0), (0, 1), (-1, 0), (0, -1)]:
        pen.line([(0, 0), neighbor], ORANGE, BOLD)
    pen.line([(0, 0), (1, 1)], PURPLE, BOLD)
    for point in nodes(range(-2, 3), range(-2, 3)):
        _sign(pen, point, point.sum() % 2 == 0)
    pen.label((-0.35, 0.35), "$x_i$")
    pen.label((-0.4, -0.72), "$x_j$")
    pen.callout((0, reach), (2.7, reach), "the triangle's range", GOLD, "e")
    for y, length, color, words in [
        (0.55, reach, PURPLE, "$r = 1$, where $g = 0$"),
        (-0.85, 1, ORANGE, "$r = 0.707$,\nwhere $g = 0.293$"),
    ]:
        pen.line([(2.82, y), (2.82 + length, y)], color, BOLD)
        pen.label((2.75, y - 0.05), words, color, "se", small=True)
    return sheet


def board_diagonals() -> Sheet:
    """The checkerboard's diagonals each have one sign, and are half a unit apart."""
    sheet = Sheet(height=5.6)
    pen = sheet.frame((1.75, 0.85), 1.7)
    columns, rows = 6, 3
    for offset in range(1 - rows, columns):
        low, high = max(-offset, 0) - 0.25, min(columns - offset, rows) - 0.75
        ends = [(offset + low, low), (offset + high, high)]
        pen.line(ends, BLUE, 1.1, dashed=offset % 2 == 1)
    for point in nodes(range(columns), range(rows)):
        _sign(pen, point, point.sum() % 2 == 0, radius=0.16)
    pen.span((2.25, 1.25), (2.75, 0.75), "½", GREEN, "ne")
    pen.span((0, 2.35), (1, 2.35), "0.707", ORANGE, "n")
    return sheet


def board_on_a_wave() -> Sheet:
    """The checkerboard's weights sit on the crests and troughs of a wave of period 1."""
    sheet = Sheet(height=7)
    space = sheet.space(origin=(6, 3.75), scale=2.25, turn=0, tilt=52)
    amplitude, half_width, half_depth = 0.13, 2.25, 1.25
    x, y = np.meshgrid(np.linspace(-half_width, half_width, 361), [-half_depth, half_depth])
    z = amplitude * np.cos(2 * np.pi * x)
    space.surface(x, y, z, mixed(BLUE, PAPER, 0.4))
    for edge in np.dstack([x, y, z]):
        space.line(edge, BLUE)
    # The board is turned by 45 degrees, so that its diagonals run along the crests.
    north = np.linspace(-half_depth, half_depth, 201)
    for offset, lean in product(range(-3, 4), (-1, 1)):
        east = offset + lean * north
        row = np.column_stack([east, north, amplitude * np.cos(2 * np.pi * east)])
        space.line(row[np.abs(east) <= half_width], mixed(BLUE, PAPER, 0.25), THIN)
    board = nodes(range(-4, 5), range(-4, 5)) @ np.array([(0.5, 0.5), (-0.5, 0.5)])
    for spot in board[(np.abs(board) < (half_width, half_depth)).all(axis=1)]:
        weight = np.cos(2 * np.pi * spot[0])
        _sign(sheet, space.on_sheet((*spot, amplitude * weight)), weight > 0)
    space.label(
        (0, half_depth, amplitude + 0.05), "the board, turned by 45°", INK, "n", small=True
    )
    for crest in (-1, 0):
        space.guide((crest, -half_depth, amplitude), (crest, -half_depth, -0.42))
    space.span((-1, -half_depth, -0.35), (0, -half_depth, -0.35), "$1/u = 1$", GREEN)
    return sheet


def boundary_piece() -> Sheet:
    """A piece of the boundary, its normal, and the strips that it blocks."""
    sheet = Sheet(height=6.2)
    theta, length, screen = 38, 3.3, 4.6
    pen = sheet.frame((5, 3.1))
    normal, tangent = _unit(theta), _unit(theta + 90)
    ends = np.outer([-length / 2, length / 2], tangent)
    bottom, top = ends[:, 1]
    shore = np.array([(1.6, -2.7), *ends, (-3.2, 2.5), (-4.5, 2.7)])
    pen.area([*shore, (-4.5, -2.7)], BLUE, 0.18, weight=0)
    pen.line(shore, BLUE)
    pen.area([*ends, (screen, top), (screen, bottom)], GRAY, 0.14, weight=0)
    for end in ends:
        pen.guide(end, (screen, end[1]))
    pen.line(ends, PURPLE, 4)
    pen.arrow((0, 0), (3.2, 0), ORANGE, 2)
    pen.label((3.2, 0), "$h$", ORANGE, "e")
    pen.arrow((0, 0), 3 * normal, INK)
    pen.label(3 * normal, "normal", INK, "ne", small=True)
    pen.right_angle((0, 0), normal, tangent)
    pen.line(arc((0, 0), 1, 0, theta), INK, THIN)
    pen.label(1.35 * _unit(theta / 2), r"$\theta$")
    pen.label((-0.1, -0.1), r"$d\mathcal{P}$", PURPLE, "sw")
    pen.span((screen, bottom), (screen, top), r"$|\cos\,\theta|\,d\mathcal{P}$", PURPLE, "e")
    pen.label((-3, -1.3), "ore", BLUE)
    return sheet


def sphere_of_directions() -> Sheet:
    """The directions at an angle theta from the normal lie on a ring."""
    sheet = Sheet(height=7)
    space = sheet.space(origin=(5, 3.05), scale=2.65, turn=0, tilt=24)
    theta, half_band = np.radians([43, 3])
    radius, height = np.sin(theta), np.cos(theta)
    space.ball((0, 0, 0), 1, GRAY, tint=0.35)
    for start, tint in [(0, 0.3), (180, 0.75)]:  # the far half of the ring is the fainter
        upper, lower = (
            level(arc((0, 0), np.sin(edge), start, start + 180), np.cos(edge))
            for edge in (theta - half_band, theta + half_band)
        )
        space.area(np.vstack([upper, lower[::-1]]), GOLD, tint, weight=0)
    space.area(level(arc((0, 0), 0.36), 0), PURPLE, 0.3, THIN)
    space.right_angle((0, 0, 0), (-1, 0, 0), (0, 0, 1))
    space.line([(0, 0, 0), (-0.36, 0, 0)], PURPLE, THIN)
    space.arrow((0, 0, 0), (0, 0, 1.38), INK)
    space.label((0, 0, 1.33), "normal", INK, "e", small=True)
    space.line([(0, 0, height), (-radius, 0, height)], GREEN, 2)
    space.arrow((0, 0, 0), (radius, 0, height), ORANGE, 2)
    space.line(level(arc((0, 0), 0.2, 90 - np.degrees(theta), 90), 0, axis=1), INK, THIN)
    space.label((0.11, 0, 0.3), r"$\theta$")
    space.label((0.4, 0, 0.33), r"$\omega$", ORANGE, "s")
    space.label((-0.22, 0, height + 0.09), r"$\sin\,\theta$", GREEN)
    space.label((0, -0.36, 0), "a piece of surface", PURPLE, "s", small=True)
    words = "a ring of area\n" + r"$2\pi\,\sin\,\theta\;d\theta$"
    space.callout((0.56, -0.39, height), (1.3, 0, 0.5), words, GOLD, "e")
    return sheet


def long_chords() -> Sheet:
    """Only the chords longer than r still overlap their copies."""
    sheet = Sheet(height=6.4)
    radius, r = 2.4, 3.4
    pen = sheet.frame((5.6, 3.6))
    angle = _two_discs(pen, radius, r)
    tip = radius * np.sin(np.radians(angle))
    right_side = arc((-r / 2, 0), radius, -angle, angle)
    _counted(pen, np.vstack([right_side, -right_side]))
    for y in np.linspace(-2.25, 2.25, 15):
        half = np.sqrt(radius**2 - y**2)
        color, weight = (BLUE, 2) if 2 * half > r else (GRAY, THIN)
        pen.line([(-r / 2 - half, y), (-r / 2 + half, y)], color, weight)
    for y in (-tip, tip):
        pen.guide((0, y), (4.5, y))
    pen.span((4.4, -tip), (4.4, tip), "$-K$ ′$(r)$", GOLD, "e")
    pen.span((-4.45, -radius), (-4.45, radius), "$W$", BLUE, "w")
    pen.arrow((-r / 2, -2.65), (r / 2, -2.65), ORANGE)
    pen.label((0, -2.65), "$r$", ORANGE, "s")
    return sheet


def lines_on_a_grain() -> Sheet:
    """A long grain catches more of the lines that run across it."""
    sheet = Sheet(height=5.4)
    spacing, half_axes, half_window = 0.45, np.array([2.025, 0.675]), np.array([2.4, 1.55])
    for origin, across in [(2.8, 1), (9.1, 0)]:
        pen = sheet.frame((origin, 2.75))
        pen.area(half_axes * arc((0, 0), 1), BLUE, 0.18)
        normal, along = np.eye(2)[across], np.eye(2)[1 - across]
        ends = np.outer([-1, 1], along * half_window)
        each_side = int(half_window[across] / spacing)
        offsets = spacing * np.arange(-each_side, each_side + 1)
        hits = np.abs(offsets) < half_axes[across]
        for offset, hit in zip(offsets, hits, strict=True):
            pen.line(ends + offset * normal, GREEN if hit else GRAY, 2 if hit else THIN)
        pen.label((0, -1.8), f"{hits.sum()} lines meet it", GREEN, "s")
        edge, beside = normal * half_axes, along * (half_window + 0.25)
        pen.span(beside - edge, beside + edge, "$W$", INK, "e" if across else "n")
    return sheet


def sector_and_triangle() -> Sheet:
    """Half of the overlap of two discs is a sector less a triangle."""
    sheet = Sheet(height=7)
    radius, r = 3.1, 4.2
    pen = sheet.frame((6, 3.5))
    angle = _two_discs(pen, radius, r)
    center = np.array([-r / 2, 0])
    cap = arc(center, radius, -angle, angle)
    _counted(pen, cap)
    pen.line(cap, GOLD, BOLD)
    pen.area([center, cap[0], cap[-1]], PURPLE, 0.2)
    pen.line([(-r / 2, 0), (0, 0)], ORANGE, BOLD)
    pen.right_angle((0, 0), center, cap[-1])
    pen.line(arc(center, 0.6, 0, angle), INK, THIN)
    pen.dots([center, -center], INK, 8)
    pen.label(center + 0.9 * _unit(angle / 2), r"$\theta$")
    pen.label((center + cap[-1]) / 2, "$D/2$", PURPLE, "nw")
    pen.label((-0.45, 0), "$r/2$", ORANGE, "s")
    pen.callout((0.45, 0.9), (1.6, 1.2), "half of\nthe overlap", GOLD, "e")
    return sheet


def two_balls() -> Sheet:
    """Two balls meet in a circle, which is the rim of their overlap."""
    sheet = Sheet(height=7.2)
    radius, r = 2.75, 3.6
    rim = np.sqrt(radius**2 - r**2 / 4)
    space = sheet.space(origin=(6, 4), turn=14, tilt=8)
    center, top = (-r / 2, 0, 0), (0, 0, rim)
    space.ball(center, radius, BLUE, 0.4)
    space.ball((r / 2, 0, 0), radius, ORANGE, 0.25)
    space.area(level(arc((0, 0), rim), 0, axis=0), GOLD, 0.6)
    for z in (-0.55, -1.0, -1.45):
        half = np.sqrt(radius**2 - z**2) - r / 2
        space.line([(-half, 0, z), (half, 0, z)], GREEN, 2)
        space.dots((0, 0, z), GREEN, 5)
    space.line([center, (0, 0, 0)], ORANGE, BOLD)
    space.line([center, top], BLUE, BOLD)
    space.line([(0, 0, 0), top], INK, PLAIN)
    space.right_angle((0, 0, 0), center, top)
    space.dots([center, (r / 2, 0, 0)], INK, 9)
    space.label((-r / 4 - 0.15, 0, rim / 2), "$D/2$", BLUE, "nw")
    for x in (-r / 2, 0, r / 2):
        space.guide((x, 0, -rim if x == 0 else -0.15), (x, 0, -3.15))
    space.span((-r / 2, 0, -3.05), (0, 0, -3.05), "$r/2$", ORANGE)
    space.span((0, 0, -3.05), (r / 2, 0, -3.05), "$r/2$", ORANGE)
    space.callout((0.25, 0, 1.1), (1.3, 0, 1.4), "the rim's disc", GOLD, "e")
    return sheet


def random_cells() -> Sheet:
    """A short lag stays within a cell unless it starts near the cell's end."""
    sheet = Sheet(height=5.7)
    values, a, h = [1.5, 2.4, 1.0, 1.9, 1.3], 2.2, 0.8
    pen = sheet.frame((0.5, 2.6))
    for i, value in enumerate(values):
        pen.area(rectangle(i * a, 0, a, value), BLUE, 0.15)
        pen.label(((i + 0.5) * a, value / 2), f"$X_{i + 1}$", BLUE)
        pen.area(rectangle(i * a, -0.3, a - h, 0.2), GOLD, 0.6, THIN)
    for start, name in [(a + 0.3, "same cell"), (4 * a - h / 2, "different cells")]:
        pen.arrow((start, -0.65), (start + h - 0.06, -0.65), ORANGE)
        pen.dots([(start, -0.65), (start + h, -0.65)])
        pen.label((start + h / 2, -0.8), name, INK, "s", small=True)
    pen.label((a + 0.25, -0.65), "$x$", INK, "w")
    pen.label((a + 0.35 + h, -0.65), "$x + h$", INK, "e")
    pen.guide((4 * a, 0), (4 * a, -0.6))
    pen.span((0, 1.8), (a, 1.8), "$a$", GREEN, "n")
    pen.span((0, -1.65), (5 * a, -1.65), "$b$", BLUE)
    return sheet


def ramp() -> Sheet:
    """The ramp, with a pair of points on it."""
    sheet = Sheet(height=5.2)
    t, h = 0.55, 0.56
    pen = sheet.frame((5.9, 2.6), (4.2, 2.15))
    pen.area([(-1, 0), (-1, -1), (1, 1), (1, 0)], BLUE, 0.12, weight=0)
    pen.axis((-1.3, 0), (1.28, 0), "$x$")
    pen.line([(-1.25, 0), (-1, 0), (-1, -1), (1, 1), (1, 0), (1.2, 0)], BLUE, BOLD)
    pen.label((-1, 0), "$-b$", BLUE, "n")
    pen.label((1, 0), "$b$", BLUE, "se")
    pen.label((0.3, 0.72), "$f(x) = x$", BLUE)
    for x in (t - h / 2, t + h / 2):
        pen.guide((x, -0.55), (x, x))
        pen.dots((x, x), INK, 9)
    pen.span((t - h / 2, -0.48), (t + h / 2, -0.48), "$h$", ORANGE)
    pen.dots((t, 0), PURPLE, 9)
    pen.label((t, 0), "$t$", PURPLE, "s")
    return sheet


def dome() -> Sheet:
    """The dome, and its slope, which is a ramp."""
    sheet = Sheet(height=4.7)
    x = np.linspace(-1, 1, 101)
    left = sheet.frame((3, 1.1), (2, 3))
    left.area(between(x, 1 - x**2), BLUE, 0.12, weight=0)
    left.axis((-1.3, 0), (1.38, 0))
    left.line(np.vstack([(-1.25, 0), curve(x, 1 - x**2), (1.22, 0)]), BLUE, BOLD)
    left.label((-1, 0), "$-b$", BLUE, "s")
    left.label((1, 0), "$b$", BLUE, "s")
    left.label((0, 0.33), "$f = b^2 - x^2$", BLUE)

    right = sheet.frame((8.9, 2.35), (2, 0.95))
    right.area(between(x, -2 * x), PURPLE, 0.15, weight=0)
    right.axis((-1.3, 0), (1.38, 0))
    right.line([(-1.25, 0), (-1, 0), (-1, 2), (1, -2), (1, 0), (1.22, 0)], PURPLE, BOLD)
    right.label((-1, 0), "$-b$", PURPLE, "s")
    right.label((1, 0), "$b$", PURPLE, "n")
    right.label((0.25, 1.4), "$f$ ′$= -2x$", PURPLE)
    return sheet
