"""A matrix of a given magnitude and any size, where a cell has finitely many values.

Each column is drawn on its own from those that it may be, and a matrix with a zero row is thrown away,
so all others stay equally likely. Row i has the m + 1 - i columns from i on to get an entry, each with
odds of at least a half. So more than a quarter of the matrices are kept, whatever the magnitude.
"""

from bisect import bisect_right
from itertools import accumulate

from gmpy2 import mpz

from fishcount.families.cells import Cells
from fishcount.matrices.sampling.chance import Below
from fishcount.matrices.sampling.columns import Column, Entries, Plan
from fishcount.matrices.sparse import SparseMatrix


class ByMagnitude:
    def __init__(self, plan: Plan, magnitude: int, cells: Cells) -> None:
        self.plan, self.magnitude, self.spans = plan, magnitude, cells.spans
        # The values of a cell are numbered from 0, and each span of entries starts at one of these.
        lengths = (((span.high or 0) - span.low) // span.step + 1 for span in self.spans)
        *self.starts, self.values = accumulate(lengths, initial=1)
        self.is_empty = magnitude > 0 and not self.spans

    def attempt(self, below: Below) -> SparseMatrix | None:
        matrix = self.plan.matrix([self._column(turn, below) for turn in range(self.magnitude)])
        return matrix if len({i for i, _ in matrix.entries}) == self.magnitude else None

    def _column(self, turn: int, below: Below) -> Entries:
        """Its cells are the digits of one number."""
        height, first = self.plan.rows_before(turn + 1), self.plan.column(turn) is not Column.RIGHT
        digits, entries = first + below(mpz(self.values) ** height - first), {}
        for row in range(1, height + 1):
            digits, digit = divmod(digits, self.values)
            if digit:
                entries[row] = self._entry(int(digit))
        return entries

    def _entry(self, digit: int) -> int:
        place = bisect_right(self.starts, digit) - 1
        return self.spans[place].low + self.spans[place].step * (digit - self.starts[place])
