"""`fishcount draft`: a new OEIS entry, to be read, completed and signed."""

from typing import Any

import click

from fishcount.cli import options as shared
from fishcount.cli.commands.formula import WHAT_IS_COUNTED
from fishcount.cli.endings import FORMAT_BY_ENDING, ending_of
from fishcount.cli.messages import say, warn
from fishcount.cli.options import Counted, Destination, Run
from fishcount.cli.output import Output
from fishcount.cli.progress import running
from fishcount.cli.words import Command
from fishcount.errors import RequestError
from fishcount.families.request import DEFAULT_SIZE
from fishcount.families.triangle import for_trimming
from fishcount.formats.draft import Draft


@click.command(
    "draft",
    cls=Command,
    params=[
        *WHAT_IS_COUNTED,
        shared.output_option(["plain"]),
        *shared.RUNNING,
    ],
)
def command(family: str, **options: Any) -> None:
    """Write a new OEIS entry for any counts, in the internal format.

    It has the terms, double-checked, with a name, a formula, an example and a program. With one --by it is
    the triangle, as --trim lays it out. The length of the terms is the OEIS's, whatever the size; --from sets
    the offset. fishcount does not search the OEIS, but gives the address of a search.

    \b
    Examples:
      fishcount draft selfdual
      fishcount draft selfdual --by magnitude --output draft.txt
    """
    counted, destination = Counted.from_options(options), Destination.from_options(options)
    if counted.size is None and counted.magnitude is None:  # So that no --from is past the default size.
        counted = counted._replace(size=max(counted.start or 0, DEFAULT_SIZE))
    request = counted.request(family)
    if len(request.by) > 1:
        raise RequestError("an OEIS entry is a list or a triangle; keep one statistic in --by")
    if (ending := ending_of(destination.output or "")) in FORMAT_BY_ENDING:
        raise RequestError(f"a draft is plain text, and no {ending} file; end the name in .txt")
    if request.by:
        request = for_trimming(request._replace(last=max(request.last, 1)), counted.start)
    output = Output(destination._replace(format="plain"), ["plain"])
    with running(Run.from_options(options)) as settings:
        draft = Draft(request, settings)
        b_file = draft.b_file_command(settings)
    if duplicate := draft.duplicate():
        warn(duplicate)
    output.write(draft.lines())
    say(draft.confirmation)
    say(f"For the b-file, run: {b_file}")
    say(f"fishcount has not searched the OEIS. Before you submit, look at {draft.search_address}")
