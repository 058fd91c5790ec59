"""Titles, captions and commands. They are skipped, unless they show that a term is damaged or missing.

Nothing here needs to tell a date or a timing from a term, because the report names all that holds a digit.
"""

import re

from fishcount.checking.reading.failures import is_bare_failure, is_failure, require_no_failure
from fishcount.checking.reading.layouts.passage import MOST_PROSE
from fishcount.checking.reading.ledger import Ledger, digits_in
from fishcount.checking.terms import refusal
from fishcount.input.decoding import Line

CORRECT_IT = "correct it, or start the line with # if it is a comment"

DATE = r"[0-9]{1,4}[-/.][0-9]{1,2}[-/.](?:[0-9]{4}|[0-9]{1,2})(?![.0-9])"
# Four numbers, or two powers of a series. After 'n =' the numbers are indices.
_LIST = re.compile(
    r"(?<![\w.:])[0-9]+(?:[\s,;|&]{1,40}-?[0-9]+\b(?![.:][0-9])){3}"
    r"|[0-9] ?\*? ?[a-z]\^[0-9]+ ?[+-] ?[0-9]+ ?\*? ?[a-z]\^"
)
_INDICES = re.compile(r"\b[nk] ?= ?[0-9][0-9,. ]*")
# A title may recall how the sequence starts, as in a(0) = 1.
STATED_TERM = re.compile(
    r"\b[A-Za-z][(\[_]\{?(?![01]\W{1,5}[01]\b)[0-9]{1,9}[)\]}]? ?(?:=|is\b) ?-?[0-9]"
    r"|\b(?i:first|next|last) (?:term|value)(?: is|:| =)? -?[0-9]"
)
_LIKE_A_NUMBER = re.compile(
    rf"""(?!{DATE} | [0-9.]+m?s$ | [AaBb][0-9]{{6}})
         (?: [lIO]{{1,3}} | [A-Za-z]{{0,2}}[0-9]{{2,}}[A-Za-z]{{0,2}} | [lIOoS][0-9]
           | [\W_]*[0-9][\w.]* | \W+ )""",
    re.VERBOSE,
)
# What makes a number beside one other field a name or a note, as in 'Table 1', 'N = 9' and '3 ms'.
_NAMED_NUMBER = re.compile(r"[^\W0-9_]{3}|[AaBb][0-9]{6}|^\s*\w+ ?[:=.]|[0-9] m?s\b")
_ROW_OF_A_TOTAL = re.compile(r"(?i)\W*(?:total|sum|next|last)\b")
_WORD = re.compile(r"[^\W0-9_]{2,}")


def skip_title(line: Line, ledger: Ledger, below_terms: bool = False) -> None:
    """A title may use any word, as 'Orders that cannot contain 2+2' does.

    Below other terms, such a word may tell of their end after all, so the report names the line.
    """
    if is_bare_failure(line.text):
        require_no_failure(line)
    _require_no_terms(line)
    ledger.skip(line, even_words=below_terms and is_failure(line.text))


def skip_caption(line: Line, ledger: Ledger) -> None:
    """Text among or below the terms may tell of a crash, so the report names it even without a digit."""
    require_no_failure(line)
    _require_no_terms(line)
    if not digits_in(line.text) and len(_WORD.findall(line.text)) < 2:
        raise refusal(line, f"may be a damaged term; {CORRECT_IT}")
    ledger.skip(line, even_words=True)


def skip_command(line: Line, ledger: Ledger, is_last: bool) -> None:
    """Text after a prompt may be any program, or a crash. If no term follows, the report names it."""
    if is_bare_failure(line.text):
        require_no_failure(line)
    ledger.skip(line, even_words=is_last)


def skip_lead(lead: Line, ledger: Ledger) -> None:
    """The words before a list on its line must not be the list's first term."""
    if not lead.text.endswith("=>"):  # hops prints its program there.
        skip_title(lead, ledger)
    else:
        ledger.skip(lead)


def _fields(line: Line) -> list[str]:
    return re.findall(r'[^\s,;|"]+', line.text[:MOST_PROSE])


def _is_row(line: Line) -> bool:
    """Whether the line is a whole number and at most one other field."""
    fields = _fields(line)
    numbers = sum(field.lstrip("-").isdigit() for field in fields)
    return numbers > 0 and len(fields) - numbers < 2


def _require_no_terms(line: Line) -> None:
    """Refuse text that holds a list, states a term, or has the shape of a term or a row, as 'l 2' has."""
    text = line.text
    if len(text) > MOST_PROSE or _LIST.search(_INDICES.sub("", text)) or STATED_TERM.search(text):
        raise refusal(line, "may hold terms; give them a line of their own, or start the line with #")
    is_named = _NAMED_NUMBER.search(text) and not _ROW_OF_A_TOTAL.match(text)
    is_term = len(_fields(line)) == 1 and _LIKE_A_NUMBER.fullmatch(text.strip(' \t",;|'))
    if is_term or (_is_row(line) and not is_named):
        raise refusal(line, f"may be a damaged term; {CORRECT_IT}")
