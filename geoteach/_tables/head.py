"""The first rows of a table, and what the data among them say of its columns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from itertools import zip_longest
from typing import Any

from .cells import filled, is_number, is_word
from .layout import Layout
from .sifting import is_comment, is_rule, without_remark
from .splitting import SPACES, Row
from .units import is_units

HEAD_ROWS = 400


class Head:
    """The first rows of a table, and the text of their lines. A workbook has no `sep`.

    A *line* is counted from 1, as in an editor. A *row* is counted from 0, among `rows`.

    Attributes
    ----------
    rows, comments
        The line and the cells of each. Empty rows and rules are in neither.
    cells
        Those of each row, without the remark that may end it.
    most_filled, usual_filled, usual_length
        How many cells the rows of data fill at most and most often, and how many they have.
    numeric
        The columns that hold numbers.
    first_data
        The first row with numbers, and no words, in those columns.
    doubts
        The sentences of a warning about the header, which grows as that is sought.
    """

    def __init__(self, rows: list[Row], lines: list[str], sep: str) -> None:
        self.lines = lines
        self.sep = sep
        self.doubts: list[str] = []
        rows = [(line, cells) for line, cells in rows if filled(cells)]
        if not rows:
            raise ValueError("The file holds no table.")
        self.comments = [(line, cells) for line, cells in rows if is_comment(cells)]
        self.rows = [
            (line, cells)
            for line, cells in rows
            if not is_comment(cells) and not is_rule(cells)
        ]
        if not self.rows:
            raise ValueError("The file has comments, but no rows of data.")
        self.cells = [self._without_remark(cells) for _, cells in self.rows]
        # The later half is taken to be data, whatever stands above it.
        body = self.cells[(len(self.cells) + 1) // 2 :] or self.cells
        self.most_filled = max(map(filled, body))
        self.usual_filled = _commonest(map(filled, body))
        self.usual_length = _commonest(map(len, body))
        self.numeric = frozenset(
            k
            for k, column in enumerate(zip_longest(*body, fillvalue=""))
            if sum(map(is_number, column)) > sum(map(is_word, column))
        )
        data = (row for row in range(len(self.rows)) if self._is_data(row))
        self.first_data = next(data, len(body))

    @property
    def below_header(self) -> int:
        """The row above which a header must lie. With no numbers, the first may be data."""
        return min(self.first_data, len(self.rows) - 1) if self.numeric else 0

    def _without_remark(self, cells: list[Any]) -> list[Any]:
        """The row without a remark, for as long as the table's width is not known."""
        for k, cell in enumerate(cells):
            if isinstance(cell, str) and "#" in cell:
                if self.sep != SPACES:
                    return without_remark(cells, k + 1, self.sep, frozenset([k]))
                if k > 0 and cell == "#" and is_number(cells[k - 1]):
                    return cells[:k]
        return cells

    def _is_data(self, row: int) -> bool:
        if not self.numbers(row) or self.words(row):
            return False
        return filled(self.cells[row]) > self.usual_filled / 2

    def words(self, row: int) -> int:
        """How many words a row has, in the columns that hold numbers."""
        return sum(is_word(cell) for k, cell in enumerate(self.cells[row]) if k in self.numeric)

    def numbers(self, row: int) -> int:
        """How many numbers it has there."""
        return sum(
            is_number(cell) for k, cell in enumerate(self.cells[row]) if k in self.numeric
        )

    def is_units(self, row: int) -> bool:
        """Whether there is such a row, and it holds units."""
        if not 0 <= row < len(self.rows):
            return False
        cells = self.cells[row]
        if self.sep == SPACES and self.numeric and len(cells) < self.usual_length:
            # Between spaces, a column without a unit moves the others' to the left.
            return is_units(cells, frozenset(range(self.usual_length)))
        return is_units(cells, self.numeric)

    def line(self, row: int) -> int:
        """The number of a row's line."""
        return self.rows[row][0]

    def written(self, line: int) -> str:
        """The text of a line. A workbook has none."""
        return self.lines[line - 1]

    def is_comment(self, line: int) -> bool:
        """Whether a line is a comment."""
        return line in dict(self.comments)

    def touches(self, row: int) -> bool:
        """Whether a row lies directly above the next."""
        return 0 <= row < len(self.rows) - 1 and self.line(row + 1) == self.line(row) + 1

    def texts(self, row: int) -> list[str]:
        """A row's cells, as names."""
        return [str(cell) for cell in self.rows[row][1]]

    def layout(self, names: list[str], header: int) -> Layout:
        """The layout with these names in that line, and the data from the next row on."""
        start = next((line for line, _ in self.rows if line > header), None)
        if start is None:
            raise ValueError("The file has names for its columns, but no rows of data.")
        start = min([start, *(line for line, _ in self.comments if line > header)])
        if names:
            return Layout(
                names=names,
                width=len(names),
                start=start,
                numeric=self.numeric,
                sep=self.sep,
                header=header,
            )
        width = max(
            len(cells) for row, cells in enumerate(self.cells) if self.line(row) > header
        )
        return Layout(names=[], width=width, start=start, numeric=self.numeric, sep=self.sep)


def _commonest(counts: Iterable[int]) -> int:
    ((count, _),) = Counter(counts).most_common(1)
    return count
