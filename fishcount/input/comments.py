"""The one rule for comments, in the styles of the languages that write terms and orders."""

import re
from collections.abc import Iterable, Iterator

from fishcount.input.decoding import Line

# Such as #REF! or #N/A, in any language.
SHEET_ERROR = r"[#](?:[\u00a1\u00bf]?[A-Z\u00c0-\u00de\u0410-\u042f/0_]{2,20}[!?]|N/?[AVDB]\b)"
# A spreadsheet prints an error in place of a number, or only # signs if the column is too narrow.
_IN_PLACE_OF_A_NUMBER = rf"""{SHEET_ERROR} | [#]{{3,}}(?![#]|\s*[A-Za-z]{{2}})
    | (?: (?<=[,;|\t]) | (?<=[,;|][ "]) ) [#]+ (?: \s*$ | "?\s*[,;|\])] )"""

_WHOLE_LINE = rf"""^\s*"?(?:
      (?!{SHEET_ERROR})[#]  # Python, Sage, R, GAP, Maple and b-files
    | //                    # C and Magma
    | \\\\                  # PARI/GP
    | %(?![0-9]+\ ?=)       # LaTeX, but %1 = is an answer of PARI/GP
    | ```                   # Markdown's fence
    | >[AZ][ ]              # nauty's reports
    ).*"""
_AFTER_DATA = rf"""(?:
      (?=[#]) (?<![#]) (?!{_IN_PLACE_OF_A_NUMBER})
    | \s//\s | (?<=[\s0-9,;]) // (?![-0-9])  # but 1//2 is a fraction in Julia
    | \s\\\\\s*[A-Za-z] | (?<=[\s0-9]) \\\\ (?![^&\\]*[&\\]) (?=[^%\[]*?[A-Za-z]{{2}})  # as against LaTeX
    ).*"""
_ENCLOSED = r"\(\*(?:(?!\(\*).)*?\*\) | /\*(?:(?!/\*).)*?\*/"  # Mathematica and C
_COMMENT = re.compile(f"{_WHOLE_LINE} | {_AFTER_DATA} | {_ENCLOSED}", re.VERBOSE)
_MAY_HOLD_A_COMMENT = re.compile(r"[#/\\%`>*]")
_BLOCKS = {"/*": "*/", "(*": "*)"}


def without_comments(lines: Iterable[Line]) -> Iterator[Line]:
    """Yield what is left of each line without its comments, unless that is blank.

    >>> texts = ["// a title", "1 2  # a note", "/* two", "lines */", "3,#REF!"]
    >>> list(without_comments(Line(*line) for line in enumerate(texts, 1)))
    [Line(number=2, text='1 2  '), Line(number=5, text='3,#REF!')]
    """
    stripped = (
        Line(line.number, _COMMENT.sub("", line.text)) if _MAY_HOLD_A_COMMENT.search(line.text) else line
        for line in lines
    )
    return (line for line in _without_blocks(stripped) if line.text and not line.text.isspace())


def _without_blocks(lines: Iterable[Line]) -> Iterator[Line]:
    """Drop each comment of several lines. One that never ends is no comment, so its lines are held back."""
    held: list[Line] = []
    closer = None
    for line in lines:
        closer = closer or _BLOCKS.get(line.text.lstrip()[:2])
        if not closer:
            yield line
        elif closer in line.text:
            yield Line(line.number, line.text.partition(closer)[2])
            held, closer = [], None
        else:
            held.append(line)
    yield from held
