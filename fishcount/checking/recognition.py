"""Which known sequence some terms are, perhaps under a shift of the index."""

import math
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpz

from fishcount.checking.comparison import (
    Comparison,
    covering,
    expected_values,
    fits,
    indexed,
    mismatches_in,
    span,
)
from fishcount.checking.placement import placements
from fishcount.checking.terms import GivenTerm, Key, Reading
from fishcount.counting.planner import estimate
from fishcount.errors import FileError, LimitError, RequestError
from fishcount.families.essence import essence
from fishcount.families.request import FAMILIES, make_request, require_finite
from fishcount.families.statistics import is_statistic
from fishcount.limits.work import Settings
from fishcount.oeis.catalogue import oeis_catalogue, oeis_entry_for
from fishcount.oeis.lookup import trimmed_triangles_from
from fishcount.oeis.sequences import Sequence, sequence_of
from fishcount.text import normal_form, plural, shell_word

MAX_SHIFT = 10

# The A-number of a draft, which claims to be no OEIS entry.
PLACEHOLDER = "A000000"

# Guesses are tried on this many terms, and only if that is this quick.
SAMPLE_TERMS = 24
SAMPLE_SECONDS = 1.0

# So far a family is computed at once: under the largest shift, enough terms are left to rule it out.
OPENING_SIZE = 14

# Fewer terms than this match too many sequences for a hint to mean anything.
LEAST_FOR_HINT = 3

# The families have so many triangles that it takes this many terms to recognise a trimmed one.
LEAST_FOR_TRIANGLE = 10

# A hint may take this long, or else twice as long as the verdict did.
HINT_SECONDS = 10.0


class Likeness(NamedTuple):
    sequence: Sequence
    shift: int  # the file's term n is the sequence's term n + shift
    share: float  # of the sample that agrees
    terms: list[GivenTerm]  # the file's, as placed in the sequence


def recognise(reading: Reading, a_numbers: list[str], settings: Settings) -> tuple[Sequence, int]:
    """The sequence that the terms resemble, and the shift of the index under which they do.

    An OEIS entry that the file mentions only settles a doubt. `a_numbers` are those that it claims to be.
    """
    found = likenesses(reading, known_sequences(reading.columns), settings)
    best = [c for c in found if (c.share, abs(c.shift)) == (found[0].share, abs(found[0].shift))]
    exact = bool(best) and best[0].share == 1 and not best[0].shift
    # Rising terms that resemble a known sequence are not taken for a triangle of one column.
    is_list = bool(best) and all(a.value <= b.value for a, b in pairwise(reading.terms))
    if not exact and not is_list and (triangle := _trimmed_triangle(reading, settings)):
        return triangle, 0
    if len(best) > 1 and best[0].share == 1:
        best = [c for c in best if _matches_throughout(c, HINT_SECONDS, settings)] or best
    if reading.mentioned in oeis_catalogue():
        mentioned = oeis_catalogue()[reading.mentioned].sequence
        if not best or any(c.sequence == mentioned for c in (best if exact else found)):
            return mentioned, next((c.shift for c in found if c.sequence == mentioned), 0)
    alone = len({(essence(c.sequence.request), c.sequence.numbering) for c in best}) == 1
    # Under a header of statistics the candidates are only the families, and any that agrees will do.
    if (alone and (best[0].share == 1 or len(reading.terms) > 5)) or (
        exact and _has_statistics(reading.columns)
    ):
        return best[0].sequence, best[0].shift
    terms = plural(len(reading.terms), "term")
    cause = f"no known sequence matches its {terms}"
    if len(best) > 1:
        cause = f"its {terms} could be {' or '.join(c.sequence.name for c in best[:3])}"
    named = [*a_numbers, reading.mentioned] if len(best) < 2 else a_numbers
    unknown = next((a for a in named if a not in (None, PLACEHOLDER, *oeis_catalogue())), None)
    raise unidentified(cause, unknown)


def unidentified(cause: str, unknown: str | None) -> FileError:
    """The refusal of a file whose sequence is in doubt. `unknown` is an A-number in it that we lack."""
    if unknown:
        cause = f"{unknown} is not an OEIS entry that fishcount knows, and {cause}"
    command = shell_word("selfdual --primitive")
    return FileError(f"{cause}; say which it is with --as, as in --as A022493 or --as {command}")


