"""The last stage of a listing: the matrices of one magnitude whose regions have given sums.

A depth-first search chooses the next nonzero cell and its entry. It takes the rows from the last up, and
each row from the left. A self-dual matrix is built from its south-east half. At magnitude 4 the orders are

    6 7 8 9        . . . 5
      3 4 5          . 3 4
        1 2            1 2
          0              0

Every row, and every column of an order, needs a nonzero cell. Say that 5 rows below the first are still zero.
Only the regions V and W have cells there, and one element fills at most one row. So a partial matrix is
dropped if V and W have fewer than 5 elements left between them.

Such quick tests, in `Cover`, drop nearly all partial matrices that cannot be finished. Those that slip past
are dead ends, and could be met in exponentially many guises. But the rows above treat alike all the columns
that the search has reached, so it matters only how many of those are zero, and not which. The search
remembers its dead ends by such counts, of which there are polynomially many, and enters none twice.

The rows and columns that are still zero are held as the bits of one number, `zero`. Row i is bit i, and
column j of a Fishburn matrix is bit magnitude + j. In a self-dual matrix a column shares the bit of the row
that mirrors it. Rows and columns count from 0 here.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from fishcount.families.cells import Cells
from fishcount.families.shapes import Matrix, Region, Shape
from fishcount.families.spans import Span
from fishcount.families.statistics import SIZE
from fishcount.matrices.totals import Totals

# A dead end is remembered if it led to more partial matrices than this. The rest are cheaper to enter again.
SMALL_DEAD_END = 2

# At this many, the dead ends are forgotten. That bounds the memory under entries that seldom add up.
MOST_DEAD_ENDS = 2**17


class Demand(NamedTuple):
    """Some rows or columns, each of which needs a nonzero cell."""

    bits: int
    reach: tuple[int, int, int, int]  # the most of them that one cell of V, W, X or Y can fill


def demands(shape: Shape, magnitude: int) -> tuple[Demand, Demand]:
    """The rows that only V and W can fill, and then a set that Y helps to fill."""
    below_first_row = (1 << magnitude) - 2
    if shape.is_mirrored:
        below_middle = below_first_row & -(2 << (magnitude - 1) // 2)
        return Demand(below_middle, (1, 1, 0, 0)), Demand(below_first_row, (1, 2, 0, 1))
    rows = Demand(below_first_row, (1, 1, 0, 0))
    if shape.is_order:
        before_last_column = ((1 << magnitude - 1) - 1) << magnitude
        return rows, Demand(before_last_column, (0, 1, 0, 1))
    return rows, Demand(1, (0, 0, 1, 1))


class Cover:
    """Tests that every partial matrix which can be finished passes, and few others do."""

    def __init__(self, shape: Shape, cells: Cells, magnitude: int) -> None:
        (self.rows, _), (self.others, self.reach) = demands(shape, magnitude)
        self.fold, self.least, self.largest = shape.fold, cells.least_entry, cells.largest_entry

    def has_elements(self, zero: int, sums: Sequence[int]) -> bool:
        """Whether the sums that the regions have left are enough for the zero rows and columns."""
        v, w, x, y = sums if self.least == 1 else [total // self.least for total in sums]
        by_v, by_w, by_x, by_y = self.reach
        return (zero & self.rows).bit_count() <= v + w and (
            (zero & self.others).bit_count() <= by_v * v + by_w * w + by_x * x + by_y * y
        )

    def has_classes(self, classes: range, zero: int, sums: Sequence[int], room: Sequence[int]) -> bool:
        """Whether the rest of the matrix may have one of these numbers of classes.

        `room` is the number of cells that each region has left. Below, v, w, x and y are numbers of nonzero
        cells. Each starts at the fewest that hold the region's sum, and is raised until all is covered.
        """
        least, largest, fold = self.least, self.largest, self.fold
        v, w, x, y = [-(-total // largest) if largest else int(total > 0) for total in sums]
        most_v, most_w, most_x, most_y = map(min, [total // least for total in sums], room)
        most = fold * (most_v + most_w) + most_x + most_y
        # The cells of V and W count twice in a self-dual matrix, so only Y can change the parity.
        step = fold if y == most_y else 1

        by_v, by_w, by_x, _ = self.reach
        rows, others = (zero & self.rows).bit_count(), (zero & self.others).bit_count() - by_x * x
        # A cell of W serves both demands, so W is raised first.
        w = min(max(w, rows - v, (others - by_v * v - y) // by_w if by_w else 0), most_w)
        v = max(v, rows - w)
        y = max(y, others - by_v * v - by_w * w)
        beyond_y = max(y - most_y, 0)  # These fall to V or W after all.
        fewest = fold * (v + w + beyond_y) + x + y - beyond_y

        within = classes[max(-((classes.start - fewest) // classes.step), 0) :][:2]
        return any(count <= most and (most - count) % step == 0 for count in within)


class _Cell(NamedTuple):
    row: int
    column: int
    region: Region
    fills: int  # its row and its column, as bits of `zero`
    last_chance: int  # those of the two that no later cell fills
    later: tuple[int, ...]  # how many cells of each region follow


# Where a partial matrix stands: the first cell that is still open, the zero rows and columns, and how many
# more classes it may have, if a condition says so. The sums that are left are kept beside it.
_State = tuple[int, int, range | None]


class Search:
    """The search at one magnitude. Its dead ends hold for all sums of the regions."""

    def __init__(self, shape: Shape, cells: Cells, magnitude: int) -> None:
        self.shape, self.magnitude, self.is_mirrored = shape, magnitude, shape.is_mirrored
        self.region_sizes, self.classes_per_cell = shape.region_sizes(magnitude), SIZE.weights_in(shape)
        self.cover, self.totals = Cover(shape, cells, magnitude), Totals(cells)
        self.spans, self.max_entry = cells.spans, cells.largest_entry
        self.has_gaps = self.spans != (Span(1, self.max_entry),)
        self.all_zero = (1 << magnitude * (1 + shape.swaps_v_and_y)) - 1
        self.dead_ends: set[tuple[object, ...]] = set()

    @cached_property
    def grid(self) -> list[list[int]]:
        return [[0] * self.magnitude for _ in range(self.magnitude)]

    @cached_property
    def cells(self) -> list[_Cell]:
        """The cells in the order of the search. They are listed only if some sums pass the quick tests."""
        cells, filled, later, last = [], 0, [0] * len(Region), self.magnitude - 1
        for row in range(self.magnitude):
            for column in reversed(range(max(row, last - row) if self.is_mirrored else row, self.magnitude)):
                region = self.shape.region_of(row, column, self.magnitude)
                column_bit = last - column if self.is_mirrored else self.magnitude + column
                fills = 1 << row | self.shape.is_order << column_bit
                cells.append(_Cell(row, column, region, fills, fills & ~filled, tuple(later)))
                filled |= fills
                later[region] += 1
        return cells[::-1]

    def matrices(self, sums: list[int], classes: range | None) -> Iterator[Matrix]:
        """The matrices with these sums in the regions, and with one of these numbers of classes if given."""
        if not self._may_start(sums, classes):
            return
        # A stack of our own, because a matrix may have more nonzero cells than Python allows calls.
        # Beside its placements, each level has its state, and the number of states entered before it.
        state: _State = 0, self.all_zero, classes
        stack = [(self._placements(*state, sums), state, 0)]
        entered, entered_at_last_matrix = 0, -1
        while stack:
            for state in stack[-1][0]:
                if not any(sums):
                    if not state[1]:
                        entered_at_last_matrix = entered
                        yield tuple(map(tuple, self.grid))
                elif not self.dead_ends or self._counts(*state, sums) not in self.dead_ends:
                    entered += 1
                    stack.append((self._placements(*state, sums), state, entered))
                    break
            else:
                _, state, before = stack.pop()
                if entered_at_last_matrix < before < entered - SMALL_DEAD_END:
                    if len(self.dead_ends) >= MOST_DEAD_ENDS:
                        self.dead_ends.clear()
                    self.dead_ends.add(self._counts(*state, sums))

    def _may_start(self, sums: list[int], classes: range | None) -> bool:
        return (
            self.cover.has_elements(self.all_zero, sums)
            and (not self.has_gaps or all(map(self.totals.may_share, sums, self.region_sizes)))
            and (classes is None or self.cover.has_classes(classes, self.all_zero, sums, self.region_sizes))
        )

    def _counts(self, position: int, zero: int, classes: range | None, sums: list[int]) -> tuple[object, ...]:
        """All that decides whether a partial matrix can be finished.

        Of the zero rows and columns that is their number, whether the current row is among them, and how
        many of them the rest of that row can fill.
        """
        if position == len(self.cells):
            return (position,)
        row, column = self.cells[position][:2]
        ahead = zero % (1 << self.magnitude - column) if self.is_mirrored else zero >> self.magnitude + column
        return position, zero.bit_count(), zero >> row & 1, ahead.bit_count(), classes, *sums

    def _placements(
        self, position: int, zero: int, classes: range | None, sums: list[int]
    ) -> Iterator[_State]:
        """Put each viable entry in each cell that may be the next nonzero one, and yield the new state.

        While a state is out, the entry stands in the grid, and has been taken from `sums`.
        """
        cells, cover = self.cells, self.cover
        for at in range(position, len(cells)):
            row, column, region, fills, last_chance, later = cells[at]
            left = sums[region]
            if left:
                most = min(left, self.max_entry or left)
                room_later = later[region] * most
                still_zero, used = zero & ~fills, self.classes_per_cell[region]
                fewer = classes and range(classes.start - used, classes.stop - used, classes.step)
                entries = range(max(left - room_later, 1), most + 1)
                for entry in self._allowed(entries, left, later[region]) if self.has_gaps else entries:
                    sums[region] = left - entry
                    if not cover.has_elements(still_zero, sums):
                        break
                    if fewer is None or cover.has_classes(fewer, still_zero, sums, later):
                        self._put(row, column, entry)
                        yield at + 1, still_zero, fewer
                        self._put(row, column, 0)
                sums[region] = left
                if left > room_later:
                    return
            if zero & last_chance:
                return

    def _put(self, row: int, column: int, entry: int) -> None:
        self.grid[row][column] = entry
        if self.is_mirrored:
            self.grid[-1 - column][-1 - row] = entry

    def _allowed(self, entries: range, total: int, later_cells: int) -> Iterator[int]:
        """The allowed entries in the range that leave a rest of the total which the later cells may share."""
        runs = (span.up_to(entries.stop - 1) for span in self.spans)
        allowed = chain(*(run[max(-((run.start - entries.start) // run.step), 0) :] for run in runs))
        return (entry for entry in allowed if self.totals.may_share(total - entry, later_cells))
