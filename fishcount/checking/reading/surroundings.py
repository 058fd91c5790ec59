"""Take off what surrounds the terms: prompts, line breaks, LaTeX, Markdown, comments and our own captions."""

import re

from fishcount.checking.reading.layouts.passage import is_plain
from fishcount.checking.reading.ledger import Ledger
from fishcount.checking.reading.prose import is_failure
from fishcount.checking.terms import refusal
from fishcount.input.characters import rewritten
from fishcount.input.comments import without_comments
from fishcount.input.decoding import Line
from fishcount.input.pasted import (
    LATEX_ARGUMENT,
    LATEX_COMMENT,
    LATEX_ROW_END,
    LATEX_THOUSANDS,
    after_prompts,
    plain_latex,
    without_types,
)

_BROKEN_NUMBER = re.compile(r"[0-9] ?\\$")
_BANNER = re.compile(r'\s*"?(?:#+|\*{3,})"?\s*')
_NARROW_FIRST_FIELD = re.compile(r"""\s*"?#{3,}["L]?(?:\s*[,;|\])]|\s+"?[0-9][^A-Za-z]*$)""")
_IN_A_LIST = re.compile(r'\s*"?-?[0-9][0-9.]*"?\s*|.*,\s*')

# The titles and captions of our own tables may hold any number, and be wrapped anywhere.
_TITLE = re.compile(
    r"(?i)(?P<id>A[0-9]{6}: )?(?:(?:labelled|primitive|self-dual|weighted) )*"
    r"(?:interval orders|row-Fishburn matrices)"
)
_TITLE_END = re.compile(r"\bby .*(?:[a-z)]|(?:modulo|column|[-+=]) [0-9]+)$")
_CAPTION = re.compile(
    r"(?:See also )?OEIS A[0-9]{6}(?:\.|,(?! ?[0-9]))|Row n is the |The terms are these rows, in order"
    r"|Computed\. The OEIS entry is by "
    r"|These counts are not in fishcount's table|No OEIS entry is known for these counts"
)
_LIST = re.compile(r"[0-9](?:[\s,;]+-?[0-9]+\b){2}")
# An initial, as in an author's name, ends no sentence.
_END_OF_SENTENCE = re.compile(r"(?<!\b[A-Z])(?<!^Computed)\.$")
_MOST_LINES_OF_A_SENTENCE = 12

_IS_LATEX = re.compile(
    r"\\(?:begin\{|left\(|hline|[lc]?dots)|&.*\\\\|[0-9](?:\\,|\{,\})[0-9]|^\s*(?:\$[^\s]|\\[\[(])"
)
_OPTION = r"(?:\[[^\]]{0,40}\])?"
# Commands whose arguments are no part of the table.
_ASIDE = re.compile(
    r"\\(?:caption\*?|label|cline|cmidrule(?:\([lr]+\))?|[hv]space\*?|usepackage|documentclass|section\*?"
    rf"|(?:re)?newcommand|providecommand|setlength|rowcolor|cellcolor){_OPTION}"
    rf"(?:{LATEX_ARGUMENT}{_OPTION}|\\[a-zA-Z]+(?=\{{))+"
)
# What has a meaning of its own in a table of terms, and so is rewritten before `plain_latex`.
_IN_A_TABLE = (
    (rf"\\multicolumn\{{[0-9]+\}}{LATEX_ARGUMENT}", ""),
    (LATEX_THOUSANDS.pattern, "_"),
    (r"\\(?:allowbreak(?:\{\}| )?|-)", ""),
    (r" ?\\(?:backslash|setminus|textbackslash)\b(?:\{\})? ?", "/"),
    (r"\\diagbox\{([^{}]*)\}\{([^{}]*)\}", r"\1/\2"),
    (r"\\(?:Sigma|sum)\b", "sum"),
    (r"\\cdot\b", "*"),
)
# After it, rows and rules get lines of their own, and the other commands and their braces go.
_AS_LINES = (
    (r"\\cr ", "\n"),
    (r"\\hline ", "\n---\n"),
    (r"\\(?:(?:begin|end)\{matrix\}|[a-zA-Z]+)", ""),
    *[(r"(?<![_^\\])\{([^{}]*)\}", r"\1")] * 2,
    (r"^\s*[{}]\s*$|\\(?=[{}])|&(?= ?=)", ""),
)
_EMPHASIS = re.compile(
    r"""(?<![\w*]) (?: (\*\*?|[`$]) ([^\s*`$|][^*`$|]*) (?<=\S) \1
                     | (__?) ([^\s_|][^_|]*) (?<=\S) \3 ) (?![\w*])""",
    re.VERBOSE,
)


def without_prompts(lines: list[Line], ledger: Ledger) -> tuple[list[Line], set[int]]:
    """The lines without their prompts, and the numbers of those that had one."""
    kept, prompted = [], set()
    for line, rest in after_prompts(lines):
        if rest != line.text:
            prompted.add(line.number)
        if (left := ledger.shortened(line, rest)).text.strip():
            kept.append(left)
    return kept, prompted


def bare_lines(lines: list[Line], ledger: Ledger) -> list[Line]:
    """The lines without markup, comments, our own words and type names, and with each number on one line."""
    for step in (_without_markup, _uncommented, _without_our_own_words, _unwrapped):
        lines = step(lines, ledger)
    return [x if is_plain(x.text) else ledger.shortened(x, without_types(x.text)) for x in lines]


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


