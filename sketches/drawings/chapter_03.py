"""Grading."""

import numpy as np

from ..colors import BLUE, GOLD, GREEN, INK, ORANGE, PURPLE, ROCK
from ..outlines import arc
from ..pen import BOLD
from ..sheet import Sheet
from ..space import level


def two_holes() -> Sheet:
    sheet = Sheet(height=7)
    space = sheet.space(origin=(5, 5.4))
    space.block((-3.5, -1.5, -4.2), (7, 3, 4.2), ROCK)
    for x in (-2, 2):
        space.core((x, 0, 0.6), length=4.6, radius=0.1, color=GREEN)
    upper, beside, lower = (-2, 0, -1.1), (2, 0, -1.1), (2, 0, -3.4)
    space.area([upper, beside, lower], GOLD, weight=0)
    space.line([upper, beside], ORANGE, BOLD)
    space.line([beside, lower], PURPLE, BOLD)
    space.line([upper, lower], BLUE, BOLD)
    space.right_angle(beside, upper, lower)
    space.dots([upper, lower], INK, size=9)
    space.label((0, 0, -1.1), "$r$", ORANGE, "n")
    space.label((2.1, 0, -2.25), "$t$", PURPLE, "e")
    space.label((0, 0, -2.25), "$s$", BLUE, "sw")
    space.callout((2, 0, 0.3), (4.2, 0, 1.1), "a drill hole", GREEN, "e")
    return sheet


def cut_ball() -> Sheet:
    sheet = Sheet(height=5.5)
    space = sheet.space(origin=(3, 2.7))
    space.ball((0, 0, 0), 2, tint=0.6)
    space.area(level(arc((0, 0), np.sqrt(3)), 1), PURPLE, 0.5)
    space.line([(0, 0, 0), (0, 0, 1)], PURPLE, BOLD)
    space.dots((0, 0, 0))
    space.label((0, 0, 0.3), "$z$", PURPLE, "e")
    sheet.span((1, 0.6), (5, 0.6), "$D$", BLUE)
    other = sheet.space(origin=(9, 2.7))
    u, v = np.meshgrid(np.linspace(0, 2 * np.pi, 120), np.linspace(0, np.pi, 80))
    other.surface(2 * np.cos(u) * np.sin(v), 1.5 * np.sin(u) * np.sin(v), 0.6 * np.cos(v))
    other.block((-1, -1, 1.2), (1, 1, 1), GREEN, 1)
    return sheet
