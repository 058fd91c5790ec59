"""Recognise a file's layout, and read it."""

import re

from fishcount.checking.reading.cleaning import find_numbers
from fishcount.checking.reading.columns import read_columns
from fishcount.checking.reading.decoding import lines_of
from fishcount.checking.reading.lists import read_list
from fishcount.checking.reading.marked import read_marked
from fishcount.checking.reading.terms import Line, Reading
from fishcount.errors import FileError

_COMMAND = re.compile(r"[\s%#]*Command: (fishcount .*)")
_A_NUMBER = re.compile(r"(?<![0-9A-Za-z])[AaBb]([0-9]{6})(?![0-9])")


def read(data: bytes, keys: int = 1) -> Reading:
    """The terms in a file. `keys` is how many numbers are expected before each term, if any are.

    >>> [(term.key, int(term.value)) for term in read(b"n;a(n)\\r\\n3;5\\r\\n4;15\\r\\n").terms]
    [((3,), 5), ((4,), 15)]
    """
    lines = lines_of(data)
    reading = read_marked(lines) or _read_unmarked(lines, keys)
    if not reading.terms:
        raise FileError("it has no terms; give a b-file, a CSV file or a list of whole numbers")
    for term in reading.terms:
        if len(term.key) != len(reading.terms[0].key):
            raise FileError(f"line {term.line}: a column is missing or added; make it like the other lines")
    starts = [line.text[:20_000] for line in lines if not line.text[0].isdigit()]
    commands = (match[1].strip() for text in starts if (match := _COMMAND.match(text)))
    a_numbers = filter(None, map(a_number_in, starts))
    return reading._replace(
        command=reading.command or next(commands, None), a_number=reading.a_number or next(a_numbers, None)
    )


def a_number_in(text: str) -> str | None:
    match = _A_NUMBER.search(text)
    return f"A{match[1]}" if match else None


def _read_unmarked(lines: list[Line], keys: int) -> Reading:
    numbers = find_numbers(lines)
    if not numbers.lines:
        return Reading([])
    reading = read_columns(numbers, keys) or Reading(read_list(numbers.lines))
    return reading._replace(skipped=numbers.skipped)
