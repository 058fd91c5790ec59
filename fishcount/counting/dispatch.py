"""Answer a request: choose the route, check that it is affordable, run it, and confirm it if asked."""

from typing import NamedTuple

from fishcount.counting.limits import Settings, require_affordable_request
from fishcount.counting.route_costs import cost_by
from fishcount.counting.routes import Route, count_by, fast_routes
from fishcount.errors import RequestError
from fishcount.families.request import Counts, Request
from fishcount.routes.costs import ENTRY_BYTES, HUGE, TABLE_ENTRY, Cost
from fishcount.routes.tally import nonzero

METHODS = ("auto", "sum", "enumerate")


class Answer(NamedTuple):
    counts: Counts
    confirmation: str | None = None


def choose_route(request: Request, method: str = "auto", cores: int = 1) -> Route:
    if method not in METHODS:
        raise RequestError(f"there is no method {method!r}; choose from {', '.join(METHODS)}")
    if method != "auto":
        return Route.SUM if method == "sum" else Route.ENUMERATION
    # Residues win unless the modulus is about as long as the counts.
    return min(
        fast_routes(request), key=lambda route: cost_by(route, request, cores).seconds, default=Route.SUM
    )


def estimate(request: Request, method: str = "auto", cores: int = 1) -> Cost:
    return _with_rows(cost_by(choose_route(request, method, cores), request, cores), request)


def _with_rows(cost: Cost, request: Request) -> Cost:
    rows = min(request.last - request.first + 1, HUGE)  # Each index is printed, even with no object.
    return Cost(cost.seconds + rows * TABLE_ENTRY, cost.memory + rows * ENTRY_BYTES / 2)


def answer(request: Request, settings: Settings, method: str = "auto", double_check: bool = False) -> Answer:
    cores = settings.cores
    if not double_check:
        require_affordable_request(request, lambda smaller: estimate(smaller, method, cores), settings)
        return Answer(count_by(choose_route(request, method, cores), request, settings.work()))
    from fishcount.counting.double_check import DoubleCheck

    def plan(request: Request) -> DoubleCheck:
        return DoubleCheck(request, choose_route(request, method, cores), cores)

    def total_cost(request: Request) -> Cost:
        check = plan(request)
        return _with_rows(check.first_cost, request).then(check.cost)

    require_affordable_request(request, total_cost, settings)
    check = plan(request)
    counting, confirming = settings.work().split(check.first_cost.seconds, check.cost.seconds)
    counts = count_by(check.route, check.first_request, counting)
    return Answer(nonzero(counts, request.modulus), check.confirm(counts, confirming))
