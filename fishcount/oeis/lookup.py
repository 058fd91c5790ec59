"""Find the sequences in which some given terms occur one after another, at any index.

The candidates are the OEIS entries, the families with their usual cells, and their triangles of one
statistic, in full and trimmed. First the opening terms of every candidate are searched. Then a candidate is
lengthened, step by step, until it has a term larger than all those sought. An increasing sequence can have no
match past that point. A triangle can, because its rows start again with small numbers, and we give up there
all the same.
"""

import heapq
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

from gmpy2 import mpz

from fishcount.counting.planner import Planner, answer, choose_plan, estimate, has_formula
from fishcount.errors import LimitError, RequestError
from fishcount.families.essence import essence
from fishcount.families.request import FAMILIES, Counts, Request, make_request
from fishcount.families.statistics import ASCENTS, CLASSES, FLATS, MAGNITUDE, SIZE, statistics_of
from fishcount.families.triangle import read_by_rows
from fishcount.limits.work import Settings, Work
from fishcount.oeis.catalogue import OeisRecord, oeis_catalogue
from fishcount.oeis.sequences import Sequence, TableKey, sequence_of

# The usual cells, as keywords of `make_request`. Triangles are many, so only the first two cells give any.
TRIANGLE_CELLS: list[dict[str, Any]] = [{}, {"primitive": True}]
OTHER_CELLS: list[dict[str, Any]] = [
    {"labelled": True},
    {"labelled": True, "primitive": True},
    {"max_entry": 2},
    {"max_entry": 3},
    {"entries": "odd"},
]

# The opening of a family's list or triangle, which is always searched, ends at this index.
OPENINGS: list[dict[str, Any]] = [{"size": 12}, {"magnitude": 7}]

# So many rows settle the first column of a trimmed triangle, and are quick even to enumerate.
FIRST_ROWS = 4

# A candidate that agrees with this many terms, and then ends, is computed on to compare the rest.
PROMISING_TERMS = 8

# The lengthening stops after about this long by the estimates: once for lists, and once for triangles.
BUDGET_SECONDS = 4.0
AFTER_MATCH_SECONDS = 0.2  # what is left of that once there is a match, to find others like it
STEP_SECONDS = 0.004  # planning one step, which the routes' estimates leave out


class Occurrence(NamedTuple):
    sequence: Sequence
    start: int  # the index of the first term sought, as the sequence's b-file numbers it
    key: TableKey | None  # that term's row and column, if the sequence is a family's triangle


class LookUp(NamedTuple):
    occurrences: list[Occurrence]  # the first in each sequence that has one
    searched: int  # how many sequences
    cut_short: int  # how many of those were too slow to compute up to numbers as large as the terms sought


class _Terms(NamedTuple):
    """The terms of a sequence from its offset on, and in a family's triangle their rows and columns."""

    sequence: Sequence
    values: list[mpz]
    keys: list[TableKey] | None = None

    def occurrence_at(self, place: int) -> Occurrence:
        return Occurrence(
            self.sequence, self.sequence.offset + place, self.keys[place] if self.keys else None
        )


class _EntryCandidate:
    """An OEIS entry as a candidate. Its opening is its published terms."""

    def __init__(self, record: OeisRecord) -> None:
        self.sequence, self.versions = record.sequence, [_Terms(record.sequence, record.published)]

    def _next_range(self) -> tuple[int, int]:
        return self.sequence.offset, self.sequence.offset + 3 * len(self.versions[0].values) // 2

    def next_seconds(self) -> float:
        return self.sequence.cost(*self._next_range()).seconds

    def lengthen(self, settings: Settings) -> None:
        self.versions = [_Terms(self.sequence, self.sequence.terms(*self._next_range(), settings))]


