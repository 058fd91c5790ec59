"""The variables of a series, each described by what it adds to the statistics that a request tracks.

With (size, minimal, classes) tracked, a nonzero cell of the first row adds (1, 1, 1) with its first element,
and (1, 1, 0) with each further one.
"""

from collections.abc import Sequence
from operator import add
from typing import NamedTuple

from fishcount.families.request import Request
from fishcount.families.shapes import Region
from fishcount.families.statistics import ONES, SIZE, Statistic
from fishcount.limits.cost import HUGE

Vector = tuple[int, ...]  # a number for each statistic of `Request.tracked`, so the index comes first


class Variable(NamedTuple):
    """What a variable of the series adds to the tracked statistics."""

    first: Vector  # with each power of the variable: for a cell, with its first element
    further: Vector = ()  # with each further element of a cell; empty if there is nothing to fill
    once: Vector = ()  # once, if the variable occurs at all: the ascents are the magnitude less one

    def filled(self) -> "Variable":
        """This variable in a series whose cells are filled already, where it marks single elements."""
        return Variable(self.first)


def cell_variable(request: Request, region: Region) -> Variable:
    """The variable that marks a nonzero cell of this region.

    Regions that no tracked statistic tells apart get equal variables. Until it is filled, a cell holds one
    element, so it adds to the ones as it does to the size.
    """
    shape, tracked = request.shape, request.tracked
    element = tuple(statistic.weights_in(shape)[region] for statistic in tracked)
    cell = (SIZE.weights_in(shape)[region] if s == ONES else s.per_cell(shape, region) for s in tracked)
    needs_filling = (any(element) or ONES in tracked) and not request.cells.is_primitive
    return Variable(tuple(map(add, cell, element)), element if needs_filling else ())


def magnitude_variable(request: Request) -> Variable:
    """The paper's t, which marks the magnitude. It adds nothing if no tracked statistic depends on that."""
    return Variable(
        tuple(s.magnitude for s in request.tracked), (), tuple(s.constant for s in request.tracked)
    )


def own_variable(request: Request, statistic: Statistic) -> Variable:
    """A variable whose degree is the value of this statistic, and which adds to no other."""
    return Variable(tuple(int(other == statistic) for other in request.tracked))


def highest_power(request: Request, adds: Vector) -> int:
    """The most cells or elements that the limits allow, if each adds this to the tracked statistics.

    Series are truncated at this power, so it is never too low. If no limit applies it is HUGE, past which
    the planner refuses a request. The descents are no limit, as a further row can lower them.

    >>> from fishcount.families.request import make_request
    >>> request = make_request("selfdual", 9, where="maximal<=3")  # It tracks (size, maximal).
    >>> highest_power(request, (2, 0)), highest_power(request, (2, 1))
    (4, 3)
    """
    limits = request.limits
    bounded = (
        limits[statistic] // weight
        for statistic, weight in zip(request.tracked, adds, strict=True)
        if statistic in limits and weight > 0 and statistic.magnitude >= 0
    )
    return min(bounded, default=HUGE)


def filling_order(request: Request, variables: Sequence[Variable]) -> list[Variable]:
    """The variables that need filling, in the order that keeps the table small.

    Those that add to few statistics come first, and one that marks the corner alone comes last.
    """
    many_cells = [cell_variable(request, region) for region in Region if region is not Region.X]
    unfilled = (variable for variable in variables if variable.further)
    return sorted(unfilled, key=lambda v: (v not in many_cells, sum(map(bool, v.further))))


def is_twice(request: Request, pair: Variable, single: Variable) -> bool:
    """Whether one variable a can mark the elements of both: a single cell holds y(a), and a pair y(a^2)."""
    counts_elements = any(single.first) and (single.further == single.first or request.cells.is_primitive)
    twice = Variable(*(tuple(2 * weight for weight in vector) for vector in single))
    return counts_elements and pair == twice and not request.cells.labelled
