"""Terms in a row, as an OEIS page or a computer algebra system prints them."""

import re
from itertools import pairwise

from fishcount.checking.reading.terms import Line, Term, number, term
from fishcount.errors import FileError

_TOKEN = re.compile(r"[\[\](){},;]|[^\[\](){},;]+")
_OPENING, _CLOSING = "[({", "])}"


def read_list(lines: list[Line]) -> list[Term]:
    """Nested lists are a triangle read by rows, or else pairs of an index and a term."""
    groups: list[list[Line]] = [[]]
    depth = lists = 0
    previous = "["
    for token in _tokens(lines):
        if token.text in _OPENING:
            lists += not depth
            depth += 1
            groups.append([])
        elif token.text in _CLOSING:
            depth -= 1
        elif token.text not in ",;":
            groups[-1].append(token)
        elif token.text == previous == "," and token.number != lines[-1].number + 1:
            groups[-1].append(Line(token.number, ""))
        previous = token.text
    groups = [group for group in groups if group]
    while groups and groups[-1] and not groups[-1][-1].text:
        groups[-1].pop()  # A spreadsheet's empty cells.
    if len(groups) > 1 and all(len(group) == 2 for group in groups):
        return [term([index.text, value.text], value.number) for index, value in groups]
    if lists > 1 and not all(len(a) + 1 == len(b) for a, b in pairwise(groups)):
        raise FileError("it holds more than one list; keep the one to check, and start other lines with #")
    return [Term(at, (), number(text, at)) for group in groups for at, text in group]


def _tokens(lines: list[Line]) -> list[Line]:
    """Brackets, separators and numbers, each with the line where it starts."""
    last = lines[-1]
    lines = [*lines[:-1], Line(last.number, re.sub(r"(?:\.\.\.|[.~:])\s*(?=[\])};]*\s*$)", "", last.text))]
    separated = any("," in text or ";" in text for _, text in lines)
    joins = separated and _breaks_inside_numbers(lines)
    tokens: list[Line] = []
    for at, text in lines:
        pieces = [piece.strip() for piece in _TOKEN.findall(text)]
        pieces = [part for piece in pieces if piece for part in ([piece] if separated else piece.split())]
        if joins and pieces and tokens and pieces[0][0].isdigit() and tokens[-1].text[-1].isdigit():
            tokens[-1] = Line(tokens[-1].number, tokens[-1].text + pieces.pop(0))
        tokens += [Line(at, piece) for piece in pieces]
    return tokens


def _breaks_inside_numbers(lines: list[Line]) -> bool:
    """A terminal or an editor wraps anywhere. Then a line's end is no separator."""
    texts = [line.text.strip() for line in lines]
    if texts[0][0] in _OPENING or any(text.endswith(",") or text.startswith(",") for text in texts[:-1]):
        return True
    widths = [len(text) for text in texts[:-1]]
    return min(widths, default=0) >= 30 and max(widths) - min(widths) <= 2
