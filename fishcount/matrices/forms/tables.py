"""One object that is spread over all the lines, as `--whole` says: a table, perhaps under a header.

A table has one delimiter and one header. Any other line that is passed over, and may be a row, gets a note.

These lines become the intervals [["0.5", "1.5"], ["1", "2"]]:

    name;from;to
    a;0,5;1,5
    b;1;2
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import filterfalse
from typing import Any, NamedTuple

from fishcount.errors import RequestError
from fishcount.input.comments import SHEET_ERROR
from fishcount.input.decoding import Line
from fishcount.input.numbers import grouped_in, real_in
from fishcount.input.pasted import LATEX_ROW_END, delimiter_of, fields_of, trimmed
from fishcount.matrices.forms import ReadableForm
from fishcount.matrices.forms.notation import DOTS, Unreadable, items, shown
from fishcount.matrices.forms.reading import cannot_read
from fishcount.text import plural

Say = Callable[[str], None]
Texts = Sequence["ObjectText"]

_QUOTED_FIELD = re.compile('"([^"]*(?:""[^"]*)*)"')
_BRACKET = re.compile(r"[\[({<⟨⎡]")
_NUMBER_START = re.compile(r"(?<![\w.])\.?[0-9]")
_FAILED_NUMBER = re.compile(rf"\b(?:(?i:nan|infinity)|NA|Inf)\b|-inf\b|{SHEET_ERROR}")
_LETTER = re.compile(r"[^\W\d]")
_RULE = re.compile(r"(?!.*[|\s]-\s)[-=+|:\s]+|\[\s+\]")  # under a header, or between SymPy's rows
_SIZE = re.compile(r"(?:(?:size|n)\b[\s:=,;]*)?([0-9]+)", re.IGNORECASE)
_NAME_AND_NUMBERS = re.compile(r'"?[^\W\d].*[,;|\s]"?-?[0-9.]+"?')
_HASH_IN_A_NAME = re.compile(r'\s*"?[^\W\d][^#0-9]*(?:(?<=\w)#|(?<=\w )#(?=\S))')  # C# and Task #1
_COMMENTED_ROW = re.compile(r'\s*"?(?:#|%(?![0-9])).*[0-9]"?[,;|\s]+"?-?[0-9.]+"?\s*|\?\s+\?\s*')
_REMARKS = re.compile(r"(?i)(?:name|label|task|note|remark|comment|description|status)s?")
_TOTAL = re.compile(r"(?i)(?:grand |sub)?(?:total|sum)s?:?")
_START, _END = r"start|begin|(?:from|left|lo|lower|min)\b", r"end|stop|finish|(?:to|right|hi|upper|max)\b"
_NAMES_BOTH_ENDS = re.compile(rf"(?i)\b(?:{_START}).*\b(?:{_END})")
_UNITS = re.compile(r"(?:\W*\b(?:units?|m?s|sec(?:onds)?|min(?:utes)?|h|hours|days|years|[ck]?m)\b){2,}\W*")
_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]+,[0-9]+(?:[eE][-+]?[0-9]+)?")


class ObjectText(NamedTuple):
    first: int  # the number of its first line
    last: int
    text: str

    @property
    def place(self) -> str:
        return f"line {self.first}" + (f" to line {self.last}" if self.last > self.first else "")


class TableRow(NamedTuple):
    source: ObjectText
    fields: list[Any]


def unquoted(text: str) -> str:
    """The text without the quotes that a spreadsheet puts about a field, or Python about a string."""
    if text.startswith('"'):
        return _QUOTED_FIELD.sub(lambda field: field[1].replace('""', '"'), text)
    return text[1:-1] if len(text) > 2 and text[0] == text[-1] == "'" else text


def table_lines(lines: Iterable[Line], say: Say) -> Iterator[Line]:
    """Keep a # in a row's name from starting a comment, and name each comment that ends as a row does."""
    for at, text in lines:
        if _COMMENTED_ROW.fullmatch(text):
            say(f"Note: line {at} was passed over as a comment or prompt; if it is a row, correct it.")
        elif _HASH_IN_A_NAME.match(text) and _NAME_AND_NUMBERS.fullmatch(text.strip()):
            text = text.replace("#", "\N{FULLWIDTH NUMBER SIGN}")
        yield Line(at, text)