def hint(reading: Reading, sequence: Sequence, settings: Settings) -> Likeness | None:
    """What the terms match in place of `sequence`, if that can be found out at a small cost."""
    if len(reading.terms) < LEAST_FOR_HINT:
        return None
    placed = indexed(placements(reading, sequence)[0], sequence)
    seconds = max(HINT_SECONDS, 2 * _seconds(sequence, len(placed[0].key), span(placed, sequence)))
    known = (s for s in known_sequences(reading.columns) if _may_match(reading, s))
    candidates = likenesses(reading, [sequence, *_trimmed_or_not(sequence), *known], settings)
    others = (c for c in candidates if c.shift or c.sequence.name != sequence.name)
    return next((c for c in others if _matches_throughout(c, seconds, settings)), None)


def _trimmed_or_not(sequence: Sequence) -> list[Sequence]:
    """The family's triangle with --trim if the sequence is not trimmed, and without if it is."""
    request, trim = sequence.request, not sequence.trim
    if len(request.by) != 1:
        return []
    return [sequence_of(request._replace(first=request.first if request.first > 1 else int(trim)), trim)]


def _trimmed_triangle(reading: Reading, settings: Settings) -> Sequence | None:
    """A trimmed triangle of a family that starts with the first terms. Of several, one that has them all."""
    terms = reading.terms
    values = [term.value for term in terms[:SAMPLE_TERMS]]
    if terms[0].key not in ((), (1,)) or len(values) < LEAST_FOR_TRIANGLE:
        return None

    def matches(sequence: Sequence, given: list[GivenTerm]) -> bool:
        return _matches_throughout(Likeness(sequence, 0, 1, given), HINT_SECONDS, settings)

    found = [s for s in trimmed_triangles_from(values) if matches(s, terms[:SAMPLE_TERMS])]
    if len(found) > 1:
        return next((s for s in found if matches(s, terms)), found[0])
    return found[0] if found else None


def reversal(comparison: Comparison, settings: Settings) -> str | None:
    """'reversed' if the terms match when they are read backwards, or 'reversed-rows' if each row does."""
    terms, sequence = comparison.terms, comparison.sequence
    if len(terms) < LEAST_FOR_HINT:
        return None
    if sequence.request.by and _has_reversed_rows(comparison):
        return "reversed-rows"
    backwards = [term._replace(value=other.value) for term, other in zip(terms, reversed(terms), strict=True)]
    found = likenesses(Reading(backwards), [sequence], settings)
    matches = any(c.share == 1 and _matches_throughout(c, HINT_SECONDS, settings) for c in found)
    return "reversed" if matches and backwards != terms else None


def _has_reversed_rows(comparison: Comparison) -> bool:
    """Only the nonzero counts are compared, since a row may be reversed with its zeros or without."""
    computed = {term.key: expected for term, expected in comparison.mismatches}
    given_rows: dict[Key, list[mpz]] = defaultdict(list)
    computed_rows: dict[Key, list[mpz | None]] = defaultdict(list)
    for _, key, value in comparison.terms:
        row = comparison.place(key)[:1]
        given_rows[row].append(value)
        computed_rows[row].append(computed.get(key, value))
    pairs = [
        (list(filter(None, given_rows[row])), list(filter(None, computed_rows[row])))
        for row in given_rows.keys() - {key[:1] for key in comparison.rest_of_row}
    ]
    return all(a == b[::-1] for a, b in pairs) and any(a != b for a, b in pairs)


def _has_statistics(columns: tuple[str, ...]) -> bool:
    return len(columns) > 1 and all(map(is_statistic, columns[1:]))


@cache
def known_sequences(columns: tuple[str, ...]) -> list[Sequence]:
    """The OEIS entries, and the families split as a header with these columns says."""
    names, is_split = [normal_form(name) for name in columns], _has_statistics(columns)
    known = [] if is_split else [record.sequence for record in oeis_catalogue().values()]
    splits = [(names[:1] == ["magnitude"], names[1:] if is_split else [])]
    if is_split and "size" in names[1:]:
        splits.append((False, [name for name in names if name != "size"]))
    for by_magnitude, by in splits:
        for name in FAMILIES:
            for primitive in (False, True)[: 1 if name in ("general", "primitive") else 2]:
                try:  # At magnitude 0, even an infinite family would pass for finite.
                    request = make_request(
                        name, magnitude=SAMPLE_TERMS if by_magnitude else None, primitive=primitive, by=by
                    )
                except RequestError:
                    continue
                if by or not oeis_entry_for(request):
                    known.append(sequence_of(request))
    return known


def likenesses(reading: Reading, sequences: Iterable[Sequence], settings: Settings) -> list[Likeness]:
    """Each sequence that most of the first terms agree with, at its best shift. The best come first."""
    quiet = settings._replace(progress=None, force=False)
    found: list[Likeness] = []
    for sequence in sequences:
        try:
            placed = [terms for terms in placements(reading, sequence) if fits(terms, sequence)]
            alike = filter(None, [_likeness(terms, sequence, quiet) for terms in placed])
        except (LimitError, RequestError):
            continue
        found += sorted(alike, key=_rank)[:1]
    return sorted(found, key=_rank)


