"""From columns of cells to columns of numbers, with a report of all that is doubtful."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from .._base.inputs import warn
from .cells import BLANKS, NUMBER, REMARK, TO_PLAIN

_SURE_CODES = [
    -999,
    -999.25,
    -999.9,
    -999.99,
    -9999,
    -9999.9,
    -9999.99,
    -99999,
    -999999,
    -32768,
]
_LIKELY_CODES = [-9, -99, -99.9, -99.99, 99, 999, 999.9, 9999, 99999, 999999]


class Column:
    """The distinct cells of a column, sorted by what each can be."""

    def __init__(self, name: str, cells: Sequence[Any], lines: Sequence[int]) -> None:
        self.name, self.lines = name, lines
        self.codes, distinct = pd.factorize(np.array(cells, dtype=object))
        self.counts = np.bincount(self.codes)
        self.native = np.array([not isinstance(cell, str) for cell in distinct])
        self.text = pd.Series([str(cell) for cell in distinct], dtype=object)
        self.valid = {
            mark: self._match(pattern) & ~self.native for mark, pattern in NUMBER.items()
        }
        self.numbers = self.valid["."] | self.valid[","] | self.native
        self.blank = self.text.str.lower().isin(BLANKS).to_numpy()

    def is_numeric(self, missing: list[Any]) -> bool:
        """Whether numbers, and what stands for them, are at least as many as words."""
        words = ~(self.numbers | self.blank | self._named(missing))
        remarks = words & self._match(REMARK, words)
        censored = remarks & self._match(r"[<>≤≥].*", remarks)
        some = self.numbers.any() or censored.any() or not words.any()
        return bool(
            some
            and self.counts[words & ~remarks].sum() <= self.counts[self.numbers | remarks].sum()
        )

    def only_with(self, mark: str) -> Any:
        """Which cells are numbers with this decimal mark, and not with the other."""
        return self.valid[mark] & ~self.valid[",."[mark == ","]]

    def either_way(self) -> Any:
        """Which cells are different numbers under the two marks, as 1,234 is."""
        both = self.valid["."] & self.valid[","]
        return both & self._match(r".*[.,].*", both)

    def example(self, which: Any) -> str:
        """The first few of some cells, for a message."""
        places = (
            f"{self.text[k]!r} in line {self.lines[int(np.argmax(self.codes == k))]}"
            for k in np.flatnonzero(which)[:3]
        )
        return ", ".join(places)

    def as_text(self, missing: list[Any]) -> "pd.Series[Any]":
        """The cells as they are."""
        gone = (self.text == "") | self._named(missing)
        return pd.Series(self.text.mask(gone).to_numpy()[self.codes].tolist())

    def as_numbers(
        self, mark: str, missing: list[Any] | None
    ) -> tuple["pd.Series[Any]", dict[int, str]]:
        """The numbers, and by row the text that had to become NaN."""
        good = self.valid[mark] | self.native
        plain = self.text.where(self.native, self.text.str.translate(TO_PLAIN[mark]))
        values = np.full(len(good), np.nan)
        values[good] = plain[good].to_numpy().astype(float)
        gone = self._named(missing or []) | np.isin(
            values, [m for m in missing or [] if not isinstance(m, str)]
        )
        values[gone] = np.nan
        unread = ~(good | self.blank | gone)
        if unread.any():
            warn(
                f"Column {self.name!r} has text in {self.counts[unread].sum()} of its "
                f"{len(self.codes)} rows, such as {self.example(unread)}. These are now "
                "NaN, and their text is in the table's attrs['unread']. Decide what they "
                "stand for, or name them in `missing`, or the column in `text`."
            )
        if missing is None and (codes := _codes(values)).any():
            warn(
                f"Column {self.name!r} has what looks like a code for a missing value in "
                f"{self.counts[codes].sum()} row(s), such as {self.example(codes)}. They "
                f"are kept as numbers. Pass `missing=[{values[codes][0]:g}]` to blank them, "
                "or `missing=[]` if they are real."
            )
        rows = np.flatnonzero(unread[self.codes])
        lost = dict(
            zip(rows.tolist(), self.text.to_numpy()[self.codes[rows]].tolist(), strict=True)
        )
        if np.isfinite(values).all() and plain.str.fullmatch(r"[+-]?\d{1,18}").all():
            return pd.Series(plain.to_numpy().astype(np.int64)[self.codes]), lost
        return pd.Series(values[self.codes]), lost

    def _match(self, pattern: str, among: Any = slice(None)) -> Any:
        found = np.zeros(len(self.text), dtype=bool)
        found[among] = self.text[among].str.fullmatch(pattern).to_numpy(dtype=bool)
        return found

    def _named(self, missing: list[Any]) -> Any:
        return self.text.isin([str(code) for code in missing]).to_numpy()


def decimal_mark(column: Column, columns: list[Column], usual: str | None) -> str:
    """The column's decimal mark: by its own cells, else by the other columns', else `usual`."""
    own = [mark for mark in ".," if column.only_with(mark).any()]
    doubtful = column.either_way()
    if len(own) == 2:
        raise ValueError(
            f"Column {column.name!r} mixes decimal points "
            f"({column.example(column.only_with('.'))}) and commas "
            f"({column.example(column.only_with(','))}). Mend the file, or give `decimal`."
        )
    if not doubtful.any():
        return (own or ["."])[0]
    marks = own or [mark for mark in ".," if any(c.only_with(mark).any() for c in columns)]
    written = {"," if "," in cell else "." for cell in column.text[doubtful]}
    if len(marks) == 1:
        if written != set(marks):
            warn(
                f"In column {column.name!r}, {column.example(doubtful)} may be decimals or "
                f"thousands. The rest of the file has {marks[0]!r} for its decimal mark, so "
                "that was used. Give `decimal` to settle it."
            )
        return marks[0]
    if usual and written == {usual}:
        return usual
    raise ValueError(
        f"In column {column.name!r}, {column.example(doubtful)} may be decimals or "
        "thousands, and nothing in the file says which. Pass `decimal=','` or `decimal='.'`."
    )


def _codes(values: Any) -> Any:
    """Which values look like codes: rows of nines that stand apart from the rest, or 1e21."""
    sure = np.isin(values, _SURE_CODES) | (np.abs(values) >= 9.9e19)
    likely = np.isin(values, _LIKELY_CODES)
    rest = values[~(sure | likely | np.isnan(values))]
    if not rest.size:
        return sure
    low, high = rest.min(), rest.max()
    apart = (values < low - (high - low)) | (values > high + 2 * max(high - low, abs(high)))
    if np.abs(rest).max() > 1e17:
        sure &= values < 1e17
    return sure | (likely & (apart | ((values < 0) & (low >= 0))))
