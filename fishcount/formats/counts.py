"""Counts in the formats that programs read. Each is a stream of text, and none passes through rich."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from fishcount.formats.listing import Listing

FORMATS = ("table", "plain", "csv", "json", "terms", "lines", "bfile", "latex")

# These show a sequence or a triangle, and so at most one statistic.
FLAT_FORMATS = ("terms", "lines", "bfile", "latex")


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
    return (f"{n} {count}\n" for n, count in listing.sequence())


def latex(listing: Listing) -> Iterator[str]:
    yield f"% {listing.title}\n% Command: {listing.command}\n"
    if len(listing.columns) == 1:
        yield from tabular([*listing.columns, "count"], ((n, count) for n, count in listing.sequence()))
        return
    rows = listing.triangle()
    header = [r"$n \backslash k$", *map(str, range(max(map(len, rows))))]
    yield from tabular(header, ((n, *row) for n, row in zip(listing.indices, rows, strict=True)))


def tabular(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """It needs no package."""
    yield f"\\begin{{tabular}}{{r|{'r' * (len(header) - 1)}}}\n{' & '.join(header)} \\\\\n\\hline\n"
    for row in rows:
        yield " & ".join([*map(str, row), *[""] * (len(header) - len(row))]).rstrip() + " \\\\\n"
    yield "\\end{tabular}\n"


WRITERS: dict[str, Callable[[Listing], Iterator[str]]] = {
    writer.__name__: writer for writer in (plain, csv, json, terms, lines, bfile, latex)
}
