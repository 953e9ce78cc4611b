"""Find the names of the columns among the title, the notes and the data."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from .._inputs.arguments import warn
from .cells import filled, is_number, is_word
from .comments import names_in, too_many_names_in
from .layout import Layout, is_comment, is_rule, without_remark
from .names import are_years, familiar, is_prose, is_sentence, is_series, places
from .splitting import SPACES, Row
from .units import are_units_of, completes, could_be_names, is_unit, is_units, stacked

HEAD_ROWS = 400


class Head:
    """The first rows of a table, and the text of their lines. A workbook has no `sep`."""

    def __init__(self, rows: list[Row], lines: list[str], sep: str) -> None:
        self.lines = lines
        self.sep = sep
        self.doubts: list[str] = []
        rows = [row for row in rows if filled(row[1])]
        if not rows:
            raise ValueError("The file holds no table.")
        self.comments = [row for row in rows if is_comment(row[1])]
        self.rows = [row for row in rows if not is_comment(row[1]) and not is_rule(row[1])]
        if not self.rows:
            raise ValueError("The file has comments, but no rows of data.")
        self.cells = [self._bare(cells) for _, cells in self.rows]
        body = self.cells[(len(self.cells) + 1) // 2 :] or self.cells
        self.width = max(map(filled, body))
        self.usual = Counter(map(filled, body)).most_common(1)[0][0]
        self.length = Counter(map(len, body)).most_common(1)[0][0]
        self.numeric = frozenset(
            k
            for k, column in enumerate(zip_longest(*body, fillvalue=""))
            if sum(map(is_number, column)) > sum(map(is_word, column))
        )
        # The data begin at the first row with numbers and no words, where numbers belong.
        self.start = next((i for i in range(len(self.rows)) if self._is_data(i)), len(body))

    def _bare(self, cells: list[Any]) -> list[Any]:
        """The row without a remark, for as long as the table's width is not known."""
        for k, cell in enumerate(cells):
            if isinstance(cell, str) and "#" in cell:
                if self.sep != SPACES:
                    return without_remark(cells, k + 1, self.sep, frozenset([k]))
                if k and cell == "#" and is_number(cells[k - 1]):
                    return cells[:k]
        return cells

    def _is_data(self, i: int) -> bool:
        return bool(self.numbers(i) and not self.words(i)) and (
            filled(self.cells[i]) > self.usual / 2
        )

    def words(self, i: int) -> int:
        """How many words a row has, in the columns that hold numbers."""
        return sum(is_word(cell) for k, cell in enumerate(self.cells[i]) if k in self.numeric)

    def numbers(self, i: int) -> int:
        """How many numbers it has there."""
        return sum(is_number(cell) for k, cell in enumerate(self.cells[i]) if k in self.numeric)

    def is_units(self, i: int) -> bool:
        """Whether there is such a row, and it holds units."""
        if not 0 <= i < len(self.rows):
            return False
        # Between spaces, a column without a unit moves the others' to the left.
        everywhere = frozenset(range(self.length))
        shifted = self.sep == SPACES and self.numeric and len(self.cells[i]) < self.length
        return is_units(self.cells[i], everywhere if shifted else self.numeric)

    def line(self, i: int) -> int:
        """The number of a row's line."""
        return self.rows[i][0]

    def touches(self, i: int) -> bool:
        """Whether a row lies directly above the next."""
        return 0 <= i < len(self.rows) - 1 and self.line(i + 1) == self.line(i) + 1

    def texts(self, i: int) -> list[str]:
        """A row's cells, as names."""
        return [str(cell) for cell in self.rows[i][1]]

    def layout(self, names: list[str], header: int) -> Layout:
        """The layout with these names in that line, and the data from the next row on."""
        start = next((line for line, _ in self.rows if line > header), None)
        if start is None:
            raise ValueError("The file has names for its columns, but no rows of data.")
        start = min([start, *(line for line, _ in self.comments if line > header)])
        width = len(names) or max(
            len(cells)
            for (line, _), cells in zip(self.rows, self.cells, strict=True)
            if line > header
        )
        return Layout(names, width, start, self.numeric, self.sep, header if names else 0)


def find_layout(head: Head, header: int | None) -> Layout:
    """The layout, with the names in the line that is given, or that is found."""
    if header == 0:
        return head.layout([], 0)
    if header is not None:
        layout = _given(head, header)
    else:
        layout = _found(head)
        if not head.doubts:
            _doubt_choice(head, layout)
    if head.doubts:
        warn(" ".join(head.doubts))
    return layout


