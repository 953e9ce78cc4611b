"""Read the rows of data a block at a time, so that a large file is never all text at once."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._numerics.limits import require_memory
from .._numerics.progress import chunks
from .._types import Index
from . import cells as kind
from .decoding import Text, lines_of
from .geoeas import records
from .labels import is_label
from .layout import Layout
from .pieces import Cells, Piece, piece_of_numbers, piece_of_text
from .plain import Plain, scan
from .positions import cut
from .sifting import Sifted, is_comment, is_rule, sift
from .signs import with_hashes
from .splitting import Row, rows_of, words

BLOCK_BYTES = 2**20
PLAIN_BYTES = 2**14  # pandas is not worth starting for less
_MOST_REMARKS = 200
_BLOCK_CELLS = 200_000  # of a workbook


@dataclass
class Split:
    """The rows of a block that were split one by one."""

    lines: Index
    odd: Sifted
    table: Cells

    def cells(self, columns: Collection[int]) -> dict[int, Cells]:
        """The text of some columns."""
        return {k: self.table[:, k] for k in columns}


@dataclass
class Block:
    """Some rows: their lines, a piece of each column, and the way back to their text."""

    lines: NDArray[np.int32]
    pieces: list[Piece]
    load: Callable[[], Plain | Split]


class Body:
    """All the blocks of a table, and the lines that were odd."""

    def __init__(self, layout: Layout, mark: str, missing: list[str]) -> None:
        self.layout = layout
        self.mark = mark  # a guess, until the whole file has been seen
        self.missing = missing
        self.names = layout.names or [""] * layout.width
        self.labels = {k for k, name in enumerate(self.names) if is_label(name)}
        self.blocks: list[Block] = []
        self.odd: list[dict[str, NDArray[np.int32]]] = []
        self.quotes_na = False  # whether R has written "NA" as a text
        self._remarks: set[str] = set()  # such as <0.05, as far as they have been met
        self._memory = 0
        self._cells = 0
        self._loaded: tuple[Block, Plain | Split] | None = None

    def read_text(self, text: Text, ahead: bytes, place: int) -> None:
        """Read the lines `ahead`, and then the text from `place` on."""
        first = self.layout.start
        for start, stop in stretches(text, place, self.layout.width):
            data = ahead + text.between(start, stop)
            more = stop < text.size
            rows = self._rows(data, first, more)
            load = partial(self._rows_again, text, ahead, start, stop, first)
            self._add(rows, load, share=stop / text.size)
            self.quotes_na |= self.layout.quoted and b'"NA"' in data
            if rows.odd.unfinished is None:
                first += _count_lines(data)
                ahead = b""
            else:
                # The row that runs over the end of this block begins the next.
                done = rows.odd.unfinished - first
                ahead = data.split(b"\n", done)[-1]
                first += done

    def read_rows(self, rows: list[Row]) -> None:
        """Read the rows of a workbook."""
        for part in chunks(len(rows), 1 + _BLOCK_CELLS // self.layout.width, "rows"):
            load = partial(self._split, rows[part])
            self._add(load(), load, share=part.stop / len(rows))

    def cells(self, block: Block, columns: Collection[int]) -> dict[int, Cells]:
        """The text of some columns in one block, which is read again if need be."""
        if self._loaded is None or self._loaded[0] is not block:
            self._loaded = (block, block.load())
        return self._loaded[1].cells(columns)

    def piece(self, cells: Cells, k: int, mark: str, as_text: bool | None = None) -> Piece:
        """A piece of column `k`, from its text."""
        return piece_of_text(cells, mark, self.missing, label=k in self.labels, as_text=as_text)

    def odd_lines(self, how: str) -> NDArray[np.int32]:
        """The lines that are "comments", "disabled", "short" or "long"."""
        return np.concatenate([odd[how] for odd in self.odd])

    def _rows_again(
        self, text: Text, ahead: bytes, start: int, stop: int, first: int
    ) -> Plain | Split:
        return self._rows(ahead + text.between(start, stop), first, stop < text.size)

    def _rows(self, data: bytes, first: int, more: bool) -> Plain | Split:
        """The rows of a block that begins in line `first`. `more` blocks may follow it."""
        layout = self.layout
        if layout.sign:
            data = with_hashes(data, layout.sign)
        if len(data) >= PLAIN_BYTES:
            plain = scan(data, first, layout, more=more)
            if plain is not None:
                return plain
        lines = lines_of(data)
        if layout.geoeas:
            return self._split(records(lines, first, layout, more=more))
        if layout.spans:
            return self._split(cut(lines, first, layout.spans))
        return self._split(rows_of(lines, layout.sep, first, more=more))

    def _split(self, rows: Iterator[Row] | list[Row]) -> Split:
        found = sift(rows, self.layout)
        lines = np.array([line for line, _ in found.rows], dtype=np.intp)
        table = np.array([cells for _, cells in found.rows], dtype=object)
        return Split(lines=lines, odd=replace(found, rows=[]), table=table)

    def _add(
        self, rows: Plain | Split, load: Callable[[], Plain | Split], share: float
    ) -> None:
        """Keep a block, with which this share of the file has been read."""
        hows = ("comments", "disabled", "short", "long")
        self.odd.append({how: np.array(getattr(rows.odd, how), np.int32) for how in hows})
        if not rows.lines.size:
            return
        block = Block(lines=rows.lines.astype(np.int32), pieces=self._pieces(rows), load=load)
        self.blocks.append(block)
        self._loaded = (block, rows)
        self._memory += block.lines.nbytes + sum(piece.memory for piece in block.pieces)
        self._cells += block.lines.size * (self.layout.width + 1)
        # The rest of the file will be like this, and joining the pieces makes a copy.
        so_far = self._memory + 8 * self._cells
        require_memory(
            so_far / share - self._memory,
            "The table in this file",
            "Read it in parts, with pandas.read_csv(path, chunksize=..., usecols=...).",
        )

    def _pieces(self, rows: Plain | Split) -> list[Piece]:
        if isinstance(rows, Plain):
            pieces = self._plain_pieces(rows)
        else:
            pieces = [self.piece(cells, k, self.mark) for k, cells in enumerate(rows.table.T)]
        for piece in pieces:
            if piece.remarks and len(self._remarks) < _MOST_REMARKS:
                texts = list(set(piece.unread.values()))[:_MOST_REMARKS]
                self._remarks.update(text for text in texts if kind.kind_of(text) & kind.REMARK)
        return pieces

    def _plain_pieces(self, rows: Plain) -> list[Piece]:
        width = self.layout.width
        # What had words in the last block will most likely have them again.
        last = self.blocks[-1].pieces if self.blocks else []
        worded = {k for k, piece in enumerate(last) if piece.words}
        parsed = rows.read(self.mark, as_text=worded, remarks=self._remarks)
        columns = dict(enumerate(parsed[:width]))
        columns |= rows.cells(
            [k for k in range(width) if k not in columns or self._needs_text(k, columns[k])]
        )
        marked = self.mark.encode() in rows.data
        pieces = []
        for k in range(width):
            if columns[k].dtype == object:
                pieces.append(self.piece(columns[k], k, self.mark))
            else:
                pieces.append(piece_of_numbers(columns[k], self.mark, marked))
        if self._remarks:
            self._recover_remarks(rows, columns, pieces)
        return pieces

    def _recover_remarks(
        self, rows: Plain, columns: dict[int, NDArray[Any]], pieces: list[Piece]
    ) -> None:
        """pandas has made NaN of the remarks, so the text of the gaps needs a second look."""
        gaps = {
            k: np.isnan(column) for k, column in columns.items() if column.dtype == np.float64
        }
        gaps = {k: gap for k, gap in gaps.items() if gap.any()}
        if not gaps:
            return
        anywhere = np.any(list(gaps.values()), axis=0)
        for k, cells in rows.only(anywhere).cells(gaps).items():
            found = self.piece(cells[gaps[k][anywhere]], k, self.mark, as_text=False)
            pieces[k].fill_gaps(np.flatnonzero(gaps[k]), found)

    def _needs_text(self, k: int, column: NDArray[Any]) -> bool:
        """Whether the numbers hide something: how a label is spelled, or if a gap is empty."""
        if column.dtype != np.float64:
            return False
        # The first value alone clears most columns.
        return k in self.labels or bool(np.isnan(column[0]) and np.isnan(column).all())


def _count_lines(data: bytes) -> int:
    """`data.count(b"\\n")`, but quicker."""
    return int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))


def stretches(text: Text, place: int, width: int) -> Iterator[tuple[int, int]]:
    """Where the blocks begin and end, from `place` on. There is at least one."""
    # Each piece has a cost of its own, so a wide table gets larger blocks.
    size = BLOCK_BYTES * min(1 + width // 100, 12)
    start = place
    for part in chunks(max(text.size - place, 1), size, "reading"):
        if start < place + part.stop:
            stop = text.line_end(place + part.stop - 1)
            yield start, stop
            start = stop


def data_lines(text: Text, ahead: bytes, place: int) -> Iterator[list[str]]:
    """The lines of aligned text that are not notes, a block at a time."""
    for start, stop in stretches(text, place, width=1):
        lines = lines_of(ahead + text.between(start, stop))
        yield [line for line in lines if line.strip() and not _is_note(line)]
        ahead = b""


def _is_note(line: str) -> bool:
    return line.lstrip()[0] in "#-=`" and (is_comment(words(line)) or is_rule(words(line)))


def likely_mark(rows: list[Row]) -> str:
    """The decimal mark that these rows suggest. A wrong guess only costs time."""
    sample = [cell for _, cells in rows[-50:] for cell in cells[:100]]
    kinds = [kind.kind_of(cell) for cell in sample if isinstance(cell, str)]

    def evidence(mark: str) -> tuple[int, int]:
        sure = [found for found in kinds if found & kind.ONLY_WITH[mark]]
        possible = [found for found in kinds if found & kind.EITHER_WAY[mark]]
        return len(sure), len(possible)

    return max(".,", key=evidence)
