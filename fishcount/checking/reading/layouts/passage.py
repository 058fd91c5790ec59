"""The passage, which is what a layout reads, and two quick tests that most steps of reading use."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from fishcount.input.decoding import Line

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
