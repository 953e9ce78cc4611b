"""From lines of text to rows of cells: CSV and its kin, and text with spaces between."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from typing import Any

Row = tuple[int, list[Any]]  # a line's number, from 1, and its cells
SPACES = " "
NOTHING = "\x1f"  # for a single column: no text has this character
_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')


class Unfinished(Exception):
    """The row that begins in this line goes on beyond the lines at hand."""

    def __init__(self, line: int) -> None:
        self.line = line


def words(line: str) -> list[str]:
    """The cells between spaces. Quotation marks keep the words of one cell together."""
    if '"' not in line:
        return line.split()
    return [(quoted or bare).strip() for quoted, bare in _WORD.findall(line)]


def cells_of(line: str, sep: str) -> list[str]:
    """The cells of a single line."""
    _, cells = next(rows_of([line], sep, strict=False))
    return cells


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
            if strict and reader.line_num > done + 1:
                spanned = lines[done + 1 : reader.line_num]
                separators = max(len(cells) - 1, 1)
                if any(line.count(sep) >= separators for line in spanned):
                    raise csv.Error("a quotation mark is not closed")
            yield first + done, list(map(str.strip, cells))
            done = reader.line_num
    except csv.Error as error:
        raise ValueError(
            f"Line {first + done} cannot be read: {error}. Look at its quotation marks."
        ) from None
