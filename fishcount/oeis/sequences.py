"""The counts of a request read as one sequence a(offset), a(offset + 1), ..., as the OEIS reads them.

A count is found by its key: (n,) in a list of counts, and (n, k) in a triangle T(n, k) or an array A(n, k).
A `Sequence` is a request with a numbering, which says which keys the terms a(first) to a(last) have, and
between which indices n they lie.

>>> TRIANGLES["rows from k=1"].keys_of(1, 4, offset=1)
[(1, 1), (2, 1), (2, 2), (3, 1)]
>>> ANTIDIAGONALS.keys_of(0, 5, offset=0)
[(0, 0), (0, 1), (1, 0), (0, 2), (1, 1), (2, 0)]
"""

from bisect import bisect_left
from collections.abc import Callable
from math import isqrt
from typing import NamedTuple

from gmpy2 import mpz

from fishcount.counting.planner import PlannedRequest, Planner, answer
from fishcount.families.essence import essence
from fishcount.families.naming import command_of, title_of
from fishcount.families.request import Counts, Request, require_finite
from fishcount.families.statistics import SIZE, Statistic
from fishcount.families.triangle import from_row_1, read_by_rows
from fishcount.limits.cost import Cost
from fishcount.limits.work import Settings
from fishcount.series.dense import ZERO

TableKey = tuple[int, ...]


class Triangle(NamedTuple):
    """The OEIS entry is read by rows of 1, 2, 3, ... terms."""

    remark: str  # how its rows differ from those of the table, for captions
    keys: Callable[[int], list[TableKey]]  # the r + 1 keys of the entry's row r, which counts from 0

    def keys_of(self, first: int, last: int, offset: int) -> list[TableKey]:
        rows = range(row_holding(first - offset), row_holding(last - offset) + 1)
        keys = [key for row in rows for key in self.keys(row)]
        before = offset + terms_before(rows.start)
        return keys[first - before : last - before + 1]

    def indices_of(self, first: int, last: int, offset: int) -> tuple[int, int]:
        # A row's last key has its largest index, which is linear in the row.
        at_0, at_1 = (self.keys(row)[-1][0] for row in (0, 1))
        return 0, at_0 + (at_1 - at_0) * row_holding(last - offset)


class Progression(NamedTuple):
    """a(n) is the count at the index step * n + shift, where the statistic, if there is one, is n."""

    counted_by: Statistic
    step: int = 1
    shift: int = 0
    statistic: Statistic | None = None

    @property
    def remark(self) -> str:
        index = _linear(self.step, self.shift)
        if self.statistic:
            return f"with a(n) = T({index}, n)"
        return f"with a(n) at {self.counted_by.phrase} {index}"

    def keys_of(self, first: int, last: int, offset: int) -> list[TableKey]:
        keys = ((self.step * n + self.shift, n) for n in range(first, last + 1))
        return [key if self.statistic else key[:1] for key in keys]

    def indices_of(self, first: int, last: int, offset: int) -> tuple[int, int]:
        return self.step * first + self.shift, self.step * last + self.shift


class Ray(NamedTuple):
    """a(n) = A(step * n + shift, n): a row of an array if the step is 0, and a diagonal if it is 1."""

    step: int = 1
    shift: int = 0

    @property
    def remark(self) -> str:
        return f"with a(n) = A({self.index_text}, n)"

    @property
    def index_text(self) -> str:
        return _linear(self.step, self.shift)

    def index_at(self, n: int) -> int:
        return self.step * n + self.shift

    def keys_of(self, first: int, last: int, offset: int) -> list[TableKey]:
        return [(self.index_at(n), n) for n in range(first, last + 1)]

    def indices_of(self, first: int, last: int, offset: int) -> tuple[int, int]:
        return self.index_at(first), self.index_at(last)


Numbering = Triangle | Progression | Ray

TRIANGLES = {
    "rows": Triangle("", lambda r: [(r, k) for k in range(r + 1)]),
    "rows from k=1": Triangle("without row 0 and column 0", lambda r: [(r + 1, k + 1) for k in range(r + 1)]),
    "rows to k=n-1": Triangle("without the terms at k = n", lambda r: [(r + 1, k) for k in range(r + 1)]),
    "rows reversed": Triangle("with each row reversed", lambda r: [(r, r - k) for k in range(r + 1)]),
    "by complement": Triangle("with rows by n - k", lambda r: [(r + k + 1, k + 1) for k in range(r + 1)]),
}

ANTIDIAGONALS = Triangle("read by antidiagonals", lambda r: [(n, r - n) for n in range(r + 1)])


def row_holding(position: int) -> int:
    """The row that holds a term, where the rows have 1, 2, 3, ... terms. Both are counted from 0."""
    return (isqrt(8 * position + 1) - 1) // 2


def terms_before(row: int) -> int:
    """How many terms stand above a row, where rows 0, 1, 2, ... have 1, 2, 3, ... terms."""
    return row * (row + 1) // 2


def _linear(step: int, shift: int) -> str:
    """
    >>> _linear(2, 0), _linear(1, 2), _linear(0, 3)
    ('2n', 'n + 2', '3')
    """
    if not step:
        return str(shift)
    return ("n" if step == 1 else f"{step}n") + (f" + {shift}" if shift else "")


