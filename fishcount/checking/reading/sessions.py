"""What an interactive session puts around its numbers: prompts, type names and line breaks."""

import re

from fishcount.checking.reading.layouts.passage import is_plain
from fishcount.checking.reading.ledger import Ledger
from fishcount.input.decoding import Line

# A prompt takes one space with it, so that the columns of what follows stay in line.
_PROMPT = re.compile(
    r"""\s*(?: (?:[A-Za-z][\w.:()]{0,30} | (?:\([0-9:]+\)\ )?gp\ ?)>(?=\s|$) | gp\ ?>  # gap>, julia>, gp >
             | >{1,3}(?![0-9=>]) | >>>                        # R, Maple, Magma and Python, or a mail's quote
             | \?(?=\s*$|\s+(?![\s+])|[a-z]\w*[ (=])          # PARI/GP
             | sage: | In\ ?\[[0-9]+\]:=? | \(%i[0-9]+\)      # Sage, IPython, Mathematica and Maxima
             | (?:[\w.-]+@\S{1,200}?)?\$(?=\s|$)(?![^$]*\$(?![\w({]))  # a shell, as against LaTeX's $ x $
         )\ ?""",
    re.VERBOSE,
)
# Python's and Sage's dots, and R's plus, as against a plus that continues a series.
_CONTINUATION = re.compile(r"\s*(?:\.{3,4}:?|\+(?!\s*(?:[0-9]*[ *]?[a-z](?:\^|\*\*)|O[(\[])))(?:\s|$)")
ANSWER = re.compile(r"^\s*(?:%[0-9]+ ?=|Out ?\[[0-9]+\](?://\w+)? ?[=:]|\(%o[0-9]+\)(?:/[TR]/)?)")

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


def without_prompts(lines: list[Line], ledger: Ledger) -> tuple[list[Line], set[int]]:
    """Take every prompt off the front of each line. Return what is left, and which lines had a prompt.

    >>> lines = [Line(1, ">>> ... 0 1"), Line(2, "1 1"), Line(3, "gap> gap> ")]
    >>> without_prompts(lines, Ledger(lines))
    ([Line(number=1, text='0 1'), Line(number=2, text='1 1')], {1, 3})
    """
    kept: list[Line] = []
    prompted: set[int] = set()
    in_gp = typing = False  # `typing` is whether the line above had a prompt.
    for line in lines:
        end = 0 if line.text[0].isdigit() else _end_of_prompts(line.text, typing)
        if end and line.text.strip() == "?" and not in_gp and not (kept and kept[-1].text[-1] in "])"):
            end = 0  # A lone ? stands for an unknown term, unless it ends a session of PARI/GP.
        in_gp = in_gp or "?" in line.text[:end] or line.text[0] == "%"
        if typing := end > 0:
            prompted.add(line.number)
            line = ledger.shortened(line, line.text[end:])
        if line.text.strip():
            kept.append(line)
    return kept, prompted


def _end_of_prompts(text: str, typing: bool) -> int:
    end = 0
    while prompt := _PROMPT.match(text, end) or ((typing or end) and _CONTINUATION.match(text, end)):
        end = prompt.end()
    return end


def flattened(lines: list[Line], ledger: Ledger) -> list[Line]:
    """The lines without type names, and with each number on one line."""
    return [
        line
        if is_plain(line.text)
        else ledger.without(_TYPE_OF_LIST, ledger.without(_TYPE_OF_NUMBER, line, r"\1"))
        for line in _unwrapped(lines, ledger)
    ]


def _unwrapped(lines: list[Line], ledger: Ledger) -> list[Line]:
    """Join the long numbers that GAP, Maple, Maxima and Mathematica break with a backslash."""
    whole: list[Line] = []
    pieces: list[Line] = []
    for line in lines:
        if not pieces and "\\" not in line.text:
            whole.append(line)
            continue
        text = line.text.strip() if pieces else line.text.rstrip()
        pieces.append(Line(line.number, text.removesuffix("\\").rstrip()))
        if not _BROKEN_NUMBER.search(text[-3:]) or line is lines[-1]:
            whole.append(ledger.joined(pieces))
            pieces = []
    return whole


def with_powers_lowered(lines: list[Line], ledger: Ledger) -> list[Line]:
    """On a terminal, Maple, Maxima and Mathematica print each exponent on the line above its letter.

    >>> lines = [Line(1, "           2"), Line(2, "1 + x + 2 x")]
    >>> with_powers_lowered(lines, Ledger(lines))
    [Line(number=2, text='1 + x + 2 x^2')]
    """
    flat: list[Line] = []
    for line in lines:
        above = flat[-1] if flat and flat[-1].text[0] == " " and flat[-1].number + 1 == line.number else None
        if above and re.search(r"\+|O[(\[]", line.text) and above.text.replace(" ", "").isdigit():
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
