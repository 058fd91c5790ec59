"""What a file's words say of its terms: the names of columns, an offset, a command and an A-number."""

import re

from gmpy2 import mpz

from fishcount.checking.reading.layouts.passage import MOST_PROSE
from fishcount.checking.terms import GivenTerm, a_number_in
from fishcount.errors import FileError
from fishcount.families.statistics import is_statistic
from fishcount.input.decoding import Line
from fishcount.input.pasted import words_in

_VALUE = re.compile(r"(?i)counts?|values?|terms?|[a-z] ?[(\[_]\{?n(?:, ?k)?[)\]}]?|A[0-9]{6}")
# In our own tables and LaTeX, or in the program of a draft for the OEIS.
_COMMAND = re.compile(r"(?:[\s%#]*Command:|%C A000000 Computed by:) (fishcount .*)")
_OFFSET = re.compile(
    r"(?i)(?:^[\W_]{0,40}|[,;(.:] ?|\bwith |A[0-9]{6} )offset(?: is)?[\s:=,;]{1,9}(-?[0-9]+)\b"
    r"|with indices (-?[0-9]+):[0-9]+:$"
)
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


def is_column_name(name: str) -> bool:
    return is_index_name(name) or is_value_name(name)


def names_in(header: str) -> list[str]:
    """The first fields of a line, whatever separates them."""
    return words_in(header[:200])


def starts_with_column_name(text: str) -> bool:
    return any(map(is_column_name, names_in(text)[:1]))


def only_names_columns(header: str) -> bool:
    """Whether the line is surely a header, as 'n,a2' is, and holds no number, as 'n (218)' does."""
    return any(map(is_column_name, names_in(header))) and not re.search(r"\b[0-9]", header)


def heading_in(lines: list[Line]) -> str | None:
    """The OEIS entry that the text says it is."""
    return next((f"A{match[1]}" for _, text in lines if (match := _HEADING.match(text[:200]))), None)


def mention_in(lines: list[Line]) -> str | None:
    """The first OEIS entry that the text speaks of. One that it only refers to with "See also" is another."""
    texts = (text[:MOST_PROSE] for _, text in lines if not text.lstrip().startswith("See also"))
    return next(filter(None, map(a_number_in, texts)), None)


def command_in(lines: list[Line]) -> str | None:
    matches = (_COMMAND.match(text[:MOST_PROSE]) for _, text in lines if "fishcount" in text)
    return next((match[1].strip() for match in matches if match), None)


def is_bare_offset(text: str) -> bool:
    """Whether the text states an offset such as 0 or 0,3, and holds no other number."""
    match = _OFFSET.search(text[:MOST_PROSE])
    rest = text[: match.start()] + re.sub("^, ?[0-9]+", "", text[match.end() :]) if match else text
    return bool(match) and not re.search("[0-9]", rest)


def offset_in(lines: list[Line]) -> GivenTerm | None:
    """The offset that the text states, if any. Two that differ are refused."""
    found = [
        GivenTerm(at, (), mpz(match[1] or match[2]))
        for at, text in lines
        for match in _OFFSET.finditer(text[:MOST_PROSE])
    ]
    for offset in found:
        if offset.value != found[0].value:
            raise FileError(f"line {offset.line}: its offset is not that of line {found[0].line}; keep one")
    return found[0] if found else None
