"""From rows of cells to a rectangle of data under its names."""

from typing import Any

from .._base.inputs import warn
from .header import find_header
from .splitting import Row, by_position


def names_and_data(
    rows: list[Row], header: int | None, aligned: list[str] | None = None
) -> tuple[list[str], list[Row]]:
    """The names, and the rows of data. `aligned` is the text, if spaces separate its cells."""
    rows = [row for row in rows if row[1].count("") < len(row[1])]
    if not rows:
        raise ValueError("The file holds no table.")
    at, start = _header(rows, header)
    names, data = [] if at is None else rows[at][1], _without_notes(rows[start:])
    if not data:
        raise ValueError("The file has names for its columns, but no rows of data.")
    if aligned and names[:1] == ["#"] and len(names) == len(data[0][1]) + 1:
        names = names[1:]
    width = len(names) or max(len(cells) for _, cells in data)
    if aligned and (uneven := [line for line, cells in data if len(cells) != width]):
        cut = at is not None and by_position(aligned, [line for line, _ in [rows[at], *data]])
        if not cut:
            raise ValueError(
                f"Line {uneven[0]} does not have {width} values, and with only spaces between "
                "them there is no telling which is which. Write NA in each gap, or give `sep`."
            )
        return cut[0][1], cut[1:]
    for line, cells in data:
        if len(cells) > width and any(cell != "" for cell in cells[width:]):
            raise ValueError(
                f"Line {line} has {len(cells)} cells, and the header {width}. Look for a stray "
                "separator or a missing name, or give `sep` or `header`."
            )
    needed = max((k + 1 for k, name in enumerate(names) if name != ""), default=width)
    if short := [line for line, cells in data if len(cells) < needed]:
        warn(
            f"{len(short)} row(s) end early, the first in line {short[0]}. Their last cells "
            "are left empty."
        )
    return [str(name) for name in names], data


def _header(rows: list[Row], header: int | None) -> tuple[int | None, int]:
    """The places of the header and of the first data, as given or as found."""
    if header == 0:
        return None, 0
    if header is None:
        at, start = find_header(rows)
        if at is None:
            warn(
                f"No row of names was found, so the data start in line {rows[start][0]} and "
                "the columns are numbered. `header=0` confirms this."
            )
        return at, start
    for at, (line, _) in enumerate(rows):
        if line == header:
            return at, at + 1
    raise ValueError(f"`header` is line {header!r}, which is empty or not in the file.")


def _without_notes(rows: list[Row]) -> list[Row]:
    """Leave out comments, and rules drawn with dashes. A row such as "#3, 10, 20" is data."""
    kept, comments = [], []
    for row in rows:
        first = str(row[1][0])
        if first[:2] in ("#", "# "):
            comments.append(row[0])
        elif first[:3] not in ("---", "===") or not _is_rule(row[1]):
            kept.append(row)
    if comments:
        warn(
            f"{len(comments)} comment line(s) among the data were passed over, the first in "
            f"line {comments[0]}."
        )
    return kept


def _is_rule(cells: list[Any]) -> bool:
    return not "".join(map(str, cells)).strip("-=+| ")
