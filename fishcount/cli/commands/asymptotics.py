"""`fishcount asymptotics`: growth laws and their constants."""

from typing import Any

import click

from fishcount.analysis.asymptotics import DEFAULT_SIZE, asymptotics_of
from fishcount.cli import options as shared
from fishcount.cli.options import Counted, Destination, Run
from fishcount.cli.output import Output
from fishcount.cli.progress import running
from fishcount.cli.words import Command
from fishcount.families.naming import command_of
from fishcount.formats.asymptotics import json, latex, plain, print_asymptotics, require_drawable

FORMATS = ("table", "plain", "json", "latex")


@click.command(
    "asymptotics",
    cls=Command,
    params=[
        shared.FAMILY,
        shared.WORDS,
        shared.number("--size", "-n", metavar="N", help=f"Use the terms up to N; {DEFAULT_SIZE} by default."),
        shared.PRIMITIVE,
        shared.MAX_ENTRY,
        shared.ENTRIES,
        shared.LABELLED,
        shared.CELL,
        shared.format_option(FORMATS),
        shared.output_option(FORMATS),
        shared.flag("--plot", help="Draw the approach to the constant."),
        shared.PLOT_FILE,
        *shared.RUNNING,
    ],
)
def command(family: str, **options: Any) -> None:
    """Show the growth law, and extrapolate its constant from the terms.

    The limit of the fraction of primitive objects is shown likewise. The two cover the paper's Facts 5.1
    and 5.2 and Conjectures 5.3 and 5.4. FAMILY is general, primitive, selfdual, reduced or rowfishburn.
    A cell must allow the entry 1, and have no negative weight.

    \b
    Example:  fishcount asymptotics selfdual --size 700
    """
    counted = Counted.from_options(options)
    destination = Destination.from_options(options)
    run = Run.from_options(options)
    output = Output(destination, FORMATS)
    request = counted._replace(size=DEFAULT_SIZE if counted.size is None else counted.size).request(family)
    with running(run) as settings:
        result = asymptotics_of(request, settings)
    if destination.plot or destination.plot_file:
        require_drawable(result)
    if output.format == "table":
        with output.console() as console:
            print_asymptotics(console, result)
    elif output.format == "latex":
        output.write(latex(result, f"fishcount asymptotics {command_of(request)}"))
    else:
        output.write(json(result) if output.format == "json" else plain(result))
    if output.wants_chart:
        from fishcount.formats.pictures import charts

        charts.approach(output.chart_console(), result)
    if output.picture_path:
        from fishcount.formats.pictures import figures

        output.save_figure(lambda: figures.approach(result))
