"""From text to rows of cells: CSV and its kin, aligned text, and GeoEAS."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from .cells import is_number, is_word

Row = tuple[int, list[Any]]  # a line's number, from 1, and its cells
SPACES, NOTHING = " ", "\x1f"
_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')


def geoeas(lines: list[str]) -> list[Row] | None:
    """The rows of a GeoEAS (GSLIB) file: a title, a count, the names, and then the data."""
    count = re.fullmatch(r"\s*([1-9]\d*)(\s+[-+.\deE]+)*\s*", "".join(lines[1:2]))
    if not count:
        return None
    n = int(count[1])
    names = [line.strip() for line in lines[2 : 2 + n]]
    first = next((line for line in lines[2 + n :] if line.strip()), "")
    # Commas separate the values only if spaces do not.
    comma = " " if len(first.replace(", ", ",").split()) < n else ","
    values = first.replace(",", comma).split()
    named = all(name and not is_number(name.split()[0]) for name in names)
    if not named or len(values) < n or not any(map(is_number, values)):
        return None
    if n == 1 and not is_word(names[0]):
        return None
    body = enumerate(lines[2 + n :], start=3 + n)
    rows = [(i, line.replace(",", comma).split()) for i, line in body]
    for i, cells in rows:
        if cells and len(cells) != n:
            raise ValueError(
                f"Line {i} has {len(cells)} values, but this GeoEAS file names {n} variables."
            )
    return [(2, names), *rows]


def separator(lines: list[str]) -> str:
    """The separator that cuts the lines most evenly, and into the most numbers."""
    if found := re.fullmatch(r'"?sep=(.)"?\s*', lines[0]):
        return found[1]
    sample = [
        line for line in lines[:400] if line.strip() and not line.startswith("#")
    ] or lines[:1]

    def merit(sep: str) -> float:
        try:
            rows = [cells for _, cells in rows_of(sample, sep, strict=False)]
        except ValueError:
            return -1
        body = rows[len(rows) // 2 :]
        width = max(Counter(map(len, rows + body)).items(), key=lambda item: item[::-1])[0]
        filled = [cell for cells in body for cell in cells if cell] or [""]
        if sep == NOTHING and any(map(is_word, filled)):
            return 0  # a last resort, unless it is a column of numbers such as 1,5
        if sep != NOTHING and width < 2:
            return -1
        even = [cells for cells in rows if len(cells) == width]
        named = any(map(is_word, even[0]))
        # A cell that still holds a tab or a semicolon was cut by the wrong separator.
        whole = np.mean([not re.search("[;\t|]", cell) for cell in filled])
        numbers = np.mean([is_number(cell) for cell in filled])
        return round(float(len(even) / len(rows) / 2 + numbers + whole + named / 4), 6)

    return max(("\t", ";", ",", "|", SPACES, NOTHING), key=merit)


def rows_of(lines: Sequence[str], sep: str, *, strict: bool = True) -> Iterator[Row]:
    """Each row's cells, without the spaces around them."""
    if sep == SPACES:
        for i, line in enumerate(lines, start=1):
            words = [a or b for a, b in _WORD.findall(line)] if '"' in line else line.split()
            yield i, words
        return
    reader = csv.reader((line + "\n" for line in lines), delimiter=sep, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            # A quoted cell may run over lines, but not over lines that look like whole rows.
            spanned = lines[start : reader.line_num] if strict else []
            if any(line.count(sep) >= max(len(cells) - 1, 1) for line in spanned):
                raise csv.Error("a quotation mark is not closed")
            yield start, [cell.strip() for cell in cells]
            start = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(
            f"Line {start} cannot be read: {error}. Look at its quotation marks."
        ) from None


def by_position(lines: list[str], numbers: list[int]) -> list[Row] | None:
    """These lines, of which the first is the header, cut where all of them are blank.

    This is for aligned text with gaps, or with spaces in its names.
    """
    chosen = [lines[i - 1].expandtabs() for i in numbers]
    width = max(map(len, chosen))
    if width * len(chosen) > 2e8:
        return None
    used = np.zeros(width, dtype=bool)
    for line in chosen:
        used[: len(line)] |= np.frombuffer(line.encode("utf-32-le"), np.uint32) != 32
    spans = [found.span() for found in re.finditer(b"\x01+", used.tobytes())]
    # The second word of a name, with nothing beneath it, belongs with the word beside it.
    for k in reversed(range(len(spans))):
        if len(spans) > 1 and not any(line[slice(*spans[k])].strip() for line in chosen[1:]):
            j = k - 1 if k and spans[k][0] - spans[k - 1][1] == 1 else k
            if j + 1 < len(spans) and spans[j + 1][0] - spans[j][1] == 1:
                spans[j : j + 2] = [(spans[j][0], spans[j + 1][1])]
    rows = [
        (i, [line[a:b].strip() for a, b in spans])
        for i, line in zip(numbers, chosen, strict=True)
    ]
    joined = any(
        " " in c and all(map(is_number, c.split())) for _, cells in rows[1:] for c in cells
    )
    return None if joined or len(spans) < 2 or not all(rows[0][1][1:]) else rows
