"""Decide whether a point or a comma is the decimal mark."""

from __future__ import annotations

from functools import cache

from .cells import EITHER_WAY, ONLY_WITH, OTHER_MARK
from .columns import Column


def decimal_marks(columns: list[Column], usual: str | None) -> tuple[list[str], list[Column]]:
    """Each column's mark: by its own cells, else by the other columns', else `usual`.

    Also the columns in which a cell such as 1,234 was taken for thousands.
    """

    @cache
    def in_file(mark: str) -> bool:
        blocks = range(len(columns[0].body.blocks))
        return any(column.rows_in(b, ONLY_WITH[mark]) for b in blocks for column in columns)

    # Most files have only one mark, and then no column needs a closer look.
    written = [m for m in ".," if any(c.seen & (ONLY_WITH[m] | EITHER_WAY[m]) for c in columns)]
    if not written:
        return ["."] * len(columns), []
    if len(written) == 1 and (written[0] == usual or in_file(written[0])):
        return written * len(columns), []
    marks = []
    for column in columns:
        mark = _own_mark(column)
        if mark is None and (doubtful := [m for m in ".," if column.has(EITHER_WAY[m])]):
            found = [m for m in ".," if in_file(m)]
            if len(found) != 1 and doubtful != [usual]:
                raise ValueError(
                    f"In column {column.name!r}, "
                    f"{column.example(column.rows(sum(EITHER_WAY.values())))} may be decimals "
                    "or thousands, and nothing in the file says which. Pass `decimal=','` or "
                    "`decimal='.'`."
                )
            mark = found[0] if len(found) == 1 else usual
        marks.append(mark or ".")
    pairs = zip(columns, marks, strict=True)
    return marks, [column for column, mark in pairs if column.has(EITHER_WAY[OTHER_MARK[mark]])]


def _own_mark(column: Column) -> str | None:
    own = [mark for mark in ".," if column.has(ONLY_WITH[mark])]
    if len(own) == 2:
        raise ValueError(
            f"Column {column.name!r} mixes decimal points "
            f"({column.example(column.rows(ONLY_WITH['.']))}) and commas "
            f"({column.example(column.rows(ONLY_WITH[',']))}). Mend the file, or give "
            "`decimal`."
        )
    return own[0] if own else None
