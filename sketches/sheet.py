"""The paper of one sketch, and its picture."""

from io import BytesIO
from itertools import combinations
from typing import Any

import matplotlib
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from numpy.typing import ArrayLike
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from .colors import PAPER
from .pen import Pen
from .space import Space

WIDTH = 12
INCHES_PER_UNIT = 0.5
DPI = 150
OVERSAMPLING = 2
SOFTWARE = f"Matplotlib {matplotlib.__version__}"


class Sheet(Pen):
    """Paper 12 units wide, with (0, 0) at its lower left. A letter is about 0.4 high."""

    def __init__(self, height: float) -> None:
        size = (WIDTH * INCHES_PER_UNIT, height * INCHES_PER_UNIT)
        self.figure = Figure(size, dpi=DPI * OVERSAMPLING, facecolor=PAPER)
        ax = self.figure.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(0, height))
        ax.set_axis_off()
        super().__init__(ax, lambda points: points)

    def frame(self, origin: ArrayLike, scale: ArrayLike = 1) -> Pen:
        """A pen with its (0, 0) at `origin`, and the unit `scale`, or one for each axis."""
        return Pen(self.ax, lambda points: np.asarray(origin) + np.asarray(scale) * points)

    def space(
        self, origin: ArrayLike, scale: float = 1, turn: float = 25, tilt: float = 22
    ) -> Space:
        """A pen in perspective, seen from `turn` degrees to the right and `tilt` above."""
        return Space(self.ax, origin, scale, turn, tilt)

    def png(self) -> bytes:
        """The finished picture. JupyterLab shows no attachment in SVG."""
        canvas: Any = FigureCanvasAgg(self.figure)
        canvas.draw()
        picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        palette = picture.reduce(OVERSAMPLING).quantize(256, Image.Quantize.MEDIANCUT, kmeans=1)
        notes = PngInfo()
        notes.add_text("Software", SOFTWARE)
        palette.save(file := BytesIO(), "PNG", optimize=True, dpi=(DPI, DPI), pnginfo=notes)
        return file.getvalue()

    def faults(self) -> list[str]:
        """The labels that leave the paper or run into each other, once it is drawn."""
        boxes = [
            (text.get_text(), Text.get_window_extent(text).padded(-4))
            for text in self.ax.texts
            if text.get_text()
        ]
        paper = self.figure.bbox
        found = [
            f"{words!r} leaves the paper"
            for words, box in boxes
            if paper.count_contains(box.corners()) < 4
        ]
        for (words, box), (other_words, other_box) in combinations(boxes, 2):
            if box.overlaps(other_box):
                found.append(f"{words!r} runs into {other_words!r}")
        return found
