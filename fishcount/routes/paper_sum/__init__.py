"""The most general route: the paper's sum as an exact truncated series, filled afterwards."""

from functools import partial

from fishcount.families.request import Counts, Request
from fishcount.limits.work import Work
from fishcount.routes.costs import count_bits
from fishcount.routes.paper_sum.cost import series_terms, summing_cost
from fishcount.routes.paper_sum.variables import Variables
from fishcount.routes.route import FORMULA, UNFOLDING, Plan, RouteChooser
from fishcount.routes.unfolding import unfold
from fishcount.routes.unfolding.cost import unfolding_cost
from fishcount.series.shift import shifted_terms
from fishcount.series.sums import sum_by_splitting, sum_in_order

NAME = "the paper's sum"


def plan(request: Request, planner: RouteChooser | None = None) -> Plan:
    """Sum G, S or R over the patterns of nonzero cells, in as few variables as will do, and then unfold."""
    variables = Variables(request)
    # Binary splitting multiplies long runs of summands, which pays only in a single variable.
    splits = len(variables.all) == 1 and not request.index.magnitude
    summing = summing_cost(variables, splits)
    unfolding = unfolding_cost(request, variables.all, series_terms(variables), count_bits(request))

    def count(work: Work) -> Counts:
        first, second = work.split(summing.seconds, unfolding.seconds)
        ring = variables.ring(first, unbounded=variables.deferred)
        total = partial(sum_by_splitting if splits else sum_in_order, ring, work=first)
        series = 1 + request.shape.formula(total, *variables.arguments(ring))
        deferred = variables.deferred
        terms = shifted_terms(series, deferred, variables.ring(first)) if deferred else series.terms()
        return unfold(request, variables.all, terms, second)

    return Plan(NAME, frozenset({FORMULA, UNFOLDING}), summing.then(unfolding), count)
