"""The `fishcount` command. Each subcommand is loaded only when it is named, to start quickly."""

import re
from importlib import import_module
from typing import NoReturn

import click

from fishcount import __version__
from fishcount.families.request import FAMILIES, suggestion
from fishcount.text import normal_form, quoted, shell_word

# Each of these is the attribute `command` of its module in `fishcount.cli.commands`.
OTHER_COMMANDS = (
    "formula",
    "draft",
    "list",
    "sample",
    "convert",
    "stats",
    "asymptotics",
    "oeis",
    "check",
    "verify",
)

# Other words for what a command does.
_SYNONYMS = {
    "gf": "formula",
    "submit": "draft",
    "generate": "list",
    "random": "sample",
    "mean": "stats",
    "moments": "stats",
    "statistics": "stats",
    "lookup": "oeis",
    "search": "oeis",
    "compare": "check",
    "version": "--version",
}

EXAMPLES = """\b
Examples:
  fishcount selfdual --size 40                  the counts at sizes 0 to 40
  fishcount general --size 8 --by magnitude     a triangle
  fishcount check b022493.txt                   a file against computed terms
"""


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*FAMILIES, *OTHER_COMMANDS]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        name = normal_form(cmd_name)
        if name in FAMILIES:
            from fishcount.cli.commands.count import command_for

            return command_for(FAMILIES[name])
        if name in OTHER_COMMANDS:
            command: click.Command = import_module(f"fishcount.cli.commands.{name}").command
            return command
        return None

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        command = self.get_command(ctx, args[0])
        if command or ctx.resilient_parsing:
            return command.name if command else None, command, args[1:]
        if args[0] == "help":
            return self.resolve_command(ctx, [*args[1:2], "--help"]) if args[1:] else _show_help(ctx)
        hint = _hint(args, self.list_commands(ctx))
        raise click.UsageError(f"there is no command {quoted(args[0])}.{hint}", ctx)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for heading, names in (("Counting commands", FAMILIES), ("Other commands", OTHER_COMMANDS)):
            commands = filter(None, (self.get_command(ctx, name) for name in names))
            with formatter.section(heading):
                formatter.write_dl([(str(c.name), c.get_short_help_str(80)) for c in commands])

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        formatter.write_paragraph()
        formatter.write_text(EXAMPLES)


def _hint(arguments: list[str], commands: list[str]) -> str:
    """A sentence, after a space, for a command line whose first word is no command."""
    word, *rest = arguments
    if re.fullmatch(r"[Aa]?[0-9][0-9, ]*", word):
        return _hint_for_number(word)
    if word.lower() == "count" and rest[:1] and normal_form(rest[0]) in FAMILIES:
        return f" To count, start with the family: fishcount {' '.join(map(shell_word, rest))}"
    if word.lower() in _SYNONYMS:
        return f" Did you mean {_SYNONYMS[word.lower()]}?"
    return suggestion(word, commands) or " To count, start with a family, as in 'fishcount general 10'"


def _hint_for_number(word: str) -> str:
    from fishcount.oeis.catalogue import as_a_number, oeis_catalogue

    if as_a_number(word) in oeis_catalogue():
        return f" For an OEIS entry, run 'fishcount oeis {word}'"
    if "," in word:
        return " To look terms up, put oeis before them, as in 'fishcount oeis 1,1,2,5,15'"
    if word.isdigit():
        return " Name a family before the size, as in 'fishcount general 40'"
    return " For the OEIS entries that we know, run 'fishcount oeis'"


def _show_help(context: click.Context) -> NoReturn:
    click.echo(context.get_help())
    context.exit()


@click.group(
    cls=_Commands,
    invoke_without_command=True,
    subcommand_metavar="COMMAND [ARGS]...",
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, "--version", message="fishcount %(version)s")
@click.pass_context
def fishcount(context: click.Context) -> None:
    """Exact counts of interval orders and Fishburn matrices, from V. Jelinek's paper
    "Counting Self-Dual Interval Orders". Each command has its own --help."""
    if not context.invoked_subcommand:
        _show_help(context)
