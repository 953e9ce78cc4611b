"""The names of the columns in a # comment, which is where np.savetxt puts them."""

from __future__ import annotations

import re

from .cells import is_number, is_word
from .splitting import SPACES, rows_of

# Here the sign is read as "number", and belongs to the name.
_A_COUNT = re.compile(
    r"(?i)#(?:[,;\t|]| ?(?:of|de|samples|holes|points|pairs|data|obs|blocks|assays)\b)"
)
_PREFACE = re.compile(r"(?i)^(?:columns?|fields?|variables?|names?|header|format)\s*[:=]\s*")
_PROSE = re.compile(
    r"(?i)^(?:the|by|of|and|for|with|on|is|are|was|were|this|see|survey)$|[:=]$"
)
_PLACE = re.compile(
    r"(?i)(?:[xyz](?:loc|coord)?|east(?:ing)?|north(?:ing)?|lon(?:g|gitude)?|lat(?:itude)?"
    r"|elev(?:ation)?|depth)(?![a-z])"
)


def names_in(line: str, sep: str, width: int) -> list[str] | None:
    """The comment as `width` names, if it can be cut so, by any separator."""
    line = line.strip(" ")
    bare = _PREFACE.sub("", line.lstrip("#").strip(" "))
    for text in (line, bare) if _A_COUNT.match(line) else (bare,):
        for names in _cuts(text, sep):
            if len(names) >= width and not any(names[width:]) and any(map(is_word, names)):
                return names
    return None


def _cuts(text: str, sep: str) -> list[list[str]]:
    marks = [mark for mark in (sep, ",", ";", "\t", "|") if mark != SPACES and mark in text]
    cuts = [next(rows_of([text], mark, strict=False))[1] for mark in marks]
    cuts.append(re.split(r"\s{2,}", text.strip()))
    if not set(marks) - {"\t"}:
        cuts.append(next(rows_of([text], SPACES))[1])
        cuts.append(re.split(r"\s+(?![(\[\s])", text.strip()))  # "x (m) y (m)"
    return cuts


def is_prose(names: list[str], sep: str) -> bool:
    """Whether they are rather the words of a sentence."""
    if places(names) > 1:
        return False
    if any(map(_PROSE.search, names)) or not any(map(is_word, names)):
        return True
    return sep == SPACES and any(map(is_number, names))


def places(names: list[str]) -> int:
    """How many of them are the usual names of coordinates."""
    return sum(bool(_PLACE.match(str(name))) for name in names)
