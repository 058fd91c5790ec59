"""Titles, captions and commands. They are skipped, unless they show that a term is damaged or missing.

Nothing here needs to tell a date or a timing from a term, because the report names all that holds a digit.
No list of words can know every message of a failed program. `--strict` needs none, since it allows no prose.
"""

import re

from fishcount.checking.reading.layouts.passage import MOST_PROSE
from fishcount.checking.reading.ledger import Ledger, digits_in
from fishcount.checking.terms import refusal
from fishcount.input.comments import SHEET_ERROR
from fishcount.input.decoding import Line
from fishcount.input.pasted import words_in

CORRECT_IT = "correct it, or start the line with # if it is a comment"
NO_SUMS = "looks like a row of sums, which are no terms; remove it, or start the line with #"
ROW_OF_SUMS = re.compile(r"(?i)\W*(?:\w+ |sub)?(?:total|sum)s?\W+[0-9]")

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

_NO_NUMBER = r"""(?ix) (?:^|[,;|\t=:\[(]|[0-9]\ ) \ {0,40} ["<+-]?
    (?:nan|na|n/a|null|none|nil|nothing|missing|inf|infinity|undef|undefined|indeterminate)
    [">]? \ {0,40} (?:$|[,;|\t\])]|\ -?[0-9])"""
# Messages that are known by their form, such as MemoryError, Power::infy and 'bash: '.
_CRASH_FORM = r"""[a-z](?:Error|Exception|Interrupt|Warning)\b | \$(?:Aborted|Failed) | \w::\w | ^\^C
    | ^\*\*\*\ (?!.*\*\*\*$|\ *last\ result|.*Warning:\ (?:new|increasing)\ (?:maximum\ )?stack\ size)
    | ^(?i:\S*/\S+|\S+\.(?:py|c|cpp|sh|gp|jl|sage)|bash|zsh|sh|make|gp|python3?):(?:\ |[0-9])"""
_CRASH_WORDS = r"""(?i:
      ^(?!\*\*\*)\W{0,9}(?:exception|fatal|panic|warning|abort|fail|assert|invalid|unexpected|undefined)
    | (?<!no\ )(?<!without\ )\berror\b(?!\ (?:term|bound)) | \bwarning(?=\ ?[:!](?!.*stack\ size))
    | \b(?:traceback|killed|terminated|aborted|interrupt(?:ed)?|halted|stopped|failed|failure|cancell?ed
          |crash(?:ed)?|panicked|segfault|overflow(?:s|ed)?|exceeded|exhausted|denied|corrupt\w*
          |smashing|incomplete|cannot|can't|unable|sig(?:segv|kill|term|abrt|int|fpe|bus))\b
    | segmentation\ fault | core\ dumped | (?:out\ of|enough|more|insufficient)\ memory
    | timed\ out | timeout(?!\ ?[=:]) | time\ limit | too\ (?:large|big|many|deep|long)
    | point\ exception | exception\ in | illegal\ instruction | broken\ pipe | stack\ trace
    | not\ (?:found|computed|defined) | could\ not | no\ such\ file | no\ space\ left | double\ free
    | terminate\ called | break\ loop | by\ zero | output\ truncated
    | connection\ (?:to|lost|reset|closed) | \bexit(?:ed)?\ (?:with\ )?(?:code|status):?\ -?[1-9] )"""

_CRASH = rf"(?x) {_CRASH_FORM} | {_CRASH_WORDS}"
_BARE_CRASH = rf"(?x) [\w.]{{0,60}}?(?:{_CRASH_FORM}) | (?:{_CRASH_WORDS})(?:\ ?[:,!(]|\.?$)"

_SHEET = rf"{SHEET_ERROR}|###|\bErr:[0-9]"
_PROBLEMS = {
    _SHEET: "is a spreadsheet's error; mend the formula or widen its column, and export it again",
    _NO_NUMBER: "has no number where a term may belong; compute that term, or remove its place",
    _CRASH: (
        "looks like the message of a program that failed, so terms may be missing; run it again, "
        "or start the line with # if it is a comment"
    ),
}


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


def _is_row(line: Line) -> bool:
    """Whether the line is a whole number and at most one other field."""
    fields = words_in(line.text)
    numbers = sum(field.lstrip("-").isdigit() for field in fields)
    return numbers > 0 and len(fields) - numbers < 2


def _require_no_terms(line: Line) -> None:
    """Refuse text that holds a list, states a term, or has the shape of a term or a row, as 'l 2' has."""
    text, sums = line.text, NO_SUMS if ROW_OF_SUMS.match(line.text) else None
    if len(text) > MOST_PROSE or _LIST.search(_INDICES.sub("", text)) or STATED_TERM.search(text):
        raise refusal(line, sums or "may hold terms; give them a line of their own, or start the line with #")
    is_named = _NAMED_NUMBER.search(text) and not _ROW_OF_A_TOTAL.match(text)
    is_term = len(words_in(line.text)) == 1 and _LIKE_A_NUMBER.fullmatch(text.strip(' \t",;|'))
    if is_term or (_is_row(line) and not is_named):
        raise refusal(line, sums or f"may be a damaged term; {CORRECT_IT}")


def _problem(text: str) -> str | None:
    start = text.strip()[:MOST_PROSE]
    return next((problem for pattern, problem in _PROBLEMS.items() if re.search(pattern, start)), None)


def is_failure(text: str) -> bool:
    """Whether any part of the text speaks of a failure.

    >>> [is_failure(text) for text in ("MemoryError", "7,NaN", "#REF!", "Fishburn numbers")]
    [True, True, True, False]
    """
    return _problem(text) is not None


def is_bare_failure(text: str) -> bool:
    """Whether the text opens with a failure that is no part of a sentence. A title or a command never does.

    >>> [is_bare_failure(text) for text in ("Killed", "Error, no method", "Killed patterns", "x = None")]
    [True, True, False, False]
    """
    start = text.strip()[:MOST_PROSE]
    return any(re.match(pattern, start) for pattern in (_SHEET, _NO_NUMBER, _BARE_CRASH))


def require_no_failure(line: Line) -> None:
    if problem := _problem(line.text):
        raise refusal(line, problem)
