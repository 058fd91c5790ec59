"""Primitive orders by size and magnitude, as ascent sequences with no level step.

The length of the sequence is the size, and its ascents are the magnitude less one. Let a(n, m, l) count
those of length n and magnitude m that end in the letter l < m. A next letter j steps down or up:

    a(n + 1, m, j) = sum_{l > j} a(n, m, l) + sum_{l < j} a(n, m - 1, l)

With prefix sums, each of the n^3/6 states takes three additions. Memory is that of one size.
"""

from collections.abc import Iterator
from itertools import accumulate, repeat
from math import isqrt
from operator import add, sub

from gmpy2 import mpz

from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Region, Shape
from fishcount.families.statistics import DESCENTS, SIZE
from fishcount.routes import costs
from fishcount.routes.costs import HUGE, Cost
from fishcount.routes.route import UNFOLDING, Plan, Planner
from fishcount.routes.unfolding import Vector, cell_variable, magnitude_variable, unfold, unfolding_cost
from fishcount.series.rows import ONE, ZERO, reduce
from fishcount.series.work import Work

NAME = "ascent sequences"


def plan(request: Request, planner: Planner) -> Plan | None:
    of_cells = [statistic for statistic in request.tracked if not statistic.magnitude]
    if request.shape is not Shape.FISHBURN or not request.cells.is_primitive:
        return None
    if of_cells != [SIZE] or request.tracked == [SIZE]:
        return None
    variables = [cell_variable(request, Region.X), magnitude_variable(request)]

    def count(work: Work) -> Counts:
        return unfold(request, variables, _triangle(request, work), Work())

    size, bits = min(request.largest_size(), HUGE), costs.count_bits(request)
    magnitudes = _magnitudes(request, max(size // 2, 1))
    states = (magnitudes.stop - magnitudes.start) * min(magnitudes.start + magnitudes.stop, HUGE) / 2
    cost = Cost(costs.additions_seconds(4 * size * states, bits / 2), 8 * states * (60 + bits / 8))
    return Plan(
        NAME,
        frozenset({UNFOLDING}),
        cost.then(unfolding_cost(request, variables, costs.table_size(request))),
        count,
    )


def _magnitudes(request: Request, n: int) -> range:
    """Those that matter at size n. The descents, n - m, never fall as a sequence goes on."""
    least = max((isqrt(8 * n - 7) + 1) // 2, n - request.limits.get(DESCENTS, n))
    return range(least, max(min(n, request.largest_magnitude()) + 1, least))


def _triangle(request: Request, work: Work) -> Iterator[tuple[Vector, mpz]]:
    yield (0, 0), ONE
    modulus = mpz(request.modulus) if request.modulus else None
    steps = [_magnitudes(request, n) for n in range(1, request.largest_size() + 1)]
    states = sum(map(sum, steps))
    # For each magnitude, the sums of a(n, m, l) over l < 0, 1, ..., m.
    sums = {1: [ZERO, ONE]}
    for n, magnitudes in enumerate(steps, 1):
        if n > 1:
            for m in reversed(magnitudes):
                below = sums.get(m - 1, repeat(ZERO, m))
                row = map(add, below, map(sub, repeat(sums[m][-1]), sums[m][1:])) if m in sums else below
                sums[m] = list(accumulate(row, initial=ZERO))
        sums = {m: reduce(sums[m], None if n % 4 else modulus) for m in magnitudes}
        yield from (((n, m), row[-1]) for m, row in sums.items())
        work.advance(sum(magnitudes) / (states or 1))
