"""JSON with named parts: ours, the OEIS's, that of hops and sloane, and a data frame's or a dictionary."""

import json
import re
from collections.abc import Container, Iterator
from typing import Any, TypeAlias

from gmpy2 import mpz

from fishcount.checking.reading.layouts.columns import NO_COUNTS, read_rows
from fishcount.checking.reading.layouts.lists import read_lists
from fishcount.checking.reading.layouts.oeis_entries import Record, read_records
from fishcount.checking.reading.layouts.passage import NO_LINE, Passage, counts_up
from fishcount.checking.reading.ledger import Ledger
from fishcount.checking.reading.names import is_index_name, is_value_name
from fishcount.checking.reading.prose import is_failure, require_no_failure
from fishcount.checking.terms import Reading, Wanted, a_number_in, numbered, refusal
from fishcount.errors import FileError
from fishcount.file_format import DESCRIPTIVE_FIELDS, FORMAT_VERSION
from fishcount.input.decoding import Line
from fishcount.text import quoted

# A scalar is its own text, with its line. Numbers stay text, so that the ledger judges them all alike.
JsonValue: TypeAlias = "Line | list[JsonValue] | JsonObject"
JsonObject: TypeAlias = dict[str, JsonValue]

_SCALAR = re.compile(r""""[^"\\]*(?:\\.[^"\\]*)*"?|'[^']*'?|[^\s\[\]{},:"']+""")
_MOST_DEPTH = 20
NO_TABLE = "its lists do not make one table; give an index for each term"


def _parsed(lines: list[Line], ledger: Ledger) -> tuple[list[JsonValue], list[Line]]:
    """Parse the values at the start of the lines, and hand back the lines after them.

    The module json would lose a scalar's line and round its digits, so it sees only a number for each.
    """
    scalars: list[Line] = []

    def tagged(line: Line) -> str:
        def tag(match: re.Match[str]) -> str:
            scalars.append(Line(line.number, match[0].strip("\"'")))
            return f'"{len(scalars) - 1}"'

        return _SCALAR.sub(tag, line.text)

    def restored(value: str | list[Any] | dict[str, Any], depth: int = 0) -> JsonValue:
        if isinstance(value, str):
            return scalars[int(value)]
        if depth > _MOST_DEPTH:
            raise RecursionError
        if isinstance(value, list):
            return [restored(item, depth + 1) for item in value]
        fields: JsonObject = {}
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


def scalars_in(value: JsonValue) -> Iterator[Line]:
    if isinstance(value, Line):
        yield value
    else:
        for item in value.values() if isinstance(value, dict) else value:
            yield from scalars_in(item)


def as_scalar(value: JsonValue) -> Line:
    if not isinstance(value, Line):
        raise FileError(
            f"line {next(scalars_in(value), Line(1, '')).number}: a list stands for a number; correct it"
        )
    return value


def as_list(value: JsonValue) -> list[JsonValue]:
    if not isinstance(value, list):
        raise FileError(NO_TABLE)
    return value


def as_object(value: JsonValue) -> JsonObject:
    if not isinstance(value, dict):
        raise refusal(next(scalars_in(value), Line(1, "[]")), "stands among the records; remove it")
    return value


_START = re.compile(r"""\s*(?:\[\s*)?\{\s*(?:["']|-?[0-9]+\s*:)""")
_OF_AN_OEIS_ENTRY = frozenset(
    {"number", "id", "name", "comment", "reference", "link", "formula", "example", "maple", "mathematica"}
    | {"program", "xref", "keyword", "author", "ext", "references", "revision", "time", "created"}
)
_OF_AN_OEIS_SEARCH = frozenset({"greeting", "query", "count", "start"})


def read_json(lines: list[Line], ledger: Ledger, wanted: Wanted) -> tuple[list[Reading], list[Line]]:
    """Read one JSON value, or several that follow one another, and hand back the lines around them."""
    aside = {line.number for line in lines if line.text.startswith(("#", "//", "```"))}
    bare = [line for line in lines if line.number not in aside] if aside else lines
    openings = (at for at, line in enumerate(bare) if line.text.lstrip()[0] in "[{")
    start = next((at for at in openings if _START.match("".join(t[:80] for _, t in bare[at : at + 3]))), None)
    if start is None:
        return [], lines
    values, rest = _parsed(bare[start:], ledger)
    objects = [item for value in values for item in (value if isinstance(value, list) else [value])]
    comments = [line for line in lines if line.number in aside]
    return _readings(objects, ledger, wanted), sorted(bare[:start] + comments + rest)


