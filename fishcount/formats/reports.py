"""What `check` found, in words and as JSON."""

from collections.abc import Iterator
from itertools import groupby, zip_longest

from gmpy2 import mpz

from fishcount.checking.check import FileCheck
from fishcount.checking.comparison import Comparison, IndexFault, Mismatch
from fishcount.checking.recognition import Likeness
from fishcount.checking.terms import Key, Skipped
from fishcount.oeis.catalogue import OeisCheck
from fishcount.text import plural, printable, quoted

# Values longer than this get their first differing digit located.
LONG_DIGITS = 12
SPREADSHEET_DIGITS = 15
# A float has this many bits, and is printed with at most this many digits.
FLOAT_BITS, FLOAT_DIGITS = 53, 17
# A sum or product of floats may be wrong in this many of its last bits.
FLOAT_SLACK_BITS = 5
FAULTS_SHOWN = 10
SKIPPED_QUOTED = 5

CAUSES = {
    "reversed": "the terms match in reverse order",
    "reversed-rows": "the terms match with each row reversed",
    "64-bit": "it is what is left of the count in 64 bits; use integers of any length",
    "32-bit": "it is what is left of the count in 32 bits; use integers of any length",
    "spreadsheet": (
        f"it is rounded to {SPREADSHEET_DIGITS} digits, as spreadsheets do; keep the column as text"
    ),
    "float": f"it is rounded to {FLOAT_BITS} bits, as in a float; use integers of any length",
}


def file_lines(name: str, check: FileCheck) -> Iterator[str]:
    """The verdict on one file, then its faults, and then whatever was not compared."""
    name, comparison = printable(name), check.comparison
    terms, sequence = comparison.terms, comparison.sequence.name
    sequence += ", recognised by its terms" * check.recognised
    if check.shift:
        subject = "" if check.recognised else ", which the terms match"
        sequence += f"{subject} only under a shift of index by {check.shift:+}"
    if comparison.mismatches:
        first = comparison.mismatches[0]
        yield f"{name}: line {first.term.line}: MISMATCH at index {_key(first.term.key)} of {sequence}"
        if place := _place_of_mismatch(comparison):
            yield "  that is row {}, column {}".format(*place)
        yield from ("  " + line for line in _values(first))
        if cause := _cause(check):
            yield "  " + CAUSES[cause]
        yield f"  {comparison.agreeing} of {plural(len(terms), 'term')} agree"
        if check.likeness:
            yield "  " + _hint(check.likeness, check)
        yield from ("  " + remark for remark in check.remarks)
    else:
        agree = f"all {len(terms)} terms agree" if len(terms) > 1 else "1 term agrees"
        verdict = "INCOMPLETE, though " if comparison.faults else "ok, "
        if any(not fault.kind.startswith("missing") for fault in comparison.faults):
            verdict = "BAD INDICES, though "
        verdict = "BAD ROW SUMS, though " if comparison.wrong_sums else verdict
        first_key, last_key = min(t.key for t in terms), max(t.key for t in terms)
        extent = "; ".join([f"from index {_key(first_key)} to {_key(last_key)}", *check.remarks])
        yield f"{name}: {verdict}{agree} with {sequence}, {extent}"
    for (line, key, found), expected in comparison.wrong_sums[:FAULTS_SHOWN]:
        yield f"{name}: line {line}: the sum of row {_key(key)} is {expected}, and the file has {found}"
    for fault in comparison.faults[:FAULTS_SHOWN]:
        yield f"{name}: line {fault.line}: {_fault(fault)}"
    if len(comparison.faults) > FAULTS_SHOWN:
        yield f"{name}: and {len(comparison.faults) - FAULTS_SHOWN} more faults in the indices"
    yield from ("  " + line for line in _skipped(check.skipped))


