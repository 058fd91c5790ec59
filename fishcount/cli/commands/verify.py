"""`fishcount verify`: the paper's results, one by one."""

import sys
from textwrap import fill
from typing import Any

import click

from fishcount.analysis.verify import DEFAULT_SIZE, Outcome, verify
from fishcount.cli import options as shared
from fishcount.cli.options import Run
from fishcount.cli.progress import running
from fishcount.cli.words import Command
from fishcount.formats.json_text import document

COLUMNS = 80


@click.command(
    "verify",
    cls=Command,
    params=[
        shared.WORDS,
        shared.number(
            "--size", "-n", metavar="N", help=f"Enumerate up to size N; {DEFAULT_SIZE} by default."
        ),
        shared.format_option(("plain", "json"), help="The report for people, or for programs."),
        *shared.RUNNING,
    ],
)
def command(size: int | None, format: str | None, **options: Any) -> None:
    """Check each of the paper's results against enumeration.

    The last line checks the bijection for Theorem 4.1, to reduced size N-1. Self-dual orders go to size 3N/2,
    and counts by magnitude to at most 5, or 6 if self-dual. JSON says in full what was compared. The exit
    code is 1 if any result disagrees.
    """
    run = Run.from_options(options)
    with running(run, "Enumerating") as settings:
        outcomes = verify(size, settings)
    agree = not any(outcome.first_difference for outcome in outcomes)
    if format == "json":
        rows = ({key.replace("_", "-"): value for key, value in o._asdict().items()} for o in outcomes)
        sys.stdout.writelines(document({"status": "ok" if agree else "mismatch"}, "rows", rows))
    else:
        print(*map(_line, outcomes), sep="\n")
    raise click.exceptions.Exit(0 if agree else 1)


def _line(outcome: Outcome) -> str:
    verdict = f"DISAGREES, {outcome.first_difference}, among" if outcome.first_difference else "ok,"
    line = f"{outcome.result}: {verdict} {outcome.coefficients} {outcome.unit}: {outcome.subject}"
    return fill(line, COLUMNS, subsequent_indent="    ")  # Only a disagreement needs more than one line.
