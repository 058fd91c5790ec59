"""A file's terms against computed ones: which differ, and which indices are out of line or missing."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpz

from fishcount.checking.placement import placements
from fishcount.checking.terms import GivenTerm, Key, Reading, numbered
from fishcount.counting.planner import answer
from fishcount.errors import FileError, LimitError, RequestError
from fishcount.families.request import Request, require_finite
from fishcount.limits.work import Settings
from fishcount.oeis.sequences import Sequence, Triangle, row_holding, terms_before
from fishcount.series.dense import ZERO
from fishcount.text import plural

# No route comes near this index, whatever it is asked to count.
MAX_INDEX = 10**9


class Subject(NamedTuple):
    """What a file is held against."""

    sequence: Sequence
    offset: int | None = None  # the index that --offset gives its first term
    start: int | None = None  # the index at which a list without indices starts, and from which --to counts
    to: int | None = None  # every index up to this one must be there
    stated_end: int | None = None  # the last index that a command names, as in --size 100


class Mismatch(NamedTuple):
    term: GivenTerm
    expected: mpz | None  # None if the sequence has no term at this index


class IndexFault(NamedTuple):
    line: int
    kind: str  # skipped, repeated, out of order, offset, missing, or missing rows
    first: Key
    last: Key  # of a run of skipped or missing indices; for an offset, the index that it should be


class Comparison(NamedTuple):
    sequence: Sequence
    terms: list[GivenTerm]
    mismatches: list[Mismatch]
    faults: list[IndexFault]
    wrong_sums: list[Mismatch]
    gaps: list[IndexFault]  # the indices that an ellipsis leaves out, which only --to makes a fault
    places: dict[Key, Key]  # the row and column at each index, if the terms are a triangle read by rows
    rest_of_row: list[Key]  # the row and column of each term that the file's last row lacks at its end

    def place(self, key: Key) -> Key:
        """The key with its row first, however the file numbers a triangle."""
        return self.places.get(key, key)

    @property
    def agrees(self) -> bool:
        return not (self.mismatches or self.faults or self.wrong_sums)

    @property
    def agreeing(self) -> int:
        return len(self.terms) - len(self.mismatches)


class Extent(NamedTuple):
    """The indices that a file should have. With `in_rows` they are those of a triangle's rows."""

    first: int
    last: int
    in_rows: bool

    def overlaps(self, fault: IndexFault, comparison: Comparison) -> bool:
        first, last = (comparison.place(key) if self.in_rows else key for key in (fault.first, fault.last))
        return first[0] <= self.last and self.first <= last[0]


def fits(terms: list[GivenTerm], sequence: Sequence) -> bool:
    """Whether the terms have the columns of the sequence, or of its triangle."""
    statistics, keys = len(sequence.request.by), len(terms[0].key)
    return keys == statistics + 1 or (keys <= 1 and statistics <= 1)


def indexed(terms: list[GivenTerm], sequence: Sequence, shift: int = 0) -> list[GivenTerm]:
    """The terms with their indices moved by `shift`. Terms that have none are numbered from the offset."""
    if terms[0].key:
        return [t._replace(key=(t.key[0] + shift, *t.key[1:])) for t in terms] if shift else terms
    return [term._replace(key=(n,)) for n, term in enumerate(terms, sequence.offset + shift)]


def span(terms: list[GivenTerm], sequence: Sequence) -> range:
    """The indices of these terms that the sequence has."""
    least = sequence.offset if sequence.request.by and len(terms[0].key) == 1 else 0
    indices = [term.key[0] for term in terms]
    return range(max(min(indices), least), max(indices) + 1)


def covering(sequence: Sequence, keys: int, indices: range) -> Request:
    """The request that counts at these indices, for terms with keys of `keys` parts.

    It may go further than the sequence's own request, and so have no finite answer.
    """
    first, last = indices[0], indices[-1]
    return (
        sequence.request_for(first, last) if keys == 1 else sequence.request._replace(first=first, last=last)
    )


def expected_values(sequence: Sequence, keys: int, indices: range, settings: Settings) -> dict[Key, mpz]:
    """The computed terms at these indices, by their keys. With statistics, zeros are left out."""
    if not indices:
        return {}
    if keys > 1 or not sequence.request.by:  # Read by rows, a triangle may need fewer rows.
        require_finite(covering(sequence, keys, indices))
    if keys > 1:
        return answer(covering(sequence, keys, indices), settings).counts
    return {(n,): t for n, t in zip(indices, sequence.terms(indices[0], indices[-1], settings), strict=True)}


