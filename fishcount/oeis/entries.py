"""The known entries, one record each in `entries.json`. Published terms serve only for comparison."""

import json
import re
from functools import cache
from importlib import resources
from typing import NamedTuple, SupportsIndex

from gmpy2 import mpz

from fishcount.counting.dispatch import estimate
from fishcount.counting.limits import Settings, require_affordable
from fishcount.errors import RequestError
from fishcount.families.naming import command_of, title_of
from fishcount.families.request import Request, make_request, whole_number
from fishcount.oeis.sequences import LAYOUTS, Sequence
from fishcount.routes.costs import Cost
from fishcount.series.rows import Row
from fishcount.text import quoted


class BFile(NamedTuple):
    """The published b-file: its lines joined by LF, then `final_newlines` more."""

    author: str
    terms: int
    final_newlines: int
    sha256: str
    superseded_by_terms: int | None = None  # the length of a later b-file, of which we hold no digest


class Entry(NamedTuple):
    a_number: str
    sequence: Sequence
    author: str
    published: Row
    b_file: BFile | None

    @property
    def description(self) -> str:
        layout = self.sequence.layout
        return ", ".join(filter(None, [title_of(self.sequence.request), layout and layout.remark]))

    @property
    def command(self) -> str:
        return f"fishcount {command_of(self.sequence.request, 'N')}"

    def first_terms(self, terms: SupportsIndex | None, settings: Settings) -> Row:
        """Computed. By default, as many as the entry's page shows."""
        wanted = len(self.published) if terms is None else whole_number(terms, "--terms", 1)
        sequence, offset = self.sequence, self.sequence.offset

        def cost(terms: int) -> Cost:
            return estimate(sequence.request_for(offset, offset + max(terms, 1) - 1), cores=settings.cores)

        require_affordable("--terms", wanted, cost, settings)
        return sequence.terms(offset, offset + wanted - 1, settings)


@cache
def entries() -> dict[str, Entry]:
    data = json.loads(resources.files(__package__).joinpath("entries.json").read_text("utf-8"))
    return {
        record["id"]: Entry(
            record["id"],
            Sequence(
                make_request(**record["request"]),
                record["offset"],
                record["id"],
                LAYOUTS[record["layout"]] if "layout" in record else None,
            ),
            record["author"],
            [mpz(term) for term in record["terms"].split(",")],
            BFile(**record["b_file"]) if "b_file" in record else None,
        )
        for record in sorted(data["entries"], key=lambda record: record["id"])
    }


def as_a_number(text: str) -> str | None:
    """
    >>> [as_a_number(text) for text in ("a22493", "22493", "general")]
    ['A022493', 'A022493', None]
    """
    match = re.fullmatch(r"[AaBb]?0*([0-9]{1,6})", text.strip())
    return f"A{match[1]:0>6}" if match else None


def find_entry(text: str) -> Entry:
    a_number = as_a_number(text)
    if a_number in entries():
        return entries()[a_number]
    cause = (
        f"{a_number} is not an entry that fishcount knows" if a_number else f"{quoted(text)} is no A-number"
    )
    raise RequestError(f"{cause}; 'fishcount oeis' lists the {len(entries())} known entries, such as A022493")


def entry_for(request: Request) -> Entry | None:
    """The entry with these counts, if one is known."""
    found = (entry for entry in entries().values() if essence(entry.sequence.request) == essence(request))
    return min(found, key=lambda entry: entry.sequence.request.by != request.by, default=None)


def essence(request: Request) -> tuple[object, ...]:
    """The same for requests that have the same counts by definition or by duality, whatever their ranges."""
    by = [statistic.name for statistic in request.by]
    if request.shape.is_order and len(by) == 1 and not request.where:
        by = [by[0].replace("maximal", "minimal")]
    return request.shape, request.index, request.cells, tuple(by), frozenset(request.where)
