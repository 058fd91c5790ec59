"""Numbered lines, gathered into the text of one object at a time.

An object ends with its line, unless a bracket or a LaTeX environment is still open there.

>>> from fishcount.matrices.forms import matrix
>>> lines = [Line(1, "[[1 1]  # NumPy"), Line(2, " [0 1]]"), Line(3, "[[3]],")]
>>> [(found.place, found.text) for found in object_texts(lines, matrix, longest=100)]
[('line 1 to line 2', '[[1 1]\\n[0 1]]'), ('line 3', '[[3]]')]
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fishcount.errors import LimitError
from fishcount.input.comments import without_comments
from fishcount.input.decoding import Line
from fishcount.matrices.forms import ReadableForm, digraph6
from fishcount.matrices.forms.notation import NAME, Unreadable

# A line that is held costs as much memory as this many more characters.
LINE_OVERHEAD = 10

# The corners ⎡ and ⎦ start and end a matrix that SymPy draws.
_OPENING_AND_CLOSING = (("[", "]"), ("(", ")"), ("{", "}"), ("⟨", "⟩"), ("⎡", "⎦"), ("\\begin{", "\\end{"))
# A name whose value follows on the next line, LaTeX's dollars, or a spreadsheet's empty row.
_HOLDS_NO_OBJECT = re.compile(rf'{NAME}\s*:?=|\$\$?|(?:[,;\s]|"")*')
_QUOTED_FIELD = re.compile('"([^"]*(?:""[^"]*)*)"')
_LATEX_ROW_END_FIRST = re.compile(r"\s*\\\\(?=[\s0-9]*&)")


class ObjectText(NamedTuple):
    first: int  # the number of its first line
    last: int
    text: str

    @property
    def place(self) -> str:
        return f"line {self.first}" + (f" to line {self.last}" if self.last > self.first else "")


def object_texts(lines: Iterable[Line], form: ReadableForm, longest: float) -> Iterator[ObjectText]:
    """Yield each object's text without comments, as soon as its last line has arrived."""
    is_digraph6 = form is digraph6  # Brackets are among its letters.
    held: list[str] = []
    first = last = depth = length = 0
    for last, line in without_comments(_unlike_a_comment(line, is_digraph6) for line in lines):
        text = line.strip().removeprefix(digraph6.HEADER)
        if not held:
            if _HOLDS_NO_OBJECT.fullmatch(text):
                continue
            first = last
        held.append(text)
        depth += 0 if is_digraph6 else _opened(text)
        if depth <= 0:
            yield ObjectText(first, last, "\n".join(held).rstrip(",; \t"))
            held, depth, length = [], 0, 0
        elif (length := length + len(text) + LINE_OVERHEAD) > longest:
            raise LimitError(
                f"the bracket that opens in line {first} is still open in line {last}, and no more would "
                "fit in memory; close it, or --force reads on anyway"
            )
    if held:
        yield ObjectText(first, last, "\n".join(held))


def _opened(text: str) -> int:
    """How many more brackets and LaTeX environments the text opens than it closes."""
    opened = 0
    for opening, closing in _OPENING_AND_CLOSING:
        if opening in text or closing in text:
            opened += text.count(opening) - text.count(closing)
    return opened


def _unlike_a_comment(line: Line, is_digraph6: bool) -> Line:
    """Respell data that starts as a comment does: digraph6 without its "&", or LaTeX's end of a row."""
    if "\\\\" not in line.text and "```" not in line.text:
        return line
    if not is_digraph6:
        row_end = _LATEX_ROW_END_FIRST.match(line.text)
        return line._replace(text="\\cr " + line.text[row_end.end() :]) if row_end else line
    try:
        digraph6.size_and_body(line.text.strip())
    except Unreadable:
        return line
    return line._replace(text="&" + line.text.strip())


def unquoted(text: str) -> str:
    """The text without the quotes that a spreadsheet puts about a field, or Python about a string."""
    if text.startswith('"'):
        return _QUOTED_FIELD.sub(lambda field: field[1].replace('""', '"'), text)
    return text[1:-1] if len(text) > 2 and text[0] == text[-1] == "'" else text
