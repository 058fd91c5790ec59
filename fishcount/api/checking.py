"""Anyone's terms against computed ones."""

import math
import operator
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, SupportsIndex

from gmpy2 import mpz

from fishcount.api.calls import public, running
from fishcount.brief import brief, brief_repr
from fishcount.checking.comparison import MAX_INDEX, Subject, compare, expected_values, fits
from fishcount.checking.recognition import hint
from fishcount.checking.terms import GivenTerm, Key, Reading
from fishcount.errors import RequestError
from fishcount.families.cell_options import CellOption
from fishcount.families.conditions import Conditions
from fishcount.families.entries import EntryList
from fishcount.families.request import make_request
from fishcount.families.triangle import first_column_of, for_trimming
from fishcount.input.arguments import Names, Number, whole_number
from fishcount.limits.work import Settings
from fishcount.oeis.catalogue import as_a_number, find_oeis_entry
from fishcount.oeis.sequences import Sequence, Triangle, sequence_of
from fishcount.text import quoted

Index = int | tuple[int, ...]


@dataclass(frozen=True)
class Check:
    """What `check` found. It is true if all agrees, so `assert check(...)` works."""

    sequence: str
    terms: int  # how many were compared
    mismatches: dict[Index, tuple[int, int | None]]  # the given and the computed term; None before the start
    missing: list[tuple[Index, Index]]  # the first and last index of each run that is left out
    matches: tuple[str, int] | None  # a sequence that the terms match instead, and the shift of its index

    __repr__ = brief_repr

    @property
    def agrees(self) -> bool:
        return not (self.mismatches or self.missing)

    def __bool__(self) -> bool:
        return self.agrees


@public
def check(
    terms: Iterable[Any],
    sequence: str | SupportsIndex,
    size: Number = None,
    *,
    magnitude: Number = None,
    start: Number = None,
    to: Number = None,
    primitive: bool = False,
    max_entry: Number = None,
    labelled: bool = False,
    labeled: bool = False,
    entries: EntryList | None = None,
    cell: CellOption | None = None,
    by: Names = (),
    trim: bool = False,
    where: Conditions = (),
    mod: Number = None,
    jobs: Number = None,
    force: bool = False,
    progress: bool = False,
) -> Check:
    """Compare terms with an OEIS entry, or with a family under the keywords of `count` and `distribution`.

    terms: A list; a mapping from indices, such as a dict, a Counter or a pandas Series; or a triangle, as
        its rows or as a DataFrame. All are compared, however far they go.
    sequence: An A-number, or one of the families that `count` takes.
    size: Index by size, as is the default. The number sets no limit.
    magnitude: Index by magnitude. The number sets no limit.
    start: The index of a list's first term, or of a triangle's first row.
    to: Require every index from the first to this one, and whole rows in a triangle.

    >>> check([1, 1, 2, 5, 15], "A022493").agrees
    True
    >>> check([2, 3, 7, 14], "selfdual", start=2).mismatches
    {5: (14, 13)}
    >>> check([1, 1, 2], "general", to=9).missing
    [(3, 9)]
    """
    labelled = labelled or labeled
    name = sequence if isinstance(sequence, str) else str(whole_number(sequence, "an A-number"))
    first = None if start is None else whole_number(start, "--from")
    last = None if to is None else whole_number(to, "--to")
    if as_a_number(name):
        options = (magnitude, max_entry, entries, cell, mod)
        if primitive or labelled or by or trim or where or any(option is not None for option in options):
            raise RequestError(
                f"{name} says what is counted already; name a family, or leave out the keywords"
            )
        found = find_oeis_entry(name).sequence
    else:
        if " -" in name:
            raise RequestError(
                f"{quoted(name)} is a command; name the family, and give its options as keywords"
            )
        end = start if size is None and magnitude is None else size
        cells = primitive, max_entry, labelled
        request = make_request(name, end, magnitude, start, False, *cells, by, where, mod, entries, cell)
        found = sequence_of(for_trimming(request, start) if trim else request, trim)
    reading = _reading(terms, found, first)
    given = reading.terms
    if len({len(term.key) for term in given}) > 1 or not fits(given, found):
        raise RequestError(
            f"the keys do not fit {found.name}; give the index, and a value for each name in by="
        )
    if any(abs(part) > MAX_INDEX for term in given for part in term.key):
        raise RequestError(f"an index is over {MAX_INDEX:,}, far past what can be computed; leave it out")

    with running(jobs, force, progress, "Checking") as settings:
        if trim and reading.by_place:
            reading = _from_first_column(reading, found, settings)
        subject = Subject(found, start=first if found.a_number else None, to=last)
        comparison = compare(reading, subject, settings)
        likeness = hint(reading, found, settings) if comparison.mismatches else None
        if comparison.mismatches and reading.by_place and not likeness:  # The rows may be trimmed ones.
            likeness = hint(Reading([term._replace(key=()) for term in given]), found, settings)
    return Check(
        found.name,
        len(comparison.terms),
        {
            _index(term.key): (int(term.value), None if expected is None else int(expected))
            for term, expected in comparison.mismatches
        },
        [(_index(fault.first), _index(fault.last)) for fault in comparison.faults],
        (likeness.sequence.name, likeness.shift) if likeness else None,
    )


