"""Comments that begin with % (MATLAB, Octave), ! (Fortran) or // (C), and not with #.

They are rewritten with #, so that the other modules need know only that sign. The trouble is
that % also begins the names of columns, such as "% Cu", and is a unit.
"""

from __future__ import annotations

import re

from .cells import is_number, is_word
from .labels import is_hole
from .names import familiar, is_assay, is_series, places
from .units import is_unit

_SIGN = re.compile(r"[ \t]*(%|!|//)")
_MOST_TITLES = 20  # lines of other kinds, below which no comment is sought
_BETWEEN_WORDS = re.compile(r"[\s,;|]+")
_BETWEEN_CELLS = re.compile(r"[,;\t|]| {2,}")
# First columns that are never in percent. A capital letter may be an element.
_NO_SHARE = re.compile(r"[a-z]\d*|\d{4}|(?i:site|station|from|time|distance)")
_ANOTHER_PERCENTAGE = re.compile(r"[\s,;|]% ?[^\W\d]")


def rewrite_comments(lines: list[str]) -> tuple[list[str], str]:
    """The first lines of a file with # before each comment, and the sign that was there.

    It is "" if no comment above the data has another sign.
    """
    rewritten = list(lines)
    sign = ""
    others = 0  # the lines so far that are not comments
    for k, line in enumerate(lines):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        found = _SIGN.match(line)
        after_comment = k > 0 and rewritten[k - 1] != lines[k - 1]
        below = "".join(lines[k + 1 : k + 2]).lstrip()
        if found and _is_comment(found, below, leading=not others, after_comment=after_comment):
            sign = found[1]
            rewritten[k] = _with_hash(line, sign)
            continue
        others += 1
        if others > _MOST_TITLES or (others > 1 and _is_data(line) and len(_words(line)) > 1):
            break
    if not sign:
        return lines, sign
    rest = with_hashes("\n".join(rewritten[k:]).encode(), sign)
    return rewritten[:k] + rest.decode().split("\n"), sign


def _with_hash(line: str, sign: str) -> str:
    """The comment with # for its sign, and every word in its place."""
    indent, _, text = line.partition(sign)
    bare = text.lstrip(sign)
    return indent + "#".ljust(len(sign) + len(text) - len(bare)) + bare


def with_hashes(data: bytes, sign: str) -> bytes:
    """A block with # before each note. Among the data, a space must follow a note's sign."""
    signed = rb"(?m)^([ \t]*)(?:%b)+(?= |$)" % re.escape(sign.encode())
    return re.sub(signed, rb"\1#", data) if sign.encode() in data else data


def _is_comment(
    found: re.Match[str], below: str, *, leading: bool, after_comment: bool
) -> bool:
    """Whether a line that begins with a sign is a comment. `below` is the next line."""
    sign = found[1]
    text = found.string[found.end() :]
    words = _words(text)
    numbers = [word for word in words if is_number(word)]
    if text[:1] in (",", ";", "|") and not after_comment:
        return False  # the sign is the whole of a cell
    if leading or after_comment:
        if _is_data(text) and not text.startswith(" ") and not is_series(numbers):
            return False
    # Below a line that may be the header, it may well be a row of data, or of units.
    elif (numbers and not is_series(numbers)) or not _are_names(words, sign):
        return False
    in_run = after_comment or below.startswith(sign)
    return sign != "%" or not _is_percentage(text, in_run=in_run, below=below)


def _are_names(words: list[str], sign: str) -> bool:
    if familiar(words) or is_series(words):
        return True
    if sign == "%" and any(map(is_unit, words)):
        return False
    return len(words) > 1 and all(map(is_word, words))


def _is_percentage(text: str, *, in_run: bool, below: str) -> bool:
    """Whether the text after a % goes on with the name of a column, as in "% Cu,x,y"."""
    if _ANOTHER_PERCENTAGE.search(text) and not in_run:
        return True
    first, *others = _BETWEEN_CELLS.split(text.rstrip())
    if not others and len(_words(text)) > 1:
        if text.startswith((" ", "%")):
            return False  # single spaces part the names, so the sign stands alone
        first = first.partition(" ")[0]
    name = first.strip()
    if is_assay(name):
        # It is a comment after all if a comment of units follows.
        signed_units = below.startswith("%") and len(_words(below[1:])) >= len(_words(text))
        return not signed_units
    if not name or name.startswith("%") or in_run:
        return False
    return not (places([name]) or is_hole(name) or is_unit(name) or _NO_SHARE.fullmatch(name))


def _words(text: str) -> list[str]:
    return [word for word in _BETWEEN_WORDS.split(text) if word]


def _is_data(text: str) -> bool:
    """Whether over half of its words are numbers."""
    numbers = [is_number(word.strip('"')) for word in _words(text)]
    return 2 * sum(numbers) > len(numbers)
