"""The matrices themselves, built from the definition with no formula.

The order is fixed: by magnitude, then by the sums of the regions, then cell by cell from the last
row up. A self-dual matrix is built from its south-east half. A partial matrix is dropped as soon as
its remaining elements cannot cover its empty rows and columns, or cannot fit in its remaining cells,
so the time grows with the output. Memory is that of one matrix.
"""

from collections.abc import Iterator, Mapping, Sequence
from operator import mul
from typing import NamedTuple

from fishcount.families.request import Request
from fishcount.families.shapes import Matrix, Region, Shape
from fishcount.families.statistics import CLASSES, MAGNITUDE, Statistic


def matrices(request: Request, value: int) -> Iterator[Matrix]:
    """Each matrix of the request whose index has this value, once."""
    conditions = dict(request.where)
    if conditions.setdefault(request.index, value) != value:
        return
    if not any(conditions.values()):
        yield ()
    request = request._replace(last=value)
    for magnitude in range(max(conditions.get(MAGNITUDE, 1), 1), request.largest_magnitude() + 1):
        search = None
        for sums in _region_sums(request, magnitude, conditions):
            search = search or _Search(request, magnitude)
            yield from search.fillings(sums, conditions.get(CLASSES))


def intervals(matrix: Matrix) -> list[tuple[int, int]]:
    """The interval of each element of the order: cell (i, j) counts the copies of [i, j]."""
    return [
        (i, j) for i, row in enumerate(matrix, 1) for j, copies in enumerate(row, 1) for _ in range(copies)
    ]


