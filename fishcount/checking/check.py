"""Check one file: read it, settle which sequence it is, compare, and explain a mismatch."""

import os
from collections.abc import Callable
from typing import IO, NamedTuple

from gmpy2 import mpz

from fishcount.checking.comparison import (
    MAX_INDEX,
    Comparison,
    Extent,
    Subject,
    compare,
    missing_at_end,
    require_plausible,
)
from fishcount.checking.files import lines_of
from fishcount.checking.placement import as_header_says
from fishcount.checking.reading.reader import read
from fishcount.checking.reading.typography import in_ascii
from fishcount.checking.recognition import PLACEHOLDER, Likeness, hint, recognise, reversal, unidentified
from fishcount.checking.strict import read_strictly
from fishcount.checking.terms import Reading, Skipped, Wanted, a_number_in, numbered
from fishcount.errors import FileError, LimitError, RequestError
from fishcount.input.arguments import whole_number
from fishcount.input.characters import plainer
from fishcount.limits.work import Settings
from fishcount.oeis.catalogue import oeis_catalogue, oeis_entry_for, sequences_in
from fishcount.oeis.sequences import Sequence, sequence_of
from fishcount.text import plural

# A table of nonzero counts is taken to be complete if this many rows after its last have none.
ROWS_AHEAD = 8


class FileCheck(NamedTuple):
    comparison: Comparison
    recognised: bool  # whether the terms alone said which sequence the file holds
    shift: int  # of the index, under which alone the terms resemble that sequence; else 0
    likeness: Likeness | None  # what the terms match in full, if they do not match the sequence as they stand
    reversal: str | None  # "reversed" or "reversed-rows", if they match backwards
    skipped: tuple[Skipped, ...]
    remarks: list[str]  # where the file ends early, or claims to be what it is not compared with

    @property
    def agrees(self) -> bool:
        return self.comparison.agrees


def read_file(name: str, file: IO[bytes], given: Subject | None, strict: bool, force: bool) -> Reading:
    """The terms in an open file of this name. `given` is what --as says they are."""
    wanted = _wanted(given) if given else Wanted(a_number=a_number_in(os.path.basename(name)))
    if strict:
        return read_strictly(lines_of(file, plainer, force), wanted.keys)
    return read(lines_of(file, in_ascii, force), wanted)


def check_reading(
    name: str,
    reading: Reading,
    given: Subject | None,
    strict: bool,
    parse: Callable[[str], Subject],
    settings: Settings,
    start: int | None = None,
    to: int | None = None,
) -> FileCheck:
    """Compare the terms of the file `name`. `parse` gives the subject of a command that the file records.

    `start` and `to` are the values of --from and --to.
    """
    require_plausible(reading)
    in_name = a_number_in(os.path.basename(name))
    claimed = [a for a in dict.fromkeys([in_name, reading.a_number]) if a and a != PLACEHOLDER]
    unknown = [a for a in claimed if a not in oeis_catalogue()]
    recorded = _recorded(reading, parse, is_needed=not given)
    known = (Subject(oeis_catalogue()[a].sequence) for a in claimed if a not in unknown)
    subject = given or recorded or next(known, None)
    recognised, shift = False, 0
    if not subject:
        if strict:
            raise _not_named(unknown)
        placed = reading.terms if start is None or reading.terms[0].key else numbered(reading.terms, start)
        sequence, shift = recognise(reading._replace(terms=placed), claimed, settings)
        subject = Subject(sequence)
        recognised = not reading.mentioned or reading.mentioned != sequence.a_number
    subject = _from_to(subject._replace(sequence=as_header_says(subject.sequence, reading)), start, to)
    comparison = _compared(reading, subject, settings)

    remarks = [f"{a} is not an OEIS entry that fishcount knows" for a in unknown]
    if recorded and in_name in oeis_catalogue() and not _is_entry(recorded.sequence, in_name):
        remarks.append(f"its name says {in_name}, but its recorded command says {recorded.sequence.name}")
    if not comparison.mismatches:
        comparison, on_the_end = _held_to_stated_ends(comparison, given, recorded, strict, settings)
        return FileCheck(comparison, recognised, 0, None, None, reading.skipped, on_the_end + remarks)
    if unknown and claimed[0] in unknown and subject.sequence.a_number and not (given or recorded):
        agreeing = f"{comparison.agreeing} of its {plural(len(comparison.terms), 'term')}"
        under_shift = f", though more do under a shift of index by {shift:+}" if shift else ""
        raise unidentified(f"only {agreeing} agree with {subject.sequence.name}{under_shift}", claimed[0])
    likeness = hint(reading, subject.sequence, settings)
    if likeness:  # A match of every term outweighs the resemblance of the first few.
        shift = likeness.shift if likeness.sequence.name == subject.sequence.name else 0
    backwards = reversal(comparison, settings)
    return FileCheck(comparison, recognised, shift, likeness, backwards, reading.skipped, remarks)


