"""What the text of one cell may mean."""

import re
from typing import Any

_EXPONENT = r"(?:[eEdD][+\-−]?\d+)?"
_GAPS = " \u00a0\u202f\u2009'’"


def _number(decimal: str, thousands: str) -> str:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{thousands}{_GAPS}]\d{{3}})+)"
    return rf"[+\-−–]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+){_EXPONENT}"


# For each decimal mark, the numbers that are written with it. "1,234" matches both.
NUMBER = {".": _number(".", ","), ",": _number(",", ".")}
TO_PLAIN = {
    mark: str.maketrans(
        {mark: ".", "−": "-", "–": "-", "d": "e", "D": "e"} | dict.fromkeys(other + _GAPS, "")
    )
    for mark, other in (".,", ",.")
}
BLANKS = ("", "na", "n/a", "#n/a", "nan", "null", "none", "<na>")
# What a laboratory writes in place of a number.
REMARK = r"(?i:[<>≤≥]=?\s*[\w.,]+|n\.?\s?[das]\.?|b\.?d\.?l?\.?|tr\.?|trace|[-–—?*.]+)"

_ANY_NUMBER = re.compile("|".join(NUMBER.values()))
_REMARK = re.compile(REMARK)


def is_number(cell: Any) -> bool:
    """Whether it is a number under either decimal mark."""
    return bool(_ANY_NUMBER.fullmatch(cell)) if isinstance(cell, str) else cell is not None


def is_word(cell: Any) -> bool:
    """Whether it is text that does not stand for a number."""
    if not isinstance(cell, str) or is_number(cell):
        return False
    return cell.lower() not in BLANKS and not _REMARK.fullmatch(cell)
