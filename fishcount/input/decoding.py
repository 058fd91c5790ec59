"""A stream of bytes as numbered lines of text. Only one chunk and one unfinished line are kept at a time.

The bytes may be packed with gzip, and may be UTF-8, UTF-16, UTF-32 or a legacy code page, with any line ends.
"""

import codecs
import io
import math
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, count
from typing import NamedTuple

from fishcount.errors import FileError, LimitError
from fishcount.input.characters import plainer

_GZIP = b"\x1f\x8b"
_GZIP_WINDOW = 16 + zlib.MAX_WBITS  # zlib's way to ask for gzip's header and checksum
_MOST_UNPACKED_AT_ONCE = 2**16
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# How zip and xlsx, xls, gzip within gzip, PDF and RTF start.
_BINARY_FORMATS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", _GZIP, b"%PDF", b"{\\rtf")
_SAMPLE = 4096  # The encoding, and whether the input is text, are judged by this much of its start.
_CONTROL = re.compile("[\x01-\x08\x0e-\x19\x1c-\x1f]")


class Line(NamedTuple):
    number: int  # from 1
    text: str


def numbered_lines(
    chunks: Iterable[bytes], longest: float = math.inf, simplify: Callable[[str], str] = plainer
) -> Iterator[Line]:
    r"""Yield every line, blank ones too, as soon as its end has arrived.

    A line of over `longest` characters is a LimitError, and binary data is a FileError.
    `simplify` replaces typographic characters. It is given whole lines, several at a time.

    >>> list(numbered_lines([b"0 1\r", b"\n1 \xe2\x88", b"\x921"]))
    [Line(number=1, text='0 1'), Line(number=2, text='1 -1')]
    """
    number, length = 1, 0
    unfinished: list[str] = []
    for decoded in _decoded(_unpacked(iter(chunks))):
        text, zero_byte, _ = decoded.partition("\0")
        finished, line_end, rest = text.rpartition("\n")
        if line_end:
            lines = simplify("".join([*unfinished, finished])).split("\n")
            yield from map(Line, count(number), lines)
            number, length, unfinished = number + len(lines), 0, []
        if zero_byte:
            raise _binary(number)
        unfinished.append(rest)
        length += len(rest)
        if length > longest:
            raise LimitError(
                f"line {number} has over {longest:.0f} characters, the most that would fit in memory; "
                "break it into shorter lines, or --force reads it anyway"
            )
    if length:
        yield Line(number, simplify("".join(unfinished)))


def _binary(line: int, sign: str = "") -> FileError:
    return FileError(
        f"line {line} is binary, not text{sign}; unpack the file, or export it as CSV or plain text"
    )


def _first_bytes(chunks: Iterator[bytes]) -> bytes:
    """Enough to show gzip or a byte-order mark, but without waiting for more than a first short line."""
    start = b""
    while len(start) < 4 and b"\n" not in start and (chunk := next(chunks, b"")):
        start += chunk
    return start


def _unpacked(chunks: Iterator[bytes]) -> Iterator[bytes]:
    start = _first_bytes(chunks)
    whole = chain([start], chunks)
    return _gunzipped(whole) if start.startswith(_GZIP) else whole


def _gunzipped(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Unpack in small pieces, so that the caller's limits stop a small file that unpacks to a huge one.

    The module gzip would wait for a full buffer, and so hold up a pipe.
    """
    damaged = FileError("the gzip data is damaged or cut off; download or pack the file again")
    member = zlib.decompressobj(_GZIP_WINDOW)
    for packed in chunks:
        while packed:
            if member.eof:  # Padding or another member may follow, as after `cat a.gz b.gz`.
                if not (packed := packed.lstrip(b"\0")):
                    break
                member = zlib.decompressobj(_GZIP_WINDOW)
            try:
                piece = member.decompress(packed, _MOST_UNPACKED_AT_ONCE)
            except zlib.error:
                raise damaged from None
            if piece:
                yield piece
            packed = member.unused_data if member.eof else member.unconsumed_tail
    if not member.eof:
        raise damaged


def _decoded(chunks: Iterator[bytes]) -> Iterator[str]:
    """Yield the text of each chunk, with every line end as LF."""
    start = _first_bytes(chunks)
    encoding = _encoding_of(start)
    errors = "surrogateescape" if encoding == "utf-8" else "replace"  # `plainer` decodes the escaped bytes.
    sample = start[:_SAMPLE].decode(encoding, errors)
    if start.startswith(_BINARY_FORMATS):
        raise _binary(1)
    if len(controls := _CONTROL.findall(sample)) > 2 + len(sample) // 50:
        above = _with_line_feeds(sample.partition(controls[0])[0])
        raise _binary(1 + above.count("\n"), f": it has the control character U+{ord(controls[0]):04X}")
    characters = codecs.getincrementaldecoder(encoding)(errors)
    decoder = io.IncrementalNewlineDecoder(characters, translate=False)  # It never parts CR from LF.
    for chunk in chain([start], chunks):
        yield _with_line_feeds(decoder.decode(chunk))
    yield _with_line_feeds(decoder.decode(b"", final=True))


def _with_line_feeds(text: str) -> str:
    """CR CR LF is one line end too: Python's csv module writes it on Windows."""
    for line_end in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028", "\u2029"):
        text = text.replace(line_end, "\n")
    return text


def _encoding_of(start: bytes) -> str:
    """By the byte-order mark, or by the zero bytes of UTF-16. A legacy code page passes for UTF-8."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    sample = start[:_SAMPLE]
    for high_bytes, encoding in ((sample[1::2], "utf-16-le"), (sample[::2], "utf-16-be")):
        if high_bytes.count(0) > len(sample) // 4:
            return encoding
    return "utf-8"
