"""OEIS entries: the internal format, the reply to a search, sloane, `stripped`, and a pasted page."""

import re
from typing import NamedTuple

from fishcount.checking.reading.layouts.lists import read_flat_list
from fishcount.checking.reading.ledger import Ledger
from fishcount.checking.reading.prose import STATED_TERM, is_failure
from fishcount.checking.terms import Reading, Wanted, a_number_in, numbered, refusal
from fishcount.errors import FileError
from fishcount.input.decoding import Line

# sloane leaves out the %, and `stripped` the field's letter too.
_FIELD = re.compile(r"\s*(?:%([A-Za-z])(?:\s+(A[0-9]{6})|(?=\s))|([A-Za-z]) (A[0-9]{6})\b|(A[0-9]{6}) (?=,))")
_QUERY = re.compile(r"Search: (?:[a-z]+:|A[0-9]{6}|[^0-9\[ ]).*|Showing [0-9]+-[0-9]+ of [0-9]+\s*")
_NOTHING_FOUND = re.compile(r"No results\.|Too many results\.|Sorry, but the terms do not match")
_TERMS = ("S", "T", "U")
_LINKS = re.compile(r"\(\s*list\s*;.*")
_OFFSET = re.compile(r"\s*OFFSET\b:?\s*(.*)")
_HEADING = re.compile(
    r"\s*(?:COMMENTS?|REFERENCES|LINKS|FORMULA|EXAMPLE|MAPLE|MATHEMATICA|PROG|CROSSREFS|KEYWORD|AUTHOR"
    r"|EXTENSIONS)\b"
)
_NUMBERS = re.compile(r"[\s\[({]*-?[0-9][^A-Za-z]*")

# A field as long as this may have been wrapped, so that even bare numbers can continue it.
_WRAPPED_WIDTH = 60


class Record(NamedTuple):
    """The fields of an OEIS entry that are compared."""

    a_number: str | None
    terms: list[Line]
    offsets: list[Line]


def read_oeis_entries(lines: list[Line], ledger: Ledger, wanted: Wanted) -> tuple[list[Reading], list[Line]]:
    """Read the OEIS entries among the lines, and hand back the other lines."""
    records, rest = _fields(_without_the_query(lines, ledger), ledger)
    pages, rest = _pages(rest, ledger)
    return read_records([*records, *pages], ledger, wanted), rest


def _without_the_query(lines: list[Line], ledger: Ledger) -> list[Line]:
    """A reply to a search repeats the query, which is no terms, and says below it what was found."""
    if not any(text.startswith("Search: ") for _, text in lines):
        return lines
    if failed := next((line for line in lines if _NOTHING_FOUND.match(line.text)), None):
        raise refusal(
            failed, "is the OEIS's reply, which holds no terms; correct the query, and search again"
        )
    ledger.excuse(*(line for line in lines if _QUERY.fullmatch(line.text)))
    return [line for line in lines if not _QUERY.fullmatch(line.text)]


def read_records(records: list[Record], ledger: Ledger, wanted: Wanted) -> list[Reading]:
    """Read the terms of each record from its offset. Of several OEIS entries, only the wanted one is read."""
    a_numbers = {record.a_number for record in records} - {None}
    if len(a_numbers) > 1 and wanted.a_number not in a_numbers:
        if wanted.a_number:
            raise FileError(
                f"it holds several OEIS entries, but not {wanted.a_number}; pick one of them with --as"
            )
        raise FileError("it holds the terms of several OEIS entries; pick one with --as, as in --as A022493")
    readings = []
    for record in records:
        if len(a_numbers) > 1 and record.a_number not in (None, wanted.a_number):
            ledger.excuse(*record.terms, *record.offsets)
            continue
        terms = read_flat_list(record.terms, ledger)
        offsets: list[int | None] = [_offset(line, ledger) for line in record.offsets]
        for offset in offsets or [None]:
            readings.append(
                Reading(terms if offset is None else numbered(terms, offset), a_number=record.a_number)
            )
    return readings


def _offset(line: Line, ledger: Ledger) -> int:
    """Read an offset such as 0,3. The second number only serves the OEIS's own sorting."""
    match = re.fullmatch(r"(-?[0-9]+)((?:, ?[0-9]+)?)", line.text.strip())
    if not match:
        raise refusal(line, "is no offset; write it as the OEIS does, as in 0,3")
    ledger.excuse(Line(line.number, match[2]))
    return ledger.index(match[1], line.number)


