"""The options that several commands share, and three typed groups for their values.

Click calls a command's function with one keyword argument for each option. The function names the options
that are its own, takes the shared ones as `**options`, and builds from those each group that it needs:
`Counted`, `Destination` or `Run`. A field whose option the command lacks keeps its default.

>>> options = {"size": 8, "output": "terms.csv", "jobs": None, "quiet": True}
>>> Run.from_options(options)
Run(jobs=None, quiet=True, force=False)
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import click
from click.shell_completion import CompletionItem
from gmpy2 import mpz

from fishcount.cli.endings import PLOT_FILE_ENDINGS, endings_for
from fishcount.cli.hints import format_named, number_remedy, option_names
from fishcount.families.request import FAMILIES, Request, make_request
from fishcount.families.statistics import STATISTICS
from fishcount.text import quoted

_Completer = Callable[[click.Context, click.Parameter, str], list[CompletionItem]]
Options = Mapping[str, Any]


class _WholeNumber(click.ParamType):  # type: ignore[type-arg, unused-ignore]
    """An integer of any length. A lower layer checks its range, for Python callers too."""

    name = "integer"

    def convert(self, value: object, param: click.Parameter | None, ctx: click.Context | None) -> int:
        if not re.fullmatch(r"-?[0-9]+(_[0-9]+)*", str(value).strip()):
            remedy = (
                number_remedy(str(value), ctx, param.opts[0])
                if ctx and isinstance(param, click.Option)
                else "write it in digits, as in 1000"
            )
            self.fail(f"{quoted(str(value))} is not a whole number; {remedy}", param, ctx)
        return int(mpz(str(value).replace("_", "")))


WHOLE_NUMBER = _WholeNumber()


class _Format(click.Choice[str]):
    """A choice among formats that also takes other spellings, such as b-file and tex."""

    def convert(self, value: object, param: click.Parameter | None, ctx: click.Context | None) -> str:
        name = format_named(str(value))
        if ctx and f".{name}" in PLOT_FILE_ENDINGS and "--plot-file" in option_names(ctx.command, ctx):
            self.fail(f"a picture is no format; write --plot-file picture.{name}", param, ctx)
        return super().convert(name if name in self.choices else value, param, ctx)


def completing(choices: Callable[[], Iterable[str]], ending: str = "") -> _Completer:
    """A shell completion for the last item of a list with commas. It adds `ending` to each choice."""

    def complete(_context: click.Context, _parameter: click.Parameter, typed: str) -> list[CompletionItem]:
        before, comma, last = typed.rpartition(",")
        return [
            CompletionItem(before + comma + c + ending)
            for c in choices()
            if c.lower().startswith(last.lower())
        ]

    return complete


def statistic_names() -> list[str]:
    return [statistic.name for statistic in STATISTICS]


def number(*names: str, metavar: str, help: str) -> click.Option:
    return click.Option(names, type=WHOLE_NUMBER, metavar=metavar, help=help)


def flag(*names: str, help: str) -> click.Option:
    return click.Option(names, is_flag=True, help=help)


def format_option(
    formats: Sequence[str], help: str = "By default, table on a terminal and plain elsewhere."
) -> click.Option:
    return click.Option(["--format", "-f"], type=_Format(formats), help=help)


def output_option(formats: Sequence[str], *own_endings: str) -> click.Option:
    """--output for a command with these formats. Its help names only the endings that the command takes."""
    endings = " or ".join(", ".join([*endings_for(formats), *own_endings]).rsplit(", ", 1))
    setting = endings and f"; the ending {endings} sets the format"
    return click.Option(
        ["--output", "-o"],
        type=click.Path(readable=False),
        metavar="FILE",
        help=f"Replace FILE once the result is complete{setting}.",
    )


FAMILY = click.Argument(["family"], shell_complete=completing(lambda: FAMILIES))
# Catches `selfdual 40` and `--by min, max`; see `cli.words`.
WORDS = click.Argument(["words"], nargs=-1, metavar="[N]")

SIZE = number("--size", "-n", metavar="N", help="Every index from 0 to N; 20 if no range is given.")
MAGNITUDE = number(
    "--magnitude", metavar="N", help="Index by magnitude, the matrix's dimension; entries need a bound."
)
START = number("--from", "start", metavar="M", help="Start at index M.")
LAST = flag("--last", help="Print index N alone.")
PRIMITIVE = flag("--primitive", help="Entries at most 1: no two elements are indistinguishable.")
MAX_ENTRY = number("--max-entry", metavar="K", help="Entries at most K.")
LABELLED = flag("--labelled", "--labeled", help="Labelled elements.")
ENTRIES = click.Option(
    ["--entries"],
    metavar="LIST",
    shell_complete=completing(lambda: ("odd", "even")),
    help="The nonzero entries allowed: 1,2,5 or 1,3..6 or 2.. or odd or even.",
)
CELL = click.Option(
    ["--cell"],
    metavar="SERIES",
    help="The series of one cell, such as '(1+x)/(1-x)': the entry k weighs its coefficient of x^k.",
)
BY = click.Option(
    ["--by"],
    multiple=True,
    metavar="STAT[,STAT...]",
    shell_complete=completing(statistic_names),
    help="Split each count by these statistics.",
)
TRIM = flag(
    "--trim", help="With one --by, the triangle as in the OEIS: from row 1, without margins of zeros."
)
WHERE = click.Option(
    ["--where"],
    multiple=True,
    metavar="STAT=K[,...]",
    shell_complete=completing(statistic_names, "="),
    help="Only objects with these values. K may be a range: A..B, A.. or ..B. In quotes, <, <=, > and >= "
    "may replace the =.",
)
MOD = number("--mod", metavar="M", help="Counts modulo M.")
PLOT_FILE = click.Option(
    ["--plot-file"],
    type=click.Path(readable=False),
    metavar="FILE",
    help="Write a picture: .png, .svg or .pdf.",
)
FORCE = flag("--force", help="Run past the limits on time and memory.")
RUNNING = (
    number("--jobs", "-j", metavar="J", help="Cores to use; all by default."),
    flag("--quiet", "-q", help="No progress bar."),
    FORCE,
)
RANGE_AND_CELLS = (SIZE, MAGNITUDE, START, LAST, PRIMITIVE, MAX_ENTRY, ENTRIES, LABELLED, CELL)


class Counted(NamedTuple):
    """What is counted. The fields are keywords of `make_request`, which validates them."""

    size: int | None = None
    magnitude: int | None = None
    start: int | None = None
    last: bool = False
    primitive: bool = False
    max_entry: int | None = None
    labelled: bool = False
    entries: str | None = None
    cell: str | None = None
    by: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    mod: int | None = None

    @classmethod
    def from_options(cls, options: Options) -> "Counted":
        return cls(**_only(cls._fields, options))

    def request(self, family: str) -> Request:
        return make_request(family, **self._asdict())


class Destination(NamedTuple):
    """Where the result goes, and in which format."""

    format: str | None = None
    offset: int | None = None
    output: str | None = None
    plot: bool = False
    plot_file: str | None = None
    has_plot_file: bool = False  # whether the command has that option at all

    @classmethod
    def from_options(cls, options: Options) -> "Destination":
        return cls(**_only(cls._fields, options), has_plot_file="plot_file" in options)


class Run(NamedTuple):
    """How to run. None of these options changes a result."""

    jobs: int | None = None
    quiet: bool = False
    force: bool = False

    @classmethod
    def from_options(cls, options: Options) -> "Run":
        return cls(**_only(cls._fields, options))


def _only(names: tuple[str, ...], options: Options) -> Options:
    return {name: options[name] for name in names if name in options}
