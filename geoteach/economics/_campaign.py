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
    """The expected profits of mining now and of exploring first. Abandoning earns zero."""

    mine: float
    explore: float
    information: float
    """The most that the second campaign is worth paying for."""

    @property
    def best(self) -> str:
        """The decision: "abandon", "mine" or "explore". A tie goes to the first of these."""
        profits = {"abandon": 0.0, "mine": self.mine, "explore": self.explore}
        return max(profits, key=profits.__getitem__)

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
    """Compare the three decisions, for a deposit that earns value · (grade − break_even).

    Parameters
    ----------
    estimate
        The present estimate of the mean grade. It should be conditionally unbiased.
    spread
        How far the campaign may move the estimate: √(σ₁² − σ₂²), from the estimation variances
        before and after it. For the lognormal `law`, these are relative: the spread is the
        standard deviation of the logarithm.
    cost
        That of the campaign.

    Examples
    --------
    >>> second_campaign(3000, 3000, 0.13, value=0.4, cost=40)
    abandon 0, mine 0, explore 22.19: explore
    """
    if not isinstance(law, str) or law not in ("lognormal", "normal"):
        raise ValueError(f"`law` must be 'lognormal' or 'normal', not {law!r}.")
    check = positive if law == "lognormal" else number
    z, limit = check("estimate", estimate), check("break_even", break_even)
    s, scale, below = amount("spread", spread), positive("value", value), scipy.special.ndtr
    if law == "lognormal" and s > _WIDEST:
        warn(
            f"For the lognormal `law`, `spread` is relative, and {s:g} is enormous. If it is "
            "in the unit of the grade, divide it by the `estimate`, or pass law='normal'."
        )
    # The mean of max(new estimate − break_even, 0).
    if s == 0:
        excess = max(z - limit, 0)
    elif law == "normal":
        u = (z - limit) / s
        excess = s * (u * below(u) + exp(-u * u / 2) / sqrt(2 * pi))
    else:
        d = log(z / limit) / s
        excess = z * below(d + s / 2) - limit * below(d - s / 2)
    now, later = scale * (z - limit), scale * float(excess)
    information = max(later - max(now, 0), 0)
    return Choice(now, max(now, 0) + information - amount("cost", cost), information)
