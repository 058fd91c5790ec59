"""`fishcount check`: computed terms against published ones, or against users' files."""

import os
import re
import shlex
import stat
import sys
from typing import Any, NamedTuple

import click

from fishcount.checking.check import FileCheck, check_reading, read_file
from fishcount.checking.comparison import MAX_INDEX, Subject
from fishcount.checking.terms import Reading, a_number_in
from fishcount.cli import options as shared
from fishcount.cli.commands.count import command_for
from fishcount.cli.messages import complain, warn
from fishcount.cli.options import Counted, Destination, Run
from fishcount.cli.progress import running
from fishcount.cli.words import Command
from fishcount.errors import FileError, FishcountError, RequestError
from fishcount.families.request import FAMILIES, find_family
from fishcount.families.triangle import for_trimming
from fishcount.formats import reports
from fishcount.formats.bfile import flaws_in
from fishcount.formats.json_text import document
from fishcount.oeis.catalogue import as_a_number, check_published, find_oeis_entry, oeis_catalogue
from fishcount.oeis.sequences import sequence_of
from fishcount.text import quoted, shell_word

STATUSES = ("ok", "mismatch", "error")  # by exit code

_B_FILE_NAME = re.compile(r"(?i)b[0-9]{6}(?![0-9]|.*\.gz$)")
_RANGE_OF_ENTRY = r"--(from|terms)[ =]+([0-9]{1,10})\b"
_TERMS = re.compile(r"[][{}(0-9 +-]*[0-9][, ][][{}()0-9,. +-]*")


class _Asked(NamedTuple):
    """The values of --as, --strict, --from and --to."""

    given: Subject | None
    strict: bool
    start: int | None
    to: int | None


@click.command(
    "check",
    cls=Command,
    params=[
        click.Argument(
            ["files"], nargs=-1, type=click.Path(readable=False, allow_dash=True), metavar="[FILE]..."
        ),
        click.Option(
            ["--as", "what"],
            metavar="WHAT",
            shell_complete=shared.completing(lambda: [*oeis_catalogue(), *FAMILIES]),
            help=f"An A-number, or a quoted command such as {shell_word('selfdual --primitive')}.",
        ),
        shared.number("--to", metavar="N", help="Fail unless every index up to N is there, and whole rows."),
        shared.number("--from", "start", metavar="M", help="The terms start at index M."),
        shared.flag(
            "--strict", help="For CI: allow only terms, blank lines and # comments, and guess nothing."
        ),
        shared.format_option(("plain", "json"), help="The report for people, or for programs."),
        *shared.RUNNING,
    ],
)
def command(
    files: tuple[str, ...],
    what: str | None,
    strict: bool,
    start: int | None,
    to: int | None,
    format: str | None,
    **options: Any,
) -> None:
    """Check anyone's terms against computed ones.

    FILE is a b-file, a pasted list, a spreadsheet's export or fishcount's own output; - is standard
    input. Without --as, the file's name, its text or its terms say which sequence it is. With no FILE,
    the published values that are built in are checked, or under --strict standard input is read.
    The exit code is 0 if all agrees, 1 on a mismatch or a missing term, and 2 if a file cannot be read.

    \b
    Example:  echo 1, 1, 2, 3, 7, 13 | fishcount check - --as selfdual
    """
    run = Run.from_options(options)
    if strict and not files:
        files = ("-",)
    for option, value in (("--as", what), ("--from", start), ("--to", to)):
        if value is not None and not files:
            raise RequestError(
                f"{option} says what a file holds, but no file is given and standard input was not read; "
                "name a file, or use 'fishcount check -' to read standard input"
            )
        if isinstance(value, int) and abs(value) > MAX_INDEX:
            raise RequestError(f"{option} is over {MAX_INDEX:,}, far past what can be computed; lower it")
    if _TERMS.fullmatch(" ".join(files)) and not any(map(os.path.exists, files)):
        files = (" ".join(files),)  # Terms in place of files get one message, and not one each.
    asked = _Asked(None if what is None else parse_subject(what), strict, start, to)
    as_json = format == "json"
    code, records = _check_files(files, asked, as_json, run) if files else _check_published(as_json, run)
    if as_json:
        sys.stdout.writelines(document({"status": STATUSES[code]}, "files" if files else "entries", records))
    if not files and _has_redirected_input():
        sys.stdout.flush()
        warn(
            "standard input was not read, only the built-in values were checked; 'fishcount check -' reads it"
        )
    raise click.exceptions.Exit(code)


def _has_redirected_input() -> bool:
    """Whether standard input is a pipe or a file. It is not touched: a script may be running from it."""
    try:
        mode = os.fstat(sys.stdin.fileno()).st_mode
    except (AttributeError, OSError, ValueError):  # It is closed.
        return False
    return stat.S_ISFIFO(mode) or stat.S_ISREG(mode) or stat.S_ISSOCK(mode)


