"""The two samplers, which turn the uniform numbers of a seed into uniform matrices.

`ByMagnitude` serves a given magnitude and any size, where a cell has finitely many values. Each column is
drawn uniformly and independently. A matrix with a zero row is thrown away, which leaves all other matrices
equally likely. Row i has m + 1 - i cells, and each is nonzero with probability at least 1/2. So more than a
quarter of the matrices are kept, whatever the magnitude m.

`BySize` serves a given size. It draws a rank below the count, and builds the matrix of that rank.
The next column is chosen in two stages. The first settles what the column adds to the size, and how many
needy and free rows get an entry. Each such choice takes (its columns) * (the ways to finish after any one
of them) ranks. The second stage divides the rank by the number of those columns: the remainder says which
column it is, and the quotient is the rank of the rest of the matrix.

Take the 7 primitive row-Fishburn matrices of size 3, and the rank 5. The first column can only be (1).
For the second, 2 columns add 1 to the size, with 3 ways to finish each, and 1 column adds 2. So the first
choice takes the ranks 0 to 5. Now 5 = 2 * 2 + 1, so the column is number 1 of those 2, and the rest of
the matrix has rank 2.

Columns that add little are by far the most likely. They come first, so few choices are ever looked at.
The order of the choices fixes the samples of every seed, and must never change.
"""

import os
from bisect import bisect_right
from collections.abc import Callable
from functools import lru_cache
from hashlib import shake_256
from itertools import accumulate, count, cycle
from math import comb
from typing import NamedTuple

from gmpy2 import mpz

from fishcount.families.cells import Cells
from fishcount.matrices.sampling.columns import Column, ColumnEntries, Construction
from fishcount.matrices.sampling.products import CellSeries, padded, product
from fishcount.matrices.sampling.tails import Table
from fishcount.matrices.sparse import SparseMatrix
from fishcount.series.dense import ONE, ZERO

# How many numbers of ways are cached. That is enough for all that samples of size 100 keep coming back to.
REMEMBERED = 2**15

# Gives one of the numbers from 0 to bound - 1, each as likely as any other.
Below = Callable[[mpz], mpz]


def fresh_seed() -> int:
    return int.from_bytes(os.urandom(8), "big")


