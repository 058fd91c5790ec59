r"""What kind of line each is, judged by the line alone. `passages` then puts the lines together.

>>> texts = ["Table 1", "---", r"n\k 0 1", "7 1014", "L := [1, 1, 2]", "...", "]", "Done."]
>>> [kind_of(text).name for text in texts]
['TEXT', 'RULE', 'AXIS', 'NUMBERS', 'LED_LIST', 'ELLIPSIS', 'BRACKETS', 'FILLER']

After a prompt, a program or words become a COMMAND. Terms and the names of columns keep their kind:

>>> [kind_of(text, prompted=True).name for text in ("7 1014", "n,count", "2^10", "print(terms)")]
['NUMBERS', 'TEXT', 'COMMAND', 'COMMAND']
"""

import re
from enum import Enum, auto

from fishcount.checking.reading.layouts.expressions import is_assignment, is_series
from fishcount.checking.reading.layouts.rows import is_axis
from fishcount.checking.reading.names import is_column_name, names_in
from fishcount.checking.reading.prose import DATE
from fishcount.input.decoding import Line


class LineKind(Enum):
    NUMBERS = auto()  # a row of a table, or a line of a list, a series or assignments
    LED_LIST = auto()  # words, and then a list or series
    AXIS = auto()  # a header of indices
    TEXT = auto()  # a title, header, note or caption
    COMMAND = auto()  # what was typed at a prompt
    RULE = auto()
    ELLIPSIS = auto()
    BRACKETS = auto()  # with no number between them
    FILLER = auto()  # empty fields, a column's type, or a farewell


_PATTERNS = {
    LineKind.ELLIPSIS: re.compile(r"[\s,;|:]*(?:(?:\.\.|\. \. \.|etc)[.\s,;|]*)(?:etc\.?)?"),
    LineKind.RULE: re.compile(r"(?=.{0,200}(?:[-=_~\u2500-\u257f]{3}|\|.{0,200}-))[-=_~+:|\s\u2500-\u257f]+"),
    LineKind.FILLER: re.compile(
        r"""[\s"',;:|.\\]* | [|\ ]*(?:(?:(?:Big)?Int[0-9]*|(?:[iu](?:32|64|128)|str)\ *\|)[|\ ]*)+
          | (?:Good)?[Bb]ye!? | (?i:done|finished|end|\(end\)|eof|ok)[.!]?""",
        re.VERBOSE,
    ),
    LineKind.TEXT: re.compile(r"shape: \([0-9_]+, ?[0-9]*\)"),  # above a frame of Polars
    LineKind.BRACKETS: re.compile(r"[\s,;:~]*[\[\](){}][\[\](){}\s,;:~]*"),
}
_STARTS_WITH_A_NUMBER = re.compile(
    r"""[\s\[({"'=,;|.]*[+-]?[0-9]|\s*(?:[nN] ?= ?|[Rr]ow )[0-9]+ ?[:|]|\s*\[,1\]"""
)
# Prose too may start with a number, as '26 Fishburn numbers' does. But '7 unknown' is a damaged row.
_NUMBER_IN_PROSE = re.compile(
    rf"""["(\[]?(?:
        {DATE}(?![^\s"]) (?!\s+[0-9]+$) | {DATE}[,T]             # a date, but not as the index of a term
      | [0-9]\+[0-9]\)?-free                                     # (2+2)-free posets
      | [0-9]+\.[0-9]+\ ?(?:[sh]\b|[^\W0-9]{{2}})                # 0.25 s
      | [0-9]+(?:[x\u00d7][0-9]+|\.)?[\ -]*                      # 26, 3x3 or 1.
        [^\W0-9]{{2,}}\W+(?:\w*[^\W0-9]|[0-9]{{4}}\b)            # and then two words, or a month and a year
      | [0-9]+\ (?:terms?|rows?|values?|ms|sec|seconds)\b        # 12 terms
      | [0-9]+\u00d7[0-9]+\ [A-Za-z]{{2}}                        # the heading of a frame in Julia
    )""",
    re.VERBOSE,
)
_PROGRAM = re.compile(
    r"""\w[(\[] | \{[0-9]+:                            # a call, or a dictionary
      | \b(?:for|in)\b | [0-9]\ ?\.\.\ ?\w             # a loop, or a range
      | \([0-9]+,\ ?[a-z],                             # the arguments of PARI's vector(9, n, 1)
      | [*/^%] | (?<![eE])\+ | \ -\  | == | [0-9]!     # arithmetic
      | [A-Za-z]{2}\ +[A-Za-z]{2}                      # several words""",
    re.VERBOSE,
)
# The start of a loop, of a call, or of an assignment to several names.
_LEAD_OF_A_PROGRAM = re.compile(r"^for\b|\([^)]*$|\w, ?\w+ ?=$")

