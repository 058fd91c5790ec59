"""`fishcount FAMILY`: the counting commands."""

from typing import Any

import click

from fishcount.cli import options as shared
from fishcount.cli.messages import say, warn
from fishcount.cli.options import Counted, Destination, Run
from fishcount.cli.output import Output
from fishcount.cli.progress import running
from fishcount.cli.words import Command
from fishcount.counting.planner import METHODS, answer
from fishcount.errors import RequestError
from fishcount.families.request import Family, Request, require_no_negative_weight
from fishcount.families.statistics import MAGNITUDE, statistics_of
from fishcount.families.triangle import for_trimming, from_row_1
from fishcount.formats.bfile import length_notice, numbered_from
from fishcount.formats.counts import FORMATS, MOST_STATISTICS, WRITERS, latex_warning
from fishcount.formats.listing import Listing, listing_of
from fishcount.text import plural

# For each family: what it counts, its first terms, their source, and an example. A test computes the terms.
HELP = {
    "general": (
        "Count interval orders (Fishburn matrices) by size.",
        "1, 1, 2, 5, 15, 53, 217, 1014",
        "OEIS A022493",
        "--size 8 --by magnitude",
    ),
    "primitive": (
        "Count interval orders with no two indistinguishable elements.",
        "1, 1, 1, 2, 5, 16, 61, 271",
        "OEIS A138265",
        "--magnitude 10",
    ),
    "selfdual": (
        "Count self-dual interval orders by size.",
        "1, 1, 2, 3, 7, 13, 33, 72",
        "not in our OEIS table",
        "--size 1000 --format bfile --output selfdual.txt",
    ),
    "reduced": (
        "Count self-dual interval orders by reduced size.",
        "1, 2, 6, 24, 122, 760, 5630, 48426",
        "twice OEIS A158691, n > 0",
        "--size 12 --where isolated=0",
    ),
    "rowfishburn": (
        "Count upper-triangular matrices with no zero row, by size.",
        "1, 1, 3, 12, 61, 380, 2815, 24213",
        "OEIS A158691",
        "--size 100 --last",
    ),
}

PARAMETERS = [
    shared.WORDS,
    *shared.RANGE_AND_CELLS,
    shared.BY,
    shared.TRIM,
    shared.WHERE,
    shared.MOD,
    click.Option(
        ["--method"],
        type=click.Choice(METHODS, case_sensitive=False),
        default="auto",
        help="The fastest method, the paper's sum, or the matrices one by one.",
    ),
    shared.flag("--double-check", help="Confirm by a second calculation, modulo a random large prime."),
    shared.format_option(FORMATS),
    shared.number("--offset", metavar="K", help="With --format bfile, number the first term K."),
    shared.output_option(FORMATS),
    shared.flag("--plot", help="With one --by, draw the distribution at the last index."),
    shared.PLOT_FILE,
    *shared.RUNNING,
]


def command_for(family: Family) -> Command:
    summary, terms, source, example = HELP[family.name]
    names = (
        s.name + (f" ({', '.join(s.aliases)})" if s.aliases else "") for s in statistics_of(family.shape)
    )

    def count(method: str, double_check: bool, trim: bool, **options: Any) -> None:
        counted = Counted.from_options(options)
        request = counted.request(family.name)
        if trim:
            request = for_trimming(request, counted.start)
        output = Output(Destination.from_options(options), FORMATS)
        _count(request, trim, method, double_check, output, Run.from_options(options))

    return Command(
        family.name,
        callback=count,
        params=list(PARAMETERS),
        help=f"{summary}\n\n\b\nTerms:    {terms}, ... ({source})\n"
        f"Example:  fishcount {family.name} {example}",
        epilog=f"Statistics: {', '.join(names)}.",
    )


def _count(request: Request, trim: bool, method: str, double_check: bool, output: Output, run: Run) -> None:
    """Count, print, draw any pictures, and last of all report the double-check."""
    _require_showable(request, output)
    counted = from_row_1(request) if trim else request
    as_table = output.format in ("table", "longtable")
    with running(run) as settings:
        counts, confirmation = answer(counted, settings, method, double_check, as_table)
    listing = listing_of(request, counts, trim)
    counts = listing.counts
    if output.offset is not None:
        listing = numbered_from(output.offset, listing)
    if output.format == "table":
        from fishcount.oeis.catalogue import caption_of

        trimmed = [count for _, count in listing.sequence()] if trim else None
        listing = listing._replace(caption=caption_of(request, trimmed))
    print_listing(listing, output)
    if output.wants_chart:
        from fishcount.formats.pictures import charts

        charts.distribution(output.chart_console(), request, counts)
    if output.picture_path:
        from fishcount.formats.pictures import figures

        output.save_figure(lambda: figures.distribution(request, counts))
    if confirmation:
        say(confirmation)


def print_listing(listing: Listing, output: Output) -> None:
    """Write the counts in the chosen format, and say if the OEIS or LaTeX would not take the result."""
    if output.format != "table":
        output.write(WRITERS[output.format](listing))
        if output.format == "bfile" and (notice := length_notice(listing)):
            say(notice)
        if output.format == "latex" and (warning := latex_warning(listing)):
            warn(warning)
        return
    from fishcount.formats.grid import print_counts

    with output.console() as console:
        print_counts(console, listing, stored=output.path is not None)


def _require_showable(request: Request, output: Output) -> None:
    """Refuse, before any counting, what the chosen format or picture cannot show."""
    statistics = len(request.by)
    if output.offset is not None and output.format != "bfile":
        raise RequestError(
            f"--offset numbers a b-file, not the format {output.format}; use --format bfile, or drop --offset"
        )
    most = MOST_STATISTICS.get(output.format, statistics)
    if statistics > most:
        others = ("longtable, " if statistics <= MOST_STATISTICS["longtable"] else "") + "plain, csv or json"
        raise RequestError(
            f"--format {output.format} shows at most {plural(most, 'statistic')}, and --by gives "
            f"{statistics}; keep {most}" + (f", or use --format {others}" if output.offset is None else "")
        )
    if (output.wants_chart or output.picture_path) and request.modulus:
        raise RequestError(
            "residues are no distribution, so there is nothing to plot; drop --mod or the plot"
        )
    if output.wants_chart or output.picture_path:
        require_no_negative_weight(request, "a picture")
    if output.wants_chart and statistics != 1:
        example = "minimal" if request.index == MAGNITUDE else "magnitude"
        remedy = "keep one in --by" if statistics else f"give one, as in --by {example}"
        raise RequestError(f"--plot draws the distribution of one statistic; {remedy}")
    if output.picture_path and statistics > 2:
        raise RequestError(f"--plot-file shows at most two statistics, and --by gives {statistics}; keep two")