class Sequence(NamedTuple):
    """A sequence without end: the range of its request says only where it starts.

    The request is split by a statistic only if the sequence is a whole triangle. Without a numbering,
    the terms are those that `--format terms` prints, with or without --trim.
    """

    request: Request
    offset: int
    a_number: str | None = None
    numbering: Numbering | None = None
    trim: bool = False

    @property
    def table(self) -> Request:
        """The request whose counts include the terms: for central terms, the whole triangle."""
        if isinstance(self.numbering, Progression) and self.numbering.statistic:
            return self.request._replace(by=(self.numbering.statistic,))
        return self.request

    @property
    def name(self) -> str:
        """A short name for reports, such as 'A137251 (general --by magnitude)'."""
        options = command_of(self.table, "N", self.trim).removesuffix(" --size N")
        if isinstance(self.numbering, Progression):
            options += f", {self.numbering.remark}"
        return f"{self.a_number} ({options})" if self.a_number else options

    @property
    def description(self) -> str:
        remark = self.numbering.remark if self.numbering else "trimmed" * self.trim
        return ", ".join(filter(None, [title_of(self.table), remark]))

    @property
    def command(self) -> str:
        """The command that prints the counts, with N for the last index."""
        return f"fishcount {command_of(self.table, 'N', self.trim)}"

    def is_all_of(self, request: Request) -> bool:
        """Whether the sequence is the whole table of the request's counts, however it is numbered."""
        return self.table == self.request and essence(self.request) == essence(request)

    def remark_on(self, request: Request) -> str | None:
        """How the terms lie among the request's counts: '' if plainly, and None if they are not there."""
        if essence(self.table) != essence(request):
            return None
        if self.numbering:
            return self.numbering.remark
        return f"which starts at {request.index.phrase} {self.offset}" if self.offset > request.first else ""

    def request_for(self, first: int, last: int) -> Request:
        """A request whose counts are enough to give a(first) to a(last). A trimmed triangle may need more."""
        if self.numbering:
            start, end = self.numbering.indices_of(first, last, self.offset)
            return self.table._replace(first=start, last=end)
        if not self.request.by:
            return self.request._replace(first=first, last=last)
        return self.request._replace(last=row_holding(last - self.offset + terms_before(self.request.first)))

    def planned(self, first: int, last: int, cores: int = 1, double_check: bool = False) -> PlannedRequest:
        """The plan for the counts of `request_for`, with room to show the terms in a table."""
        return PlannedRequest(
            self.request_for(first, last), Planner(cores=cores), double_check, as_table=True
        )

    def picking_cost(self, first: int, last: int) -> Cost:
        """An estimate for `terms_in`."""
        return Cost(0, 0)

    def cost(self, first: int, last: int, cores: int = 1) -> Cost:
        """An estimate for computing a(first) to a(last)."""
        return self.planned(first, last, cores).cost.then(self.picking_cost(first, last))

    def terms(self, first: int, last: int, settings: Settings) -> list[mpz]:
        """Compute a(first) to a(last). A triangle has no term before its offset."""
        if self.request.by and not self.numbering:
            terms = list(self.rows_through(last, settings).values())
            return terms[first - self.offset : last - self.offset + 1]
        return self.terms_in(answer(self.request_for(first, last), settings).counts, first, last)

    def terms_in(self, counts: Counts, first: int, last: int) -> list[mpz]:
        """Pick a(first) to a(last) from the counts of `request_for`. A triangle must have a numbering."""
        if self.numbering:
            return [counts.get(key, ZERO) for key in self.numbering.keys_of(first, last, self.offset)]
        return [counts.get((n,), ZERO) for n in range(first, last + 1)]

    def rows_through(self, last: int, settings: Settings) -> dict[TableKey, mpz]:
        """The terms of a triangle without a numbering, by row and column, down to the row of a(last).

        No statistic exceeds the size, so by size every row of `request_for` is needed. Under another index
        the rows may be far longer, and we try a few rows first.
        """
        request, wanted = self.request_for(self.offset, last), last - self.offset + 1
        first, rows = request.first, len(request.indices) if request.index == SIZE else 1
        while True:
            require_finite(request := request._replace(last=first + rows - 1))
            counts = answer(from_row_1(request) if self.trim else request, settings).counts
            if (found := len(read_by_rows(counts, request.indices, self.trim))) >= wanted:
                break
            rows = 1 + min(rows + rows // 4, isqrt(rows**2 * wanted // found))

        def first_rows(rows: int) -> dict[TableKey, mpz]:
            return read_by_rows(counts, range(first, first + rows), self.trim)

        # A row too many could move the first column of a trimmed triangle.
        return first_rows(bisect_left(range(rows), wanted, key=lambda fewer: len(first_rows(fewer))))

    def places_through(self, last: int) -> list[TableKey]:
        """The OEIS entry's own row and column for each term of its triangle, down to the row of a(last)."""
        assert isinstance(self.numbering, Triangle)
        first_row, first_column = self.numbering.keys(0)[0]
        rows = range(row_holding(last - self.offset) + 1)
        return [(first_row + row, first_column + at) for row in rows for at in range(row + 1)]


def sequence_of(request: Request, trim: bool = False) -> Sequence:
    """The sequence that the formats `terms`, `lines` and `bfile` print for the request."""
    return Sequence(request, 0 if request.by and not trim else request.first, trim=trim)
