"""Ways to sample a field that is cut into equal cells, and their variances."""

from __future__ import annotations

from math import prod
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.grid import MOST_NODES, Grid
from .._geometry.points import Points
from .._geometry.shapes import Brick, brick
from .._inputs.arguments import per_axis
from .._models.model import Model
from .._numerics.limits import require_memory
from .._types import Array, Seed
from ..transitive._composition import Composition
from ._mean_gamma import extension_variance, mean_gamma, require_pairs

Design = Literal["regular", "closed", "stratified", "random"]


def layout(
    field: Brick, cells: ArrayLike, design: Design = "regular", *, seed: Seed = None
) -> Points:
    """The samples of a design, in a `Segment`, `Rectangle` or `Box`.

    Parameters
    ----------
    cells
        The number of cells along each axis, or one number for all.
    design
        "regular" has a sample at the center of each cell. "closed" has one at each corner, and
        gives half weight to those on the boundary. "stratified" has one at random in each cell.
        "random" scatters as many over the whole field.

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
    index = Grid(*(np.arange(n + (design == "closed")) for n in counts)).points
    if design == "closed":
        weights = 0.5 ** ((index == 0) | (index == counts)).sum(axis=1)
        return Points(lower + index * steps, weights / weights.sum())
    chance = np.random.default_rng(seed).random(index.shape)
    if design == "random":
        return Points(lower + chance * (upper - lower))
    return Points(lower + (index + (0.5 if design == "regular" else chance)) * steps)


def design_variance(
    model: Model, field: Brick, cells: ArrayLike, design: Design = "regular"
) -> float:
    """The exact estimation variance of the field's mean, for a design of `layout`.

    For the two random designs it is the mean over all their outcomes.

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
    within = mean_gamma(model, field if design == "random" else brick(steps))
    return (within - mean_gamma(model, Points([0.0]))) / float(counts.prod())


def elementary_variance(model: Model, field: Brick, cells: ArrayLike) -> float:
    """The variance of the regular design, if the errors of its cells were uncorrelated.

    It is the extension variance of one sample to its cell, over the number of cells.

    Examples
    --------
    >>> from geoteach import Linear, Rectangle
    >>> round(100 * elementary_variance(Linear(1), Rectangle(10, 10), 10), 6)
    0.24379
    """
    counts, steps = _cells(field, cells)
    return extension_variance(model, Points([0.0]), brick(steps)) / float(counts.prod())


def line_and_slice(model: Model, field: Brick, cells: ArrayLike) -> Composition:
    """The variance of the regular design as line, section and slice terms: an approximation.

    The lines follow the closest spacing (on a tie, the last such axis), and the slices the
    widest. It needs spacings that are short beside the field and the range.

    Examples
    --------
    >>> from geoteach import Box, Linear
    >>> line_and_slice(Linear(1e4), Box(20, 20, 20), (20, 10, 5))
    line 1.667 + section 2.856 + slice 17.98 = 22.5
    """
    counts, steps = _cells(field, cells)
    whole, order = field.bounds[1] - field.bounds[0], np.argsort(-steps, kind="stable")[::-1]
    known, pieces, terms = np.zeros(field.dim), float(counts.prod()), []
    for axis in order:
        # What is known extends to its own share of this axis; then the whole axis is known.
        share = np.where(np.arange(field.dim) == axis, steps, known)
        sample = brick(known, flat=True) if known.any() else Points([0.0])
        terms.append(extension_variance(model, sample, brick(share, flat=True)) / pieces)
        known[axis], pieces = whole[axis], pieces / float(counts[axis])
    return Composition(terms[0], sum(terms[1:-1], 0.0), terms[-1] if terms[1:] else 0.0)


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
    counts = per_axis("cells", cells, field.dim)
    if (counts < 1).any() or (counts % 1).any():
        raise ValueError(f"`cells` must be whole numbers from 1 up, not {cells!r}.")
    return counts, (field.bounds[1] - field.bounds[0]) / counts
