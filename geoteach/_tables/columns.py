"""A whole column, put together from its pieces."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import accumulate, islice
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import cells as kind
from .body import Body
from .cells import OTHER_MARK, TO_PLAIN, kind_of
from .pieces import Piece

_EXAMPLES = 3  # cells that a message shows


class Column:
    """Column `k` of a body."""

    def __init__(self, body: Body, k: int) -> None:
        self.body = body
        self.k = k
        self.name = " ".join(body.names[k].split())
        self.seen = 0  # every kind of cell that it may hold
        for piece in self.pieces:
            self.seen |= piece.seen
        # The row at which each block starts, and then the number of rows.
        self.starts = [0, *accumulate(block.lines.size for block in body.blocks)]

    @property
    def pieces(self) -> list[Piece]:
        """Its piece of each block."""
        return [block.pieces[self.k] for block in self.body.blocks]

    @property
    def size(self) -> int:
        """The number of its rows."""
        return self.starts[-1]

    def is_numeric(self) -> bool:
        """Whether numbers, and what stands for them, are at least as many as words."""
        if self.k in self.body.labels and self.seen & (kind.TAG | kind.WORD) == kind.TAG:
            return False  # holes 101, 102 and 102A
        pieces = self.pieces
        numbers = sum(piece.numbers for piece in pieces)
        remarks = sum(piece.remarks for piece in pieces)
        words = sum(piece.words for piece in pieces)
        if not numbers and not self.seen & kind.CENSORED:
            return not words and not remarks
        return words <= numbers + remarks

    def rows_in(self, b: int, wanted: int) -> list[int]:
        """The first few rows of block `b` that have a cell of a wanted kind."""
        block = self.body.blocks[b]
        piece = block.pieces[self.k]
        if not piece.seen & wanted:
            return []
        if piece.kinds is None:
            cells = self.body.cells(block, [self.k])[self.k]
            piece.kinds = self.body.piece(cells, self.k, piece.mark, as_text=True).kinds
        rows = np.flatnonzero(piece.kinds & wanted)  # type: ignore[operator]
        return [self.starts[b] + int(row) for row in rows[:_EXAMPLES]]

    def rows(self, wanted: int) -> Iterator[int]:
        """Rows that have a cell of a wanted kind, from the first on."""
        for b in range(len(self.body.blocks)):
            yield from self.rows_in(b, wanted)

    def has(self, wanted: int) -> bool:
        """Whether any cell is of a wanted kind."""
        return next(self.rows(wanted), None) is not None

    def cell(self, row: int) -> tuple[str, int]:
        """The text of a cell, and its line."""
        b = int(np.searchsorted(self.starts, row, side="right")) - 1
        block = self.body.blocks[b]
        place = row - self.starts[b]
        text = self.body.cells(block, [self.k])[self.k][place]
        return str(text).strip(), int(block.lines[place])

    def example(self, rows: Iterable[int]) -> str:
        """The first few of some cells, for a message."""
        lines: dict[str, int] = {}
        for text, line in map(self.cell, islice(rows, _EXAMPLES)):
            lines.setdefault(text, line)
        return ", ".join(f"{text!r:.60} in line {line}" for text, line in lines.items())

    def take_text(self) -> pd.Series[Any]:
        """The cells as they are. The pieces let go of them, to spare memory."""
        parts = []
        for piece in self.pieces:
            parts.append(piece.text)
            piece.text = None
        series = pd.Series(np.concatenate(parts).tolist())  # type: ignore[arg-type]
        # R puts its texts in quotation marks, and so a bare NA is a gap.
        if self.body.layout.quoted and not self.body.quotes_na and self.has(kind.BLANK):
            return series.mask(series == "NA")
        return series

    def take_numbers(self, mark: str, missing: list[Any]) -> NDArray[Any]:
        """The numbers, with NaN for those in `missing`. The pieces let go of them."""
        parts = []
        for piece in self.pieces:
            parts.append(piece.values)
            piece.values = None
        values: NDArray[Any] = np.concatenate(parts)  # type: ignore[arg-type]
        if not missing:
            return values
        gone = np.isin(values, _as_numbers(missing, mark))
        return np.where(gone, np.nan, values) if gone.any() else values

    def take_unread(self) -> dict[int, str]:
        """By row, the text that had to become NaN."""
        unread: dict[int, str] = {}
        for start, piece in zip(self.starts, self.pieces, strict=False):
            unread.update({start + row: text for row, text in piece.unread.items()})
            piece.unread = {}
        return unread

    def spellings(self) -> NDArray[np.uint32] | None:
        """For each row, a number that tells 007 from 7. None if all are as usual."""
        pieces = self.pieces
        if all(piece.spellings is None for piece in pieces):
            return None
        return np.concatenate(
            [
                np.zeros(piece.size, np.uint32) if piece.spellings is None else piece.spellings
                for piece in pieces
            ]
        )


def _as_numbers(missing: list[Any], mark: str) -> list[float]:
    """The codes that are numbers, or are texts that can be read as numbers with this mark."""
    numbers = [code for code in missing if not isinstance(code, str)]
    for code in missing:
        found = kind_of(code) if isinstance(code, str) else 0
        if found & kind.NUMBER and not found & kind.ONLY_WITH[OTHER_MARK[mark]]:
            numbers.append(float(code.translate(TO_PLAIN[mark])))
    return numbers