def _uncommented(lines: list[Line], ledger: Ledger) -> list[Line]:
    """The lines without their comments, and without banners: lines of # or * alone.

    A banner beside a comment is the comment's frame. Elsewhere in a list it may be a term, and is refused.
    """
    # LaTeX may have several rows on a line, so lines go by their place in the list, and not by number.
    left = dict(without_comments(Line(place, line.text) for place, line in enumerate(lines)))
    banners = {place for place, (_, text) in enumerate(lines) if _BANNER.fullmatch(text)}
    comments = {line.number for place, line in enumerate(lines) if place not in left and place not in banners}
    kept = []
    for place, line in enumerate(lines):
        if place in banners:
            is_frame = {line.number - 1, line.number + 1} & comments
            in_a_list = any(_IN_A_LIST.fullmatch(left.get(beside, "")) for beside in (place - 1, place + 1))
            is_term = in_a_list and not is_frame
        elif place in left:
            kept.append(ledger.shortened(line, left[place]))
            continue
        else:
            is_term = _NARROW_FIRST_FIELD.match(line.text) is not None
        if is_term:
            raise refusal(line, "is a spreadsheet's error; widen its column, and export it again")
        ledger.excuse(line)
    return kept


def _without_our_own_words(lines: list[Line], ledger: Ledger) -> list[Line]:
    """Drop our titles, captions and recorded commands. The last two are ours only below our title."""
    kept: list[Line] = []
    at, below_our_title = 0, False
    while at < len(lines):
        paragraph = _paragraph(lines, at) if lines[at].text[0].isalpha() else []
        if lines[at].text.startswith("Command: fishcount "):
            is_last = not any(text.lstrip()[0].isdigit() for _, text in lines[at + 1 : at + 2])
            length = 1 if below_our_title and is_last else 0
        elif paragraph and _is_title(paragraph, lines[at + len(paragraph) + 1 : at + len(paragraph) + 2]):
            length, below_our_title = len(paragraph), True
        else:
            length = _length_of_caption(paragraph) if below_our_title else 0
        ledger.excuse(*lines[at : at + length])
        if not length:
            kept.append(lines[at])
        at += length or 1
    return kept


def _paragraph(lines: list[Line], start: int) -> list[str]:
    """The text of the lines from `start` to the next blank one, but no more than a sentence can take."""
    nearby = enumerate(lines[start : start + _MOST_LINES_OF_A_SENTENCE], lines[start].number)
    return [line.text.strip()[:500] for number, line in nearby if line.number == number]


def _is_title(paragraph: list[str], below_header: list[Line]) -> bool:
    """Whether the paragraph reads as our title, and the header after it has our rule below it."""
    title = " ".join(paragraph)
    is_ruled = any(set(line.text.strip()) <= set("-\u2500") for line in below_header)
    return bool(is_ruled and (start := _TITLE.match(title)) and (start["id"] or _TITLE_END.search(title)))


def _length_of_caption(paragraph: list[str]) -> int:
    """How many of the paragraph's first lines are one of our captions; 0 if none are."""
    if not _CAPTION.match(" ".join(paragraph)):
        return 0
    ends = (at for at, text in enumerate(paragraph, 1) if _END_OF_SENTENCE.search(text))
    caption = paragraph[: next(ends, 0)]
    return 0 if _LIST.search(" ".join(caption)) or any(map(is_failure, caption)) else len(caption)


def _without_markup(lines: list[Line], ledger: Ledger) -> list[Line]:
    """LaTeX and Markdown as plain text, with a bar between the fields of a table."""
    marked = (text for _, text in lines if ("\\" in text or "$" in text or "{,}" in text) and text[0] != "#")
    if any(_IS_LATEX.search(text[:2000]) or _IS_LATEX.search(text[-2000:]) for text in marked):
        return _from_latex(lines, ledger)
    return [
        line if is_plain(line.text) or "^" in line.text else ledger.without(_EMPHASIS, line, r"\2\4")
        for line in lines
    ]


def _from_latex(lines: list[Line], ledger: Ledger) -> list[Line]:
    """Drop the commands, and give each row of a table one line. A row ends at its double backslash."""
    plain: list[Line] = []
    row: list[Line] = []

    def end_row() -> None:
        if row:
            at, text = ledger.joined(row)
            plain.append(Line(at, f"|{text.replace('&', '|')}|" if "&" in text else text))
            row.clear()

    for line in lines:
        if is_plain(line.text.replace("&", "|").rstrip("\\*")):  # Most lines of a long table are.
            line = ledger.without(LATEX_ROW_END, line, "\n")
        else:
            line = _without_commands(line, ledger)
        for at, piece in enumerate(map(str.strip, line.text.split("\n"))):
            if at or not (row and (row[-1].text.endswith("&") or piece.startswith("&"))):
                end_row()
            if piece:
                row.append(Line(line.number, piece))
    end_row()
    return plain


def _without_commands(line: Line, ledger: Ledger) -> Line:
    at, text = ledger.without(LATEX_COMMENT, line)
    ledger.skip(*(Line(at, aside[0]) for aside in _ASIDE.finditer(text)))
    text = _ASIDE.sub("", text)
    return ledger.shortened(Line(at, text), rewritten(plain_latex(rewritten(text, _IN_A_TABLE)), _AS_LINES))
