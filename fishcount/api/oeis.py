"""The public functions for the OEIS entries that fishcount knows."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from typing import SupportsIndex

from gmpy2 import mpz

from fishcount.api.calls import public, running
from fishcount.brief import brief_repr
from fishcount.errors import RequestError
from fishcount.input.arguments import Number, integer, whole_number
from fishcount.oeis import lookup
from fishcount.oeis.catalogue import find_oeis_entry, oeis_catalogue


@dataclass(frozen=True)
class OeisEntry:
    id: str  # the A-number
    counts: str  # what it counts, in words
    command: str  # the command that prints those counts, with N for how far
    offset: int  # the index of its first term

    __repr__ = brief_repr


@dataclass(frozen=True)
class Match:
    """A sequence in which `look_up` found the terms, and the first place where they stand."""

    id: str | None  # the A-number, if it is an OEIS entry that fishcount knows
    counts: str  # what it counts, in words
    command: str  # the command that prints those counts, with N for how far
    index: int  # of the first of the terms, as the sequence's b-file numbers it
    row: int | None  # of that term, as is the column, if the sequence is a family's triangle
    column: int | None

    __repr__ = brief_repr


def oeis_entries() -> list[OeisEntry]:
    """The OEIS entries that fishcount knows, in the order of their A-numbers.

    >>> oeis_entries()[0].command
    'fishcount primitive --magnitude N'
    """
    return [
        OeisEntry(a_number, record.sequence.description, record.sequence.command, record.sequence.offset)
        for a_number, record in oeis_catalogue().items()
    ]


@public
def oeis_terms(
    entry: str | SupportsIndex,
    terms: Number = None,
    *,
    start: Number = None,
    double_check: bool = False,
    jobs: Number = None,
    force: bool = False,
    progress: bool = False,
) -> list[int]:
    """Compute so many terms of an OEIS entry, in its own numbering, from the index `start` or its offset.

    By default there are as many terms as the entry's page has. With `double_check`, a second method confirms
    the counts that the terms are taken from, or else `DisagreementError` is raised.

    >>> oeis_terms("A137251", 10)
    [1, 1, 1, 1, 3, 1, 1, 6, 7, 1]
    >>> oeis_terms("A022493", 3, start=5)
    [53, 217, 1014]
    """
    name = entry if isinstance(entry, str) else str(whole_number(entry, "an A-number"))
    with running(jobs, force, progress) as settings:
        computed = find_oeis_entry(name).compute(terms, settings, start, double_check)
    return list(map(int, computed.terms))


@public
def look_up(
    terms: Iterable[SupportsIndex], *, jobs: Number = None, force: bool = False, progress: bool = False
) -> list[Match]:
    """The known OEIS entries, families and triangles in which the terms stand one after another.

    Nothing uses the network. The search gives up after some seconds, and so can miss very large terms.

    >>> [(match.id, match.index) for match in look_up([53, 217, 1014])]
    [('A022493', 5)]
    """
    if isinstance(terms, str | bytes | Mapping | Set) or not isinstance(terms, Iterable):
        raise RequestError(
            f"the terms cannot be of the type {type(terms).__name__}; give a list, such as [1, 1, 2, 5, 15]"
        )
    sought = [mpz(integer(term, "each term")) for term in terms]
    if not sought:
        raise RequestError("there are no terms to look up; give at least one")
    with running(jobs, force, progress, "Searching") as settings:
        return list(map(_match, lookup.look_up(sought, settings).occurrences))


def _match(found: lookup.Occurrence) -> Match:
    sequence, (row, column) = found.sequence, found.key or (None, None)
    return Match(sequence.a_number, sequence.description, sequence.command, found.start, row, column)
