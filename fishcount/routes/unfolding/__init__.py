"""From a series that counts patterns of nonzero cells to the counts, by giving the cells their elements.

A variable of such a series marks a nonzero cell, whatever the cell holds. To *fill* the variable is to put
in its place the series y of a nonzero cell, such as a + a^2 + ... for any entry, where a marks one element.

Take `general --size 4 --by maximal`, which tracks (size, maximal). Its series has the variables w and v,
for a nonzero cell outside and inside the last column. The chain of two, [[1,0],[0,1]], is the term w v:

    step                                     the table: (size, maximal), degrees left to fill, count
    1. each cell gets one element            (2, 1) w v  1
    2. fill w: an element adds (1, 0)        (2, 1) v  1      (3, 1) v  1      (4, 1) v  1
    3. fill v: an element adds (1, 1)        (2, 1)  1        (3, 1)  1        (4, 1)  1
                                             (3, 2)  1        (4, 2)  1        (4, 3)  1
    4. `routes.tally` applies the conditions, and adds up what the request does not tell apart.

`variables` says what each variable adds to the statistics, `polynomials` sorts the table for one variable,
and `fill` fills that variable. Where the entries equal to 1 are counted, `ones` first sets those cells apart.
"""

from collections.abc import Iterable, Sequence
from operator import mul

from gmpy2 import mpz

from fishcount.families.request import Counts, Request
from fishcount.families.statistics import ONES
from fishcount.limits.work import Work
from fishcount.routes.tally import tally
from fishcount.routes.unfolding.fill import fill
from fishcount.routes.unfolding.ones import fill_with_ones
from fishcount.routes.unfolding.polynomials import KeyedCounts, degree_key
from fishcount.routes.unfolding.variables import Variable, Vector, filling_order
from fishcount.series.ring import pack_key, unpack_key


def unfold(
    request: Request, variables: Sequence[Variable], series: Iterable[tuple[Vector, mpz]], work: Work
) -> Counts:
    """The request's counts, from a series that is given as pairs (degrees of the variables, coefficient)."""
    statistics = len(request.tracked)
    unfilled = filling_order(request, variables)
    table = _with_first_elements(series, variables, unfilled, statistics)
    *filling, tallying = work.split(*[1] * len(unfilled), 0.01)
    for done, part in enumerate(filling):
        table = (fill_with_ones if ONES in request.tracked else fill)(table, request, unfilled[done:], part)
    counts = tally(request, ((unpack_key(key, statistics), count) for key, count in table))
    tallying.advance()
    return counts


def _with_first_elements(
    series: Iterable[tuple[Vector, mpz]],
    variables: Sequence[Variable],
    unfilled: list[Variable],
    statistics: int,
) -> KeyedCounts:
    """Step 1: the table in which each nonzero cell holds one element."""
    key_of_one = [
        pack_key(v.first) + (degree_key(statistics, unfilled[unfilled.index(v) :]) if v.further else 0)
        for v in variables
    ]
    once = [(place, pack_key(v.once)) for place, v in enumerate(variables) if any(v.once)]
    for degrees, count in series:
        key = sum(map(mul, degrees, key_of_one))
        yield key + sum(extra for place, extra in once if degrees[place]) if once else key, count
