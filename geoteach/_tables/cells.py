"""What the text of one cell may mean."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

_EXPONENT = r"(?:[eEdD][+\-−]?\d+)?"
_GROUPERS = " \u00a0\u202f\u2009'’"  # spaces and apostrophes, between thousands


def _number(decimal: str, thousands: str) -> str:
    """The pattern of a number that is written with these marks."""
    plain = rf"(?:\d+(?:[{decimal}]\d*)?|[{decimal}]\d+){_EXPONENT}"
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands}{_GROUPERS}]\d{{3}})+(?:[{decimal}]\d*)?"
    return rf"[+\-−–]?(?:{plain}|{grouped})"


OTHER_MARK = {".": ",", ",": "."}
# For each decimal mark, the numbers that are written with it. "1,234" matches both.
_NUMBER = {mark: re.compile(_number(mark, other)) for mark, other in OTHER_MARK.items()}
_ANY_NUMBER = re.compile("|".join(number.pattern for number in _NUMBER.values()))
# For each decimal mark, the translation to what Python's float reads.
TO_PLAIN = {
    mark: str.maketrans(
        {mark: ".", "−": "-", "–": "-", "d": "e", "D": "e", "E": "e"}
        | dict.fromkeys(other + _GROUPERS)
    )
    for mark, other in OTHER_MARK.items()
}
_BLANKS = ("", "na", "n/a", "#n/a", "nan", "null", "none", "<na>")
# What a laboratory writes in place of a number.
_REMARK = re.compile(
    r"(?i:[<>≤≥]=?\s*[\w.,]+|n\.?\s?[das]\.?|b\.?d\.?l?\.?|tr\.?|trace|[-–—?*.]+)"
)
_DIGIT = re.compile(r"\d")
_FLOAT_DIGITS = 15  # that a float is sure to hold
_DIGITS_AND_LETTER = re.compile(r"\d+[eEdD]\d+")

# The kinds of cell. Each is one bit, so that a cell, or a whole column, may be of several.
EMPTY = 1 << 0
BLANK = 1 << 1  # NA, or a text that the user calls missing
REMARK = 1 << 2  # n.d.
CENSORED = 1 << 3  # <0.05, which is a remark too
WORD = 1 << 4
TAG = 1 << 5  # a word with a digit in it: DH12
NUMBER = 1 << 6
ONLY_WITH = {".": 1 << 7, ",": 1 << 8}  # 1.5 is a number only if "." is the decimal mark
EITHER_WAY = {".": 1 << 9, ",": 1 << 10}  # 1.234 is a number under both, but not the same one
MARKED = sum(ONLY_WITH.values()) | sum(EITHER_WAY.values())  # has a point or a comma
PADDED = 1 << 11  # 007
LETTERED = 1 << 12  # 1E2
LONG = 1 << 13  # more digits than a float may hold


@lru_cache(maxsize=4096)
def kind_of(cell: str) -> int:
    """All the kinds that a cell belongs to."""
    if _ANY_NUMBER.fullmatch(cell):
        return NUMBER | _marks(cell) | _spelling(cell)
    if not cell:
        return EMPTY
    if cell.lower() in _BLANKS:
        return BLANK
    if _REMARK.fullmatch(cell):
        return REMARK | CENSORED if cell[0] in "<>≤≥" else REMARK
    return TAG if _DIGIT.search(cell) else WORD


def _marks(number: str) -> int:
    """What a number says of the decimal mark."""
    for mark, other in OTHER_MARK.items():
        if not _NUMBER[other].fullmatch(number):
            return ONLY_WITH[mark]
    return next((kind for mark, kind in EITHER_WAY.items() if mark in number), 0)


def _spelling(number: str) -> int:
    """What is lost if a name that is written so becomes a number."""
    if not number.isascii():
        return 0
    if _DIGITS_AND_LETTER.fullmatch(number):
        return LETTERED
    kinds = 0
    if number[0] == "0" and number[1:2].isdigit():
        kinds |= PADDED
    if number.isdigit() and len(number) > _FLOAT_DIGITS:
        kinds |= LONG
    return kinds


def is_number(cell: Any) -> bool:
    """Whether it is a number under either decimal mark."""
    return bool(_ANY_NUMBER.fullmatch(cell)) if isinstance(cell, str) else cell is not None


def is_word(cell: Any) -> bool:
    """Whether it is text that does not stand for a number."""
    return isinstance(cell, str) and bool(kind_of(cell) & (WORD | TAG))


def filled(cells: list[Any]) -> int:
    """How many of a row's cells are not empty."""
    return len(cells) - cells.count("")
