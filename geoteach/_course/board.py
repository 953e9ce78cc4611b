"""The drilling game's buttons."""

from __future__ import annotations

import os
from base64 import b64encode
from collections.abc import Callable
from html import escape
from typing import TYPE_CHECKING, Any

import ipywidgets as widgets
import matplotlib.pyplot as plt
import numpy as np

from .._geometry.grid import Grid
from .._types import Array
from ..kriging._krige import krige
from .explorer import BOOK
from .frames import Camera, png

if TYPE_CHECKING:
    from .game import DrillingGame


class Board:
    """Plan a campaign, drill it, and declare. The book gets the map alone."""

    def __init__(self, game: DrillingGame) -> None:
        self.game, self.planned = game, np.empty((0, 2))
        self.camera = Camera(self.draw)
        self.still = png(self.camera.picture({}))
        self.view = {} if os.environ.get(BOOK) else self.live()

    def __repr__(self) -> str:
        return "<board of the drilling game>"

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        return {
            **self.view,
            "image/png": b64encode(self.still).decode(),
            "text/plain": repr(self),
        }

    def draw(self) -> None:
        """The map, with crosses for the holes that are planned."""
        ax = self.game.plot(ax=plt.subplots(figsize=(5.6, 4.4))[1])
        ax.plot(*self.planned.T, "x", color="C1")
        ax.set_title(f"{len(self.game.values)} holes drilled, {self.game.left:,} left")

    def live(self) -> dict[str, Any]:
        """The controls, wired to the game."""
        wide = {"style": {"description_width": "initial"}}
        east, north = (
            widgets.IntSlider(510, 10, 990, 20, description=f"{name} (m)")
            for name in ("east", "north")
        )
        side = widgets.IntSlider(4, 2, 7, description="holes a side", **wide)
        metal = widgets.FloatText(description="copper (kt)", **wide)
        error = widgets.FloatText(description="error bar (kt)", **wide)
        self.image = widgets.Image(value=self.still, layout={"max_width": "100%"})
        self.note = widgets.HTML(self.shown(self.status()))

        def grid() -> Array:
            return Grid(*2 * [(np.arange(side.value) + 0.5) * 1000 / side.value]).points

        def declare(mine: bool) -> None:
            self.game.declare(metal.value, error.value, mine=mine)

        rows = [
            [
                east,
                north,
                self.button("Plan a hole", lambda: self.plan([east.value, north.value])),
            ],
            [side, self.button("Plan a grid", lambda: self.plan(grid()))],
            [
                self.button(
                    "Drill the plan", lambda: self.game.drill(self.planned), clears=True
                ),
                self.button("Clear the plan", lambda: None, clears=True),
            ],
            [metal, error],
            [
                self.button("Declare and mine", lambda: declare(True), clears=True),
                self.button("Declare and abandon", lambda: declare(False), clears=True),
            ],
            [self.image],
        ]
        boxes = [widgets.HBox(row, layout={"flex_flow": "row wrap"}) for row in rows]
        self.widget = widgets.VBox([*boxes, self.note])
        return dict(self.widget._repr_mimebundle_())

    def plan(self, places: Any) -> None:
        """Add holes to the next campaign, passing over the cells that have one."""
        taken = {tuple(p // 20) for p in np.concatenate([self.game.coords, self.planned])}
        new = [p for p in np.reshape(places, (-1, 2)) if tuple(p // 20) not in taken]
        if not new:
            raise ValueError("There is a hole there already.")
        self.game._cells(new)
        self.planned = np.concatenate([self.planned, new])

    def button(self, text: str, action: Callable[[], object], clears: bool = False) -> Any:
        """A button that acts and redraws, or says why it could not."""

        def clicked(_: object) -> None:
            try:
                action()
                self.planned = self.planned[:0] if clears else self.planned
                message = self.status()
            except ValueError as refusal:
                message = f"Not done. {refusal}"
            self.image.value, self.note.value = (
                png(self.camera.picture({})),
                self.shown(message),
            )

        button = widgets.Button(description=text, layout={"width": "auto"})
        button.on_click(clicked)
        return button

    def status(self) -> str:
        """What the player knows."""
        game, lines = self.game, []
        if game.outcome:
            return repr(game.outcome)
        if len(self.planned):
            cost = game._cost(len(self.planned))
            lines.append(f"The plan has {len(self.planned)} hole(s), and costs {cost:,}.")
        if len(z := 100 * game.values) > 1:
            k = krige(game.model, game.coords, game.values, [[500, 500]], block=game.lease)
            lines.append(
                f"Plain mean {z.mean():.1f} kt, s/√n = {z.std(ddof=1) / len(z) ** 0.5:.1f}. "
                f"Kriging {100 * k.estimate[0]:.1f} ± {100 * k.variance[0] ** 0.5:.1f} kt."
            )
        return "\n".join(lines) or "Plan some holes, and drill them."

    @staticmethod
    def shown(text: str) -> str:
        """Text as HTML."""
        return escape(text).replace("\n", "<br>")
