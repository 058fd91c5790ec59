"""Terms in columns: b-files, our own tables, the exports of spreadsheets, and data frames."""

import re
from itertools import pairwise

from fishcount.checking.reading.failures import require_no_failure
from fishcount.checking.reading.layouts.fields import delimiter_of, fields_of, trimmed
from fishcount.checking.reading.layouts.passage import Passage, counts_up
from fishcount.checking.reading.ledger import Ledger
from fishcount.checking.reading.names import is_column_name, is_index_name, is_value_name
from fishcount.checking.terms import Reading, Wanted, refusal
from fishcount.errors import FileError
from fishcount.input.decoding import Line
from fishcount.text import plural

NO_COUNTS = (
    "it holds no counts; check reads what a counting command or 'fishcount oeis' writes, or a list of terms"
)

_NUMERIC = re.compile(r"""["'=+-]*[0-9]""")
_OUR_HEADER = re.compile(r"[ |]*(?:[a-z-]+[ |]+)+count[ |]*")
_ROW_NUMBERS = ("", "row", "unnamed: 0")


def read_columns(passage: Passage, ledger: Ledger, wanted: Wanted) -> list[Reading] | None:
    """Read a term from each line, or give None if the numbers are a list instead.

    A single line is a row only if it has a header, or as many numbers as a row should have.
    """
    if any(text.lstrip()[:1] in "[({" for _, text in passage.lines):
        return None
    lines, is_ours = passage.lines, passage.ruled and _OUR_HEADER.fullmatch(passage.header.text[:1000])
    if is_ours:
        lines, passage = _unwrapped(lines, ledger), passage._replace(header=_without_edges(passage.header))
    texts = [line.text for line in lines]
    delimiter = delimiter_of(texts)
    header, rows = _table(passage.header.text, texts, delimiter)
    used = _used_columns(header, rows) if delimiter else None
    _require_column_of_terms(header, rows, passage.header, delimiter)
    whole_rows = rows
    if used is not None:
        header = [header[at] for at in used if at < len(header)]
        rows = [[row[at] for at in used if at < len(row)] for row in rows]
    elif delimiter and not header[1:] and len(set(map(len, rows))) > 1:
        rows = [[field for field in row if field] for row in rows]
    widths = [len(row) for row in rows]
    if not all(widths) and not is_ours:
        return None
    titled = len(header) == widths[0] > 1 and all(header[1:]) and not any(n[:1].isdigit() for n in header)
    if len(rows) == 1:
        if widths == [1] and not re.fullmatch(r"[^, ]*(?:[, ][0-9]{3})*", rows[0][0]):
            return None  # A whole list in quotes.
        if (
            not (titled or is_ours)
            and widths[0] > 1
            and (delimiter == "," or widths[0] not in (2, wanted.keys + 1))
        ):
            return None
    elif not (is_ours or (titled and delimiter)) and _is_list(texts, rows, delimiter, wanted.keys):
        return None
    for line, width in zip(lines, widths, strict=True):
        if width != widths[0]:
            raise FileError(
                f"line {line.number}: it has {plural(width, 'column')} where line {lines[0].number} "
                f"has {widths[0]}, so the layout is ambiguous; give each line an index and one term"
            )
    if used is not None:
        _skip_remarks(lines, whole_rows, set(used), ledger)
    nameless = (titled and header[0].lower() in _ROW_NUMBERS) or passage.row_numbers
    if nameless and _only_numbers_rows([row[0] for row in rows], widths[0], passage):
        ledger.excuse(*(Line(line.number, row[0]) for line, row in zip(lines, rows, strict=True)))
        header, rows = header[1:], [row[1:] for row in rows]
    return [read_rows(header if titled else [], rows, [line.number for line in lines], ledger)]


def read_rows(header: list[str], rows: list[list[str]], lines: list[int], ledger: Ledger) -> Reading:
    """Read the rows that stand on `lines`. The terms are the last column, unless the header names one."""
    if "mean" in header:
        raise FileError(NO_COUNTS)
    named = [at for at, name in enumerate(header) if is_value_name(name)]
    named = named or [at for at, name in enumerate(header) if not is_index_name(name)]
    if (
        len(named) == 1
        and named[0] + 1 < len(header)
        and (is_value_name(header[named[0]]) or len(header) == 2)
    ):
        at = named[0]
        header, *rows = ([*row[:at], *row[at + 1 :], row[at]] for row in [header, *rows])
    return Reading(
        [ledger.term(row, line) for row, line in zip(rows, lines, strict=True)], tuple(header[:-1])
    )