def _skipped(skipped: tuple[Skipped, ...]) -> Iterator[str]:
    """Name every line and JSON field that was not compared, and quote the first few."""
    for line, text, field in skipped[:SKIPPED_QUOTED]:
        place = f"line {line}" if field is None else f"the field {quoted(field)} on line {line}"
        yield f"{place} was not compared: {quoted(text)}"
    rest = skipped[SKIPPED_QUOTED:]
    places = [f"line {run}" for run in _runs([line for line, _, field in rest if field is None])]
    places += dict.fromkeys(f"the field {quoted(field)}" for _, _, field in rest if field is not None)
    if places:
        yield f"also not compared: {', '.join(places)}"


def _runs(numbers: list[int]) -> Iterator[str]:
    """
    >>> list(_runs([3, 4, 5, 9]))
    ['3 to 5', '9']
    """
    for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        first, *others = (number for _, number in run)
        yield f"{first} to {others[-1]}" if others else str(first)


def _key(key: Key) -> str:
    return str(key[0]) if len(key) == 1 else f"({', '.join(map(str, key))})"


def _fault(fault: IndexFault) -> str:
    if fault.kind == "offset":
        return f"the offset is given as {_key(fault.first)}, but the first index is {_key(fault.last)}"
    if fault.kind.startswith("missing"):
        one, several = ("row", "rows") if fault.kind == "missing rows" else ("index", "indices")
        if fault.first == fault.last:
            return f"{one} {_key(fault.first)} is missing"
        return f"{several} {_key(fault.first)} to {_key(fault.last)} are missing"
    if fault.kind != "skipped":
        return f"index {_key(fault.first)} is {fault.kind}"
    if fault.first == fault.last:
        return f"index {_key(fault.first)} is skipped before this line"
    return f"indices {_key(fault.first)} to {_key(fault.last)} are skipped before this line"


def first_differing_digit(found: mpz, expected: mpz) -> int:
    """The place of the first digit that differs, from 1 on the left. A sign counts as the first."""
    digits = (str(abs(found)), str(abs(expected))) if found * expected > 0 else (str(found), str(expected))
    return next(at for at, (a, b) in enumerate(zip_longest(*digits), 1) if a != b)


def _values(mismatch: Mismatch) -> Iterator[str]:
    """Both values, and for long ones where they differ."""
    found = str(mismatch.term.value)
    yield f"in the file: {found}"
    if mismatch.expected is None:
        yield "computed:    none, because the sequence starts later"
        return
    expected = str(mismatch.expected)
    yield f"computed:    {expected}"
    if mismatch.term.value * mismatch.expected < 0:
        yield "their signs differ"
        return
    found, expected = found.lstrip("-"), expected.lstrip("-")
    if max(len(found), len(expected)) > LONG_DIGITS:
        digit = first_differing_digit(mismatch.term.value, mismatch.expected)
        around = slice(max(digit - 6, 0), digit + 5)
        lengths = (
            f"of {len(found)}" if len(found) == len(expected) else f"of {len(found)} and {len(expected)}"
        )
        pieces = f"...{found[around]}... against ...{expected[around]}..."
        yield f"they first differ at digit {digit} {lengths}: {pieces}"


def _place_of_mismatch(comparison: Comparison) -> Key | None:
    """The row and column of the first mismatch, if it is in a triangle."""
    place = comparison.place(comparison.mismatches[0].term.key) if comparison.mismatches else ()
    return place if len(place) == 2 else None


