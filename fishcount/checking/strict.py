"""The reader of --strict: a b-file, a bare list of integers, or a machine format of fishcount's own.

Every line is terms, blank, a # comment or part of the format, and any other line is refused. Nothing is
skipped, and nothing of `checking.reading` is used.

>>> read_strictly([Line(1, "# Fishburn"), Line(2, "7 1014")]).terms
[GivenTerm(line=2, key=(7,), value=mpz(1014))]
"""

import json
import re
from typing import Any

from gmpy2 import mpz

from fishcount.checking.terms import GivenTerm, Reading, refusal
from fishcount.errors import FileError
from fishcount.families.statistics import is_statistic
from fishcount.file_format import DESCRIPTIVE_FIELDS, FORMAT_VERSION
from fishcount.input.comments import SHEET_ERROR
from fishcount.input.decoding import Line
from fishcount.text import quoted

_INTEGER = re.compile("-?[0-9]+")
# A spreadsheet's #REF! is no comment.
_COMMENT = re.compile(rf"^\s*(?!{SHEET_ERROR})#.*|\s#\s.*")
_COMMAND = re.compile("[#%] Command: (fishcount .*)")
_BEGIN = re.compile(r"\\begin\{(tabular|longtable)\}\{[rl|]+\}")
_ROW_END = re.compile(r" *\\\\\*?$")
_CORNER = r"$n \backslash k$"

_REMEDY = "correct the line, or start it with # if it is a comment"


def read_strictly(lines: list[Line], keys: int = 1) -> Reading:
    """The terms in a file's lines. `keys` is how many numbers the sequence has before each term in a row."""
    command = next((match[1].strip() for _, text in lines if (match := _COMMAND.match(text))), None)
    lines = [Line(at, rest) for at, text in lines if (rest := _COMMENT.sub("", text).strip())]
    reading = _read_format(lines, keys) if lines else Reading([])
    if not reading.terms:
        raise FileError("it has no terms; give a b-file or a list of whole numbers")
    return reading._replace(command=reading.command or command)


def _read_format(lines: list[Line], keys: int) -> Reading:
    """The first line says which format the file has. In LaTeX, comments come before that line."""
    first = lines[0].text
    if first.startswith("{"):
        return _json(lines)
    if next((text for _, text in lines if text[0] != "%"), "").startswith(r"\begin"):
        return _latex(lines)
    if _is_header(names := first.split(",")):
        return Reading(
            [_row(line, line.text.split(","), len(names)) for line in lines[1:]], tuple(names[:-1])
        )
    if "," in first or first.startswith("["):
        return Reading(_list_with_commas(lines))
    width = len(first.split())
    if len(lines) == 1 and width not in (2, keys + 1):
        return Reading([_row(lines[0], [field], 1) for field in first.split()])
    return Reading([_row(line, line.text.split(), width) for line in lines])


def _is_header(names: list[str]) -> bool:
    return (
        len(names) > 1
        and names[-1] == "count"
        and all(n in ("n", "k") or is_statistic(n) for n in names[:-1])
    )


def _integer(field: str, line: Line) -> mpz:
    if not _INTEGER.fullmatch(field):
        if line.text.startswith("%I A"):
            raise refusal(line, "starts an OEIS entry, which --strict does not read; drop --strict")
        raise refusal(line, f"is not whole numbers alone, as --strict requires; {_REMEDY}")
    return mpz(field)


def _row(line: Line, fields: list[str], width: int) -> GivenTerm:
    """The term of a row that must have `width` fields: any indices, and then the value."""
    *key, value = (_integer(field, line) for field in fields)
    if len(fields) != width:
        raise refusal(line, f"does not have the {width} columns of the first line; {_REMEDY}")
    return GivenTerm(line.number, tuple(map(int, key)), value)


def _list_with_commas(lines: list[Line]) -> list[GivenTerm]:
    """One list, perhaps in square brackets. A line may break only beside a comma or a bracket."""
    lines = list(lines)
    if lines[0].text.startswith("["):
        end = next((at for at, line in enumerate(lines) if line.text.endswith("]")), None)
        if end != len(lines) - 1:
            raise refusal(lines[-1 if end is None else end + 1], f"is not the end of the list; {_REMEDY}")
        lines[0] = lines[0]._replace(text=lines[0].text[1:])
        lines[-1] = lines[-1]._replace(text=lines[-1].text[:-1])
        lines = [line for line in lines if line.text]
    terms: list[GivenTerm] = []
    awaits_term = True
    for line in lines:
        terms += [_row(line, [field.strip()], 1) for field in line.text.removesuffix(",").split(",")]
        if not awaits_term:
            raise refusal(line, "follows a line that ends without a comma; give one list, or a b-file")
        awaits_term = line.text.endswith(",")
    if lines and awaits_term:
        raise refusal(lines[-1], "ends with a comma, so the list may be cut off; complete it")
    return terms


