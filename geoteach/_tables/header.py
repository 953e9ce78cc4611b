"""Find the names of the columns among the title, the notes and the data."""

from __future__ import annotations

from dataclasses import replace
from itertools import zip_longest

from .._inputs.arguments import warn
from .cells import filled, is_number, is_word
from .comments import layout_from_comments, names_in
from .head import Head
from .layout import Layout
from .names import familiar, is_series
from .rivals import doubt_choice
from .row_names import has_row_names, is_quoted, r_wrote
from .splitting import SPACES
from .units import are_units_of, completes, is_unit, stacked


def find_layout(head: Head, header: int | None) -> Layout:
    """The layout, with the names in the line that is given, or that is found."""
    if header == 0:
        return head.layout([], 0)
    if header is not None:
        layout = _given_layout(head, header)
    else:
        layout = _likeliest_layout(head)
        if not head.doubts:
            doubt_choice(head, layout)
    if head.doubts:
        warn(" ".join(head.doubts))
    return layout


def _given_layout(head: Head, header: int) -> Layout:
    for row, (line, _) in enumerate(head.rows):
        if line == header:
            return _with_units(head, _one_row(head, row))
    for line, cells in head.comments:
        if line == header:
            names = names_in(head, line, cells) or list(map(str, cells))
            return _with_units(head, head.layout(names, line))
    raise ValueError(f"`header` is line {header!r}, which is empty or not in the file.")


def _likeliest_layout(head: Head) -> Layout:
    row = 0 if r_wrote(head, 0) else _row_of_names(head)
    if layout := layout_from_comments(head, row):
        return _with_units(head, layout)
    if row is None:
        return _without_names(head)
    return _with_units(head, _with_neighbors(head, row))


def _without_names(head: Head) -> Layout:
    """The layout of a table with no header. Its first rows may be mostly empty."""
    loose = (
        row
        for row in range(head.first_data)
        if head.numbers(row) and not any(map(is_word, head.cells[row]))
    )
    first = next(loose, head.first_data)
    line = head.line(min(first, len(head.rows) - 1))
    head.doubts.append(
        f"No row of names was found, so the data start in line {line} and the columns are "
        "numbered. `header=0` confirms this."
    )
    return head.layout([], line - 1)


def _row_of_names(head: Head) -> int | None:
    """The place of the header among the rows that are not comments."""
    if not head.numeric:
        return next(
            row for row, cells in enumerate(head.cells) if filled(cells) >= head.usual_filled
        )
    enough = min(head.usual_filled - 1, max(head.most_filled / 2, 1))
    worded = [row for row in range(head.first_data) if head.words(row)]
    wide = [row for row in worded if filled(head.cells[row]) > enough]
    if not wide:
        # There are too few names, which the rows of data will show.
        last = head.first_data - 1
        return last if last >= 0 and head.words(last) > 1 else None
    # The surest sign of a header is a row of units right below it.
    for row in wide:
        above = row - 1
        if (
            head.touches(above)
            and _is_units_of(head, above, row)
            and _is_over_units(head, above)
        ):
            return above
    return _fullest(head, _without_units(head, wide))


def _without_units(head: Head, rows: list[int]) -> list[int]:
    """The rows that do not hold units, if a whole header is left among them."""
    units = {row for row in rows if head.is_units(row)}
    owned = {
        row
        for row in units
        if any(_is_units_of(head, above, row) for above in rows if above < row)
    }
    named = [row for row in rows if row not in owned]
    # A row of units may also stand above the names.
    known = [row for row in named if familiar(head.cells[row])]
    last_known = max(set(known) - units, default=-1)
    named = [row for row in named if row in known or row not in units or row > last_known]
    if any(
        len(head.cells[row]) >= head.usual_filled and not _is_caption(head, row)
        for row in named
    ):
        return named
    return rows


def _fullest(head: Head, rows: list[int]) -> int:
    """The last of the rows that name the most columns. Two that touch are refused."""
    # A header may have years for names, but a row without numbers is likelier.
    rows = [row for row in rows if not head.numbers(row)] or rows[:1]
    most = min(max(filled(head.cells[row]) for row in rows), head.most_filled)
    fullest = [row for row in rows if filled(head.cells[row]) >= most]
    last = fullest[-1]
    rival = last - 1 in fullest and head.touches(last - 1)
    if rival and head.most_filled > 1 and most == head.most_filled:
        raise ValueError(
            f"Lines {head.line(last - 1)} and {head.line(last)} could both hold the names of "
            f"the columns: {head.cells[last - 1][:4]} and {head.cells[last][:4]}. Say which, "
            f"as in `header={head.line(last - 1)}`."
        )
    return last


