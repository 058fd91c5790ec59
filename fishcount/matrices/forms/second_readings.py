"""Values that have a second customary reading, which gives another object than ours."""

import re

from fishcount.input.pasted import plain_latex
from fishcount.matrices.forms import ReadableForm
from fishcount.matrices.forms.notation import Unreadable, items, whole, without_name

_ROUND_BRACKETS = re.compile(r"(?:[A-Za-z][\w.]*)?\([0-9,\s]+\)")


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
    return bool(re.search(r"\b0[0-9]", text) and _flat_numbers(text)[1:]) and all(
        n[0] == "0" for n in items(text)
    )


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
        return list(map(whole, items(value)))
    except Unreadable:
        return []
