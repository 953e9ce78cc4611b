"""Warn of all that is doubtful in a table: once for each kind of doubt, not for each column."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._inputs.arguments import warn
from . import cells as kind
from .body import Body
from .codes import find_codes
from .columns import Column
from .labels import is_hole, twins

_TOTAL = re.compile(r"(?i)(?:(?:grand )?totals?|sum|mean|average):?")
_SUMMARY_ROWS = 5
_MOST_LISTED = 12  # names or codes in one message
Numbers = dict[Column, NDArray[Any]]


def doubt_lines(body: Body) -> None:
    """Warn of comments that may have been rows, and of values that no name accounts for."""
    comments = body.odd_lines("comments")
    among = (comments > body.blocks[0].lines[0]) & (comments < body.blocks[-1].lines[-1])
    comments = comments[among | np.isin(comments, body.odd_lines("disabled"))]
    if comments.size:
        warn(
            f"{comments.size} comment line(s) among the data were passed over, the first in "
            f"line {comments[0]}."
        )
    long = body.odd_lines("long")
    if long.size:
        warn(
            f"{long.size} record(s) have more than the {body.layout.width} values that this "
            f"GeoEAS file names, the first in line {long[0]}. The rest were passed over, as "
            "GSLIB does."
        )


def doubt_cells(body: Body, unread: dict[Column, dict[int, str]]) -> None:
    """Warn of rows that end early, and of text among numbers. One row may have both."""
    messages = []
    short = body.odd_lines("short")
    if short.size:
        messages.append(
            f"{short.size} row(s) end early, the first in line {short[0]}. Their last cells "
            "are left empty."
        )
    if unread:
        examples = {column: _distinct(cells) for column, cells in islice(unread.items(), 3)}
        first = next(iter(unread))
        odd = np.zeros(first.size, dtype=bool)
        for cells in unread.values():
            odd[list(cells)] = True
        whose = "its" if len(unread) == 1 else "the"
        messages.append(
            f"{_subject(unread)} text in {odd.sum()} of {whose} "
            f"{odd.size} rows, such as {_examples(examples)}. These are now NaN, and their "
            "text is in the table's attrs['unread']. Decide what they stand for, or name them "
            "in `missing`, or the column in `text`."
        )
    if messages:
        warn(" ".join(messages))


def doubt_totals(texts: dict[Column, pd.Series[Any]]) -> None:
    """Warn of a row at the end that sums up the others, and would pass for a sample."""
    if not texts:
        return
    column, cells = next(iter(texts.items()))
    last = cells.iloc[-_SUMMARY_ROWS:]
    rows = [row for row in last.index if _TOTAL.fullmatch(str(last[row]))]
    # A summary follows at least two samples, none of which has its name.
    if rows and rows[0] >= 2 and not cells.iloc[: rows[0]].isin(last[rows]).any():
        warn(
            f"{column.example(rows)} seems to begin a summary, and not a sample. It is "
            f"kept. `table.drop(index={rows})` leaves it out."
        )


def doubt_thousands(marks: dict[Column, str]) -> None:
    """Warn of the columns in which a cell such as 1,234 was taken for thousands."""
    if not marks:
        return
    column, mark = next(iter(marks.items()))
    example = column.example(column.rows(kind.EITHER_WAY[kind.OTHER_MARK[mark]]))
    noun = "column" if len(marks) == 1 else "columns"
    warn(
        f"In {noun} {_names(marks)}, {example} may be decimals "
        f"or thousands. The rest of the file has {mark!r} for its decimal mark, so that was "
        "used. Give `decimal` to settle it."
    )


def doubt_codes(numbers: Numbers) -> None:
    """Warn of numbers that may stand for a missing value."""
    found = {column: find_codes(values) for column, values in numbers.items()}
    found = {column: codes for column, codes in found.items() if codes}
    if not found:
        return
    odd = np.zeros(next(iter(found)).size, dtype=bool)
    firsts = {}
    for column, codes in found.items():
        odd |= np.isin(numbers[column], codes)
        firsts[column] = sorted(int(np.argmax(numbers[column] == code)) for code in codes)
    every = dict.fromkeys(code for codes in found.values() for code in codes)
    listed = ", ".join(
        repr(float(code)).removesuffix(".0") for code in islice(every, _MOST_LISTED)
    )
    warn(
        f"{_subject(found)} what looks like a code for a missing value in {odd.sum()} row(s), "
        f"such as {_examples(firsts)}. They are kept as numbers. Pass `missing=[{listed}]` to "
        "blank them, or `missing=[]` if they are real."
    )


def doubt_labels(numbers: Numbers) -> list[Column]:
    """Warn of names that are no longer themselves as numbers, and give their columns."""
    found = {column: _changed(column, values) for column, values in numbers.items()}
    found = {column: rows for column, rows in found.items() if rows}
    if found:
        names = [column.name for column in islice(found, _MOST_LISTED)]
        warn(
            f"{_subject(found)} what may be names and not numbers, such as {_examples(found)}. "
            "As numbers they lose their spelling, and two names may become one. Pass "
            f"`text={names}` to keep them as they are written."
        )
    return list(found)


def _changed(column: Column, values: NDArray[Any]) -> list[int]:
    """Some rows whose names are changed by being read as numbers."""
    if values.dtype.kind == "f" and column.has(kind.LONG):
        largest = np.abs(values[np.isfinite(values)]).max(initial=0)
        if largest >= 2**53:  # from here on, floats skip whole numbers
            return list(islice(column.rows(kind.LONG), 2))
    # Where the column's name says that it holds names, one odd spelling is enough.
    odd = 0
    if column.k in column.body.labels:
        odd |= kind.LETTERED
    if is_hole(column.name):
        odd |= kind.PADDED
    if column.has(odd):
        return list(islice(column.rows(odd), 2))
    # Elsewhere, it takes two that have become one.
    spellings = column.spellings()
    return [] if spellings is None else twins(values, spellings)


def _distinct(cells: dict[int, str]) -> list[int]:
    """The rows in which the first three different texts first come."""
    rows: dict[str, int] = {}
    for row, text in islice(cells.items(), 100_000):
        rows.setdefault(text, row)
    return list(rows.values())[:3]


def _names(columns: Collection[Column]) -> str:
    names = ", ".join(repr(column.name) for column in islice(columns, _MOST_LISTED))
    more = len(columns) - _MOST_LISTED
    return f"{names} and {more} more" if more > 0 else names


def _subject(columns: Collection[Column]) -> str:
    if len(columns) == 1:
        return f"Column {_names(columns)} has"
    return f"Columns {_names(columns)} have"


def _examples(rows: dict[Column, list[int]]) -> str:
    if len(rows) == 1:
        (column,) = rows
        return column.example(rows[column])
    return ", ".join(
        f"{column.example(rows[column][:2])} ({column.name})" for column in islice(rows, 3)
    )
