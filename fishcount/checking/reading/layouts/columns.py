"""Terms in columns: b-files, our own tables, the exports of spreadsheets, and data frames."""

import re
from itertools import pairwise
from typing import NamedTuple

from fishcount.checking.reading.layouts.passage import Passage, counts_up
from fishcount.checking.reading.ledger import Ledger
from fishcount.checking.reading.names import is_column_name, is_index_name, is_value_name
from fishcount.checking.reading.prose import require_no_failure
from fishcount.checking.terms import Reading, Wanted, refusal
from fishcount.errors import FileError
from fishcount.input.decoding import Line
from fishcount.input.pasted import delimiter_of, fields_of, trimmed, words_in
from fishcount.text import plural

NO_COUNTS = (
    "it holds no counts; check reads what a counting command or 'fishcount oeis' writes, or a list of terms"
)

_NUMERIC = re.compile(r"""["'=+-]*[0-9]""")
_OUR_HEADER = re.compile(r"[ |]*(?:[a-z-]+[ |]+)+count[ |]*")
_ROW_NUMBERS = ("", "row", "unnamed: 0")


class _Table(NamedTuple):
    lines: list[Line]
    names: list[str]  # the fields of the text above, which may be no header
    rows: list[list[str]]  # the fields of each line
    delimiter: str | None

    @property
    def is_titled(self) -> bool:
        """Whether the names head the columns, of which there are several. The first name may be empty."""
        fits = len(self.names) == len(self.rows[0]) > 1
        return fits and all(self.names[1:]) and not any(name[:1].isdigit() for name in self.names)


def read_columns(passage: Passage, ledger: Ledger, wanted: Wanted) -> list[Reading] | None:
    """Read a term from each line, or give None if the numbers are a list instead."""
    if any(text.lstrip()[:1] in "[({" for _, text in passage.lines):
        return None
    is_ours = passage.ruled and _OUR_HEADER.fullmatch(passage.header.text[:1000])
    with_remarks = _table_of(_unwrapped(passage, ledger) if is_ours else passage)
    _require_column_of_terms(with_remarks, passage.header)
    table, remarks = _apart_from_remarks(with_remarks)
    if not is_ours and _is_list(table, wanted.keys):
        return None
    _require_equal_widths(table)
    for remark in remarks:
        require_no_failure(remark)
        ledger.skip(remark)
    names, lines = table.names if table.is_titled else [], [line.number for line in table.lines]
    if not _only_numbers_rows(table, passage):
        return [read_rows(names, table.rows, lines, ledger)]
    ledger.excuse(*(Line(at, row[0]) for at, row in zip(lines, table.rows, strict=True)))
    return [read_rows(names[1:], [row[1:] for row in table.rows], lines, ledger)]


def read_rows(header: list[str], rows: list[list[str]], lines: list[int], ledger: Ledger) -> Reading:
    """Read the rows that stand on `lines`. The terms are the last column, unless the header names one."""
    if "mean" in header:
        raise FileError(NO_COUNTS)
    of_terms = [at for at, name in enumerate(header) if is_value_name(name)]
    if not of_terms and len(header) == 2:  # Beside an index, any name is that of the terms.
        of_terms = [at for at, name in enumerate(header) if not is_index_name(name)]
    if len(of_terms) == 1 and (at := of_terms[0]) + 1 < len(header):
        header, *rows = ([*row[:at], *row[at + 1 :], row[at]] for row in [header, *rows])
    terms = [ledger.term(row, line) for row, line in zip(rows, lines, strict=True)]
    return Reading(terms, tuple(header[:-1]))


def _unwrapped(passage: Passage, ledger: Ledger) -> Passage:
    """One of our own tables without its frame, and with each long count, which runs over lines, joined."""
    rows: list[list[Line]] = []
    for at, text in passage.lines:
        piece = text.strip("| ")
        if rows and piece.isdigit():
            rows[-1].append(Line(at, piece))
        else:
            rows.append([Line(at, text.rstrip("| ").removeprefix("|"))])
    header = Line(passage.header.number, passage.header.text.strip("|"))
    return passage._replace(lines=list(map(ledger.joined, rows)), header=header)


def _table_of(passage: Passage) -> _Table:
    """The names and the rows, as fields. A column of row numbers that has no name gets an empty one."""
    header, texts = passage.header.text, [line.text for line in passage.lines]
    delimiter = delimiter_of(texts)
    names, rows = fields_of(header, delimiter), [fields_of(text, delimiter) for text in texts]
    if delimiter == "|" and len(rows[0]) == 2 and names[:1] == ["Row"]:  # Julia's data frame.
        return _Table(passage.lines, words_in(header), list(map(words_in, texts)), delimiter)
    if not delimiter and len(set(map(len, rows))) > 1:
        # Wide gaps may part the columns, while single spaces group thousands.
        wide = [re.split(r"\s{2,}", text.strip()) for text in texts]
        rows = wide if len(set(map(len, wide))) == 1 and len(wide[0]) > 1 else rows
    # A printed data frame has its names flush right. R's write.table quotes the names and the row numbers.
    flush = not delimiter and header.startswith(" ") and len(header.rstrip()) == len(texts[0].rstrip())
    quoted = header.startswith('"') and texts[0].startswith('"')
    named = len(names) > 1 and all(map(is_column_name, names))
    numbered = named and counts_up([row[0] for row in rows[:9] if row])
    if (flush or quoted or numbered) and len(names) + 1 == len(rows[0]):
        names = ["", *names]
    return _Table(passage.lines, names, rows, delimiter)


