"""Counts split by one statistic, as the rows of a triangle: in full, or trimmed as the OEIS lays one out."""

from typing import NamedTuple

from gmpy2 import mpz

from fishcount.errors import RequestError
from fishcount.families.naming import index_option
from fishcount.families.request import Counts, Request
from fishcount.families.statistics import MAGNITUDE
from fishcount.series.dense import ZERO


class Trimmed(NamedTuple):
    """A triangle without its margins of zeros. `rows[0][0]` is T(first_index, first_column)."""

    first_index: int
    first_column: int
    rows: list[list[mpz]]


def triangle(counts: Counts, indices: range) -> list[list[mpz]]:
    """A row for each index. Row n runs from k = 0 to the larger of n and the last k with a nonzero count."""
    return _rows(counts, 0, {n: n for n in indices})


def trimmed(counts: Counts, indices: range) -> Trimmed:
    """A row for each index, from the first column to the row's last nonzero count, or else a single 0.

    The counts must include the rows from 1 on, as those of `from_row_1` do.

    >>> first_index, first_column, rows = trimmed({(0, 0): 1, (1, 1): 1, (3, 2): 4, (3, 3): 1}, range(1, 4))
    >>> first_index, first_column, [list(map(int, row)) for row in rows]
    (1, 1, [[1], [0], [0, 4, 1]])
    """
    column = first_column_of(counts, indices)
    return Trimmed(indices.start, column, rows_from(column, counts, indices))


def read_by_rows(counts: Counts, indices: range, trim: bool) -> dict[tuple[int, ...], mpz]:
    """The terms of the triangle in order, zeros too, each under its row and column."""
    column, rows = trimmed(counts, indices)[1:] if trim else (0, triangle(counts, indices))
    return {(n, k): term for n, row in zip(indices, rows, strict=True) for k, term in enumerate(row, column)}


def first_column_of(counts: Counts, indices: range) -> int:
    """The least k with a nonzero count from row 1 to the last index, or in row 0 if that is shown."""
    return min((k for n, k in counts if min(indices.start, 1) <= n < indices.stop), default=0)


def rows_from(column: int, counts: Counts, indices: range) -> list[list[mpz]]:
    """The rows of the trimmed triangle whose first column is known."""
    return _rows(counts, column, dict.fromkeys(indices, column))


def _rows(counts: Counts, column: int, least_ends: dict[int, int]) -> list[list[mpz]]:
    """Each row n from this column to `least_ends[n]`, or further if it has a nonzero count there."""
    ends = dict(least_ends)
    for n, k in counts:
        if n in ends:
            ends[n] = max(ends[n], k)
    return [[counts.get((n, k), ZERO) for k in range(column, end + 1)] for n, end in ends.items()]


def for_trimming(request: Request, start: object = None) -> Request:
    """The request for the rows that --trim shows. They start at 1, unless `start`, from --from, is given."""
    if len(request.by) != 1:
        example = "minimal" if request.index == MAGNITUDE else "magnitude"
        remedy = "keep one in --by" if request.by else f"give one, as in --by {example}"
        raise RequestError(f"--trim lays out the triangle of one statistic; {remedy}")
    if start is not None or request.first:
        return request
    if not request.last:
        raise RequestError(f"--trim starts at row 1; raise {index_option(request)}, or add --from 0")
    return request._replace(first=1)


def from_row_1(request: Request) -> Request:
    """What must be counted to trim the request's rows: the rows above them also settle the first column."""
    return request._replace(first=min(request.first, 1))
