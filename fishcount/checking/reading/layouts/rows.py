"""Terms in rows: under indices along the top, each after an index such as '3:', from R, or as a triangle."""

import re
from itertools import chain, pairwise

from fishcount.checking.reading.layouts.columns import read_columns
from fishcount.checking.reading.layouts.lists import read_lists
from fishcount.checking.reading.layouts.passage import Passage, below_diagonal, counts_up, loose_fields
from fishcount.checking.reading.ledger import Ledger
from fishcount.checking.reading.names import is_index_name, is_sum_name
from fishcount.checking.reading.prose import is_failure
from fishcount.checking.terms import GivenTerm, Reading, Wanted, refusal
from fishcount.input.decoding import Line
from fishcount.input.numbers import whole_in
from fishcount.input.pasted import delimiter_of, fields_of, trimmed, words_in

_CORNER = re.compile(r"""[\s|"]*([A-Za-z-]{1,20})(?: ?[\\/] ?([A-Za-z-]{1,20}))?"?[\s,;|:=]+""")
_INDEX_UNDER_AXIS = re.compile(r"""[\s|"]*(?:n ?= ?)?\[? *([0-9]+)[\]"]?(?: *[,;|:\t]| |$)""")
_MARKS = re.compile(r"\bk ?= ?|[\[\]]")

_ROW_INDEX = re.compile(
    r"[\s.]*(?:(?:[nN] ?= ?|[Rr]ow )?(-?[0-9]+) *(?::|\|(?!.*\|.*\|))|\[ *(?:n ?= ?)?([0-9]+) *\]:?)"
    r"(?=\s*[^\s,;\]])"
)
_ONE_NUMBER = re.compile(r"[^\s,;|]+|-?[0-9]{1,3}(?:,[0-9]{3})+")
_ROW_SUM = re.compile(r"(?:=|\|(?<=.\|)|\(?(?:row )?(?:sum|total) ?[:=]?) {0,40}(-?[0-9]+)\)?[;.]?$")
_R_VECTOR = re.compile(r"\s*\[([0-9]+)\] ([^,;\[]*)")
_R_ROW, _R_COLUMNS = re.compile(r"\s*\[([0-9]+),\]( .*)"), re.compile(r"(?:\s*\[,[0-9]+\])+\s*")

# R puts one number on a line only when two would not fit in its 80 columns.
_R_HALF_LINE = 36


def _axis(text: str) -> tuple[tuple[str, ...], list[int], bool] | None:
    """The names in the corner, the indices after it, and whether a column of sums follows them."""
    corner = _CORNER.match(text)
    if not corner or not (corner[2] or is_index_name(corner[1])) or is_failure(corner[0]):
        return None
    rest = re.sub(r"(?i)row sum", "sum", _MARKS.sub("", text[corner.end() :]))
    fields = words_in(rest.rstrip(". \t,;|"))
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
        at = line.number
        terms = [GivenTerm(at, (n,), ledger.number(c, at)) for n, c in zip(keys, fields, strict=True)]
        return [Reading(terms, names[:1])]
    return [_triangle(passage.lines, keys, summed, ledger)._replace(columns=names if len(names) > 1 else ())]


def _triangle(lines: list[Line], ks: list[int], summed: bool, ledger: Ledger) -> Reading:
    """Each line is an index n, its terms under `ks`, and if `summed` their sum."""
    terms, sums = [], []
    for line in lines:
        at, index = line.number, _INDEX_UNDER_AXIS.match(line.text)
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
    if not lines:
        return None
    delimiter = delimiter_of([line.text for line in passage.lines[:50]])
    head, first = (trimmed(fields_of(line.text, delimiter)) for line in (top, lines[0]))
    if terms := _under_indices(passage.lines, delimiter, ledger, wanted):
        return [Reading(terms)]
    if delimiter:
        cornered, head = head[:1] == [""] and first[:1] != [""] and head[1:] != ["1"], head[1:]
    else:
        indent = len(top.text) - len(top.text.lstrip())
        cornered = indent > lines[0].text.find(first[0]) + len(first[0]) and head[0] in ("0", "1")
        cornered = cornered and (len(first) == len(head) + 1 or len(head) > 2) and head != ["1"]
    summed = bool(head) and is_sum_name(head[-1])
    indices = head[:-1] if summed else head
    if not cornered or not counts_up(indices):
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
    if not counts_up(list(chain(*start[::2]))):
        return []
    is_narrow = len(start[0]) <= wanted.keys + 1
    if is_narrow and (len(start) < 4 or len(start[0]) < 2 or counts_up([row[0] for row in start])):
        return []  # Columns, as in a b-file.
    rows = [trimmed(fields_of(line.text, delimiter)) for line in lines]
    indices, values = rows[::2], rows[1::2]
    if list(map(len, indices)) != list(map(len, values)) or not counts_up(list(chain(*indices))):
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
    table = read_triangle(bare, ledger, wanted) or read_columns(bare, ledger, wanted)
    return table or read_lists(bare, ledger, wanted)


