"""R begins each row with a name, and gives that column no name in the header."""

from __future__ import annotations

from .cells import is_word
from .head import Head
from .splitting import SPACES


def is_quoted(head: Head, row: int) -> bool:
    """Whether each of a row's cells is in quotation marks."""
    if not head.sep:
        return False
    return head.written(head.line(row)).count('"') >= 2 * len(head.cells[row])


def r_wrote(head: Head, row: int) -> bool:
    """Whether this row is surely the header that R's write.table makes."""
    if not (_lacks_one_name(head, row) and is_quoted(head, row)):
        return False
    # A title in quotation marks has the header below it, which has no numbers.
    if head.numeric and not head.numbers(row + 1):
        return False
    return head.written(head.line(row + 1)).startswith('"')


def has_row_names(head: Head, row: int) -> bool:
    """Whether each row below begins with a name of its own, though nothing is quoted."""
    if not head.sep or not _lacks_one_name(head, row):
        return False
    if head.sep == SPACES and head.written(head.line(row)).startswith(" "):
        return False  # aligned text, whose names stand above their columns
    first = [cells[0] for cells in head.cells[row + 1 :]]
    if all(map(is_word, first)):
        return True
    if head.sep == ",":
        # Other whole numbers may be what stands before a decimal comma.
        return first == [str(k + 1) for k in range(len(first))]
    return all(map(str.isdigit, first))


def _lacks_one_name(head: Head, row: int) -> bool:
    """Whether the rows below have one cell more, and their first cells all differ."""
    data = head.cells[row + 1 :]
    if (
        not data
        or len(head.cells[row]) + 1 != head.usual_length
        or len(data[0]) != head.usual_length
    ):
        return False
    all_differ = len({cells[0] for cells in data}) == len(data)
    return all_differ and any(cells[-1] for cells in data)
