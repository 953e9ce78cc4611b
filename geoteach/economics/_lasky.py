"""Lasky's law: a grade-tonnage curve with two constants."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.arguments import finite, frozen, number, positive
from .._inputs.samples import samples
from ._fields import keep_number
from ._tonnage import Curve

_MOST_LOG_TONNAGE = 300  # well short of overflow, so that profits can still be computed


@dataclass(frozen=True)
class Lasky:
    """Lasky's law for the mean grade m of the richest T tons (chapter 25).

    ::

        m = α − β log T

    Call it on cut-offs, for a curve like that of `grade_tonnage`.

    Parameters
    ----------
    alpha
        α, the mean grade of the richest unit of tonnage.
    beta
        β, the fall in the mean grade each time that the tonnage is multiplied by e.

    Examples
    --------
    >>> Lasky(2, 0.5)([1.5, 1])
      cut-off  tonnage    grade    metal
          1.5        1        2        2
            1     2.72      1.5     4.08
    """

    alpha: float
    beta: float

    def __post_init__(self) -> None:
        keep_number(self, "alpha", number)
        keep_number(self, "beta", positive)

    def __call__(self, cutoffs: ArrayLike) -> Curve:
        """The ore above each cut-off z_c.

        ::

            m = z_c + β        log T = (α − z_c) / β − 1        Q = m T

        Parameters
        ----------
        cutoffs
            One cut-off or a list of them, in the unit of the grades.

        Returns
        -------
        Curve
            The `tonnage` T, the `grade` m and the `metal` Q, for each `cutoff`.
        """
        z_c = np.atleast_1d(finite("cutoffs", cutoffs))
        log_T = (self.alpha - z_c) / self.beta - 1
        if (log_T > _MOST_LOG_TONNAGE).any():
            raise ValueError(
                "At this cut-off, Lasky's law gives an absurd tonnage. It holds only near the "
                "grades to which it was fitted: check their unit."
            )
        T = np.exp(log_T)
        m = z_c + self.beta
        return Curve(cutoff=frozen(z_c), tonnage=frozen(T), metal=frozen(m * T))


def fit_lasky(tonnage: ArrayLike, grade: ArrayLike) -> Lasky:
    """Fit Lasky's law, m = α − β log T, by least squares on the grades (chapter 25).

    Parameters
    ----------
    tonnage
        T, the tonnages above two or more cut-offs.
    grade
        m, the mean grade of each of those tonnages.

    Returns
    -------
    Lasky
        The law, with its `alpha` and `beta`.

    Examples
    --------
    >>> round(fit_lasky([1, 10], [3, 2]).beta, 4)
    0.4343
    """
    columns = samples(None, tonnage=tonnage, grade=grade).columns
    T = columns["tonnage"]
    m = columns["grade"]
    if T.min() <= 0 or np.ptp(T) == 0:
        raise ValueError("`tonnage` must hold two or more different values, all above zero.")
    slope, intercept = np.polyfit(np.log(T), m, deg=1).tolist()
    if slope >= 0 or np.ptp(m) == 0:
        raise ValueError("The mean `grade` must fall as the `tonnage` grows.")
    return Lasky(alpha=intercept, beta=-slope)
