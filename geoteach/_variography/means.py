"""The arithmetic of a variogram: means over the pairs of each class."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._numerics.cores import side_by_side
from .._numerics.limits import require_memory, require_time
from .._types import Array, Index
from .classes import Classes
from .cone import Cone
from .estimators import Estimator, Variable
from .pairs import Block, Pairs, seconds_of_pass

_MANY_CLASSES = 200_000  # more than a block has pairs


class ClassMeans(NamedTuple):
    """Means over the pairs of each class that has any."""

    pairs: Array  # how many there are
    lag: Array  # their mean distance
    terms: Array  # a row for each of the estimator's terms


def class_means(
    pairs: Pairs, variable: Variable, estimator: Estimator, classes: Classes, cone: Cone | None
) -> ClassMeans:
    """Σ wᵢwⱼ term(zᵢ, zⱼ) / Σ wᵢwⱼ, over each class's pairs (i, j) that lie in the cone."""
    z = variable.z
    w = variable.weights
    if w is not None:
        w = w / w.max()  # so that their products cannot overflow

    def sums_of(block: Block) -> tuple[Index | slice, Array]:
        distance, terms = _distances_and_terms(block, z, estimator, cone)
        pair_weights = None if w is None else np.multiply(*block.ends(w))
        return _sums_by_class(classes, distance, terms, pair_weights)

    # The rows are those of `_sums_by_class`. Two extra columns take the pairs of no class.
    term_count = len(estimator.terms(z[:1], z[:1]))
    totals = np.zeros((3 + term_count, len(classes) + 2))
    for columns, sums in side_by_side(sums_of, pairs):
        totals[:, columns] += sums
    totals = totals[:, 1:-1]

    filled = np.flatnonzero(totals[1] > 0)
    count, weight, distance, *terms = totals[:, filled]
    return ClassMeans(pairs=count, lag=distance / weight, terms=np.array(terms) / weight)


def _distances_and_terms(
    block: Block, z: Array, estimator: Estimator, cone: Cone | None
) -> tuple[Array, list[Array]]:
    """The distances of a block's pairs, and what the estimator averages over them."""
    tail, head = block.ends(z)
    if cone is None:
        distance = block.distance
    else:
        distance, along = cone.select(block)
    terms = estimator.terms(tail, head)
    if estimator.ordered:
        # A pair that points neither forward nor backward counts half each way.
        forward = 0.5 if cone is None else (1 + cone.sense(along)) / 2
        reversed_terms = estimator.terms(head, tail)
        terms = [
            forward * term + (1 - forward) * reversed_term
            for term, reversed_term in zip(terms, reversed_terms, strict=True)
        ]
    return distance, terms


def _sums_by_class(
    classes: Classes, distance: Array, terms: list[Array], pair_weights: Array | None
) -> tuple[Index | slice, Array]:
    """Some classes, and a table of sums with a column for each of them.

    Its rows are the number of pairs, their weight, and the weighted sums of their distances
    and of each term.
    """
    k = classes.of(distance).ravel()
    columns: Index | slice = slice(None)
    size = len(classes) + 2
    if size > _MANY_CLASSES:
        # Most would be empty, so only those that occur get a column.
        columns, k = np.unique(k, return_inverse=True)
        size = len(columns)

    # np.bincount(k, x) adds up x over the pairs of each class, and with no x it counts them.
    count = np.bincount(k, minlength=size).astype(float)
    weight = count
    if pair_weights is not None:
        weight = np.bincount(k, pair_weights.ravel(), size)
        # A pair to ignore is infinitely far apart, and ∞ · 0 is not a number.
        distance = np.minimum(distance, 2 * classes.reach) * pair_weights
        terms = [term * pair_weights for term in terms]
    sums = [np.bincount(k, x.ravel(), size) for x in (distance, *terms)]
    return columns, np.array([count, weight, *sums])


def require_feasible(
    coords: Array,
    variable: Variable,
    estimator: Estimator,
    classes: Classes,
    azimuths: list[float | None],
) -> None:
    """Refuse a variogram that would take too much memory or time."""
    directions = len(azimuths)

    # The classes and directions may be too many, however few the pairs.
    what = f"A variogram of {len(classes):,} classes in {directions:,} direction(s)"
    cure = "Use fewer `bins` or azimuths, and check the unit of `bins`."
    rows_of_sums = 8 if estimator.ordered else 5
    bytes_of_sums = 8 * rows_of_sums * len(classes)
    bytes_of_result = 32 * min(len(classes), len(coords) ** 2 // 2)
    require_memory(bytes_of_sums + (directions + 1) * bytes_of_result, what, cure)
    require_time(directions * (5e-4 + 1e-8 * len(classes)), what, cure)

    # Each direction is one pass over the pairs.
    seconds_per_pair = 1.2e-8 * estimator.cost + classes.seconds_per_pair
    if variable.weights is not None:
        seconds_per_pair *= 1.5
    if azimuths != [None]:
        seconds_per_pair += 6e-9
    if len(classes) > _MANY_CLASSES:
        seconds_per_pair += 6e-8
    require_time(
        directions * seconds_of_pass(coords, classes.reach, seconds_per_pair),
        f"Visiting the pairs within {classes.reach:.4g}, in {directions:,} direction(s),",
        "Lower `max_lag` or the last of the `bins`, use fewer azimuths, or take a random "
        "sample of the data.",
    )
