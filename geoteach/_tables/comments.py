"""The names of the columns in a # comment, which is where np.savetxt puts them."""

from __future__ import annotations

import re
from typing import Any

from .cells import filled
from .head import HEAD_ROWS, Head
from .layout import Layout
from .names import familiar, is_prose, may_be_names, places
from .splitting import SPACES, cells_of
from .units import are_units_of, could_be_names, is_unit, is_units

# Here the sign is read as "number", and belongs to the name.
_A_COUNT = re.compile(
    r"(?i)#(?:[,;\t|]| ?(?:of|de|samples|holes|points|pairs|data|obs|blocks|assays)\b)"
)
_PREFACE = re.compile(r"(?i)^(?:columns?|fields?|variables?|names?|header|format)\s*[:=]\s*")
_TWO_SPACES = re.compile(r"\s{2,}")
_SPACE_BEFORE_NAME = re.compile(r"\s+(?![(\[\s])")  # cuts "x (m) y (m)" in two


def layout_from_comments(head: Head, row: int | None) -> Layout | None:
    """The layout with names from a comment above the data, unless `row` is likelier."""
    candidates = _candidates(head)
    if not candidates:
        return None

    def merit(line: int) -> tuple[bool, bool, int]:
        """Coordinates count most, then any familiar name, then nearness to the data."""
        return places(candidates[line]) > 1, familiar(candidates[line]) > 0, line

    line = max(candidates, key=merit)
    names = candidates[line]
    if row is not None and not _row_yields(head, row, line, names):
        return None
    passed_over = any(familiar(cells) for other, cells in candidates.items() if other > line)
    if len(candidates) > 1 and (places(names) < 2 or passed_over):
        head.doubts.append(
            f"Several comments could hold the names of the columns. Line {line} was taken: "
            f"{names[:12]}. `header` confirms this, or chooses another."
        )
    return head.layout(names, line)


def names_in(head: Head, line: int, cells: list[Any]) -> list[str] | None:
    """The comment as a name for each column, if it can be cut so, by any separator."""
    if not head.sep or head.written(line).lstrip().startswith('"'):
        return list(map(str, cells)) if filled(cells) >= head.usual_filled else None
    comment = head.written(line).strip(" ")
    bare = _PREFACE.sub("", comment.lstrip("#").strip(" "))
    readings = [comment, bare] if _A_COUNT.match(comment) else [bare]
    for text in readings:
        for names in _cuts(text, head.sep):
            fits = len(names) >= head.usual_length and not any(names[head.usual_length :])
            if fits and may_be_names(names):
                return names
    return None


def _cuts(text: str, sep: str) -> list[list[str]]:
    """The ways to cut a comment into cells, the likeliest first."""
    marks = [mark for mark in (sep, ",", ";", "\t", "|") if mark != SPACES and mark in text]
    cuts = [cells_of(text, mark) for mark in marks]
    cuts.append(_TWO_SPACES.split(text.strip()))
    if set(marks) <= {"\t"}:
        cuts.append(cells_of(text, SPACES))
        cuts.append(_SPACE_BEFORE_NAME.split(text.strip()))
    return cuts


def _candidates(head: Head) -> dict[int, list[str]]:
    """By line, the comments above the data that are neither prose nor another's units."""
    first = head.line(head.below_header)
    above = [(line, cells) for line, cells in head.comments if line < first]
    found = {}
    for line, cells in above[-HEAD_ROWS:]:
        names = names_in(head, line, cells)
        if names is None and (line, cells) == above[-1]:
            names = _loose_names_in(head, line, cells)
        if names and not is_prose(names, spaced=head.sep == SPACES):
            found[line] = names
    named = {line: found[line] for line in found if not _holds_units(head, found, line)}
    return named or found


def _loose_names_in(head: Head, line: int, cells: list[Any]) -> list[str] | None:
    """The last comment gets two more chances: its sign may be a name, or a column be empty."""
    if len(cells) == head.usual_length:
        return list(map(str, cells))
    if not head.sep:
        return None
    text = head.written(line).strip(" ")
    if not _A_COUNT.match(text):
        text = text.lstrip("#")
    names = _TWO_SPACES.split(text.strip()) if head.sep == SPACES else cells_of(text, head.sep)
    return names if len(names) > head.usual_length and familiar(names) > 1 else None


def _holds_units(head: Head, comments: dict[int, list[str]], line: int) -> bool:
    """Whether this comment holds the units of another."""
    cells = comments[line]
    if cells[0] == "#" or not is_units(cells, head.numeric):
        return False
    return any(
        are_units_of(names, cells, adjacent=other == line - 1)
        for other, names in comments.items()
        if other != line
    )


def _row_yields(head: Head, row: int, line: int, names: list[str]) -> bool:
    """Whether a row that might be the header must yield to the names in a comment's line."""
    cells = head.cells[row]
    if head.line(row) > line:
        if not head.is_units(row) or head.usual_length == 1:
            return False
        if not could_be_names(cells):
            return True
        # A row that can be the header is likelier than a comment, unless the two go together.
        mostly_units = 2 * sum(map(is_unit, cells)) > filled(cells) and not familiar(cells)
        cut_alike = not head.sep or head.sep in head.written(line).lstrip("# ")
        adjacent = head.line(row) == line + 1
        return mostly_units and cut_alike and adjacent and familiar(names) > 0
    if filled(cells) < head.usual_filled:
        return True
    # Between spaces, any sentence of the right length passes for a header.
    if head.sep == SPACES and places(names) > 1 and not places(cells):
        return True
    return not familiar(cells) and 2 * familiar(names) > len(names)
