"""Divide a text into passages of numbers, and see that all the text around them is harmless."""

import re
from dataclasses import dataclass, field

from fishcount.checking.reading import harmless
from fishcount.checking.reading.failures import require_no_failure
from fishcount.checking.reading.labels import MOST_LABEL, is_literal, split_label, split_row_name
from fishcount.checking.reading.layouts.assignments import is_assignment
from fishcount.checking.reading.layouts.grids import is_axis
from fishcount.checking.reading.layouts.series import is_series
from fishcount.checking.reading.ledger import Ledger, refusal
from fishcount.checking.reading.names import is_index_name, is_value_name
from fishcount.checking.reading.sessions import ANSWER, CONTINUED_PROMPT, PROMPT
from fishcount.checking.reading.terms import Line, Passage, counts_up, is_plain

_NUMERIC = re.compile(r"""[\s\[({"'=,;|.]*[+-]?[0-9]|\s*(?:[nN] ?= ?|[Rr]ow )[0-9]+ ?[:|]|\s*\[,1\]""")
_BRACKETS = re.compile(r"[\s,;:~]*[\[\](){}][\[\](){}\s,;:~]*")
_BLANK = re.compile(r"""[\s"',;:|.\\]*""")
_RULE = re.compile(r"(?=.*[-=_~\u2500-\u257f]{3}|.*\|.*-)[-=_~+:|\s\u2500-\u257f]+")
_ELLIPSIS = re.compile(r"[\s,;|:]*(?:(?:\.\.|\. \. \.|etc)[.\s,;|]*)(?:etc\.?)?")


@dataclass
class _Division:
    """Takes the lines in order. Text waits until the next numbers show what it stands above."""

    ledger: Ledger
    passages: list[Passage] = field(default_factory=list)
    text: list[Line] = field(default_factory=list)  # since the last numbers
    open: bool = False  # whether more numbers may continue the last passage
    ruled: bool = False  # whether a rule follows the last text
    gap: bool = False  # whether an ellipsis follows the last numbers
    typing: bool = False  # whether the last line was typed at a prompt
    in_gp: bool = False  # whose prompt is ?

    def take(self, line: Line) -> None:
        if is_plain(line.text):
            self.typing = False
            self._take_numbers(line)
        elif self._is_prompt(line):
            self._take_typed(line)
        elif ANSWER.match(line.text):
            self.in_gp, self.typing = self.in_gp or "%" in line.text[:2], False
            self._take_answer(self.ledger.without(ANSWER, line))
        else:
            self.typing = False
            self._take_unlabelled(line)

    def _last_numbers(self) -> str:
        return "".join(line.text.strip() for line in self.passages[-1].lines[-1:])

    def _is_prompt(self, line: Line) -> bool:
        if line.text.strip() == "?" and not self.in_gp:  # Among bare numbers it is an unknown term.
            return not self.passages or self._last_numbers().endswith(("]", ")"))
        return bool(PROMPT.match(line.text) or (self.typing and CONTINUED_PROMPT.match(line.text)))

    def _take_typed(self, line: Line) -> None:
        """What was typed is harmless, unless it is itself a list of terms."""
        continued = not PROMPT.match(line.text)
        self.in_gp = self.in_gp or line.text.lstrip().startswith("?")
        line = self.ledger.without(CONTINUED_PROMPT if continued else PROMPT, line)
        label, rest = split_label(line)
        self.typing = True
        if continued and self.open and not re.search("[A-Za-z]{2}", line.text):
            self._take_unlabelled(line)
        elif is_assignment(line.text):
            self._take_numbers(line)
        elif re.fullmatch(r"[\w\s.:=<-]*", label.text) and is_literal(rest.text):
            self.ledger.excuse(label)
            self._begin(rest)
        else:
            self.ledger.excuse(line)
            self.open = self.open and self._last_numbers().isdigit()

    def _take_answer(self, line: Line) -> None:
        """Answers that are single numbers make up one list."""
        if not line.text.strip().isdigit():
            self.open = False
        self._take_unlabelled(line)

    def _take_unlabelled(self, line: Line) -> None:
        text = line.text.strip()
        last = self.passages[-1] if self.open and not self.text else None
        if last and _continues_series(last, text):
            last.lines.append(line)
        elif _ELLIPSIS.fullmatch(text):
            self.ledger.excuse(line)
            self.gap = True
        elif _RULE.fullmatch(text[:MOST_LABEL]) and not re.search(r"[^\W_]", text):
            self.ruled = bool(self.text) or self.ruled
        elif _BLANK.fullmatch(text) or harmless.is_furniture(text):
            self.ledger.excuse(line)
            if last and "dtype:" in text:
                self.passages[-1] = last._replace(row_numbers=True)
        elif _BRACKETS.fullmatch(text):
            if last or not self.passages or text[0] in "[({":
                self._take_numbers(line)
        elif is_axis(text):
            if last and _is_bare_axis(last) and _names(last.lines[0])[0] == "0":
                self.ledger.excuse(*self.passages.pop().lines)  # pandas numbers the columns too.
            self._begin(None, header=line)
        elif is_assignment(text) or is_series(text):
            self._take_numbers(line)
        elif _NUMERIC.match(text):
            is_title = not last and harmless.starts_like_a_title(text)
            if is_title or (harmless.starts_like_a_title(text) and re.match(r"[0-9]+[-/.][0-9]", text)):
                self._take_text(line)
            else:
                self._take_numbers(line)
        else:
            self._take_labelled(line, last)

    def _take_labelled(self, line: Line, last: Passage | None) -> None:
        label, rest = split_row_name(line)
        if label.text and last and _is_bare_axis(last):
            last = self.passages[-1] = Passage([], last.lines[0]._replace(text=f"n {last.lines[0].text}"))
        across = last and is_axis(last.header.text)
        is_row = across or (is_value_name(label.text.strip('", ')) and line.text.count(",") > 2)
        if not (label.text and is_row):
            label, rest = split_label(line)
        if not label.text:
            self._take_text(line)
            return
        if label.text.endswith("=>"):  # The program that hops ran.
            self.ledger.excuse(label)
        else:
            harmless.excuse_label(label, self.ledger)
        if last and across:
            self.passages.append(Passage([rest], last.header, label, continues=bool(last.lines)))
        else:
            self._begin(rest, label=label)

    def _take_text(self, line: Line) -> None:
        self.text.append(line)
        self.ruled = False

    def _take_numbers(self, line: Line) -> None:
        last = self.passages[-1] if self.open else None
        if last and [text for _, text in self.text] == [last.header.text] and len(_names(last.header)) == 1:
            self.ledger.excuse(self.text.pop())  # A single column has its name on each page.
        if not last or self.text:
            if last and not _announces_more(self.text[-1], last.header, self.ruled, line):
                require_no_failure(self.text[0])
                raise refusal(self.text[0], f"stands among the terms; {harmless.CORRECT_IT}")
            self._begin(line, header=self.text[-1] if self.text else None)
        elif self.gap:
            self.passages[-1] = last._replace(cut_short=True)
            self.passages.append(last._replace(lines=[line], after_gap=True, continues=bool(last.lines)))
            self.gap = False
        elif last.lines and is_assignment(line.text) != is_assignment(last.lines[0].text):
            self._begin(line)
        else:
            last.lines.append(line)

    def _begin(self, line: Line | None, header: Line | None = None, label: Line | None = None) -> None:
        below_header = False
        for text in self.text:
            strict = (self.passages and text is not header) or (
                below_header and re.search("[0-9]", text.text)
            )
            (harmless.excuse_caption if strict else harmless.excuse_title)(text, self.ledger)
            below_header = below_header or (len(_names(text)) > 1 and all(map(_is_column_name, _names(text))))
        nothing = Line(0, "")
        self.passages.append(
            Passage([line] if line else [], header or nothing, label or nothing, self.ruled, self.gap)
        )
        self.text, self.open, self.ruled, self.gap = [], True, False, False