def mismatches_in(terms: list[GivenTerm], expected: dict[Key, mpz]) -> list[Mismatch]:
    absent = ZERO if len(terms[0].key) > 1 else None
    return [
        Mismatch(term, value) for term in terms if (value := expected.get(term.key, absent)) != term.value
    ]


def require_plausible(reading: Reading) -> None:
    """Refuse an absurd index or offset, which is most often a term in the wrong column."""
    stated = [reading.offset._replace(key=(int(reading.offset.value),))] if reading.offset else []
    for term in (*stated, *reading.terms):
        if any(abs(part) > MAX_INDEX for part in term.key):
            raise FileError(
                f"line {term.line}: the index is over {MAX_INDEX:,}, far past what can be computed; "
                "put each index first and its term after it"
            )


def compare(reading: Reading, subject: Subject, settings: Settings) -> Comparison:
    """Compare each way in which the file may mean its indices, and return the one that agrees best."""
    if subject.start is not None and not reading.terms[0].key:
        reading = reading._replace(terms=numbered(reading.terms, subject.start))
    first, *others = placements(reading, subject.sequence)
    best = _compare(first, reading, subject, settings)
    for terms in others:
        with suppress(LimitError):
            other = best if best.agrees else _compare(terms, reading, subject, settings)
            best = min(best, other, key=lambda c: (len(c.mismatches), len(c.faults)))
    if subject.to is None:
        return best
    demanded = _demanded(reading, subject, subject.to)
    missing = [*_missing_at_start(best, demanded, settings), *missing_at_end(best, demanded, settings)]
    gaps = (fault for fault in best.gaps if demanded.overlaps(fault, best))
    return best._replace(faults=sorted([*best.faults, *gaps, *missing]))


def _compare(terms: list[GivenTerm], reading: Reading, subject: Subject, settings: Settings) -> Comparison:
    """Compare the terms as they are placed, and check their indices, the stated offset and the row sums."""
    sequence = subject.sequence
    if not fits(terms, sequence):
        raise FileError(
            f"line {terms[0].line}: it has {plural(len(terms[0].key) + 1, 'column')} of numbers, but "
            f"{sequence.name} needs {len(sequence.request.by) + 2}, so the layout is ambiguous; "
            "remove the other columns, or name them with --by in --as"
        )
    moved = 0 if subject.offset is None or len(terms[0].key) > 1 else subject.offset - sequence.offset
    terms = terms if terms[0].key else indexed(terms, sequence, moved)
    require_plausible(Reading(own := indexed(terms, sequence, -moved)))
    expected, in_rows = _expected_with_places(sequence, len(terms[0].key), span(own, sequence), settings)
    if moved:
        expected = {(n + moved,): value for (n,), value in expected.items()}
    places: dict[Key, Key] = {(n,): place for n, place in enumerate(in_rows, sequence.offset + moved)}
    end = max(term.key for term in terms)
    rest_of_row = sorted(key for key in in_rows or expected if key > places.get(end, end))
    skipped = list(_skipped(terms, sorted(expected)))
    gaps = [fault for fault in skipped if fault.line in reading.gaps]
    skipped = [fault for fault in skipped if fault.line not in reading.gaps]
    faults = sorted([*_out_of_line(terms), *skipped, *_wrong_offset(reading, sequence.offset + moved)])
    mismatches = mismatches_in(terms, expected)
    wrong_sums = [] if mismatches else _wrong_sums(reading, sequence.request.modulus)
    return Comparison(sequence, terms, mismatches, faults, wrong_sums, gaps, places, rest_of_row)


def _expected_with_places(
    sequence: Sequence, keys: int, indices: range, settings: Settings
) -> tuple[dict[Key, mpz], list[Key]]:
    """`expected_values`, and for a triangle read by rows each row and column to the end of the last row."""
    if keys > 1 or not sequence.request.by or not indices:
        return expected_values(sequence, keys, indices, settings), []
    if sequence.numbering:
        return expected_values(sequence, keys, indices, settings), sequence.places_through(indices[-1])
    rows = sequence.rows_through(indices[-1], settings)
    return {(n,): term for n, term in enumerate(rows.values(), sequence.offset) if n in indices}, list(rows)


def _wrong_offset(reading: Reading, offset: int) -> Iterator[IndexFault]:
    """A stated offset is the file's first index, or the sequence's if the file is a later part of it."""
    if reading.offset:
        stated, first = int(reading.offset.value), reading.terms[0].key[0]
        if stated != first and not stated == offset < first:
            yield IndexFault(reading.offset.line, "offset", (stated,), (first,))


