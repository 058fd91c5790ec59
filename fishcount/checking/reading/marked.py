"""Layouts that announce themselves: our JSON, LaTeX and tables, and the OEIS internal format."""

import json
import re

from gmpy2 import mpz

from fishcount.checking.reading.terms import FORMAT_VERSION, Line, Reading, Term, number, term
from fishcount.errors import FileError

_NO_COUNTS = (
    "it holds no counts; check reads what a counting command or 'fishcount oeis' writes, or a list of terms"
)


def read_marked(lines: list[Line]) -> Reading | None:
    """None if the file is in none of these layouts."""
    bare = [line for line in lines if not line.text.startswith(("#", "//", "```"))]
    if re.match(r'\s*\{\s*"', "".join(line.text[:80] for line in bare[:2])):
        return _json(bare)
    for at, line in enumerate(lines):
        if re.match(r"\s*%S\s", line.text):
            return _internal_format(lines)
        if line.text.lstrip().startswith(r"\begin{tabular}"):
            return _tabular(lines[at + 1 :])
        if at and re.fullmatch(r"[\u2500-]{3,}", line.text.strip()):
            header = lines[at - 1].text.split()
            if header[0] == r"n\k" or (len(header) > 1 and header[-1] == "count"):
                return _table(header, lines[at + 1 :])
    return None


def _json(lines: list[Line]) -> Reading:
    try:
        # Numbers stay text, so that `number` judges them all alike.
        document = json.loads("\n".join(line.text for line in lines), parse_int=str, parse_float=str)
    except (json.JSONDecodeError, RecursionError) as error:
        line = lines[getattr(error, "lineno", 1) - 1].number
        raise FileError(f"line {line}: the JSON is broken or cut off here; write the file again") from None
    if number(str(document.get("format-version", FORMAT_VERSION)), 1) > FORMAT_VERSION:
        raise FileError("a later release of fishcount wrote it; upgrade fishcount")
    rows = document.get("rows")
    if not isinstance(rows, list) or not all(isinstance(row, dict) and "count" in row for row in rows):
        raise FileError(_NO_COUNTS)
    named = document.get("columns")
    columns = [str(name) for name in (named if isinstance(named, list) else rows[0] if rows else ())]
    columns = [name for name in columns if name != "count"]
    places = [line.number for line in lines for _ in re.finditer(r'"count"\s*:', line.text)]
    places = places if len(places) == len(rows) else [lines[0].number] * len(rows)
    terms = [
        term([str(row.get(name, "")) for name in (*columns, "count")], line)
        for row, line in zip(rows, places, strict=True)
    ]
    command = document.get("command")
    return Reading(terms, tuple(columns), command if isinstance(command, str) else None)


def _internal_format(lines: list[Line]) -> Reading:
    values: list[tuple[int, mpz]] = []
    a_numbers: dict[str | None, None] = {}
    offset = None
    for line in lines:
        if match := re.fullmatch(r"\s*%([STUO])\s+(A[0-9]{6})?(.*)", line.text):
            cells = match[3].strip().rstrip(",").split(",")
            if match[1] == "O":
                offset = int(number(cells[0], line.number))
            elif any(cells):
                values += [(line.number, number(cell, line.number)) for cell in cells]
                a_numbers[match[2]] = None
    if len(a_numbers.keys() - {None}) > 1:
        raise FileError("it holds the terms of several entries; give each its own file")
    terms = [Term(line, () if offset is None else (offset + at,), v) for at, (line, v) in enumerate(values)]
    return Reading(terms, a_number=next(iter(a_numbers), None))


def _tabular(lines: list[Line]) -> Reading:
    rows = []
    for line in lines:
        if r"\end{tabular}" in line.text:
            break
        text = re.sub(r"%.*|\\\\|\\(?:hline|[a-z]+rule)|\$", "", line.text).replace(r" \backslash ", "\\")
        if text.strip():
            rows.append((line.number, [cell.strip() for cell in text.split("&")]))
    header = rows.pop(0)[1] if rows and not rows[0][1][0].isdigit() else ["count"]
    if header[0] == r"n\k":
        return Reading([t for line, cells in rows for t in _triangle_row(header[1:], cells, line)])
    if "mean" in header:
        raise FileError(_NO_COUNTS)
    return Reading([term(cells, line) for line, cells in rows], tuple(header[:-1]))


def _table(header: list[str], lines: list[Line]) -> Reading:
    rows: list[tuple[int, list[str]]] = []
    for line in lines:
        cells = line.text.split()
        if not cells[0][0].isdigit():
            break  # The caption.
        if len(cells) == 1 and rows:
            rows[-1][1][-1] += cells[0]  # A long count, wrapped.
        else:
            rows.append((line.number, cells))
    if header[0] != r"n\k":
        return Reading([term(cells, line) for line, cells in rows], tuple(header[:-1]))
    # The last column has the sums of the rows.
    return Reading([t for line, cells in rows for t in _triangle_row(header[1:-1], cells[:-1], line)])


def _triangle_row(ks: list[str], cells: list[str], line: int) -> list[Term]:
    if len(cells) > len(ks) + 1:
        raise FileError(f"line {line}: the row is longer than the header; write the table again")
    return [term([cells[0], k, cell], line) for k, cell in zip(ks, cells[1:], strict=False) if cell]
