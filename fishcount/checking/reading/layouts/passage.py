"""The passage, which is what a layout reads, and the tests of lines and rows that several layouts share."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from fishcount.input.decoding import Line
from fishcount.input.pasted import fields_of, trimmed

# Text is searched this far along a line, and a longer line is no title.
MOST_PROSE = 20_000

NO_LINE = Line(0, "")

_PLAIN = re.compile(r"[ |]*-?[0-9][0-9 \t,;|]*(?:(?<![0-9])-[0-9][0-9 \t,;|]*){0,9}")


class Passage(NamedTuple):
    """Lines of numbers that belong together: one list, table or series."""

    lines: list[Line]
    header: Line = NO_LINE  # the text just above
    lead: Line = NO_LINE  # the words before the numbers on the first line, such as 'L :='
    ruled: bool = False  # whether a rule stands under the header
    after_gap: bool = False  # whether an ellipsis stands above
    cut_short: bool = False  # whether an ellipsis stands below
    continues: bool = False  # whether the header is that of the passage before
    row_numbers: bool = False  # whether a footer says that the first column only numbers the rows


def is_plain(text: str) -> bool:
    """Whether the text is digits and separators alone, as most lines of a long file are."""
    return _PLAIN.fullmatch(text) is not None


def counts_up(fields: Sequence[str]) -> bool:
    """Whether the fields are whole numbers that go up by one, as indices do.

    >>> counts_up(["3", "4", "5"]), counts_up(["1", "1", "2"])
    (True, False)
    """
    if not all(field.isascii() and field.isdigit() and len(field) < 10 for field in fields):
        return False
    return all(int(a) + 1 == int(b) for a, b in pairwise(fields))


def loose_fields(text: str) -> list[str]:
    """The fields of one row, whatever separates them. An empty one before a full one stays.

    >>> loose_fields("[1, 3,  1];"), loose_fields("1 | 1,014 | |"), loose_fields("1,,2, ...")
    (['1', '3', '1'], ['1', '1,014'], ['1', '', '2'])
    """
    text = text.strip().lstrip("[({").rstrip("])};,. \t")
    if "|" in text:
        fields = trimmed(fields_of(text, "|"))
        if not any(re.search(r"[0-9],? +[0-9]+\b(?<! [0-9]{3})", field) for field in fields):
            return fields
        text = text.replace("|", " ")
    delimiter = next((mark for mark in ";\t" if mark in text), None)
    if not delimiter and "," in text and not re.search(r"[0-9] +[0-9]", text):
        delimiter = ","
    return trimmed(fields_of(text, delimiter))


def below_diagonal(rows: list[list[str]]) -> list[list[str]] | None:
    """The rows of a triangle, if these are a square matrix with zeros above the diagonal."""
    if len(rows) < 3 or any(len(row) != len(rows) for row in rows):
        return None
    if any(not re.fullmatch(r"0(?:\.0*)?", field) for at, row in enumerate(rows, 1) for field in row[at:]):
        return None
    return [row[:at] for at, row in enumerate(rows, 1)]
