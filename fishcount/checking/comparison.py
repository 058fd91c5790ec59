"""A file's terms against computed ones: which differ, and which indices are out of line."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpz

from fishcount.checking.reading.terms import Term
from fishcount.counting.dispatch import answer
from fishcount.counting.limits import Settings
from fishcount.errors import FileError
from fishcount.oeis.sequences import Sequence
from fishcount.series.rows import ZERO
from fishcount.text import plural

Key = tuple[int, ...]

# No route comes near this index, whatever it is asked to count.
MAX_INDEX = 10**9


class Mismatch(NamedTuple):
    term: Term
    expected: mpz | None  # None if the sequence has no term at this index


class IndexFault(NamedTuple):
    line: int
    kind: str  # skipped, repeated or out of order
    first: Key
    last: Key  # of a run of skipped indices


class Comparison(NamedTuple):
    sequence: Sequence
    terms: list[Term]
    mismatches: list[Mismatch]
    faults: list[IndexFault]

    @property
    def agreeing(self) -> int:
        return len(self.terms) - len(self.mismatches)


def fits(terms: list[Term], sequence: Sequence) -> bool:
    """Whether they have the columns of the sequence, or of its triangle."""
    statistics, keys = len(sequence.request.by), len(terms[0].key)
    return keys == statistics + 1 or (keys <= 1 and statistics <= 1)


def indexed(terms: list[Term], sequence: Sequence, shift: int = 0) -> list[Term]:
    """With indices, from the offset if they had none, and moved by `shift`."""
    if terms[0].key:
        return [t._replace(key=(t.key[0] + shift, *t.key[1:])) for t in terms] if shift else terms
    return [term._replace(key=(n,)) for n, term in enumerate(terms, sequence.offset + shift)]


def span(terms: list[Term], sequence: Sequence) -> range:
    """The indices of these terms that the sequence has."""
    least = sequence.offset if sequence.request.by and len(terms[0].key) == 1 else 0
    indices = [term.key[0] for term in terms]
    return range(max(min(indices), least), max(indices) + 1)


def expected_values(sequence: Sequence, keys: int, indices: range, settings: Settings) -> dict[Key, mpz]:
    """With more than one key, only the nonzero values."""
    if not indices:
        return {}
    if keys > 1:
        return answer(sequence.request._replace(first=indices[0], last=indices[-1]), settings).counts
    return {(n,): t for n, t in zip(indices, sequence.terms(indices[0], indices[-1], settings), strict=True)}


def mismatches_in(terms: list[Term], expected: dict[Key, mpz]) -> list[Mismatch]:
    absent = ZERO if len(terms[0].key) > 1 else None
    return [
        Mismatch(term, value) for term in terms if (value := expected.get(term.key, absent)) != term.value
    ]


def require_plausible(terms: list[Term]) -> None:
    for term in terms:
        if any(abs(part) > MAX_INDEX for part in term.key):
            raise FileError(
                f"line {term.line}: the index is over {MAX_INDEX:,}, far past what can be computed; "
                "put each index first and its term after it"
            )


def compare(terms: list[Term], sequence: Sequence, settings: Settings) -> Comparison:
    if not fits(terms, sequence):
        raise FileError(
            f"line {terms[0].line}: it has {plural(len(terms[0].key) + 1, 'column')} of numbers, but "
            f"{sequence.name} needs {len(sequence.request.by) + 2}, so the layout is ambiguous; "
            "remove the other columns, or name them with --by in --as"
        )
    terms = indexed(terms, sequence)
    expected = expected_values(sequence, len(terms[0].key), span(terms, sequence), settings)
    faults = sorted([*_out_of_line(terms), *_skipped(terms, sorted(expected))])
    return Comparison(sequence, terms, mismatches_in(terms, expected), faults)


def _out_of_line(terms: list[Term]) -> Iterator[IndexFault]:
    seen = {terms[0].key}
    for before, term in pairwise(terms):
        if term.key in seen or term.key < before.key:
            yield IndexFault(
                term.line, "repeated" if term.key in seen else "out of order", term.key, term.key
            )
        seen.add(term.key)


def _skipped(terms: list[Term], wanted: list[Key]) -> Iterator[IndexFault]:
    """A file may start and end anywhere, but must have every wanted key in between."""
    lines = {term.key: term.line for term in reversed(terms)}
    first, run = min(lines), []
    for key in sorted(lines.keys() | wanted):
        if key not in lines:
            run += [key] * (key > first)
        elif run:
            yield IndexFault(lines[key], "skipped", run[0], run[-1])
            run = []
