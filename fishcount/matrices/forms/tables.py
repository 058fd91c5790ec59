"""One object that is spread over all the lines, as `--whole` says: a table, perhaps under a header.

These lines become the intervals [["0.5", "1.5"], ["1", "2"]]:

    name;from;to
    a;0,5;1,5
    b;1;2
"""

import csv
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from fishcount.errors import RequestError
from fishcount.input.comments import SHEET_ERROR
from fishcount.input.numbers import grouped_in, real_in
from fishcount.matrices.forms import ReadableForm
from fishcount.matrices.forms.lines import ObjectText, unquoted
from fishcount.matrices.forms.notation import DOTS, Unreadable, items, shown
from fishcount.matrices.forms.poset import WITHOUT_SIZE
from fishcount.matrices.forms.reading import cannot_read
from fishcount.text import plural


class TableKind(NamedTuple):
    on_each_line: str
    width: int | None  # the numbers on a line; None if there are as many as lines


TABLES = {
    "matrix": TableKind("a row", None),
    "intervals": TableKind("an interval", 2),
    "matching": TableKind("an arc", 2),
    "poset": TableKind("an arc", 2),
    "ascent": TableKind("a letter", 1),
    "permutation": TableKind("a number", 1),
}

_DELIMITERS = "\t;|&,"  # The first of these that a line holds separates its fields. Failing all, spaces do.
_BRACKET = re.compile(r"[\[({<⟨⎡]")
_NUMBER_START = re.compile(r"(?<![\w.])\.?[0-9]")
_FAILED_NUMBER = re.compile(rf"\b(?:(?i:nan|infinity)|NA|Inf)\b|-inf\b|{SHEET_ERROR}")
_LETTER = re.compile(r"[^\W\d]")
_RULE = re.compile(r"[-=+|:\s]+|\[\s+\]")  # under a header, or between SymPy's rows
_SIZE = re.compile(r"(?:(?:size|n)\b[\s:=,;]*)?([0-9]+)", re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]+,[0-9]+(?:[eE][-+]?[0-9]+)?")


class TableRow(NamedTuple):
    source: ObjectText
    fields: list[Any]


def is_header(text: str) -> bool:
    """Whether the line has words and no number, or several fields that each start with a letter.

    >>> is_header("start (s)"), is_header("day 1,day 2"), is_header("a,1"), is_header("-inf,inf")
    (True, True, False, False)
    """
    if not _LETTER.search(text) or _FAILED_NUMBER.search(text):
        return False
    if not _NUMBER_START.search(text):
        return True
    fields = _delimited_fields(text)
    return len(fields) > 1 and all(map(_is_name, fields))


def width_as_row(text: str) -> int:
    """How many numbers the text holds as a row of a table, after any name; 0 if it is no such row."""
    if text.startswith(("[[", '{"')):
        return 0
    try:
        fields = _fields(text)
    except Unreadable:
        return 0
    numbers = fields[1:] if fields and _is_name(fields[0]) else fields
    return len(numbers) if all(map(_is_number, numbers)) else 0


def whole_value(texts: Sequence[ObjectText], form: ReadableForm) -> object:
    """The one value that all the texts make up, for the form to read."""
    if form.NAME == "digraph6":
        return "".join(unquoted(found.text) for found in texts)
    texts = [found for found in texts if not _RULE.fullmatch(found.text)] or texts
    header, body = _header_and_body(texts)
    kind = TABLES.get(form.NAME)
    is_complete = len(body) == 1 and (_BRACKET.search(body[0].text) or not width_as_row(body[0].text))
    if kind is None or kind.width == 1 or is_complete:  # Then the line ends are only spaces.
        return "\n".join(unquoted(found.text) for found in body)
    if form.NAME != "poset":
        return _table(header, body, form)
    if not (size := _SIZE.fullmatch(body[0].text)):
        raise _refusal(body[0], form, Unreadable(WITHOUT_SIZE, "put the size alone on a line above the arcs"))
    return {"size": size[1], "covers": _table(*_header_and_body(body[1:]), form)}


def _header_and_body(texts: Sequence[ObjectText]) -> tuple[str, Sequence[ObjectText]]:
    """The last of the lines of words at the top, and the lines below it. Words alone are a body to refuse."""
    start = next((place for place, found in enumerate(texts) if not is_header(found.text)), 0)
    return texts[start - 1].text if start else "", texts[start:]


def _table(header: str, body: Sequence[ObjectText], form: ReadableForm) -> list[list[str]]:
    """The numbers of each line, as text with decimal points. A refusal names the line at fault."""
    kind, rows = TABLES[form.NAME], []
    for found in body:
        try:
            rows.append(TableRow(found, _fields(found.text)))
        except Unreadable as cause:
            raise _refusal(found, form, cause) from None
    rows = _without_names(header, rows, kind.width)
    if kind.width is None and len(rows) > 1 and all(len(row.fields) == 1 for row in rows):
        rows = [row._replace(fields=list(row.fields[0])) for row in rows]  # The rows are digits alone.
    remedy = f"with --whole, give {kind.on_each_line} on each line"
    for row in rows:
        for field in row.fields:
            if not _is_number(field):
                fault = f"{shown(field)} stands where a number should" if field else "a number is missing"
                raise _refusal(row.source, form, Unreadable(fault, remedy))
        if kind.width and len(row.fields) != kind.width:
            raise _refusal(
                row.source, form, Unreadable(f"it has {plural(len(row.fields), 'number')}", remedy)
            )
    _require_one_decimal_mark(rows, form)
    return [[field.replace(",", ".") for field in row.fields] for row in rows]