def _wrong_sums(reading: Reading, modulus: int | None) -> list[Mismatch]:
    """Hold the stated sums against the file's own rows, whose terms are known by now to be right."""
    sums: dict[Key, mpz] = defaultdict(mpz)
    for term in reading.terms if reading.sums else ():
        sums[term.key[:1]] += term.value
    expected = (sums[term.key] % modulus if modulus else sums[term.key] for term in reading.sums)
    return [
        Mismatch(term, value)
        for term, value in zip(reading.sums, expected, strict=True)
        if term.value != value
    ]


def _out_of_line(terms: list[GivenTerm]) -> Iterator[IndexFault]:
    seen = {terms[0].key}
    for before, term in pairwise(terms):
        if term.key in seen or term.key < before.key:
            yield IndexFault(
                term.line, "repeated" if term.key in seen else "out of order", term.key, term.key
            )
        seen.add(term.key)


def _skipped(terms: list[GivenTerm], wanted: list[Key]) -> Iterator[IndexFault]:
    """A file may start and end anywhere, but must have every wanted key in between."""
    lines = {term.key: term.line for term in reversed(terms)}
    first, run = min(lines), []
    for key in sorted(lines.keys() | wanted):
        if key not in lines:
            run += [key] * (key > first)
        elif run:
            yield IndexFault(lines[key], "skipped", run[0], run[-1])
            run = []


def _demanded(reading: Reading, subject: Subject, to: int) -> Extent:
    """What --to asks for. In a triangle it counts rows, unless an OEIS entry comes as one list of terms."""
    sequence = subject.sequence
    numbering, is_triangle = sequence.numbering, bool(sequence.request.by)
    in_rows = is_triangle and (not numbering or len(reading.terms[0].key) > 1)
    if subject.start is not None:
        first = subject.start
    elif in_rows:
        first = numbering.keys(0)[0][0] if isinstance(numbering, Triangle) else sequence.request.first
    else:
        first = sequence.offset if subject.offset is None else subject.offset
    if to < first:
        raise RequestError(f"--to {mpz(to)} is before the first index, {mpz(first)}; raise --to")
    if to > MAX_INDEX:
        raise RequestError(f"--to is over {MAX_INDEX:,}, far past what can be computed; lower it")
    if is_triangle and not in_rows:  # The row that holds a(to) must be whole.
        to = sequence.offset + terms_before(row_holding(max(to - sequence.offset, 0)) + 1) - 1
    return Extent(first, to, in_rows)


def _missing_at_start(comparison: Comparison, extent: Extent, settings: Settings) -> Iterator[IndexFault]:
    line, key, _ = min(comparison.terms, key=lambda term: term.key)
    if not extent.in_rows:
        if extent.first < key[0]:
            yield IndexFault(line, "missing", (extent.first,), (min(key[0] - 1, extent.last),))
        return
    start = comparison.place(key)
    rows = range(extent.first, min(start[0], extent.last) + 1)
    keys = comparison.places.values() or expected_values(comparison.sequence, len(key), rows, settings)
    if earlier := [key for key in keys if key < start and key[0] in rows]:
        yield IndexFault(line, "missing", min(earlier), max(earlier))


def missing_at_end(comparison: Comparison, extent: Extent, settings: Settings) -> Iterator[IndexFault]:
    """What the extent has after the file's last term."""
    line, key, _ = max(comparison.terms, key=lambda term: term.key)
    end = (comparison.place(key) if extent.in_rows else key)[0]
    if extent.in_rows and comparison.rest_of_row and extent.first <= end <= extent.last:
        yield IndexFault(line, "missing", comparison.rest_of_row[0], comparison.rest_of_row[-1])
    later = range(max(end + 1, extent.first), extent.last + 1)
    if later and (len(key) == 1 or _has_counts(comparison.sequence, later, settings)):
        yield IndexFault(line, "missing rows" if extent.in_rows else "missing", (later[0],), (later[-1],))


def _has_counts(sequence: Sequence, rows: range, settings: Settings) -> bool:
    """Whether these rows have a nonzero count, without which a table that lists only those may omit them.

    The first row nearly always has one, so the last, which may be out of reach, is tried last.
    """
    request, tried = sequence.request, 1
    if not (request.where or request.modulus or request.cells.entries or request.cells.given):
        return True  # Each index has a primitive diagonal matrix.
    while not expected_values(sequence, 1 + len(request.by), rows[:tried], settings):
        if tried >= len(rows):
            return False
        tried *= 2
    return True
