"""`fishcount stats`: exact means and variances."""

from typing import Any

import click

from fishcount.analysis.moments import moments_of
from fishcount.cli import options as shared
from fishcount.cli.messages import warn
from fishcount.cli.options import Counted, Destination, Run
from fishcount.cli.output import Output
from fishcount.cli.progress import running
from fishcount.cli.words import Command
from fishcount.errors import RequestError
from fishcount.families.statistics import find_statistic
from fishcount.formats.moments import DEFAULT_PLACES, NO_MEAN, WRITERS, MomentListing, latex_warning
from fishcount.input.arguments import whole_number

FORMATS = ("table", *WRITERS)
MOST_PLACES = 100_000


@click.command(
    "stats",
    cls=Command,
    params=[
        shared.FAMILY,
        shared.WORDS,
        click.Option(
            ["--of"],
            metavar="STAT",
            shell_complete=shared.completing(shared.statistic_names),
            help="The statistic, such as minimal, magnitude or size.",
        ),
        *shared.RANGE_AND_CELLS,
        shared.WHERE,
        shared.number(
            "--digits",
            metavar="D",
            help=f"Decimal places; {DEFAULT_PLACES} in tables. Without it, plain has exact fractions.",
        ),
        shared.format_option(FORMATS),
        shared.output_option(FORMATS),
        shared.flag("--plot", help="Draw the mean against the index."),
        shared.PLOT_FILE,
        *shared.RUNNING,
    ],
)
def command(family: str, of: str | None, digits: int | None, **options: Any) -> None:
    """Give the exact mean and variance of a statistic at each index.

    FAMILY is general, primitive, selfdual, reduced or rowfishburn.

    \b
    Problem 5.5, the mean size of a primitive k by k matrix:
      fishcount stats primitive --magnitude 20 --of size
    The numbers suggest k(k+1)/4, half of the cells, plus 2.744034.

    \b
    Problem 5.6, the mean number of minimal elements:
      fishcount stats general --size 100 --of minimal
    The numbers suggest about ln n + 0.08, with a variance of about ln n - 1.57.
    """
    counted = Counted.from_options(options)
    destination = Destination.from_options(options)
    run = Run.from_options(options)
    request = counted.request(family)
    if of is None:
        raise RequestError("stats needs a statistic; name one with --of, as in --of minimal")
    statistic = find_statistic(of, request.shape)
    places = None if digits is None else whole_number(digits, "--digits")
    if places and places > MOST_PLACES:
        raise RequestError(
            f"--digits is over {MOST_PLACES}; lower it, or take the exact fractions with --format csv"
        )
    output = Output(destination, FORMATS)
    with running(run) as settings:
        listing = MomentListing(request, statistic, moments_of(request, statistic, settings), places)
    if output.format == "table":
        from fishcount.formats.grid import Grid, print_table

        lacks_a_mean = any(moment.mean is None for moment in listing.moments)
        caption = f"'{NO_MEAN}' marks an index with no object, and so no mean." if lacks_a_mean else ""
        with output.console() as console:
            print_table(console, listing.title, [Grid(listing.header, listing.decimals())], caption)
    else:
        output.write(WRITERS[output.format](listing))
    if output.format == "latex" and (warning := latex_warning(listing)):
        warn(warning)
    if output.wants_chart:
        from fishcount.formats.pictures import charts

        charts.means(output.chart_console(), listing)
    if output.picture_path:
        from fishcount.formats.pictures import figures

        output.save_figure(lambda: figures.means(listing))
