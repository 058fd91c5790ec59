"""Tables of numbers in LaTeX: a `tabular` as it comes, or a `longtable` that stays on the page.

A `tabular` can neither wrap a number nor break across pages, so `overflow_warning` foresees where it leaves
the page. That must be neither early nor late, so it measures in points, on one page: a plain `article` at
10 pt, with the table at the start of a paragraph. A `longtable` must fit in any common class, so it measures
in digits, against the narrowest.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from math import ceil

from fishcount.formats.wrapping import is_integer, wrapped

TRIANGLE_CORNER = r"$n \backslash k$"

# For a longtable, in widths of a digit. The narrowest common text block, that of amsart at 12 pt, holds 61.
PAGE_DIGITS = 61
PADDING_DIGITS = 2.4
MINUS_DIGITS = 1.6

# A broken number has a multiple of this many digits on a line, so that they are easy to count.
# Where not even one group has room, a line holds half a group.
DIGIT_GROUP = 10

# For a tabular, in points.
TEXT_POINTS, INDENT_POINTS, PADDING_POINTS = 345, 15, 12
# The text is 550 high and a row is 12. The last row may reach a little below the text.
MOST_ROWS_UNDER_HEADER = 45

DIGIT_POINTS = 5
_EXTRA_BY_CHARACTER = {".": -2.22, "-": 2.78}  # beyond the width of a digit
_WORD_POINTS = {
    TRIANGLE_CORNER: 16.52,
    "n": 5.56,
    "size": 15.61,
    "reduced-size": 52.86,
    "magnitude": 46.11,
    "count": 24.17,
    "mean": 23.33,
    "variance": 35.86,
}

Fields = Sequence[str]


def comments(title: str, command: str) -> str:
    return f"% {title}\n% Command: {command}\n"


def tabular(header: Fields, rows: Iterable[Fields]) -> Iterator[str]:
    """A table that needs no package. It may run off the page, which `overflow_warning` foresees."""
    yield f"\\begin{{tabular}}{{r|{'r' * (len(header) - 1)}}}\n{_row(header)}\\hline\n"
    yield from (_row(row, len(header)) for row in rows)
    yield "\\end{tabular}\n"


def overflow_warning(header: Fields, rows: Iterable[Fields], index: str) -> str | None:
    """A message that says from which row the table leaves the page, and what would fit; None if it fits.

    Each row starts with its value of `index`. Rows are read only until one does not fit.
    """
    at = "n =" if index == "n" else index
    header_widths = list(map(_points, header))
    widths: list[float] = []
    last_that_fits = None
    for rows_above, row in enumerate(rows):
        # A triangle that stopped at this row would have only the columns that it has reached.
        columns = zip_longest(widths, header_widths[: len(row)], map(_points, row), fillvalue=0)
        widths = list(map(max, columns))
        is_too_wide = INDENT_POINTS + sum(widths) + PADDING_POINTS * len(widths) > TEXT_POINTS
        if is_too_wide or rows_above == MOST_ROWS_UNDER_HEADER:
            shorter = f"stop at {at} {last_that_fits}, or " if last_that_fits else ""
            return (
                "this table will not fit on the page of a 10 pt LaTeX article: it is too "
                f"{'wide' if is_too_wide else 'long'} from {at} {row[0]} on; "
                f"{shorter}use --format longtable, which fits at any size"
            )
        last_that_fits = row[0]
    return None


def _points(field: str) -> float:
    if field in _WORD_POINTS:
        return _WORD_POINTS[field]
    return DIGIT_POINTS * len(field) + sum(extra * field.count(c) for c, extra in _EXTRA_BY_CHARACTER.items())


def longtable(header: Fields, rows: Sequence[Fields], keys: int = 1) -> Iterator[str]:
    """A table that stays on the page, whatever its size.

    The first `keys` columns say what a row is, and the others share the rest of the page's width.
    A long number goes on in further rows, because a page cannot break inside one field.
    """
    widths = _column_digits(header, rows)
    width = ceil(max(widths))
    if not fits_page(header, rows):
        room = (PAGE_DIGITS - sum(widths[:keys]) - PADDING_DIGITS * len(header)) / (len(header) - keys)
        width = max(int(room // DIGIT_GROUP) * DIGIT_GROUP, DIGIT_GROUP // 2)
    # The short piece of a broken decimal is its last.
    flush_left = any(len(field) > width and not is_integer(field) for row in rows for field in row)
    alignment = "r" * keys + "|" + ("l" if flush_left else "r") * (len(header) - keys)
    yield "% Needs \\usepackage{longtable}. A row with no index continues the number above it.\n"
    yield f"\\begin{{longtable}}{{{alignment}}}\n{_row(header)}\\hline\n\\endhead\n"
    for row in rows:
        columns = [*([key] for key in row[:keys]), *(wrapped(field, width) for field in row[keys:])]
        first, *rest = (_row(line, len(header)) for line in zip_longest(*columns, fillvalue=""))
        # The star keeps a page from ending on a first piece, which would pass for the whole number.
        yield first.replace("\n", "*\n") if rest else first
        yield from rest
    yield "\\end{longtable}\n"


def fits_page(header: Fields, rows: Sequence[Fields]) -> bool:
    """Whether a longtable has room for each number on one line."""
    return sum(_column_digits(header, rows)) + PADDING_DIGITS * len(header) <= PAGE_DIGITS


def _column_digits(header: Fields, rows: Sequence[Fields]) -> list[float]:
    as_typeset = ["n\\k" if name == TRIANGLE_CORNER else name for name in header]
    return [max(map(_digits, column)) for column in zip_longest(as_typeset, *rows, fillvalue="")]


def _digits(field: str) -> float:
    return len(field) - 1 + MINUS_DIGITS if field.startswith("-") else len(field)


def _row(fields: Fields, columns: int = 0) -> str:
    """One row of LaTeX, padded to so many columns. Outside $...$ a minus sign would be set as a hyphen."""
    signed = [f"${field}$" if field.startswith("-") else field for field in fields]
    return " & ".join([*signed, *[""] * (columns - len(fields))]).rstrip() + " \\\\\n"
