"""The exact mean and variance of a statistic, for Problems 5.5 and 5.6.

For a statistic S, a route gives the sums of 1, S and S (S - 1) / 2 over all objects of each index. The two
orders of size 2 have magnitudes 1 and 2, so the sums are 2, 3 and 1: the mean is 3/2, and the variance 1/4.
"""

from typing import NamedTuple

from gmpy2 import mpq, mpz

from fishcount.counting.planner import answer
from fishcount.families.request import Request, require_no_negative_weight
from fishcount.families.statistics import Statistic
from fishcount.limits.work import Settings
from fishcount.series.dense import ZERO


class Moment(NamedTuple):
    """The mean and variance among the objects of one index."""

    at: int  # the index
    objects: mpz
    mean: mpq | None  # None if there is no object
    variance: mpq | None


def moments_of(request: Request, statistic: Statistic, settings: Settings) -> list[Moment]:
    """The statistic's mean and variance at each index of the request."""
    require_no_negative_weight(request, "a mean")
    sums = answer(request._replace(moments_of=statistic), settings).counts
    result = []
    for n in request.indices:
        objects, total, pairs = (sums.get((n, j), ZERO) for j in range(3))
        if objects:
            mean = mpq(total, objects)
            result.append(Moment(n, objects, mean, mpq(2 * pairs + total, objects) - mean * mean))
        else:
            result.append(Moment(n, objects, None, None))
    return result
