"""JSON with named parts: ours, the OEIS's, that of hops and sloane, and a data frame's or a dictionary."""

import json
import re
from collections.abc import Iterator
from typing import TypeAlias

from gmpy2 import mpz

from fishcount.checking.reading.failures import require_no_failure
from fishcount.checking.reading.layouts.columns import NO_COUNTS, read_rows
from fishcount.checking.reading.layouts.entries import Record, read_records
from fishcount.checking.reading.layouts.lists import read_lists
from fishcount.checking.reading.ledger import Ledger, refusal
from fishcount.checking.reading.names import a_number_in, is_index_name, is_value_name
from fishcount.checking.reading.terms import (
    FORMAT_VERSION,
    Line,
    Passage,
    Reading,
    Term,
    Wanted,
    number,
    numbered,
)
from fishcount.errors import FileError

# A scalar is its own text, with its line. Numbers stay text, so that the ledger judges them all alike.
Value: TypeAlias = "Line | list[Value] | Fields"
Fields: TypeAlias = dict[str, Value]

_START = re.compile(r"""\s*(?:\[\s*)?\{\s*(?:["']|-?[0-9]+\s*:)""")
_SCALAR = re.compile(r""""[^"\\]*(?:\\.[^"\\]*)*"?|'[^']*'?|[^\s\[\]{},:"']+""")
# What our own files record of their request.
_OF_A_REQUEST = ("where", "entries", "cell")
_MOST_DEPTH = 20


def read_json(lines: list[Line], ledger: Ledger, wanted: Wanted) -> tuple[list[Reading], list[Line]]:
    """One value, or several that follow one another."""
    aside = [line for line in lines if line.text.startswith(("#", "//", "```", "$ "))]
    numbers = {line.number for line in aside}
    bare = [line for line in lines if line.number not in numbers] if aside else lines
    if not _START.match("".join(line.text[:80] for line in bare[:3])):
        return [], lines
    values, rest = _parsed(bare, ledger)
    objects = [item for value in values for item in (value if isinstance(value, list) else [value])]
    return _readings(objects, ledger, wanted), sorted(aside + rest)


def _parsed(lines: list[Line], ledger: Ledger) -> tuple[list[Value], list[Line]]:
    """The parser sees each scalar as its place in a table, which keeps its line and all its digits."""
    scalars: list[Line] = []

    def tagged(line: Line) -> str:
        def tag(match: re.Match[str]) -> str:
            scalars.append(Line(line.number, match[0].strip("\"'")))
            return f'"{len(scalars) - 1}"'

        return _SCALAR.sub(tag, line.text)

    def restored(value: object, depth: int = 0) -> Value:
        if isinstance(value, str):
            return scalars[int(value)]
        if depth > _MOST_DEPTH or not isinstance(value, list | dict):
            raise RecursionError
        if isinstance(value, list):
            return [restored(item, depth + 1) for item in value]
        fields: Fields = {}
        for place, item in value.items():
            name = scalars[int(place)]
            if name.text in fields:
                raise refusal(name, "is given twice; keep one")
            ledger.excuse(name)
            fields[name.text] = restored(item, depth + 1)
        return fields

    text, values, end = "\n".join(map(tagged, lines)), [], 0
    try:
        while start := re.compile(r"\s*(?=[\[{])").match(text, end):
            value, end = json.JSONDecoder().raw_decode(text, start.end())
            values.append(restored(value))
    except (json.JSONDecodeError, RecursionError) as error:
        line = lines[getattr(error, "lineno", 1) - 1].number
        raise FileError(f"line {line}: the JSON is broken or cut off here; write the file again") from None
    last = text.count("\n", 0, end)
    if text[end:].partition("\n")[0].strip():
        raise refusal(lines[last], "goes on after the end of the JSON; write the file again")
    return values, lines[last + 1 :]


def _readings(values: list[Value], ledger: Ledger, wanted: Wanted) -> list[Reading]:
    readings, records, rows = [], [], []
    for fields in map(_fields, values):
        if isinstance(results := fields.get("results"), list):  # The OEIS's answer to a search.
            records += [_record(_fields(result), ledger) for result in results]
            ledger.excuse(*_scalars({name: v for name, v in fields.items() if name != "results"}))
        elif isinstance(fields.get("data"), Line):
            records.append(_record(fields, ledger))
        elif "rows" in fields or "format-version" in fields:
            readings.append(_ours(fields, ledger))
        elif "seq" in fields:
            records.append(_of_hops(fields, ledger))
        elif all(re.fullmatch("-?[0-9]+", name) for name in fields):
            readings.append(_by_index(fields, ledger))
        elif all(isinstance(value, Line) for value in fields.values()):
            rows.append(fields)
        else:
            readings += _by_columns(fields, ledger, wanted)
    return [*readings, *read_records(records, ledger, wanted), *([_rows(rows, ledger)] if rows else [])]


def _record(fields: Fields, ledger: Ledger) -> Record:
    name = _scalar(fields.get("number", Line(0, ""))).text
    terms, offsets = ([_scalar(fields.pop(key))] if key in fields else [] for key in ("data", "offset"))
    ledger.excuse(*_scalars(fields))
    if not terms:
        raise FileError(NO_COUNTS)
    return Record(f"A{name:0>6}" if name.isdigit() else a_number_in(name), terms, offsets)


