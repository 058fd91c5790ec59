"""Terms that carry their own index: a(7) = 1014, a_7 = 1014, T[3, 2] := 3, or 7 -> 1014."""

import re

from fishcount.checking.reading.layouts.passage import Passage
from fishcount.checking.reading.ledger import Ledger
from fishcount.checking.terms import Reading, Wanted

_KEYS = r"-?[0-9]{1,30}(?:\ ?,\ ?[0-9]{1,30}){0,20}"
_TARGET = re.compile(
    rf"""(?<![\w.])
      (?: (?P<name>[A-Za-z][A-Za-z0-9]{{0,30}})
          (?:_?[(\[{{]\ {{0,9}}(?P<bracketed>{_KEYS})\ ?[)\]}}] | _(?P<subscript>[0-9]+))
          \s{{0,40}}(?::?=|:|->)
        | n\ ?=\ {{0,9}}(?P<named>[0-9]+)[\s,:;]{{1,40}}(?:[A-Za-z](?:\(n\)|_n)?|count)\ ?=
        | (?P<bare>[0-9]+)\ {{0,9}}(?:->|=>|\u2192|=) )""",
    re.VERBOSE,
)
_SIGN = re.compile("[=:>\u2192]")
_BULLET = re.compile(r"\s*(?:[-*]\s+|[{\[]\s*)?")


def is_assignment(text: str) -> bool:
    if not _SIGN.search(text, 0, 200):
        return False
    bullet = _BULLET.match(text)
    target = _TARGET.match(text, bullet.end() if bullet else 0)
    # A name with a list after it is a lead, and one with a formula after it is a definition.
    rest = text[target.end() : target.end() + 80] if target else ""
    return bool(target) and not re.match(r"\s*(?:[\[({]|-?[0-9]+, -?[0-9]+, -?[0-9]+,)", rest)


def read_assignments(passage: Passage, ledger: Ledger, wanted: Wanted) -> list[Reading] | None:
    if not is_assignment(passage.lines[0].text):
        return None
    terms = []
    for line in passage.lines:
        targets = list(_TARGET.finditer(line.text))
        ends = [target.start() for target in targets[1:]] + [len(line.text)]
        for target, end in zip(targets, ends, strict=True):
            ledger.excuse(line._replace(text=target["name"] or ""))  # The name is part of the notation.
            keys = target["bracketed"] or target["subscript"] or target["named"] or target["bare"]
            value = line.text[target.end() : end].rstrip(" \t,;:.$}]").removesuffix(" and").rstrip(",")
            terms.append(ledger.term([*keys.split(","), value], line.number))
    return [Reading(terms)]
