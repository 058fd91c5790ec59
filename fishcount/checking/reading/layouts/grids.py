"""Tables with indices along the top: a horizontal table, or a triangle under the values of k."""

import re

from fishcount.checking.reading.failures import is_failure
from fishcount.checking.reading.layouts.columns import read_columns
from fishcount.checking.reading.layouts.fields import delimiter_of, fields_of, loose_fields, trimmed
from fishcount.checking.reading.layouts.lists import read_lists
from fishcount.checking.reading.layouts.passage import Passage, counts_up
from fishcount.checking.reading.layouts.rows import read_triangle
from fishcount.checking.reading.ledger import Ledger
from fishcount.checking.reading.names import is_index_name, is_sum_name
from fishcount.checking.terms import GivenTerm, Reading, Wanted, refusal
from fishcount.input.decoding import Line
from fishcount.input.numbers import whole_in

_CORNER = re.compile(r"""[\s|"]*([A-Za-z-]{1,20})(?: ?[\\/] ?([A-Za-z-]{1,20}))?"?[\s,;|:=]+""")
_ROW_INDEX = re.compile(r"""[\s|"]*(?:n ?= ?)?\[? *([0-9]+)[\]"]?(?: *[,;|:\t]| |$)""")
_MARKS = re.compile(r"\bk ?= ?|[\[\]]")


def _axis(text: str) -> tuple[tuple[str, ...], list[int], bool] | None:
    """The names in the corner, the indices after it, and whether a column of sums follows them."""
    corner = _CORNER.match(text)
    if not corner or not (corner[2] or is_index_name(corner[1])) or is_failure(corner[0]):
        return None
    rest = re.sub(r"(?i)row sum", "sum", _MARKS.sub("", text[corner.end() :]))
    fields = re.findall(r'[^\s,;|"]+', rest.rstrip(". \t,;|"))
    summed = bool(fields) and is_sum_name(fields[-1])
    numbers = [whole_in(field) for field in (fields[:-1] if summed else fields)]
    indices = [int(number) for number in numbers if number is not None]
    # The last block of a wide triangle may hold only the sums.
    is_long_enough = bool(fields) if corner[2] else len(indices) > 1
    if len(indices) < len(numbers) or not is_long_enough:
        return None
    return tuple(filter(None, corner.groups())), indices, summed


def is_axis(text: str) -> bool:
    r"""
    >>> is_axis(r"n\k  0  1  2  sum"), is_axis("size,3,4,5"), is_axis("n,a(n)")
    (True, True, False)
    """
    return _axis(text) is not None


def read_under_axis(passage: Passage, ledger: Ledger, wanted: Wanted) -> list[Reading] | None:
    """Read one row of terms under the values of n, or the rows of a triangle under the values of k."""
    axis = _axis(passage.header.text)
    if not axis:
        return None
    names, keys, summed = axis
    if not passage.continues:
        ledger.excuse(passage.header)  # Its indices are compared as the keys of the terms below.
    line, *more = passage.lines
    fields = loose_fields(line.text)
    if passage.lead.text or (len(names) == 1 and not more and not summed and len(fields) == len(keys)):
        if more or summed or len(fields) != len(keys):
            raise refusal(passage.lines[-1], "does not have one term under each index; complete the table")
        terms = [
            GivenTerm(line.number, (n,), ledger.number(c, line.number))
            for n, c in zip(keys, fields, strict=True)
        ]
        return [Reading(terms, names[:1])]
    return [_triangle(passage.lines, keys, summed, ledger)._replace(columns=names if len(names) > 1 else ())]


def _triangle(lines: list[Line], ks: list[int], summed: bool, ledger: Ledger) -> Reading:
    """Each line is an index n, its terms under `ks`, and if `summed` their sum."""
    terms, sums = [], []
    for line in lines:
        at, index = line.number, _ROW_INDEX.match(line.text)
        if not index:
            raise refusal(line, "does not start with the index of its row; correct it")
        n, fields = ledger.index(index[1], at), _fields_after(line.text[index.end() :], index[0][-1])
        if not fields:
            raise refusal(line, "is a row without terms; complete it, or remove it")
        if summed:
            sums.append(GivenTerm(at, (n,), ledger.number(fields.pop(), at)))
        if len(fields) > len(ks):
            raise refusal(line, "is longer than the header; write the table again")
        terms += [
            GivenTerm(at, (n, k), ledger.number(field, at))
            for k, field in zip(ks, fields, strict=False)
            if field
        ]
    return Reading(terms, sums=tuple(sums), column_keys=tuple(ks))


