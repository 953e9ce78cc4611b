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
from .._numerics.limits import require_memory, require_time
from .._numerics.progress import chunks
from .._types import Array
from ._fields import keep_number
from ._search import peak
from ._tonnage import Curve, Lasky

_MOST_HOLES = 1_000_000


@dataclass(frozen=True, repr=False)
class Plan:
    """A way to mine a deposit. If none pays, `cutoff` is None and the rest are zero."""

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


_NO_MINE = Plan(None, 0.0, 0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Mine:
    """Prices and costs, in any consistent units.

    Parameters
    ----------
    price
        What a ton of ore earns for each unit of its grade.
    cost, overhead
        At a yearly rate t, a ton costs cost + overhead / t.
    investment, exponent, fixed
        Opening the mine costs fixed + investment · t^exponent.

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
        """The profit, discounted continuously to the opening day: 0.1 is 10% a year."""
        T = _above_zero("tonnage", tonnage)
        m = finite("grade", grade)
        t = _above_zero("rate", rate)
        _require_paired(tonnage=T, grade=m, rate=t)
        given = {"tonnage": tonnage, "grade": grade, "rate": rate}
        doubt_rows(**given)
        doubt_columns(**{name: column_names(x) for name, x in given.items() if np.ndim(x) == 2})
        return self._profit(T, m, t, _checked_discount(discount))

    def _profit(self, T: Any, m: Any, t: Any, discount: float) -> Any:
        margin = self.price * m - self.cost - self.overhead / t
        # exprel(−x) is (1 − exp(−x)) / x, the mean value of the discount over the mine's life.
        waiting = scipy.special.exprel(-discount * T / t)
        return plain(margin * T * waiting - self.fixed - self.investment * t**self.exponent)

    def best_rate(self, tonnage: ArrayLike) -> Any:
        """The yearly rate at which this tonnage is mined most cheaply, with no discount."""
        ratio = self.overhead * _above_zero("tonnage", tonnage) / self.investment
        return plain((ratio / self.exponent) ** (1 / (1 + self.exponent)))

    def best_plan(self, curve: Curve | Lasky, discount: float = 0) -> Plan:
        """The `cutoff` and `rate` of the greatest `profit`. See first whether it `pays`.

        For a curve from `grade_tonnage`, the choice is among its own cut-offs.
        """
        discount = _checked_discount(discount)
        if isinstance(curve, Lasky):
            # No ton is mined that fails to cover its own cost.
            least = self.cost / self.price
            cuts = np.linspace(least, max(least, curve.alpha) + 30 * curve.beta, 100)
            law = curve
            curve = law(peak(lambda x: next(self._plans(law(x), discount)).profit, cuts))
        elif not isinstance(curve, Curve) or curve.tonnage.ndim > 1:
            raise ValueError(
                "`curve` must be Lasky's law, or a single curve from grade_tonnage. For a mean "
                "over realizations, leave out realizations=True."
            )
        best = max(self._plans(curve, discount), key=lambda plan: plan.profit)
        return best if best.profit > 0 else _NO_MINE

    def tonnage_loss(self, tonnage: float, relative_variance: float) -> float:
        """The expected loss from building for an estimated tonnage, to the second order.

        `relative_variance` is the estimation variance of the tonnage, over its square.
        """
        years = positive("tonnage", tonnage) / self.best_rate(tonnage)
        variance = not_negative("relative_variance", relative_variance)
        return float(self.overhead * years * variance / (2 + 2 * self.exponent))

    def best_holes(
        self, tonnage: float, hole_cost: float, relative_variance: Callable[[float], float]
    ) -> float:
        """The number n of holes, not rounded, at which their cost plus `tonnage_loss` is least.

        `relative_variance` is a function of n. The deposit is taken to pay, and is mined whole.

        Examples
        --------
        >>> iron = Mine(price=1, cost=0, overhead=3e6, investment=10)
        >>> round(iron.best_holes(1e9, 2000, lambda n: 0.276 / n**1.5 + 0.1 / n), 1)
        57.8
        """
        each = positive("hole_cost", hole_cost)
        if not callable(relative_variance):
            raise ValueError("`relative_variance` must be a function of the number of holes.")

        def saving(u: float) -> float:
            return -each * exp(u) - self.tonnage_loss(tonnage, relative_variance(exp(u)))

        n = exp(peak(saving, np.linspace(0, log(_MOST_HOLES), 60)))
        if not 1.001 < n < 0.999 * _MOST_HOLES:
            warn(
                f"The least cost is at {n:,.0f} hole(s), the end of the search. Check that "
                "`hole_cost` is in the same unit as the mine's costs."
            )
        return n

    def _plans(self, curve: Curve, discount: float) -> Iterator[Plan]:
        """Each cut-off, at its own best rate. Of those that leave the same ore, the first."""
        distinct = np.sort(np.unique(curve.tonnage, return_index=True)[1])
        require_time(
            len(distinct) * (1e-3 if discount else 3e-5),
            f"Planning for each of {len(distinct):,} cut-offs",
            "Give `curve` fewer of them: a hundred are plenty.",
        )
        rows = np.column_stack([curve.cutoff, curve.tonnage, curve.grade])[distinct]
        for part in chunks(len(rows), 100, "cut-offs"):
            for cutoff, T, m in rows[part].tolist():
                yield self._plan(cutoff, T, m, discount) if T > 0 else _NO_MINE

    def _plan(self, cutoff: float, T: float, m: float, discount: float) -> Plan:
        rate = self.best_rate(T)
        if discount:
            around = log(rate) + np.linspace(-5, 20, 26)
            rate = exp(peak(lambda u: self._profit(T, m, exp(u), discount), around))
        return Plan(cutoff, rate, T, m, self._profit(T, m, rate, discount))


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
        if a.size == b.size < np.broadcast(a, b).size and a.ndim != b.ndim:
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
