"""How the public classes print: as dataclasses do while they are small, and briefly at any size."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields
from fractions import Fraction
from itertools import islice
from typing import Any

from gmpy2 import mpz

LONGEST_WHOLE = 500  # characters, of a value that is printed in full

# What is left of a longer value: the first items of a collection, and both ends of a number or a text.
ITEMS = 5
DIGITS_AT_AN_END = 10
CHARACTERS_AT_AN_END = 60


def brief_repr(self: Any) -> str:
    """The `__repr__` of every public dataclass, set in its body by `__repr__ = brief_repr`."""
    shown = (f"{field.name}={brief(getattr(self, field.name))}" for field in fields(self) if field.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"


def brief(value: object) -> str:
    """The value's `repr`, shortened if it is long.

    >>> brief([10**5000 + 7, 2]), brief(list(range(999)))
    ('[1000000000...0000000007 (5001 digits), 2]', '[0, 1, 2, 3, 4, ... 994 more]')
    """
    with suppress(ValueError):  # Python refuses to print an int of over 4300 digits.
        text = repr(value)
        if len(text) <= LONGEST_WHOLE or type(value).__repr__ is brief_repr:
            return text
    return _shortened(value)


def brief_number(number: int) -> str:
    digits, end = str(abs(mpz(number))), DIGITS_AT_AN_END
    if len(digits) > 4 * end:
        digits = f"{digits[:end]}...{digits[-end:]} ({len(digits)} digits)"
    return "-" * (number < 0) + digits


def _shortened(value: object) -> str:
    if type(value) is int:
        return brief_number(value)
    if isinstance(value, Fraction):
        return f"Fraction({brief_number(value.numerator)}, {brief_number(value.denominator)})"
    if isinstance(value, Mapping):
        pairs = [f"{_shortened(key)}: {_shortened(value[key])}" for key in islice(value, ITEMS)]
        return "{" + _listed(pairs, len(value)) + "}"
    if isinstance(value, list | tuple):
        items = _listed([_shortened(item) for item in value[:ITEMS]], len(value))
        return f"[{items}]" if isinstance(value, list) else f"({items}{',' * (len(value) == 1)})"
    text, end = repr(value), CHARACTERS_AT_AN_END
    return text if len(text) <= 3 * end else f"{text[:end]}...{text[-end:]}"


def _listed(first: list[str], total: int) -> str:
    return ", ".join(first) + (f", ... {total - len(first)} more" if total > len(first) else "")