def _found(head: Head) -> Layout:
    at = 0 if _r_wrote(head, 0) else _row_of_names(head)
    if layout := _in_comments(head, at):
        return layout
    if at is not None:
        return _with_neighbors(head, at)
    loose = (i for i in range(head.start) if head.numbers(i))
    first = next((i for i in loose if not any(map(is_word, head.cells[i]))), head.start)
    line = head.line(min(first, len(head.rows) - 1))
    head.doubts.append(
        f"No row of names was found, so the data start in line {line} and the columns are "
        "numbered. `header=0` confirms this."
    )
    return head.layout([], line - 1)


def _doubt_choice(head: Head, layout: Layout) -> None:
    """Note a doubt if the names are strange, and another line has as good a claim."""
    names = layout.names
    if familiar(names) > 1 or familiar(names) == filled(names):
        return
    taken = f"Line {layout.header} was taken for the names of the columns: {names[:12]}."
    if rival := _rival(head, layout):
        head.doubts.append(f"{taken} If they are in line {rival}, give `header={rival}`.")
    elif is_sentence(names) and layout.header in dict(head.comments):
        head.doubts.append(f"{taken} If it is a title, and there are none, give `header=0`.")
    else:
        return
    head.doubts.append(f"`header={layout.header}` confirms the choice.")


def _rival(head: Head, layout: Layout) -> int | None:
    """Another line that may well hold the names."""
    first = min(head.start, len(head.rows) - 1) if head.numeric else 0
    others = {line: list(map(str, cells)) for line, cells in head.rows[:first]}
    for line, cells in head.comments[:HEAD_ROWS]:
        if line < head.line(first):
            written = list(map(str, cells)) if len(cells) > 1 else []
            others[line] = _names_in(head, line, cells) or written
    for line, cells in sorted(others.items(), reverse=True):
        if line != layout.header and _is_rival(head, layout, line, cells):
            return line
    # A row of years passes for data.
    numbers = [cell for cell in head.cells[first] if is_number(cell)]
    later = [cell for cells in head.cells[first + 1 :] for cell in cells if is_number(cell)]
    if is_series(numbers) and are_years(numbers) and not are_years(later[:1]):
        return head.line(first) if head.line(first) != layout.header else None
    return None


def _is_rival(head: Head, layout: Layout, line: int, cells: list[str]) -> bool:
    names = layout.names
    if not head.usual / 2 < filled(cells) <= head.length + 1:
        return False
    words = cells[0].split() if len(cells) == 1 else cells
    if is_prose(words, spaced=head.sep == SPACES) or is_sentence(words):
        return False
    if is_units(cells, head.numeric) and line > layout.header:
        return could_be_names(cells) and not familiar(names) and _is_wordy(head, layout)
    if familiar(cells) > familiar(names):
        return True
    if line > layout.header:
        return is_sentence(names)
    return is_units(names, head.numeric) and filled(cells) >= head.usual


def _is_wordy(head: Head, layout: Layout) -> bool:
    """Whether the names come from a comment, or have a phrase among them, as a title would."""
    return layout.header in dict(head.comments) or is_sentence(layout.names)


def _given(head: Head, header: int) -> Layout:
    for at, (line, _) in enumerate(head.rows):
        if line == header:
            return _with_units(head, _one_row(head, at))
    for line, cells in head.comments:
        if line == header:
            names = _names_in(head, line, cells) or list(map(str, cells))
            return _with_units(head, head.layout(names, line))
    raise ValueError(f"`header` is line {header!r}, which is empty or not in the file.")


def _row_of_names(head: Head) -> int | None:
    """The place of the header among the rows that are not comments."""
    if not head.numeric:
        return next(i for i, cells in enumerate(head.cells) if filled(cells) >= head.usual)
    enough = min(head.usual - 1, max(head.width / 2, 1))
    worded = [i for i in range(head.start) if head.words(i)]
    wide = [i for i in worded if filled(head.cells[i]) > enough]
    for i in wide:
        if head.touches(i - 1) and _is_units_of(head, i - 1, i) and _has_names_for(head, i - 1):
            return i - 1
    named = [i for i in wide if not any(_is_units_of(head, j, i) for j in wide if j < i)]
    # A row of units may also stand above the names.
    if any(familiar(head.cells[i]) and not head.is_units(i) for i in named):
        named = [i for i in named if not head.is_units(i) or familiar(head.cells[i])]
    if any(len(head.cells[i]) >= head.usual and not _is_caption(head, i) for i in named):
        wide = named
    if not wide:
        # There are too few names, which the rows of data will show.
        return head.start - 1 if head.start and head.words(head.start - 1) > 1 else None
    # A header may have years for names, but a row without numbers is likelier.
    names = [i for i in wide if not head.numbers(i)] or wide[:1]
    most = min(max(filled(head.cells[i]) for i in names), head.width)
    *others, last = [i for i in names if filled(head.cells[i]) >= most]
    rival = bool(others) and others[-1] == last - 1 and head.touches(last - 1)
    if rival and head.width > 1 and most == head.width:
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


