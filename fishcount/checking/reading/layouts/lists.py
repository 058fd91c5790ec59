"""Terms in a list, as an OEIS page or a computer algebra system prints them."""

import re
from itertools import pairwise

from fishcount.checking.reading.layouts.passage import Passage, below_diagonal, counts_up
from fishcount.checking.reading.ledger import Ledger
from fishcount.checking.terms import GivenTerm, Reading, Wanted
from fishcount.input.decoding import Line

_TOKEN = re.compile(r"[\[\](){},;]|[^\[\](){},;]+")
_OPENING, _CLOSING = tuple("[({"), tuple("])}")
_ENDING = re.compile(r"(?:\.\.\.|\. \. \.|etc\.?|[.~:$])(?=[\])};\s]{0,20}$)")
_THOUSANDS = re.compile(r"(?<![0-9,])[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9]|,[0-9])")


def read_lists(passage: Passage, ledger: Ledger, wanted: Wanted) -> list[Reading]:
    """Nested lists are a triangle read by rows, tuples of indices and a term, or indices and then terms."""
    lists = _lists(_tokens(passage.lines, ledger))
    groups = [group for nested in lists for group in nested]
    sizes = [len(group) for group in groups]
    if below_diagonal([[text for _, text in group] for group in groups]):
        ledger.excuse(*(zero for length, group in enumerate(groups, 1) for zero in group[length:]))
        lists = [[group[:length] for length, group in enumerate(groups, 1)]]
    elif len(groups) == 2 and sizes[0] == sizes[1] > wanted.keys + 1 and counts_up([t for _, t in groups[0]]):
        return [Reading([_tuple(list(pair), ledger) for pair in zip(*groups, strict=True)])]
    elif len(groups) > 1 and set(sizes) in ({2}, {wanted.keys + 1}):
        return [Reading([_tuple(group, ledger) for group in groups])]
    elif sizes[:1] == [1] and all(a + 1 == b for a, b in pairwise(sizes)):
        lists = [groups]
    return [Reading([ledger.term([text], at) for group in nested for at, text in group]) for nested in lists]


def read_flat_list(lines: list[Line], ledger: Ledger) -> list[GivenTerm]:
    """Read lines that are known to hold one list, such as the terms of an OEIS entry."""
    tokens = _tokens(lines, ledger)
    return [ledger.term([text], at) for nested in _lists(tokens) for group in nested for at, text in group]


def _tuple(group: list[Line], ledger: Ledger) -> GivenTerm:
    *keys, (line, value) = group
    return GivenTerm(line, tuple(ledger.index(text, at) for at, text in keys), ledger.number(value, line))


def _lists(tokens: list[Line]) -> list[list[list[Line]]]:
    """The outermost lists, each as its innermost groups of numbers."""
    lists: list[list[list[Line]]] = [[[]]]
    depth, previous = 0, "["
    is_matrix = {"[", ",", ";"} <= {token.text for token in tokens}
    for token in tokens:
        if token.text in _OPENING and not depth:
            lists.append([])
        if token.text in _OPENING or (token.text == ";" and is_matrix):
            lists[-1].append([])
        depth += (token.text in _OPENING) - (token.text in _CLOSING)
        if token.text == previous == ",":
            lists[-1][-1].append(Line(token.number, ""))
        elif token.text not in (*_OPENING, *_CLOSING, ",", ";"):
            lists[-1][-1].append(token)
        previous = token.text
    last = lists[-1][-1]
    while last and not last[-1].text:
        last.pop()  # A spreadsheet's empty fields.
    return [[group for group in nested if group] for nested in lists if any(nested)]


def _tokens(lines: list[Line], ledger: Ledger) -> list[Line]:
    """Brackets, separators and numbers, each with the line where it starts."""
    lines = _with_thousands_joined([*lines[:-1], ledger.without(_ENDING, lines[-1])])
    separated = any("," in text for _, text in lines)
    joins = (separated or any(";" in text for _, text in lines)) and _breaks_inside_numbers(lines)
    tokens: list[list[Line]] = []
    for at, text in lines:
        pieces = [piece.strip() for piece in _TOKEN.findall(text)]
        spaced = not separated and ("[" in text or ";" not in text.rstrip("; \t"))
        pieces = [part for piece in pieces for part in (piece.split() if spaced else [piece])]
        pieces = [piece for piece in pieces if piece not in ("", '"', "'")]
        if joins and pieces and tokens and pieces[0][0].isdigit() and tokens[-1][-1].text[-1].isdigit():
            tokens[-1].append(Line(at, pieces.pop(0)))
        tokens += [[Line(at, piece)] for piece in pieces]
    return [token[0] if len(token) == 1 else ledger.joined(token) for token in tokens]


def _with_thousands_joined(lines: list[Line]) -> list[Line]:
    """Where spaces part the terms, commas without one may group thousands, if all long terms have them."""
    joined = [Line(at, _THOUSANDS.sub(lambda m: m[0].replace(",", "_"), text)) for at, text in lines]
    spaced = any(re.search(r"[0-9][,;]?\s+-?[0-9]", text) for _, text in lines)
    return joined if spaced and not any(re.search("[0-9],[0-9]|[0-9]{4}", t) for _, t in joined) else lines


def _breaks_inside_numbers(lines: list[Line]) -> bool:
    """Whether a terminal or an editor wrapped the list anywhere, so that a line's end is no separator."""
    texts = [line.text.strip() for line in lines]
    if texts[0].startswith(_OPENING) or any("," in (text[:1], text[-1:]) for text in texts[:-1]):
        return True
    widths = [len(text) for text in texts[:-1]]
    return min(widths, default=0) >= 30 and max(widths) - min(widths) <= 2
