"""Find the row of names among the title, the notes and the data."""

from collections import Counter
from itertools import zip_longest
from typing import Any

from .cells import is_number, is_word
from .splitting import Row


def find_header(rows: list[Row]) -> tuple[int | None, int]:
    """The places in `rows` of the header, if there is one, and of the first row of data."""
    head = [cells for _, cells in rows[:400]]
    body = head[(len(head) + 1) // 2 :] or head
    width = max(_filled(cells) for cells in body)
    usual = Counter(_filled(cells) for cells in body).most_common(1)[0][0]
    columns = enumerate(zip_longest(*body, fillvalue=""))
    numeric = [
        k for k, column in columns if sum(map(is_number, column)) > sum(map(is_word, column))
    ]

    def kinds(cells: list[Any]) -> tuple[int, int]:
        """How many words and numbers a row has, in the columns that hold numbers."""
        found = [cells[k] for k in numeric if k < len(cells)]
        return sum(map(is_word, found)), sum(map(is_number, found))

    if not numeric:
        first = next(i for i, cells in enumerate(head) if _filled(cells) >= usual)
        return first, first + 1
    # The data begin at the first row with more numbers than words, unless that row is a header
    # with years for names, or a note such as "Year, 2020" that has names still to come.
    start = next(
        (
            i
            for i, c in enumerate(head)
            if kinds(c)[1] and not kinds(c)[0] and _filled(c) > usual / 2
        ),
        len(body),
    )
    wide = [
        i
        for i in range(start)
        if _filled(head[i]) > min(usual - 1, max(width / 2, 1)) and kinds(head[i])[0]
    ]
    wide = [i for i in wide if not str(head[i][0]).startswith("#")] or wide
    if not wide and start and kinds(head[start - 1])[0] > 1:
        return start - 1, start  # too few names, which the caller will report
    if not wide:
        loose = [
            i for i in range(start) if kinds(head[i])[1] and not any(map(is_word, head[i]))
        ]
        return None, min([*loose, start])
    names = [i for i in wide if not kinds(head[i])[1]] or wide[:1]
    most = min(max(_filled(head[i]) for i in names), width)
    names = [i for i in names if _filled(head[i]) >= most]
    last = names[-1]
    if len(names) > 1 and width > 1 and rows[last][0] - rows[names[-2]][0] == 1:
        lines = [rows[i][0] for i in names[-2:]]
        raise ValueError(
            f"Lines {lines[0]} and {lines[1]} could both hold the names of the columns: "
            f"{head[names[-2]][:4]} and {head[last][:4]}. Say which, as in `header={lines[0]}`."
        )
    return last, last + 1


def _filled(cells: list[Any]) -> int:
    return len(cells) - cells.count("")
