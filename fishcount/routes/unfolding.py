"""From a series that counts patterns of nonzero cells to the counts, by giving the cells their elements.

Take `general --by minimal`, which tracks (size, minimal). Its series has the variables w and y, for a
nonzero cell outside and inside the first row, and the order a < b is its term w y.

1. Give each cell one element: w adds (1, 0) and y adds (1, 1), so the term lands on (2, 1).
2. Fill w, by putting the series of a cell in its place. Each further element adds (1, 0), so the term
   spreads along the line (2, 1), (3, 1), (4, 1), ...
3. Fill y likewise, along lines in the direction (1, 1).
4. Tally.

Between the steps, a key packs the statistics so far and the degree of each variable still to be filled.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from operator import add, mul
from typing import NamedTuple

import gmpy2
from gmpy2 import mpz

from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Region
from fishcount.families.statistics import SIZE, Statistic
from fishcount.routes import costs
from fishcount.routes.costs import HUGE, Cost
from fishcount.routes.tally import tally
from fishcount.series.ring import pack_key, unpack_key
from fishcount.series.rows import ZERO, Row
from fishcount.series.work import Work

Vector = tuple[int, ...]  # a number for each tracked statistic
Table = Iterable[tuple[int, mpz]]


class Variable(NamedTuple):
    """What a variable of the series adds to the tracked statistics."""

    first: Vector  # with each power: for a cell, with its first element
    further: Vector = ()  # with each further element of a cell; empty if there is nothing to fill
    once: Vector = ()  # if it occurs at all

    def filled(self) -> "Variable":
        """For a series in which it marks the elements themselves."""
        return Variable(self.first)


def cell_variable(request: Request, region: Region) -> Variable:
    """That of a nonzero cell. Regions that no tracked statistic tells apart get equal ones."""
    element = tuple(statistic.weights_in(request.shape)[region] for statistic in request.tracked)
    cell = (statistic.per_cell(request.shape, region) for statistic in request.tracked)
    needs_filling = any(element) and not request.cells.is_primitive
    return Variable(tuple(map(add, cell, element)), element if needs_filling else ())


def magnitude_variable(request: Request) -> Variable:
    """The paper's t."""
    return Variable(
        tuple(s.magnitude for s in request.tracked), (), tuple(s.constant for s in request.tracked)
    )


def own_variable(request: Request, statistic: Statistic) -> Variable:
    """One whose degree is the statistic itself."""
    return Variable(tuple(int(other == statistic) for other in request.tracked))


def is_twice(request: Request, pair: Variable, single: Variable) -> bool:
    """Whether the series of a symmetric pair is that of a single cell, at the square of its variable."""
    counts_elements = any(single.first) and (single.further == single.first or request.cells.is_primitive)
    twice = Variable(*(tuple(2 * weight for weight in vector) for vector in single))
    return counts_elements and pair == twice and not request.cells.labelled


def unfold(
    request: Request, variables: Sequence[Variable], series: Iterable[tuple[Vector, mpz]], work: Work
) -> Counts:
    """The series comes as its coefficients, each under the degrees of the variables."""
    width = len(request.tracked)
    # Filling first those that add to few statistics merges their keys, and keeps the table small.
    unfilled = sorted((v for v in variables if v.further), key=lambda v: sum(map(bool, v.further)))
    table = _with_first_elements(series, variables, unfilled, width)
    *filling, tallying = work.split(*[1] * len(unfilled), 0.01)
    for done, part in enumerate(filling):
        table = _Fill(request, unfilled[done:]).of(table, part)
    counts = tally(request, ((unpack_key(key, width), count) for key, count in table))
    tallying.advance()
    return counts


def _degree_key(width: int, later_variables: int) -> int:
    """The degrees stand above the statistics, with that of the next variable to fill on top."""
    return pack_key([0] * (width + later_variables) + [1])


def _with_first_elements(
    series: Iterable[tuple[Vector, mpz]], variables: Sequence[Variable], unfilled: list[Variable], width: int
) -> Table:
    steps = [
        pack_key(v.first) + (_degree_key(width, unfilled[::-1].index(v)) if v.further else 0)
        for v in variables
    ]
    once = [(place, pack_key(v.once)) for place, v in enumerate(variables) if any(v.once)]
    for degrees, count in series:
        key = sum(map(mul, degrees, steps))
        yield key + sum(extra for place, extra in once if degrees[place]) if once else key, count


class _Line(NamedTuple):
    """The terms that differ only in the degree of the variable, and so spread along one line of keys."""

    start: int  # the key that no element at all would give
    by_degree: dict[int, mpz]
    elements: range  # how many elements in all are worth giving to the variable's cells
    position: int  # of the start, in steps from the edge of the table
    labels: int  # those shared out so far


