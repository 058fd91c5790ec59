"""Sort the table into polynomials in the variable that is to be filled next.

A term's *key* is one integer with a field (see `series.ring.pack_key`) for each tracked statistic and, above
those, for the degree of each variable that is still unfilled, with the next to be filled on top. Adding two
keys adds their fields, so one more element is one addition.

The statistics in a key already count the first element of each nonzero cell. Taking the variable's degree d
out of a key, and what d further elements would add, leaves the key's *origin*. Terms with one origin
form a polynomial in the variable, and filling that polynomial with k elements in all gives a count at
origin + k elements. With the statistics (size, maximal), and an element of w adding (1, 0):

    terms                                origin      polynomial
    1 at (2, 1) w,  2 at (3, 1) w^2      (1, 1)      w + 2 w^2
    5 at (3, 2) w                        (2, 2)      5 w
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from operator import mul
from typing import NamedTuple

from gmpy2 import mpz

from fishcount.families.request import Request
from fishcount.families.spans import Span
from fishcount.families.statistics import ONES, SIZE
from fishcount.routes.unfolding.variables import Variable, Vector, own_variable
from fishcount.series.dense import ZERO, Coefficients
from fishcount.series.ring import pack_key, unpack_key

# Counts under their keys. A key may come more than once, and its counts then add up.
KeyedCounts = Iterable[tuple[int, mpz]]


def degree_key(statistics: int, unfilled: Sequence[Variable]) -> int:
    """The key of one power of the first of these variables, whose field is above those of the others."""
    return pack_key([0] * (statistics + len(unfilled) - 1) + [1])


class Polynomial(NamedTuple):
    """The terms of the table that have one origin."""

    origin: int
    by_degree: dict[int, mpz]
    elements: range  # the numbers of elements, in all the variable's cells together, that the request needs
    # How many more elements could be taken off the origin, before the first statistic that they add to is 0.
    distance: int
    earlier_labels: int  # the labelled elements of the cells that are filled already; 0 without labels

    def coefficients(self) -> Coefficients:
        return [self.by_degree.get(degree, ZERO) for degree in range(max(self.by_degree) + 1)]


def polynomials_in(table: KeyedCounts, request: Request, unfilled: Sequence[Variable]) -> list[Polynomial]:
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
            polynomials.append(Polynomial(origin, by_degree, elements, distance, labels))
    return polynomials


def label_weights(request: Request, unfilled: Sequence[Variable]) -> list[int]:
    """The weights on a key's fields that give its size, less the first elements of the unfilled cells."""
    if not request.cells.labelled:
        return []
    size = request.tracked.index(SIZE)
    return [*own_variable(request, SIZE).first, *(-variable.first[size] for variable in reversed(unfilled))]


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
