"""Matheron's composition of line and slice terms."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.covariogram import Covariogram
from .._inputs.arguments import spacings
from .._types import Array
from ._coefficients import extension_coefficient, grading_coefficient
from ._covariograms import Source
from ._extension import Irregular, checked_terms
from ._grading import grade, grade_along
from ._lattice import covariogram_and_steps, lattice_variance


@dataclass(frozen=True, repr=False)
class Composition:
    """The variances of the steps from the samples to the whole."""

    line: float
    """From the samples to their lines."""
    section: float
    """From the lines to their planes. Zero in two dimensions."""
    slice: float
    """From the lines (in space, the planes) to the whole."""

    @property
    def total(self) -> float:
        """The sum of the terms."""
        return self.line + self.section + self.slice

    def __repr__(self) -> str:
        section = f" + section {self.section:.4g}" if self.section else ""
        return f"line {self.line:.4g}{section} + slice {self.slice:.4g} = {self.total:.4g}"


def line_and_slice(g: Source | Irregular, spacing: ArrayLike) -> Composition:
    """A grid's variance as a sum of one-dimensional variances: an approximation.

    The lines follow the closest spacing (on a tie, the last such axis). The errors of
    different lines are taken to be uncorrelated. That fails when a straight edge of the body
    runs along a row of holes: every line that crosses it makes the same error, and the sum
    can be several times too small. `lattice_variance` is exact in that case too.

    Parameters
    ----------
    g
        A shape or covariogram: each term is then a lattice sum, fluctuation included. Or an
        irregular part ``{λ: c}``: each term is then its trend, by the correspondence rules.
    spacing
        One for each of two or three axes.

    Returns
    -------
    The terms `line`, `section` (in space only) and `slice`, and their `total`.

    Examples
    --------
    >>> line_and_slice({1: -1}, (1, 1))
    line 0.1667 + slice 0.0609 = 0.2276
    """
    if isinstance(g, Mapping):
        steps = spacings(spacing, None)
    else:
        g, steps = covariogram_and_steps(g, spacing)
    if len(steps) == 1:
        raise ValueError(
            "Lines and slices need a plane or a space: give `spacing` as (a1, a2)."
        )
    closest_first = np.argsort(-steps, kind="stable")[::-1].tolist()
    a = steps[closest_first]
    along = _trends(g, a) if isinstance(g, Mapping) else _sums(g, steps, closest_first)
    # Each line stands for the strip, and each plane for the slab, that lies around it.
    terms = [float(variance * a[i + 1 :].prod()) for i, variance in enumerate(along)]
    return Composition(terms[0], sum(terms[1:-1], 0.0), terms[-1])


def _trends(irregular: Irregular, steps: Array) -> list[float]:
    """The rule for T at each step, with a grading from one step to the next."""
    variances = [0.0] * len(steps)
    for lam, c in checked_terms(irregular):
        log = False
        for i, a in enumerate(steps):
            variances[i] += c * extension_coefficient(lam, log=log) * a ** (1 + lam)
            c, lam, log = c * grading_coefficient(lam, log=log), lam + 1, lam % 2 == 1
    return variances


def _sums(g: Covariogram, steps: Array, order: list[int]) -> list[float]:
    """The lattice sum along each axis in turn, with the earlier ones graded away."""
    variances, left, graded = [], sorted(order), g
    for done, axis in enumerate(order, start=1):
        variances.append(lattice_variance(_along(graded, left.index(axis)), steps[axis]))
        if done < len(order):
            graded = grade(g, done) if g._isotropic else grade_along(graded, left.index(axis))
            left.remove(axis)
    return variances


def _along(g: Covariogram, axis: int) -> Covariogram:
    """The values of g on one axis, as a covariogram of the line."""
    if g.dim == 1:
        return g
    return Covariogram(
        lambda h: g._values(h * np.eye(g.dim)[axis]),
        g._reach[[axis]],
        True,
        lambda: grade_along(g, axis)._at_origin,
    )