# The lead of a list is the words before it on its first line, such as a name or a sentence.
_STARTS_LIST = re.compile(
    r"""\s*(?:[\[({"']+\s*(?:$|[\[({"'\s]*-?[0-9]+\b(?![-/+]|\ [a-z]{2})|[^\s,(]{1,20},\s*-?[0-9])
           |-?[0-9][0-9.]*(?:\s*[,;](?!\s*[A-Za-z]+\ )|\s+-?[0-9]+(?:\s|$)))""",
    re.VERBOSE,
)
_END_OF_LEAD = re.compile(r":=|=>|<-|[=:]|(?<=[A-Za-z0-9])(?= +-?[0-9]+, ?-?[0-9]+, ?-?[0-9])")
_NAMED_ROW = re.compile(
    r"""[\s|"]*([^\s,;|:="][^,;|:="\t]{0,60}?)"?(?:\s*[,;|:=]|\s)\s*(?=["-]?[0-9][^A-Za-z]*$)"""
)
LONGEST_LEAD = 200


def kind_of(text: str, prompted: bool = False) -> LineKind:
    """The kind of a line whose prompts, if it had any, are already taken off."""
    text = text.strip()
    kind = _kind_of_any_line(text)
    return LineKind.COMMAND if prompted and _was_typed(text, kind) else kind


def _kind_of_any_line(text: str) -> LineKind:
    for kind, pattern in _PATTERNS.items():
        if pattern.fullmatch(text):
            return kind
    if is_axis(text):
        return LineKind.AXIS
    if is_assignment(text) or is_series(text):
        return LineKind.NUMBERS
    if _STARTS_WITH_A_NUMBER.match(text):
        return LineKind.TEXT if _NUMBER_IN_PROSE.match(text[:LONGEST_LEAD]) else LineKind.NUMBERS
    return LineKind.LED_LIST if split_lead(Line(0, text))[0].text else LineKind.TEXT


def _was_typed(text: str, kind: LineKind) -> bool:
    """Whether text after a prompt is a program, rather than output or a typed list of terms."""
    match kind:
        case LineKind.TEXT:
            return not _names_columns(text)
        case LineKind.AXIS:
            return "=" in text
        case LineKind.LED_LIST:
            (_, lead), (_, rest) = split_lead(Line(0, text))
            is_list = is_series(rest) or re.search(r",|\[\s*$|[0-9] +[0-9]", rest)
            return not is_list or bool(_LEAD_OF_A_PROGRAM.search(lead)) or _is_program(rest)
        case LineKind.NUMBERS:
            return not is_assignment(text) and _is_program(text)
    return kind is LineKind.BRACKETS


def _is_program(numbers: str) -> bool:
    if is_series(numbers):  # A short polynomial is more likely a step of a computation.
        return numbers.count("+") < 3 or re.search(r"[A-Za-z]{2}|/", numbers) is not None
    return _PROGRAM.search(numbers) is not None


def _names_columns(text: str) -> bool:
    """Whether the text names columns or a row, as 'n a(n)' and 'a(n),1,1' do, unlike 'print terms'."""
    names = names_in(text)
    if len(names) < 2 or not all(re.fullmatch(r"[\w-]+", name) or is_column_name(name) for name in names):
        return False
    return is_column_name(names[0]) or ("," in text and any(map(is_column_name, names)))


def split_lead(line: Line) -> tuple[Line, Line]:
    """Split a line into its lead, which may be empty, and the list or series after it.

    >>> [text for _, text in split_lead(Line(1, "L := [1, 1, 2]"))]
    ['L :=', ' [1, 1, 2]']
    """
    at, text = line
    arrow = text.rfind("=> {")
    ends = [arrow + 2] if arrow > 0 else [end.end() for end in _END_OF_LEAD.finditer(text[:LONGEST_LEAD])]
    for end in ends:
        is_range = re.search(r"\b(?:[nk] ?[<>]?=|entries)$", text[:end])
        start = text[end : end + LONGEST_LEAD]
        has_terms = _STARTS_LIST.match(start) or is_series(start) or is_assignment(start)
        if has_terms and not is_range and re.search("[A-Za-z]|=>", text[:end]):
            return Line(at, text[:end]), Line(at, text[end:])
    return Line(at, ""), line


def split_row_name(line: Line) -> tuple[Line, Line]:
    """Split a row of a horizontal table into its name, such as 'a(n),' or nothing, and its numbers."""
    named = _NAMED_ROW.match(line.text[:LONGEST_LEAD])
    end = named.end() if named else 0
    return Line(line.number, line.text[:end]), Line(line.number, line.text[end:])
