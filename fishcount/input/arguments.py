"""Whole numbers and lists, as options and keywords give them."""

import operator
import re
from collections.abc import Iterable
from typing import SupportsIndex

from fishcount.brief import brief
from fishcount.errors import RequestError

Number = SupportsIndex | None
Names = str | Iterable[str]


def integer(value: SupportsIndex, option: str) -> int:
    """The value as an int, from any integer type. A refusal names the option."""
    try:
        return operator.index(value)
    except TypeError:
        raise RequestError(f"{option} must be a whole number, not {brief(value)}") from None


def whole_number(value: SupportsIndex, option: str, least: int = 0) -> int:
    """The value as an int, which must be at least `least`."""
    number = integer(value, option)
    if number < least:
        raise RequestError(f"{option} is {brief(number)}, which is too small; give {least} or more")
    return number


def items_in(texts: Names) -> list[str]:
    """The items of a list. Commas and spaces part them, except for spaces inside a condition or a range.

    >>> items_in("mag, min >= 2 iso = 1 .. 3 max=2.. int=0")
    ['mag', 'min>=2', 'iso=1..3', 'max=2..', 'int=0']
    """
    text = " ".join((texts if isinstance(texts, str) else ",".join(texts)).split())
    text = re.sub(r" ?([<>]=?|=+) ?", lambda sign: "=" if sign[1][0] == "=" else sign[1], text)
    return [item for item in re.split("[, ]", text.replace(" .. ", "..")) if item]