def _recorded(reading: Reading, parse: Callable[[str], Subject], is_needed: bool) -> Subject | None:
    """What the file's recorded command names. A faulty command is refused only if it is needed."""
    try:
        return parse(reading.command) if reading.command else None
    except (RequestError, LimitError):
        if is_needed:
            raise
        return None


def _not_named(unknown: list[str]) -> FileError:
    if unknown:
        return unidentified("--strict does not guess the sequence", unknown[0])
    return FileError(
        "--strict does not guess the sequence; name it with --as, as in --as A022493, "
        "or in the file's name, as in b022493.txt"
    )


def _from_to(subject: Subject, start: int | None, to: int | None) -> Subject:
    sequence = subject.sequence
    if start is None:
        return subject._replace(to=to)
    if sequence.request.by and not sequence.numbering:  # In a family's triangle, --from names a row.
        request = sequence.request._replace(first=whole_number(start, "--from"))
        return subject._replace(sequence=sequence_of(request, sequence.trim), to=to)
    return subject._replace(start=start, to=to)


def _is_entry(sequence: Sequence, a_number: str) -> bool:
    """Whether the sequence has the counts of this OEIS entry, however it numbers them."""
    if sequence.a_number:
        return sequence.a_number == a_number
    request = sequence.request
    same = (known.a_number for known in sequences_in(request) if known.is_all_of(request))
    return not request.modulus and a_number in same


def _held_to_stated_ends(
    comparison: Comparison, given: Subject | None, recorded: Subject | None, strict: bool, settings: Settings
) -> tuple[Comparison, list[str]]:
    """Remark on a file that ends early. Under --strict, to end before its own recorded size is a fault."""
    remarks = [f"it ends inside row {key[0]}" for key in comparison.rest_of_row[:1]]
    for subject, source in ((given, "--as"), (recorded, "its recorded command")):
        if not subject or not (extent := _stated_extent(subject, comparison)):
            continue
        if strict and subject is recorded:
            missing = set(missing_at_end(comparison, extent, settings))
            comparison = comparison._replace(faults=sorted(missing.union(comparison.faults)))
            is_short = bool(missing)
        else:
            is_short = _seems_short(comparison, extent, settings)
        if is_short:
            index = "index" if subject.sequence.a_number else subject.sequence.request.index.phrase
            remarks.append(f"it falls short of {index} {mpz(extent.last)}, which {source} states")
    return comparison, remarks


def _stated_extent(subject: Subject, comparison: Comparison) -> Extent | None:
    """The indices up to the end that a command states, unless the file has another kind of index."""
    stated, compared, last = subject.sequence, comparison.sequence, subject.stated_end
    if stated.numbering:
        in_rows, same_index = False, stated == compared and len(comparison.terms[0].key) == 1
    else:
        in_rows, same_index = bool(compared.request.by), stated.request.index == compared.request.index
    if last is None or not same_index:
        return None
    moved = 0 if subject.offset is None or in_rows else subject.offset - stated.offset
    return Extent(-MAX_INDEX, last + moved, in_rows)


def _seems_short(comparison: Comparison, extent: Extent, settings: Settings) -> bool:
    """Whether the file ends before the extent does. A remark is worth computing only the next few rows."""
    end = comparison.place(max(term.key for term in comparison.terms))[0]
    near = extent._replace(last=min(extent.last, end + ROWS_AHEAD)) if extent.in_rows else extent
    try:
        return any(missing_at_end(comparison, near, settings._replace(force=False)))
    except (LimitError, RequestError):
        return True


def _wanted(given: Subject) -> Wanted:
    sequence = given.sequence
    record = None if sequence.a_number else oeis_entry_for(sequence.request)
    return Wanted(1 + len(sequence.request.by), record.a_number if record else sequence.a_number)


def _compared(reading: Reading, subject: Subject, settings: Settings) -> Comparison:
    try:
        return compare(reading, subject, settings)
    except LimitError as error:
        last = max(reading.terms, key=lambda term: (term.key, term.line))
        raise LimitError(f"line {last.line}: the terms go too far to compute: {error}") from None