def _without_edges(line: Line) -> Line:
    return Line(line.number, line.text.strip("|"))


def _unwrapped(lines: list[Line], ledger: Ledger) -> list[Line]:
    """Join each long count of our own tables, which continues alone on the next lines."""
    rows: list[list[Line]] = []
    for at, text in lines:
        piece = text.strip("| ")
        if rows and piece.isdigit():
            rows[-1].append(Line(at, piece))
        else:
            rows.append([Line(at, text.rstrip("| ").removeprefix("|"))])
    return list(map(ledger.joined, rows))


def _table(header: str, texts: list[str], delimiter: str | None) -> tuple[list[str], list[list[str]]]:
    """The names and the rows, as fields. A column of row numbers that has no name gets an empty one."""
    names, rows = fields_of(header, delimiter), [fields_of(text, delimiter) for text in texts]
    if delimiter == "|" and len(rows[0]) == 2 and names[:1] == ["Row"]:  # Julia's data frame.
        return header.replace("|", " ").split(), [text.replace("|", " ").split() for text in texts]
    if not delimiter and len(set(map(len, rows))) > 1:
        # Wide gaps may part the columns, while single spaces group thousands.
        wide = [re.split(r"\s{2,}", text.strip()) for text in texts]
        rows = wide if len(set(map(len, wide))) == 1 and len(wide[0]) > 1 else rows
    # A printed data frame has its names flush right. R's write.table quotes the names and the row numbers.
    flush = not delimiter and header.startswith(" ") and len(header.rstrip()) == len(texts[0].rstrip())
    quoted = header.startswith('"') and texts[0].startswith('"')
    named = (
        len(names) > 1 and all(map(is_column_name, names)) and counts_up([row[0] for row in rows[:9] if row])
    )
    return [""] * ((flush or quoted or named) and len(names) + 1 == len(rows[0])) + names, rows


def _require_column_of_terms(
    names: list[str], rows: list[list[str]], header: Line, delimiter: str | None
) -> None:
    """Refuse a table that has its indices, but an empty column or none after them."""
    filled = max(len(trimmed(row)) for row in rows)
    if not 0 < filled <= len(names) or is_value_name(names[filled - 1]):
        return
    if not all(is_index_name(name) for name in names[: filled - 1] if name):
        return
    is_named = is_index_name(names[filled - 1])
    is_counted = counts_up([row[filled - 1] for row in rows if len(row) >= filled])
    if delimiter and names[filled:] and (is_named or (is_counted and len(rows) > 2 and filled == 1)):
        raise refusal(header, "heads a column that has no terms; fill it in")
    if is_named and is_counted and (is_value_name(names[-1]) or (len(names) == 1 and len(rows) > 2)):
        raise refusal(header, "heads indices that have no terms beside them; add a column of terms")


def _used_columns(header: list[str], rows: list[list[str]]) -> list[int] | None:
    """The columns that are neither empty nor remarks, or None if the lines may be no table."""
    used = sorted({at for row in rows for at, field in enumerate(row) if _NUMERIC.match(field)})
    if len(set(map(len, rows))) > 1 and not header[1:]:
        return None
    if len(used) == 1 and any(any(row[used[0] + 1 :]) for row in rows):
        return None  # The column of terms itself is text, which the reading of it will report.
    return used


def _skip_remarks(lines: list[Line], rows: list[list[str]], used: set[int], ledger: Ledger) -> None:
    for line, row in zip(lines, rows, strict=True):
        for remark in (Line(line.number, field) for at, field in enumerate(row) if field and at not in used):
            require_no_failure(remark)
            ledger.skip(remark)


def _only_numbers_rows(column: list[str], width: int, passage: Passage) -> bool:
    """Whether a nameless first column only numbers the rows.

    Beside the terms alone it is their index, unless it starts where the tool's own numbering does.
    """
    if width > 2:
        return counts_up(column)
    default = "1" if passage.header.text.startswith('"') else "0"  # R's, and that of pandas
    return width == 2 and column[0] == default and counts_up(column) and not passage.cut_short


def _is_list(texts: list[str], rows: list[list[str]], delimiter: str | None, keys: int) -> bool:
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
    if regular and not delimiter and widths[0] <= max(3, keys + 1):
        return False
    # An index creeps upward, and terms leap.
    firsts = [int(row[0]) if row and row[0].isdecimal() and len(row[0]) < 9 else -9 for row in rows]
    creeping = sum(0 <= b - a <= 1 and a >= 0 for a, b in pairwise(firsts))
    return 2 * creeping < len(rows) - 1 or (not regular and min(widths[:-1]) > 8)
