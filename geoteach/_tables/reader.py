"""`read_table`: check the request, find the layout, read the body, and put it together."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from numbers import Real
from pathlib import Path
from typing import Any

import pandas as pd

from .assembly import assemble
from .body import Body, data_lines, likely_mark
from .decoding import Text, lines_of
from .formats import refuse_binary, refuse_grid
from .geoeas import geoeas_layout, variables
from .head import HEAD_ROWS, Head
from .header import find_layout
from .layout import Layout
from .positions import Misaligned, aligned_layout
from .separators import separator
from .sifting import Uneven, Wider
from .signs import rewrite_comments
from .splitting import Row, rows_of, words

MOST_BYTES = 250_000_000
MOST_COLUMNS = 50_000
HEAD_BYTES = 2**16
_MOST_HEAD_BYTES = 2**23
_HEAD_CELLS = 50_000
_FEWEST_HEAD_ROWS = 10
_GEOEAS_ROWS = 50
_MOST_RESTARTS = 20
_ZIP = b"PK\x03\x04"  # how a workbook begins


def read_table(
    path: str | os.PathLike[str],
    *,
    sep: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: int | None = None,
    sheet: str | int | None = None,
    missing: Iterable[str | float] | str | float | None = None,
    text: Iterable[str] | str = (),
) -> pd.DataFrame:
    """Read a CSV, TSV, space-aligned, GeoEAS (GSLIB) or .xlsx file, of up to 250 MB.

    It finds the encoding, the separator, the decimal mark and the header, and passes over a
    title, comments (``#``, ``%``, ``!`` or ``//``), and empty rows and columns. The names may
    stand in a comment, as `numpy.savetxt` writes them, or in two rows. A row of units below
    them goes to ``table.attrs["units"]``. The row names that R writes become ``column1``. Where
    the file is ambiguous it stops or warns, and names the argument that settles it. Chapter 13
    reads a messy file, and chapter 27 your own.

    Text in a numeric column, such as ``<0.05``, becomes NaN with a warning, and is kept in
    ``table.attrs["unread"]`` by column and row. A likely code for a missing value, such as
    −999 or −7777, stays a number, with a warning. So do names that look like numbers, such as
    007 or 1E2, if their column is named as holes are, or if two of them would become one. Each
    kind of doubt gets one warning, however many columns it touches.

    Grids (Surfer, ESRI, ZMAP, VTK, netCDF, GeoTIFF and others) are refused by name. A large
    file is read in blocks, and pandas parses those that are plain.

    Parameters
    ----------
    path
        The name of the file.
    sep
        The character between cells; " " for any run of spaces.
    decimal
        "." or ",". The other, and a space, may then separate thousands.
    encoding
        Such as "cp1250".
    header
        The line that holds the names, counted from 1 as in an editor; 0 if there is none.
    sheet
        Of a workbook: its name, or its place counted from 0.
    missing
        The numbers and texts that mean "no value". Giving it silences the warning about codes.
    text
        The columns to keep as text, such as the names of holes.

    Returns
    -------
    pandas.DataFrame
        A row for each sample. Each column holds numbers or text, with NaN in its gaps.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = Path(folder, "holes.csv")
    ...     _ = path.write_text("Campaign 3\\n\\nx;grade\\n10;0,5\\n20;1,25\\n")
    ...     read_table(path)
        x  grade
    0  10   0.50
    1  20   1.25
    """
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"`path` must be the name of a file, not a {type(path).__name__}.")
    file = Path(path).expanduser()
    if not file.is_file():
        raise ValueError(
            f"There is no file at {str(file)!r}. The current folder is {Path.cwd()}."
        )
    _check_options(sep, decimal, header)
    codes = None if missing is None else _listed(missing)
    gaps = [str(code) for code in codes or []]
    with file.open("rb") as stream:
        start = stream.read(HEAD_BYTES)
        refuse_binary(start)
        # Whoever gives `header` has looked at the file, and knows it for a table.
        if header is None or b"\0" in start:
            refuse_grid(start)
        _refuse_beyond_limit(file.stat().st_size)
        if start.startswith(_ZIP):
            body = _read_workbook(file, sheet, header, decimal, gaps)
        else:
            body = _read_text(Text(stream, encoding), sep, header, decimal, gaps)
        return assemble(body, decimal, codes, _listed(text))


def _check_options(sep: object, decimal: object, header: Any) -> None:
    if decimal not in (None, ".", ","):
        raise ValueError(f"`decimal` must be '.' or ',', not {decimal!r}.")
    if sep is not None and (not isinstance(sep, str) or len(sep) != 1 or sep in '"\r\n'):
        raise ValueError(
            f"`sep` must be one character, not {sep!r}. Use ' ' for runs of spaces."
        )
    whole = isinstance(header, Real) and float(header).is_integer()
    if header is not None and not (whole and header >= 0):
        raise ValueError(
            f"`header` must be the number of a line, or 0 for no names, not {header!r}."
        )


def _listed(value: Any) -> list[Any]:
    """One item or several, as a list with no gaps."""
    if value is None:
        return []
    items = [value] if isinstance(value, str) or not isinstance(value, Iterable) else value
    return [item for item in items if item is not None and item is not pd.NA]


def _refuse_beyond_limit(size: int) -> None:
    if size > MOST_BYTES:
        raise ValueError(
            f"The file holds {size / 1e6:,.0f} MB; the limit is {MOST_BYTES // 10**6} MB. Read "
            "it in parts, with pandas.read_csv(path, chunksize=...)."
        )


def _read_workbook(
    file: Path,
    sheet: str | int | None,
    header: int | None,
    decimal: str | None,
    gaps: list[str],
) -> Body:
    from .workbook import sheet_rows, unpacked_size  # openpyxl is slow to import

    _refuse_beyond_limit(unpacked_size(file))
    rows = sheet_rows(file, sheet)
    first = _first_rows(rows, header)
    layout = find_layout(Head(first, lines=[], sep=""), header)

    def read(layout: Layout) -> Body:
        body = Body(layout, decimal or likely_mark(first), gaps)
        body.read_rows([(line, cells) for line, cells in rows if line >= layout.start])
        return body

    return _wide_enough(read, layout)


def _wide_enough(read: Callable[[Layout], Body], layout: Layout) -> Body:
    """Without a header, the first rows give the width. A wider row makes us start again."""
    for _ in range(_MOST_RESTARTS):
        try:
            return read(layout)
        except Wider as row:
            _refuse_too_wide(row.line, row.width)
            layout = replace(layout, width=row.width)
    return read(layout)


def _refuse_too_wide(line: int, width: int) -> None:
    if width > MOST_COLUMNS:
        raise ValueError(
            f"Line {line} has {width:,} cells; the limit is {MOST_COLUMNS:,} columns. "
            "A table has a row for each sample. Read a matrix with numpy.loadtxt."
        )


def _read_text(
    text: Text, sep: str | None, header: int | None, decimal: str | None, gaps: list[str]
) -> Body:
    lines, place = _first_lines(text, int(header or 0))
    if header is None:
        refuse_grid("\n".join(lines[:HEAD_ROWS]).encode()[:HEAD_BYTES])
    layout = geoeas_layout(lines) if sep is None and header is None else None
    if layout:
        records = lines[layout.start - 1 :][:_GEOEAS_ROWS]
        first = list(enumerate(map(words, records)))
    else:
        lines, first, layout = _delimited_layout(lines, sep, header)
    if decimal:
        mark = decimal
    elif layout.commas:
        mark = "."
    else:
        mark = likely_mark(first)
    ahead = "".join(line + "\n" for line in lines[layout.start - 1 :]).encode()

    def read(layout: Layout) -> Body:
        body = Body(layout, mark, gaps)
        body.read_text(text, ahead, place)
        return body

    try:
        return _wide_enough(read, layout)
    except Uneven as uneven:
        refusal = ValueError(str(uneven))
    # The values may still stand in columns under their names.
    if not layout.header:
        raise refusal
    try:
        data = data_lines(text, ahead, place)
        return read(aligned_layout(layout, lines[layout.header - 1], data))
    except Misaligned:
        raise refusal from None


def _delimited_layout(
    written: list[str], sep: str | None, header: int | None
) -> tuple[list[str], list[Row], Layout]:
    """The first lines with # for every comment's sign, the first rows, and their layout."""
    lines, sign = rewrite_comments(written)
    sep = sep or separator(lines)
    first = _first_rows(rows_of(lines, sep), header)
    layout = find_layout(Head(first, lines, sep), header)
    if sign and layout.header:
        name, *others = layout.names
        if name.startswith("#") and written[layout.header - 1].lstrip().startswith(sign):
            # The sign has turned out to be a column's name.
            return lines, first, replace(layout, names=[name.replace("#", sign, 1), *others])
    return lines, first, replace(layout, sign=sign)


def _first_lines(text: Text, header: int) -> tuple[list[str], int]:
    """Enough lines to show the layout, and the place in the text at which they end."""
    lines: list[str] = []
    place = 0
    rows = 0
    while place < min(text.size, _MOST_HEAD_BYTES):
        stop = text.line_end(min(place + HEAD_BYTES, text.size) - 1)
        more = lines_of(text.between(place, stop))
        place = stop
        lines += more
        starts = [line.lstrip(" \t,;")[:1] for line in more]
        rows += len(more) - starts.count("") - starts.count("#")  # neither empty nor a comment
        if rows > HEAD_ROWS and len(lines) > max(header, variables(lines)) + HEAD_ROWS:
            break
    return lines, place


def _first_rows(rows: Iterable[Row], header: int | None) -> list[Row]:
    """Enough rows to show the layout. A wide table needs fewer."""
    first = []
    count = 0
    size = 0
    for line, cells in rows:
        _refuse_too_wide(line, len(cells))
        if cells.count("") == len(cells) or line < (header or 0):
            continue
        first.append((line, cells))
        if not str(cells[0]).startswith("# ") and cells[0] != "#":
            count += 1
            size += len(cells)
        if count >= HEAD_ROWS or (count >= _FEWEST_HEAD_ROWS and size > _HEAD_CELLS):
            break
    if header and header not in dict(first[:1]):
        raise ValueError(f"`header` is line {header!r}, which is empty or not in the file.")
    return first