class _TableCandidate:
    """A family's list or triangle as a candidate. Its opening is the range of the request."""

    def __init__(self, request: Request, opening: Counts) -> None:
        self.sequence = sequence_of(request)
        self.request, self.versions = request, _versions(request, opening)

    def _next_request(self) -> Request:
        return self.request._replace(last=3 * self.request.last // 2)

    def next_seconds(self) -> float:
        return estimate(self._next_request()).seconds

    def lengthen(self, settings: Settings) -> None:
        request = self._next_request()
        self.request, self.versions = request, _versions(request, answer(request, settings).counts)


def _versions(request: Request, counts: Counts) -> list[_Terms]:
    """The counts as one sequence: a list, or a triangle in full and then trimmed."""
    if not request.by:
        return [_Terms(sequence_of(request), [counts.get((n,), mpz()) for n in request.indices])]
    sequences = sequence_of(request), sequence_of(request._replace(first=1), trim=True)
    triangles = ((s, read_by_rows(counts, s.request.indices, s.trim)) for s in sequences)
    return [_Terms(sequence, list(terms.values()), list(terms)) for sequence, terms in triangles]


class _CandidateSearch:
    """The search for the terms sought in one candidate, and how far it has come."""

    def __init__(
        self, candidate: _EntryCandidate | _TableCandidate, sought: list[mpz], settings: Settings
    ) -> None:
        self.candidate, self.sought, self.settings = candidate, sought, settings
        self.found = self._first_occurrence()

    @property
    def is_open(self) -> bool:
        """Whether later terms of the candidate are worth computing."""
        return self.found is None and max(self.candidate.versions[0].values) <= max(self.sought)

    def next_seconds(self) -> float:
        return STEP_SECONDS + self.candidate.next_seconds()

    def go_on(self) -> None:
        self.candidate.lengthen(self.settings)
        self.found = self._first_occurrence()

    def _first_occurrence(self) -> Occurrence | None:
        return next(filter(None, map(self._occurrence_in, range(len(self.candidate.versions)))), None)

    def _occurrence_in(self, version: int) -> Occurrence | None:
        """Search one version of the terms so far, after following any promising start to its end.

        Only the starts among the present terms are followed, since every row of a triangle may end alike.
        """
        for place in self._starts(version):
            while self._is_promising(self._terms_from(version, place)):
                self.candidate.lengthen(self.settings)
        matches = (
            place for place in self._starts(version) if self._terms_from(version, place) == self.sought
        )
        return next(map(self.candidate.versions[version].occurrence_at, matches), None)

    def _starts(self, version: int) -> list[int]:
        terms = self.candidate.versions[version].values
        return [place for place, term in enumerate(terms) if term == self.sought[0]]

    def _terms_from(self, version: int, place: int) -> list[mpz]:
        return self.candidate.versions[version].values[place : place + len(self.sought)]

    def _is_promising(self, terms: list[mpz]) -> bool:
        """Whether these last terms of the candidate are the start of the terms sought."""
        return PROMISING_TERMS <= len(terms) < len(self.sought) and terms == self.sought[: len(terms)]


def trimmed_triangles_from(terms: list[mpz]) -> list[Sequence]:
    """The usual triangles whose first few rows, trimmed, are the start of these terms."""
    triangles = (_versions(request, counts)[-1] for request, counts in _first_rows())
    return [t.sequence for t in triangles if all(a == b for a, b in zip(t.values, terms, strict=False))]


def look_up(sought: list[mpz], settings: Settings) -> LookUp:
    """Search every candidate. An OEIS entry that is found stands for its own table, and comes first."""
    candidates: list[_EntryCandidate | _TableCandidate] = [
        *map(_EntryCandidate, oeis_catalogue().values()),
        *(_TableCandidate(request, counts) for request, counts in _openings()),
    ]
    searches = [
        _CandidateSearch(candidate, sought, settings._replace(progress=None)) for candidate in candidates
    ]
    lists = [search for search in searches if not search.candidate.sequence.request.by]
    _lengthen(lists, AFTER_MATCH_SECONDS if any(search.found for search in searches) else BUDGET_SECONDS)
    if not any(search.found for search in searches):
        _lengthen([search for search in searches if search not in lists], BUDGET_SECONDS)

    found = [search.found for search in searches if search.found]
    entries = [occurrence for occurrence in found if occurrence.sequence.a_number]
    tables = [
        occurrence
        for occurrence in found[len(entries) :]
        if not any(entry.sequence.is_all_of(occurrence.sequence.request) for entry in entries)
    ]
    return LookUp(entries + tables, len(searches), sum(search.is_open for search in searches))


def _lengthen(searches: list[_CandidateSearch], seconds_left: float) -> None:
    """Take the cheapest next step of any open search, until none is open or the time is spent."""
    steps = [(search.next_seconds(), at) for at, search in enumerate(searches) if search.is_open]
    heapq.heapify(steps)
    while steps and steps[0][0] <= seconds_left:
        seconds, at = heapq.heappop(steps)
        search = searches[at]
        seconds_left -= seconds
        with suppress(LimitError):  # With too little memory the search stays open, and is cut short.
            search.go_on()
            if search.is_open:
                heapq.heappush(steps, (search.next_seconds(), at))
        if search.found:
            seconds_left = min(seconds_left, AFTER_MATCH_SECONDS)


@cache
def _openings() -> list[tuple[Request, Counts]]:
    return [_counted(request) for request in _distinct_requests() if has_formula(request)]


@cache
def _first_rows() -> list[tuple[Request, Counts]]:
    return [_counted(request.up_to(FIRST_ROWS)) for request in _distinct_requests() if request.by]


@cache
def _counted(request: Request) -> tuple[Request, Counts]:
    """A small request with its counts. Two of the triangles are others with their columns renumbered."""
    if request.by == (ASCENTS,) and request.index != MAGNITUDE:
        _, counts = _counted(request._replace(by=(MAGNITUDE,)))
        return request, {(n, max(magnitude - 1, 0)): count for (n, magnitude), count in counts.items()}
    if request.by == (FLATS,) and request.index == SIZE:
        _, counts = _counted(request._replace(by=(CLASSES,)))
        return request, {(n, n - classes): count for (n, classes), count in counts.items()}
    # The request is so small that holding it to the limits would take longer than computing it.
    return request, choose_plan(request, Planner()).run(Work())


def _distinct_requests() -> list[Request]:
    """The usual requests, without those that equal an earlier one or an OEIS entry's list of counts."""
    sequences = (record.sequence for record in oeis_catalogue().values())
    seen = {essence(s.request) for s in sequences if not s.numbering and not s.offset}
    distinct = []
    for request in _usual_requests():
        if essence(request) not in seen:
            seen.add(essence(request))
            distinct.append(request)
    return distinct


def _usual_requests() -> Iterator[Request]:
    """Each family by size and by magnitude, with each usual cell and statistic that gives finite counts."""
    for family in FAMILIES.values():
        statistics = [statistic.name for statistic in statistics_of(family.shape)]
        for cells in [*TRIANGLE_CELLS, *OTHER_CELLS]:
            for by in ["", *statistics] if cells in TRIANGLE_CELLS else [""]:
                for opening in OPENINGS:
                    with suppress(RequestError):
                        yield make_request(family.name, by=by, **opening, **cells)
