"""Counts from the matrices themselves, with each statistic read off by its definition."""

from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache, partial
from math import comb, exp, log, prod

import gmpy2
from gmpy2 import mpz

from fishcount.families.cells import Cells
from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Matrix
from fishcount.limits.cost import HOPELESS, HUGE, Cost
from fishcount.limits.work import Work
from fishcount.matrices.enumeration import matrices
from fishcount.matrices.selection import one_matrix_cost
from fishcount.routes import paper_sum
from fishcount.routes.route import WEIGHTS, Plan, RouteChooser

NAME = "enumeration"

_OBJECTS_PER_REPORT = 2000


def plan(request: Request, planner: RouteChooser) -> Plan:
    return Plan(NAME, frozenset({WEIGHTS}), enumeration_cost(request), partial(count_by_enumeration, request))


def weigher(request: Request) -> Callable[[Matrix], int]:
    """How many times a matrix counts: its labellings, or the product of its weights by --cell, or 1."""
    cells, is_mirrored = request.cells, request.shape.is_mirrored
    if not cells.given:
        return _labellings if cells.labelled else lambda matrix: 1
    weights = cells.weights(min(request.largest_size(), cells.largest_entry or request.largest_size()) + 1)

    def by_cell(matrix: Matrix) -> int:
        # A symmetric pair is weighed once.
        rows = (row[len(matrix) - 1 - i :] if is_mirrored else row for i, row in enumerate(matrix))
        return prod(int(weights[entry]) for row in rows for entry in row if entry)

    return by_cell


def _labellings(matrix: Matrix) -> int:
    entries = [entry for row in matrix for entry in row if entry]
    return int(gmpy2.fac(sum(entries)) // prod(map(gmpy2.fac, entries)))


def count_by_enumeration(request: Request, work: Work) -> Counts:
    """Build each matrix that meets the conditions, and add its weight under its values of the statistics."""
    weight_of = weigher(request)
    counts: Counts = defaultdict(mpz)
    # The matrices that fail a condition are progress too, so they are dropped here and not in the search.
    tested = [(statistic, span) for statistic, span in request.where if not statistic.has_weights]
    indexed = (
        (value, matrix)
        for value in request.indices
        for matrix in matrices(request._replace(first=value, last=value).loosened(), value)
    )
    for seen, (value, matrix) in enumerate(indexed, 1):
        if seen % _OBJECTS_PER_REPORT == 0:
            work.advance(_OBJECTS_PER_REPORT / matrices_to_build(request))
        if tested and not all(span.holds(statistic.of(matrix)) for statistic, span in tested):
            continue
        key, weight = (value, *[statistic.of(matrix) for statistic in request.by]), weight_of(matrix)
        if request.moments_of:
            for j in range(3):
                counts[(*key, j)] += weight * comb(request.moments_of.of(matrix), j)
        else:
            counts[key] += weight
    reduced = {key: count % request.modulus if request.modulus else count for key, count in counts.items()}
    return {key: count for key, count in reduced.items() if count}


# Estimates. They decide no count, and `routes.costs` says how their prices were fitted.

_MATRIX_SECONDS = 8e-6  # to build one matrix
_STATISTIC_SECONDS = 3e-6  # to read one statistic off it, or to count its labellings
_PROBE_SECONDS = 0.15  # the most that planning may spend on one sum, to learn how many matrices there are


def enumeration_cost(request: Request) -> Cost:
    """The cost of the matrices, and of one search for each index and magnitude, even if it finds none."""
    each = _MATRIX_SECONDS + _STATISTIC_SECONDS * (
        len({*request.by, *request.weightless}) + request.cells.labelled
    )
    searches = (request.last - request.first + 1) * (request.largest_magnitude() + 1)
    if searches > HUGE:
        return HOPELESS
    return Cost(each * (matrices_to_build(request) + searches), one_matrix_cost(request).memory)


@lru_cache(maxsize=64)
def matrices_to_build(request: Request) -> float:
    """About how many matrices the search builds, whatever their weights.

    The paper's sum counts them as far as it is quick. From there the number is taken to grow like a power
    of the index, with the exponent of the last doubling. It never grows more slowly.
    """
    cells = Cells(request.cells.largest_entry) if request.cells.given else request.cells
    plain = request.loosened()._replace(
        first=0, by=(), modulus=None, moments_of=None, cells=cells._replace(labelled=False)
    )
    reach, totals = 0, [1.0]
    while reach < request.last and totals[-1] < HUGE:
        further = plain._replace(last=max(2 * reach, 8))
        if reach and paper_sum.plan(further).cost.seconds > _PROBE_SECONDS:
            break
        reach, totals = further.last, _running_totals(further)
    growth = log(totals[-1] / totals[reach // 2]) / log(2)

    def up_to(index: int) -> float:
        if index <= reach:
            return totals[index] if index >= 0 else 0
        return totals[-1] * exp(min(growth * (log(index) - log(reach)), 300))

    if request.last > HUGE:  # Floats would lose the difference below, so take the slope.
        return up_to(request.last) * max(growth, 1) * ((request.last - request.first + 1) / request.last)
    return max(up_to(request.last) - up_to(request.first - 1), up_to(request.last) / (request.last + 1))


@lru_cache(maxsize=64)
def _running_totals(request: Request) -> list[float]:
    """For each index, the matrices up to it: at least 1, and capped so that a float holds it."""
    counts, totals, total = paper_sum.plan(request).run(Work()), [], 0
    for index in request.indices:
        total += int(counts.get((index,), 0))
        totals.append(float(min(max(total, 1), 10**100)))
    return totals
