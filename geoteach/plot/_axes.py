"""What the pictures share: the axes of a map, color bars and labels."""

from __future__ import annotations

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import is_math_text
from matplotlib.mathtext import MathTextParser


def map_axes(ax: Axes | None) -> Axes:
    """These axes, or the current ones, with the same scale along x and y."""
    ax = ax or plt.gca()
    ax.set(aspect="equal", xlabel=ax.get_xlabel() or "x", ylabel=ax.get_ylabel() or "y")
    ax.locator_params(nbins=5)
    return ax


def color_bar(ax: Axes, colored: Any, label: str) -> None:
    """A bar as tall as the map, with an arrow where some values pass its scale."""
    values = np.ma.masked_invalid(colored.get_array())
    low, high = colored.get_clim()
    below = values.min() < low
    above = values.max() > high
    if below and above:
        arrows = "both"
    elif below:
        arrows = "min"
    elif above:
        arrows = "max"
    else:
        arrows = "neither"
    label = _formula_or_literal(label)
    bar = ax.inset_axes((1.03, 0, 0.04, 1))  # left, bottom, width, height, as shares of the map
    ax.figure.colorbar(colored, cax=bar, label=label, extend=arrows)


def name_of(values: Any) -> str:
    """A column's name, as a label."""
    name = getattr(values, "name", None)
    if name is None or name == "":
        return "value"
    return _literal(str(name))


def _formula_or_literal(label: str) -> str:
    try:
        if is_math_text(label):
            MathTextParser("path").parse(label)
    except ValueError:  # it is no formula, so its dollars are money
        return _literal(label)
    return label


def _literal(text: str) -> str:
    """The text with its dollar signs escaped, which matplotlib would read as mathematics."""
    return text.replace("$", r"\$") if plt.rcParams["text.parse_math"] else text
