"""What tools print in place of a term, or when they stop short. Outside a comment it is never harmless."""

import re

from fishcount.checking.reading.ledger import refusal
from fishcount.checking.reading.terms import MOST_PROSE, Line

SHEET_ERROR = r"[#](?:[\u00a1\u00bf]?[A-Z\u00c0-\u00de\u0410-\u042f/0_]{2,20}[!?]|N/?[AVDB]\b)"

_NO_NUMBER = r"""(?ix) (?:^|[,;|\t=:\[(]|[0-9]\ ) \ {0,40} ["<+-]?
    (?:nan|na|n/a|null|none|nil|nothing|missing|inf|infinity|undef|undefined|indeterminate)
    [">]? \ {0,40} (?:$|[,;|\t\])]|\ -?[0-9])"""
_CRASH = r"""(?x) [a-z](?:Error|Exception|Interrupt|Warning)\b | \$(?:Aborted|Failed) | \w::\w | ^\^C
    | ^\*\*\*\ (?!.*\*\*\*$)
    | (?i: ^\W{0,9}(?:exception|fatal|panic|warning|abort|fail|assert|invalid|unexpected|undefined)
         | ^(?:\S*/\S+|\S+\.(?:py|c|cpp|sh|gp|jl|sage)|bash|zsh|sh|make|gp|python3?):(?:\ |[0-9])
         | (?<!no\ )(?<!without\ )\berror\b(?!\ (?:term|bound)) | \bwarning\ ?[:!]
         | \b(?:traceback|killed|terminated|aborted|interrupt(?:ed)?|halted|stopped|failed|failure|cancell?ed
               |crash(?:ed)?|panicked|segfault|overflow(?:s|ed)?|exceeded|exhausted|denied|corrupt\w*
               |smashing|incomplete|cannot|can't|unable|sig(?:segv|kill|term|abrt|int|fpe|bus))\b
         | segmentation\ fault | core\ dumped | (?:out\ of|enough|more|insufficient)\ memory
         | timed\ out | timeout(?!\ ?[=:]) | time\ limit | too\ (?:large|big|many|deep|long)
         | point\ exception | exception\ in | illegal\ instruction | broken\ pipe | stack\ trace
         | not\ (?:found|computed|defined) | could\ not | no\ such\ file | no\ space\ left | double\ free
         | terminate\ called | break\ loop | by\ zero | output\ truncated
         | connection\ (?:to|lost|reset|closed) | \bexit(?:ed)?\ (?:with\ )?(?:code|status):?\ -?[1-9] )"""

_PROBLEMS = {
    rf"{SHEET_ERROR}|###|\bErr:[0-9]": (
        "is a spreadsheet's error; mend the cell or widen its column, and export it again"
    ),
    _NO_NUMBER: "has no number where a term may belong; compute that term, or remove its place",
    _CRASH: (
        "looks like the message of a program that failed, so terms may be missing; run it again, "
        "or start the line with # if it is a comment"
    ),
}


def _problem(text: str) -> str | None:
    start = text.strip()[:MOST_PROSE]
    return next((problem for pattern, problem in _PROBLEMS.items() if re.search(pattern, start)), None)


def is_failure(text: str) -> bool:
    """
    >>> [is_failure(text) for text in ("MemoryError", "7,NaN", "#REF!", "Fishburn numbers")]
    [True, True, True, False]
    """
    return _problem(text) is not None


def require_no_failure(line: Line) -> None:
    if problem := _problem(line.text):
        raise refusal(line, problem)