def _fields_after(text: str, separator: str) -> list[str]:
    """The fields after a row's index, which `separator` ended. Empty fields keep their places."""
    if separator in ",;\t":
        return trimmed(fields_of(text.rstrip(";."), separator))
    return loose_fields(text)


def read_across(passage: Passage, ledger: Ledger, wanted: Wanted) -> list[Reading] | None:
    """Read a table whose top line is indices, with no name in the corner."""
    top, *lines = passage.lines
    if not lines or top.text.lstrip()[0] in "[({":
        return None
    delimiter = delimiter_of([line.text for line in passage.lines[:50]])
    head, first = (trimmed(fields_of(line.text, delimiter)) for line in (top, lines[0]))
    if len(head) == len(first) and (terms := _under_indices(passage.lines, delimiter, ledger, wanted)):
        return [Reading(terms)]
    if delimiter:
        cornered, head = head[:1] == [""] and first[:1] != [""] and head[1:] != ["1"], head[1:]
    else:
        indent = len(top.text) - len(top.text.lstrip())
        cornered = indent > lines[0].text.find(first[0]) + len(first[0]) and head[0] in ("0", "1")
        cornered = cornered and (len(first) == len(head) + 1 or len(head) > 2) and head != ["1"]
    summed = bool(head) and is_sum_name(head[-1])
    indices = head[:-1] if summed else head
    if not cornered or not indices or not counts_up(indices):
        return None
    rows = [fields_of(line.text, delimiter) for line in lines]
    if indices[0] == "0" and not summed and first[0] == "0" and counts_up([row[0] for row in rows]):
        return _without_pandas_numbering(passage, rows, ledger, wanted)
    ledger.excuse(top)
    return [_triangle(lines, list(map(int, indices)), summed, ledger)]


def _under_indices(
    lines: list[Line], delimiter: str | None, ledger: Ledger, wanted: Wanted
) -> list[GivenTerm]:
    """The terms, if lines of indices and lines of terms take turns, as when R wraps a named vector."""
    start = [trimmed(fields_of(line.text, delimiter)) for line in lines[:8]]
    if len(lines) % 2 or not all(start) or not counts_up([n for row in start[::2] for n in row]):
        return []
    is_narrow = len(start[0]) <= wanted.keys + 1
    if is_narrow and (len(start) < 4 or len(start[0]) < 2 or counts_up([row[0] for row in start])):
        return []  # Columns, as in a b-file.
    rows = [trimmed(fields_of(line.text, delimiter)) for line in lines]
    indices, values = rows[::2], rows[1::2]
    if list(map(len, indices)) != list(map(len, values)) or not counts_up(
        [n for row in indices for n in row]
    ):
        return []
    return [
        GivenTerm(below.number, (ledger.index(n, above.number),), ledger.number(value, below.number))
        for above, below, ns, row in zip(lines[::2], lines[1::2], indices, values, strict=True)
        for n, value in zip(ns, row, strict=True)
    ]


def _without_pandas_numbering(
    passage: Passage, rows: list[list[str]], ledger: Ledger, wanted: Wanted
) -> list[Reading] | None:
    """Rows and columns that are both numbered from 0 are only counted off, whatever the offset."""
    top, *lines = passage.lines
    ledger.excuse(top, *(Line(line.number, row[0]) for line, row in zip(lines, rows, strict=True)))
    inner = [Line(line.number, "|".join(row[1:])) for line, row in zip(lines, rows, strict=True)]
    bare = Passage(inner)
    return (
        read_triangle(bare, ledger, wanted)
        or read_columns(bare, ledger, wanted)
        or read_lists(bare, ledger, wanted)
    )
