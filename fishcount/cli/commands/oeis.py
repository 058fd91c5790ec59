"""`fishcount oeis`: list the known OEIS entries, compute one, or look terms up."""

import re
from typing import Any

import click
from gmpy2 import mpz

from fishcount.cli import options as shared
from fishcount.cli.commands.count import print_listing
from fishcount.cli.messages import say
from fishcount.cli.options import Destination, Run
from fishcount.cli.output import Output
from fishcount.cli.progress import running
from fishcount.cli.words import Command
from fishcount.errors import FileError, RequestError
from fishcount.formats import oeis as oeis_formats
from fishcount.formats.counts import FORMATS
from fishcount.input.comments import without_comments
from fishcount.input.decoding import Line, numbered_lines
from fishcount.input.numbers import whole_in
from fishcount.input.pasted import (
    ANSWER,
    LATEX_THOUSANDS,
    after_prompts,
    plain_latex,
    without_types,
    words_in,
)
from fishcount.oeis.catalogue import OeisRecord, as_a_number, find_oeis_entry, oeis_catalogue
from fishcount.oeis.lookup import LookUp, look_up
from fishcount.text import plural, quoted

# A line of the OEIS's text reply, or of its internal format.
_FROM_THE_OEIS = re.compile(r"^(?:Search: |%S A[0-9]{6} )", re.MULTILINE)


@click.command(
    "oeis",
    cls=Command,
    params=[
        click.Argument(
            ["arguments"],
            nargs=-1,
            metavar="[A-NUMBER [T] | TERMS]",
            shell_complete=shared.completing(oeis_catalogue),
        ),
        shared.number(
            "--terms", "-n", metavar="T", help="How many terms; by default, as many as the OEIS page has."
        ),
        shared.number("--from", "start", metavar="M", help="Start at index M; by default, at the offset."),
        shared.flag("--double-check", help="Confirm by a second calculation, modulo a random large prime."),
        shared.format_option(FORMATS),
        shared.output_option(FORMATS),
        *shared.RUNNING,
    ],
)
def command(
    arguments: tuple[str, ...], terms: int | None, start: int | None, double_check: bool, **options: Any
) -> None:
    """List the known OEIS entries, compute one, or look terms up.

    An OEIS entry, named by its A-number or its address, is computed in its own offset and numbering. TERMS,
    with commas or spaces, are looked up among the OEIS entries and the families, and the exit code is 1 if
    none has them. Nothing uses the network.

    \b
    Example:  fishcount oeis A137251 --terms 10011 --format bfile
              fishcount oeis 1,1,2,5,15
    """
    destination, run = Destination.from_options(options), Run.from_options(options)
    if _names_an_entry(arguments):
        record = find_oeis_entry(arguments[0])
        _compute(record, _number_of_terms(arguments[1:], terms), start, double_check, destination, run)
        return
    given = {"--terms": terms is not None, "--from": start is not None, "--double-check": double_check}
    if option := next((name for name, is_given in given.items() if is_given), None):
        raise RequestError(
            f"{option} needs an entry of the OEIS; drop it, or name one, as in 'fishcount oeis A022493'"
        )
    if arguments:
        _look_up(_terms_in(" ".join(arguments)), destination, run)
    else:
        _list_catalogue(destination)


def _names_an_entry(arguments: tuple[str, ...]) -> bool:
    """Whether the arguments are meant as an A-number, perhaps with a number of terms, and not as terms.

    >>> [_names_an_entry(tuple(words.split())) for words in ("1014", "22493 10", "A45 10", "53 217", "1,1,2")]
    [True, True, True, False, False]
    """
    if not arguments:
        return False
    first, *others = arguments
    if as_a_number(first) and not others:
        return True
    if _as_plain_list(" ".join(arguments))[:1].isalpha() and not _FROM_THE_OEIS.search(" ".join(arguments)):
        return True
    return len(others) == 1 and as_a_number(first) in oeis_catalogue()


