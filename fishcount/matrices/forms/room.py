"""The limit on memory, for reading an object and for writing one. A short line can describe a huge object."""

import sys
from collections.abc import Iterable
from math import inf

from fishcount.errors import LimitError
from fishcount.limits.cost import MEMORY_MARGIN, amount
from fishcount.limits.machine import available_memory
from fishcount.limits.work import Settings
from fishcount.matrices.forms import Form, ReadableForm
from fishcount.matrices.sparse import SparseMatrix

# Asking the system takes longer than converting a small object, so this many bytes are taken to be there.
ALWAYS_AVAILABLE = 10**6
# No form needs more than that to read a text of this length.
ALWAYS_READABLE = 2000
# Holding a text before it is priced takes a few copies, of up to four bytes a character.
BYTES_PER_HELD_CHARACTER = 20
# Memory is judged by counting characters, before parsing. The copies of the text, and its words:
_BYTES_PER_CHARACTER = 24
# A list, or the row of a table, with what the parser holds while the list is open.
_BYTES_PER_LIST = 200
_AS_SPACE_OR_X = bytes(ord("x" if chr(code) in "0123456789./+-eE" else " ") for code in range(256))


def require_room(matrix: SparseMatrix, forms: Iterable[Form], settings: Settings) -> None:
    """Refuse an object that would not fit in memory in all of these forms at once."""
    needs = {form.NAME: form.writing_memory(matrix) for form in forms}
    if (needed := sum(needs.values())) > ALWAYS_AVAILABLE:
        _require_memory(needed, f"in the form {max(needs, key=needs.__getitem__)} this object", settings)


def require_room_to_read(text: str, form: ReadableForm, settings: Settings) -> None:
    if len(text) > ALWAYS_READABLE:
        _require_memory(form.reading_memory(text), f"reading this object in the form {form.NAME}", settings)


def longest_text(settings: Settings) -> float:
    """The most characters of one object that may be held."""
    return inf if settings.force else max(available_memory(), ALWAYS_AVAILABLE) // BYTES_PER_HELD_CHARACTER


def _require_memory(estimate: int, subject: str, settings: Settings) -> None:
    """The message gives the estimate with its margin, since that is what is held against the memory."""
    can_ever_fit = estimate < sys.maxsize
    if settings.force and can_ever_fit:
        return
    available = available_memory()
    needed = estimate * MEMORY_MARGIN if can_ever_fit else inf
    if needed > available:
        more_than = "a little over " if amount(needed) == amount(available) else ""
        remedy = "free some, or --force tries it anyway" if can_ever_fit else "choose another form"
        raise LimitError(
            f"{subject} would take {more_than}{amount(needed)} of memory, "
            f"and {amount(available)} is available; {remedy}"
        )


def parsing_memory(text: str) -> int:
    """The bytes that the text takes as nested lists of words."""
    return _BYTES_PER_CHARACTER * len(text) + _BYTES_PER_LIST * sum(map(text.count, "[({<⟨;\n"))


def count_numbers(text: str) -> int:
    """
    >>> count_numbers("[[10, 2.5], [-3, 4]]")
    4
    """
    return (b" " + text.encode("ascii", "replace").translate(_AS_SPACE_OR_X)).count(b" x")


def count_letters(text: str) -> int:
    """At least the letters of a word, which may be written as digits alone."""
    numbers = count_numbers(text)
    return numbers if numbers > 2 else len(text)