def one_value(texts: Texts, form: ReadableForm, say: Say) -> object:
    """The one value that all the texts make up, for the form to read."""
    table = form.TABLE
    if not table.line_end:
        return "".join(unquoted(found.text) for found in texts)
    texts = [found for found in texts if not _RULE.fullmatch(found.text)] or texts
    start = _lines_of_words(texts)
    first, *others = body = texts[start:]
    is_complete = not others and (_is_bracketed(first.text) or not _width_as_row(first.text))
    runs_on = not table.on_each_line or table.width == 1 or is_complete  # Then line ends are only spaces.
    if not runs_on and not table.without_size:
        return _table(texts, form, say)
    if start > 1:
        say(_passed_over(texts[:start]))
    if runs_on:
        return table.line_end.join(unquoted(found.text) for found in body)
    if not (size := _SIZE.fullmatch(first.text)):
        cause = Unreadable(table.without_size, "put the size alone on a line above the arcs")
        raise _refusal(first, form, cause)
    return [size[1], _table(others, form, say) if others else []]


def _table(texts: Texts, form: ReadableForm, say: Say) -> list[list[str]]:
    """The numbers of each line, as text with decimal points. A refusal names the line at fault."""
    width, rows = form.TABLE.width, []
    header, body, delimiter = _header_and_body(texts, width is None, say)
    for found in body:
        try:
            rows.append(TableRow(found, _fields(found.text, delimiter)))
        except Unreadable as cause:
            raise _refusal(found, form, cause) from None
        if rows[-1].fields and (total := _TOTAL.fullmatch(str(rows[-1].fields[0]))):
            if found is body[-1] or "total" in total[0].lower():  # Further up, "Sum" may name a task.
                raise _refusal(found, form, Unreadable("it looks like a row of sums", "remove or rename it"))
            say(f"Note: {found.place} was read as a row; if it holds the sums of others, remove it.")
    headings = _delimited_fields(header, delimiter)
    if width and (remarks := {at for at, name in enumerate(headings) if _REMARKS.fullmatch(name)} - {0}):
        rows = [TableRow(line, [x for at, x in enumerate(row) if at not in remarks]) for line, row in rows]
    rows = _without_names(len(headings), rows, width)
    if width is None and len(rows) > 1 and all(len(row.fields) == 1 for row in rows):
        rows = [row._replace(fields=list(row.fields[0])) for row in rows]  # The rows are digits alone.
    remedy = f"with --whole, give {form.TABLE.on_each_line} on each line"
    for source, fields in rows:
        for field in filterfalse(_is_number, fields[1:] + fields[:1]):  # The first may well be a name.
            fault = f"{shown(field)} stands where a number should" if field else "a number is missing"
            raise _refusal(source, form, Unreadable(fault, remedy))
        if width and len(fields) != width:
            raise _refusal(source, form, Unreadable(f"it has {plural(len(fields), 'number')}", remedy))
    _require_one_decimal_mark(rows, form)
    return [[field.replace(",", ".") for field in row.fields] for row in rows]


def _header_and_body(texts: Texts, is_square: bool, say: Say) -> tuple[str, Texts, str | None]:
    """The header, which may be empty, the lines below it, and their delimiter.

    The header has a different name for each column. So may a title above it, or a row without numbers below.
    So take the one that names a start and an end, or else the first. Take the last if spaces part the fields,
    as they do any title, or in a matrix, which is no square if it loses a row. With none, all top words go.
    """
    start = _lines_of_words(texts)
    first_row = next((at for at, found in enumerate(texts) if _width_as_row(found.text) > 1), start)
    # The first row shows the delimiter, unless later ones have spaces for its tabs.
    delimiter = delimiter_of([texts[first_row].text])
    if delimiter == "\t":
        delimiter = delimiter_of([text for _, _, text in texts[first_row:] if "\t" in text or " " in text])
    row = _delimited_fields(texts[first_row].text, delimiter)
    columns = len(row) - 1 if row[2:] and not _is_name(row[0]) else len(row)  # R's row numbers have no name.
    top = {at: found.text for at, found in enumerate(texts[:first_row]) if _is_header(found.text)}
    if headers := [at for at, text in top.items() if len(set(fields_of(text, delimiter))) >= columns]:
        first = next((at for at in headers if _NAMES_BOTH_ENDS.search(top[at])), headers[0])
        start = 1 + (first if delimiter and not is_square else headers[-1])
    end = start + 1 if _UNITS.fullmatch(top.get(start, "")) else start  # A header may have units below it.
    if end > (1 if headers else 0):
        say(_passed_over(texts[:end]))
    return texts[start - 1].text if start else "", texts[end:], delimiter


def _passed_over(texts: Texts) -> str:
    place = ObjectText(texts[0].first, texts[-1].last, "").place
    return f"Note: the text in {place} was taken for a title or header, and is no part of the object."


