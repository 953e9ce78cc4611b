"""The rules of chapter 27's drilling game."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from numbers import Integral
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import Grid
from .._geometry.shapes import Rectangle
from .._inputs.arguments import number, positive, vectors
from .._models.exponential import Exponential
from .._models.nugget import Nugget
from .._types import Array
from ..simulation._simulate import simulate

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SIDE, _CELL = 1000, 20
_CELLS = Grid(*2 * [np.arange(_CELL / 2, _SIDE, _CELL)])
# The grade is a level plus 0.6 times the mean square of four such fields.
_GAUSSIAN = Nugget(0.05) + Exponential(0.95, scale=250)


@dataclass(frozen=True, repr=False)
class Outcome:
    """The end of a game. Metal is in kt of copper, and money in thousands."""

    truth: float
    metal: float
    error: float
    earned: float
    spent: float
    fine: float

    @property
    def score(self) -> float:
        """What the mine earned, less the drilling and the fine."""
        return self.earned - self.spent - self.fine

    def __repr__(self) -> str:
        miss = (self.metal - self.truth) / self.error
        return (
            f"Declared {self.metal:.1f} ± {self.error:.1f} kt. "
            f"The truth is {self.truth:.1f} kt, {abs(miss):.1f} error bars away.\n"
            f"Earned {self.earned:,.0f} − drilling {self.spent:,.0f} − fine {self.fine:,.0f} "
            f"= score {self.score:,.0f}"
        )


class DrillingGame:
    """A hidden copper deposit, 1,000 m square, that must be mined whole or not at all.

    It holds 10 Mt of rock, so a mean grade of 1% is 100 kt of copper. Money is in thousands.
    Each kt above `break_even` earns `price`, and each kt short of it loses as much. A declared
    error bar σ that misses by e is fined `fine_rate` · (σ + e² / σ) / 2.

    Parameters
    ----------
    seed
        A whole number, or any text, such as your name. It decides the deposit.

    Examples
    --------
    >>> game = DrillingGame(1)
    >>> grades = game.drill([[250, 250], [750, 750]])
    >>> game
    <Drilling game: 2 holes, 2,700 left to spend>
    """

    budget, campaign_cost, hole_cost = 3000, 200, 50
    break_even, price, fine_rate = 120, 1000, 300
    lease = Rectangle(_SIDE, _SIDE)
    model = Nugget(0.18 * (1 - 0.95**2)) + Exponential(0.18 * 0.95**2, scale=125)
    """The variogram of the grade, in %², which all the deposits share."""

    def __init__(self, seed: int | str) -> None:
        if not isinstance(seed, Integral | str):
            raise ValueError(f"`seed` must be a whole number or a text, not {seed!r:.60}.")
        digest = hashlib.sha256(str(seed).encode(errors="replace")).digest()
        rng = np.random.default_rng(list(digest))
        level = rng.uniform(0.4, 0.8)
        self._grades = level + 0.6 * np.square(simulate(_GAUSSIAN, _CELLS, 4, rng)).mean(axis=0)
        self._drilled = np.empty((0, 2), dtype=int)
        self._spent = 0
        self._outcome: Outcome | None = None

    @property
    def coords(self) -> Array:
        """Where the holes are, in meters."""
        return np.asarray((self._drilled + 0.5) * _CELL)

    @property
    def values(self) -> Array:
        """Their grades, in %."""
        return np.asarray(self._grades[tuple(self._drilled.T)])

    @property
    def left(self) -> int:
        """The money that remains for drilling."""
        return self.budget - self._spent

    @property
    def outcome(self) -> Outcome | None:
        """The result, once it has been declared."""
        return self._outcome

    def drill(self, places: Grid | ArrayLike) -> Array:
        """Pay for one campaign, and get its grades. Each hole goes to the center of a cell.

        A campaign that breaks a rule is refused whole, and costs nothing.
        """
        new = self._cells(places)
        if (cost := self._cost(len(new))) > self.left:
            most = max(0, (self.left - self.campaign_cost) // self.hole_cost)
            raise ValueError(
                f"These {len(new)} holes cost {cost:,}, and you have {self.left:,}: enough "
                f"for {most}."
            )
        self._drilled, self._spent = np.concatenate([self._drilled, new]), self._spent + cost
        return self.values[-len(new) :]

    def declare(self, metal: float, error: float, *, mine: bool) -> Outcome:
        """End the game, with the copper in kt, its standard error, and whether you mine."""
        self._require_open()
        metal, error = number("metal", metal), positive("error", error)
        if not isinstance(mine, bool | np.bool_):
            raise ValueError(f"`mine` must be True or False, not {mine!r:.60}.")
        truth = 100 * float(self._grades.mean())
        earned = self.price * (truth - self.break_even) if mine else 0.0
        fine = self.fine_rate * (error + (metal - truth) ** 2 / error) / 2
        self._outcome = Outcome(truth, metal, error, earned, self._spent, fine)
        return self._outcome

    def plot(self, *, ax: Axes | None = None) -> Axes:
        """Draw the holes, and behind them the deposit if the game is over."""
        from ..plot import field

        shown = self._grades if self._outcome else np.full(_CELLS.shape, np.nan)
        ax = field(_CELLS, shown, ax=ax, label="copper (%)", vmin=0.4, vmax=2.6)
        rim = "w" if self._outcome else "k"
        x, y = self.coords.T
        ax.scatter(x, y, c=self.values, vmin=0.4, vmax=2.6, edgecolors=rim, s=45)
        ax.set(xlabel="east (m)", ylabel="north (m)", xlim=(0, _SIDE), ylim=(0, _SIDE))
        return ax

    def play(self) -> None:
        """Show a board with buttons, in Jupyter. Code and buttons act on the same game."""
        from IPython.display import display

        from .board import Board

        display(Board(self))

    def __repr__(self) -> str:
        state = "over" if self._outcome else f"{self.left:,} left to spend"
        return f"<Drilling game: {len(self._drilled)} holes, {state}>"

    def _cost(self, holes: int) -> int:
        return self.campaign_cost + self.hole_cost * holes

    def _cells(self, places: Grid | ArrayLike) -> Array:
        """The cells of new holes, if they may be drilled."""
        self._require_open()
        points = vectors("places", places.points if isinstance(places, Grid) else places, 2)
        if not points.size or points.min() < 0 or points.max() > _SIDE:
            raise ValueError(f"`places` must be one or more points from 0 to {_SIDE:,} m.")
        new = np.minimum(points.reshape(-1, 2), _SIDE - 1).astype(int) // _CELL
        cells, counts = np.unique(
            np.concatenate([self._drilled, new]), axis=0, return_counts=True
        )
        if counts.max() > 1:
            x, y = (cells[counts.argmax()] + 0.5) * _CELL
            raise ValueError(
                f"The cell at ({x:g}, {y:g}) would be drilled twice, which tells nothing new. "
                f"Keep the holes {_CELL} m apart."
            )
        return np.asarray(new)

    def _require_open(self) -> None:
        if self._outcome:
            raise ValueError("This game is over. Start another, with a new seed.")