def _number_of_terms(words: tuple[str, ...], terms: int | None) -> int | None:
    """The value of --terms, which may also be given as the one word after the A-number."""
    if not words:
        return terms
    if len(words) > 1:
        raise RequestError(
            f"{quoted(words[1])} is one word too many; give one A-number, and at most the number of terms"
        )
    if terms is not None:
        raise RequestError("the number of terms is given twice; keep --terms")
    return shared.WHOLE_NUMBER.convert(words[0], None, None)


def _lines_of(text: str) -> list[Line]:
    return [line for line in numbered_lines([text.encode(errors="replace")]) if line.text.strip()]


def _as_plain_list(text: str) -> str:
    """The text without its comments, prompts, names of types and LaTeX."""
    rests = (ANSWER.sub("", rest) for _, rest in after_prompts(without_comments(_lines_of(text))))
    return plain_latex(LATEX_THOUSANDS.sub("", without_types("\n".join(rests)))).strip()


def _terms_of_reply(text: str) -> list[mpz]:
    """The terms of the OEIS entry in a reply of the OEIS, as `check` reads them."""
    from fishcount.checking.reading.reader import read

    try:
        return [term.value for term in read(_lines_of(text)).terms]
    except FileError as error:
        cause = str(error).rpartition("; ")[0]
        raise RequestError(f"cannot look this text up: {cause}; give terms such as 1,1,2,5,15") from None


def _terms_in(text: str) -> list[mpz]:
    """The terms of a pasted list, which may stand in brackets and end in an ellipsis."""
    if _FROM_THE_OEIS.search(text):
        return _terms_of_reply(text)
    inside = re.sub(r"\.{1,3}$", "", _as_plain_list(text).strip(" [](){}\\;\t\n"))
    terms = []
    for word in words_in(inside) or [text]:
        if (term := whole_in(word)) is None:
            raise RequestError(
                f"{quoted(word)} is no whole number; give an A-number, or terms such as 1,1,2,5,15"
            )
        terms.append(term)
    return terms


def _compute(
    record: OeisRecord,
    terms: int | None,
    start: int | None,
    double_check: bool,
    destination: Destination,
    run: Run,
) -> None:
    output = Output(destination, FORMATS)
    with running(run) as settings:
        computed = record.compute(terms, settings, start, double_check)
    listing = oeis_formats.listing_of_entry(record, computed)
    if output.format == "table":
        with output.console() as console:
            oeis_formats.print_entry(console, record.sequence, listing, stored=output.path is not None)
    else:
        print_listing(listing, output)
    if computed.confirmation:
        say(computed.confirmation)


def _list_catalogue(destination: Destination) -> None:
    output = Output(destination, ("table", *oeis_formats.CATALOGUE_WRITERS))
    if output.format == "table":
        with output.console() as console:
            oeis_formats.print_catalogue(console, oeis_catalogue().values())
    else:
        output.write(oeis_formats.CATALOGUE_WRITERS[output.format](oeis_catalogue().values()))


def _look_up(sought: list[mpz], destination: Destination, run: Run) -> None:
    output = Output(destination, ("table", *oeis_formats.OCCURRENCE_WRITERS))
    with running(run, "Searching") as settings:
        result = look_up(sought, settings)
    if output.format != "table":
        output.write(oeis_formats.OCCURRENCE_WRITERS[output.format](result.occurrences))
    elif result.occurrences:
        with output.console() as console:
            oeis_formats.print_occurrences(console, result.occurrences)
    if not result.occurrences:
        say(_no_match(len(sought), result))
        raise click.exceptions.Exit(1)


def _no_match(terms: int, result: LookUp) -> str:
    message = (
        f"No match for {plural(terms, 'term')} among the {result.searched} sequences that were searched."
    )
    if result.cut_short:
        message += f" In {result.cut_short} of them, numbers so large were too slow to reach."
    return f"{message} To compare terms with any one request, use 'fishcount check' with --as."
