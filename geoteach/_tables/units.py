"""Headers of two rows: names above their units, and groups above their names."""

from __future__ import annotations

import re
from collections import Counter
from itertools import zip_longest
from typing import Any

from .cells import filled, is_number, is_word
from .names import familiar, is_sentence, places

_SIMPLE = (
    r"(?:[kcdmµμun]?m|[kmµμun]?g|ft|in|t|[kM]t|oz|lbs?|m?[lL]|cc|ha|m?s|sec|min|h|yr|m?D|md"
    r"|[kMG]?Pa|psi[ag]?|bar|[mµμu]S|m?V|nT|mGal|[cm]?mol|meq|Bq|cps|Hz|US\$|USD|EUR|[$€]"
    r"|(?i:ohm[-. ]?m?|(?:kilo|centi|milli)?(?:met(?:er|re)|metro|gram)s?|feet|foot|inch(?:es)?"
    r"|ton(?:ne)?s?|days|years|deg(?:rees?)?(?: ?[CF])?|rad|g?api))(?:\^?-?[123]|[²³])?"
)
_UNIT = re.compile(
    rf"{_SIMPLE}(?:(?: ?/ ?| per |[.· ]){_SIMPLE})*|[(\[{{].*[)\]}}]|[°º] ?[CFNEWS]?"
    r"|(?i:pp[mbt]|g/t|gpt|opt|pct|per ?cent|(?:wt|vol|mass)?\.? ?[%‰]|v/v|frac(?:tion)?|pu"
    r"|m ?a\.?s\.?l\.?|mrl|m[EN]|unitless|dimensionless|units?:?|yyyy-mm-dd|dd/mm/yyyy)"
)
_ALSO_NAMES = {"g", "t", "s", "h", "l", "L", "D", "V", "in", "min", "md"}  # V is vanadium


def is_unit(cell: Any) -> bool:
    """Whether it is a unit of measurement, or anything in brackets."""
    return isinstance(cell, str) and cell not in _ALSO_NAMES and bool(_UNIT.fullmatch(cell))


def is_units(cells: list[Any], numeric: frozenset[int]) -> bool:
    """Whether most of a row's words, over the columns of numbers, are units."""
    if any(is_number(cell) and str(cell) != "1" for cell in cells):  # a ratio's unit is 1
        return False
    words = [cell for k, cell in enumerate(cells) if k in numeric and is_word(cell)]
    counts = Counter(words)  # a name would not come twice
    sure = [
        word for word in words if is_unit(word) or (word in _ALSO_NAMES and counts[word] > 1)
    ]
    if not sure or places(words):
        return False
    likely = [
        word for word in words if is_unit(word) or word in _ALSO_NAMES or counts[word] > 1
    ]
    # Over half are sure, or two thirds likely.
    return 2 * len(sure) > len(words) or 3 * len(likely) >= 2 * len(words)


def could_be_names(cells: list[Any]) -> bool:
    """Whether a row of units, such as "m, ppm, %", could as well name the columns."""
    cells = cells[: filled(cells)]  # a separator may end the row
    return all(map(is_word, cells)) and len(set(cells)) == len(cells)


def are_units_of(upper: list[Any], lower: list[Any], *, adjacent: bool) -> bool:
    """Whether a row that looks like units belongs to the row above, and that is no title."""
    if not could_be_names(lower):
        return True
    if not adjacent:
        return familiar(upper) >= filled(upper) / 2
    return familiar(upper) > 0 or not (is_sentence(upper) or familiar(lower))


def completes(upper: list[Any], lower: list[Any]) -> bool:
    """Whether the upper row has names that the lower one lacks, and is no mere title."""
    if filled(upper) < 2 or any(map(is_number, upper)):
        return False
    if len(upper) < len(lower) and len(upper) < 3:
        return False
    counts = Counter(lower)
    return any(
        above and (below == "" or counts[below] > 1 or (is_unit(below) and below != "m"))
        for above, below in zip(upper, lower, strict=False)
    )


def stacked(
    upper: list[str], lower: list[str], *, mostly_units: bool
) -> tuple[list[str], list[str]]:
    """The name and the unit of each column. `mostly_units` is said of the lower row.

    A merged cell is saved in the first of its columns, and leaves the others empty.
    """
    counts = Counter(lower)
    names = []
    units = []
    group = ""
    for k, (above, below) in enumerate(zip_longest(upper, lower, fillvalue="")):
        group = above or group
        if not (is_word(below) or is_number(below)):
            names.append(above)
            units.append("")
        elif above and (is_unit(below) or (mostly_units and not _spreads(upper, lower, k))):
            names.append(above)
            units.append(below)
        else:
            needs_group = counts[below] > 1 or (mostly_units and is_unit(below))
            names.append(f"{group} {below}".strip() if needs_group else below)
            units.append("")
    return names, units


def _spreads(upper: list[str], lower: list[str], k: int) -> bool:
    """Whether upper cell `k` is merged with the next, which is empty and has a cell below."""
    if k + 1 >= min(len(upper), len(lower)):
        return False
    return upper[k + 1] == "" and lower[k + 1] != ""
