"""Terms in columns: b-files, our plain and CSV output, and the exports of spreadsheets."""

import csv
import re
from itertools import pairwise

from fishcount.checking.reading.cleaning import Numbers
from fishcount.checking.reading.terms import Reading, term
from fishcount.errors import FileError
from fishcount.text import plural

_VALUE_NAMES = ("count", "a(n)", "value", "term")


def read_columns(numbers: Numbers, keys: int) -> Reading | None:
    """None if the numbers are a list instead. A single line is a row only if it has `keys` + 1 of them."""
    texts = [line.text for line in numbers.lines]
    if any(text.lstrip()[0] in "[({" for text in texts):
        return None
    delimiter = _delimiter(texts)
    rows = [_cells(text, delimiter) for text in texts]
    header = _cells(numbers.header, delimiter)
    if delimiter:
        header, rows = _without_idle_columns(header, rows)
    widths = [len(row) for row in rows]
    if not all(widths):
        return None
    titled = len(header) == widths[0] > 1 and all(header) and not any(name[0].isdigit() for name in header)
    if len(rows) == 1:
        if not titled and widths[0] > 1 and (delimiter == "," or widths[0] not in (2, keys + 1)):
            return None
    elif not (titled and delimiter) and _is_list(texts, rows, delimiter):
        return None
    for line, width in zip(numbers.lines, widths, strict=True):
        if width != widths[0]:
            raise FileError(
                f"line {line.number}: it has {plural(width, 'column')} where line {numbers.lines[0].number} "
                f"has {widths[0]}, so the layout is ambiguous; give each line an index and one term"
            )
    if titled and header[0].lower() in _VALUE_NAMES:
        header, rows = header[1:] + header[:1], [row[1:] + row[:1] for row in rows]
    terms = [term(row, line.number) for row, line in zip(rows, numbers.lines, strict=True)]
    return Reading(terms, tuple(header[:-1]) if titled else ())


def _delimiter(texts: list[str]) -> str | None:
    """None for white space."""
    for delimiter in ";|\t":
        if all(delimiter in text.strip().rstrip(";") for text in texts):
            return delimiter
    # Commas may also group thousands, after an index and a space or in a column of their own.
    grouped = r"\s*(?:[0-9]+\s+)?[0-9]{1,3}(?:,[0-9]{3})*\s*"
    if len(texts) > 1 and "," not in texts[0] and all(re.fullmatch(grouped, text) for text in texts):
        return None
    if 2 * sum(re.fullmatch(r"\s*[0-9]+\s+-?[0-9]+\s*", text) is not None for text in texts) >= len(texts):
        return None
    return next((delimiter for delimiter in ",;" if any(delimiter in text for text in texts)), None)


def _cells(text: str, delimiter: str | None) -> list[str]:
    if not delimiter:
        return text.split()
    if '"' not in text:
        return [cell.strip() for cell in text.split(delimiter)]
    # The csv module refuses long fields, so runs of digits wait outside.
    digits = iter(re.findall("[0-9]+", text))
    try:
        cells = next(csv.reader([re.sub("[0-9]+", "0", text)], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [text]
    return [re.sub("0", lambda _: next(digits), cell).strip() for cell in cells]


def _without_idle_columns(header: list[str], rows: list[list[str]]) -> tuple[list[str], list[list[str]]]:
    """Drop columns that are empty, or that hold remarks to the right of the terms."""
    used = sorted({at for row in rows for at, cell in enumerate(row) if re.match(r"""["'=+-]*[0-9]""", cell)})
    if len({len(row) for row in rows}) > 1 and not header[1:]:
        return header, [[cell for cell in row if cell] for row in rows]
    if len(used) == 1 and any(any(row[used[0] + 1 :]) for row in rows):
        return header, rows  # The column of terms itself is text, which the reading of it will report.
    return [header[at] for at in used if at < len(header)], [
        [r[at] for at in used if at < len(r)] for r in rows
    ]


def _is_list(texts: list[str], rows: list[list[str]], delimiter: str | None) -> bool:
    """Whether these lines are one wrapped list, or the rows of a triangle, rather than a table."""
    widths = [len(row) for row in rows]
    if max(widths) == 1:
        return False
    if widths[0] == 1 and all(a + 1 == b for a, b in pairwise(widths)):
        return True
    regular = len(set(widths)) == 1
    if not regular and delimiter == "," and all(text.rstrip().endswith(",") for text in texts[:-1]):
        return True
    if sorted(widths)[len(widths) // 2] == 2 and not texts[0].rstrip().endswith(","):
        return False
    if regular and not delimiter:
        return False
    # An index creeps upward, and terms leap.
    firsts = [int(row[0]) if row and row[0].isdecimal() and len(row[0]) < 9 else -9 for row in rows]
    creeping = sum(0 <= b - a <= 1 and a >= 0 for a, b in pairwise(firsts))
    return 2 * creeping < len(rows) - 1 or (not regular and min(widths[:-1]) > 8)
