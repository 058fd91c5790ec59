"""The exact mean and variance of a statistic, for Problems 5.5 and 5.6.

Marking the statistic S with 1 + e, modulo e^3, gives the sums of 1, S and S (S - 1) / 2 over all objects.
"""

from typing import NamedTuple

from gmpy2 import mpq, mpz

from fishcount.counting.limits import Settings, require_affordable_request
from fishcount.families.request import Request
from fishcount.families.statistics import Statistic
from fishcount.routes.costs import HUGE, TABLE_ENTRY, Cost
from fishcount.routes.marked.cost import marked_sum_cost
from fishcount.routes.paper_sum.route import binomial_moments
from fishcount.series.rows import ZERO


class Moment(NamedTuple):
    at: int  # the index
    objects: mpz
    mean: mpq | None  # None if there is no object
    variance: mpq | None


def moments_cost(request: Request, statistic: Statistic) -> Cost:
    rows = min(request.last - request.first + 1, HUGE)
    return marked_sum_cost(request, statistic).then(Cost(rows * 3 * TABLE_ENTRY, rows * 400))


def moments_of(request: Request, statistic: Statistic, settings: Settings) -> list[Moment]:
    require_affordable_request(request, lambda smaller: moments_cost(smaller, statistic), settings)
    sums = binomial_moments(request, statistic, settings.work())
    result = []
    for n in request.indices:
        objects, total, pairs = (sums.get((n, j), ZERO) for j in range(3))
        if objects:
            mean = mpq(total, objects)
            result.append(Moment(n, objects, mean, mpq(2 * pairs + total, objects) - mean * mean))
        else:
            result.append(Moment(n, objects, None, None))
    return result
