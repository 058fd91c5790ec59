"""Usage errors: what a user probably meant by an option or a word that the command cannot take.

`usage_message` words click's errors, with a remedy of our own where click's guess would mislead. Each
function named `..._remedy` gives the end of a message. A remedy names only options that the command has, and
there is none where the word could mean several things.
"""

import re
from contextlib import suppress

import click

from fishcount.cli.endings import FORMAT_BY_ENDING, PICTURE_ENDINGS, PLOT_FILE_ENDINGS, ending_of
from fishcount.cli.group import OTHER_COMMANDS, fishcount
from fishcount.errors import RequestError
from fishcount.families.request import FAMILIES, make_request
from fishcount.text import did_you_mean, normal_form, quoted, shell_word

_RANGE = r"\[?([0-9]+) ?(?:\.{2,3}|[-:\u2013]|to) ?([0-9]+)\]?"

# An option that a command lacks, and the option that does the same job there. The first comes from another
# command, from other programs or from the literature.
_COUNTERPARTS = {
    "--terms": "--size",
    "--size": "--terms",
    "--by": "--of",
    "--of": "--by",
    "--to": "--size",
    "--check": "--double-check",
    "--verify": "--double-check",
    "--start": "--from",
    "--rigid": "--primitive",
    "--dimension": "--magnitude",
    "--label": "--labelled",
    "--labels": "--labelled",
    "--modulo": "--mod",
    "--modulus": "--mod",
    "--form": "--as",
    "--plot": "--plot-file",
    **{f"--{ending[1:]}": "--plot-file" for ending in PICTURE_ENDINGS},
}
_CAVEATS = {"--dimension": ", and bound the entries, as --primitive does"}
# These might bound the size or the entries, or name a statistic.
_AMBIGUOUS = ("--min", "--max")


def usage_message(error: click.UsageError) -> str:
    """The cause, any remedy, and the way to the command's help, on one line."""
    context, cause = error.ctx, error.format_message().rstrip(".")
    if isinstance(error, click.NoSuchOption) and context:
        cause = _unknown_option(error.option_name, context)
    elif isinstance(error, click.BadOptionUsage) and error.option_name == "--plot":
        cause = "--plot draws in the terminal, and takes no file; use --plot-file"
    elif isinstance(error, click.MissingParameter) and error.param and error.param.name == "family":
        cause = f"this command needs a family; name one of {', '.join(FAMILIES)}"
    return f"{cause}. See '{context.command_path if context else 'fishcount'} --help'".replace("?. ", "? ")


def _unknown_option(name: str, context: click.Context) -> str:
    """The message for an option that the command lacks. What the name means counts before its spelling."""
    cause = f"{context.command.name} has no option {quoted(name)}"
    if name in _AMBIGUOUS:
        return cause
    if remedy := _option_remedy(name.lower(), context):
        return f"{cause}; {remedy}"
    commands = (fishcount.get_command(context, command) for command in fishcount.list_commands(context))
    if any(name in option_names(command, context) for command in commands if command):
        # The name is no misspelling, so an option that looks like it would do another job.
        return (
            cause if context.parent else f"{cause}; put it after a command, as in 'fishcount general -n 10'"
        )
    options = [option[2:] for option in option_names(context.command, context) if option[:2] == "--"]
    return f"{cause}.{did_you_mean(name, options, '--')}".rstrip(".")


def _option_remedy(name: str, context: click.Context) -> str | None:
    """A remedy if the option is a negative size, a synonym, a family, another option's value or a command."""
    options, word = option_names(context.command, context), name.lstrip("-")
    if word.isdigit() and "--size" in options:
        return "give a size of 0 or more, as in --size 10"
    if _COUNTERPARTS.get(name) in options:
        return f"use {_COUNTERPARTS[name]}{_CAVEATS.get(name, '')}"
    if normal_form(word) in FAMILIES and "--size" in options and "--primitive" in options:
        return f"{normal_form(word)} is a family, so give it without hyphens, in place of the other"
    if remedy := choice_remedy(word, context) or statistic_remedy(word, context):
        return remedy
    if word in OTHER_COMMANDS and word != context.command.name:
        return f"{word} is a command of its own, which 'fishcount {word} --help' describes"
    return None


def is_meant_as_number(word: str) -> bool:
    """
    >>> [is_meant_as_number(word) for word in ("1e3", "5..10", "..10", "n=5", "minimal=5", "10.csv")]
    [True, True, True, True, False, False]
    """
    return bool(re.fullmatch(r"(n ?<?= ?)?[\[.+]*[0-9]([-+0-9.,:*^ \]eEkK\u2013]|to)*", word))


def number_remedy(text: str, context: click.Context, option: str = "--size") -> str:
    """How to write what was given to this option as 5..10, 1e3 or the like."""
    options = option_names(context.command, context)
    ends = re.fullmatch(_RANGE, text)
    if option not in ("--size", "--magnitude", "--from") or not (ends or ".." in text):
        return f"write it in digits, as in {option} 1000"
    if "--from" not in options:
        return f"this command takes one number, as in {option} 5"
    last = "--size" if option == "--from" else option
    if last not in options:
        return f"give only the first index, as in {option} 5"
    if ends and (len(ends[1]), ends[1]) <= (len(ends[2]), ends[2]):
        return f"write --from {ends[1]} {last} {ends[2]}"
    return f"give a range by its two ends, as in --from 5 {last} 10"


def file_remedy(word: str, context: click.Context) -> str | None:
    """The option that takes this name of a file."""
    options, ending = option_names(context.command, context), ending_of(word)
    if ending in PICTURE_ENDINGS and "--plot-file" in options:
        name = word if ending in PLOT_FILE_ENDINGS else word[: -len(ending)] + ".png"
        instead = ", not --plot, which draws in the terminal" if context.params.get("plot") else ""
        return f"write --plot-file {shell_word(name)}{instead}"
    is_text = ending == ".txt" or choice_remedy(FORMAT_BY_ENDING.get(ending, ""), context)
    return f"write --output {shell_word(word)}" if is_text and "--output" in options else None


def choice_remedy(word: str, context: click.Context) -> str | None:
    """The option that has this word among its fixed choices, as --format has latex and --as has ascent."""
    name = format_named(word)
    for parameter in context.command.params:
        if parameter.opts[0] in ("--format", "--as", "--entries"):
            for choice in parameter.shell_complete(context, ""):
                if normal_form(choice.value) == name:
                    return f"write {parameter.opts[0]} {choice.value}"
    return None


def statistic_remedy(word: str, context: click.Context) -> str | None:
    """--by or --where with this word, if the request would then be valid."""
    magnitude = None if context.params.get("magnitude") is None else 0
    for option, by, where in (("--by", word, ""), ("--where", "", word)):
        if option in option_names(context.command, context) and word.strip(", "):
            with suppress(RequestError):
                make_request(family_of(context), magnitude=magnitude, by=by, where=where)
                return f"write {option} {shell_word(word)}"
    return None


def option_names(command: click.Command, context: click.Context) -> list[str]:
    return [name for parameter in command.get_params(context) for name in parameter.opts if name[0] == "-"]


def family_of(context: click.Context) -> str:
    """A counting command is named after its family, and the others take one as an argument."""
    return str(context.params.get("family", context.command.name))


def format_named(word: str) -> str:
    """The name of the format that users also spell as b-file, CSV or tex."""
    return "latex" if normal_form(word) == "tex" else normal_form(word)
