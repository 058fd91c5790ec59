"""What a cell may hold, from the options --primitive, --max-entry, --labelled, --entries and --cell."""

import operator
import re
from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import Any, Protocol, SupportsIndex, runtime_checkable

from fishcount.errors import RequestError
from fishcount.families.cells import ANY_ENTRY, Cells, GivenSeries
from fishcount.families.entries import EntryList, find_entries
from fishcount.input.arguments import whole_number
from fishcount.series.rational import Rational
from fishcount.text import quoted


@runtime_checkable
class SympyValue(Protocol):
    """An expression or a polynomial of SymPy, known by its method so that SymPy is never imported."""

    def as_expr(self) -> Any: ...


# The text of --cell, or in Python also a polynomial's coefficients from x^0 up.
CellOption = str | SympyValue | Iterable[SupportsIndex]

_HOW_TO_LIST = "list the coefficients from x^0 up, as [1, 2, 0, 1] for 1+2x+x^3"


def make_cells(
    primitive: bool,
    max_entry: SupportsIndex | None,
    labelled: bool,
    entries: EntryList | None,
    cell: CellOption | None,
) -> Cells:
    """The first four options combine, and `cell` stands in place of them all."""
    bound = None if max_entry is None else whole_number(max_entry, "--max-entry", 1)
    cells = Cells(
        1 if primitive else bound, bool(labelled), None if entries is None else find_entries(entries)
    )
    if cell is None:
        return cells
    if cells != ANY_ENTRY:
        raise RequestError(
            "--cell gives the whole series of a cell, in place of --primitive, --max-entry, --entries and "
            "--labelled; drop those, or --cell"
        )
    if isinstance(cell, SympyValue):
        cell = _text_of(cell.as_expr())
    return Cells(given=_from_text(cell) if isinstance(cell, str) else _from_coefficients(cell))


def _text_of(expression: Any) -> str:
    """A SymPy expression as text, in a variable of one letter."""
    names = sorted(map(str, expression.free_symbols))
    if len(names) > 1:
        raise RequestError(f"cell has the symbols {quoted(', '.join(names))}; give a series in one of them")
    try:
        text = str(expression)
    except ValueError:  # Python refuses to print an int of over 4300 digits.
        raise RequestError("a number in cell has thousands of digits; give smaller ones") from None
    if not names and not expression.is_Number:  # The text of 1 + I would pass for a series in I.
        raise RequestError(f"cell is the constant {quoted(text)}; give a series in one symbol, such as 1 + x")
    if names and not (len(names[0]) == 1 and names[0].isalpha()):
        return re.sub(rf"(?<!\w){re.escape(names[0])}(?!\w)", "x", text)
    return text


def _from_text(text: str) -> GivenSeries:
    from fishcount.series.parsing import parse_series

    series = parse_series(text)
    # Titles and commands show the text without its spaces, unless that would join two numbers.
    shown_as_typed = text.isascii() and not re.search(r"[0-9]\s+[0-9]", text)
    return GivenSeries("".join(text.split()) if shown_as_typed else str(series), series)


def _from_coefficients(given: Iterable[SupportsIndex]) -> GivenSeries:
    """The polynomial with these coefficients, held to the same limits as a typed one.

    >>> _from_coefficients([1, 2, 0, -1, 0]).text
    '1+2x-x^3'
    """
    from fishcount.series.parsing import MAX_DEGREE, MAX_DIGITS

    if not isinstance(given, Iterable) or isinstance(given, Mapping | Set | bytes | bytearray):
        raise RequestError(
            f"cell cannot be of the type {type(given).__name__}; give text such as '1+2x' or a SymPy "
            f"expression, or {_HOW_TO_LIST}"
        )
    coefficients = [_coefficient(value) for value in islice(given, MAX_DEGREE + 2)]
    if coefficients[:1] != [1]:
        raise RequestError(f"cell must begin with 1, the weight of an empty cell; {_HOW_TO_LIST}")
    if len(coefficients) > MAX_DEGREE + 1:
        raise RequestError(
            f"cell has over {MAX_DEGREE + 1} coefficients; list fewer, or give a quotient such as '1/(1-2x)'"
        )
    if max(map(abs, coefficients)) >= 10**MAX_DIGITS:
        raise RequestError(f"a coefficient of cell has over {MAX_DIGITS} digits; give smaller ones")
    while not coefficients[-1]:
        coefficients.pop()
    series = Rational(tuple(coefficients))
    return GivenSeries(str(series), series)


def _coefficient(value: SupportsIndex) -> int:
    try:
        return int(operator.index(value))
    except TypeError:
        raise RequestError(
            f"a coefficient of cell must be an integer, not the {type(value).__name__} {quoted(str(value))}; "
            f"{_HOW_TO_LIST}, or for the weights 1/k! use labelled=True"
        ) from None