def _fields(text: str) -> list[Any]:
    """The fields of a line, without the empty ones at either end."""
    if _BRACKET.search(text):
        return items(unquoted(text))
    return _delimited_fields(text)


def _delimited_fields(text: str) -> list[str]:
    text = text.rstrip("\\ ")  # LaTeX's end of a row
    delimiter = next((mark for mark in _DELIMITERS if mark in text), " ")
    try:
        fields = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:  # A field is longer than that module allows.
        fields = text.split(delimiter)
    fields = [field.strip(" ,") for field in fields]
    filled = [place for place, field in enumerate(fields) if field]
    return fields[filled[0] : filled[-1] + 1] if filled else []


def _without_names(header: str, rows: list[TableRow], width: int | None) -> list[TableRow]:
    """Drop a first column too many, if it holds names, or numbers the rows and has no heading of its own.

    pandas and R write such a column. pandas numbers the columns too, unless they have names.
    """
    body, headings = rows, len(_delimited_fields(header))
    if len(rows) > 1 and _counts_up(rows[0].fields) and len(rows[1].fields) == len(rows[0].fields) + 1:
        body, headings = rows[1:], len(rows[0].fields)
    width = width or len(body)
    if any(len(row.fields) != width + 1 for row in body):
        return rows
    firsts = [row.fields[0] for row in body]
    if all(map(_is_name, firsts)) or (headings == width and _counts_up(firsts)):
        return [row._replace(fields=row.fields[1:]) for row in body]
    return rows


def _require_one_decimal_mark(rows: list[TableRow], form: ReadableForm) -> None:
    """A comma in a field is a decimal comma. Refuse a table where it, or a point, may group thousands."""
    with_comma = [(row.source, field) for row in rows for field in row.fields if "," in field]
    if not with_comma:
        return
    doubtful = [(row.source, field) for row in rows for field in row.fields if "." in field.strip(".")]
    if all(grouped_in(field) is not None and ";" not in source.text for source, field in with_comma):
        doubtful = with_comma
    if doubtful:
        source, field = doubtful[0]
        cause = f"the mark in {shown(field)} may be a decimal one, or may group thousands"
        raise _refusal(source, form, Unreadable(cause, "write decimal points only, and group no digits"))


def _is_number(field: object) -> bool:
    return isinstance(field, str) and (
        field.isdigit()
        or field in DOTS
        or real_in(field) is not None
        or bool(_DECIMAL_COMMA.fullmatch(field))
    )


def _is_name(field: object) -> bool:
    return isinstance(field, str) and field[:1].isalpha()


def _counts_up(fields: list[Any]) -> bool:
    return any(fields == [str(first + k) for k in range(len(fields))] for first in (0, 1))


def _refusal(found: ObjectText, form: ReadableForm, cause: Unreadable) -> RequestError:
    return RequestError(f"{found.place}: {cannot_read(found.text, form, cause)}")


class TableWatch:
    """It is shown each line in turn, and keeps none.

    >>> from fishcount.matrices.forms import intervals
    >>> watch = TableWatch(intervals)
    >>> watch.see("10 20")
    >>> watch.see("15 30")
    >>> watch.saw_a_table
    True
    """

    def __init__(self, form: ReadableForm) -> None:
        self._kind = TABLES.get(form.NAME)
        self._lines = self._first_width = 0
        self._all_are_rows = True

    def see(self, text: str) -> None:
        self._lines += 1
        self._all_are_rows = self._all_are_rows and self._is_row(text)
        if self._all_are_rows and self._lines == 1:
            self._first_width = len(text) if text.isdigit() else width_as_row(text)

    def may_explain_failure(self, text: str) -> bool:
        """Whether the line that was seen last, and has failed, is a row or a header."""
        return self._kind is not None and (self._is_row(text) or (self._lines == 1 and is_header(text)))

    @property
    def saw_a_table(self) -> bool:
        """Whether there were several lines, all of them rows. A matrix's rows must also make a square."""
        if not self._kind or not self._all_are_rows or self._lines < 2:
            return False
        return self._kind.width is not None or self._first_width == self._lines

    @property
    def advice(self) -> str:
        on_each_line = self._kind.on_each_line if self._kind else "a part"
        return f"if the input is one object with {on_each_line} on each line, add --whole"

    def _is_row(self, text: str) -> bool:
        if not self._kind:
            return False
        if self._kind.width == 1:
            return len(text) == 1 and text.isdigit()  # Several digits, or brackets, make a whole word.
        width = width_as_row(text)
        return width > 0 and self._kind.width in (None, width)
