"""The variables of a series, each described by what it adds to the tracked statistics."""

from operator import add
from typing import NamedTuple

from fishcount.families.request import Request
from fishcount.families.shapes import Region
from fishcount.families.statistics import Statistic

Vector = tuple[int, ...]  # a number for each tracked statistic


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
