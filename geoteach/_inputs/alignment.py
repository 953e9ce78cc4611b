"""Arguments that go together element by element, but may not be in the same order."""

from __future__ import annotations

from itertools import combinations
from typing import Any

import numpy as np

from .arguments import warn


def doubt_rows(**arguments: Any) -> None:
    """Warn if two pandas arguments have the same row labels in different orders."""
    labeled = {name: x.index for name, x in arguments.items() if is_pandas(x)}
    for (first, ours), (second, theirs) in combinations(labeled.items(), 2):
        if len(ours) != len(theirs) or ours.equals(theirs):
            continue
        if ours.isin(theirs).all() and theirs.isin(ours).all():
            warn(
                f"`{first}` and `{second}` have the same row labels in different orders. Rows "
                "are paired by position, not by label. Take both from one table, or put one "
                "in the other's order with .loc."
            )
            return


def column_names(value: Any) -> tuple[str, ...]:
    """The labels of a table's columns, or of a row taken from one. An array has none."""
    if is_pandas(value):
        labels = value.columns if value.ndim == 2 else value.index
        if value.ndim == 2 or len(labels) <= 3:
            return tuple(str(label) for label in labels)
    return ()


def doubt_columns(**names: tuple[str, ...]) -> None:
    """Warn if a label stands in different columns of two arguments. Give `column_names`."""
    for (first, ours), (second, theirs) in combinations(names.items(), 2):
        ours_folded = [label.casefold() for label in ours]
        theirs_folded = [label.casefold() for label in theirs]
        shared = set(ours_folded) & set(theirs_folded)
        if any(ours_folded.index(x) != theirs_folded.index(x) for x in shared):
            warn(
                f"`{first}` has the columns {list(ours)}, and `{second}` has {list(theirs)}. "
                "Columns are paired by position, not by name. Put them in the same order."
            )
            return


def require_same_shape(**arrays: Any) -> None:
    """Refuse arrays that cannot be paired once they are flattened. None is left out.

    A flat array goes with any array of its size, in the order of ``ravel``, as a Grid's
    `points` do. Two that are not flat must have the same shape: one may be transposed.
    """
    shapes = {name: np.shape(a) for name, a in arrays.items() if a is not None}
    for (first, ours), (second, theirs) in combinations(shapes.items(), 2):
        our_axes = [n for n in ours if n != 1]
        their_axes = [n for n in theirs if n != 1]
        one_is_flat = min(len(our_axes), len(their_axes)) < 2
        if our_axes != their_axes and not (one_is_flat and np.prod(ours) == np.prod(theirs)):
            hint = "Is one transposed?" if our_axes == their_axes[::-1] else "They must match."
            raise ValueError(
                f"`{first}` has the shape {ours}, and `{second}` has {theirs}. {hint}"
            )


def is_pandas(value: object) -> bool:
    """Whether it is a Series or a DataFrame, without importing pandas."""
    return hasattr(value, "iloc")
