"""Ways to sample a field that is cut into equal cells, and their variances."""

from __future__ import annotations

from math import prod
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import MOST_NODES, Grid
from .._geometry.points import Points
from .._geometry.shapes import Box, Brick, Rectangle, Segment, brick, checked_shape
from .._inputs.arguments import generator, per_axis
from .._models.model import Model
from .._numerics.limits import require_memory
from .._types import Array, Seed
from ..transitive._composition import Composition, closest_first, composed
from ._copies import require_pairs
from ._mean_gamma import dispersion_variance, extension_variance

Design = Literal["regular", "closed", "stratified", "random"]


def layout(
    field: Segment | Rectangle | Box,
    cells: ArrayLike,
    design: Design = "regular",
    *,
    seed: Seed = None,
) -> Points:
    """The samples of a design, in a field that is cut into equal cells (chapter 9).

    Parameters
    ----------
    field
        A `Segment`, a `Rectangle` or a `Box`.
    cells
        The number of cells along each axis, or one number for all.
    design
        "regular" has a sample at the center of each cell. "closed" has one at each corner, and
        gives half weight to those on the boundary. "stratified" has one at random in each cell.
        "random" scatters as many over the whole field.
    seed
        A whole number or a NumPy generator, to make a random design repeatable.

    Returns
    -------
    Points
        With the `coords` and the `weights` of the samples.

    Examples
    --------
    >>> from geoteach import Segment
    >>> layout(Segment(4), 2).coords.ravel(), layout(Segment(4), 2, "closed").weights
    (array([-1.,  1.]), array([0.25, 0.5 , 0.25]))
    """
    counts, steps = _cells(field, cells, design)
    size = prod((counts + 1).tolist())
    what = f"A layout of {size:.3g} samples"
    cure = "`cells` is the number of cells along each axis, not in all: use fewer."
    if size > MOST_NODES:
        raise ValueError(f"{what} is beyond the limit of {MOST_NODES:,}. {cure}")
    require_memory(size * 32 * (field.dim + 1), what, cure)
    lower, upper = field.bounds
    if design == "closed":
        corners = Grid(*(np.arange(n + 1) for n in counts)).points
        # The trapezoid rule: each side of the field on which a sample lies halves its weight.
        on_side = (corners == 0) | (corners == counts)
        weights = 0.5 ** np.count_nonzero(on_side, axis=1)
        return Points(lower + corners * steps, weights / weights.sum())
    cell = Grid(*(np.arange(n) for n in counts)).points
    chance = generator(seed).random(cell.shape)
    if design == "regular":
        return Points(lower + (cell + 0.5) * steps)
    if design == "stratified":
        return Points(lower + (cell + chance) * steps)
    return Points(lower + chance * (upper - lower))


def design_variance(
    model: Model, field: Segment | Rectangle | Box, cells: ArrayLike, design: Design = "regular"
) -> float:
    """The exact estimation variance of the field's mean, for a design of `layout` (chapter 9).

    With n samples, a field V and cells v, it is::

        regular, closed:  2 γ̄(samples, V) − γ̄(samples, samples) − γ̄(V, V)
        stratified:       γ̄(v, v) / n
        random:           γ̄(V, V) / n

    For the two random designs, that is the mean over all their outcomes.

    Parameters
    ----------
    model
        The variogram between samples.
    field, cells, design
        As for `layout`.

    Examples
    --------
    >>> from geoteach import Linear, Segment
    >>> [round(design_variance(Linear(1), Segment(6), 6, d), 4) for d in ("regular", "random")]
    [0.0278, 0.3333]
    """
    counts, steps = _cells(field, cells, design)
    if design in ("regular", "closed"):
        cure = "Use fewer `cells` along each axis, or `line_and_slice`, which is made for many."
        samples = prod(counts.tolist())
        require_pairs(model, samples * samples, "this design", cure)
        return extension_variance(model, layout(field, cells, design), field)
    stratum = field if design == "random" else brick(steps)
    return dispersion_variance(model, Points([0.0]), stratum) / float(counts.prod())


def elementary_variance(
    model: Model, field: Segment | Rectangle | Box, cells: ArrayLike
) -> float:
    """The variance of the regular design, if the errors of its cells were uncorrelated.

    It is the extension variance of one sample to its cell v, over the number of cells
    (chapter 9)::

        σ² ≈ σ²(center, v) / n

    Parameters
    ----------
    model
        The variogram between samples.
    field, cells
        As for `layout`.

    Examples
    --------
    >>> from geoteach import Linear, Rectangle
    >>> round(100 * elementary_variance(Linear(1), Rectangle(10, 10), 10), 6)
    0.24379
    """
    counts, steps = _cells(field, cells)
    return extension_variance(model, Points([0.0]), brick(steps)) / float(counts.prod())


def line_and_slice(
    model: Model, field: Segment | Rectangle | Box, cells: ArrayLike
) -> Composition:
    """The variance of the regular design as line, section and slice terms: an approximation.

    Each term extends n like pieces by one more dimension (chapter 10). In the plane::

        σ² ≈ σ²(sample, its stretch of line) / samples + σ²(line, its slice) / lines

    The lines follow the closest spacing (on a tie, the last such axis), and the slices the
    widest. It needs spacings that are short beside the field and the range.

    Parameters
    ----------
    model
        The variogram between samples.
    field, cells
        As for `layout`.

    Returns
    -------
    Composition
        A `gt.transitive.Composition` of the terms `line`, `section` and `slice`, and their
        `total`.

    Examples
    --------
    >>> from geoteach import Box, Linear
    >>> line_and_slice(Linear(1e4), Box(20, 20, 20), (20, 10, 5))
    line 1.667 + section 2.856 + slice 17.98 = 22.5
    """
    counts, steps = _cells(field, cells)
    lower, upper = field.bounds
    known = np.zeros(field.dim)  # the sides of a known piece: a sample, then a line, a plane
    pieces = float(counts.prod())
    terms = []
    for axis in closest_first(steps):
        # Each piece extends to its own share of this axis.
        extended = known.copy()
        extended[axis] = steps[axis]
        v = brick(known, flat=True) if known.any() else Points([0.0])
        w = brick(extended, flat=True)
        terms.append(extension_variance(model, v, w) / pieces)
        # The pieces along the axis then join into one.
        known[axis] = upper[axis] - lower[axis]
        pieces /= float(counts[axis])
    return composed(terms)


def _cells(field: Brick, cells: ArrayLike, design: str = "regular") -> tuple[Array, Array]:
    """The number of cells along each axis, and their sides."""
    if design not in ("regular", "closed", "stratified", "random"):
        raise ValueError(
            f"`design` must be 'regular', 'closed', 'stratified' or 'random', not {design!r}."
        )
    if not isinstance(field, Brick) or field._space != field.dim:
        raise ValueError(
            "`field` must be a Segment, a Rectangle or a Box. For any other, place the samples "
            "yourself and use gt.extension_variance."
        )
    checked_shape("field", field)
    counts = per_axis("cells", cells, field.dim)
    if (counts < 1).any() or (counts % 1).any():
        raise ValueError(f"`cells` must be whole numbers from 1 up, not {cells!r}.")
    lower, upper = field.bounds
    return counts, (upper - lower) / counts