class _Fill:
    """The filling of the first of these variables."""

    def __init__(self, request: Request, unfilled: list[Variable]) -> None:
        tracked, self.cells, self.further = request.tracked, request.cells, unfilled[0].further
        self.modulus = mpz(request.modulus) if request.modulus else None
        self.step, self.width = pack_key(self.further), len(tracked) + len(unfilled)
        self.degree_key = _degree_key(len(tracked), len(unfilled) - 1)
        grows = [(at, s) for at, s in enumerate(tracked) if self.further[at]]
        self.along = grows[0][0]
        limits = request.limits
        self.highs = [(at, limits[s]) for at, s in grows if s in limits]
        lows = {s: span.low for s, span in request.where} | {request.index: request.first}
        self.lows = [(at, lows[s]) for at, s in grows if s in lows and len(unfilled) == 1]
        self.settled = [
            (tracked.index(s), span)
            for s, span in request.where
            if not any(v.further[tracked.index(s)] for v in unfilled)
        ]
        # The labels are the size, less the first elements of the cells that are yet to be filled.
        self.fold, self.label_weights = 1, []
        if self.cells.labelled:
            size = tracked.index(SIZE)
            self.fold = self.further[size]
            self.label_weights = [
                *own_variable(request, SIZE).first,
                *(-v.first[size] for v in unfilled[::-1]),
            ]

    def of(self, table: Table, work: Work) -> Table:
        lines = self._lines(table)
        if not lines:
            return []
        bundles = self._bundles(lines)
        length = max(line.elements.stop for line in lines)
        passes = self.cells.filling(length, self.fold).passes
        # Both in additions of two counts. Handling a term on its own takes about ten.
        by_powers = sum(10 * len(line.by_degree) * len(line.elements) for line in lines)
        by_horner = sum((passes * max(b[0].by_degree) + 10) * b[0].elements.stop for b in bundles)
        if by_powers + passes * length * max(max(line.by_degree) for line in lines) / 2 < by_horner:
            return self._by_powers(lines, length, work)
        return self._by_horner(bundles, work)

    def _lines(self, table: Table) -> list[_Line]:
        terms: dict[int, dict[int, mpz]] = defaultdict(dict)
        stride = self.degree_key + self.step
        for key, count in table:
            degree = key // self.degree_key
            by_degree = terms[key - degree * stride]
            by_degree[degree] = by_degree[degree] + count if degree in by_degree else count
        lines = []
        for start, by_degree in terms.items():
            degree = max(by_degree)
            values = unpack_key(start + degree * stride, self.width)
            if not all(span.holds(values[at]) for at, span in self.settled):
                continue
            most = [degree + (high - values[at]) // self.further[at] for at, high in self.highs]
            least = [degree - (values[at] - low) // self.further[at] for at, low in self.lows]
            if self.cells.largest_entry is not None:
                most.append(degree * self.cells.largest_entry)
            if elements := range(max([0, *least]), min(most, default=0) + 1):
                position = values[self.along] // self.further[self.along] - degree
                lines.append(
                    _Line(start, by_degree, elements, position, sum(map(mul, values, self.label_weights)))
                )
        return lines

    def _bundles(self, lines: list[_Line]) -> list[list[_Line]]:
        """Lines that run into each other are filled in one go, unless each has its own labels to share."""
        if self.cells.labelled:
            return [[line] for line in lines]
        bundles = defaultdict(list)
        for line in sorted(lines, key=lambda line: line.position):
            bundles[line.start - line.position * self.step].append(line)
        return list(bundles.values())

    def _by_horner(self, bundles: list[list[_Line]], work: Work) -> Table:
        weights = [bundle[0].elements.stop ** 2 for bundle in bundles]
        for bundle, part in zip(bundles, work.split(*weights), strict=True):
            head = bundle[0]
            rows = {
                line.position - head.position: [
                    line.by_degree.get(d, ZERO) for d in range(max(line.by_degree) + 1)
                ]
                for line in bundle
            }
            length = max(line.position + line.elements.stop for line in bundle) - head.position
            first = head.elements.start
            row = self.cells.substitute(rows, length, self.modulus, part, first, self.fold)
            yield from self._spread(head, first, row[first:])

    def _by_powers(self, lines: list[_Line], length: int, work: Work) -> Table:
        """Each term on its own, times a power of the series. It pays where lines have few terms."""
        with_degree = defaultdict(list)
        for line in lines:
            for degree in line.by_degree:
                if degree < line.elements.stop:
                    with_degree[degree].append(line)
        degrees = range(max(with_degree, default=-1) + 1)
        needed = [max((line.elements.stop - d for line in with_degree[d]), default=0) for d in degrees]
        lengths = list(accumulate(reversed(needed), max))[::-1]
        for degree, power in enumerate(self.cells.filling(length, self.fold).powers(lengths, self.modulus)):
            for line in with_degree[degree]:
                first, count = max(line.elements.start, degree), line.by_degree[degree]
                ways = power[first - degree : line.elements.stop - degree]
                yield from self._spread(line, first, [count * way for way in ways])
            work.advance(lengths[degree] / sum(lengths))

    def _spread(self, line: _Line, first: int, counts: Row) -> Iterator[tuple[int, mpz]]:
        for elements, count in enumerate(counts, first):
            if count:
                if line.labels:
                    count *= gmpy2.comb(line.labels + self.fold * elements, line.labels)
                yield line.start + elements * self.step, count


def unfolding_cost(request: Request, variables: Sequence[Variable], terms: float, bits: float) -> Cost:
    """For a series of so many terms. To fill a variable, each count takes a pass for each lower degree."""
    table, seconds = costs.table_size(request), terms * costs.TABLE_ENTRY
    unfilled = [variable for variable in variables if variable.further]
    sizes = request.shape.region_sizes(max(min(request.largest_magnitude(), HUGE), 1))
    for variable in unfilled:
        cells = sum(sizes[r] for r in Region if cell_variable(request, r) == variable) or sum(sizes)
        degree = min(costs.extent(request, variable.first), cells, terms)
        if variable.first != variable.further and len(unfilled) > 1:
            terms = max(terms, table * degree / 24)  # Its cells are counted, so its terms never merge.
        passes = costs.passes(request.cells, min(request.largest_size(), HUGE) + 1)
        passes *= (
            degree / (2 if request.cells.labelled else len(variables) + 1)
            if variable.first == variable.further
            else 1
        )
        touched = max(terms, table * costs.printed_share(request))
        seconds += touched * (costs.TABLE_ENTRY + costs.product_seconds(bits / 6)) + costs.additions_seconds(
            max(terms, table) * passes, bits / 2
        )
    return Cost(seconds, terms * (costs.ENTRY_BYTES + bits / 16) * min(len(unfilled), 1.5))
