"""A stream of objects, read and written one at a time, with the messages about their lines."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from fishcount.errors import FishcountError, LimitError, ObjectError, RequestError
from fishcount.input.decoding import numbered_lines
from fishcount.limits.settings import Settings
from fishcount.matrices.forms import ReadableForm
from fishcount.matrices.forms.lines import LINE_OVERHEAD, ObjectText, object_texts, unquoted
from fishcount.matrices.forms.reading import order_from
from fishcount.matrices.forms.room import longest_text, require_room_to_read
from fishcount.matrices.forms.second_readings import second_reading
from fishcount.matrices.forms.tables import TableWatch, whole_value
from fishcount.matrices.sparse import SparseMatrix
from fishcount.text import plural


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
        texts = object_texts(numbered_lines(chunks, longest), self.source, longest)
        for found, value in self._as_one(texts, longest) if self.whole else self._one_by_one(texts):
            self._objects += 1
            self._some_ran_on |= found.last > found.first
            if result := self._converted(found, value):
                yield result

    def say_summary(self) -> None:
        """Say what can be known only at the end of the input."""
        if self._table.saw_a_table:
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
        yield everything, whole_value(held, self.source)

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
