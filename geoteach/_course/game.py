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

SIDE = 1000  # of the deposit, in meters
CELL = 20  # the side of a cell, which has one grade
_CENTERS = np.arange(CELL / 2, SIDE, CELL)
_CELLS = Grid(_CENTERS, _CENTERS)
KT_PER_PERCENT = 100  # of copper, in the 10 Mt of rock
# The grade is a level plus 0.6 times the mean square of four such fields.
_GAUSSIAN = Nugget(0.05) + Exponential(0.95, scale=250)


@dataclass(frozen=True, repr=False)
class Outcome:
    """The end of a `DrillingGame`. Metal is in kt of copper, and money in thousands.

    Attributes
    ----------
    truth
        The metal that the deposit holds.
    metal, error
        The metal that was declared, and its declared standard error.
    earned
        What the mine earned, which may be a loss. Zero if the deposit was abandoned.
    spent
        The cost of the drilling.
    fine
        The fine for the error bar.

    Examples
    --------
    >>> outcome = DrillingGame(1).declare(120, 20, mine=False)
    >>> outcome.earned, outcome.score == -outcome.fine
    (0.0, True)
    """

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
    error bar σ that misses by e is fined `fine_rate` · (σ + e² / σ) / 2. See chapter 27.

    Parameters
    ----------
    seed
        A whole number, or any text, such as your name. It decides the deposit.

    Attributes
    ----------
    budget
        The money for all the drilling.
    campaign_cost, hole_cost
        The cost of starting a campaign, and of each hole in it.
    break_even
        The kt of copper at which the mine just pays.
    price
        What each further kt earns.
    fine_rate
        The fine, for each kt of error.
    lease
        A `Rectangle` of the deposit's size, centered on the origin, to use as a block.
    model
        The variogram of the grade, in %², which all the deposits share.

    Examples
    --------
    >>> game = DrillingGame(1)
    >>> grades = game.drill([[250, 250], [750, 750]])
    >>> game
    <Drilling game: 2 holes, 2,700 left to spend>
    """

    budget = 3000
    campaign_cost = 200
    hole_cost = 50
    break_even = 120
    price = 1000
    fine_rate = 300
    lease = Rectangle(SIDE, SIDE)
    model = Nugget(0.18 * (1 - 0.95**2)) + Exponential(0.18 * 0.95**2, scale=125)

    def __init__(self, seed: int | str) -> None:
        if not isinstance(seed, Integral | str):
            raise ValueError(f"`seed` must be a whole number or a text, not {seed!r:.60}.")
        # Hashed, so that any text serves, and gives the same deposit on every machine.
        digest = hashlib.sha256(str(seed).encode(errors="replace")).digest()
        rng = np.random.default_rng(list(digest))
        level = rng.uniform(0.4, 0.8)
        fields = simulate(_GAUSSIAN, _CELLS, 4, seed=rng)
        self._grades = level + 0.6 * np.square(fields).mean(axis=0)
        self._drilled = np.empty((0, 2), dtype=int)  # the cell (i, j) of each hole
        self._spent = 0
        self._outcome: Outcome | None = None

    @property
    def coords(self) -> Array:
        """Where the holes are, in meters."""
        return np.asarray((self._drilled + 0.5) * CELL)

    @property
    def values(self) -> Array:
        """Their grades, in %."""
        i, j = self._drilled.T
        return np.asarray(self._grades[i, j])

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

        Parameters
        ----------
        places
            A `Grid`, or points (n, 2), in meters from 0 to 1,000. A cell is 20 m square, and
            may be drilled only once.

        Returns
        -------
        ndarray
            The grades of the new holes, in %.
        """
        new = self._cells(places)
        cost = self._cost(len(new))
        if cost > self.left:
            most = max(0, (self.left - self.campaign_cost) // self.hole_cost)
            raise ValueError(
                f"These {len(new)} holes cost {cost:,}, and you have {self.left:,}: enough "
                f"for {most}."
            )
        self._drilled = np.concatenate([self._drilled, new])
        self._spent += cost
        return self.values[-len(new) :]

    def declare(self, metal: float, error: float, *, mine: bool) -> Outcome:
        """End the game, with your estimate and your decision.

        Parameters
        ----------
        metal
            Your estimate of the copper in the deposit, in kt.
        error
            Its standard error, in kt.
        mine
            True to mine the deposit, and False to abandon it.

        Returns
        -------
        Outcome
            The truth, and your `score`.
        """
        self._require_open()
        metal = number("metal", metal)
        error = positive("error", error)
        if not isinstance(mine, bool | np.bool_):
            raise ValueError(f"`mine` must be True or False, not {mine!r:.60}.")
        truth = KT_PER_PERCENT * float(self._grades.mean())
        earned = self.price * (truth - self.break_even) if mine else 0.0
        fine = self.fine_rate * (error + (metal - truth) ** 2 / error) / 2
        self._outcome = Outcome(
            truth=truth, metal=metal, error=error, earned=earned, spent=self._spent, fine=fine
        )
        return self._outcome

    def plot(self, *, ax: Axes | None = None) -> Axes:
        """Draw the holes, and behind them the deposit if the game is over.

        Parameters
        ----------
        ax
            The matplotlib axes to draw on. By default, the current ones.

        Returns
        -------
        Axes
            The axes that were drawn on.
        """
        from ..plot import field

        shown = self._grades if self._outcome else np.full(_CELLS.shape, np.nan)
        ax = field(_CELLS, shown, ax=ax, label="copper (%)", vmin=0.4, vmax=2.6)
        rim = "w" if self._outcome else "k"
        x, y = self.coords.T
        ax.scatter(x, y, c=self.values, vmin=0.4, vmax=2.6, edgecolors=rim, s=45)
        ax.set(xlabel="east (m)", ylabel="north (m)", xlim=(0, SIDE), ylim=(0, SIDE))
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
        if not points.size or points.min() < 0 or points.max() > SIDE:
            raise ValueError(f"`places` must be one or more points from 0 to {SIDE:,} m.")
        inside = np.minimum(points.reshape(-1, 2), SIDE - 1)  # the far edge has no next cell
        new = inside.astype(int) // CELL
        cells, counts = np.unique(
            np.concatenate([self._drilled, new]), axis=0, return_counts=True
        )
        if counts.max() > 1:
            x, y = (cells[counts.argmax()] + 0.5) * CELL
            raise ValueError(
                f"The cell at ({x:g}, {y:g}) would be drilled twice, which tells nothing new. "
                f"Keep the holes {CELL} m apart."
            )
        return np.asarray(new)

    def _require_open(self) -> None:
        if self._outcome:
            raise ValueError("This game is over. Start another, with a new seed.")
