"""The forms in which an interval order is written. Each name in `FORMS` is a module here, and a `Form`."""

from importlib import import_module
from typing import Any, NamedTuple, Protocol, cast

from fishcount.errors import RequestError
from fishcount.matrices.sparse import SparseMatrix
from fishcount.text import did_you_mean, normal_form, quoted

READABLE_FORMS = (
    "matrix",
    "intervals",
    "ascent",
    "permutation",
    "matching",
    "poset",
    "digraph6",
    "rowfishburn",
)
FORMS = (*READABLE_FORMS, "dot")

# An order in some form, as JSON would hold it.
FormValue = list[Any] | dict[str, Any] | str


class Table(NamedTuple):
    """How a form spreads one object over many lines, for `--whole`."""

    on_each_line: str = ""  # empty if the lines are no rows, but one wrapped text
    width: int | None = None  # the numbers on a line; None if there are as many as lines
    without_size: str = ""  # if the size must stand above the rows, why rows alone are refused
    line_end: str = "\n"  # what joins the lines of a wrapped text


class Form(Protocol):
    NAME: str

    def from_matrix(self, matrix: SparseMatrix) -> FormValue:
        """The order in this form. Raises `ObjectError` if the form is only for other orders."""

    def writing_memory(self, matrix: SparseMatrix) -> int:
        """About the bytes that `from_matrix` and the text of its result take. It builds neither."""


class ReadableForm(Form, Protocol):
    PHRASE: str  # completes "this is not ..."
    EXAMPLE: str
    TABLE: Table

    def to_matrix(self, value: object) -> SparseMatrix:
        """The order that text or a Python value holds. Raises `Unreadable` or `NoSuchObject`."""

    def reading_memory(self, text: str) -> int:
        """About the bytes that `to_matrix` takes on this text. It parses nothing."""


def find_form(name: str) -> Form:
    """The form's module, which is imported only now, to keep start-up quick."""
    if normal_form(name) not in FORMS:
        raise RequestError(
            f"there is no form {quoted(name)}.{did_you_mean(name, FORMS)} Choose from {', '.join(FORMS)}"
        )
    return cast(Form, import_module(f"{__name__}.{normal_form(name)}"))


def find_readable_form(name: str) -> ReadableForm:
    form = find_form(name)
    if form.NAME not in READABLE_FORMS:
        raise RequestError(
            f"the form {form.NAME} is only written, never read; convert from {', '.join(READABLE_FORMS)}"
        )
    return cast(ReadableForm, form)
