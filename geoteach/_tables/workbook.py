"""The rows of an .xlsx workbook."""

from __future__ import annotations

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell.cell import ERROR_CODES

from .._inputs.arguments import warn
from .._numerics.limits import require_memory
from .._numerics.progress import ticker
from .splitting import Row

_CELL_BYTES = 30


def unpacked_size(file: Path) -> int:
    """The bytes that the workbook holds, which may be far more than its file has."""
    with _sound(), zipfile.ZipFile(file) as archive:
        return sum(part.file_size for part in archive.infolist())


def sheet_rows(file: Path, sheet: str | int | None) -> list[Row]:
    """The rows of one sheet that are not empty: numbers as they are, and the rest as text."""
    # Given a path, openpyxl would judge the file by its extension.
    with _sound(), file.open("rb") as stream, ticker("rows") as tick:
        book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
        sheets = {page.title: page for page in book.worksheets}
        chosen = sheets[_sheet_name(sheets, sheet)]
        rows = []
        for row in _rows(chosen):
            rows.append(row)
            tick()
    columns = sorted({k for _, cells in rows for k in cells})
    require_memory(
        _CELL_BYTES * len(rows) * len(columns), "This sheet", "Save the table alone, as CSV."
    )
    return [(line, [cells.get(k, "") for k in columns]) for line, cells in rows]


def _sheet_name(sheets: dict[str, Any], sheet: str | int | None) -> str:
    """The sheet that was asked for, or else the first that has two rows."""
    names = list(sheets)
    if sheet is None:
        used = [name for name in names if len(list(islice(_rows(sheets[name]), 2))) == 2]
        if len(used) > 1:
            warn(f"The workbook has the sheets {used}. The first was read; `sheet` chooses.")
        sheet = used[0] if used else 0
    if sheet not in [*names, *range(len(names))]:
        raise ValueError(f"`sheet` must be one of {names}, not {sheet!r}.")
    return sheet if isinstance(sheet, str) else names[int(sheet)]


def _rows(sheet: Any) -> Iterator[tuple[int, dict[int, Any]]]:
    """The number of each row that has something in it, and its cells by column."""
    sheet.reset_dimensions()  # many programs state a sheet's size wrongly
    for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        if values.count(None) < len(values):
            cells = {k: _cell(value) for k, value in enumerate(values) if value is not None}
            if any(cell != "" for cell in cells.values()):
                yield line, cells


def _cell(value: Any) -> Any:
    if type(value) is float and value.is_integer() and abs(value) < 2**53:
        return int(value)
    if type(value) in (int, float):
        return value
    return "#error" if value in ERROR_CODES else str(value).strip()


@contextmanager
def _sound() -> Iterator[None]:
    """Say plainly that a workbook is damaged, whatever error that causes."""
    try:
        yield
    except (zipfile.BadZipFile, KeyError, OSError, SyntaxError) as error:
        raise ValueError(
            f"This is not a sound .xlsx workbook ({error}). Save the table as CSV."
        ) from None
