"""From bytes in any encoding to lines of UTF-8, which can be read a stretch at a time."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterator
from typing import BinaryIO

import charset_normalizer

from .._inputs.arguments import warn

_BYTE_ORDER_MARKS = {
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
_LINE_END = re.compile(rb"\n|\r(?=[^\r\n])")
_STRETCH = 2**20
_LONGEST_LINE = 2**22


class Text:
    """The text of a file. It stays on the disk, unless it has to be translated to UTF-8."""

    def __init__(self, stream: BinaryIO, encoding: str | None) -> None:
        encoding = encoding or _encoding(stream)
        self._stream = stream if encoding is None else _translated(stream, encoding)
        self.size = _size(self._stream)

    def line_end(self, place: int) -> int:
        """The first place after this one at which a line begins, or else the end."""
        for reach in (2**12, 2**16, _LONGEST_LINE):
            self._stream.seek(place)
            if found := _LINE_END.search(self._stream.read(reach)):
                return min(place + found.end(), self.size)
            if place + reach >= self.size:
                return self.size
        raise ValueError(
            f"The file has a line of over {_LONGEST_LINE // 10**6} MB, so it is not a table "
            "with a row for each sample."
        )

    def between(self, start: int, stop: int) -> bytes:
        """Whole lines, each with a plain ending."""
        self._stream.seek(start)
        data = self._stream.read(stop - start)
        if not data.isascii():
            data = data.replace(codecs.BOM_UTF8, b"")  # joined files have it in the middle
        if b"\r" in data:
            data = _plain_endings(data)
        return data if data.endswith(b"\n") or not data else data + b"\n"


def lines_of(data: bytes) -> list[str]:
    """The lines of a stretch of `Text`."""
    return data.decode().split("\n")[:-1]


def _size(stream: BinaryIO) -> int:
    """The bytes of text, without the Ctrl-Z or the zeros with which old programs end a file."""
    size = 0
    start = 0
    first_zero = None
    for data in _stretches(stream):
        if kept := len(data.rstrip(b"\x1a\0")):
            size = start + kept
        if first_zero is None and b"\0" in data:
            first_zero = start + data.index(b"\0")
        start += len(data)
    if first_zero is not None and first_zero < size:
        raise ValueError("This is not a text file or an .xlsx workbook. Save the table as CSV.")
    return size


def _plain_endings(data: bytes) -> bytes:
    if data.count(b"\r") == data.count(b"\r\n"):
        return data.replace(b"\r", b"")
    return data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _stretches(stream: BinaryIO) -> Iterator[bytes]:
    stream.seek(0)
    while data := stream.read(_STRETCH):
        yield data


def _translated(stream: BinaryIO, encoding: str) -> BinaryIO:
    result = io.BytesIO()
    try:
        "".encode(encoding)  # this refuses the codecs that are not for text
        for text in codecs.iterdecode(_stretches(stream), encoding):
            result.write(text.encode())
    except (UnicodeError, LookupError, TypeError) as error:
        raise ValueError(
            f"The file cannot be read as {encoding} ({error}). Give its `encoding`."
        ) from None
    return result


def _encoding(stream: BinaryIO) -> str | None:
    """The encoding, or None for UTF-8."""
    start = next(_stretches(stream), b"")
    for mark, name in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return name
    # In UTF-16, every digit has a zero byte on one side.
    head = start[:4000].rstrip(b"\0")
    even = head[0::2].count(0)
    odd = head[1::2].count(0)
    if max(even, odd) > len(head) / 5:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        for _ in codecs.iterdecode(_stretches(stream), "utf-8"):
            pass
    except UnicodeError:
        return _code_page(stream) if b"\0" not in head else "latin-1"
    return None


def _code_page(stream: BinaryIO) -> str:
    """A guess, since nothing in the file says which. Digits are the same in all of them."""
    sample = bytearray()
    for data in _stretches(stream):
        if not data.isascii() and len(sample) < _STRETCH / 4:
            sample += b"\n".join(line for line in data.splitlines() if not line.isascii())
    words = list(dict.fromkeys(_ACCENTED.findall(bytes(sample))))[:2000]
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
