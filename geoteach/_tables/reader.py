"""`read_table`."""

import os
from collections.abc import Iterable
from itertools import zip_longest
from pathlib import Path
from typing import Any

import pandas as pd

from .._base.inputs import warn
from .._base.progress import chunks
from .columns import Column, decimal_mark
from .decoding import decode
from .layout import names_and_data
from .splitting import SPACES, Row, geoeas, rows_of, separator
from .workbook import sheet_rows, unpacked_size

MOST_BYTES = 250_000_000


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
    title and empty rows and columns. Where the file is ambiguous it stops or warns, and names
    the argument that settles it.

    Text in a numeric column, such as ``<0.05``, becomes NaN with a warning, and is kept in
    ``table.attrs["unread"]`` by column and row. A likely code for a missing value, such as
    −999, stays a number, with a warning.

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
    file = Path(path).expanduser()
    if not file.is_file():
        raise ValueError(
            f"There is no file at {str(file)!r}. The current folder is {Path.cwd()}."
        )
    if decimal not in (None, ".", ","):
        raise ValueError(f"`decimal` must be '.' or ',', not {decimal!r}.")
    if sep is not None and len(sep) != 1:
        raise ValueError(
            f"`sep` must be one character, not {sep!r}. Use ' ' for runs of spaces."
        )
    _refuse_beyond_limit(file.stat().st_size)
    with file.open("rb") as stream:
        magic = stream.read(4)
    if magic == b"\xd0\xcf\x11\xe0":
        raise ValueError(
            "This is an old .xls workbook, or has a password. Save it as .xlsx or CSV."
        )
    if magic == b"PK\x03\x04":
        _refuse_beyond_limit(unpacked_size(file))
        names, rows = names_and_data(sheet_rows(file, sheet), header)
    else:
        lines = decode(file.read_bytes(), encoding).split("\n")
        if sep is None and header is None and (found := geoeas(lines)):
            names, rows = names_and_data(found, 2)
        else:
            sep = sep or separator(lines)
            names, rows = names_and_data(
                list(rows_of(lines, sep)), header, lines if sep == SPACES else None
            )
    # A semicolon suggests a country where 1.234 may be over a thousand.
    usual = None if sep == ";" else "."
    codes = None if missing is None else _listed(missing)
    return _table(names, rows, decimal, usual, codes, _listed(text))


def _listed(value: Any) -> list[Any]:
    return [value] if isinstance(value, str | int | float) else list(value)


def _refuse_beyond_limit(size: int) -> None:
    if size > MOST_BYTES:
        raise ValueError(
            f"The file holds {size / 1e6:,.0f} MB; the limit is {MOST_BYTES // 10**6} MB. Read "
            "it in parts, with pandas.read_csv(path, chunksize=...)."
        )


def _table(
    names: list[str],
    rows: list[Row],
    decimal: str | None,
    usual: str | None,
    missing: list[Any] | None,
    text: list[str],
) -> pd.DataFrame:
    lines = [line for line, _ in rows]
    raw = list(zip_longest(*(cells for _, cells in rows), fillvalue=""))
    columns: dict[str, Column] = {}
    for part in chunks(max(len(names), len(raw)), 1, "columns"):
        (name,), (cells,) = names[part] or [""], raw[part] or [("",) * len(rows)]
        if name or cells.count("") < len(cells):
            unique = name = " ".join(name.split()) or f"column{len(columns) + 1}"
            while unique in columns:
                unique += "_"
            if unique != name:
                warn(f"Two columns are named {name!r}. The later one is now {unique!r}.")
            columns[unique] = Column(unique, cells, lines)
    if unknown := [name for name in text if name not in columns]:
        raise ValueError(f"`text` names {unknown}, but the columns are {list(columns)}.")
    numeric = [
        c for c in columns.values() if c.name not in text and c.is_numeric(missing or [])
    ]
    series, unread = {}, {}
    for name, column in columns.items():
        if column not in numeric:
            series[name] = column.as_text(missing or [])
            continue
        series[name], lost = column.as_numbers(
            decimal or decimal_mark(column, numeric, usual), missing
        )
        if lost:
            unread[name] = lost
    table = pd.DataFrame(series)
    if unread:
        table.attrs["unread"] = unread
    return table
