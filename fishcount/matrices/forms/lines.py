"""A stream of bytes as the lines that hold an object. Only one line is kept at a time."""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain

from fishcount.errors import FileError, LimitError
from fishcount.matrices.forms.characters import encoding_of, plainer
from fishcount.matrices.forms.digraph6 import HEADER

# Those of Python and Sage, LaTeX, C, Markdown, PARI/GP and Mathematica, and nauty's reports.
# A spreadsheet's error, such as #REF! or #N/A, is none: it stands in place of a number.
_COMMENT = re.compile(r"#(?![A-Z][A-Z/0]+[!?]|N/A).*|^\s*(%|//|```|\\\\|>[AZ] ).*|^\s*\(\*.*?\*\)")
_QUOTED_CELL = re.compile('"([^"]*(?:""[^"]*)*)"')
_BINARY = re.compile("[\0-\x08\x0e-\x19]|^\x1f")


def object_lines(chunks: Iterator[bytes], longest: float) -> Iterator[tuple[int, str]]:
    """Each with its number, without comments, or the quotes and empty cells of a spreadsheet."""
    for number, line in _lines(chunks, longest):
        text = _COMMENT.sub("", plainer(line)).strip().removeprefix(HEADER).rstrip(",; \t")
        if text.startswith('"'):
            text = _QUOTED_CELL.sub(lambda cell: cell[1].replace('""', '"'), text)
        if text:
            yield number, text


def _lines(chunks: Iterator[bytes], longest: float) -> Iterator[tuple[int, str]]:
    number, length = 1, 0
    unfinished: list[str] = []
    for text in _decoded(chunks):
        *finished, rest = re.split("[\n\x85\u2028\u2029]", text)
        for end in finished:
            yield number, _as_text("".join(unfinished) + end, number)
            number, length, unfinished = number + 1, 0, []
        unfinished.append(_as_text(rest, number))
        length += len(rest)
        if length > longest:
            raise LimitError(
                f"line {number} has over {longest:.0f} characters, the most that would fit in memory; "
                "give one object a line, or --force reads it anyway"
            )
    yield number, "".join(unfinished)


def _as_text(text: str, number: int) -> str:
    if _BINARY.search(text):
        raise FileError(f"line {number} is binary, not text; unpack the file, or save it as plain text")
    return text


def _decoded(chunks: Iterator[bytes]) -> Iterator[str]:
    """With every line end as LF."""
    start = b""
    while len(start) < 4 and b"\n" not in start and (chunk := next(chunks, b"")):
        start += chunk
    encoding = encoding_of(start)
    characters = codecs.getincrementaldecoder(encoding or "utf-8")(
        "replace" if encoding else "surrogateescape"
    )
    decoder = io.IncrementalNewlineDecoder(characters, translate=True)
    yield from map(decoder.decode, chain([start], chunks))
    yield decoder.decode(b"", final=True)