def _lines_of_words(texts: Texts) -> int:
    """How many lines at the top may be a title or header. Words alone are a body to refuse, so give 0."""
    return next((at for at, found in enumerate(texts) if not _is_header(found.text)), 0)


def _is_header(text: str) -> bool:
    """Whether the line has words and no number, or several fields that each start with a letter.

    >>> [_is_header(text) for text in ("start (s)", "day 1,day 2", "a,1", "-inf,inf")]
    [True, True, False, False]
    """
    if not _LETTER.search(text) or _FAILED_NUMBER.search(text):
        return False
    fields = _delimited_fields(text, delimiter_of([text]))
    return not _NUMBER_START.search(text) or (len(fields) > 1 and all(map(_LETTER.match, fields)))


def _width_as_row(text: str) -> int:
    """How many numbers the text holds as a row of a table, after any name; 0 if it is no such row."""
    if text.startswith(("[[", '{"')):
        return 0
    try:
        fields = _fields(text, delimiter_of([text]))
    except Unreadable:
        return 0
    numbers = fields[1:] if fields and _is_name(fields[0]) else fields
    return len(numbers) if all(map(_is_number, numbers)) else 0


def _is_bracketed(text: str) -> bool:
    """Whether brackets set out the numbers of the line, rather than stand in its name."""
    return bool(_BRACKET.search(text)) and not _NAME_AND_NUMBERS.fullmatch(text)


def _fields(text: str, delimiter: str | None) -> list[Any]:
    return items(unquoted(text)) if _is_bracketed(text) else _delimited_fields(text, delimiter)


def _delimited_fields(text: str, delimiter: str | None) -> list[str]:
    """The fields of a line, without the empty ones at either end."""
    fields = trimmed([field.strip(" ,") for field in fields_of(LATEX_ROW_END.sub(" ", text), delimiter)])
    return trimmed(fields[::-1])[::-1]


def _without_names(headings: int, rows: list[TableRow], width: int | None) -> list[TableRow]:
    """Drop a first column too many, if it holds names, or numbers the rows and has no heading of its own.

    pandas and R write such a column. pandas numbers the columns too, unless they have names.
    """
    body = rows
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
        cause = f"the comma or point in {shown(field)} may be a decimal one, or may group thousands"
        raise _refusal(source, form, Unreadable(cause, "write decimal points only, and group no digits"))


def _is_number(field: object) -> bool:
    if not isinstance(field, str):
        return False
    is_plain = field.isdigit() or field in DOTS
    return is_plain or real_in(field) is not None or bool(_DECIMAL_COMMA.fullmatch(field))


def _is_name(field: object) -> bool:
    return isinstance(field, str) and bool(_LETTER.search(field)) and not _is_number(field)


def _counts_up(fields: list[Any]) -> bool:
    return any(fields == [str(first + k) for k in range(len(fields))] for first in (0, 1))


def _refusal(found: ObjectText, form: ReadableForm, cause: Unreadable) -> RequestError:
    return RequestError(f"{found.place}: {cannot_read(found.text, form, cause)}")


class TableWatch:
    """Notices, without `--whole`, that the lines look like the rows of one table. It keeps none of them."""

    def __init__(self, form: ReadableForm) -> None:
        on_each_line, self._width = form.TABLE.on_each_line, form.TABLE.width
        self.advice = f"if the input is one object with {on_each_line} on each line, add --whole"
        self._has_table = self._all_are_rows = bool(on_each_line)
        self._lines = self._first_width = 0

    def see(self, text: str) -> None:
        self._lines += 1
        self._all_are_rows = self._all_are_rows and self._is_row(text)
        if self._all_are_rows and self._lines == 1:
            self._first_width = len(text) if text.isdigit() else _width_as_row(text)

    def may_explain_failure(self, text: str) -> bool:
        """Whether the line that was seen last, and has failed, is a row or a header."""
        return self._has_table and (self._is_row(text) or (self._lines == 1 and _is_header(text)))

    def saw_a_table(self) -> bool:
        """Whether there were several lines, all of them rows. A matrix's rows must also make a square."""
        is_square = self._first_width == self._lines
        return self._all_are_rows and self._lines > 1 and (self._width is not None or is_square)

    def _is_row(self, text: str) -> bool:
        if self._width == 1:
            return len(text) == 1 and text.isdigit()  # Several digits, or brackets, make an entire word.
        return (width := _width_as_row(text)) > 0 and self._width in (None, width)