def _readings(values: list[JsonValue], ledger: Ledger, wanted: Wanted) -> list[Reading]:
    """Read each object by the format that its fields show. A reader takes out the fields that it has used."""
    readings: list[Reading] = []
    records, rows = [], []
    for fields in map(as_object, values):
        known: Container[str] = ()
        if "results" in fields and ("query" in fields or _holds_oeis_entries(fields["results"])):
            readings += _readings(_search_results(fields.pop("results")), ledger, wanted)
            known = _OF_AN_OEIS_SEARCH
        elif isinstance(fields.get("data"), Line):
            records.append(_of_the_oeis(fields))
            known = _OF_AN_OEIS_ENTRY
        elif "rows" in fields or "format-version" in fields:
            readings.append(_ours(fields, ledger))
            known = DESCRIPTIVE_FIELDS
        elif "seq" in fields:
            records.append(_of_hops(fields, ledger))
        elif isinstance(fields.get("data"), list) and fields.keys() & {"columns", "schema"}:
            readings.append(_data_frame(fields, ledger))
        elif all(re.fullmatch("-?[0-9]+", name) for name in fields):
            readings.append(_by_index(fields, ledger))
            continue
        elif all(isinstance(value, Line) for value in fields.values()):
            rows.append(fields)
            continue
        elif sum(not isinstance(value, Line) for value in fields.values()) > 1:
            readings += _by_columns(fields, ledger)
        readings += _other_fields(fields, known, ledger, wanted)
    return [*readings, *read_records(records, ledger, wanted), *([_rows(rows, ledger)] if rows else [])]


def _holds_oeis_entries(value: JsonValue) -> bool:
    return isinstance(value, list) and any(isinstance(item, dict) and "data" in item for item in value)


def _search_results(results: JsonValue) -> list[JsonValue]:
    if not isinstance(results, list) or not results:
        raise FileError("it is a search of the OEIS with no result; correct the query, and download it again")
    return results


def _of_the_oeis(fields: JsonObject) -> Record:
    name = as_scalar(fields.get("number", NO_LINE)).text
    terms, offsets = ([as_scalar(fields.pop(key))] if key in fields else [] for key in ("data", "offset"))
    return Record(f"A{name:0>6}" if name.isdigit() else a_number_in(name), terms, offsets)


def _of_hops(fields: JsonObject, ledger: Ledger) -> Record:
    """The JSON of hops, or that of sloane, which names an OEIS entry where hops has its program."""
    terms = [piece for term in scalars_in(fields.pop("seq")) for piece in (term, Line(term.number, ","))]
    for denominator in scalars_in(fields.pop("denominators", [])):
        if ledger.number(denominator.text, denominator.number) != 1:
            raise refusal(
                denominator, "is a denominator, so a term is no whole number; apply laplace in hops"
            )
    offsets = [as_scalar(fields.pop("offset"))] if "offset" in fields else []
    names = (value.text for value in fields.values() if isinstance(value, Line))
    if not terms:
        raise FileError(NO_COUNTS)
    return Record(next((name for name in names if re.fullmatch("A[0-9]{6}", name)), None), terms, offsets)


def _ours(fields: JsonObject, ledger: Ledger) -> Reading:
    """The JSON that fishcount writes, or an imitation of its `rows`."""
    if "format-version" in fields:
        at, version = as_scalar(fields.pop("format-version"))
        if ledger.number(version, at) > FORMAT_VERSION:
            raise FileError("a later release of fishcount wrote it; upgrade fishcount")
    rows = fields.pop("rows", None)
    if not isinstance(rows, list) or not all(isinstance(row, dict) and "count" in row for row in rows):
        raise FileError(NO_COUNTS)
    columns = [name.text for name in scalars_in(fields.get("columns", []))]
    reading = _rows(list(map(as_object, rows)), ledger, columns)
    command, start = fields.get("command"), "offset" if "offset" in fields else "from"
    # With --by, the first rows may be empty, so the start says nothing.
    if isinstance(fields.get(start), Line) and len(reading.columns) == 1:
        at, offset = as_scalar(fields.pop(start))
        reading = reading._replace(offset=ledger.term([offset], at))
    return reading._replace(command=_unescaped(command.text) if isinstance(command, Line) else None)


def _data_frame(fields: JsonObject, ledger: Ledger) -> Reading:
    """Read what pandas writes with orient="table", or with "split", which is first put in the same form."""
    rows = as_list(fields.pop("data"))
    if "columns" in fields:
        names = [name.text for name in scalars_in(fields["columns"])]
        ledger.excuse(*scalars_in(fields.pop("columns")))
        table = [as_list(row) for row in rows]
        if "index" in fields:
            indices = as_list(fields.pop("index"))
            if len(indices) != len(table):
                raise FileError(NO_TABLE)
            names, table = ["index", *names], [[n, *row] for n, row in zip(indices, table, strict=True)]
        if any(len(row) != len(set(names)) for row in table):
            raise FileError(NO_TABLE)
        rows = [dict(zip(names, row, strict=False)) for row in table]
    return _without_row_numbers(list(map(as_object, rows)), ledger)


