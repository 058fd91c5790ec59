"""Sum, then substitute: count the patterns of nonzero cells, then fill the cells with elements.

The sum runs on the primitive series, whose V_n are short polynomials with small coefficients.
Regions that no tracked statistic tells apart share one variable. Filling the cells is then a
substitution in one variable at a time, by additions alone.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from operator import mul
from typing import NamedTuple

import gmpy2
from gmpy2 import mpz

from fishcount.families.cells import Cells
from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Region, Shape
from fishcount.families.statistics import CLASSES, MAGNITUDE, SIZE
from fishcount.routes.tally import tally, tracked_statistics
from fishcount.series.ring import Bound, Ring, Series, pack_key, unpack_key
from fishcount.series.rows import ZERO, Row
from fishcount.series.work import Work


class Axis(NamedTuple):
    """What one variable of the sum adds to each tracked statistic: at once, and with each element."""

    per_cell: tuple[int, ...]
    per_element: tuple[int, ...]

    @property
    def least(self) -> tuple[int, ...]:
        return tuple(a + b for a, b in zip(self.per_cell, self.per_element, strict=True))


class Unfolding:
    def __init__(self, request: Request, work: Work | None = None) -> None:
        self.request = request
        self.tracked = tracked_statistics(request)
        self.limits = {self.tracked.index(statistic): limit for statistic, limit in request.limits.items()}
        zeros = (0,) * len(self.tracked)
        self.t = Axis(tuple(int(statistic == MAGNITUDE) for statistic in self.tracked), zeros)
        self.regions = {region: self._axis_of(region) for region in Region}
        v, w, x, y = self.regions.values()
        if request.shape is Shape.FISHBURN and y == w != v and request.last > 2:
            # By duality v and y may swap, and a variable is cheaper in the heads than in the product.
            self.regions[Region.V], self.regions[Region.Y] = y, v
        # A self-dual pair that counts just as two diagonal cells do needs no variable of its own: both
        # are filled before the sum. This gives the number of such elements in one element of a region.
        self.filled_first = {}
        if any(y.per_element) and w == Axis(zeros, tuple(2 * weight for weight in y.per_element)):
            self.filled_first = {y: 1, w: 2}
            w, v, x = (y if axis == w else axis for axis in (w, v, x))
        # Rows run along the variable of the highest degree, which t must not be: a division inverts them.
        self.axes = [axis for axis in dict.fromkeys((w, y, v, x)) if any(axis.least)] or [Axis(zeros, zeros)]
        if any(self.t.least):
            self.axes.append(self.t)
        bounds = [Bound([axis.least[at] for axis in self.axes], limit) for at, limit in self.limits.items()]
        self.ring = Ring(len(self.axes), bounds, request.modulus, work)

    def _axis_of(self, region: Region) -> Axis:
        weights = [(s, s.weights_in(self.request.shape)[region]) for s in self.tracked]
        return Axis(
            per_cell=tuple(weight * (statistic == CLASSES) for statistic, weight in weights),
            per_element=tuple(weight * (statistic != CLASSES) for statistic, weight in weights),
        )

    def arguments(self) -> list[Series]:
        """t, v, w, x and y (or z). A cell whose elements nothing counts is filled at once, in K ways."""

        def variable(axis: Axis) -> Series:
            return self.ring.variable(self.axes.index(axis)) if any(axis.least) else self.ring.monomial()

        def cell(region: Region) -> Series:
            axis = self.regions[region]
            if not self.request.has_cells_in(region):
                return self.ring.monomial(coefficient=0)  # Nothing need bound its series.
            if axis in self.filled_first:
                return self.request.cells.series(self.ring.variable(0) ** self.filled_first[axis])
            return variable(axis) * (1 if any(axis.per_element) else self.request.cells.max_entry or 0)

        return [variable(self.t), *map(cell, Region)]

    def unfilled(self) -> list[bool]:
        """Which variables of the sum count cells that have yet to get their elements."""
        return [
            any(axis.per_element) and axis not in self.filled_first and self.request.cells != Cells(1)
            for axis in self.axes
        ]

    def counts(self, nonempty: Series, work: Work) -> Counts:
        # A key holds the statistics so far, and then the degrees in the variables still to fill.
        unfilled = self.unfilled()
        steps = [
            pack_key(axis.per_cell) + self._degree_key(place) if unfilled[place] else pack_key(axis.least)
            for place, axis in enumerate(self.axes)
        ]
        table: dict[int, mpz] = defaultdict(mpz)
        for degrees, coefficient in (1 + nonempty).coefficients().items():
            table[sum(map(mul, degrees, steps))] += coefficient
        # Filling first the variables that add to few statistics merges their keys, and keeps the table small.
        order = sorted((place for place in range(len(self.axes)) if unfilled[place]), key=self._reach)
        for place, part in zip(order, work.split(*[1] * len(order)), strict=True):
            table = self._fill(table, place, part)
        width = len(self.tracked)
        return tally(self.request, self.tracked, {unpack_key(key, width): c for key, c in table.items()})

    def _reach(self, place: int) -> int:
        return sum(map(bool, self.axes[place].per_element))

    def _degree_key(self, place: int) -> int:
        return pack_key([0] * (len(self.tracked) + place) + [1])

    def _fill(self, table: dict[int, mpz], place: int, work: Work) -> dict[int, mpz]:
        """Substitute the series of a cell for one variable."""
        cells, width, unit = self.request.cells, len(self.tracked), self._degree_key(place)
        base = pack_key([0, 1])
        patterns: dict[int, Row] = defaultdict(list)
        for key, coefficient in table.items():
            degree = key // unit % base
            row = patterns[key - degree * unit]
            row += [ZERO] * (degree + 1 - len(row))
            row[degree] = coefficient
        step = pack_key(self.axes[place].per_element)
        filled: dict[int, mpz] = defaultdict(mpz)
        for (key, row), part in zip(patterns.items(), work.split(*map(len, patterns.values())), strict=True):
            fields = unpack_key(key, width + len(self.axes))
            length = self._most_elements(fields, place, len(row) - 1) + 1
            row = cells.substitute(row, length, self.ring.modulus, part)
            if cells.labelled and (labels := fields[self.tracked.index(SIZE)]):
                row = [gmpy2.comb(labels + new, new) * ways for new, ways in enumerate(row)]
            for new_key, ways in zip(count(key, step), row):
                if ways:
                    filled[new_key] += ways
        return filled

    def _most_elements(self, fields: Sequence[int], place: int, cells: int) -> int:
        """How many elements `cells` cells may take, leaving one for each cell of the other variables."""
        most = [cells * self.request.cells.max_entry] if self.request.cells.max_entry else []
        degrees = fields[len(self.tracked) :]
        for at, limit in self.limits.items():
            weights = [axis.per_element[at] for axis in self.axes]
            if weights[place]:
                most.append((limit - fields[at] - sum(map(mul, degrees, weights))) // weights[place])
        return min(most, default=0)
