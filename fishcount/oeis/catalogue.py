"""The known OEIS entries: find them by A-number or by the counts that they hold, and check their terms.

Each has one record in `catalogue.json`. The published terms in a record serve only for comparison. Every term
that fishcount prints is computed.
"""

import hashlib
import json
import re
from functools import cache
from importlib import resources
from typing import Any, NamedTuple, SupportsIndex

from gmpy2 import mpz

from fishcount.counting.planner import PlannedRequest
from fishcount.errors import RequestError
from fishcount.families.request import FAMILIES, Request, make_request
from fishcount.families.statistics import BY_NAME, REDUCED_SIZE, SIZE
from fishcount.input.arguments import whole_number
from fishcount.limits.cost import HUGE, Cost, is_affordable, require_affordable
from fishcount.limits.work import Settings
from fishcount.oeis.bounds import BoundSequence
from fishcount.oeis.sequences import ANTIDIAGONALS, TRIANGLES, Progression, Ray, Sequence
from fishcount.text import quoted

# A page of an OEIS entry, its b-file, or a search for it alone.
_ADDRESS = re.compile(
    r"(?:https?://)?(?:www\.)?oeis\.org/(?:search\?(?:\w+=\w*&)*q=(?:id(?::|%3A))?)?[AB]([0-9]{6})(?:[/.?#&]\S*)?",
    re.IGNORECASE,
)


class BFile(NamedTuple):
    """A published b-file. The digest is of its lines joined by LF, and `final_newlines` more of those."""

    author: str
    terms: int
    final_newlines: int
    sha256: str
    superseded_by_terms: int | None = None  # the length of a later b-file, of which we hold no digest


class ComputedTerms(NamedTuple):
    first: int  # the index of the first term
    terms: list[mpz]
    confirmation: str | None = None  # what a double-check compared


class OeisRecord(NamedTuple):
    """What we hold of one OEIS entry."""

    a_number: str
    sequence: Sequence
    author: str
    published: list[mpz]  # the terms on the entry's page
    b_file: BFile | None
    also: tuple[Sequence, ...] = ()  # the same terms, from other requests

    def compute(
        self,
        terms: SupportsIndex | None,
        settings: Settings,
        start: SupportsIndex | None = None,
        double_check: bool = False,
    ) -> ComputedTerms:
        """So many terms from the index `start`: by default, as many as are published, from the offset."""
        sequence, offset = self.sequence, self.sequence.offset
        wanted = len(self.published) if terms is None else whole_number(terms, "--terms", 1)
        first = offset if start is None else whole_number(start, "--from", offset)
        last = first + wanted - 1

        @cache
        def planned(first: int, last: int) -> PlannedRequest:
            return sequence.planned(first, last, settings.cores, double_check)

        def cost(first: int, terms: int) -> Cost:
            first = max(first, offset)  # In search of a value that fits, a refusal tries those from 0.
            last = first + max(terms, 1) - 1
            return planned(first, last).cost.then(sequence.picking_cost(first, last))

        if last > HUGE or not is_affordable(cost(first, wanted), settings):
            if first > offset:
                require_affordable("--from", first, lambda earlier: cost(earlier, 1), settings)
            require_affordable("--terms", wanted, lambda fewer: cost(first, fewer), settings)
        counts, confirmation = planned(first, last).answer(settings)
        return ComputedTerms(first, sequence.terms_in(counts, first, last), confirmation)


@cache
def oeis_catalogue() -> dict[str, OeisRecord]:
    """Every record, by its A-number and in that order."""
    data = json.loads(resources.files(__package__).joinpath("catalogue.json").read_text("utf-8"))
    return {
        record["id"]: OeisRecord(
            record["id"],
            _sequence(record),
            record["author"],
            [mpz(term) for term in record["terms"].split(",")],
            BFile(**record["b_file"]) if "b_file" in record else None,
            tuple(_sequence(record | other) for other in record.get("also", ())),
        )
        for record in sorted(data["entries"], key=lambda record: record["id"])
    }


def _sequence(record: dict[str, Any]) -> Sequence:
    request, numbering = make_request(**record["request"]), record.get("numbering")
    offset, a_number = record["offset"], record["id"]
    if record.get("varies_bound"):
        part = ANTIDIAGONALS if numbering == "antidiagonals" else Ray(**record["numbering"])
        return BoundSequence(request, offset, a_number, part)
    if isinstance(numbering, dict):
        step, shift = numbering.get("step", 1), numbering.get("shift", 0)
        progression = Progression(request.index, step, shift, *request.by)
        return Sequence(request._replace(by=()), offset, a_number, progression)
    return Sequence(request, offset, a_number, numbering and TRIANGLES[numbering])


def as_a_number(text: str) -> str | None:
    """The A-number in its usual spelling, or None if the text is neither one nor the address of its page.

    >>> [as_a_number(text) for text in ("a22493", "22493", "https://oeis.org/A022493/list", "general")]
    ['A022493', 'A022493', 'A022493', None]
    """
    match = re.fullmatch(r"[AaBb]?0*([0-9]{1,6})", text.strip()) or _ADDRESS.fullmatch(text.strip())
    return f"A{match[1]:0>6}" if match else None


