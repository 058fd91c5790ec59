"""A reduction for the isolated elements, which stand in the corner cell.

G, S and R are linear in the corner's variable. With c the series of the corner, its constant term
included, the series of all matrices is c A + B, and neither A nor B holds c. Setting c = q, the series
of any other cell, gives the plain counts T. So A = (T - B) / q, where

    for orders             B = 1 - t      any order may have isolated elements added to it
    for row-Fishburn       B = 1 - t T    since R = sum_n t^(n+1) (c q^n - 1) P_n, and T = sum_n t^n P_n

Here P_n = (q - 1)(q^2 - 1)...(q^n - 1). For `general`, at t = 1, B = 0 and q = 1 / (1 - x). So A is the
differences 1, 0, 1, 3, 10 of the counts 1, 1, 2, 5, 15: the orders with no isolated element.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from operator import sub

from gmpy2 import mpz

from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Region
from fishcount.families.spans import Span
from fishcount.families.statistics import ASCENTS, ISOLATED, MAGNITUDE, SIZE
from fishcount.limits.cost import Cost
from fishcount.limits.work import Work
from fishcount.routes import costs
from fishcount.routes.route import Plan, RouteChooser, reduction
from fishcount.routes.unfolding import unfold, unfolding_cost
from fishcount.routes.unfolding.variables import (
    Variable,
    Vector,
    cell_variable,
    magnitude_variable,
    own_variable,
)
from fishcount.series.dense import ONE, ZERO, Coefficients

NAME = "then a division by the corner"


def plan(request: Request, planner: RouteChooser) -> Plan | None:
    """For a request whose only statistic is `isolated`, but for those that the magnitude gives."""
    others = set(request.tracked) - {request.index, MAGNITUDE, ASCENTS}
    if (
        others != {ISOLATED}
        or request.index == MAGNITUDE
        or (request.cells.labelled and request.index != SIZE)
    ):
        return None
    t, limit = magnitude_variable(request), request.limits.get(MAGNITUDE)
    plain = request._replace(
        first=0,
        by=(MAGNITUDE,) * any(t.first),
        where=() if limit is None else ((MAGNITUDE, Span(0, limit)),),
        moments_of=None,
    )
    variables = [own_variable(request, request.index), cell_variable(request, Region.X), t]
    cost = _cost(request, plain, variables)
    return reduction(NAME, planner.best(plain), cost, partial(_with_corner, request, variables))


def _with_corner(request: Request, variables: list[Variable], plain: Counts, work: Work) -> Counts:
    return unfold(request, variables, _series(request, plain, any(variables[-1].first)), work)


def _series(request: Request, plain: Counts, has_t: bool) -> Iterator[tuple[Vector, mpz]]:
    """The terms of (1 + x) A + B, by the index, the degree of the corner's variable x and the magnitude.

    Without `has_t`, the plain counts are not split by magnitude, and t is 1.
    """
    length = request.last + 1
    T: dict[int, Coefficients] = defaultdict(lambda: [ZERO] * length)
    for key, count in plain.items():
        T[key[1] if has_t else 0][key[0]] = count
    one = [ONE] + [ZERO] * request.last
    # B = 1 - t (1 or T), as a list by index for each power of t.
    under_t = {0: one} if request.shape.is_order else dict(T)
    B = defaultdict(lambda: [ZERO] * length, {0: one})
    for magnitude, by_index in under_t.items():
        B[magnitude + has_t] = list(map(sub, B[magnitude + has_t], by_index))
    for magnitude in T.keys() | B.keys():
        A = request.cells.filling(length).over_cell(list(map(sub, T[magnitude], B[magnitude])))
        for n, (a, b) in enumerate(zip(A, B[magnitude], strict=True)):
            if a:
                yield (n, 1, magnitude), a
            if a + b:
                yield (n, 0, magnitude), a + b


# Estimates. They decide no count, and `routes.costs` says how their prices were fitted.


def _cost(request: Request, plain: Request, variables: list[Variable]) -> Cost:
    """The cost of dividing the plain counts by q, and of unfolding."""
    terms, bits = costs.table_size(plain), costs.count_bits(request)
    # The passes of the division by q: with labels, each term takes half of the earlier ones.
    passes = request.last / 2 if request.cells.labelled else 3
    dividing = Cost(costs.additions_seconds(terms * passes, bits / 2), 0)
    return dividing.then(unfolding_cost(request, variables, 2 * terms, bits))
