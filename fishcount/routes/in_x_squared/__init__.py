"""Self-dual counts by size: Corollaries 3.3 and 3.5 as one sum in x^2, for any cell without labels."""

from math import log2

from fishcount.families.request import Counts, Request
from fishcount.families.statistics import SIZE
from fishcount.routes.costs import HUGE, TWO_CORES, Cost
from fishcount.routes.route import COROLLARY, UNFOLDING, Plan, Planner
from fishcount.routes.tally import tally
from fishcount.series.work import Work

NAME = "the sum in x^2"


def plan(request: Request, planner: Planner) -> Plan | None:
    if not request.shape.is_mirrored or request.tracked != [SIZE] or request.cells.labelled:
        return None

    def count(work: Work) -> Counts:
        from fishcount.routes.in_x_squared.terms import self_dual_terms

        terms = self_dual_terms(request.cells, request.first, request.last, work)
        return tally(request, (((n,), term) for n, term in enumerate(terms, request.first)))

    n = min(request.last, HUGE) + 2
    seconds = 2 * (n / 1500) ** 3.15 / (TWO_CORES if planner.cores > 1 else 1)
    cost = Cost(seconds, n**2 * log2(n) * (0.7 + 0.2 * min(planner.cores, n / 128)), n**2 * log2(n) / 2)
    return Plan(NAME, frozenset({COROLLARY, UNFOLDING}), cost, count)
