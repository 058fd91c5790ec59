"""Answer a request by the quickest route that is within the limits.

Each route of `ROUTES` that applies offers a plan with its own estimate, and the `Planner` ranks them. A
request is planned once, as if memory were ample, and the plan that is priced is the one that runs. It is
planned again only if that plan is past the limits, or if its route cannot certify a count.
"""

from collections.abc import Callable
from importlib import import_module
from math import inf
from typing import NamedTuple, cast

from fishcount.errors import LimitError, RequestError
from fishcount.families.affordable import require_affordable_request
from fishcount.families.request import Counts, Request
from fishcount.families.statistics import HEIGHT, ONES, TRACE, Statistic
from fishcount.limits.cost import HOPELESS, HUGE, MEMORY_MARGIN, Cost, fits, is_affordable, within_memory
from fishcount.limits.machine import available_memory
from fishcount.limits.work import Settings, Work
from fishcount.routes.costs import output_cost
from fishcount.routes.route import Plan, Route, Uncertified


class Listed(NamedTuple):
    module: str  # in `fishcount.routes`, imported on use
    methods: tuple[str, ...] = ("auto",)
    takes_marks: bool = False
    knows: tuple[Statistic, ...] = ()  # the statistics without weights that it has a formula for

    @property
    def route(self) -> Route:
        return cast(Route, import_module(f"fishcount.routes.{self.module}"))


_ENUMERATION = Listed("enumeration", ("enumerate",))

# The first answers every request whose statistics it knows.
ROUTES = (
    Listed("paper_sum", ("auto", "sum"), knows=(ONES,)),
    _ENUMERATION,
    Listed("l_series"),
    Listed("in_x_squared"),
    Listed("residues"),
    Listed("ascents"),
    Listed("mirrored_magnitude"),
    Listed("boundary", knows=(ONES,)),
    Listed("reduced_internal"),
    Listed("pairs"),
    Listed("patterns", knows=(ONES, HEIGHT)),
    Listed("corner"),
    Listed("marked.theorem", takes_marks=True, knows=(ONES,)),
    Listed("marked.recurrence", takes_marks=True, knows=(ONES,)),
    Listed("blocks", ("auto", "sum"), takes_marks=True, knows=(HEIGHT, TRACE, ONES)),
)

METHODS = tuple(dict.fromkeys(method for listed in ROUTES for method in listed.methods))

# Below this index the first route takes no longer than loading the others; see `benchmarks/thresholds.py`.
FAST_FROM_SIZE = 24


def _refuse(work: Work) -> Counts:
    raise LimitError(f"this asks for over {HUGE:,} counts, more than any machine holds; ask for fewer")


# The only plan for a request too large to be priced. No route but enumeration ever sees such a request.
_HOPELESS_PLAN = Plan("no route", frozenset(), HOPELESS, _refuse)


class Planner(NamedTuple):
    method: str = "auto"
    cores: int = 1
    avoiding: frozenset[str] = frozenset()  # the steps that no plan may rest on
    memory: float = inf  # the bytes that are available

    def plans(self, request: Request) -> list[Plan]:
        """The plans of all the routes that answer the request, the quickest first.

        Memory decides only where it is short: a plan that is past the limits comes after those within them.
        """
        if self.method not in METHODS:
            raise RequestError(f"there is no method {self.method!r}; choose from {', '.join(METHODS)}")
        if _is_huge(request):
            is_enumerated = self.method in _ENUMERATION.methods and _may_be_few(request)
            return _plans_of([_ENUMERATION], request, self) if is_enumerated else [_HOPELESS_PLAN]
        plans = self._by_formulas(request)
        if not plans and self.method == "sum":
            raise RequestError(f"{_no_formula(request)}; drop --method, so that the objects are enumerated")
        if not plans and request.marks is None:  # Enumeration is no witness.
            plans = _plans_of([_ENUMERATION], request, self)
        allowed = (plan for plan in plans if not plan.rests_on & self.avoiding)
        return sorted(allowed, key=lambda plan: (not fits(plan.cost, self.memory), plan.cost.seconds))

    def best(self, request: Request) -> Plan | None:
        return next(iter(self.plans(request)), None)

    def why_slow(self, request: Request) -> str:
        """What a refusal adds if the request is enumerated only for want of a formula, or else ""."""
        if self.method != "auto" or has_formula(request):
            return ""
        return f". The limit is so low because {_no_formula(request)}, so each is built and measured"

    def _by_formulas(self, request: Request) -> list[Plan]:
        """The plans of the method's routes that have a formula for each of the request's statistics."""
        if self.method in _ENUMERATION.methods:
            return []
        request = _with_trace_by_regions(request)
        weightless = set(request.weightless)
        routes = [
            listed
            for listed in ROUTES
            if self.method in listed.methods
            and (listed.takes_marks or not request.marks)
            and weightless.issubset(listed.knows)
        ]
        is_small = request.last < FAST_FROM_SIZE and not self.avoiding and not request.moments_of
        if is_small and ROUTES[0] in routes:
            del routes[1:]
        return _plans_of(routes, request, self)


def has_formula(request: Request) -> bool:
    """Whether the request can be counted without enumeration."""
    return not request.weightless or bool(Planner()._by_formulas(request.up_to(min(request.last, 1))))


