"""`fishcount convert`: orders from one form to another, as a stream."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

import click

from fishcount.cli import options as shared
from fishcount.cli.messages import say
from fishcount.cli.options import Destination, Run
from fishcount.cli.output import Output
from fishcount.cli.words import Command
from fishcount.errors import FileError, RequestError
from fishcount.families.shapes import Shape
from fishcount.formats.objects import LineFormat
from fishcount.limits.work import Settings
from fishcount.matrices.forms import FORMS, READABLE_FORMS, find_form, find_readable_form
from fishcount.matrices.forms.notation import shown
from fishcount.matrices.forms.room import require_room
from fishcount.matrices.forms.stream import Conversion
from fishcount.matrices.sparse import SparseMatrix
from fishcount.text import quoted

FORMATS = ("plain", "json")

CHUNK_BYTES = 2**16


def _form_argument(name: str, forms: tuple[str, ...]) -> click.Argument:
    return click.Argument([name], default="", metavar="FORM", shell_complete=shared.completing(lambda: forms))


@click.command(
    "convert",
    cls=Command,
    params=[
        _form_argument("source", READABLE_FORMS),
        _form_argument("target", FORMS),
        click.Argument(["file"], type=click.Path(readable=False), default="-"),
        shared.flag("--dual", help="Give the dual of each order."),
        shared.flag("--skip", help="Drop and count the lines that are no object of their form."),
        shared.flag("--whole", help="The input is one object, with a row, interval or arc on each line."),
        shared.format_option(FORMATS, help="json gives a record with the statistics."),
        shared.output_option(FORMATS),
        shared.PLOT_FILE,
        shared.FORCE,
    ],
)
def command(source: str, target: str, file: str, dual: bool, skip: bool, whole: bool, **options: Any) -> None:
    """Convert orders from one form to another, a line at a time.

    FORM is matrix, intervals, ascent, permutation, matching, poset, digraph6, rowfishburn for
    self-dual orders, or dot for output to Graphviz, which needs -O to draw several graphs. Without FILE
    it reads standard input. The exit code is 1 at a line that is no object of its form, and 2 at one that
    cannot be read.

    \b
    Example:  echo 0,1,0,2,2 | fishcount convert ascent permutation
    """
    destination = Destination.from_options(options)
    settings = Settings(force=Run.from_options(options).force)
    if not target:
        raise RequestError(
            f"convert needs the form to read and the form to write; name two of {', '.join(FORMS)}"
        )
    source_form, target_form = find_readable_form(source), find_form(target)
    if destination.output in (None, "-"):
        destination = destination._replace(format=destination.format or "plain")
    output = Output(destination, FORMATS)
    line_format = LineFormat(Shape.FISHBURN, target_form, output.format == "json")
    forms = line_format.forms

    def written(order: SparseMatrix) -> str:
        require_room(order, forms, settings)
        return line_format.line_of(order)

    conversion = Conversion(source_form, written, settings, say, dual=dual, skip=skip, whole=whole)
    results = conversion.results(_chunks(file))
    if destination.plot_file is None:
        output.write(line for _, line in results)
    else:
        _write_and_draw(list(islice(results, 2)), output)
    conversion.say_summary()


def _write_and_draw(results: list[tuple[SparseMatrix, str]], output: Output) -> None:
    """--plot-file takes exactly one order, so the first two results are enough to tell."""
    if not results:
        raise RequestError("--plot-file draws one order, and the input holds none; give one")
    if len(results) > 1:
        raise RequestError(
            "--plot-file draws one order, and the input holds more; "
            "give only one, or add --whole if its lines are the rows of one table"
        )
    from fishcount.formats.pictures.figures import object_figure

    order, line = results[0]
    output.write([line])
    title = f"An interval order of size {shown(order.size)}"
    output.save_figure(lambda: object_figure(title, order, is_order=True))


def _chunks(path: str) -> Iterator[bytes]:
    """Yield the bytes as they arrive. Results go out before each wait, so a program can talk line by line."""
    if path == "-" and sys.stdin is None:
        raise FileError("standard input is closed; name a file")
    with _explained(path):
        file = click.open_file(path, "rb")
    with file:
        while True:
            sys.stdout.flush()
            with _explained(path):
                chunk = file.read1(CHUNK_BYTES)  # type: ignore[attr-defined]
            if not chunk:
                return
            yield chunk


@contextmanager
def _explained(path: str) -> Iterator[None]:
    """Turn a failure to read the file into a message with a remedy."""
    try:
        yield
    except OSError as error:
        remedy = "check the path"
        if path.startswith(tuple("[({&0123456789")) and not path.rpartition(".")[2].isalpha():
            remedy = "give an object on standard input, as in 'echo 0,1,0 | fishcount convert ascent matrix'"
        name = "standard input" if path == "-" else quoted(path, 200)
        raise FileError(f"cannot read {name}: {str(error.strerror).lower()}; {remedy}") from None
