"""Answer a request: choose the route, check that it is affordable, run it, and confirm it if asked."""

from functools import partial
from typing import NamedTuple

from fishcount.counting.planner import Planner
from fishcount.errors import LimitError
from fishcount.families.affordable import require_affordable_request
from fishcount.families.request import Counts, Request
from fishcount.limits.cost import HOPELESS, HUGE, Cost
from fishcount.limits.memory import available_memory
from fishcount.limits.refusal import MEMORY_MARGIN, fits, within_memory
from fishcount.limits.settings import Settings
from fishcount.routes.costs import output_cost
from fishcount.routes.route import Plan, Uncertified


class Answer(NamedTuple):
    counts: Counts
    confirmation: str | None = None  # the double-check's sentence on what it compared


def choose_plan(request: Request, planner: Planner) -> Plan:
    return planner.plans(request)[0]


def estimate(
    request: Request, method: str = "auto", cores: int = 1, double_check: bool = False, as_table: bool = False
) -> Cost:
    """What it would take to count and print this request, if memory is ample."""
    return _cost(request, Planner(method, cores), double_check, as_table)


def _cost(request: Request, planner: Planner, double_check: bool, as_table: bool = False) -> Cost:
    """The cost of the planner's choice, with its witness if there is to be one, and of the output."""
    planner, output = _beside_output(request, planner, as_table)
    if double_check:
        from fishcount.counting.double_check import DoubleCheck

        counting = DoubleCheck(request, planner).cost
    else:
        counting = choose_plan(request, planner).cost
    return HOPELESS if counting == HOPELESS else counting.then(output)


def _beside_output(request: Request, planner: Planner, as_table: bool) -> tuple[Planner, Cost]:
    """The planner with only the memory that the output leaves, and the cost of that output."""
    if (
        max(request.last, *map(request.largest, request.tracked)) > HUGE
    ):  # Only a few enumerated counts get so far.
        return planner, Cost(0, 0)
    output = output_cost(request, as_table)
    return planner._replace(memory=planner.memory - MEMORY_MARGIN * output.memory), output


def answer(
    request: Request,
    settings: Settings,
    method: str = "auto",
    double_check: bool = False,
    as_table: bool = False,
) -> Answer:
    """The counts, within the limits. If a route cannot certify a count, the next quickest takes over.

    With `as_table`, the memory must also hold the text of a table whose columns are lined up.
    """
    failed: frozenset[str] = frozenset()
    while True:
        try:
            return _answer(request, settings, Planner(method, avoiding=failed), double_check, as_table)
        except Uncertified as failure:
            failed |= {str(failure)}
            settings.warn(
                f"a term failed its certificate in {failure}, so another route takes over; "
                "please report the command"
            )


def _answer(
    request: Request, settings: Settings, planner: Planner, double_check: bool, as_table: bool
) -> Answer:
    """Settle the cores and the route, hold their cost to the limits, and count."""
    # Where memory is short, give up cores first, and only then the quickest route.
    settings = within_memory(
        lambda cores: _cost(request, planner._replace(cores=cores), double_check, as_table), settings
    )
    planner = planner._replace(cores=settings.cores, memory=available_memory(settings.cores))
    cost_of = partial(_cost, planner=planner, double_check=double_check, as_table=as_table)
    # A size past HUGE is hopeless, unless a condition leaves few objects to enumerate.
    if request.last <= HUGE or not fits(cost_of(request), planner.memory):
        try:
            require_affordable_request(request, cost_of, settings)
        except LimitError as refusal:
            raise LimitError(f"{refusal}{planner.why_slow(request)}") from None
    planner, _ = _beside_output(request, planner, as_table)
    if double_check:
        from fishcount.counting.double_check import DoubleCheck

        return Answer(*DoubleCheck(request, planner).run(settings.work()))
    return Answer(choose_plan(request, planner).run(settings.work()))
