"""Which titles, captions and labels are harmless, and which may stand for a term."""

import re

from fishcount.checking.reading.failures import is_failure, require_no_failure
from fishcount.checking.reading.ledger import Ledger, refusal
from fishcount.checking.reading.terms import MOST_PROSE, Line

CORRECT_IT = "correct it, or start the line with # if it is a comment"

_UNIT = r"(?:[mnu\u00b5\u03bc]?s|m?secs?|(?:milli)?seconds?|mins?|minutes?|h|hours?)"
_TIMING = re.compile(
    rf"""(?: \*\*\*\ +last\ result | (?:cpu|wall|real|user|sys|elapsed|total|run)?\ ?times?\b\ ?[:=]
           | (?:real|user|sys)\s+[0-9]+[m.] | memory\ used\ ?= | evaluation\ took | elapsed\b
           | [0-9]+\.[0-9]+\ ?(?:seconds\ \(|user\ ) | [0-9]+inputs\+ | [0-9.]+\ {_UNIT}\ (?:\u00b1|\+-)
         )(?!.*[0-9],\ ?[0-9]+,\ ?[0-9]).*
       | (?:[0-9]+\.[0-9]+\ ?{_UNIT} | [0-9]+\ (?:ms|sec|seconds))(?:\ elapsed)?\.?""",
    re.VERBOSE | re.IGNORECASE,
)
# What tools print around their numbers.
_FURNITURE = re.compile(
    r"""(?:(?:Name|Length):\ [^,]*,\ )*dtype:\ \w+ | \[[0-9]+\ rows\ x\ [0-9]+\ columns\] | \([0-9]+\ rows?\)
      | [0-9]+(?:-element|[x\u00d7][0-9]+)\ [A-Za-z].* | [|\ ]*(?:(?:Big)?Int[0-9]*[|\ ]*)+
      | (?:Good)?[Bb]ye!? | (?i:done|finished|end|\(end\)|eof|ok)[.!]? | sep=.
      | \*\*\*[\w\ :]+Warning:\ (?:new|increasing)\ (?:maximum\ )?stack\ size.* | Command:\ fishcount\ .*
      | [0-9]+\ (?:terms|rows|values)(?:\ [a-z]+)*\.?""",
    re.VERBOSE,
)

_MONTH = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}\.?"
_DATE = rf"""[0-9]{{4}}[-/.][0-9]{{1,2}}[-/.][0-9]{{1,2}}(?![0-9])
    | [0-9]{{1,2}}[-/.][0-9]{{1,2}}[-/.](?:[0-9]{{2}}){{1,2}}(?![.0-9])
    | [0-9]{{1,2}}(?:st|nd|rd|th|\.)?[\ -]{_MONTH},?[\ -][0-9]{{2,4}}"""
_CLOCK = r"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?(?:\ ?[+-][0-9:]{4,5})?"
_YEAR = r"(?:(?<=[A-Za-z0-9,]\ )|(?<=\())(?<!\bis\ )(?<!term\ )(?<!next\ )(?<!then\ )(?:19|20)[0-9]{2}\b"
_RANGE_OR_VERSION = r"[0-9]{1,9}(?:\.\.\.?[0-9]{1,9}|(?:\.[0-9]{1,9})+|\+[0-9])"
_COUNTED = "terms?|rows?|values?|digits?|elements?|points?|cores?|threads?|bits?|[kmg]i?b"
_NUMBERED = r"""table|fig|figure|page|pp?|section|theorem|corollary|version|run|sheet|part|vol|rows?|columns?
    |sizes?|magnitude|mod|modulo|offset|most|first|(?<=\ )(?:to|from|through|of)|seed|code
    |python|sage|maple|mathematica"""
# Numbers in prose that their surroundings show to be no terms.
_EXPLAINED = re.compile(
    rf"""(?<![0-9])(?:{_DATE} | {_CLOCK} | {_RANGE_OR_VERSION} | [0-9]{{1,9}}[\ -]?(?:{_UNIT}|{_COUNTED})\b)
       | \b{_MONTH}\ +[0-9]{{1,2}}\b,? | {_YEAR}
       | \b[nk]\ ?(?:[<>]?=|[<>\u2264\u2265+-])\ ?[0-9][0-9,.\ ]{{0,40}} | \b[0-9]\ ?(?:<=?|\u2264)
       | \b(?:{_NUMBERED})\b[.:]?\ ?[0-9]{{1,4}}(?:\.[0-9]{{1,4}})*\b
       | \b(?:https?://|arxiv:|doi:|commit\ )\S+""",
    re.VERBOSE | re.IGNORECASE,
)
_NUMBER = re.compile(r"(?<![^\W_])[0-9]+")
_LIST = re.compile(
    r"(?<![\w.])[0-9]+(?:[\s,;|&]{1,40}-?[0-9]+\b){2}|[0-9] ?\*? ?[a-z]\^[0-9]+ ?[+-] ?[0-9]+ ?\*? ?[a-z]\^"
)
# A title may recall how the sequence starts, as in a(0) = 1.
_STATED_TERM = re.compile(
    r"\b[A-Za-z][(\[_]\{?(?![01]\W{1,5}[01]\b)[0-9]{1,9}[)\]}]? ?(?:=|is\b) ?-?[0-9]"
    r"|\b(?i:first|next|last) (?:term|value)(?: is|:| =)? -?[0-9]"
)
_LIKE_A_NUMBER = re.compile(
    r"[lIO]{1,3}|(?![AaBb][0-9]{6})[A-Za-z]{0,2}[0-9]{2,}[A-Za-z]{0,2}|[lIOoS][0-9]|[\W_]*[0-9][\w.]*|\W+"
)
_TITLE_WITH_A_DIGIT = re.compile(
    rf"""[\s"]*(?:{_DATE} | \(?[0-9]\+[0-9]\)?-free | [1-9][0-9]*\.?[\ -]+[^\W0-9]{{2,}}\W+[^\W0-9])""",
    re.VERBOSE,
)
_NAME = re.compile(r"[AaBb][0-9]{6}|[A-Z][a-z]{2,}.*")
_ROW_LABEL = re.compile(r"(?i)total|sum|next|last")

