"""The mean of a structure between two sets of points, or of copies of two bricks.

It is Σᵢ Σⱼ aᵢ bⱼ f(yⱼ − xᵢ), over their centers x and y, with their weights a and b. Between
points f is γ itself, and between bricks it is the mean from `_brick_pairs`.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .._models.model import Model, checked_model
from .._models.structure import Structure
from .._numerics.limits import require_time
from .._numerics.pace import paced
from .._types import Array
from ._brick_pairs import brick_means
from ._supports import FEWER, Bricks, coinciding

_LEAST_SECONDS = 1e-8  # for one structure between two points
_BATCH = 200_000  # pairs


def require_pairs(model: Model, pairs: float, whose: str, cure: str) -> None:
    """Refuse more pairs of points than even the quickest model could be averaged over."""
    seconds = _LEAST_SECONDS * pairs * len(checked_model(model).structures)
    require_time(seconds, f"The mean over the {pairs:.2g} pairs of points of {whose}", cure)


def between_points(structure: Structure, a: Bricks, b: Bricks) -> float:
    """Σᵢ Σⱼ aᵢ bⱼ γ(yⱼ − xᵢ)."""

    def gamma(offsets: Array) -> Array:
        r = structure._reduced(offsets)
        if not r.all():  # some points coincide
            structure._require_points(
                "so give the samples a size, as in [gt.Segment(0.1).at(x) for x in places]."
            )
        return structure._radial(r)

    require_pairs(structure, len(a.centers) * len(b.centers), "`v` and `w`", FEWER)
    a, b = coinciding(a, b)
    return _over_offsets(gamma, a, b, first=20_000)


def between_bricks(structure: Structure, a: Bricks, b: Bricks) -> float:
    """Σᵢ Σⱼ aᵢ bⱼ γ̄(the brick at xᵢ, the brick at yⱼ)."""

    def means(offsets: Array) -> Array:
        # Regular layouts repeat a few offsets many times.
        if structure._ellipsoid.aligned:
            offsets = np.abs(offsets)
        distinct, which = np.unique(offsets, axis=0, return_inverse=True)
        values = np.empty(len(distinct))
        what = f"The mean of `model` over {len(distinct):,} pairs of supports"
        for part in paced(len(distinct), 2000, "supports", what, FEWER, first=64):
            values[part] = brick_means(structure, distinct[part], a.sides, b.sides)
        return values[which.ravel()]

    return _over_offsets(means, a, b, first=256)


def _over_offsets(f: Callable[[Array], Array], a: Bricks, b: Bricks, first: int) -> float:
    """The weighted mean of f over all pairs of centers, beginning with `first` of them."""
    if len(b.centers) > len(a.centers):  # f is even, and short rows make for small chunks
        a, b = b, a
    width = len(b.centers)
    what = f"The mean of `model` over {len(a.centers):,} × {width:,} pairs of supports"
    rows = 1 + _BATCH // width
    total = 0.0
    for part in paced(len(a.centers), rows, "pairs", what, FEWER, first=1 + first // width):
        offsets = b.centers - a.centers[part, None]
        table = f(offsets.reshape(-1, offsets.shape[-1])).reshape(offsets.shape[:-1])
        total += float(a.weights[part] @ table @ b.weights)
    return total
