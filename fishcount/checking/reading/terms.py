"""What reading yields, and the one place where text becomes a number."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpz

from fishcount.errors import FileError
from fishcount.text import quoted

# Of the JSON that we write. Every earlier version must stay readable.
FORMAT_VERSION = 1


# Text is searched this far along a line, and a longer line is no title.
MOST_PROSE = 20_000


class Line(NamedTuple):
    number: int
    text: str


class Passage(NamedTuple):
    """Lines of numbers that belong together: one list, table or series."""

    lines: list[Line]
    header: Line = Line(0, "")  # the text just above
    label: Line = Line(0, "")  # the text just before, on the first line
    ruled: bool = False  # whether a rule stands under the header
    after_gap: bool = False  # whether an ellipsis stands above
    cut_short: bool = False  # whether one stands below
    continues: bool = False  # whether the header is that of the passage before
    row_numbers: bool = False  # whether a footer says that the first column only numbers the rows


class Term(NamedTuple):
    line: int
    key: tuple[int, ...]  # the index and any statistics; empty in a list without indices
    value: mpz


class Reading(NamedTuple):
    """Of one list or table, or of the whole file."""

    terms: list[Term]
    columns: tuple[str, ...] = ()  # what a header calls the parts of a key
    by_place: bool = False  # whether a key is a row's label and a place in that row, from 0
    sums: tuple[Term, ...] = ()  # of the rows of a triangle, by their labels
    gaps: frozenset[int] = frozenset()  # lines that follow an ellipsis
    offset: Term | None = None  # as the file states it
    command: str | None = None  # the fishcount command that the file says wrote it
    a_number: str | None = None  # the entry that the file says it is
    mentioned: str | None = None  # an entry that its text only speaks of
    skipped: tuple[int, ...] = ()  # lines below the terms that were taken for a caption


class Wanted(NamedTuple):
    """What --as leads us to expect."""

    keys: int = 1  # how many numbers stand before each term, if any do
    a_number: str | None = None  # which entry to take from a file of several


# Above this, a double no longer holds every whole number.
EXACT_IN_A_FLOAT = 2**53

_PLAIN = re.compile(r"[ |]*-?[0-9][0-9 \t,;|]*(?:(?<![0-9])-[0-9][0-9 \t,;|]*){0,9}")
_WHOLE = re.compile(r"([+-]?[0-9]+)(?:L|[.,]0{1,2}|\.0{4,}|\.)?")
_GROUPED = re.compile(r"([+-]?[1-9][0-9]{0,2}([,.' _])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]0+)?")
_SCIENTIFIC = re.compile(r"([+-]?[0-9]+)(?:[.,]([0-9]*))? ?(?:[eE]|\*\^|[*x\u00d7] ?10\^) ?([+-]?[0-9]+)")


def is_plain(text: str) -> bool:
    """Digits and separators alone, as most lines of a long file are."""
    return _PLAIN.fullmatch(text) is not None


def number(text: str, line: int) -> mpz:
    """
    >>> [int(number(text, 1)) for text in ("1014", "1,014", "1 014", "1.014e+03", '="1014"')]
    [1014, 1014, 1014, 1014, 1014]
    """
    if text.isascii() and text.isdigit():
        return mpz(text)
    bare = text.strip().lstrip("=").strip("\"' ")
    if match := _WHOLE.fullmatch(bare):
        return mpz(match[1].lstrip("+"))
    if re.fullmatch(r"[+-]?[0-9]{1,3}[.,]000", bare):
        problem = "could be thousands or decimals; export the numbers without separators"
    elif match := _GROUPED.fullmatch(bare):
        return mpz(match[1].lstrip("+").replace(match[2], ""))
    elif match := _SCIENTIFIC.fullmatch(bare):
        if (value := _with_every_digit(match[1], match[2] or "", mpz(match[3].lstrip("+")))) is not None:
            return value
        problem = (
            "is in scientific notation, so digits may be lost; print the terms as whole numbers, "
            "or in a spreadsheet format the column as text before they go in"
        )
    elif "..." in bare:
        problem = "leaves terms out, so those after it have no index; give every term, or an index for each"
    elif re.fullmatch(r"#.*[!?#]|#N/A|Err:[0-9]+", bare):
        problem = "is a spreadsheet's error; mend the cell or widen its column, and export it again"
    elif bare:
        problem = "is not a whole number; correct it, or start the line with # if it is a comment"
    else:
        raise FileError(f"line {line}: a number is missing; fill it in or remove the empty place")
    raise FileError(f"line {line}: {quoted(bare)} {problem}")


def _with_every_digit(whole: str, decimals: str, exponent: mpz) -> mpz | None:
    """The value, if it is whole, is written down to its units, and cannot have been rounded by a float."""
    if not 0 <= exponent <= len(decimals) or decimals[int(exponent) :].strip("0"):
        return None
    value = mpz(whole.lstrip("+") + decimals[: int(exponent)])
    return value if abs(value) < EXACT_IN_A_FLOAT else None


def numbered(terms: list[Term], first: int) -> list[Term]:
    return [Term(term.line, (n,), term.value) for n, term in enumerate(terms, first)]


def counts_up(cells: Sequence[str]) -> bool:
    """Whether these are whole numbers that go up by one, as indices do.

    >>> counts_up(["3", "4", "5"]), counts_up(["1", "1", "2"])
    (True, False)
    """
    if not all(cell.isascii() and cell.isdigit() and len(cell) < 10 for cell in cells):
        return False
    return all(int(a) + 1 == int(b) for a, b in pairwise(cells))
