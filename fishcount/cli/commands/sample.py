"""`fishcount sample`: objects drawn uniformly at random."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import click
from gmpy2 import mpz

from fishcount.cli import options as shared
from fishcount.cli.objects import WHICH, WRITING, Showing, request_for
from fishcount.cli.options import Counted, Destination, Run
from fishcount.cli.progress import running
from fishcount.cli.words import Command
from fishcount.errors import RequestError
from fishcount.limits.work import Settings
from fishcount.matrices.sampling.drawing import samples_of, seed_from
from fishcount.matrices.selection import objects_at
from fishcount.matrices.sparse import SparseMatrix


@click.command(
    "sample",
    cls=Command,
    params=[
        *WHICH,
        shared.number("--count", "-c", metavar="C", help="Draw this many, independently; 1 by default."),
        shared.number("--seed", metavar="S", help="The same seed always gives the same objects."),
        *WRITING,
        shared.PLOT_FILE,
        *shared.RUNNING,
    ],
)
def command(family: str, count: int | None, seed: int | None, form: str, **options: Any) -> None:
    """Draw objects of one size, each exactly as likely as any other.

    A terminal shows each matrix beside its intervals, or a large one in overview, and a pipe gets
    one object a line. FAMILY is general, primitive, selfdual, reduced or rowfishburn.

    \b
    Example:  fishcount sample general --size 100 --count 5 --seed 1 --as ascent
    """
    counted = Counted.from_options(options)
    destination = Destination.from_options(options)
    run = Run.from_options(options)
    request = request_for(family, counted)
    count, seed = 1 if count is None else count, seed_from(seed)
    if destination.plot_file is not None and count != 1:
        raise RequestError("--plot-file draws one object; drop --count, or --plot-file")
    showing = Showing(request, form, destination)
    with running(run, "Preparing") as settings:
        matrices = samples_of(request, count, seed, settings, showing.line_format.forms)
    title = f"A sample of the {objects_at(request)}, with seed {mpz(seed)}"
    for_the_whole = (
        f"For the whole matrix, add --seed {mpz(seed)} and --format plain, --as FORM or --plot-file FILE."
    )
    if destination.plot_file is not None:
        from fishcount.formats.pictures.figures import object_figure

        matrix = next(matrices)
        showing.show(title, [matrix], settings, for_the_whole)
        showing.output.save_figure(lambda: object_figure(title, matrix, request.shape.is_order))
        return
    # A progress bar would get between the objects on a terminal, even if they reach it through a pipe.
    is_stored = showing.output.path is not None or _prints_to_a_file()
    with running(run._replace(quiet=run.quiet or not is_stored), "Drawing") as settings:
        showing.show(title, _with_progress(matrices, count, settings), settings, for_the_whole)


def _prints_to_a_file() -> bool:
    """Whether standard output is redirected to a regular file."""
    with suppress(OSError):
        return stat.S_ISREG(os.fstat(sys.stdout.fileno()).st_mode)
    return False


def _with_progress(
    matrices: Iterator[SparseMatrix], count: int, settings: Settings
) -> Iterator[SparseMatrix]:
    """Pass the matrices on, and report progress after each one."""
    work = settings.work()
    for matrix in matrices:
        yield matrix
        work.advance(1 / count)
