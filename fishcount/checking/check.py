"""Check one file: read it, settle which sequence it is, compare, and explain a mismatch."""

import os
from collections.abc import Callable
from typing import NamedTuple

from fishcount.checking.comparison import Comparison, compare, require_plausible
from fishcount.checking.reading.reader import a_number_in, read
from fishcount.checking.reading.terms import Reading
from fishcount.checking.recognition import Likeness, known_sequences, likenesses, matches_throughout
from fishcount.counting.limits import Settings
from fishcount.errors import FileError, LimitError
from fishcount.families.statistics import find_statistic, is_statistic
from fishcount.oeis.entries import entries, essence
from fishcount.oeis.sequences import Sequence, sequence_of
from fishcount.text import plural

# Fewer terms than this match too many sequences for a hint to mean anything.
LEAST_FOR_HINT = 3


class FileCheck(NamedTuple):
    comparison: Comparison
    recognised: bool  # whether the terms alone said which sequence it is
    likeness: Likeness | None  # what they match instead
    skipped: tuple[int, ...]

    @property
    def agrees(self) -> bool:
        return not self.comparison.mismatches and not self.comparison.faults


def check_file(
    name: str, data: bytes, given: Sequence | None, parse: Callable[[str], Sequence], settings: Settings
) -> FileCheck:
    """`parse` gives the sequence of a command line, for files that record theirs."""
    reading = read(data, 1 + len(given.request.by) if given else 1)
    require_plausible(reading.terms)
    a_numbers = [a for a in (a_number_in(os.path.basename(name)), reading.a_number) if a]
    stated = given or (parse(reading.command) if reading.command else None)
    stated = stated or next((entries()[a].sequence for a in a_numbers if a in entries()), None)
    sequence = _in_header_order(stated, reading) if stated else _recognise(reading, a_numbers, settings)
    try:
        comparison = compare(reading.terms, sequence, settings)
    except LimitError as error:
        last = max(reading.terms, key=lambda term: (term.key, term.line))
        raise LimitError(f"line {last.line}: the terms go too far to compute: {error}") from None
    likeness = None
    if comparison.mismatches and len(reading.terms) >= LEAST_FOR_HINT:
        candidates = likenesses(reading.terms, [sequence, *known_sequences(reading)], settings)
        others = (c for c in candidates if c.shift or c.sequence.name != sequence.name)
        likeness = next((c for c in others if matches_throughout(reading.terms, c, settings)), None)
    return FileCheck(comparison, not stated, likeness, reading.skipped)


def _in_header_order(sequence: Sequence, reading: Reading) -> Sequence:
    """A header may give the statistics in another order, or give those that --as leaves out."""
    request, names = sequence.request, reading.columns[1:]
    if not names or not all(map(is_statistic, names)):
        return sequence
    by = tuple(find_statistic(name, request.shape) for name in names)
    if by == request.by or request.index in by or len(set(by)) < len(by):
        return sequence
    return sequence_of(request._replace(by=by)) if not request.by or set(by) == set(request.by) else sequence


def _recognise(reading: Reading, a_numbers: list[str], settings: Settings) -> Sequence:
    found = likenesses(reading.terms, known_sequences(reading), settings)
    best = [c for c in found if (c.share, abs(c.shift)) == (found[0].share, abs(found[0].shift))]
    if len(best) > 1 and best[0].share == 1:
        best = [c for c in best if matches_throughout(reading.terms, c, settings)] or best
    if len({(essence(c.sequence.request), c.sequence.layout) for c in best}) == 1 and (
        best[0].share == 1 or len(reading.terms) > 5
    ):
        return best[0].sequence
    terms = plural(len(reading.terms), "term")
    if len(best) > 1:
        cause = f"its {terms} could be {' or '.join(c.sequence.name for c in best[:3])}"
    else:
        unknown = f"{a_numbers[0]} is not an entry that fishcount knows, and " if a_numbers else ""
        cause = f"{unknown}no known sequence matches its {terms}"
    raise FileError(f"{cause}; say which it is with --as, as in --as A022493 or --as 'selfdual --primitive'")