def find_oeis_entry(text: str) -> OeisRecord:
    catalogue, a_number = oeis_catalogue(), as_a_number(text)
    if a_number in catalogue:
        return catalogue[a_number]
    cause = (
        f"{a_number} is not an entry in fishcount's OEIS table"
        if a_number
        else f"{quoted(text)} is no A-number"
    )
    raise RequestError(f"{cause}; 'fishcount oeis' lists all {len(catalogue)}, such as A022493")


def sequences_in(request: Request) -> list[Sequence]:
    """The OEIS entries that share terms with the request's counts.

    Those that are the whole table come first, and among them those that name the request's own statistic.
    """
    known = (sequence for record in oeis_catalogue().values() for sequence in (record.sequence, *record.also))
    found = (sequence for sequence in known if sequence.remark_on(request) is not None)
    return sorted(found, key=lambda s: (not s.is_all_of(request), s.table.by != request.by))


def oeis_entry_for(request: Request) -> OeisRecord | None:
    """The OEIS entry that is the whole table of the request's counts, if we know one."""
    whole = (sequence for sequence in sequences_in(request) if sequence.is_all_of(request))
    return next((oeis_catalogue()[str(sequence.a_number)] for sequence in whole), None)


def caption_of(request: Request, trimmed: list[mpz] | None = None) -> str:
    """A line for the OEIS entry that is the whole table, and one for each that shares a part of it.

    `trimmed` are the terms of the table, if it is a trimmed triangle.

    >>> from fishcount.families.request import make_request
    >>> print(caption_of(make_request("general", by="classes", mod=5)))
    OEIS A242153, with each row reversed, modulo 5.
    See also OEIS A242164, with a(n) = T(2n, n).
    """
    found = sequences_in(request)
    whole = [sequence for sequence in found if sequence.is_all_of(request)]
    modulo = f", modulo {mpz(request.modulus)}" if request.modulus else ""
    lines = [f"OEIS {_described(sequence, request, trimmed)}{modulo}." for sequence in whole[:1]]
    if not whole and (half := half_of(request)) and (record := oeis_entry_for(half)):
        lines.append(f"After reduced size 0, twice OEIS {_described(record.sequence, half)}{modulo}.")
    lines += [f"See also OEIS {_described(part, request)}." for part in found if part not in whole]
    return "\n".join(lines) or "These counts are not in fishcount's table of OEIS entries."


def half_of(request: Request) -> Request | None:
    """The request for row-Fishburn matrices whose counts are half of these after index 0, by Theorem 4.1."""
    last_column = BY_NAME["maximal"], BY_NAME["minimal"]  # A self-dual order has as many of either.
    if request.index != REDUCED_SIZE or any(s not in last_column for s in request.tracked[1:]):
        return None
    if len(request.tracked) > 2 or REDUCED_SIZE in dict(request.where):
        return None
    return request._replace(
        family=FAMILIES["rowfishburn"],
        index=SIZE,
        by=last_column[:1] * len(request.by),
        where=tuple((last_column[0], span) for _, span in request.where),
    )


def _described(sequence: Sequence, request: Request, trimmed: list[mpz] | None = None) -> str:
    if trimmed:  # A remark on the numbering describes the OEIS entry beside the untrimmed triangle.
        pairs = zip(trimmed, oeis_catalogue()[str(sequence.a_number)].published, strict=False)
        is_alike = all(
            ours == (theirs % request.modulus if request.modulus else theirs) for ours, theirs in pairs
        )
        return f"{sequence.a_number}{'' if is_alike else ', in another layout'}"
    return ", ".join(filter(None, [sequence.a_number, sequence.remark_on(request)]))


class OeisCheck(NamedTuple):
    entry: OeisRecord
    wrong_index: int | None  # the first index at which the OEIS entry's page differs
    b_file_agrees: bool | None  # None if no digest is built in

    @property
    def agrees(self) -> bool:
        return self.wrong_index is None and self.b_file_agrees is not False


def check_published(settings: Settings) -> list[OeisCheck]:
    """Compute each OEIS entry as far as its page or its b-file goes, and compare."""
    records = oeis_catalogue().values()
    lengths = [max(len(r.published), r.b_file.terms if r.b_file else 0) for r in records]
    return list(map(_check, records, lengths, settings.split(*lengths)))


def _check(record: OeisRecord, length: int, settings: Settings) -> OeisCheck:
    offset, terms, _ = record.compute(length, settings)
    wrong = (n for n, (a, b) in enumerate(zip(record.published, terms, strict=False), offset) if a != b)
    b_file = record.b_file
    digest_agrees = _digest(b_file, terms, offset) == b_file.sha256 if b_file else None
    return OeisCheck(record, next(wrong, None), digest_agrees)


def _digest(b_file: BFile, terms: list[mpz], offset: int) -> str:
    """The SHA-256 of the terms, written out as the published b-file is."""
    lines = "\n".join(f"{n} {term}" for n, term in enumerate(terms[: b_file.terms], offset))
    return hashlib.sha256((lines + "\n" * b_file.final_newlines).encode()).hexdigest()
