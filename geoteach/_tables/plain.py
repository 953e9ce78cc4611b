"""The fast path: pandas reads a block whose lines are plain.

It must give exactly what splitting and sifting the lines one by one would give. So it first
looks at the bytes for all that pandas would read in another way, and gives up if it finds any.
"""

from __future__ import annotations

import io
import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._types import Index
from .layout import Layout
from .pieces import LARGEST_INTEGER, Cells
from .sifting import Sifted, sift
from .splitting import NOTHING, SPACES, rows_of

Bytes = NDArray[np.uint8]
_NEWLINE = ord("\n")
_QUOTE = ord('"')
_MOST_SPARE_CELLS = 100  # empty ones, at the end of a row
_WINDOW = 2**16  # bytes that stay in the processor's cache
_GAPS = ["", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NAN", "NULL", "null", "None"]
# The first bytes of comments, of rules, and of all that Python might strip as a space.
_DOUBTFUL_STARTS = bytes(range(32)) + b"#=`\xc2\xe1\xe2\xe3"
_STRANGE_SPACE = re.compile(r"[^\S \t\n]")
# Before version 3.1, pandas gets the last digit right only if it is asked to.
_VERSION = tuple(map(int, pd.__version__.split(".")[:2]))
_EXACT: dict[str, Any] = {"float_precision": "round_trip"} if _VERSION < (3, 1) else {}


@dataclass
class Plain:
    """The rows of a block, ready for pandas."""

    data: bytes
    sep: str
    width: int  # of the longest row
    lines: Index
    odd: Sifted  # the lines that were left out, or are short
    spelled: set[int]  # the columns that may have numbers such as 007, which need their text

    def read(
        self, mark: str, as_text: Collection[int], remarks: Collection[str]
    ) -> list[NDArray[Any]]:
        """Each column's numbers, with NaN for gaps and `remarks`; or else its cells."""
        as_text = {*as_text, *self.spelled} & set(range(self.width))
        gaps = [*_GAPS, *remarks]
        by_column = {str(k): gaps for k in range(self.width) if k not in as_text}
        table = self._parse(
            decimal=mark,
            dtype={str(k): object for k in as_text} or None,
            na_values=by_column if as_text else gaps,
            **_EXACT,
        )
        columns = [column.to_numpy() for _, column in table.items()]
        others = [
            k
            for k, column in enumerate(columns)
            if k not in as_text and not _is_numbers(column)
        ]
        for k, cells in self.cells(others).items():
            columns[k] = cells
        return columns

    def cells(self, columns: Collection[int]) -> dict[int, Cells]:
        """The text of some columns."""
        found = {k: np.full(self.lines.size, "", object) for k in columns if k >= self.width}
        if present := [str(k) for k in columns if k < self.width]:
            table = self._parse(usecols=present, dtype=object, na_filter=False)
            found |= {int(name): table[name].to_numpy() for name in present}
        return found

    def only(self, rows: NDArray[np.bool_]) -> Plain:
        """Some of the rows."""
        text = np.frombuffer(self.data, np.uint8)
        lengths = np.diff(np.flatnonzero(text == _NEWLINE), prepend=-1)
        data = text[np.repeat(rows, lengths)].tobytes()
        return replace(self, data=data, lines=self.lines[rows])

    def _parse(self, **options: Any) -> pd.DataFrame:
        header = self.sep.join(map(str, range(self.width))) + "\n"
        table: pd.DataFrame = pd.read_csv(
            io.BytesIO(header.encode() + self.data),
            sep=r"\s+" if self.sep == SPACES else self.sep,
            skipinitialspace=True,
            keep_default_na=False,
            index_col=False,
            low_memory=False,
            **options,
        )
        return table


def _is_numbers(column: NDArray[Any]) -> bool:
    """Whether pandas has read them as we would. It also takes "inf" and "True"."""
    if column.dtype == np.int64:
        return bool(np.abs(column.astype(float)).max() < LARGEST_INTEGER)
    return column.dtype == np.float64 and not np.isinf(column).any()


def scan(data: bytes, first: int, layout: Layout, *, more: bool) -> Plain | None:
    """The block that begins in line `first`, without its notes; or None if it is not plain."""
    sep = layout.sep
    if layout.spans or sep not in (",", ";", "\t", "|", ":", SPACES, NOTHING):
        return None
    if layout.geoeas and (b"*" in data or (layout.commas and _has_nulls(data))):
        return None
    if layout.commas:
        data = data.replace(b",", b" ")
    if sep == SPACES and _has_strange_spaces(data):
        return None
    text = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero(text == _NEWLINE)
    cuts = _cuts(text, ends, sep)
    if cuts is None:
        return None
    lines = _Lines(text, ends, cuts, sep)
    if layout.geoeas and (~lines.empty & (lines.cells < layout.width)).any():
        return _unwrapped(lines, first, layout, more)
    doubtful = _doubtful(data, lines, layout) & ~lines.empty
    kept = ~lines.empty & ~doubtful
    odd = _sift(data, lines, np.flatnonzero(doubtful), first, layout)
    if odd is None:
        return None
    kept[[line - first for line, _ in odd.rows]] = True
    width = int(lines.cells[kept].max(initial=0))
    if width > layout.width + _MOST_SPARE_CELLS:
        return None
    odd.rows = []
    odd.short = (first + np.flatnonzero(kept & (lines.cells < layout.needed))).tolist()
    if not kept.all():
        data = text[np.repeat(kept, ends + 1 - lines.starts)].tobytes()
    spelled = np.unique(lines.column_of(_spelled(text, sep)))
    return Plain(
        data=data,
        sep=sep,
        width=width,
        lines=first + np.flatnonzero(kept),
        odd=odd,
        spelled=set(spelled.tolist()),
    )


class _Lines:
    """Where the lines of a block lie, and how many cells each has."""

    def __init__(self, text: Bytes, ends: Index, cuts: Index, sep: str) -> None:
        self.text = text
        self.ends = ends
        self.cuts = cuts
        self.starts = _starts(ends)
        self.before = _zero_then(_cuts_up_to(ends, cuts))  # the number of cuts before each line
        count = np.diff(self.before)
        if sep == SPACES:
            self.cells = count
            self.empty = count == 0
        else:
            self.cells = count + 1
            self.empty = count == ends - self.starts  # nothing but separators

    def line_of(self, places: Index) -> Index:
        return np.searchsorted(self.ends, places)

    def column_of(self, places: Index) -> Index:
        return np.asarray(
            np.searchsorted(self.cuts, places) - self.before[self.line_of(places)]
        )


def _zero_then(values: Index) -> Index:
    return np.concatenate([[0], values])


def _starts(ends: Index) -> Index:
    """Where each line starts, from where they all end."""
    return _zero_then(ends[:-1] + 1)


def _unwrapped(lines: _Lines, first: int, layout: Layout, more: bool) -> Plain | None:
    """A block of GeoEAS records that run over lines, with each joined into one line."""
    waiting = np.cumsum(lines.cells) % layout.width  # values of an open record, after each line
    closed = np.flatnonzero(waiting == 0)
    overrun = _zero_then(waiting[:-1]) + lines.cells > layout.width
    ends_open = waiting[-1] > 0
    if overrun.any() or not closed.size or (ends_open and not more):
        return None
    text = lines.text.copy()
    if _among(text, b'#"').any():
        return None
    text[lines.ends[waiting > 0]] = ord(" ")
    whole_records = text[: lines.ends[closed[-1]] + 1].tobytes()
    plain = scan(whole_records, 0, layout, more=False)
    if plain:
        begins = first + _zero_then(closed + 1)
        plain.lines = begins[plain.lines]
        plain.odd.unfinished = int(begins[-1]) if ends_open else None
    return plain


def _cuts_up_to(ends: Index, cuts: Index) -> Index:
    """How many cuts there are up to the end of each line. Mostly all lines have as many."""
    each, left = divmod(cuts.size, ends.size)
    if each and not left:
        by_line = cuts.reshape(-1, each)
        if (by_line[:, -1] <= ends).all() and (by_line[1:, 0] > ends[:-1]).all():
            return each * np.arange(1, ends.size + 1)
    return np.searchsorted(cuts, ends, side="right")


def _has_nulls(data: bytes) -> bool:
    """Whether a comma has no value before it, which in Fortran leaves a gap."""
    tight = b"\n" + data.translate(None, b" \t")
    return b",," in tight or b"\n," in tight


def _has_strange_spaces(data: bytes) -> bool:
    """Whether it has a character at which Python splits words, and pandas does not."""
    if data.isascii():
        return any(byte in data for byte in b"\x0b\x0c\x1c\x1d\x1e\x1f")
    return bool(_STRANGE_SPACE.search(data.decode()))


def _cuts(text: Bytes, ends: Index, sep: str) -> Index | None:
    """The separators; or, between spaces, the first space after each cell.

    Those inside quotation marks are left out. It is None if such marks do not enclose cells.
    """
    if sep == SPACES:
        apart = (text == ord(" ")) | (text == ord("\t")) | (text == _NEWLINE)
        cuts = np.flatnonzero(apart[1:] & ~apart[:-1]) + 1
    else:
        cuts = np.flatnonzero(text == ord(sep))
    is_quote = text == _QUOTE
    quotes = np.flatnonzero(is_quote)
    # The byte before the first is the last, which ends a line.
    if _are_digits(text[quotes - 1]).all():
        return cuts  # there is none, or they all stand for inches
    borders = b" \t\n" if sep == SPACES else sep.encode() + b'\n"'
    opening = quotes[::2]
    closing = quotes[1::2]
    opens = _among(text[opening - 1], borders)
    if sep != SPACES:
        opens |= (text[opening - 1] == ord(" ")) & (text[opening - 2] == ord(sep))
    closes = _among(text[closing + 1], borders)
    inside = np.logical_xor.accumulate(is_quote, out=is_quote)
    if not opens.all() or not closes.all() or inside[ends].any():
        return None
    return cuts[~inside[cuts]]


def _are_digits(text: Bytes) -> NDArray[np.bool_]:
    """Whether "0" ≤ byte ≤ "9", in one comparison: a lower byte wraps around to over 200."""
    return text - ord("0") < 10


def _among(text: Bytes, wanted: bytes) -> NDArray[np.bool_]:
    """`np.isin(text, list(wanted))`, by a table."""
    table = np.zeros(256, dtype=bool)
    table[list(wanted)] = True
    return table.take(text)


def _doubtful(data: bytes, lines: _Lines, layout: Layout) -> NDArray[np.bool_]:
    """Which lines may be other than a row of data, or hold more than that."""
    text = lines.text
    starts = lines.starts
    padding = b' \t"' + layout.sep.encode()
    if _among(text[starts], padding).any():
        text = np.frombuffer(data.translate(None, padding), np.uint8)
        starts = _starts(np.flatnonzero(text == _NEWLINE))
    doubtful = _among(text[starts], _DOUBTFUL_STARTS)
    # One dash is a minus sign, and two may be a rule.
    dashes = np.flatnonzero(text[starts] == ord("-"))
    doubtful[dashes] = text[starts[dashes] + 1] == ord("-")
    if layout.sep == SPACES:
        doubtful[lines.cells != layout.width] = True
        return doubtful
    # A remark after the last value.
    if b"#" in data and layout.width - 1 in layout.numeric:
        signs = np.flatnonzero(lines.text == ord("#"))
        signs = signs[lines.text[signs - 1] <= ord(" ")]
        doubtful[lines.line_of(signs[lines.column_of(signs) >= layout.width - 1])] = True
    # Separators may follow the last cell, but nothing else.
    long = np.flatnonzero(lines.cells > layout.width)
    beyond = lines.ends[long] - lines.cuts[lines.before[long] + layout.width - 1]
    doubtful[long] |= beyond > lines.cells[long] - layout.width
    return doubtful


def _sift(
    data: bytes, lines: _Lines, which: Index, first: int, layout: Layout
) -> Sifted | None:
    """Sift these lines as usual. Those that stay must need no change."""
    bounds = zip(lines.starts[which].tolist(), lines.ends[which].tolist(), strict=True)
    texts = [data[start:end].decode() for start, end in bounds]
    try:
        cells = [cells for _, cells in rows_of(texts, layout.sep)]
        rows = dict(zip((first + which).tolist(), cells, strict=True))
        found = sift(rows.items(), layout)
    except ValueError:
        return None
    if layout.geoeas and any(rows.values()):
        return None  # a record may run over lines
    unchanged = all(cells == rows[line] for line, cells in found.rows)
    return found if unchanged else None


def _spelled(text: Bytes, sep: str) -> Index:
    """Places in the cells that may be written as 007, as 1E2, or with 16 digits."""
    text = np.concatenate([text[-1:], text])  # so that a line's end comes before every line
    found = []
    for start in range(0, text.size, _WINDOW):
        part = text[start : start + _WINDOW + 16]
        # Element i of each mask speaks of byte[i].
        before = part[:-1]
        byte = part[1:]
        digit = _are_digits(byte)
        begins = (before <= _QUOTE) | (before == ord(sep))  # spaces come before the quote
        # A zero that begins a cell, and then a digit.
        odd = begins[:-1] & (byte[:-1] == ord("0")) & digit[1:]
        # A digit, e or E, and a digit. The bit of 32 makes a letter small.
        odd[:-1] |= digit[:-2] & ((byte[1:-1] | 32) == ord("e")) & digit[2:]
        # Sixteen digits that begin a cell. Each step doubles the length of the run.
        run = digit
        for step in (1, 2, 4, 8):
            run = run[:-step] & run[step:]
        odd[: run.size] |= begins[: run.size] & run
        found.append(start + odd.nonzero()[0])
    return np.concatenate(found)