def divide(lines: list[Line], ledger: Ledger) -> tuple[list[Passage], list[Line]]:
    """The passages, and the text after the last of them, which is for the caller to judge."""
    division = _Division(ledger)
    for line in lines:
        division.take(line)
    return [passage for passage in division.passages if passage.lines], division.text


def _continues_series(passage: Passage, text: str) -> bool:
    may_continue = re.match(r"[-+*^(]|[a-zA-Z]\b|\. ?\.", text)
    return bool(may_continue and passage.lines) and is_series(passage.lines[0].text)


def _is_bare_axis(passage: Passage) -> bool:
    """Whether it is indices after an empty corner."""
    if len(passage.lines) != 1:
        return False
    indices = re.findall(r'[^\s,;|"]+', passage.lines[0].text)
    cornered = re.match(r"[\t ,;]|\|\s*\|", passage.lines[0].text) and not passage.label.text
    return bool(cornered) and not is_axis(passage.header.text) and len(indices) > 2 and counts_up(indices)


def _names(header: Line) -> list[str]:
    return re.findall(r'[^\s,;|"]+', header.text[:MOST_LABEL])


def _is_column_name(name: str) -> bool:
    return is_index_name(name) or is_value_name(name)


def _announces_more(text: Line, header: Line, ruled: bool, numbers: Line) -> bool:
    """Whether text between numbers heads a second table or list."""
    if ruled or text.text == header.text or text.text.rstrip().endswith(":"):
        return True
    return any(map(_is_column_name, _names(text)[:1])) or numbers.text.lstrip()[:1] in "[{"
