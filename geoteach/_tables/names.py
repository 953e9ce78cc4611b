"""What the names of columns look like, as against the words of a title or a note."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import Any

from .cells import is_number, is_word
from .labels import is_hole

_PLACE = re.compile(
    r"(?i)(?:[xyz](?:loc|coord)?|east(?:ing)?|north(?:ing)?|lon(?:g|gitude)?|lat(?:itude)?"
    r"|elev(?:ation)?|depth)(?![a-z])"
)
_ELEMENT = (
    r"(?:A[glsu]|B[aei]|C[adeloru]|Fe|Hg|L[ai]|M[gno]|N[abi]|P[bdt]|S[bceinr]|T[hi]|Z[nr])"
)
_ASSAY = re.compile(rf"(?:{_ELEMENT}|[KPS](?=\d?O))(?:\d?O\d?)?(?![A-Za-z])")  # Cu, Al2O3
# Single letters count, but for g, h, l, m and o.
_COMMON = re.compile(
    r"(?i)(?:site|station|from|to|grade|value|thickness|length|time|distance|rock|[a-fi-knp-z])"
    r"\d*(?:_.*| ?[(\[].*)?"
)
_PROSE = re.compile(
    r"(?i)^(?:the|by|of|and|for|with|on|is|are|was|were|this|see|survey)$|[:=]$"
)
_YEAR = re.compile(r"(?:19|20)\d\d")


def places(names: list[Any]) -> int:
    """How many of them are the usual names of coordinates."""
    return sum(bool(_PLACE.match(str(name))) for name in names)


def is_assay(name: str) -> bool:
    """Whether it begins with an element or an oxide."""
    return bool(_ASSAY.match(name))


def familiar(names: list[Any]) -> int:
    """How many of them are names that columns often have, and titles seldom."""
    texts = {str(name) for name in names}
    if places(names) < 2:  # without its partner, this is "North pit"
        texts = {text for text in texts if not re.match(r"(?i)(?:north|east)\b", text)}
    return sum(
        bool(_PLACE.match(text) or _COMMON.fullmatch(text) or is_assay(text) or is_hole(text))
        for text in texts
    )


def is_series(cells: list[Any]) -> bool:
    """Whether they are rising years, or count up by one, as numbers that name columns do."""
    texts = [str(cell) for cell in cells]
    if len(texts) < 2 or not all(text.isdecimal() and len(text) < 5 for text in texts):
        return False
    steps = {later - earlier for earlier, later in pairwise(map(int, texts))}
    return steps == {1} or (are_years(texts) and min(steps) > 0)


def are_years(cells: list[Any]) -> bool:
    """Whether each could be a year."""
    return all(_YEAR.fullmatch(str(cell)) for cell in cells)


def may_be_names(cells: list[Any]) -> bool:
    """Whether a comment's cells have a word among them, or are a series of years."""
    return any(map(is_word, cells)) or (are_years(cells) and is_series(cells))


def is_prose(names: list[str], *, spaced: bool) -> bool:
    """Whether they are surely the words of a note. `spaced` says that spaces part the cells."""
    if places(names) > 1:
        return False
    if any(map(_PROSE.search, names)) or not may_be_names(names):
        return True
    numbers = [name for name in names if is_number(name)]
    return spaced and bool(numbers) and not is_series(numbers)


def is_sentence(names: list[Any]) -> bool:
    """Whether they read like a title, such as "North pit assays", though they may be names."""
    words = " ".join(map(str, names)).split()
    if len(words) < 2 or familiar(names) or not words[0].istitle():
        return False
    return any(word.isalpha() and word.islower() and len(word) > 2 for word in words[1:])
