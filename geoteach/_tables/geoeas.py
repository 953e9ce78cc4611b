"""GeoEAS files, as GSLIB reads them.

There is a title, then a line that begins with the number of variables, then a line for each
name. A record is that many values in Fortran's free format. It may run over several lines, and
what follows its last value in a line is ignored.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from .cells import is_number, is_word
from .layout import Layout
from .splitting import SPACES, Row, Unfinished, words

_SEARCHED_LINES = 400
_SAMPLE_LINES = 20
_COUNT = re.compile(r"\s*\+?0*([1-9]\d{0,5})(?![\d.])(.*)")
_NULL = re.compile(r"(^|,)\s*(?=,)")  # nothing before a comma is a gap
_REPEAT = re.compile(r"(?<!\S)([1-9]\d{0,3})\*([-+.\d]\S*)")  # 3*0.5 is 0.5 0.5 0.5


def variables(lines: list[str]) -> int:
    """The number of variables, should this be a GeoEAS file, or else 0."""
    if len(lines) < 2:
        return 0
    found = _COUNT.fullmatch(lines[1])
    if not found:
        return 0
    count, rest = found.groups()
    return 0 if rest[:1].isalpha() else int(count)  # "3rd" is no count


def geoeas_layout(lines: list[str]) -> Layout | None:
    """The layout, if these are the first lines of a GeoEAS file."""
    n = variables(lines)
    above = 2 + n  # the title, the count and the names
    names = [line.strip().rstrip(",;\t ") for line in lines[2:above]]
    below = lines[above : above + _SEARCHED_LINES]
    data = [line for line in below if line.strip() and line[0] != "#"]
    if not n or not data or not any(names):
        return None
    commas = _commas_separate(data[0], n)
    rows = [_values(line, commas) for line in data[:_SAMPLE_LINES]]
    first = rows[0]
    if not any(map(is_number, first[:n])):
        return None
    regular = all(len(row) == n and all(map(is_number, row)) for row in rows)
    if not _are_names(names, lenient=regular and n > 1):
        return None
    if _is_other_table(lines[1], names, rows):
        return None
    numeric = frozenset(k for k in range(n) if k >= len(first) or not is_word(first[k]))
    return Layout(
        names=names,
        width=n,
        start=above + 1,
        numeric=numeric,
        sep=SPACES,
        geoeas=True,
        commas=commas,
    )


def _commas_separate(line: str, n: int) -> bool:
    """Whether the commas of a record separate its n values, and are not decimal marks."""
    if "," not in line:
        return False
    between_spaces = line.replace(", ", ",").split()
    return len(between_spaces) < n or "." in line or line.rstrip().endswith(",")


def _are_names(names: list[str], *, lenient: bool) -> bool:
    """Whether these lines can be names. If `lenient`, one may be blank or be like "1 east"."""
    for name in names:
        pieces = _pieces(name)
        if not name or is_number(pieces[0]):
            if not lenient or (name and not any(map(is_word, pieces))):
                return False
        elif not any(map(is_word, pieces)) and len(names) == 1:
            return False
    return True


def _is_other_table(count: str, names: list[str], rows: list[list[str]]) -> bool:
    """Whether it is rather a table that happens to have a number at the start of line 2."""
    n = len(names)
    first = rows[0]
    remark = _pieces(count)[1:]
    if remark and any(name.startswith("#") and not name.startswith("# of") for name in names):
        return True  # a row, and then a comment
    if len(first) < n and not all(map(is_number, first)):
        return True
    last = names[-1]
    # The last name may rather be a header, with a word for each value.
    heads = len(first) in (len(_pieces(last)), len(re.split(r"[,;\t]|  +", last)))
    if heads and len(first) > 1:
        if len(first) > n or not all(names):
            return True  # a title, notes, and a header
        even = all(len(row) == len(first) for row in rows)
        if len(first) < n and even and remark and remark[0].isalpha():
            return True
    # The count and the names may all be rows of one width.
    widths = {len(_pieces(line)) for line in [count, *names]}
    return bool(remark) and widths == {1 + len(remark)} and any(map(_has_number, names))


def _pieces(line: str) -> list[str]:
    return re.split(r"[\s,;|]+", line.replace('"', "").strip(",; \t"))


def _has_number(line: str) -> bool:
    return any(map(is_number, _pieces(line)[1:]))


def records(lines: list[str], first: int, layout: Layout, *, more: bool) -> Iterator[Row]:
    """The values of each record, with whatever follows them in its last line."""
    n = layout.width
    record: list[str] = []
    start = first
    for number, line in enumerate(lines, start=first):
        values = _values(line, layout.commas)
        if not record:
            start = number
        if values and values[0].startswith("#") and not any(map(is_number, values[1:n])):
            if not record:
                yield number, values
            continue
        wanted = n - len(record)
        if record and len(values) > wanted and is_number(values[wanted]):
            break  # a value was lost, and GSLIB would take the next record's in its place
        record += values
        if len(record) >= n or record[:1] == ["#"]:
            yield start, record
            record = []
    else:
        if record and more:
            raise Unfinished(start)
    if record:
        raise ValueError(
            f"Line {start} begins a record of {len(record)} values, but this GeoEAS file "
            f"names {n} variables. Write a code or NA for each missing value."
        )


def _values(line: str, commas: bool) -> list[str]:
    """The values in a line of Fortran's free format."""
    if commas:
        line = _NULL.sub(r'\1 "" ', line).replace(",", " ")
    if "*" in line:
        line = _REPEAT.sub(lambda found: f"{found[2]} " * int(found[1]), line)
    return words(line)
