"""`fishcount list`: the objects themselves."""

from typing import Any

import click

from fishcount.cli import options as shared
from fishcount.cli.objects import WHICH, WRITING, Showing, request_for
from fishcount.cli.options import Counted, Destination, Run
from fishcount.cli.words import Command
from fishcount.families.naming import capitalised
from fishcount.limits.work import make_settings
from fishcount.matrices.selection import objects_at, objects_in
from fishcount.matrices.sparse import sparse


@click.command("list", cls=Command, params=[*WHICH, shared.WHERE, *WRITING, shared.FORCE])
def command(family: str, form: str, **options: Any) -> None:
    """List the objects of one size, each once, in a fixed order.

    A terminal shows each matrix beside its intervals, and a pipe gets one object a line.
    FAMILY is general, primitive, selfdual, reduced or rowfishburn.

    \b
    Example:  fishcount list selfdual --size 4
    """
    counted = Counted.from_options(options)
    destination = Destination.from_options(options)
    run = Run.from_options(options)
    request = request_for(family, counted)
    showing, settings = Showing(request, form, destination), make_settings(None, run.force)
    matrices = objects_in(request, settings, showing.line_format.forms)
    showing.show(capitalised(objects_at(request)), map(sparse, matrices), settings)
