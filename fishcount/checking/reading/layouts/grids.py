"""Tables with indices along the top: a horizontal table, or a triangle under the values of k."""

import re

from fishcount.checking.reading.failures import is_failure
from fishcount.checking.reading.layouts.cells import cells_of, delimiter_of, loose_cells, trimmed
from fishcount.checking.reading.layouts.columns import read_columns
from fishcount.checking.reading.layouts.lists import read_lists
from fishcount.checking.reading.layouts.rows import read_triangle
from fishcount.checking.reading.ledger import Ledger, refusal
from fishcount.checking.reading.names import is_index_name, is_sum_name
from fishcount.checking.reading.terms import Line, Passage, Reading, Term, Wanted, counts_up, number
from fishcount.errors import FileError

_CORNER = re.compile(r"""[\s|"]*([A-Za-z-]{1,20})(?: ?[\\/] ?([A-Za-z-]{1,20}))?"?[\s,;|:=]+""")
_ROW_LABEL = re.compile(r"""[\s|"]*(?:n ?= ?)?\[? *([0-9]+)[\]"]?(?: *[,;|:\t]| |$)""")
_MARKS = re.compile(r"\bk ?= ?|[\[\]]")


def _axis(text: str) -> tuple[tuple[str, ...], list[int], bool] | None:
    """The names in the corner, the indices after it, and whether a column of sums follows them."""
    corner = _CORNER.match(text)
    if not corner or not (corner[2] or is_index_name(corner[1])) or is_failure(corner[0]):
        return None
    rest = re.sub(r"(?i)row sum", "sum", _MARKS.sub("", text[corner.end() :]))
    cells = re.findall(r'[^\s,;|"]+', rest.rstrip(". \t,;|"))
    summed = bool(cells) and is_sum_name(cells[-1])
    try:
        indices = [int(number(cell, 0)) for cell in (cells[:-1] if summed else cells)]
    except FileError:
        return None
    is_long_enough = len(indices) >= (1 if corner[2] else 2)
    return (tuple(filter(None, corner.groups())), indices, summed) if is_long_enough else None


def is_axis(text: str) -> bool:
    r"""
    >>> is_axis(r"n\k  0  1  2  sum"), is_axis("size,3,4,5"), is_axis("n,a(n)")
    (True, True, False)
    """
    return _axis(text) is not None


def read_under_axis(passage: Passage, ledger: Ledger, wanted: Wanted) -> list[Reading] | None:
    axis = _axis(passage.header.text)
    if not axis:
        return None
    names, keys, summed = axis
    if not passage.continues:
        ledger.excuse(passage.header)  # Its indices are compared as the keys of the terms below.
    line, *more = passage.lines
    cells = loose_cells(line.text)
    if passage.label.text or (len(names) == 1 and not more and not summed and len(cells) == len(keys)):
        if more or summed or len(cells) != len(keys):
            raise refusal(passage.lines[-1], "does not have one term under each index; complete the table")
        terms = [
            Term(line.number, (n,), ledger.number(c, line.number)) for n, c in zip(keys, cells, strict=True)
        ]
        return [Reading(terms, names[:1])]
    return [_triangle(passage.lines, keys, summed, ledger)._replace(columns=names if len(names) > 1 else ())]


def _triangle(lines: list[Line], ks: list[int], summed: bool, ledger: Ledger) -> Reading:
    terms, sums = [], []
    for line in lines:
        at, label = line.number, _ROW_LABEL.match(line.text)
        if not label:
            raise refusal(line, "does not start with the index of its row; correct it")
        n, cells = ledger.index(label[1], at), _cells_after(line.text[label.end() :], label[0][-1])
        if not cells:
            raise refusal(line, "is a row without terms; complete it, or remove it")
        if summed:
            sums.append(Term(at, (n,), ledger.number(cells.pop(), at)))
        if len(cells) > len(ks):
            raise refusal(line, "is longer than the header; write the table again")
        terms += [
            Term(at, (n, k), ledger.number(cell, at)) for k, cell in zip(ks, cells, strict=False) if cell
        ]
    return Reading(terms, sums=tuple(sums))


def _cells_after(text: str, separator: str) -> list[str]:
    """Empty cells keep their places."""
    if separator in ",;\t":
        return trimmed(cells_of(text.rstrip(";."), separator))
    return loose_cells(text)


def read_across(passage: Passage, ledger: Ledger, wanted: Wanted) -> list[Reading] | None:
    """Indices along the top with no name in the corner: over one row of terms, or over labelled rows."""
    top, *lines = passage.lines
    if not lines or top.text.lstrip()[0] in "[({":
        return None
    delimiter = delimiter_of([line.text for line in passage.lines[:50]])
    head, first = (trimmed(cells_of(line.text, delimiter)) for line in (top, lines[0]))
    if len(lines) == 1 and len(head) == len(first) > wanted.keys + 1 and counts_up(head):
        pairs = zip(head, first, strict=True)
        at = lines[0].number
        return [Reading([Term(at, (ledger.index(n, top.number),), ledger.number(a, at)) for n, a in pairs])]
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
    rows = [cells_of(line.text, delimiter) for line in lines]
    if indices[0] == "0" and not summed and first[0] == "0" and counts_up([row[0] for row in rows]):
        return _without_pandas_labels(passage, rows, ledger, wanted)
    ledger.excuse(top)
    return [_triangle(lines, list(map(int, indices)), summed, ledger)]


def _without_pandas_labels(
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
