"""The matrices themselves, built from the definition with no formula.

The order is fixed: by magnitude, then by the sums of the regions, then cell by cell from the last
row up. A self-dual matrix is built from its south-east half. A partial matrix is dropped as soon as
its remaining elements cannot cover its empty rows and columns, or cannot fit in its remaining cells,
so the time grows with the output. Memory is that of one matrix.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from math import gcd
from operator import mul
from typing import NamedTuple

from fishcount.families.request import Request
from fishcount.families.shapes import Matrix, Region, Shape
from fishcount.families.spans import Span
from fishcount.families.statistics import SIZE, Statistic


def matrices(request: Request, value: int) -> Iterator[Matrix]:
    """Each matrix of the request whose index has this value, once."""
    conditions = dict(request.where)
    if not conditions.get(request.index, Span(0)).holds(value):
        return
    conditions[request.index] = Span(value, value)
    if all(span.holds(0) for span in conditions.values()):
        yield ()
    unit = gcd(*(gcd(span.low, span.step * (span.only is None)) for span in request.cells.spans))
    if any(span.only and unit and span.only % unit for s, span in conditions.items() if _counts_elements(s)):
        return  # As with even entries at an odd size, where a search would take long to find nothing.
    request = request._replace(last=value)
    # The search knows only the ends of a span.
    stepped = [(statistic, span) for statistic, span in conditions.items() if span.step > 1]
    for magnitude in _magnitudes(request, conditions):
        search = None
        for sums in _region_sums(request, magnitude, conditions):
            search = search or _Search(request, magnitude)
            found = search.fillings(sums, _classes(request.shape, magnitude, sums, conditions))
            yield from (m for m in found if all(k.holds(s.of(m)) for s, k in stepped)) if stepped else found


def _counts_elements(statistic: Statistic) -> bool:
    return not statistic.classes and not statistic.magnitude


def _magnitudes(request: Request, conditions: Mapping[Statistic, Span]) -> range:
    lows = (span.low - s.constant for s, span in conditions.items() if s.magnitude > 0)
    return range(max([1, *lows]), request.largest_magnitude() + 1)


def _region_sums(
    request: Request, magnitude: int, conditions: Mapping[Statistic, Span]
) -> Iterator[list[int]]:
    """Every way to give each region a sum that it can hold, and that the conditions leave possible."""
    shape, entry = request.shape, request.cells.least_entry
    least = [0] * len(Region)
    least[Region.V if magnitude > 1 else Region.X] = entry  # The last row has one cell.
    least[Region.Y] = entry * (magnitude > 1 and shape.swaps_v_and_y)  # So has the first column.
    most = [request.capacity(region, magnitude) for region in Region]
    sums_only = [(s.weights_in(shape), k) for s, k in conditions.items() if _counts_elements(s)]

    def choose(regions: Sequence[Region], sums: list[int]) -> Iterator[list[int]]:
        region, *later = regions
        low, high = least[region], most[region]
        for weights, span in sums_only:
            so_far = sum(map(mul, weights, sums))
            fewest, fullest = (so_far + sum(weights[r] * ends[r] for r in later) for ends in (least, most))
            at_least = span.low - fullest
            at_most = weights[region] * high if span.high is None else span.high - fewest
            if weights[region]:
                low, high = max(low, -(-at_least // weights[region])), min(high, at_most // weights[region])
            elif not at_least <= 0 <= at_most:
                return
        for total in range(high, low - 1, -1):
            chosen = [total if other == region else sums[other] for other in Region]
            yield from choose(later, chosen) if later else [chosen]

    return choose((Region.W, Region.V, Region.Y, Region.X), [0] * len(Region))


def _classes(
    shape: Shape, magnitude: int, sums: Sequence[int], conditions: Mapping[Statistic, Span]
) -> range | None:
    """The numbers of nonzero cells that the conditions allow, if they say anything of that."""
    size = sum(map(mul, SIZE.weights_in(shape), sums))
    lows, highs = [], []
    for s, span in conditions.items():
        if s.classes:
            known = sum(map(mul, s.weights_in(shape), sums)) + s.magnitude * magnitude
            ends = span.low, max(size, span.low) if span.high is None else span.high
            low, high = sorted(s.classes * (end - known) for end in ends)
            lows.append(low)
            highs.append(high)
    return range(max(lows), min(highs) + 1) if lows else None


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
        self.shape, self.edge = request.shape, magnitude - 1
        self.mirrored, self.classes_per_cell = self.shape.is_mirrored, SIZE.weights_in(self.shape)
        self.spans = request.cells.spans
        self.least_entry, self.max_entry = request.cells.least_entry, request.cells.largest_entry
        self.has_gaps = self.spans != (Span(1, self.max_entry),)
        # Any two entries differ by a multiple of this.
        self.period = gcd(*(gcd(s.low - self.least_entry, s.step * (s.only is None)) for s in self.spans))
        self.grid = [[0] * magnitude for _ in range(magnitude)]
        self.cells: list[_Cell] = []
        self.all_lines, later = 0, [0] * len(Region)
        for row in range(magnitude):
            start = max(row, self.edge - row) if self.mirrored else row
            for column in reversed(range(start, magnitude)):
                region, lines = self.shape.region_of(row, column, magnitude), self._lines(row, column)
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

    def _lines(self, row: int, column: int) -> int:
        if self.mirrored:
            return 1 << row | 1 << (self.edge - column)  # A column mirrors a row.
        return 1 << row | self.shape.is_order << (self.edge + 1 + column)

    def fillings(self, sums: list[int], classes: range | None) -> Iterator[Matrix]:
        """The matrices with these sums in the regions, and so many nonzero cells if that is given."""
        if self.has_gaps and not all(map(self._can_share, sums, self.shape.region_sizes(self.edge + 1))):
            return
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
        self, position: int, empty: int, sums: list[int], classes: range | None
    ) -> Iterator[tuple[int, int, range | None]]:
        """Put each viable entry in each cell that may be the next nonzero one, taking it from `sums`."""
        for at in range(position, len(self.cells)):
            row, column, region, lines, last_chance, later = self.cells[at]
            left = sums[region]
            most = min(left, self.max_entry or left)
            room_later = later[region] * most
            still_empty = empty & ~lines
            used = self.classes_per_cell[region]
            classes_left = None if classes is None else range(classes.start - used, classes.stop - used)
            entries = range(max(left - room_later, 1), most + 1)
            for entry in self._allowed(entries, left, later[region]) if self.has_gaps else entries:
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
        if self.mirrored:
            self.grid[self.edge - column][self.edge - row] = entry

    def _allowed(self, entries: range, total: int, later_cells: int) -> Iterator[int]:
        """Those that leave a part of the total that the later cells may share."""
        runs = (span.up_to(entries.stop - 1) for span in self.spans)
        allowed = chain(*(run[max(-((run.start - entries.start) // run.step), 0) :] for run in runs))
        return (entry for entry in allowed if self._can_share(total - entry, later_cells))

    def _can_share(self, total: int, cells: int) -> bool:
        """False only if no entries in so many cells have this sum."""
        if not total or not self.spans:
            return not total
        counts = range(-(-total // (self.max_entry or total)), min(cells, total // self.least_entry) + 1)
        period = self.period or 1
        return any((total - count * self.least_entry) % period == 0 for count in counts[:period])

    def _covers(self, empty: int, sums: list[int]) -> bool:
        if self.least_entry > 1:
            sums = [total // self.least_entry for total in sums]
        for lines, reach in self.coverage:
            if empty & lines and (empty & lines).bit_count() > sum(map(mul, reach, sums)):
                return False
        return True

    def _has_classes(self, classes: range, empty: int, sums: list[int], cells: Sequence[int]) -> bool:
        fewest = (-(-total // (self.max_entry or total or 1)) for total in sums)
        most = (min(total // self.least_entry, room) for total, room in zip(sums, cells, strict=True))
        return (
            bool(classes)
            and all((empty & lines).bit_count() < classes.stop for lines, _ in self.coverage)
            and sum(map(mul, self.classes_per_cell, fewest)) < classes.stop
            and classes.start <= sum(map(mul, self.classes_per_cell, most))
        )
