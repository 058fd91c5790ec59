"""The routes, which requests each can answer, and how each is run."""

from enum import Enum

from fishcount.families.cells import Cells
from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Shape
from fishcount.families.statistics import REDUCED_SIZE, SIZE
from fishcount.routes.paper_sum.route import count_by_sum
from fishcount.routes.tally import nonzero
from fishcount.series.rows import Row
from fishcount.series.work import Work

# Below this size the sum takes no longer than loading another route; see `benchmarks/thresholds.py`.
FAST_FROM_SIZE = 24


class Route(Enum):
    SUM = "the paper's sum"
    MOMENTS = "moments and Stirling numbers"
    IN_X_SQUARED = "the sum in x^2"
    RESIDUES = "the paper's sum in one variable"
    ENUMERATION = "enumeration"


def effective_cells(request: Request) -> Cells:
    """For counts by size or reduced size: a bound that no entry can pass is no bound."""
    bound = request.cells.max_entry
    return (
        request.cells._replace(max_entry=None) if bound and bound >= max(request.last, 2) else request.cells
    )


def counted_shape(request: Request) -> Shape:
    """By Theorem 4.1, self-dual matrices by reduced size are row-Fishburn matrices by size, twice over."""
    return Shape.ROW_FISHBURN if request.index == REDUCED_SIZE else request.shape


def fast_routes(request: Request) -> list[Route]:
    """Those that answer this request. They give plain counts by size or reduced size."""
    if (
        request.by
        or request.where
        or request.index not in (SIZE, REDUCED_SIZE)
        or request.last < FAST_FROM_SIZE
    ):
        return []
    routes = [Route.RESIDUES] if request.modulus else []
    if counted_shape(request) is not Shape.SELF_DUAL:
        return [*routes, Route.MOMENTS]
    return [*routes, Route.IN_X_SQUARED] if effective_cells(request).max_entry in (1, None) else routes


def count_by(route: Route, request: Request, work: Work) -> Counts:
    # Each route is imported on use, which keeps small requests quick to start.
    if route is Route.SUM:
        return count_by_sum(request, work)
    if route is Route.ENUMERATION:
        from fishcount.routes.enumeration import count_by_enumeration

        return count_by_enumeration(request, work)
    terms = _fast_terms(route, request, work)
    if terms is None:
        return count_by_sum(request, work)
    twice = request.index == REDUCED_SIZE
    counts: Counts = {(n,): 2 * term if twice and n else term for n, term in enumerate(terms, request.first)}
    return nonzero(counts, request.modulus)


def _fast_terms(route: Route, request: Request, work: Work) -> Row | None:
    """None if a term could not certify itself."""
    shape, cells, first, last = counted_shape(request), effective_cells(request), request.first, request.last
    if route is Route.RESIDUES:
        from fishcount.routes.residues import terms_by_residues

        assert request.modulus
        return terms_by_residues(shape, cells, last, request.modulus, work)[first:]
    if route is Route.IN_X_SQUARED:
        from fishcount.routes.in_x_squared.terms import self_dual_terms

        return self_dual_terms(cells == Cells(1), first, last, work)
    from fishcount.routes.moments.terms import Uncertified, terms_by_moments

    try:
        if cells in (Cells(), Cells(1)):
            return terms_by_moments(shape, cells == Cells(1), first, last, work)
        counting, filling = work.split(1, last / 1000)
        primitive = terms_by_moments(shape, True, 0, last, counting)
    except Uncertified:
        return None
    return cells.substitute(primitive, last + 1, None, filling)[first:]
