"""Stray words, as in `selfdual 40`, `--by min, max` and `--where minimal '>=' 2`."""

import re

import click
from gmpy2 import mpz

from fishcount.cli.hints import (
    choice_remedy,
    family_of,
    file_remedy,
    is_meant_as_number,
    number_remedy,
    statistic_remedy,
)
from fishcount.cli.options import Options
from fishcount.errors import RequestError
from fishcount.families.request import find_family
from fishcount.families.statistics import find_statistic, is_statistic
from fishcount.text import quoted, shell_word

# For each option, two patterns: the end of a value that needs more, and the start of a word that adds to it.
_CONTINUATIONS = {
    "--where": (r"([=<>]| \.\.)$", r"[\w-]* ?[=<>!]|\.\."),
    "--entries": (r"(,| \.\.)$", r",|\.\."),
    "--cell": (r"[-+*/^(]$", r"[+*/^()]|- "),
}


class Command(click.Command):
    """A click command that also takes stray words, and gives each to the option that it belongs to."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        rest = super().parse_args(ctx, rejoined(args))
        if not ctx.resilient_parsing:
            place_words(ctx)
        return rest

    def options_in(self, arguments: list[str]) -> Options:
        """The value of each option in these arguments. The command is not run."""
        return self.make_context(self.name, arguments, help_option_names=[]).params


def rejoined(arguments: list[str]) -> list[str]:
    """Put together the values that the shell has split at spaces.

    >>> rejoined(["10", "--where", "minimal", ">=", "2", "--entries", "1,", "3", "--last"])
    ['10', '--where', 'minimal >= 2', '--entries', '1, 3', '--last']
    """
    result: list[str] = []
    rule = None  # the continuation of the option whose value `result` ends with
    for word, following in zip(arguments, [*arguments[1:], ""], strict=False):
        is_option = re.match(r"--|-[a-zA-Z]", word)
        if (
            rule
            and not is_option
            and (re.search(rule[0], result[-1]) or re.match(rule[1], f"{word} {following}"))
        ):
            result[-1] += f" {word}"
            continue
        option = word.partition("=")[0] if is_option and "=" in word else result[-1] if result else ""
        rule = _CONTINUATIONS.get(option)
        result.append(word)
    return result


def place_words(context: click.Context) -> None:
    """Give each stray word to the one option that it can belong to, or else refuse it with a remedy."""
    options = context.params
    words = options.pop("words", ())
    for word in words:
        if re.fullmatch("[0-9]+", word) and options["size"] is None and options.get("magnitude") is None:
            options["size"] = int(mpz(word))
        elif options.get("where") and re.search("[=<>]", word) and not is_meant_as_number(word):
            options["where"] += (word,)
        elif options.get("of", "") is None and is_statistic(word):
            options["of"] = word
        elif options.get("by") and _may_be_statistics(word, context):
            options["by"] += (word,)
        else:
            raise RequestError(_refusal(word, words, context))
    for condition in options.get("where", ()):
        _require_value(condition.rpartition(",")[2], context)


def _may_be_statistics(word: str, context: click.Context) -> bool:
    """A misspelt statistic passes too, so that --by refuses it with the names to choose from."""
    return (
        not is_meant_as_number(word) and not file_remedy(word, context) and not _option_named(word, context)
    )


def _option_named(word: str, context: click.Context) -> str | None:
    """The remedy for a flag without its hyphens, or for a value without its option, such as latex."""
    if any(
        f"--{word}" in p.opts and isinstance(p, click.Option) and p.is_flag for p in context.command.params
    ):
        return f"write --{word}"
    return choice_remedy(word, context)


def _refusal(word: str, words: tuple[str, ...], context: click.Context) -> str:
    """The message for one of the stray `words`, which no option can take."""
    # A range with spaces in it, such as `5 10` or `5 to 10`.
    if ends := re.fullmatch(r"([0-9]+) (?:(?:to|-|\.\.) )?([0-9]+)", " ".join(words)):
        return f"{quoted(word)} belongs to no option; {number_remedy(f'{ends[1]}..{ends[2]}', context)}"
    size = re.fullmatch("(?:n|size)=([0-9]+)", word)
    if size and context.params.get("magnitude") is None:
        return f"{quoted(word)} belongs to no option; write --size {size[1]}"
    if is_meant_as_number(word) and not word.isdigit():
        return f"{quoted(word)} is not a size; {number_remedy(word, context)}"
    remedy = file_remedy(word, context) or _option_named(word, context) or statistic_remedy(word, context)
    return f"{quoted(word)} belongs to no option; {remedy or 'remove it, or put its option before it'}"


def _require_value(condition: str, context: click.Context) -> None:
    """Refuse a bare statistic, which is all that a shell leaves of `--where minimal>=2` without quotes."""
    if is_statistic(condition):
        name = find_statistic(condition, find_family(family_of(context)).shape).name
        raise RequestError(
            f"--where takes STAT=K, and {name} has no value; write --where {name}=2, or an inequality "
            f"in quotes, as in --where {shell_word(f'{name}>=2')}, because a shell takes < and > for files"
        )
