"""The input of `convert`: objects read and written one at a time, with the messages about their lines.

An object ends with its line, unless a bracket or a LaTeX environment is still open there.

>>> from fishcount.matrices.forms import matrix
>>> lines = [Line(1, "[[1 1]  # NumPy"), Line(2, " [0 1]]"), Line(3, "[[3]],")]
>>> [(found.place, found.text) for found in object_texts(lines, matrix, longest=100)]
[('line 1 to line 2', '[[1 1]\\n[0 1]]'), ('line 3', '[[3]]')]
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from fishcount.errors import FishcountError, LimitError, ObjectError, RequestError
from fishcount.input.comments import without_comments
from fishcount.input.decoding import Line, numbered_lines
from fishcount.input.pasted import ANSWER, after_prompts
from fishcount.limits.work import Settings
from fishcount.matrices.forms import ReadableForm, digraph6
from fishcount.matrices.forms.notation import NAME, Unreadable
from fishcount.matrices.forms.reading import order_from, second_reading
from fishcount.matrices.forms.room import longest_text, require_room_to_read
from fishcount.matrices.forms.tables import ObjectText, TableWatch, one_value, table_lines, unquoted
from fishcount.matrices.sparse import SparseMatrix
from fishcount.text import plural

# A line that is held costs as much memory as this many more characters.
LINE_OVERHEAD = 10

# The corners ⎡ and ⎦ start and end a matrix that SymPy draws.
_OPENING_AND_CLOSING = (("[", "]"), ("(", ")"), ("{", "}"), ("⟨", "⟩"), ("⎡", "⎦"), ("\\begin{", "\\end{"))
# A name whose value follows on the next line, LaTeX's dollars, or a spreadsheet's empty row.
_HOLDS_NO_OBJECT = re.compile(rf'{ANSWER.pattern}|{NAME}\s*:?=|\$\$?|(?:[,;\s]|"")*')
_LATEX_ROW_END_FIRST = re.compile(r"\s*\\\\(?=[\s0-9]*&)")


@dataclass
class Conversion:
    """One run of `convert`. `write` gives an order's output, and raises `ObjectError` if there is none."""

    source: ReadableForm
    write: Callable[[SparseMatrix], str]
    settings: Settings
    say: Callable[[str], None]
    dual: bool = False
    skip: bool = False
    whole: bool = False

    _objects: int = 0
    _some_ran_on: bool = False
    _has_noted: bool = False
    _skipped_in_source: int = 0  # no object of the source form
    _skipped_in_target: int = 0  # an order, but one that the target form cannot hold
    _table: TableWatch = field(init=False)

    def __post_init__(self) -> None:
        self._table = TableWatch(self.source)

    def results(self, chunks: Iterable[bytes]) -> Iterator[tuple[SparseMatrix, str]]:
        """Yield each order with its output. An error names the lines at fault."""
        longest = longest_text(self.settings)
        lines = numbered_lines(chunks, longest)
        texts = object_texts(table_lines(lines, self.say) if self.whole else lines, self.source, longest)
        for found, value in self._as_one(texts, longest) if self.whole else self._one_by_one(texts):
            self._objects += 1
            self._some_ran_on |= found.last > found.first
            if result := self._converted(found, value):
                yield result

    def say_summary(self) -> None:
        """Say what can be known only at the end of the input."""
        if self._table.saw_a_table():
            self.say(f"Note: each line was read as an object of its own; {self._table.advice}.")
        if skipped := self._skipped_in_source + self._skipped_in_target:
            reasons = [f"not {self.source.PHRASE}"] if self._skipped_in_source else []
            reasons += ["not self-dual, or empty"] if self._skipped_in_target else []
            total = plural(self._objects, "object" if self._some_ran_on else "line")
            self.say(f"Skipped {skipped} of {total}, as {', or '.join(reasons)}.")

    def _one_by_one(self, texts: Iterator[ObjectText]) -> Iterator[tuple[ObjectText, object]]:
        """Yield each text with the value that its form is to read."""
        for found in texts:
            self._require_room(found)
            self._table.see(found.text)
            yield found, unquoted(found.text)

    def _as_one(self, texts: Iterator[ObjectText], longest: float) -> Iterator[tuple[ObjectText, object]]:
        """Yield all the texts as one, with the one value that they make up."""
        held, length = [], 0
        for found in texts:
            held.append(found)
            if (length := length + len(found.text) + LINE_OVERHEAD) > longest:
                raise LimitError(
                    f"{found.place}: no more of one object would fit in memory; "
                    "drop --whole if each line is an object, or --force reads on anyway"
                )
        if not held:
            raise RequestError("--whole reads one object, but the input is empty; check where it comes from")
        everything = ObjectText(held[0].first, held[-1].last, "\n".join(found.text for found in held))
        self._require_room(everything)
        yield everything, one_value(held, self.source, self.say)

    def _require_room(self, found: ObjectText) -> None:
        try:
            require_room_to_read(found.text, self.source, self.settings)
        except LimitError as error:
            raise LimitError(f"{found.place}: {error}") from None

    def _converted(self, found: ObjectText, value: object) -> tuple[SparseMatrix, str] | None:
        """The order and its output, or None if the object is skipped."""
        order, result = None, None
        try:
            order = order_from(value, self.source, self.dual)
            result = order, self.write(order)
        except FishcountError as error:
            if not (self.skip and isinstance(error, ObjectError)):
                raise self._explained(error, found, value, was_read=order is not None) from None
            if order is None:
                self._skipped_in_source += 1
            else:
                self._skipped_in_target += 1
        if not self._has_noted and (doubt := second_reading(value, self.source)):
            self._has_noted = True
            self.say(f"Note: {found.place}: {doubt}.")
        return result

    def _explained(
        self, error: FishcountError, found: ObjectText, value: object, was_read: bool
    ) -> FishcountError:
        """The error with its place, and with each remedy that may apply."""
        parts = [f"{found.place}: {error}"]
        if isinstance(error, ObjectError) and (doubt := second_reading(value, self.source)):
            parts.append(doubt)
        if not (was_read or self.whole) and self._table.may_explain_failure(found.text):
            parts.append(self._table.advice)
        if isinstance(error, ObjectError) and not self.whole:
            parts.append("--skip drops such lines")
        return type(error)("; ".join(parts))


