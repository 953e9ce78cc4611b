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
    """An estimation variance, as the sum of those of the steps from the samples to the whole.

    `gt.transitive.line_and_slice`, `gt.variances.line_and_slice` and
    `gt.economics.sampling_variance` return one.

    Attributes
    ----------
    line
        From the samples to their lines.
    section
        From the lines to their planes. Zero in two dimensions.
    slice
        From the lines (in space, the planes) to the whole.

    Examples
    --------
    >>> terms = line_and_slice({1: -1}, (1, 2))
    >>> round(terms.line, 3), round(terms.slice, 3), round(terms.total, 3)
    (0.333, 0.487, 0.821)
    """

    line: float
    section: float
    slice: float

    @property
    def total(self) -> float:
        """The sum of the terms."""
        return self.line + self.section + self.slice

    def __repr__(self) -> str:
        section = f" + section {self.section:.4g}" if self.section != 0 else ""
        return f"line {self.line:.4g}{section} + slice {self.slice:.4g} = {self.total:.4g}"


def line_and_slice(g: Source | Irregular, spacing: ArrayLike) -> Composition:
    """A grid's variance as a sum of one-dimensional variances: an approximation.

    In the plane, with the spacing a₁ along the lines and a₂ between them (chapter 5)::

        σ² ≈ a₂ σ²(g along a line, a₁) + σ²(g graded along the lines, a₂)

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
    Composition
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
    order = closest_first(steps)
    a = steps[order]
    along = _trends(g, a) if isinstance(g, Mapping) else _sums(g, steps, order)
    # Each line stands for the strip, and each plane for the slab, that lies around it.
    return composed([float(variance * a[i + 1 :].prod()) for i, variance in enumerate(along)])


def closest_first(steps: Array) -> list[int]:
    """The axes, from the closest spacing to the widest. On a tie the later one comes first."""
    return sorted(range(len(steps)), key=lambda axis: (steps[axis], -axis))


def composed(terms: list[float]) -> Composition:
    """The terms of one, two or three axes, in the order of `closest_first`."""
    if len(terms) == 1:
        return Composition(line=terms[0], section=0.0, slice=0.0)
    if len(terms) == 2:
        return Composition(line=terms[0], section=0.0, slice=terms[1])
    return Composition(line=terms[0], section=terms[1], slice=terms[2])


def _trends(irregular: Irregular, steps: Array) -> list[float]:
    """Σ c T a^(1+λ) at each step a, with a grading from one step to the next."""
    variances = [0.0] * len(steps)
    for lam, c in checked_terms(irregular):
        log = False
        for i, a in enumerate(steps):
            variances[i] += c * extension_coefficient(lam, log=log) * a ** (1 + lam)
            # Grading turns c r^λ into c A r^(λ+1), with a logarithm if λ is odd.
            c *= grading_coefficient(lam, log=log)
            log = lam % 2 == 1
            lam += 1
    return variances


def _sums(g: Covariogram, steps: Array, order: list[int]) -> list[float]:
    """The lattice sum along each axis in turn, with the earlier ones graded away."""
    variances = []
    graded = g
    axes_left = sorted(order)
    for gradings, axis in enumerate(order, start=1):
        own_axis = axes_left.index(axis)  # as `graded` numbers them
        variances.append(lattice_variance(_along(graded, own_axis), steps[axis]))
        axes_left.remove(axis)
        if axes_left:
            # An isotropic g is graded twice by one integral, which beats one inside another.
            graded = grade(g, gradings) if g._isotropic else grade_along(graded, own_axis)
    return variances


def _along(g: Covariogram, axis: int) -> Covariogram:
    """The values of g on one axis, as a covariogram of the line."""
    if g.dim == 1:
        return g
    return Covariogram(
        _values=lambda h: g._values(h * np.eye(g.dim)[axis]),
        _reach=g._reach[[axis]],
        _isotropic=True,
        _integral=lambda: grade_along(g, axis)._at_origin,
    )
