"""Counts in the formats that programs read. Each is a stream of text, and none passes through rich."""

from collections.abc import Callable, Iterator

from gmpy2 import mpz

from fishcount.formats import latex as tex
from fishcount.formats.listing import Listing

FORMATS = ("table", "plain", "csv", "json", "terms", "lines", "bfile", "latex", "longtable")

# These show a sequence or a triangle, and so at most one statistic.
FLAT_FORMATS = ("terms", "lines", "bfile", "latex", "longtable")


def plain(listing: Listing, separator: str = " ") -> Iterator[str]:
    return (f"{separator.join(map(str, key))}{separator}{count}\n" for key, count in listing.rows())


def csv(listing: Listing) -> Iterator[str]:
    yield ",".join([*listing.columns, "count"]) + "\n"
    yield from plain(listing, ",")


def json(listing: Listing) -> Iterator[str]:
    from fishcount.checking.reading.terms import FORMAT_VERSION
    from fishcount.formats.json_text import document

    names = (*listing.columns, "count")
    head = {"format-version": FORMAT_VERSION, "command": listing.command, **listing.about, "columns": names}
    rows = (dict(zip(names, (*key, str(count)), strict=True)) for key, count in listing.rows())
    return document(head, "rows", rows)


def terms(listing: Listing) -> Iterator[str]:
    for at, (_, count) in enumerate(listing.sequence()):
        yield f", {count}" if at else str(count)
    yield "\n"


def lines(listing: Listing) -> Iterator[str]:
    return (f"{count}\n" for _, count in listing.sequence())


def bfile(listing: Listing) -> Iterator[str]:
    return (f"{mpz(n)} {count}\n" for n, count in listing.sequence())


def latex(listing: Listing) -> Iterator[str]:
    yield _latex_comments(listing)
    yield from tex.tabular(*(_triangle(listing) if len(listing.columns) == 2 else _one_count_a_row(listing)))


def longtable(listing: Listing) -> Iterator[str]:
    """A triangle where it fits the page, or else one row for each count."""
    yield _latex_comments(listing)
    # The first test spares building a triangle that is far too wide.
    if (
        len(listing.columns) == 2
        and max(map(max, [listing.indices[-1:], *listing.counts])) < tex.PAGE_WIDTH
        and tex.fits_page(*_triangle(listing))
    ):
        yield from tex.longtable(*_triangle(listing))
    else:
        yield from tex.longtable(*_one_count_a_row(listing), keys=len(listing.columns))


def _latex_comments(listing: Listing) -> str:
    return f"% {listing.title}\n% Command: {listing.command}\n"


def _triangle(listing: Listing) -> tuple[list[str], list[list[str]]]:
    rows = listing.triangle()
    header = [tex.TRIANGLE_CORNER, *map(str, range(max(map(len, rows))))]
    return header, [[str(n), *map(str, row)] for n, row in zip(listing.indices, rows, strict=True)]


def _one_count_a_row(listing: Listing) -> tuple[list[str], list[list[str]]]:
    return [*listing.columns, "count"], [[*map(str, key), str(count)] for key, count in listing.rows()]


WRITERS: dict[str, Callable[[Listing], Iterator[str]]] = {
    writer.__name__: writer for writer in (plain, csv, json, terms, lines, bfile, latex, longtable)
}
