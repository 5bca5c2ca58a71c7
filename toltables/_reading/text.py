"""From bytes to lines of text, within stated limits."""

from __future__ import annotations

import codecs
import io
from collections.abc import Iterator
from functools import partial
from itertools import chain

from .._base.errors import InputError

MAX_LINE = 100_000  # characters
MAX_LINES = 20_000_000
MAX_SIZE = 2_000_000_000  # bytes of a file, or characters from a pipe
WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NOT_TEXT = (
    (WORKBOOK_SIGNATURES, "a workbook; save the sheet as CSV"),
    ((b"\x1f\x8b",), "compressed; unpack it first"),
    ((b"%PDF", b"PAR1", b"{\\rtf"), "not plain text; save the values as CSV"),
)


def _encoding(head: bytes, chosen: str | None) -> str:
    for signatures, what in _NOT_TEXT:
        if head.startswith(signatures):
            raise InputError(f"this file is {what}")
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    if chosen is None and b"\0" in head:
        # UTF-16 with no mark: digits and line ends have a zero in one byte of each pair.
        even, odd = head[0::2].count(0), head[1::2].count(0)
        if max(even, odd) < len(head) / 4 or min(even, odd) > len(head) / 20:
            raise InputError("this file is not text; save the values as CSV")
        return "utf-16-le" if odd > even else "utf-16-be"
    return chosen or "utf-8-sig"


def readable(text: str) -> str:
    """Text whose bytes were not UTF-8, read as Windows-1252. Digits are the same in every code page."""
    try:
        text.encode()
    except UnicodeEncodeError:
        raw = text.encode(errors="surrogateescape")
        return "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in raw)
    return text


def _over_the_limit() -> InputError:
    return InputError(f"the input is over the limit of {MAX_LINES:,} lines or {MAX_SIZE:,} bytes")


def _size(source: io.BufferedReader) -> int:
    start, end = source.tell(), source.seek(0, io.SEEK_END)
    return end - source.seek(start)


def _count_lines(source: io.BufferedReader, encoding: str) -> None:
    """Refuse a file that is too long before parsing it, since counting its lines is far quicker."""
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)("replace"), translate=True)
    start, count = source.tell(), 0
    for chunk in iter(partial(source.read, 1 << 20), b""):
        count += decoder.decode(chunk).count("\n")
        if count > MAX_LINES:
            raise _over_the_limit()
    source.seek(start)


def lines_of(source: io.BufferedReader, encoding: str | None, endless: bool) -> Iterator[str]:
    """An endless stream gives each line as soon as it arrives, and has no limit but on the length of a line."""
    return chain.from_iterable(_batches(source, encoding, endless))


def _batches(source: io.BufferedReader, encoding: str | None, endless: bool) -> Iterator[list[str]]:
    size = _size(source) if source.seekable() and not endless else 0
    if size > MAX_SIZE:
        raise _over_the_limit()
    name = _encoding(source.peek(1024)[:1024], encoding)
    try:
        text = io.TextIOWrapper(source, name, "surrogateescape" if name == "utf-8-sig" else "strict")
    except LookupError:
        raise InputError(f"--encoding {name!r} is not a known text encoding; try cp1252 or utf-8") from None
    try:
        if size > MAX_LINES:
            _count_lines(source, name)
        count, size, ahead, more = 0, 0, 0 if endless else MAX_LINE // 2, True
        while more:
            chunk = text.read(ahead)
            more = len(chunk) == ahead and bool(chunk := chunk + text.readline(MAX_LINE + 2))
            lines = io.StringIO(chunk).readlines()
            count, size = count + len(lines), size + len(chunk)
            if lines and len(lines[-1].rstrip("\n")) > MAX_LINE:  # only the last can be so long
                raise InputError(f"line {count} is longer than the limit of {MAX_LINE:,} characters")
            if (count > MAX_LINES or size > MAX_SIZE) and not endless:
                raise _over_the_limit()
            yield lines
    except UnicodeError:
        raise InputError(f"the file is not valid {name} text; save it as UTF-8, or give --encoding") from None
    finally:
        if not source.closed:
            text.detach()  # the source is the caller's to close
