"""`explore`: one call that gives a live widget in Jupyter, and stored frames in the book."""

from __future__ import annotations

import inspect
import os
from base64 import b64encode
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from html import escape
from itertools import product
from typing import Any

from PIL import Image

from .frames import Camera, png, webp
from .sliders import Slider, book_positions

# Set by the book's build. A real widget would fetch scripts from a CDN, and need a kernel.
BOOK = "GEOTEACH_BOOK"


def explore(draw: Callable[..., object], /, **sliders: Slider | Iterable[Any]) -> None:
    """Show a figure with a slider for each named argument of the function that draws it.

    Parameters
    ----------
    draw
        A function that makes one matplotlib figure. Its docstring becomes the caption. It
        sees the notebook's variables as they were when `explore` was called.
    **sliders
        For each argument, its values in a list or an array, or a `Slider`.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> import numpy as np
    >>> def wave(frequency):
    ...     "A sine wave."
    ...     x = np.linspace(0, 1, 200)
    ...     plt.plot(x, np.sin(2 * np.pi * frequency * x))
    >>> explore(wave, frequency=range(1, 9))
    <widget with sliders for frequency>
    """
    from IPython.display import display

    display(Explorer(draw, sliders))


class Explorer:
    """A drawing function with its sliders, which shows itself in the way the host can use."""

    def __init__(self, draw: Callable[..., object], controls: dict[str, Any]) -> None:
        if not callable(draw) or not controls:
            raise ValueError(
                "Give a drawing function and a slider, as in explore(draw, a=[1, 2])."
            )
        try:
            inspect.signature(draw).bind(**controls)
        except TypeError as error:
            raise ValueError(
                f"The sliders do not match the arguments of `draw`: {error}."
            ) from None
        self.sliders = {name: _slider(name, control) for name, control in controls.items()}
        self.caption = ""
        if inspect.isroutine(draw) and draw.__doc__:
            self.caption = " ".join(draw.__doc__.split())
        self.camera = Camera(draw)
        # Drawn here, so that a mistake in `draw` stops the cell like any other.
        self.still = png(self.picture([s._start for s in self.sliders.values()]))
        self.view = {"text/html": self.html()} if os.environ.get(BOOK) else self.live()

    def __repr__(self) -> str:
        return f"<widget with sliders for {', '.join(self.sliders)}>"

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        return {
            **self.view,
            "image/png": b64encode(self.still).decode(),
            "text/plain": repr(self),
        }

    def picture(self, positions: Sequence[int]) -> Image.Image:
        """The figure with the sliders at these positions."""
        pairs = zip(self.sliders.items(), positions, strict=True)
        return self.camera.picture({name: s._values[i] for (name, s), i in pairs})

    def live(self) -> dict[str, Any]:
        """Sliders that redraw through the kernel. Swapping an image's bytes cannot flicker."""
        import ipywidgets as widgets

        controls = [
            widgets.SelectionSlider(
                options=[(text, i) for i, text in enumerate(s._texts)],
                value=s._start,
                description=s._label,
                style={"description_width": "13em"},
                layout={"width": "42em", "max_width": "98%"},
            )
            for s in self.sliders.values()
        ]
        image = widgets.Image(
            value=self.still, layout={"max_width": "100%", "align_self": "flex-start"}
        )
        note = widgets.HTML(escape(self.caption))

        def redraw(_: object) -> None:
            try:
                image.value = png(self.picture([control.value for control in controls]))
                note.value = escape(self.caption)
            except Exception as error:  # Jupyter would hide it in a log
                note.value = f"<b>Not redrawn.</b> {type(error).__name__}: {escape(str(error))}"

        for control in controls:
            control.observe(redraw, "value")
        self.widget = widgets.VBox([*controls, image, note])
        return dict(self.widget._repr_mimebundle_())

    def html(self) -> str:
        """Range inputs and every frame, for the book's `explore.js` to bring to life."""
        kept = book_positions(self.sliders)
        start = tuple(s._start for s in self.sliders.values())
        rows = [
            _row(s, positions) for s, positions in zip(self.sliders.values(), kept, strict=True)
        ]
        alt = escape(self.caption or "The figure that the sliders control")
        frames = []
        for positions in product(*kept):
            picture = self.picture(positions)
            encoded = b64encode(webp(picture)).decode()
            hidden = "" if positions == start else " hidden"
            frames.append(
                f'<img src="data:image/webp;base64,{encoded}" '
                f'width="{picture.width}" height="{picture.height}" alt="{alt}"{hidden}>'
            )
        parts = [*rows, *frames, f"<figcaption>{escape(self.caption)}</figcaption>"]
        return f'<figure class="gt-explore mathjax_ignore">{"".join(parts)}</figure>'


def _slider(name: str, control: Any) -> Slider:
    if isinstance(control, tuple):
        # ipywidgets reads (0, 10) as a range; taking it as two values would mislead.
        raise ValueError(
            f"Give the values of `{name}` as a list or an array, such as np.linspace."
        )
    slider = copy(control) if isinstance(control, Slider) else Slider(control)
    slider._label = slider._label or name
    return slider


def _row(slider: Slider, positions: list[int]) -> str:
    texts = slider._texts
    options = "".join(f'<data value="{escape(texts[i])}"></data>' for i in positions)
    return (
        f"<label><span>{escape(slider._label)}</span>"
        f'<input type="range" min="0" max="{len(positions) - 1}" step="1" '
        f'value="{positions.index(slider._start)}" aria-label="{escape(slider._label)}">'
        f"<output>{escape(texts[slider._start])}</output>{options}</label>"
    )
