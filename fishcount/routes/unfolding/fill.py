"""Fill one variable of the table: put the series y of a nonzero cell in its place.

A term's *key* is one integer with a field (see `series.ring.pack_key`) for each tracked statistic and, above
those, for the degree of each variable that is still unfilled, with the next to be filled on top. Adding two
keys adds their fields, so one more element is one addition.

First the table is sorted into polynomials. The statistics in a key already count the first element of each
nonzero cell. Taking the variable's degree d out of a key, and what d further elements would add, leaves the
key's *origin*. Terms with one origin form a polynomial in the variable. With the statistics (size, maximal),
and an element of w adding (1, 0):

    terms                                origin      polynomial
    1 at (2, 1) w,  2 at (3, 1) w^2      (1, 1)      w + 2 w^2
    5 at (3, 2) w                        (2, 2)      5 w

Then y is put for w, and the coefficient of a^k becomes the count at the origin plus k elements. With any
entry, y = a + a^2 + ..., so the first polynomial becomes y + 2 y^2 = a + 3 a^2 + 5 a^3 + ..., which is

    1 at (2, 1),  3 at (3, 1),  5 at (4, 1),  ...

There are two ways to that result, and the one with the lower estimate is taken. Listing the powers of y once
suits short polynomials, and a y that is slow to multiply by. Horner's rule suits long polynomials, and takes
a whole *bundle* in one run: polynomials whose origins differ only by elements of the variable. Had the table
also held 7 at (3, 1) w, that would be 7 w at the origin (2, 1), one element further on, and the bundle would
be filled as y + 2 y^2 + a (7 y).

With labels, a series lists its terms with their labels given out, as `series.filling` describes. The new
elements' k labels then mix with the L labels of the cells filled earlier in binom(L + k, L) ways. That factor
differs from one polynomial to the next, so labelled polynomials are not bundled.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from operator import mul
from typing import NamedTuple

import gmpy2
from gmpy2 import mpz

from fishcount.families.cells import Cells
from fishcount.families.request import Request
from fishcount.families.spans import Span
from fishcount.families.statistics import ONES, SIZE
from fishcount.limits.work import Work
from fishcount.routes.unfolding.variables import Variable, Vector, own_variable
from fishcount.series.dense import ZERO, Coefficients
from fishcount.series.filling import add_multiple
from fishcount.series.ring import pack_key, unpack_key

# Counts under their keys. A key may come more than once, and its counts then add up.
KeyedCounts = Iterable[tuple[int, mpz]]


def degree_key(statistics: int, unfilled: Sequence[Variable]) -> int:
    """The key of one power of the first of these variables, whose field is above those of the others."""
    return pack_key([0] * (statistics + len(unfilled) - 1) + [1])


def label_weights(request: Request, unfilled: Sequence[Variable]) -> list[int]:
    """The weights on a key's fields that give its size, less the first elements of the unfilled cells."""
    if not request.cells.labelled:
        return []
    size = request.tracked.index(SIZE)
    return [*own_variable(request, SIZE).first, *(-variable.first[size] for variable in reversed(unfilled))]


def fill(table: KeyedCounts, request: Request, unfilled: Sequence[Variable], work: Work) -> KeyedCounts:
    """The table with the first of the unfilled variables filled."""
    polynomials = _polynomials_in(table, request, unfilled)
    if not polynomials:
        return []
    cells, adds = request.cells, unfilled[0].further
    labels = adds[request.tracked.index(SIZE)] if cells.labelled else 1
    element = _Element(cells, pack_key(adds), labels, mpz(request.modulus) if request.modulus else None)
    bundles = _bundles(polynomials, element)
    length = max(polynomial.elements.stop for polynomial in polynomials)
    passes = cells.filling(length, labels).passes  # the additions for each term, to multiply a series by y
    if _additions_by_powers(polynomials, length, passes) < _additions_by_horner(bundles, passes):
        return _by_powers(polynomials, length, element, work)
    return _by_horner(bundles, element, work)