def _require_column_of_terms(table: _Table, header: Line) -> None:
    """Refuse a table that has its indices, but an empty column or none after them."""
    _, names, rows, delimiter = table
    filled = max(len(trimmed(row)) for row in rows)
    if not 0 < filled <= len(names) or is_value_name(names[filled - 1]):
        return
    if not all(is_index_name(name) for name in names[: filled - 1] if name):
        return
    is_named = is_index_name(names[filled - 1])
    is_counted = counts_up([row[filled - 1] for row in rows if len(row) >= filled])
    is_long = len(rows) > 2  # Two terms may count up by chance.
    if delimiter and names[filled:] and (is_named or (is_counted and is_long and filled == 1)):
        raise refusal(header, "heads a column that has no terms; fill it in")
    if is_named and is_counted and (is_value_name(names[-1]) or (len(names) == 1 and is_long)):
        raise refusal(header, "heads indices that have no terms beside them; add a column of terms")


def _apart_from_remarks(table: _Table) -> tuple[_Table, list[Line]]:
    """The table without the columns that hold no number, and the text in those."""
    lines, names, rows, delimiter = table
    if not delimiter:
        return table, []
    if len(set(map(len, rows))) > 1 and not names[1:]:  # The lines may be no table.
        return table._replace(rows=[[field for field in row if field] for row in rows]), []
    used = sorted({at for row in rows for at, field in enumerate(row) if _NUMERIC.match(field)})
    if len(used) == 1 and any(any(row[used[0] + 1 :]) for row in rows):
        return table, []  # The column of terms itself is text, which the reading of it will report.
    unused = sorted(set(range(max(map(len, rows)))) - set(used))
    fields = [
        Line(line.number, row[at]) for line, row in zip(lines, rows, strict=True) for at in unused if row[at:]
    ]
    names, *rows = ([row[at] for at in used if at < len(row)] for row in [names, *rows])
    return table._replace(names=names, rows=rows), [field for field in fields if field.text]


def _require_equal_widths(table: _Table) -> None:
    first, width = table.lines[0].number, len(table.rows[0])
    for line, row in zip(table.lines, table.rows, strict=True):
        if len(row) != width:
            raise FileError(
                f"line {line.number}: it has {plural(len(row), 'column')} where line {first} "
                f"has {width}, so the layout is ambiguous; give each line an index and one term"
            )


def _only_numbers_rows(table: _Table, passage: Passage) -> bool:
    """Whether the first column has no name, and only numbers the rows.

    Beside the terms alone it is their index, unless it starts where the tool's own numbering does.
    """
    if not (passage.row_numbers or (table.is_titled and table.names[0].lower() in _ROW_NUMBERS)):
        return False
    column, width = [row[0] for row in table.rows], len(table.rows[0])
    if width > 2:
        return counts_up(column)
    default = "1" if passage.header.text.startswith('"') else "0"  # R's, and that of pandas
    return width == 2 and column[0] == default and counts_up(column) and not passage.cut_short


def _is_list(table: _Table, keys: int) -> bool:
    """Whether the lines are one list, perhaps wrapped, or the rows of a triangle, rather than columns."""
    lines, _, rows, delimiter = table
    widths = [len(row) for row in rows]
    if not all(widths):
        return True
    if widths == [1]:  # A whole list may stand in quotes.
        return not re.fullmatch(r"[^, ]*(?:[, ][0-9]{3})*", rows[0][0])
    if len(rows) == 1:  # One line is a row if it has a header, or as many numbers as a row should have.
        return not table.is_titled and (delimiter == "," or widths[0] not in (2, keys + 1))
    if table.is_titled and delimiter:
        return False
    if max(widths) == 1:
        return False
    if widths[0] == 1 and all(a + 1 == b for a, b in pairwise(widths)):
        return True
    regular = len(set(widths)) == 1
    if not regular and delimiter == "," and all(text.rstrip().endswith(",") for _, text in lines[:-1]):
        return True
    if sorted(widths)[len(widths) // 2] == 2 and not lines[0].text.rstrip().endswith(","):
        return False
    if regular and not delimiter and widths[0] <= max(3, keys + 1):
        return False
    # An index creeps upward, and terms leap.
    firsts = [int(row[0]) if row[0].isdecimal() and len(row[0]) < 9 else -9 for row in rows]
    creeping = sum(0 <= b - a <= 1 and a >= 0 for a, b in pairwise(firsts))
    return 2 * creeping < len(rows) - 1 or (not regular and min(widths[:-1]) > 8)
