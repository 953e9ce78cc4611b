"""Run a drawing function and keep its picture."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from io import BytesIO
from types import FunctionType
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from PIL import Image


class Camera:
    """Takes the pictures of one widget, all with the axes where the first had them."""

    def __init__(self, draw: Callable[..., object]) -> None:
        self._draw = _with_own_globals(draw)
        self._layout: list[Bbox] = []
        # Jupyter turns on interactive mode as its backend loads. If that first happened inside
        # `ioff`, the mode would be turned off again, and no later figure would show.
        plt.draw_if_interactive()  # type: ignore[no-untyped-call]

    def picture(self, values: Mapping[str, Any]) -> Image.Image:
        """What the function draws for these arguments. No figure is left open."""
        before = set(plt.get_fignums())
        try:
            with plt.ioff():
                if before:
                    plt.figure()  # so that a bare plt.plot cannot land on someone else's figure
                returned = self._draw(**values)
                made = [plt.figure(n) for n in plt.get_fignums() if n not in before]
                if isinstance(returned, Figure):
                    drawn = [returned]
                else:
                    drawn = [figure for figure in made if figure.axes]
                if len(drawn) != 1:
                    raise ValueError(
                        f"`draw` must make one figure, and made {len(drawn)}. Start it with "
                        "plt.subplots(), and leave out plt.show()."
                    )
                return self._render(drawn[0])
        finally:
            for number in set(plt.get_fignums()) - before:
                plt.close(number)

    def _render(self, figure: Figure) -> Image.Image:
        # Laying out takes half the time of a frame, and would make the axes jump about.
        if len(self._layout) == len(figure.axes):
            figure.set_layout_engine("none")
            for ax, place in zip(figure.axes, self._layout, strict=True):
                ax.set_position(place)
        canvas: Any = FigureCanvasAgg(figure)
        canvas.draw()
        if not self._layout:
            self._layout = [ax.get_position(original=True) for ax in figure.axes]
        return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def png(picture: Image.Image) -> bytes:
    """The picture in full color, quickly."""
    file = BytesIO()
    picture.save(file, "PNG", compress_level=3)
    return file.getvalue()


def webp(picture: Image.Image) -> bytes:
    """The picture in a small palette, at about a quarter of the weight."""
    palette = picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    file = BytesIO()
    palette.save(file, "WEBP", lossless=True, method=1, quality=30)
    return file.getvalue()


def _with_own_globals(draw: Callable[..., object]) -> Callable[..., object]:
    """`draw` and its notebook's functions, with the notebook's names bound as they are now.

    A widget outlives its cell. Without this, a later cell that reuses a name such as `x`
    would change what an earlier widget draws.
    """
    if not isinstance(draw, FunctionType):
        return draw
    names = dict(draw.__globals__)

    def rebound(function: FunctionType) -> FunctionType:
        copy = FunctionType(
            function.__code__,
            names,
            argdefs=function.__defaults__,
            closure=function.__closure__,
        )
        copy.__kwdefaults__ = function.__kwdefaults__
        return copy

    for name, value in draw.__globals__.items():
        if isinstance(value, FunctionType) and value.__globals__ is draw.__globals__:
            names[name] = rebound(value)
    return rebound(draw)
