"""From the blocks of a file to a table of named columns, each of numbers or of text."""

from __future__ import annotations

from typing import Any

import pandas as pd

from .._inputs.arguments import warn
from .._numerics.progress import chunks
from . import cells as kind
from .body import Body
from .columns import Column
from .doubts import (
    doubt_cells,
    doubt_codes,
    doubt_labels,
    doubt_lines,
    doubt_thousands,
    doubt_totals,
)
from .marks import decimal_marks
from .pieces import Piece

_MANY_COLUMNS = 50  # beyond this, pandas wants them in one array


def assemble(
    body: Body, decimal: str | None, missing: list[Any] | None, text: list[str]
) -> pd.DataFrame:
    """The table, with a warning for whatever is doubtful in it."""
    if not body.blocks:
        raise ValueError("The file has names for its columns, but no rows of data.")
    doubt_lines(body)
    columns = _named_columns(body)
    if unknown := [name for name in text if name not in columns]:
        raise ValueError(f"`text` names {unknown}, but the columns are {list(columns)}.")
    numeric = [
        column for name, column in columns.items() if name not in text and column.is_numeric()
    ]
    if decimal:
        marks = dict.fromkeys(numeric, decimal)
        thousands: list[Column] = []
    else:
        # A semicolon suggests a country where 1.234 may be over a thousand.
        usual = None if body.layout.sep == ";" else "."
        marks, thousands = decimal_marks(numeric, usual)
    _read_again(body, {column.k: marks.get(column) for column in columns.values()})

    numbers = {column: column.take_numbers(marks[column], missing or []) for column in numeric}
    unread = {column: column.take_unread() for column in numeric}
    unread = {column: cells for column, cells in unread.items() if cells}
    texts = {column: column.take_text() for column in columns.values() if column not in marks}

    doubt_cells(body, unread)
    if not unread and not body.odd_lines("short").size:  # one odd row gets one warning
        doubt_totals(texts)
    doubt_thousands({column: marks[column] for column in thousands})
    labels = doubt_labels(numbers)
    if missing is None:
        doubt_codes({column: numbers[column] for column in numeric if column not in labels})

    contents = numbers | texts
    data = {name: contents[column] for name, column in columns.items()}
    table = pd.DataFrame(data, copy=len(columns) > _MANY_COLUMNS)
    if unread:
        table.attrs["unread"] = {column.name: cells for column, cells in unread.items()}
    units = body.layout.units
    if any(units):
        table.attrs["units"] = {
            name: units[column.k] for name, column in columns.items() if units[column.k]
        }
    return table


def _named_columns(body: Body) -> dict[str, Column]:
    """The columns that have a name or a cell, each under a name of its own."""
    columns: dict[str, Column] = {}
    latest: dict[str, str] = {}  # what each name last became, to go on from there
    renamed = []
    for k in range(body.layout.width):
        column = Column(body, k)
        if not column.name and column.seen == kind.EMPTY:
            continue
        name = column.name or f"column{len(columns) + 1}"
        column.name = latest.get(name, name)
        while column.name in columns:
            column.name += "_"
        if column.name != name:
            renamed.append((name, column.name))
        latest[name] = column.name
        columns[column.name] = column
    if renamed:
        name, unique = renamed[0]
        more = f" So it went with {len(renamed) - 1} more." if len(renamed) > 1 else ""
        warn(f"Two columns are named {name!r}. The later one is now {unique!r}.{more}")
    return columns


def _read_again(body: Body, marks: dict[int, str | None]) -> None:
    """Replace each piece that was read otherwise than its column is. Text has no mark."""
    for part in chunks(len(body.blocks), 1, "columns"):
        (block,) = body.blocks[part]
        wrong = [k for k, mark in marks.items() if not _serves(block.pieces[k], mark)]
        if not wrong:
            continue
        for k, cells in body.cells(block, wrong).items():
            block.pieces[k] = body.piece(cells, k, marks[k] or ".", as_text=marks[k] is None)


def _serves(piece: Piece, mark: str | None) -> bool:
    """Whether a piece was read as its column is: as text, or as numbers with this mark."""
    if mark is None:
        return piece.text is not None
    return piece.values is not None and (piece.mark == mark or not piece.seen & kind.MARKED)
