"""Which known sequence some terms are, perhaps under a shift of the index."""

from collections.abc import Iterable
from typing import NamedTuple

from fishcount.checking.comparison import expected_values, fits, indexed, mismatches_in, span
from fishcount.checking.reading.terms import Reading, Term
from fishcount.counting.dispatch import estimate
from fishcount.counting.limits import Settings
from fishcount.errors import LimitError, RequestError
from fishcount.families.request import FAMILIES, make_request
from fishcount.families.statistics import is_statistic
from fishcount.oeis.entries import entries, entry_for
from fishcount.oeis.sequences import Sequence, sequence_of
from fishcount.text import normal_form

MAX_SHIFT = 10

# Guesses are tried on this many terms, and only if that is this quick.
SAMPLE_TERMS = 24
SAMPLE_SECONDS = 1.0


class Likeness(NamedTuple):
    sequence: Sequence
    shift: int  # the file's term n is the sequence's term n + shift
    share: float  # of the sample that agrees


def known_sequences(reading: Reading) -> list[Sequence]:
    """Those with the file's columns: the entries, and the families split as its header says."""
    index, *by = reading.columns or ("",)
    named = bool(by) and all(map(is_statistic, by))
    magnitude = 0 if normal_form(index) == "magnitude" else None
    known = [] if named else [entry.sequence for entry in entries().values()]
    for name in FAMILIES:
        for primitive in (False, True):
            try:
                request = make_request(name, magnitude=magnitude, primitive=primitive, by=by if named else ())
            except RequestError:
                continue
            if (named or not entry_for(request)) and not (name in ("general", "primitive") and primitive):
                known.append(sequence_of(request))
    return [sequence for sequence in known if fits(reading.terms, sequence)]


def likenesses(terms: list[Term], sequences: Iterable[Sequence], settings: Settings) -> list[Likeness]:
    """Each sequence that most of the first terms agree with, at its best shift. The best come first."""
    found = []
    quiet = settings._replace(progress=None)
    for sequence in sequences:
        sample = indexed(terms[:SAMPLE_TERMS], sequence)
        keys = len(sample[0].key)
        reach = MAX_SHIFT if keys == 1 else 1
        indices = span(indexed(sample, sequence, -reach) + indexed(sample, sequence, reach), sequence)
        if not indices:
            continue
        ends = indices[0], indices[-1]
        request = sequence.request_for(*ends) if keys == 1 else sequence.request.up_to(ends[1])
        if estimate(request).seconds > SAMPLE_SECONDS:
            continue
        expected = expected_values(sequence, keys, indices, quiet)
        wrong, _, shift = min(
            (len(mismatches_in(indexed(sample, sequence, shift), expected)), abs(shift), shift)
            for shift in range(-reach, reach + 1)
        )
        if 3 * wrong <= len(sample):
            found.append(Likeness(sequence, shift, 1 - wrong / len(sample)))
    return sorted(found, key=lambda likeness: (-likeness.share, abs(likeness.shift)))


def matches_throughout(terms: list[Term], likeness: Likeness, settings: Settings) -> bool:
    """Terms that the shift moves before the sequence's start are left aside."""
    sequence = likeness.sequence
    shifted = indexed(terms, sequence, likeness.shift)
    indices = span(shifted, sequence)
    try:
        expected = expected_values(sequence, len(shifted[0].key), indices, settings)
    except LimitError:
        return False
    return all(mismatch.term.key[0] < indices.start for mismatch in mismatches_in(shifted, expected))
