"""LaTeX and Markdown, reduced to plain text with a bar between the fields of a table."""

import re

from fishcount.checking.reading.layouts.passage import is_plain
from fishcount.checking.reading.ledger import Ledger
from fishcount.input.decoding import Line

_IS_LATEX = re.compile(
    r"\\(?:begin\{|left\(|hline|[lc]?dots)|&.*\\\\|[0-9](?:\\,|\{,\})[0-9]|^\s*(?:\$[^\s]|\\[\[(])"
)
_ARGUMENT = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]{0,200}\}){0,200}\}){0,400}\}"
_OPTION = r"(?:\[[^\]]{0,40}\])?"
_ROW_END = re.compile(r"\\\\\*?(?:\[[^\]]{0,20}\])?|\\(?:tabularnewline|end(?:first|last)?(?:head|foot))\b")
_COMMENT = re.compile(r"(?<!\\)%.*")
# Commands whose arguments are no part of the table.
_ASIDE = re.compile(
    r"\\(?:caption\*?|label|cline|cmidrule(?:\([lr]+\))?|[hv]space\*?|usepackage|documentclass|section\*?"
    rf"|(?:re)?newcommand|providecommand|setlength|rowcolor|cellcolor){_OPTION}(?:{_ARGUMENT}{_OPTION}|\\[a-zA-Z]+(?=\{{))+"
)
_LATEX = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (rf"\\begin\{{(?:tabular[x*]|tabulary)\}}{_ARGUMENT}{_OPTION}{_ARGUMENT}", ""),
        (rf"\\begin\{{(?:tabular|longtable|array)\}}{_OPTION}{_ARGUMENT}", ""),
        (rf"\\(?:begin|end)\{{[a-z*]+\}}{_OPTION}", ""),
        (rf"\\multicolumn\{{[0-9]+\}}{_ARGUMENT}", ""),
        (r"(?<=[0-9])(?:\\[,; ]|\{,\}|~|\\thinspace ?)(?=[0-9]{3}(?![0-9]))", "_"),
        (r"\\(?:allowbreak(?:\{\}| )?|-)", ""),
        (r" ?\\(?:backslash|setminus|textbackslash)\b(?:\{\})? ?", "/"),
        (r"\\diagbox\{([^{}]*)\}\{([^{}]*)\}", r"\1/\2"),
        (r"\\[lcvd]?dots[bc]?\b", "..."),
        (r"\\(?:Sigma|sum)\b", "sum"),
        (r"\\cdot\b", "*"),
        (_ROW_END.pattern, "\n"),
        (r"\\(?:hline|(?:top|mid|bottom)rule)\b", "\n---\n"),
        (r"\\(?:[a-zA-Z]+|[\[\]()])|\$", ""),
        (r"\\[,;! ]|~", " "),
        (r"(?<![_^\\])\{([^{}]*)\}", r"\1"),
        (r"(?<![_^\\])\{([^{}]*)\}", r"\1"),
        (r"^\s*[{}]\s*$|\\(?=[{}])", ""),
        (r"&(?= ?=)", ""),
    )
]
_EMPHASIS = re.compile(
    r"""(?<![\w*]) (?: (\*\*?|[`$]) ([^\s*`$|][^*`$|]*) (?<=\S) \1
                     | (__?) ([^\s_|][^_|]*) (?<=\S) \3 ) (?![\w*])""",
    re.VERBOSE,
)


def without_markup(lines: list[Line], ledger: Ledger) -> list[Line]:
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
        is_bare = is_plain(line.text.replace("&", "|").rstrip("\\*"))
        if not is_bare:
            line = ledger.without(_COMMENT, line)
            ledger.skip(*(Line(line.number, aside[0]) for aside in _ASIDE.finditer(line.text)))
            line = Line(line.number, _ASIDE.sub("", line.text))
        for pattern, replacement in [(_ROW_END, "\n")] if is_bare else _LATEX:
            line = ledger.without(pattern, line, replacement)
        for at, piece in enumerate(map(str.strip, line.text.split("\n"))):
            if at or not (row and (row[-1].text.endswith("&") or piece.startswith("&"))):
                end_row()
            if piece:
                row.append(Line(line.number, piece))
    end_row()
    return plain
