"""Stray words, as in `selfdual 40` and `--by min, max`."""

import re
from contextlib import suppress

import click
from gmpy2 import mpz

from fishcount.errors import RequestError
from fishcount.families.request import make_request
from fishcount.families.statistics import is_statistic
from fishcount.text import quoted


def place_words(context: click.Context) -> None:
    """Give each stray word to the one option that it can belong to."""
    options = context.params
    for word in options.pop("words", ()):
        if options.get("where") and ("=" in word or options["where"][-1].endswith("=")):
            options["where"] = (*options["where"][:-1], f"{options['where'][-1]} {word}")
        elif re.fullmatch("[0-9]+", word) and options["size"] is None and options.get("magnitude") is None:
            options["size"] = int(mpz(word))
        elif options.get("of", "") is None and is_statistic(word):
            options["of"] = word
        elif options.get("by") and not word.isdigit():
            options["by"] += (word,)
        else:
            raise RequestError(f"{quoted(word)} belongs to no option; {_remedy(word, context)}")


def _remedy(word: str, context: click.Context) -> str:
    """An option is suggested only if it would take the word."""
    from shlex import quote

    options = context.params
    family = str(options.get("family", context.command.name))
    magnitude = None if options.get("magnitude") is None else 0
    for option, by, where in (("by", word, ""), ("where", "", word)):
        if option in options and word.strip(", "):
            with suppress(RequestError):
                make_request(family, magnitude=magnitude, by=by, where=where)
                return f"write --{option} {quote(word)}"
    return "remove it, or put its option before it"
