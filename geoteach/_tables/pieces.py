"""The part of a column that lies in one block of the file."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any
from zlib import crc32

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import cells as kind
from .cells import OTHER_MARK, TO_PLAIN, kind_of

Cells = NDArray[np.object_]
Kinds = NDArray[np.uint16]
LARGEST_INTEGER = 9.2e18
_TO_SHAPE = bytes.maketrans(b"0123456789\xff", b"1111111111" + b"0")
_STRING_BYTES = 60  # what Python needs for a string, beside its letters
_ENTRY_BYTES = 250  # and for an entry of attrs["unread"]


@dataclass
class Piece:
    """Its numbers or its text, and what the whole column must know to choose between them."""

    size: int
    seen: int  # every kind of cell that it may hold
    numbers: int
    remarks: int = 0
    words: int = 0
    mark: str = "."  # with which `values` were read
    values: NDArray[Any] | None = None
    text: Cells | None = None
    kinds: Kinds | None = None  # not known if pandas read the numbers
    spellings: NDArray[np.uint32] | None = None  # tells 007 from 7; 0 for the usual way
    unread: dict[int, str] = field(default_factory=dict)
    memory: int = 0

    def fill_gaps(self, rows: NDArray[np.intp], gaps: Piece) -> None:
        """Take in what the text of its gaps has to say. `gaps` is a piece of these rows."""
        self.seen |= gaps.seen
        self.remarks = gaps.remarks
        self.words = gaps.words
        self.unread = dict(
            zip(rows[list(gaps.unread)].tolist(), gaps.unread.values(), strict=True)
        )
        self.memory += gaps.memory


def piece_of_numbers(values: NDArray[Any], mark: str, marked: bool) -> Piece:
    """A piece that pandas has read. `marked` says that the mark occurs in its block."""
    seen = kind.NUMBER
    if marked and values.dtype.kind == "f":
        seen |= kind.ONLY_WITH[mark] | kind.EITHER_WAY[mark]
    numbers = int(np.count_nonzero(values == values))
    return Piece(values.size, seen, numbers, mark=mark, values=values, memory=values.nbytes)


def piece_of_text(
    cells: Cells, mark: str, missing: Sequence[str], *, label: bool, as_text: bool | None = None
) -> Piece:
    """A piece from its cells. It holds numbers or text as told, or else as most cells are.

    In a column of labels, 1.10 is not another way to write 1.1.
    """
    codes, distinct = pd.factorize(cells)
    text = np.array(list(map(str.strip, map(str, distinct.tolist()))), dtype=object)
    places, shapes = _shapes(text)
    kinds = np.array([kind_of(shape.decode()) for shape in shapes], dtype=np.uint16)[places]
    # A workbook's own numbers are free of any doubt about their marks.
    native = np.zeros(text.size, dtype=bool)
    if pd.api.types.infer_dtype(distinct) != "string":
        native = np.array([not isinstance(cell, str) for cell in distinct])
        kinds[native] &= kind.LONG
        kinds[native] |= kind.NUMBER
    named = pd.Index(text, dtype=object).isin(missing) if missing else np.zeros_like(native)
    kinds[named & (kinds & (kind.NUMBER | kind.EMPTY) == 0)] = kind.BLANK
    counts = np.bincount(codes)
    piece = Piece(
        size=cells.size,
        seen=int(np.bitwise_or.reduce(kinds)),
        numbers=int(counts[kinds & kind.NUMBER > 0].sum()),
        remarks=int(counts[kinds & kind.REMARK > 0].sum()),
        words=int(counts[kinds & (kind.WORD | kind.TAG) > 0].sum()),
        mark=mark,
        kinds=kinds[codes],
        memory=10 * cells.size,
    )
    if as_text or (as_text is None and piece.words > piece.numbers + piece.remarks):
        piece.memory += _STRING_BYTES * text.size + sum(map(len, text))
        text[named | (kinds == kind.EMPTY)] = np.nan
        piece.text = text[codes]
        return piece
    good = (kinds & kind.NUMBER > 0) & (kinds & kind.ONLY_WITH[OTHER_MARK[mark]] == 0)
    piece.values = _values(text, good, native, mark)[codes]
    unread = ~good & ~named & (kinds & (kind.EMPTY | kind.BLANK) == 0)
    rows = np.flatnonzero(unread[codes])
    piece.unread = dict(zip(rows.tolist(), text[codes[rows]].tolist(), strict=True))
    piece.memory += _ENTRY_BYTES * rows.size
    odd = kind.PADDED | kind.LETTERED
    if label:
        odd |= sum(kind.ONLY_WITH.values()) | sum(kind.EITHER_WAY.values())
    if piece.seen & odd:
        spellings = np.array([crc32(shape) for shape in shapes], dtype=np.uint32)[places]
        # 001E3 and 010E2 have one shape and one value.
        lettered = kinds & kind.LETTERED > 0
        spellings[lettered] = [crc32(cell.encode()) for cell in text[lettered]]
        piece.spellings = np.where(kinds & odd, spellings, 0)[codes]
    return piece


def _shapes(text: Cells) -> tuple[NDArray[np.intp], list[bytes]]:
    """Each cell's place among the distinct shapes, and those shapes.

    In a shape every digit is 1, but for a leading 0. A million numbers have only a few shapes,
    and a cell is of the same kind as its shape.
    """
    joined = ("\0" + "\0".join(text.tolist())).encode()
    for before in "\0+-−–":
        if (lead := before.encode()) in joined:
            joined = joined.replace(lead + b"0", lead + b"\xff")
    shapes = np.array(joined.translate(_TO_SHAPE).split(b"\0")[1:], dtype=object)
    places, distinct = pd.factorize(shapes)
    return places, distinct.tolist()


def _values(text: Cells, good: Any, native: Any, mark: str) -> NDArray[Any]:
    """The numbers in the good cells and NaN in the others, or integers if all are."""
    written = good & ~native
    plain = text.copy()
    if written.any():
        plain[written] = "\0".join(text[written].tolist()).translate(TO_PLAIN[mark]).split("\0")
    values = np.full(text.size, np.nan)
    values[good] = plain[good].astype(float)
    largest = np.abs(values).max()
    if largest < LARGEST_INTEGER and not any(map("".join(plain.tolist()).count, ".e")):
        return (values if largest < 2**53 else plain).astype(np.int64)
    return values
