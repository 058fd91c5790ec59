"""A reduction to primitive matrices, where all that matters of a pattern is how many cells it has.

With y the series of a cell, the count at size n with d classes is

    (the primitive count at size d) * [x^n] y^d

With any entries y^d = x^d / (1 - x)^d, and the primitive counts 1, 1, 2 at the sizes 1, 2, 3 give the
1 + 2 + 2 = 5 orders of size 3. So any cell, `classes`, `flats` and `ones` need only the primitive counts.
The magnitude, ascents, descents and height belong to the pattern, and are left to the route that counts
those. The ones of a self-dual order need its pattern's cells on the north-east diagonal too.
"""

from collections import defaultdict
from functools import partial

from gmpy2 import mpz

from fishcount.families.cells import PRIMITIVE
from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Region
from fishcount.families.statistics import CLASSES, FLATS, HEIGHT, MAGNITUDE, ONES, SIZE, Statistic
from fishcount.limits.cost import Cost
from fishcount.limits.work import Work
from fishcount.routes import costs
from fishcount.routes.route import Plan, RouteChooser, reduction
from fishcount.routes.unfolding import unfold, unfolding_cost
from fishcount.routes.unfolding.ones import with_single_cells_filled
from fishcount.routes.unfolding.variables import Variable, Vector, cell_variable, own_variable

NAME = "then filling the cells"

# In a self-dual pattern: the nonzero cells that are their own mirror images.
_SINGLE_CELLS = SIZE._replace(name="single cells", weights=None, self_dual_weights=(0, 0, 1, 1))


def plan(request: Request, planner: RouteChooser) -> Plan | None:
    """For a request in which every nonzero cell adds the same to the statistics, wherever it stands."""
    only_ones = request.tracked[1:] == [ONES] and request.index != MAGNITUDE
    if request.shape.is_mirrored and only_ones and not (request.cells.is_primitive or request.cells.labelled):
        return _self_dual_by_ones(request, planner)
    of_cells = {statistic for statistic in request.tracked if not _is_of_pattern(statistic)}
    all_cells_alike = request.cells.is_primitive or set(request.index.weights_in(request.shape)) == {1}
    known = {SIZE, CLASSES, FLATS, ONES} if request.index == SIZE else {request.index}
    if request.index == MAGNITUDE or not all_cells_alike or not of_cells <= known:
        return None
    if HEIGHT in request.tracked and request.shape.is_mirrored:
        return None  # No formula counts those patterns.
    if request.cells.is_primitive and of_cells == {request.index}:
        return None  # The request is for patterns already.
    patterns = _patterns(request)
    # What is left to apply, once the patterns have met the conditions on their own statistics.
    rest = request._replace(
        where=tuple(condition for condition in request.where if condition not in patterns.where),
        moments_of=None if patterns.moments_of else request.moments_of,
    )
    # The patterns bring their descents with them, so a cell must not add to those again.
    cell = cell_variable(rest, Region.X)
    cell = cell._replace(
        first=tuple(k * (not s.magnitude) for k, s in zip(cell.first, rest.tracked, strict=True))
    )
    variables = [cell, *(own_variable(rest, statistic) for statistic in patterns.by)]
    cost = _cost(request, patterns, rest, variables)
    return reduction(NAME, planner.best(patterns), cost, partial(_filled, rest, variables))


def _self_dual_by_ones(request: Request, planner: RouteChooser) -> Plan | None:
    """Fill the diagonal, which leaves a series in a pair's variable, an element, and an entry equal to 1."""
    patterns = request._replace(cells=PRIMITIVE, first=0, by=(_SINGLE_CELLS,), where=(), moments_of=None)
    variables = [cell_variable(request, Region.W), own_variable(request, request.index), Variable((1, 1))]
    diagonal, pairs = _costs_by_ones(request, variables)

    def filled(counts: Counts, work: Work) -> Counts:
        first, second = work.split(diagonal.seconds, pairs.seconds)
        return unfold(request, variables, with_single_cells_filled(request, counts, first), second)

    return reduction(NAME, planner.best(patterns), diagonal.then(pairs), filled)


def _is_of_pattern(statistic: Statistic) -> bool:
    """Whether filling leaves the statistic as it is."""
    return bool(statistic.magnitude) or statistic == HEIGHT


def _patterns(request: Request) -> Request:
    """The request for the primitive counts, with the statistics that filling leaves alone."""
    limits, moments_of = request.limits, request.moments_of
    last = min(request.last // request.cells.least_entry, limits.get(CLASSES, request.last))
    if MAGNITUDE in limits:
        last = min(last, limits[MAGNITUDE] * (limits[MAGNITUDE] + 1) // 2)
    return request._replace(
        cells=PRIMITIVE,
        first=min(request.first // (request.cells.largest_entry or request.last + 1), last),
        last=last,
        by=tuple(statistic for statistic in request.by if _is_of_pattern(statistic)),
        where=tuple((statistic, span) for statistic, span in request.where if _is_of_pattern(statistic)),
        moments_of=moments_of if moments_of and _is_of_pattern(moments_of) else None,
    )


def _filled(request: Request, variables: list[Variable], patterns: Counts, work: Work) -> Counts:
    """The request's counts from the patterns'. For `stats`, each of the three sums is filled apart."""
    by_moment: dict[Vector, list[tuple[Vector, mpz]]] = defaultdict(list)
    for key, count in patterns.items():
        by_moment[key[len(variables) :]].append((key[: len(variables)], count))
    counts: Counts = {}
    for (moment, terms), part in zip(by_moment.items(), work.split(*[1] * len(by_moment)), strict=True):
        counts.update((key + moment, count) for key, count in unfold(request, variables, terms, part).items())
    return counts


# Estimates. They decide no count, and `routes.costs` says how their prices were fitted.


def _cost(request: Request, patterns: Request, rest: Request, variables: list[Variable]) -> Cost:
    """The cost of filling the patterns, and of applying the `rest` of the request."""
    # At one size, each of a pattern's magnitude, ascents and descents gives the other two.
    free = patterns.by[: 1 + (HEIGHT in patterns.by)] if request.index == SIZE else patterns.by
    terms = costs.table_size(patterns, [request.index, *free]) * (3 if patterns.moments_of else 1)
    return unfolding_cost(rest, variables, terms, costs.count_bits(request))


def _costs_by_ones(request: Request, variables: list[Variable]) -> tuple[Cost, Cost]:
    """The costs of filling the diagonal and then the pairs, in `_self_dual_by_ones`."""
    terms, bits = (request.last + 1) ** 2 / variables[0].first[0], costs.count_bits(request)
    passes = 2 + costs.passes(request.cells, request.last + 1)
    diagonal = Cost(costs.additions_seconds(terms * request.last / 6 * passes, bits / 2), terms * bits / 4)
    return diagonal, unfolding_cost(request, variables, terms, bits)
