"""The shape of a table, and the sifting of its rows from the notes among them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from .cells import is_number
from .splitting import SPACES, Row, Unfinished

_ERROR = re.compile(r"(?i)#(?:n/a|error|[A-Z/0]+[!?])")  # a spreadsheet's, such as #DIV/0!
_VALUE_AND_REMARK = re.compile(r"(\S+)[ \t]+#.*", re.DOTALL)


@dataclass(frozen=True)
class Layout:
    """What the first lines of a file say about the rest."""

    names: list[str]  # none, if there is no header
    width: int
    start: int  # the first line that may hold data
    numeric: frozenset[int]  # the columns that begin with numbers
    sep: str = ""  # none, in a workbook
    header: int = 0  # the line of the names
    units: list[str] = field(default_factory=list)
    quoted: bool = False  # every name is in quotation marks, as R writes them
    geoeas: bool = False
    commas: bool = False  # in GeoEAS, commas separate values as spaces do
    sign: str = ""  # of the comments, if it is not #
    spans: list[tuple[int, int]] = field(default_factory=list)  # of aligned text with gaps

    @property
    def needed(self) -> int:
        """The cells that a row must have to reach the last name."""
        return max((k + 1 for k, name in enumerate(self.names) if name), default=self.width)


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
    if not isinstance(first, str) or first[:1] != "#":
        return False
    if first[:2] in ("#", "# "):
        return True
    if _ERROR.fullmatch(first) or (not first.strip("#") and any(map(is_number, cells))):
        return False
    return not fits or (numeric and not any(map(is_number, cells)))


def is_rule(cells: list[Any]) -> bool:
    """Whether a row is a line drawn with dashes, or Markdown's fence."""
    if str(cells[0])[:3] not in ("---", "===", "```"):
        return False
    return str(cells[0])[0] == "`" or not "".join(map(str, cells)).strip("-=+| ")


def without_remark(
    cells: list[Any], width: int, sep: str, numeric: frozenset[int]
) -> list[Any]:
    """A row without the # remark that may follow its last value."""
    if sep == SPACES:
        return cells[:width] if "".join(cells[width : width + 1])[:1] == "#" else cells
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
            if str(cells[0]).startswith(("#", "--", "==", "``")) and _is_note(
                line, cells, layout, found
            ):
                continue
            if len(cells) != layout.width or "#" in str(cells[-1]):
                cells = _fitted(line, cells, layout, needed, found)
            found.rows.append((line, cells))
    except Unfinished as row:
        found.unfinished = row.line
    return found


def _is_note(line: int, cells: list[Any], layout: Layout, found: Sifted) -> bool:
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
    width = layout.width
    cells = without_remark(cells, width, layout.sep, layout.numeric)
    if layout.geoeas:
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