def chance(seed: int) -> Below:
    """The source of uniform numbers for a seed. It uses SHAKE-256, as `random` may change between Pythons.

    Its k-th try hashes the text "seed:k" to as many bits as the bound needs. A try that is not below the
    bound is thrown away.
    """
    texts = (f"{mpz(seed)}:{k}".encode() for k in count())

    def below(bound: mpz) -> mpz:
        bits = (bound - 1).bit_length()
        while True:
            number = int.from_bytes(shake_256(next(texts)).digest(-(-bits // 8)), "big") >> (-bits % 8)
            if number < bound:
                return mpz(number)

    return below


class ByMagnitude:
    def __init__(self, construction: Construction, magnitude: int, cells: Cells) -> None:
        self.construction, self.magnitude, self.spans = construction, magnitude, cells.spans
        # The values of a cell are numbered from 0, for zero. `starts` holds the first number of each span.
        lengths = (((span.high or 0) - span.low) // span.step + 1 for span in self.spans)
        *self.starts, self.values = accumulate(lengths, initial=1)
        self.is_empty = magnitude > 0 and not self.spans

    def attempt(self, below: Below) -> SparseMatrix | None:
        """A uniform matrix, or None if the one that was drawn has a zero row."""
        matrix = self.construction.matrix([self._column(turn, below) for turn in range(self.magnitude)])
        return matrix if len({i for i, _ in matrix.entries}) == self.magnitude else None

    def _column(self, turn: int, below: Below) -> ColumnEntries:
        """A uniform column. Its cells are the digits of one number, which is 0 only for a zero column."""
        height, first = (
            self.construction.rows_before(turn + 1),
            self.construction.column(turn) is not Column.RIGHT,
        )
        digits, entries = first + below(mpz(self.values) ** height - first), {}
        for row in range(1, height + 1):
            digits, digit = divmod(digits, self.values)
            if digit:
                entries[row] = self._entry(int(digit))
        return entries

    def _entry(self, digit: int) -> int:
        """The nonzero entry that has this number among the values of a cell."""
        place = bisect_right(self.starts, digit) - 1
        return self.spans[place].low + self.spans[place].step * (digit - self.starts[place])


class _Choice(NamedTuple):
    """All the columns that leave the same number of ways to finish."""

    added: int  # what each of them adds to the size
    needy: int  # how many needy rows get an entry
    free: int  # how many free rows get one
    columns: mpz  # how many such columns there are


class BySize:
    def __init__(self, construction: Construction, cells: CellSeries, table: Table) -> None:
        self.construction, self.table, self.size = construction, table, cells.size
        self.fillings = [_Fillings(cells, column is Column.RIGHT) for column in construction.cycle]
        self.ways = lru_cache(REMEMBERED)(table.ways)
        self.count = self.ways(0, 0, self.size)
        self.is_empty = not self.count

    def attempt(self, below: Below) -> SparseMatrix:
        return self.unrank(below(self.count))

    def unrank(self, rank: mpz) -> SparseMatrix:
        """The matrix of this rank, which is from 0 to `count` - 1."""
        columns: list[ColumnEntries] = []
        needy: list[int] = []
        free: list[int] = []
        remaining = self.size
        turns = cycle(zip(self.construction.cycle, self.fillings, strict=True))
        for turn, (column, fillings) in enumerate(turns):
            if not remaining:
                break
            new_row = len(needy) + len(free) + 1
            if column is Column.FISHBURN:
                needy.append(new_row)
            elif column is Column.ROW_FISHBURN:
                free.append(new_row)

            choice, rank = self._choose(turn, fillings, len(needy), len(free), remaining, rank)
            rank, which = divmod(rank, choice.columns)
            which_others, which_needy = divmod(int(which), comb(len(needy), choice.needy))
            which_filling, which_free = divmod(which_others, comb(len(free), choice.free))

            rows = [free[place] for place in _subset(len(free), choice.free, which_free)]
            rows += [needy.pop(place) for place in _subset(len(needy), choice.needy, which_needy)]
            free += rows[choice.free :]
            *entries, single = fillings.unrank(len(rows), choice.added, which_filling)
            columns.append(dict(zip(rows, entries, strict=True)))
            if single:
                columns[-1][new_row] = single
            if column is Column.RIGHT:
                (free if choice.added else needy).append(new_row)
            remaining -= choice.added
        return self.construction.matrix(columns)

    def _choose(
        self, turn: int, fillings: "_Fillings", needy: int, free: int, remaining: int, rank: mpz
    ) -> tuple[_Choice, mpz]:
        """The choice that takes this rank, and the rank's place among those that the choice takes."""
        at_least = self.table.ways_at_least if self.table.has_quick_bound else None
        for added in range(fillings.least_added, remaining + 1):
            for choice in fillings.choices(needy, free, added):
                still_needy = needy - choice.needy + (not added)  # A zero column leaves its row needy.
                # Only a choice that is passed over needs its exact number of ranks.
                if at_least and rank < choice.columns * at_least(turn + 1, still_needy, remaining - added):
                    return choice, rank
                ranks = choice.columns * self.ways(turn + 1, still_needy, remaining - added)
                if rank < ranks:
                    return choice, rank
                rank -= ranks
        raise AssertionError("the rank is not below the count")


class _Fillings:
    """The ways to give nonzero entries to k cells: (q - 1)^k, times s if the column has a single cell too."""

    def __init__(self, cells: CellSeries, with_single: bool) -> None:
        self.cells, self.least_added = cells, 0 if with_single else cells.least
        self.nonzero = [ZERO, *cells.q[1:]]
        self.series = [cells.s if with_single else padded([ONE], cells.size + 1)]  # for k = 0, 1, ...
        self.choices = lru_cache(REMEMBERED // 8)(self._choices)

    def _choices(self, needy: int, free: int, added: int) -> list[_Choice]:
        """The choices that add this much to the size, given so many needy and free rows."""
        most = min(added // self.cells.least, needy + free)
        while len(self.series) <= most:
            self.series.append(product(self.nonzero, self.series[-1], len(self.nonzero)))
        return [
            _Choice(added, b, k - b, comb(needy, b) * comb(free, k - b) * self.series[k][added])
            for k in range(most + 1)
            if self.series[k][added]
            for b in range(max(k - free, 0), min(k, needy) + 1)
        ]

    def unrank(self, k: int, added: int, rank: int | mpz) -> list[int]:
        """The entries of the k cells and then of the single cell, in the filling of this rank."""
        entries = []
        for others in reversed(self.series[:k]):
            for part in range(self.cells.least, added + 1):
                ranks = self.nonzero[part] * others[added - part]
                if rank < ranks:
                    break
                rank -= ranks
            entries.append(part // self.cells.fold)
            added -= part
        return [*entries, added]


def _subset(n: int, k: int, rank: int) -> list[int]:
    """The k numbers below n, largest first, with rank = binom(first, k) + binom(second, k - 1) + ...

    >>> _subset(5, 2, 4)
    [3, 1]
    """
    members = []
    for size in range(k, 0, -1):
        members.append(rank if size == 1 else bisect_right(range(n), rank, key=lambda m: comb(m, size)) - 1)
        rank -= comb(members[-1], size)
    return members