def _region_sums(
    request: Request, magnitude: int, conditions: Mapping[Statistic, int]
) -> Iterator[list[int]]:
    """Every way to give each region a sum that it can hold, so that all the conditions are met."""
    least = [0] * len(Region)
    least[Region.V if magnitude > 1 else Region.X] = 1  # The last row has one cell.
    least[Region.Y] = int(magnitude > 1 and request.shape is Shape.FISHBURN)  # So has the first column.
    most = [request.capacity(region, magnitude) for region in Region]
    equations = [
        (s.weights_in(request.shape), k) for s, k in conditions.items() if s not in (MAGNITUDE, CLASSES)
    ]

    def choose(regions: Sequence[Region], sums: list[int]) -> Iterator[list[int]]:
        region, *later = regions
        low, high = least[region], most[region]
        for weights, value in equations:
            left = value - sum(map(mul, weights, sums))
            at_most = left - sum(weights[other] * least[other] for other in later)
            at_least = left - sum(weights[other] * most[other] for other in later)
            if weights[region]:
                low, high = max(low, -(-at_least // weights[region])), min(high, at_most // weights[region])
            elif not at_least <= 0 <= at_most:
                return
        for total in range(high, low - 1, -1):
            chosen = [total if other == region else sums[other] for other in Region]
            yield from choose(later, chosen) if later else [chosen]

    return choose((Region.W, Region.V, Region.Y, Region.X), [0] * len(Region))


class _Cell(NamedTuple):
    row: int
    column: int
    region: Region
    lines: int  # the rows and columns that it covers, as bits
    last_chance: int  # those that no later cell covers
    later: tuple[int, ...]  # how many cells of each region follow


class _Search:
    """Depth-first search for the next nonzero cell, in matrices of one magnitude."""

    def __init__(self, request: Request, magnitude: int) -> None:
        self.shape, self.max_entry, self.edge = request.shape, request.cells.max_entry, magnitude - 1
        self.classes_per_cell = CLASSES.weights_in(self.shape)
        self.grid = [[0] * magnitude for _ in range(magnitude)]
        self.cells: list[_Cell] = []
        self.all_lines, later = 0, [0] * len(Region)
        for row in range(magnitude):
            start = max(row, self.edge - row) if self.shape is Shape.SELF_DUAL else row
            for column in reversed(range(start, magnitude)):
                region, lines = self._region(row, column), self._lines(row, column)
                self.cells.append(_Cell(row, column, region, lines, lines & ~self.all_lines, tuple(later)))
                self.all_lines |= lines
                later[region] += 1
        self.cells.reverse()
        # Sets of lines, and how many of them one element of each region can cover.
        lower_rows = (1 << magnitude) - 2
        self.coverage = {
            Shape.FISHBURN: [(lower_rows, (1, 1, 0, 0)), (((1 << self.edge) - 1) << magnitude, (0, 1, 0, 1))],
            Shape.ROW_FISHBURN: [(lower_rows, (1, 1, 0, 0)), (1, (0, 0, 1, 1))],
            Shape.SELF_DUAL: [
                (lower_rows, (1, 2, 0, 1)),
                (lower_rows & -(2 << self.edge // 2), (1, 1, 0, 0)),
            ],
        }[self.shape]

    def _region(self, row: int, column: int) -> Region:
        if column == self.edge:
            return Region.V if row else Region.X
        in_y = row + column == self.edge if self.shape is Shape.SELF_DUAL else row == 0
        return Region.Y if in_y else Region.W

    def _lines(self, row: int, column: int) -> int:
        if self.shape is Shape.SELF_DUAL:
            return 1 << row | 1 << (self.edge - column)  # A column mirrors a row.
        return 1 << row | (self.shape is Shape.FISHBURN) << (self.edge + 1 + column)

    def fillings(self, sums: list[int], classes: int | None) -> Iterator[Matrix]:
        """The matrices with these sums in the regions, and this many nonzero cells if given."""
        # A stack of our own, because a matrix may have more nonzero cells than Python allows calls.
        stack = (
            [self._placements(0, self.all_lines, sums, classes)] if self._covers(self.all_lines, sums) else []
        )
        while stack:
            for position, empty, classes_left in stack[-1]:
                if any(sums):
                    stack.append(self._placements(position, empty, sums, classes_left))
                    break
                if not empty:
                    yield tuple(map(tuple, self.grid))
            else:
                stack.pop()

    def _placements(
        self, position: int, empty: int, sums: list[int], classes: int | None
    ) -> Iterator[tuple[int, int, int | None]]:
        """Put each viable entry in each cell that may be the next nonzero one, taking it from `sums`."""
        for at in range(position, len(self.cells)):
            row, column, region, lines, last_chance, later = self.cells[at]
            left = sums[region]
            most = min(left, self.max_entry or left)
            room_later = later[region] * most
            still_empty = empty & ~lines
            classes_left = None if classes is None else classes - self.classes_per_cell[region]
            for entry in range(max(left - room_later, 1), most + 1):
                sums[region] = left - entry
                if not self._covers(still_empty, sums):
                    break
                if classes_left is None or self._has_classes(classes_left, still_empty, sums, later):
                    self._put(row, column, entry)
                    yield at + 1, still_empty, classes_left
                    self._put(row, column, 0)
            sums[region] = left
            if left > room_later or empty & last_chance:
                return

    def _put(self, row: int, column: int, entry: int) -> None:
        self.grid[row][column] = entry
        if self.shape is Shape.SELF_DUAL:
            self.grid[self.edge - column][self.edge - row] = entry

    def _covers(self, empty: int, sums: list[int]) -> bool:
        for lines, reach in self.coverage:
            if empty & lines and (empty & lines).bit_count() > sum(map(mul, reach, sums)):
                return False
        return True

    def _has_classes(self, classes: int, empty: int, sums: list[int], cells: Sequence[int]) -> bool:
        fewest = (-(-total // (self.max_entry or total or 1)) for total in sums)
        return (
            all((empty & lines).bit_count() <= classes for lines, _ in self.coverage)
            and sum(map(mul, self.classes_per_cell, fewest)) <= classes
            and classes <= sum(map(mul, self.classes_per_cell, map(min, sums, cells)))
        )
