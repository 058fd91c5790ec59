"""Where a file's terms stand in a sequence, going by the names of its columns and the indices of its rows."""

from itertools import pairwise

from fishcount.checking.terms import GivenTerm, Reading
from fishcount.errors import FileError
from fishcount.families.essence import essence
from fishcount.families.request import Request
from fishcount.families.statistics import MAGNITUDE, find_statistic, is_statistic
from fishcount.oeis.sequences import Progression, Sequence, Triangle, sequence_of
from fishcount.text import quoted


def as_header_says(sequence: Sequence, reading: Reading) -> Sequence:
    """The sequence split as the file's header says, which may reorder the statistics of --as or add some."""
    request = sequence.table
    names = _in_order(reading.columns, request)
    if names[:1] and _is(names[0], MAGNITUDE.name, request) and request.index != MAGNITUDE:
        raise _other_columns(reading, sequence)
    if not names or not all(map(is_statistic, names[1:])):
        return sequence
    by = tuple(find_statistic(name, request.shape) for name in names[1:])
    if (
        isinstance(sequence.numbering, Progression)
        and by == request.by
        and _is(names[0], request.index.name, request)
    ):
        return sequence_of(request)  # The counts that the OEIS entry is taken from.
    if not by or by == request.by or request.index in by or len(set(by)) < len(by):
        return sequence
    named = request._replace(by=by)
    if not request.by or set(by) == set(request.by):
        return sequence_of(named)
    if len(by) == len(request.by) and essence(named) != essence(request):
        raise _other_columns(reading, sequence)
    return sequence


def _other_columns(reading: Reading, sequence: Sequence) -> FileError:
    return FileError(
        f"its header has {quoted(', '.join(reading.columns))}, which is not how {sequence.name} is indexed; "
        "correct the header, or name the right sequence with --as"
    )


def _is(name: str, statistic: str, request: Request) -> bool:
    return is_statistic(name) and find_statistic(name, request.shape).name == statistic


def _place_of_index(columns: tuple[str, ...], request: Request) -> int:
    named = (at for at, name in enumerate(columns) if _is(name, request.index.name, request))
    return 0 if columns[:1] == ("n",) else next(named, columns.index("n") if "n" in columns else 0)


def _in_order(columns: tuple[str, ...], request: Request) -> tuple[str, ...]:
    at = _place_of_index(columns, request)
    return (*columns[at : at + 1], *columns[:at], *columns[at + 1 :])


def placements(reading: Reading, sequence: Sequence) -> list[list[GivenTerm]]:
    """The terms with the sequence's own keys, in each way that the file can mean them.

    A triangle's n and k may be the index and the statistic, or the row and column of an OEIS entry.
    """
    terms, numbering = _with_index_first(reading, sequence.request), sequence.numbering
    if reading.by_place and not sequence.request.by:
        along = [term._replace(key=(sum(term.key),)) for term in terms]
        return [along if all(a.key[0] + 1 == b.key[0] for a, b in pairwise(along)) else terms]
    if (
        not isinstance(numbering, Triangle)
        or len(terms[0].key) != 2
        or any(map(is_statistic, reading.columns))
    ):
        return [terms]
    first_row, first_column = numbering.keys(0)[0]
    by_rows = _by_rows(terms, first_row, 0 if reading.by_place else first_column, sequence.offset)
    if not by_rows:
        return [terms]
    return [by_rows, terms] if reading.by_place else [terms, by_rows]


def _with_index_first(reading: Reading, request: Request) -> list[GivenTerm]:
    at, terms = _place_of_index(reading.columns, request), reading.terms
    if not at:
        return terms
    moved = [term._replace(key=(term.key[at], *term.key[:at], *term.key[at + 1 :])) for term in terms]
    # The file may be sorted by its own first column.
    in_order = all(a.key <= b.key for a, b in pairwise(terms))
    return sorted(moved, key=lambda term: term.key) if in_order else moved


def _by_rows(terms: list[GivenTerm], first_row: int, first_column: int, offset: int) -> list[GivenTerm]:
    """The terms of a triangle numbered along its rows; none if a nonzero term stands outside the triangle."""
    placed = []
    for term in terms:
        row, column = term.key[0] - first_row, term.key[1] - first_column
        if 0 <= column <= row:
            placed.append(term._replace(key=(offset + row * (row + 1) // 2 + column,)))
        elif term.value:
            return []
    return placed
