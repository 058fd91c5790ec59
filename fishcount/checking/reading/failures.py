"""What tools print in place of a term, or when they stop short.

No list of words can know every such message. `--strict` needs none, since it allows no prose at all.
"""

import re

from fishcount.checking.reading.layouts.passage import MOST_PROSE
from fishcount.checking.terms import refusal
from fishcount.input.comments import SHEET_ERROR
from fishcount.input.decoding import Line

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
