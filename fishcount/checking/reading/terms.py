"""What reading yields, and the one place where text becomes a number."""

import re
from typing import NamedTuple

from gmpy2 import mpz

from fishcount.errors import FileError
from fishcount.text import quoted

# Of the JSON that we write. Every earlier version must stay readable.
FORMAT_VERSION = 1


class Line(NamedTuple):
    number: int
    text: str


class Term(NamedTuple):
    line: int
    key: tuple[int, ...]  # the index and any statistics; empty in a list without indices
    value: mpz


class Reading(NamedTuple):
    terms: list[Term]
    columns: tuple[str, ...] = ()  # what a header calls the parts of a key
    command: str | None = None  # the fishcount command that the file says wrote it
    a_number: str | None = None
    skipped: tuple[int, ...] = ()  # lines of text that may be damaged terms


_WHOLE = re.compile(r"([+-]?[0-9]+)(?:L|[.,]0{1,2}|\.0{4,}|\.)?")
_GROUPED = re.compile(r"([+-]?[1-9][0-9]{0,2}([,.' _])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]0+)?")
_SCIENTIFIC = re.compile(r"[+-]?[0-9]+(?:[.,][0-9]*)? ?(?:[eE]|\*\^|[*x\u00d7] ?10\^) ?[+-]?[0-9]+")


def number(text: str, line: int) -> mpz:
    """
    >>> [int(number(text, 1)) for text in ("1014", "1,014", "1 014", "1014.00", '="1014"')]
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
    elif _SCIENTIFIC.fullmatch(bare):
        problem = (
            "is in scientific notation, so digits are lost; a spreadsheet rounds long numbers, "
            "so format the column as text before the terms go in"
        )
    elif bare:
        problem = "is not a whole number; correct it, or start the line with # if it is a comment"
    else:
        raise FileError(f"line {line}: a number is missing; fill it in or remove the empty place")
    raise FileError(f"line {line}: {quoted(bare)} {problem}")


def term(cells: list[str], line: int) -> Term:
    """From the cells of a row, of which the last is the value."""
    return Term(line, tuple(int(number(cell, line)) for cell in cells[:-1]), number(cells[-1], line))