def _rank(likeness: Likeness) -> tuple[float, int]:
    return -likeness.share, abs(likeness.shift)


def _likeness(terms: list[GivenTerm], sequence: Sequence, settings: Settings) -> Likeness | None:
    """The shift at which the first terms agree best with the sequence, if two thirds of them do."""
    sample = indexed(terms[:SAMPLE_TERMS], sequence)
    keys = len(sample[0].key)
    reach = MAX_SHIFT if keys == 1 else 1
    opening = _opening(sequence) if keys == 1 else []
    shifts = [s for s in range(-reach, reach + 1) if keys > 1 or not _ruled_out(sample, sequence, s)]
    if not shifts:
        return None
    indices = span(indexed(sample, sequence, shifts[0]) + indexed(sample, sequence, shifts[-1]), sequence)
    if indices and sequence.offset <= indices.start and indices.stop <= sequence.offset + len(opening):
        expected: dict[Key, mpz] = {(n,): term for n, term in enumerate(opening, sequence.offset)}
    elif indices and _seconds(sequence, keys, indices) <= SAMPLE_SECONDS:
        expected = expected_values(sequence, keys, indices, settings)
    else:
        return None
    wrong, _, shift = min(
        (len(mismatches_in(indexed(sample, sequence, shift), expected)), abs(shift), shift)
        for shift in shifts
    )
    return Likeness(sequence, shift, 1 - wrong / len(sample), terms) if 3 * wrong <= len(sample) else None


@cache
def _opening(sequence: Sequence) -> list[mpz]:
    """The first terms of a known sequence: those published, or else a few computed. Others have none.

    They spare computing, and only guide a guess. A verdict or a hint computes every term.
    """
    if sequence not in known_sequences(()):
        return []
    if sequence.a_number:
        return oeis_catalogue()[sequence.a_number].published
    return sequence.terms(0, OPENING_SIZE, Settings(jobs=1, force=True))


def _may_match(reading: Reading, sequence: Sequence) -> bool:
    """False if under every shift the opening of the sequence contradicts one of the first terms."""
    if len(reading.terms[0].key) > 1:
        return True
    sample = indexed(reading.terms[:SAMPLE_TERMS], sequence)
    shifts = range(-MAX_SHIFT, MAX_SHIFT + 1)
    return any(not any(_contradicted(sample, sequence, s)) for s in shifts if sample[-1].key[0] + s >= 0)


def _ruled_out(sample: list[GivenTerm], sequence: Sequence, shift: int) -> bool:
    """Whether the opening of the sequence shows that too many terms differ under this shift."""
    differ = _contradicted(sample, sequence, shift)
    too_early = sum(term.key[0] + shift < 0 for term in sample)
    if 3 * (sum(differ) + too_early) > len(sample):
        return True
    return sum(differ) >= LEAST_FOR_HINT and 2 * sum(differ) > len(differ)


def _contradicted(sample: list[GivenTerm], sequence: Sequence, shift: int) -> list[bool]:
    """For each term that the opening of the sequence can judge, whether it is wrong.

    A known sequence that rises throughout its opening does so before it and after it too.
    """
    opening = _opening(sequence)
    rises = bool(opening) and opening == sorted(opening)
    wrong = []
    for _, (n,), value in sample:
        at = n + shift - sequence.offset
        if 0 <= at < len(opening):
            wrong.append(value != opening[at])
        elif rises and n + shift >= 0 and (value > opening[0] if at < 0 else value < opening[-1]):
            wrong.append(True)
    return wrong


def _seconds(sequence: Sequence, keys: int, indices: range) -> float:
    if not indices:
        return 0.0
    request = covering(sequence, keys, indices)
    try:
        require_finite(request)
    except RequestError:
        return math.inf
    return (sequence.cost(indices[0], indices[-1]) if keys == 1 else estimate(request)).seconds


def _matches_throughout(likeness: Likeness, seconds: float, settings: Settings) -> bool:
    """Whether all the terms match, if that takes under `seconds` to find out.

    Terms that the shift moves before the sequence's start are left aside.
    """
    sequence = likeness.sequence
    shifted = indexed(likeness.terms, sequence, likeness.shift)
    keys, indices = len(shifted[0].key), span(shifted, sequence)
    if _seconds(sequence, keys, indices) >= seconds:
        return False
    try:
        expected = expected_values(sequence, keys, indices, settings._replace(force=False))
    except LimitError:
        return False
    return all(mismatch.term.key[0] < indices.start for mismatch in mismatches_in(shifted, expected))
