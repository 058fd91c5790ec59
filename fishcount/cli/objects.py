"""What `list` and `sample` share: their options, and showing the objects in the form that was asked for."""

from collections.abc import Iterable, Iterator

import click

from fishcount.cli import options as shared
from fishcount.cli.options import Counted, Destination
from fishcount.cli.output import Output
from fishcount.errors import RequestError
from fishcount.families.request import Request
from fishcount.formats.objects import LineFormat
from fishcount.limits.work import Settings
from fishcount.matrices.forms import FORMS, Form, find_form, matrix
from fishcount.matrices.forms.room import require_room
from fishcount.matrices.selection import object_request
from fishcount.matrices.sparse import SparseMatrix

FORMATS = ("table", "plain", "json")

WHICH = (
    shared.FAMILY,
    shared.WORDS,
    shared.number("--size", "-n", metavar="N", help="Exactly this size; for reduced, this reduced size."),
    shared.number("--magnitude", metavar="N", help="Exactly this magnitude."),
    shared.PRIMITIVE,
    shared.MAX_ENTRY,
    shared.ENTRIES,
)
WRITING = (
    click.Option(
        ["--as", "form"],
        default="matrix",
        metavar="FORM",
        shell_complete=shared.completing(lambda: FORMS),
        help=f"One of {', '.join(FORMS)}; matrix by default. dot gives a graph a line, and to draw several "
        "Graphviz needs -O, as in 'dot -Tsvg -O'.",
    ),
    shared.format_option(FORMATS),
    shared.output_option(FORMATS),
)


def request_for(family: str, counted: Counted) -> Request:
    cells = counted.primitive, counted.max_entry, counted.entries
    return object_request(family, counted.size, counted.magnitude, *cells, counted.where)


class Showing:
    """Writes the objects of one request. A form that does not suit them is refused before any work."""

    def __init__(self, request: Request, form: str, destination: Destination) -> None:
        self.output = Output(destination, FORMATS)
        self.line_format = LineFormat(request.shape, find_form(form), self.output.format == "json")
        _require_suitable(self.line_format.form, request)

    def show(
        self, title: str, matrices: Iterable[SparseMatrix], settings: Settings, whole: str | None = None
    ) -> None:
        """Draw the matrices for a terminal, or write one object a line. Only the form matrix is drawn.

        `whole` says how to get all of a matrix that is too large to draw.
        """
        matrices = self._fitting(matrices, settings)
        if self.output.format == "table" and self.line_format.form is matrix:
            from fishcount.formats.pictures.drawings import print_objects

            with self.output.console() as console:
                print_objects(console, title, matrices, self.line_format.shape, whole)
        else:
            self.output.write(map(self.line_format.line_of, matrices))

    def _fitting(self, matrices: Iterable[SparseMatrix], settings: Settings) -> Iterator[SparseMatrix]:
        """Pass the matrices on, but refuse the first whose line would not fit in memory."""
        forms = self.line_format.forms
        for one in matrices:
            require_room(one, forms, settings)
            yield one


def _require_suitable(form: Form, request: Request) -> None:
    if form is not matrix and not request.shape.is_order:
        raise RequestError(f"{request.family.objects} are no orders, and have no other form; drop --as")
    if form.NAME == "rowfishburn" and not request.shape.is_mirrored:
        raise RequestError(
            "only self-dual orders have the form rowfishburn; ask for selfdual or reduced, or drop --as"
        )
