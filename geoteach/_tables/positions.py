"""Cut aligned text where all its lines are blank. This is for gaps, and spaces in names."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from .splitting import Row

Span = tuple[int, int]
_WIDEST = 50_000_000  # characters in a block, once its lines are padded to one length
_TWO_NUMBERS = re.compile(r"[-+−]?[.,]?\d[-+−\d.,eEdD]*(?: +[-+−]?[.,]?\d[-+−\d.,eEdD]*)+")


class Misaligned(Exception):
    """The values do not stand in columns."""


def find_spans(header: str, blocks: Iterable[list[str]]) -> list[Span]:
    """Where each column begins and ends, from the line of names and the lines of data."""
    above = _used([header])
    below = np.zeros(0, dtype=bool)
    spans: list[Span] = []
    for lines in filter(None, blocks):
        below = _either(below, _used(lines))
        spans = _spans(_either(above, below), below)
        list(cut(lines[:100], 1, spans))  # to give up early
    if len(spans) < 2 or not all(header.expandtabs()[a:b].strip() for a, b in spans[1:]):
        raise Misaligned
    return spans


def cut(lines: list[str], first: int, spans: list[Span]) -> Iterator[Row]:
    """The cells of each line."""
    for number, line in enumerate(map(str.expandtabs, lines), start=first):
        if line.lstrip().startswith(("# ", "##")):
            yield number, [line.strip()]
            continue
        cells = [line[a:b].strip() for a, b in spans]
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
    spans = [found.span() for found in re.finditer(b"\x01+", used.tobytes())]
    # The second word of a name, with nothing beneath it, belongs with the word beside it.
    for k in reversed(range(len(spans))):
        if len(spans) > 1 and not below[slice(*spans[k])].any():
            j = k - 1 if k and spans[k][0] - spans[k - 1][1] == 1 else k
            if j + 1 < len(spans) and spans[j + 1][0] - spans[j][1] == 1:
                spans[j : j + 2] = [(spans[j][0], spans[j + 1][1])]
    return spans