def _is_caption(head: Head, i: int) -> bool:
    """Whether a row is like "Year, 2020", or is several words above a lone column."""
    cells = head.cells[i]
    if head.length == 1:
        return len(cells) > 1 or " " in str(cells[0])
    if is_series([cell for cell in cells if is_number(cell)]):
        return False
    return head.numbers(i) >= head.words(i)


def _has_names_for(head: Head, i: int) -> bool:
    """Whether a row, which has units below it, is more than a title."""
    cells = head.cells[i]
    if _is_caption(head, i):
        return False
    if head.sep == SPACES:
        return len(cells) >= head.length and bool(head.words(i))
    below = filled(head.cells[i + 1])
    if len(cells) < below or 2 * filled(cells) <= below:
        return False
    return filled(cells) >= min(2, head.width) and bool(head.words(i)) and not head.is_units(i)


def _with_neighbors(head: Head, at: int) -> Layout:
    """The layout, with what the rows above and below add to the names."""
    layout = _one_row(head, at)
    if head.sep == SPACES or not head.numeric or layout.width != len(head.cells[at]):
        return _with_units(head, layout)
    if head.touches(at - 1) and completes(head.cells[at - 1], head.cells[at]):
        upper = at - 1
    elif head.touches(at) and at + 1 < head.start and _fills_gaps(head, at):
        upper = at
    else:
        return _with_units(head, layout)
    names, units = stacked(head.texts(upper), head.texts(upper + 1), units=False)
    head.doubts.append(
        f"The names of the columns were put together from lines {head.line(upper)} and "
        f"{head.line(upper + 1)}: {names[:12]}. To take one line alone, give `header=`."
    )
    return _with_units(head, replace(head.layout(names, head.line(upper + 1)), units=units))


def _fills_gaps(head: Head, at: int) -> bool:
    """Whether the next row names the columns that this one leaves without a name."""
    below = head.cells[at + 1]
    if head.is_units(at + 1) or any(map(is_number, below)):
        return False
    pairs = enumerate(zip(head.cells[at], below, strict=False))
    return any(k in head.numeric and name == "" and is_word(cell) for k, (name, cell) in pairs)


def _with_units(head: Head, layout: Layout) -> Layout:
    """The layout, with the row below the names left out of the data if it holds units."""
    at = next(i for i, (line, _) in enumerate(head.rows) if line >= layout.start)
    dashes = set(head.cells[at]) <= {"", "-"} and at + 1 < len(head.rows)  # for "no unit"
    if not head.is_units(at) and not dashes:
        return layout
    cells = head.texts(at)
    start = head.layout(layout.names, head.line(at)).start
    if head.sep == SPACES and len(cells) != layout.width:
        return replace(layout, start=start)
    names, units = stacked(layout.names, cells, units=True)
    pairs = zip_longest(layout.names, cells, names, fillvalue="")
    if made := [name for given, unit, name in pairs if not given and is_unit(unit)]:
        head.doubts.append(
            f"Line {head.line(at)} has a unit with no name above it. Its column is now called "
            f"{made[0]!r}. If that is wrong, add the name to the file."
        )
    return replace(layout, names=names, width=len(names), start=start, units=units)


def _one_row(head: Head, at: int) -> Layout:
    """The layout with this row for its names. R leaves out the name of the first column."""
    names = head.texts(at)
    line = head.line(at)
    if names[0].startswith("#"):  # a comment that its numbers gave the look of a row
        names = _names_in(head, line, names) or names
    if _r_wrote(head, at):
        names = ["", *names]
    elif _has_row_names(head, at):
        head.doubts.append(
            f"Line {line} has one name fewer than the rows have cells. The first cell of each "
            "row was taken for the row's name, as R writes it. If another name is the one "
            "missing, add it to the file."
        )
        names = ["", *names]
    return replace(head.layout(names, line), quoted=_is_quoted(head, at))


