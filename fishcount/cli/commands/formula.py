"""`fishcount formula`: the generating function of some counts."""

from collections.abc import Iterator
from textwrap import fill
from typing import Any

import click

from fishcount.cli import options as shared
from fishcount.cli.endings import FORMAT_BY_ENDING, ending_of
from fishcount.cli.options import Counted, Destination, Run
from fishcount.cli.output import Output
from fishcount.cli.progress import running
from fishcount.cli.words import Command
from fishcount.counting.planner import answer
from fishcount.families.naming import title_of
from fishcount.families.request import Counts, Request
from fishcount.symbolic.expression import added, multiplied, names
from fishcount.symbolic.formula import Formula, formula_of
from fishcount.symbolic.notations import OEIS

FORMATS = ("plain", "latex", "pari", "json")

# The last index of the first terms, unless a size is given: for a list, and for counts split by statistics.
FIRST_TERMS, FIRST_ROWS = 10, 4

# The options that say what is counted. --trim changes nothing, but any counting command may follow the word.
WHAT_IS_COUNTED = [
    shared.FAMILY,
    shared.WORDS,
    *shared.RANGE_AND_CELLS,
    shared.BY,
    shared.WHERE,
    shared.MOD,
    click.Option(["--trim"], is_flag=True, hidden=True, expose_value=False),
]


@click.command(
    "formula",
    cls=Command,
    params=[
        *WHAT_IS_COUNTED,
        shared.format_option(FORMATS, "By default plain, the OEIS's notation; pari is a PARI/GP program."),
        shared.output_option(FORMATS, ".gp"),
        *shared.RUNNING,
    ],
)
def command(family: str, **options: Any) -> None:
    """Print the generating function of any counts, or a program.

    Put the word formula before a counting command. The variable x marks the index, and y, z, u, v mark the
    statistics of --by. The size only says how far the first terms, or the program, run.

    \b
    Examples:
      fishcount formula selfdual
      fishcount formula general --by minimal --format latex
      fishcount formula selfdual --size 30 --format pari | gp -q
    """
    counted, destination = Counted.from_options(options), Destination.from_options(options)
    by_ending = (FORMAT_BY_ENDING | {".gp": "pari"}).get(ending_of(destination.output or ""), "plain")
    output = Output(destination._replace(format=destination.format or by_ending), FORMATS)
    request = counted.request(family)
    formula = formula_of(request)
    texts = {"latex": formula.latex, "pari": formula.pari}
    if output.format not in texts:
        if counted.size is None and counted.magnitude is None:
            request = request._replace(last=max(FIRST_ROWS if request.by else FIRST_TERMS, request.first))
        with running(Run.from_options(options)) as settings:
            counts = answer(request, settings).counts
        texts["plain"] = "".join(f"{line}\n" for line in _explained(formula, request, counts))
    output.write([texts.get(output.format) or _json(formula, texts)])


def _explained(formula: Formula, request: Request, counts: Counts) -> Iterator[str]:
    """The formula on one line, to be pasted, and then what it means."""
    yield from (str(formula), "")
    brackets = " Here [y^k] takes the coefficient of y^k." * bool(request.where)
    yield fill(f"{title_of(request)}: {formula.legend}.{brackets}", 79, break_on_hyphens=False)
    yield f"Source: {formula.source}."
    if not request.by:
        terms = ", ".join(str(counts.get((n,), 0)) for n in request.indices)
        yield f"Terms from {request.index.phrase} {request.first}: {terms}, ..."
        return
    variables = names(" ".join(formula.variables))[1:]
    monomials: dict[int, list[Any]] = {n: [] for n in request.indices}
    for (n, *values), count in sorted(counts.items()):
        monomials[n].append(multiplied([int(count), *map(pow, variables, values)]))
    yield from (f"{request.index.phrase} {n}: {OEIS(added(row))}" for n, row in monomials.items())


def _json(formula: Formula, texts: dict[str, str]) -> str:
    import json

    fields = {name: texts[name] for name in FORMATS[:-1]}
    return json.dumps({"formula": str(formula), "variables": formula.variables, **fields}, indent=2) + "\n"
