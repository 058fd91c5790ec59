"""Stray words, as in `selfdual 40` and `--by min, max`."""

import re

import click
from gmpy2 import mpz

from fishcount.errors import RequestError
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
            remedy = "remove it, or put its option before it"
            if "=" in word and "where" in options:
                remedy = f"write --where {word}"
            elif is_statistic(word) and "by" in options:
                remedy = f"write --by {word}"
            raise RequestError(f"{quoted(word)} belongs to no option; {remedy}")
