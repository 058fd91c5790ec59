"""`fishcount list`: the objects themselves."""

import click

from fishcount.cli import options as shared
from fishcount.cli.output import Output
from fishcount.cli.typed import Command, Counted, Destination, Run
from fishcount.counting.limits import make_settings
from fishcount.counting.objects import object_request, objects_in
from fishcount.families.naming import capitalised, objects_of
from fishcount.formats import objects

FORMATS = ("table", "plain", "json")


@click.command(
    "list",
    cls=Command,
    params=[
        shared.FAMILY,
        shared.WORDS,
        shared.number("--size", "-n", metavar="N", help="Exactly this size; for reduced, this reduced size."),
        shared.number("--magnitude", metavar="N", help="Exactly this magnitude."),
        shared.PRIMITIVE,
        shared.MAX_ENTRY,
        shared.WHERE,
        shared.format_option(FORMATS),
        shared.OUTPUT,
        shared.FORCE,
    ],
)
def command(family: str, counted: Counted, destination: Destination, run: Run) -> None:
    """List the objects of one size, each once, in a fixed order.

    A terminal shows each matrix beside its intervals, and a pipe gets one object a line.
    FAMILY is general, primitive, selfdual, reduced or rowfishburn.

    \b
    Example:  fishcount list selfdual --size 4
    """
    request = object_request(
        family, counted.size, counted.magnitude, counted.primitive, counted.max_entry, counted.where
    )
    output = Output(destination, FORMATS)
    with_intervals = output.format == "json" and request.shape.is_order
    matrices = objects_in(request, make_settings(None, run.force), with_intervals)
    if output.format == "table":
        title = capitalised(
            f"{objects_of(request)}{',' * bool(request.where)} of {request.index.phrase} {request.last}"
        )
        with output.console() as console:
            objects.print_objects(console, title, matrices, request.shape)
    else:
        output.write(
            objects.json(matrices, request.shape) if output.format == "json" else objects.plain(matrices)
        )