def _of_hops(fields: Fields, ledger: Ledger) -> Record:
    """sloane's names an entry where that of hops has the program."""
    terms = [piece for term in _scalars(fields.pop("seq")) for piece in (term, Line(term.number, ","))]
    for denominator in _scalars(fields.pop("denominators", [])):
        if ledger.number(denominator.text, denominator.number) != 1:
            raise refusal(
                denominator, "is a denominator, so a term is no whole number; apply laplace in hops"
            )
    offsets = [_scalar(fields.pop("offset"))] if "offset" in fields else []
    names = (value.text for value in fields.values() if isinstance(value, Line))
    a_number = next((name for name in names if re.fullmatch("A[0-9]{6}", name)), None)
    _excuse_notes(fields, ledger)
    if not terms:
        raise FileError(NO_COUNTS)
    return Record(a_number, terms, offsets)


def _ours(fields: Fields, ledger: Ledger) -> Reading:
    if "format-version" in fields:
        at, version = _scalar(fields.pop("format-version"))
        if ledger.number(version, at) > FORMAT_VERSION:
            raise FileError("a later release of fishcount wrote it; upgrade fishcount")
    rows = fields.pop("rows", None)
    if not isinstance(rows, list) or not all(isinstance(row, dict) and "count" in row for row in rows):
        raise FileError(NO_COUNTS)
    columns = [name.text for name in _scalars(fields.get("columns", []))]
    command, start = fields.get("command"), fields.get("offset", fields.get("from"))
    ledger.excuse(*_scalars([fields.pop(name) for name in _OF_A_REQUEST if name in fields]))
    _excuse_notes(fields, ledger)
    reading = _rows(list(map(_fields, rows)), ledger, columns)
    if isinstance(start, Line) and len(reading.columns) == 1:  # With --by, the first rows may be empty.
        reading = reading._replace(offset=Term(start.number, (), number(start.text, start.number)))
    return reading._replace(command=_unescaped(command.text) if isinstance(command, Line) else None)


def _unescaped(text: str) -> str:
    try:
        return str(json.loads(f'"{text}"'))
    except json.JSONDecodeError:
        return text


def _rows(rows: list[Fields], ledger: Ledger, columns: list[str] | None = None) -> Reading:
    names = columns or list(rows[0] if rows else ())
    if rows and len(names) > 2 and not any(map(is_value_name, names)) and not is_index_name(names[0]):
        raise FileError(NO_COUNTS)
    lines = []
    for row in rows:
        if not row or row.keys() != set(names):
            at = next(_scalars(row), Line(1, "")).number
            raise FileError(f"line {at}: a column is missing or added; make it like the other rows")
        lines.append(ledger.joined([_scalar(row[name]) for name in reversed(names)]).number)
    return read_rows(names, [[_scalar(row[name]).text for name in names] for row in rows], lines, ledger)


def _by_index(fields: Fields, ledger: Ledger) -> Reading:
    """The names, which were set aside with all names, are the indices."""
    values = list(map(_scalar, fields.values()))
    terms = [ledger.term([text], at) for at, text in values]
    return Reading([term._replace(key=(int(mpz(n)),)) for n, term in zip(fields, terms, strict=True)])


def _by_columns(fields: Fields, ledger: Ledger, wanted: Wanted) -> list[Reading]:
    """Lists under their names, beside notes on them."""
    lists = {name: fields.pop(name) for name in list(fields) if not isinstance(fields[name], Line)}
    offset = _scalar(fields.pop("offset")) if "offset" in fields else None
    _excuse_notes(fields, ledger)
    if len(lists) > 1 and any(map(is_index_name, lists)):
        columns = [list(_scalars(value)) for value in lists.values()]
        labels = {tuple(value) for value in lists.values() if isinstance(value, dict)}
        if len(set(map(len, columns))) > 1 or len(labels) > 1 or offset:
            raise FileError("its lists do not make one table; give an index for each term")
        return [_rows([dict(zip(lists, row, strict=True)) for row in zip(*columns, strict=True)], ledger)]
    readings = []
    for value in lists.values():
        if isinstance(value, dict) or (isinstance(value, list) and any(isinstance(v, dict) for v in value)):
            readings += _readings(value if isinstance(value, list) else [value], ledger, wanted)
        elif scalars := list(_scalars(value)):
            readings += read_lists(Passage(list(_as_text(value, scalars[0].number))), ledger, wanted)
    if offset:
        first = ledger.index(offset.text, offset.number)
        if any(term.key for reading in readings for term in reading.terms):
            raise refusal(offset, "is an offset beside indices; keep the indices alone")
        readings = [reading._replace(terms=numbered(reading.terms, first)) for reading in readings]
    return readings


def _as_text(value: Value, line: int) -> Iterator[Line]:
    if isinstance(value, list):
        yield Line(line, "[")
        for item in value:
            yield from (*_as_text(item, line), Line(line, ","))
        yield Line(line, "]")
    else:
        yield _scalar(value)


def _excuse_notes(fields: Fields, ledger: Ledger) -> None:
    """Single values and words are notes. Further lists of numbers are left unread, and so are refused."""
    for name, value in fields.items():
        for scalar in _scalars(value):
            if name == "error" and scalar.text not in ("null", "false", ""):
                require_no_failure(Line(scalar.number, f"error: {scalar.text}"))
            if isinstance(value, Line) or not re.match("-?[0-9]", scalar.text):
                ledger.excuse(scalar)


def _scalars(value: Value) -> Iterator[Line]:
    if isinstance(value, Line):
        yield value
    else:
        for item in value.values() if isinstance(value, dict) else value:
            yield from _scalars(item)


def _scalar(value: Value) -> Line:
    if not isinstance(value, Line):
        raise FileError(
            f"line {next(_scalars(value), Line(1, '')).number}: a list stands for a number; correct it"
        )
    return value


def _fields(value: Value) -> Fields:
    if not isinstance(value, dict):
        raise refusal(next(_scalars(value), Line(1, "[]")), "stands among the records; remove it")
    return value
