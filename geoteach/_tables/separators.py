"""Guess what separates the cells of a file."""

from __future__ import annotations

import re
from collections import Counter
from functools import partial

import numpy as np

from .cells import is_number, is_word
from .names import familiar
from .splitting import NOTHING, SPACES, rows_of, words

_EXCELS_HINT = re.compile(r'"?sep=(.)"?\s*')
_REMARK = re.compile(r"(?<=\d)\s+# .*")
_SAMPLE_LINES = 400
_SAMPLE_CHARACTERS = 2000


def separator(lines: list[str]) -> str:
    """The separator that cuts the lines most evenly, and into the most numbers."""
    written = [line for line in lines if line.strip()]
    if not written:
        raise ValueError("The file holds no table.")
    if hint := _EXCELS_HINT.fullmatch(lines[0]):
        return hint[1]
    sample = [line for line in written if not line.lstrip().startswith("#")] or written
    # A remark after a row's values, and the far end of a very wide row, would only mislead.
    sample = [_REMARK.sub("", line[:_SAMPLE_CHARACTERS]) for line in sample[:_SAMPLE_LINES]]
    best = max(("\t", ";", ",", "|", SPACES, NOTHING), key=partial(_merit, sample))
    if best == SPACES and _tabs_suffice(sample):
        return "\t"
    return best


def _merit(lines: list[str], sep: str) -> float:
    """How much the lines look like a table when they are cut so. It is −1 if they cannot be."""
    try:
        rows = [cells for _, cells in rows_of(lines, sep, strict=False)]
    except ValueError:
        return -1
    body = rows[len(rows) // 2 :]
    # The commonest width, with the body counted twice. A tie goes to the wider.
    widths = Counter(map(len, rows + body))
    width = max(widths, key=lambda width: (widths[width], width))
    filled = [cell for cells in body for cell in cells if cell] or [""]
    if sep == NOTHING and any(map(is_word, filled)):
        return 0  # a last resort, unless it is a column of numbers such as 1,5
    if sep != NOTHING and width < 2:
        return -1
    even = [cells for cells in rows if len(cells) == width]
    evenness = len(even) / len(rows)
    numbers = np.mean([is_number(cell) for cell in filled])
    # A cell that still holds a tab or a semicolon was cut by the wrong separator.
    whole = np.mean([not re.search("[;\t|]", cell) for cell in filled])
    merit = float(evenness / 2 + numbers + whole)
    if any(map(is_word, even[0])):
        merit += 1 / 4  # for having a header
    return round(merit, 6)  # so that a tie is not broken by rounding


def _tabs_suffice(lines: list[str]) -> bool:
    """Whether tabs alone cut the names and the data, so that spaces would only cut a title."""
    body = lines[len(lines) // 2 :]
    if not all("\t" in line and line.split("\t") == line.split() for line in body):
        return False
    width = len(body[-1].split())
    most = max(sum(map(is_word, words(line))) for line in body)
    rows = [line.rstrip().replace('"', "").split("\t") for line in lines]
    header = any(len(cells) == width and sum(map(is_word, cells)) > most for cells in rows)
    # The names may have been typed with spaces, above data that were pasted with tabs.
    return header and not any("\t" not in line and familiar(words(line)) > 1 for line in lines)