class _Polynomial(NamedTuple):
    """The terms of the table that have one origin."""

    origin: int
    by_degree: dict[int, mpz]
    elements: range  # the numbers of elements, in all the variable's cells together, that the request needs
    # How many more elements could be taken off the origin, before the first statistic that they add to is 0.
    distance: int
    earlier_labels: int  # the labelled elements of the cells that are filled already; 0 without labels

    def coefficients(self) -> Coefficients:
        return [self.by_degree.get(degree, ZERO) for degree in range(max(self.by_degree) + 1)]


def _polynomials_in(table: KeyedCounts, request: Request, unfilled: Sequence[Variable]) -> list[_Polynomial]:
    """The table as polynomials in the first unfilled variable, without those that the request rules out."""
    statistics, element = len(request.tracked), unfilled[0].further
    degree_unit = degree_key(statistics, unfilled)
    one_cell = degree_unit + pack_key(element)  # one power of the variable, and one element
    by_origin: dict[int, dict[int, mpz]] = defaultdict(dict)
    for key, count in table:
        degree = key // degree_unit
        by_degree = by_origin[key - degree * one_cell]
        by_degree[degree] = by_degree[degree] + count if degree in by_degree else count

    needs, to_labels = _Needs(request, unfilled), label_weights(request, unfilled)
    growing = next(field for field, weight in enumerate(element) if weight)
    polynomials = []
    for origin, by_degree in by_origin.items():
        # A cell's first element is no flat, so an origin can have negative `flats`. A real term's are read.
        degree = max(by_degree)
        fields = unpack_key(origin + degree * one_cell, statistics + len(unfilled))
        if elements := needs.elements(fields, degree):
            distance = fields[growing] // element[growing] - degree
            labels = sum(map(mul, fields, to_labels))
            polynomials.append(_Polynomial(origin, by_degree, elements, distance, labels))
    return polynomials


