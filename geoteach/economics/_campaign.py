"""Abandon, mine, or explore again."""

from __future__ import annotations

from dataclasses import dataclass
from math import exp, log, pi, sqrt
from typing import Literal

import scipy

from .._inputs.arguments import amount, number, positive, warn

_WIDEST = 3  # the spread of a logarithm: a factor of 20 either way


@dataclass(frozen=True, repr=False)
class Choice:
    """What `second_campaign` returns: each decision's expected profit. Abandoning earns zero.

    Attributes
    ----------
    mine
        The expected profit of mining now.
    explore
        That of exploring first, with the campaign paid for.
    information
        The most that the second campaign is worth paying for.

    Examples
    --------
    >>> choice = second_campaign(3000, 3000, 0.13, value=0.4, cost=40)
    >>> choice.best, round(choice.information, 2)
    ('explore', 62.19)
    """

    mine: float
    explore: float
    information: float

    @property
    def best(self) -> str:
        """The decision: "abandon", "mine" or "explore". A tie goes to the first of these."""
        profits = {"abandon": 0.0, "mine": self.mine, "explore": self.explore}
        return max(profits, key=lambda decision: profits[decision])

    def __repr__(self) -> str:
        return f"abandon 0, mine {self.mine:.4g}, explore {self.explore:.4g}: {self.best}"


def second_campaign(
    estimate: float,
    break_even: float,
    spread: float,
    *,
    value: float,
    cost: float,
    law: Literal["lognormal", "normal"] = "lognormal",
) -> Choice:
    """Compare the expected profits of abandoning, mining and exploring again (chapter 26).

    ::

        B_abandon = 0
        B_mine    = pT (Z₁ − m₀)
        B_explore = pT G − R

    After the campaign we mine only if the new estimate Z₂ passes m₀, so G is the mean of
    max(Z₂ − m₀, 0). With N for the Gaussian distribution function, and N′ for its density::

        lognormal:  G = Z₁ N(d + s/2) − m₀ N(d − s/2),   d = log(Z₁ / m₀) / s
        normal:     G = s [d N(d) + N′(d)],              d = (Z₁ − m₀) / s

    Parameters
    ----------
    estimate
        Z₁, the present estimate of the mean grade. It should be conditionally unbiased.
    break_even
        m₀, the grade at which the mine just pays.
    spread
        s, how far the campaign may move the estimate: √(σ₁² − σ₂²), from the estimation
        variances before and after it. For the lognormal `law`, these are relative: the spread
        is the standard deviation of the logarithm.
    value
        pT, what the whole deposit earns for each unit of its grade.
    cost
        R, the cost of the campaign.
    law
        The distribution of Z₂: "lognormal" or "normal".

    Returns
    -------
    Choice
        The profits, the `best` decision, and the value of the `information`.

    Examples
    --------
    >>> second_campaign(3000, 3000, 0.13, value=0.4, cost=40)
    abandon 0, mine 0, explore 22.19: explore
    """
    if not isinstance(law, str) or law not in ("lognormal", "normal"):
        raise ValueError(f"`law` must be 'lognormal' or 'normal', not {law!r}.")
    check = positive if law == "lognormal" else number
    estimate = check("estimate", estimate)
    break_even = check("break_even", break_even)
    spread = amount("spread", spread)
    value = positive("value", value)
    if law == "lognormal" and spread > _WIDEST:
        warn(
            f"For the lognormal `law`, `spread` is relative, and {spread:g} is enormous. If it "
            "is in the unit of the grade, divide it by the `estimate`, or pass law='normal'."
        )
    cost = amount("cost", cost)

    mine = value * (estimate - break_even)
    deciding_now = max(mine, 0)
    deciding_later = value * _expected_excess(estimate, break_even, spread, law)
    # News never does harm on average, though rounding could make it seem to.
    information = max(deciding_later - deciding_now, 0)
    explore = deciding_now + information - cost
    return Choice(mine=mine, explore=explore, information=information)


def _expected_excess(Z1: float, m0: float, s: float, law: str) -> float:
    """G, the mean of max(Z₂ − m₀, 0), where Z₂ has the mean Z₁ and the spread s."""
    N = scipy.special.ndtr
    if s == 0:
        G = max(Z1 - m0, 0)
    elif law == "normal":
        d = (Z1 - m0) / s
        density = exp(-d * d / 2) / sqrt(2 * pi)
        G = s * (d * N(d) + density)
    else:
        d = log(Z1 / m0) / s
        G = Z1 * N(d + s / 2) - m0 * N(d - s / 2)
    return float(G)
