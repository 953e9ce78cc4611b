"""The sketches' colors. They are those of `geoteach.course`, and each has one job."""

import numpy as np
from matplotlib.colors import to_hex, to_rgb

BLUE = "#0072B2"  # C0: the ore, a variable, its covariogram
ORANGE = "#D55E00"  # C1: a copy, a lag, an error
GREEN = "#009E73"  # C2: a sample, a cell, a spacing
GOLD = "#E69F00"  # C3: what is being counted, such as an overlap
PURPLE = "#CC79A7"  # C4: a third length, a slice, a second wave
INK = "#22282E"  # holes, points and words
GRAY = "#8A9099"  # axes and guides
ROCK = "#C9BFAE"  # waste
PAPER = "#FCFAF6"


def mixed(color: str, other: str, share: float) -> str:
    """`color` with this share of `other` in it."""
    red, green, blue = (1 - share) * np.array(to_rgb(color)) + share * np.array(to_rgb(other))
    return to_hex((red, green, blue))


def legible(color: str) -> str:
    """The same hue, dark enough to write with."""
    darkening = {GOLD: 0.35, PURPLE: 0.3, GREEN: 0.2, ORANGE: 0.1, GRAY: 0.35, ROCK: 0.6}
    return mixed(color, INK, darkening.get(color, 0))
