"""Counts in the formats that programs read. Each is a stream of text, and none passes through rich."""

from collections.abc import Callable, Iterator

from gmpy2 import mpz

from fishcount.file_format import FORMAT_VERSION
from fishcount.formats import latex as tex
from fishcount.formats.listing import Listing

FORMATS = ("table", "plain", "csv", "json", "terms", "lines", "bfile", "latex", "longtable")

# The formats that cannot show any number of statistics. A sequence or a triangle has room for one.
MOST_STATISTICS = {"terms": 1, "lines": 1, "bfile": 1, "latex": 1, "longtable": 2}

HeaderAndRows = tuple[list[str], Iterator[list[str]]]


def plain(listing: Listing, separator: str = " ") -> Iterator[str]:
    return (f"{separator.join(map(str, key))}{separator}{count}\n" for key, count in listing.rows())


def csv(listing: Listing) -> Iterator[str]:
    yield ",".join([*listing.columns, "count"]) + "\n"
    yield from plain(listing, ",")


def json(listing: Listing) -> Iterator[str]:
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
    yield tex.comments(listing.title, listing.command)
    yield from tex.tabular(*_tabular_fields(listing))


def latex_warning(listing: Listing) -> str | None:
    """A message if the format `latex` would run off the page."""
    from fishcount.formats.latex import overflow_warning

    return overflow_warning(*_tabular_fields(listing), index=listing.columns[0])


def longtable(listing: Listing) -> Iterator[str]:
    """A triangle where it fits the page, or else one row for each count."""
    yield tex.comments(listing.title, listing.command)
    # The test of the length spares building a triangle that is far too wide.
    if len(listing.columns) == 2 and listing.longest_row() <= tex.PAGE_DIGITS:
        header, rows = _triangle(listing)
        if tex.fits_page(header, triangle := list(rows)):
            yield from tex.longtable(header, triangle)
            return
    header, rows = _one_count_a_row(listing)
    yield from tex.longtable(header, list(rows), keys=len(listing.columns))


def _tabular_fields(listing: Listing) -> HeaderAndRows:
    return _triangle(listing) if len(listing.columns) == 2 else _one_count_a_row(listing)


def _triangle(listing: Listing) -> HeaderAndRows:
    header = [tex.TRIANGLE_CORNER, *(str(listing.first_column + at) for at in range(listing.longest_row()))]
    return header, (
        [str(n), *map(str, row)] for n, row in zip(listing.indices, listing.triangle(), strict=True)
    )


def _one_count_a_row(listing: Listing) -> HeaderAndRows:
    return [*listing.columns, "count"], ([*map(str, key), str(count)] for key, count in listing.rows())


WRITERS: dict[str, Callable[[Listing], Iterator[str]]] = {
    "plain": plain,
    "csv": csv,
    "json": json,
    "terms": terms,
    "lines": lines,
    "bfile": bfile,
    "latex": latex,
    "longtable": longtable,
}