def read_r_printout(passage: Passage, ledger: Ledger, wanted: Wanted) -> list[Reading] | None:
    """Each line of a vector starts with the place of its first term, counted from 1."""
    if _R_COLUMNS.fullmatch(passage.lines[0].text):
        return _r_matrix(passage, ledger, wanted)
    if _R_ROW.fullmatch(passage.lines[0].text):  # A matrix whose columns have names.
        rows = _r_rows(passage.lines, ledger)
        return read_columns(passage._replace(lines=rows), ledger, wanted) or _r_list(rows, ledger, wanted)
    if not _R_VECTOR.fullmatch(passage.lines[0].text):
        return None
    matches = [match for line in passage.lines if (match := _R_VECTOR.fullmatch(line.text))]
    if len(matches) < len(passage.lines) or matches[0][1] != "1":
        return None
    widths = [len(match[2].split()) for match in matches]
    in_a_loop = max(widths) == 1 and all(match[1] == "1" for match in matches)
    if not in_a_loop and widths[0] == 1 and len(passage.lines[0].text) < _R_HALF_LINE:
        return None
    vectors: list[list[GivenTerm]] = [[]]
    for line, match in zip(passage.lines, matches, strict=True):
        place = ledger.index(match[1], line.number)
        if place == 1 and not in_a_loop:
            vectors.append([])
        elif place != (expected := len(vectors[-1]) + 1) and not in_a_loop:
            raise refusal(line, f"should start with [{expected}], after the terms above; correct it")
        vectors[-1] += [ledger.term([field], line.number) for field in match[2].split()]
    return list(map(Reading, vectors))


def _r_matrix(passage: Passage, ledger: Ledger, wanted: Wanted) -> list[Reading]:
    """Check the numbers of the columns and rows, and read the rest as a nested list."""
    top, *lines = passage.lines
    columns = [ledger.index(place, top.number) for place in re.findall("[0-9]+", top.text)]
    if columns != list(range(1, len(columns) + 1)):
        raise refusal(top, "does not number the columns from 1; print the whole matrix")
    return _r_list(_r_rows(lines, ledger), ledger, wanted)


def _r_rows(lines: list[Line], ledger: Ledger) -> list[Line]:
    """The rows of a matrix without their numbers, such as [1,], which must count up from 1."""
    rows = []
    for i, line in enumerate(lines, 1):
        match = _R_ROW.fullmatch(line.text)
        if not match or ledger.index(match[1], line.number) != i:
            raise refusal(line, f"is not row {i} of the matrix; print it whole, with options(width=10000)")
        rows.append(Line(line.number, match[2]))
    return rows


def _r_list(rows: list[Line], ledger: Ledger, wanted: Wanted) -> list[Reading]:
    nested = [Line(rows[0].number, "["), *(Line(at, f"[{text}]") for at, text in rows)] if rows else []
    return read_lists(Passage([*nested, Line(0, "]")]), ledger, wanted)


def read_indexed_rows(passage: Passage, ledger: Ledger, wanted: Wanted) -> list[Reading] | None:
    """One number after each index is a term. More are a row of a triangle, or a stretch of a sequence."""
    first = _ROW_INDEX.match(passage.lines[0].text)
    if not first or re.match(r"\s*Row *\|", passage.header.text):  # Julia's data frame has columns.
        return None
    rows: list[tuple[str, list[Line]]] = []
    for line in passage.lines:
        if index := _ROW_INDEX.match(line.text):
            rows.append((index[1] or index[2], [Line(line.number, line.text[index.end() :].strip())]))
        elif rows[-1][1][-1].text.endswith(",") and "," in rows[-1][1][0].text[:-1]:
            rows[-1][1].append(line)  # A long row, wrapped.
        elif "|" in first[0]:
            return None
        else:
            raise refusal(line, "has no index, unlike the lines above; give it one")
    rests = [pieces[0].text.rstrip(",;.") for _, pieces in rows]
    if "|" in first[0] and (all("|" in rest for rest in rests) or all(map(_ONE_NUMBER.fullmatch, rests))):
        return None  # Columns, which may have names.
    if all(_ONE_NUMBER.fullmatch(rest) and rest[0] != "[" for rest in rests):
        pairs = zip(rows, rests, strict=True)
        return [Reading([ledger.term([index, rest], pieces[0].number) for (index, pieces), rest in pairs])]
    terms, sums = [], []
    for name, pieces in rows:
        at, text = ledger.joined(pieces)
        n = ledger.index(name, at)
        if total := _ROW_SUM.search(text[-2000:]):
            sums.append(GivenTerm(at, (n,), ledger.number(total[1], at)))
            text = text.removesuffix(total[0])
        terms += [
            GivenTerm(at, (n, place), ledger.number(field, at))
            for place, field in enumerate(loose_fields(text))
        ]
    return [Reading(terms, by_place=True, sums=tuple(sums))]


def read_triangle(passage: Passage, ledger: Ledger, wanted: Wanted) -> list[Reading] | None:
    """Rows that grow by one field, perhaps after a column of indices, and perhaps padded."""
    lines = passage.lines
    # A triangle has more fields in its last line than it has lines.
    if len(lines) < 2 or len(lines[-1].text) < len(lines) or any(t.lstrip()[:1] in "[({" for _, t in lines):
        return None
    texts = [line.text.lstrip(". ").rstrip(";. ") for line in lines]
    delimiter = delimiter_of([line.text for line in lines])
    delimiter = delimiter if any(delimiter and delimiter in text for text in texts) else None
    rows = [trimmed(fields_of(text, delimiter)) for text in texts]
    margin = min(next((at for at, field in enumerate(row) if field), 0) for row in rows)
    rows = [row[margin:] for row in rows]
    if triangle := below_diagonal(rows):
        for line, row, kept in zip(lines, rows, triangle, strict=True):
            ledger.excuse(Line(line.number, "".join(row[len(kept) :])))
        rows = triangle
    if any(len(a) + 1 != len(b) for a, b in pairwise(rows)):
        return None
    placed = list(zip((line.number for line in lines), rows, strict=True))
    if len(rows[0]) == 1:
        return [Reading([ledger.term([field], at) for at, row in placed for field in row])]
    if len(rows) < 3 or not counts_up([row[0] for row in rows]):
        return None
    terms = []
    for at, (index, *fields) in placed:
        n = ledger.index(index, at)
        terms += [GivenTerm(at, (n, place), ledger.number(field, at)) for place, field in enumerate(fields)]
    return [Reading(terms, by_place=True)]
