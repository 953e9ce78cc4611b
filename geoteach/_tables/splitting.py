"""From lines of text to rows of cells: CSV and its kin, and text with spaces between."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from .cells import is_number, is_word
from .names import familiar

Row = tuple[int, list[Any]]  # a line's number, from 1, and its cells
SPACES = " "
NOTHING = "\x1f"
_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')
_REMARK = re.compile(r"(?<=\d)\s+# .*")


class Unfinished(Exception):
    """The row that begins in this line goes on beyond the lines at hand."""

    def __init__(self, line: int) -> None:
        self.line = line


def separator(lines: list[str]) -> str:
    """The separator that cuts the lines most evenly, and into the most numbers."""
    if found := re.fullmatch(r'"?sep=(.)"?\s*', "".join(lines[:1])):
        return found[1]
    written = [line for line in lines if line.strip()]
    sample = [line for line in written if not line.lstrip().startswith("#")] or written
    if not sample:
        raise ValueError("The file holds no table.")
    # A remark after a row's values, and the far end of a very wide row, would only mislead.
    sample = [_REMARK.sub("", line[:2000]) for line in sample[:400]]

    def merit(sep: str) -> float:
        try:
            rows = [cells for _, cells in rows_of(sample, sep, strict=False)]
        except ValueError:
            return -1
        body = rows[len(rows) // 2 :]
        width = max(Counter(map(len, rows + body)).items(), key=lambda item: item[::-1])[0]
        filled = [cell for cells in body for cell in cells if cell] or [""]
        if sep == NOTHING and any(map(is_word, filled)):
            return 0  # a last resort, unless it is a column of numbers such as 1,5
        if sep != NOTHING and width < 2:
            return -1
        even = [cells for cells in rows if len(cells) == width]
        named = any(map(is_word, even[0]))
        # A cell that still holds a tab or a semicolon was cut by the wrong separator.
        whole = np.mean([not re.search("[;\t|]", cell) for cell in filled])
        numbers = np.mean([is_number(cell) for cell in filled])
        return round(float(len(even) / len(rows) / 2 + numbers + whole + named / 4), 6)

    best = max(("\t", ";", ",", "|", SPACES, NOTHING), key=merit)
    return "\t" if best == SPACES and _tabs_suffice(sample) else best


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


def words(line: str) -> list[str]:
    """The cells between spaces. Quotation marks keep the words of one cell together."""
    if '"' not in line:
        return line.split()
    return [(quoted or bare).strip() for quoted, bare in _WORD.findall(line)]


def rows_of(
    lines: Sequence[str], sep: str, first: int = 1, *, more: bool = False, strict: bool = True
) -> Iterator[Row]:
    """Each row's cells, stripped. The lines count from `first`, and `more` may follow them."""
    if sep == SPACES:
        yield from enumerate(map(words, lines), start=first)
        return
    # An open quotation mark gives itself away by swallowing the empty line at the end.
    ended = (line + "\n" for line in [*lines, ""])
    reader = csv.reader(ended, delimiter=sep, skipinitialspace=True)
    done = 0
    try:
        for cells in reader:
            if done == len(lines):
                return
            if more and reader.line_num > len(lines):
                raise Unfinished(first + done)
            # A quoted cell may run over lines, but not over lines that look like whole rows.
            if strict and (spanned := lines[done + 1 : reader.line_num]):
                whole = max(len(cells) - 1, 1)
                if any(line.count(sep) >= whole for line in spanned):
                    raise csv.Error("a quotation mark is not closed")
            yield first + done, list(map(str.strip, cells))
            done = reader.line_num
    except csv.Error as error:
        raise ValueError(
            f"Line {first + done} cannot be read: {error}. Look at its quotation marks."
        ) from None