def _is_units_of(head: Head, upper: int, lower: int) -> bool:
    """Whether one row holds the units of another's names."""
    adjacent = head.line(lower) == head.line(upper) + 1
    return head.is_units(lower) and are_units_of(
        head.cells[upper], head.cells[lower], adjacent=adjacent
    )


def _is_caption(head: Head, row: int) -> bool:
    """Whether a row is like "Year, 2020", or is several words above a lone column."""
    cells = head.cells[row]
    if head.usual_length == 1:
        return len(cells) > 1 or any(mark in str(cells[0]) for mark in " ,;")
    if is_series([cell for cell in cells if is_number(cell)]):
        return False
    return head.numbers(row) >= head.words(row)


def _is_over_units(head: Head, row: int) -> bool:
    """Whether a row, which has units below it, is more than a title."""
    cells = head.cells[row]
    if _is_caption(head, row):
        return False
    if head.sep == SPACES:
        return len(cells) >= head.usual_length and bool(head.words(row))
    below = filled(head.cells[row + 1])
    if len(cells) < below or 2 * filled(cells) <= below:
        return False
    if filled(cells) < min(2, head.most_filled):
        return False
    return bool(head.words(row)) and not head.is_units(row)


def _one_row(head: Head, row: int) -> Layout:
    """The layout with this row for its names. R leaves out the name of the first column."""
    names = head.texts(row)
    line = head.line(row)
    if names[0].startswith("#"):  # a comment that its numbers gave the look of a row
        names = names_in(head, line, names) or names
    if r_wrote(head, row):
        names = ["", *names]
    elif has_row_names(head, row):
        head.doubts.append(
            f"Line {line} has one name fewer than the rows have cells. The first cell of each "
            "row was taken for the row's name, as R writes it. If another name is the one "
            "missing, add it to the file."
        )
        names = ["", *names]
    return replace(head.layout(names, line), quoted=is_quoted(head, row))


def _with_neighbors(head: Head, row: int) -> Layout:
    """The layout, with this row for its names, and what the rows above and below add."""
    layout = _one_row(head, row)
    if head.sep == SPACES or not head.numeric or layout.width != len(head.cells[row]):
        return layout
    if head.touches(row - 1) and completes(head.cells[row - 1], head.cells[row]):
        upper = row - 1
    elif head.touches(row) and row + 1 < head.first_data and _fills_gaps(head, row):
        upper = row
    else:
        return layout
    names, units = stacked(head.texts(upper), head.texts(upper + 1), mostly_units=False)
    head.doubts.append(
        f"The names of the columns were put together from lines {head.line(upper)} and "
        f"{head.line(upper + 1)}: {names[:12]}. To take one line alone, give `header=`."
    )
    return replace(head.layout(names, head.line(upper + 1)), units=units)


def _fills_gaps(head: Head, row: int) -> bool:
    """Whether the next row names the columns that this one leaves without a name."""
    below = head.cells[row + 1]
    if head.is_units(row + 1) or any(map(is_number, below)):
        return False
    pairs = enumerate(zip(head.cells[row], below, strict=False))
    return any(k in head.numeric and name == "" and is_word(cell) for k, (name, cell) in pairs)


def _with_units(head: Head, layout: Layout) -> Layout:
    """The layout, with the row below the names left out of the data if it holds units."""
    row = next(row for row, (line, _) in enumerate(head.rows) if line >= layout.start)
    dashes = set(head.cells[row]) <= {"", "-"} and row + 1 < len(head.rows)  # for "no unit"
    if not head.is_units(row) and not dashes:
        return layout
    cells = head.texts(row)
    start = head.layout(layout.names, head.line(row)).start
    if head.sep == SPACES and len(cells) != layout.width:
        return replace(layout, start=start)
    names, units = stacked(layout.names, cells, mostly_units=True)
    columns = zip_longest(layout.names, cells, names, fillvalue="")
    made = [name for given, unit, name in columns if not given and is_unit(unit)]
    if made:
        head.doubts.append(
            f"Line {head.line(row)} has a unit with no name above it. Its column is now called "
            f"{made[0]!r}. If that is wrong, add the name to the file."
        )
    return replace(layout, names=names, width=len(names), start=start, units=units)
