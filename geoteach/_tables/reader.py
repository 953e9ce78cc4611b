"""`read_table`."""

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
from .header import HEAD_ROWS, Head, find_layout
from .layout import Layout, Uneven, Wider
from .positions import Misaligned, find_spans
from .signs import rewrite_comments
from .splitting import Row, rows_of, separator, words

MOST_BYTES = 250_000_000
MOST_COLUMNS = 50_000
HEAD_BYTES = 2**16
_MOST_HEAD_BYTES = 2**23
_HEAD_CELLS = 50_000
_MOST_RESTARTS = 20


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
    title, ``#`` comments, and empty rows and columns. The names may stand in a comment, as
    `numpy.savetxt` writes them, or in two rows. A row of units below them goes to
    ``table.attrs["units"]``. The row names that R writes become ``column1``. Where the file is
    ambiguous it stops or warns, and names the argument that settles it.

    Text in a numeric column, such as ``<0.05``, becomes NaN with a warning, and is kept in
    ``table.attrs["unread"]`` by column and row. A likely code for a missing value, such as
    −999 or −7777, stays a number, with a warning. So do names of holes that look like numbers,
    such as 007 or 1E2. Each kind of doubt gets one warning, however many columns it touches.

    Grids (Surfer, ESRI, ZMAP, VTK, netCDF, GeoTIFF and others) are refused by name. A large
    file is read in blocks, and pandas parses those that are plain.

    Parameters
    ----------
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
        if header is None or b"\0" in start:
            refuse_grid(start)
        _refuse_beyond_limit(file.stat().st_size)
        if start.startswith(b"PK\x03\x04"):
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
    layout = find_layout(Head(first, [], ""), header)

    def read(layout: Layout) -> Body:
        body = Body(layout, decimal or likely_mark(first), gaps)
        body.read_rows([row for row in rows if row[0] >= layout.start])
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
        first = list(enumerate(map(words, lines[layout.start - 1 :][:50])))
    else:
        written = lines
        lines, sign = rewrite_comments(written)
        sep = sep or separator(lines)
        first = _first_rows(rows_of(lines, sep), header)
        layout = find_layout(Head(first, lines, sep), header)
        signed = sign and layout.header and written[layout.header - 1].lstrip().startswith(sign)
        if signed and layout.names[0].startswith("#"):
            # The sign has turned out to be a column's name.
            name = layout.names[0].replace("#", sign, 1)
            layout = replace(layout, names=[name, *layout.names[1:]])
        else:
            layout = replace(layout, sign=sign)
    mark = decimal or ("." if layout.commas else likely_mark(first))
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
    above = lines[layout.header - 1].expandtabs()
    if layout.names[0] != "#" and above.lstrip().startswith("#"):
        above = above.replace("#", " ", 1)
    try:
        spans = find_spans(above, data_lines(text, ahead, place))
        names = [above[start:stop].strip() for start, stop in spans]
        units = layout.units if len(names) == layout.width else []
        return read(replace(layout, names=names, width=len(names), units=units, spans=spans))
    except Misaligned:
        raise refusal from None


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
        rows += sum(line.lstrip(" \t,;")[:1] not in "#" for line in more)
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
        if count >= HEAD_ROWS or (count >= 10 and size > _HEAD_CELLS):
            break
    if header and not (first and first[0][0] == header):
        raise ValueError(f"`header` is line {header!r}, which is empty or not in the file.")
    return first
