"""Counts ready to print: what every format of counts starts from."""

from collections.abc import Iterator
from typing import NamedTuple

from gmpy2 import mpz

from fishcount.families.naming import command_of, title_of
from fishcount.families.request import Counts, Request
from fishcount.families.triangle import first_column_of, rows_from, triangle
from fishcount.series.dense import ZERO


class Listing(NamedTuple):
    """Counts with all that a format may print around them. A key of `counts` has a value for each column."""

    title: str
    command: str
    about: dict[str, object]  # the request, for JSON
    columns: tuple[str, ...]  # the index, then any statistics
    indices: range
    counts: Counts
    modulus: int | None = None
    caption: str = ""
    trim: bool = False
    first_column: int = 0  # of the triangle

    def rows(self) -> Iterator[tuple[tuple[int, ...], mpz]]:
        """Each key with its count, in order: for every index, or with statistics for the nonzero counts."""
        keys = sorted(self.counts) if len(self.columns) > 1 else ((n,) for n in self.indices)
        return ((key, self.counts.get(key, ZERO)) for key in keys)

    def triangle(self) -> list[list[mpz]]:
        if self.trim:
            return rows_from(self.first_column, self.counts, self.indices)
        return triangle(self.counts, self.indices)

    def longest_row(self) -> int:
        """The length of the longest row of `triangle`, which may itself be far too large to build."""
        least_end = self.first_column if self.trim else self.indices[-1]
        return 1 + max([least_end, *(k for _, k in self.counts)]) - self.first_column

    def sequence(self) -> Iterator[tuple[int, mpz]]:
        """Each term with its number in a b-file.

        A triangle is read by rows. It is numbered from 0, or if it is trimmed from its first row's index.
        """
        if len(self.columns) == 1:
            return ((key[0], count) for key, count in self.rows())
        offset = self.indices.start if self.trim else 0
        return enumerate((count for row in self.triangle() for count in row), offset)


def listing_of(request: Request, counts: Counts, trim: bool = False) -> Listing:
    """To trim, the request is one of `for_trimming`, and the counts are those of `from_row_1`."""
    columns = tuple(statistic.name for statistic in (request.index, *request.by))
    about = describe(request) | {"by": columns[1:], "mod": request.modulus and str(mpz(request.modulus))}
    listing = Listing(
        title_of(request),
        f"fishcount {command_of(request, trim=trim)}",
        about,
        columns,
        request.indices,
        counts,
        request.modulus,
    )
    if not trim:
        return listing
    return listing._replace(
        about=about | {"trim": True},
        counts={key: count for key, count in counts.items() if key[0] >= request.first},
        trim=True,
        first_column=first_column_of(counts, request.indices),
    )


def describe(request: Request) -> dict[str, object]:
    """The objects and the range of a request, as JSON gives them."""
    return {
        "family": request.family.name,
        "index": request.index.name,
        "from": request.first,
        "to": request.last,
        "primitive": request.cells.max_entry == 1,
        "max-entry": request.cells.max_entry,
        "labelled": request.cells.labelled,
        "entries": request.cells.entries and str(request.cells.entries),
        "cell": request.cells.given and request.cells.given.text,
        "where": {
            statistic.name: {"from": span.low, "to": span.high} if span.only is None else span.only
            for statistic, span in request.where
        },
    }