# Our own titles and captions may hold any number, and may be wrapped anywhere.
_OUR_TITLE = re.compile(
    r"(?i)(?:A[0-9]{6}\W+)?(?:(?:labelled|primitive|self-dual|weighted) )*"
    r"(?:interval orders|row-Fishburn matrices)"
)
_OUR_TITLE_END = re.compile(r"\bby .*(?:[a-z)]|(?:modulo|column|[-+=]) [0-9]+)$")
_OUR_CAPTION = re.compile(
    r"(?:See also )?OEIS A[0-9]{6}(?:\.|,(?! ?[0-9]))|Row n is the |Computed\. The OEIS entry is by "
    r"|These counts are not in fishcount's table|No OEIS entry is known for these counts"
)
_MOST_LINES_OF_A_SENTENCE = 12


def without_our_own_words(lines: list[Line], ledger: Ledger) -> list[Line]:
    """Drop the titles and captions of fishcount's tables."""
    kept, at = [], 0
    while at < len(lines):
        length = _length_of_our_sentence(lines, at) if lines[at].text[0].isalpha() else 0
        ledger.excuse(*lines[at : at + length])
        kept += [] if length else [lines[at]]
        at += length or 1
    return kept


def _length_of_our_sentence(lines: list[Line], start: int) -> int:
    """In lines, and 0 if none starts here."""
    paragraph = lines[start : start + _MOST_LINES_OF_A_SENTENCE]
    paragraph = [line for at, line in enumerate(paragraph) if line.number == lines[start].number + at]
    texts = [line.text.strip()[:500] for line in paragraph]
    if _OUR_CAPTION.match(" ".join(texts)):
        # An initial, as in an author's name, ends no sentence.
        ends = (at for at, text in enumerate(texts, 1) if re.search(r"(?<!\b[A-Z])(?<!^Computed)\.$", text))
        caption = texts[: next(ends, 0)]
        return 0 if _LIST.search(" ".join(caption)) or any(map(is_failure, caption)) else len(caption)
    below = lines[start + len(texts) + 1 : start + len(texts) + 2]
    title = " ".join(texts)
    ruled = below and set(below[0].text.strip()) <= set("-\u2500")
    return len(texts) if ruled and _OUR_TITLE.match(title) and _OUR_TITLE_END.search(title) else 0


def is_furniture(text: str) -> bool:
    """A timing line, or what a tool prints around its numbers."""
    return len(text) < 1000 and bool(_TIMING.fullmatch(text) or _FURNITURE.fullmatch(text))


def starts_like_a_title(text: str) -> bool:
    """Though it starts with a digit, as '26 Fishburn numbers' and a date do."""
    return _TITLE_WITH_A_DIGIT.match(text) is not None


def states_a_term(text: str) -> bool:
    return _STATED_TERM.match(text.lstrip()) is not None


def excuse_title(line: Line, ledger: Ledger) -> None:
    """Text above the terms is harmless, unless it holds terms or has the shape of a damaged row."""
    cells = _unexplained_cells(line)
    numbers = [cell for cell in cells if _NUMBER.match(cell.lstrip("-"))]
    words = [cell for cell in cells if cell not in numbers]
    named = len(numbers) < 2 and words and _NAME.fullmatch(words[0]) and not _ROW_LABEL.match(words[0])
    damaged_row = len(words) < 2 and numbers and not re.match(r"\s*\w+ ?[:=]", line.text)
    damaged_term = len(cells) == 1 and _LIKE_A_NUMBER.fullmatch(line.text.strip(' \t",;|'))
    if (damaged_row or damaged_term) and not named:
        raise refusal(line, f"may be a damaged term; {CORRECT_IT}")
    ledger.excuse(line)


def excuse_label(label: Line, ledger: Ledger) -> None:
    """Text before a list is harmless, unless it holds terms or may be the first of them."""
    if _unexplained_cells(label) and _LIKE_A_NUMBER.fullmatch(label.text.strip()):
        raise refusal(label, f"may be a damaged term; {CORRECT_IT}")
    ledger.excuse(label)


def excuse_caption(line: Line, ledger: Ledger) -> None:
    """Text below the terms is harmless only if it is words, and none of its numbers could be a term."""
    cells = _unexplained_cells(line)
    words = re.findall(r"[^\W0-9_]{2,}", line.text[:MOST_PROSE])
    explained = re.search(r"[0-9]", line.text) and not any(map(_LIKE_A_NUMBER.fullmatch, cells))
    if any(map(_NUMBER.search, cells)) or (
        len(words) < 2 and not (explained and _names_something(line.text))
    ):
        raise refusal(line, f"may be a damaged term; {CORRECT_IT}")
    ledger.excuse(line)


def _names_something(text: str) -> bool:
    return bool(_EXPLAINED.search(text) or re.search(r"[AaBb][0-9]{6}", text))


def _unexplained_cells(line: Line) -> list[str]:
    require_no_failure(line)
    rest = _EXPLAINED.sub(" ", line.text[:MOST_PROSE])
    if len(line.text) > MOST_PROSE or _LIST.search(rest) or _STATED_TERM.search(line.text):
        raise refusal(line, "may hold terms; give them a line of their own, or start the line with #")
    return re.findall(r'[^\s,;|"]+', rest)