def _latex(lines: list[Line]) -> Reading:
    """A `tabular` or `longtable`: a header, and then a row for each count or for each n of a triangle."""
    lines = [line for line in lines if line.text[0] != "%" and line.text not in (r"\hline", r"\endhead")]
    if len(lines) < 3:
        return Reading([])
    begin, header, *body, end = lines
    if not (environment := _BEGIN.fullmatch(begin.text)):
        raise refusal(begin, f"does not begin a table as fishcount does; {_REMEDY}")
    if end.text != rf"\end{{{environment[1]}}}":
        raise refusal(end, f"is not the end of the table; {_REMEDY}")
    names = [field.strip() for field in _ROW_END.sub("", header.text).split("&")]
    if names[0] != _CORNER and not _is_header(names):
        raise refusal(header, f"is no header that fishcount writes; {_REMEDY}")
    rows = _latex_rows(body, len(names))
    if names[0] != _CORNER:
        return Reading([_row(line, fields, len(names)) for line, fields in rows], tuple(names[:-1]))
    ks = [str(_integer(k, header)) for k in names[1:]]
    terms = [
        _row(line, [n, k, count], 3)
        for line, (n, *counts) in rows
        for k, count in zip(ks, counts, strict=True)
        if count
    ]
    return Reading(terms, ("n", "k"))


def _latex_rows(lines: list[Line], width: int) -> list[tuple[Line, list[str]]]:
    """Each row with its fields. A line with no index continues the long numbers above it."""
    rows: list[tuple[Line, list[list[str]]]] = []
    for line in lines:
        fields = [field.strip(" $") for field in _ROW_END.sub("", line.text).split("&")]
        if len(fields) != width or not any(fields[1:]) or not (fields[0] or rows):
            raise refusal(line, f"is no row of the table; {_REMEDY}")
        if fields[0]:
            rows.append((line, []))
        rows[-1][1].append(fields)
    return [(line, list(map("".join, zip(*pieces, strict=True)))) for line, pieces in rows]


def _json(lines: list[Line]) -> Reading:
    """The JSON of a counting command or of `fishcount oeis`, with no field added."""
    try:
        text = "\n".join(line.text for line in lines)
        fields = json.loads(text, parse_int=str, object_pairs_hook=_without_repeats)
    except (json.JSONDecodeError, RecursionError) as error:
        line = lines[getattr(error, "lineno", 1) - 1]
        raise refusal(line, "breaks the JSON, or the JSON is cut off here; write the file again") from None
    foreign = "is not as in the JSON that fishcount writes; give a b-file, or leave out --strict"
    for name in fields:
        if name != "rows" and name not in DESCRIPTIVE_FIELDS:
            raise refusal(Line(_lines_with(name, lines)[0].number, name), foreign)
    names, rows = fields.get("columns"), fields.get("rows")
    if not isinstance(names, list) or not isinstance(rows, list) or not _is_header(list(map(str, names))):
        raise refusal(lines[0], foreign)
    if _integer(str(fields.get("format-version")), lines[0]) > FORMAT_VERSION:
        raise FileError("a later release of fishcount wrote it; upgrade fishcount")
    places = _lines_with("count", lines)
    terms = []
    for at, row in enumerate(rows):
        line = places[min(at, len(places) - 1)]
        if not isinstance(row, dict) or row.keys() != set(names):
            raise refusal(line, foreign)
        terms.append(_row(line, [str(row[name]) for name in names], len(names)))
    offset = None
    start = "offset" if "offset" in fields else "from"
    if start in fields and len(names) == 2:  # With --by, the first rows may be empty.
        offset = _row(_lines_with(start, lines)[0], [str(fields[start])], 1)
    return Reading(terms, tuple(names[:-1]), offset=offset, command=str(fields.get("command") or "") or None)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, value in pairs:
        if name in fields:
            raise FileError(f"its JSON has the field {quoted(name)} twice; keep one")
        fields[name] = value
    return fields


def _lines_with(name: str, lines: list[Line]) -> list[Line]:
    """The line of each JSON field of this name, for messages; the first line if none is found."""
    field = re.compile(rf'"{re.escape(name)}"\s*:')
    return [line for line in lines for _ in field.finditer(line.text)] or lines[:1]
