"""Terms that carry their own index: in a power series, or as in a(7) = 1014, T[3, 2] := 3 and 7 -> 1014."""

import re

from gmpy2 import mpz

from fishcount.checking.reading.layouts.passage import Passage
from fishcount.checking.reading.ledger import Ledger
from fishcount.checking.terms import GivenTerm, Reading, Wanted, numbered, refusal
from fishcount.errors import FileError
from fishcount.input.decoding import Line

# A power that is left out has the coefficient 0. This many more than are written would be a typing mistake.
MOST_ZEROS = 10_000

_POWER = r"(?P<letter>[a-zA-NP-Z])(?:(?:\^|\*\*)[({]?(?P<power>-?[0-9]+)[)}]?)?"
_MONOMIAL = re.compile(rf"(?P<sign>[+-]?)(?:(?P<coefficient>[0-9][0-9_]*)\*?)?(?:{_POWER})?")
_ORDER = re.compile(r"\+O[(\[](?P<letter>[a-zA-Z])\]?(?:(?:\^|\*\*)\{?(?P<power>[0-9]+)\}?)?\)?")
_ORDER_AT_END = re.compile(r"\bO(?:\([^()]*\)|\[[a-zA-Z]\]\^[0-9]+)\s*$")
_START = re.compile(
    r"""\s*(?: SeriesData\[
             | (?:series\()?-?\ ?(?:[0-9]+\ ?[+-]\ ?)?(?:[0-9/]+\ ?\*?\ ?)?[a-z]
               (?:(?:\^|\*\*)[({]?-?[0-9]+[)}]?)?(?:/[0-9]+!?)?\ {0,9}[+-]\ ?(?:$|[0-9(]|[a-z]\b|O[(\[]|\.)
             | -?[0-9]+\ ?[+-]\ ?(?:(?:[0-9]+\ ?\*?\ ?)?[a-z](?:\^[0-9]+)?\s*$|O[(\[]) )""",
    re.VERBOSE,
)
_SERIES_DATA = re.compile(r"SeriesData\[[a-zA-Z]\w*,(0),\{([^{}]*)\},(-?[0-9]+),([0-9]+),(1)\]")
_MAPLE = re.compile(r"^\s*series\(|(?<=\)), ?[a-z], ?[0-9]+\)\s*$")
_SIGN = re.compile(r"(?<![\^({*])(?=[+-])")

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
_RELATION = re.compile("[=:>\u2192]")
_BULLET = re.compile(r"\s*(?:[-*]\s+|[{\[]\s*)?")


def is_series(text: str) -> bool:
    return _START.match(text[:100_000]) is not None


def continues_series(passage: Passage, text: str, prompted: bool) -> bool:
    """Whether the text is more of the series in the passage. After a prompt, a sign must join the two."""
    text = text.strip()
    if not (passage.lines and re.match(r"[-+*^(]|[a-zA-Z]\b|\. ?\.|[0-9].*[a-z]", text)):
        return False
    is_joined = text[0] in "+-" or passage.lines[-1].text.rstrip().endswith(("+", "-"))
    return (is_joined or not prompted) and is_series(passage.lines[0].text)


def ends_series(text: str) -> bool:
    return _ORDER_AT_END.search(text[-40:]) is not None


def read_series(passage: Passage, ledger: Ledger, wanted: Wanted) -> list[Reading] | None:
    """Read the coefficients, each with its power as the index."""
    if not is_series(passage.lines[0].text):
        return None
    lines = [ledger.without(_MAPLE, line) for line in passage.lines]
    if "SeriesData" in lines[0].text:
        return [_series_data(ledger.joined(lines), ledger)]
    *monomials, last = _summands(lines, ledger)
    order = _ORDER.fullmatch(last.text)
    if not order and not re.fullmatch(r"[+-]\.\.+", last.text):
        monomials.append(last)
    letters = {order["letter"]} if order else set()
    terms = [_term(monomial, letters, ledger) for monomial in monomials]
    ledger.excuse(*(Line(line.number, "") for line in lines))
    end = None if not order else ledger.index(order["power"], last.number) if order["power"] else 1
    return [Reading(_with_zeros(terms, end, last.number))]


def _summands(lines: list[Line], ledger: Ledger) -> list[Line]:
    """Split the series into summands, each with its sign and without spaces. A line may break anywhere."""
    summands: list[list[Line]] = []
    for at, text in lines:
        if re.search(r"[0-9]\s+[0-9]", text):
            raise refusal(Line(at, text), "is no part of the series above; give the series a file of its own")
        for piece in filter(None, _SIGN.split("".join(text.split()))):
            if piece[0] in "+-" or not summands:
                summands.append([])
            summands[-1].append(Line(at, piece))
    *others, (at, last) = map(ledger.joined, summands)
    return [*others, Line(at, last if last.endswith("..") else last.rstrip(".;:"))]


def _term(monomial: Line, letters: set[str], ledger: Ledger) -> GivenTerm:
    """Read a summand such as +5*x^3. `letters` collects the variables so far, of which there may be one."""
    at, match = monomial.number, _MONOMIAL.fullmatch(monomial.text)
    if match and match["letter"]:
        letters.add(match["letter"])
    if not match or not (match["coefficient"] or match["letter"]) or len(letters) > 1:
        raise refusal(
            monomial,
            "is not a whole number times a power of the series' letter; correct it, "
            "or multiply an exponential series through by the factorials",
        )
    power = ledger.index(match["power"], at) if match["power"] else int(bool(match["letter"]))
    value = ledger.number(match["coefficient"], at) if match["coefficient"] else mpz(1)
    return GivenTerm(at, (power,), -value if match["sign"] == "-" else value)


def _series_data(line: Line, ledger: Ledger) -> Reading:
    """Mathematica's input form: the letter, the point 0, the coefficients, their range, and the step 1."""
    match = _SERIES_DATA.fullmatch("".join(line.text.split()))
    if not match:
        raise refusal(line, "is not a series in whole powers about 0; give its list of coefficients")
    at = line.number
    ledger.excuse(Line(at, match[1] + match[5]))
    terms = numbered([ledger.term([field], at) for field in match[2].split(",")], ledger.index(match[3], at))
    return Reading(_with_zeros(terms, ledger.index(match[4], at), at))


def _with_zeros(terms: list[GivenTerm], end: int | None, last_line: int) -> list[GivenTerm]:
    """The terms in rising order, with a 0 for each power that is left out, up to just before `end`."""
    terms = sorted(terms, key=lambda term: term.key)
    if not terms:
        return []
    stop = terms[-1].key[0] + 1 if end is None else end
    if not terms[-1].key[0] < stop <= terms[0].key[0] + len(terms) + MOST_ZEROS:
        raise FileError(f"line {last_line}: the powers do not fit the order of the series; correct them")
    filled: list[GivenTerm] = []
    for term in [*terms, GivenTerm(last_line, (stop,), mpz(0))]:
        missing = range(filled[-1].key[0] + 1, term.key[0]) if filled else ()
        filled += [*(GivenTerm(term.line, (n,), mpz(0)) for n in missing), term]
    return filled[:-1]


def is_assignment(text: str) -> bool:
    if not _RELATION.search(text, 0, 200):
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
