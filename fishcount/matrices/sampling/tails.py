"""The tails: C(i) is the series, by size, of the ways to finish a matrix that has i rows, none needy.

Take row-Fishburn matrices of size 3 with entries 0 and 1, so that a cell has the series q = 1 + x. After
i columns the matrix either stops, or goes on with a nonzero column of i + 1 cells:

    C(3) = 1 + ...
    C(2) = 1 + (q^3 - 1) C(3) = 1 + 3x + ...
    C(1) = 1 + (q^2 - 1) C(2) = 1 + 2x + 7x^2 + ...
    C(0) = 1 + (q   - 1) C(1) = 1 +  x + 2x^2 + 7x^3 + ...

So there are 7 such matrices. Each column takes at least 1 of the size, so each tail needs one term fewer.

In general, let C' be the tails after the next column, and E(i) = (q^i - 1) C'(i), which puts a nonzero column
of i cells before them. The ways in which one more row gets an entry are all the ways, less those that leave
that row zero. So the four kinds of column in `columns` give

    Fishburn        C(i) = E(i + 1) - E(i)          right    C(i) = q^i s C'(i + 1) - C'(i)
    row-Fishburn    C(i) = E(i + 1)                 left     C(i) = E(i)

For a given magnitude these run back from C = 1 after the last column. Otherwise the matrix may stop at any
column, which adds 1 to each, and they solve to the tails of the paper's sums:

    Fishburn        C(i) = q^-i + (q - q^-i) C(i + 1)
    row-Fishburn    C(i) = 1 + (q^(i+1) - 1) C(i + 1)
    self-dual       C(i) = s + s (q^(i+1) - 1) C(i + 1)     before a right column; C(i - 1) / s before a left

That is one product for each i, and n^2 / 2 coefficients in all.

A `Table` reads from the tails the ways to finish any matrix. If u of the i rows so far are needy, inclusion
and exclusion over the needy rows that stay zero gives

    the sum over a of (-1)^a binom(u, a) C(i - a)
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from math import comb, isqrt
from operator import add, itemgetter, mul, sub

from gmpy2 import mpz

from fishcount.families.cells import CellKind
from fishcount.limits.work import Work
from fishcount.matrices.sampling.columns import Column, Construction
from fishcount.matrices.sampling.products import CellSeries, padded, product
from fishcount.series.dense import ONE, ZERO, Coefficients, inverse

# How far below its usual range a thinned table reaches, in square roots of the size. In trials of 30
# samples a family, the lowest look-up of a sample fell short by 0.3 of them on average, and by 0.8 at most.
MARGIN = 3

# C(0), C(1), ... before one column.
Tails = list[Coefficients]


def tails_of_any_magnitude(
    construction: Construction, cells: CellSeries, work: Work, first_kept: Callable[[int], int] = lambda i: 0
) -> list[Tails]:
    """The tails before each column of the construction's cycle.

    C(i) is kept from the term `first_kept(i)` on. Zeros stand in place of its earlier terms.
    """
    is_fishburn, is_self_dual = Column.FISHBURN in construction.cycle, Column.LEFT in construction.cycle
    powers: list[Coefficients] = []  # of q, for a cell that has no quicker way to multiply by them
    if cells.kind is CellKind.OTHER:
        q = cells.q
        powers = cells.powers([ONE], inverse(q, len(q))) if is_fishburn else cells.powers(q, q)

    def kept(tail: Coefficients, i: int) -> Coefficients:
        return [ZERO] * min(first_kept(i), len(tail)) + tail[first_kept(i) :]

    tail: Coefficients = []
    C: Tails = [tail]  # Both lists run from the last tail to the first.
    before_left: Tails = []
    steps = work.split(*(cells.length_after(i) ** 2 for i in range(cells.most_columns + 1)))
    for i in reversed(range(len(steps))):
        if cells.kind is CellKind.OTHER:
            tail = _by_product(is_fishburn, powers.pop(), tail, cells, steps[i])
        else:
            tail = _by_binomial_power(is_fishburn, i, tail or [ONE], cells, steps[i])
        if is_self_dual:
            before_left.append(kept(tail, i + 1))
            tail = cells.times_s(tail)
        C.append(kept(tail, i))
        steps[i].advance()
    if not is_self_dual:
        return [C[::-1]]
    # With no row there can be no left column, so the matrix can only stop.
    return [C[::-1], [padded([ONE], cells.size + 1), *before_left[::-1]]]


def _by_product(
    is_fishburn: bool, power: Coefficients, after: Coefficients, cells: CellSeries, work: Work
) -> Coefficients:
    """C(i), but for a factor s if self-dual, from C(i + 1) and the power of q in its formula."""
    head, factor = (
        (power, _minus(cells.q[: len(power)], power)) if is_fishburn else ([ONE], _minus(power, [ONE]))
    )
    return _plus(head, product(factor, after, len(power), work))


def _by_binomial_power(
    is_fishburn: bool, i: int, after: Coefficients, cells: CellSeries, work: Work
) -> Coefficients:
    """C(i), but for a factor s if self-dual, from C(i + 1), if the cell is primitive or takes any entry."""
    after = padded(after, cells.length_after(i))  # Its last terms are not known, but they cancel.
    less_one = [ZERO, *after[1:]]
    if is_fishburn:  # q C(i + 1) - q^-i (C(i + 1) - 1), where q is s
        return _minus(cells.times_s(after), cells.times_power(-i, less_one, work))
    return _minus(cells.times_power(i + 1, after, work), less_one)


def tails_of_magnitude(
    construction: Construction, magnitude: int, cells: CellSeries, work: Work
) -> list[Tails]:
    """The tails before each of the columns, and after the last."""
    powers = [padded([ONE], cells.size + 1)]
    for _ in range(construction.rows_before(magnitude)):
        powers.append(product(cells.q, powers[-1], cells.size + 1))
    tails = [powers[:1] * len(powers)]
    for turn, step in zip(reversed(range(magnitude)), work.split(*range(magnitude, 0, -1)), strict=True):
        tails.append(_before(construction, turn, tails[-1], powers, cells, step))
        step.advance()
    return tails[::-1]


def _before(
    construction: Construction,
    turn: int,
    after: Tails,
    powers: list[Coefficients],
    cells: CellSeries,
    work: Work,
) -> Tails:
    """The tails before the column of this turn, given those after it and the powers of q."""
    column, rows = construction.column(turn), construction.rows_before(turn)
    length = cells.length_after(construction.nonzero_before(turn))

    def E(i: int) -> Coefficients:
        return product(_minus(powers[i], [ONE]), after[i], length, work)

    if column is Column.FISHBURN:
        return [_minus(more, fewer) for fewer, more in pairwise(map(E, range(rows + 2)))]
    if column is Column.ROW_FISHBURN:
        return [[]] * rows + [E(rows + 1)]  # No row is ever needy, so no other tail is looked up.
    if column is Column.LEFT:
        return list(map(E, range(rows + 1)))
    return [
        _minus(cells.times_s(product(powers[i], after[i + 1], length, work)), after[i])
        for i in range(rows + 1)
    ]


def _plus(a: Coefficients, b: Coefficients) -> Coefficients:
    """a + b, to as many terms as b has."""
    return [*map(add, a, b), *b[len(a) :]]


def _minus(a: Coefficients, b: Coefficients) -> Coefficients:
    """a - b, to as many terms as a has."""
    return [*map(sub, a, b), *a[len(b) :]]


class Table(ABC):
    has_quick_bound = False  # whether `ways_at_least` is much quicker than `ways`

    @abstractmethod
    def ways(self, turn: int, needy: int, size: int) -> mpz:
        """The ways for the columns from this turn on to add up to `size`, and to fill each needy row."""

    def ways_at_least(self, turn: int, needy: int, size: int) -> mpz:
        """A number that is certainly no greater than `ways`."""
        return ZERO


class StoredTable(Table):
    def __init__(self, construction: Construction, tails: list[Tails]) -> None:
        """`tails` holds the tails before each column. After its last item it starts again."""
        self.construction, self.tails = construction, tails

    def ways(self, turn: int, needy: int, size: int) -> mpz:
        C, rows = self.tails[turn % len(self.tails)], self.construction.rows_before(turn)
        terms = map(itemgetter(size), C[rows - needy : rows + 1])
        return sum(map(mul, _signed_binomials(needy), terms), ZERO)


class ThinnedTable(StoredTable):
    """For any magnitude, and any entries or primitive ones. It saves memory by dropping the early terms.

    A sample looks up C(i) at the size that is left. Few columns take more than their least, so that size is
    hardly ever below n less twice the least of i columns. If it is, the whole table is built after all.
    """

    def __init__(self, construction: Construction, cells: CellSeries, work: Work) -> None:
        self.cells, self.jobs = cells, work.jobs
        self.kept_of_first = cells.size - MARGIN * isqrt(cells.size * cells.least)
        super().__init__(construction, tails_of_any_magnitude(construction, cells, work, self._first_kept))

    def _first_kept(self, rows: int) -> int:
        """The first term of C(rows) that the table holds."""
        return max(self.kept_of_first - 2 * rows * self.cells.least, 0)

    def ways(self, turn: int, needy: int, size: int) -> mpz:
        if size < self._first_kept(self.construction.rows_before(turn) - needy):
            self.kept_of_first, self.tails = 0, []
            self.tails = tails_of_any_magnitude(self.construction, self.cells, Work(self.jobs))
        return super().ways(turn, needy, size)


@lru_cache(maxsize=512)
def _signed_binomials(u: int) -> Coefficients:
    """(-1)^a binom(u, a) for a = u, ..., 1, 0."""
    return [mpz((-1) ** (u - a) * comb(u, a)) for a in range(u + 1)]