def _check_published(as_json: bool, run: Run) -> tuple[int, list[dict[str, object]]]:
    with running(run, "Checking") as settings:
        checks = check_published(settings)
    if not as_json:
        print(*map(reports.oeis_line, checks), sep="\n")
        print(f"{sum(check.agrees for check in checks)} of {len(checks)} entries agree with the OEIS.")
    return int(not all(check.agrees for check in checks)), list(map(reports.oeis_record, checks))


def _check_files(
    files: tuple[str, ...], asked: _Asked, as_json: bool, run: Run
) -> tuple[int, list[dict[str, object]]]:
    """Report on each file, and return the worst exit code with a JSON record for each."""
    worst = 0
    records: list[dict[str, object]] = []
    for path in files:
        name = "standard input" if path == "-" else path
        try:
            check, flaws = _check(path, asked, run)
        except FishcountError as error:
            complain(f"{name}: {error}")
            records.append({"file": path, "status": "error", "message": str(error)})
            worst = 2
            continue
        if not as_json:
            print(*reports.file_lines(name, check), sep="\n", flush=True)
        for flaw in flaws:
            warn(f"{name}: the OEIS would not take a b-file with {flaw}")
        records.append(reports.file_record(path, check) | {"b-file-flaws": flaws})
        worst = max(worst, int(not check.agrees))
    return worst, records


def _check(path: str, asked: _Asked, run: Run) -> tuple[FileCheck, list[str]]:
    """The verdict on a file, and under --strict what the OEIS would not take if it is named as a b-file."""
    given, strict, start, to = asked
    is_b_file = strict and _B_FILE_NAME.match(os.path.basename(path))
    flaws: list[str] = []
    if path == "-" and sys.stdin is None:
        raise FileError("it is closed; name a file")
    try:
        with click.open_file(path, "rb") as file:
            reading = read_file(path, file, given, strict, run.force)
            if is_b_file and file.seekable():
                file.seek(0)
                flaws = flaws_in(file.read())
    except OSError as error:
        raise FileError(f"cannot read it: {str(error.strerror).lower()}; {_remedy_for(path)}") from None
    with running(run, "Checking") as settings:
        check = check_reading(path, reading, given, strict, parse_subject, settings, start, to)
    return check, flaws + _flaws_of_indices(path, reading, given, check) if is_b_file else []


def _flaws_of_indices(path: str, reading: Reading, given: Subject | None, check: FileCheck) -> list[str]:
    """A b-file has an index before each term, and starts at the offset of the OEIS entry in its name."""
    if len(reading.terms[0].key) != 1 or reading.columns:
        return ["lines other than an index and a term"]
    first, offset = reading.terms[0].key[0], check.comparison.sequence.offset
    if record := oeis_catalogue().get(str(a_number_in(os.path.basename(path)))):
        offset = record.sequence.offset
    elif given and given.offset is not None:
        offset = given.offset
    return [f"a start at index {first}, after the offset {offset}"] if first > offset else []


def _remedy_for(path: str) -> str:
    """What to do about a path that cannot be read, which may be terms or an A-number instead."""
    if _TERMS.fullmatch(path):
        terms = ",".join(re.findall("-?[0-9]+", path))
        return f"look terms up with 'fishcount oeis {terms}', or pipe them into 'fishcount check -'"
    if as_a_number(path) in oeis_catalogue():
        return f"use --as {path} with a file, or 'fishcount oeis {path}'"
    return "check the path"


def parse_subject(what: str) -> Subject:
    """What an A-number or a command line says of a file: its sequence, its numbering, and where it ends."""
    try:
        words = shlex.split(what)
        words = words[1:] if words[:1] == ["fishcount"] else words
        name, *arguments = words[1:2] if words[:1] == ["oeis"] and words[1:] else words or [""]
        if as_a_number(name) and re.fullmatch(f"(?: ?{_RANGE_OF_ENTRY})*", " ".join(arguments)):
            return _entry_as_subject(name, what)
        family = find_family(name)
        # `fishcount oeis` lists commands that end in N.
        has_end, arguments = (
            "N" not in arguments,
            [str(MAX_INDEX) if word == "N" else word for word in arguments],
        )
        options = command_for(family).options_in(arguments)
        counted, offset = Counted.from_options(options), Destination.from_options(options).offset
    except (click.UsageError, ValueError) as error:
        cause = error.format_message() if isinstance(error, click.UsageError) else str(error)
        raise RequestError(f"{quoted(what)} names no sequence: {cause}") from None
    if counted.size is None and counted.magnitude is None:
        has_end, counted = False, counted._replace(size=counted.start)
    request = counted.request(family.name)
    if options["trim"]:
        request = for_trimming(request, counted.start)
    return Subject(
        sequence_of(request, options["trim"]), offset, stated_end=request.last if has_end else None
    )


def _entry_as_subject(a_number: str, command: str) -> Subject:
    sequence = find_oeis_entry(a_number).sequence
    values = {option: int(value) for option, value in re.findall(_RANGE_OF_ENTRY, command)}
    end = values.get("from", sequence.offset) + values["terms"] - 1 if "terms" in values else None
    return Subject(sequence, start=values.get("from"), stated_end=end)
