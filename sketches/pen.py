"""The strokes that all sketches are made of. What is drawn later lies on top."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import FancyArrowPatch, Polygon
from numpy.typing import ArrayLike, NDArray

from .colors import BLUE, GRAY, INK, PAPER, legible

Array = NDArray[np.float64]
Side = Literal["center", "n", "s", "e", "w", "ne", "nw", "se", "sw"]
THIN, PLAIN, BOLD = 0.8, 1.5, 3.0
# In points. On a phone, the smaller is still 11 pixels high.
LARGE, SMALL = 16, 14
LABEL_LAYER = 100_000


class Pen:
    """Draws in coordinates of its own, which `place` takes to those of the sheet."""

    def __init__(self, ax: Axes, place: Callable[[Array], Array]) -> None:
        self.ax = ax
        self._place = place

    def on_sheet(self, points: ArrayLike) -> Array:
        """Where a point, or each of several, falls on the sheet."""
        return self._place(np.asarray(points, dtype=float))

    @property
    def layer(self) -> int:
        """A height above all that has been drawn."""
        return len(self.ax.get_children())

    def line(
        self, points: ArrayLike, color: str = INK, weight: float = PLAIN, dashed: bool = False
    ) -> None:
        """A line through points, one in each row."""
        x, y = self.on_sheet(points).T
        style = (0, (3.5, 2.5)) if dashed else "-"
        self.ax.plot(
            x, y, color=color, lw=weight, ls=style, solid_capstyle="round", zorder=self.layer
        )

    def guide(self, *points: ArrayLike) -> None:
        """A faint dashed line, to lead the eye."""
        self.line(np.array(points), GRAY, THIN, dashed=True)

    def area(
        self,
        outline: ArrayLike,
        color: str = BLUE,
        tint: float = 0.2,
        weight: float = PLAIN,
        dashed: bool = False,
    ) -> None:
        """A region, washed with its color. A `weight` of 0 leaves its outline out."""
        patch = Polygon(
            self.on_sheet(outline),
            facecolor=to_rgba(color, tint),
            edgecolor=color,
            lw=weight,
            ls="--" if dashed else "-",
            joinstyle="round",
            zorder=self.layer,
        )
        self.ax.add_patch(patch)

    def dots(
        self, points: ArrayLike, color: str = INK, size: float = 7, hollow: bool = False
    ) -> None:
        """One point or several."""
        x, y = np.atleast_2d(self.on_sheet(points)).T
        face, rim = (PAPER, color) if hollow else (color, PAPER)
        rim_weight = 1.1 if hollow else 0.7
        self.ax.plot(x, y, "o", ms=size, mfc=face, mec=rim, mew=rim_weight, zorder=self.layer)

    def holes(self, points: Array, hits: NDArray[np.bool_], size: float = 7) -> None:
        """Drill holes, which are solid where they hit the ore and hollow where they miss."""
        self.dots(points[hits], size=size)
        self.dots(points[~hits], size=0.85 * size, hollow=True)

    def label(
        self,
        at: ArrayLike,
        text: str,
        color: str = INK,
        side: Side = "center",
        small: bool = False,
    ) -> None:
        """Words or $symbols$ at a point, or beside it toward a point of the compass."""
        compass = "" if side == "center" else side
        east = ("e" in compass) - ("w" in compass)
        north = ("n" in compass) - ("s" in compass)
        gap = 6 / max(np.hypot(east, north), 1)
        x, y = self.on_sheet(at)
        self.ax.annotate(
            text,
            (x, y),
            (gap * east, gap * north),
            textcoords="offset points",
            ha={-1: "right", 0: "center", 1: "left"}[east],
            va={-1: "top", 0: "center", 1: "bottom"}[north],
            color=legible(color),
            fontsize=SMALL if small else LARGE,
            fontfamily="STIXGeneral",
            math_fontfamily="stix",
            annotation_clip=False,
            zorder=LABEL_LAYER,
        )

    def arrow(
        self,
        start: ArrayLike,
        end: ArrayLike,
        color: str = INK,
        weight: float = PLAIN,
        bend: float = 0,
    ) -> None:
        """A vector, or with a `bend` of about 0.3, a step from one thing to another."""
        self._arrow(start, end, "-|>", color, weight, bend)

    def span(
        self, start: ArrayLike, end: ArrayLike, text: str, color: str = INK, side: Side = "s"
    ) -> None:
        """A length: a double arrow, with its symbol beside the middle."""
        self._arrow(start, end, "<|-|>", color, 1.1, 0)
        self.label(np.add(start, end) / 2, text, color, side)

    def callout(
        self, target: ArrayLike, at: ArrayLike, text: str, color: str = INK, side: Side = "n"
    ) -> None:
        """A few words at a distance, with a thread to what they name."""
        self.line(np.array([target, at]), color, THIN)
        self.dots(target, color, size=4)
        self.label(at, text, color, side, small=True)

    def axis(self, start: ArrayLike, end: ArrayLike, name: str = "", side: Side = "e") -> None:
        """A gray axis, with its name at the tip."""
        self.arrow(start, end, GRAY, THIN)
        self.label(end, name, GRAY, side)

    def right_angle(self, corner: ArrayLike, one: ArrayLike, other: ArrayLike) -> None:
        """The little square at a corner, between the directions toward two points."""
        origin = self.on_sheet(corner)
        legs = self.on_sheet(np.array([one, other])) - origin
        first, second = 0.24 * legs / np.linalg.norm(legs, axis=1, keepdims=True)
        x, y = (origin + np.array([first, first + second, second])).T
        self.ax.plot(x, y, color=INK, lw=THIN, zorder=self.layer)

    def _arrow(
        self,
        start: ArrayLike,
        end: ArrayLike,
        tips: str,
        color: str,
        weight: float,
        bend: float,
    ) -> None:
        (x0, y0), (x1, y1) = self.on_sheet(start), self.on_sheet(end)
        patch = FancyArrowPatch(
            (x0, y0),
            (x1, y1),
            arrowstyle=f"{tips},head_length=0.5,head_width=0.2",
            connectionstyle=f"arc3,rad={bend}",
            mutation_scale=6 + 4 * weight,
            shrinkA=0,
            shrinkB=0,
            color=color,
            lw=weight,
            zorder=self.layer,
        )
        self.ax.add_patch(patch)
