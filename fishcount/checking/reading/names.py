"""What a file's words say of its terms: the names of columns, an offset, a command and an A-number."""

import re

from fishcount.checking.reading.terms import MOST_PROSE, Line, Term, number
from fishcount.errors import FileError
from fishcount.families.statistics import is_statistic

_VALUE = re.compile(r"(?i)counts?|values?|terms?|[a-z] ?[(\[_]\{?n(?:, ?k)?[)\]}]?|A[0-9]{6}")
_COMMAND = re.compile(r"[\s%#]*Command: (fishcount .*)")
_OFFSET = re.compile(
    r"(?i)(?:^[\W_]{0,40}|[,;(.:] ?|\bwith |A[0-9]{6} )offset(?: is)?[\s:=,;]{1,9}(-?[0-9]+)\b"
    r"|with indices (-?[0-9]+):[0-9]+:$"
)
_A_NUMBER = re.compile(r"(?<![0-9A-Za-z])[AaBb]([0-9]{6})(?![0-9])")
# A heading, as against a remark such as "Row sums of A137251" or "A137251 summed by rows".
_HEADING = re.compile(
    r"""[\W_]*
        (?:[A-Za-z]\ | (?i:(?:the\ )?(?:oeis|sequence|entry|id|(?:b-?file|terms|table|data)\ (?:for|of))\W+))*
        [AaBb]([0-9]{6})(?:\s*$|\s*[^\w\s']|\s+[A-Z0-9]|\s+b-?file)""",
    re.VERBOSE,
)


def is_index_name(name: str) -> bool:
    return name.lower() in ("n", "k", "i", "index") or is_statistic(name)


def is_value_name(name: str) -> bool:
    return _VALUE.fullmatch(name) is not None


def is_sum_name(name: str) -> bool:
    return re.fullmatch(r"(?i)(?:row[ _-]?)?(?:sum|total)s?|\u03a3|\u2211", name) is not None


def a_number_in(text: str) -> str | None:
    match = _A_NUMBER.search(text)
    return f"A{match[1]}" if match else None


def heading_in(lines: list[Line]) -> str | None:
    """The entry that the text says it is."""
    return next((f"A{match[1]}" for _, text in lines if (match := _HEADING.match(text[:200]))), None)


def mention_in(lines: list[Line]) -> str | None:
    return next(filter(None, (a_number_in(text[:MOST_PROSE]) for _, text in lines)), None)


def command_in(lines: list[Line]) -> str | None:
    return next((match[1].strip() for _, text in lines if (match := _COMMAND.match(text[:MOST_PROSE]))), None)


def offset_in(lines: list[Line]) -> Term | None:
    found = [
        Term(at, (), number(match[1] or match[2], at))
        for at, text in lines
        for match in _OFFSET.finditer(text[:MOST_PROSE])
    ]
    for offset in found:
        if offset.value != found[0].value:
            raise FileError(f"line {offset.line}: its offset is not that of line {found[0].line}; keep one")
    return found[0] if found else None