def _reading(terms: Any, sequence: Sequence, start: int | None) -> Reading:
    """The terms in the order of their indices, each with its place in that order for a line number."""
    try:
        entries = _entries(terms, start)
        has_rows = any(_is_row(value) for _, value in entries)
        if has_rows and not sequence.request.by:
            raise RequestError(
                f"the terms are rows, but {sequence.name} is no triangle; name the rows' statistic with by=, "
                "or make a dict of pairs of an index and a term"
            )
        if has_rows and not entries[0][0]:
            first = _first_row(sequence) if start is None else start
            entries = [((n,), value) for n, (_, value) in enumerate(entries, first)]
        by_place = has_rows and not any(hasattr(row, "items") for _, row in entries)
        pairs = [(key, _term(value, key)) for key, value in (_in_rows(entries) if has_rows else entries)]
    except TypeError as error:
        raise RequestError(f"the terms must be a list or a mapping of whole numbers: {error}") from None
    if not pairs:
        raise RequestError("there are no terms to check; give at least one")
    pairs.sort(key=lambda pair: pair[0])
    for (key, _), (next_key, _) in pairwise(pairs):
        if key and key == next_key:
            raise RequestError(f"the index {brief(_index(key))} has two terms; keep one")
    return Reading([GivenTerm(place, *pair) for place, pair in enumerate(pairs, 1)], by_place=by_place)


def _entries(terms: Any, start: int | None = None) -> list[tuple[Key, Any]]:
    """Each term or row with its index, which in a list is empty."""
    if isinstance(terms, str | bytes):
        raise TypeError("text is no list")
    if hasattr(terms, "columns"):  # The items of a DataFrame are its columns.
        cells = ((n, k, value) for k, column in terms.items() for n, value in column.items())
        return [(_key(n) + _key(k), value) for n, k, value in cells if not _is_blank(value)]
    # pandas numbers a bare list by a range from 0, which `start` overrides.
    is_bare = start is not None and getattr(getattr(terms, "index", None), "start", None) == 0
    if hasattr(terms, "items") and not (is_bare and terms.index.step == 1):
        return [(_key(index), value) for index, value in terms.items()]
    return [((), value) for value in terms]


def _in_rows(rows: list[tuple[Key, Any]]) -> Iterator[tuple[Key, Any]]:
    """Each term of a triangle, with its row's index and then its own key or place in that row."""
    for index, row in rows:
        for place, (key, value) in enumerate(_entries(row)):
            yield index + (key or (place,)), value


def _first_row(sequence: Sequence) -> int:
    numbering = sequence.numbering
    return numbering.keys(0)[0][0] if isinstance(numbering, Triangle) else sequence.request.first


def _from_first_column(reading: Reading, sequence: Sequence, settings: Settings) -> Reading:
    """The rows of a trimmed triangle, with each term's place in its row turned into its value of k."""
    rows = range(min(sequence.request.first, 1), reading.terms[-1].key[0] + 1)
    column = first_column_of(expected_values(sequence, 2, rows, settings), rows)
    return Reading([term._replace(key=(term.key[0], column + term.key[1])) for term in reading.terms])


def _is_row(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _is_blank(value: object) -> bool:
    """Whether the value is what pandas pads a short row with."""
    return (
        value is None or type(value).__name__ == "NAType" or (isinstance(value, float) and math.isnan(value))
    )


def _term(value: Any, key: Key) -> mpz:
    if isinstance(value, float):
        place = f" at {brief(_index(key))}" * bool(key)
        raise TypeError(f"{value}{place} is a float, and may have lost digits; in pandas, use dtype=object")
    return mpz(operator.index(value))


def _key(index: Any) -> Key:
    try:
        return tuple(map(operator.index, index if isinstance(index, tuple) else [index]))
    except TypeError:
        raise TypeError(f"{brief(index)} is no index; give just one of a table's named columns") from None


def _index(key: Key) -> Index:
    return key[0] if len(key) == 1 else key
