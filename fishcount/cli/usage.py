"""Click's usage errors, with a remedy where its own guess would mislead."""

import click

from fishcount.cli.group import fishcount
from fishcount.families.request import FAMILIES
from fishcount.text import did_you_mean, quoted

# Options that do the same job in another command, or in the literature's other words.
# Click would suggest one that merely looks alike.
_COUNTERPARTS = {
    "--terms": "--size",
    "--size": "--terms",
    "--by": "--of",
    "--of": "--by",
    "--to": "--size",
    "--rigid": "--primitive",
    "--dimension": "--magnitude",
}
_CAVEATS = {"--magnitude": ", and bound the entries, as --primitive does"}


def usage_message(error: click.UsageError) -> str:
    context, cause = error.ctx, error.format_message().rstrip(".")
    if isinstance(error, click.NoSuchOption) and context:
        cause = _unknown_option(error.option_name, context)
    elif isinstance(error, click.MissingParameter) and error.param and error.param.name == "family":
        cause = f"it needs a family; name one of {', '.join(FAMILIES)}"
    return f"{cause}. See '{context.command_path if context else 'fishcount'} --help'".replace("?. ", "? ")


def _options_of(command: click.Command, context: click.Context) -> list[str]:
    return [option for parameter in command.get_params(context) for option in parameter.opts]


def _unknown_option(name: str, context: click.Context) -> str:
    options = _options_of(context.command, context)
    cause = f"{context.command.name} has no option {quoted(name)}"
    if name[1:].isdigit() and "--size" in options:
        return f"{cause}; give a size of 0 or more, as in --size 10"
    counterpart = _COUNTERPARTS.get(name.lower(), "")
    if counterpart in options:
        return f"{cause}; use {counterpart}{_CAVEATS.get(counterpart, '')}"
    commands = (fishcount.get_command(context, command) for command in fishcount.list_commands(context))
    if any(name in _options_of(command, context) for command in commands if command):
        return cause  # It is no misspelling, so a look-alike would do another job.
    # Without their hyphens, which would make all short names look alike.
    hint = did_you_mean(name.lstrip("-"), [option[2:] for option in options if option[:2] == "--"], "--")
    return f"{cause}.{hint}".rstrip(".")