def object_texts(lines: Iterable[Line], form: ReadableForm, longest: float) -> Iterator[ObjectText]:
    """Yield each object's text without comments and prompts, as soon as its last line has arrived."""
    is_digraph6 = form is digraph6  # Brackets and prompts are among its letters.
    held: list[str] = []
    first = last = depth = length = 0
    lines = without_comments(_unlike_a_comment(line, is_digraph6) for line in lines)
    for (last, _), rest in ((line, line.text) for line in lines) if is_digraph6 else after_prompts(lines):
        text = rest.strip().removeprefix(digraph6.HEADER)
        if not held:
            if _HOLDS_NO_OBJECT.fullmatch(text):
                continue
            first = last
        held.append(text)
        depth += 0 if is_digraph6 else _opened(text)
        if depth <= 0:
            yield ObjectText(first, last, "\n".join(held).rstrip(",; \t"))
            held, depth, length = [], 0, 0
        elif (length := length + len(text) + LINE_OVERHEAD) > longest:
            raise LimitError(
                f"the bracket that opens in line {first} is still open in line {last}, and no more would "
                "fit in memory; close it, or --force reads on anyway"
            )
    if held:
        yield ObjectText(first, last, "\n".join(held))


def _opened(text: str) -> int:
    """How many more brackets and LaTeX environments the text opens than it closes."""
    return sum(text.count(a) - text.count(b) for a, b in _OPENING_AND_CLOSING if a in text or b in text)


def _unlike_a_comment(line: Line, is_digraph6: bool) -> Line:
    """Respell data that starts as a comment does: digraph6 without its "&", or LaTeX's end of a row."""
    if "\\\\" not in line.text and "```" not in line.text:
        return line
    if not is_digraph6:
        row_end = _LATEX_ROW_END_FIRST.match(line.text)
        return line._replace(text="\\cr " + line.text[row_end.end() :]) if row_end else line
    try:
        digraph6.size_and_body(line.text.strip())
    except Unreadable:
        return line
    return line._replace(text="&" + line.text.strip())
