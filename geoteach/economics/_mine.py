"""The accounts of a mine: its best size, and what it costs to get that size wrong."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import KW_ONLY, dataclass
from itertools import combinations
from math import exp, log, prod
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._inputs.alignment import column_names, doubt_columns, doubt_rows
from .._inputs.arguments import amount, finite, not_negative, plain, positive, warn
from .._inputs.subclasses import refuse_overrides
from .._numerics.limits import require_memory, require_time
from .._numerics.progress import chunks
from .._types import Array
from ._fields import keep_number
from ._lasky import Lasky
from ._search import peak
from ._tonnage import Curve

_MOST_HOLES = 1_000_000


@dataclass(frozen=True, repr=False)
class Plan:
    """What `Mine.best_plan` returns: a way to mine a deposit.

    If none pays, `cutoff` is None and the rest are zero.

    Attributes
    ----------
    cutoff
        z_c, the grade above which rock is ore.
    rate
        t, the tons mined each year.
    tonnage
        T, the tons of ore. The mine lasts T / t years.
    grade
        m, their mean grade.
    profit
        B, over the mine's life, with the discount if one was given.

    Examples
    --------
    >>> mine = Mine(price=40, cost=12, overhead=20, investment=60, exponent=2 / 3)
    >>> plan = mine.best_plan(Lasky(2, 0.3))
    >>> plan.pays, round(plan.tonnage / plan.rate, 1)
    (True, 9.2)
    """

    cutoff: float | None
    rate: float
    tonnage: float
    grade: float
    profit: float

    @property
    def pays(self) -> bool:
        """Whether the deposit is worth mining."""
        return self.cutoff is not None

    def __repr__(self) -> str:
        if not self.pays:
            return "The deposit cannot pay: every cut-off and rate loses money."
        return (
            f"cut-off {self.cutoff:.3g}, rate {self.rate:.3g}: {self.tonnage:.3g} at the grade "
            f"{self.grade:.3g} over {self.tonnage / self.rate:.3g} years, "
            f"profit {self.profit:.4g}"
        )


_NO_MINE = Plan(cutoff=None, rate=0.0, tonnage=0.0, grade=0.0, profit=0.0)


@dataclass(frozen=True)
class Mine:
    """A mine's prices and costs, in any consistent units (chapters 25 and 26).

    To mine T tons of the mean grade m, at t tons a year, makes the profit::

        B = (p m − a₀ − a₁ / t) T − c₀ − c₁ t^κ

    Parameters
    ----------
    price
        p, what a ton of ore earns for each unit of its grade.
    cost
        a₀, what each ton costs, whatever the rate.
    overhead
        a₁, what each year costs, whatever the rate.
    investment, exponent
        c₁ and κ: to build for the rate t costs c₁ t^κ.
    fixed
        c₀, the part of the cost of opening the mine that does not depend on its size.

    Examples
    --------
    >>> mine = Mine(price=40, cost=12, overhead=20, investment=60, exponent=2 / 3)
    >>> mine.best_plan(Lasky(2, 0.3))
    cut-off 0.351, rate 9.8: 89.7 at the grade 0.651 over 9.16 years, profit 801.8
    """

    _: KW_ONLY
    price: float
    cost: float
    overhead: float
    investment: float
    exponent: float = 1
    fixed: float = 0

    def __post_init__(self) -> None:
        for name in ("price", "overhead", "investment", "exponent"):
            keep_number(self, name, positive)
        for name in ("cost", "fixed"):
            keep_number(self, name, amount)

    def profit(
        self, tonnage: ArrayLike, grade: ArrayLike, rate: ArrayLike, discount: float = 0
    ) -> Any:
        """The profit over the mine's life, discounted to its opening day (chapter 25).

        ::

            B = (p m − a₀ − a₁ / t) t (1 − exp(−i T / t)) / i − c₀ − c₁ t^κ

        With no discount, the factor after the first bracket is just T.

        Parameters
        ----------
        tonnage, grade, rate
            T, m and t: the tons of ore, their mean grade, and the tons mined each year. Each
            is a number or an array.
        discount
            i, the continuous rate of discount: 0.1 is 10% a year.

        Returns
        -------
        float or ndarray
            The profit, in the shape of the arrays.
        """
        T = _above_zero("tonnage", tonnage)
        m = finite("grade", grade)
        t = _above_zero("rate", rate)
        _require_paired(tonnage=T, grade=m, rate=t)
        given = {"tonnage": tonnage, "grade": grade, "rate": rate}
        doubt_rows(**given)
        doubt_columns(**{name: column_names(x) for name, x in given.items() if np.ndim(x) == 2})
        return self._profit(T, m, t, _checked_discount(discount))

    def _profit(self, T: Any, m: Any, t: Any, i: float) -> Any:
        margin = self.price * m - self.cost - self.overhead / t
        # exprel(−x) is (1 − exp(−x)) / x, which is 1 at x = 0.
        mean_discount = scipy.special.exprel(-i * T / t)
        building = self.investment * t**self.exponent
        return plain(margin * T * mean_discount - self.fixed - building)

    def best_rate(self, tonnage: ArrayLike) -> Any:
        """The yearly rate t at which ore is mined most cheaply, with no discount (chapter 25).

        ::

            t^(1+κ) = a₁ T / (κ c₁)

        Parameters
        ----------
        tonnage
            T, the tons of ore: a number or an array.

        Returns
        -------
        float or ndarray
            The rate, in the shape of `tonnage`.
        """
        T = _above_zero("tonnage", tonnage)
        kappa = self.exponent
        return plain((self.overhead * T / self.investment / kappa) ** (1 / (1 + kappa)))

    def best_plan(self, curve: Curve | Lasky, discount: float = 0) -> Plan:
        """The cut-off z_c and the rate t of the greatest `profit` (chapter 25).

        They are found by a search. With no discount and a smooth curve, they satisfy::

            t^(1+κ) = a₁ T / (κ c₁)        p z_c = a₀ + a₁ / t

        Parameters
        ----------
        curve
            The deposit: a `Lasky` law, or one `Curve` from `grade_tonnage`. For a `Curve`, the
            choice is among its own cut-offs.
        discount
            The continuous rate of discount: 0.1 is 10% a year.

        Returns
        -------
        Plan
            The best plan. See first whether it `pays`.
        """
        refuse_overrides("mine", self, ["profit"], "Search over your own `profit` instead.")
        discount = _checked_discount(discount)
        if isinstance(curve, Lasky):
            curve = curve(self._best_cutoff(curve, discount))
        elif not isinstance(curve, Curve) or curve.tonnage.ndim > 1:
            raise ValueError(
                "`curve` must be Lasky's law, or a single curve from grade_tonnage. For a mean "
                "over realizations, leave out realizations=True."
            )
        best = max(self._plans(curve, discount), key=lambda plan: plan.profit)
        return best if best.profit > 0 else _NO_MINE

    def tonnage_loss(self, tonnage: float, relative_variance: float) -> float:
        """The expected loss P from building for an estimated tonnage (chapter 26).

        With t₀ for the `best_rate`, and to the second order in the error::

            P = 1 / (2 (1 + κ)) · a₁ T / t₀ · σ_T² / T²

        Parameters
        ----------
        tonnage
            T, the tons of ore.
        relative_variance
            σ_T² / T², the estimation variance of the tonnage over its square.

        Returns
        -------
        float
            The loss, in the unit of the costs.
        """
        years = positive("tonnage", tonnage) / self.best_rate(tonnage)
        relative_variance = not_negative("relative_variance", relative_variance)
        return float(self.overhead * years * relative_variance / (2 * (1 + self.exponent)))

    def best_holes(
        self, tonnage: float, hole_cost: float, relative_variance: Callable[[float], float]
    ) -> float:
        """The number n of holes that best balances their cost and their use (chapter 26).

        With P(n) for the `tonnage_loss` that remains after n holes, it minimizes::

            P(n) + hole_cost · n

        The deposit is taken to pay, and is mined whole.

        Parameters
        ----------
        tonnage
            T, the tons of ore.
        hole_cost
            The cost of one hole, in the unit of the mine's costs.
        relative_variance
            A function that gives σ_T² / T² for n holes.

        Returns
        -------
        float
            The number of holes, not rounded.

        Examples
        --------
        >>> iron = Mine(price=1, cost=0, overhead=3e6, investment=10)
        >>> round(iron.best_holes(1e9, 2000, lambda n: 0.276 / n**1.5 + 0.1 / n), 1)
        57.8
        """
        hole_cost = positive("hole_cost", hole_cost)
        if not callable(relative_variance):
            raise ValueError("`relative_variance` must be a function of the number of holes.")

        def expense(n: float) -> float:
            return self.tonnage_loss(tonnage, relative_variance(n)) + hole_cost * n

        scan = np.linspace(0, log(_MOST_HOLES), 60)
        n = exp(peak(lambda log_n: -expense(exp(log_n)), scan))
        if not 1.001 < n < 0.999 * _MOST_HOLES:
            warn(
                f"The least cost is at {n:,.0f} hole(s), the end of the search. Check that "
                "`hole_cost` is in the same unit as the mine's costs."
            )
        return n

    def _best_cutoff(self, law: Lasky, discount: float) -> float:
        """The cut-off of the greatest profit, when any may be chosen."""

        def profit(cutoff: float) -> float:
            plan = next(self._plans(law(cutoff), discount))  # the only one
            return plan.profit

        lowest = self.cost / self.price  # no ton is mined that fails to cover its own cost
        highest = max(lowest, law.alpha) + 30 * law.beta  # which leaves under e⁻³⁰ tons
        return peak(profit, np.linspace(lowest, highest, 100))

    def _plans(self, curve: Curve, discount: float) -> Iterator[Plan]:
        """Each cut-off, at its own best rate. Of those that leave the same ore, the first."""
        _, firsts = np.unique(curve.tonnage, return_index=True)
        distinct = np.sort(firsts)
        seconds_each = 1e-3 if discount else 3e-5
        require_time(
            len(distinct) * seconds_each,
            f"Planning for each of {len(distinct):,} cut-offs",
            "Give `curve` fewer of them: a hundred are plenty.",
        )
        rows = np.column_stack([curve.cutoff, curve.tonnage, curve.grade])[distinct]
        for part in chunks(len(rows), 100, "cut-offs"):
            for cutoff, T, m in rows[part].tolist():
                yield self._plan(cutoff, T, m, discount) if T > 0 else _NO_MINE

    def _plan(self, cutoff: float, T: float, m: float, discount: float) -> Plan:
        """The best plan for one cut-off, which leaves T tons of the mean grade m."""
        t = self.best_rate(T)
        if discount:
            # There is no formula. A discount favors haste, so look mostly at higher rates.
            scan = log(t) + np.linspace(-5, 20, 26)
            t = exp(peak(lambda log_t: self._profit(T, m, exp(log_t), discount), scan))
        profit = self._profit(T, m, t, discount)
        return Plan(cutoff=cutoff, rate=t, tonnage=T, grade=m, profit=profit)


def _checked_discount(discount: float) -> float:
    yearly = amount("discount", discount)
    if yearly > 1:
        warn(
            f"A `discount` of {yearly:g} is {100 * yearly:g}% a year. For {yearly:g}%, pass "
            f"{yearly / 100:g}."
        )
    return yearly


def _require_paired(**arrays: Array) -> None:
    """They may broadcast, but a column beside a flat array of its length is a likely slip."""
    shapes = ", ".join(f"`{name}` {array.shape}" for name, array in arrays.items())
    try:
        size = prod(np.broadcast_shapes(*(array.shape for array in arrays.values())))
    except ValueError:
        raise ValueError(
            f"These shapes do not match: {shapes}. Give each the same shape, or one number."
        ) from None
    require_memory(40 * size, f"The profits for {shapes}", "Give each the same shape.")
    for a, b in combinations(arrays.values(), 2):
        makes_a_table = np.broadcast(a, b).size > a.size
        if makes_a_table and a.size == b.size and a.ndim != b.ndim:
            warn(
                f"With the shapes {shapes}, each number of one meets every number of another. "
                "To pair them, flatten both. For a table, give both two axes."
            )
            return


def _above_zero(name: str, value: ArrayLike) -> Array:
    array = finite(name, value)
    if (array <= 0).any():
        raise ValueError(f"`{name}` must be greater than zero.")
    return array
