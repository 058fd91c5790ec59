"""Bytes to lines of text: gzip, encodings, line ends and invisible characters."""

import io
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import IO

from fishcount.checking.reading.terms import Line
from fishcount.errors import FileError
from fishcount.matrices.forms.characters import encoding_of, plainer

# Reading takes about a minute at either limit.
MAX_BYTES = 1_000_000_000
MAX_NUMBERS = 4_000_000

_CHUNK = 1 << 20
_GZIP = b"\x1f\x8b"
_CONTAINERS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", _GZIP, b"%PDF", b"{\\rtf")
_STAND_INS = (
    (
        r"version https://\S*git-lfs",
        "it is a Git LFS pointer, not the file itself; fetch that with 'git lfs pull'",
    ),
    (
        r"(?is)(?:<[?!][^>]{0,500}>\s*){0,5}<(?:!doctype html|html|head|body|title|meta|table|div|pre|h1)\b",
        "it is a web page, not the terms themselves; download the raw file, or paste the terms as text",
    ),
)
_SUPERSCRIPTS = "\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079"
_SUBSCRIPTS = "".join(chr(0x2080 + digit) for digit in range(10))
_IN_ASCII = str.maketrans(_SUPERSCRIPTS + _SUBSCRIPTS + "\u2502\u2503\u2551", "0123456789" * 2 + "|||")
_TYPESET = (
    ("(?<=[0-9])[\u2009\u202f](?=[0-9]{3}(?![0-9]))", "_"),  # A thin space only ever groups thousands.
    (f"(?<![{_SUPERSCRIPTS}])(?=[{_SUPERSCRIPTS}])", "^"),
    (f"(?<![{_SUBSCRIPTS}])(?=[{_SUBSCRIPTS}])", "_"),
    ("[\u22ee\u22ef]", "..."),
)


def read_bytes(file: IO[bytes], force: bool = False) -> bytes:
    """All of it, unpacked, unless it soon shows itself to be binary or absurdly large. It may be endless."""
    chunks: list[bytes] = []
    size, numbers, stated = 0, 0, 0
    separators = [b"\n", b",", b";"]
    with suppress(OSError):
        stated = os.fstat(file.fileno()).st_size
    for chunk in _unpacked(file):
        if not chunks and len(re.findall(rb"\nA[0-9]{6} ,", chunk)) > 100:
            separators = [b"\n"]  # Of the OEIS's file `stripped`, only one line is read.
        chunks.append(chunk)
        size += len(chunk)
        numbers += sum(map(chunk.count, separators))
        if not force and (max(size, stated) > MAX_BYTES or numbers > MAX_NUMBERS):
            raise FileError(
                f"it is too large, with over {MAX_BYTES // 10**9} GB or {MAX_NUMBERS // 10**6} million "
                "numbers; check a part of it, or pass --force"
            )
        if len(chunks) == 1:
            _require_text(chunk, _decoded(chunk))
    return b"".join(chunks)


def _unpacked(file: IO[bytes]) -> Iterator[bytes]:
    """A chunk at a time, so that the limits stop a small file that unpacks to a huge one."""
    start = file.read(_CHUNK)
    if not start.startswith(_GZIP):
        yield from chain([start], iter(lambda: file.read(_CHUNK), b"")) if start else ()
        return
    import gzip

    try:
        with gzip.GzipFile(fileobj=_Resumed(start, file)) as unpacked:
            yield from iter(lambda: unpacked.read(_CHUNK), b"")
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise FileError("its gzip data is damaged or cut off; download or pack it again") from None


class _Resumed(io.BytesIO):
    """A stream with its start put back, since a pipe cannot be rewound."""

    def __init__(self, start: bytes, rest: IO[bytes]) -> None:
        super().__init__(start)
        self._rest = rest

    def read(self, size: int | None = -1, /) -> bytes:
        wanted = _CHUNK if size is None or size < 0 else size
        data = super().read(wanted)
        return data + self._rest.read(wanted - len(data))


def lines_of(data: bytes) -> list[Line]:
    """The lines that are not blank."""
    text = _decoded(data)
    _require_text(data, text)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return [Line(at, line) for at, line in enumerate(text.split("\n"), 1) if line and not line.isspace()]


def _decoded(data: bytes) -> str:
    encoding = encoding_of(data)
    text = data.decode(encoding, "replace") if encoding else data.decode("utf-8", "surrogateescape")
    if not text.isascii():
        for pattern, plain in _TYPESET:
            text = re.sub(pattern, plain, text)
        text = text.translate(_IN_ASCII)
    return plainer(text)


def _require_text(data: bytes, text: str) -> None:
    start = text[:4096]
    controls = len(re.findall("[\x01-\x08\x0e-\x19\x1c-\x1f]", start))
    if data.startswith(_CONTAINERS) or "\0" in text or controls > 2 + len(start) // 50:
        raise FileError("it is a binary file, not text; unpack it, or export the terms as CSV or plain text")
    for pattern, message in _STAND_INS:
        if re.match(pattern, start.lstrip("\ufeff \t\r\n")):
            raise FileError(message)