def _fields(lines: list[Line], ledger: Ledger) -> tuple[list[Record], list[Line]]:
    """Collect the lines of the internal format into records, and hand back the other lines."""
    fields = [None if text[0].isdigit() else _FIELD.match(text) for _, text in lines]
    if not any(field and (field[1] or field[3] or "S") in _TERMS for field in fields):
        pairs = zip(lines, fields, strict=True)  # An example may be pasted alone, with its %e.
        examples = (
            ledger.without(_FIELD, line) if field and field[1] == "e" else line for line, field in pairs
        )
        return [], [line for line in examples if line.text.strip()]
    records: list[Record] = []
    rest: list[Line] = []
    key, above = "", lines[0]
    for line, field in zip(lines, fields, strict=True):
        if field:
            key, a_number = field[1] or field[3] or "S", field[2] or field[4] or field[5]
            ledger.excuse(Line(line.number, field[0]))
            value = Line(line.number, line.text[field.end() :].strip().removeprefix(","))
            if key in ("S", "V") or not records or a_number not in (None, records[-1].a_number):
                records.append(Record(a_number, [], []))
            if key in (*_TERMS, "V", "W", "X"):
                terms = records[-1].terms
                terms += [Line(line.number, ",")] if terms and not terms[-1].text.endswith(",") else []
                terms += [value] if value.text else []
            elif key == "O":
                records[-1].offsets.append(value)
            else:
                ledger.excuse(value)
        elif (
            key in _TERMS and re.match(r"\s*[-,0-9]", line.text) and _adjoins(above, line, records[-1].terms)
        ):
            records[-1].terms.append(line._replace(text=line.text.strip()))
        elif key not in ("", "O", *_TERMS) and _continues_prose(above, line):
            ledger.skip(line)
        else:
            key = ""
            rest.append(line)
        above = line
    return _with_offsets_beside_terms(records), rest


def _adjoins(above: Line, line: Line, terms: list[Line]) -> bool:
    if re.match("A[0-9]{6} ,", above.text) and len(above.text) < _WRAPPED_WIDTH:
        return False
    return above.number + 1 == line.number or (bool(terms) and terms[-1].text.endswith(","))


def _continues_prose(above: Line, line: Line) -> bool:
    if above.number + 1 != line.number:
        return False
    return len(above.text) >= _WRAPPED_WIDTH or not _may_be_terms(line)


def _with_offsets_beside_terms(records: list[Record]) -> list[Record]:
    """Give each record its offset, since the fields of an OEIS entry may come in any order."""
    offsets = {record.a_number: record.offsets for record in records if not record.terms and record.offsets}
    return [
        record._replace(offsets=[*offsets.pop(record.a_number, []), *record.offsets])
        for record in records
        if record.terms
    ]


def _pages(lines: list[Line], ledger: Ledger) -> tuple[list[Record], list[Line]]:
    """Collect the pasted pages into records, and hand back the other lines.

    On a page the terms stand just above the links and the offset. The fields from the first heading down
    to STATUS hold other numbers.
    """
    records: list[Record] = []
    rest: list[Line] = []
    in_fields = awaits_offset = False
    fresh = 0  # where in `rest` the lines since the last page's fields start
    for line in lines:
        offset = _OFFSET.fullmatch(line.text) if "OFFSET" in line.text else None
        links = "list" in line.text and _LINKS.search(line.text[-200:])
        if awaits_offset:
            records[-1].offsets.append(line)
            awaits_offset = False
            continue
        if links:
            line = ledger.without(_LINKS, line)
            rest += [line] if line.text.strip() else []
        if (links or offset) and (record := _page_above(rest, fresh, ledger)):
            records.append(record)
            in_fields, fresh = False, len(rest)
        if offset and records and not records[-1].offsets:
            ledger.excuse(Line(line.number, ""))
            records[-1].offsets.extend([Line(line.number, offset[1])] if offset[1] else [])
            awaits_offset = not offset[1]
        elif records and not in_fields and _HEADING.match(line.text):
            in_fields, fresh = True, len(rest)
            rest.append(line)
        elif in_fields and line.text.strip().startswith("STATUS"):
            ledger.excuse(*rest[fresh:], line)
            del rest[fresh:]
            in_fields = False
        elif not links:
            rest.append(line)
    if in_fields:
        ledger.excuse(*rest[fresh:])
        del rest[fresh:]
    if not any(record.a_number for record in records):
        return records, rest
    # The site's own menus and notices are all words.
    ledger.skip(*(line for line in rest if not _may_be_terms(line)))
    return records, list(filter(_may_be_terms, rest))


def _may_be_terms(line: Line) -> bool:
    numbers = _NUMBERS.fullmatch(line.text) or re.search("[0-9], ?[0-9]+, ?[0-9]", line.text)
    return bool(numbers) or bool(STATED_TERM.match(line.text.lstrip())) or is_failure(line.text)


def _page_above(rest: list[Line], fresh: int, ledger: Ledger) -> Record | None:
    """Take the terms from the end of `rest`, and with them the A-number, name and counts above them."""
    start = len(rest)
    while start > fresh and re.match(r"\s*[-,]?[0-9]", rest[start - 1].text):
        text = rest[start - 1].text
        if "," not in text and not (start == len(rest) and start - 1 > fresh and "," in rest[start - 2].text):
            break
        start -= 1
    is_table = len(rest) - start > 1 and all(line.text.count(",") == 1 for line in rest[start:])
    if start == len(rest) or is_table:
        return None
    near = range(start - 1, max(start - 8, fresh) - 1, -1)
    head = next((at for at in near if re.match(r"\s*A[0-9]{6}\b", rest[at].text)), start)
    record = Record(a_number_in(rest[head].text), rest[start:], [])
    if _HEADING.match(rest[fresh].text):
        head = fresh  # The fields of the page before.
    ledger.excuse(*rest[head:start])
    del rest[head:]
    return record
