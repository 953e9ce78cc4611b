"""A second look at the header that was chosen, when its names are strange."""

from __future__ import annotations

from .cells import filled, is_number
from .comments import names_in
from .head import HEAD_ROWS, Head
from .layout import Layout
from .names import are_years, familiar, is_prose, is_sentence, is_series
from .splitting import SPACES
from .units import could_be_names, is_units


def doubt_choice(head: Head, layout: Layout) -> None:
    """Note a doubt if the names may be a title, or another line has as good a claim."""
    names = layout.names
    if familiar(names) > 1 or familiar(names) == filled(names):
        return
    rival = _rival(head, layout) or _line_of_years(head)
    if rival and rival != layout.header:
        advice = f"If they are in line {rival}, give `header={rival}`."
    elif is_sentence(names) and head.is_comment(layout.header):
        advice = "If it is a title, and there are none, give `header=0`."
    else:
        return
    head.doubts.append(
        f"Line {layout.header} was taken for the names of the columns: {names[:12]}. {advice} "
        f"`header={layout.header}` confirms the choice."
    )


def _rival(head: Head, layout: Layout) -> int | None:
    """The last of the other lines above the data that may well hold the names."""
    others = {head.line(row): head.texts(row) for row in range(head.below_header)}
    for line, cells in head.comments[:HEAD_ROWS]:
        if line >= head.line(head.below_header):
            break
        if names := names_in(head, line, cells):
            others[line] = names
        elif len(cells) > 1:
            others[line] = list(map(str, cells))
    others.pop(layout.header, None)
    rivals = [line for line, cells in others.items() if _is_rival(head, layout, line, cells)]
    return max(rivals, default=None)


def _is_rival(head: Head, layout: Layout, line: int, cells: list[str]) -> bool:
    names = layout.names
    below = line > layout.header
    if not head.usual_filled / 2 < filled(cells) <= head.usual_length + 1:
        return False
    words = cells[0].split() if len(cells) == 1 else cells
    if is_prose(words, spaced=head.sep == SPACES) or is_sentence(words):
        return False
    if below and is_units(cells, head.numeric):
        may_be_title = head.is_comment(layout.header) or is_sentence(names)
        return may_be_title and not familiar(names) and could_be_names(cells)
    if familiar(cells) > familiar(names):
        return True
    if below:
        return is_sentence(names)
    return is_units(names, head.numeric) and filled(cells) >= head.usual_filled


def _line_of_years(head: Head) -> int | None:
    """The first line of the data, if it is a series of years and the next has none."""
    first = head.below_header
    numbers = [cell for cell in head.cells[first] if is_number(cell)]
    if not (is_series(numbers) and are_years(numbers)):
        return None
    later = [cell for cells in head.cells[first + 1 :] for cell in cells if is_number(cell)]
    return None if are_years(later[:1]) else head.line(first)
