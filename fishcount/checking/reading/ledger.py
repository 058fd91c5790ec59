"""The one place that sees to it that a whole file is accounted for.

The ledger starts with a debt for every digit of every line, and for every line of words alone. There are
three ways to pay:

- `number`, `index` and `term` read a number, which will be compared;
- `skip` gives up on some text, which the report then names if it holds a digit;
- `excuse` passes over text in silence. It is only for comments, prompts, notation such as a type's name,
  headers that were used, and the known fields of fishcount's and the OEIS's formats.

Whatever is still owed at the end is refused, so text that a layout overlooks can never end in "ok".
"""

import re
from collections.abc import Sequence

from gmpy2 import mpz

from fishcount.checking.terms import GivenTerm, Skipped, refusal
from fishcount.errors import FileError
from fishcount.input.decoding import Line
from fishcount.input.numbers import grouped_in, is_scientific, whole_in

# Above this, a double no longer holds every whole number.
EXACT_IN_A_FLOAT = 2**53

_NO_DIGITS = str.maketrans("", "", "0123456789")
_WORD = re.compile(r"[^\W_]|[#?]")
_THOUSANDS_OR_DECIMALS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])000")
_AMBIGUOUS = "could be thousands or decimals; export the numbers without separators"


def digits_in(text: str) -> int:
    return len(text) if text.isascii() and text.isdigit() else len(text) - len(text.translate(_NO_DIGITS))


class Ledger:
    """
    >>> ledger = Ledger([Line(1, "Table 1"), Line(2, "7 1014 99")])
    >>> ledger.skip(Line(1, "Table 1"))
    >>> ledger.term(["7", "1014"], 2).key
    (7,)
    >>> ledger.close()  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    fishcount.errors.FileError: line 2: '7 1014 99' was not read in full; ...
    >>> ledger.excuse(Line(2, "99"))
    >>> ledger.close()
    (Skipped(line=1, text='Table 1', field=None),)
    """

    def __init__(self, lines: list[Line]) -> None:
        self._lines = lines
        self._digits = {at: digits_in(text) for at, text in lines}
        self._words = {at for at, text in lines if not self._digits[at] and _WORD.search(text)}
        self._skipped: dict[tuple[int, str], Skipped] = {}  # the first text of each line and JSON field
        self._points_group_thousands = False
        self._three_decimals: Line | None = None  # the first number such as 15.000

    def number(self, text: str, line: int) -> mpz:
        """
        >>> ledger = Ledger([Line(1, "")])
        >>> [int(ledger.number(text, 1)) for text in ("1014", "1,014", "1 014", "1.014e+03", '="1014"')]
        [1014, 1014, 1014, 1014, 1014]
        """
        self._digits[line] -= digits_in(text)
        if text.isascii() and text.isdigit():
            return mpz(text)
        bare = Line(line, text.strip().lstrip("=").strip("\"' "))
        if doubtful := _THOUSANDS_OR_DECIMALS.fullmatch(bare.text):
            if doubtful[1] == ",":
                raise refusal(bare, _AMBIGUOUS)
            self._three_decimals = self._three_decimals or bare
        value = whole_in(bare.text)
        if value is None and (value := grouped_in(bare.text)) is not None:
            self._points_group_thousands |= re.match(r"[+-]?[0-9]+\.", bare.text) is not None
        if value is None or (abs(value) >= EXACT_IN_A_FLOAT and is_scientific(bare.text)):
            raise _no_number(bare)
        return value

    def index(self, text: str, line: int) -> int:
        return int(self.number(text, line))

    def term(self, fields: Sequence[str], line: int) -> GivenTerm:
        """The term of a table's row, whose last field is the value and whose other fields are the key."""
        key = tuple([self.index(field, line) for field in fields[:-1]])
        return GivenTerm(line, key, self.number(fields[-1], line))

    def skip(self, *pieces: Line, field: str | None = None, even_words: bool = False) -> None:
        """Give up on lines or parts of lines. The report names those with a digit; with `even_words`, all."""
        self.excuse(*pieces)
        for at, text in pieces:
            if even_words or digits_in(text):
                self._skipped.setdefault((at, str(field)), Skipped(at, text.strip(), field))

    def excuse(self, *pieces: Line) -> None:
        """Pass over lines, or parts of lines, in silence."""
        for at, text in pieces:
            self._digits[at] -= digits_in(text)
            self._words.discard(at)

    def shortened(self, line: Line, rest: str) -> Line:
        """What is left of a line, with all else in it excused."""
        if rest == line.text:
            return line
        self._digits[line.number] -= digits_in(line.text) - digits_in(rest)
        if not _WORD.search(rest):
            self._words.discard(line.number)
        return Line(line.number, rest)

    def without(self, pattern: re.Pattern[str], line: Line, replacement: str = "") -> Line:
        """The line, with every match of the pattern excused and replaced."""
        return self.shortened(line, pattern.sub(replacement, line.text))

    def joined(self, pieces: Sequence[Line]) -> Line:
        """Text that was broken across lines, as part of the line where it starts."""
        self.excuse(*pieces[1:])
        self._digits[pieces[0].number] += sum(digits_in(piece.text) for piece in pieces[1:])
        return Line(pieces[0].number, "".join(piece.text for piece in pieces))

    def close(self) -> tuple[Skipped, ...]:
        """Refuse the file if anything is still owed, and otherwise return what the report must name."""
        if self._three_decimals and self._points_group_thousands:
            raise refusal(self._three_decimals, _AMBIGUOUS)
        for line in self._lines:
            if self._digits[line.number] or line.number in self._words:
                raise refusal(
                    line, "was not read in full; give each line an index and one term, or start it with #"
                )
        return tuple(self._skipped[place] for place in sorted(self._skipped))


def _no_number(field: Line) -> FileError:
    if not field.text:
        return FileError(f"line {field.number}: a number is missing; fill it in or remove the empty place")
    if is_scientific(field.text):
        problem = (
            "is in scientific notation, so digits may be lost; print the terms as whole numbers, "
            "or in a spreadsheet format the column as text before they go in"
        )
    elif "..." in field.text:
        problem = "leaves terms out, so those after it have no index; give every term, or an index for each"
    elif re.fullmatch(r"#.*[!?#]|#N/A|Err:[0-9]+", field.text):
        problem = "is a spreadsheet's error; mend the formula or widen its column, and export it again"
    else:
        problem = "is not a whole number; correct it, or start the line with # if it is a comment"
    return refusal(field, problem)
