"""A matrix by its nonzero cells alone. In an order's matrix, the cell (i, j) counts the intervals [i, j]."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import compress, count
from typing import NamedTuple

from fishcount.families.shapes import Matrix

Interval = tuple[int, int]


class SparseMatrix(NamedTuple):
    """Rows and columns are numbered from 1, as in the paper.

    >>> sparse([[1, 0], [0, 2]])
    SparseMatrix(magnitude=2, entries={(1, 1): 1, (2, 2): 2})
    """

    magnitude: int
    entries: dict[Interval, int]

    @property
    def size(self) -> int:
        return sum(self.entries.values())

    @property
    def is_primitive(self) -> bool:
        return self.size == len(self.entries)

    @property
    def is_self_dual(self) -> bool:
        edge, entries = self.magnitude + 1, self.entries
        return all(entries.get((edge - j, edge - i)) == entry for (i, j), entry in entries.items())

    def intervals(self) -> list[Interval]:
        """The interval of each element, sorted."""
        intervals = []
        for cell in sorted(self.entries):
            intervals += [cell] * self.entries[cell]
        return intervals

    def dual(self) -> "SparseMatrix":
        """The mirror image in the north-east diagonal."""
        edge = self.magnitude + 1
        return self._replace(entries={(edge - j, edge - i): entry for (i, j), entry in self.entries.items()})

    def rows(self) -> list[list[int]]:
        rows = [[0] * self.magnitude for _ in range(self.magnitude)]
        for (i, j), entry in self.entries.items():
            rows[i - 1][j - 1] = entry
        return rows

    def dense(self) -> Matrix:
        return tuple(map(tuple, self.rows()))


def sparse(rows: Sequence[Sequence[int]]) -> SparseMatrix:
    return SparseMatrix(
        len(rows), {(i, j): row[j - 1] for i, row in enumerate(rows, 1) for j in compress(count(1), row)}
    )


def counted(intervals: Iterable[Interval]) -> SparseMatrix:
    """The matrix that counts these intervals. Each point from 1 to the last must be a start and a stop."""
    entries = Counter(intervals)
    return SparseMatrix(max(entries, default=(0, 0))[1], dict(entries))
