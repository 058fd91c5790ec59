"""The cost of building matrices one by one. The sum says how many there will be."""

from functools import lru_cache
from math import exp, isqrt, log

from fishcount.families.cells import Cells
from fishcount.families.request import Request
from fishcount.families.statistics import CLASSES, MAGNITUDE, SIZE
from fishcount.routes.costs import HUGE, Cost
from fishcount.routes.paper_sum.cost import sum_cost
from fishcount.routes.paper_sum.route import count_by_sum
from fishcount.series.work import Work

MATRIX_SECONDS = 8e-6
STATISTIC_SECONDS = 3e-6
PROBE_SECONDS = 0.15


def enumeration_cost(request: Request) -> Cost:
    each = MATRIX_SECONDS + STATISTIC_SECONDS * (len(request.by) + request.cells.labelled)
    searches = min((request.last - request.first + 1) * (request.largest_magnitude() + 1), HUGE)
    return Cost(each * (matrices_to_build(request) + searches), one_matrix_cost(request).memory)


def one_matrix_cost(request: Request, with_intervals: bool = False) -> Cost:
    """That of the first matrix at the last index. They come smallest first, and the rest take for ever."""
    fixed = {request.index: request.last, **dict(request.where)}
    cells = fixed.get(CLASSES, 0)
    if request.cells.max_entry:
        cells = max(cells, fixed.get(SIZE, 0) // request.cells.max_entry)
    magnitude = min(fixed.get(MAGNITUDE, isqrt(2 * cells)), request.largest_magnitude(), HUGE)
    intervals = min(request.largest_size(), HUGE) if with_intervals else 0
    return Cost(0, magnitude**2 * (200 + magnitude / 8) + 200 * intervals)


@lru_cache(maxsize=64)
def matrices_to_build(request: Request) -> float:
    """Exact where that is quick. Past there the number is taken to grow like a power, and no slower."""
    plain = request._replace(first=0, by=(), modulus=None, cells=Cells(request.cells.max_entry))
    reach, totals = 0, [1.0]
    while reach < request.last and totals[-1] < HUGE:
        further = plain._replace(last=max(2 * reach, 8))
        if reach and sum_cost(further).seconds > PROBE_SECONDS:
            break
        reach, totals = further.last, _running_totals(further)
    growth = log(totals[-1] / totals[reach // 2]) / log(2)

    def up_to(index: int) -> float:
        if index <= reach:
            return totals[index] if index >= 0 else 0
        return totals[-1] * exp(min(growth * (log(index) - log(reach)), 300))

    return max(
        up_to(request.last) - up_to(request.first - 1), up_to(request.last) / min(request.last + 1, HUGE)
    )


@lru_cache(maxsize=64)
def _running_totals(request: Request) -> list[float]:
    counts, totals, total = count_by_sum(request, Work()), [], 0
    for index in request.indices:
        total += int(counts.get((index,), 0))
        totals.append(float(min(max(total, 1), 10**100)))
    return totals