class _Needs:
    """What the index's range and the conditions leave open, when the first unfilled variable is filled."""

    def __init__(self, request: Request, unfilled: Sequence[Variable]) -> None:
        tracked, limits = request.tracked, request.limits
        self.element, self.largest_entry = unfilled[0].further, request.cells.largest_entry
        growing = [field for field, weight in enumerate(self.element) if weight]
        spans = {tracked.index(s): span for s, span in ((request.index, Span(request.first)), *request.where)}
        # No statistic falls as cells are filled, so an upper end always applies.
        self.highs = [(field, limits[tracked[field]]) for field in growing if tracked[field] in limits]
        # A later fill could still reach a lower end, so that applies only in the last.
        is_last = len(unfilled) == 1
        self.lows = [(field, spans[field].low) for field in growing if field in spans and is_last]
        # A statistic that no fill changes any more must meet its condition already. Each fill changes ones.
        self.settled = [
            (field, span)
            for field, span in spans.items()
            if not any(v.further[field] for v in unfilled) and (is_last or tracked[field] != ONES)
        ]

    def elements(self, fields: Vector, cells: int) -> range:
        """The useful totals of elements for a term with these fields, and so many cells of the variable.

        If 2 cells with an element each make the size 5, and the sizes 6 to 8 are wanted, it is 3 to 5.
        """
        if not all(span.holds(fields[field]) for field, span in self.settled):
            return range(0)
        least = [cells - (fields[field] - low) // self.element[field] for field, low in self.lows]
        most = [cells + (high - fields[field]) // self.element[field] for field, high in self.highs]
        if self.largest_entry is not None:
            most.append(cells * self.largest_entry)
        return range(max([0, *least]), min(most, default=0) + 1)


# Sorted by distance, so that the first polynomial, the leader, has the origin with the fewest elements.
_Bundle = list[_Polynomial]


class _Element(NamedTuple):
    """One element of a cell of the variable."""

    cells: Cells  # what a cell may hold
    key: int  # what the element adds to a key
    labels: int  # the labels that it takes: 2 in a symmetric pair of labelled cells, and otherwise 1
    modulus: mpz | None

    def counts(self, polynomial: _Polynomial, first: int, series: Coefficients) -> Iterator[tuple[int, mpz]]:
        """The table's terms for a filled polynomial, whose `series` is listed from `first` elements on."""
        for elements, count in enumerate(series, first):
            if count:
                if polynomial.earlier_labels:
                    count *= gmpy2.comb(
                        polynomial.earlier_labels + self.labels * elements, polynomial.earlier_labels
                    )
                yield polynomial.origin + elements * self.key, count


def _bundles(polynomials: list[_Polynomial], element: _Element) -> list[_Bundle]:
    """Group the polynomials by the key that is left when an origin has lost all the elements it can."""
    if element.cells.labelled:
        return [[polynomial] for polynomial in polynomials]
    by_bare_key = defaultdict(list)
    for polynomial in sorted(polynomials, key=lambda polynomial: polynomial.distance):
        by_bare_key[polynomial.origin - polynomial.distance * element.key].append(polynomial)
    return list(by_bare_key.values())


def _by_horner(bundles: list[_Bundle], element: _Element, work: Work) -> KeyedCounts:
    """Fill each bundle by one run of Horner's rule, with its elements counted from its first origin."""
    weights = [bundle[0].elements.stop ** 2 for bundle in bundles]
    for bundle, part in zip(bundles, work.split(*weights), strict=True):
        leader = bundle[0]
        by_offset = {p.distance - leader.distance: p.coefficients() for p in bundle}
        length = max(p.distance + p.elements.stop for p in bundle) - leader.distance
        first = leader.elements.start
        # The sum of a^offset by_offset[offset](y), to `length` terms, which are right from `first` on.
        series = element.cells.substitute(by_offset, length, element.modulus, part, first, element.labels)
        yield from element.counts(leader, first, series[first:])


def _by_powers(polynomials: list[_Polynomial], length: int, element: _Element, work: Work) -> KeyedCounts:
    """Go through y^0, y^1, y^2, ..., and add a multiple of each to every polynomial with that degree."""
    with_degree = defaultdict(list)
    for polynomial in polynomials:
        for degree in polynomial.by_degree:
            if degree < polynomial.elements.stop:
                with_degree[degree].append(polynomial)
    # A power is listed from a^degree on, as far as it or any later power is needed.
    degrees = range(max(with_degree, default=-1) + 1)
    needed = [max((p.elements.stop - degree for p in with_degree[degree]), default=0) for degree in degrees]
    lengths = list(accumulate(reversed(needed), max))[::-1]
    powers = element.cells.filling(length, element.labels).powers(lengths, element.modulus)
    unfinished: dict[int, Coefficients] = {}  # by origin: the sums that still await a higher degree
    whole = sum(lengths)
    for degree, power in enumerate(powers):
        for polynomial in with_degree[degree]:
            first, stop = polynomial.elements.start, polynomial.elements.stop
            series = unfinished.pop(polynomial.origin, None) or [ZERO] * (stop - first)
            ways = power[max(first - degree, 0) : stop - degree]
            add_multiple(series, max(degree - first, 0), polynomial.by_degree[degree], ways)
            if any(degree < later < stop for later in reversed(polynomial.by_degree)):
                unfinished[polynomial.origin] = series
            else:
                yield from element.counts(polynomial, first, series)
        work.advance(lengths[degree] / whole)


# Estimates. They decide no count, and `routes.costs` says how their prices were fitted.

# Handing one count on to the next step takes about as long as so many additions of counts.
_ADDITIONS_PER_COUNT = 10


def _additions_by_horner(bundles: list[_Bundle], passes: float) -> float:
    """Estimate `_by_horner` in additions of two counts: it multiplies by y once for each degree.

    A bundle's leader stands for it, as it has room for the most elements.
    """
    return sum(
        (passes * max(leader.by_degree) + _ADDITIONS_PER_COUNT) * leader.elements.stop
        for leader, *_ in bundles
    )


def _additions_by_powers(polynomials: list[_Polynomial], length: int, passes: float) -> float:
    """Estimate `_by_powers` likewise: it lists the powers, then multiplies and adds one for each term."""
    listing = passes * length * max(max(polynomial.by_degree) for polynomial in polynomials) / 2
    return listing + sum((2 * len(p.by_degree) + _ADDITIONS_PER_COUNT) * len(p.elements) for p in polynomials)
