"""From bytes to text."""

import codecs
import re

import charset_normalizer

from .._base.inputs import warn

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [
    f"cp{n}" for n in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 932, 936, 949, 950)
]
_ACCENTED = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,40}")
# Three accents in a row, a byte that cp1252 lacks, or one of its symbols inside a word.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]|[a-z][\xb3\xb9\x9f][a-z]")


def decode(data: bytes, encoding: str | None) -> str:
    """The text, with plain line endings and no byte-order mark."""
    encoding = encoding or _encoding(data)
    try:
        text = data.decode(encoding)
    except (UnicodeError, LookupError) as error:
        raise ValueError(
            f"The file cannot be read as {encoding} ({error}). Give its `encoding`."
        ) from None
    # Old programs end a file with Ctrl-Z or zeros, and joined files have marks in the middle.
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        raise ValueError("This is not a text file or an .xlsx workbook. Save the table as CSV.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    for mark, name in _MARKS.items():
        if data.startswith(mark):
            return name
    # In UTF-16, every digit has a zero byte on one side.
    head = data[:4000].rstrip(b"\0")
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeError:
        return _code_page(data) if b"\0" not in head else "latin-1"
    return "utf-8"


def _code_page(data: bytes) -> str:
    """A guess, since nothing in the file says which. Digits are the same in all of them."""
    words = list(dict.fromkeys(_ACCENTED.findall(data)))[:2000]
    name = "cp1252"
    # A few accents among plain letters are too little for a detector, and mostly Western.
    if any(map(_NOT_WESTERN.search, words)):
        guess = charset_normalizer.from_bytes(b" ".join(words), cp_isolation=_CODE_PAGES).best()
        name = guess.encoding if guess else name
    example = words[0].decode(name, errors="replace")
    warn(
        f"The file is not UTF-8, and was read as {name}. If {example!r} looks wrong, give its "
        "`encoding`."
    )
    return name
