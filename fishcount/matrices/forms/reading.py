"""One value or text as an order, the message that says why it is none, and the note on a second reading."""

import json
import re

from fishcount.errors import ObjectError, RequestError
from fishcount.input.pasted import plain_latex
from fishcount.matrices.forms import ReadableForm
from fishcount.matrices.forms.notation import NoSuchObject, Unreadable, integer, items, shown, without_name
from fishcount.matrices.sparse import SparseMatrix

_ROUND_BRACKETS = re.compile(r"(?:[A-Za-z][\w.]*)?\([0-9,\s]+\)")
_JSON_OBJECT = re.compile(r'\{\s*"')


def order_from(value: object, form: ReadableForm, dual: bool = False) -> SparseMatrix:
    """Raises `ObjectError` if the value is no object of the form, and `RequestError` if it is unreadable."""
    try:
        order = form.to_matrix(_field_of_record(value, form))
    except NoSuchObject as reason:
        raise ObjectError(f"this is not {form.PHRASE}: {reason}") from None
    except Unreadable as cause:
        raise cannot_read(value, form, cause) from None
    return order.dual() if dual else order


def cannot_read(value: object, form: ReadableForm, cause: Unreadable) -> RequestError:
    what = shown(value) if isinstance(value, str) else "this"
    remedy = cause.remedy or f"give one complete object, as in {form.EXAMPLE}"
    return RequestError(f"cannot read {what} in the form {form.NAME}: {cause}; {remedy}")


def _field_of_record(value: object, form: ReadableForm) -> object:
    """A record of `--format json` holds several forms, each under its name. Any other value is returned."""
    if not (isinstance(value, str) and _JSON_OBJECT.match(value) and '"matrix"' in value):
        return value
    try:
        record = json.loads(value, parse_int=str, parse_float=str)
    except (ValueError, RecursionError):
        return value
    if "diagonal" in record:  # This is no record, and its field "matrix" is not the order's.
        if form.NAME != "rowfishburn":
            raise Unreadable("it is a flag and a row-Fishburn matrix", "convert from rowfishburn")
        return record
    if form.NAME in record:
        return record[form.NAME]
    if form.NAME == "rowfishburn" and "intervals" not in record:
        return record  # It is that of a row-Fishburn matrix, so the form asks for the missing flag.
    raise Unreadable(f"this record has no {form.NAME}", "convert from matrix")


def second_reading(value: object, form: ReadableForm) -> str | None:
    """A sentence on how the value was read and what else it may mean; None if there is no doubt."""
    if form.NAME == "permutation" and isinstance(value, str) and _may_be_a_cycle(value):
        return "this was read in one-line notation, not as a cycle; write a cycle out, as [3,1,2] for (1,3,2)"
    if form.NAME == "ascent" and isinstance(value, str) and _may_be_several_words(value):
        return "this was read as letters padded with zeros, not as several words; give each word its own line"
    if form.NAME == "matching" and _may_be_an_involution(value):
        return (
            "this was read as one arc after another, not as an involution; "
            "give an involution by its arcs, as [[1,3],[2,4]] for [3,4,1,2]"
        )
    return None


def _may_be_a_cycle(text: str) -> bool:
    """Whether the text is numbers in round brackets, which as a cycle are another permutation."""
    if ")" not in text or not _ROUND_BRACKETS.fullmatch(without_name(plain_latex(text).strip())):
        return False
    numbers = _flat_numbers(text)
    as_cycle = dict(zip(numbers, numbers[1:] + numbers[:1], strict=True))
    return as_cycle != _as_function(numbers)


def _may_be_several_words(text: str) -> bool:
    """Whether the text is several numbers that all start with 0, as ascent sequences do, and one is long."""
    has_a_long_one = re.search(r"\b0[0-9]", text)
    return bool(has_a_long_one and _flat_numbers(text)[1:]) and all(n[0] == "0" for n in items(text))


def _may_be_an_involution(value: object) -> bool:
    """Whether the value lists the partner of each point, and those arcs are not its consecutive pairs."""
    if isinstance(value, str) and value.startswith("[["):  # Our own output is not worth parsing twice.
        return False
    numbers = _flat_numbers(value)
    partner = _as_function(numbers)
    if not all(point != other and partner.get(other) == point for point, other in partner.items()):
        return False
    return any(partner[left] != right for left, right in zip(numbers[::2], numbers[1::2], strict=True))


def _as_function(numbers: list[int]) -> dict[int, int]:
    """One-line notation, from 0 if there is a 0."""
    return dict(enumerate(numbers, 0 if 0 in numbers else 1))


def _flat_numbers(value: object) -> list[int]:
    """The numbers of a list that holds no lists, and none for any other value."""
    try:
        return list(map(integer, items(value)))
    except Unreadable:
        return []
