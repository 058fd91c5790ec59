r"""Divide a file's lines into passages of numbers, and the prose around them.

A *passage* is consecutive lines of numbers that form one list, table or series. Its *header* is the text just
above it, and its *lead* is the words before the numbers on its first line. The *ledger* accounts for each
digit of the file: the report names a line that the ledger *skips*, but not one that it *excuses* as notation.

The lines are taken in order, each by its kind (see `kinds`). The state between two lines is:

- the *open* passage, which further numbers would join, if there is one;
- the *waiting* text, seen since the last numbers. Only the next numbers show what it is: the header of a
  new passage, or a note within the open one;
- whether a rule stands under the waiting text, which makes that text a header;
- whether an ellipsis has come since the last numbers.

    line                kind      what happens                              open    waiting
    1  Table 1          TEXT      waits                                     -       1
    2  n,count          TEXT      waits                                     -       1 2
    3  0,1              NUMBERS   begins A, with line 2 as its header       A
    4  took 3 ms        TEXT      waits                                     A       4
    5  1,1              NUMBERS   line 4 was only a note, so this joins A   A
    6  ...              ELLIPSIS  the next numbers come after a gap         A
    7  7,1014           NUMBERS   begins B, with the header of A            B
    8  >>> f(3)         COMMAND   closes B                                  -
    9  L = [1, 1, 2]    LED_LIST  begins C, with 'L =' as its lead          C

>>> texts = ["Table 1", "n,count", "0,1", "took 3 ms", "1,1", "...", "7,1014", "f(3)", "L = [1, 1, 2]"]
>>> lines = [Line(*line) for line in enumerate(texts, 1)]
>>> passages, text, commands = divide(lines, prompted={8}, ledger=Ledger(lines))
>>> [([line.number for line in p.lines], p.header.text, p.lead.text) for p in passages]
[([3, 5], 'n,count', ''), ([7], 'n,count', ''), ([9], '', 'L =')]
>>> [line.number for line in text], [line.number for line in commands]
([1, 2, 4], [8])

Had line 4 been 'n,count' or 'More terms:', line 5 would have begun a new passage. Had it been words without
a digit, such as 'lost', it might stand for a term and could go unnoticed, so the file would be refused.
Below the last passage no numbers follow, so `prose` alone judges the text there.
"""

import re
from typing import NamedTuple

from fishcount.checking.reading import prose
from fishcount.checking.reading.kinds import LONGEST_LEAD, LineKind, kind_of, split_lead, split_row_name
from fishcount.checking.reading.layouts.expressions import continues_series, ends_series, is_assignment
from fishcount.checking.reading.layouts.passage import NO_LINE, Passage, counts_up, is_plain
from fishcount.checking.reading.layouts.rows import is_axis
from fishcount.checking.reading.ledger import Ledger, digits_in
from fishcount.checking.reading.names import is_value_name, names_in, starts_with_column_name
from fishcount.checking.reading.prose import require_no_failure
from fishcount.checking.terms import refusal
from fishcount.input.decoding import Line
from fishcount.input.pasted import ANSWER, words_in

# Two numbers on a line are more likely an index and its term than a row of a horizontal table.
_FEWEST_IN_A_ROW = 3


class Division(NamedTuple):
    passages: list[Passage]
    text: list[Line]  # the titles, headers and notes, but no footer of pandas or repeat of a lone column name
    commands: list[Line]


def divide(lines: list[Line], prompted: set[int], ledger: Ledger) -> Division:
    """`prompted` has the numbers of the lines that stood after a prompt. The caller judges the prose."""
    divider = _Divider(ledger)
    for line in lines:
        divider.take(line, line.number in prompted)
    return Division([p for p in divider.passages if p.lines], divider.text, divider.commands)


