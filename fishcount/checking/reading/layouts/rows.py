"""Rows under no header: each after an index such as '3:', as R prints them, or as a bare triangle."""

import re
from itertools import pairwise

from fishcount.checking.reading.layouts.columns import read_columns
from fishcount.checking.reading.layouts.fields import (
    below_diagonal,
    delimiter_of,
    fields_of,
    loose_fields,
    trimmed,
)
from fishcount.checking.reading.layouts.lists import read_lists
from fishcount.checking.reading.layouts.passage import Passage, counts_up
from fishcount.checking.reading.ledger import Ledger
from fishcount.checking.terms import GivenTerm, Reading, Wanted, refusal
from fishcount.input.decoding import Line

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
        elif place != len(vectors[-1]) + 1 and not in_a_loop:
            raise refusal(
                line, f"should start with [{len(vectors[-1]) + 1}], after the terms above; correct it"
            )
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
    for place, line in enumerate(lines, 1):
        match = _R_ROW.fullmatch(line.text)
        if not match or ledger.index(match[1], line.number) != place:
            raise refusal(
                line, f"is not row {place} of the matrix; print it whole, with options(width=10000)"
            )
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
    if not rows[0] or any(len(a) + 1 != len(b) for a, b in pairwise(rows)):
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