def _cause(check: FileCheck) -> str | None:
    """The key in CAUSES of what explains the first mismatch, if anything does."""
    if check.reversal or not check.comparison.mismatches:
        return check.reversal
    (_, _, found), expected = check.comparison.mismatches[0]
    if expected is None:
        return None
    for bits in (64, 32):
        least, most = -(2 ** (bits - 1)), 2**bits - 1  # of signed and unsigned integers together
        is_too_large = not least <= expected < -least
        # Most languages wrap around, and some stop at a bound.
        is_what_is_left = (found - expected) % 2**bits == 0 or found in (least, -least - 1, most)
        if is_too_large and least <= found <= most and is_what_is_left:
            return f"{bits}-bit"
    error, digits = abs(found - expected), str(abs(found))
    significant = len(digits.rstrip("0"))
    if len(digits) > SPREADSHEET_DIGITS >= significant and error * 10 ** (SPREADSHEET_DIGITS - 1) < abs(
        expected
    ):
        return "spreadsheet"
    lost_bits = expected.bit_length() - FLOAT_BITS
    if lost_bits > 0 and error < 2 ** (lost_bits + FLOAT_SLACK_BITS):
        return "float" if found % 2**lost_bits == 0 or len(digits) > FLOAT_DIGITS >= significant else None
    return None


def _hint(likeness: Likeness, check: FileCheck) -> str:
    same = likeness.sequence.name == check.comparison.sequence.name
    other = "" if same else f" {likeness.sequence.name}"
    if not likeness.shift:
        if likeness.sequence.trim and not check.comparison.sequence.a_number:
            return f"the terms match{other} instead; add --trim to --as"
        return f"the terms match{other} instead"
    moved = f"n {'+' if likeness.shift > 0 else '-'} {abs(likeness.shift)}"
    return f"the terms match{other} under a shift of index by {likeness.shift:+}: term n here is a({moved})"


def file_record(name: str, check: FileCheck) -> dict[str, object]:
    comparison, likeness = check.comparison, check.likeness
    mismatch, place = None, _place_of_mismatch(comparison)
    if comparison.mismatches:
        term, expected = comparison.mismatches[0]
        mismatch = {
            "line": term.line,
            "index": term.key[0],
            "statistics": term.key[1:],
            "found": str(term.value),
            "expected": None if expected is None else str(expected),
            "digit": None if expected is None else first_differing_digit(term.value, expected),
        }
    return {
        "file": name,
        "status": "ok" if check.agrees else "mismatch",
        "sequence": comparison.sequence.name,
        "id": comparison.sequence.a_number,
        "terms": len(comparison.terms),
        "agreeing": comparison.agreeing,
        "mismatch": mismatch,
        "place": place and {"row": place[0], "column": place[1]},
        "cause": _cause(check),
        "matches": likeness and {"sequence": likeness.sequence.name, "shift": likeness.shift},
        "faults": [
            {"line": f.line, "kind": f.kind, "from": f.first, "to": f.last} for f in comparison.faults
        ],
        "skipped-lines": sorted({skipped.line for skipped in check.skipped}),
        "skipped-fields": list(dict.fromkeys(s.field for s in check.skipped if s.field is not None)),
        "wrong-sums": [
            {"line": line, "index": key[0], "found": str(found), "expected": str(expected)}
            for (line, key, found), expected in comparison.wrong_sums
        ],
        "remarks": check.remarks,
    }


def oeis_line(check: OeisCheck) -> str:
    record = check.entry
    found = [f"{len(record.published)} published terms agree"]
    if check.wrong_index is not None:
        found = [f"the published term at index {check.wrong_index} differs"]
    if record.b_file:
        verb = "matches" if check.b_file_agrees else "does not match"
        later = record.b_file.superseded_by_terms
        which = f"{'an earlier' if later else 'the'} b-file of {record.b_file.terms} terms"
        found.append(f"the SHA-256 of {which} {verb}" + (f" (today's has {later})" if later else ""))
    return f"{record.a_number}: {'ok' if check.agrees else 'MISMATCH'}, {', and '.join(found)}"


def oeis_record(check: OeisCheck) -> dict[str, object]:
    b_file = check.entry.b_file
    return {
        "id": check.entry.a_number,
        "status": "ok" if check.agrees else "mismatch",
        "terms": len(check.entry.published),
        "wrong-index": check.wrong_index,
        "b-file-agrees": check.b_file_agrees,
        "b-file-terms": b_file and b_file.terms,
        "b-file-superseded-by-terms": b_file and b_file.superseded_by_terms,
    }
