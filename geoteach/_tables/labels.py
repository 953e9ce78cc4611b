"""Names of holes that look like numbers, and do not survive being read as numbers."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._types import Array

_SUFFIX = r"[ _.-]?(?:id|no\.?|nr\.?|num|number|name|code|#)"
_HOLE = re.compile(
    rf"(?i)(?:(?:drill|bore)?[ _-]?holes?|[bd]d?h|well|collar|sondaje|sondage|pozo|furo|taladro"
    rf"|bohrung|forage|sample)(?:{_SUFFIX})?|id|uwi|name|label|.*[ _.-](?:id|name)"
)
_SITE = re.compile(
    rf"(?i)(?:site|station|point|plot|pit|trench|core|location|muestra|probe)(?:{_SUFFIX})?"
    r"|code|no\.?|nr\.?"
)


def is_hole(name: str) -> bool:
    """Whether a column's name says that it holds the keys by which files are joined."""
    return bool(_HOLE.fullmatch(name))


def is_label(name: str) -> bool:
    """Whether it says that the column holds names, and not measurements."""
    return is_hole(name) or bool(_SITE.fullmatch(name))


def twins(values: Array, spellings: NDArray[np.uint32]) -> list[int]:
    """The first two rows that have one value and two spellings, if there are any."""
    # Numbers padded to one width are common, and quickly cleared.
    usual = spellings == 0
    odd = spellings[~usual]
    if (odd == odd[:1]).all() and not np.isin(values[~usual], values[usual]).any():
        return []
    rows = np.flatnonzero(~np.isnan(values))
    which, distinct = pd.factorize(values[rows])
    earliest = np.full(len(distinct), values.size)
    np.minimum.at(earliest, which, rows)
    first = earliest[which]  # for each row, the first that has its value
    differing = np.flatnonzero(spellings[rows] != spellings[first])
    if not differing.size:
        return []
    return [int(first[differing[0]]), int(rows[differing[0]])]