def _without_row_numbers(rows: list[JsonObject], ledger: Ledger) -> Reading:
    """Read the rows of a data frame. Drop the field "index" where it only numbers them."""
    numbers = [as_scalar(row.get("index", NO_LINE)) for row in rows]
    if rows and counts_up([text for _, text in numbers]) and (len(rows[0]) > 2 or numbers[0].text == "0"):
        ledger.excuse(*(as_scalar(row.pop("index")) for row in rows))
    return _rows(rows, ledger)


def _unescaped(text: str) -> str:
    try:
        return str(json.loads(f'"{text}"'))
    except json.JSONDecodeError:
        return text


def _rows(rows: list[JsonObject], ledger: Ledger, columns: list[str] | None = None) -> Reading:
    """Read objects that are each a row of one table."""
    names = columns or list(rows[0] if rows else ())
    if rows and len(names) > 2 and not any(map(is_value_name, names)) and not is_index_name(names[0]):
        raise FileError(NO_COUNTS)
    lines = []
    for row in rows:
        if not row or row.keys() != set(names):
            at = next(scalars_in(row), Line(1, "")).number
            raise FileError(f"line {at}: a column is missing or added; make it like the other rows")
        lines.append(ledger.joined([as_scalar(row[name]) for name in reversed(names)]).number)
    return read_rows(names, [[as_scalar(row[name]).text for name in names] for row in rows], lines, ledger)


def _by_index(fields: JsonObject, ledger: Ledger) -> Reading:
    """The fields' names are the indices of terms, or the numbers of a data frame's rows."""
    if all(isinstance(row, dict) for row in fields.values()):
        return _rows(list(map(as_object, fields.values())), ledger)
    terms = [ledger.term([text], at) for at, text in map(as_scalar, fields.values())]
    return Reading([term._replace(key=(int(mpz(n)),)) for n, term in zip(fields, terms, strict=True)])


def _by_columns(fields: JsonObject, ledger: Ledger) -> list[Reading]:
    """Read the lists as the columns of one table, if one of them is named as an index."""
    names = [name for name, value in fields.items() if not _is_note(value)]
    if not any(map(is_index_name, names)):
        return []
    if len(names) == 1:
        raise FileError(f"its list {quoted(names[0])} is indices, with no terms beside it; fill them in")
    lists = [fields.pop(name) for name in names]
    columns = [list(scalars_in(value)) for value in lists]
    row_names = {tuple(value) for value in lists if isinstance(value, dict)}
    if len(set(map(len, columns))) > 1 or len(row_names) > 1 or "offset" in fields:
        raise FileError(NO_TABLE)
    return [_rows([dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)], ledger)]


def _other_fields(fields: JsonObject, known: Container[str], ledger: Ledger, wanted: Wanted) -> list[Reading]:
    """Excuse the fields that the format knows, skip the notes, and read the rest as further terms."""
    readings = []
    offset = as_scalar(fields.pop("offset")) if "offset" in fields and "offset" not in known else None
    for name, value in fields.items():
        if name in known:
            ledger.excuse(*scalars_in(value))
        elif _is_note(value):
            _skip_note(name, value, ledger)
        elif isinstance(value, dict) or any(isinstance(item, dict) for item in as_list(value)):
            readings += _readings(value if isinstance(value, list) else [value], ledger, wanted)
        elif scalars := list(scalars_in(value)):
            readings += read_lists(Passage(list(_as_text(value, scalars[0].number))), ledger, wanted)
    if offset:
        if not readings or any(term.key for reading in readings for term in reading.terms):
            raise refusal(offset, "is an offset beside indices; keep the indices alone")
        first = ledger.index(offset.text, offset.number)
        readings = [reading._replace(terms=numbered(reading.terms, first)) for reading in readings]
    return readings


def _is_note(value: JsonValue) -> bool:
    """Whether the value cannot be terms: it is a single value, a list of words, or such notes under names."""
    if isinstance(value, dict):
        holds_terms = "data" in value or any(re.fullmatch("-?[0-9]+", name) for name in value)
        return not holds_terms and all(map(_is_note, value.values()))
    if isinstance(value, Line):
        return True
    return bool(value) and not any(re.match("-?[0-9]", text) for _, text in scalars_in(value))


def _skip_note(name: str, value: JsonValue, ledger: Ledger) -> None:
    for scalar in scalars_in(value):
        if name == "error" and scalar.text not in ("null", "false", ""):
            require_no_failure(Line(scalar.number, f"error: {scalar.text}"))
        ledger.skip(scalar, field=name, even_words=isinstance(value, list) and is_failure(scalar.text))


def _as_text(value: JsonValue, line: int) -> Iterator[Line]:
    if isinstance(value, list):
        yield Line(line, "[")
        for item in value:
            yield from (*_as_text(item, line), Line(line, ","))
        yield Line(line, "]")
    else:
        yield as_scalar(value)
