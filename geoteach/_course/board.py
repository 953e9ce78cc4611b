"""The drilling game's buttons."""

from __future__ import annotations

import os
from base64 import b64encode
from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets as widgets
import matplotlib.pyplot as plt
import numpy as np

from .._geometry.grid import Grid
from .._types import Array
from ..kriging._krige import krige
from .explorer import BOOK
from .frames import Camera, png
from .game import CELL, KT_PER_PERCENT, SIDE, DrillingGame


class Board:
    """Plan a campaign, drill it, and declare. The book gets the map alone."""

    def __init__(self, game: DrillingGame) -> None:
        self.game = game
        self.planned = np.empty((0, 2))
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
        _, ax = plt.subplots(figsize=(5.6, 4.4))
        ax = self.game.plot(ax=ax)
        ax.plot(*self.planned.T, "x", color="C1")
        ax.set_title(f"{len(self.game.values)} holes drilled, {self.game.left:,} left")

    def live(self) -> dict[str, Any]:
        """The controls, wired to the game."""
        wide = {"style": {"description_width": "initial"}}
        centers = {"value": 510, "min": CELL // 2, "max": SIDE - CELL // 2, "step": CELL}
        east = widgets.IntSlider(description="east (m)", **centers)
        north = widgets.IntSlider(description="north (m)", **centers)
        side = widgets.IntSlider(value=4, min=2, max=7, description="holes a side", **wide)
        metal = widgets.FloatText(description="copper (kt)", **wide)
        error = widgets.FloatText(description="error bar (kt)", **wide)
        self.image = widgets.Image(value=self.still, layout={"max_width": "100%"})
        self.note = widgets.HTML(self.shown(self.status()))

        def grid() -> Array:
            axis = (np.arange(side.value) + 0.5) * SIDE / side.value
            return Grid(axis, axis).points

        def declare(mine: bool) -> None:
            self.game.declare(metal.value, error.value, mine=mine)

        plan_hole = self.button("Plan a hole", lambda: self.plan([east.value, north.value]))
        plan_grid = self.button("Plan a grid", lambda: self.plan(grid()))
        drill = self.button(
            "Drill the plan", lambda: self.game.drill(self.planned), clears=True
        )
        clear = self.button("Clear the plan", lambda: None, clears=True)
        mine = self.button("Declare and mine", lambda: declare(mine=True), clears=True)
        abandon = self.button("Declare and abandon", lambda: declare(mine=False), clears=True)
        rows = [
            [east, north, plan_hole],
            [side, plan_grid],
            [drill, clear],
            [metal, error],
            [mine, abandon],
            [self.image],
        ]
        boxes = [widgets.HBox(row, layout={"flex_flow": "row wrap"}) for row in rows]
        self.widget = widgets.VBox([*boxes, self.note])
        return dict(self.widget._repr_mimebundle_())

    def plan(self, places: Any) -> None:
        """Add holes to the next campaign, passing over the cells that have one."""
        taken = {tuple(p // CELL) for p in np.concatenate([self.game.coords, self.planned])}
        new = [p for p in np.reshape(places, (-1, 2)) if tuple(p // CELL) not in taken]
        if not new:
            raise ValueError("There is a hole there already.")
        self.game._cells(new)  # which refuses what could not be drilled
        self.planned = np.concatenate([self.planned, new])

    def button(self, text: str, action: Callable[[], object], clears: bool = False) -> Any:
        """A button that acts and redraws, or says why it could not."""

        def clicked(_: object) -> None:
            try:
                action()
                if clears:
                    self.planned = np.empty((0, 2))
                message = self.status()
            except ValueError as refusal:
                message = f"Not done. {refusal}"
            self.image.value = png(self.camera.picture({}))
            self.note.value = self.shown(message)

        button = widgets.Button(description=text, layout={"width": "auto"})
        button.on_click(clicked)
        return button

    def status(self) -> str:
        """What the player knows."""
        game = self.game
        if game.outcome:
            return repr(game.outcome)
        lines = []
        if len(self.planned):
            cost = game._cost(len(self.planned))
            lines.append(f"The plan has {len(self.planned)} hole(s), and costs {cost:,}.")
        if len(game.values) > 1:
            z = KT_PER_PERCENT * game.values
            plain_error = z.std(ddof=1) / len(z) ** 0.5
            center = [[SIDE / 2, SIDE / 2]]
            kriged = krige(game.model, game.coords, game.values, center, block=game.lease)
            metal = KT_PER_PERCENT * kriged.estimate[0]
            error = KT_PER_PERCENT * kriged.variance[0] ** 0.5
            lines.append(
                f"Plain mean {z.mean():.1f} kt, s/√n = {plain_error:.1f}. "
                f"Kriging {metal:.1f} ± {error:.1f} kt."
            )
        return "\n".join(lines) or "Plan some holes, and drill them."

    @staticmethod
    def shown(text: str) -> str:
        """Text as HTML."""
        return escape(text).replace("\n", "<br>")
