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
Mask = NDArray[np.bool_]
LARGEST_INTEGER = 9.2e18  # safely under 2⁶³
_LEADING_ZERO = b"\xff"  # a byte that UTF-8 never has
_TO_SHAPE = bytes.maketrans(b"0123456789" + _LEADING_ZERO, b"1111111111" + b"0")
_CELL_BYTES = 10  # a float, and its kind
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
        places = rows[list(gaps.unread)].tolist()
        self.unread = dict(zip(places, gaps.unread.values(), strict=True))
        self.memory += gaps.memory


def piece_of_numbers(values: NDArray[Any], mark: str, marked: bool) -> Piece:
    """A piece that pandas has read. `marked` says that the mark occurs in its block."""
    seen = kind.NUMBER
    if marked and values.dtype.kind == "f":
        seen |= kind.ONLY_WITH[mark] | kind.EITHER_WAY[mark]
    numbers = int(np.count_nonzero(values == values))  # NaN is not equal to itself
    return Piece(
        size=values.size,
        seen=seen,
        numbers=numbers,
        mark=mark,
        values=values,
        memory=values.nbytes,
    )


def piece_of_text(
    cells: Cells, mark: str, missing: Sequence[str], *, label: bool, as_text: bool | None = None
) -> Piece:
    """A piece from its cells. It holds numbers or text as told, or else as most cells are.

    In a column of labels, 1.10 is not another way to write 1.1.
    """
    # Each distinct cell is looked at once, and indexing by `which` spreads that over the rows.
    which, distinct = pd.factorize(cells)
    text = np.array(list(map(str.strip, map(str, distinct.tolist()))), dtype=object)
    shape_of, shapes = _shapes(text)
    kinds = np.array([kind_of(shape.decode()) for shape in shapes], dtype=np.uint16)[shape_of]
    # A workbook's own numbers are free of any doubt about their marks.
    native = np.zeros(text.size, dtype=bool)
    if pd.api.types.infer_dtype(distinct) != "string":
        native = np.array([not isinstance(cell, str) for cell in distinct])
        kinds[native] &= kind.LONG
        kinds[native] |= kind.NUMBER
    is_missing = np.zeros(text.size, dtype=bool)
    if missing:
        is_missing = pd.Index(text, dtype=object).isin(missing)
    kinds[is_missing & ~_are(kinds, kind.NUMBER | kind.EMPTY)] = kind.BLANK

    counts = np.bincount(which)
    piece = Piece(
        size=cells.size,
        seen=int(np.bitwise_or.reduce(kinds)),
        numbers=int(counts[_are(kinds, kind.NUMBER)].sum()),
        remarks=int(counts[_are(kinds, kind.REMARK)].sum()),
        words=int(counts[_are(kinds, kind.WORD | kind.TAG)].sum()),
        mark=mark,
        kinds=kinds[which],
        memory=_CELL_BYTES * cells.size,
    )
    if as_text is None:
        as_text = piece.words > piece.numbers + piece.remarks
    if as_text:
        piece.memory += _STRING_BYTES * text.size + sum(map(len, text))
        text[is_missing | (kinds == kind.EMPTY)] = np.nan
        piece.text = text[which]
        return piece

    readable = _are(kinds, kind.NUMBER) & ~_are(kinds, kind.ONLY_WITH[OTHER_MARK[mark]])
    piece.values = _values(text, readable, native, mark)[which]
    unread = ~readable & ~is_missing & ~_are(kinds, kind.EMPTY | kind.BLANK)
    rows = np.flatnonzero(unread[which])
    piece.unread = dict(zip(rows.tolist(), text[which[rows]].tolist(), strict=True))
    piece.memory += _ENTRY_BYTES * rows.size

    unusual = kind.PADDED | kind.LETTERED
    if label:
        unusual |= kind.MARKED
    if piece.seen & unusual:
        spellings = np.array([crc32(shape) for shape in shapes], dtype=np.uint32)[shape_of]
        # 001E3 and 010E2 have one shape and one value.
        lettered = _are(kinds, kind.LETTERED)
        spellings[lettered] = [crc32(cell.encode()) for cell in text[lettered]]
        piece.spellings = np.where(_are(kinds, unusual), spellings, 0)[which]
    return piece


def _are(kinds: Kinds, wanted: int) -> Mask:
    """Which cells are of any of the wanted kinds."""
    return (kinds & wanted) > 0


def _shapes(text: Cells) -> tuple[NDArray[np.intp], list[bytes]]:
    """Each cell's place among the distinct shapes, and those shapes.

    In a shape every digit is 1, but for a leading 0. A million numbers have only a few shapes,
    and a cell is of the same kind as its shape.
    """
    joined = ("\0" + "\0".join(text.tolist())).encode()
    for before in "\0+-−–":
        lead = before.encode()
        if lead in joined:
            joined = joined.replace(lead + b"0", lead + _LEADING_ZERO)
    shapes = np.array(joined.translate(_TO_SHAPE).split(b"\0")[1:], dtype=object)
    places, distinct = pd.factorize(shapes)
    return places, distinct.tolist()


def _values(text: Cells, readable: Mask, native: Mask, mark: str) -> NDArray[Any]:
    """The numbers in the readable cells and NaN in the others, or integers if all are."""
    written = readable & ~native
    plain = text.copy()
    if written.any():
        plain[written] = "\0".join(text[written].tolist()).translate(TO_PLAIN[mark]).split("\0")
    values = np.full(text.size, np.nan)
    values[readable] = plain[readable].astype(float)
    largest = np.abs(values).max()
    if not largest < LARGEST_INTEGER:  # nor is NaN
        return values
    characters = "".join(plain.tolist())
    if "." in characters or "e" in characters:
        return values
    if largest < 2**53:
        return values.astype(np.int64)
    return plain.astype(np.int64)  # the floats have lost the last digits
