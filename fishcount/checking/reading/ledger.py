"""The one place that sees to it that a file is accounted for.

The ledger starts with a debt for every digit of every line, and for every line of words alone. A layout
pays it by reading a number, or by excusing some text in so many words. Whatever is still owed at the end
is refused, so text that a layout overlooks can never end in "ok".
"""

import re
from collections.abc import Sequence

from gmpy2 import mpz

from fishcount.checking.reading.terms import Line, Term, number
from fishcount.errors import FileError
from fishcount.text import quoted

_NO_DIGITS = str.maketrans("", "", "0123456789")
_WORD = re.compile(r"[^\W_]|[#?]")


def _digits(text: str) -> int:
    return len(text) if text.isascii() and text.isdigit() else len(text) - len(text.translate(_NO_DIGITS))


def refusal(line: Line, problem: str) -> FileError:
    return FileError(f"line {line.number}: {quoted(line.text.strip())} {problem}")


class Ledger:
    """
    >>> ledger = Ledger([Line(1, "7 1014 99")])
    >>> ledger.term(["7", "1014"], 1).key
    (7,)
    >>> ledger.close()  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    fishcount.errors.FileError: line 1: '7 1014 99' was not read in full; ...
    """

    def __init__(self, lines: list[Line]) -> None:
        self._lines = lines
        self._digits = {at: _digits(text) for at, text in lines}
        self._words = {at for at, text in lines if not self._digits[at] and _WORD.search(text)}

    def number(self, text: str, line: int) -> mpz:
        self._digits[line] -= _digits(text)
        return number(text, line)

    def index(self, text: str, line: int) -> int:
        return int(self.number(text, line))

    def term(self, cells: Sequence[str], line: int) -> Term:
        """From the cells of a row, of which the last is the value."""
        return Term(
            line, tuple([self.index(cell, line) for cell in cells[:-1]]), self.number(cells[-1], line)
        )

    def excuse(self, *harmless: Line) -> None:
        """For lines, or parts of lines, that are known to hold no term."""
        for at, text in harmless:
            self._digits[at] -= _digits(text)
            self._words.discard(at)

    def without(self, harmless: re.Pattern[str], line: Line, replacement: str = "") -> Line:
        """The line, with every match of the pattern excused and replaced."""
        text, found = harmless.subn(replacement, line.text)
        if not found:
            return line
        self._digits[line.number] -= _digits(line.text) - _digits(text)
        if not _WORD.search(text):
            self._words.discard(line.number)
        return Line(line.number, text)

    def joined(self, pieces: Sequence[Line]) -> Line:
        """What was broken across lines, as part of the line where it starts."""
        self.excuse(*pieces[1:])
        self._digits[pieces[0].number] += sum(_digits(piece.text) for piece in pieces[1:])
        return Line(pieces[0].number, "".join(piece.text for piece in pieces))

    def close(self) -> None:
        for line in self._lines:
            if self._digits[line.number] or line.number in self._words:
                raise refusal(
                    line, "was not read in full; give each line an index and one term, or start it with #"
                )
