"""Sift the rows of data from the notes among them, and bring each to the table's width."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from .cells import is_number
from .layout import Layout
from .splitting import SPACES, Row, Unfinished

_ERROR = re.compile(r"(?i)#(?:n/a|error|[A-Z/0]+[!?])")  # a spreadsheet's, such as #DIV/0!
_VALUE_AND_REMARK = re.compile(r"(\S+)[ \t]+#.*", re.DOTALL)


class Uneven(ValueError):
    """A row of values between spaces has too few or too many."""


class Wider(ValueError):
    """A table with no header has a row that is wider than its first rows."""

    def __init__(self, line: int, width: int) -> None:
        super().__init__(
            f"The rows keep growing, to {width} cells in line {line}. Add a header."
        )
        self.line = line
        self.width = width


@dataclass
class Sifted:
    """The rows of data, and the numbers of the lines that were odd."""

    rows: list[Row] = field(default_factory=list)
    comments: list[int] = field(default_factory=list)
    disabled: list[int] = field(default_factory=list)  # comments that look like rows
    short: list[int] = field(default_factory=list)
    long: list[int] = field(default_factory=list)
    unfinished: int | None = None  # the first line of a row that goes on in the next block


def is_comment(cells: list[Any], *, fits: bool = True, numeric: bool = True) -> bool:
    """Whether a row is a # note. One such as "#3, 10, 20" is data, if it fits the table."""
    first = cells[0]
    if not isinstance(first, str) or not first.startswith("#"):
        return False
    if first == "#" or first.startswith("# "):
        return True
    if _ERROR.fullmatch(first):
        return False
    if not first.strip("#") and any(map(is_number, cells)):
        return False  # a spreadsheet shows ##### for a number that is too wide
    if not fits:
        return True
    return numeric and not any(map(is_number, cells))


def is_rule(cells: list[Any]) -> bool:
    """Whether a row is a line drawn with dashes, or Markdown's fence."""
    first = str(cells[0])
    if first.startswith("```"):
        return True
    return first.startswith(("---", "===")) and not "".join(map(str, cells)).strip("-=+| ")


def without_remark(
    cells: list[Any], width: int, sep: str, numeric: frozenset[int]
) -> list[Any]:
    """A row without the # remark that may follow its last value."""
    if sep == SPACES:
        has_remark = len(cells) > width and cells[width].startswith("#")
        return cells[:width] if has_remark else cells
    last = width - 1
    if sep and last in numeric and len(cells) > last and "#" in cells[last]:
        found = _VALUE_AND_REMARK.fullmatch(cells[last])
        if found and is_number(found[1]):
            return [*cells[:last], found[1]]
    return cells


def sift(rows: Iterable[Row], layout: Layout) -> Sifted:
    """Leave out empty rows, comments and rules, and bring the others to the table's width."""
    found = Sifted()
    needed = layout.needed
    try:
        for line, cells in rows:
            if cells.count("") == len(cells):
                continue
            may_be_note = str(cells[0]).startswith(("#", "--", "==", "``"))
            if may_be_note and _is_note(line, cells, layout, found):
                continue
            if len(cells) != layout.width or "#" in str(cells[-1]):
                cells = _fitted(line, cells, layout, needed, found)
            found.rows.append((line, cells))
    except Unfinished as row:
        found.unfinished = row.line
    return found


def _is_note(line: int, cells: list[Any], layout: Layout, found: Sifted) -> bool:
    """Whether a row is a comment or a rule. A comment is listed in `found`."""
    spaced = layout.sep == SPACES
    fits = len(cells) == layout.width if spaced else not any(cells[layout.width :])
    if not is_comment(cells, fits=fits, numeric=bool(layout.numeric)):
        return is_rule(cells)
    found.comments.append(line)
    if len(cells) >= layout.width and 2 * sum(map(is_number, cells)) >= len(cells):
        found.disabled.append(line)
    return True


def _fitted(
    line: int, cells: list[Any], layout: Layout, needed: int, found: Sifted
) -> list[Any]:
    """The row at the table's width. One that was too short or too long is listed in `found`."""
    width = layout.width
    cells = without_remark(cells, width, layout.sep, layout.numeric)
    if layout.geoeas:
        # Fortran's remarks begin with ! or /.
        if len(cells) > width and not cells[width].startswith(("!", "/")):
            found.long.append(line)
    elif layout.sep == SPACES and len(cells) != width:
        raise Uneven(
            f"Line {line} does not have {width} values, and with only spaces between them "
            "there is no telling which is which. Write NA in each gap, or give `sep`."
        )
    elif any(cell != "" for cell in cells[width:]):
        if not layout.names:
            raise Wider(line, len(cells))
        raise ValueError(
            f"Line {line} has {len(cells)} cells, and the header {width}. Look for a stray "
            "separator or a missing name, or give `sep` or `header`."
        )
    elif len(cells) < needed:
        found.short.append(line)
    return cells[:width] + [""] * (width - len(cells))
