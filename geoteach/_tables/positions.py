"""Cut aligned text where all its lines are blank. This is for gaps, and spaces in names."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from .layout import Layout
from .splitting import Row

Span = tuple[int, int]
_WIDEST = 50_000_000  # characters in a block, once its lines are padded to one length
_TWO_NUMBERS = re.compile(r"[-+−]?[.,]?\d[-+−\d.,eEdD]*(?: +[-+−]?[.,]?\d[-+−\d.,eEdD]*)+")


class Misaligned(Exception):
    """The values do not stand in columns."""


def aligned_layout(layout: Layout, header: str, blocks: Iterable[list[str]]) -> Layout:
    """The layout with its columns at fixed positions. `header` is the line of the names."""
    header = header.expandtabs()
    if layout.names[0] != "#" and header.lstrip().startswith("#"):
        header = header.replace("#", " ", 1)
    spans = _find_spans(header, blocks)
    names = [header[start:stop].strip() for start, stop in spans]
    units = layout.units if len(names) == layout.width else []
    return replace(layout, names=names, width=len(names), units=units, spans=spans)


def _find_spans(header: str, blocks: Iterable[list[str]]) -> list[Span]:
    """Where each column begins and ends, from the line of names and the lines of data."""
    above = _used([header])
    below = np.zeros(0, dtype=bool)
    spans: list[Span] = []
    for lines in filter(None, blocks):
        below = _either(below, _used(lines))
        spans = _spans(_either(above, below), below)
        list(cut(lines[:100], 1, spans))  # to give up early
    # Only the first column may lack a name, as it does in what R and pandas print.
    if len(spans) < 2 or not all(header[start:stop].strip() for start, stop in spans[1:]):
        raise Misaligned
    return spans


def cut(lines: list[str], first: int, spans: list[Span]) -> Iterator[Row]:
    """The cells of each line."""
    for number, line in enumerate(map(str.expandtabs, lines), start=first):
        if line.lstrip().startswith(("# ", "##")):
            yield number, [line.strip()]
            continue
        cells = [line[start:stop].strip() for start, stop in spans]
        if any(" " in cell and _TWO_NUMBERS.fullmatch(cell) for cell in cells):
            raise Misaligned
        yield number, cells


def _used(lines: list[str]) -> NDArray[np.bool_]:
    """The positions at which some line has a character."""
    lines = [line.expandtabs() for line in lines]
    if max(map(len, lines)) * len(lines) > _WIDEST:
        raise Misaligned
    characters = np.array(lines).view(np.uint32).reshape(len(lines), -1)
    return np.asarray((characters > ord(" ")).any(axis=0))


def _either(a: NDArray[np.bool_], b: NDArray[np.bool_]) -> NDArray[np.bool_]:
    size = max(a.size, b.size)
    return np.pad(a, (0, size - a.size)) | np.pad(b, (0, size - b.size))


def _spans(used: NDArray[np.bool_], below: NDArray[np.bool_]) -> list[Span]:
    """The runs of positions that are used. `below` are those that the data use."""
    spans = [run.span() for run in re.finditer(b"\x01+", used.tobytes())]

    def one_space_after(k: int) -> bool:
        return 0 <= k < len(spans) - 1 and spans[k + 1][0] - spans[k][1] == 1

    # The second word of a name, with nothing beneath it, belongs with the word beside it.
    for k in reversed(range(len(spans))):
        start, stop = spans[k]
        if below[start:stop].any():
            continue
        left = k - 1 if one_space_after(k - 1) else k
        if one_space_after(left):
            spans[left : left + 2] = [(spans[left][0], spans[left + 1][1])]
    return spans
