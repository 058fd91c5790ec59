"""Find the lines of numbers among comments, titles, prompts and labels."""

import re
from typing import NamedTuple

from fishcount.checking.reading.terms import Line
from fishcount.errors import FileError
from fishcount.text import quoted

# A spreadsheet's errors, such as #VALUE! and ####, are not comments.
_HASH = r"#(?![A-Z/0]+[!?]|N/A\b)"
_COMMENT = re.compile(
    rf'^\s*"?(?:{_HASH}|//|\\\\|```|%(?![0-9])).*|\s{_HASH}(?!#+\s*$).*|\(\*.*?\*\)|/\*.*?\*/'
)
_PROMPT = re.compile(r"\s*(?:\?|(?:\([0-9:]+\) )?gp ?>|sage:|>>>|In ?\[[0-9]+\]:=?|>(?= *[A-Za-z]))")
_LABEL = re.compile(
    r"""\s*(?: (?:%[0-9]+ | Out\ ?\[[0-9]+\] | [A-Za-z_]\w* | a\(n\)) \s* (?::?=|:(?=\s*(?:[\[({]|[0-9]+,)))
             | A[0-9]{6} \s*,?\s* (?=-?[0-9]+\s*,)
             | >\s | \.\.\.:? (?=\s)
           )?\s*(?:(?:List|Vec|Vecsmall|array|vector)(?=\())?""",
    re.VERBOSE,
)
_ASSIGNMENT = re.compile(r"^\s*[A-Za-z]\w*[(\[]\s*([0-9]+)\s*[)\]]\s*:?=\s*(?=-?[0-9])([^,;]*)[,;]?\s*$")
_WRAPPER = re.compile(r"\b(?:mpz|Integer|ZZ|fmpz|(?:np\.)?int64)\((-?[0-9]+)\)")
_NUMERIC = re.compile(r"""[\s\[({"'=,;|]*[+-]?[0-9]""")
_PUNCTUATION = re.compile(r"""[\s\[\](){}"',;:|=~.\\\u2500-]*""")
_PAGE_LINKS = re.compile(r"\(\s*list\s*;.*|^\s*OFFSET\b.*")


class Numbers(NamedTuple):
    lines: list[Line]
    header: str  # the text just above them
    skipped: tuple[int, ...]  # lines of text that may be damaged terms


def find_numbers(lines: list[Line]) -> Numbers:
    lines = _unwrapped([Line(at, _COMMENT.sub("", text)) for at, text in _terms_of_oeis_page(lines)])
    # What was typed at a prompt counts only if no answer follows.
    answers = _separated([line for line in lines if not _PROMPT.match(line.text)])
    return (
        answers if answers.lines else _separated([Line(at, _PROMPT.sub("", text, 1)) for at, text in lines])
    )


def _terms_of_oeis_page(lines: list[Line]) -> list[Line]:
    """On a page pasted whole, they stand just above the links, and other numbers stand all around."""
    for at, line in enumerate(lines):
        if _PAGE_LINKS.search(line.text[-200:]):
            above = [*lines[:at], Line(line.number, _PAGE_LINKS.sub("", line.text))]
            above = [line for line in above if line.text.strip()]
            start = len(above) - 1
            while start > 0 and _NUMERIC.match(above[start - 1].text) and "," in above[start - 1].text:
                start -= 1
            if above and _NUMERIC.match(above[start].text):
                return above[start:]
    return lines


def _unwrapped(lines: list[Line]) -> list[Line]:
    """Maple and Mathematica break long numbers with a backslash, and the latter marks the rest with >."""
    pieces: list[tuple[int, list[str]]] = []
    broken = False
    for at, text in lines:
        if not text.strip():
            continue
        if not broken:
            pieces.append((at, []))
        text = text.lstrip("> \t") if broken else text
        broken = re.search(r"[0-9] ?\\\s*$", text[-20:]) is not None
        pieces[-1][1].append(
            text.rstrip().removesuffix("\\").rstrip() if text.rstrip()[-1:] == "\\" else text
        )
    return [Line(at, "".join(parts)) for at, parts in pieces]


def _separated(lines: list[Line]) -> Numbers:
    numbers: list[Line] = []
    below: list[Line] = []
    header = Line(0, "")
    for at, original in lines:
        text = original if original[:1].isdigit() and "(" not in original else _unlabelled(original)
        if _PUNCTUATION.fullmatch(text):
            if re.search(r"[\[\](){}]", text) and not below:
                numbers.append(Line(at, text))
        elif not _NUMERIC.match(text) or _is_prose(text, original, bool(numbers)):
            if not numbers:
                header = Line(at, original)
            elif original != header.text:
                below.append(Line(at, original))
        elif below:
            raise FileError(
                f"line {below[0].number}: {quoted(below[0].text.strip())} stands among the terms; "
                "correct it, or start the line with # if it is a comment"
            )
        else:
            numbers.append(Line(at, text))
    doubtful = [header, *below] if re.fullmatch(r'[^,;]{1,20}[,;\s]"?[0-9]+"?\s*', header.text) else below
    found = any(_NUMERIC.match(line.text) for line in numbers)
    return Numbers(numbers if found else [], header.text, tuple(line.number for line in doubtful))


def _unlabelled(text: str) -> str:
    text = _WRAPPER.sub(r"\1", text if text.lstrip().startswith("Out") else _ASSIGNMENT.sub(r"\1 \2", text))
    label = _LABEL.match(text)
    return text[label.end() :] if label and label[0].strip() else text


def _is_prose(text: str, original: str, after_numbers: bool) -> bool:
    """Such as the title '26 Fishburn numbers', a date above the table, or PARI's 'time = 3 ms.'"""
    if text != original and re.match(r"\s*[0-9][0-9,.]* ?[a-z]{1,3}\b", text):
        return True
    title = r"""[\s"]*[0-9]+(?:[ -]+[^\W0-9]{2,}\W+\w|[-/.][0-9]{1,2}[-/.][0-9]{2,4}(?![.0-9]))"""
    return not after_numbers and re.match(title, text) is not None and not re.match(r"[0-9.]{9,}$", text)
