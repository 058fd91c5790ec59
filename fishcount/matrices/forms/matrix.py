"""The Fishburn matrix: upper-triangular, with no zero row or column. Cell (i, j) counts the intervals [i, j].

Source: Jelínek's paper, section 1, after Fishburn.
"""

import re
from math import isqrt
from typing import Any

from fishcount.matrices.forms import Table
from fishcount.matrices.forms.notation import (
    NoSuchObject,
    Unreadable,
    inner_lists,
    integer_or_dot,
    is_list,
    items,
    shown,
)
from fishcount.matrices.forms.room import count_numbers, parsing_memory
from fishcount.matrices.sparse import SparseMatrix
from fishcount.text import plural

NAME, PHRASE, EXAMPLE = "matrix", "a Fishburn matrix", "[[1,1],[0,1]]"
TABLE = Table("a row")


def to_matrix(value: object) -> SparseMatrix:
    matrix = row_fishburn_matrix(value)
    _require_no_zero("column", {j for _, j in matrix.entries}, matrix.magnitude)
    return matrix


def row_fishburn_matrix(value: object) -> SparseMatrix:
    """Read a square, upper-triangular matrix with no negative entry and no zero row."""
    rows = _rows(value)
    m = len(rows)
    starts_at_diagonal = all(len(row) == m - i for i, row in enumerate(rows))
    entries = {}
    for i, row in enumerate(rows, 1):
        if len(row) != len(rows[0]) and not starts_at_diagonal:
            raise Unreadable(f"rows 1 and {i} differ in length")
        for j, item in enumerate(row, i if starts_at_diagonal else 1):
            # Most of a large matrix is the word 0, which needs no parsing.
            if (type(item) is not str or item != "0") and (entry := integer_or_dot(item)):
                entries[i, j] = entry
    if rows and len(rows[0]) != m:
        raise NoSuchObject(f"it has {plural(m, 'row')} and {plural(len(rows[0]), 'column')}")
    for (i, j), entry in entries.items():
        if entry < 0 or i > j:
            fault = "is negative" if entry < 0 else "lies below the diagonal"
            raise NoSuchObject(f"the entry {shown(entry)} in row {i}, column {j} {fault}")
    _require_no_zero("row", {i for i, _ in entries}, m)
    return SparseMatrix(m, entries)


def _require_no_zero(kind: str, nonzero: set[int], magnitude: int) -> None:
    if len(nonzero) < magnitude:
        raise NoSuchObject(f"{kind} {min(set(range(1, magnitude + 1)) - nonzero)} is zero")


def _rows(value: object) -> list[list[Any]]:
    """The rows, as brackets or semicolons mark them, or else line ends, or else a square count."""
    found = items(value)
    if any(map(is_list, found)):
        return inner_lists(found)
    text = value.strip() if isinstance(value, str) else ""
    if "\n" in text and ";" not in text:
        by_lines = items(re.sub(r"(?<=[0-9.,])\s*\n", ";", text))
        if any(map(is_list, by_lines)):
            return inner_lists(by_lines)
    if re.fullmatch("0[0-9]+", text):
        raise Unreadable("it may be one entry with a leading zero, or a row of digits")
    numbers, side = list(map(integer_or_dot, found)), isqrt(len(found))
    # Four numbers in brackets are more likely one row of a matrix that is printed on four lines.
    if side**2 != len(numbers) or (side > 1 and not text[:1].isdigit()):
        raise Unreadable(f"its {len(numbers)} numbers are not set out in rows")
    return [numbers[i * side : (i + 1) * side] for i in range(side)]


def from_matrix(matrix: SparseMatrix) -> list[list[int]]:
    return matrix.rows()


def reading_memory(text: str) -> int:
    nonzero_cells = min(count_numbers(text), sum(map(text.count, "123456789")))
    return parsing_memory(text) + 200 * nonzero_cells  # each is an item of a dict


def writing_memory(matrix: SparseMatrix) -> int:
    return 24 * matrix.magnitude**2  # each cell in a list, and in the copies of the text
