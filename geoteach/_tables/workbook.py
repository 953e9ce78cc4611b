"""The rows of an .xlsx workbook."""

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from .._base.inputs import warn
from .splitting import Row


def unpacked_size(file: Path) -> int:
    """The bytes that the workbook holds, which may be far more than its file has."""
    with _sound(), zipfile.ZipFile(file) as archive:
        return sum(part.file_size for part in archive.infolist())


def sheet_rows(file: Path, sheet: str | int | None) -> list[Row]:
    """The rows of one sheet: numbers as they are, and the rest as text."""
    with _sound(), pd.ExcelFile(file, engine="openpyxl") as book:
        names = book.sheet_names
        if sheet is None:
            used = [name for name in names if book.book[name].max_row != 1] or names
            if len(used) > 1:
                warn(
                    f"The workbook has the sheets {used}. The first was read; `sheet` chooses."
                )
            sheet = used[0]
        elif sheet not in [*names, *range(len(names))]:
            raise ValueError(f"`sheet` must be one of {names}, not {sheet!r}.")
        table = pd.read_excel(book, sheet, header=None, dtype=object, na_filter=False)
    return [(i, list(map(_cell, cells))) for i, cells in enumerate(table.to_numpy(), start=1)]


def _cell(value: Any) -> Any:
    if type(value) in (int, float):
        return "#error" if pd.isna(value) else value  # pandas reads #DIV/0! as NaN
    return str(value).strip()


@contextmanager
def _sound() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, KeyError, OSError, SyntaxError) as error:
        raise ValueError(
            f"This is not a sound .xlsx workbook ({error}). Save the table as CSV."
        ) from None
