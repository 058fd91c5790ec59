"""What `fishcount oeis` prints: the catalogue, the terms of one OEIS entry, and the result of a look-up."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from gmpy2 import mpz

from fishcount.formats.json_text import document
from fishcount.formats.listing import Listing
from fishcount.oeis.catalogue import ComputedTerms, OeisRecord
from fishcount.oeis.lookup import Occurrence
from fishcount.oeis.sequences import Sequence, Triangle, row_holding, terms_before

if TYPE_CHECKING:
    from rich.console import Console

    from fishcount.formats.grid import Grid

CREDIT = "The entries are from the OEIS, https://oeis.org, under CC BY-SA 4.0."


def listing_of_entry(record: OeisRecord, computed: ComputedTerms) -> Listing:
    """The terms as one list, for every format of counts."""
    first, terms, _ = computed
    offset = record.sequence.offset
    start = f" --from {mpz(first)}" if first > offset else ""
    return Listing(
        title=f"{record.a_number}: {record.sequence.description}",
        command=f"fishcount oeis {record.a_number}{start} --terms {len(terms)}",
        about={"id": record.a_number, "offset": offset},
        columns=("n",),
        indices=range(first, first + len(terms)),
        counts={(n,): term for n, term in enumerate(terms, first)},
        caption=f"Computed. The OEIS entry is by {record.author}.",
    )


def print_entry(console: Console, sequence: Sequence, listing: Listing, stored: bool) -> None:
    """Print the terms for people: in rows if they are a triangle's, and else as a list."""
    from rich.text import Text

    from fishcount.formats.grid import print_counts, print_table

    blocks = _triangle_of(sequence, listing, console.width)
    if not blocks:
        print_counts(console, listing, stored)
        return
    print_table(console, listing.title, blocks, "The terms are these rows, in order.", listing.caption)
    if stored:
        console.print(Text(f"Command: {listing.command}"), soft_wrap=True)


def _triangle_of(sequence: Sequence, listing: Listing, width: int) -> list[Grid]:
    """The terms in rows, in blocks of columns. There are none unless they start a row of a triangle."""
    from fishcount.formats.grid import triangle_blocks

    position = listing.indices.start - sequence.offset
    row = row_holding(position)
    if not (isinstance(sequence.numbering, Triangle) and sequence.request.by) or position > terms_before(row):
        return []
    first_row, first_column = sequence.numbering.keys(0)[0]
    rows: dict[int, list[mpz]] = {}
    for n, term in listing.sequence():
        rows.setdefault(first_row + row_holding(n - sequence.offset), []).append(term)
    return triangle_blocks(rows, width, first_column)


def _catalogue_plain(records: Iterable[OeisRecord]) -> Iterator[str]:
    return (f"{r.a_number}\t{r.sequence.description}\t{r.sequence.command}\n" for r in records)


def _catalogue_csv(records: Iterable[OeisRecord]) -> Iterator[str]:
    yield "id,counts,command\n"
    yield from (f"{_csv_fields(record.sequence)}\n" for record in records)


def _catalogue_json(records: Iterable[OeisRecord]) -> Iterator[str]:
    rows = (_json_fields(r.sequence) | {"offset": r.sequence.offset, "author": r.author} for r in records)
    return document({"credit": CREDIT}, "rows", rows)


def print_catalogue(console: Console, records: Iterable[OeisRecord]) -> None:
    from fishcount.formats.grid import print_text

    _print_sequences(console, ((record.sequence, "") for record in records))
    print_text(console, f"\n{CREDIT}", "dim")


def _occurrences_plain(occurrences: Iterable[Occurrence]) -> Iterator[str]:
    for occurrence in occurrences:
        sequence = occurrence.sequence
        fields = sequence.a_number or "-", sequence.description, sequence.command, _start_of(occurrence)
        yield "\t".join(fields) + "\n"


def _occurrences_csv(occurrences: Iterable[Occurrence]) -> Iterator[str]:
    yield "id,counts,command,index,row,column\n"
    for sequence, start, key in occurrences:
        row, column = key or ("", "")
        yield f"{_csv_fields(sequence)},{start},{row},{column}\n"


def _occurrences_json(occurrences: Iterable[Occurrence]) -> Iterator[str]:
    rows = (
        _json_fields(sequence) | {"index": start, "row": key and key[0], "column": key and key[1]}
        for sequence, start, key in occurrences
    )
    return document({"credit": CREDIT}, "rows", rows)


def print_occurrences(console: Console, occurrences: Iterable[Occurrence]) -> None:
    _print_sequences(console, ((occurrence.sequence, _start_of(occurrence)) for occurrence in occurrences))


def _start_of(occurrence: Occurrence) -> str:
    in_triangle = ", in row {} and column {}".format(*occurrence.key) if occurrence.key else ""
    return f"from index {occurrence.start}{in_triangle}"


def _csv_fields(sequence: Sequence) -> str:
    return f'{sequence.a_number or ""},"{sequence.description}","{sequence.command}"'


def _json_fields(sequence: Sequence) -> dict[str, object]:
    return {"id": sequence.a_number, "counts": sequence.description, "command": sequence.command}


def _print_sequences(console: Console, sequences: Iterable[tuple[Sequence, str]]) -> None:
    """Print each A-number beside its description, its command and any note, one below the other."""
    from rich.table import Column, Table
    from rich.text import Text

    table = Table.grid(Column(style="bold", no_wrap=True), Column(overflow="fold"), padding=(0, 2))
    for sequence, note in sequences:
        a_number, description = sequence.a_number or "-", sequence.description
        remark = sequence.numbering and sequence.numbering.remark
        if remark and len(f"{a_number}  {description}") > console.width:
            description = description.replace(f", {remark}", f",\n{remark}")
        lines = Text.assemble(description, "\n", (sequence.command, "cyan"), f"\n{note}" if note else "")
        table.add_row(a_number, lines)
    console.print(table)


CATALOGUE_WRITERS: dict[str, Callable[[Iterable[OeisRecord]], Iterator[str]]] = {
    "plain": _catalogue_plain,
    "csv": _catalogue_csv,
    "json": _catalogue_json,
}
OCCURRENCE_WRITERS: dict[str, Callable[[Iterable[Occurrence]], Iterator[str]]] = {
    "plain": _occurrences_plain,
    "csv": _occurrences_csv,
    "json": _occurrences_json,
}
