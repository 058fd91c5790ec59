"""What an interactive session puts around its numbers: prompts, labels, type names and line breaks."""

import re

from fishcount.checking.reading.ledger import Ledger
from fishcount.checking.reading.terms import Line, is_plain

PROMPT = re.compile(
    r"""^\s*(?: \?(?=\s*$|\s+(?![\s+]|[0-9][0-9\s]*$)|[a-z]\w*[ (=]) | (?:\([0-9:]+\)\ )?gp\ ?>
              | sage: | julia> | >>> | In\ ?\[[0-9]+\]:=? | \(%i[0-9]+\) | >(?=\ *(?:[A-Za-z]|$))
              | (?:[\w.-]+@\S{1,200}?)?\$(?=\ [A-Za-z./]|\s*$) )""",
    re.VERBOSE,
)
CONTINUED_PROMPT = re.compile(r"^\s*(?:\.{3,4}:?|\+)(?=\s|$)")
ANSWER = re.compile(r"^\s*(?:%[0-9]+ ?=|Out ?\[[0-9]+\](?://\w+)? ?[=:]|\(%o[0-9]+\)(?:/[TR]/)?)")

# Mathematica's mark on a continued line, or a mail's on a quoted one.
_MARGIN = re.compile(r"^\s*>(?:\s>)*(?=\s+[^A-Za-z\s]|\s+[a-zO]\b[^:=]*$)")
_TYPE_OF_NUMBER = re.compile(
    r"\b(?:mpz|Integer|ZZ|fmpz|big|BigInt|(?:np\.)?(?:u?int|float)[0-9]{2})\((-?[0-9][0-9.]*)\)"
)
_TYPE_OF_LIST = re.compile(
    r"""(?<![\w.])(?:(?:np\.|numpy\.)?array|[Ll]ist|Vec|Vecsmall|[Vv]ector|[Mm]atrix|Mat|c|Any|BigInt|U?Int[0-9]*)
        (?=\(\[|[(\[]\s*(?:$|-?[0-9]+[L.]?\s*,))
      | ,?\ ?dtype=[\w.'<]+(?=\))""",
    re.VERBOSE,
)
_BROKEN_NUMBER = re.compile(r"[0-9] ?\\$")


def flattened(lines: list[Line], ledger: Ledger) -> list[Line]:
    """Without type names, and with each number and each power on one line."""
    plain = []
    for line in _unwrapped(_with_powers_lowered(lines, ledger), ledger):
        if not is_plain(line.text):
            line = ledger.without(_TYPE_OF_LIST, ledger.without(_TYPE_OF_NUMBER, line, r"\1"))
            line = ledger.without(_MARGIN, line)
        plain.append(line)
    return plain


def _unwrapped(lines: list[Line], ledger: Ledger) -> list[Line]:
    """Maple, Maxima and Mathematica break long numbers with a backslash."""
    whole: list[Line] = []
    pieces: list[Line] = []
    for line in lines:
        if not pieces and "\\" not in line.text:
            whole.append(line)
            continue
        text = (line.text.lstrip("> \t") if pieces else line.text).rstrip()
        pieces.append(Line(line.number, text.removesuffix("\\").rstrip()))
        if not _BROKEN_NUMBER.search(text[-3:]) or line is lines[-1]:
            whole.append(ledger.joined(pieces))
            pieces = []
    return whole


def _with_powers_lowered(lines: list[Line], ledger: Ledger) -> list[Line]:
    """On a terminal, they also print each exponent on the line above, over a blank after its letter."""
    flat: list[Line] = []
    for line in lines:
        above = flat[-1] if flat and flat[-1].text[0] == " " and flat[-1].number + 1 == line.number else None
        if above and not is_plain(line.text.strip()) and above.text.replace(" ", "").isdigit():
            powers = list(re.finditer(r"\S+", above.text))
            if all(re.fullmatch(r"[A-Za-z\]] *", line.text[p.start() - 1 : p.end()]) for p in powers):
                pieces, end = [], 0
                for power in powers:
                    pieces += [Line(line.number, line.text[end : power.start()])]
                    pieces += [Line(above.number, "^" + power[0])]
                    end = power.end()
                flat.pop()
                line = ledger.joined([*pieces, Line(line.number, line.text[end:])])
        flat.append(line)
    return flat
