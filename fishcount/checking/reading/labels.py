"""The words before a list on its first line: a name, a sentence, or the name of a table's row."""

import re

from fishcount.checking.reading.layouts.assignments import is_assignment
from fishcount.checking.reading.layouts.series import is_series
from fishcount.checking.reading.terms import Line

_STARTS_LIST = re.compile(
    r"""\s*(?:[\[({"']+\s*(?:$|[\[({"'\s]*-?[0-9]+\b(?![-/+]|\ [a-z]{2})|[^\s,(]{1,20},\s*-?[0-9])
           |-?[0-9][0-9.]*(?:\s*[,;](?!\s*[A-Za-z]+\ )|\s+-?[0-9]+(?:\s|$)))""",
    re.VERBOSE,
)
_END_OF_LABEL = re.compile(r":=|=>|<-|[=:]|(?<=[A-Za-z0-9])(?= +-?[0-9]+, ?-?[0-9]+, ?-?[0-9])")
_NAMED_ROW = re.compile(
    r"""[\s|"]*([^\s,;|:="][^,;|:="\t]{0,60}?)"?(?:\s*[,;|:=]|\s)\s*(?=["-]?[0-9][^A-Za-z]*$)"""
)
MOST_LABEL = 200


def split_label(line: Line) -> tuple[Line, Line]:
    """Such as 'L :=' or 'Fishburn numbers:', and the list or series after it. The label may be empty."""
    at, text = line
    arrow = text.rfind("=> {")
    ends = [arrow + 2] if arrow > 0 else [end.end() for end in _END_OF_LABEL.finditer(text[:MOST_LABEL])]
    for end in ends:
        is_range = re.search(r"\b(?:[nk] ?[<>]?=|entries)$", text[:end])
        start = text[end : end + MOST_LABEL]
        has_terms = _STARTS_LIST.match(start) or is_series(start) or is_assignment(start)
        if has_terms and not is_range and re.search("[A-Za-z]|=>", text[:end]):
            return Line(at, text[:end]), Line(at, text[end:])
    return Line(at, ""), line


def split_row_name(line: Line) -> tuple[Line, Line]:
    """Such as 'a(n),' in a horizontal table, and the numbers after it. The name may be empty."""
    named = _NAMED_ROW.match(line.text[:MOST_LABEL])
    end = named.end() if named else 0
    return Line(line.number, line.text[:end]), Line(line.number, line.text[end:])


def is_literal(typed: str) -> bool:
    """Whether what was typed at a prompt is a list or series of terms, rather than a program."""
    if is_series(typed):
        return typed.count("+") > 2 and not re.search(r"[A-Za-z]{2}|/", typed)
    cells = [cell.strip("\"'") for cell in re.findall(r"[^\s,;\[\]{}()]+", typed)]
    words = sum(not re.fullmatch(r"-?[0-9]+L?|\.+|:", cell) for cell in cells)
    is_list = re.search(r",|\[\s*$", typed) and (not words or len(cells) > 2 * words + 1)
    return bool(is_list and _STARTS_LIST.match(typed[:MOST_LABEL]) and not re.search(r"\w\(|\bfor\b", typed))