def _with_trace_by_regions(request: Request) -> Request:
    """A request with the same counts in which the trace has weights, if there is one; or else the request.

    The sums for the trace, in docs/mathematics.md, are also those for the last column of a row-Fishburn
    matrix, and at t = 1 those for the first row and last column of an order. Their cells may be any series,
    so this holds jointly with each statistic that takes no notice of where a cell stands.
    """
    shape, statistics = request.shape, {*request.tracked, *dict(request.marks or ())}
    if TRACE not in statistics or shape.is_mirrored:
        return request
    for other in statistics - {TRACE, ONES}:
        if (
            not other.has_weights
            or len(set(other.weights_in(shape))) > 1
            or (other.magnitude and shape.is_order)
        ):
            return request
    weights = (1, 0, 1, int(shape.is_order))
    alike = {TRACE: TRACE._replace(weights=weights, self_dual_weights=weights, at_most=None)}
    return request._replace(
        by=tuple(alike.get(s, s) for s in request.by),
        where=tuple((alike.get(s, s), span) for s, span in request.where),
        moments_of=request.moments_of and alike.get(request.moments_of, request.moments_of),
        marks=request.marks and tuple((alike.get(s, s), mark) for s, mark in request.marks),
    )


def _is_huge(request: Request) -> bool:
    """Whether the index or a statistic may pass HUGE, so that no formula can be priced."""
    return request.last > HUGE or any(request.largest(statistic) > HUGE for statistic in request.tracked)


def _may_be_few(request: Request) -> bool:
    """Whether a request past HUGE may yet have few matrices, each with a weight that is quick to find."""
    is_weighed = request.cells.labelled or request.cells.given
    floats_hold = max(request.last, request.largest_size()) < HOPELESS.seconds
    return not is_weighed and floats_hold and request.largest_magnitude() < HUGE


def _plans_of(routes: list[Listed], request: Request, planner: Planner) -> list[Plan]:
    return list(filter(None, (listed.route.plan(request, planner) for listed in routes)))


def _no_formula(request: Request) -> str:
    """A clause that names the statistics which no formula gives together."""
    *others, last = (s.name for s in request.tracked if s != request.family.index)
    together = f"{', '.join(others)} and {last} together" if others else last
    return f"fishcount has no formula for {request.family.objects} by {together}"


class Answer(NamedTuple):
    counts: Counts
    confirmation: str | None = None  # the double-check's sentence on what it compared


def choose_plan(request: Request, planner: Planner) -> Plan:
    return planner.plans(request)[0]


class PlannedRequest:
    """A request with its plan, and with a witness if there is to be one. `cost` includes the output.

    With `as_table`, the memory must also hold the text of a table whose columns are lined up.
    """

    def __init__(self, request: Request, planner: Planner, double_check: bool, as_table: bool) -> None:
        self._request, self._planner, self._options = request, planner, (double_check, as_table)
        # Past HUGE there are only a few enumerated counts, or none.
        output = Cost(0, 0) if _is_huge(request) else output_cost(request, as_table)
        beside_output = planner._replace(memory=planner.memory - MEMORY_MARGIN * output.memory)
        self._run: Callable[[Work], Answer]
        if double_check:
            from fishcount.counting.double_check import DoubleCheck

            check = DoubleCheck(request, beside_output)
            counting, self._run = check.cost, lambda work: Answer(*check.run(work))
        else:
            plan = choose_plan(request, beside_output)
            counting, self._run = plan.cost, lambda work: Answer(plan.run(work))
        self.cost = HOPELESS if counting == HOPELESS else counting.then(output)

    def answer(self, settings: Settings) -> Answer:
        """The counts, within the limits. If a route cannot certify a count, the next quickest takes over."""
        planned, settled = self._within_limits(settings)
        try:
            return planned._run(settled.work())
        except Uncertified as failure:
            step = str(failure)
        settings.warn(
            "the fastest method could not prove one of its counts exact, so a slower one computes them all; "
            f"please report the command, with this: {step}"
        )
        return self._again(self._planner._replace(avoiding=self._planner.avoiding | {step})).answer(settings)

    def _within_limits(self, settings: Settings) -> tuple["PlannedRequest", Settings]:
        """This plan if it fits. Otherwise give up cores first, then the quickest route, and then refuse."""
        if is_affordable(self.cost, settings):
            return self, settings
        settings = within_memory(
            lambda cores: self._again(self._planner._replace(cores=cores)).cost, settings
        )
        planner = self._planner._replace(cores=settings.cores, memory=available_memory(settings.cores))
        leaner = self._again(planner)

        def cost_of(request: Request) -> Cost:
            return (
                leaner if request == self._request else PlannedRequest(request, planner, *self._options)
            ).cost

        if not is_affordable(leaner.cost, settings):
            try:
                require_affordable_request(self._request, cost_of, settings)
            except LimitError as refusal:
                raise LimitError(f"{refusal}{planner.why_slow(self._request)}") from None
        return leaner, settings

    def _again(self, planner: Planner) -> "PlannedRequest":
        return self if planner == self._planner else PlannedRequest(self._request, planner, *self._options)


def estimate(
    request: Request, method: str = "auto", cores: int = 1, double_check: bool = False, as_table: bool = False
) -> Cost:
    """What it would take to count and print this request, if memory is ample."""
    return PlannedRequest(request, Planner(method, cores), double_check, as_table).cost


def answer(
    request: Request,
    settings: Settings,
    method: str = "auto",
    double_check: bool = False,
    as_table: bool = False,
) -> Answer:
    """Plan the request, and count. Raises `LimitError` if no plan is within the limits."""
    return PlannedRequest(request, Planner(method, settings.cores), double_check, as_table).answer(settings)