class _Divider:
    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self.passages: list[Passage] = []
        self.text: list[Line] = []
        self.commands: list[Line] = []
        self.is_open = False  # whether the last passage is open
        self.waiting: list[Line] = []
        self.ruled = False  # whether a rule stands under the last waiting line
        self.after_gap = False  # whether an ellipsis stands under the last numbers

    @property
    def just_above(self) -> Passage | None:
        """The open passage, if no text has come since."""
        return self.passages[-1] if self.is_open and not self.waiting else None

    def take(self, line: Line, prompted: bool) -> None:
        """Take the next line by its kind, unless it continues a series, which may break anywhere."""
        if is_plain(line.text):  # Digits and separators alone need no further look.
            self._take_numbers(line)
            return
        if ANSWER.match(line.text):
            # An answer such as '%1 = ...' stands alone, but answers that are single numbers form a list.
            line, prompted = self.ledger.without(ANSWER, line), False
            self.is_open = self.is_open and _is_one_integer(line.text)
        if self.just_above and continues_series(self.just_above, line.text, prompted):
            self.just_above.lines.append(line)
        else:
            self._take_by_kind(line, prompted)
        self.is_open = self.is_open and not ends_series(line.text)

    def _take_by_kind(self, line: Line, prompted: bool) -> None:
        match kind_of(line.text, prompted):
            case LineKind.NUMBERS:
                self._take_numbers(line)
            case LineKind.AXIS:
                self._take_axis(line)
            case LineKind.LED_LIST | LineKind.TEXT if self._is_named_row(line):
                self._take_named_row(line)
            case LineKind.LED_LIST:
                self._begin_after_lead(*split_lead(line))
            case LineKind.TEXT:
                self._take_text(line)
            case LineKind.COMMAND:
                self._take_command(line)
            case LineKind.BRACKETS:
                # Once a passage has begun, a closing bracket after text or a command belongs to that.
                if self.just_above or not self.passages or line.text.lstrip()[0] in "[({":
                    self._take_numbers(line)
            case LineKind.RULE:
                self.ruled = bool(self.waiting)
            case LineKind.ELLIPSIS:
                self.ledger.excuse(line)
                self.after_gap = True
            case LineKind.FILLER:
                self.ledger.excuse(line)

    def _begin(self, lines: list[Line], header: Line = NO_LINE, lead: Line = NO_LINE) -> None:
        self.passages.append(Passage(lines, header, lead, self.ruled, self.after_gap))
        self.is_open, self.waiting, self.ruled, self.after_gap = True, [], False, False

    def _begin_after_lead(self, lead: Line, numbers: Line) -> None:
        prose.skip_lead(lead, self.ledger)
        self._begin([numbers], lead=lead)

    def _take_numbers(self, line: Line) -> None:
        """Add the line to the open passage, or begin a new passage with it."""
        if not self.is_open or (self.waiting and self._waiting_text_is_a_header(line)):
            self._begin([line], header=self.waiting[-1] if self.waiting else NO_LINE)
            return
        passage, self.waiting = self.passages[-1], []
        if self.after_gap:
            # The passage ends at the ellipsis, and a second continues it under the same header.
            second = passage._replace(lines=[line], after_gap=True, continues=bool(passage.lines))
            self.passages[-1:] = passage._replace(cut_short=True), second
            self.after_gap = False
        elif passage.lines and _changes_notation(passage.lines, line.text):
            self._begin([line])
        else:
            passage.lines.append(line)

    def _waiting_text_is_a_header(self, numbers: Line) -> bool:
        """Whether the text between the open passage and these numbers heads a new passage.

        It does if it is ruled, repeats the header, ends with ':' or starts with a column's name. Otherwise
        its lines with digits are notes within the open passage. A line without a digit heads numbers that
        start with '[' or '{', and is refused above any others.
        """
        header, last = self.passages[-1].header.text, self.waiting[-1].text
        if last == header and len(self.waiting) == len(names_in(header)) == 1:
            self.ledger.excuse(self.text.pop())  # A single column has its name on each page.
            return False
        if self.ruled or last == header or last.rstrip().endswith(":") or starts_with_column_name(last):
            return True
        words = next((line for line in self.waiting if not digits_in(line.text)), None)
        if words and numbers.text.lstrip()[0] not in "[{":
            require_no_failure(words)
            raise refusal(words, f"stands among the terms; {prose.CORRECT_IT}")
        return words is not None

    def _take_text(self, line: Line) -> None:
        if self.just_above and "dtype:" in line.text:
            # This is the footer of a Series of pandas, so the first column above only numbers the rows.
            self.passages[-1] = self.just_above._replace(row_numbers=True)
            self.ledger.skip(line)
            return
        self.text.append(line)
        self.waiting.append(line)
        self.ruled = False

    def _take_command(self, line: Line) -> None:
        """A command closes the open passage, unless its last line is one integer: more may follow."""
        self.commands.append(line)
        last_line = self.passages[-1].lines[-1:] if self.is_open else []
        self.is_open = any(_is_one_integer(text) for _, text in last_line)

    def _take_axis(self, line: Line) -> None:
        """An axis, a line of column indices such as 'k 0 1 2', heads a passage that has no numbers yet."""
        above = self.just_above
        if above and _is_nameless_axis(above) and names_in(above.lines[0].text)[0] == "0":
            self.ledger.excuse(*self.passages.pop().lines)  # pandas numbers the columns too.
        self._begin([], header=line)

    def _is_named_row(self, line: Line) -> bool:
        """Whether the line is a row of a horizontal table, such as 'a(n),1,1,2'.

        Under an axis any name will do. Without one, the name must be that of terms, with a list after it.
        """
        name, above = split_row_name(line)[0].text, self.just_above
        if above and (is_axis(above.header.text) or _is_nameless_axis(above)):
            return bool(name)
        return is_value_name(name.strip('", ')) and line.text.count(",") >= _FEWEST_IN_A_ROW

    def _take_named_row(self, line: Line) -> None:
        """Each named row is a passage of its own, with the axis above it, if any, as its header."""
        name, numbers = split_row_name(line)
        if (above := self.just_above) and _is_nameless_axis(above):
            at, indices = above.lines[0]
            above = self.passages[-1] = Passage([], Line(at, f"n {indices}"))
        if above and is_axis(above.header.text):
            if len(above.lines) > 1 and prose.ROW_OF_SUMS.match(line.text):  # under a triangle
                raise refusal(line, prose.NO_SUMS)
            prose.skip_lead(name, self.ledger)
            self.passages.append(Passage([numbers], above.header, name, continues=bool(above.lines)))
        else:
            self._begin_after_lead(name, numbers)


def _is_one_integer(text: str) -> bool:
    return text.strip().removeprefix("-").isdigit()


def _changes_notation(above: list[Line], text: str) -> bool:
    """Whether the text starts or ends a run of assignments, or a list in brackets beside bare rows."""
    first, last, text = above[0].text[:LONGEST_LEAD].lstrip(), above[-1].text.rstrip(), text.lstrip()
    if is_assignment(text) != is_assignment(first):
        return True
    if first.startswith("["):
        return last.endswith("]") and text.lstrip("-")[:1].isdigit()
    return text.startswith("[") and is_plain(last)


def _is_nameless_axis(passage: Passage) -> bool:
    """Whether the passage is one line of indices after an empty corner, such as ',0,1,2'."""
    if len(passage.lines) != 1 or passage.lead.text or is_axis(passage.header.text):
        return False
    text = passage.lines[0].text
    if not re.match(r"[\t ,;]|\|\s*\|", text):
        return False
    indices = words_in(text)
    return len(indices) >= _FEWEST_IN_A_ROW and counts_up(indices)
