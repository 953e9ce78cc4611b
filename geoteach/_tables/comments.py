"""The names of the columns in a # comment, which is where np.savetxt puts them."""

from __future__ import annotations

import re

from .names import familiar, may_be_names
from .splitting import SPACES, rows_of

# Here the sign is read as "number", and belongs to the name.
_A_COUNT = re.compile(
    r"(?i)#(?:[,;\t|]| ?(?:of|de|samples|holes|points|pairs|data|obs|blocks|assays)\b)"
)
_PREFACE = re.compile(r"(?i)^(?:columns?|fields?|variables?|names?|header|format)\s*[:=]\s*")


def names_in(line: str, sep: str, width: int) -> list[str] | None:
    """The comment as `width` names, if it can be cut so, by any separator."""
    line = line.strip(" ")
    bare = _PREFACE.sub("", line.lstrip("#").strip(" "))
    for text in (line, bare) if _A_COUNT.match(line) else (bare,):
        for names in _cuts(text, sep):
            if len(names) >= width and not any(names[width:]) and may_be_names(names):
                return names
    return None


def too_many_names_in(line: str, sep: str, width: int) -> list[str] | None:
    """The comment as more than `width` names, if it is cut as the table's rows are."""
    line = line.strip(" ")
    text = line if _A_COUNT.match(line) else line.lstrip("#")
    if sep == SPACES:
        names = re.split(r"\s{2,}", text.strip())
    else:
        names = next(rows_of([text], sep, strict=False))[1]
    return names if len(names) > width and familiar(names) > 1 else None


def _cuts(text: str, sep: str) -> list[list[str]]:
    marks = [mark for mark in (sep, ",", ";", "\t", "|") if mark != SPACES and mark in text]
    cuts = [next(rows_of([text], mark, strict=False))[1] for mark in marks]
    cuts.append(re.split(r"\s{2,}", text.strip()))
    if not set(marks) - {"\t"}:
        cuts.append(next(rows_of([text], SPACES))[1])
        cuts.append(re.split(r"\s+(?![(\[\s])", text.strip()))  # "x (m) y (m)"
    return cuts
