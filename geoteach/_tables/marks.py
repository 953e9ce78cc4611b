"""Decide whether a point or a comma is the decimal mark."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from .cells import EITHER_WAY, ONLY_WITH, OTHER_MARK
from .columns import Column


def decimal_marks(
    columns: list[Column], usual: str | None
) -> tuple[dict[Column, str], list[Column]]:
    """Each column's mark: by its own cells, else by the other columns', else `usual`.

    Also the columns in which a cell such as 1,234 was taken for thousands.
    """

    @cache
    def is_proven(mark: str) -> bool:
        """Whether some cell of the file is a number with this mark alone."""
        blocks = range(len(columns[0].body.blocks))
        return any(column.rows_in(b, ONLY_WITH[mark]) for b in blocks for column in columns)

    # Most files have only one mark, and then no column needs a closer look.
    written = [
        mark
        for mark in ".,"
        if any(column.seen & (ONLY_WITH[mark] | EITHER_WAY[mark]) for column in columns)
    ]
    if not written:
        return dict.fromkeys(columns, "."), []
    if len(written) == 1 and (written[0] == usual or is_proven(written[0])):
        return dict.fromkeys(columns, written[0]), []
    marks = {
        column: _own_mark(column) or _borrowed_mark(column, is_proven, usual)
        for column in columns
    }
    thousands = [
        column for column, mark in marks.items() if column.has(EITHER_WAY[OTHER_MARK[mark]])
    ]
    return marks, thousands


def _borrowed_mark(column: Column, is_proven: Callable[[str], bool], usual: str | None) -> str:
    """The mark of a column whose own cells do not settle it."""
    doubtful = [mark for mark in ".," if column.has(EITHER_WAY[mark])]
    if not doubtful:
        return "."  # either would do
    proven = [mark for mark in ".," if is_proven(mark)]
    if len(proven) == 1:
        return proven[0]
    if doubtful == [usual]:
        return doubtful[0]
    example = column.example(column.rows(EITHER_WAY["."] | EITHER_WAY[","]))
    raise ValueError(
        f"In column {column.name!r}, {example} may be decimals or thousands, and nothing in "
        "the file says which. Pass `decimal=','` or `decimal='.'`."
    )


def _own_mark(column: Column) -> str | None:
    """The mark that a cell such as 1.5 proves, if the column has one."""
    own = [mark for mark in ".," if column.has(ONLY_WITH[mark])]
    if len(own) == 2:
        raise ValueError(
            f"Column {column.name!r} mixes decimal points "
            f"({column.example(column.rows(ONLY_WITH['.']))}) and commas "
            f"({column.example(column.rows(ONLY_WITH[',']))}). Mend the file, or give "
            "`decimal`."
        )
    return own[0] if own else None