def _is_quoted(head: Head, at: int) -> bool:
    return bool(head.sep) and head.lines[head.line(at) - 1].count('"') >= 2 * len(
        head.cells[at]
    )


def _lacks_one_name(head: Head, at: int) -> bool:
    data = head.cells[at + 1 :]
    if not data or len(head.cells[at]) + 1 != head.length or len(data[0]) != head.length:
        return False
    return len({cells[0] for cells in data}) == len(data) and any(cells[-1] for cells in data)


def _r_wrote(head: Head, at: int) -> bool:
    if not (_lacks_one_name(head, at) and _is_quoted(head, at)):
        return False
    # A title in quotation marks has the header below it, which has no numbers.
    below = head.lines[head.line(at + 1) - 1]
    return below.startswith('"') and (not head.numeric or bool(head.numbers(at + 1)))


def _has_row_names(head: Head, at: int) -> bool:
    """Whether each row begins with a name of its own, though nothing is in quotation marks."""
    if not head.sep or not _lacks_one_name(head, at):
        return False
    if head.sep == SPACES and head.lines[head.line(at) - 1].startswith(" "):
        return False  # aligned text, whose names stand above their columns
    first = [cells[0] for cells in head.cells[at + 1 :]]
    if head.sep == "," and not all(map(is_word, first)):
        return first == [str(k + 1) for k in range(len(first))]  # or else a decimal comma
    return all(map(is_word, first)) or all(map(str.isdigit, first))


def _names_in(head: Head, line: int, cells: list[Any]) -> list[str] | None:
    if not head.sep or head.lines[line - 1].lstrip().startswith('"'):
        return list(map(str, cells)) if filled(cells) >= head.usual else None
    return names_in(head.lines[line - 1], head.sep, head.length)


def _in_comments(head: Head, at: int | None) -> Layout | None:
    """The layout with names from a comment above the data, unless the row `at` is likelier."""
    # Without a number in the table, its first row may be data as well as a header.
    first = head.line(min(head.start, len(head.rows) - 1) if head.numeric else 0)
    above = [row for row in head.comments if row[0] < first][-HEAD_ROWS:]
    found = {line: names for line, cells in above if (names := _names_in(head, line, cells))}
    for line, cells in above[-1:]:
        if line in found:
            continue
        if len(cells) == head.length:  # the sign may be a column's name
            found[line] = list(map(str, cells))
        elif head.sep and (
            names := too_many_names_in(head.lines[line - 1], head.sep, head.length)
        ):
            found[line] = names
    spaced = head.sep == SPACES
    found = {line: names for line, names in found.items() if not is_prose(names, spaced=spaced)}
    named = {
        line: names for line, names in found.items() if not _is_units_in(head, found, line)
    }
    found = named or found
    if not found:
        return None
    line = max(
        found, key=lambda line: (places(found[line]) > 1, familiar(found[line]) > 0, line)
    )
    names = found[line]
    if at is not None and not _is_title(head, at, line, names):
        return None
    later = [cells for other, cells in found.items() if other > line and familiar(cells)]
    if len(found) > 1 and (places(names) < 2 or later):
        head.doubts.append(
            f"Several comments could hold the names of the columns. Line {line} was taken: "
            f"{names[:12]}. `header` confirms this, or chooses another."
        )
    return _with_units(head, head.layout(names, line))


def _is_units_in(head: Head, comments: dict[int, list[str]], line: int) -> bool:
    """Whether this comment holds the units of another."""
    cells = comments[line]
    if cells[0] == "#" or not is_units(cells, head.numeric):
        return False
    return any(
        are_units_of(names, cells, adjacent=other == line - 1)
        for other, names in comments.items()
        if other != line
    )


def _is_title(head: Head, at: int, line: int, names: list[str]) -> bool:
    """Whether a row that might be the header must yield to the names in a comment's line."""
    cells = head.cells[at]
    if head.line(at) > line:
        if not head.is_units(at) or head.length == 1:
            return False
        if not could_be_names(cells):
            return True
        # A row that can be the header is likelier than a comment, unless the two go together.
        mostly_units = 2 * sum(map(is_unit, cells)) > filled(cells) and not familiar(cells)
        cut_alike = not head.sep or head.sep in head.lines[line - 1].lstrip("# ")
        return mostly_units and cut_alike and familiar(names) > 0
    if filled(cells) < head.usual:
        return True
    # Between spaces, any sentence of the right length passes for a header.
    if head.sep == SPACES and places(names) > 1 and not places(cells):
        return True
    return not familiar(cells) and 2 * familiar(names) > len(names)
