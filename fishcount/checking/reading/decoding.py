"""Bytes to lines of text: encodings, line ends and invisible characters."""

import codecs
import os
import re
from contextlib import suppress
from typing import IO

from fishcount.checking.reading.terms import Line
from fishcount.errors import FileError

# Reading takes about a minute at either limit.
MAX_BYTES = 1_000_000_000
MAX_NUMBERS = 4_000_000

_CHUNK = 1 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTAINERS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"%PDF", b"{\\rtf")
_PLAINER = (
    ("[\u00a0\u2000-\u200a\u202f\u205f\u3000\f\v]", " "),
    ("[\ufeff\u200b-\u200f\u2060\u00ad\x1a]|\x1b\\[[0-9;]*m", ""),
    ("[\u2212\u2013]", "-"),
    ("[\u201c\u201d]", '"'),
    ("[\u2018\u2019]", "'"),
    ("\u2026", "..."),
    ("\uff0c", ","),
    ("[\x85\u2028\u2029]", "\n"),
)


def read_bytes(file: IO[bytes], force: bool = False) -> bytes:
    """All of it, unless it soon shows itself to be binary or absurdly large. It may be endless."""
    chunks, size, numbers, stated = [], 0, 0, 0
    with suppress(OSError):
        stated = os.fstat(file.fileno()).st_size
    while chunk := file.read(_CHUNK):
        chunks.append(chunk)
        size += len(chunk)
        numbers += sum(map(chunk.count, (b"\n", b",", b";")))
        if not force and (max(size, stated) > MAX_BYTES or numbers > MAX_NUMBERS):
            raise FileError(
                f"it is too large, with over {MAX_BYTES // 10**9} GB or {MAX_NUMBERS // 10**6} million "
                "numbers; check a part of it, or pass --force"
            )
        if len(chunks) == 1:
            _require_text(chunk, _decoded(chunk))
    return b"".join(chunks)


def lines_of(data: bytes) -> list[Line]:
    """The lines that are not blank."""
    text = _decoded(data)
    _require_text(data, text)
    if not text.isascii() or any(control in text for control in "\f\v\x1a\x1b"):
        for pattern, plain in _PLAINER:
            text = re.sub(pattern, plain, text)
        text = re.sub("[\uff10-\uff19]", lambda wide: str(int(wide[0])), text)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return [Line(at, line) for at, line in enumerate(text.split("\n"), 1) if line and not line.isspace()]


def _decoded(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    for start, name in ((1, "utf-16-le"), (0, "utf-16-be")):
        if not encoding and data[start:4096:2].count(0) > len(data[:4096]) // 4:
            encoding = name
    if encoding:
        return data.decode(encoding, "replace")
    # Digits are the same in every legacy code page, so a wrong guess can garble only comments.
    text = data.decode("utf-8", "surrogateescape")
    return text if text.isascii() else re.sub("[\udc80-\udcff]", _legacy_character, text)


def _legacy_character(escaped: re.Match[str]) -> str:
    return bytes([ord(escaped[0]) - 0xDC00]).decode("cp1252", "replace")


def _require_text(data: bytes, text: str) -> None:
    start = text[:4096]
    controls = len(re.findall("[\x01-\x08\x0e-\x19\x1c-\x1f]", start))
    if data.startswith(_CONTAINERS) or "\0" in text or controls > 2 + len(start) // 50:
        raise FileError("it is a binary file, not text; unpack it, or export the terms as CSV or plain text")
