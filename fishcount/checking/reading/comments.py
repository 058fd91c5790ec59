"""Comments, in the styles of the languages that write terms."""

import re

from fishcount.checking.reading.failures import SHEET_ERROR
from fishcount.checking.reading.ledger import Ledger
from fishcount.checking.reading.terms import Line, is_plain

# A spreadsheet's #VALUE! is no comment, and nor is the #### of a column that is too narrow.
_COMMENT = re.compile(
    rf"""^\s*"?(?: (?!{SHEET_ERROR} | [#]{{3,}}["L]?(?:\s*[,;|\])]|\s+"?[0-9][^A-Za-z]*$|\s*$)) [#]
                 | // | \\\\ | ``` | %(?![0-9]) ).*
       | \s(?: (?!{SHEET_ERROR}) (?:[#]{{1,2}}(?![#]|\s*$) | [#]+\ [A-Za-z]{{2}}) | //\s | \\\\\s*[A-Za-z] ).*
       | \(\*(?:(?!\(\*).)*?\*\) | /\*(?:(?!/\*).)*?\*/""",
    re.VERBOSE,
)
_BLOCKS = {"/*": "*/", "(*": "*)"}
_BANNER = re.compile(r'\s*"?(?:#+|\*{3,})"?\s*')
_IN_A_LIST = re.compile(r'\s*"?-?[0-9][0-9.]*"?\s*|.*,\s*')


def without_comments(lines: list[Line], ledger: Ledger) -> list[Line]:
    rest = (line if is_plain(line.text) else ledger.without(_COMMENT, line) for line in lines)
    kept = _without_blocks([line for line in rest if line.text.strip()], ledger)
    banners = {at for at, line in enumerate(kept) if _BANNER.fullmatch(line.text)}
    if not banners:
        return kept
    # Beside a comment, a row of # or * is its frame. In a list it may be a term too wide for its place.
    comments = {line.number for line in lines} - {line.number for line in kept}
    frames = {
        at
        for at in banners
        if {kept[at].number - 1, kept[at].number + 1} & comments
        or not any(_IN_A_LIST.fullmatch(line.text) for line in kept[max(at - 1, 0) : at + 2])
    }
    ledger.excuse(*(kept[at] for at in frames))
    return [line for at, line in enumerate(kept) if at not in frames]


def _without_blocks(lines: list[Line], ledger: Ledger) -> list[Line]:
    """A comment of several lines. One that never ends is no comment."""
    kept: list[Line] = []
    start, closer = 0, None
    for line in lines:
        if not closer and (closer := _BLOCKS.get(line.text.lstrip()[:2])):
            start = len(kept)
        kept.append(line)
        if closer and closer in line.text:
            comment, _, after = line.text.partition(closer)
            ledger.excuse(*kept[start:-1], Line(line.number, comment))
            kept[start:] = [Line(line.number, after)] if after.strip() else []
            closer = None
    return kept
